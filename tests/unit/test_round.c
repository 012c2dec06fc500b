#include "exact/rounding.h"
#include "support/complexes.h"
#include "support/writing.h"

#include <ndtopo/overlay.h>
#include <ndtopo/round.h>
#include <ndtopo/validate.h>

#include <math.h>

static const ndt_rounding units = {NDT_GRID_COORDINATES, .scale = {1, 1, 1}};

static ndt_source *rounded(const ndt_complex *complex, ndt_rounding rounding, size_t damaged) {
    ndt_source *source = NULL;
    size_t found = 0;
    REQUIRE_OK(ndt_complex_round(complex, &rounding, &source, &found));
    assert_int_equal(found, damaged);
    return source;
}

static ndt_status count_errors(void *count, const ndt_verdict *verdict) {
    *(size_t *)count += verdict->error_count;
    return NDT_OK;
}

/* Writes the source, and validates what is read back. */
static size_t errors_as_written(fixture *test, ndt_source *source, const char *ending) {
    ndt_text text = {0};
    size_t count = 0;
    REQUIRE_OK(write_and_close(source, ending, &test->arena, &text));
    REQUIRE_OK(ndt_source_open_memory(test->context, "in", text.bytes, text.size, NULL, &source));
    REQUIRE_OK(ndt_validate(source, NULL, count_errors, &count));
    ndt_source_close(source);
    return count;
}

static void a_collapsed_edge_is_dropped(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_polygon(complex, NUMBERS(0, 0, 9, 0, 9.2, 0.3, 0, 9), 4, &face));
    const char *text = written_text(*state, rounded(complex, units, 0), ".json");
    ASSERT_CONTAINS(text, "'boundaries':[[[0,1,2]]]");
    ASSERT_CONTAINS(text, "'vertices':[[0,0,0],[9,0,0],[0,9,0]]");
    ndt_complex_destroy(complex);
}

static void an_edge_of_just_snap_tol_is_avoided_unless_it_was_given(void **state) {
    const ndt_rounding fine = {NDT_GRID_COORDINATES, .scale = {0.001, 0.001, 0.001}};
    for (int given = 0; given < 2; given++) {
        ndt_complex *complex = new_complex(*state, 2);
        ndt_cell face;
        REQUIRE_OK(ndt_complex_add_polygon(
            complex, NUMBERS(0, 0, 9, 0, 9, given ? 0.001 : 0.0012, 0, 9), 4, &face));
        const char *text = written_text(*state, rounded(complex, fine, 0), ".json");
        ASSERT_CONTAINS(text, "[9000,0,0]");
        assert_int_equal(strstr(text, "[9000,1,0]") != NULL, given);
        ndt_complex_destroy(complex);
    }
}

static void a_face_that_is_no_longer_flat_becomes_triangles_with_its_label(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_polygon(complex, NUMBERS(0, 0, 0, 9, 0, 0.4, 9, 9, 0.8, 0, 9, 0.4),
                                       4, &face));
    REQUIRE_OK(ndt_complex_add_feature(
        complex, &(ndt_complex_feature){"a", .cells = CELLS(face), .surfaces = "[{},{}]",
                                        .labels = &(ndt_label){face, 1}, .label_count = 1}));
    const char *text = written_text(*state, rounded(complex, units, 0), ".json");
    ASSERT_CONTAINS(text, "'values':[1,1]");
    ASSERT_CONTAINS(text, "'vertices':[[0,0,0],[9,0,0],[9,9,1],[0,9,0]]");
    ndt_complex_destroy(complex);
}

static void a_thin_solid_takes_a_neighbouring_grid_point(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell cell;
    REQUIRE_OK(
        ndt_complex_add_simplex(complex, 3, NUMBERS(0, 0, 0, 9, 0, 0, 0, 9, 0, 2, 2, 0.3), &cell));
    const char *text = written_text(*state, rounded(complex, units, 0), ".json");
    ASSERT_CONTAINS(text, "'vertices':[[0,9,0],[2,2,1],[9,0,0],[0,0,0]]");
    ndt_complex_destroy(complex);
}

static void a_finer_grid_is_the_last_step(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 3);
    ndt_cells shells[28] = {cube_facets(test, complex, 0, 1)};
    for (int i = 0; i < 27; i++) {
        const int steps[] = {i % 3, i / 3 % 3, i / 9};
        const double low[] = {0.1 + 0.25 * steps[0], 0.1 + 0.25 * steps[1], 0.1 + 0.25 * steps[2]};
        shells[i + 1] =
            box_facets(test, complex, low, NUMBERS(low[0] + 0.2, low[1] + 0.2, low[2] + 0.2));
    }
    cell_from(complex, shells, 28);
    REQUIRE(errors_as_written(test, rounded(complex, units, 1), ".json") > 0);
    ndt_rounding refinable = units;
    refinable.may_refine = true;
    ASSERT_CONTAINS(written_text(test, rounded(complex, refinable, 0), ".json"),
                    "'scale':[0.01,0.01,0.01]");
    ndt_complex_destroy(complex);
}

static void a_fault_of_the_exact_cells_is_no_damage(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_cell face;
    REQUIRE_OK(ndt_complex_add_polygon(complex, NUMBERS(0, 0, 19.1, 9, 19, 0, 0, 4.2), 4, &face));
    assert_int_equal(errors_as_written(*state, rounded(complex, units, 0), ".json"), 1);
    ndt_complex_destroy(complex);
}

static void a_mesh_gets_triangles_for_a_face_with_a_hole(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 2);
    cell_from(complex,
              (ndt_cells[]){cube_facets(test, complex, 0, 3), cube_facets(test, complex, 1, 2)}, 2);
    ndt_rounding doubles = {NDT_DOUBLE_COORDINATES, .without_holes = true};
    ASSERT_CONTAINS(written_text(test, rounded(complex, doubles, 0), ".off"), "OFF|8 8 0|");
    ndt_complex_destroy(complex);
}

/* The union of tetrahedra around one point, with corners on the grid of units. */
static ndt_complex *random_union(fixture *test, int64_t reach) {
    static const int signs[] = {1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1};
    ndt_complex *parts = new_complex(test, 3), *whole = NULL;
    for (int i = 0; i < 3; i++) {
        double corners[12];
        for (int j = 0; j < 12; j++) {
            corners[j] = (double)(signs[j] * random_between(&test->random, reach / 3, reach));
        }
        ndt_cell cell;
        REQUIRE_OK(ndt_complex_add_simplex(parts, 3, corners, &cell));
    }
    ndt_overlay_options options = ndt_overlay_defaults();
    options.operation = NDT_UNION;
    size_t faults = 0;
    REQUIRE_OK(ndt_overlay((const ndt_complex *[]){parts}, 1, &options, &whole, &faults));
    ndt_complex_destroy(parts);
    return whole;
}

/* How far the nearest of the vertices is from a point, along the worst axis. */
static double distance_to(const ndt_vertices *vertices, const double *point) {
    double least = INFINITY;
    for (size_t i = 0; i < vertices->count; i++) {
        double most = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            most =
                fmax(most, fabs(ndt_round_number(vertices->numbers[3 * i + axis]) - point[axis]));
        }
        least = fmin(least, most);
    }
    return least;
}

static void require_near(fixture *test, const ndt_complex *exact, ndt_source *source) {
    const ndt_vertices *vertices = next_feature(test, source).vertices;
    for (uint32_t i = 0; i < ndt_complex_cell_count(exact, 0); i++) {
        double at[3];
        ndt_complex_point(exact, ndt_cell_at(0, i), at);
        bool on_grid = at[0] == rint(at[0]) && at[1] == rint(at[1]) && at[2] == rint(at[2]);
        REQUIRE(distance_to(vertices, at) <= (on_grid ? 0 : 3));
    }
    ndt_source_close(source);
}

static void random_unions_are_valid_as_written_and_stay_in_place(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(12); round++) {
        ndt_complex *whole = random_union(test, 1000);
        assert_int_equal(errors_as_written(test, rounded(whole, units, 0), ".json"), 0);
        require_near(test, whole, rounded(whole, units, 0));
        ndt_rounding doubles = {NDT_DOUBLE_COORDINATES, .without_holes = true};
        assert_int_equal(errors_as_written(test, rounded(whole, doubles, 0), ".obj"), 0);
        ndt_complex_destroy(whole);
    }
}

static ndt_status round_a_thin_solid(ndt_context *context, void *data) {
    ndt_complex *complex = NULL;
    ndt_source *source = NULL;
    ndt_cell cell;
    size_t damaged = 0;
    NDT_TRY(ndt_complex_create(context, 3, &complex));
    ndt_status status = ndt_complex_add_box(complex, NUMBERS(0, 0, 0), NUMBERS(9, 9, 0.49), &cell);
    status = status == NDT_OK ? ndt_complex_round(complex, &units, &source, &damaged) : status;
    status = status == NDT_OK ? write_and_close(source, data, NULL, NULL) : status;
    ndt_complex_destroy(complex);
    return status;
}

static void rounding_survives_any_refused_allocation(void **state) {
    (void)state;
    refuse_each_allocation(round_a_thin_solid, (char[]){".json"});
    refuse_each_allocation(round_a_thin_solid, (char[]){".off"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_collapsed_edge_is_dropped),
        TEST(an_edge_of_just_snap_tol_is_avoided_unless_it_was_given),
        TEST(a_face_that_is_no_longer_flat_becomes_triangles_with_its_label),
        TEST(a_thin_solid_takes_a_neighbouring_grid_point),
        TEST(a_finer_grid_is_the_last_step),
        TEST(a_fault_of_the_exact_cells_is_no_damage),
        TEST(a_mesh_gets_triangles_for_a_face_with_a_hole),
        TEST(random_unions_are_valid_as_written_and_stay_in_place),
        TEST(rounding_survives_any_refused_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
