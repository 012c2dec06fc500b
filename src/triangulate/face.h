/* Triangles for a face in any space, which may be flat only within a tolerance. */
#ifndef NDT_TRIANGULATE_FACE_H
#define NDT_TRIANGULATE_FACE_H

#include "exact/points.h"

/* The constrained Delaunay triangulation of what `count` directed edges (two points each, in any
 * order) wind around, as seen in their least-squares plane. It depends on the edges alone, so a
 * face that two cells share splits alike in both. The face may touch itself.
 *
 * Writes three points for each triangle, turning as the face does, to `triangles`, which has room
 * for 2 * `count` triangles. There are none if the edges cross, enclose nothing, or do not wind
 * once and in one direction around what they enclose. The arena is left as it was. */
ndt_status ndt_triangulate_face(ndt_arena *arena, const ndt_points *points, const uint32_t *edges,
                                uint32_t count, uint32_t *triangles, uint32_t *triangle_count);

#endif
