/* The parts of extrusion: finding each feature's bounds, and the prisms along one axis. */
#ifndef NDT_MODELLING_EXTRUDE_H
#define NDT_MODELLING_EXTRUDE_H

#include "complex/complex.h"

#include <ndtopo/extrude.h>

/* The features that can be extruded. */
typedef struct ndt_extrudable {
    NDT_ARRAY(ndt_feature_record) features;

    /* For each new axis, the low and the high bound of each feature; zeros if it has no cells. */
    ndt_number *bounds[NDT_MAX_DIMENSION];
} ndt_extrudable;

/* Warns of the other features, and counts them. */
ndt_status ndt_find_extrudable(ndt_arena *arena, const ndt_complex *input,
                               const ndt_interval *intervals, size_t count, ndt_extrudable *found,
                               size_t *faults);

/* A stretch of the new axis, between two positions in the rising list of all bounds. */
typedef struct ndt_stretch {
    uint32_t low, high;
} ndt_stretch;

/* A cell's copy at one height, and the prism from there to its next cut. */
typedef struct ndt_cut {
    uint32_t height;
    uint32_t copy, prism; /* cells of the result; no prism is NDT_NONE */
} ndt_cut;

typedef struct ndt_cuts {
    const ndt_cut *items;
    size_t count;
} ndt_cuts;

typedef struct ndt_prisms {
    ndt_arena *arena;
    const ndt_complex *base;
    ndt_complex *made;
    const ndt_number *heights;

    struct ndt_prism_level {
        ndt_indices asked; /* cells, each beside one of `stretches` */
        NDT_ARRAY(ndt_stretch) stretches;
        NDT_ARRAY(ndt_cut) cuts;
        uint32_t *first_cut; /* of each cell, and one more */
    } levels[NDT_MAX_DIMENSION];
} ndt_prisms;

/* Asks for the prisms over some cells of the base. */
ndt_status ndt_prisms_ask(ndt_prisms *prisms, ndt_cells cells, ndt_stretch stretch);

/* Makes all that were asked for. */
ndt_status ndt_prisms_make(ndt_prisms *prisms);

/* The cuts of a cell that lie in a stretch, its ends included. */
ndt_cuts ndt_cuts_within(const ndt_prisms *prisms, ndt_cell cell, ndt_stretch stretch);

typedef NDT_ARRAY(ndt_cell) ndt_prism_list;

/* Appends the prisms over oriented cells within a stretch. */
ndt_status ndt_prisms_over(const ndt_prisms *prisms, ndt_cells cells, ndt_stretch stretch,
                           ndt_prism_list *list);

#endif
