#ifndef NDT_BASE_SORT_H
#define NDT_BASE_SORT_H

#include "base/arena.h"

/* Negative, zero or positive as item `a` comes before, with or after item `b`. */
typedef int ndt_order(const void *data, uint32_t a, uint32_t b);

/* Sorts item numbers, stably, in O(n log n). Without `order` they sort by their own value. */
ndt_status ndt_sort(ndt_arena *arena, uint32_t *items, size_t count, ndt_order *order,
                    const void *data);

#endif
