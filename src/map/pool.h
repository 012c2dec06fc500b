/* Numbered records of one size on the heap, whose numbers are reused. */
#ifndef NDT_MAP_POOL_H
#define NDT_MAP_POOL_H

#include "base/context.h"

/* A zeroed pool with a `size` is empty. */
typedef struct ndt_pool {
    size_t size;
    char *records;
    uint32_t *unused; /* a stack of the limit - count numbers that were given back */
    uint32_t count, limit, capacity;
} ndt_pool;

static inline void *ndt_pool_at(const ndt_pool *pool, uint32_t number) {
    return pool->records + number * pool->size;
}

/* Room must have been reserved. */
static inline uint32_t ndt_pool_take(ndt_pool *pool) {
    uint32_t unused = pool->limit - pool->count++;
    return unused ? pool->unused[unused - 1] : pool->limit++;
}

/* The record stays readable until its number is taken again. */
static inline void ndt_pool_give_back(ndt_pool *pool, uint32_t number) {
    pool->unused[pool->limit - pool->count--] = number;
}

/* Makes room for `extra` more records. */
ndt_status ndt_pool_reserve(ndt_context *context, ndt_pool *pool, size_t extra);
void ndt_pool_release(ndt_context *context, ndt_pool *pool);

/* Resizes a block of the heap, and leaves it as it was on failure. */
ndt_status ndt_resize_indices(ndt_context *context, uint32_t **indices, size_t count);

#endif
