/* The determinant behind every predicate, in any dimension, and the stages that find its sign. */
#ifndef NDT_EXACT_DETERMINANT_H
#define NDT_EXACT_DETERMINANT_H

#include "exact/points.h"

/* Row i is the vector from the point `origin` to the point rows[i], on `axis_count` of the axes. If
 * `lifted`, each row ends in its squared length, and there is one row more. */
typedef struct ndt_determinant {
    const ndt_points *points;
    const int *axes; /* NULL for the first ones, in order */
    int axis_count;
    bool lifted;
    uint32_t origin;
    const uint32_t *rows;
} ndt_determinant;

static inline int ndt_determinant_axis(const ndt_determinant *determinant, int column) {
    return determinant->axes ? determinant->axes[column] : column;
}

/* A difference as doubles give it, which on the lattice is exact. */
static inline double ndt_determinant_entry(const ndt_determinant *determinant, int row,
                                           int column) {
    int axis = ndt_determinant_axis(determinant, column);
    return ndt_point(determinant->points, determinant->rows[row])[axis] -
           ndt_point(determinant->points, determinant->origin)[axis];
}

/* A value, and how far at most it is from the truth. */
typedef struct ndt_estimate {
    double value, error;
} ndt_estimate;

/* The determinant of the differences as doubles give them: the error covers the arithmetic on
 * those differences, and not how far they are from the true ones. */
ndt_estimate ndt_determinant_estimate(const ndt_determinant *determinant);

/* The exact sign, given such an estimate. */
int ndt_determinant_settle(const ndt_determinant *determinant, ndt_estimate estimate);

/* Gives such an estimate. */
typedef ndt_estimate ndt_estimator(const ndt_determinant *determinant);

/* The exact sign of the sum of `count` determinants like `first`, whose rows follow each other. */
int ndt_determinant_sum_sign(const ndt_determinant *first, size_t count, ndt_estimator *estimator);

#endif
