/* The rules for one face: 101 to 208. */
#ifndef NDT_VALIDATE_FACE_H
#define NDT_VALIDATE_FACE_H

#include "validate/rings.h"
#include "validate/surface.h"

/* Judges face `index` of the surface and adds what it can of it there. Ring r is list r of
 * `rings` in `corners`, which are snapped points; the face may rearrange its own, and the surface
 * goes on using them. */
ndt_status ndt_check_face(ndt_check *check, ndt_surface *surface, uint32_t index, ndt_lists rings,
                          uint32_t *corners);

/* Reports what was found in the rings of a face, whose corners are these points. */
void ndt_report_rings(ndt_check *check, ndt_path path, const uint32_t *corners,
                      ndt_ring_finding found);

/* Reports 204 if the steepest triangle of a bent face, with this cosine, tilts too far. */
void ndt_judge_tilt(ndt_check *check, ndt_path path, const uint32_t triangle[3], double cosine);

#endif
