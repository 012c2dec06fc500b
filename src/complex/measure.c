/* Measures, normals and barycentres, and exact values as text. These calls leave the complex
 * untouched, so each works in an arena of its own. */
#include "complex/span.h"
#include "exact/rounding.h"

#include <mpfr.h>

enum {
    SUM_BITS = 128,
};

static void sum_volumes(mpq_t sum, ndt_span *span, ndt_cells cells) {
    mpq_t volume;
    mpq_init(volume);
    for (size_t i = 0; i < cells.count; i++) {
        ndt_span_of_cell(span, ndt_cell_at(cells.items[i].dimension, cells.items[i].index));
        ndt_span_volume(volume, span);
        mpq_add(sum, sum, volume);
    }
    mpq_clear(volume);
}

static double sum_roots(mpq_t square, ndt_span *span, ndt_cells cells) {
    mpfr_t sum, root;
    mpfr_inits2(SUM_BITS, sum, root, (mpfr_ptr)NULL);
    mpfr_set_zero(sum, 1);
    for (size_t i = 0; i < cells.count; i++) {
        ndt_span_of_cell(span, cells.items[i]);
        ndt_span_square(square, span);
        mpfr_set_q(root, square, MPFR_RNDN);
        mpfr_sqrt(root, root, MPFR_RNDN);
        mpfr_add(sum, sum, root, MPFR_RNDN);
    }
    double rounded = cells.count == 1 ? ndt_round_root(square) : mpfr_get_d(sum, MPFR_RNDN);
    mpfr_clears(sum, root, (mpfr_ptr)NULL);
    return rounded;
}

/* The sum, rounded, and for cells of the space's own dimension also exactly. */
static ndt_status measure_cells(const ndt_complex *complex, ndt_cells cells, int dimension,
                                mpq_t exact, double *rounded) {
    NDT_TRY(ndt_complex_check_cells(complex, cells, dimension));
    ndt_arena arena = {.context = complex->context};
    ndt_span span;
    ndt_status status = ndt_span_open(&arena, complex, dimension, &span);
    if (status == NDT_OK) {
        if (dimension == complex->space) {
            sum_volumes(exact, &span, cells);
            *rounded = ndt_round_rational(exact);
        } else {
            *rounded = sum_roots(exact, &span, cells);
        }
        ndt_span_close(&span);
    }
    ndt_arena_release(&arena);
    return status;
}

ndt_status ndt_complex_measure(const ndt_complex *complex, ndt_cells cells, double *measure) {
    mpq_t exact;
    mpq_init(exact);
    ndt_status status = measure_cells(complex, cells, ndt_dimension_of(cells), exact, measure);
    mpq_clear(exact);
    return status;
}

/* The text of `value`, on the heap. */
static ndt_status give_text(const ndt_complex *complex, const mpq_t value, char **text) {
    ndt_arena arena = {.context = complex->context};
    ndt_number number;
    const char *digits = ndt_number_from_rational(&arena, value, &number) == NDT_OK
                             ? ndt_number_text(&arena, number)
                             : NULL;
    *text = digits ? ndt_heap_resize(complex->context, NULL, strlen(digits) + 1, 1) : NULL;
    if (*text) {
        memcpy(*text, digits, strlen(digits) + 1);
    }
    ndt_arena_release(&arena);
    return *text ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_complex_exact_measure(const ndt_complex *complex, ndt_cells cells, char **text) {
    *text = NULL;
    mpq_t exact;
    mpq_init(exact);
    double rounded = 0;
    ndt_status status = measure_cells(complex, cells, complex->space, exact, &rounded);
    if (status == NDT_OK) {
        status = give_text(complex, exact, text);
    }
    mpq_clear(exact);
    return status;
}

ndt_status ndt_complex_exact_coordinate(const ndt_complex *complex, ndt_cell vertex, int axis,
                                        char **text) {
    *text = NULL;
    NDT_TRY(ndt_complex_check_cells(complex, ndt_one_cell(&vertex), 0));
    if (axis < 0 || axis >= complex->space) {
        return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT, "there is no axis %d", axis);
    }
    mpq_t exact;
    mpq_init(exact);
    ndt_number_get(exact, ndt_point_of(complex, vertex.index)[axis]);
    ndt_status status = give_text(complex, exact, text);
    mpq_clear(exact);
    return status;
}

void ndt_complex_free_text(const ndt_complex *complex, char *text) {
    ndt_heap_free(complex->context, text);
}

ndt_status ndt_complex_barycentre(const ndt_complex *complex, ndt_cell cell, double *point) {
    NDT_TRY(ndt_complex_check_cells(complex, ndt_one_cell(&cell), cell.dimension));
    ndt_arena arena = {.context = complex->context};
    ndt_number exact[NDT_MAX_DIMENSION];
    ndt_status status = ndt_exact_barycentre(&arena, complex, cell, exact);
    for (int axis = 0; status == NDT_OK && axis < complex->space; axis++) {
        point[axis] = ndt_round_number(exact[axis]);
    }
    ndt_arena_release(&arena);
    return status;
}

/* A normal's coordinate on one axis is the span on all the others. */
static void round_normal(const ndt_span *span, double *normal) {
    int space = span->complex->space;
    mpz_t total;
    mpq_t square;
    mpz_init(total);
    mpq_init(square);
    for (int axis = 0; axis < space; axis++) {
        mpz_srcptr across = span->on[ndt_all_axes(space) ^ 1U << axis];
        mpz_addmul(total, across, across);
    }
    for (int axis = 0; axis < space; axis++) {
        mpz_srcptr across = span->on[ndt_all_axes(space) ^ 1U << axis];
        normal[axis] = 0;
        if (mpz_sgn(across) != 0) {
            mpz_mul(mpq_numref(square), across, across);
            mpq_set_den(square, total);
            mpq_canonicalize(square);
            normal[axis] = ndt_round_root(square) * mpz_sgn(across) * (axis % 2 ? -1 : 1);
        }
    }
    mpq_clear(square);
    mpz_clear(total);
}

ndt_status ndt_complex_normal(const ndt_complex *complex, ndt_cell cell, double *normal) {
    NDT_TRY(ndt_complex_check_cells(complex, ndt_one_cell(&cell), complex->space - 1));
    ndt_arena arena = {.context = complex->context};
    ndt_span span;
    ndt_status status = ndt_span_open(&arena, complex, cell.dimension, &span);
    if (status == NDT_OK) {
        ndt_span_of_cell(&span, cell);
        round_normal(&span, normal);
        ndt_span_close(&span);
    }
    ndt_arena_release(&arena);
    return status;
}
