/* A cube must stumble over a region's facets and nothing else, so here cones will not do: the
 * facets go into a complex, and are triangulated there. */
#include "validate/faithful.h"

#include "triangulate/mesher.h"
#include "validate/clearance.h"

typedef struct copier {
    const ndt_arrangement *arrangement;
    ndt_arena *arena;
    ndt_complex *complex;
    ndt_chain facets;
    ndt_cell *cells; /* for each of the facets */
} copier;

/* Copies some tiles, each once however often it is named, and with all that bounds them. */
static ndt_status copy_tiles(const copier *self, int dimension, ndt_chain tiles, ndt_cell **cells) {
    ndt_arena *arena = self->arena;
    uint32_t *ranks = NDT_NEW(arena, uint32_t, 3 * tiles.count + 1), count = 0;
    ndt_cell *copies = NDT_NEW(arena, ndt_cell, tiles.count), *below = NULL;
    *cells = NDT_NEW(arena, ndt_cell, tiles.count);
    if (!ranks || !copies || !*cells) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t *distinct = ranks + tiles.count, *starts = distinct + tiles.count;
    for (size_t i = 0; i < tiles.count; i++) {
        ranks[i] = ndt_index_of(tiles.items[i]);
    }
    NDT_TRY(ndt_rank_distinct(arena, ranks, (uint32_t)tiles.count, ranks, distinct, &count));
    ndt_indices facets = {0};
    starts[0] = 0;
    for (uint32_t i = 0; i < count && dimension > 0; i++) {
        const ndt_tiles *level = &self->arrangement->mosaic.levels[dimension];
        NDT_TRY(ndt_chain_append(arena, &facets, ndt_tile_facets(level, distinct[i]), false));
        NDT_TRY(dimension > 1 ? ndt_chain_reduce(arena, &facets, starts[i]) : NDT_OK);
        starts[i + 1] = (uint32_t)facets.count;
    }
    NDT_TRY(dimension > 0 ? copy_tiles(self, dimension - 1, ndt_chain_of(facets), &below) : NDT_OK);
    for (uint32_t i = 0; i < count; i++) {
        if (dimension == 0) {
            NDT_TRY(ndt_complex_store_point(
                self->complex, ndt_arrangement_points(self->arrangement), distinct[i], &copies[i]));
            continue;
        }
        ndt_cells boundary = {below + starts[i], starts[i + 1] - starts[i]};
        NDT_TRY(ndt_complex_store(self->complex, (ndt_cell_plan){&boundary, 1, .form = NDT_SIGNED},
                                  &copies[i]));
    }
    for (size_t i = 0; i < tiles.count; i++) {
        (*cells)[i] = ndt_reversed_if(copies[ranks[i]], tiles.items[i] % 2);
    }
    return NDT_OK;
}

static ndt_status fit_cube(copier *self, ndt_mesher *mesher, ndt_number tolerance, bool *fits,
                           double *centre) {
    size_t n = (size_t)self->complex->space;
    NDT_TRY(copy_tiles(self, (int)n - 1, self->facets, &self->cells));
    NDT_TRY(ndt_mesher_run(mesher, self->complex, 0));
    ndt_indices corners = {0};
    for (size_t i = 0; i < self->facets.count; i++) {
        const ndt_meshed_cell *meshed = &mesher->cells[n - 1][self->cells[i].index];
        if (meshed->fault) {
            return NDT_OK;
        }
        for (size_t j = 0; j < meshed->simplices.count; j++) {
            NDT_TRY(NDT_APPEND(self->arena, &corners, meshed->simplices.items[j].corners, n));
        }
    }
    ndt_body body = {corners.items, (uint32_t)(corners.count / n)};
    return ndt_cube_fits_in_both(self->arena, &mesher->stock.set.points, body, body, tolerance,
                                 fits, centre);
}

ndt_status ndt_cube_fits_within(const ndt_arrangement *arrangement, ndt_chain cycle,
                                ndt_number tolerance, bool *fits, double *centre) {
    copier self = {arrangement, arrangement->scratch, .facets = cycle};
    ndt_arena_mark mark = ndt_arena_here(self.arena);
    ndt_mesher mesher = {0};
    NDT_TRY(ndt_complex_create(self.arena->context, arrangement->dimension, &self.complex));
    ndt_status status = fit_cube(&self, &mesher, tolerance, fits, centre);
    ndt_mesher_release(&mesher);
    ndt_complex_destroy(self.complex);
    ndt_arena_rewind(self.arena, mark);
    return status;
}
