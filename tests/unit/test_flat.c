#include "exact/predicates.h"
#include "support/testing.h"
#include "triangulate/flat.h"

#include <math.h>
#include <string.h>

enum {
    COUNT = 12,
    MOST = 6, /* dimensions */
};

static const uint32_t ALL[COUNT] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

/* Random points of a random k-flat, each moved by up to `noise` on every axis. */
static ndt_points scatter(fixture *test, int n, int k, int noise) {
    double *coordinates = NDT_NEW_ZEROED(&test->arena, double, (size_t)(COUNT * n));
    REQUIRE(coordinates);
    for (int direction = 0; direction < k; direction++) {
        int64_t step[MOST];
        for (int axis = 0; axis < n; axis++) {
            step[axis] = random_between(&test->random, -9, 9) + (axis == direction ? 60 : 0);
        }
        for (int i = 0; i < COUNT; i++) {
            int64_t times = random_between(&test->random, -100, 100);
            for (int axis = 0; axis < n; axis++) {
                coordinates[i * n + axis] += (double)(times * step[axis]);
            }
        }
    }
    for (int i = 0; i < COUNT * n; i++) {
        coordinates[i] += (double)random_between(&test->random, -noise, noise);
    }
    return (ndt_points){.dimension = n, .count = COUNT, .coordinates = coordinates};
}

/* The sum over the points of the product of their heights along two of the directions. */
static double moment(const ndt_flat *flat, const ndt_points *points, int p, int q) {
    double products = 0, sums[2] = {0, 0};
    for (uint32_t i = 0; i < COUNT; i++) {
        double heights[2] = {0, 0};
        for (int axis = 0; axis < points->dimension; axis++) {
            heights[0] += flat->directions[p][axis] * ndt_point(points, i)[axis];
            heights[1] += flat->directions[q][axis] * ndt_point(points, i)[axis];
        }
        products += heights[0] * heights[1];
        sums[0] += heights[0];
        sums[1] += heights[1];
    }
    return products - sums[0] * sums[1] / COUNT;
}

static void directions_are_the_principal_axes_in_any_dimension(void **state) {
    for (int round = 0; round < test_rounds(200); round++) {
        int n = 2 + round % (MOST - 1), k = 1 + round / 5 % (n - 1);
        ndt_points points = scatter(*state, n, k, 50);
        ndt_flat flat;
        ndt_flat_fit(&flat, &points, ALL, COUNT, k);
        double residue = 0;
        for (int p = 0; p < n; p++) {
            for (int q = 0; q <= p; q++) {
                double cosine = 0;
                for (int axis = 0; axis < n; axis++) {
                    cosine += flat.directions[p][axis] * flat.directions[q][axis];
                }
                REQUIRE(fabs(cosine - (p == q)) < 1e-14);
                REQUIRE(p == q || fabs(moment(&flat, &points, p, q)) < 1e-5);
                REQUIRE(moment(&flat, &points, p, p) <= moment(&flat, &points, q, q));
            }
            residue += p >= k ? moment(&flat, &points, p, p) : 0;
        }
        for (uint32_t i = 0; i < COUNT; i++) {
            residue -= pow(ndt_flat_distance(&flat, &points, i), 2);
        }
        REQUIRE(fabs(residue) < 1e-5);
    }
}

static void order_and_translation_change_no_bit(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(200); round++) {
        int n = 3 + round % 3;
        ndt_points points = scatter(test, n, 2, round % 4);
        ndt_flat flat, moved;
        ndt_flat_fit(&flat, &points, ALL, COUNT, 2);
        double distance = ndt_flat_distance(&flat, &points, 5);
        uint32_t order[COUNT];
        random_shuffle(&test->random, memcpy(order, ALL, sizeof ALL), COUNT);
        for (int i = 0; i < COUNT * n; i++) {
            points.coordinates[i] += 1e15 / (1 << i % n);
        }
        ndt_flat_fit(&moved, &points, order, COUNT, 2);
        for (int row = 0; row < n; row++) {
            assert_memory_equal(flat.directions[row], moved.directions[row],
                                (size_t)n * sizeof(double));
        }
        REQUIRE(ndt_flat_distance(&moved, &points, 5) == distance);
    }
}

static void an_axis_parallel_flat_is_exactly_so(void **state) {
    for (int round = 0; round < test_rounds(60); round++) {
        int n = 2 + round % 4, normal = round / 4 % n;
        ndt_points points = scatter(*state, n, n, 0);
        for (int i = 0; i < COUNT; i++) {
            points.coordinates[i * n + normal] = 1234567;
        }
        ndt_flat flat;
        ndt_flat_fit(&flat, &points, ALL, COUNT, n - 1);
        for (int i = 0; i < n; i++) {
            REQUIRE(flat.directions[n - 1][i] == (i == normal));
            REQUIRE(flat.directions[i][normal] == (i == n - 1));
        }
        REQUIRE(ndt_flat_distance(&flat, &points, 3) == 0);
    }
}

/* A strip along (2, 3, 6), across (3, -6, 2), with the normal (6, 2, -3). */
static void a_long_thin_face_keeps_its_normal(void **state) {
    (void)state;
    for (int digits = 1; digits <= 10; digits++) {
        double along[] = {0, pow(10, digits), pow(10, digits) + 7, 1}, across[] = {0, 1, 3, 2};
        double coordinates[12];
        for (int i = 0; i < 4; i++) {
            coordinates[3 * i] = 2 * along[i] + 3 * across[i];
            coordinates[3 * i + 1] = 3 * along[i] - 6 * across[i];
            coordinates[3 * i + 2] = 6 * along[i] + 2 * across[i];
        }
        ndt_points points = {.dimension = 3, .count = 4, .coordinates = coordinates};
        ndt_flat flat;
        ndt_flat_fit(&flat, &points, ALL, 4, 2);
        const double *normal = flat.directions[2];
        REQUIRE(fabs(3 * normal[0] - 6 * normal[1] + 2 * normal[2]) < 1e-9 + 1e-14 * along[1]);
        REQUIRE(fabs(2 * normal[0] + 3 * normal[1] + 6 * normal[2]) < 1e-9);
    }
}

static void a_face_too_small_for_its_doubles_is_fitted_from_exact_values(void **state) {
    fixture *test = *state;
    static const char *const texts[] = {
        "0",    "0",  "0",    "1e-40", "0", "1e-40", "0", "2e-40", "0", /* the face */
        "-1/3", "-7", "-1e9",
    };
    ndt_number numbers[NDT_COUNT_OF(texts)];
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        const char *why = NULL;
        ndt_text text = {texts[i], strlen(texts[i])};
        REQUIRE_OK(ndt_number_parse(&test->arena, text, &numbers[i], &why));
    }
    ndt_vertices vertices = {3, 4, numbers, NULL};
    ndt_points points;
    REQUIRE_OK(ndt_points_gather(&test->arena, &vertices, (uint32_t[]){3, 0, 1, 2}, 4, &points));
    ndt_flat flat;
    ndt_flat_fit(&flat, &points, ALL + 1, 3, 2);
    REQUIRE(fabs(fabs(flat.directions[2][0] - flat.directions[2][2]) - sqrt(2)) < 1e-12);
}

static void the_image_keeps_collinear_points_collinear(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(60); round++) {
        int n = 3 + round % 3;
        ndt_points points = scatter(test, n, 2, 5), image;
        for (int axis = 0; axis < n; axis++) {
            double *on_axis = points.coordinates + axis;
            on_axis[2 * n] = 3 * on_axis[n] - 2 * on_axis[0];
        }
        ndt_flat flat;
        ndt_flat_fit(&flat, &points, ALL, COUNT, 2);
        REQUIRE_OK(ndt_flat_project(&test->arena, &flat, &points, ALL, COUNT, &image));
        assert_int_equal(image.dimension, 2);
        assert_int_equal(ndt_orient2(&image, 0, 1, 0, 1, 2), 0);
        assert_int_equal(ndt_affine_rank(&image, ALL, COUNT, NULL, NULL), 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(directions_are_the_principal_axes_in_any_dimension),
        TEST(order_and_translation_change_no_bit),
        TEST(an_axis_parallel_flat_is_exactly_so),
        TEST(a_long_thin_face_keeps_its_normal),
        TEST(a_face_too_small_for_its_doubles_is_fitted_from_exact_values),
        TEST(the_image_keeps_collinear_points_collinear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
