/* From merged cells to a complex. A cell's facets fall into boundaries by the ridges that they
 * share, and the outer one is the one that winds around the inside of the cell. */
#include "overlay/merge.h"

#include "base/sets.h"
#include "overlay/probe.h"

typedef struct storer {
    const ndt_arrangement *arrangement;
    const ndt_mosaic *mosaic;
    ndt_complex *complex;
    ndt_cell *const *cells;
    uint32_t *met_by; /* for each ridge, a facet of the cell at hand; or NDT_NONE */
} storer;

static ndt_status store_points(const storer *self) {
    ndt_indices ends = self->mosaic->levels[1].facets;
    for (size_t i = 0; i < ends.count; i++) {
        uint32_t point = ndt_index_of(ends.items[i]);
        if (self->cells[0][point].index == NDT_NONE) {
            NDT_TRY(ndt_complex_store_point(self->complex,
                                            ndt_arrangement_points(self->arrangement), point,
                                            &self->cells[0][point]));
        }
    }
    return NDT_OK;
}

/* Numbers the facets by their boundary in `sets`, and returns how many there are. */
static uint32_t find_boundaries(const storer *self, int dimension, ndt_chain facets,
                                uint32_t *sets) {
    if (dimension == 1) {
        ndt_sets_join(sets, 0, 1);
    }
    for (int pass = 0; pass < 2 && dimension > 1; pass++) {
        for (uint32_t i = 0; i < facets.count; i++) {
            ndt_chain ridges = ndt_tile_facets(&self->mosaic->levels[dimension - 1],
                                               ndt_index_of(facets.items[i]));
            for (size_t j = 0; j < ridges.count; j++) {
                uint32_t *other = &self->met_by[ndt_index_of(ridges.items[j])];
                if (pass == 0 && *other != NDT_NONE) {
                    ndt_sets_join(sets, i, *other);
                }
                *other = pass == 0 ? i : NDT_NONE;
            }
        }
    }
    return ndt_sets_number(sets, (uint32_t)facets.count);
}

static bool is_outer(const storer *self, uint32_t flat, ndt_chain facets, const uint32_t *members,
                     size_t count) {
    ndt_flat_view room;
    ndt_view_flat(&room, self->arrangement, flat);
    ndt_probe probe = {.arrangement = self->arrangement, self->mosaic, &room};
    ndt_probe_beside(&probe, facets.items[members[0]]);
    int winding = 0;
    for (size_t i = 0; i < count; i++) {
        winding += ndt_probe_crossing(&probe, facets.items[members[i]]);
    }
    return winding > 0;
}

static ndt_status store_cell(const storer *self, int dimension, uint32_t cell) {
    ndt_arena *scratch = self->arrangement->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    const ndt_tiles *level = &self->mosaic->levels[dimension];
    ndt_chain facets = ndt_tile_facets(level, cell);
    uint32_t *sets = ndt_sets_create(scratch, (uint32_t)facets.count), *members = NULL;
    ndt_cell *items = NDT_NEW(scratch, ndt_cell, facets.count);
    ndt_cells *boundaries = NDT_NEW(scratch, ndt_cells, facets.count);
    if (!sets || !items || !boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_lists groups;
    NDT_TRY(ndt_group_by_key(scratch, sets, (uint32_t)facets.count,
                             find_boundaries(self, dimension, facets, sets), &groups, &members));
    for (size_t i = 0; i < facets.count; i++) {
        ndt_signed facet = facets.items[members[i]];
        items[i] = ndt_reversed_if(self->cells[dimension - 1][ndt_index_of(facet)], facet % 2);
    }
    for (uint32_t i = 0; i < groups.count; i++) {
        boundaries[i] = (ndt_cells){items + groups.start[i], ndt_list_size(groups, i)};
        if (dimension == 3) {
            NDT_TRY(ndt_drop_repeats(scratch, items + groups.start[i], &boundaries[i].count));
        }
        if (i > 0 && is_outer(self, level->tiles.items[cell].flat, facets,
                              members + groups.start[i], ndt_list_size(groups, i))) {
            ndt_cells outer = boundaries[i];
            boundaries[i] = boundaries[0];
            boundaries[0] = outer;
        }
    }
    ndt_cell_plan plan = {boundaries, groups.count, NDT_SIGNED, .number = cell};
    NDT_TRY(ndt_complex_store(self->complex, plan, &self->cells[dimension][cell]));
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}

ndt_status ndt_store_merged(const ndt_merged *merged, int dimension, ndt_complex *complex,
                            ndt_cell *const *cells) {
    const ndt_arrangement *arrangement = merged->arrangement;
    storer self = {arrangement, &merged->mosaic, complex, cells, NULL};
    if (dimension == 0) {
        return store_points(&self);
    }
    ndt_arena_mark mark = ndt_arena_here(arrangement->scratch);
    self.met_by =
        NDT_NEW_UNSET(arrangement->scratch,
                      dimension < 2 ? 0 : ndt_mosaic_size(arrangement, self.mosaic, dimension - 2));
    if (!self.met_by) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t cell = 0; cell < ndt_mosaic_size(arrangement, self.mosaic, dimension); cell++) {
        NDT_TRY(cells[dimension][cell].index == NDT_NONE ? store_cell(&self, dimension, cell)
                                                         : NDT_OK);
    }
    ndt_arena_rewind(arrangement->scratch, mark);
    return NDT_OK;
}
