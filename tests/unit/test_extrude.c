#include "complex/notes.h"
#include "support/overlays.h"
#include "support/reading.h"

#include <ndtopo/extrude.h>

#define INTERVALS(...)                                                                             \
    (const ndt_interval[]){__VA_ARGS__},                                                           \
        sizeof((const ndt_interval[]){__VA_ARGS__}) / sizeof(ndt_interval)

static ndt_complex *extruded(const ndt_complex *base, const ndt_interval *intervals, size_t count) {
    ndt_complex *made = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_extrude(base, intervals, count, &made, &faults));
    assert_int_equal(faults, 0);
    require_sound(made);
    return made;
}

static void add_named(fixture *test, ndt_complex *complex, const char *id, ndt_cell cell,
                      const char *attributes) {
    ndt_complex_feature feature = {id, .cells = ndt_one_cell(&cell)};
    feature.attributes = ndt_text_string(&test->arena, requoted(test, attributes));
    REQUIRE_OK(ndt_complex_add_feature(complex, &feature));
}

static void a_segment_becomes_the_cube_of_each_dimension(void **state) {
    static const ndt_interval same[] = {{"-1", "1"}, {"-1", "1"}, {"-1", "1"}, {"-1", "1"}};
    static const char *const volumes[] = {"4", "8", "16", "32"};
    ndt_complex *segment = new_complex(*state, 1);
    cube_between(segment, -1, 1, 0);
    for (size_t count = 1; count <= 4; count++) {
        ndt_complex *made = extruded(segment, same, count),
                    *cube = new_complex(*state, (int)count + 1);
        cube_between(cube, -1, 1, 0);
        require_isomorphic(made, cube);
        require_exact_measure(made, feature_cells(made, 0), volumes[count - 1]);
        ndt_complex_destroy(made);
        ndt_complex_destroy(cube);
    }
    ndt_complex_destroy(segment);
}

static void holes_become_tunnels_in_any_dimension(void **state) {
    static const char *const volumes[] = {[2] = "8/3", [3] = "26/3", [4] = "80/3"};
    for (int space = 2; space <= 4; space++) {
        ndt_complex *base = new_complex(*state, space);
        const ndt_cells shells[] = {cube_facets(*state, base, 0, 3),
                                    cube_facets(*state, base, 1, 2)};
        cell_from(base, shells, 2);
        ndt_complex *made = extruded(base, INTERVALS({"0", "1/3"}));
        assert_int_equal(ndt_complex_hole_count(made, feature_cells(made, 0).items[0]), 0);
        assert_int_equal(ndt_complex_cell_count(made, space), 4 * space + 2);
        require_exact_measure(made, feature_cells(made, 0), volumes[space]);
        ndt_complex_destroy(made);
        ndt_complex_destroy(base);
    }
}

static void cells_below_the_space_rise_too(void **state) {
    ndt_complex *base = new_complex(*state, 2);
    name_cell(base, "post", vertex_at(base, NUMBERS(0, 0)));
    name_cell(base, "fence", box_between(base, NUMBERS(0, 0), NUMBERS(5, 0)));
    ndt_complex *made = extruded(base, INTERVALS({"0", "2"}));
    require_counts(made, "4 4 1");
    REQUIRE(measure_of(made, feature_cells(made, 0)) == 2);
    REQUIRE(measure_of(made, feature_cells(made, 1)) == 10);
    ndt_complex_destroy(made);
    ndt_complex_destroy(base);
}

static void features_that_share_a_cell_share_what_their_intervals_do(void **state) {
    ndt_complex *base = new_complex(*state, 2);
    ndt_cell square = cube_between(base, 0, 1, 0);
    add_named(*state, base, "a", square, "{'from':0,'to':2}");
    add_named(*state, base, "b", square, "{'from':1.0,'to':'3'}");
    add_named(*state, base, "c", square, "{'from':5,'to':6e0}");
    ndt_complex *made = extruded(base, INTERVALS({"from", "to"}));
    require_counts(made, "24 40 22 4");
    assert_int_equal(feature_cells(made, 0).items[1].index, feature_cells(made, 1).items[0].index);
    require_exact_measure(made, feature_cells(made, 1), "2");
    assert_string_equal(ndt_complex_feature_at(made, 2)->attributes, "{\"from\":5,\"to\":6e0}");
    ndt_complex_destroy(made);
    ndt_complex_destroy(base);
}

enum {
    MOST_BOXES = 8
};

/* Unit cubes side by side, each with its bounds on two further axes. */
typedef struct block {
    int space, count;
    double low[MOST_BOXES][5], high[MOST_BOXES][5];
} block;

static ndt_complex *random_block(fixture *test, block *boxes) {
    ndt_complex *base = new_complex(test, boxes->space);
    boxes->count = 1 << boxes->space;
    for (int i = 0; i < boxes->count; i++) {
        int ends[5][2];
        for (int axis = 0; axis < boxes->space + 2; axis++) {
            bool is_new = axis >= boxes->space;
            ends[axis][0] = is_new ? (int)random_between(&test->random, -2, 1) : i >> axis & 1;
            ends[axis][1] = ends[axis][0] + (is_new ? (int)random_between(&test->random, 1, 3) : 1);
            boxes->low[i][axis] = ends[axis][0];
            boxes->high[i][axis] = ends[axis][1];
        }
        const int *first = ends[boxes->space], *second = ends[boxes->space + 1];
        add_named(test, base, "box", box_between(base, boxes->low[i], boxes->high[i]),
                  ndt_format(&test->arena, "{'a':%d,'b':%d,'c':%d,'d':%d}", first[0], first[1],
                             second[0], second[1]));
    }
    return base;
}

/* The measure of the facet that two boxes share; of a box with itself, its volume. */
static double contact_of(const block *boxes, int a, int b) {
    double product = 1;
    int flat = 0;
    for (int axis = 0; axis < boxes->space + 2; axis++) {
        double length = NDT_MIN(boxes->high[a][axis], boxes->high[b][axis]) -
                        NDT_MAX(boxes->low[a][axis], boxes->low[b][axis]);
        flat += length == 0;
        product *= length == 0 ? 1 : NDT_MAX(length, 0);
    }
    return flat <= 1 ? product : 0;
}

static double shared_measure(const ndt_complex *made, int a, int b) {
    ndt_cells first = ndt_complex_facets(made, feature_cells(made, (size_t)a).items[0]);
    ndt_cells second = ndt_complex_facets(made, feature_cells(made, (size_t)b).items[0]);
    double sum = 0;
    for (size_t i = 0; i < first.count; i++) {
        for (size_t j = 0; j < second.count; j++) {
            if (first.items[i].index == second.items[j].index) {
                REQUIRE(first.items[i].reversed != second.items[j].reversed);
                sum += measure_of(made, ndt_one_cell(&first.items[i]));
            }
        }
    }
    return sum;
}

static void neighbours_share_exactly_what_they_touch_in(void **state) {
    for (int round = 0; round < test_rounds(30); round++) {
        block boxes = {.space = 1 + round % 3};
        ndt_complex *base = random_block(*state, &boxes);
        ndt_complex *made = extruded(base, INTERVALS({"a", "b"}, {"c", "d"}));
        assert_int_equal(ndt_complex_cell_count(made, boxes.space + 2), boxes.count);
        for (int a = 0; a < boxes.count; a++) {
            REQUIRE(measure_of(made, feature_cells(made, (size_t)a)) == contact_of(&boxes, a, a));
            for (int b = 0; b < a; b++) {
                REQUIRE(shared_measure(made, a, b) == contact_of(&boxes, a, b));
            }
        }
        ndt_complex_destroy(made);
        ndt_complex_destroy(base);
    }
}

static void blocks_get_ground_walls_and_roof_which_last_through_time(void **state) {
    ndt_complex *base = new_complex(*state, 2);
    box_between(base, NUMBERS(0, 0), NUMBERS(2, 3));
    ndt_complex *made = extruded(base, INTERVALS({"0", "5"}, {"1990", "2000"}));
    const ndt_complex_feature *feature = ndt_complex_feature_at(made, 0);
    double measures[3] = {0};
    for (size_t i = 0; i < feature->label_count; i++) {
        measures[feature->labels[i].surface] +=
            measure_of(made, ndt_one_cell(&feature->labels[i].cell));
    }
    REQUIRE(measures[0] == 60 && measures[1] == 500 && measures[2] == 60);
    ASSERT_CONTAINS(feature->surfaces, "GroundSurface\"},{\"type\":\"WallSurface");
    ndt_complex_destroy(made);
    ndt_complex_destroy(base);
}

static void a_part_takes_the_attribute_of_its_ancestors(void **state) {
    ndt_complex *base = new_complex(*state, 1);
    ndt_cell edge = cube_between(base, 0, 1, 0);
    const ndt_complex_feature features[] = {
        {"wing", .parent = "house", .cells = ndt_one_cell(&edge)},
        {"house", .parent = "wing", .attributes = "{\"height\":0.1}"},
    };
    REQUIRE_OK(ndt_complex_add_feature(base, &features[0]));
    REQUIRE_OK(ndt_complex_add_feature(base, &features[1]));
    ndt_complex *made = extruded(base, INTERVALS({"-0.2", "height"}));
    require_exact_measure(made, feature_cells(made, 0), "0.3");
    assert_string_equal(ndt_complex_feature_at(made, 0)->parent, "house");
    assert_int_equal(feature_cells(made, 1).count, 0);
    ndt_complex_destroy(made);
    size_t faults = 0;
    require_failure(*state, ndt_extrude(base, INTERVALS({"0", "depth"}), &made, &faults),
                    NDT_BAD_INPUT, "no feature is left");
    ndt_complex_destroy(base);
}

static void a_feature_that_is_left_out_splits_no_neighbour(void **state) {
    static const char *const bad[] = {"{'h':1}", "{'h':1,'t':null}", "{'h':1,'t':'long'}",
                                      "{'h':1,'t':0}", "{'h':1,'t':1e999}"};
    for (size_t i = 0; i < NDT_COUNT_OF(bad); i++) {
        ndt_complex *base = new_complex(*state, 1), *made = NULL;
        size_t faults = 0;
        add_named(*state, base, "bad", cube_between(base, 0, 1, 1), bad[i]);
        add_named(*state, base, "good", cube_between(base, 0, 1, 0), "{'h':2,'t':1}");
        REQUIRE_OK(ndt_extrude(base, INTERVALS({"0", "h"}, {"0", "t"}), &made, &faults));
        assert_int_equal(faults, 1);
        require_counts(made, "8 12 6 1");
        assert_string_equal(ndt_complex_feature_at(made, 0)->id, "good");
        ndt_complex_destroy(made);
        ndt_complex_destroy(base);
    }
}

static void impossible_intervals_are_refused(void **state) {
    ndt_complex *base = new_complex(*state, NDT_MAX_DIMENSION - 1), *made = NULL;
    size_t faults = 0;
    require_failure(*state, ndt_extrude(base, INTERVALS({"1", "1.0"}), &made, &faults),
                    NDT_BAD_ARGUMENT, "is empty");
    require_failure(*state, ndt_extrude(base, INTERVALS({"1", NULL}), &made, &faults),
                    NDT_BAD_ARGUMENT, "two bounds");
    require_failure(*state, ndt_extrude(base, INTERVALS({"0", "1"}, {"0", "1"}), &made, &faults),
                    NDT_BAD_ARGUMENT, "axes");
    require_failure(*state, ndt_extrude(base, NULL, 0, &made, &faults), NDT_BAD_ARGUMENT, "axes");
    assert_null(made);
    ndt_complex_destroy(base);
}

static void an_attribute_is_found_by_its_decoded_name_at_the_top_only(void **state) {
    static const char *const cases[][3] = {
        {"{'a':{'h':1},'b':'h', 'h' : -2.5e1 }", "h", "-2.5e1"},
        {"{'h':[1, {}],'x':1}", "h", "[1, {}]"},
        {"{'x':'\\':','h\\u00f6he':3}", "h\xc3\xb6he", "3"},
        {"{'\\ud83c\\udfe0\\t':4}", "\xf0\x9f\x8f\xa0\t", "4"},
        {"{'\xe2\x82\xac':5}", "\xe2\x82\xac", "5"},
        {"{'height':1,'':2}", "h", ""},
        {"{'h\\u00", "h", ""},
    };
    fixture *test = *state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *json = ndt_text_string(&test->arena, requoted(test, cases[i][0]));
        REQUIRE(ndt_text_is(ndt_note_attribute(json, cases[i][1]), cases[i][2]));
    }
}

static ndt_status extrude_a_file(ndt_context *context, void *text) {
    ndt_source *source = NULL;
    ndt_complex *base = NULL, *made = NULL;
    size_t faults = 0;
    NDT_TRY(ndt_source_open_memory(context, "in", text, strlen(text), NULL, &source));
    ndt_status status = ndt_complex_from_source(source, NULL, &base, &faults);
    ndt_source_close(source);
    NDT_TRY(status);
    status = ndt_extrude(base, INTERVALS({"0", "h"}, {"1/3", "1"}), &made, &faults);
    ndt_complex_destroy(made);
    ndt_complex_destroy(base);
    return status;
}

static void running_out_of_memory_is_clean(void **state) {
    (void)state;
    char text[] = "h\tWKT\n1\tPOLYGON ((0 0, 1 0, 0 1, 0 0))\n2\tPOLYGON ((1 1, 1 0, 0 1, 1 1))\n";
    refuse_each_allocation(extrude_a_file, text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_segment_becomes_the_cube_of_each_dimension),
        TEST(holes_become_tunnels_in_any_dimension),
        TEST(cells_below_the_space_rise_too),
        TEST(features_that_share_a_cell_share_what_their_intervals_do),
        TEST(neighbours_share_exactly_what_they_touch_in),
        TEST(blocks_get_ground_walls_and_roof_which_last_through_time),
        TEST(a_part_takes_the_attribute_of_its_ancestors),
        TEST(a_feature_that_is_left_out_splits_no_neighbour),
        TEST(impossible_intervals_are_refused),
        TEST(an_attribute_is_found_by_its_decoded_name_at_the_top_only),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
