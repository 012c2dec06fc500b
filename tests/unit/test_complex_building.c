#include "support/complexes.h"

#include <math.h>

static uint32_t factorial(int n) {
    return n < 2 ? 1 : (uint32_t)n * factorial(n - 1);
}

static uint32_t choose(int n, int k) {
    return factorial(n) / factorial(k) / factorial(n - k);
}

static uint32_t power(uint32_t base, int exponent) {
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

static void grids_of_cubes_have_their_known_counts(void **state) {
    for (int n = 1; n <= 5; n++) {
        for (uint32_t side = 1; side <= (n < 5 ? 2U : 1U); side++) {
            ndt_complex *complex = new_complex(*state, n);
            add_grid(complex, (int)side);
            ndt_map_counts counts = require_sound(complex);
            uint32_t darts = n == 1 ? 2 : power(2, n - 1) * factorial(n);
            assert_int_equal(counts.darts, power(side, n) * darts);
            assert_int_equal(counts.components, 1);
            for (int k = 0; k <= n; k++) {
                uint32_t cells = choose(n, k) * power(side, k) * power(side + 1, n - k);
                assert_int_equal(ndt_complex_cell_count(complex, k), cells);
                assert_int_equal(counts.cells[k], cells);
            }
            ndt_complex_destroy(complex);
        }
    }
}

static void simplices_have_their_known_counts(void **state) {
    for (int n = 2; n <= 5; n++) {
        double corners[6 * 5] = {0};
        for (int axis = 0; axis < n; axis++) {
            corners[(axis + 1) * n + axis] = 1;
        }
        ndt_complex *complex = new_complex(*state, n);
        ndt_cell simplex;
        REQUIRE_OK(ndt_complex_add_simplex(complex, n, corners, &simplex));
        assert_int_equal(require_sound(complex).darts, factorial(n + 1) / 2);
        for (int k = 0; k <= n; k++) {
            assert_int_equal(ndt_complex_cell_count(complex, k), choose(n + 1, k + 1));
        }
        assert_true(measure_of(complex, CELLS(simplex)) == 1.0 / factorial(n));
        ndt_complex_destroy(complex);
    }
}

static void equal_cells_are_stored_once_and_keep_the_direction_asked(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell a = vertex_at(complex, NUMBERS(0.1, 0, 0)), b = vertex_at(complex, NUMBERS(1, 0, 0));
    ndt_cell c = vertex_at(complex, NUMBERS(0, 1, 0)), same, up, down;
    const char *tenth[] = {"1/10", "0.00", "-0"};
    REQUIRE_OK(ndt_complex_add_exact_vertex(complex, tenth, &same));
    assert_int_equal(same.index, a.index);
    REQUIRE_OK(ndt_complex_add_face(complex, &CELLS(a, b, c), 1, &up));
    REQUIRE_OK(ndt_complex_add_face(complex, &CELLS(b, a, c), 1, &down));
    assert_true(up.index == down.index && up.reversed != down.reversed);
    REQUIRE_OK(ndt_complex_add_edge(complex, b, a, &same));
    assert_true(same.reversed);
    require_counts(complex, "3 3 1");
    ndt_complex_destroy(complex);
}

static void a_cell_with_holes_is_one_cell_of_several_orbits(void **state) {
    for (int n = 2; n <= 5; n++) {
        ndt_complex *complex = new_complex(*state, n);
        ndt_cells boundaries[] = {cube_facets(*state, complex, 0, 8),
                                  cube_facets(*state, complex, 1, 3),
                                  cube_facets(*state, complex, 3, 6)};
        ndt_cell cell = cell_from(complex, boundaries, 3);
        assert_int_equal(ndt_complex_hole_count(complex, cell), 2);
        assert_int_equal(ndt_complex_boundary(complex, cell, 2).items[0].index,
                         boundaries[2].items[0].index);
        assert_true(measure_of(complex, CELLS(cell)) == pow(8, n) - pow(2, n) - pow(3, n));
        assert_int_equal(ndt_complex_cell_count(complex, 0), 3 * power(2, n) - 1);
        assert_int_equal(require_sound(complex).components, 3);

        cell_from(complex, &boundaries[1], 1);
        assert_int_equal(require_sound(complex).components, 3);
        ndt_complex_destroy(complex);
    }
}

/* Adds the prism over `base`, up to 2 on `axis`; without `sweep`, only its top. */
static ndt_cell lift(ndt_complex *complex, ndt_cell base, int axis, bool sweep) {
    if (base.dimension == 0) {
        double point[NDT_MAX_DIMENSION];
        ndt_complex_point(complex, base, point);
        point[axis] = 2;
        ndt_cell top = vertex_at(complex, point);
        return sweep ? cell_from(complex, &CELLS(base, top), 1) : top;
    }
    ndt_cell facets[32];
    ndt_cells boundaries[2];
    size_t count = 0, holes = ndt_complex_hole_count(complex, base);
    for (size_t i = 0; i <= holes; i++) {
        boundaries[i] = (ndt_cells){facets + count, ndt_complex_boundary(complex, base, i).count};
        for (size_t j = 0; j < boundaries[i].count; j++) {
            facets[count++] =
                lift(complex, ndt_complex_boundary(complex, base, i).items[j], axis, sweep);
        }
    }
    if (!sweep) {
        return cell_from(complex, boundaries, holes + 1);
    }
    facets[count++] = base;
    facets[count++] = lift(complex, base, axis, false);
    return cell_from(complex, &(ndt_cells){facets, count}, 1);
}

static ndt_cells square_ring(ndt_complex *complex, ndt_cell *ring, double low, double high) {
    for (int i = 0; i < 4; i++) {
        ring[i] = vertex_at(complex, NUMBERS(i % 3 ? high : low, i / 2 ? high : low, 0, 0));
    }
    return (ndt_cells){ring, 4};
}

static void a_face_with_a_hole_bounds_a_solid_that_bounds_a_4_cell(void **state) {
    ndt_complex *complex = new_complex(*state, 4);
    ndt_cell outer[4], inner[4], face;
    ndt_cells rings[] = {square_ring(complex, outer, 0, 3), square_ring(complex, inner, 1, 2)};
    REQUIRE_OK(ndt_complex_add_face(complex, rings, 2, &face));
    ndt_cell solid = lift(complex, face, 2, true), cell = lift(complex, solid, 3, true);
    require_counts(complex, "32 64 44 12 1");
    assert_true(measure_of(complex, CELLS(face)) == 8 && measure_of(complex, CELLS(solid)) == 16);
    require_exact_measure(complex, CELLS(cell), "32");
    assert_int_equal(require_sound(complex).darts, 2 * 192);
    ndt_complex_destroy(complex);
}

static void a_ring_loses_its_bridges_spikes_and_repeats(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_cell o[4], i[4], face;
    square_ring(complex, o, 0, 3);
    square_ring(complex, i, 1, 2);
    ndt_cells ring =
        CELLS(i[0], i[3], i[2], i[2], i[1], i[0], o[0], o[1], i[1], o[1], o[2], o[3], o[0]);
    REQUIRE_OK(ndt_complex_add_face(complex, &ring, 1, &face));
    require_counts(complex, "8 8 1");
    assert_int_equal(ndt_complex_hole_count(complex, face), 1);
    require_exact_measure(complex, CELLS(face), "8");
    require_sound(complex);

    square_ring(complex, i, 5, 6);
    ring = CELLS(i[0], i[1], i[2], i[3], i[0], o[2], o[3], o[0], o[1], o[2]);
    require_failure(*state, ndt_complex_add_face(complex, &ring, 1, &face), NDT_BAD_INPUT,
                    "2-cell 1 has a boundary in several pieces");
    ndt_complex_destroy(complex);
}

static ndt_cells shuffled(fixture *test, ndt_cells cells) {
    ndt_cell *copy = NDT_NEW(&test->arena, ndt_cell, cells.count);
    REQUIRE(copy);
    for (size_t i = 0; i < cells.count; i++) {
        size_t other = random_below(&test->random, i + 1);
        copy[i] = cells.items[i];
        copy[i] = copy[other];
        copy[other] = cells.items[i];
        copy[other].reversed = random_below(&test->random, 2);
    }
    return (ndt_cells){copy, cells.count};
}

/* Copies a cell with its lists in any order, and each axis sheared by the first. */
static ndt_cell scramble(fixture *test, const ndt_complex *from, ndt_cell cell, ndt_complex *to,
                         const double *shear) {
    if (cell.dimension == 0) {
        double point[NDT_MAX_DIMENSION] = {0};
        ndt_complex_point(from, cell, point);
        for (int axis = ndt_complex_space(to) - 1; axis >= 0; axis--) {
            point[axis] = axis > 0 ? point[axis] + shear[axis] * point[0] : shear[0] * point[0];
        }
        return vertex_at(to, point);
    }
    ndt_cells facets = shuffled(test, ndt_complex_facets(from, cell));
    ndt_cell copies[32] = {{0}};
    for (size_t i = 0; i < facets.count; i++) {
        copies[i] = scramble(test, from, facets.items[i], to, shear);
        copies[i].reversed = facets.items[i].reversed;
    }
    return cell_from(to, &(ndt_cells){copies, facets.count}, 1);
}

static ndt_complex *scrambled(fixture *test, const ndt_complex *from, int space) {
    double shear[NDT_MAX_DIMENSION] = {random_below(&test->random, 2) ? 1 : -1};
    for (int axis = 1; axis < space; axis++) {
        shear[axis] = (double)random_between(&test->random, -3, 3);
    }
    ndt_complex *to = new_complex(test, space);
    ndt_cells top = shuffled(test, all_cells(test, from, ndt_complex_dimension(from)));
    for (size_t i = 0; i < top.count; i++) {
        scramble(test, from, top.items[i], to, shear);
    }
    return to;
}

static void shuffled_lists_give_isomorphic_maps(void **state) {
    for (int n = 2; n <= 4; n++) {
        ndt_complex *grid = new_complex(*state, n);
        add_grid(grid, 2);
        for (int round = 0; round < test_rounds(2); round++) {
            ndt_complex *other = scrambled(*state, grid, n + round % 2);
            require_sound(other);
            require_isomorphic(grid, other);
            ndt_complex_destroy(other);
        }
        ndt_complex_destroy(grid);
    }
}

/* Pairing facets across the interior keeps each of the two boxes a closed orbit. */
static void facets_at_a_crowded_ridge_are_paired_across_the_interior(void **state) {
    for (int n = 2; n <= 4; n++) {
        ndt_complex *plain = new_complex(*state, n);
        ndt_cells first = box_facets(*state, plain, NUMBERS(0, 0, 0, 0), NUMBERS(1, 1, 1, 1));
        ndt_cells second = box_facets(*state, plain, NUMBERS(1, 1, 0, 0), NUMBERS(3, 2, 1, 1));
        ndt_cells both = joined(*state, first, second);
        cell_from(plain, &both, 1);
        for (int round = 0; round < test_rounds(18); round++) {
            ndt_complex *complex = scrambled(*state, plain, n + round % 3);
            assert_int_equal(require_sound(complex).components, 2);
            assert_true(round % 3 > 0 || measure_of(complex, CELLS(ndt_cell_at(n, 0))) == 3);
            ndt_complex_destroy(complex);
        }
        ndt_complex_destroy(plain);
    }
}

static void cavities_that_touch_along_a_ridge_form_one_orbit(void **state) {
    for (int n = 2; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n);
        ndt_cells first = box_facets(*state, complex, NUMBERS(1, 1, 1, 1), NUMBERS(2, 2, 2, 2));
        ndt_cells second = box_facets(*state, complex, NUMBERS(2, 2, 1, 1), NUMBERS(3, 3, 2, 2));
        ndt_cells boundaries[] = {cube_facets(*state, complex, 0, 4),
                                  shuffled(*state, joined(*state, first, second))};
        assert_true(measure_of(complex, CELLS(cell_from(complex, boundaries, 2))) == pow(4, n) - 2);
        assert_int_equal(require_sound(complex).components, 2);
        ndt_complex_destroy(complex);
    }
}

static void only_cells_on_opposite_sides_are_sewn(void **state) {
    for (int n = 2; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n);
        box_between(complex, NUMBERS(0, 0, 0, 0), NUMBERS(1, 1, 1, 1));
        box_between(complex, NUMBERS(0, 0, 0, 0), NUMBERS(2, 1, 1, 1));
        assert_int_equal(require_sound(complex).components, 2);
        box_between(complex, NUMBERS(0, 0, 0, 0), NUMBERS(-1, 1, 1, 1));
        assert_int_equal(require_sound(complex).components, 2);
        ndt_complex_destroy(complex);
    }
}

static void cells_that_bound_nothing_are_kept(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    assert_int_equal(require_sound(complex).darts, 0);
    cube_between(complex, 0, 1, 0);
    box_between(complex, NUMBERS(1, 0, 0), NUMBERS(2, 1, 0));
    box_between(complex, NUMBERS(5, 5, 5), NUMBERS(6, 5, 5));
    box_between(complex, NUMBERS(5, 6, 5), NUMBERS(5, 5, 5));
    box_between(complex, NUMBERS(5, 5, 5), NUMBERS(5, 5, 6));
    ndt_cell lone = vertex_at(complex, NUMBERS(9, 9, 9)), none;
    require_counts(complex, "15 18 7 1");
    assert_int_equal(require_sound(complex).darts, 24 + 4 + 3 * 2 + 1);
    assert_false(ndt_complex_cell_of(complex, ndt_complex_dart_of(complex, lone), 1, &none));
    ndt_complex_destroy(complex);
}

/* The ten triangles on six vertices of the projective plane. */
static void a_one_sided_surface_has_a_map_but_bounds_nothing(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell v[6], faces[10], solid;
    for (int i = 0; i < 6; i++) {
        v[i] = vertex_at(complex, NUMBERS(i, i * i, i * i * i));
    }
    for (int i = 0; i < 10; i++) {
        ndt_cells ring = CELLS(v[i % 5], v[(i + 1) % 5], v[i < 5 ? 5 : (i + 3) % 5]);
        REQUIRE_OK(ndt_complex_add_face(complex, &ring, 1, &faces[i]));
    }
    assert_int_equal(require_sound(complex).components, 1);
    require_failure(*state, ndt_complex_add_cell(complex, 3, &(ndt_cells){faces, 10}, 1, &solid),
                    NDT_BAD_INPUT, "3-cell 0 is not orientable");
    ndt_complex_destroy(complex);
}

static void broken_boundaries_are_refused_by_name(void **state) {
    static const char *const causes[] = {"is not closed at (", "has the same facet twice",
                                         "has a boundary in several pieces", "empty boundary"};
    for (int n = 2; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n);
        ndt_cells whole = cube_facets(*state, complex, 0, 1);
        ndt_cells broken[] = {{whole.items, whole.count - 1},
                              joined(*state, whole, ndt_one_cell(whole.items)),
                              joined(*state, whole, cube_facets(*state, complex, 2, 3)),
                              {NULL, 0}};
        for (size_t i = 0; i < NDT_COUNT_OF(broken); i++) {
            ndt_cell cell;
            require_failure(*state, ndt_complex_add_cell(complex, n, &broken[i], 1, &cell),
                            NDT_BAD_INPUT, causes[i]);
        }
        assert_int_equal(ndt_complex_dimension(complex), n - 1);
        require_sound(complex);
        ndt_complex_destroy(complex);
    }
}

static void wrong_arguments_are_refused(void **state) {
    fixture *test = *state;
    ndt_complex *complex = NULL;
    assert_int_equal(ndt_complex_create(test->context, 17, &complex), NDT_BAD_ARGUMENT);
    complex = new_complex(test, 2);
    ndt_cell a = vertex_at(complex, NUMBERS(0, 0)), cell;
    assert_int_equal(ndt_complex_add_vertex(complex, NUMBERS(0, NAN), &cell), NDT_BAD_ARGUMENT);
    require_failure(test, ndt_complex_add_exact_vertex(complex, (const char *[]){"1", "x"}, &cell),
                    NDT_BAD_INPUT, "\"x\"");
    require_failure(test, ndt_complex_add_edge(complex, a, ndt_cell_at(0, 1), &cell),
                    NDT_BAD_ARGUMENT, "there is no 0-cell 1");
    require_failure(test, ndt_complex_add_cell(complex, 1, &CELLS(a), 1, &cell), NDT_BAD_INPUT,
                    "does not have two ends");
    assert_int_equal(ndt_complex_add_edge(complex, a, a, &cell), NDT_BAD_INPUT);
    assert_int_equal(ndt_complex_add_cell(complex, 2, &CELLS(a), 1, &cell), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_complex_add_simplex(complex, 3, NULL, &cell), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_complex_add_feature(complex, &(ndt_complex_feature){0}), NDT_BAD_ARGUMENT);
    require_counts(complex, "1");
    ndt_complex_destroy(complex);
}

static void too_many_darts_are_refused_before_they_are_made(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 16);
    double low[16] = {0}, high[16] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, corners[11 * 16] = {0};
    ndt_cell cell;
    require_failure(test, ndt_complex_add_box(complex, low, high, &cell), NDT_LIMIT_EXCEEDED,
                    "darts");
    require_counts(complex, "");

    /* A 10-simplex has 19,958,400 darts, so four fit. */
    for (int axis = 0; axis < 10; axis++) {
        corners[(axis + 1) * 16 + axis] = 1;
    }
    for (int copy = 0; copy < 5; copy++) {
        corners[0] = -copy;
        assert_int_equal(ndt_complex_add_simplex(complex, 10, corners, &cell),
                         copy < 4 ? NDT_OK : NDT_LIMIT_EXCEEDED);
    }
    assert_true(ndt_context_memory_used(test->context) < 10000000);
    ndt_complex_destroy(complex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(grids_of_cubes_have_their_known_counts),
        TEST(simplices_have_their_known_counts),
        TEST(equal_cells_are_stored_once_and_keep_the_direction_asked),
        TEST(a_cell_with_holes_is_one_cell_of_several_orbits),
        TEST(a_face_with_a_hole_bounds_a_solid_that_bounds_a_4_cell),
        TEST(a_ring_loses_its_bridges_spikes_and_repeats),
        TEST(shuffled_lists_give_isomorphic_maps),
        TEST(facets_at_a_crowded_ridge_are_paired_across_the_interior),
        TEST(cavities_that_touch_along_a_ridge_form_one_orbit),
        TEST(only_cells_on_opposite_sides_are_sewn),
        TEST(cells_that_bound_nothing_are_kept),
        TEST(a_one_sided_surface_has_a_map_but_bounds_nothing),
        TEST(broken_boundaries_are_refused_by_name),
        TEST(wrong_arguments_are_refused),
        TEST(too_many_darts_are_refused_before_they_are_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
