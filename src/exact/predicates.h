/* Exact predicates on points. Each tries doubles under an error bound, then 128-bit integers, then
 * GMP. A sign is -1, 0 or 1. None of them can fail, and threads may share the points. */
#ifndef NDT_EXACT_PREDICATES_H
#define NDT_EXACT_PREDICATES_H

#include "exact/points.h"

/* The sign of a - b on one axis, and in the lexicographic order of all axes. */
int ndt_compare_axis(const ndt_points *points, int axis, uint32_t a, uint32_t b);
int ndt_compare_points(const ndt_points *points, uint32_t a, uint32_t b);

/* The sign of det(p1 - p0, ..., pn - p0) for the n + 1 points `simplex` in n dimensions. */
int ndt_orient(const ndt_points *points, const uint32_t *simplex);

/* The same for k + 1 points, as seen on k of the axes. */
int ndt_orient_on(const ndt_points *points, const int *axes, int k, const uint32_t *simplex);

/* ndt_orient_on() for the axes x and y of any space: 1 if a, b, c turn anticlockwise. */
int ndt_orient2(const ndt_points *points, int x, int y, uint32_t a, uint32_t b, uint32_t c);

/* ndt_orient() in 3D: 1 if a, b, c turn anticlockwise as seen from d. */
int ndt_orient3(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d);

/* 1, 0 or -1 as `query` is inside, on or outside the sphere through the n + 1 points `simplex`,
 * whose orientation must be 1. */
int ndt_in_sphere(const ndt_points *points, const uint32_t *simplex, uint32_t query);

/* ndt_in_sphere() in 2D. */
int ndt_in_circle(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t query);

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
