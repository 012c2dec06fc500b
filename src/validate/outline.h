/* A solid of the space's own dimension n, as the oriented simplices of its boundary. */
#ifndef NDT_VALIDATE_OUTLINE_H
#define NDT_VALIDATE_OUTLINE_H

#include "overlay/arrangement.h"
#include "validate/clearance.h"

/* The simplices wind once around the solid. They come in *patches*, each of which lies in one
 * hyperplane. Unless the outline is `faithful`, those of a concave patch may reach beyond it and
 * cancel there: that spoils no measure and no parity, but a cube would stumble over them. */
typedef struct ndt_outline {
    ndt_body body;
    const bool *reversed; /* for each simplex */
    ndt_lists patches;
    bool faithful;
} ndt_outline;

/* The outline, in `arena`, of a cycle of tiles that lie on an arrangement's points. Tiles that are
 * alike get the same simplices, however they are numbered. */
ndt_status ndt_outline_tiles(ndt_arena *arena, const ndt_points *points, const ndt_tiles *levels,
                             ndt_chain cycle, ndt_outline *outline);

/* Whether all of the points are on one side of each patch, and not all on it. */
bool ndt_outline_is_convex(const ndt_outline *outline, const ndt_points *points);

#endif
