/* A plane in 3D, prepared for asking which side many points are on: ndt_orient3() at the cost of a
 * dot product. */
#ifndef NDT_EXACT_PLANE3_H
#define NDT_EXACT_PLANE3_H

#include "exact/predicates.h"

/* Points in 3D, with the largest size of a coordinate on each axis. */
typedef struct ndt_space3 {
    ndt_points points;
    double reach[3];
} ndt_space3;

ndt_space3 ndt_space3_of(ndt_points points);

typedef struct ndt_plane3 {
    double normal[3], offset;
    double error;        /* bounds that of normal . point - offset; 0 if there is none */
    uint32_t through[3]; /* anticlockwise as seen from the positive side */
    uint8_t x, y;        /* two axes on which they are anticlockwise too */
} ndt_plane3;

/* Returns false if the three points are collinear. */
bool ndt_plane3_through(ndt_plane3 *plane, const ndt_space3 *space, uint32_t a, uint32_t b,
                        uint32_t c);

/* Swaps the two sides. */
void ndt_plane3_reverse(ndt_plane3 *plane);

static inline int ndt_plane3_side(const ndt_plane3 *plane, const ndt_space3 *space,
                                  uint32_t point) {
    const double *at = space->points.coordinates + 3 * (size_t)point, *normal = plane->normal;
    double value = normal[0] * at[0] + normal[1] * at[1] + normal[2] * at[2] - plane->offset;
    int sign = (value > plane->error) - (value < -plane->error);
    const uint32_t *through = plane->through;
    if (plane->error == 0 || sign != 0 || point == through[0] || point == through[1] ||
        point == through[2]) {
        return sign;
    }
    return ndt_orient3(&space->points, through[0], through[1], through[2], point);
}

/* The orientation of three points of the plane, as seen from its positive side. */
static inline int ndt_plane3_turn(const ndt_plane3 *plane, const ndt_space3 *space, uint32_t a,
                                  uint32_t b, uint32_t c) {
    return ndt_orient2(&space->points, plane->x, plane->y, a, b, c);
}

/* A normal of the triangle, not of unit length, whose direction is right to about 1e-9 however
 * thin the triangle is. */
void ndt_triangle_normal(double normal[3], const ndt_points *points, const uint32_t corners[3]);

#endif
