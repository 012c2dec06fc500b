/* The cells of a voxel grid under a shear that keeps volumes and leaves no facet along the axes. */
#ifndef NDT_TESTS_SHEARED_H
#define NDT_TESTS_SHEARED_H

#include "support/complexes.h"
#include "support/voxels.h"

/* The image of a point in a space of as many axes or more. */
void shear_point(const double *point, int dimension, int space, double *image);

/* Adds the face of a voxel that starts at its lowest corner and extends along a set of axes. */
ndt_cell sheared_face(ndt_complex *complex, const voxel_grid *grid, uint32_t voxel, unsigned axes);

/* Adds a feature of the filled voxels. */
void add_sheared_solid(fixture *test, ndt_complex *complex, const voxel_grid *grid,
                       const bool *filled, const char *id);

#endif
