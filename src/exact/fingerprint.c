/* The integer rows in a flat reduce to a subspace modulo the prime. Any basis that stays
 * independent spans all of that, and so has the same reduced echelon form. */
#include "exact/fingerprint.h"

#include "base/hash.h"

typedef uint64_t residues[NDT_MAX_DIMENSION + 1];

static void reduce_point(residues row, const ndt_points *points, uint32_t point, uint32_t prime) {
    mpz_srcptr exact = ndt_points_exact(points, point);
    for (int i = 0; i <= points->dimension; i++) {
        int64_t residue = exact                   ? (int64_t)mpz_fdiv_ui(&exact[i], prime)
                          : i < points->dimension ? (int64_t)ndt_point(points, point)[i] % prime
                                                  : 1;
        row[i] = (uint64_t)(residue < 0 ? residue + prime : residue);
    }
}

/* By Euclid's algorithm. */
static uint64_t inverse(uint32_t value, uint32_t prime) {
    int64_t factor = 1, previous = 0;
    for (uint32_t other = prime; value > 1;) {
        uint32_t rest = other % value;
        int64_t next = previous - (int64_t)(other / value) * factor;
        other = value;
        value = rest;
        previous = factor;
        factor = next;
    }
    return (uint64_t)(factor < 0 ? factor + prime : factor);
}

/* Scales the row to lead with 1 in `column`, and clears that column in the others. */
static void eliminate(residues *rows, int count, int row, int column, uint32_t prime) {
    uint64_t scale = inverse((uint32_t)rows[row][column], prime);
    for (int j = 0; j <= column; j++) {
        rows[row][j] = rows[row][j] * scale % prime;
    }
    for (int other = 0; other < count; other++) {
        uint64_t factor = other == row ? 0 : rows[other][column];
        for (int j = 0; factor != 0 && j <= column; j++) {
            rows[other][j] = (rows[other][j] + (prime - factor) * rows[row][j]) % prime;
        }
    }
}

/* Pivots are taken from the last column back, since the denominators there are mostly 1. */
bool ndt_flat_fingerprint(uint64_t *hash, const ndt_points *points, const uint32_t *basis,
                          int count, uint32_t prime) {
    residues rows[NDT_MAX_DIMENSION + 1];
    int leads[NDT_MAX_DIMENSION + 1];
    for (int row = 0; row < count; row++) {
        reduce_point(rows[row], points, basis[row], prime);
    }
    for (int row = 0; row < count; row++) {
        for (leads[row] = points->dimension; leads[row] >= 0 && rows[row][leads[row]] == 0;) {
            leads[row]--;
        }
        if (leads[row] < 0) {
            return false;
        }
        eliminate(rows, count, row, leads[row], prime);
    }
    /* A sum, because the rows come in the order of the points. */
    *hash = 0;
    for (int row = 0; row < count; row++) {
        uint64_t own = 0;
        for (int j = 0; j <= leads[row]; j++) {
            own = ndt_hash_word(own, rows[row][j]);
        }
        *hash += own;
    }
    return true;
}

uint32_t ndt_prime_below(uint32_t prime) {
    for (uint32_t candidate = prime - 2;; candidate -= 2) {
        uint32_t divisor = 3;
        while (divisor * divisor <= candidate && candidate % divisor != 0) {
            divisor += 2;
        }
        if (divisor * divisor > candidate) {
            return candidate;
        }
    }
}
