/* Triangulates single large solids, and grids of cubes in 3D to 5D. */
#include "support/meshes.h"

#include <stdio.h>
#include <time.h>

static void measure(ndt_complex *complex, const char *name) {
    int space = ndt_complex_space(complex);
    uint32_t facets = ndt_complex_cell_count(complex, space - 1);
    ndt_triangulation_summary summary;
    clock_t start = clock();
    REQUIRE_OK(ndt_complex_triangulate(complex, 0.01, &summary));
    REQUIRE(summary.faults == 0);
    printf("%s, %dD: %u facets, %u simplices, %zu new points; %.2f s\n", name, space, facets,
           ndt_complex_cell_count(complex, space), summary.new_points,
           (double)(clock() - start) / CLOCKS_PER_SEC);
    fflush(stdout);
    ndt_complex_destroy(complex);
}

int main(void) {
    static const int sides[] = {[3] = 20, [4] = 4, [5] = 2};
    void *state = NULL;
    REQUIRE(fixture_set_up(&state) == 0);
    for (int space = 3; space <= 5; space++) {
        ndt_complex *complex = new_complex(state, space);
        add_grid(complex, sides[space]);
        measure(complex, "grid of cubes");
    }
    for (int rings = 22; rings <= 220; rings = rings * 22 / 7) {
        ndt_complex *complex = new_complex(state, 3);
        rough_ball(state, complex, rings, 0);
        measure(complex, "ball");
        complex = new_complex(state, 3);
        rough_ball(state, complex, rings, 2.0 / rings);
        measure(complex, "rough ball");
    }
    ndt_complex *complex = new_complex(state, 3);
    rough_ball(state, complex, 22, 0.8);
    measure(complex, "spiky ball");
    REQUIRE(fixture_tear_down(&state) == 0);
    return 0;
}
