/* Exact points in the interiors of cells, however concave or hollow. */
#ifndef NDT_MODELLING_INSIDE_H
#define NDT_MODELLING_INSIDE_H

#include "complex/complex.h"

/* Finds a point, in `arena`, for a cell that is flat within `tolerance`. If there is none, `*fault`
 * says why, and the point is the mean of the cell's vertices. */
ndt_status ndt_point_inside(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                            double tolerance, ndt_number *point, const char **fault);

#endif
