#include "exact/predicates.h"
#include "exact/rounding.h"
#include "support/rationals.h"

#include <stdlib.h>

/* The promises of one coordinate's double, given the same coordinate of the point before. */
static void check_double(const ndt_points *points, uint32_t point, int axis) {
    uint32_t before = point ? point - 1 : 0;
    double near = ndt_point(points, point)[axis], other = ndt_point(points, before)[axis];
    mpq_t value, term;
    mpq_inits(value, term, NULL);
    ndt_points_local(value, points, point, axis);
    ndt_points_local(term, points, before, axis);
    REQUIRE(near == other || ndt_sign_of(mpq_cmp(value, term)) == ndt_sign_of(near - other));
    REQUIRE(fabs(near) <= NDT_LATTICE_BOUND);
    REQUIRE(ndt_points_exact(points, point) || near == floor(near));
    mpq_set_d(term, near);
    mpq_sub(value, value, term);
    REQUIRE(fabs(mpq_get_d(value)) <= points->slack);
    mpq_clears(value, term, NULL);
}

static void check_doubles(const ndt_points *points) {
    assert_int_equal(points->slack == 0, points->exact == NULL);
    for (uint32_t point = 0; point < points->count; point++) {
        for (int axis = 0; axis < points->dimension; axis++) {
            check_double(points, point, axis);
        }
    }
}

static void a_frame_loses_nothing(void **state) {
    mpq_t value;
    mpq_init(value);
    for (int round = 0; round < test_rounds(800); round++) {
        int n = 1 + round % 8, count = 1 + round % 7;
        point_sample sample;
        sample_make(&sample, *state, n, count, 1 + round % 5);
        check_doubles(&sample.points);
        for (int i = 0; i < count * n; i++) {
            ndt_points_local(value, &sample.points, (uint32_t)(i / n), i % n);
            ndt_points_to_real(value, &sample.points, i % n);
            REQUIRE(mpq_equal(value, sample.real.at[i / n][i % n]));
        }
        ndt_points_unit(value, &sample.points);
        REQUIRE(mpq_sgn(value) > 0);
        REQUIRE(ndt_points_rough_unit(&sample.points) == ndt_round_rational(value));
        rational_rows_clear(&sample.real);
    }
    mpq_clear(value);
}

static void points_are_on_the_lattice_where_they_fit(void **state) {
    static const struct {
        const char *text;
        bool fits;
    } cases[] = {
        {"85000.123456789012 85010.5", true},
        {"0 1 4503599627370496", true},
        {"0 1 4503599627370497", false},
        {"0 4503599627370497", true},
        {"1/3 2/7 0.5", true},
        {"1e-40 3e-40", true},
        {"1e-300 1e-300", true},
        {"1000000000000000000000000000000 1000000000000000000000000000001", true},
        {"6.123233995736766e-17 1 1000", false},
        {"1e-290 1e290 1", false},
    };
    fixture *test = *state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ndt_points points = points_from_text(&test->arena, 1, cases[i].text);
        assert_int_equal(points.exact == NULL, cases[i].fits);
        check_doubles(&points);
    }
}

static void an_outlier_does_not_blur_the_other_points(void **state) {
    fixture *test = *state;
    ndt_points points = points_from_text(&test->arena, 1, "-1e30 0.1 0.2 0.3");
    REQUIRE(points.coordinates[1] < points.coordinates[2]);
    REQUIRE(points.coordinates[2] < points.coordinates[3]);
}

static int gmp_allocations;

static void *count_allocation(size_t size) {
    gmp_allocations++;
    return malloc(size);
}

/* Gathers the last three of four vertices in the plane, and counts GMP's allocations meanwhile. */
static void check_transform(fixture *test, const char *x_scale, const char *y_scale, bool quick) {
    ndt_arena *arena = &test->arena;
    ndt_transform transform = {
        .scale = {number_from_text(arena, x_scale), number_from_text(arena, y_scale)},
        .translate = {number_from_text(arena, "85000.123456789012345678"), {0}},
    };
    ndt_number numbers[8];
    for (size_t i = 0; i < NDT_COUNT_OF(numbers); i++) {
        int64_t digits = random_between(&test->random, -999999, 999999);
        numbers[i] = ndt_number_decimal(digits, (int)random_below(&test->random, 3));
    }
    ndt_vertices vertices = {2, 4, numbers, &transform};
    const uint32_t indices[] = {3, 1, 2};
    ndt_points points;
    gmp_allocations = 0;
    mp_set_memory_functions(count_allocation, NULL, NULL);
    REQUIRE_OK(ndt_points_gather(arena, &vertices, indices, 3, &points));
    mp_set_memory_functions(NULL, NULL, NULL);
    assert_int_equal(gmp_allocations == 0, quick);
    check_doubles(&points);
    mpq_t value, real;
    mpq_inits(value, real, NULL);
    for (int i = 0; i < 6; i++) {
        ndt_points_local(value, &points, (uint32_t)i / 2, i % 2);
        ndt_points_to_real(value, &points, i % 2);
        ndt_vertex_coordinate(real, &vertices, indices[i / 2], i % 2);
        REQUIRE(mpq_equal(value, real));
    }
    ndt_points_unit(value, &points);
    REQUIRE(mpq_sgn(value) > 0);
    mpq_clears(value, real, NULL);
}

static void small_decimal_scales_need_no_gmp(void **state) {
    check_transform(*state, "0.001", "0.001", true);
    check_transform(*state, "0.001", "0.01", true);
    check_transform(*state, "-0.25", "0.003", true);
    check_transform(*state, "-7", "-7", true);
    check_transform(*state, "0", "0.5", true);
}

static void any_other_scale_is_exact_too(void **state) {
    check_transform(*state, "0", "0", false);
    check_transform(*state, "1/3", "-0.001", false);
    check_transform(*state, "1e-31", "1e-31", false);
    check_transform(*state, "1e15", "1e-15", false);
    check_transform(*state, "0.0012345678901234567", "0.00098765432109876541", false);
}

static void a_vertex_is_scaled_and_then_moved(void **state) {
    fixture *test = *state;
    ndt_transform transform = {{ndt_number_decimal(-2, 3)}, {ndt_number_decimal(1005, 1)}};
    ndt_number numbers[] = {ndt_number_decimal(0, 0), ndt_number_decimal(7, 0)};
    mpq_t value;
    mpq_init(value);
    ndt_vertex_coordinate(value, &(ndt_vertices){1, 2, numbers, &transform}, 1, 0);
    require_rational(&test->arena, value, "100.486");
    mpq_clear(value);
}

static void the_centroid_is_rounded_once(void **state) {
    fixture *test = *state;
    ndt_points points = points_from_text(&test->arena, 2, "0.1 1e40  0.2 -1e40  9 9  0.3 1");
    double real[2];
    ndt_points_centroid(real, &points, (uint32_t[]){0, 1, 3}, 3);
    REQUIRE(real[0] == 0.2 && real[1] == 1.0 / 3);
}

static void zero_hashes_alike_with_either_sign(void **state) {
    (void)state;
    ndt_points points = {.dimension = 1, .count = 3, .coordinates = (double[]){0.0, -0.0, 1}};
    assert_int_equal(ndt_points_hash(&points, 0), ndt_points_hash(&points, 1));
    assert_int_not_equal(ndt_points_hash(&points, 0), ndt_points_hash(&points, 2));
}

/* Requires the image to be the matrix times the points, moved and scaled by one positive number. */
static void check_image(point_sample *sample, const int32_t *matrix, const ndt_points *image) {
    int n = sample->points.dimension;
    mpq_t scale, expected, found, term, factor;
    mpq_inits(scale, expected, found, term, factor, NULL);
    for (int i = 0; i < (int)image->count * image->dimension; i++) {
        int point = i / image->dimension, axis = i % image->dimension;
        mpq_set_ui(expected, 0, 1);
        for (int j = 0; j < n; j++) {
            mpq_sub(term, sample->real.at[sample->indices[point]][j],
                    sample->real.at[sample->indices[0]][j]);
            mpq_set_si(factor, matrix[axis * n + j], 1);
            rational_row_add(&expected, &term, factor, 1);
        }
        ndt_points_local(found, image, (uint32_t)point, axis);
        ndt_points_local(term, image, 0, axis);
        mpq_sub(found, found, term);
        assert_int_equal(mpq_sgn(found), mpq_sgn(expected));
        if (mpq_sgn(scale) == 0 && mpq_sgn(expected) != 0) {
            mpq_div(scale, found, expected);
        }
        mpq_mul(expected, expected, scale);
        REQUIRE(mpq_equal(found, expected));
    }
    mpq_clears(scale, expected, found, term, factor, NULL);
    check_doubles(image);
}

static void a_linear_image_is_exact(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(600); round++) {
        int n = 1 + round % 8, k = 1 + round % 3, axes[3];
        point_sample sample;
        sample_make(&sample, test, n, 6, 4);
        random_shuffle(&test->random, sample.indices, 6);
        int32_t matrix[3 * 8] = {0};
        for (int axis = 0; axis < k; axis++) {
            axes[axis] = (int)random_below(&test->random, (size_t)n);
            matrix[axis * n + axes[axis]] = 1;
        }
        ndt_points image;
        REQUIRE_OK(
            ndt_points_pick_axes(&test->arena, &sample.points, sample.indices, 4, axes, k, &image));
        check_image(&sample, matrix, &image);
        for (int i = 0; i < k * n; i++) {
            matrix[i] = (int32_t)random_between(&test->random, -(1 << 26), 1 << 26);
        }
        REQUIRE_OK(
            ndt_points_map(&test->arena, &sample.points, sample.indices, 4, matrix, k, &image));
        check_image(&sample, matrix, &image);
        rational_rows_clear(&sample.real);
    }
}

static void a_small_face_far_away_stays_on_the_lattice(void **state) {
    fixture *test = *state;
    ndt_points points = points_from_text(&test->arena, 1, "0 1e15 1000000000000003"), image;
    REQUIRE_OK(ndt_points_map(&test->arena, &points, (uint32_t[]){1, 2}, 2, (int32_t[]){1 << 26}, 1,
                              &image));
    REQUIRE(!image.exact && image.coordinates[1] - image.coordinates[0] == 3 << 26);
}

static ndt_status gather_and_map(ndt_context *context, void *vertices) {
    ndt_arena arena = {.context = context};
    uint32_t indices[300];
    for (uint32_t i = 0; i < NDT_COUNT_OF(indices); i++) {
        indices[i] = i % 3;
    }
    ndt_points points, image;
    ndt_status status = ndt_points_gather(&arena, vertices, indices, 300, &points);
    if (status == NDT_OK) {
        status = ndt_points_pick_axes(&arena, &points, indices, 300, (int[]){0}, 1, &image);
    }
    ndt_arena_release(&arena);
    return status;
}

static void running_out_of_memory_is_clean(void **state) {
    ndt_number numbers[] = {{0}, ndt_number_decimal(1, 0), ndt_number_decimal(1000, 0)};
    ndt_vertices vertices = {1, 3, numbers, NULL};
    (void)state;
    refuse_each_allocation(gather_and_map, &vertices);
    numbers[1] = ndt_number_decimal(1, 30);
    refuse_each_allocation(gather_and_map, &vertices);
}

static void a_grid_with_a_long_origin_is_a_lattice(void **state) {
    fixture *test = *state;
    ndt_points points = points_from_text(&test->arena, 2,
                                         "92868.53125 24.273500442504883 93868.53225 "
                                         "1024.274500442504883 92868.53425 24.273500442504883");
    assert_null(points.exact);
    assert_true(ndt_point(&points, 1)[1] - ndt_point(&points, 0)[1] == 1000001);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_grid_with_a_long_origin_is_a_lattice),
        TEST(a_frame_loses_nothing),
        TEST(points_are_on_the_lattice_where_they_fit),
        TEST(an_outlier_does_not_blur_the_other_points),
        TEST(small_decimal_scales_need_no_gmp),
        TEST(any_other_scale_is_exact_too),
        TEST(a_vertex_is_scaled_and_then_moved),
        TEST(the_centroid_is_rounded_once),
        TEST(zero_hashes_alike_with_either_sign),
        TEST(a_linear_image_is_exact),
        TEST(a_small_face_far_away_stays_on_the_lattice),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
