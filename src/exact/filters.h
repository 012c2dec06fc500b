/* The first stage of the predicates in 2D and 3D: determinants written out in doubles.
 *
 * Take the differences as given. No monomial then passes through more than 7 roundings (2 in the
 * plane, 5 in space, 7 for the circle), so with u = 2^-53 the error is at most 7u / (1 - 7u) times
 * the permanent, the same expression with every term made positive. That is less than 8u times the
 * permanent as computed. On the lattice the differences are exact integers. If the permanent is
 * below 2^53, so is every partial result that is not multiplied by 0, and the value is exact. */
#ifndef NDT_EXACT_FILTERS_H
#define NDT_EXACT_FILTERS_H

#include "exact/points.h"

#include <math.h>

#define NDT_FILTER_ERROR 0x1p-50

typedef struct ndt_expansion {
    double value, permanent;
} ndt_expansion;

static inline int ndt_sign_of(double value) {
    return (value > 0) - (value < 0);
}

/* Whether the value has the right sign, as far as can be told at once. */
static inline bool ndt_expansion_decides(const ndt_points *points, ndt_expansion expansion) {
    return !points->exact && (expansion.permanent < 0x1p53 ||
                              fabs(expansion.value) > NDT_FILTER_ERROR * expansion.permanent);
}

static inline ndt_expansion ndt_expand2(double ax, double ay, double bx, double by) {
    return (ndt_expansion){ax * by - ay * bx, fabs(ax * by) + fabs(ay * bx)};
}

/* The determinant of the rows a, b and c. */
static inline ndt_expansion ndt_expand3(const double *a, const double *b, const double *c) {
    ndt_expansion bc = ndt_expand2(b[0], b[1], c[0], c[1]);
    ndt_expansion ca = ndt_expand2(c[0], c[1], a[0], a[1]);
    ndt_expansion ab = ndt_expand2(a[0], a[1], b[0], b[1]);
    return (ndt_expansion){a[2] * bc.value + b[2] * ca.value + c[2] * ab.value,
                           fabs(a[2]) * bc.permanent + fabs(b[2]) * ca.permanent +
                               fabs(c[2]) * ab.permanent};
}

/* The determinant of the vectors from `o` to a, b and c in space. */
static inline ndt_expansion ndt_expand_volume(const double *o, const double *a, const double *b,
                                              const double *c) {
    return ndt_expand3((double[]){a[0] - o[0], a[1] - o[1], a[2] - o[2]},
                       (double[]){b[0] - o[0], b[1] - o[1], b[2] - o[2]},
                       (double[]){c[0] - o[0], c[1] - o[1], c[2] - o[2]});
}

/* The same in the plane, with their squared lengths as the third coordinate. */
static inline ndt_expansion ndt_expand_lifted(const double *o, const double *a, const double *b,
                                              const double *c) {
    double ax = a[0] - o[0], ay = a[1] - o[1], bx = b[0] - o[0], by = b[1] - o[1];
    double cx = c[0] - o[0], cy = c[1] - o[1];
    return ndt_expand3((double[]){ax, ay, ax * ax + ay * ay}, (double[]){bx, by, bx * bx + by * by},
                       (double[]){cx, cy, cx * cx + cy * cy});
}

/* The later stages, for the inline predicates alone. */
int ndt_compare_axis_slowly(const ndt_points *points, int axis, uint32_t a, uint32_t b);
int ndt_orient2_slowly(const ndt_points *points, int x, int y, uint32_t a, uint32_t b, uint32_t c,
                       ndt_expansion area);
int ndt_orient3_slowly(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d,
                       ndt_expansion volume);
int ndt_in_circle_slowly(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c,
                         uint32_t query, ndt_expansion lifted);

#endif
