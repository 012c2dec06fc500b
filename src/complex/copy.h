/* Carrying cells and features from one complex over to another. */
#ifndef NDT_COMPLEX_COPY_H
#define NDT_COMPLEX_COPY_H

#include "complex/complex.h"

/* An empty complex in the same space and context, with all that the model's file said besides its
 * features. `*complex` is NULL after a failure. */
ndt_status ndt_complex_create_like(const ndt_complex *model, ndt_complex **complex);

/* The same in a space of another dimension. */
ndt_status ndt_complex_create_in(const ndt_complex *model, int space, ndt_complex **complex);

typedef struct ndt_copier {
    ndt_arena *arena;
    const ndt_complex *from;
    ndt_complex *to;
    ndt_cell *images[NDT_MAX_DIMENSION + 1]; /* with the index NDT_NONE until a cell is copied */

    /* If `to` has one axis less: which, and for each cell that fills it whether it is negative. */
    int dropped;
    const bool *turned;
} ndt_copier;

ndt_status ndt_copier_start(ndt_copier *copier, ndt_arena *arena, const ndt_complex *from,
                            ndt_complex *to);

/* Vertices in one place become one. */
ndt_status ndt_copy_cell(ndt_copier *copier, ndt_cell cell, ndt_cell *copy);
ndt_status ndt_copy_feature(ndt_copier *copier, ndt_feature_record feature);

#endif
