/* The edits that set, insert and unite points. */
#include "complex/rewrite.h"
#include "complex/span.h"

/* Cells of one dimension with a point each. */
typedef struct pointing {
    int dimension;
    const ndt_number **points; /* for each cell of that dimension, or NULL */
    ndt_span span;
} pointing;

static const ndt_number *point_for(const pointing *edit, ndt_cell cell) {
    return cell.dimension == edit->dimension ? edit->points[cell.index] : NULL;
}

static ndt_status move_rule(ndt_rewrite *rewrite, ndt_cell cell, void *data) {
    const ndt_number *point = point_for(data, cell);
    if (!point) {
        return ndt_rewrite_copy(rewrite, cell);
    }
    ndt_cell vertex;
    NDT_TRY(ndt_complex_store_vertex(rewrite->made, point, true, &vertex));
    return ndt_rewrite_set_image(rewrite, cell, vertex);
}

/* The boundary of a cone is its base, less the cone over the base's boundary. */
static ndt_status add_cone(ndt_rewrite *rewrite, ndt_cell apex, ndt_cell base, ndt_cell *cone) {
    ndt_arena_mark mark = ndt_arena_here(rewrite->arena);
    size_t count = base.dimension == 0 ? 2 : ndt_record_of(rewrite->made, base)->count + 1;
    ndt_cell *facets = NDT_NEW(rewrite->arena, ndt_cell, count);
    if (!facets) {
        return NDT_OUT_OF_MEMORY;
    }
    facets[0] = base;
    facets[1] = ndt_reversed_if(apex, !base.reversed);
    for (size_t i = 1; base.dimension > 0 && i < count; i++) {
        ndt_cell ridge = ndt_facets_of(rewrite->made, base).items[i - 1];
        NDT_TRY(add_cone(rewrite, apex, ndt_reversed_if(ridge, !base.reversed), &facets[i]));
    }
    ndt_cell_plan plan = {&(ndt_cells){facets, count}, 1, .form = NDT_SIGNED};
    NDT_TRY(ndt_complex_store(rewrite->made, plan, cone));
    ndt_arena_rewind(rewrite->arena, mark);
    return NDT_OK;
}

static bool sees_all_facets(ndt_span *span, ndt_cell cell, const ndt_number *point) {
    ndt_cells facets = ndt_facets_of(span->complex, cell);
    ndt_span_of_cell(span, cell);
    ndt_span_hold(span);
    for (size_t i = 0; i < facets.count; i++) {
        ndt_span_of_cone(span, point, ndt_one_cell(&facets.items[i]));
        if (ndt_span_agreement(span) <= 0) {
            return false;
        }
    }
    return true;
}

static ndt_status insert_rule(ndt_rewrite *rewrite, ndt_cell cell, void *data) {
    pointing *edit = data;
    const ndt_number *point = point_for(edit, cell);
    if (!point) {
        return ndt_rewrite_copy(rewrite, cell);
    }
    if (!sees_all_facets(&edit->span, cell, point)) {
        return NDT_FAIL(rewrite->old->context, NDT_NOT_APPLICABLE,
                        "the point does not see every facet of %d-cell %u from within",
                        cell.dimension, cell.index);
    }
    ndt_cell apex;
    ndt_cells bases;
    NDT_TRY(ndt_complex_store_vertex(rewrite->made, point, true, &apex));
    NDT_TRY(ndt_rewrite_images(rewrite, ndt_facets_of(rewrite->old, cell), &bases));
    ndt_cell *cones = NDT_NEW(rewrite->arena, ndt_cell, bases.count);
    if (!cones) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < bases.count; i++) {
        NDT_TRY(add_cone(rewrite, apex, bases.items[i], &cones[i]));
    }
    rewrite->images[cell.dimension][cell.index] = (ndt_cells){cones, bases.count};
    return NDT_OK;
}

/* Without `coordinates`, each cell's point is its barycentre. */
static ndt_status find_points(ndt_arena *arena, const ndt_complex *complex, ndt_cells cells,
                              const double *coordinates, pointing *edit) {
    size_t space = (size_t)complex->space;
    NDT_TRY(ndt_complex_check_cells(complex, cells, edit->dimension));
    edit->points =
        NDT_NEW_ZEROED(arena, const ndt_number *, ndt_complex_cell_count(complex, edit->dimension));
    ndt_number *points = NDT_NEW(arena, ndt_number, cells.count * space);
    if (!edit->points || !points) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < cells.count; i++, points += space) {
        NDT_TRY(coordinates
                    ? ndt_point_from_doubles(arena, coordinates + i * space, complex->space, points)
                    : ndt_exact_barycentre(arena, complex, cells.items[i], points));
        edit->points[cells.items[i].index] = points;
    }
    return ndt_span_open(arena, complex, edit->dimension, &edit->span);
}

static ndt_status apply(ndt_rewrite_rule *rule, ndt_complex *complex, int dimension,
                        ndt_cells cells, const double *coordinates) {
    ndt_arena arena = {.context = complex->context};
    pointing edit = {.dimension = dimension};
    ndt_status status = find_points(&arena, complex, cells, coordinates, &edit);
    if (status == NDT_OK) {
        status = ndt_complex_rewrite(complex, &arena, rule, &edit);
        ndt_span_close(&edit.span);
    }
    ndt_arena_release(&arena);
    return status;
}

ndt_status ndt_complex_set_points(ndt_complex *complex, ndt_cells vertices, const double *points) {
    return apply(move_rule, complex, 0, vertices, points);
}

ndt_status ndt_complex_insert_points(ndt_complex *complex, ndt_cells cells, const double *points) {
    int dimension = cells.count > 0 ? cells.items[0].dimension : 1;
    NDT_TRY(ndt_complex_check_dimension(complex, dimension, 1));
    return apply(insert_rule, complex, dimension, cells, points);
}

ndt_status ndt_complex_insert_barycentres(ndt_complex *complex, ndt_cells cells) {
    return ndt_complex_insert_points(complex, cells, NULL);
}

static ndt_status unite_rule(ndt_rewrite *rewrite, ndt_cell cell, void *data) {
    (void)data;
    if (cell.dimension > 0) {
        return ndt_rewrite_copy(rewrite, cell);
    }
    ndt_cell vertex;
    const ndt_number *point = ndt_point_of(rewrite->old, cell.index);
    NDT_TRY(ndt_complex_store_vertex(rewrite->made, point, false, &vertex));
    return ndt_rewrite_set_image(rewrite, cell, vertex);
}

ndt_status ndt_complex_sew_equal_facets(ndt_complex *complex) {
    return apply(unite_rule, complex, 0, (ndt_cells){0}, NULL);
}
