/* Triangles for a polygon in the plane. */
#ifndef NDT_TRIANGULATE_POLYGON_H
#define NDT_TRIANGULATE_POLYGON_H

#include "base/array.h"
#include "exact/points.h"

/* Triangulates a polygon whose corners are the 2D `points`, in order: ring r runs through the
 * points of list r of `rings`, and the first list starts at 0. The rings may run either way. Each
 * must be simple, and two may meet only in isolated points. The polygon is what an odd number of
 * rings enclose. Where several corners have one position, the first stands for all; an edge with
 * another ring's corner on it is split there.
 *
 * With `delaunay` the result is the constrained Delaunay triangulation, with ties broken by
 * coordinates, so that it depends on the point set alone. Without, it is any triangulation that
 * uses every corner, which is quicker.
 *
 * Writes three corners for each triangle, anticlockwise, to `triangles`, which has room for
 * ndt_polygon_triangle_bound() triangles. Fails with NDT_BAD_ARGUMENT if rings cross. The arena
 * is left as it was. */
ndt_status ndt_triangulate_polygon(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                                   bool delaunay, uint32_t *triangles, uint32_t *triangle_count);

static inline size_t ndt_polygon_triangle_bound(size_t corners, size_t rings) {
    return corners + 2 * rings;
}

#endif
