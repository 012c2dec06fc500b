/* The boundaries of a cell against each other, read off their arrangement.
 *
 * Each boundary is sound, so it winds once around its inside. No facet of the mosaic may belong to
 * two boundaries, and no region to two holes. Every region of a hole lies in the outer boundary,
 * and exactly one region lies there and in no hole. */
#include "validate/figure.h"

#include <inttypes.h>

typedef struct survey {
    const ndt_figure *figure;
    int k;
    ndt_arena arena, scratch;
    ndt_replica replica; /* if the cell has bent facets */
    ndt_arrangement arrangement;
    uint32_t *first; /* the arrangement's point for each that it was given */
    struct span {
        size_t first, end; /* in `pieces` */
    } * loaded;            /* by place */
    ndt_indices pieces;
    ndt_indices *walls, *insides; /* the pieces of each boundary, and of what it encloses */
    ndt_covers covers;
    uint32_t *wall_owners, *hole_owners; /* for the mosaic's facets and regions: a boundary */
    bool *in_outer;
    size_t outer_count; /* of the regions in the outer boundary */
} survey;

static ndt_status load_flat(survey *self, ndt_signed signed_cell, ndt_indices *chain) {
    const ndt_subject *cell = ndt_subject_at(self->figure->skeleton, signed_cell);
    uint32_t place = ndt_figure_place(self->figure, ndt_index_of(signed_cell));
    if (cell->dimension == 0) {
        return NDT_PUSH(&self->arena, chain, ndt_signed_of(self->first[place], signed_cell % 2));
    }
    struct span *own = &self->loaded[place];
    if (own->end == 0) {
        ndt_indices boundary = {0};
        for (uint32_t i = 0; i < cell->facet_count; i++) {
            NDT_TRY(load_flat(self, cell->facets[i], &boundary));
        }
        own->first = self->pieces.count;
        NDT_TRY(ndt_arrangement_add(&self->arrangement, cell->dimension, ndt_chain_of(boundary),
                                    &self->pieces));
        own->end = self->pieces.count;
    }
    ndt_chain pieces = {self->pieces.items + own->first, own->end - own->first};
    return ndt_chain_append(&self->arena, chain, pieces, signed_cell % 2);
}

static ndt_status load_bent(survey *self, ndt_signed facet, ndt_indices *chain) {
    ndt_simplices simplices = {0};
    NDT_TRY(ndt_replica_simplices(&self->replica, facet, &simplices));
    for (size_t i = 0; i < simplices.count; i++) {
        uint32_t corners[NDT_MAX_CORNERS];
        ndt_term_corners(corners, &simplices.items[i]);
        for (int j = 0; j < self->k; j++) {
            corners[j] = self->first[corners[j]];
        }
        NDT_TRY(ndt_arrangement_add_simplex(&self->arrangement, self->k - 1, corners, chain));
    }
    return NDT_OK;
}

static ndt_status arrange(survey *self) {
    const ndt_subject *cell = self->figure->cell;
    bool bent = false;
    for (uint32_t i = 0; i < cell->facet_count; i++) {
        bent |= ndt_subject_at(self->figure->skeleton, cell->facets[i])->bent;
    }
    NDT_TRY(bent ? ndt_replica_make(&self->replica, self->figure,
                                    (ndt_chain){cell->facets, cell->facet_count})
                 : NDT_OK);
    const ndt_points *points = bent ? ndt_replica_points(&self->replica) : &self->figure->points;
    self->first = NDT_NEW(&self->arena, uint32_t, points->count);
    self->loaded = NDT_NEW_ZEROED(&self->arena, struct span, cell->closure_count);
    self->walls = NDT_NEW_ZEROED(&self->arena, ndt_indices, cell->boundaries.count);
    self->insides = NDT_NEW_ZEROED(&self->arena, ndt_indices, cell->boundaries.count);
    if (!self->first || !self->loaded || !self->walls || !self->insides) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_arrangement_start(&self->arrangement, &self->arena, &self->scratch, points,
                                  self->first));
    ndt_indices all = {0};
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        ndt_chain facets = ndt_boundary_of(cell, b);
        for (size_t i = 0; i < facets.count; i++) {
            NDT_TRY((bent ? load_bent : load_flat)(self, facets.items[i], &self->walls[b]));
        }
        NDT_TRY(ndt_arrangement_add(&self->arrangement, self->k, ndt_chain_of(self->walls[b]),
                                    &self->insides[b]));
        NDT_TRY(ndt_chain_append(&self->arena, &all, ndt_chain_of(self->insides[b]), false));
    }
    return ndt_arrange(&self->arrangement, self->k, ndt_chain_of(all), (ndt_chain){0});
}

static ndt_status find_covers(survey *self, int dimension, ndt_indices pieces) {
    return ndt_arrangement_cover(&self->arrangement, &self->arena, dimension, ndt_chain_of(pieces),
                                 &self->covers);
}

static ndt_chain facets_in_mosaic(const survey *self, int dimension, uint32_t tile) {
    return ndt_tile_facets(&self->arrangement.mosaic.levels[dimension], tile);
}

static ndt_location locate_tile(const survey *self, int dimension, uint32_t tile) {
    for (; dimension > 0; dimension--) {
        tile = ndt_index_of(facets_in_mosaic(self, dimension, tile).items[0]);
    }
    double image[NDT_MAX_DIMENSION];
    ndt_points_centroid(image, ndt_arrangement_points(&self->arrangement), &tile, 1);
    return ndt_figure_locate(self->figure, image);
}

/* A point of a region, on the given boundary if the region reaches that. */
static ndt_location locate_region(const survey *self, uint32_t region, uint32_t boundary) {
    ndt_chain facets = facets_in_mosaic(self, self->k, region);
    size_t i = facets.count - 1;
    while (i > 0 && self->wall_owners[ndt_index_of(facets.items[i])] != boundary) {
        i--;
    }
    return locate_tile(self, self->k - 1, ndt_index_of(facets.items[i]));
}

static void report(const survey *self, ndt_code code, uint32_t a, uint32_t b, ndt_location where,
                   const char *what) {
    const ndt_figure *figure = self->figure;
    ndt_path other = ndt_subject_path(figure->skeleton, figure->cell, b);
    ndt_check_error(figure->skeleton->check, code,
                    ndt_subject_path(figure->skeleton, figure->cell, a), a == b ? NULL : &other,
                    where, "%s", what);
    figure->cell->sound = false;
}

/* Claims the facets of a boundary, and reports if an earlier one has some of them. `sizes` has the
 * number of facets that each boundary covers. */
static ndt_status judge_wall(survey *self, uint32_t boundary, size_t *sizes, bool *shares) {
    NDT_TRY(find_covers(self, self->k - 1, self->walls[boundary]));
    uint32_t other = NDT_NONE, where = 0;
    size_t common = 0;
    sizes[boundary] = self->covers.count;
    for (size_t i = 0; i < self->covers.count; i++) {
        uint32_t facet = self->covers.items[i].cell, *owner = &self->wall_owners[facet];
        if (*owner == NDT_NONE) {
            *owner = boundary;
        } else if (other == NDT_NONE || other == *owner) {
            other = *owner;
            where = facet;
            common++;
        }
    }
    *shares = common > 0;
    if (*shares) {
        bool same = common == sizes[boundary] && common == sizes[other];
        report(self, same ? NDT_DUPLICATED_SHELLS : NDT_INTERSECTION_SHELLS, other, boundary,
               locate_tile(self, self->k - 1, where),
               same ? "two boundaries are the same" : "two boundaries share part of a facet");
    }
    return NDT_OK;
}

/* Claims the regions of a hole, which are the current covers. */
static void judge_hole(survey *self, uint32_t hole) {
    uint32_t outside = NDT_NONE, taken = NDT_NONE;
    size_t inside = 0;
    for (size_t i = 0; i < self->covers.count; i++) {
        uint32_t region = self->covers.items[i].cell;
        inside += self->in_outer[region];
        outside = self->in_outer[region] ? outside : region;
        taken = self->hole_owners[region] == NDT_NONE ? taken : region;
        self->hole_owners[region] = NDT_MIN(self->hole_owners[region], hole);
    }
    /* A hole that has all of the outer boundary's regions surrounds it, and does not cross it. */
    if (outside != NDT_NONE && inside > 0 && inside < self->outer_count) {
        report(self, NDT_INTERSECTION_SHELLS, 0, hole, locate_region(self, outside, 0),
               "two boundaries cross");
    } else if (outside != NDT_NONE) {
        report(self, NDT_INNER_SHELL_OUTSIDE, hole, hole, locate_region(self, outside, hole),
               "an inner boundary lies outside the outer one");
    } else if (taken != NDT_NONE) {
        report(self, NDT_INTERSECTION_SHELLS, self->hole_owners[taken], hole,
               locate_region(self, taken, hole), "two cavities overlap");
    }
}

/* The error lies at the part with the fewest facets, which is likely the one that was cut off. */
static void judge_interior(const survey *self, uint32_t region_count) {
    uint32_t parts = 0, least = 0;
    for (uint32_t region = 0; region < region_count; region++) {
        if (self->in_outer[region] && self->hole_owners[region] == NDT_NONE &&
            (parts++ == 0 || facets_in_mosaic(self, self->k, region).count <
                                 facets_in_mosaic(self, self->k, least).count)) {
            least = region;
        }
    }
    if (parts > 1) {
        NDT_CELL_ERROR(self->figure->skeleton, NDT_SOLID_INTERIOR_DISCONNECTED, self->figure->cell,
                       NDT_NONE, locate_tile(self, self->k, least),
                       "the boundaries cut the interior into %" PRIu32 " parts", parts);
    }
}

static ndt_status judge_mosaic(survey *self) {
    const ndt_subject *cell = self->figure->cell;
    const ndt_tiles *levels = self->arrangement.mosaic.levels;
    uint32_t region_count = (uint32_t)levels[self->k].tiles.count;
    size_t *sizes = NDT_NEW(&self->arena, size_t, cell->boundaries.count);
    self->wall_owners = NDT_NEW_UNSET(&self->arena, levels[self->k - 1].tiles.count);
    self->hole_owners = NDT_NEW_UNSET(&self->arena, region_count);
    self->in_outer = NDT_NEW_ZEROED(&self->arena, bool, region_count);
    if (!sizes || !self->wall_owners || !self->hole_owners || !self->in_outer) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        bool shares = false;
        NDT_TRY(judge_wall(self, b, sizes, &shares));
        NDT_TRY(find_covers(self, self->k, self->insides[b]));
        for (size_t i = 0; b == 0 && i < self->covers.count; i++) {
            self->in_outer[self->covers.items[i].cell] = true;
            self->outer_count++;
        }
        if (b > 0 && !shares) {
            judge_hole(self, b);
        }
    }
    if (cell->sound) {
        judge_interior(self, region_count);
    }
    return NDT_OK;
}

ndt_status ndt_judge_cavities(const ndt_figure *figure) {
    ndt_context *context = figure->arena->context;
    survey self = {figure, figure->points.dimension, .arena.context = context,
                   .scratch.context = context};
    ndt_status status = arrange(&self);
    if (status == NDT_OK) {
        status = judge_mosaic(&self);
    }
    ndt_replica_release(&self.replica);
    ndt_arena_release(&self.scratch);
    ndt_arena_release(&self.arena);
    return status == NDT_NOT_APPLICABLE ? NDT_OK : status;
}
