/* Times the triangulation of large polygons and of short rings, and the fit of a face's plane.
 * The one optional argument is the number of corners of the large polygons. */
#include "support/plane.h"
#include "triangulate/flat.h"
#include "triangulate/polygon.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    SAMPLES = 500,
    REPEATS = 100,
};

static double seconds_since(clock_t start) {
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void time_large(ndt_arena *arena, plane_shape shape, uint32_t corners) {
    plane_polygon polygon = plane_make(arena, shape, corners);
    size_t room = ndt_polygon_triangle_bound(polygon.points.count, polygon.rings.count);
    uint32_t *triangles = NDT_NEW(arena, uint32_t, 3 * room), count = 0;
    REQUIRE(triangles);
    clock_t start = clock();
    REQUIRE_OK(
        ndt_triangulate_polygon(arena, &polygon.points, polygon.rings, true, triangles, &count));
    printf("%-7s %8u corners %7.3f s\n", polygon.name, polygon.points.count, seconds_since(start));
    ndt_arena_clear(arena);
}

static void time_rings(ndt_arena *arena, uint32_t corners, bool delaunay) {
    test_random random = {1};
    ndt_points rings[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        rings[i] = plane_random_ring(arena, &random, corners, 10000);
    }
    uint32_t *triangles = NDT_NEW(arena, uint32_t, 3 * ndt_polygon_triangle_bound(corners, 1));
    REQUIRE(triangles);
    clock_t start = clock();
    for (int i = 0; i < SAMPLES * REPEATS; i++) {
        const ndt_points *ring = &rings[i % SAMPLES];
        ndt_lists list = {(uint32_t[]){0, ring->count}, 1};
        uint32_t count = 0;
        REQUIRE_OK(ndt_triangulate_polygon(arena, ring, list, delaunay, triangles, &count));
    }
    printf("random ring of %2u, %-8s %7.0f ns\n", corners, delaunay ? "Delaunay" : "any",
           1e9 * seconds_since(start) / (SAMPLES * REPEATS));
}

static void time_fit(void) {
    test_random random = {1};
    double coordinates[3 * SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        double x = random_below(&random, 10000), y = random_below(&random, 10000);
        coordinates[3 * i] = x;
        coordinates[3 * i + 1] = y;
        coordinates[3 * i + 2] = (int)(0.3 * x + 0.4 * y);
    }
    ndt_points points = {.dimension = 3, .count = SAMPLES, .coordinates = coordinates};
    clock_t start = clock();
    for (uint32_t i = 0; i < SAMPLES * REPEATS; i++) {
        uint32_t at = i % (SAMPLES - 3);
        ndt_flat flat;
        ndt_flat_fit(&flat, &points, (uint32_t[]){at, at + 1, at + 2, at + 3}, 4, 2);
    }
    printf("plane of a quadrilateral    %7.0f ns\n",
           1e9 * seconds_since(start) / (SAMPLES * REPEATS));
}

int main(int count, char **arguments) {
    ndt_arena arena = {0};
    REQUIRE_OK(ndt_context_create(NULL, &arena.context));
    uint32_t corners = count > 1 ? (uint32_t)strtoul(arguments[1], NULL, 10) : 1200000;
    for (plane_shape shape = 0; shape < PLANE_SHAPE_COUNT; shape++) {
        time_large(&arena, shape, corners);
    }
    static const uint32_t sizes[] = {4, 10, 40};
    for (size_t i = 0; i < 2 * NDT_COUNT_OF(sizes); i++) {
        time_rings(&arena, sizes[i / 2], i % 2);
    }
    time_fit();
    ndt_arena_release(&arena);
    ndt_context_destroy(arena.context);
    return 0;
}
