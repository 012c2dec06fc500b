/* From a mosaic to the fewest cells that its labels allow. */
#ifndef NDT_OVERLAY_MERGE_H
#define NDT_OVERLAY_MERGE_H

#include "complex/complex.h"
#include "overlay/arrangement.h"

/* The cells of a mosaic that stay, joined. They keep its points. */
typedef struct ndt_merged {
    const ndt_arrangement *arrangement;
    ndt_mosaic mosaic;
    uint32_t
        *into[NDT_MAX_DIMENSION + 1]; /* for each cell of the old mosaic; NDT_NONE if it went */
} ndt_merged;

/* `labels[k]` has a label for each k-cell of the arrangement's mosaic, or is NULL for one label on
 * all. The highest cells with the label NDT_NONE go, and so does all that bounds no other.
 * Neighbours in one flat join if they have one label, bound the same cells, and meet alone in
 * those. The result lives in the arrangement's arena. */
ndt_status ndt_merge(const ndt_arrangement *arrangement, uint32_t *const *labels,
                     ndt_merged *merged);

/* In place of the index of a cell that is not to be stored. */
#define NDT_UNSTORED (NDT_NONE - 1)

/* Adds the merged cells of a dimension to a complex that has those below. `cells[k]` says what each
 * of dimension k became, oriented as it is in the mosaic. Only those whose index is NDT_NONE are
 * added, and of the points only those in use. Several facets may have become one cell. */
ndt_status ndt_store_merged(const ndt_merged *merged, int dimension, ndt_complex *complex,
                            ndt_cell *const *cells);

#endif
