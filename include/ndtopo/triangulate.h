/* Cells of any dimension as simplices that fill them exactly. */
#ifndef NDTOPO_TRIANGULATE_H
#define NDTOPO_TRIANGULATE_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_triangulation_summary {
    size_t faults; /* cells that were left out, once for each feature that had them */
    size_t new_points, cells_with_new_points;
} ndt_triangulation_summary;

/* Replaces every cell by simplices. Cells that shared a facet share its simplices, and vertices in
 * one place become one. It is an edit like those of complex.h: features, labels and data follow
 * their cells, which are numbered afresh, and a failure changes nothing.
 *
 * An invalid cell is no failure. If it crosses itself, encloses nothing, or has a vertex farther
 * than `planarity_tolerance` from its flat, it is left out with all that it bounds, and the context
 * gets a warning with its feature's id. A cell may touch itself.
 *
 * Takes about n log n time where most of a cell's boundary is Delaunay, and quadratic time in the
 * parts where it is not. */
ndt_status ndt_complex_triangulate(ndt_complex *complex, double planarity_tolerance,
                                   ndt_triangulation_summary *summary);

/* Makes a complex, for the caller to destroy, of tetrahedra that fill the convex hull of a solid in
 * 3D. Its first feature, "inside", has those of the solid, and its second, "outside", the others,
 * cavities included. An invalid solid is refused with NDT_BAD_INPUT, and `*result` is NULL after
 * any failure. Besides the work on the solid, it takes time linear in the complex. */
ndt_status ndt_complex_triangulate_hull(const ndt_complex *complex, ndt_cell solid,
                                        double planarity_tolerance, ndt_complex **result);

#ifdef __cplusplus
}
#endif

#endif
