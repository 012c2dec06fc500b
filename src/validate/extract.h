/* Some cells of a file's boundary lists and what bounds them, and nothing else. */
#ifndef NDT_VALIDATE_EXTRACT_H
#define NDT_VALIDATE_EXTRACT_H

#include "model/feature.h"

typedef struct ndt_extract {
    ndt_cell_lists lists;
    ndt_indices origins[NDT_MAX_DIMENSION + 1]; /* the file's number of each cell and vertex */
} ndt_extract;

/* Takes `count` cells of a geometry's dimension, at least one. Cells are numbered by first use. */
ndt_status ndt_extract_cells(ndt_arena *arena, const ndt_geometry *geometry, const uint32_t *cells,
                             uint32_t count, ndt_extract *extract);

#endif
