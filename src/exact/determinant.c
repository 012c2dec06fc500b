/* The sign of a determinant, in stages.
 *
 * 1. Doubles give a value and an error bound. If the value is the larger, its sign is right.
 * 2. Otherwise the determinant is at most twice the bound. On the lattice it is an integer, so a
 *    bound below 1/2 makes it 0,
 * 3. and a bound below 2^126 makes it equal to its residue modulo 2^128, which wrapping arithmetic
 *    finds however large the terms are.
 * 4. GMP does the rest.
 *
 * Below, u = 2^-53 is the relative error of one operation. Nothing overflows: a difference is at
 * most 2^53, so that Hadamard's bound for the largest lifted matrix is below 2^1000. An underflow
 * errs by 2^-1074, times factors that the bound has as well; the bound is padded by far more, since
 * on the lattice a column is 0 or at least 1 long, and off it a difference is uncertain by 2^-52
 * or more. */
#include "exact/determinant.h"

#include "exact/linear.h"
#include "exact/predicates.h"

enum {
    MAX_SIZE = NDT_MAX_DIMENSION + 1,
};

#define ROUNDOFF 0x1p-53

/* Covers the rounding in the few hundred operations that work out a bound. */
#define PADDING (1 + 0x1p-20)

__extension__ typedef unsigned __int128 residue;

static int size_of(const ndt_determinant *determinant) {
    return determinant->axis_count + determinant->lifted;
}

/* Gaussian elimination with partial pivoting. Leaves U in the upper triangle, and returns the
 * product of its diagonal with the sign of the permutation. */
static double eliminate_doubles(double matrix[][MAX_SIZE], int size) {
    double product = 1;
    for (int k = 0; k < size; k++) {
        int best = k;
        for (int row = k + 1; row < size; row++) {
            best = fabs(matrix[row][k]) > fabs(matrix[best][k]) ? row : best;
        }
        for (int j = k; best != k && j < size; j++) {
            double kept = matrix[k][j];
            matrix[k][j] = matrix[best][j];
            matrix[best][j] = kept;
        }
        product *= best == k ? matrix[k][k] : -matrix[k][k];
        for (int row = k + 1; row < size && matrix[k][k] != 0; row++) {
            double factor = matrix[row][k] / matrix[k][k];
            for (int j = k + 1; j < size; j++) {
                matrix[row][j] -= factor * matrix[k][j];
            }
        }
    }
    return product;
}

/* The computed factors are exactly those of A + E, where |E| <= n u |L||U| to first order and
 * |L| <= 1. So column j of E is no longer than e_j = n u sqrt(n) (sum over k of |U_kj|); a lifted
 * column, itself rounded, adds n u times its length. With a_j the length of column j of A, the
 * determinant's linearity in each column and Hadamard's inequality give
 *     |det(A + E) - det A| <= product of (a_j + e_j) - product of a_j.
 * Multiplying the pivots adds n u of the result. */
ndt_estimate ndt_determinant_estimate(const ndt_determinant *determinant) {
    int size = size_of(determinant), count = determinant->axis_count;
    double matrix[MAX_SIZE][MAX_SIZE], squares[MAX_SIZE] = {0};
    for (int row = 0; row < size; row++) {
        double lift = 0;
        for (int j = 0; j < size; j++) {
            double entry = matrix[row][j] =
                j < count ? ndt_determinant_entry(determinant, row, j) : lift;
            lift += entry * entry;
            squares[j] += entry * entry;
        }
    }
    double value = eliminate_doubles(matrix, size), volume = 1, error = 0;
    for (int j = 0; j < size; j++) {
        double length = sqrt(squares[j]), sum = 0;
        for (int k = 0; k <= j; k++) {
            sum += fabs(matrix[k][j]);
        }
        double change = size * ROUNDOFF * (sqrt(size) * sum + (j < count ? 0 : length));
        error = error * (length + change) + volume * change;
        volume *= length;
    }
    return (ndt_estimate){value, (error + size * ROUNDOFF * fabs(value)) * PADDING};
}

static bool is_on_lattice(const ndt_determinant *determinant) {
    return ndt_points_on_lattice(determinant->points, &determinant->origin, 1) &&
           ndt_points_on_lattice(determinant->points, determinant->rows,
                                 (size_t)size_of(determinant));
}

/* What the slack can change. A computed difference is within d = 2 slack + u M of the true one,
 * where M is the largest of them. The determinant is a sum of n! monomials of degree g in the
 * differences, or `axis_count` times as many if lifted, and each moves by g d (M + d)^(g - 1) at
 * most. */
static double slack_error(const ndt_determinant *determinant) {
    int size = size_of(determinant), degree = size + determinant->lifted;
    double largest = 0, monomials = determinant->lifted ? determinant->axis_count : 1;
    for (int row = 0; row < size; row++) {
        monomials *= row + 1;
        for (int j = 0; j < determinant->axis_count; j++) {
            double entry = fabs(ndt_determinant_entry(determinant, row, j));
            largest = NDT_MAX(largest, entry);
        }
    }
    double doubt = 2 * determinant->points->slack + ROUNDOFF * largest;
    double error = monomials * degree * doubt * PADDING;
    for (int i = 1; i < degree; i++) {
        error *= largest + doubt;
    }
    return error;
}

static int trailing_zeros(residue value) {
    uint64_t low = (uint64_t)value, high = (uint64_t)(value >> 64);
    return low ? __builtin_ctzll(low) : high ? 64 + __builtin_ctzll(high) : 128;
}

/* Newton's iteration doubles the number of right bits, and an odd number starts with three. */
static residue invert_odd(residue odd) {
    residue inverse = odd;
    for (int bits = 3; bits < 128; bits *= 2) {
        inverse *= 2 - odd * inverse;
    }
    return inverse;
}

/* Elimination modulo 2^128. The pivot is the entry with the fewest factors 2, so that the others
 * are multiples of it once their rows are multiplied by its odd part, which can be undone. */
static residue eliminate_residues(residue matrix[][MAX_SIZE], int size) {
    residue product = 1, excess = 1;
    for (int k = 0; k < size; k++) {
        int best = k;
        for (int row = k + 1; row < size; row++) {
            best = trailing_zeros(matrix[row][k]) < trailing_zeros(matrix[best][k]) ? row : best;
        }
        residue pivot = matrix[best][k];
        if (pivot == 0) {
            return 0;
        }
        int twos = trailing_zeros(pivot);
        product *= best == k ? pivot : -pivot;
        for (int j = k; best != k && j < size; j++) {
            residue kept = matrix[k][j];
            matrix[k][j] = matrix[best][j];
            matrix[best][j] = kept;
        }
        for (int row = k + 1; row < size; row++) {
            residue odd = pivot >> twos, factor = matrix[row][k] >> twos;
            for (int j = k + 1; j < size; j++) {
                matrix[row][j] = odd * matrix[row][j] - factor * matrix[k][j];
            }
            excess *= odd;
        }
    }
    return product == 0 ? 0 : product * invert_odd(excess);
}

static residue wrapped_value(const ndt_determinant *determinant) {
    int size = size_of(determinant), count = determinant->axis_count;
    residue matrix[MAX_SIZE][MAX_SIZE];
    for (int row = 0; row < size; row++) {
        residue lift = 0;
        for (int j = 0; j < count; j++) {
            residue entry = matrix[row][j] =
                (residue)(int64_t)ndt_determinant_entry(determinant, row, j);
            lift += entry * entry;
        }
        matrix[row][count] = lift;
    }
    return eliminate_residues(matrix, size);
}

/* Fills in a row, times a positive number that it leaves as the denominator of `vector`. */
static void fill_exact_row(mpz_t *row, mpz_t *vector, const ndt_determinant *determinant, int i) {
    int count = determinant->axis_count;
    mpz_ptr denominator = vector[determinant->points->dimension];
    ndt_points_difference(vector, determinant->points, determinant->origin, determinant->rows[i]);
    for (int j = 0; j < count; j++) {
        mpz_set(row[j], vector[ndt_determinant_axis(determinant, j)]);
    }
    if (determinant->lifted) {
        for (int j = 0; j < count; j++) {
            mpz_addmul(row[count], row[j], row[j]);
            mpz_mul(row[j], row[j], denominator);
        }
        mpz_mul(denominator, denominator, denominator);
    }
}

/* The determinant as a fraction in any terms. `denominator` may be NULL. */
static void exact_value(mpz_t numerator, mpz_ptr denominator, const ndt_determinant *determinant) {
    int size = size_of(determinant), dimension = determinant->points->dimension;
    ndt_matrix matrix;
    mpz_t vector[NDT_MAX_DIMENSION + 1];
    ndt_matrix_init(&matrix, size, size);
    ndt_integers_init(vector, dimension + 1);
    for (int row = 0; row < size; row++) {
        fill_exact_row(matrix.at[row], vector, determinant, row);
        if (denominator) {
            mpz_mul(denominator, denominator, vector[dimension]);
        }
    }
    ndt_matrix_determinant(numerator, &matrix);
    ndt_integers_clear(vector, dimension + 1);
    ndt_matrix_clear(&matrix);
}

/* Whether a point repeats or all agree on an axis, which is why most determinants are 0. */
static bool is_plainly_zero(const ndt_determinant *determinant) {
    int size = size_of(determinant);
    for (int row = 0; row < size; row++) {
        bool repeats = determinant->rows[row] == determinant->origin;
        for (int earlier = 0; earlier < row; earlier++) {
            repeats |= determinant->rows[row] == determinant->rows[earlier];
        }
        if (repeats) {
            return true;
        }
    }
    for (int j = 0; j < determinant->axis_count; j++) {
        int row = 0;
        while (row < size &&
               ndt_compare_axis(determinant->points, ndt_determinant_axis(determinant, j),
                                determinant->origin, determinant->rows[row]) == 0) {
            row++;
        }
        if (row == size) {
            return true;
        }
    }
    return false;
}

static ndt_determinant term_of(const ndt_determinant *first, size_t i) {
    ndt_determinant term = *first;
    term.rows += i * (size_t)size_of(first);
    return term;
}

static int wrapped_sign(const ndt_determinant *first, size_t count) {
    residue sum = 0;
    for (size_t i = 0; i < count; i++) {
        ndt_determinant term = term_of(first, i);
        sum += wrapped_value(&term);
    }
    return sum >> 127 ? -1 : sum != 0;
}

static int exact_sign(const ndt_determinant *determinant) {
    mpz_t value;
    mpz_init(value);
    exact_value(value, NULL, determinant);
    int sign = mpz_sgn(value);
    mpz_clear(value);
    return sign;
}

static int exact_sum_sign(const ndt_determinant *first, size_t count) {
    mpq_t sum, value;
    mpq_inits(sum, value, NULL);
    for (size_t i = 0; i < count; i++) {
        ndt_determinant term = term_of(first, i);
        mpq_set_ui(value, 0, 1);
        exact_value(mpq_numref(value), mpq_denref(value), &term);
        mpq_canonicalize(value);
        mpq_add(sum, sum, value);
    }
    int sign = mpq_sgn(sum);
    mpq_clears(sum, value, NULL);
    return sign;
}

/* The sign of a sum, given an estimate that allows for the slack. */
static int settle_sum(const ndt_determinant *first, size_t count, ndt_estimate estimate,
                      bool on_lattice) {
    if (fabs(estimate.value) > estimate.error) {
        return ndt_sign_of(estimate.value);
    }
    if (on_lattice && estimate.error < 0x1p126) {
        return estimate.error < 0.5 ? 0 : wrapped_sign(first, count);
    }
    if (count == 1) {
        return is_plainly_zero(first) ? 0 : exact_sign(first);
    }
    return exact_sum_sign(first, count);
}

int ndt_determinant_settle(const ndt_determinant *determinant, ndt_estimate estimate) {
    bool on_lattice = is_on_lattice(determinant);
    if (!on_lattice) {
        estimate.error += slack_error(determinant);
    }
    return settle_sum(determinant, 1, estimate, on_lattice);
}

/* Each addition errs by u of its result at most; adding up 2^32 bounds stays within the padding. */
int ndt_determinant_sum_sign(const ndt_determinant *first, size_t count, ndt_estimator *estimator) {
    ndt_estimate sum = {0};
    bool on_lattice = true;
    for (size_t i = 0; i < count; i++) {
        ndt_determinant term = term_of(first, i);
        ndt_estimate estimate = estimator(&term);
        if (!is_on_lattice(&term)) {
            on_lattice = false;
            estimate.error += slack_error(&term);
        }
        sum.value += estimate.value;
        sum.error += estimate.error + ROUNDOFF * fabs(sum.value);
    }
    sum.error *= PADDING;
    return settle_sum(first, count, sum, on_lattice);
}
