/* Overlays blocks of overlapping buildings, and unites two spheres. Given a folder, it writes the
 * spheres there as a.off and b.off, for other tools to unite. */
#include "support/overlays.h"

#include <ndtopo/write.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* An allocator that remembers the most that its context has held. */
typedef struct gauge {
    ndt_context *context;
    size_t peak;
} gauge;

static void *resize_and_gauge(void *user, void *block, size_t size) {
    gauge *self = user;
    if (size == 0) {
        free(block);
        return NULL;
    }
    self->peak = NDT_MAX(self->peak, self->context ? ndt_context_memory_used(self->context) : 0);
    return realloc(block, size);
}

static size_t triangle_count(const ndt_complex *complex) {
    size_t count = 0;
    for (uint32_t face = 0; face < ndt_complex_cell_count(complex, 2); face++) {
        count += ndt_complex_facets(complex, ndt_cell_at(2, face)).count +
                 2 * ndt_complex_hole_count(complex, ndt_cell_at(2, face)) - 2;
    }
    return count;
}

static void measure(const char *name, gauge *memory, const ndt_complex *input,
                    ndt_operation operation) {
    ndt_overlay_options options = {operation, 0.01};
    ndt_complex *result = NULL;
    size_t faults = 0;
    clock_t start = clock();
    memory->peak = 0;
    REQUIRE_OK(ndt_overlay(&input, 1, &options, &result, &faults));
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    size_t before = triangle_count(input), after = triangle_count(result);
    REQUIRE(before + after > 0);
    printf("%-16s %7zu triangles in, %8zu out, %6u solids; %6.3f s, %4zu bytes a triangle\n", name,
           before, after, ndt_complex_cell_count(result, 3), seconds,
           memory->peak / (before + after));
    ndt_complex_destroy(result);
}

/* Boxes of unlike heights, each turned a little, that reach into their neighbours. */
static void add_buildings(ndt_complex *complex, int count) {
    test_random random = {1};
    for (int i = 0; i < count; i++) {
        double corners[24], turn = (double)random_between(&random, -50, 50),
                            height = (double)random_between(&random, 3000, 9000);
        int column = i % 20, row = i / 20;
        for (int corner = 0; corner < 8; corner++) {
            int x = corner & 1, y = corner >> 1 & 1;
            memcpy(corners + 3 * (size_t)corner,
                   (double[]){column * 10000 + x * 10200 - y * turn,
                              row * 10000 + y * 10200 + x * turn, corner < 4 ? 0 : height},
                   3 * sizeof(double));
        }
        ndt_cell cell;
        REQUIRE_OK(ndt_complex_add_cube(complex, 3, corners, &cell));
    }
}

enum {
    MERIDIANS = 100,
    BANDS = 51, /* so that a sphere has 10,000 triangles */
};

static ndt_cell sphere_vertex(ndt_complex *complex, const double centre[3], int band,
                              int meridian) {
    double down = M_PI * band / BANDS, around = 2 * M_PI * (meridian % MERIDIANS) / MERIDIANS;
    double radius = band % BANDS ? sin(down) : 0;
    return vertex_at(complex, NUMBERS(round(centre[0] + 1e6 * radius * cos(around)),
                                      round(centre[1] + 1e6 * radius * sin(around)),
                                      round(centre[2] + 1e6 * cos(down))));
}

static void add_sphere(ndt_complex *complex, const double centre[3]) {
    static ndt_cell faces[2 * MERIDIANS * BANDS];
    size_t count = 0;
    for (int i = 0; i < 2 * MERIDIANS * BANDS; i++) {
        int upper = i % 2, meridian = i / 2 % MERIDIANS, band = i / 2 / MERIDIANS;
        ndt_cell corners[] = {sphere_vertex(complex, centre, band, meridian),
                              sphere_vertex(complex, centre, band + 1, meridian + upper),
                              sphere_vertex(complex, centre, band + !upper, meridian + 1)};
        if (band != (upper ? 0 : BANDS - 1)) {
            REQUIRE_OK(ndt_complex_add_face(complex, &(ndt_cells){corners, 3}, 1, &faces[count++]));
        }
    }
    cell_from(complex, &(ndt_cells){faces, count}, 1);
}

int main(int count, char **arguments) {
    static const double centres[2][3] = {{0, 0, 0}, {612345, 331313, 244441}};
    gauge memory = {0};
    fixture test = {0};
    REQUIRE_OK(ndt_context_create(&(ndt_allocator){resize_and_gauge, &memory}, &test.context));
    memory.context = test.context;
    for (int buildings = 1000; buildings <= 10000; buildings *= 10) {
        ndt_complex *block = new_complex(&test, 3);
        add_buildings(block, buildings);
        measure(buildings == 1000 ? "1,000 buildings" : "10,000 buildings", &memory, block,
                NDT_OVERLAY);
        ndt_complex_destroy(block);
    }
    ndt_complex *spheres = new_complex(&test, 3);
    for (int i = 0; i < 2; i++) {
        add_sphere(spheres, centres[i]);
    }
    measure("two spheres", &memory, spheres, NDT_UNION);
    ndt_complex_destroy(spheres);
    for (int i = 0; count > 1 && i < 2; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%c.off", arguments[1], 'a' + i);
        ndt_complex *sphere = new_complex(&test, 3);
        add_sphere(sphere, centres[i]);
        REQUIRE_OK(ndt_complex_write(sphere, path));
        ndt_complex_destroy(sphere);
    }
    ndt_context_destroy(test.context);
    return 0;
}
