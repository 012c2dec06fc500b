/* Exact linear algebra on small integer matrices, by fraction-free elimination: every number that
 * arises is a minor of the matrix. For rationals, multiply each row by its denominator first, as
 * ndt_points_homogeneous() and ndt_points_difference() do. Nothing here can fail. */
#ifndef NDT_EXACT_LINEAR_H
#define NDT_EXACT_LINEAR_H

#include "exact/integers.h"

/* Enough for a linear program on two simplices. */
enum {
    NDT_MATRIX_ROWS = NDT_MAX_DIMENSION + 4,
    NDT_MATRIX_COLUMNS = 2 * NDT_MAX_DIMENSION + 4,
};

typedef struct ndt_matrix {
    int rows, columns;
    mpz_t at[NDT_MATRIX_ROWS][NDT_MATRIX_COLUMNS];
} ndt_matrix;

/* Makes a matrix of zeros, and frees one. */
void ndt_matrix_init(ndt_matrix *matrix, int rows, int columns);
void ndt_matrix_clear(ndt_matrix *matrix);

/* The determinant of the first `rows` columns; 1 for no rows. It spoils the matrix. */
void ndt_matrix_determinant(mpz_t determinant, ndt_matrix *matrix);

/* det(A A^T) for the first `columns` columns A: the squared volume of the box on those rows. */
void ndt_matrix_gram(mpz_t determinant, const ndt_matrix *matrix, int columns);

/* Brings the matrix to reduced echelon form and returns its rank. Row i below the rank then leads
 * in column pivots[i], all with one positive value; the other rows are 0. `pivots` may be NULL. */
int ndt_matrix_reduce(ndt_matrix *matrix, int *pivots);

/* One of the `columns - rank` vectors, numbered from 0, that span the null space of a reduced
 * matrix: `columns` integers without a common divisor, positive in that column without a pivot. */
void ndt_matrix_null_vector(mpz_t *vector, const ndt_matrix *reduced, const int *pivots, int rank,
                            int which);

/* Solves A x = b, where b is the last column, for x as `columns - 1` numerators and their positive
 * denominator, in lowest terms. Returns the dimension of the set of solutions, or -1 if there is
 * none; free unknowns are 0. It leaves the matrix reduced. */
int ndt_matrix_solve(mpz_t *solution, ndt_matrix *matrix);

/* One step of elimination: clears `column` in all rows but `row`, whose entry there is not 0.
 * `scale` is the pivot of the step before, or 1, and becomes this step's, which is made positive.
 */
void ndt_matrix_pivot(ndt_matrix *matrix, int row, int column, mpz_t scale);

#endif
