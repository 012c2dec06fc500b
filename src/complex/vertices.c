#include "complex/complex.h"

#include "exact/rounding.h"

#include <math.h>

typedef struct point_key {
    const ndt_complex *complex;
    const ndt_number *point;
} point_key;

static int compare_points(const ndt_number *a, const ndt_number *b, int space) {
    int order = 0;
    for (int axis = 0; order == 0 && axis < space; axis++) {
        order = a[axis].bits == b[axis].bits ? 0 : ndt_number_compare(a[axis], b[axis]);
    }
    return order;
}

uint32_t ndt_least_vertex(const ndt_complex *complex, uint32_t a, uint32_t b) {
    int order = compare_points(ndt_point_of(complex, a), ndt_point_of(complex, b), complex->space);
    return order <= 0 ? a : b;
}

static bool lies_at(const void *key, uint32_t vertex) {
    const point_key *wanted = key;
    const ndt_complex *complex = wanted->complex;
    return compare_points(ndt_point_of(complex, vertex), wanted->point, complex->space) == 0;
}

static ndt_status append_point(ndt_complex *complex, const ndt_number *point) {
    NDT_TRY(NDT_RESERVE(&complex->arena, &complex->coordinates, (size_t)complex->space));
    ndt_number *copy = complex->coordinates.items + complex->coordinates.count;
    for (int axis = 0; axis < complex->space; axis++) {
        NDT_TRY(ndt_number_copy(&complex->arena, point[axis], &copy[axis]));
        if (ndt_number_is_decimal(copy[axis])) {
            complex->places = NDT_MAX(complex->places, ndt_number_places(copy[axis]));
        }
    }
    complex->coordinates.count += (size_t)complex->space;
    return NDT_OK;
}

ndt_status ndt_complex_store_vertex(ndt_complex *complex, const ndt_number *point, bool distinct,
                                    ndt_cell *vertex) {
    ndt_level *level = &complex->levels[0];
    point_key key = {complex, point};
    uint64_t hash = 0;
    for (int axis = 0; axis < complex->space; axis++) {
        hash = ndt_number_hash(hash, point[axis]);
    }
    uint32_t found = distinct ? NDT_NONE : ndt_table_find(&level->table, hash, lies_at, &key);
    if (found != NDT_NONE) {
        *vertex = ndt_cell_at(0, found);
        return NDT_OK;
    }
    NDT_TRY(ndt_complex_check_darts(complex, 0, (double)complex->darts + 1));
    NDT_TRY(ndt_complex_reserve(complex, 0));
    NDT_TRY(append_point(complex, point));
    ndt_cell_record record = {.holes = NDT_NONE, .anchor = (uint32_t)level->cells.count};
    *vertex = ndt_complex_append(complex, 0, record);
    ndt_table_intern(&level->table, hash, lies_at, &key, vertex->index);
    complex->darts++;
    return NDT_OK;
}

/* number * scale + translate without GMP, if all are decimals and the result is one. */
static bool transform_decimal(ndt_number *number, ndt_number scale, ndt_number translate) {
    if (!ndt_number_is_decimal(*number) || !ndt_number_is_decimal(scale) ||
        !ndt_number_is_decimal(translate)) {
        return false;
    }
    int product_places = ndt_number_places(*number) + ndt_number_places(scale);
    int places = NDT_MAX(product_places, ndt_number_places(translate));
    int64_t digits = 0, shift = ndt_number_digits(translate);
    bool fits =
        places <= NDT_NUMBER_MAX_PLACES &&
        !__builtin_mul_overflow(ndt_number_digits(*number), ndt_number_digits(scale), &digits) &&
        ndt_append_zeros(&digits, places - product_places) &&
        ndt_append_zeros(&shift, places - ndt_number_places(translate)) &&
        !__builtin_add_overflow(digits, shift, &digits) && digits > -NDT_NUMBER_DIGITS_BOUND &&
        digits < NDT_NUMBER_DIGITS_BOUND;
    *number = fits ? ndt_number_decimal(digits, places) : *number;
    return fits;
}

ndt_status ndt_complex_store_point(ndt_complex *complex, const ndt_points *points, uint32_t point,
                                   ndt_cell *vertex) {
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_number real[NDT_MAX_DIMENSION];
    ndt_status status = NDT_OK;
    mpq_t value;
    mpq_init(value);
    for (int axis = 0; status == NDT_OK && axis < complex->space; axis++) {
        ndt_points_local(value, points, point, axis);
        ndt_points_to_real(value, points, axis);
        status = ndt_number_from_rational(&complex->scratch, value, &real[axis]);
    }
    mpq_clear(value);
    status = status == NDT_OK ? ndt_complex_store_vertex(complex, real, false, vertex) : status;
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}

ndt_status ndt_real_point(ndt_arena *arena, const ndt_vertices *vertices, uint32_t vertex,
                          ndt_number *point) {
    const ndt_transform *transform = vertices->transform;
    for (int axis = 0; axis < vertices->dimension; axis++) {
        point[axis] =
            vertices->numbers[(size_t)vertex * (size_t)vertices->dimension + (size_t)axis];
        if (transform &&
            !transform_decimal(&point[axis], transform->scale[axis], transform->translate[axis])) {
            mpq_t real;
            mpq_init(real);
            ndt_vertex_coordinate(real, vertices, vertex, axis);
            ndt_status status = ndt_number_from_rational(arena, real, &point[axis]);
            mpq_clear(real);
            NDT_TRY(status);
        }
    }
    return NDT_OK;
}

/* No two decimals of 15 digits give one double, so one that gives `value` is its shortest. */
static bool find_short_decimal(double value, ndt_number *number) {
    double scale = 1;
    for (int places = 0; places <= 15 && fabs(value * scale) < 1e15; places++) {
        double digits = rint(value * scale);
        if (digits / scale == value) {
            *number = ndt_number_decimal((int64_t)digits, places);
            return true;
        }
        scale *= 10;
    }
    return false;
}

ndt_status ndt_point_from_doubles(ndt_arena *arena, const double *coordinates, int count,
                                  ndt_number *point) {
    for (int i = 0; i < count; i++) {
        if (!(fabs(coordinates[i]) < 1e300)) {
            return NDT_FAIL(arena->context, NDT_BAD_ARGUMENT,
                            "a coordinate must be a number below 1e300 in size");
        }
        if (!find_short_decimal(coordinates[i], &point[i])) {
            NDT_TRY(ndt_number_from_double(arena, coordinates[i], &point[i]));
        }
    }
    return NDT_OK;
}

ndt_status ndt_point_from_texts(ndt_arena *arena, const char *const *coordinates, int count,
                                ndt_number *point) {
    for (int i = 0; i < count; i++) {
        ndt_text text = ndt_text_of(coordinates[i]);
        const char *why = NULL;
        ndt_status status = ndt_number_parse(arena, text, &point[i], &why);
        if (status == NDT_BAD_INPUT || status == NDT_LIMIT_EXCEEDED) {
            return NDT_FAIL(arena->context, status, "\"%.*s\" %s", NDT_QUOTE(text), why);
        }
        NDT_TRY(status);
    }
    return NDT_OK;
}

/* Stores a point that was made in the scratch arena, if `made` says that it was. */
static ndt_status finish_vertex(ndt_complex *complex, ndt_status made, const ndt_number *point,
                                ndt_arena_mark mark, ndt_cell *vertex) {
    ndt_status status =
        made == NDT_OK ? ndt_complex_store_vertex(complex, point, false, vertex) : made;
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}

ndt_status ndt_complex_add_vertex(ndt_complex *complex, const double *coordinates,
                                  ndt_cell *vertex) {
    ndt_number point[NDT_MAX_DIMENSION] = {0};
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_status made = ndt_point_from_doubles(&complex->scratch, coordinates, complex->space, point);
    return finish_vertex(complex, made, point, mark, vertex);
}

ndt_status ndt_complex_add_exact_vertex(ndt_complex *complex, const char *const *coordinates,
                                        ndt_cell *vertex) {
    ndt_number point[NDT_MAX_DIMENSION] = {0};
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_status made = ndt_point_from_texts(&complex->scratch, coordinates, complex->space, point);
    return finish_vertex(complex, made, point, mark, vertex);
}

void ndt_complex_point(const ndt_complex *complex, ndt_cell vertex, double *coordinates) {
    for (int axis = 0; axis < complex->space; axis++) {
        coordinates[axis] = ndt_round_number(ndt_point_of(complex, vertex.index)[axis]);
    }
}

/* The distinct facets of `count` cells, which take their place. */
static ndt_status descend(ndt_arena *arena, const ndt_complex *complex, int dimension,
                          uint32_t **cells, uint32_t *count) {
    ndt_indices all = {0};
    for (uint32_t i = 0; i < *count; i++) {
        ndt_cells facets = ndt_facets_of(complex, ndt_cell_at(dimension, (*cells)[i]));
        for (size_t j = 0; j < facets.count; j++) {
            NDT_TRY(NDT_PUSH(arena, &all, facets.items[j].index));
        }
    }
    *cells = NDT_NEW(arena, uint32_t, 2 * all.count);
    if (!*cells) {
        return NDT_OUT_OF_MEMORY;
    }
    return ndt_rank_distinct(arena, all.items, (uint32_t)all.count, *cells + all.count, *cells,
                             count);
}

ndt_status ndt_cell_corners(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                            ndt_indices *corners) {
    uint32_t *cells = ndt_arena_copy(arena, &cell.index, 1, sizeof *cells), count = 1;
    if (!cells) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int dimension = cell.dimension; dimension > 0; dimension--) {
        NDT_TRY(descend(arena, complex, dimension, &cells, &count));
    }
    *corners = (ndt_indices){cells, count, count};
    return NDT_OK;
}

ndt_status ndt_exact_barycentre(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                                ndt_number *point) {
    ndt_indices corners;
    NDT_TRY(ndt_cell_corners(arena, complex, cell, &corners));
    const uint32_t *vertices = corners.items, count = (uint32_t)corners.count;
    ndt_status status = NDT_OK;
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    for (int axis = 0; status == NDT_OK && axis < complex->space; axis++) {
        mpq_set_ui(sum, 0, 1);
        for (uint32_t i = 0; i < count; i++) {
            ndt_number_get(term, ndt_point_of(complex, vertices[i])[axis]);
            mpq_add(sum, sum, term);
        }
        mpq_set_ui(term, count, 1);
        mpq_div(sum, sum, term);
        status = ndt_number_from_rational(arena, sum, &point[axis]);
    }
    mpq_clears(sum, term, NULL);
    return status;
}
