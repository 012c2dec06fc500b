/* How solids relate under a tolerance, in any dimension, and exactly. */
#ifndef NDT_VALIDATE_CLEARANCE_H
#define NDT_VALIDATE_CLEARANCE_H

#include "exact/points.h"

/* A bounded solid in n dimensions, as the simplices of its closed boundary, cavities included: n
 * points for each, none of them degenerate. It is what the boundary encloses an odd number of
 * times, so the orientation of the simplices does not matter. */
typedef struct ndt_body {
    const uint32_t *facets;
    uint32_t count;
} ndt_body;

static inline const uint32_t *ndt_body_facet(ndt_body body, uint32_t facet, int dimension) {
    return body.facets + (size_t)facet * (size_t)dimension;
}

/* Whether a closed axis-parallel cube of side 2 * `tolerance`, a real length, fits in the common
 * interior of the two bodies. With a tolerance of 0: whether their interiors meet. If so, `centre`
 * receives the real coordinates of the centre of such a cube. The arena is left as it was. */
ndt_status ndt_cube_fits_in_both(ndt_arena *arena, const ndt_points *points, ndt_body a, ndt_body b,
                                 ndt_number tolerance, bool *fits, double *centre);

/* Whether the boundaries of the two bodies come closer than 2 * `tolerance` to each other. */
ndt_status ndt_bodies_nearly_touch(ndt_arena *arena, const ndt_points *points, ndt_body a,
                                   ndt_body b, ndt_number tolerance, bool *near);

#endif
