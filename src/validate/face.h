/* The rules for one face: 101 to 208. */
#ifndef NDT_VALIDATE_FACE_H
#define NDT_VALIDATE_FACE_H

#include "validate/surface.h"

/* Judges face `index` of the surface and adds what it can of it there. Ring r is list r of
 * `rings` in `corners`, which are snapped points; the face may rearrange its own, and the surface
 * goes on using them. */
ndt_status ndt_check_face(ndt_check *check, ndt_surface *surface, uint32_t index, ndt_lists rings,
                          uint32_t *corners);

#endif
