#include "support/voxels.h"

#include "base/array.h"

voxel_grid voxel_grid_make(int dimension, uint32_t side) {
    voxel_grid grid = {.dimension = dimension, .side = side, .count = 1};
    for (int axis = 0; axis < dimension; axis++) {
        grid.strides[axis] = grid.count;
        grid.count *= side;
    }
    return grid;
}

uint32_t voxel_digit(const voxel_grid *grid, uint32_t voxel, int axis) {
    return voxel / grid->strides[axis] % grid->side;
}

ndt_points voxel_points(ndt_arena *arena, const voxel_grid *grid) {
    double *next = NDT_NEW(arena, double, (size_t)grid->dimension * grid->count);
    REQUIRE(next);
    ndt_points points = {.dimension = grid->dimension, .count = grid->count, .coordinates = next};
    for (uint32_t point = 0; point < grid->count; point++) {
        for (int axis = 0; axis < grid->dimension; axis++) {
            *next++ = voxel_digit(grid, point, axis);
        }
    }
    return points;
}

static void paint_box(test_random *random, const voxel_grid *grid, bool *filled, bool fill) {
    int64_t low[VOXEL_DIMENSIONS] = {0}, high[VOXEL_DIMENSIONS] = {0}, last = grid->side - 2;
    for (int axis = 0; axis < grid->dimension; axis++) {
        int64_t width = random_between(random, fill ? (last + 1) / 2 : 1, fill ? last : 2);
        low[axis] = random_between(random, 1, last + 1 - width);
        high[axis] = low[axis] + width;
    }
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        bool inside = true;
        for (int axis = 0; axis < grid->dimension; axis++) {
            int64_t digit = voxel_digit(grid, voxel, axis);
            inside &= low[axis] <= digit && digit < high[axis];
        }
        filled[voxel] = inside ? fill : filled[voxel];
    }
}

bool *voxel_random_solid(fixture *test, const voxel_grid *grid, int boxes) {
    bool *filled = NDT_NEW_ZEROED(&test->arena, bool, grid->count);
    REQUIRE(filled);
    for (int box = 0; box < boxes; box++) {
        paint_box(&test->random, grid, filled, true);
    }
    if (random_below(&test->random, 2)) {
        paint_box(&test->random, grid, filled, false);
    }
    return filled;
}

/* Adds every path from the last point of `path` that takes one step on each of the `axes`. */
static void add_paths(ndt_arena *arena, const voxel_grid *grid, ndt_indices *facets, uint32_t *path,
                      int length, unsigned axes) {
    for (int i = 0; axes == 0 && i < length; i++) {
        REQUIRE_OK(NDT_PUSH(arena, facets, path[i]));
    }
    for (int axis = 0; axis < grid->dimension; axis++) {
        if (length < VOXEL_DIMENSIONS && axes >> axis & 1) {
            path[length] = path[length - 1] + grid->strides[axis];
            add_paths(arena, grid, facets, path, length + 1, axes ^ 1U << axis);
        }
    }
}

ndt_body voxel_body(ndt_arena *arena, const voxel_grid *grid, const bool *filled) {
    ndt_indices facets = {0};
    unsigned all = (1U << grid->dimension) - 1;
    for (int axis = 0; axis < grid->dimension; axis++) {
        for (uint32_t voxel = grid->strides[axis]; voxel < grid->count; voxel++) {
            if (filled[voxel] != filled[voxel - grid->strides[axis]]) {
                uint32_t path[VOXEL_DIMENSIONS] = {voxel};
                add_paths(arena, grid, &facets, path, 1, all ^ 1U << axis);
            }
        }
    }
    return (ndt_body){facets.items, (uint32_t)facets.count / (uint32_t)grid->dimension};
}
