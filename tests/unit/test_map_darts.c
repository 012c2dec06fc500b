/* Darts, sewing, orbits and the check of the axioms. */
#include "map/darts.h"
#include "support/maps.h"

#include <pthread.h>

static void erased_darts_are_skipped_and_then_reused(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart first = add_polygon(map, 4), added = 0, sum = 0;
    REQUIRE_OK(ndt_map_erase_dart(map, first + 2));
    NDT_FOR_EACH_DART(dart, map) {
        sum += dart;
    }
    assert_int_equal(sum, 0 + 1 + 3);
    assert_true(ndt_map_is_free(map, 1, 1) && ndt_map_is_free(map, 0, 3));
    assert_false(ndt_map_has_dart(map, 2));
    REQUIRE_OK(ndt_map_add_darts(map, 2, &added));
    assert_int_equal(added, 4);
    REQUIRE_OK(ndt_map_add_darts(map, 1, &added));
    assert_int_equal(added, 2);
    assert_int_equal(ndt_map_dart_count(map), 6);
    assert_cells(map, "6 6 4");
    ndt_map_destroy(map);
}

static void a_cleared_map_refills_without_new_memory(void **state) {
    fixture *test = *state;
    ndt_map *map = empty_map(test->context, 3);
    size_t empty = ndt_context_memory_used(test->context);
    REQUIRE_OK(ndt_map_reserve(map, 1000));
    for (int round = 0; round < 2; round++) {
        assert_int_equal(add_polygon(map, 1000), 0);
        assert_int_equal(ndt_context_memory_used(test->context), empty + 16000);
        ndt_map_clear(map);
    }
    ndt_map_destroy(map);
}

static void bad_arguments_are_refused_by_name(void **state) {
    fixture *test = *state;
    ndt_map *map = empty_map(test->context, NDT_MAX_DIMENSION), *none = NULL;
    ndt_dart dart = add_polygon(map, 3);
    assert_int_equal(ndt_map_create(test->context, 0, &none), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_create(test->context, NDT_MAX_DIMENSION + 1, &none), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_sew(map, 2, dart, 7), NDT_BAD_ARGUMENT);
    assert_string_equal(ndt_context_failure(test->context).message, "the map has no dart 7");
    assert_int_equal(ndt_map_unsew(map, -1, dart), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_contract(map, 0, dart), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_link(map, 1, dart, dart), NDT_NOT_SEWABLE);
    assert_int_equal(ndt_map_link(map, 2, dart, dart), NDT_NOT_SEWABLE);
    assert_int_equal(ndt_map_append(map, map, &dart), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_make_polygon(map, 0, &dart), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_add_darts(map, NDT_MAX_DARTS, &dart), NDT_LIMIT_EXCEEDED);
    assert_int_equal(ndt_map_make_cube(map, NDT_MAX_DIMENSION + 1, &dart), NDT_LIMIT_EXCEEDED);
    assert_int_equal(ndt_map_make_simplex(map, NDT_MAX_DIMENSION + 1, &dart), NDT_LIMIT_EXCEEDED);
    assert_int_equal(follow_betas(map, dart, "21"), NDT_NO_DART);
    assert_int_equal(ndt_map_dart_count(map), 3);
    ndt_map_destroy(map);
}

static void simplices_and_cubes_have_their_known_cells(void **state) {
    static const char *const simplices[] = {"1 1",         "3 3 1",          "4 6 4 1",
                                            "5 10 10 5 1", "6 15 20 15 6 1", "7 21 35 35 21 7 1"};
    static const char *const cubes[] = {
        "1 1", "4 4 1", "8 12 6 1", "16 32 24 8 1", "32 80 80 40 10 1", "64 192 240 160 60 12 1"};
    for (int k = 1; k <= 6; k++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, k);
        add_simplex(map, k);
        assert_cells(map, simplices[k - 1]);
        ndt_map_clear(map);
        add_cube(map, k);
        assert_cells(map, cubes[k - 1]);
        ndt_map_destroy(map);
    }
}

static void grids_are_balls_and_wrap_into_tori(void **state) {
    static const char *const balls[] = {"9 12 4", "27 54 36 8", "81 216 216 96 16"};
    static const char *const tori[] = {"4 8 4", "8 24 24 8", "16 64 96 64 16"};
    for (int d = 2; d <= 4; d++) {
        ndt_map *ball = cube_grid(((fixture *)*state)->context, d, 2, false);
        ndt_map *torus = cube_grid(((fixture *)*state)->context, d, 2, true);
        assert_cells(ball, balls[d - 2]);
        assert_cells(torus, tori[d - 2]);
        assert_int_equal(counts_of(ball).euler_characteristic, 1);
        assert_int_equal(counts_of(torus).euler_characteristic, 0);
        assert_int_equal(counts_of(ball).components, 1);
        assert_false(ndt_map_is_without_boundary(ball, d));
        assert_true(ndt_map_is_without_boundary(ball, d - 1));
        assert_true(ndt_map_is_without_boundary(torus, NDT_EVERY_DIMENSION));
        ndt_map_destroy(ball);
        ndt_map_destroy(torus);
    }
}

static void only_facets_of_one_shape_are_sewn(void **state) {
    for (int d = 3; d <= 5; d++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, d);
        ndt_dart cube = add_cube(map, d), a = add_simplex(map, d), b = add_simplex(map, d);
        uint64_t apart = map_digest(map);
        assert_int_equal(ndt_map_sew(map, d, cube, a), NDT_NOT_SEWABLE);
        assert_int_equal(map_digest(map), apart);
        REQUIRE_OK(ndt_map_sew(map, d, a, b));
        assert_int_equal(counts_of(map).cells[0], (1 << d) + d + 2);
        assert_int_equal(ndt_map_sew(map, d, a, b), NDT_NOT_SEWABLE);
        REQUIRE_OK(ndt_map_unsew(map, d, b));
        assert_int_equal(ndt_map_unsew(map, d, b), NDT_NOT_APPLICABLE);
        assert_int_equal(map_digest(map), apart);
        ndt_map_destroy(map);
    }
}

static void a_facet_is_not_sewn_to_one_that_covers_it_twice(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    ndt_dart triangle = add_polygon(map, 3), hexagon = add_polygon(map, 6);
    assert_int_equal(ndt_map_sew(map, 3, triangle, hexagon), NDT_NOT_SEWABLE);
    assert_int_equal(ndt_map_sew(map, 3, hexagon, triangle), NDT_NOT_SEWABLE);
    ndt_map_destroy(map);
}

static void large_facets_are_sewn_or_refused_like_small_ones(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    ndt_dart face = add_polygon(map, 1000), longer = add_polygon(map, 1001);
    assert_int_equal(ndt_map_sew(map, 3, face, longer), NDT_NOT_SEWABLE);
    REQUIRE_OK(ndt_map_contract(map, 1, longer + 1));
    REQUIRE_OK(ndt_map_sew(map, 3, face, longer));
    assert_cells(map, "1000 1000 1 2");
    ndt_map_destroy(map);
}

static void sewing_by_beta_1_runs_backwards_on_the_other_side_of_a_face(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    REQUIRE_OK(ndt_map_add_darts(map, 5, &(ndt_dart){0}));
    REQUIRE_OK(ndt_map_sew(map, 3, 0, 2));
    REQUIRE_OK(ndt_map_sew(map, 3, 1, 3));
    assert_int_equal(ndt_map_sew(map, 1, 0, 4), NDT_NOT_SEWABLE);
    REQUIRE_OK(ndt_map_sew(map, 0, 1, 0));
    assert_int_equal(ndt_map_beta(map, 1, 0), 1);
    assert_int_equal(ndt_map_beta(map, 1, 3), 2);
    assert_int_equal(ndt_map_opposite(map, 0), 2);
    assert_int_equal(ndt_map_other_extremity(map, 0), 1);
    assert_int_equal(ndt_map_other_extremity(map, 1), 3);
    assert_int_equal(ndt_map_other_extremity(map, 4), NDT_NO_DART);
    REQUIRE_OK(ndt_map_unsew(map, 1, 3));
    assert_true(ndt_map_is_free(map, 1, 0));
    ndt_map_destroy(map);
}

static void orbits_of_a_torus_have_their_known_sizes(void **state) {
    static const struct {
        ndt_orbit orbit;
        uint32_t size;
    } cases[] = {{NDT_CELL(0), 24},      {NDT_CELL(1), 8},       {NDT_CELL(2), 8},
                 {NDT_CELL(3), 24},      {NDT_CELL(4), 192},     {NDT_COMPONENT, 192},
                 {NDT_CELL_IN(0, 2), 3}, {NDT_CELL_IN(2, 2), 4}, {NDT_CELL_IN(0, 1), 1},
                 {NDT_BETA(0), 4},       {NDT_BETA(3), 2},       {NDT_BETA(1) | NDT_BETA(3), 8}};
    fixture *test = *state;
    ndt_map *map = cube_grid(test->context, 3, 2, true);
    ndt_walker *walker = NULL;
    ndt_darts darts;
    REQUIRE_OK(ndt_walker_create(test->context, &walker));
    for (size_t at = 0; at < NDT_COUNT_OF(cases); at++) {
        REQUIRE_OK(ndt_map_orbit(map, walker, cases[at].orbit, 5, &darts));
        assert_int_equal(darts.count, cases[at].size);
        assert_int_equal(darts.items[0], 5);
        REQUIRE_OK(ndt_map_orbits(map, walker, cases[at].orbit, &darts));
        assert_int_equal(darts.count, 192 / cases[at].size);
    }
    bool same = false;
    REQUIRE_OK(ndt_map_same_orbit(map, walker, NDT_CELL(0), 0, follow_betas(map, 0, "31"), &same));
    assert_true(same);
    REQUIRE_OK(ndt_map_same_orbit(map, walker, NDT_CELL(0), 0, follow_betas(map, 0, "3"), &same));
    assert_false(same);
    assert_int_equal(ndt_map_orbit(map, walker, 2, 0, &darts), NDT_BAD_ARGUMENT);
    ndt_walker_destroy(walker);
    ndt_map_destroy(map);
}

static uint32_t choices(int n, int k) {
    return k == 0 ? 1 : choices(n - 1, k - 1) * (uint32_t)n / (uint32_t)k;
}

static void incident_cells_are_found_on_the_boundary_too(void **state) {
    fixture *test = *state;
    ndt_walker *walker = NULL;
    REQUIRE_OK(ndt_walker_create(test->context, &walker));
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = empty_map(test->context, d);
        ndt_dart dart = add_simplex(map, d);
        for (int i = 0; i <= d; i++) {
            for (int j = 0; j <= d; j++) {
                ndt_darts darts;
                REQUIRE_OK(ndt_map_incident(map, walker, NDT_CELL(i), NDT_CELL(j), dart, &darts));
                assert_int_equal(darts.count,
                                 i < j ? choices(j + 1, i + 1) : choices(d - j, i - j));
            }
        }
        ndt_map_destroy(map);
    }
    ndt_walker_destroy(walker);
}

static void *count_vertices(void *map) {
    ndt_map_counts counts;
    return ndt_map_count(map, &counts) == NDT_OK && counts.cells[0] == 7 * 7 * 7 ? map : NULL;
}

static void threads_read_one_map_at_once(void **state) {
    ndt_map *map = cube_grid(((fixture *)*state)->context, 3, 6, false);
    pthread_t threads[4];
    for (size_t at = 0; at < NDT_COUNT_OF(threads); at++) {
        REQUIRE(pthread_create(&threads[at], NULL, count_vertices, map) == 0);
    }
    for (size_t at = 0; at < NDT_COUNT_OF(threads); at++) {
        void *answer = NULL;
        REQUIRE(pthread_join(threads[at], &answer) == 0 && answer == map);
    }
    ndt_map_destroy(map);
}

static void assert_fault(const ndt_map *map, ndt_map_fault_kind kind, const char *message) {
    ndt_map_fault fault;
    REQUIRE_OK(ndt_map_check(map, &fault));
    assert_string_equal(fault.message, message);
    assert_int_equal(fault.kind, kind);
}

static void the_check_says_which_axiom_is_broken(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    ndt_dart a = add_polygon(map, 3), b = add_polygon(map, 3);
    ndt_layer edges = 0;
    REQUIRE_OK(ndt_map_link(map, 3, a, b));
    assert_fault(map, NDT_MAP_PARTLY_SEWN, "beta_0 after beta_3 is not an involution at dart 0");
    REQUIRE_OK(ndt_map_unlink(map, 3, b));
    ndt_dart_row(map, a)[2] = 9;
    assert_fault(map, NDT_MAP_MISSING_DART, "beta_2 of dart 0 is 9, which does not exist");
    ndt_dart_row(map, a)[2] = b;
    assert_fault(map, NDT_MAP_NO_INVERSE, "beta_2 of dart 0 is 3, whose beta_2 does not lead back");
    ndt_dart_row(map, a)[2] = a;
    assert_fault(map, NDT_MAP_FIXED_POINT, "dart 0 is its own beta_2");
    ndt_dart_row(map, a)[2] = NDT_NO_DART;
    REQUIRE_OK(ndt_map_add_layer(map, &(ndt_layer_options){.dimension = 1}, &edges));
    REQUIRE_OK(ndt_map_add_attribute(map, edges, a, NULL, NULL));
    assert_fault(map, NDT_MAP_SOUND, "");
    ndt_dart_link(map, 2, a, b);
    assert_fault(map, NDT_MAP_WRONG_ATTRIBUTE, "darts 0 and 3 of one cell disagree in layer 0");
    ndt_map_destroy(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(erased_darts_are_skipped_and_then_reused),
        TEST(a_cleared_map_refills_without_new_memory),
        TEST(bad_arguments_are_refused_by_name),
        TEST(simplices_and_cubes_have_their_known_cells),
        TEST(grids_are_balls_and_wrap_into_tori),
        TEST(only_facets_of_one_shape_are_sewn),
        TEST(a_facet_is_not_sewn_to_one_that_covers_it_twice),
        TEST(large_facets_are_sewn_or_refused_like_small_ones),
        TEST(sewing_by_beta_1_runs_backwards_on_the_other_side_of_a_face),
        TEST(orbits_of_a_torus_have_their_known_sizes),
        TEST(incident_cells_are_found_on_the_boundary_too),
        TEST(threads_read_one_map_at_once),
        TEST(the_check_says_which_axiom_is_broken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
