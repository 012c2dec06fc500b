/* Shapes and assertions for the tests of maps. A call that fails here fails the test. */
#ifndef NDT_TESTS_MAPS_H
#define NDT_TESTS_MAPS_H

#include "support/testing.h"

#include <ndtopo/map.h>

ndt_map *empty_map(ndt_context *context, int dimension);

/* These add to a map, and return a dart. */
ndt_dart add_polygon(ndt_map *map, uint32_t sides);
ndt_dart add_simplex(ndt_map *map, int k);
ndt_dart add_cube(ndt_map *map, int k);

/* `side` cubes along each axis, from 2D up. A torus needs an even side. */
ndt_map *cube_grid(ndt_context *context, int dimension, uint32_t side, bool torus);

ndt_map *copy_of(const ndt_map *map);

/* Follows the betas whose digits `path` lists, in that order. */
ndt_dart follow_betas(const ndt_map *map, ndt_dart dart, const char *path);

/* Checks the axioms too. */
ndt_map_counts counts_of(const ndt_map *map);

/* Compares the counts of cells with a text such as "8 12 6 1". */
void assert_cells(const ndt_map *map, const char *expected);

bool are_isomorphic(const ndt_map *a, const ndt_map *b);

/* Differs between maps that differ in any dart, beta, attribute or payload. */
uint64_t map_digest(const ndt_map *map);

#endif
