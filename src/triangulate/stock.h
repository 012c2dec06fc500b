/* What all cells of one triangulation share: the points, and the simplices that were split at them.
 *
 * To split a simplex at a point inside it is to split every simplex that has it as a face, in
 * whichever cell. Splits are only noted here, and any list of simplices catches up on them when it
 * is next used. All apply them in one order, so lists that matched before match afterwards. */
#ifndef NDT_TRIANGULATE_STOCK_H
#define NDT_TRIANGULATE_STOCK_H

#include "exact/point_set.h"
#include "triangulate/simplices.h"

typedef struct ndt_split {
    ndt_term simplex;
    uint32_t point;
    uint32_t earlier; /* the split before it with the same least corner, or NDT_NONE */
} ndt_split;

typedef struct ndt_stock {
    ndt_point_set set;
    NDT_ARRAY(ndt_split) splits;
    ndt_indices latest; /* for the first points: the latest split with that least corner */

    const char *fault; /* what the latest cell to be refused does */
    uint32_t near;     /* and near which point */
} ndt_stock;

/* Notes that the cell at hand is invalid. */
static inline ndt_status ndt_stock_refuse(ndt_stock *stock, const char *fault, uint32_t near) {
    stock->fault = fault;
    stock->near = near;
    return NDT_BAD_INPUT;
}

/* Notes a split at a point in the relative interior of a simplex. A vertex stays as it is. */
ndt_status ndt_stock_split(ndt_stock *stock, ndt_term simplex, uint32_t point);

/* The first split of a simplex or of a face of it, or NDT_NONE. */
uint32_t ndt_stock_first_split(const ndt_stock *stock, const ndt_term *simplex);

/* Applies all splits to a list, which grows in the arena. */
ndt_status ndt_stock_refine(ndt_arena *arena, const ndt_stock *stock, ndt_simplices *list);

#endif
