/* Bounded convex polytopes of full dimension, cut exactly by hyperplanes.
 *
 * A vertex is known by the hyperplanes that meet in it and never by earlier vertices, so numbers do
 * not grow with the cuts. Doubles decide what they can, and exact values are only made on demand. A
 * polytope never changes; it refers to its hyperplanes, which must outlive it, and whose errors
 * must hold throughout it. */
#ifndef NDT_EXACT_POLYTOPE_H
#define NDT_EXACT_POLYTOPE_H

#include "base/arena.h"
#include "exact/hyperplanes.h"

typedef struct ndt_polytope {
    int dimension;
    uint32_t count; /* of vertices, of which several may lie at one position; 0 if it is empty */
    double reach;   /* no coordinate is larger */

    /* For each vertex: `dimension` coordinates, then how far each can be from the truth. */
    double *positions;

    /* For each vertex: the `dimension` hyperplanes that define it, and for each of those the vertex
     * at the end of the edge that leaves it. */
    const ndt_hyperplane **planes;
    uint32_t *neighbours;
} ndt_polytope;

/* The box between `dimension` lower bounds and as many upper ones, each normal to its axis and with
 * the box above it. A box without an interior is empty. */
ndt_status ndt_polytope_box(ndt_arena *arena, const ndt_hyperplane *const *bounds, int dimension,
                            ndt_polytope *box);

/* Lower, then upper bounds that hold the polytope, which is not empty. */
void ndt_polytope_bounds(double *box, const ndt_polytope *polytope);

/* Whether some of the polytope lies strictly above the hyperplane (`side` 1) or below it (-1). */
bool ndt_polytope_reaches(const ndt_polytope *polytope, const ndt_hyperplane *plane, int side);

/* The parts below and above the hyperplane. Takes time linear in the vertices. */
ndt_status ndt_polytope_split(ndt_arena *arena, const ndt_polytope *polytope,
                              const ndt_hyperplane *plane, ndt_polytope *below,
                              ndt_polytope *above);

/* One point in the interior of a polytope that is not empty. */
typedef struct ndt_inner_point {
    const ndt_polytope *polytope;
    double position[NDT_MAX_DIMENSION + 1]; /* as for a vertex */
} ndt_inner_point;

ndt_inner_point ndt_polytope_inner_point(const ndt_polytope *polytope);

/* 1, 0 or -1 as the point is above, on or below the hyperplane. */
int ndt_inner_point_side(const ndt_inner_point *point, const ndt_hyperplane *plane);

/* Exact coordinates of a point in the interior, though not always of that one. */
void ndt_polytope_sample(mpq_t *coordinates, const ndt_polytope *polytope);

#endif
