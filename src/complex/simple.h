/* Boundaries as ISO 19107 has them: simple rings and shells. In a complex, a hole that touches
 * another boundary at a ridge may be in one list with it, and a list has no order. */
#ifndef NDT_COMPLEX_SIMPLE_H
#define NDT_COMPLEX_SIMPLE_H

#include "complex/complex.h"

/* Consecutive lists of numbers. */
typedef struct ndt_cycles {
    ndt_lists lists;
    uint32_t *items;
} ndt_cycles;

/* Steps are pairs of vertices in `ends`, each from the first to the second. Removes those that stay
 * in place, and those that undo each other. The others keep their order. */
ndt_status ndt_cancel_steps(ndt_arena *arena, uint32_t *ends, uint32_t *count);

/* Chains steps into loops that pass no vertex twice. As many steps must leave each vertex as reach
 * it. The items are positions of steps, in the order of the walk; a single loop starts with step 0.
 * Takes linear time. */
ndt_status ndt_find_loops(ndt_arena *arena, const uint32_t *ends, uint32_t count,
                          ndt_cycles *loops);

typedef NDT_ARRAY(ndt_cells) ndt_cell_pieces;

/* The facets of a face or a higher cell, oriented for it as it is given: one piece for each region
 * that lies outside the cell, the outer one first. A face's edges come in the order of its rings.
 */
ndt_status ndt_simple_boundaries(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                                 ndt_cell_pieces *pieces);

/* The rings of an oriented face as vertices: the outer one, then holes that turn against it. */
ndt_status ndt_face_rings(ndt_arena *arena, const ndt_complex *complex, ndt_cell face,
                          ndt_cycles *rings);

/* The vertices at which an oriented edge starts and ends. */
static inline uint32_t ndt_start_of(const ndt_complex *complex, ndt_cell edge) {
    return ndt_facets_of(complex, edge).items[edge.reversed].index;
}

static inline uint32_t ndt_end_of(const ndt_complex *complex, ndt_cell edge) {
    return ndt_facets_of(complex, edge).items[!edge.reversed].index;
}

#endif
