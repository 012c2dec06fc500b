#include "support/complexes.h"

#include "exact/rounding.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST = 5,
};

/* By expansion along the first row that is left, skipping the columns in `used`. */
static void plain_determinant(mpq_t result, mpq_t matrix[MOST][MOST], int size, unsigned used) {
    int row = __builtin_popcount(used);
    mpq_set_ui(result, row == size, 1);
    mpq_t term;
    mpq_init(term);
    for (int column = 0, sign = 1; column < size; column++) {
        if (!(used >> column & 1)) {
            plain_determinant(term, matrix, size, used | 1U << column);
            mpq_mul(term, term, matrix[row][column]);
            (sign > 0 ? mpq_add : mpq_sub)(result, result, term);
            sign = -sign;
        }
    }
    mpq_clear(term);
}

/* The square of a simplex's measure is the Gram determinant of its edges over k! squared. */
static double plain_measure(mpq_t corners[MOST + 1][MOST], int k, int n) {
    mpq_t gram[MOST][MOST], a, b;
    mpq_inits(a, b, NULL);
    for (int i = 0; i < k * k; i++) {
        mpq_init(gram[i / k][i % k]);
        for (int axis = 0; axis < n; axis++) {
            mpq_sub(a, corners[i / k + 1][axis], corners[0][axis]);
            mpq_sub(b, corners[i % k + 1][axis], corners[0][axis]);
            mpq_mul(a, a, b);
            mpq_add(gram[i / k][i % k], gram[i / k][i % k], a);
        }
    }
    plain_determinant(a, gram, k, 0);
    mpq_set_d(b, pow(round(tgamma(k + 1)), 2));
    mpq_div(a, a, b);
    double measure = ndt_round_root(a);
    for (int i = 0; i < k * k; i++) {
        mpq_clear(gram[i / k][i % k]);
    }
    mpq_clears(a, b, NULL);
    return measure;
}

static ndt_cell random_vertex(fixture *test, ndt_complex *complex, mpq_t *point, bool decimal) {
    static const long denominators[] = {1, 10, 1000, 1000000000000, 3, 7};
    char texts[MOST][48];
    const char *coordinates[MOST];
    for (int axis = 0; axis < ndt_complex_space(complex); axis++) {
        snprintf(texts[axis], sizeof texts[axis], "%ld/%ld",
                 (long)random_between(&test->random, -99999999, 99999999),
                 denominators[random_below(&test->random, decimal ? 4 : 6)]);
        mpq_init(point[axis]);
        mpq_set_str(point[axis], texts[axis], 10);
        mpq_canonicalize(point[axis]);
        coordinates[axis] = texts[axis];
    }
    ndt_cell vertex;
    REQUIRE_OK(ndt_complex_add_exact_vertex(complex, coordinates, &vertex));
    return vertex;
}

static ndt_cell simplex_on(ndt_complex *complex, const ndt_cell *vertices, unsigned set) {
    ndt_cell facets[MOST + 1] = {{0}};
    size_t count = 0;
    for (unsigned rest = set; (set & (set - 1)) != 0 && rest != 0; rest &= rest - 1) {
        facets[count++] = simplex_on(complex, vertices, set ^ (rest & -rest));
    }
    return count ? cell_from(complex, &(ndt_cells){facets, count}, 1)
                 : vertices[__builtin_ctz(set)];
}

static void measures_of_random_simplices_match_the_gram_determinant(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(60); round++) {
        int n = 1 + round % MOST, k = (int)random_between(&test->random, 1, n);
        ndt_complex *complex = new_complex(test, n);
        mpq_t corners[MOST + 1][MOST];
        ndt_cell vertices[MOST + 1];
        for (int i = 0; i <= k; i++) {
            vertices[i] = random_vertex(test, complex, corners[i], round % 2);
        }
        ndt_cell simplex = simplex_on(complex, vertices, (2U << k) - 1);
        assert_true(measure_of(complex, CELLS(simplex)) == plain_measure(corners, k, n));
        for (int i = 0; i < (k + 1) * n; i++) {
            mpq_clear(corners[i / n][i % n]);
        }
        ndt_complex_destroy(complex);
    }
}

static void a_shear_keeps_volume_and_mirroring_keeps_it_positive(void **state) {
    for (int n = 1; n <= MOST; n++) {
        double corners[MOST << MOST] = {0};
        for (int i = 0; i < n << n; i++) {
            for (int direction = 0; direction < n; direction++) {
                corners[i] -= (i / n >> direction & 1) * (NDT_MIN(direction, i % n) + 1) * 0.5;
            }
        }
        ndt_complex *complex = new_complex(*state, n);
        ndt_cell cube;
        REQUIRE_OK(ndt_complex_add_cube(complex, n, corners, &cube));
        assert_true(measure_of(complex, CELLS(cube)) == pow(0.5, n));
        ndt_complex_destroy(complex);
    }
}

static void decimals_are_measured_as_written(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell box =
        box_between(complex, NUMBERS(85000.1, 446000.2, 0), NUMBERS(85000.2, 446000.4, 0.3));
    require_exact_measure(complex, CELLS(box), "0.006");
    ndt_cell corner;
    REQUIRE_OK(
        ndt_complex_add_simplex(complex, 3, NUMBERS(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1), &corner));
    require_exact_measure(complex, CELLS(corner), "1/6");
    assert_true(measure_of(complex, ndt_complex_facets(complex, box)) == 0.22);
    assert_true(measure_of(complex, all_cells(*state, complex, 0)) == 12);
    assert_true(measure_of(complex, (ndt_cells){0}) == 0);

    char *text = NULL;
    assert_int_equal(ndt_complex_exact_measure(complex, ndt_complex_facets(complex, box), &text),
                     NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_complex_exact_coordinate(complex, ndt_cell_at(0, 0), 3, &text),
                     NDT_BAD_ARGUMENT);
    REQUIRE_OK(ndt_complex_exact_coordinate(complex, ndt_cell_at(0, 0), 1, &text));
    assert_string_equal(text, "446000.2");
    ndt_complex_free_text(complex, text);
    ndt_complex_destroy(complex);
}

static void a_double_stands_for_its_shortest_decimal(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 1);
    for (int round = 0; round < test_rounds(2000); round++) {
        double value = (double)((int64_t)random_word(&test->random) >> round % 64) /
                       pow(10, (double)random_below(&test->random, 20));
        ndt_digits shortest = ndt_double_text(value);
        ndt_cell exact;
        REQUIRE_OK(
            ndt_complex_add_exact_vertex(complex, (const char *[]){shortest.string}, &exact));
        assert_int_equal(vertex_at(complex, &value).index, exact.index);
    }
    ndt_complex_destroy(complex);
}

static void normals_of_facets_point_outward(void **state) {
    for (int n = 1; n <= MOST; n++) {
        ndt_complex *complex = new_complex(*state, n);
        ndt_cells facets = ndt_complex_facets(complex, cube_between(complex, 1, -1, 0));
        for (size_t i = 0; i < facets.count; i++) {
            double normal[MOST], centre[MOST];
            REQUIRE_OK(ndt_complex_normal(complex, facets.items[i], normal));
            REQUIRE_OK(ndt_complex_barycentre(complex, facets.items[i], centre));
            assert_memory_equal(normal, centre, (size_t)n * sizeof *normal);
        }
        ndt_complex_destroy(complex);
    }
}

static void a_polygon_faces_the_side_from_which_it_turns_anticlockwise(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell face;
    double normal[3];
    const double *concave = NUMBERS(1, 4, 3, 2, 0, 0, 2, 8, 6, 0, 8, 6, 0, 0, 0);
    REQUIRE_OK(ndt_complex_add_polygon(complex, concave, 5, &face));
    REQUIRE_OK(ndt_complex_normal(complex, face, normal));
    assert_memory_equal(normal, NUMBERS(0, -0.6, 0.8), sizeof normal);
    assert_true(measure_of(complex, CELLS(face)) == 15);
    ndt_complex_destroy(complex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(measures_of_random_simplices_match_the_gram_determinant),
        TEST(a_shear_keeps_volume_and_mirroring_keeps_it_positive),
        TEST(decimals_are_measured_as_written),
        TEST(a_double_stands_for_its_shortest_decimal),
        TEST(normals_of_facets_point_outward),
        TEST(a_polygon_faces_the_side_from_which_it_turns_anticlockwise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
