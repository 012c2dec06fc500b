#ifndef NDT_VALIDATE_FAITHFUL_H
#define NDT_VALIDATE_FAITHFUL_H

#include "validate/outline.h"

/* Simplices, in `arena`, that cover a cycle of the mosaic's facets and no more. They lie on
 * `points`, which are the arrangement's unless more are needed. */
ndt_status ndt_faithful_body(ndt_arena *arena, const ndt_arrangement *arrangement, ndt_chain cycle,
                             ndt_points *points, ndt_body *body);

#endif
