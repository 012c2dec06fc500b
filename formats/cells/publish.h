/* For formats that list cells by their facets, as CellComplex does, and name no features. */
#ifndef NDT_FORMATS_CELLS_PUBLISH_H
#define NDT_FORMATS_CELLS_PUBLISH_H

#include "formats/reader.h"

/* A cell is read like a face with rings, so that its facets are the builder's corners. */
static inline ndt_cell_level ndt_cell_level_built(const ndt_boundaries_builder *cells) {
    ndt_boundaries built = ndt_boundaries_built(cells);
    return (ndt_cell_level){built.faces, built.rings, built.corners};
}

/* Reports the scanner's problem, or else makes each of the highest cells a feature of the reader's
 * source. The items of the lists must last as long as that, and so must `turned`, which is NULL or
 * says which of those cells run against their first facet. */
ndt_status ndt_cells_publish(ndt_reader *base, ndt_scanner *scanner, ndt_vertices vertices,
                             const ndt_cell_lists *lists, const bool *turned);

#endif
