/* Grids: the points whose numbers under a transform are integers. */
#ifndef NDT_MODEL_GRID_H
#define NDT_MODEL_GRID_H

#include "exact/points.h"

/* Makes a decimal grid for vertices in 3D that have no transform, and says whether it holds them
 * all. Its step is 0.001, or as much finer as their decimals ask for within 15 digits. If that
 * cannot hold them all, only coordinates of up to 9 places have a say. */
bool ndt_choose_grid(const ndt_vertices *vertices, ndt_transform *grid);

/* Turns a real coordinate on `axis` into its number under a transform, in place. */
void ndt_to_grid(mpq_t value, const ndt_transform *grid, int axis);

#endif
