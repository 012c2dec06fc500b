#include "base/text.h"
#include "support/overlays.h"
#include "support/voxels.h"

#include <ndtopo/slice.h>

#include <math.h>

#define TERMS(...) ((const char *const[]){__VA_ARGS__})

static ndt_complex *cut_at(const ndt_complex *complex, int axis, const char *value) {
    ndt_complex *result = NULL;
    ndt_slice_summary summary;
    REQUIRE_OK(ndt_slice_at(complex, axis, value, 0.01, &result, &summary));
    assert_int_equal(summary.faults, 0);
    require_sound(result);
    return result;
}

static void require_section(fixture *test, const ndt_complex *complex, int axis, const char *value,
                            const char *counts, const char *measure) {
    ndt_complex *result = cut_at(complex, axis, value);
    require_counts(result, counts);
    require_exact_measure(result, all_cells(test, result, ndt_complex_space(result)), measure);
    ndt_complex_destroy(result);
}

static void diagonal_sections_of_cubes_are_the_known_polytopes(void **state) {
    static const struct {
        int space;
        const char *offset, *counts;
    } cases[] = {{2, "2", "2 1"},      {3, "1", "3 3 1"},         {3, "2", "3 3 1"},
                 {3, "3", "6 6 1"},    {4, "1", "4 6 4 1"},       {4, "3", "12 18 8 1"},
                 {4, "4", "6 12 8 1"}, {5, "4", "10 30 30 10 1"}, {5, "5", "30 60 40 10 1"}};
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        int space = cases[i].space;
        const char *terms[] = {"1", "1", "1", "1", "1", "1"};
        terms[space] = cases[i].offset;
        ndt_complex *cube = new_complex(*state, space), *result = NULL;
        ndt_slice_summary summary;
        cube_between(cube, 0, 2, 0);
        REQUIRE_OK(ndt_slice_plane(cube, terms, (size_t)space + 1, 0, &result, &summary));
        require_counts(result, cases[i].counts);
        double normal[5];
        REQUIRE_OK(ndt_complex_normal(result, feature_cells(result, 0).items[0], normal));
        assert_true(normal[0] > 0);
        ndt_complex_destroy(result);
        ndt_complex_destroy(cube);
    }
}

static void a_cut_along_a_facet_gives_it_from_either_side(void **state) {
    static const char *const counts[] = {"2 1", "4 4 1", "8 12 6 1", "16 32 24 8 1"};
    static const char *const measures[] = {"2", "4", "8", "16"};
    for (int space = 2; space <= 5; space++) {
        ndt_complex *cube = new_complex(*state, space);
        cube_between(cube, 0.1, 2.1, 0);
        for (int axis = 0; axis < space; axis++) {
            require_section(*state, cube, axis, "0.1", counts[space - 2], measures[space - 2]);
            require_section(*state, cube, axis, "1/3", counts[space - 2], measures[space - 2]);
            require_section(*state, cube, axis, "2.1", counts[space - 2], measures[space - 2]);
        }
        ndt_complex_destroy(cube);
    }
}

static void a_cavity_becomes_a_hole(void **state) {
    static const char *const counts[] = {"4 2", "8 8 1", "16 24 12 1"};
    static const char *const measures[] = {"2", "8", "26"};
    for (int space = 2; space <= 4; space++) {
        ndt_complex *hollow = new_complex(*state, space);
        ndt_cells boundaries[] = {cube_facets(*state, hollow, 0, 3),
                                  cube_facets(*state, hollow, 1, 2)};
        cell_from(hollow, boundaries, 2);
        require_section(*state, hollow, 1, "1.5", counts[space - 2], measures[space - 2]);
        ndt_complex_destroy(hollow);
    }
}

/* The union of the filled voxels, in cells as large as can be. */
static ndt_complex *merged_voxels(fixture *test, const voxel_grid *grid, const bool *filled) {
    ndt_complex *boxes = new_complex(test, grid->dimension);
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        double low[VOXEL_DIMENSIONS], high[VOXEL_DIMENSIONS];
        for (int axis = 0; axis < grid->dimension; axis++) {
            low[axis] = voxel_digit(grid, voxel, axis);
            high[axis] = low[axis] + 1;
        }
        if (filled[voxel]) {
            box_between(boxes, low, high);
        }
    }
    ndt_complex *merged = overlay_of(boxes, NDT_UNION);
    ndt_complex_destroy(boxes);
    return merged;
}

/* At a whole level the layers on both sides count. */
static void check_level(fixture *test, const ndt_complex *solid, const voxel_grid *grid,
                        const bool *filled, uint32_t halves) {
    int axis = (int)random_below(&test->random, (size_t)grid->dimension), expected = 0;
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        if (voxel_digit(grid, voxel, axis) == halves / 2) {
            expected += filled[voxel] || (halves % 2 == 0 && filled[voxel - grid->strides[axis]]);
        }
    }
    ndt_complex *result = cut_at(solid, axis, ndt_format(&test->arena, "%u/2", halves));
    double measure = measure_of(result, all_cells(test, result, grid->dimension - 1));
    assert_int_equal(lround(measure * 64), expected * 64);
    ndt_complex_destroy(result);
}

static void sections_of_concave_solids_match_their_voxels(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(6); round++) {
        int space = 2 + round % 3;
        voxel_grid grid = voxel_grid_make(space, (uint32_t)(13 - 2 * space));
        const bool *filled = voxel_random_solid(test, &grid, 4);
        ndt_complex *solid = merged_voxels(test, &grid, filled);
        for (uint32_t halves = 2; halves < 2 * grid.side - 1; halves++) {
            check_level(test, solid, &grid, filled, halves);
        }
        ndt_complex_destroy(solid);
    }
}

static void a_bent_face_stands_for_its_triangles(void **state) {
    ndt_complex *sheet = new_complex(*state, 3), *result = NULL;
    ndt_cell face;
    ndt_slice_summary summary;
    REQUIRE_OK(
        ndt_complex_add_polygon(sheet, NUMBERS(0, 0, 0, 4, 0, 0, 4, 4, 0.02, 0, 4, 0), 4, &face));
    result = cut_at(sheet, 0, "1");
    require_counts(result, "3 2");
    ndt_complex_destroy(result);
    REQUIRE_OK(ndt_slice_at(sheet, 0, "1", 0.001, &result, &summary));
    assert_int_equal(summary.faults, 1);
    ndt_complex_destroy(result);
    ndt_complex_destroy(sheet);
}

static void a_section_that_winds_backwards_is_a_fault(void **state) {
    ndt_complex *bow = new_complex(*state, 2), *result = NULL;
    ndt_cell face;
    ndt_slice_summary summary;
    REQUIRE_OK(ndt_complex_add_polygon(bow, NUMBERS(0, 0, 6, 4, 6, 0, 0, 2), 4, &face));
    REQUIRE_OK(ndt_slice_at(bow, 1, "1", 0, &result, &summary));
    assert_int_equal(summary.faults, 1);
    assert_int_equal(ndt_complex_feature_count(result), 0);
    ndt_complex_destroy(result);
    ndt_complex_destroy(bow);
}

static void a_parent_stays_for_the_part_that_is_cut(void **state) {
    ndt_complex *city = new_complex(*state, 3), *result = NULL;
    ndt_cell near = cube_between(city, 0, 1, 0), far = cube_between(city, 0, 1, 5);
    const ndt_complex_feature features[] = {
        {.id = "house"},
        {.id = "wing", .parent = "house", .attributes = "{\"a\":1}", .cells = ndt_one_cell(&near)},
        {.id = "farm"},
        {.id = "barn", .parent = "farm", .cells = ndt_one_cell(&far)}};
    for (size_t i = 0; i < NDT_COUNT_OF(features); i++) {
        REQUIRE_OK(ndt_complex_add_feature(city, &features[i]));
    }
    ndt_slice_summary summary;
    REQUIRE_OK(ndt_slice_at(city, 0, "0.5", 0, &result, &summary));
    assert_int_equal(summary.missed, 1);
    assert_int_equal(ndt_complex_feature_count(result), 2);
    assert_string_equal(ndt_complex_feature_at(result, 0)->id, "house");
    assert_string_equal(ndt_complex_feature_at(result, 1)->attributes, "{\"a\":1}");
    ndt_complex_destroy(result);
    ndt_complex_destroy(city);
}

static void what_is_no_hyperplane_is_refused(void **state) {
    ndt_complex *cube = new_complex(*state, 2), *result = NULL;
    ndt_slice_summary summary;
    require_failure(*state, ndt_slice_at(cube, 2, "0", 0, &result, &summary), NDT_BAD_ARGUMENT,
                    "no axis 2");
    require_failure(*state, ndt_slice_at(cube, 1, "high", 0, &result, &summary), NDT_BAD_INPUT,
                    "not a number");
    require_failure(*state, ndt_slice_plane(cube, TERMS("0", "0", "1"), 3, 0, &result, &summary),
                    NDT_BAD_ARGUMENT, "normal is zero");
    require_failure(*state, ndt_slice_plane(cube, TERMS("1", "1"), 2, 0, &result, &summary),
                    NDT_BAD_ARGUMENT, "takes 3 numbers");
    assert_null(result);
    ndt_complex_destroy(cube);
}

static ndt_complex *dual_of(const ndt_complex *complex, int dimension) {
    ndt_complex *result = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_dual(complex, dimension, 0, &result, &faults));
    assert_int_equal(faults, 0);
    require_sound(result);
    return result;
}

static void the_dual_of_a_grid_is_a_smaller_grid(void **state) {
    for (int space = 2; space <= 4; space++) {
        ndt_complex *grid = new_complex(*state, space), *smaller = new_complex(*state, space);
        add_grid(grid, space < 4 ? 3 : 2);
        add_grid(smaller, space < 4 ? 2 : 1);
        ndt_complex *dual = dual_of(grid, 0);
        require_isomorphic(dual, smaller);
        require_exact_measure(dual, all_cells(*state, dual, space),
                              space == 2   ? "4"
                              : space == 3 ? "8"
                                           : "1");
        ndt_complex_destroy(dual);
        ndt_complex_destroy(smaller);
        ndt_complex_destroy(grid);
    }
}

static void the_dual_of_a_cube_s_boundary_is_a_cross_polytope_s(void **state) {
    static const char *const counts[] = {"4 4", "6 12 8", "8 24 32 16", "10 40 80 80 32"};
    for (int space = 2; space <= 5; space++) {
        ndt_complex *cube = new_complex(*state, space);
        cube_between(cube, 0, 1, 0);
        ndt_complex *dual = dual_of(cube, space - 1);
        require_counts(dual, counts[space - 2]);
        ndt_complex_destroy(dual);
        ndt_complex_destroy(cube);
    }
}

/* A point is in the interior if all the voxels that it touches are filled. */
static void require_inside(const voxel_grid *grid, const bool *filled, const double *point) {
    for (unsigned corner = 0; corner < 1U << grid->dimension; corner++) {
        uint32_t voxel = 0;
        for (int axis = 0; axis < grid->dimension; axis++) {
            double digit = corner >> axis & 1 ? floor(point[axis]) : ceil(point[axis]) - 1;
            voxel += (uint32_t)digit * grid->strides[axis];
        }
        assert_true(filled[voxel]);
    }
}

static void dual_points_are_inside_concave_cells(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(6); round++) {
        int space = 2 + round % 3;
        voxel_grid grid = voxel_grid_make(space, (uint32_t)(13 - 2 * space));
        const bool *filled = voxel_random_solid(test, &grid, 4);
        ndt_complex *solid = merged_voxels(test, &grid, filled);
        ndt_complex *dual = ndt_complex_dimension(solid) > 0 ? dual_of(solid, 0) : NULL;
        for (uint32_t i = 0; dual && i < ndt_complex_cell_count(solid, space); i++) {
            double point[VOXEL_DIMENSIONS];
            ndt_complex_point(dual, ndt_cell_at(0, i), point);
            require_inside(&grid, filled, point);
        }
        ndt_complex_destroy(dual);
        ndt_complex_destroy(solid);
    }
}

static void projections_of_cubes_keep_what_they_can(void **state) {
    static const struct {
        int space, kept;
        ndt_view view;
        const char *counts;
    } cases[] = {{3, 2, NDT_VIEW_DROP, "4 4 1"},          {3, 2, NDT_VIEW_PERSPECTIVE, "8 12 6"},
                 {4, 3, NDT_VIEW_DROP, "8 12 6"},         {4, 3, NDT_VIEW_PERSPECTIVE, "16 32 24"},
                 {4, 2, NDT_VIEW_OBLIQUE, "16 32 24"},    {5, 3, NDT_VIEW_OBLIQUE, "32 80 80"},
                 {5, 3, NDT_VIEW_PERSPECTIVE, "32 80 72"}};
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ndt_complex *cube = new_complex(*state, cases[i].space), *result = NULL;
        cube_between(cube, 0, 2, 0);
        ndt_projection projection = {(const int[]){0, 1, 2}, cases[i].kept, cases[i].view, "0.75",
                                     false};
        REQUIRE_OK(ndt_project(cube, &projection, &result));
        require_counts(result, cases[i].counts);
        require_sound(result);
        ndt_complex_destroy(result);
        ndt_complex_destroy(cube);
    }
}

static ndt_status look_at_a_hook(ndt_context *context, void *data) {
    (void)data;
    ndt_complex *made[4] = {0};
    ndt_cell face;
    ndt_slice_summary summary;
    ndt_projection swap = {(const int[]){1, 0}, .axis_count = 2};
    NDT_TRY(ndt_complex_create(context, 2, &made[0]));
    ndt_status status =
        ndt_complex_add_polygon(made[0], NUMBERS(0, 0, 9, 0, 9, 1, 1, 1, 1, 9, 0, 9), 6, &face);
    status = status == NDT_OK ? ndt_slice_at(made[0], 0, "1", 0, &made[1], &summary) : status;
    status = status == NDT_OK ? ndt_dual(made[0], 0, 0, &made[2], &summary.faults) : status;
    status = status == NDT_OK ? ndt_project(made[0], &swap, &made[3]) : status;
    for (size_t i = 0; i < NDT_COUNT_OF(made); i++) {
        ndt_complex_destroy(made[i]);
    }
    return status;
}

static void running_out_of_memory_is_clean(void **state) {
    (void)state;
    refuse_each_allocation(look_at_a_hook, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(diagonal_sections_of_cubes_are_the_known_polytopes),
        TEST(a_cut_along_a_facet_gives_it_from_either_side),
        TEST(a_cavity_becomes_a_hole),
        TEST(sections_of_concave_solids_match_their_voxels),
        TEST(a_bent_face_stands_for_its_triangles),
        TEST(a_section_that_winds_backwards_is_a_fault),
        TEST(a_parent_stays_for_the_part_that_is_cut),
        TEST(what_is_no_hyperplane_is_refused),
        TEST(the_dual_of_a_grid_is_a_smaller_grid),
        TEST(the_dual_of_a_cube_s_boundary_is_a_cross_polytope_s),
        TEST(dual_points_are_inside_concave_cells),
        TEST(projections_of_cubes_keep_what_they_can),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
