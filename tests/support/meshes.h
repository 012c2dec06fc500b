/* Solids that are hard to triangulate, and a check of the result. */
#ifndef NDT_TESTS_MESHES_H
#define NDT_TESTS_MESHES_H

#include "support/overlays.h"

#include <ndtopo/triangulate.h>

/* A prism over a regular polygon, with its top turned by `twist` radians and each side folded
 * inwards. Coordinates are rounded to integers. */
ndt_cell twisted_prism(fixture *test, ndt_complex *complex, int sides, double twist);

/* A ball of 2 * `rings`^2 triangles or so, whose vertices are moved inwards at random by up to the
 * fraction `roughness` of its radius. */
ndt_cell rough_ball(fixture *test, ndt_complex *complex, int rings, double roughness);

/* Triangulates a complex whose first feature has cells of the space's dimension, and checks that
 * its simplices are positive, add up to its measure and have exactly its boundary. */
ndt_triangulation_summary require_filled(fixture *test, ndt_complex *complex);

/* Checks that cells of the space's dimension are positive simplices, and returns their boundary. */
ndt_cells require_simplices(fixture *test, const ndt_complex *complex, ndt_cells cells);

#endif
