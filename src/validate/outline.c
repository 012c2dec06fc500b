/* A tile is the sum of the signed cones from its least point over its facets, whatever its shape
 * and its holes. The cones over the facets at that point are empty. */
#include "validate/outline.h"

#include "exact/predicates.h"

typedef struct outliner {
    ndt_arena *arena;
    const ndt_points *points;
    const ndt_tiles *levels;
    uint32_t simplex[NDT_MAX_DIMENSION]; /* the apexes so far */
    ndt_indices corners;
    NDT_ARRAY(bool) reversed;
} outliner;

static uint32_t least_point(const outliner *self, int dimension, uint32_t tile) {
    if (dimension == 0) {
        return tile;
    }
    ndt_chain facets = ndt_tile_facets(&self->levels[dimension], tile);
    uint32_t least = least_point(self, dimension - 1, ndt_index_of(facets.items[0]));
    for (size_t i = 1; i < facets.count; i++) {
        uint32_t other = least_point(self, dimension - 1, ndt_index_of(facets.items[i]));
        if (other != least && ndt_compare_points(self->points, other, least) < 0) {
            least = other;
        }
    }
    return least;
}

static ndt_status add_simplex(outliner *self, bool reversed) {
    int n = self->points->dimension;
    if (ndt_affine_rank(self->points, self->simplex, (uint32_t)n, NULL, NULL) < n - 1) {
        return NDT_OK;
    }
    NDT_TRY(NDT_APPEND(self->arena, &self->corners, self->simplex, (size_t)n));
    return NDT_PUSH(self->arena, &self->reversed, reversed);
}

static ndt_status add_cones(outliner *self, int dimension, ndt_signed tile, uint32_t apex) {
    self->simplex[self->points->dimension - 1 - dimension] = apex;
    if (dimension == 0) {
        return add_simplex(self, tile % 2);
    }
    ndt_chain facets = ndt_tile_facets(&self->levels[dimension], ndt_index_of(tile));
    for (size_t i = 0; i < facets.count; i++) {
        uint32_t next = least_point(self, dimension - 1, ndt_index_of(facets.items[i]));
        NDT_TRY(next == apex ? NDT_OK
                             : add_cones(self, dimension - 1, facets.items[i] ^ (tile % 2), next));
    }
    return NDT_OK;
}

ndt_status ndt_outline_tiles(ndt_arena *arena, const ndt_points *points, const ndt_tiles *levels,
                             ndt_chain cycle, ndt_outline *outline) {
    int dimension = points->dimension - 1;
    outliner self = {.arena = arena, .points = points, .levels = levels};
    uint32_t *starts = NDT_NEW_ZEROED(arena, uint32_t, cycle.count + 1), patch_count = 0;
    if (!starts) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < cycle.count; i++) {
        uint32_t apex = least_point(&self, dimension, ndt_index_of(cycle.items[i]));
        NDT_TRY(add_cones(&self, dimension, cycle.items[i], apex));
        if (self.reversed.count > starts[patch_count]) {
            starts[++patch_count] = (uint32_t)self.reversed.count;
        }
    }
    *outline = (ndt_outline){{self.corners.items, starts[patch_count]},
                             self.reversed.items,
                             {starts, patch_count},
                             .faithful = dimension < 2};
    return NDT_OK;
}

bool ndt_outline_is_convex(const ndt_outline *outline, const ndt_points *points) {
    int n = points->dimension;
    uint32_t simplex[NDT_MAX_DIMENSION + 1];
    for (uint32_t patch = 0; patch < outline->patches.count; patch++) {
        memcpy(simplex, ndt_body_facet(outline->body, outline->patches.start[patch], n),
               (size_t)n * sizeof *simplex);
        bool above = false, below = false;
        for (simplex[n] = 0; simplex[n] < points->count && !(above && below); simplex[n]++) {
            int side = ndt_orient(points, simplex);
            above |= side > 0;
            below |= side < 0;
        }
        if (above == below) {
            return false;
        }
    }
    return outline->patches.count > 0;
}
