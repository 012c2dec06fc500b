/* A point that sees every facet of a cell from within is inside it. If the mean of the vertices
 * does not, the cell is cut where no vertex is near: the interior of such a section lies in that of
 * the cell, and is one dimension lower. The descent ends at an edge, if not before. */
#include "modelling/inside.h"

#include "base/sort.h"
#include "complex/span.h"
#include "modelling/slice_cells.h"

static ndt_status sees_all_facets(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                                  const ndt_number *point, bool *sees) {
    ndt_cells facets = ndt_facets_of(complex, cell);
    ndt_span span;
    NDT_TRY(ndt_span_open(arena, complex, cell.dimension, &span));
    ndt_span_of_cycle(&span, facets);
    ndt_span_hold(&span);
    *sees = true;
    for (size_t i = 0; *sees && cell.dimension > 1 && i < facets.count; i++) {
        ndt_span_of_cone(&span, point, ndt_one_cell(&facets.items[i]));
        *sees = ndt_span_agreement(&span) > 0;
    }
    ndt_span_close(&span);
    return NDT_OK;
}

typedef struct ruler {
    const ndt_complex *complex;
    int axis;
} ruler;

static ndt_number level_of(const ruler *along, uint32_t vertex) {
    return ndt_point_of(along->complex, vertex)[along->axis];
}

static int by_level(const void *along, uint32_t a, uint32_t b) {
    return ndt_number_compare(level_of(along, a), level_of(along, b));
}

/* The hyperplane across an axis, in the middle of the widest gap between the cell's vertices. */
static ndt_status choose_plane(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                               ndt_number *plane) {
    ndt_indices vertices;
    NDT_TRY(ndt_cell_corners(arena, complex, cell, &vertices));
    ndt_status status = NDT_OK;
    int best = 0;
    mpq_t low, high, gap, widest, middle;
    mpq_inits(low, high, gap, widest, middle, NULL);
    for (ruler along = {complex, 0}; status == NDT_OK && along.axis < complex->space;
         along.axis++) {
        status = ndt_sort(arena, vertices.items, vertices.count, by_level, &along);
        for (size_t i = 1; i < vertices.count; i++) {
            ndt_number_get(low, level_of(&along, vertices.items[i - 1]));
            ndt_number_get(high, level_of(&along, vertices.items[i]));
            mpq_sub(gap, high, low);
            if (mpq_cmp(gap, widest) > 0) {
                mpq_swap(gap, widest);
                mpq_add(middle, low, high);
                best = along.axis;
            }
        }
    }
    mpq_div_2exp(middle, middle, 1);
    plane[best] = ndt_number_decimal(1, 0);
    status =
        status == NDT_OK ? ndt_number_from_rational(arena, middle, &plane[complex->space]) : status;
    mpq_clears(low, high, gap, widest, middle, NULL);
    return status;
}

static ndt_status pick_largest(ndt_arena *arena, const ndt_complex *complex, ndt_cell_list cells,
                               ndt_cell *largest) {
    ndt_span span;
    NDT_TRY(ndt_span_open(arena, complex, cells.items[0].dimension, &span));
    mpq_t record;
    mpq_init(record);
    *largest = cells.items[0];
    for (size_t i = 0; i < cells.count; i++) {
        if (ndt_span_beats(&span, ndt_facets_of(complex, cells.items[i]), record)) {
            *largest = cells.items[i];
        }
    }
    mpq_clear(record);
    ndt_span_close(&span);
    return NDT_OK;
}

static ndt_status descend(ndt_knife knife, ndt_cell cell, ndt_number *point, const char **fault) {
    ndt_arena *arena = knife.copier.arena;
    ndt_number mean[NDT_MAX_DIMENSION], plane[NDT_MAX_DIMENSION + 1];
    knife.plane = plane;
    for (bool sees = false; !sees;) {
        memset(plane, 0, sizeof plane);
        knife.cells.count = 0;
        NDT_TRY(choose_plane(arena, knife.copier.from, cell, plane));
        NDT_TRY(ndt_knife_cut_through(&knife, cell, fault));
        if (knife.cells.count == 0) {
            *fault = *fault ? *fault : "has no extent";
            return NDT_OK;
        }
        knife.copier.from = knife.copier.to;
        NDT_TRY(pick_largest(arena, knife.copier.from, knife.cells, &cell));
        NDT_TRY(ndt_exact_barycentre(arena, knife.copier.from, cell, mean));
        NDT_TRY(sees_all_facets(arena, knife.copier.from, cell, mean, &sees));
    }
    memcpy(point, mean, (size_t)knife.copier.from->space * sizeof *point);
    return NDT_OK;
}

ndt_status ndt_point_inside(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                            double tolerance, ndt_number *point, const char **fault) {
    bool sees = false;
    *fault = NULL;
    NDT_TRY(ndt_exact_barycentre(arena, complex, cell, point));
    NDT_TRY(sees_all_facets(arena, complex, cell, point, &sees));
    if (sees) {
        return NDT_OK;
    }
    ndt_arena memory = {.context = complex->context}, scratch = memory;
    ndt_knife knife = {.copier = {.arena = arena, .from = complex},
                       .tolerance = tolerance,
                       .memory = &memory,
                       .scratch = &scratch};
    NDT_TRY(ndt_complex_create(complex->context, complex->space, &knife.copier.to));
    ndt_status status = descend(knife, cell, point, fault);
    ndt_complex_destroy(knife.copier.to);
    ndt_arena_release(&memory);
    ndt_arena_release(&scratch);
    return status;
}
