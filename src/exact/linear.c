/* Bareiss's elimination. After each step every entry is a minor of the original matrix, so by
 * Sylvester's identity the division by the previous pivot leaves no remainder. */
#include "exact/linear.h"

void ndt_matrix_init(ndt_matrix *matrix, int rows, int columns) {
    matrix->rows = rows;
    matrix->columns = columns;
    for (int row = 0; row < rows; row++) {
        ndt_integers_init(matrix->at[row], columns);
    }
}

void ndt_matrix_clear(ndt_matrix *matrix) {
    for (int row = 0; row < matrix->rows; row++) {
        ndt_integers_clear(matrix->at[row], matrix->columns);
    }
}

/* Swaps into `row` the first row from there on that is not 0 in `column`. Returns the sign of that
 * permutation, or 0 if there is no such row. */
static int raise_pivot(ndt_matrix *matrix, int row, int column) {
    for (int found = row; found < matrix->rows; found++) {
        if (mpz_sgn(matrix->at[found][column]) != 0) {
            for (int j = 0; found != row && j < matrix->columns; j++) {
                mpz_swap(matrix->at[found][j], matrix->at[row][j]);
            }
            return found == row ? 1 : -1;
        }
    }
    return 0;
}

/* Updates the entries of `target` from `first` up to `end`, but for the pivot's own column. */
static void eliminate(mpz_t *target, mpz_t *pivot_row, int column, int first, int end,
                      const mpz_t scale) {
    bool scaled = mpz_cmp_ui(scale, 1) != 0;
    for (int j = first; j < end; j++) {
        if (j != column) {
            mpz_mul(target[j], target[j], pivot_row[column]);
            mpz_submul(target[j], target[column], pivot_row[j]);
            if (scaled) {
                mpz_divexact(target[j], target[j], scale);
            }
        }
    }
}

void ndt_matrix_determinant(mpz_t determinant, ndt_matrix *matrix) {
    int size = matrix->rows, sign = 1;
    mpz_set_ui(determinant, 1);
    for (int k = 0; k < size && (sign *= raise_pivot(matrix, k, k)) != 0; k++) {
        for (int row = k + 1; row < size; row++) {
            eliminate(matrix->at[row], matrix->at[k], k, k + 1, size, determinant);
        }
        mpz_swap(determinant, matrix->at[k][k]);
    }
    mpz_mul_si(determinant, determinant, sign);
}

void ndt_matrix_gram(mpz_t determinant, const ndt_matrix *matrix, int columns) {
    ndt_matrix products;
    ndt_matrix_init(&products, matrix->rows, matrix->rows);
    for (int i = 0; i < matrix->rows; i++) {
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k < columns; k++) {
                mpz_addmul(products.at[i][j], matrix->at[i][k], matrix->at[j][k]);
            }
            mpz_set(products.at[j][i], products.at[i][j]);
        }
    }
    ndt_matrix_determinant(determinant, &products);
    ndt_matrix_clear(&products);
}

void ndt_matrix_pivot(ndt_matrix *matrix, int row, int column, mpz_t scale) {
    mpz_t *pivot_row = matrix->at[row];
    if (mpz_sgn(pivot_row[column]) < 0) {
        ndt_integers_negate(pivot_row, matrix->columns);
    }
    for (int other = 0; other < matrix->rows; other++) {
        if (other != row) {
            eliminate(matrix->at[other], pivot_row, column, 0, matrix->columns, scale);
            mpz_set_ui(matrix->at[other][column], 0);
        }
    }
    mpz_set(scale, pivot_row[column]);
}

int ndt_matrix_reduce(ndt_matrix *matrix, int *pivots) {
    mpz_t scale;
    mpz_init_set_ui(scale, 1);
    int rank = 0;
    for (int column = 0; column < matrix->columns; column++) {
        if (raise_pivot(matrix, rank, column) != 0) {
            ndt_matrix_pivot(matrix, rank, column, scale);
            if (pivots) {
                pivots[rank] = column;
            }
            rank++;
        }
    }
    mpz_clear(scale);
    return rank;
}

void ndt_matrix_null_vector(mpz_t *vector, const ndt_matrix *reduced, const int *pivots, int rank,
                            int which) {
    int free_column = which;
    for (int row = 0; row < rank && pivots[row] <= free_column; row++) {
        free_column++;
    }
    for (int column = 0; column < reduced->columns; column++) {
        mpz_set_ui(vector[column], column == free_column);
    }
    for (int row = 0; row < rank; row++) {
        mpz_neg(vector[pivots[row]], reduced->at[row][free_column]);
    }
    if (rank > 0) {
        mpz_set(vector[free_column], reduced->at[0][pivots[0]]);
    }
    ndt_integers_reduce(vector, reduced->columns);
}

int ndt_matrix_solve(mpz_t *solution, ndt_matrix *matrix) {
    int pivots[NDT_MATRIX_ROWS], unknowns = matrix->columns - 1;
    int rank = ndt_matrix_reduce(matrix, pivots);
    if (rank > 0 && pivots[rank - 1] == unknowns) {
        return -1;
    }
    ndt_matrix_null_vector(solution, matrix, pivots, rank, unknowns - rank);
    ndt_integers_negate(solution, unknowns);
    return unknowns - rank;
}
