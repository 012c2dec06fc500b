#include "base/array.h"

void *ndt_array_grow(ndt_arena *arena, void *items, size_t *capacity, size_t needed, size_t size) {
    size_t wanted = NDT_MAX(needed, NDT_MAX(2 * *capacity, 8));
    void *grown = ndt_arena_grow(arena, items, *capacity, wanted, size);
    if (!grown) {
        return items;
    }
    *capacity = wanted;
    return grown;
}

ndt_status ndt_group_by_key(ndt_arena *arena, const uint32_t *keys, uint32_t count,
                            uint32_t key_count, ndt_lists *groups, uint32_t **members) {
    uint32_t *start = NDT_NEW_ZEROED(arena, uint32_t, (size_t)key_count + 2);
    uint32_t *sorted = NDT_NEW(arena, uint32_t, count);
    if (!start || !sorted) {
        return NDT_OUT_OF_MEMORY;
    }
    /* Counted two places up, the offsets are one place up while they fill, and right at the end. */
    for (uint32_t i = 0; i < count; i++) {
        start[(size_t)keys[i] + 2]++;
    }
    for (size_t key = 2; key <= key_count; key++) {
        start[key] += start[key - 1];
    }
    for (uint32_t i = 0; i < count; i++) {
        sorted[start[keys[i] + 1]++] = i;
    }
    *groups = (ndt_lists){start, key_count};
    *members = sorted;
    return NDT_OK;
}
