/* The quick way to triangulate one short ring, with no memory but the stack. */
#ifndef NDT_TRIANGULATE_RING_H
#define NDT_TRIANGULATE_RING_H

#include "exact/points.h"

enum {
    NDT_RING_MAX_CORNERS = 64,
};

/* Writes the `count` - 2 triangles of the simple ring through the first `count` points, as
 * ndt_triangulate_polygon() would. Returns false if the ring is too long or degenerate for it. */
bool ndt_triangulate_ring(const ndt_points *points, uint32_t count, bool delaunay,
                          uint32_t *triangles);

#endif
