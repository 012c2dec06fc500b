/* Edits. Each builds a new complex from the old one, cell by cell and from the vertices up, and
 * swaps it in only when all went well. */
#ifndef NDT_COMPLEX_REWRITE_H
#define NDT_COMPLEX_REWRITE_H

#include "complex/complex.h"

typedef struct ndt_rewrite {
    const ndt_complex *old;
    ndt_complex *made;
    ndt_arena *arena;

    /* For each old cell, the cells that it became, oriented like it; at first none. Features and
     * the caller's data follow these. */
    ndt_cells *images[NDT_MAX_DIMENSION + 1];
} ndt_rewrite;

/* Sets the image of `cell`. Those of all lower cells are set already. */
typedef ndt_status ndt_rewrite_rule(ndt_rewrite *rewrite, ndt_cell cell, void *data);

/* Fails with NDT_NOT_APPLICABLE if the rule makes a cell that cannot be. */
ndt_status ndt_complex_rewrite(ndt_complex *complex, ndt_arena *arena, ndt_rewrite_rule *rule,
                               void *data);

/* The rule that changes nothing but what changed on the cell's boundary. */
ndt_status ndt_rewrite_copy(ndt_rewrite *rewrite, ndt_cell cell);

/* What oriented cells became, each once, in the arena. */
ndt_status ndt_rewrite_images(const ndt_rewrite *rewrite, ndt_cells cells, ndt_cells *images);

ndt_status ndt_rewrite_set_image(ndt_rewrite *rewrite, ndt_cell cell, ndt_cell image);

#endif
