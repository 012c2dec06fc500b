/* Where the centre of a cube can go among simplices. The centres at which the cube meets a facet
 * form a convex polytope, the facet's obstacle, and the hyperplanes around that are its walls. */
#ifndef NDT_VALIDATE_CLEARANCE_WALLS_H
#define NDT_VALIDATE_CLEARANCE_WALLS_H

#include "exact/points.h"
#include "exact/polytope.h"

/* A real length in local units. */
void ndt_local_length(mpq_t local, const ndt_points *points, ndt_number length);

/* The cube and the space that it moves in, in local units. */
typedef struct ndt_cube {
    const ndt_points *points;
    mpq_t radius; /* half its side */
    double rough_radius;
    double numerator, denominator; /* of the radius if both are small, or else rough_radius and 1 */
    bool small;
    double extent[NDT_MAX_DIMENSION]; /* of the facets */
    double error; /* of a coordinate, or of a sum over them with weights whose sizes add up to 1 */
} ndt_cube;

/* Makes a cube of side 2 * `tolerance`, a real length, for facets in `box`. Clear its radius. */
void ndt_cube_init(ndt_cube *cube, const ndt_points *points, ndt_number tolerance,
                   const double *box);

/* A point of the cube, in radii from its centre: -1, 0 or 1 on each axis. */
typedef struct ndt_probe {
    signed char at[NDT_MAX_DIMENSION];
} ndt_probe;

/* The centres at which `probe` lies on the hyperplane that passes through `size` points and is
 * parallel to all axes but `size` of them. */
typedef struct ndt_wall {
    ndt_hyperplane plane;
    const ndt_cube *cube;
    int size, axes[NDT_MAX_DIMENSION];
    uint32_t through[NDT_MAX_DIMENSION];
    int sense;  /* 1 if what is above has a positive orientation after those points, else -1 */
    bool whole; /* whether the normal, and heights of the facets' points, are exact in doubles */
    ndt_probe probe;
} ndt_wall;

/* Makes the wall through the `corners` of a facet, and across the `axes`, that two equally large
 * sets of bits pick. Its sense is 1 and its probe the centre. The signs of its normal are exact. */
void ndt_wall_make(ndt_wall *wall, const ndt_cube *cube, const uint32_t *facet, uint32_t corners,
                   uint32_t axes);

/* 1, 0 or -1 as a point is above, on or below the hyperplane through the wall's points. */
int ndt_wall_side(const ndt_wall *wall, uint32_t point);

/* Swaps above and below. */
void ndt_wall_reverse(ndt_wall *wall);

void ndt_wall_set_probe(ndt_wall *wall, ndt_probe probe);

/* The point of the cube that is highest (`side` 1) or lowest (-1) over the wall. */
ndt_probe ndt_wall_extreme(const ndt_wall *wall, int side);

/* Visits the walls of a facet's obstacle, which lies below each, until the visitor returns false.
 * The two that are parallel to the facet come first. */
typedef bool ndt_wall_visitor(void *data, const ndt_wall *wall);
void ndt_obstacle_walls(const ndt_cube *cube, const uint32_t *facet, ndt_wall_visitor *visit,
                        void *data);

/* Whether `probe` is certain to miss a facet while the centre is strictly on `side` of the wall. */
bool ndt_wall_shields(const ndt_wall *wall, int side, const ndt_probe *probe,
                      const uint32_t *facet);

#endif
