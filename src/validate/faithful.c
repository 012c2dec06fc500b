#include "validate/faithful.h"

#include "triangulate/face.h"

static ndt_status add_face(ndt_arena *arena, const ndt_arrangement *arrangement, uint32_t face,
                           ndt_indices *corners) {
    const ndt_tiles *levels = arrangement->mosaic.levels;
    ndt_indices edges = {0}, ends = {0};
    NDT_TRY(ndt_chain_append(arena, &edges, ndt_tile_facets(&levels[2], face), false));
    NDT_TRY(ndt_chain_reduce(arena, &edges, 0));
    for (size_t i = 0; i < 2 * edges.count; i++) {
        ndt_signed edge = edges.items[i / 2];
        ndt_signed end = ndt_tile_facets(&levels[1], ndt_index_of(edge)).items[(i + edge) % 2];
        NDT_TRY(NDT_PUSH(arena, &ends, ndt_index_of(end)));
    }
    uint32_t count = 0;
    NDT_TRY(NDT_RESERVE(arena, corners, 6 * edges.count));
    NDT_TRY(ndt_triangulate_face(arena, ndt_arrangement_points(arrangement), ends.items,
                                 (uint32_t)edges.count, corners->items + corners->count, &count));
    corners->count += 3 * (size_t)count;
    return NDT_OK;
}

ndt_status ndt_faithful_body(ndt_arena *arena, const ndt_arrangement *arrangement, ndt_chain cycle,
                             ndt_points *points, ndt_body *body) {
    if (points->dimension > 3) {
        return NDT_FAIL(arena->context, NDT_UNSUPPORTED, "overlap_tol works up to 3D only");
    }
    ndt_indices corners = {0};
    for (size_t i = 0; i < cycle.count; i++) {
        NDT_TRY(add_face(arena, arrangement, ndt_index_of(cycle.items[i]), &corners));
    }
    *body = (ndt_body){corners.items, (uint32_t)(corners.count / 3)};
    return NDT_OK;
}
