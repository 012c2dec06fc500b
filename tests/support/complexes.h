/* Making complexes and checking them, for tests. Every call fails the test if the library does. */
#ifndef NDT_TESTS_COMPLEXES_H
#define NDT_TESTS_COMPLEXES_H

#include "support/testing.h"

#include <ndtopo/complex.h>

#define CELLS(...)                                                                                 \
    ((ndt_cells){(ndt_cell[]){__VA_ARGS__}, sizeof((ndt_cell[]){__VA_ARGS__}) / sizeof(ndt_cell)})
#define NUMBERS(...) ((const double[]){__VA_ARGS__})

ndt_complex *new_complex(fixture *test, int space);
ndt_cell vertex_at(ndt_complex *complex, const double *point);
ndt_cell cell_from(ndt_complex *complex, const ndt_cells *boundaries, size_t count);
ndt_cell box_between(ndt_complex *complex, const double *low, const double *high);

/* A box from `low` to `high` on every axis, and then shifted along the first. */
ndt_cell cube_between(ndt_complex *complex, double low, double high, double shift);

/* The facets of a box of the space's own dimension, which is itself not added. */
ndt_cells box_facets(fixture *test, ndt_complex *complex, const double *low, const double *high);
ndt_cells cube_facets(fixture *test, ndt_complex *complex, double low, double high);

/* `side` unit cubes along each axis. */
void add_grid(ndt_complex *complex, int side);

ndt_cells all_cells(fixture *test, const ndt_complex *complex, int dimension);
ndt_cells joined(fixture *test, ndt_cells first, ndt_cells second);
double measure_of(const ndt_complex *complex, ndt_cells cells);
void require_exact_measure(const ndt_complex *complex, ndt_cells cells, const char *expected);

/* The counts of cells by dimension, such as "8 12 6 1". */
void require_counts(const ndt_complex *complex, const char *expected);

/* Checks the map axioms, that every boundary is a cycle, and that map and lists agree. */
ndt_map_counts require_sound(ndt_complex *complex);
void require_isomorphic(ndt_complex *a, ndt_complex *b);

/* Checks the latest failure's status, and that its message holds `words`. */
void require_failure(const fixture *test, ndt_status got, ndt_status expected, const char *words);

#endif
