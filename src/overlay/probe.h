/* Points just inside a cell, and winding numbers around them, without constructing anything. */
#ifndef NDT_OVERLAY_PROBE_H
#define NDT_OVERLAY_PROBE_H

#include "overlay/pieces.h"

/* Towards a point if `sign` is 1, and away from it if -1. */
typedef struct ndt_heading {
    uint32_t point;
    int sign;
} ndt_heading;

/* From `wall` into the side of `room` on which a region has it with the sign `sign`. */
ndt_heading ndt_heading_into(const ndt_points *points, const ndt_flat_view *room,
                             const ndt_flat_view *wall, int sign);

/* A vertex, moved by ever smaller hairs: along an edge, from there into a face, and so on into the
 * room. The steps span the room, so the probe lies on no wall there, seen from whichever axis. */
typedef struct ndt_probe {
    const ndt_arrangement *arrangement;
    const ndt_mosaic *mosaic;
    const ndt_flat_view *room;
    ndt_heading steps[NDT_MAX_DIMENSION + 1]; /* the first is the vertex */
} ndt_probe;

/* Sets the steps to a place beside a cell that divides the room, in the region that has it so. */
void ndt_probe_beside(ndt_probe *probe, ndt_signed facet);

/* What a facet adds to the winding number around the probe of any cycle that holds it. */
int ndt_probe_crossing(const ndt_probe *probe, ndt_signed facet);

/* The box of the ray that this counts along. */
void ndt_probe_ray(const ndt_probe *probe, double *box);

#endif
