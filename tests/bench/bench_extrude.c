/* Extrudes grids of squares by random heights, and then by random years, and sews the results. */
#include "base/text.h"
#include "support/complexes.h"

#include <ndtopo/extrude.h>

#include <stdio.h>
#include <time.h>

static ndt_complex *footprints(fixture *test, int side) {
    ndt_complex *complex = new_complex(test, 2);
    add_grid(complex, side);
    for (uint32_t i = 0; i < ndt_complex_cell_count(complex, 2); i++) {
        ndt_cell square = ndt_cell_at(2, i);
        ndt_complex_feature feature = {"plot", .cells = ndt_one_cell(&square)};
        feature.attributes =
            ndt_format(&test->arena, "{\"height\":%u,\"built\":%u}",
                       3 + random_below(&test->random, 6), 1990 + random_below(&test->random, 5));
        REQUIRE_OK(ndt_complex_add_feature(complex, &feature));
    }
    return complex;
}

static void time_extrusion(fixture *test, int side, size_t axes) {
    static const ndt_interval intervals[] = {{"0", "height"}, {"built", "2020"}};
    ndt_complex *base = footprints(test, side), *made = NULL;
    const ndt_map *map = NULL;
    size_t faults = 0, before = ndt_context_memory_used(test->context);
    clock_t start = clock();
    REQUIRE_OK(ndt_extrude(base, intervals, axes, &made, &faults));
    clock_t extruded = clock();
    REQUIRE_OK(ndt_complex_map(made, &map));
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    uint32_t darts = ndt_map_dart_count(map);
    printf("%zuD: %d squares, %u darts, %zu bytes a dart; extrude %.3f s, with sewing %.3f s: "
           "%.1f million darts a second\n",
           axes + 2, side * side, darts, (ndt_context_memory_used(test->context) - before) / darts,
           (double)(extruded - start) / CLOCKS_PER_SEC, seconds, 1e-6 * darts / seconds);
    ndt_complex_destroy(made);
    ndt_complex_destroy(base);
}

int main(void) {
    void *state = NULL;
    REQUIRE(fixture_set_up(&state) == 0);
    time_extrusion(state, 100, 1);
    time_extrusion(state, 316, 1);
    time_extrusion(state, 32, 2);
    time_extrusion(state, 100, 2);
    return fixture_tear_down(&state);
}
