#include "complex/copy.h"

static ndt_status copy_remarks(const ndt_complex *model, ndt_complex *complex) {
    for (size_t i = 0; i < model->members.count; i++) {
        NDT_TRY(ndt_complex_keep_member(complex, &complex->members, model->members.items[i]));
    }
    for (size_t i = 0; i < model->lost.count; i++) {
        NDT_TRY(ndt_complex_note_loss(complex, ndt_text_of(model->lost.items[i])));
    }
    return NDT_OK;
}

ndt_status ndt_complex_create_like(const ndt_complex *model, ndt_complex **complex) {
    return ndt_complex_create_in(model, model->space, complex);
}

ndt_status ndt_complex_create_in(const ndt_complex *model, int space, ndt_complex **complex) {
    *complex = NULL;
    NDT_TRY(ndt_complex_create(model->context, space, complex));
    ndt_status status = copy_remarks(model, *complex);
    if (status != NDT_OK) {
        ndt_complex_destroy(*complex);
        *complex = NULL;
    }
    return status;
}

ndt_status ndt_copier_start(ndt_copier *copier, ndt_arena *arena, const ndt_complex *from,
                            ndt_complex *to) {
    *copier = (ndt_copier){.arena = arena, .from = from, .to = to};
    for (int dimension = 0; dimension <= from->space; dimension++) {
        copier->images[dimension] =
            ndt_arena_filled(arena, from->levels[dimension].cells.count, sizeof(ndt_cell), 0xff);
        NDT_TRY(copier->images[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    return NDT_OK;
}

static ndt_status copy_cells(ndt_copier *copier, ndt_cells *cells, bool turn) {
    ndt_cell *copies = NDT_NEW(copier->arena, ndt_cell, cells->count);
    for (size_t i = 0; copies && i < cells->count; i++) {
        NDT_TRY(ndt_copy_cell(copier, ndt_reversed_if(cells->items[i], turn), &copies[i]));
    }
    cells->items = copies;
    return copies ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status copy_boundaries(ndt_copier *copier, ndt_cell cell, ndt_cell *copy) {
    ndt_arena_mark mark = ndt_arena_here(copier->arena);
    size_t count = ndt_complex_hole_count(copier->from, cell) + 1;
    ndt_cells *boundaries = NDT_NEW(copier->arena, ndt_cells, count);
    bool turn = copier->turned && cell.dimension == copier->to->space && copier->turned[cell.index];
    for (size_t i = 0; boundaries && i < count; i++) {
        boundaries[i] = ndt_complex_boundary(copier->from, cell, i);
        NDT_TRY(copy_cells(copier, &boundaries[i], turn));
    }
    ndt_cell_plan plan = {boundaries, count, NDT_SIGNED, .number = cell.index};
    NDT_TRY(boundaries ? ndt_complex_store(copier->to, plan, copy) : NDT_OUT_OF_MEMORY);
    ndt_arena_rewind(copier->arena, mark);
    return NDT_OK;
}

static ndt_status copy_vertex(const ndt_copier *copier, uint32_t vertex, ndt_cell *copy) {
    ndt_number point[NDT_MAX_DIMENSION];
    for (int axis = 0; axis < copier->to->space; axis++) {
        bool skips = copier->to->space < copier->from->space && axis >= copier->dropped;
        point[axis] = ndt_point_of(copier->from, vertex)[axis + skips];
    }
    return ndt_complex_store_vertex(copier->to, point, false, copy);
}

ndt_status ndt_copy_cell(ndt_copier *copier, ndt_cell cell, ndt_cell *copy) {
    ndt_cell *image = &copier->images[cell.dimension][cell.index];
    if (image->index == NDT_NONE) {
        NDT_TRY(cell.dimension > 0 ? copy_boundaries(copier, cell, image)
                                   : copy_vertex(copier, cell.index, image));
    }
    *copy = ndt_reversed_if(*image, cell.reversed);
    return NDT_OK;
}

ndt_status ndt_copy_feature(ndt_copier *copier, ndt_feature_record feature) {
    ndt_arena_mark mark = ndt_arena_here(copier->arena);
    ndt_complex_feature *stated = &feature.stated;
    ndt_label *labels =
        ndt_arena_copy(copier->arena, stated->labels, stated->label_count, sizeof *labels);
    NDT_TRY(labels ? copy_cells(copier, &stated->cells, false) : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < stated->label_count; i++) {
        NDT_TRY(ndt_copy_cell(copier, labels[i].cell, &labels[i].cell));
    }
    stated->labels = labels;
    NDT_TRY(ndt_complex_store_feature(copier->to, &feature));
    ndt_arena_rewind(copier->arena, mark);
    return NDT_OK;
}
