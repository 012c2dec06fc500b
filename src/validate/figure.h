/* A k-cell as seen in k dimensions, and the rules that are judged there. A cell that is exactly
 * flat is seen on k of the axes, and any other in its least-squares flat. */
#ifndef NDT_VALIDATE_FIGURE_H
#define NDT_VALIDATE_FIGURE_H

#include "triangulate/flat.h"
#include "triangulate/mesher.h"
#include "validate/skeleton.h"

typedef struct ndt_figure {
    ndt_skeleton *skeleton;
    ndt_arena *arena;
    ndt_subject *cell;
    ndt_points points;    /* point i is the image of the vertex cell->closure[i] */
    const ndt_flat *flat; /* NULL if the cell is exactly flat */
} ndt_figure;

/* The place of a cell in the figure's closure, which for a vertex is its point. */
static inline uint32_t ndt_figure_place(const ndt_figure *figure, uint32_t cell) {
    return figure->skeleton->places[cell];
}

/* figure.c */

/* Appends simplices, of k points each, whose sum winds like a boundary. They are signed cones,
 * which overlap and cancel where a facet is concave. */
ndt_status ndt_figure_cones(const ndt_figure *figure, uint32_t boundary, ndt_indices *corners);

/* The point of the cell's flat that is seen at `image`. */
ndt_location ndt_figure_locate(const ndt_figure *figure, const double *image);

/* Sets `star` if a boundary is found to be star-shaped, which proves that it does not meet itself.
 */
ndt_status ndt_figure_is_star(const ndt_figure *figure, uint32_t boundary, bool *star);

/* polygon.c */

/* The rules for rings and polygons, for a face whose boundaries are cycles. */
ndt_status ndt_judge_polygon(const ndt_figure *figure);

/* embedding.c */

/* Reports 306 for a boundary that is an oriented manifold. */
ndt_status ndt_judge_embedding(const ndt_figure *figure, uint32_t boundary);

/* cavities.c */

/* Reports 401 to 404 for a cell whose boundaries are sound, and turn as they should. */
ndt_status ndt_judge_cavities(const ndt_figure *figure);

/* replica.c */

/* Some facets of a figure, cut into simplices that do not overlap. It must stay in its place. */
typedef struct ndt_replica {
    const ndt_figure *figure;
    ndt_complex *complex;
    ndt_cell *copies; /* by place */
    bool *copied;
    ndt_mesher mesher;
} ndt_replica;

/* Fails with NDT_NOT_APPLICABLE, after reporting 904, if a facet cannot be cut up. Release the
 * replica whatever the result. */
ndt_status ndt_replica_make(ndt_replica *replica, const ndt_figure *figure, ndt_chain facets);
void ndt_replica_release(ndt_replica *replica);

static inline const ndt_points *ndt_replica_points(const ndt_replica *replica) {
    return &replica->mesher.stock.set.points;
}

/* Appends the simplices of one of those facets, or of a cell below it, in the figure's arena. */
ndt_status ndt_replica_simplices(ndt_replica *replica, ndt_signed cell, ndt_simplices *list);

#endif
