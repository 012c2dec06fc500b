/* Typed arrays that grow in an arena. A zeroed array is empty. The macros take a pointer to the
 * array, evaluate it more than once, and yield a status. */
#ifndef NDT_BASE_ARRAY_H
#define NDT_BASE_ARRAY_H

#include "base/arena.h"

#include <string.h>

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses
#define NDT_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
// NOLINTEND(bugprone-macro-parentheses)

typedef NDT_ARRAY(uint32_t) ndt_indices;

/* Returns the items with room for `needed`; on failure the old ones, with `capacity` unchanged. */
void *ndt_array_grow(ndt_arena *arena, void *items, size_t *capacity, size_t needed, size_t size);

/* Makes room for `extra` more items. */
#define NDT_RESERVE(arena, array, extra)                                                           \
    ((ndt_status)((array)->count + (extra) <= (array)->capacity ||                                 \
                          ((array)->items =                                                        \
                               ndt_array_grow(arena, (array)->items, &(array)->capacity,           \
                                              (array)->count + (extra), sizeof *(array)->items),   \
                           (array)->count + (extra) <= (array)->capacity)                          \
                      ? NDT_OK                                                                     \
                      : NDT_OUT_OF_MEMORY))

/* Appends a value, which must not read the array's own count. */
#define NDT_PUSH(arena, array, ...)                                                                \
    ((ndt_status)(NDT_RESERVE(arena, array, 1) == NDT_OK                                           \
                      ? ((array)->items[(array)->count++] = (__VA_ARGS__), NDT_OK)                 \
                      : NDT_OUT_OF_MEMORY))

/* Appends `added` items of the array's own type. */
#define NDT_APPEND(arena, array, from, added)                                                      \
    ((ndt_status)(NDT_RESERVE(arena, array, added) == NDT_OK                                       \
                      ? (ndt_array_fill((array)->items, &(array)->count, from, added,              \
                                        sizeof *(array)->items),                                   \
                         NDT_OK)                                                                   \
                      : NDT_OUT_OF_MEMORY))

static inline void ndt_array_fill(void *items, size_t *count, const void *from, size_t added,
                                  size_t size) {
    if (items && added > 0) {
        memcpy((char *)items + *count * size, from, added * size);
        *count += added;
    }
}

/* Consecutive lists of the items of another array: list i holds those from start[i] up to, and
 * without, start[i + 1]. */
typedef struct ndt_lists {
    const uint32_t *start; /* count + 1 offsets */
    uint32_t count;
} ndt_lists;

static inline uint32_t ndt_list_size(ndt_lists lists, uint32_t i) {
    return lists.start[i + 1] - lists.start[i];
}

/* Groups the numbers below `count` by their keys, which are below `key_count`. List k of `groups`
 * then holds, in `*members` and in rising order, every i with keys[i] == k. Takes linear time. */
ndt_status ndt_group_by_key(ndt_arena *arena, const uint32_t *keys, uint32_t count,
                            uint32_t key_count, ndt_lists *groups, uint32_t **members);

#endif
