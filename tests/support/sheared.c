#include "support/sheared.h"

void shear_point(const double *point, int dimension, int space, double *image) {
    for (int row = 0; row < space; row++) {
        image[row] = 0;
        for (int axis = 0; axis < dimension; axis++) {
            image[row] += (row < dimension ? NDT_MIN(row, axis) + 1 : axis - 2) * point[axis];
        }
    }
}

ndt_cell sheared_face(ndt_complex *complex, const voxel_grid *grid, uint32_t voxel, unsigned axes) {
    int space = ndt_complex_space(complex), dimension = __builtin_popcount(axes);
    double corners[(1 << VOXEL_DIMENSIONS) * NDT_MAX_DIMENSION];
    for (int corner = 0; corner < 1 << dimension; corner++) {
        double point[VOXEL_DIMENSIONS];
        for (int axis = 0, bit = 0; axis < grid->dimension; axis++) {
            point[axis] = voxel_digit(grid, voxel, axis);
            point[axis] += axes >> axis & 1 ? corner >> bit++ & 1 : 0;
        }
        shear_point(point, grid->dimension, space, corners + corner * space);
    }
    ndt_cell cell;
    REQUIRE_OK(ndt_complex_add_cube(complex, dimension, corners, &cell));
    return cell;
}

void add_sheared_solid(fixture *test, ndt_complex *complex, const voxel_grid *grid,
                       const bool *filled, const char *id) {
    ndt_cell *cells = NDT_NEW(&test->arena, ndt_cell, grid->count);
    size_t count = 0;
    REQUIRE(cells);
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        if (filled[voxel]) {
            cells[count++] = sheared_face(complex, grid, voxel, (1U << grid->dimension) - 1);
        }
    }
    REQUIRE_OK(
        ndt_complex_add_feature(complex, &(ndt_complex_feature){id, .cells = {cells, count}}));
}
