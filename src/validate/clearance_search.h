/* The search for a convex cell of centres at which a cube fits in two bodies. */
#ifndef NDT_VALIDATE_CLEARANCE_SEARCH_H
#define NDT_VALIDATE_CLEARANCE_SEARCH_H

#include "validate/clearance_bodies.h"

/* A chain of the half-spaces that a cell lies in, from the latest back. */
typedef struct ndt_fence {
    const ndt_wall *wall;
    int side;
    const struct ndt_fence *earlier;
} ndt_fence;

typedef struct ndt_facet_list {
    uint32_t *items;
    uint32_t count;
} ndt_facet_list;

typedef struct ndt_search_cell {
    ndt_polytope shape;
    const ndt_fence *fences;
    ndt_facet_list near[2]; /* for each body, the facets whose obstacles may meet the interior */
    bool inside[2];         /* whether it is known to lie in that body, with no obstacle near */
    ndt_arena_mark mark;    /* what was allocated later belongs to cells that come before it */
} ndt_search_cell;

typedef struct ndt_cube_search {
    ndt_arena *arena;
    int dimension;
    ndt_cube cube;
    ndt_boxed_body bodies[2];
    double *sizes[2]; /* of each facet, as far as it lies in the common box */
} ndt_cube_search;

/* Searches the cell `at`, which is not empty and has a fence. If the cube fits anywhere in it, `at`
 * becomes a part in whose interior it fits everywhere. */
ndt_status ndt_find_free_cell(const ndt_cube_search *job, ndt_search_cell *at, bool *found);

#endif
