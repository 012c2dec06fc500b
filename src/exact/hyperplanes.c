#include "exact/hyperplanes.h"

#include "exact/linear.h"

enum {
    MAX_EXPANDED = 6, /* above this dimension, GMP is quicker than all the minors */
};

__extension__ typedef unsigned __int128 residue;

static double coefficient(const ndt_hyperplane *plane, int column, int n) {
    return column < n ? plane->normal[column] : plane->offset;
}

static void get_row(mpz_t *row, const ndt_hyperplane *plane, int n) {
    if (plane->exact) {
        plane->exact(row, plane);
        return;
    }
    for (int column = 0; column <= n; column++) {
        mpz_set_d(row[column], coefficient(plane, column, n));
    }
}

void ndt_hyperplanes_vertex(mpz_t *point, const ndt_hyperplane *const *planes, int n) {
    ndt_matrix matrix;
    ndt_matrix_init(&matrix, n, n + 1);
    for (int row = 0; row < n; row++) {
        get_row(matrix.at[row], planes[row], n);
        mpz_neg(matrix.at[row][n], matrix.at[row][n]);
    }
    ndt_matrix_solve(point, &matrix);
    ndt_matrix_clear(&matrix);
}

int ndt_hyperplane_side_of(const ndt_hyperplane *plane, mpz_t *point, int n) {
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, n + 1);
    get_row(row, plane, n);
    mpz_mul(row[n], row[n], point[n]);
    for (int axis = 0; axis < n; axis++) {
        mpz_addmul(row[n], row[axis], point[axis]);
    }
    int side = mpz_sgn(row[n]);
    ndt_integers_clear(row, n + 1);
    return side;
}

/* A height that doubles leave open is nearly always 0. The determinant of all n + 1 rows is that
 * height times the determinant of n normals, so it is small, and is 0 if it is 0 modulo 2^128. */
static bool surely_concur(const ndt_hyperplane *plane, const ndt_hyperplane *const *planes, int n,
                          double bound) {
    bool integral = !plane->exact;
    for (int row = 0; row < n; row++) {
        integral &= !planes[row]->exact;
        bound *= planes[row]->norm;
    }
    if (!integral || n > MAX_EXPANDED || bound >= 0x1p127) {
        return false;
    }
    /* For each set of columns, the minor on as many rows from the top. */
    residue minors[2 << MAX_EXPANDED];
    unsigned all = (2U << n) - 1;
    minors[0] = 1;
    for (unsigned columns = 1; columns <= all; columns++) {
        const ndt_hyperplane *row =
            columns == all ? plane : planes[__builtin_popcount(columns) - 1];
        residue sum = 0;
        for (unsigned rest = columns; rest; rest &= rest - 1) {
            int column = __builtin_ctz(rest);
            residue entry = (residue)(int64_t)coefficient(row, column, n);
            sum = entry * minors[columns ^ 1U << column] - sum;
        }
        minors[columns] = sum;
    }
    return minors[all] == 0;
}

int ndt_hyperplane_side_of_meet(const ndt_hyperplane *plane, const ndt_hyperplane *const *planes,
                                int n, double bound) {
    if (surely_concur(plane, planes, n, bound)) {
        return 0;
    }
    mpz_t point[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(point, n + 1);
    ndt_hyperplanes_vertex(point, planes, n);
    int side = ndt_hyperplane_side_of(plane, point, n);
    ndt_integers_clear(point, n + 1);
    return side;
}
