/* A k-cell as seen on k of the axes, and the exact predicates on its simplices there. */
#ifndef NDT_TRIANGULATE_VIEW_H
#define NDT_TRIANGULATE_VIEW_H

#include "triangulate/stock.h"

typedef struct ndt_view {
    ndt_stock *stock;
    int dimension, axes[NDT_MAX_DIMENSION];
    int sense;      /* the sign of the cell's measure on those axes */
    ndt_term basis; /* a positive simplex on the cell's points */
} ndt_view;

/* Completes a view, whose stock, dimension and axes are set, for the region within `boundary`.
 * Refuses a region that has no measure. */
ndt_status ndt_view_open(ndt_arena *arena, ndt_view *view, ndt_simplices boundary);

/* The sign of the measure within a boundary, which is not empty. */
ndt_status ndt_view_measure(ndt_arena *arena, const ndt_view *view, ndt_simplices boundary,
                            int *sign);

/* 1, 0 or -1 as a point is on the inner side of a facet, in its hyperplane or on the outer side. */
int ndt_view_side(const ndt_view *view, const ndt_term *facet, uint32_t point);

/* Whether some of the points are on the inner side of a facet, and some on the outer. */
bool ndt_view_straddles(const ndt_view *view, const ndt_term *facet, const uint32_t *points,
                        size_t count);

/* A point that is not in the hyperplane of a facet. */
uint32_t ndt_view_point_off(const ndt_view *view, const ndt_term *facet);

/* That hyperplane as a row for all axes of the space and an offset, positive on the inner side. */
void ndt_view_hyperplane(mpz_t *plane, const ndt_view *view, const ndt_term *facet);

/* Whether a point, which is no corner, is inside the sphere of a positive simplex. Distances are
 * those of the whole space, and of points on one sphere the greatest counts as outside, so that a
 * cell and its facets break their ties alike. */
bool ndt_view_encloses(const ndt_view *view, const ndt_term *simplex, uint32_t point);

/* The box of a simplex on the view's axes. */
void ndt_view_box(double *box, const ndt_view *view, const ndt_term *simplex);

/* The boxes of all simplices, in the arena; NULL if memory ran out. */
const double *ndt_view_boxes(ndt_arena *arena, const ndt_view *view, ndt_simplices simplices);

/* Whether a positive simplex, or a facet, meets `facet` in anything but a face of both. If so,
 * `faces` receives a face of each whose interiors meet in one point. */
bool ndt_view_clash(const ndt_view *view, const ndt_term *first, const ndt_term *facet,
                    ndt_term faces[2]);

#endif
