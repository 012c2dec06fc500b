/* A bottom-up merge sort over short runs that insertion has sorted. */
#include "base/sort.h"

#include <string.h>

enum {
    RUN = 12,
};

typedef struct ordering {
    ndt_order *order;
    const void *data;
} ordering;

static bool precedes(ordering by, uint32_t a, uint32_t b) {
    return by.order ? by.order(by.data, a, b) < 0 : a < b;
}

static void sort_run(ordering by, uint32_t *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint32_t item = items[i];
        size_t at = i;
        for (; at > 0 && precedes(by, item, items[at - 1]); at--) {
            items[at] = items[at - 1];
        }
        items[at] = item;
    }
}

static void merge(ordering by, uint32_t *items, size_t middle, size_t count, uint32_t *spare) {
    memcpy(spare, items, middle * sizeof *items);
    for (size_t left = 0, right = middle, out = 0; left < middle; out++) {
        bool from_right = right < count && precedes(by, items[right], spare[left]);
        items[out] = from_right ? items[right++] : spare[left++];
    }
}

ndt_status ndt_sort(ndt_arena *arena, uint32_t *items, size_t count, ndt_order *order,
                    const void *data) {
    ordering by = {order, data};
    for (size_t start = 0; start < count; start += RUN) {
        sort_run(by, items + start, NDT_MIN(RUN, count - start));
    }
    if (count <= RUN) {
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(arena);
    uint32_t *spare = NDT_NEW(arena, uint32_t, count);
    if (!spare) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t width = RUN; width < count; width *= 2) {
        for (size_t start = 0; start + width < count; start += 2 * width) {
            merge(by, items + start, width, NDT_MIN(2 * width, count - start), spare);
        }
    }
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}
