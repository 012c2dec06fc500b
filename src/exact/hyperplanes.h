/* Hyperplanes that are at hand in doubles and exact on demand, and the point where n of them meet.
 * Nothing here can fail. */
#ifndef NDT_EXACT_HYPERPLANES_H
#define NDT_EXACT_HYPERPLANES_H

#include "base/context.h"

#include <gmp.h>

/* Where normal . x + offset is 0. The points where that height is positive are above it. */
typedef struct ndt_hyperplane {
    double normal[NDT_MAX_DIMENSION], offset;
    double norm; /* the sum of the sizes of `normal` */

    /* How far a height, added up in doubles, can be from the truth in the region of interest. */
    double error;

    /* Writes a positive multiple of the true normal, and then of the offset. It is NULL if the
     * doubles are true, and are integers below 2^53 in size. */
    void (*exact)(mpz_t *row, const struct ndt_hyperplane *plane);
} ndt_hyperplane;

/* The numerators, then the positive denominator, of the point on n independent hyperplanes. */
void ndt_hyperplanes_vertex(mpz_t *point, const ndt_hyperplane *const *planes, int n);

/* 1, 0 or -1 as such a point is above, on or below a hyperplane. */
int ndt_hyperplane_side_of(const ndt_hyperplane *plane, mpz_t *point, int n);

/* The same for the point on n independent hyperplanes, whose height is at most `bound` in size. */
int ndt_hyperplane_side_of_meet(const ndt_hyperplane *plane, const ndt_hyperplane *const *planes,
                                int n, double bound);

#endif
