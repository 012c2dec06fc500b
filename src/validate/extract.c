#include "validate/extract.h"

#include "base/hash.h"

/* Copies the `cells` of one level, and lists their facets `below`. */
static ndt_status copy_level(ndt_arena *arena, const ndt_cell_level *from, ndt_indices cells,
                             ndt_cell_level *to, ndt_indices *below) {
    ndt_indices starts = {0}, boundaries = {0}, facets = {0};
    NDT_TRY(NDT_PUSH(arena, &starts, 0));
    NDT_TRY(NDT_PUSH(arena, &boundaries, 0));
    for (size_t i = 0; i < cells.count; i++) {
        const uint32_t *range = from->cells.start + cells.items[i];
        for (uint32_t b = range[0]; b < range[1]; b++) {
            NDT_TRY(NDT_APPEND(arena, &facets, from->facets + from->boundaries.start[b],
                               ndt_list_size(from->boundaries, b)));
            NDT_TRY(NDT_PUSH(arena, &boundaries, (uint32_t)facets.count));
        }
        NDT_TRY(NDT_PUSH(arena, &starts, (uint32_t)boundaries.count - 1));
    }
    NDT_TRY(NDT_RESERVE(arena, &facets, 1));
    *to = (ndt_cell_level){{starts.items, (uint32_t)cells.count},
                           {boundaries.items, (uint32_t)boundaries.count - 1},
                           facets.items};
    uint32_t count = 0;
    NDT_TRY(NDT_RESERVE(arena, below, facets.count + 1));
    NDT_TRY(ndt_rank_distinct(arena, facets.items, (uint32_t)facets.count, facets.items,
                              below->items, &count));
    below->count = count;
    return NDT_OK;
}

ndt_status ndt_extract_cells(ndt_arena *arena, const ndt_geometry *geometry, const uint32_t *cells,
                             uint32_t count, ndt_extract *extract) {
    int dimension = geometry->cells.dimension;
    *extract = (ndt_extract){.lists.dimension = dimension};
    NDT_TRY(NDT_APPEND(arena, &extract->origins[dimension], cells, count));
    for (int k = dimension; k > 0; k--) {
        NDT_TRY(copy_level(arena, &geometry->cells.lists->levels[k], extract->origins[k],
                           &extract->lists.levels[k], &extract->origins[k - 1]));
    }
    return NDT_OK;
}
