#include "support/meshes.h"

#include "base/array.h"

#include <math.h>

#define TURN 6.283185307179586

typedef NDT_ARRAY(ndt_cell) cell_list;

static void add_face(fixture *test, ndt_complex *complex, cell_list *faces, ndt_cells ring) {
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_face(complex, &ring, 1, &face));
    REQUIRE_OK(NDT_PUSH(&test->arena, faces, face));
}

static ndt_cell vertex_around(ndt_complex *complex, double radius, double angle, double height) {
    return vertex_at(
        complex, NUMBERS(round(radius * cos(angle)), round(radius * sin(angle)), round(height)));
}

/* The triangles between two rings, one after the other in `rings`. */
static void add_band(fixture *test, ndt_complex *complex, cell_list *faces, const ndt_cell *rings,
                     int sides) {
    for (int i = 0; i < sides; i++) {
        int next = (i + 1) % sides;
        add_face(test, complex, faces, CELLS(rings[i], rings[next], rings[sides + next]));
        add_face(test, complex, faces, CELLS(rings[i], rings[sides + next], rings[sides + i]));
    }
}

ndt_cell twisted_prism(fixture *test, ndt_complex *complex, int sides, double twist) {
    ndt_cell *rings = NDT_NEW(&test->arena, ndt_cell, 2 * (size_t)sides);
    cell_list faces = {0};
    REQUIRE(rings);
    for (int i = 0; i < sides; i++) {
        rings[i] = vertex_around(complex, 1000, TURN * i / sides, 0);
        rings[sides + i] = vertex_around(complex, 1000, TURN * i / sides + twist, 1000);
    }
    add_band(test, complex, &faces, rings, sides);
    add_face(test, complex, &faces, (ndt_cells){rings, (size_t)sides});
    add_face(test, complex, &faces, (ndt_cells){rings + sides, (size_t)sides});
    return cell_from(complex, &(ndt_cells){faces.items, faces.count}, 1);
}

ndt_cell rough_ball(fixture *test, ndt_complex *complex, int rings, double roughness) {
    ndt_cell *grid = NDT_NEW(&test->arena, ndt_cell, (size_t)(rings * rings));
    cell_list faces = {0};
    REQUIRE(grid);
    for (int i = 0; i < rings * rings; i++) {
        int ring = i / rings;
        double radius = 1e5 * (1 - roughness * random_below(&test->random, 1000) / 1000);
        double tilt = TURN / 2 * (ring + 1) / (rings + 1);
        grid[i] = vertex_around(complex, radius * sin(tilt), TURN * i / rings, radius * cos(tilt));
    }
    ndt_cell top = vertex_at(complex, NUMBERS(0, 0, 1e5)), *last = grid + (rings - 1) * rings;
    ndt_cell bottom = vertex_at(complex, NUMBERS(0, 0, -1e5));
    for (int i = 0; i < rings; i++) {
        add_face(test, complex, &faces, CELLS(top, grid[i], grid[(i + 1) % rings]));
        add_face(test, complex, &faces, CELLS(bottom, last[i], last[(i + 1) % rings]));
        if (i > 0) {
            add_band(test, complex, &faces, grid + (i - 1) * rings, rings);
        }
    }
    return cell_from(complex, &(ndt_cells){faces.items, faces.count}, 1);
}

/* The facets that only one of the cells has, by rising number. No two may be on the same side. */
static ndt_cells boundary_of(fixture *test, const ndt_complex *complex, ndt_cells cells) {
    int dimension = ndt_complex_space(complex) - 1;
    uint32_t count = ndt_complex_cell_count(complex, dimension);
    bool *sides = NDT_NEW_ZEROED(&test->arena, bool, 2 * (size_t)count);
    cell_list boundary = {0};
    REQUIRE(sides);
    for (size_t i = 0; i < cells.count; i++) {
        ndt_cells facets = ndt_complex_facets(complex, cells.items[i]);
        for (const ndt_cell *facet = facets.items; facet < facets.items + facets.count; facet++) {
            REQUIRE(!sides[2 * facet->index + facet->reversed]);
            sides[2 * facet->index + facet->reversed] = true;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (sides[2 * i] != sides[2 * i + 1]) {
            ndt_cell facet = {i, (uint8_t)dimension, sides[2 * i + 1]};
            REQUIRE_OK(NDT_PUSH(&test->arena, &boundary, facet));
        }
    }
    return (ndt_cells){boundary.items, boundary.count};
}

ndt_cells require_simplices(fixture *test, const ndt_complex *complex, ndt_cells cells) {
    for (int k = 1; k <= ndt_complex_space(complex); k++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, k); i++) {
            assert_int_equal(ndt_complex_facets(complex, ndt_cell_at(k, i)).count, k + 1);
        }
    }
    for (size_t i = 0; i < cells.count; i++) {
        char *measure = NULL;
        REQUIRE_OK(ndt_complex_exact_measure(complex, ndt_one_cell(&cells.items[i]), &measure));
        REQUIRE(measure[0] != '-' && strcmp(measure, "0") != 0);
        ndt_complex_free_text(complex, measure);
    }
    return boundary_of(test, complex, cells);
}

ndt_triangulation_summary require_filled(fixture *test, ndt_complex *complex) {
    ndt_complex_feature skin = {"skin",
                                .cells = boundary_of(test, complex, feature_cells(complex, 0))};
    size_t position = ndt_complex_feature_count(complex);
    char *measure = NULL;
    REQUIRE_OK(ndt_complex_add_feature(complex, &skin));
    REQUIRE_OK(ndt_complex_exact_measure(complex, feature_cells(complex, 0), &measure));

    ndt_triangulation_summary summary;
    REQUIRE_OK(ndt_complex_triangulate(complex, 0, &summary));
    assert_int_equal(summary.faults, 0);
    require_exact_measure(complex, feature_cells(complex, 0), measure);
    ndt_complex_free_text(complex, measure);

    ndt_cells found = require_simplices(test, complex, feature_cells(complex, 0));
    ndt_cells wanted = feature_cells(complex, position);
    int *signs = NDT_NEW_ZEROED(&test->arena, int,
                                ndt_complex_cell_count(complex, ndt_complex_space(complex) - 1));
    REQUIRE(signs && found.count == wanted.count);
    for (size_t i = 0; i < found.count; i++) {
        signs[found.items[i].index] = found.items[i].reversed ? -1 : 1;
    }
    for (size_t i = 0; i < wanted.count; i++) {
        assert_int_equal(signs[wanted.items[i].index], wanted.items[i].reversed ? -1 : 1);
    }
    return summary;
}
