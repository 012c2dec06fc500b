/* Hyperplanes and the points that they define. In homogeneous coordinates each is a null vector of
 * the others. */
#include "exact/intersection.h"

#include "exact/linear.h"
#include "exact/predicates.h"
#include "exact/rounding.h"

/* The one direction that is orthogonal to n rows of n + 1 integers, unless they are dependent. */
static bool orthogonal_row(mpz_t *row, ndt_matrix *matrix) {
    int pivots[NDT_MATRIX_ROWS], rank = ndt_matrix_reduce(matrix, pivots);
    if (rank == matrix->rows) {
        ndt_matrix_null_vector(row, matrix, pivots, rank, 0);
    }
    return rank == matrix->rows;
}

/* By expansion along its last row, the orientation of the corners and a point grows along `axis` as
 * the corners turn on the other axes, with one change of sign for each later axis. */
static int slope_sign(const ndt_points *points, const uint32_t *corners, int axis) {
    int others[NDT_MAX_DIMENSION], count = points->dimension - 1;
    for (int i = 0; i < count; i++) {
        others[i] = i + (i >= axis);
    }
    int sign = ndt_orient_on(points, others, count, corners);
    return (count - axis) % 2 ? -sign : sign;
}

bool ndt_hyperplane_through(mpz_t *plane, const ndt_points *points, const uint32_t *corners) {
    int dimension = points->dimension, axis = 0;
    ndt_matrix matrix;
    ndt_matrix_init(&matrix, dimension, dimension + 1);
    for (int i = 0; i < dimension; i++) {
        ndt_points_homogeneous(matrix.at[i], points, corners[i]);
    }
    bool spans = orthogonal_row(plane, &matrix);
    ndt_matrix_clear(&matrix);
    if (!spans) {
        return false;
    }
    while (mpz_sgn(plane[axis]) == 0) {
        axis++;
    }
    if (mpz_sgn(plane[axis]) != slope_sign(points, corners, axis)) {
        ndt_integers_negate(plane, dimension + 1);
    }
    return true;
}

static void evaluate(mpz_t height, mpz_t *plane, mpz_t *point, int dimension) {
    mpz_set_ui(height, 0);
    for (int i = 0; i <= dimension; i++) {
        mpz_addmul(height, plane[i], point[i]);
    }
}

int ndt_hyperplane_side(mpz_t *plane, mpz_t *point, int dimension) {
    mpz_t height;
    mpz_init(height);
    evaluate(height, plane, point, dimension);
    int sign = mpz_sgn(height);
    mpz_clear(height);
    return sign;
}

/* Weighing each end by how far the other is from the hyperplane cancels their heights. */
bool ndt_segment_meets_hyperplane(mpz_t *point, const ndt_points *points, uint32_t a, uint32_t b,
                                  mpz_t *plane) {
    int dimension = points->dimension;
    mpz_t end[NDT_MAX_DIMENSION + 1], height_a, height_b;
    ndt_integers_init(end, dimension + 1);
    mpz_inits(height_a, height_b, NULL);
    ndt_points_homogeneous(point, points, a);
    ndt_points_homogeneous(end, points, b);
    evaluate(height_a, plane, point, dimension);
    evaluate(height_b, plane, end, dimension);
    bool meets = mpz_sgn(height_a) != mpz_sgn(height_b);
    if (meets) {
        mpz_abs(height_a, height_a);
        mpz_abs(height_b, height_b);
        for (int i = 0; i <= dimension; i++) {
            mpz_mul(point[i], point[i], height_b);
            mpz_addmul(point[i], end[i], height_a);
        }
        ndt_integers_reduce(point, dimension + 1);
    }
    mpz_clears(height_a, height_b, NULL);
    ndt_integers_clear(end, dimension + 1);
    return meets;
}

/* A denominator that is not 0 is in the column without a pivot, and so it is positive. */
bool ndt_hyperplanes_meet(mpz_t *point, mpz_t *const *planes, int dimension) {
    ndt_matrix matrix;
    ndt_matrix_init(&matrix, dimension, dimension + 1);
    for (int i = 0; i < dimension; i++) {
        for (int j = 0; j <= dimension; j++) {
            mpz_set(matrix.at[i][j], planes[i][j]);
        }
    }
    bool meet = orthogonal_row(point, &matrix) && mpz_sgn(point[dimension]) != 0;
    ndt_matrix_clear(&matrix);
    return meet;
}

void ndt_point_round(double *real, const ndt_points *points, mpz_t *point) {
    mpq_t value;
    mpq_init(value);
    for (int axis = 0; axis < points->dimension; axis++) {
        mpq_set_num(value, point[axis]);
        mpq_set_den(value, point[points->dimension]);
        mpq_canonicalize(value);
        ndt_points_to_real(value, points, axis);
        real[axis] = ndt_round_rational(value);
    }
    mpq_clear(value);
}
