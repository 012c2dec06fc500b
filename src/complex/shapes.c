/* Polygons, and simplices and cubes of any dimension. Each cell of a shape has a number that is
 * larger than those of its facets, so one pass over the numbers builds them all. */
#include "complex/complex.h"

static ndt_status add_vertex_at(ndt_complex *complex, const double *points, size_t i,
                                ndt_cell *vertex) {
    return ndt_complex_add_vertex(complex, points + i * (size_t)complex->space, vertex);
}

static ndt_status add_bounded(ndt_complex *complex, const ndt_cell *facets, size_t count,
                              ndt_cell *cell) {
    return ndt_complex_add_cell(complex, facets[0].dimension + 1, &(ndt_cells){facets, count}, 1,
                                cell);
}

static ndt_status build_polygon(ndt_complex *complex, const double *points, size_t count,
                                ndt_cell *face) {
    ndt_cell *ring = NDT_NEW(&complex->scratch, ndt_cell, count);
    if (!ring) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(add_vertex_at(complex, points, i, &ring[i]));
    }
    return ndt_complex_add_face(complex, &(ndt_cells){ring, count}, 1, face);
}

/* A cell's number is the set of its corners. */
static ndt_status build_simplex(ndt_complex *complex, const double *corners, size_t dimension,
                                ndt_cell *simplex) {
    uint32_t whole = (2U << dimension) - 1;
    ndt_cell *cells = NDT_NEW(&complex->scratch, ndt_cell, whole + 1);
    if (!cells) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t set = 1; set <= whole; set++) {
        ndt_cell facets[NDT_MAX_DIMENSION + 1];
        size_t count = 0;
        for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
            facets[count++] = cells[set ^ (rest & -rest)];
        }
        if (count == 1) {
            NDT_TRY(add_vertex_at(complex, corners, (size_t)__builtin_ctz(set), &cells[set]));
        } else {
            facets[1].reversed = true; /* which points an edge at its later corner */
            NDT_TRY(add_bounded(complex, facets, count, &cells[set]));
        }
    }
    *simplex = cells[whole];
    return NDT_OK;
}

/* A cell's number has a ternary digit for each direction: its low side, its high side, or both. */
static ndt_status build_cube(ndt_complex *complex, const double *corners, size_t dimension,
                             ndt_cell *cube) {
    uint32_t total = 1;
    for (size_t direction = 0; direction < dimension; direction++) {
        total *= 3;
    }
    ndt_cell *cells = NDT_NEW(&complex->scratch, ndt_cell, total);
    if (!cells) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t number = 0; number < total; number++) {
        ndt_cell facets[2 * NDT_MAX_DIMENSION];
        size_t count = 0, corner = 0;
        for (uint32_t bit = 1, power = 1; power < total; bit *= 2, power *= 3) {
            corner += number / power % 3 * bit;
            if (number / power % 3 == 2) {
                facets[count++] = cells[number - power];
                facets[count++] = ndt_reversed_if(cells[number - 2 * power], true);
            }
        }
        NDT_TRY(count == 0 ? add_vertex_at(complex, corners, corner, &cells[number])
                           : add_bounded(complex, facets, count, &cells[number]));
    }
    *cube = cells[total - 1];
    return NDT_OK;
}

typedef ndt_status shape_builder(ndt_complex *, const double *, size_t, ndt_cell *);

static ndt_status build(shape_builder *builder, ndt_complex *complex, const double *points,
                        size_t size, ndt_cell *cell) {
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_status status = builder(complex, points, size, cell);
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}

/* A k-cell of the shape has `per_dimension` * k + `extra` facets. */
static ndt_status check_shape(const ndt_complex *complex, int dimension, int per_dimension,
                              int extra) {
    NDT_TRY(ndt_complex_check_dimension(complex, dimension, 0));
    double darts = 1;
    for (int k = 2; k <= dimension; k++) {
        darts *= per_dimension * k + extra;
    }
    return ndt_complex_check_darts(complex, dimension, darts);
}

ndt_status ndt_complex_add_polygon(ndt_complex *complex, const double *points, size_t count,
                                   ndt_cell *face) {
    return build(build_polygon, complex, points, count, face);
}

ndt_status ndt_complex_add_simplex(ndt_complex *complex, int dimension, const double *corners,
                                   ndt_cell *simplex) {
    NDT_TRY(check_shape(complex, dimension, 1, 1));
    return build(build_simplex, complex, corners, (size_t)dimension, simplex);
}

ndt_status ndt_complex_add_cube(ndt_complex *complex, int dimension, const double *corners,
                                ndt_cell *cube) {
    NDT_TRY(check_shape(complex, dimension, 2, 0));
    return build(build_cube, complex, corners, (size_t)dimension, cube);
}

ndt_status ndt_complex_add_box(ndt_complex *complex, const double *low, const double *high,
                               ndt_cell *box) {
    size_t space = (size_t)complex->space;
    int dimension = 0;
    for (size_t axis = 0; axis < space; axis++) {
        dimension += low[axis] != high[axis];
    }
    NDT_TRY(check_shape(complex, dimension, 2, 0));
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    double *corners = NDT_NEW(&complex->scratch, double, space << dimension);
    if (!corners) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t corner = 0; corner < (size_t)1 << dimension; corner++) {
        for (size_t axis = 0, bits = corner; axis < space; axis++) {
            corners[corner * space + axis] = bits & 1 ? high[axis] : low[axis];
            bits >>= low[axis] != high[axis];
        }
    }
    ndt_status status = build_cube(complex, corners, (size_t)dimension, box);
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}
