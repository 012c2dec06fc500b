/* The constrained Delaunay triangulation of points and segments in the plane.
 *
 * Where four points lie on one circle, the diagonal avoids the lexicographically greatest. This is
 * a symbolic perturbation, so the triangles depend on the positions of the points and segments, and
 * not on their order or direction. */
#ifndef NDT_TRIANGULATE_TRIANGULATION_H
#define NDT_TRIANGULATE_TRIANGULATION_H

#include "exact/points.h"

/* Edge e has the darts 2e and 2e + 1, one in each direction. A dart belongs to the triangle on its
 * left, so the neighbour of that triangle is the one of dart ^ 1. The plane outside the convex hull
 * is filled by triangles with one corner at infinity, the point NDT_NONE. */
typedef struct ndt_triangulation {
    const ndt_points *points;
    uint32_t dart_count; /* 0 if all points lie on one line */

    /* For each dart: the point where it starts, the next dart of its triangle, anticlockwise, and
     * how many segments run along it in its direction. */
    uint32_t *origin, *next, *cover;

    /* For each point: the first point at its position, which stands for it; and, for those first
     * points only, a dart that starts there. */
    uint32_t *first, *leaving;
} ndt_triangulation;

enum {
    NDT_TRIANGULATION_MAX_POINTS = 1 << 29,
};

/* Triangulates the convex hull of the 2D `points`, which must outlive the result, so that each of
 * the `segments` (two points each) is a chain of edges. Points may coincide or lie on segments, and
 * segments may overlap or have no length. Fails with NDT_BAD_ARGUMENT if two cross where there is
 * no point. Takes about n log n time, and the result 80 bytes of the arena for each point. */
ndt_status ndt_triangulate(ndt_arena *arena, const ndt_points *points, const uint32_t *segments,
                           uint32_t segment_count, ndt_triangulation *mesh);

static inline uint32_t ndt_edge_target(const ndt_triangulation *mesh, uint32_t dart) {
    return mesh->origin[dart ^ 1];
}

/* The corner of a dart's triangle that is not on the dart. */
static inline uint32_t ndt_edge_apex(const ndt_triangulation *mesh, uint32_t dart) {
    return ndt_edge_target(mesh, mesh->next[dart]);
}

/* Whether a dart is the least of its triangle, so that one in three is. */
static inline bool ndt_edge_leads(const ndt_triangulation *mesh, uint32_t dart) {
    return dart < mesh->next[dart] && dart < mesh->next[mesh->next[dart]];
}

/* For each dart, how often the segments, which must form cycles, wind around its triangle. */
ndt_status ndt_triangulation_windings(ndt_arena *arena, const ndt_triangulation *mesh,
                                      int32_t **windings);

/* The next dart with the same origin, clockwise. */
static inline uint32_t ndt_edge_turn(const ndt_triangulation *mesh, uint32_t dart) {
    return mesh->next[dart ^ 1];
}

/* How many segments run along a dart's edge, in either direction. */
static inline uint32_t ndt_edge_cover(const ndt_triangulation *mesh, uint32_t dart) {
    return mesh->cover[dart] + mesh->cover[dart ^ 1];
}

#endif
