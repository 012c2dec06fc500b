/* The general rules, case by case, in each dimension and in larger spaces. */
#include "complex/export.h"
#include "support/complexes.h"
#include "support/listings.h"

#include <math.h>

static listed_point at(int k, int64_t first, int64_t others) {
    listed_point point = {{first}};
    for (int axis = 1; axis < k; axis++) {
        point.at[axis] = others;
    }
    return point;
}

static void add_cube(listing *list, int64_t low, int64_t high) {
    list_box(list, at(list->dimension, low, low), at(list->dimension, high, high));
}

static listing cube(fixture *test, int k) {
    listing list = listing_start(test, k);
    add_cube(&list, 0, 8);
    end_boundary(&list);
    return list;
}

static listing hollow(listing list, int64_t low, int64_t high) {
    add_cube(&list, low, high);
    end_boundary(&list);
    return list;
}

/* The simplex with a right angle at the origin, and the point `apex` pulled out of its far facet.
 */
static listing capped(fixture *test, int k, listed_point apex) {
    listing list = listing_start(test, k);
    uint32_t tips[] = {listed_vertex(&list, at(k, 0, 0)), listed_vertex(&list, apex)};
    for (int facet = 0; facet < 2 * k; facet++) {
        uint32_t corners[LISTING_AXES];
        for (int axis = 0; axis < k; axis++) {
            listed_point corner = {0};
            corner.at[axis] = 12;
            corners[axis] = axis == facet / 2 ? tips[facet % 2] : listed_vertex(&list, corner);
        }
        list_facet(&list, listed_simplex(&list, corners, k - 1));
    }
    end_boundary(&list);
    return list;
}

/* The code must be the same in the cell's own space, in a larger one, and under a shear. */
static void expect_code(listing list, int code) {
    for (int variant = 0; variant < 4; variant++) {
        ruling found =
            judge_listing(&list, (placement){list.dimension + variant / 2, .sheared = variant % 2});
        assert_int_equal(found.code, code);
        assert_int_equal(found.dimension, code ? list.dimension : 0);
        assert_int_equal(found.warnings, 0);
    }
}

static void boundaries_must_be_closed_connected_manifolds(void **state) {
    for (int k = 2; k <= 5; k++) {
        expect_code(cube(*state, k), 0);
        listing open = listing_start(*state, k), apart = listing_start(*state, k),
                pinched = listing_start(*state, k);
        add_cube(&open, 0, 8);
        open.levels[k].facets.count--;
        end_boundary(&open);
        expect_code(open, k == 2 ? 103 : 302);
        add_cube(&apart, 10, 12);
        expect_code(hollow(apart, 0, 8), k == 2 ? 205 : 305);
        add_cube(&pinched, 8, 12);
        expect_code(hollow(pinched, 0, 8), k == 2 ? 104 : 303);
    }
}

static void a_projective_plane_cannot_be_oriented(void **state) {
    listing list = listing_start(*state, 3);
    for (int64_t i = 0; i < 6; i++) {
        listed_vertex(&list, (listed_point){{i, i * i, i * i * i}});
    }
    for (uint32_t i = 0; i < 5; i++) {
        list_facet(&list, listed_simplex(&list, (uint32_t[]){5, i, (i + 1) % 5}, 2));
        list_facet(&list, listed_simplex(&list, (uint32_t[]){i, (i + 1) % 5, (i + 3) % 5}, 2));
    }
    end_boundary(&list);
    expect_code(list, 307);
}

static void a_boundary_must_not_meet_itself(void **state) {
    for (int k = 3; k <= 5; k++) {
        expect_code(capped(*state, k, at(k, 9, 9)), 0);
        expect_code(capped(*state, k, at(k, 1, 1)), 0);
        expect_code(capped(*state, k, at(k, -1, 1)), 306);
        listing touching = capped(*state, k, at(k, 0, 1));
        expect_code(touching, 306);
        ruling found = judge_listing(&touching, (placement){.space = k + 1});
        assert_string_equal(found.path, "coid=a|cell=0|shell=0");
        assert_true(fabs(found.location[0]) < 1e-9 && found.location[1] > 0 &&
                    found.location[k] == 0);
    }
}

static void inner_boundaries_must_be_real_cavities(void **state) {
    for (int k = 2; k <= 5; k++) {
        expect_code(hollow(hollow(cube(*state, k), 1, 3), 3, 6), 0);
        expect_code(hollow(cube(*state, k), 6, 9), k == 2 ? 201 : 401);
        expect_code(hollow(cube(*state, k), 0, 4), k == 2 ? 201 : 401);
        expect_code(hollow(hollow(cube(*state, k), 1, 7), 3, 6), k == 2 ? 207 : 401);
        expect_code(hollow(hollow(cube(*state, k), 1, 3), 1, 3), k == 2 ? 202 : 402);
        expect_code(hollow(cube(*state, k), 10, 12), k == 2 ? 206 : 403);
        expect_code(hollow(cube(*state, k), -1, 12), k == 2 ? 206 : 403);
    }
}

static void a_cavity_must_not_cut_off_a_corner(void **state) {
    for (int k = 2; k <= 5; k++) {
        listing list = cube(*state, k);
        uint32_t corners[LISTING_AXES];
        for (int axis = 0; axis < k; axis++) {
            listed_point corner = {0};
            corner.at[axis] = 4;
            corners[axis] = listed_vertex(&list, corner);
        }
        corners[k] = listed_vertex(&list, at(k, 5, 5));
        list_simplex(&list, corners);
        end_boundary(&list);
        expect_code(list, k == 2 ? 205 : 404);
    }
}

static void a_fault_is_reported_once_at_its_own_level(void **state) {
    listing list = cube(*state, 4);
    list.points.items[0].at[0] = -1;
    ndt_validate_options options = ndt_validate_defaults();
    placement place = {4, .options = &options};
    ruling found = judge_listing(&list, place);
    assert_int_equal(found.code, 203);
    assert_int_equal(found.dimension, 2);
    assert_int_equal(found.errors, 3); /* the faces at that vertex that are normal to the move */
    assert_non_null(strstr(found.path, "coid=a|cell=0|2-cell="));

    options.keep_going = true;
    assert_int_equal(judge_listing(&list, place).errors, 4); /* and the 3-cell that they bound */
    options.ignored = (int[]){203};
    options.ignored_count = 1;
    found = judge_listing(&list, place);
    assert_int_equal(found.errors + found.warnings, 0);
    options.planarity_n_tol = 1;
    assert_int_equal(judge_listing(&list, place).code, 204);
}

static void ignoring_a_hole_leaves_a_warning(void **state) {
    listing list = listing_start(*state, 4);
    add_cube(&list, 0, 8);
    list.levels[4].facets.count--;
    end_boundary(&list);
    ndt_validate_options options = ndt_validate_defaults();
    options.ignored = (int[]){302};
    options.ignored_count = 1;
    ruling found = judge_listing(&list, (placement){4, .options = &options});
    assert_int_equal(found.errors, 0);
    assert_int_equal(found.warnings, 1);
}

static void snapping_joins_cells_only_if_asked(void **state) {
    listing list = listing_start(*state, 4);
    add_cube(&list, 0, 8000);
    list.levels[4].facets.count--;
    listed_point low = at(4, 0, 0);
    low.at[3] = 8001;
    list_facet(&list, listed_box(&list, low, at(4, 8000, 8000), 7));
    end_boundary(&list);
    ndt_validate_options options = ndt_validate_defaults();
    placement place = {4, .options = &options};
    options.snap_tol = 2;
    assert_int_equal(judge_listing(&list, place).code, 305);
    options.snap_stated_topology = true;
    assert_int_equal(judge_listing(&list, place).code, 0);
    options.snap_tol = 9000;
    assert_int_equal(judge_listing(&list, place).code, 102);
}

static void edges_need_a_length_and_the_plane_needs_rules(void **state) {
    expect_code(cube(*state, 1), 0);
    listing point = hollow(listing_start(*state, 1), 3, 3), square = cube(*state, 2);
    expect_code(point, 102);
    ndt_validate_options options = ndt_validate_defaults();
    assert_int_equal(judge_listing(&point, (placement){1, .options = &options}).code, 102);
    assert_int_equal(judge_listing(&square, (placement){2, .options = &options}).code, 904);
}

static void a_complex_is_validated_in_memory(void **state) {
    for (int crossing = 0; crossing < 2; crossing++) {
        ndt_complex *complex = new_complex(*state, 4);
        ndt_cells boundaries[] = {cube_facets(*state, complex, 0, 8),
                                  cube_facets(*state, complex, 6, 7 + 2 * crossing)};
        cell_from(complex, boundaries, 2);
        ndt_source *source = NULL;
        ruling found;
        REQUIRE_OK(ndt_complex_export_cells(complex, &source));
        REQUIRE_OK(judge_source(source, NULL, &found));
        assert_int_equal(found.code, crossing ? 401 : 0);
        ndt_complex_destroy(complex);
    }
}

static ndt_status judge_bent(ndt_context *context, void *list) {
    return try_listing(context, list, (placement){4, .noise = 10}, &(ruling){0});
}

static void running_out_of_memory_is_clean(void **state) {
    listing lists[] = {hollow(cube(*state, 3), 1, 3), capped(*state, 4, at(4, -1, 1))};
    refuse_each_allocation(judge_bent, &lists[0]);
    refuse_each_allocation(judge_bent, &lists[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(boundaries_must_be_closed_connected_manifolds),
        TEST(a_projective_plane_cannot_be_oriented),
        TEST(a_boundary_must_not_meet_itself),
        TEST(inner_boundaries_must_be_real_cavities),
        TEST(a_cavity_must_not_cut_off_a_corner),
        TEST(a_fault_is_reported_once_at_its_own_level),
        TEST(ignoring_a_hole_leaves_a_warning),
        TEST(snapping_joins_cells_only_if_asked),
        TEST(edges_need_a_length_and_the_plane_needs_rules),
        TEST(a_complex_is_validated_in_memory),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
