/* Triangulating known cells: how many simplices and new points, and what follows the pieces. */
#include "support/meshes.h"

#include "complex/copy.h"
#include "exact/predicates.h"
#include "triangulate/fill.h"

#include <stdlib.h>

static const double schoenhardt_twist = 0.5;

static ndt_cell hollow_box(fixture *test, ndt_complex *complex, const double *low,
                           const double *high) {
    ndt_cells shells[] = {cube_facets(test, complex, 0, 9), box_facets(test, complex, low, high)};
    return cell_from(complex, shells, 2);
}

/* The outline is turned by the angle whose cosine is 3/5, and scaled by 5. */
static ndt_cell prism_over(ndt_complex *complex, const double *outline, size_t count) {
    ndt_cell rings[2][8], faces[10];
    for (size_t i = 0; i < 2 * count; i++) {
        double x = outline[i / 2 * 2], y = outline[i / 2 * 2 + 1];
        rings[i % 2][i / 2] =
            vertex_at(complex, NUMBERS(3 * x - 4 * y, 4 * x + 3 * y, i % 2 ? 7 : 0));
    }
    for (size_t i = 0; i < count + 2; i++) {
        size_t at = i % count, next = (i + 1) % count;
        ndt_cells ring = i < count
                             ? CELLS(rings[0][at], rings[0][next], rings[1][next], rings[1][at])
                             : (ndt_cells){rings[at], count};
        REQUIRE_OK(ndt_complex_add_face(complex, &ring, 1, &faces[i]));
    }
    return cell_from(complex, &(ndt_cells){faces, count + 2}, 1);
}

static void require_new_points(fixture *test, ndt_complex *complex, ndt_cell cell, size_t count) {
    name_cell(complex, "cell", cell);
    assert_int_equal(require_filled(test, complex).new_points, count);
    require_sound(complex);
    ndt_complex_destroy(complex);
}

static void cubes_need_no_new_point(void **state) {
    for (int space = 1; space <= 5; space++) {
        ndt_complex *complex = new_complex(*state, space);
        ndt_triangulation_summary summary;
        cube_between(complex, 0, 2, 0);
        REQUIRE_OK(ndt_complex_triangulate(complex, 0, &summary));
        assert_int_equal(ndt_complex_cell_count(complex, 0), 1 << space);
        require_simplices(*state, complex, all_cells(*state, complex, space));
        REQUIRE(measure_of(complex, all_cells(*state, complex, space)) == 1 << space);
        ndt_complex_destroy(complex);
    }
}

static void neighbours_share_the_simplices_of_their_facets(void **state) {
    for (int space = 2; space <= 4; space++) {
        ndt_complex *complex = new_complex(*state, space);
        add_grid(complex, 2);
        ndt_complex_feature grid = {"grid", .cells = all_cells(*state, complex, space)};
        REQUIRE_OK(ndt_complex_add_feature(complex, &grid));
        assert_int_equal(require_filled(*state, complex).new_points, 0);
        ndt_complex_destroy(complex);
    }
}

static void concave_prisms_need_no_new_point(void **state) {
    static const double ell[] = {0, 0, 9, 0, 9, 1, 2, 1, 2, 5, 0, 5};
    static const double you[] = {0, 0, 7, 0, 7, 9, 6, 9, 6, 1, 2, 1, 2, 4, 0, 4};
    ndt_complex *first = new_complex(*state, 3), *second = new_complex(*state, 3);
    require_new_points(*state, first, prism_over(first, ell, 6), 0);
    require_new_points(*state, second, prism_over(second, you, 8), 0);
}

static void a_box_with_a_cavity_needs_no_new_point(void **state) {
    fixture *test = *state;
    for (int round = test_rounds(20); round > 0; round--) {
        int space = round == 1 ? 4 : round < 4 ? 2 : 3;
        double low[4], high[4];
        for (int axis = 0; axis < space; axis++) {
            low[axis] = space == 4 ? 3 : (double)random_between(&test->random, 1, 7);
            high[axis] =
                space == 4 ? 6 : (double)random_between(&test->random, (int)low[axis] + 1, 8);
        }
        ndt_complex *complex = new_complex(test, space);
        require_new_points(test, complex, hollow_box(test, complex, low, high), 0);
    }
}

static void the_schoenhardt_prism_needs_one_point(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    require_new_points(*state, complex, twisted_prism(*state, complex, 3, schoenhardt_twist), 1);
}

/* The same prism in a tilted flat of 4D, and the cone over it. */
static void a_new_point_in_a_facet_lies_in_its_flat(void **state) {
    static const double corners[][4] = {{100, 0, 0, 100},  {-50, 87, 0, 37},   {-50, -87, 0, -137},
                                        {87, 50, 99, 137}, {-87, 50, 99, -37}, {0, -100, 99, -100}};
    static const int triangles[][3] = {{0, 1, 2}, {3, 4, 5}, {0, 1, 4}, {0, 4, 3},
                                       {1, 2, 5}, {1, 5, 4}, {2, 0, 3}, {2, 3, 5}};
    ndt_complex *complex = new_complex(*state, 4);
    ndt_cell faces[8], facets[9];
    for (size_t i = 0; i < 8; i++) {
        double points[4][4] = {[3] = {0, 0, 50, 500}};
        for (size_t j = 0; j < 3; j++) {
            memcpy(points[j], corners[triangles[i][j]], sizeof points[j]);
        }
        REQUIRE_OK(ndt_complex_add_simplex(complex, 2, (const double *)points, &faces[i]));
        REQUIRE_OK(ndt_complex_add_simplex(complex, 3, (const double *)points, &facets[i]));
    }
    facets[8] = cell_from(complex, &(ndt_cells){faces, 8}, 1);
    require_new_points(*state, complex, cell_from(complex, &(ndt_cells){facets, 9}, 1), 1);
}

static ndt_cell box_around_tetrahedron(fixture *test, ndt_complex *complex, const double *corners) {
    ndt_cell faces[4];
    for (size_t i = 0; i < 4; i++) {
        double points[9];
        for (size_t j = 0; j < 9; j++) {
            points[j] = corners[(3 * i + j) % 12];
        }
        REQUIRE_OK(ndt_complex_add_polygon(complex, points, 3, &faces[i]));
    }
    return cell_from(complex, (ndt_cells[]){cube_facets(test, complex, 0, 9), {faces, 4}}, 2);
}

static void a_cavity_may_touch_the_inside_of_a_face(void **state) {
    static const double at_a_point[] = {2, 3, 0, 1, 1, 4, 8, 2, 4, 3, 8, 4};
    static const double along_an_edge[] = {1, 4, 0, 8, 4, 0, 4, 1, 5, 4, 8, 5};
    ndt_complex *first = new_complex(*state, 3), *second = new_complex(*state, 3);
    require_new_points(*state, first, box_around_tetrahedron(*state, first, at_a_point), 0);
    name_cell(second, "cell", box_around_tetrahedron(*state, second, along_an_edge));
    assert_in_range(require_filled(*state, second).new_points, 0, 3);
    ndt_complex_destroy(second);
}

static void keep_warning(void *user, const char *message) {
    strncpy(user, message, 199);
}

static void require_left_out(fixture *test, ndt_complex *complex, ndt_cell cell,
                             const char *words) {
    char warning[200] = "";
    ndt_triangulation_summary summary;
    name_cell(complex, "bad", cell);
    name_cell(complex, "good", cube_between(complex, 0, 1, 50));
    ndt_context_on_warning(test->context, keep_warning, warning);
    REQUIRE_OK(ndt_complex_triangulate(complex, 0.01, &summary));
    ndt_context_on_warning(test->context, NULL, NULL);
    assert_int_equal(summary.faults, 1);
    REQUIRE(strstr(warning, "feature \"bad\"") && strstr(warning, words));
    assert_int_equal(feature_cells(complex, 0).count, 0);
    assert_int_equal(ndt_complex_cell_count(complex, 0), 1 << ndt_complex_space(complex));
    require_exact_measure(complex, feature_cells(complex, 1), "1");
    ndt_complex_destroy(complex);
}

static void a_cell_that_crosses_itself_is_left_out(void **state) {
    for (int space = 2; space <= 4; space++) {
        ndt_complex *complex = new_complex(*state, space);
        ndt_cell cell = hollow_box(*state, complex, NUMBERS(2, 3, 1, 4), NUMBERS(11, 5, 6, 7));
        require_left_out(*state, complex, cell, "crosses itself");
    }
}

static void a_cell_with_a_cavity_outside_it_is_left_out(void **state) {
    for (int space = 2; space <= 3; space++) {
        ndt_complex *complex = new_complex(*state, space);
        ndt_cell cell = hollow_box(*state, complex, NUMBERS(12, 3, 1), NUMBERS(14, 5, 6));
        require_left_out(*state, complex, cell, "is inside out");
    }
}

static ndt_cell bent_cube(ndt_complex *complex, int dimension, double lift) {
    int space = ndt_complex_space(complex);
    double corners[4 << 4] = {0};
    for (int i = 0; i < space << dimension; i++) {
        corners[i] = i / space >> i % space & 1;
    }
    corners[space - 1] = lift;
    ndt_cell cube;
    REQUIRE_OK(ndt_complex_add_cube(complex, dimension, corners, &cube));
    return cube;
}

static void a_cell_must_be_flat_within_the_tolerance(void **state) {
    for (int i = 0; i < 4; i++) {
        int space = 3 + i / 2, dimension = space - i % 2;
        ndt_complex *far = new_complex(*state, space), *near = new_complex(*state, space);
        ndt_triangulation_summary summary;
        require_left_out(*state, far, bent_cube(far, dimension, 0.2), "is not flat");
        name_cell(near, "near", bent_cube(near, dimension, 0.01));
        REQUIRE_OK(ndt_complex_triangulate(near, 0.01, &summary));
        assert_int_equal(summary.faults, 0);
        assert_float_equal(measure_of(near, feature_cells(near, 0)), 1, 0.01);
        require_sound(near);
        ndt_complex_destroy(near);
    }
}

static void attributes_and_labels_follow_the_pieces(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell box = box_between(complex, NUMBERS(0, 0, 0), NUMBERS(2, 3, 4));
    ndt_label roof = {box_between(complex, NUMBERS(0, 0, 4), NUMBERS(2, 3, 4)), 7};
    ndt_complex_feature house = {"house", .attributes = "{\"a\":1}", .cells = ndt_one_cell(&box),
                                 .labels = &roof, .label_count = 1};
    REQUIRE_OK(ndt_complex_add_feature(complex, &house));
    require_filled(*state, complex);
    const ndt_complex_feature *made = ndt_complex_feature_at(complex, 0);
    assert_string_equal(made->attributes, house.attributes);
    assert_int_equal(made->label_count, 2);
    assert_int_equal(made->labels[1].surface, 7);
    REQUIRE(measure_of(complex, CELLS(made->labels[0].cell, made->labels[1].cell)) == 6);
    ndt_complex_destroy(complex);
}

static void the_hull_is_flagged_inside_and_outside(void **state) {
    static const double ell[] = {0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4};
    ndt_complex *complex = new_complex(*state, 3), *hull = NULL;
    ndt_cell solids[] = {prism_over(complex, ell, 6), cube_between(complex, 0, 1, 50),
                         hollow_box(*state, complex, NUMBERS(2, 2, 2), NUMBERS(5, 6, 7))};
    static const char *const volumes[][2] = {{"2100", "350"}, {"1", "0"}, {"669", "60"}};
    for (size_t i = 0; i < NDT_COUNT_OF(solids); i++) {
        REQUIRE_OK(ndt_complex_triangulate_hull(complex, solids[i], 0, &hull));
        assert_string_equal(ndt_complex_feature_at(hull, 1)->id, "outside");
        require_exact_measure(hull, feature_cells(hull, 0), volumes[i][0]);
        REQUIRE(measure_of(hull, feature_cells(hull, 1)) == strtod(volumes[i][1], NULL));
        require_simplices(*state, hull, all_cells(*state, hull, 3));
        ndt_complex_destroy(hull);
    }
    ndt_cell crossed = hollow_box(*state, complex, NUMBERS(2, 3, 1), NUMBERS(11, 5, 6));
    require_failure(*state, ndt_complex_triangulate_hull(complex, crossed, 0, &hull), NDT_BAD_INPUT,
                    "crosses itself");
    REQUIRE(!hull);
    ndt_complex_destroy(complex);
}

/* Two tetrahedra on a wide triangle give way to three around the short edge between their tips. */
static void flips_lead_to_delaunay(void **state) {
    fixture *test = *state;
    double coordinates[] = {0, 0, 0, 30, 0, 0, 0, 30, 0, 9, 9, 1, 9, 9, -1};
    ndt_stock stock = {.set.points = {3, 5, .coordinates = coordinates}};
    ndt_term pair[] = {{{0, 1, 2, 3}, 4, 1}, {{0, 1, 2, 4}, 4, -1}};
    ndt_view view = {&stock, 3, {0, 1, 2}, 1, pair[0]};
    ndt_simplices simplices = {pair, 2, 2};
    REQUIRE_OK(ndt_flip_to_delaunay(&test->arena, &view, &simplices));
    assert_int_equal(simplices.count, 3);
    for (size_t i = 0; i < simplices.count; i++) {
        assert_int_equal(simplices.items[i].corners[2], 3);
        assert_int_equal(ndt_orient(&stock.set.points, simplices.items[i].corners),
                         simplices.items[i].sign);
    }
}

static ndt_status triangulate_a_copy(ndt_context *context, void *data) {
    ndt_complex *complex = NULL, *hull = NULL;
    ndt_triangulation_summary summary;
    ndt_arena arena = {.context = context};
    ndt_copier copier;
    ndt_cell solid;
    NDT_TRY(ndt_complex_create(context, 3, &complex));
    ndt_status status = ndt_copier_start(&copier, &arena, data, complex);
    status = status ? status : ndt_copy_cell(&copier, ndt_cell_at(3, 0), &solid);
    status = status ? status : ndt_complex_triangulate_hull(complex, solid, 0, &hull);
    status = status ? status : ndt_complex_triangulate(complex, 0, &summary);
    ndt_arena_release(&arena);
    ndt_complex_destroy(hull);
    ndt_complex_destroy(complex);
    return status;
}

static void running_out_of_memory_is_clean(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    twisted_prism(*state, complex, 3, schoenhardt_twist);
    refuse_each_allocation(triangulate_a_copy, complex);
    ndt_complex_destroy(complex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cubes_need_no_new_point),
        TEST(neighbours_share_the_simplices_of_their_facets),
        TEST(concave_prisms_need_no_new_point),
        TEST(a_box_with_a_cavity_needs_no_new_point),
        TEST(the_schoenhardt_prism_needs_one_point),
        TEST(a_new_point_in_a_facet_lies_in_its_flat),
        TEST(a_cavity_may_touch_the_inside_of_a_face),
        TEST(a_cell_that_crosses_itself_is_left_out),
        TEST(a_cell_with_a_cavity_outside_it_is_left_out),
        TEST(a_cell_must_be_flat_within_the_tolerance),
        TEST(attributes_and_labels_follow_the_pieces),
        TEST(the_hull_is_flagged_inside_and_outside),
        TEST(flips_lead_to_delaunay),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
