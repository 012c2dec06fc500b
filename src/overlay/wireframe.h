/* From d-cells that do not lie in one flat, such as the edges of a house, to (d + 1)-cells. */
#ifndef NDT_OVERLAY_WIREFRAME_H
#define NDT_OVERLAY_WIREFRAME_H

#include "complex/copy.h"
#include "overlay/result.h"

typedef struct ndt_wireframe {
    ndt_load *load; /* with its pieces, not arranged */
    int dimension;  /* of the cells that it starts from */
    bool climbs;    /* whether the new cells are to enclose others in turn */

    /* From the load's one input. It must have copied nothing, and is left so. */
    ndt_copier *lender;

    /* The result, in the load's arena: the new cells, and what each origin became in them. */
    ndt_cell_list cells;
    ndt_cell_list *images[NDT_MAX_DIMENSION + 1];
} ndt_wireframe;

/* Adds to `output` the cells that the origins enclose. Where it climbs, only those that bound the
 * solids which the origins outline. */
ndt_status ndt_fill_wireframe(ndt_wireframe *wireframe, ndt_complex *output);

/* Appends the cells that a cell of the input became, oriented like it. */
ndt_status ndt_wireframe_images(const ndt_wireframe *wireframe, ndt_cell cell,
                                ndt_cell_list *images);

#endif
