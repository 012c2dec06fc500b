/* From the cells of complexes to the pieces of an arrangement, and back to which cells they cover.
 */
#ifndef NDT_OVERLAY_LOAD_H
#define NDT_OVERLAY_LOAD_H

#include "complex/complex.h"
#include "overlay/arrangement.h"

/* A cell of an input, unreversed; or, with the `cell` NDT_NONE, something made from one. */
typedef struct ndt_origin {
    uint32_t input, cell;
    uint32_t first, count; /* its pieces, in `chains` */
    const char *fault;     /* NULL, or why it is left out: "crosses itself" */
    bool in_use;           /* whether it is sound and wanted, or bounds such a cell */
} ndt_origin;

/* The steps, in order: want cells, load them, arrange the pieces, judge, and ask for covers. */
typedef struct ndt_load {
    ndt_arena *arena, *scratch;
    const ndt_complex *const *inputs;
    double tolerance; /* of flatness */

    NDT_ARRAY(ndt_origin) origins[NDT_MAX_DIMENSION + 1];
    ndt_table tables[NDT_MAX_DIMENSION + 1];
    ndt_indices chains;
    ndt_arrangement arrangement;
    ndt_covers covers; /* the latest that were asked for */
} ndt_load;

/* Takes up a cell and its boundary. */
ndt_status ndt_load_want(ndt_load *load, uint32_t input, ndt_cell cell);

/* The origin of a cell, or NULL if it was not taken up. */
ndt_origin *ndt_load_find(const ndt_load *load, uint32_t input, ndt_cell cell);

/* Starts the arrangement, and adds the pieces of every origin that has no fault. */
ndt_status ndt_load_pieces(ndt_load *load);

static inline ndt_chain ndt_origin_chain(const ndt_load *load, const ndt_origin *origin) {
    return (ndt_chain){load->chains.items + origin->first, origin->count};
}

/* The pieces of all origins of a dimension, in the load's arena. */
ndt_status ndt_load_chain(ndt_load *load, int dimension, ndt_chain *chain);

/* Once the origins of `dimension` are arranged: finds the faults that only their winding numbers
 * show, and then which origins are in use. */
ndt_status ndt_load_judge(ndt_load *load, int dimension);

/* Sets the load's `covers` to the cells of the mosaic that an origin in use covers; else to none.
 */
ndt_status ndt_load_cover(ndt_load *load, int dimension, const ndt_origin *origin);

/* Labels the mosaic's cells of a dimension, alike where the same origins in use cover them, and
 * with 0 where none does. */
ndt_status ndt_load_label(ndt_load *load, int dimension, uint32_t **labels);

#endif
