/* From a file's vertices to the points that the checks see. */
#ifndef NDT_VALIDATE_SNAP_H
#define NDT_VALIDATE_SNAP_H

#include "validate/check.h"

/* Makes the check's points from the `count` vertices in `corners`, and replaces each with its
 * point. If the rules snap, vertices in one place get the same point. */
ndt_status ndt_gather_corners(ndt_check *check, const ndt_vertices *vertices, uint32_t *corners,
                              uint32_t count);

/* Applies snap_tol to the corners of one shell or surface. */
ndt_status ndt_snap_corners(ndt_check *check, uint32_t *corners, uint32_t count);

#endif
