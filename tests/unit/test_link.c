#include "support/overlays.h"

#include "complex/export.h"

#include <ndtopo/link.h>
#include <ndtopo/slice.h>
#include <ndtopo/validate.h>

#include <math.h>
#include <stdio.h>

typedef struct linked {
    ndt_complex *low, *high, *result;
    ndt_link_summary summary;
} linked;

static linked two_ends(fixture *test, int space) {
    return (linked){new_complex(test, space), .high = new_complex(test, space)};
}

static void destroy(linked pair) {
    ndt_complex_destroy(pair.low);
    ndt_complex_destroy(pair.high);
    ndt_complex_destroy(pair.result);
}

static ndt_status require_no_error(void *user, const ndt_verdict *verdict) {
    (void)user;
    assert_int_equal(verdict->error_count > 0 ? verdict->errors[0].code : 0, 0);
    return NDT_OK;
}

static void link_ends(linked *pair, const ndt_link_options *options) {
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_link(pair->low, pair->high, options, &pair->result, &pair->summary));
    REQUIRE_OK(ndt_complex_export_cells(pair->result, &source));
    REQUIRE_OK(ndt_validate(source, NULL, require_no_error, NULL));
    ndt_source_close(source);
}

static void require_ways(linked pair, size_t morphed, size_t swept, size_t stepped) {
    assert_int_equal(pair.summary.morphed, morphed);
    assert_int_equal(pair.summary.swept, swept);
    assert_int_equal(pair.summary.stepped, stepped);
}

static ndt_complex *cut_at(linked pair, const char *value) {
    ndt_complex *cut = NULL;
    ndt_slice_summary summary;
    REQUIRE_OK(ndt_slice_at(pair.result, ndt_complex_space(pair.low), value, 0, &cut, &summary));
    return cut;
}

static double measure_at(linked pair, const char *value) {
    ndt_complex *cut = cut_at(pair, value);
    double measure = measure_of(cut, feature_cells(cut, 0));
    ndt_complex_destroy(cut);
    return measure;
}

static void require_end(linked pair, const char *value, ndt_complex *given) {
    ndt_complex *cut = cut_at(pair, value);
    require_isomorphic(cut, given);
    REQUIRE(measure_of(cut, feature_cells(cut, 0)) == measure_of(given, feature_cells(given, 0)));
    ndt_complex_destroy(cut);
}

static void require_both_ends(linked pair) {
    require_end(pair, "0", pair.low);
    require_end(pair, "1", pair.high);
}

static void add_polygon(ndt_complex *complex, const char *id, const double *points, size_t count) {
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_polygon(complex, points, count, &face));
    name_cell(complex, id, face);
}

/* A cube of side 2, whose top facet is raised to a point. */
static void add_house(fixture *test, ndt_complex *complex) {
    int space = ndt_complex_space(complex);
    double apex[NDT_MAX_DIMENSION] = {1, 1, 1, 1}, centre[NDT_MAX_DIMENSION];
    apex[space - 1] = 3;
    ndt_cell cube = cube_between(complex, 0, 2, 0);
    name_cell(complex, "house", cube);
    ndt_cells facets = joined(test, ndt_complex_facets(complex, cube), (ndt_cells){0});
    for (size_t i = 0; i < facets.count; i++) {
        REQUIRE_OK(ndt_complex_barycentre(complex, facets.items[i], centre));
        if (centre[space - 1] == 2) {
            REQUIRE_OK(ndt_complex_insert_points(complex, ndt_one_cell(&facets.items[i]), apex));
            return;
        }
    }
}

static void a_roof_rises_out_of_a_flat_top(void **state) {
    for (int space = 2; space <= 4; space++) {
        linked pair = two_ends(*state, space);
        name_cell(pair.low, "block", cube_between(pair.low, 0, 2, 0));
        add_house(*state, pair.high);
        link_ends(&pair, NULL);
        assert_int_equal(pair.summary.morphed + pair.summary.swept, 1);
        require_both_ends(pair);
        assert_string_equal(ndt_complex_feature_at(pair.result, 0)->id, "house");
        const char *const stops[] = {"0", "0.25", "0.5", "0.75", "1"};
        for (size_t i = 1; i < NDT_COUNT_OF(stops); i++) {
            REQUIRE(measure_at(pair, stops[i - 1]) < measure_at(pair, stops[i]));
        }
        destroy(pair);
    }
}

static void the_detail_may_be_at_the_low_end(void **state) {
    linked pair = two_ends(*state, 3);
    add_house(*state, pair.low);
    name_cell(pair.high, "block", cube_between(pair.high, 0, 2, 0));
    link_ends(&pair, NULL);
    require_ways(pair, 1, 0, 0);
    require_both_ends(pair);
    destroy(pair);
}

static void equal_ends_give_a_plain_prism(void **state) {
    linked pair = two_ends(*state, 3);
    name_cell(pair.low, "a", cube_between(pair.low, 0, 2, 0));
    name_cell(pair.high, "a", cube_between(pair.high, 0, 2, 0));
    link_ends(&pair, NULL);
    require_counts(pair.result, "16 32 24 8 1");
    destroy(pair);
}

static void a_shape_that_moves_away_is_followed(void **state) {
    linked pair = two_ends(*state, 2);
    name_cell(pair.low, "a", cube_between(pair.low, 0, 2, 0));
    name_cell(pair.high, "a", cube_between(pair.high, 0, 2, 10));
    link_ends(&pair, NULL);
    require_ways(pair, 1, 0, 0);
    REQUIRE(measure_at(pair, "0.5") == 4);
    destroy(pair);
}

static void add_hollow_cube(fixture *test, ndt_complex *complex, double low, double high) {
    ndt_cells boundaries[2] = {cube_facets(test, complex, low, high),
                               cube_facets(test, complex, low + 1, high - 1)};
    name_cell(complex, "a", cell_from(complex, boundaries, 2));
}

static void a_cavity_opens_gradually(void **state) {
    for (int space = 2; space <= 3; space++) {
        linked pair = two_ends(*state, space);
        name_cell(pair.low, "a", cube_between(pair.low, 0, 4, 0));
        add_hollow_cube(*state, pair.high, 0, 4);
        link_ends(&pair, NULL);
        require_ways(pair, 0, 1, 0);
        require_both_ends(pair);
        REQUIRE(measure_at(pair, "0") > measure_at(pair, "0.25"));
        REQUIRE(measure_at(pair, "0.25") > measure_at(pair, "0.75"));
        REQUIRE(measure_at(pair, "0.75") > measure_at(pair, "1"));
        destroy(pair);
    }
}

static void ends_that_are_unlike_and_apart_take_a_step(void **state) {
    for (int space = 2; space <= 3; space++) {
        linked pair = two_ends(*state, space);
        name_cell(pair.low, "a", cube_between(pair.low, 0, 2, 0));
        add_hollow_cube(*state, pair.high, 5, 9);
        link_ends(&pair, NULL);
        require_ways(pair, 0, 0, 1);
        assert_int_equal(pair.summary.faults, 0);
        require_both_ends(pair);
        destroy(pair);
    }
}

static void add_random_shape(fixture *test, ndt_complex *complex) {
    double corners[8 * 3];
    int space = ndt_complex_space(complex);
    bool is_simplex = random_below(&test->random, 2);
    for (int axis = 0; axis < space; axis++) {
        double start = (double)random_between(&test->random, 0, 2);
        double size = (double)random_between(&test->random, 1, 3);
        for (int i = 0; i < 1 << space; i++) {
            bool is_far = is_simplex ? i == axis + 1 : i >> axis & 1;
            corners[i * space + axis] = start + (is_far ? size : 0);
        }
    }
    ndt_cell cell;
    REQUIRE_OK(is_simplex ? ndt_complex_add_simplex(complex, space, corners, &cell)
                          : ndt_complex_add_cube(complex, space, corners, &cell));
    name_cell(complex, "a", cell);
}

/* On so small a grid the two often share corners, edges and parts of facets. */
static void any_two_shapes_are_linked_and_come_back_as_the_ends(void **state) {
    for (int round = 0; round < test_rounds(24); round++) {
        linked pair = two_ends(*state, 2 + round % 2);
        add_random_shape(*state, pair.low);
        add_random_shape(*state, pair.high);
        link_ends(&pair, NULL);
        assert_int_equal(pair.summary.faults, 0);
        require_both_ends(pair);
        destroy(pair);
    }
}

static void a_bent_face_becomes_its_triangles(void **state) {
    linked pair = two_ends(*state, 3);
    ndt_cell bent;
    name_cell(pair.low, "a", cube_between(pair.low, 0, 1, 0));
    REQUIRE_OK(ndt_complex_add_cube(
        pair.high, 3,
        NUMBERS(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 2, 1, 0, 2, 0, 1, 2, 1, 1, 2.001),
        &bent));
    name_cell(pair.high, "a", bent);
    link_ends(&pair, NULL);
    ndt_complex *cut = cut_at(pair, "1");
    require_counts(cut, "8 13 7 1");
    ndt_complex_destroy(cut);
    destroy(pair);
}

/* Where the ridge of a gable is halfway, given the corner that it comes from. */
static double ridge_halfway(fixture *test, double corner) {
    const ndt_link_pair ridge = {NULL, {corner, 2}, {1, 3}};
    linked pair = two_ends(test, 2);
    name_cell(pair.low, "block", cube_between(pair.low, 0, 2, 0));
    add_house(test, pair.high);
    link_ends(&pair, &(ndt_link_options){.pairs = &ridge, .pair_count = 1});
    ndt_complex *cut = cut_at(pair, "0.5");
    double highest[2] = {0}, point[2];
    for (uint32_t v = 0; v < ndt_complex_cell_count(cut, 0); v++) {
        ndt_complex_point(cut, ndt_cell_at(0, v), point);
        if (point[1] > highest[1] ||
            (point[1] == highest[1] && fabs(point[0] - 1) > fabs(highest[0] - 1))) {
            memcpy(highest, point, sizeof point);
        }
    }
    ndt_complex_destroy(cut);
    destroy(pair);
    return highest[0];
}

static void the_pairs_of_the_user_are_followed(void **state) {
    REQUIRE(ridge_halfway(*state, 0) == 0.5);
    REQUIRE(ridge_halfway(*state, 2) == 1.5);
}

static void pairs_that_turn_a_shape_inside_out_are_not(void **state) {
    const ndt_link_pair mirrored[] = {{"a", {0, 0}, {2, 0}}, {"a", {2, 0}, {0, 0}}};
    linked pair = two_ends(*state, 2);
    name_cell(pair.low, "a", cube_between(pair.low, 0, 2, 0));
    name_cell(pair.high, "a", cube_between(pair.high, 0, 2, 0));
    link_ends(&pair, &(ndt_link_options){.pairs = mirrored, .pair_count = 2});
    require_ways(pair, 0, 1, 0);
    require_both_ends(pair);
    destroy(pair);
}

static void keep_warning(void *user, const char *message) {
    char *all = user;
    (void)snprintf(all + strlen(all), 512 - strlen(all), "%s\n", message);
}

static void what_cannot_be_linked_is_named(void **state) {
    fixture *test = *state;
    char warnings[512] = "";
    linked pair = two_ends(test, 2);
    ndt_context_on_warning(test->context, keep_warning, warnings);
    name_cell(pair.low, "gone", cube_between(pair.low, 0, 1, 0));
    name_cell(pair.low, "kept", cube_between(pair.low, 0, 1, 2));
    add_polygon(pair.low, "knot", NUMBERS(0, 0, 3, 3, 3, 0, 0, 1), 4);
    name_cell(pair.high, "new", cube_between(pair.high, 0, 1, 4));
    name_cell(pair.high, "kept", cube_between(pair.high, 0, 2, 2));
    name_cell(pair.high, "knot", cube_between(pair.high, 0, 1, 6));
    link_ends(&pair, NULL);
    assert_int_equal(pair.summary.faults, 3);
    assert_int_equal(ndt_complex_feature_count(pair.result), 1);
    assert_string_equal(
        warnings, "feature \"new\" is left out: it has no partner at the low end\n"
                  "feature \"knot\" is left out: its low end has error 104 RING_SELF_INTERSECTION\n"
                  "feature \"gone\" is left out: it has no partner at the high end\n");
    destroy(pair);
}

static void one_complex_serves_as_both_ends_and_attributes_are_joined(void **state) {
    linked pair = {.low = new_complex(*state, 2)};
    ndt_cell small = cube_between(pair.low, 0, 1, 0), large = cube_between(pair.low, 0, 2, 0);
    const ndt_complex_feature levels[] = {
        {"a", .attributes = "{\"name\":\"b, c\",\"uses\":[1,{\"x\":2}]}",
         .cells = ndt_one_cell(&large), .lod = "2"},
        {"a", .attributes = "{\"year\":1900,\"name\":\"a\"}", .cells = ndt_one_cell(&small),
         .lod = "1"}};
    REQUIRE_OK(ndt_complex_add_feature(pair.low, &levels[0]));
    REQUIRE_OK(ndt_complex_add_feature(pair.low, &levels[1]));
    REQUIRE_OK(ndt_link(pair.low, pair.low, NULL, &pair.result, &pair.summary));
    REQUIRE(measure_at(pair, "0") == 1 && measure_at(pair, "1") == 4);
    assert_string_equal(ndt_complex_feature_at(pair.result, 0)->attributes,
                        "{\"name\":\"b, c\",\"uses\":[1,{\"x\":2}],\"year\":1900}");
    destroy(pair);
}

static void ends_in_different_spaces_are_refused(void **state) {
    linked pair = {new_complex(*state, 2), .high = new_complex(*state, 3)};
    require_failure(*state, ndt_link(pair.low, pair.high, NULL, &pair.result, &pair.summary),
                    NDT_BAD_ARGUMENT, "the low end is in 2D");
    assert_null(pair.result);
    destroy(pair);
}

static ndt_status link_polygons(ndt_context *context, void *data) {
    const double *triangle = data;
    linked pair = {0};
    ndt_cell cell;
    ndt_context_set_threads(context, 1);
    ndt_status status = ndt_complex_create(context, 2, &pair.low);
    status = status ? status : ndt_complex_create(context, 2, &pair.high);
    status = status ? status : ndt_complex_add_box(pair.low, NUMBERS(0, 0), NUMBERS(2, 2), &cell);
    status = status ? status : ndt_complex_add_polygon(pair.high, triangle, 3, &cell);
    status = status ? status : ndt_link(pair.low, pair.high, NULL, &pair.result, &pair.summary);
    REQUIRE(status != NDT_OK || pair.summary.faults == 0);
    destroy(pair);
    return status;
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    (void)state;
    refuse_each_allocation(link_polygons, (double[]){0, 0, 3, 0, 1, 3});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_roof_rises_out_of_a_flat_top),
        TEST(the_detail_may_be_at_the_low_end),
        TEST(equal_ends_give_a_plain_prism),
        TEST(a_shape_that_moves_away_is_followed),
        TEST(a_cavity_opens_gradually),
        TEST(ends_that_are_unlike_and_apart_take_a_step),
        TEST(any_two_shapes_are_linked_and_come_back_as_the_ends),
        TEST(a_bent_face_becomes_its_triangles),
        TEST(the_pairs_of_the_user_are_followed),
        TEST(pairs_that_turn_a_shape_inside_out_are_not),
        TEST(what_cannot_be_linked_is_named),
        TEST(one_complex_serves_as_both_ends_and_attributes_are_joined),
        TEST(ends_in_different_spaces_are_refused),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
