#include "exact/determinant.h"
#include "exact/predicates.h"
#include "support/rationals.h"

typedef enum stage {
    BY_FILTER,
    BY_SMALL_BOUND,
    BY_RESIDUE,
    BY_GMP,
    OFF_THE_LATTICE,
    STAGES,
} stage;

/* The sign by the general algorithm, and a tally of the stages that it must have come from. */
static int general_sign(const ndt_determinant *determinant, int *tally) {
    ndt_estimate estimate = ndt_determinant_estimate(determinant);
    tally[determinant->points->exact              ? OFF_THE_LATTICE
          : fabs(estimate.value) > estimate.error ? BY_FILTER
          : estimate.error < 0.5                  ? BY_SMALL_BOUND
          : estimate.error < 0x1p126              ? BY_RESIDUE
                                                  : BY_GMP]++;
    return ndt_determinant_settle(determinant, estimate);
}

static void require_every_stage(const int *tally) {
    for (int i = 0; i < STAGES; i++) {
        REQUIRE(tally[i] > 0);
    }
}

static void check_orientation(point_sample *sample, int *tally) {
    const ndt_points *points = &sample->points;
    const uint32_t *p = sample->indices;
    int n = points->dimension, expected = sample_orientation(sample, NULL, n, p);
    assert_int_equal(ndt_orient(points, p), expected);
    assert_int_equal(general_sign(&(ndt_determinant){points, NULL, n, false, p[0], p + 1}, tally),
                     expected);
    if (n == 2) {
        assert_int_equal(ndt_orient2(points, 0, 1, p[0], p[1], p[2]), expected);
    } else if (n == 3) {
        assert_int_equal(ndt_orient3(points, p[0], p[1], p[2], p[3]), expected);
    }
}

static void orientation_is_exact_at_every_stage(void **state) {
    fixture *test = *state;
    int tally[STAGES] = {0};
    for (int round = 1; round <= test_rounds(2000); round++) {
        int n = round % 4 ? 1 + round % 3 : 4 + round / 4 % 5;
        point_sample sample;
        if (round % 200 != 0) {
            sample_make(&sample, test, n, n + 1, n + (round % 7 == 0));
        } else {
            n = NDT_MAX_DIMENSION;
            sample_draw(&sample, &test->random, SAMPLE_LATTICE, n, n + 1, n);
            sample_nudge(&sample, &test->random, 0);
            sample_gather(&sample, &test->arena);
        }
        random_shuffle(&test->random, sample.indices, (size_t)n + 1);
        check_orientation(&sample, tally);
        rational_rows_clear(&sample.real);
    }
    require_every_stage(tally);
}

/* Adding multiples of rows to each other keeps the volume at 1 while the coordinates grow, so that
 * doubles lose the sign altogether. */
static void a_sliver_of_unit_volume_keeps_its_sign(void **state) {
    fixture *test = *state;
    int tally[STAGES] = {0};
    mpq_t factor;
    mpq_init(factor);
    for (int round = 0; round < test_rounds(350); round++) {
        int n = 2 + round % 7;
        size_t bits = (size_t)random_between(&test->random, 4, 56), reached = 0;
        point_sample sample = {.remote = round % 5 == 0};
        rational_rows_init(&sample.real, n + 1, n);
        for (int axis = 0; axis < n; axis++) {
            mpq_set_ui(sample.real.at[axis + 1][axis], 1, 1);
        }
        for (int row = 0; reached < bits; row = (row + 1) % n) {
            mpq_set_si(factor, random_between(&test->random, -3, 3), 1);
            mpq_t *target = sample.real.at[1 + (row + 1) % n];
            rational_row_add(target, sample.real.at[1 + row], factor, n);
            reached = mpz_sizeinbase(mpq_numref(target[0]), 2);
        }
        sample_gather(&sample, &test->arena);
        assert_int_equal(ndt_orient(&sample.points, sample.indices), 1);
        random_shuffle(&test->random, sample.indices, (size_t)n + 1);
        check_orientation(&sample, tally);
        rational_rows_clear(&sample.real);
    }
    mpq_clear(factor);
    REQUIRE(tally[BY_RESIDUE] > 0 && tally[BY_GMP] > 0);
}

static void orientation_is_seen_on_any_axes(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(700); round++) {
        int n = 2 + round % 7, k = (int)random_between(&test->random, 1, NDT_MIN(n, 5)), axes[8];
        point_sample sample;
        sample_make(&sample, test, n, k + 1, k + round % 2);
        uint32_t order[] = {0, 1, 2, 3, 4, 5, 6, 7};
        random_shuffle(&test->random, order, (size_t)n);
        for (size_t i = 0; i < NDT_COUNT_OF(axes); i++) {
            axes[i] = (int)order[i];
        }
        int expected = sample_orientation(&sample, axes, k, sample.indices);
        assert_int_equal(ndt_orient_on(&sample.points, axes, k, sample.indices), expected);
        if (k == 2) {
            assert_int_equal(ndt_orient2(&sample.points, axes[0], axes[1], 0, 1, 2), expected);
        }
        rational_rows_clear(&sample.real);
    }
}

static void squared_distance(mpq_t square, mpq_t *a, mpq_t *b, int dimension) {
    mpq_t term;
    mpq_init(term);
    mpq_set_ui(square, 0, 1);
    for (int axis = 0; axis < dimension; axis++) {
        mpq_sub(term, a[axis], b[axis]);
        mpq_mul(term, term, term);
        mpq_add(square, square, term);
    }
    mpq_clear(term);
}

/* Finds the centre of the sphere through the first n + 1 points, and compares distances. */
static int plain_in_sphere(rational_rows *real) {
    int n = real->columns;
    rational_rows system;
    rational_rows_init(&system, n + 1, n + 1);
    for (int i = 0; i < n; i++) {
        for (int axis = 0; axis < n; axis++) {
            mpq_sub(system.at[i][axis], real->at[i + 1][axis], real->at[0][axis]);
        }
        squared_distance(system.at[i][n], real->at[i + 1], real->at[0], n);
        mpq_div_2exp(system.at[i][n], system.at[i][n], 1);
    }
    rational_rows_reduce(&system, NULL);
    mpq_t *centre = system.at[n];
    for (int axis = 0; axis < n; axis++) {
        mpq_div(centre[axis], system.at[axis][n], system.at[axis][axis]);
        mpq_add(centre[axis], centre[axis], real->at[0][axis]);
    }
    squared_distance(system.at[0][0], centre, real->at[0], n);
    squared_distance(system.at[0][1], centre, real->at[n + 1], n);
    int sign = ndt_sign_of(mpq_cmp(system.at[0][0], system.at[0][1]));
    rational_rows_clear(&system);
    return sign;
}

/* Gives every point the coordinates of the first, in another order and with other signs. */
static void put_on_one_sphere(rational_rows *real, test_random *random) {
    uint32_t order[] = {0, 1, 2, 3, 4, 5, 6, 7};
    for (int point = 1; point < real->rows; point++) {
        random_shuffle(random, order, (size_t)real->columns);
        for (int axis = 0; axis < real->columns; axis++) {
            (random_below(random, 2) ? mpq_set : mpq_neg)(real->at[point][axis],
                                                          real->at[0][order[axis]]);
        }
    }
}

static void the_sphere_test_is_exact_at_every_stage(void **state) {
    fixture *test = *state;
    int tally[STAGES] = {0};
    for (int round = 0; round < test_rounds(1200); round++) {
        int n = round % 5 ? 2 : 1 + round / 10 % 8;
        sample_kind kind = round % 2 ? SAMPLE_LATTICE : random_below(&test->random, SAMPLE_KINDS);
        point_sample sample;
        int power = sample_draw(&sample, &test->random, kind, n, n + 2, n + 2);
        if (round % 7 != 0) {
            put_on_one_sphere(&sample.real, &test->random);
        }
        sample_nudge(&sample, &test->random, power);
        sample_gather(&sample, &test->arena);
        uint32_t *p = sample.indices;
        int orientation = ndt_orient(&sample.points, p);
        p[0] = orientation < 0;
        p[1] = orientation > 0;
        if (orientation != 0) {
            int expected = plain_in_sphere(&sample.real);
            assert_int_equal(ndt_in_sphere(&sample.points, p, p[n + 1]), expected);
            general_sign(&(ndt_determinant){&sample.points, NULL, n, true, p[n + 1], p}, tally);
            REQUIRE(n != 2 || ndt_in_circle(&sample.points, p[0], p[1], 2, 3) == expected);
        }
        rational_rows_clear(&sample.real);
    }
    require_every_stage(tally);
}

static void the_largest_matrix_does_not_overflow(void **state) {
    enum {
        N = NDT_MAX_DIMENSION
    };
    (void)state;
    double coordinates[(N + 3) * N];
    uint32_t corners[N + 3];
    for (int point = 0; point < N + 3; point++) {
        for (int axis = 0; axis < N; axis++) {
            bool far = point == axis + 1 || point > N;
            coordinates[point * N + axis] = far ? NDT_LATTICE_BOUND : -NDT_LATTICE_BOUND;
        }
        corners[point] = (uint32_t)point;
    }
    coordinates[(N + 2) * N]--;
    ndt_points points = {.dimension = N, .count = N + 3, .coordinates = coordinates};
    assert_int_equal(ndt_orient(&points, corners), 1);
    assert_int_equal(ndt_in_sphere(&points, corners, N + 1), 0);
    assert_int_equal(ndt_in_sphere(&points, corners, N + 2), 1);
}

static int plain_rank(rational_rows *real) {
    for (int point = real->rows - 1; point >= 0; point--) {
        for (int axis = 0; axis < real->columns; axis++) {
            mpq_sub(real->at[point][axis], real->at[point][axis], real->at[0][axis]);
        }
    }
    return rational_rows_reduce(real, NULL);
}

static void the_rank_comes_with_a_basis_and_axes(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(400); round++) {
        int n = 1 + round % 8, spanning = (int)random_between(&test->random, 1, n + 1), axes[8];
        uint32_t count = (uint32_t)(spanning + round % 3), basis[9];
        point_sample sample;
        sample_make(&sample, test, n, (int)count, spanning);
        random_shuffle(&test->random, sample.indices, count);
        int rank = ndt_affine_rank(&sample.points, sample.indices, count, basis, axes);
        REQUIRE(sample_orientation(&sample, axes, rank, basis) != 0);
        for (int i = 1; i < rank; i++) {
            REQUIRE(axes[i - 1] < axes[i]);
        }
        assert_int_equal(rank, plain_rank(&sample.real));
        assert_int_equal(ndt_affine_rank(&sample.points, NULL, 0, NULL, NULL), -1);
        rational_rows_clear(&sample.real);
    }
}

/* Writes the facets of the simplex whose corners start at `first`, to enclose its signed volume. */
static uint32_t *write_boundary(uint32_t *facets, uint32_t first, int n) {
    for (int omitted = 0; omitted <= n; omitted++, facets += n) {
        for (int i = 0; i < n; i++) {
            int corner = omitted % 2 && i < 2 ? 1 - i : i;
            facets[i] = first + (uint32_t)(corner + (corner >= omitted));
        }
    }
    return facets;
}

static void the_volumes_of_mirror_images_cancel(void **state) {
    fixture *test = *state;
    mpq_t volume, other;
    mpq_inits(volume, other, NULL);
    for (int round = 0; round < test_rounds(400); round++) {
        int n = round % 8 ? 2 + round % 2 : 4 + round / 8 % 5;
        sample_kind kind = round % 3 ? SAMPLE_LATTICE : random_below(&test->random, SAMPLE_KINDS);
        point_sample sample;
        int power = sample_draw(&sample, &test->random, kind, n, 2 * n + 2, 2 * n + 2);
        for (int i = 0; i < (n + 1) * n; i++) {
            (i % n ? mpq_set : mpq_neg)(sample.real.at[n + 1 + i / n][i % n],
                                        sample.real.at[i / n][i % n]);
        }
        sample_nudge(&sample, &test->random, power);
        sample_gather(&sample, &test->arena);
        uint32_t facets[2 * 9 * 8];
        write_boundary(write_boundary(facets, 0, n), (uint32_t)n + 1, n);
        sample_volume(volume, &sample, NULL, n, sample.indices);
        sample_volume(other, &sample, NULL, n, sample.indices + n + 1);
        assert_int_equal(ndt_volume_sign(&sample.points, facets, (size_t)n + 1), mpq_sgn(volume));
        mpq_add(volume, volume, other);
        assert_int_equal(ndt_volume_sign(&sample.points, facets, 2 * (size_t)n + 2),
                         mpq_sgn(volume));
        rational_rows_clear(&sample.real);
    }
    mpq_clears(volume, other, NULL);
}

static void anticlockwise_is_positive(void **state) {
    fixture *test = *state;
    ndt_points flat = points_from_text(&test->arena, 2, "0 0  1 0  0 1  0.5 0.5");
    ndt_points solid = points_from_text(&test->arena, 3, "0 0 0  1 0 0  0 1 0  0 0 1");
    const uint32_t edges[] = {0, 1, 1, 2, 2, 0}, triangles[] = {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
    assert_int_equal(ndt_orient2(&flat, 0, 1, 0, 1, 2), 1);
    assert_int_equal(ndt_in_circle(&flat, 0, 1, 2, 3), 1);
    assert_int_equal(ndt_volume_sign(&flat, edges, 3), 1);
    assert_int_equal(ndt_volume_sign(&flat, NULL, 0), 0);
    assert_int_equal(ndt_orient3(&solid, 0, 1, 2, 3), 1);
    assert_int_equal(ndt_volume_sign(&solid, triangles, 4), 1);
}

static void points_compare_by_their_exact_coordinates(void **state) {
    for (int round = 0; round < test_rounds(1500); round++) {
        int n = 1 + round % 4, order = 0;
        point_sample sample;
        sample_make(&sample, *state, n, 4, 2);
        for (int axis = 0; axis < n; axis++) {
            int sign = ndt_sign_of(mpq_cmp(sample.real.at[2][axis], sample.real.at[3][axis]));
            assert_int_equal(ndt_compare_axis(&sample.points, axis, 2, 3), sign);
            order = order ? order : sign;
        }
        assert_int_equal(ndt_compare_points(&sample.points, 2, 3), order);
        assert_int_equal(ndt_compare_points(&sample.points, 2, 2), 0);
        REQUIRE(order || ndt_points_hash(&sample.points, 2) == ndt_points_hash(&sample.points, 3));
        rational_rows_clear(&sample.real);
    }
}

/* The length is the distance, cut to a random number of bits. */
static void distances_compare_with_lengths_that_are_nearly_theirs(void **state) {
    fixture *test = *state;
    mpq_t square, length;
    mpq_inits(square, length, NULL);
    for (int round = 0; round < test_rounds(1200); round++) {
        point_sample sample;
        sample_make(&sample, test, 1 + round % 8, 3, 3);
        squared_distance(square, sample.real.at[1], sample.real.at[2], sample.real.columns);
        mpz_ptr root = mpq_numref(length);
        mpz_mul(root, mpq_numref(square), mpq_denref(square));
        mpz_sqrt(root, root);
        int64_t cut = (int64_t)mpz_sizeinbase(root, 2) - random_between(&test->random, 30, 70);
        mpz_tdiv_q_2exp(root, root, (mp_bitcnt_t)NDT_MAX(cut, 0));
        mpz_add_ui(root, root, random_below(&test->random, 2));
        mpz_mul_2exp(root, root, (mp_bitcnt_t)NDT_MAX(cut, 0));
        mpq_set_den(length, mpq_denref(square));
        mpq_canonicalize(length);
        ndt_number number;
        REQUIRE_OK(ndt_number_from_rational(&test->arena, length, &number));
        mpq_mul(length, length, length);
        assert_int_equal(ndt_compare_distance(&sample.points, 1, 2, number),
                         ndt_sign_of(mpq_cmp(square, length)));
        rational_rows_clear(&sample.real);
    }
    mpq_clears(square, length, NULL);
}

static void a_distance_can_equal_its_length(void **state) {
    static const char *const cases[][2] = {
        {"85000.001 7 85000.002 7", "0.001"},
        {"0.1 0.1 0.4 0.5", "0.5"},
        {"0 0 3e-390 4e-390", "5e-390"},
        {"1/7 0 4/7 4/7 1e-40 1e40", "5/7"},
        {"1 1 1 1", "0"},
    };
    fixture *test = *state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ndt_points points = points_from_text(&test->arena, 2, cases[i][0]);
        ndt_number length = number_from_text(&test->arena, cases[i][1]);
        assert_int_equal(ndt_compare_distance(&points, 0, 1, length), 0);
        length = number_from_text(&test->arena, "1e299");
        assert_int_equal(ndt_compare_distance(&points, 0, 1, length), -1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(anticlockwise_is_positive),
        TEST(orientation_is_exact_at_every_stage),
        TEST(a_sliver_of_unit_volume_keeps_its_sign),
        TEST(orientation_is_seen_on_any_axes),
        TEST(the_sphere_test_is_exact_at_every_stage),
        TEST(the_largest_matrix_does_not_overflow),
        TEST(the_rank_comes_with_a_basis_and_axes),
        TEST(the_volumes_of_mirror_images_cancel),
        TEST(points_compare_by_their_exact_coordinates),
        TEST(distances_compare_with_lengths_that_are_nearly_theirs),
        TEST(a_distance_can_equal_its_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
