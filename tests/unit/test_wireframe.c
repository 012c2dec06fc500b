#include "support/overlays.h"

#include <math.h>

/* Edges between consecutive points in 3D. */
#define PATH(complex, ...)                                                                         \
    add_path(complex, NUMBERS(__VA_ARGS__), sizeof NUMBERS(__VA_ARGS__) / sizeof(double) / 3)

static void add_edge(ndt_complex *complex, const double *from, const double *to) {
    ndt_cell edge;
    REQUIRE_OK(
        ndt_complex_add_edge(complex, vertex_at(complex, from), vertex_at(complex, to), &edge));
}

static void add_path(ndt_complex *complex, const double *points, size_t count) {
    for (size_t i = 1; i < count; i++) {
        add_edge(complex, points + 3 * (i - 1), points + 3 * i);
    }
}

/* Two rings of as many points, and the edges from each point to its fellow. */
static void add_tube(ndt_complex *complex, const double *low, const double *high, size_t count) {
    for (size_t i = 0; i < count; i++) {
        add_edge(complex, low + 3 * i, low + 3 * ((i + 1) % count));
        add_edge(complex, high + 3 * i, high + 3 * ((i + 1) % count));
        add_edge(complex, low + 3 * i, high + 3 * i);
    }
}

static void add_box_edges(ndt_complex *complex, const double *low, const double *high) {
    int space = ndt_complex_space(complex);
    for (unsigned corner = 0; corner < 1U << space; corner++) {
        double from[NDT_MAX_DIMENSION] = {0}, to[NDT_MAX_DIMENSION] = {0};
        for (int along = 0; along < space; along++) {
            for (int axis = 0; axis < space; axis++) {
                from[axis] = corner >> axis & 1 ? high[axis] : low[axis];
                to[axis] = axis == along ? high[axis] : from[axis];
            }
            if (!(corner >> along & 1)) {
                add_edge(complex, from, to);
            }
        }
    }
}

/* 4 by 6, with eaves at 3 and the ridge at 5: its volume is 96. */
static void add_house(ndt_complex *complex) {
    add_tube(complex, NUMBERS(0, 0, 0, 4, 0, 0, 4, 0, 3, 2, 0, 5, 0, 0, 3),
             NUMBERS(0, 6, 0, 4, 6, 0, 4, 6, 3, 2, 6, 5, 0, 6, 3), 5);
}

static void add_chimney(ndt_complex *complex) {
    add_tube(complex, NUMBERS(0.5, 1, 3.5, 1.5, 1, 4.5, 1.5, 2, 4.5, 0.5, 2, 3.5),
             NUMBERS(0.5, 1, 6, 1.5, 1, 6, 1.5, 2, 6, 0.5, 2, 6), 4);
}

static ndt_complex *build_within(const ndt_complex *input, int to, double tolerance,
                                 size_t expected_faults) {
    ndt_build_options options = {to, .planarity_d2p_tol = tolerance};
    ndt_complex *result = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_build(input, &options, &result, &faults));
    assert_int_equal(faults, expected_faults);
    require_sound(result);
    return result;
}

/* `counts` and the exact `measure` may each be NULL. */
static void require_built(fixture *test, const ndt_complex *input, int to, const char *counts,
                          const char *measure) {
    ndt_complex *result = build_within(input, to, 0.01, 0);
    if (counts) {
        require_counts(result, counts);
    }
    if (measure) {
        require_exact_measure(result, all_cells(test, result, to), measure);
    }
    ndt_complex_destroy(result);
}

static void require_one_solid(fixture *test, const ndt_complex *input, double volume) {
    ndt_complex *result = build_within(input, 3, 0.01, 0);
    assert_int_equal(ndt_complex_cell_count(result, 3), 1);
    REQUIRE(fabs(measure_of(result, all_cells(test, result, 3)) - volume) < 0.002 * volume);
    ndt_complex_destroy(result);
}

static void cube_skeletons_climb_to_one_cell(void **state) {
    static const char *const faces[] = {"8 12 6", "16 32 24", "32 80 80"};
    static const char *const all[] = {"8 12 6 1", "16 32 24 8 1", "32 80 80 40 10 1"};
    static const char *const measures[] = {"6", "24", "120"};
    for (int space = 3; space <= 5; space++) {
        ndt_complex *input = new_complex(*state, space);
        add_box_edges(input, NUMBERS(0, 0, 0, 0, 0), NUMBERS(1, 2, 3, 4, 5));
        require_built(*state, input, 2, faces[space - 3], NULL);
        require_built(*state, input, space, all[space - 3], measures[space - 3]);
        ndt_complex_destroy(input);
    }
}

static void simplex_skeletons_climb_to_one_cell(void **state) {
    static const char *const all[] = {"4 6 4 1", "5 10 10 5 1", "6 15 20 15 6 1"};
    for (int space = 3; space <= 5; space++) {
        ndt_complex *input = new_complex(*state, space);
        double corners[6][5] = {{0}};
        for (int i = 1; i <= space; i++) {
            for (int j = 0; j < i; j++) {
                corners[i][j] = j + 1;
            }
            for (int j = 0; j < i; j++) {
                add_edge(input, corners[j], corners[i]);
            }
        }
        require_built(*state, input, space, all[space - 3], "1");
        ndt_complex_destroy(input);
    }
}

/* Its three squares and every other triangle also have each edge twice. */
static void an_octahedron_has_no_diagonal_faces(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    PATH(input, 3, 0, 0, 0, 3, 0, -3, 0, 0, 0, -3, 0, 3, 0, 0);
    PATH(input, 3, 0, 0, 0, 0, 3, -3, 0, 0, 0, 0, -3, 3, 0, 0);
    PATH(input, 0, 3, 0, 0, 0, 3, 0, -3, 0, 0, 0, -3, 0, 3, 0);
    require_built(*state, input, 2, "6 12 11", NULL);
    require_built(*state, input, 3, "6 12 8 1", "36");
    ndt_complex_destroy(input);
}

static void a_house_has_no_attic_floor(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_house(input);
    require_built(*state, input, 3, "10 15 7 1", "96");
    PATH(input, 0, 0, 3, 4, 0, 3);
    PATH(input, 0, 6, 3, 4, 6, 3);
    require_built(*state, input, 2, "10 17 10", NULL);
    require_built(*state, input, 3, "10 17 9 1", "96");
    ndt_complex_destroy(input);
}

static void a_chimney_is_a_hole_in_the_roof(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_house(input);
    add_chimney(input);
    require_built(*state, input, 3, "18 27 12 1", "98");
    ndt_complex_destroy(input);
}

static void a_courtyard_has_no_lid(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_box_edges(input, NUMBERS(0, 0, 0), NUMBERS(9, 9, 3));
    add_box_edges(input, NUMBERS(3, 3, 0), NUMBERS(6, 6, 3));
    require_built(*state, input, 2, "16 24 12", NULL);
    require_built(*state, input, 3, "16 24 10 1", "216");
    ndt_complex_destroy(input);
}

static void a_tunnel_and_a_niche_stay_open(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_box_edges(input, NUMBERS(0, 0, 0), NUMBERS(9, 9, 9));
    add_box_edges(input, NUMBERS(0, 1, 1), NUMBERS(9, 3, 3));
    add_box_edges(input, NUMBERS(0, 5, 5), NUMBERS(2, 7, 7));
    require_built(*state, input, 3, "24 36 15 1", "685");
    ndt_complex_destroy(input);
}

static void an_l_shape_keeps_its_corner(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_tube(input, NUMBERS(0, 0, 0, 4, 0, 0, 4, 2, 0, 2, 2, 0, 2, 4, 0, 0, 4, 0),
             NUMBERS(0, 0, 3, 4, 0, 3, 4, 2, 3, 2, 2, 3, 2, 4, 3, 0, 4, 3), 6);
    require_built(*state, input, 3, "12 18 8 1", "36");
    ndt_complex_destroy(input);
}

static void a_grid_gives_every_room(void **state) {
    static const struct {
        int rooms, columns, rows;
    } grids[] = {{2, 2, 1}, {3, 2, 2}, {4, 2, 2}, {5, 5, 1}, {27, 3, 3}};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        ndt_complex *input = new_complex(*state, 3);
        for (int room = 0; room < grids[i].rooms; room++) {
            int x = room % grids[i].columns, y = room / grids[i].columns % grids[i].rows;
            int z = room / grids[i].columns / grids[i].rows;
            add_box_edges(input, NUMBERS(x, y, z), NUMBERS(x + 1, y + 1, z + 1));
        }
        ndt_complex *result = build_within(input, 3, 0.01, 0);
        assert_int_equal(ndt_complex_cell_count(result, 3), grids[i].rooms);
        REQUIRE(measure_of(result, all_cells(*state, result, 3)) == grids[i].rooms);
        ndt_complex_destroy(result);
        ndt_complex_destroy(input);
    }
}

static void edges_are_cut_where_they_meet(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_box_edges(input, NUMBERS(0, 0, 0), NUMBERS(3, 3, 3));
    PATH(input, 0, 0, 3, 3, 3, 3);
    PATH(input, 1, 0, 3, 0, 2, 3);
    PATH(input, 0, 0, 0, 2, 0, 0);
    require_built(*state, input, 2, "12 19 9", NULL);
    require_built(*state, input, 3, NULL, "27");
    ndt_complex_destroy(input);
}

static void edges_are_cut_where_they_nearly_meet(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    PATH(input, 0, 0, 0, 4, 0, 0.002, 4, 4, 0, 0, 4, 0.002, 0, 0, 0);
    PATH(input, 2, 0.001, 0, 2, 4, 0.004);
    PATH(input, 0, 2, 0, 4, 2, -0.003);
    require_built(*state, input, 2, "9 12 4", NULL);
    ndt_complex_destroy(input);
}

static void a_face_may_bend_by_the_tolerance(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_tube(input, NUMBERS(0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0),
             NUMBERS(0, 0, 3, 4, 0, 3, 4, 4, 3.02, 0, 4, 3), 4);
    require_built(*state, input, 2, "8 12 6", NULL);
    require_one_solid(*state, input, 48.08);
    for (int i = 0; i < 2; i++) {
        ndt_complex *open = build_within(input, 2, i * 0.004, 0);
        require_counts(open, "8 12 5");
        ndt_complex_destroy(open);
    }
    ndt_complex_destroy(input);
}

static void a_step_below_the_tolerance_is_kept(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    add_tube(input, NUMBERS(0, 0, 0, 4, 0, 0, 4, 0, 3, 2, 0, 3, 2, 0, 3.005, 0, 0, 3.005),
             NUMBERS(0, 5, 0, 4, 5, 0, 4, 5, 3, 2, 5, 3, 2, 5, 3.005, 0, 5, 3.005), 6);
    require_built(*state, input, 3, "12 18 8 1", "60.05");
    ndt_complex_destroy(input);
}

/* Turns all vertices in the plane of two axes. */
static void turn(double *points, size_t count, int first, int second, double angle) {
    for (double *point = points; point < points + 3 * count; point += 3) {
        double x = point[first], y = point[second];
        point[first] = cos(angle) * x - sin(angle) * y;
        point[second] = sin(angle) * x + cos(angle) * y;
    }
}

static void a_house_comes_back_however_it_is_turned_and_rounded(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(30); round++) {
        ndt_complex *input = new_complex(test, 3);
        add_house(input);
        add_chimney(input);
        add_box_edges(input, NUMBERS(1, 0, 1), NUMBERS(2, 6, 2));
        ndt_cells vertices = all_cells(test, input, 0);
        double *points = NDT_NEW(&test->arena, double, 3 * vertices.count);
        for (size_t i = 0; i < vertices.count; i++) {
            ndt_complex_point(input, vertices.items[i], points + 3 * i);
        }
        turn(points, vertices.count, 0, 1, random_below(&test->random, 6283) / 1000.0);
        turn(points, vertices.count, 1, 2, random_below(&test->random, 6283) / 1000.0);
        for (size_t i = 0; i < 3 * vertices.count; i++) {
            points[i] = rint(points[i] * 1000) / 1000;
        }
        REQUIRE_OK(ndt_complex_set_points(input, vertices, points));
        require_one_solid(test, input, 92);
        ndt_complex_destroy(input);
    }
}

static void a_bent_tesseract_closes(void **state) {
    ndt_complex *input = new_complex(*state, 4);
    add_box_edges(input, NUMBERS(0, 0, 0, 0), NUMBERS(2, 2, 2, 2));
    ndt_cell corner = vertex_at(input, NUMBERS(2, 2, 2, 2));
    REQUIRE_OK(ndt_complex_set_points(input, ndt_one_cell(&corner), NUMBERS(2.001, 2, 2.002, 2)));
    require_built(*state, input, 3, "16 32 24 8", NULL);
    ndt_complex *result = build_within(input, 4, 0.01, 0);
    assert_int_equal(ndt_complex_cell_count(result, 4), 1);
    REQUIRE(fabs(measure_of(result, all_cells(*state, result, 4)) - 16) < 0.03);
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
}

static void a_cone_closes_around_its_crowded_tip(void **state) {
    enum {
        HALF = 50
    };
    ndt_complex *input = new_complex(*state, 3);
    for (int x = -HALF; x < HALF; x++) {
        PATH(input, 0, 0, 3, x, x * x, 0, x + 1, (x + 1) * (x + 1), 0);
    }
    PATH(input, 0, 0, 3, HALF, HALF * HALF, 0, -HALF, HALF * HALF, 0);
    require_built(*state, input, 3, "102 202 102 1", "166650");
    ndt_complex_destroy(input);
}

static void what_cannot_be_closed_is_a_fault(void **state) {
    ndt_complex *input = new_complex(*state, 3);
    PATH(input, 2, 0, 5, 2, 0, 7, 3, 0, 7, 3, 1, 7);
    name_cell(input, "aerial", ndt_cell_at(1, 0));
    ndt_complex *result = build_within(input, 3, 0.01, 1);
    require_counts(result, "2 1");
    ndt_complex_destroy(result);

    add_house(input);
    ndt_complex_feature house = {"house", .cells = all_cells(*state, input, 1)};
    REQUIRE_OK(ndt_complex_add_feature(input, &house));
    result = build_within(input, 3, 0.01, 2);
    require_exact_measure(result, feature_cells(result, 1), "96");
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
}

/* A pyramid with a bent base, an edge that nearly ends on another, and two that cross. */
static ndt_status build_a_shed(ndt_context *context, void *data) {
    static const double edges[][6] = {
        {0, 0, 0, 4, 0, 0},     {4, 0, 0, 4, 4, 0},     {4, 4, 0, 0, 4, 0.004},
        {0, 4, 0.004, 0, 0, 0}, {0, 0, 0, 2, 2, 3},     {4, 0, 0, 2, 2, 3},
        {4, 4, 0, 2, 2, 3},     {0, 4, 0.004, 2, 2, 3}, {0, 0, 0, 3, 1, 1.5},
        {4, 0, 0, 1, 1, 1.501},
    };
    (void)data;
    ndt_complex *input = NULL, *result = NULL;
    ndt_status status = ndt_complex_create(context, 3, &input);
    for (size_t i = 0; i < sizeof edges / sizeof *edges && status == NDT_OK; i++) {
        ndt_cell edge;
        status = ndt_complex_add_simplex(input, 1, edges[i], &edge);
    }
    size_t faults = 0;
    ndt_build_options options = {3, .planarity_d2p_tol = 0.01};
    status = status == NDT_OK ? ndt_build(input, &options, &result, &faults) : status;
    REQUIRE(status != NDT_OK || (faults == 0 && ndt_complex_cell_count(result, 3) == 1));
    ndt_complex_destroy(result);
    ndt_complex_destroy(input);
    return status;
}

static void every_refused_allocation_is_clean(void **state) {
    (void)state;
    refuse_each_allocation(build_a_shed, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cube_skeletons_climb_to_one_cell),
        TEST(simplex_skeletons_climb_to_one_cell),
        TEST(an_octahedron_has_no_diagonal_faces),
        TEST(a_house_has_no_attic_floor),
        TEST(a_chimney_is_a_hole_in_the_roof),
        TEST(a_courtyard_has_no_lid),
        TEST(a_tunnel_and_a_niche_stay_open),
        TEST(an_l_shape_keeps_its_corner),
        TEST(a_grid_gives_every_room),
        TEST(edges_are_cut_where_they_meet),
        TEST(edges_are_cut_where_they_nearly_meet),
        TEST(a_face_may_bend_by_the_tolerance),
        TEST(a_step_below_the_tolerance_is_kept),
        TEST(a_house_comes_back_however_it_is_turned_and_rounded),
        TEST(a_bent_tesseract_closes),
        TEST(a_cone_closes_around_its_crowded_tip),
        TEST(what_cannot_be_closed_is_a_fault),
        TEST(every_refused_allocation_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
