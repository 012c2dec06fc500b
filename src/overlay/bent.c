/* A face stands for its constrained Delaunay triangulation, as in the validator. A higher cell
 * stands for the cones over its facets from its least point; where it is concave they overlap, but
 * their signs cancel. Both depend on the cell's points alone, so all who share the cell agree. */
#include "overlay/bent.h"

#include "base/hash.h"
#include "exact/predicates.h"
#include "triangulate/face.h"
#include "triangulate/flat.h"

static ndt_status list_points(const ndt_arrangement *arrangement, int dimension, ndt_chain chain,
                              ndt_indices *points) {
    for (size_t i = 0; i < chain.count; i++) {
        uint32_t piece = ndt_index_of(chain.items[i]);
        NDT_TRY(dimension == 0
                    ? NDT_PUSH(arrangement->scratch, points, piece)
                    : list_points(arrangement, dimension - 1,
                                  ndt_tile_facets(&arrangement->pieces[dimension], piece), points));
    }
    return NDT_OK;
}

/* Appends the cone from `apex` over a piece, which is bounded by the piece less the cones over its
 * facets. */
static ndt_status add_cone(ndt_arrangement *arrangement, uint32_t apex, int dimension,
                           ndt_signed base, ndt_indices *chain) {
    size_t first = chain->count;
    NDT_TRY(NDT_PUSH(arrangement->arena, chain, base));
    if (dimension == 0) {
        NDT_TRY(NDT_PUSH(arrangement->arena, chain, ndt_signed_of(apex, !(base % 2))));
    }
    const ndt_tiles *level = &arrangement->pieces[dimension];
    for (size_t i = 0; dimension > 0 && i < level->tiles.items[ndt_index_of(base)].count; i++) {
        ndt_signed facet = ndt_tile_facets(level, ndt_index_of(base)).items[i];
        NDT_TRY(add_cone(arrangement, apex, dimension - 1, facet ^ !(base % 2), chain));
    }
    ndt_chain boundary = ndt_chain_from(*chain, first);
    chain->count = first;
    return ndt_arrangement_add(arrangement, dimension + 1, boundary, chain);
}

/* `ends` has the two points of each edge of the boundary, in their stored order. */
static ndt_status add_triangles(ndt_arrangement *arrangement, ndt_chain boundary, uint32_t *ends,
                                ndt_indices *chain, const char **fault) {
    uint32_t *triangles = NDT_NEW(arrangement->scratch, uint32_t, 6 * boundary.count), count = 0;
    if (!triangles) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < boundary.count; i++) {
        uint32_t stored[2] = {ends[2 * i], ends[2 * i + 1]};
        ends[2 * i] = stored[boundary.items[i] % 2];
        ends[2 * i + 1] = stored[!(boundary.items[i] % 2)];
    }
    NDT_TRY(ndt_triangulate_face(arrangement->scratch, ndt_arrangement_points(arrangement), ends,
                                 (uint32_t)boundary.count, triangles, &count));
    *fault = count == 0 ? "crosses itself" : NULL;
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_arrangement_add_simplex(arrangement, 2, triangles + 3 * i, chain));
    }
    return NDT_OK;
}

ndt_status ndt_arrangement_add_bent(ndt_arrangement *arrangement, int dimension, ndt_chain boundary,
                                    double tolerance, ndt_indices *chain, const char **fault) {
    ndt_arena *scratch = arrangement->scratch;
    const ndt_points *points = ndt_arrangement_points(arrangement);
    ndt_arena_mark mark = ndt_arena_here(scratch);
    ndt_indices mentions = {0};
    NDT_TRY(list_points(arrangement, dimension - 1, boundary, &mentions));
    uint32_t *corners = NDT_NEW(scratch, uint32_t, mentions.count), count = 0, farthest = 0;
    NDT_TRY(corners ? ndt_rank_distinct(scratch, mentions.items, (uint32_t)mentions.count, NULL,
                                        corners, &count)
                    : NDT_OUT_OF_MEMORY);
    ndt_flat flat;
    ndt_flat_fit(&flat, points, corners, count, dimension);
    *fault = NULL;
    double distance = 0;
    if (ndt_flat_exceeds(&flat, points, corners, count, tolerance, &farthest, &distance)) {
        *fault = "is not flat within the tolerance";
    } else if (dimension == 2 && mentions.items) {
        NDT_TRY(add_triangles(arrangement, boundary, mentions.items, chain, fault));
    } else {
        uint32_t apex = corners[0];
        for (uint32_t i = 1; i < count; i++) {
            apex = ndt_compare_points(points, corners[i], apex) < 0 ? corners[i] : apex;
        }
        for (size_t i = 0; i < boundary.count; i++) {
            NDT_TRY(add_cone(arrangement, apex, dimension - 1, boundary.items[i], chain));
        }
    }
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}
