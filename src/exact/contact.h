/* How segments in 2D and triangles in 3D meet, by predicates alone. These are the fast paths of
 * ndt_simplices_meet(), and give the same dimension. */
#ifndef NDT_EXACT_CONTACT_H
#define NDT_EXACT_CONTACT_H

#include "exact/plane3.h"

/* The dimension of what two closed sets share. */
typedef enum ndt_contact {
    NDT_CONTACT_NONE = -1,
    NDT_CONTACT_POINT,
    NDT_CONTACT_SEGMENT,
    NDT_CONTACT_AREA,
} ndt_contact;

/* For two segments of 2D points, neither of length 0. If they share one point, `*at` is an end that
 * lies there, or NDT_NONE where they cross. If they share more, it is an end of the common part. */
ndt_contact ndt_segments_contact(const ndt_points *points, const uint32_t a[2], const uint32_t b[2],
                                 uint32_t *at);

/* A proper triangle, anticlockwise as seen from the positive side of its plane. */
typedef struct ndt_triangle3 {
    const uint32_t *corners;
    const ndt_plane3 *plane;
} ndt_triangle3;

/* Unless the result is NDT_CONTACT_NONE, sides[0] receives the sides of b's plane that the corners
 * of a are on, and sides[1] those of a's plane for the corners of b. */
ndt_contact ndt_triangles_contact(const ndt_space3 *space, ndt_triangle3 a, ndt_triangle3 b,
                                  int sides[2][3]);

#endif
