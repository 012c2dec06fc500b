/* The facets go into a complex of their own, for the mesher to cut up. */
#include "validate/figure.h"

static ndt_status copy_cell(ndt_replica *replica, ndt_signed signed_cell, ndt_cell *result) {
    const ndt_figure *figure = replica->figure;
    const ndt_subject *cell = ndt_subject_at(figure->skeleton, signed_cell);
    uint32_t place = ndt_figure_place(figure, ndt_index_of(signed_cell));
    ndt_cell *copy = &replica->copies[place];
    if (!replica->copied[place] && cell->dimension == 0) {
        NDT_TRY(ndt_complex_store_point(replica->complex, &figure->points, place, copy));
    } else if (!replica->copied[place]) {
        ndt_cell *facets = NDT_NEW(figure->arena, ndt_cell, cell->facet_count);
        ndt_cells *boundaries = NDT_NEW(figure->arena, ndt_cells, cell->boundaries.count);
        if (!facets || !boundaries) {
            return NDT_OUT_OF_MEMORY;
        }
        for (uint32_t i = 0; i < cell->facet_count; i++) {
            NDT_TRY(copy_cell(replica, cell->facets[i], &facets[i]));
        }
        for (uint32_t b = 0; b < cell->boundaries.count; b++) {
            boundaries[b] =
                (ndt_cells){facets + cell->boundaries.start[b], ndt_list_size(cell->boundaries, b)};
        }
        ndt_cell_plan plan = {boundaries, cell->boundaries.count, NDT_SIGNED,
                              .number = cell->origin};
        NDT_TRY(ndt_complex_store(replica->complex, plan, copy));
    }
    replica->copied[place] = true;
    *result = ndt_reversed_if(*copy, signed_cell % 2);
    return NDT_OK;
}

static ndt_meshed_cell *meshed(const ndt_replica *replica, ndt_signed cell, bool *reversed) {
    ndt_cell copy = replica->copies[ndt_figure_place(replica->figure, ndt_index_of(cell))];
    *reversed = copy.reversed != cell % 2;
    return &replica->mesher.cells[copy.dimension][copy.index];
}

static ndt_status copy_and_mesh(ndt_replica *replica, ndt_chain facets) {
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(copy_cell(replica, facets.items[i], &(ndt_cell){0}));
    }
    NDT_TRY(ndt_mesher_run_centred(&replica->mesher, replica->complex));
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(meshed(replica, facets.items[i], &(bool){false})->fault ? NDT_BAD_INPUT : NDT_OK);
    }
    return NDT_OK;
}

ndt_status ndt_replica_make(ndt_replica *replica, const ndt_figure *figure, ndt_chain facets) {
    ndt_check *check = figure->skeleton->check;
    uint32_t count = figure->cell->closure_count;
    *replica = (ndt_replica){figure, .copies = NDT_NEW(figure->arena, ndt_cell, count),
                             .copied = NDT_NEW_ZEROED(figure->arena, bool, count)};
    if (!replica->copies || !replica->copied) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_complex_create(check->quiet, figure->points.dimension, &replica->complex));
    ndt_status status = copy_and_mesh(replica, facets);
    if (status != NDT_BAD_INPUT && status != NDT_LIMIT_EXCEEDED) {
        return status;
    }
    NDT_CELL_ERROR(figure->skeleton, NDT_FORMAT_NOT_SUPPORTED, figure->cell, NDT_NONE,
                   ndt_locate_subject(figure->skeleton, figure->cell),
                   "the cell was not checked for crossings, as a facet %s",
                   status == NDT_BAD_INPUT ? "is too thin or bent to be triangulated"
                                           : "is too large");
    figure->cell->sound = false;
    return NDT_NOT_APPLICABLE;
}

void ndt_replica_release(ndt_replica *replica) {
    ndt_mesher_release(&replica->mesher);
    ndt_complex_destroy(replica->complex);
}

ndt_status ndt_replica_simplices(ndt_replica *replica, ndt_signed cell, ndt_simplices *list) {
    bool reversed = false;
    ndt_simplices *own = &meshed(replica, cell, &reversed)->simplices;
    NDT_TRY(ndt_stock_refine(&replica->mesher.arena, &replica->mesher.stock, own));
    for (size_t i = 0; i < own->count; i++) {
        NDT_TRY(NDT_PUSH(replica->figure->arena, list,
                         ndt_term_times(own->items[i], reversed ? -1 : 1)));
    }
    return NDT_OK;
}
