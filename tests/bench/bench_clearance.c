/* Times the overlap tolerance on finely divided balls, where every facet has a plane of its own. */
#include "support/voxels.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define RADIUS 1e5

/* Two balls, each a cube of voxels blown up, with their centres `apart` along (2, 3, 6) / 7. */
static ndt_points make_balls(ndt_arena *arena, uint32_t side, double apart, ndt_body *balls) {
    voxel_grid grid = voxel_grid_make(3, side + 2);
    bool *filled = NDT_NEW(arena, bool, grid.count);
    double *coordinates = NDT_NEW(arena, double, 6 * (size_t)grid.count);
    REQUIRE(filled && coordinates);
    for (size_t point = 0; point < grid.count; point++) {
        double at[3], step[3] = {2, 3, 6};
        filled[point] = true;
        for (int axis = 0; axis < 3; axis++) {
            uint32_t digit = voxel_digit(&grid, (uint32_t)point, axis);
            filled[point] &= digit >= 1 && digit <= side;
            at[axis] = digit - 1.0 - side / 2.0;
        }
        double scale = RADIUS / fmax(sqrt(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]), 1);
        for (size_t axis = 0; axis < 3; axis++) {
            coordinates[3 * point + axis] = round(scale * at[axis]);
            coordinates[3 * (grid.count + point) + axis] =
                round(scale * at[axis] + apart * step[axis] / 7);
        }
    }
    balls[0] = voxel_body(arena, &grid, filled);
    uint32_t *facets = NDT_NEW(arena, uint32_t, 3 * (size_t)balls[0].count);
    REQUIRE(facets);
    for (size_t i = 0; i < 3 * (size_t)balls[0].count; i++) {
        facets[i] = balls[0].facets[i] + grid.count;
    }
    balls[1] = (ndt_body){facets, balls[0].count};
    return (ndt_points){.dimension = 3, .count = 2 * grid.count, .coordinates = coordinates};
}

static void time_balls(ndt_arena *arena, uint32_t side, double overlap, int64_t tolerance) {
    ndt_body balls[2];
    ndt_points points = make_balls(arena, side, 2 * RADIUS - overlap, balls);
    ndt_number length = ndt_number_decimal(tolerance, 0);
    bool fits = false, near = false;
    double centre[3];
    clock_t start = clock();
    REQUIRE_OK(ndt_cube_fits_in_both(arena, &points, balls[0], balls[1], length, &fits, centre));
    clock_t middle = clock();
    REQUIRE_OK(ndt_bodies_nearly_touch(arena, &points, balls[0], balls[1], length, &near));
    printf("%6u facets, overlap %6.0f, tolerance %5d: fits %d in %7.2f ms, near %d in %7.2f ms\n",
           balls[0].count, overlap, (int)tolerance, fits,
           1e3 * (double)(middle - start) / CLOCKS_PER_SEC, near,
           1e3 * (double)(clock() - middle) / CLOCKS_PER_SEC);
    ndt_arena_clear(arena);
}

int main(void) {
    ndt_arena arena = {0};
    REQUIRE_OK(ndt_context_create(NULL, &arena.context));
    for (uint32_t side = 10; side <= 90; side *= 3) {
        time_balls(&arena, side, 2 * RADIUS, 10);
        time_balls(&arena, side, 2 * RADIUS, 58000);
        time_balls(&arena, side, 3000, 0);
        time_balls(&arena, side, 3000, 1000);
        time_balls(&arena, side, -3000, 1000);
    }
    ndt_arena_release(&arena);
    ndt_context_destroy(arena.context);
    return 0;
}
