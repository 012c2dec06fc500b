/* The rules for the rings of a polygon in the plane: 104, 201, 202 and 205 to 207. */
#ifndef NDT_VALIDATE_RINGS_H
#define NDT_VALIDATE_RINGS_H

#include "base/array.h"
#include "exact/points.h"

#include <ndtopo/validate.h>

/* The first fault of a polygon. It lies `share` of the way from one corner to another. */
typedef struct ndt_ring_finding {
    ndt_code code; /* 0 if there is none */
    const char *what;
    uint32_t ring, other_ring; /* the same if one ring is at fault */
    uint32_t from, to;
    double share;
    bool rings_touch; /* in a polygon without fault */
} ndt_ring_finding;

/* Judges the polygon whose ring r runs through list r of the 2D `points`. Each ring has at least
 * three corners, and the first is the outer one. The arena is left as it was. */
ndt_status ndt_judge_rings(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                           ndt_ring_finding *finding);

/* 1 if a simple ring runs anticlockwise, else -1. */
int ndt_ring_direction(const ndt_points *points, ndt_lists rings, uint32_t ring);

#endif
