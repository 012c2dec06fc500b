/* The exact sizes of the cells of a mosaic. Nothing here can fail. */
#ifndef NDT_OVERLAY_SIZE_H
#define NDT_OVERLAY_SIZE_H

#include "overlay/arrangement.h"

/* A cell's measure over that of the simplex on the basis of its flat. */
void ndt_mosaic_ratio(mpq_t ratio, const ndt_arrangement *arrangement, int dimension,
                      uint32_t cell);

/* The square of its real measure; 1 for a point. */
void ndt_mosaic_square(mpq_t square, const ndt_arrangement *arrangement, int dimension,
                       uint32_t cell);

#endif
