/* The cells of a complex as simplices, and simplices as cells of another. */
#ifndef NDT_TRIANGULATE_MESHER_H
#define NDT_TRIANGULATE_MESHER_H

#include "complex/complex.h"
#include "triangulate/fill.h"

typedef struct ndt_meshed_cell {
    ndt_simplices simplices; /* oriented like the cell; they may lag behind the stock's splits */
    const char *fault;       /* why there are none, as a sentence */
    bool fixed;              /* whether a higher cell was filled up to them */
} ndt_meshed_cell;

/* It must stay in its place, as its points refer to its vertices. */
typedef struct ndt_mesher {
    ndt_arena arena, scratch;
    const ndt_complex *complex;
    double tolerance;
    bool centres_bent_cells;
    ndt_vertices vertices;
    ndt_stock stock; /* the first points are the vertices */
    ndt_meshed_cell *cells[NDT_MAX_DIMENSION + 1];
    size_t cells_with_new_points;

    ndt_sum stored; /* the simplices that became cells, oriented like those */
    ndt_indices numbers;
    size_t new_points; /* among them */
} ndt_mesher;

/* Triangulates every cell. Release the mesher afterwards, even if this fails. */
ndt_status ndt_mesher_run(ndt_mesher *mesher, const ndt_complex *complex, double tolerance);
void ndt_mesher_release(ndt_mesher *mesher);

/* The same for cells that may bend by any amount. A bent one becomes the cone from a new point
 * where it can: on its own vertices it would get slivers along its facets, in which neighbours
 * cross. */
ndt_status ndt_mesher_run_centred(ndt_mesher *mesher, const ndt_complex *complex);

/* The simplices of a cell's facets, in the scratch arena. */
ndt_status ndt_mesher_boundary(ndt_mesher *mesher, ndt_cell cell, ndt_simplices *boundary);

/* Adds simplices to `made`, which is the same in every call. The list is in the mesher's arena. */
ndt_status ndt_mesher_store(ndt_mesher *mesher, ndt_complex *made, ndt_simplices simplices,
                            ndt_cells *cells);

#endif
