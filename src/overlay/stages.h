/* What the stages of ndt_arrange() hand each other. */
#ifndef NDT_OVERLAY_STAGES_H
#define NDT_OVERLAY_STAGES_H

#include "overlay/pieces.h"

/* A flat with all that lies in it: `pieces` of its own dimension, and the `walls` one dimension
 * lower that divide it, which are their facets and the seams that other flats leave in it. */
typedef struct ndt_room {
    uint32_t flat;
    uint32_t first_piece, piece_count; /* in the storey's `members` */
    uint32_t wall_count;               /* they follow the pieces */
} ndt_room;

/* The rooms of one dimension. */
typedef struct ndt_storey {
    NDT_ARRAY(ndt_room) rooms;
    ndt_indices members;
} ndt_storey;

/* Fills the storeys, in `arena`, from the arrangement's dimension down to 1. The `loose` pieces are
 * walls of the flat `open`. */
ndt_status ndt_cut_pieces(ndt_arrangement *arrangement, ndt_arena *arena, ndt_chain filled,
                          ndt_chain loose, uint32_t open, ndt_storey *storeys);

/* The cells that divide one flat, and the regions between them. Side 2i of facet i belongs to the
 * region that has it unreversed, and side 2i + 1 to the other. */
typedef struct ndt_division {
    const ndt_arrangement *arrangement;
    ndt_flat_view room;
    const uint32_t *facets;
    uint32_t count;
    uint32_t *sides; /* sets of the sides that share a region, and of one more for the outside */
} ndt_division;

static inline uint32_t ndt_outside(const ndt_division *division) {
    return 2 * division->count;
}

/* Makes the sets of sides, in the scratch arena. */
ndt_status ndt_find_regions(ndt_division *division);

/* Given the closed shells as sets of sides, joins the outer shell of each set of facets that hang
 * together to the region around it. */
ndt_status ndt_nest_shells(ndt_division *division, uint32_t *components);

#endif
