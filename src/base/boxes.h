/* Finding the closed, axis-parallel boxes that meet, in any dimension. A box is `dimension` lower
 * bounds followed by `dimension` upper bounds. */
#ifndef NDT_BASE_BOXES_H
#define NDT_BASE_BOXES_H

#include "base/array.h"

#include <math.h>

typedef struct ndt_boxes {
    int dimension;
    uint32_t count;
    const double *bounds;
} ndt_boxes;

static inline const double *ndt_box(ndt_boxes boxes, uint32_t i) {
    return boxes.bounds + 2 * (size_t)boxes.dimension * i;
}

static inline bool ndt_boxes_meet(const double *a, const double *b, int dimension) {
    bool meet = true;
    for (int axis = 0; axis < dimension; axis++) {
        meet &= (a[axis] <= b[dimension + axis]) & (b[axis] <= a[dimension + axis]);
    }
    return meet;
}

/* Makes `box` the box of one point, and widens it to hold another. */
static inline void ndt_box_start(double *box, const double *point, int dimension) {
    for (int axis = 0; axis < dimension; axis++) {
        box[axis] = box[dimension + axis] = point[axis];
    }
}

static inline void ndt_box_widen(double *box, const double *point, int dimension) {
    for (int axis = 0; axis < dimension; axis++) {
        box[axis] = NDT_MIN(box[axis], point[axis]);
        box[dimension + axis] = NDT_MAX(box[dimension + axis], point[axis]);
    }
}

/* Moves every side outwards by `margin`, and by what rounding may have taken. */
static inline void ndt_box_inflate(double *box, double margin, int dimension) {
    for (int axis = 0; axis < dimension; axis++) {
        box[axis] = nextafter(box[axis] - margin, -INFINITY);
        box[dimension + axis] = nextafter(box[dimension + axis] + margin, INFINITY);
    }
}

/* Returns whether the search should go on. */
typedef bool ndt_box_visitor(void *data, uint32_t box);
typedef bool ndt_box_pair_visitor(void *data, uint32_t a, uint32_t b);

/* A balanced tree over boxes, for many queries. It refers to the boxes and lives in an arena.
 * Over a few boxes it has no nodes and costs nothing; zeroed, it is empty. */
typedef struct ndt_box_tree {
    ndt_boxes boxes;
    uint32_t *order;
    double *nodes;
    int depth;
} ndt_box_tree;

ndt_status ndt_box_tree_build(ndt_arena *arena, ndt_boxes boxes, ndt_box_tree *tree);

/* Visits each box that meets `query`. Returns false if the visitor stopped the search. */
bool ndt_box_tree_search(const ndt_box_tree *tree, const double *query, ndt_box_visitor *visit,
                         void *data);

/* Visits each box a of `first` with each box b of `second` that it meets; only a < b if they are
 * one tree. A small tree costs little against a large one. */
void ndt_box_tree_pairs(const ndt_box_tree *first, const ndt_box_tree *second,
                        ndt_box_pair_visitor *visit, void *data);

/* Visits each pair a < b of boxes that meet, in an order that depends on the boxes alone. The
 * visitor may allocate from the arena. */
ndt_status ndt_box_pairs(ndt_arena *arena, ndt_boxes boxes, ndt_box_pair_visitor *visit,
                         void *data);

/* The same for each box a of `first` and b of `second`. */
ndt_status ndt_box_pairs_between(ndt_arena *arena, ndt_boxes first, ndt_boxes second,
                                 ndt_box_pair_visitor *visit, void *data);

#endif
