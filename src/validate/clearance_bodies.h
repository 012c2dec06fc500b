/* What the measures of clearance ask of a body. */
#ifndef NDT_VALIDATE_CLEARANCE_BODIES_H
#define NDT_VALIDATE_CLEARANCE_BODIES_H

#include "base/boxes.h"
#include "validate/clearance.h"
#include "validate/clearance_walls.h"

/* The box of each facet, wider by `margin` on every side. */
ndt_status ndt_body_boxes(ndt_arena *arena, const ndt_points *points, ndt_body body, double margin,
                          ndt_boxes *boxes);

/* A body made ready to have points located in it. */
typedef struct ndt_boxed_body {
    ndt_body body;
    ndt_boxes boxes;
    ndt_box_tree tree; /* only if it has many facets */
} ndt_boxed_body;

ndt_status ndt_boxed_body_make(ndt_arena *arena, const ndt_points *points, ndt_body body,
                               ndt_boxed_body *boxed);

/* Whether `probe` of the cube at `centre` is inside the body. It must not be on the boundary. */
bool ndt_boxed_body_holds(const ndt_boxed_body *boxed, const ndt_cube *cube,
                          const ndt_inner_point *centre, ndt_probe probe);

#endif
