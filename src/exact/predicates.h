/* Exact predicates on points. Each tries doubles under an error bound, then 128-bit integers, then
 * GMP. A sign is -1, 0 or 1. None of them can fail, and threads may share the points. */
#ifndef NDT_EXACT_PREDICATES_H
#define NDT_EXACT_PREDICATES_H

#include "exact/filters.h"

/* The sign of a - b on one axis, and in the lexicographic order of all axes. */
static inline int ndt_compare_axis(const ndt_points *points, int axis, uint32_t a, uint32_t b) {
    double first = ndt_point(points, a)[axis], second = ndt_point(points, b)[axis];
    return points->exact && first == second ? ndt_compare_axis_slowly(points, axis, a, b)
                                            : (first > second) - (first < second);
}

int ndt_compare_points(const ndt_points *points, uint32_t a, uint32_t b);

/* The sign of det(p1 - p0, ..., pn - p0) for the n + 1 points `simplex` in n dimensions. */
int ndt_orient(const ndt_points *points, const uint32_t *simplex);

/* The same for k + 1 points, as seen on k of the axes: the first k if `axes` is NULL. */
int ndt_orient_on(const ndt_points *points, const int *axes, int k, const uint32_t *simplex);

/* ndt_orient_on() for the axes x and y of any space: 1 if a, b, c turn anticlockwise. */
static inline int ndt_orient2(const ndt_points *points, int x, int y, uint32_t a, uint32_t b,
                              uint32_t c) {
    const double *p = ndt_point(points, a), *q = ndt_point(points, b), *r = ndt_point(points, c);
    ndt_expansion area = ndt_expand2(q[x] - p[x], q[y] - p[y], r[x] - p[x], r[y] - p[y]);
    return ndt_expansion_decides(points, area) ? ndt_sign_of(area.value)
                                               : ndt_orient2_slowly(points, x, y, a, b, c, area);
}

/* ndt_orient() in 3D: 1 if a, b, c turn anticlockwise as seen from d. */
static inline int ndt_orient3(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c,
                              uint32_t d) {
    ndt_expansion volume = ndt_expand_volume(ndt_point(points, a), ndt_point(points, b),
                                             ndt_point(points, c), ndt_point(points, d));
    return ndt_expansion_decides(points, volume) ? ndt_sign_of(volume.value)
                                                 : ndt_orient3_slowly(points, a, b, c, d, volume);
}

/* 1, 0 or -1 as `query` is inside, on or outside the sphere through the n + 1 points `simplex`,
 * whose orientation must be 1. */
int ndt_in_sphere(const ndt_points *points, const uint32_t *simplex, uint32_t query);

/* ndt_in_sphere() in 2D. */
static inline int ndt_in_circle(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c,
                                uint32_t query) {
    ndt_expansion lifted = ndt_expand_lifted(ndt_point(points, query), ndt_point(points, a),
                                             ndt_point(points, b), ndt_point(points, c));
    return ndt_expansion_decides(points, lifted)
               ? ndt_sign_of(lifted.value)
               : ndt_in_circle_slowly(points, a, b, c, query, lifted);
}

/* The dimension of the smallest flat through `count` points; -1 for none. If `basis` is not NULL it
 * receives one point more than that, which span the flat. If `axes` is not NULL it receives that
 * many axes, rising, on which the flat projects one to one. */
int ndt_affine_rank(const ndt_points *points, const uint32_t *indices, uint32_t count,
                    uint32_t *basis, int *axes);

/* The sign of the distance from a to b minus `length`, a real length that is not negative. */
int ndt_compare_distance(const ndt_points *points, uint32_t a, uint32_t b, ndt_number length);

/* The sign of the volume that `count` oriented facets enclose in n dimensions, each facet n points:
 * the sum of det(p1 - o, ..., pn - o) for any point o. It is 1 for an anticlockwise ring of edges,
 * and for triangles that turn anticlockwise as seen from outside. */
int ndt_volume_sign(const ndt_points *points, const uint32_t *facets, size_t count);

#endif
