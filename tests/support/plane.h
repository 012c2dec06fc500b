/* Points and rings on the integer plane, with plain arithmetic to check the library against. */
#ifndef NDT_TESTS_PLANE_H
#define NDT_TESTS_PLANE_H

#include "base/array.h"
#include "exact/points.h"
#include "support/testing.h"

/* Room for `capacity` points, with none yet. */
ndt_points plane_points(ndt_arena *arena, size_t capacity);
void plane_add(ndt_points *points, double x, double y);

/* Twice the signed area of a triangle. */
int64_t plane_area(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c);

/* Whether two segments cross in a point inside both; and whether the closed segment from a to b
 * holds c. */
bool plane_cross(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d);
bool plane_holds(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c);

/* A simple ring of 3 to `most` corners, with coordinates from 0 to `size`. */
ndt_points plane_random_ring(ndt_arena *arena, test_random *random, uint32_t most, int size);

/* Polygons of about `count` corners that are slow for a naive triangulation. */
typedef enum plane_shape {
    PLANE_CIRCLE,
    PLANE_COMB,  /* long, slanted teeth */
    PLANE_GRID,  /* a square with square holes */
    PLANE_VAULT, /* half an ellipse over one long edge, with a corner just below that */
    PLANE_COAST, /* a ragged circle */
    PLANE_SHAPE_COUNT,
} plane_shape;

typedef struct plane_polygon {
    const char *name;
    ndt_points points;
    ndt_lists rings;
} plane_polygon;

plane_polygon plane_make(ndt_arena *arena, plane_shape shape, uint32_t count);

#endif
