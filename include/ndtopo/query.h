/* Questions about the cells of a complex, in any dimension: what bounds what, and where a point is.
 *
 * Each kind of question has an index, which the caller destroys and which is of no use once the
 * complex has changed. An index serves one thread at a time. It owns its answer, which lasts until
 * the next call on it has returned, so one answer may be the next question. An answer holds each
 * cell once; after a failure it is empty, and the index is still good. */
#ifndef NDTOPO_QUERY_H
#define NDTOPO_QUERY_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Incidence ----
 *
 * These follow the boundary lists, and no geometry: cells that touch without sharing a cell are not
 * incident until ndt_overlay() has cut them. Except for ndt_incidence_neighbours(), the cells of a
 * question, and so of its answer, may differ in dimension. A call takes time linear in the boundary
 * relations that it follows, however large the complex. */

typedef struct ndt_incidence ndt_incidence;

/* Takes time and memory linear in the complex. */
ndt_status ndt_incidence_create(const ndt_complex *complex, ndt_incidence **incidence);
void ndt_incidence_destroy(ndt_incidence *incidence);

/* The facets that bound an odd number of the cells, so not those between two of them. Each is
 * oriented as the first of its cells has it. */
ndt_status ndt_incidence_boundary(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer);

/* The cells that have one of these as a facet, each oriented so that it has the first as given. */
ndt_status ndt_incidence_coboundary(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer);

/* The cells as given, then all that bounds them; or all that they bound. Nearer dimensions come
 * first, and the added cells are not reversed. */
ndt_status ndt_incidence_closure(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer);
ndt_status ndt_incidence_star(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer);

/* The other cells of their dimension that share with them a cell of the dimension `through`, which
 * is lower (rooms that share a wall) or higher (vertices that share an edge). */
ndt_status ndt_incidence_neighbours(ndt_incidence *incidence, ndt_cells cells, int through,
                                    ndt_cells *answer);

/* ---- Point location ---- */

typedef struct ndt_finder ndt_finder;

/* Takes time nearly linear in the complex. A cell that is not flat stands for its triangulation, as
 * in ndt_overlay(), however much it bends. If it has none, it holds no point, nor does a cell that
 * it bounds, and the context gets a warning. */
ndt_status ndt_finder_create(const ndt_complex *complex, ndt_finder **finder);
void ndt_finder_destroy(ndt_finder *finder);

/* The cell of the lowest dimension whose relative interior holds the point, exactly; none if it is
 * outside, or in a hole. Where several of that dimension overlap, the answer has them all, in
 * rising order. Coordinates are read as by ndt_complex_add_vertex() and its exact form. Takes
 * logarithmic time, and time linear in the darts of the cells whose boxes hold the point. */
ndt_status ndt_finder_locate(ndt_finder *finder, const double *coordinates, ndt_cells *answer);
ndt_status ndt_finder_locate_exact(ndt_finder *finder, const char *const *coordinates,
                                   ndt_cells *answer);

#ifdef __cplusplus
}
#endif

#endif
