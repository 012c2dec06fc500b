/* Where hyperplanes, segments and simplices meet, exactly and in any dimension n.
 *
 * A constructed point is a row of n numerators and a positive denominator in local coordinates, as
 * ndt_points_homogeneous() gives. A hyperplane is a row of n + 1 integers whose product with such a
 * point is 0 on it. The caller initialises and clears all rows; results are in lowest terms.
 * Nothing here can fail, and threads may share the points. */
#ifndef NDT_EXACT_INTERSECTION_H
#define NDT_EXACT_INTERSECTION_H

#include "exact/integers.h"
#include "exact/points.h"

/* The hyperplane through n points, with a point on the side that ndt_orient() gives for the corners
 * followed by that point. False if they span none. */
bool ndt_hyperplane_through(mpz_t *plane, const ndt_points *points, const uint32_t *corners);

/* The sign of the side of `plane` on which `point` lies. */
int ndt_hyperplane_side(mpz_t *plane, mpz_t *point, int dimension);

/* The point where the closed segment from a to b meets `plane`. False if they do not meet, or if
 * the whole segment lies in it. */
bool ndt_segment_meets_hyperplane(mpz_t *point, const ndt_points *points, uint32_t a, uint32_t b,
                                  mpz_t *plane);

/* The point where n hyperplanes meet. False unless there is exactly one. */
bool ndt_hyperplanes_meet(mpz_t *point, mpz_t *const *planes, int dimension);

/* The convex hull of 1 to n + 1 points. They need be neither independent nor distinct. */
typedef struct ndt_simplex {
    const uint32_t *corners;
    int count;
} ndt_simplex;

/* The dimension of the intersection of two closed simplices, or -1 if it is empty. If it is not,
 * `point` receives a point in its relative interior, unless that is NULL. Most simplices that are
 * apart are settled by predicates; those that meet cost a small linear program in GMP. */
int ndt_simplices_meet(mpz_t *point, const ndt_points *points, ndt_simplex a, ndt_simplex b);

/* The real coordinates of a constructed point, correctly rounded. */
void ndt_point_round(double *real, const ndt_points *points, mpz_t *point);

#endif
