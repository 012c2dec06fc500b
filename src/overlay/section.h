/* What a piece has in common with a *wall*: a flat one dimension below a flat that holds both. */
#ifndef NDT_OVERLAY_SECTION_H
#define NDT_OVERLAY_SECTION_H

#include "overlay/pieces.h"

typedef struct ndt_known_side {
    uint32_t wall;
    int side;
} ndt_known_side;

typedef struct ndt_known_section {
    uint32_t piece, wall, first, count;
    int dimension;
} ndt_known_section;

typedef struct ndt_slicer {
    ndt_arrangement *arrangement;
    ndt_flat_view room;
    uint32_t wall;
    ndt_flat_view wall_view;

    /* For each point, its side of the latest wall that asked. A wall and a point off it determine
     * their room, so this stays true from room to room. */
    ndt_arena lasting;
    NDT_ARRAY(ndt_known_side) sides;

    ndt_arena memory; /* for one room */
    NDT_ARRAY(ndt_known_section) sections;
    ndt_table section_table;
    ndt_indices chains;  /* of the sections, in the arrangement's arena */
    ndt_indices pending; /* the boundaries of the sections under way */

    mpz_t rows[2][NDT_MAX_DIMENSION + 1], heights[2];
    mpz_t normal[NDT_MAX_DIMENSION + 1]; /* of `normal_wall`, on the room's axes */
    uint32_t normal_wall;
} ndt_slicer;

void ndt_slicer_open(ndt_slicer *slicer, ndt_arrangement *arrangement);
void ndt_slicer_close(ndt_slicer *slicer);

ndt_status ndt_slicer_enter(ndt_slicer *slicer, uint32_t room);
void ndt_slicer_aim(ndt_slicer *slicer, uint32_t wall);

/* In place of both: the room is the whole space, and the wall any hyperplane, by its real normal
 * and offset. Above is where the normal points. */
ndt_status ndt_slicer_aim_anywhere(ndt_slicer *slicer, const ndt_number *plane);

enum {
    NDT_BELOW = 1,
    NDT_ON = 2,
    NDT_ABOVE = 4,
    NDT_ACROSS = NDT_BELOW | NDT_ABOVE,
};

/* Where the points of a piece lie. Once it is across the wall, NDT_ON may be missing. */
unsigned ndt_slicer_reach(ndt_slicer *slicer, int dimension, uint32_t piece);

/* The limit of the sections just above the wall, as pieces one dimension lower, some of which may
 * have collapsed. The chain lasts until the next call. */
ndt_status ndt_slicer_section(ndt_slicer *slicer, int dimension, uint32_t piece,
                              ndt_chain *section);

#endif
