/* Builds, sews and measures grids of cubes in 3D to 5D, each cube from its corners alone. */
#include "support/complexes.h"

#include <stdio.h>
#include <time.h>

static double lap(clock_t *since) {
    clock_t start = *since;
    *since = clock();
    return (double)(*since - start) / CLOCKS_PER_SEC;
}

int main(void) {
    static const int sides[] = {[3] = 40, [4] = 10, [5] = 4};
    for (int space = 3; space <= 5; space++) {
        void *state = NULL;
        REQUIRE(fixture_set_up(&state) == 0);
        const ndt_map *map = NULL;
        ndt_complex *complex = new_complex(state, space);
        clock_t since = clock();
        add_grid(complex, sides[space]);
        double building = lap(&since);
        REQUIRE_OK(ndt_complex_map(complex, &map));
        double sewing = lap(&since);
        double volume = measure_of(complex, all_cells(state, complex, space));
        printf("%dD: %.0f cubes, %u darts, %zu bytes a dart; build %.2f s, sew %.2f s, measure "
               "%.2f s\n",
               space, volume, ndt_map_dart_count(map),
               ndt_context_memory_used(((fixture *)state)->context) / ndt_map_dart_count(map),
               building, sewing, lap(&since));
        ndt_complex_destroy(complex);
        REQUIRE(fixture_tear_down(&state) == 0);
    }
    return 0;
}
