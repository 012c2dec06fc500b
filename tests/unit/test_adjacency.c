/* The adjacency graph in 1D to 4D, against voxels and intervals. */
#include "complex/copy.h"
#include "support/overlays.h"
#include "support/reading.h"
#include "support/sheared.h"

#include <ndtopo/graph.h>

#include <math.h>
#include <unistd.h>

enum {
    SOLIDS = 3,
};

static ndt_adjacency *graph_of(const ndt_complex *complex, double tolerance) {
    ndt_adjacency_options options = ndt_adjacency_defaults();
    ndt_adjacency *graph = NULL;
    size_t faults = 0;
    options.tolerance = tolerance;
    REQUIRE_OK(ndt_adjacency_create(complex, &options, &graph, &faults));
    assert_int_equal(faults, 0);
    return graph;
}

static void require_edge(const ndt_adjacency *graph, ndt_adjacency_edge expected,
                         double precision) {
    ndt_adjacency_edge found = {0};
    for (size_t i = 0; i < graph->edge_count; i++) {
        if (graph->edges[i].first == expected.first && graph->edges[i].second == expected.second) {
            found = graph->edges[i];
            REQUIRE(found.shared > 0 || found.overlap > 0);
        }
    }
    if (fabs(found.shared - expected.shared) > precision * expected.shared ||
        fabs(found.overlap - expected.overlap) > precision * expected.overlap) {
        fail_msg("%u and %u have %.17g and %.17g in common, not %.17g and %.17g", expected.first,
                 expected.second, found.shared, found.overlap, expected.shared, expected.overlap);
    }
}

static void require_only_edge(const ndt_complex *complex, double tolerance, double shared,
                              double overlap) {
    ndt_adjacency *graph = graph_of(complex, tolerance);
    assert_int_equal(graph->edge_count, shared + overlap > 0);
    require_edge(graph, (ndt_adjacency_edge){0, 1, shared, overlap}, tolerance > 0 ? 1e-6 : 0);
    ndt_adjacency_destroy(graph);
}

static ndt_adjacency_edge count_voxels(fixture *test, const voxel_grid *grid, int space,
                                       const bool *a, const bool *b) {
    ndt_complex *units = new_complex(test, space);
    unsigned all = (1U << grid->dimension) - 1;
    double volume = measure_of(units, CELLS(sheared_face(units, grid, 0, all)));
    ndt_adjacency_edge edge = {0};
    for (int axis = 0; axis < grid->dimension; axis++) {
        double area = measure_of(units, CELLS(sheared_face(units, grid, 0, all ^ 1U << axis)));
        for (uint32_t low = 0, high = grid->strides[axis]; high < grid->count; low++, high++) {
            edge.shared += area * (a[low] != a[high] && b[low] != b[high] && a[low] != b[low]);
            edge.overlap += volume * (axis == 0 && a[low] && b[low]);
        }
    }
    ndt_complex_destroy(units);
    return edge;
}

/* Solids may be merged first, so that they share no cell with their neighbours. */
static void check_voxels(fixture *test, const voxel_grid *grid, int space, bool merge) {
    ndt_complex *complex = new_complex(test, space);
    bool *filled[SOLIDS];
    for (int i = 0; i < SOLIDS; i++) {
        const char id[] = {(char)('a' + i), '\0'};
        filled[i] = voxel_random_solid(test, grid, 2);
        for (uint32_t voxel = 0; i == 1 && voxel < grid->count; voxel++) {
            filled[1][voxel] &= !filled[0][voxel];
        }
        ndt_complex *own = merge && i != 1 ? new_complex(test, space) : complex;
        add_sheared_solid(test, own, grid, filled[i], id);
        if (own != complex) {
            ndt_complex *merged = overlay_of(own, NDT_UNION);
            ndt_copier copier;
            REQUIRE_OK(ndt_copier_start(&copier, &test->arena, merged, complex));
            REQUIRE_OK(ndt_copy_feature(
                &copier, (ndt_feature_record){.stated = {id, .cells = feature_cells(merged, 0)}}));
            ndt_complex_destroy(merged);
            ndt_complex_destroy(own);
        }
    }
    ndt_adjacency *graph = graph_of(complex, 0);
    for (uint32_t a = 0; a < SOLIDS; a++) {
        for (uint32_t b = a + 1; b < SOLIDS; b++) {
            ndt_adjacency_edge edge = count_voxels(test, grid, space, filled[a], filled[b]);
            require_edge(graph, (ndt_adjacency_edge){a, b, edge.shared, edge.overlap}, 1e-13);
        }
    }
    ndt_adjacency_destroy(graph);
    ndt_complex_destroy(complex);
}

static void sheared_solids_share_what_their_voxels_do(void **state) {
    for (int dimension = 2; dimension <= 4; dimension++) {
        voxel_grid grid = voxel_grid_make(dimension, (uint32_t[]){9, 6, 5}[dimension - 2]);
        for (int round = 0; round < test_rounds((int[]){40, 12, 3}[dimension - 2]); round++) {
            check_voxels(*state, &grid, dimension + round % 2, round % 3 > 0);
        }
    }
}

/* Turned by the angle of a 3-4-5 triangle. Bounds are in thousandths. */
static ndt_cell turned_box(ndt_complex *complex, int64_t bounds[2][VOXEL_DIMENSIONS]) {
    int space = ndt_complex_space(complex);
    double corners[(1 << VOXEL_DIMENSIONS) * VOXEL_DIMENSIONS];
    for (int corner = 0; corner < 1 << space; corner++) {
        int64_t x = bounds[corner & 1][0], y = bounds[corner >> 1 & 1][1];
        for (int axis = 0; axis < space; axis++) {
            int64_t fifths = axis == 0   ? 3 * x - 4 * y
                             : axis == 1 ? 4 * x + 3 * y
                                         : 5 * bounds[corner >> axis & 1][axis];
            corners[corner * space + axis] = (double)fifths / 5000;
        }
    }
    ndt_cell cell;
    REQUIRE_OK(ndt_complex_add_cube(complex, space, corners, &cell));
    return cell;
}

static void check_gap(fixture *test, int space) {
    int64_t bounds[2][2][VOXEL_DIMENSIONS] = {0}, gap = random_between(&test->random, -3, 9);
    int across = (int)random_below(&test->random, (size_t)space);
    double area = 1;
    for (int axis = 0; axis < space; axis++) {
        for (int box = 0; box < 2; box++) {
            bounds[box][0][axis] = 1000 * random_between(&test->random, 0, 2);
            bounds[box][1][axis] =
                bounds[box][0][axis] + 1000 * random_between(&test->random, 1, 4);
        }
        int64_t common = NDT_MIN(bounds[0][1][axis], bounds[1][1][axis]) -
                         NDT_MAX(bounds[0][0][axis], bounds[1][0][axis]);
        area *= axis == across ? 1 : (double)NDT_MAX(common, 0) / 1000;
    }
    bounds[1][0][across] = bounds[0][1][across] + gap;
    bounds[1][1][across] = 9000;
    ndt_complex *complex = new_complex(test, space);
    name_cell(complex, "a", turned_box(complex, bounds[0]));
    name_cell(complex, "b", turned_box(complex, bounds[1]));
    if (area > 0) {
        require_only_edge(complex, 0.0055, gap <= 5 ? area : 0,
                          area * (double)NDT_MAX(-gap, 0) / 1000);
    }
    ndt_complex_destroy(complex);
}

static void walls_within_the_tolerance_share_their_projection(void **state) {
    for (int space = 2; space <= 4; space++) {
        for (int round = 0; round < test_rounds(space < 4 ? 60 : 15); round++) {
            check_gap(*state, space);
        }
    }
}

static void a_skew_wall_counts_once_however_many_face_it(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_cell skew;
    name_cell(complex, "a", box_between(complex, NUMBERS(0, -5), NUMBERS(100, 0)));
    REQUIRE_OK(ndt_complex_add_polygon(complex, NUMBERS(1, 0.001, 3, 0.002, 3, 0.003, 1, 0.003), 4,
                                       &skew));
    name_cell(complex, "b", skew);
    name_cell(complex, "b", box_between(complex, NUMBERS(2, 0.005), NUMBERS(4, 9)));
    require_only_edge(complex, 0, 0, 0);
    require_only_edge(complex, 0.01, 3, 0);
    name_cell(complex, "b", box_between(complex, NUMBERS(3.5, 0), NUMBERS(6, 0.004)));
    require_only_edge(complex, 0, 2.5, 0);
    require_only_edge(complex, 0.01, 5, 0);
    ndt_complex_destroy(complex);
}

static void a_surface_shares_what_lies_on_a_solid(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    name_cell(complex, "ground", box_between(complex, NUMBERS(1, -9, 0), NUMBERS(9, 9, 0)));
    name_cell(complex, "house", cube_between(complex, 0, 3, 0));
    require_only_edge(complex, 0, 6, 0);
    name_cell(complex, "ground",
              box_between(complex, NUMBERS(-9, -9, -0.001), NUMBERS(1, 9, -0.001)));
    require_only_edge(complex, 0.001, 9, 0);
    ndt_complex_destroy(complex);
}

static void faces_in_other_planes_share_lengths_and_edges_share_points(void **state) {
    ndt_complex *faces = new_complex(*state, 3), *edges = new_complex(*state, 1);
    box_between(faces, NUMBERS(0, 0, 0), NUMBERS(4, 4, 0));
    box_between(faces, NUMBERS(1.5, 0, 0), NUMBERS(7, 0, 3));
    require_only_edge(faces, 0, 2.5, 0);
    box_between(edges, NUMBERS(0), NUMBERS(1));
    box_between(edges, NUMBERS(1), NUMBERS(3));
    require_only_edge(edges, 0, 1, 0);
    ndt_complex_destroy(faces);
    ndt_complex_destroy(edges);
}

static void parents_in_a_circle_are_one_node(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    const char *const ids[] = {"a", "b", "c"}, *const parents[] = {"b", "a", "nobody"};
    for (int i = 0; i < 3; i++) {
        ndt_complex_feature feature = {ids[i], .parent = parents[i],
                                       .cells = CELLS(cube_between(complex, 0, 2, 2 * i))};
        REQUIRE_OK(ndt_complex_add_feature(complex, &feature));
    }
    require_only_edge(complex, 0, 2, 0);
    ndt_complex_destroy(complex);
}

static ndt_status make_graphs(ndt_context *context, void *path) {
    ndt_complex *complex = NULL;
    ndt_adjacency *graph = NULL;
    ndt_adjacency_options options = ndt_adjacency_defaults();
    size_t faults = 0;
    options.tolerance = 0.01;
    ndt_context_set_threads(context, 1);
    ndt_status status = ndt_complex_create(context, 2, &complex);
    for (int i = 0; i < 3 && status == NDT_OK; i++) {
        ndt_cell box;
        ndt_complex_feature feature = {
            &"abc"[i], "Plot", .attributes = "{\"\\u00e9\": 1} and no JSON", .cells = {&box, 1}};
        status = ndt_complex_add_box(complex, NUMBERS(i * i, i), NUMBERS(i + 2.999, 4), &box);
        status = status ? status : ndt_complex_add_feature(complex, &feature);
    }
    status = status ? status : ndt_adjacency_create(complex, &options, &graph, &faults);
    status = status ? status : ndt_adjacency_write(context, graph, path);
    status = status ? status : ndt_complex_write_hasse(complex, path);
    REQUIRE(status != NDT_OK || graph->edge_count == 2);
    ndt_adjacency_destroy(graph);
    ndt_complex_destroy(complex);
    return status;
}

static void a_lack_of_memory_is_reported(void **state) {
    char *path =
        ndt_format(&((fixture *)*state)->arena, "%s", temporary_file(*state, ndt_text_of("")));
    REQUIRE(path);
    refuse_each_allocation(make_graphs, path);
    unlink(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(sheared_solids_share_what_their_voxels_do),
        TEST(walls_within_the_tolerance_share_their_projection),
        TEST(a_skew_wall_counts_once_however_many_face_it),
        TEST(a_surface_shares_what_lies_on_a_solid),
        TEST(faces_in_other_planes_share_lengths_and_edges_share_points),
        TEST(parents_in_a_circle_are_one_node),
        TEST(a_lack_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
