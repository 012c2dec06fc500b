/* Plain rational arithmetic as the oracle of the exact kernel, and random points to try it on. */
#ifndef NDT_TESTS_RATIONALS_H
#define NDT_TESTS_RATIONALS_H

#include "exact/points.h"
#include "support/testing.h"

enum {
    RATIONAL_ROWS = 2 * NDT_MAX_DIMENSION + 4,
    RATIONAL_COLUMNS = NDT_MAX_DIMENSION + 2,
};

typedef struct rational_rows {
    int rows, columns;
    mpq_t at[RATIONAL_ROWS][RATIONAL_COLUMNS];
} rational_rows;

void rational_rows_init(rational_rows *matrix, int rows, int columns);
void rational_rows_clear(rational_rows *matrix);

/* Gauss-Jordan elimination. Returns the rank; `determinant` may be NULL, and is for a square. */
int rational_rows_reduce(rational_rows *matrix, mpq_ptr determinant);

/* row += factor * other */
void rational_row_add(mpq_t *row, mpq_t *other, const mpq_t factor, int count);

ndt_number number_from_text(ndt_arena *arena, const char *text);

/* Fails the test unless `value` is the number that `text` spells. */
void require_rational(ndt_arena *arena, const mpq_t value, const char *text);

/* Points from numbers with spaces between them. */
ndt_points points_from_text(ndt_arena *arena, int dimension, const char *text);

/* An integer of at most `bits` bits, of either sign. */
void random_integer(test_random *random, mpz_t integer, int bits);

/* Points, and their real coordinates. */
typedef struct point_sample {
    rational_rows real;
    ndt_points points;
    bool remote;
    uint32_t indices[RATIONAL_ROWS]; /* 0, 1, 2, ... */
} point_sample;

/* What the coordinates of a sample are like. */
typedef enum sample_kind {
    SAMPLE_TINY,      /* a grid of a few points, which often coincide */
    SAMPLE_LATTICE,   /* integers of any size that the lattice holds */
    SAMPLE_DOUBLES,   /* long decimals of several magnitudes */
    SAMPLE_FRACTIONS, /* no common denominator to speak of */
    SAMPLE_EXTREME,   /* from 1e-290 to 1e290 */
    SAMPLE_REMOTE,    /* close together and far from the origin, so that the slack matters */
    SAMPLE_KINDS,
} sample_kind;

/* Draws the real coordinates of `count` points; each after the first `free_count` is an affine
 * combination of those. Returns a step that is small for this kind, as a power of ten. */
int sample_draw(point_sample *sample, test_random *random, sample_kind kind, int dimension,
                int count, int free_count);

/* Half of the time moves one point by 10^power along one axis. */
void sample_nudge(point_sample *sample, test_random *random, int power);

/* Makes the points from the real coordinates, which it first moves far away if they are remote. */
void sample_gather(point_sample *sample, ndt_arena *arena);

/* All of the above. Clear `real` afterwards. */
void sample_make(point_sample *sample, fixture *test, int dimension, int count, int free_count);

/* det(p1 - p0, ..., pk - p0) of real coordinates on k axes, the first ones if `axes` is NULL. */
void sample_volume(mpq_t volume, point_sample *sample, const int *axes, int k,
                   const uint32_t *simplex);
int sample_orientation(point_sample *sample, const int *axes, int k, const uint32_t *simplex);

#endif
