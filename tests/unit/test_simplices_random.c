/* Random cells must come out as positive simplices with exactly their measure and boundary. */
#include "support/meshes.h"
#include "support/voxels.h"
#include "triangulate/mesher.h"

static void add_sheared_voxel(ndt_complex *complex, const voxel_grid *grid, uint32_t voxel,
                              const double *shear) {
    int n = grid->dimension;
    double corners[VOXEL_DIMENSIONS << VOXEL_DIMENSIONS] = {0};
    for (int corner = 0; corner < 1 << n; corner++) {
        for (int i = 0; i < n * n; i++) {
            int from = i % n, to = i / n;
            double factor = from == to ? 3 : from > to ? shear[i] : 0;
            corners[corner * n + to] +=
                factor * (voxel_digit(grid, voxel, from) + (uint32_t)(corner >> from & 1));
        }
    }
    ndt_cell cube;
    REQUIRE_OK(ndt_complex_add_cube(complex, n, corners, &cube));
}

/* A block with voxels missing, so that it has notches, tunnels and cavities that touch. */
static ndt_complex *random_voxel_solid(fixture *test, int space, uint32_t side) {
    voxel_grid grid = voxel_grid_make(space, side);
    double shear[VOXEL_DIMENSIONS * VOXEL_DIMENSIONS];
    for (size_t i = 0; i < NDT_COUNT_OF(shear); i++) {
        shear[i] = (double)random_between(&test->random, -4, 4);
    }
    ndt_complex *voxels = new_complex(test, space);
    for (uint32_t voxel = 0; voxel < grid.count; voxel++) {
        if (voxel <= 1 || voxel == side ||
            (voxel != grid.count / 2 && random_below(&test->random, 6) > 0)) {
            add_sheared_voxel(voxels, &grid, voxel, shear);
        }
    }
    ndt_complex *solid = overlay_of(voxels, NDT_UNION);
    ndt_complex_destroy(voxels);
    return solid;
}

static void fill_voxel_solids(fixture *test, int space, uint32_t side, int rounds) {
    for (int round = test_rounds(rounds); round > 0; round--) {
        ndt_complex *solid = random_voxel_solid(test, space, side);
        require_filled(test, solid);
        ndt_complex_destroy(solid);
    }
}

static void sheared_voxel_solids_are_filled(void **state) {
    fill_voxel_solids(*state, 2, 7, 10);
    fill_voxel_solids(*state, 3, 3, 10);
    fill_voxel_solids(*state, 3, 5, 1);
    fill_voxel_solids(*state, 4, 2, 3);
}

static ndt_complex *random_overlay(fixture *test, int space, int count, ndt_operation operation) {
    ndt_complex *input = new_complex(test, space);
    while (ndt_complex_cell_count(input, space) < (uint32_t)count) {
        ndt_complex *probe = new_complex(test, space);
        double corners[4 * 5];
        for (size_t i = 0; i < NDT_COUNT_OF(corners); i++) {
            corners[i] = (double)random_between(&test->random, -4, 4);
        }
        ndt_cell simplex;
        if (ndt_complex_add_simplex(probe, space, corners, &simplex) == NDT_OK &&
            measure_of(probe, ndt_one_cell(&simplex)) > 0) {
            REQUIRE_OK(ndt_complex_add_simplex(input, space, corners, &simplex));
        }
        ndt_complex_destroy(probe);
    }
    ndt_complex *result = overlay_of(input, operation);
    ndt_complex_destroy(input);
    return result;
}

static void results_of_overlays_are_filled(void **state) {
    static const int counts[] = {[2] = 6, [3] = 3, [4] = 2}, rounds[] = {[2] = 20, 12, 2};
    for (int space = 2; space <= 4; space++) {
        for (int round = test_rounds(rounds[space]); round > 0; round--) {
            ndt_operation operation = round % 2 ? NDT_UNION : NDT_OVERLAY;
            ndt_complex *result = random_overlay(*state, space, counts[space], operation);
            require_filled(*state, result);
            ndt_complex_destroy(result);
        }
    }
}

static void twisted_prisms_need_one_point_at_most(void **state) {
    fixture *test = *state;
    for (int round = test_rounds(12); round > 0; round--) {
        ndt_complex *complex = new_complex(test, 3);
        int sides = (int)random_between(&test->random, 3, 9);
        double twist = (double)random_between(&test->random, 1, 50) / 100;
        name_cell(complex, "prism", twisted_prism(test, complex, sides, twist));
        assert_in_range(require_filled(test, complex).new_points, 0, 1);
        ndt_complex_destroy(complex);
    }
}

static void rough_balls_and_their_hulls_are_filled(void **state) {
    fixture *test = *state;
    for (int round = test_rounds(3); round > 0; round--) {
        ndt_complex *complex = new_complex(test, 3), *hull = NULL;
        ndt_cell ball = rough_ball(test, complex, 6, 0.8);
        char *volume = NULL;
        name_cell(complex, "ball", ball);
        REQUIRE_OK(ndt_complex_exact_measure(complex, ndt_one_cell(&ball), &volume));
        REQUIRE_OK(ndt_complex_triangulate_hull(complex, ball, 0, &hull));
        require_exact_measure(hull, feature_cells(hull, 0), volume);
        require_simplices(test, hull, all_cells(test, hull, 3));
        require_filled(test, complex);
        ndt_complex_free_text(complex, volume);
        ndt_complex_destroy(hull);
        ndt_complex_destroy(complex);
    }
}

static ndt_cell most_intricate_cell(const ndt_complex *complex) {
    ndt_cell best = ndt_cell_at(ndt_complex_space(complex), 0);
    for (ndt_cell cell = best; cell.index < ndt_complex_cell_count(complex, cell.dimension);
         cell.index++) {
        bool better = ndt_facets_of(complex, cell).count > ndt_facets_of(complex, best).count;
        best = better ? cell : best;
    }
    return best;
}

/* Few cells come to the last resort by themselves, so here it is applied to whole ones. */
static void cut_and_fill(fixture *test, const ndt_complex *complex) {
    int space = ndt_complex_space(complex);
    ndt_mesher mesher;
    ndt_view view = {&mesher.stock, space, .axes = {0, 1, 2, 3}};
    ndt_simplices boundary, made;
    ndt_regions sides = {0};
    ndt_sum error = {0};
    REQUIRE_OK(ndt_mesher_run(&mesher, complex, 0));
    REQUIRE_OK(ndt_mesher_boundary(&mesher, most_intricate_cell(complex), &boundary));
    REQUIRE_OK(ndt_view_open(&test->arena, &view, boundary));
    REQUIRE_OK(ndt_region_conform(&mesher.scratch, &view, &boundary));
    REQUIRE_OK(ndt_region_cut(&mesher.scratch, &view, boundary, &sides));
    ndt_simplices all = {0};
    for (size_t i = 0; i < sides.count; i++) {
        REQUIRE_OK(ndt_stock_refine(&mesher.scratch, &mesher.stock, &sides.items[i]));
        REQUIRE_OK(ndt_view_open(&mesher.scratch, &view, sides.items[i]));
        assert_int_equal(view.sense, 1);
        REQUIRE_OK(ndt_fill(&mesher.scratch, &view, sides.items[i], NULL, &made));
        REQUIRE_OK(NDT_APPEND(&test->arena, &all, made.items, made.count));
    }
    REQUIRE_OK(ndt_stock_refine(&test->arena, &mesher.stock, &all));
    for (size_t i = 0; i < all.count; i++) {
        ndt_term base = ndt_term_facet(&all.items[i], 0);
        assert_int_equal(ndt_view_side(&view, &base, all.items[i].corners[0]), 1);
        REQUIRE_OK(ndt_sum_add_boundary(&test->arena, &error, all.items[i]));
    }
    REQUIRE_OK(ndt_mesher_boundary(&mesher, most_intricate_cell(complex), &boundary));
    REQUIRE_OK(ndt_sum_add_all(&test->arena, &error, boundary, -1));
    REQUIRE_OK(ndt_sum_list(&test->arena, &error, &made));
    assert_int_equal(made.count, 0);
    ndt_mesher_release(&mesher);
}

static void the_points_of_a_cut_reach_the_facets(void **state) {
    fixture *test = *state;
    for (int round = test_rounds(2); round > 0; round--) {
        ndt_complex *shapes[] = {new_complex(test, 3), random_voxel_solid(test, 3, 3),
                                 random_voxel_solid(test, 4, 2)};
        rough_ball(test, shapes[0], 4, 0.8);
        for (size_t i = 0; i < NDT_COUNT_OF(shapes); i++) {
            cut_and_fill(test, shapes[i]);
            ndt_complex_destroy(shapes[i]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(sheared_voxel_solids_are_filled),       TEST(results_of_overlays_are_filled),
        TEST(twisted_prisms_need_one_point_at_most), TEST(rough_balls_and_their_hulls_are_filled),
        TEST(the_points_of_a_cut_reach_the_facets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
