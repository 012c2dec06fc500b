/* Oriented simplices on numbered points: lists of them, sums of them, and meshes. No geometry. */
#ifndef NDT_TRIANGULATE_SIMPLICES_H
#define NDT_TRIANGULATE_SIMPLICES_H

#include "base/array.h"
#include "base/hash.h"

enum {
    NDT_MAX_CORNERS = 11, /* a larger simplex has more darts than a complex can hold */
};

/* `sign` times the simplex on the rising `corners`. */
typedef struct ndt_term {
    uint32_t corners[NDT_MAX_CORNERS];
    int count, sign;
} ndt_term;

typedef NDT_ARRAY(ndt_term) ndt_simplices;

/* `sign` times the simplex on distinct corners in any order. */
ndt_term ndt_term_of(const uint32_t *corners, int count, int sign);

/* The facet opposite a corner, as the boundary has it, and the simplex that has `base` so. */
ndt_term ndt_term_facet(const ndt_term *simplex, int corner);
ndt_term ndt_term_cone(uint32_t apex, const ndt_term *base);

/* The simplex with `point` in the place of a corner. */
ndt_term ndt_term_moved(const ndt_term *simplex, int corner, uint32_t point);

/* Writes the corners in an order that has the simplex's sign. */
void ndt_term_corners(uint32_t *corners, const ndt_term *simplex);

static inline ndt_term ndt_term_times(ndt_term simplex, int sign) {
    simplex.sign *= sign;
    return simplex;
}

/* The position of a point among the corners, or -1. */
static inline int ndt_term_find(const ndt_term *simplex, uint32_t point) {
    int at = simplex->count - 1;
    while (at >= 0 && simplex->corners[at] != point) {
        at--;
    }
    return at;
}

/* The corners of all simplices, each once. */
ndt_status ndt_simplices_points(ndt_arena *arena, ndt_simplices simplices, ndt_indices *points);

/* A sum of simplices. A term that cancels keeps its place, with the sign 0. Zeroed, it is empty. */
typedef struct ndt_sum {
    ndt_simplices terms;
    ndt_table table;
} ndt_sum;

/* The place of the term with these corners, or NDT_NONE. */
uint32_t ndt_sum_find(const ndt_sum *sum, const ndt_term *simplex);

/* `place` may be NULL. */
ndt_status ndt_sum_add(ndt_arena *arena, ndt_sum *sum, ndt_term simplex, uint32_t *place);
ndt_status ndt_sum_add_all(ndt_arena *arena, ndt_sum *sum, ndt_simplices simplices, int sign);
ndt_status ndt_sum_add_boundary(ndt_arena *arena, ndt_sum *sum, ndt_term simplex);

/* The terms that have not cancelled. */
ndt_status ndt_sum_list(ndt_arena *arena, const ndt_sum *sum, ndt_simplices *list);

/* Simplices that are found by their facets, at most one on each side. Zeroed, it is empty. */
typedef struct ndt_fabric {
    ndt_sum facets;
    ndt_indices apexes; /* two for each facet */
} ndt_fabric;

ndt_status ndt_fabric_put(ndt_arena *arena, ndt_fabric *fabric, ndt_term simplex);
ndt_status ndt_fabric_put_all(ndt_arena *arena, ndt_fabric *fabric, ndt_simplices simplices);
void ndt_fabric_take(ndt_fabric *fabric, const ndt_term *simplex);

/* The apex of the simplex that has `facet` in its boundary, or NDT_NONE. */
uint32_t ndt_fabric_apex(const ndt_fabric *fabric, ndt_term facet);

/* Whether there is a simplex on the other side of `facet`, and which. */
bool ndt_fabric_beyond(const ndt_fabric *fabric, ndt_term facet, ndt_term *simplex);

ndt_status ndt_fabric_list(ndt_arena *arena, const ndt_fabric *fabric, ndt_simplices *list);

#endif
