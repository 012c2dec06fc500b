/* Pieces and their flats, for the stages of an arrangement. */
#ifndef NDT_OVERLAY_PIECES_H
#define NDT_OVERLAY_PIECES_H

#include "overlay/arrangement.h"

/* In place of a piece's flat, until that is asked for; NDT_NONE if it turned out to span none. */
#define NDT_FLAT_UNKNOWN (NDT_NONE - 1)

/* Points that span the smallest flat through all that it was given. */
typedef struct ndt_spanning {
    int count;
    uint32_t points[NDT_MAX_DIMENSION + 2];
    int axes[NDT_MAX_DIMENSION];
} ndt_spanning;

/* Widens `span` by the points of a chain of pieces, until it has `enough` points. */
void ndt_spanning_add(ndt_spanning *span, const ndt_arrangement *arrangement, int dimension,
                      ndt_chain chain, int enough);

/* Finds or adds the flat of at least two points. */
ndt_status ndt_intern_flat(ndt_arrangement *arrangement, ndt_spanning span, uint32_t *flat);

/* Works out a piece's flat, if that is still unknown. */
ndt_status ndt_place_piece(ndt_arrangement *arrangement, int dimension, uint32_t piece);

/* A flat, unpacked. A point is the flat of dimension 0. */
typedef struct ndt_flat_view {
    int dimension;
    int axes[NDT_MAX_DIMENSION];
    uint32_t basis[NDT_MAX_DIMENSION + 1];
} ndt_flat_view;

void ndt_view_flat(ndt_flat_view *view, const ndt_arrangement *arrangement, uint32_t flat);

/* The flat of a piece or a cell, given the tiles of all dimensions. */
void ndt_view_tile(ndt_flat_view *view, const ndt_arrangement *arrangement, const ndt_tiles *levels,
                   int dimension, uint32_t tile);

/* The side of `wall` that a point is on, as seen on one axis more than the wall has dimensions. A
 * region that has the wall in its boundary unreversed lies on side 1. */
int ndt_side_of_flat(const ndt_points *points, const int *axes, const ndt_flat_view *wall,
                     uint32_t point);

/* Widens `box` to hold a piece or a cell. An empty box has its bounds at infinity, swapped. */
void ndt_box_empty(double *box, int space);
void ndt_tile_widen(double *box, const ndt_points *points, const ndt_tiles *levels, int dimension,
                    uint32_t tile);

/* Appends a tile whose facets are those of `level` from `first` on. */
ndt_status ndt_close_tile(ndt_arena *arena, ndt_tiles *level, size_t first, uint32_t flat);

#endif
