/* Makes, sews, counts and checks a grid of cubes, 40 to a side unless an argument says otherwise.
 * Nothing is reserved ahead, and a memory limit holds the peak to 24 bytes a dart. */
#include "base/context.h"

#include <ndtopo/map.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum {
    DARTS_OF_CUBE = 24,
    BYTES_PER_DART = 24,
    SMALL_CHANGE = 1 << 21, /* bytes allowed to a grid that is too small for that to matter */
};

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static ndt_dart near_face(const ndt_map *map, ndt_dart cube, int axis) {
    return axis == 0 ? cube : ndt_map_beta(map, 2, axis == 1 ? cube : ndt_map_beta(map, 1, cube));
}

static ndt_dart far_face(const ndt_map *map, ndt_dart cube, int axis) {
    ndt_dart side = ndt_map_beta(map, 2, near_face(map, cube, axis));
    return ndt_map_beta(map, 2, ndt_map_beta(map, 1, ndt_map_beta(map, 1, side)));
}

static ndt_status sew_grid(ndt_map *map, const ndt_dart *cubes, size_t side) {
    for (size_t cube = 0; side > 1 && cube < side * side * side; cube++) {
        size_t stride = 1;
        for (int axis = 0; axis < 3; axis++, stride *= side) {
            if (cube / stride % side + 1 < side) {
                NDT_TRY(ndt_map_sew(map, 3, far_face(map, cubes[cube], axis),
                                    near_face(map, cubes[cube + stride], axis)));
            }
        }
    }
    return NDT_OK;
}

static ndt_status run(ndt_map *map, ndt_dart *cubes, size_t side) {
    ndt_map_counts counts;
    ndt_map_fault fault;
    double start = seconds();
    for (size_t cube = 0; cube < side * side * side; cube++) {
        NDT_TRY(ndt_map_make_cube(map, 3, &cubes[cube]));
    }
    double made = seconds();
    NDT_TRY(sew_grid(map, cubes, side));
    double sewn = seconds();
    NDT_TRY(ndt_map_count(map, &counts));
    double counted = seconds();
    NDT_TRY(ndt_map_check(map, &fault));
    double checked = seconds();

    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%u darts; %u vertices, %u edges, %u faces, %u volumes, %u components; %s\n",
           counts.darts, counts.cells[0], counts.cells[1], counts.cells[2], counts.cells[3],
           counts.components, fault.kind == NDT_MAP_SOUND ? "sound" : fault.message);
    printf("make %.3f s, sew %.3f s, count %.3f s, check %.3f s, total %.3f s\n", made - start,
           sewn - made, counted - sewn, checked - counted, checked - start);
    printf("%.1f resident bytes a dart\n", 1024 * (double)usage.ru_maxrss / counts.darts);
    return NDT_OK;
}

int main(int count, char **arguments) {
    size_t side = count > 1 ? strtoul(arguments[1], NULL, 10) : 40, cubes = side * side * side;
    ndt_context *context = NULL;
    ndt_map *map = NULL;
    if (ndt_context_create(NULL, &context) != NDT_OK) {
        return EXIT_FAILURE;
    }
    ndt_context_set_memory_limit(context,
                                 NDT_MAX(cubes * DARTS_OF_CUBE * BYTES_PER_DART, SMALL_CHANGE));
    ndt_dart *darts = ndt_heap_resize(context, NULL, cubes, sizeof *darts);
    bool done =
        darts && ndt_map_create(context, 3, &map) == NDT_OK && run(map, darts, side) == NDT_OK;
    if (!done) {
        fprintf(stderr, "%s\n", ndt_context_failure(context).message);
    }
    ndt_heap_free(context, darts);
    ndt_map_destroy(map);
    ndt_context_destroy(context);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
