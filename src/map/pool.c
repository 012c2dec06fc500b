#include "map/pool.h"

ndt_status ndt_resize_indices(ndt_context *context, uint32_t **indices, size_t count) {
    uint32_t *resized = ndt_heap_resize(context, *indices, count, sizeof *resized);
    if (!resized) {
        return NDT_OUT_OF_MEMORY;
    }
    *indices = resized;
    return NDT_OK;
}

ndt_status ndt_pool_reserve(ndt_context *context, ndt_pool *pool, size_t extra) {
    uint64_t needed = (uint64_t)pool->count + extra;
    if (needed <= pool->capacity) {
        return NDT_OK;
    }
    if (needed >= NDT_NONE) {
        return NDT_FAIL(context, NDT_LIMIT_EXCEEDED, "too many attributes");
    }
    uint32_t capacity = (uint32_t)NDT_MIN(needed + pool->capacity / 2, NDT_NONE - 1);
    char *records = ndt_heap_resize(context, pool->records, capacity, pool->size);
    if (!records) {
        return NDT_OUT_OF_MEMORY;
    }
    pool->records = records;
    NDT_TRY(ndt_resize_indices(context, &pool->unused, capacity));
    pool->capacity = capacity;
    return NDT_OK;
}

void ndt_pool_release(ndt_context *context, ndt_pool *pool) {
    ndt_heap_free(context, pool->records);
    ndt_heap_free(context, pool->unused);
}
