/* Filling a region of any dimension with simplices. A region is given by its boundary, a cycle of
 * simplices, and what is made has exactly that boundary, once both have caught up on the stock's
 * splits. NDT_BAD_INPUT means that the region is invalid, and the stock then says why. */
#ifndef NDT_TRIANGULATE_FILL_H
#define NDT_TRIANGULATE_FILL_H

#include "triangulate/view.h"

typedef NDT_ARRAY(ndt_simplices) ndt_regions;

/* The triangles on the boundary of a 3-cell whose diagonals may still be flipped. */
typedef struct ndt_leeway {
    ndt_sum triangles;
    ndt_indices faces; /* for each of them, a number for the face that it lies in */
} ndt_leeway;

/* fill.c */

/* `leeway` may be NULL. Otherwise it is kept up to date, in the arena. */
ndt_status ndt_fill(ndt_arena *arena, const ndt_view *view, ndt_simplices boundary,
                    ndt_leeway *leeway, ndt_simplices *made);

/* delaunay.c */

/* The point beyond the convex hull, which its facets are joined to. */
#define NDT_FAR_POINT (NDT_NONE - 1)

/* The Delaunay triangulation of points, among which are those of the view's basis. */
ndt_status ndt_delaunay(ndt_arena *arena, const ndt_view *view, ndt_indices points,
                        ndt_fabric *fabric);

/* flips.c */

/* Flips inner faces for as long as that brings the simplices closer to Delaunay. */
ndt_status ndt_flip_to_delaunay(ndt_arena *arena, const ndt_view *view, ndt_simplices *simplices);

/* wrap.c */

/* These append to `made` what they can without new points, and leave in `region` what remains. The
 * first takes only Delaunay simplices, in nearly linear time. The second takes any, in quadratic
 * time: the most nearly Delaunay if `seed` is 0, and otherwise ones that depend on the seed. */
ndt_status ndt_wrap_delaunay(ndt_arena *arena, const ndt_view *view, ndt_simplices *region,
                             ndt_simplices *made);
ndt_status ndt_wrap(ndt_arena *arena, const ndt_view *view, uint64_t seed, ndt_simplices *region,
                    ndt_simplices *made);

/* The same with the simplices that have one given point, which may be new. */
ndt_status ndt_wrap_towards(ndt_arena *arena, const ndt_view *view, uint32_t apex,
                            ndt_simplices *region, ndt_simplices *made);

/* regions.c */

/* Splits facets where the boundary touches itself, until any two meet in a common face at most.
 * Refuses a boundary that crosses itself. */
ndt_status ndt_region_conform(ndt_arena *arena, const ndt_view *view, ndt_simplices *region);

/* Appends the parts of a region that have no interior in common; or all of it, if it has a cavity.
 * Refuses a boundary that passes through itself at a ridge; to ask only that, `parts` is NULL. */
ndt_status ndt_region_parts(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                            ndt_regions *parts);

/* kernel.c */

/* Whether some point is on the inner side of all of the facets, which need not be closed. If so,
 * and `point` is not NULL, adds one. */
ndt_status ndt_region_kernel(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                             bool *found, uint32_t *point);

/* rework.c */

ndt_status ndt_leeway_add(ndt_arena *arena, ndt_leeway *leeway, ndt_term triangle, uint32_t face);

/* Tries to do away with a region that could not be filled, or at least to give it a kernel, by
 * filling it again together with some of the simplices around it. */
ndt_status ndt_region_rework(ndt_arena *arena, const ndt_view *view, ndt_leeway *leeway,
                             ndt_fabric *around, ndt_simplices *region);

/* carve.c */

/* Looks for a new point that leaves the region with fewer facets, and appends its simplices. */
ndt_status ndt_region_carve(ndt_arena *arena, const ndt_view *view, ndt_simplices *region,
                            ndt_simplices *made);

/* cut.c */

/* Appends the two sides of a hyperplane that holds a facet. Refuses a region that none divides. */
ndt_status ndt_region_cut(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                          ndt_regions *sides);

#endif
