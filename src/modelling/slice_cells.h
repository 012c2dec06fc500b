/* What single cells have in a hyperplane. */
#ifndef NDT_MODELLING_SLICE_CELLS_H
#define NDT_MODELLING_SLICE_CELLS_H

#include "complex/copy.h"
#include "overlay/result.h"

typedef struct ndt_cell_section {
    uint32_t first, count; /* in `cells` */
    const char *fault;     /* NULL, or why the cell could not be cut */
    uint8_t reach;         /* NDT_BELOW, NDT_ON and NDT_ABOVE, as its vertices lie */
    bool is_known;
} ndt_cell_section;

typedef struct ndt_knife {
    ndt_copier copier;       /* from the input, to where the sections go in the same space */
    const ndt_number *plane; /* its normal, then its offset */
    double tolerance;        /* of flatness */
    ndt_cell_section *sections[NDT_MAX_DIMENSION + 1];
    ndt_cell_list cells;
    ndt_arena *memory, *scratch; /* for one cell */
} ndt_knife;

/* Finds how each cell lies, for a knife that lacks only its sections. */
ndt_status ndt_knife_aim(ndt_knife *knife);

static inline ndt_cell_section *ndt_section_of(const ndt_knife *knife, ndt_cell cell) {
    return &knife->sections[cell.dimension][cell.index];
}

/* Appends the section of an oriented cell to a list in the copier's arena: the cell itself if it
 * lies in the hyperplane, and otherwise cells one dimension lower. */
ndt_status ndt_knife_cut(ndt_knife *knife, ndt_cell cell, ndt_cell_list *section);

/* Appends to `cells` the section of a cell that is not in the hyperplane, or says why there is
 * none. It needs no aim, and of the copier only the arena and the complexes, which may be the same.
 */
ndt_status ndt_knife_cut_through(ndt_knife *knife, ndt_cell cell, const char **fault);

#endif
