#include "complex/notes.h"
#include "exact/fingerprint.h"
#include "support/overlays.h"

static ndt_cell polygon(ndt_complex *complex, const double *points, size_t count) {
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_polygon(complex, points, count, &face));
    return face;
}

/* Checks the counts of cells, and the measure of the first feature. */
static void require_result(const ndt_complex *input, ndt_operation operation, const char *counts,
                           double measure) {
    ndt_complex *result = overlay_of(input, operation);
    require_counts(result, counts);
    assert_float_equal(measure_of(result, feature_cells(result, 0)), measure, 0);
    ndt_complex_destroy(result);
}

static void two_cubes_are_cut_by_each_other_and_by_nothing_else(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    name_cell(input, "a", cube_between(input, 0, 2, 0));
    name_cell(input, "b", cube_between(input, 1, 3, 0));
    require_result(input, NDT_OVERLAY, "22 36 18 3", 8);
    require_result(input, NDT_UNION, "20 30 12 1", 15);
    require_result(input, NDT_INTERSECTION, "8 12 6 1", 1);
    require_result(input, NDT_DIFFERENCE, "14 21 9 1", 7);
    ndt_complex_destroy(input);
}

static void a_union_merges_what_lies_in_one_flat(void **state) {
    static const char *const counts[] = {[2] = "4 4 1", [3] = "8 12 6 1", [4] = "16 32 24 8 1"};
    for (int space = 2, volume = 9; space <= 4; space++, volume *= 3) {
        ndt_complex *input = new_complex(*state, space);
        add_grid(input, 3);
        require_result(input, NDT_UNION, counts[space], volume);
        ndt_complex_destroy(input);
    }
}

static void islands_nest_to_any_depth(void **state) {
    for (int space = 2; space <= 4; space++) {
        ndt_complex *input = new_complex(*state, space);
        static const double lows[] = {2, 0, 3, 1};
        for (size_t i = 0; i < NDT_COUNT_OF(lows); i++) {
            cube_between(input, lows[i], 9 - lows[i], 0);
        }
        cube_between(input, 0.25, 0.5, 0);
        ndt_complex *result = overlay_of(input, NDT_OVERLAY);
        static const size_t cell_counts[] = {2, 5, 1, 3, 1};
        size_t holes = 0;
        for (uint32_t i = 0; i < 5; i++) {
            assert_int_equal(feature_cells(result, i).count, cell_counts[i]);
            holes += ndt_complex_hole_count(result, ndt_cell_at(space, i));
        }
        assert_int_equal(holes, 4);
        ndt_complex_destroy(result);
        ndt_complex_destroy(input);
    }
}

static void a_new_point_is_the_exact_fraction(void **state) {
    ndt_complex *input = new_complex(*state, 2);
    polygon(input, NUMBERS(0, 0, 0.1, 0, 0, 0.2), 3);
    polygon(input, NUMBERS(0, 0, 0.1, 0, 0.1, 0.1), 3);
    ndt_complex *result = overlay_of(input, NDT_INTERSECTION);
    require_exact_measure(result, feature_cells(result, 0), "1/300");
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
}

static void a_gap_far_finer_than_doubles_is_kept(void **state) {
    ndt_complex *input = new_complex(*state, 2);
    polygon(input, NUMBERS(0, 0, 1, 1, 0, 1), 3);
    polygon(input, NUMBERS(1e-200, 0, 1, 0, 1, 1), 3);
    require_result(input, NDT_UNION, "5 6 2", 1);
    ndt_complex_destroy(input);
}

static void flats_are_matched_whatever_their_size_is_a_multiple_of(void **state) {
    double size = NDT_FIRST_PRIME, other = ndt_prime_below(NDT_FIRST_PRIME);
    ndt_complex *input = new_complex(*state, 2);
    box_between(input, NUMBERS(-1, 0), NUMBERS(0, 1));
    box_between(input, NUMBERS(0, 0), NUMBERS(other, 1));
    box_between(input, NUMBERS(1, 0), NUMBERS(1 + size, 1));
    require_result(input, NDT_UNION, "4 4 1", size + 2);
    ndt_complex_destroy(input);
}

static void faces_in_space_cut_only_those_in_their_own_plane(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    box_between(input, NUMBERS(0, 0, 1), NUMBERS(2, 2, 1));
    box_between(input, NUMBERS(1, 1, 1), NUMBERS(3, 3, 1));
    box_between(input, NUMBERS(0.5, -1, 0), NUMBERS(0.5, 4, 2));
    require_result(input, NDT_OVERLAY, "14 16 4", 4);
    ndt_complex_destroy(input);
}

/* A wall that crosses a ring-shaped floor from its hole to its rim only slits it, and must not join
 * the rooms above and below. */
static void a_slit_in_a_facet_keeps_its_two_sides_apart(void **state) {
    fixture *test = *state;
    ndt_complex *input = new_complex(test, 3), *built = NULL;
    cube_facets(test, input, 0, 6);
    box_facets(test, input, NUMBERS(2, 2, 0), NUMBERS(4, 4, 6));
    ndt_cell floor, rings[2][4];
    for (int i = 0; i < 8; i++) {
        double low = i < 4 ? 0 : 2, high = 6 - low;
        rings[i / 4][i % 4] =
            vertex_at(input, NUMBERS((i + 1) & 2 ? high : low, i & 2 ? high : low, 1));
    }
    REQUIRE_OK(ndt_complex_add_face(input, (ndt_cells[]){{rings[0], 4}, {rings[1], 4}}, 2, &floor));
    box_between(input, NUMBERS(0, 3, 0), NUMBERS(2, 3, 6));
    size_t faults = 0;
    REQUIRE_OK(ndt_build(input, NULL, &built, &faults));
    require_sound(built);
    double product = 1;
    for (size_t i = 0; i < ndt_complex_feature_count(built); i++) {
        product *= measure_of(built, feature_cells(built, i));
    }
    assert_float_equal(product, 24.0 * 32 * 160, 0);
    ndt_complex_destroy(built);
    ndt_complex_destroy(input);
}

static ndt_cell warped_cube(ndt_complex *complex, int space, double warp) {
    double corners[16 * 4];
    for (int i = 0; i < space << space; i++) {
        corners[i] = i / space >> i % space & 1;
    }
    corners[(space << space) - 1] += warp;
    ndt_cell cube;
    REQUIRE_OK(ndt_complex_add_cube(complex, space, corners, &cube));
    return cube;
}

static void a_cell_may_bend_within_the_tolerance(void **state) {
    fixture *test = *state;
    for (int space = 3; space <= 4; space++) {
        ndt_complex *input = new_complex(test, space), *result = NULL;
        name_cell(input, "bent", warped_cube(input, space, 0.004));
        name_cell(input, "flat", cube_between(input, 0, 1, 0));
        result = overlay_of(input, NDT_DIFFERENCE);
        double excess = measure_of(result, feature_cells(result, 0));
        assert_true(excess > 0 && excess < 0.002);
        ndt_complex_destroy(result);
        size_t faults = 0;
        REQUIRE_OK(ndt_overlay((const ndt_complex *[]){input}, 1,
                               &(ndt_overlay_options){NDT_OVERLAY, 0.0001}, &result, &faults));
        assert_int_equal(faults, 1);
        assert_int_equal(feature_cells(result, 0).count, 0);
        assert_int_equal(ndt_complex_cell_count(result, 0), 1 << space);
        ndt_complex_destroy(result);
        ndt_complex_destroy(input);
    }
}

static void a_bent_face_that_nothing_cuts_comes_back_whole(void **state) {
    static const double corners[2][3] = {{0.25, 0.25, -1}, {0.25, 0.25, 0.5}};

    for (size_t pierced = 0; pierced < 2; pierced++) {
        ndt_complex *input = new_complex(*state, 3);
        const double *low = corners[pierced];
        warped_cube(input, 3, 0.004);
        box_between(input, low, NUMBERS(0.3, 0.3, low[2] + 1.5));
        ndt_complex *result = overlay_of(input, NDT_UNION);
        require_counts(result, pierced ? "16 25 12 1" : "16 24 11 1");
        ndt_complex_destroy(result);
        ndt_complex_destroy(input);
    }
}

static void a_cell_that_crosses_itself_is_left_out_and_cuts_nothing(void **state) {
    ndt_complex *input = new_complex(*state, 2), *result = NULL;
    name_cell(input, "square", cube_between(input, 0, 4, 0));
    name_cell(input, "bow tie", polygon(input, NUMBERS(1, 1, 6, 4, 6, 1, 1, 2), 4));
    size_t faults = 0;
    REQUIRE_OK(ndt_overlay((const ndt_complex *[]){input}, 1, NULL, &result, &faults));
    assert_int_equal(faults, 1);
    require_counts(result, "4 4 1");
    assert_string_equal(ndt_complex_feature_at(result, 1)->id, "bow tie");
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
}

static void joined_surfaces_keep_their_parents_and_children(void **state) {
    fixture *test = *state;
    ndt_note note = {0};
    const char *text = NULL;
    REQUIRE_OK(ndt_note_surfaces(&test->arena, &note,
                                 "[ {\"type\":\"],\\\"{\"} ,\n{\"a\":[1,{\"parent\":1}]} ]"));
    REQUIRE_OK(ndt_note_surfaces(&test->arena, &note, NULL));
    REQUIRE_OK(ndt_note_surfaces(&test->arena, &note, "[]"));
    REQUIRE_OK(ndt_note_surfaces(&test->arena, &note,
                                 "[{\"children\": [1, 10],\"slope\":30},{\"parent\":0}]"));
    REQUIRE_OK(ndt_note_surfaces_end(&test->arena, &note, &text));
    assert_string_equal(text, "[{\"type\":\"],\\\"{\"},{\"a\":[1,{\"parent\":1}]},{\"children\": "
                              "[3, 12],\"slope\":30},{\"parent\":2}]");
    assert_int_equal(note.count, 4);
}

static ndt_status overlay_three_solids(ndt_context *context, void *operation) {
    ndt_complex *input = NULL, *result = NULL;
    ndt_cell cell;
    size_t faults = 0;
    static const double corners[] = {1, 1, 1, 7, 2, 1, 2, 7, 1, 3, 3, 7};
    ndt_status status = ndt_complex_create(context, 3, &input);
    status =
        status ? status : ndt_complex_add_box(input, NUMBERS(0, 0, 0), NUMBERS(4, 4, 4), &cell);
    status =
        status ? status
               : ndt_complex_add_box(input, NUMBERS(0.1, 0.1, 0.1), NUMBERS(0.2, 0.2, 0.2), &cell);
    status = status ? status : ndt_complex_add_simplex(input, 3, corners, &cell);
    ndt_overlay_options options = {*(ndt_operation *)operation, 0.01};
    status = status ? status
                    : ndt_overlay((const ndt_complex *[]){input}, 1, &options, &result, &faults);
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
    return status;
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    (void)state;
    refuse_each_allocation(overlay_three_solids, &(ndt_operation){NDT_OVERLAY});
    refuse_each_allocation(overlay_three_solids, &(ndt_operation){NDT_UNION});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(two_cubes_are_cut_by_each_other_and_by_nothing_else),
        TEST(a_union_merges_what_lies_in_one_flat),
        TEST(islands_nest_to_any_depth),
        TEST(a_new_point_is_the_exact_fraction),
        TEST(a_gap_far_finer_than_doubles_is_kept),
        TEST(flats_are_matched_whatever_their_size_is_a_multiple_of),
        TEST(faces_in_space_cut_only_those_in_their_own_plane),
        TEST(a_slit_in_a_facet_keeps_its_two_sides_apart),
        TEST(a_cell_may_bend_within_the_tolerance),
        TEST(a_bent_face_that_nothing_cuts_comes_back_whole),
        TEST(a_cell_that_crosses_itself_is_left_out_and_cuts_nothing),
        TEST(joined_surfaces_keep_their_parents_and_children),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
