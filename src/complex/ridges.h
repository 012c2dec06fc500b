/* How the facets of one boundary meet. */
#ifndef NDT_COMPLEX_RIDGES_H
#define NDT_COMPLEX_RIDGES_H

#include "complex/complex.h"

/* A ridge as one facet has it. */
typedef struct ndt_ridge_use {
    ndt_cell ridge; /* oriented as in the facet as the boundary has it */
    uint32_t facet; /* a position in the boundary */
    uint32_t dart;  /* how many of the boundary's darts come before those of this use */
} ndt_ridge_use;

/* The uses of each ridge. */
typedef struct ndt_ridges {
    ndt_cells facets;
    ndt_ridge_use *uses;
    ndt_lists lists;   /* one for each ridge, of positions in `members` */
    uint32_t *members; /* positions in `uses` */
} ndt_ridges;

/* The facets must be edges or higher cells. Takes linear time. */
ndt_status ndt_ridges_find(ndt_arena *arena, const ndt_complex *complex, ndt_cells facets,
                           ndt_ridges *ridges);

static inline const ndt_ridge_use *ndt_ridge_member(const ndt_ridges *ridges, uint32_t ridge,
                                                    uint32_t member) {
    return &ridges->uses[ridges->members[ridges->lists.start[ridge] + member]];
}

/* Sorts the members of one ridge into their cyclic order around it. If `cell`, which the facets
 * bound, is not NULL, its interior then follows each member that has the ridge reversed. */
ndt_status ndt_ridges_sort(ndt_arena *arena, const ndt_complex *complex, ndt_ridges *ridges,
                           uint32_t ridge, const ndt_cell *cell);

#endif
