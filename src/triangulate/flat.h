/* The least-squares flat of a cell's points, and their image in it.
 *
 * A cell that is flat only within tolerance is seen in this flat. Its directions are irrational, so
 * they are rounded once, to 26 bits; the projection along them is then exact and linear, and keeps
 * every collinearity. The result depends on the set of points alone, not on their order, and moves
 * with them under a translation. */
#ifndef NDT_TRIANGULATE_FLAT_H
#define NDT_TRIANGULATE_FLAT_H

#include "exact/points.h"

typedef struct ndt_flat {
    int dimension;
    uint32_t anchor; /* the least of the points */
    bool minute;     /* whether the points are too close together for their doubles to tell */
    double centroid[NDT_MAX_DIMENSION]; /* from the anchor, in local units */

    /* Orthonormal directions by falling variance: `dimension` of them in the flat, then its
     * normals. */
    double directions[NDT_MAX_DIMENSION][NDT_MAX_DIMENSION];
} ndt_flat;

/* Fits a flat of `dimension` to `count` points, at least one. */
void ndt_flat_fit(ndt_flat *flat, const ndt_points *points, const uint32_t *indices, uint32_t count,
                  int dimension);

/* How far a point is from the flat, in local units. */
double ndt_flat_distance(const ndt_flat *flat, const ndt_points *points, uint32_t point);

/* Whether points that do not lie in one flat exactly are farther from this one than `tolerance`, a
 * real length. The farthest of them, and its real distance, go to `farthest` and `distance`. */
bool ndt_flat_exceeds(const ndt_flat *flat, const ndt_points *points, const uint32_t *indices,
                      uint32_t count, double tolerance, uint32_t *farthest, double *distance);

/* Fails with NDT_BAD_ARGUMENT unless that tolerance makes sense. */
ndt_status ndt_check_planarity_tolerance(ndt_context *context, double tolerance);

/* Point i of `image` becomes the point indices[i] as seen in the flat. */
ndt_status ndt_flat_project(ndt_arena *arena, const ndt_flat *flat, const ndt_points *points,
                            const uint32_t *indices, uint32_t count, ndt_points *image);

#endif
