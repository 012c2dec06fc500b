/* Solids made of the cells of a small grid, in 2D to 4D, and their boundaries as simplices. */
#ifndef NDT_TESTS_VOXELS_H
#define NDT_TESTS_VOXELS_H

#include "support/testing.h"
#include "validate/clearance.h"

enum {
    VOXEL_DIMENSIONS = 4,
};

/* Voxels and the points at their lowest corners share numbers: the coordinates are the digits in
 * base `side`. A voxel with a digit 0 or `side` - 1 is never filled. */
typedef struct voxel_grid {
    int dimension;
    uint32_t side, count;
    uint32_t strides[VOXEL_DIMENSIONS];
} voxel_grid;

voxel_grid voxel_grid_make(int dimension, uint32_t side);
uint32_t voxel_digit(const voxel_grid *grid, uint32_t voxel, int axis);

/* The grid's points, on which a test may then work a linear map. */
ndt_points voxel_points(ndt_arena *arena, const voxel_grid *grid);

/* For each voxel, whether it is in a union of `boxes` random boxes, less perhaps a small one. */
bool *voxel_random_solid(fixture *test, const voxel_grid *grid, int boxes);

ndt_body voxel_body(ndt_arena *arena, const voxel_grid *grid, const bool *filled);

#endif
