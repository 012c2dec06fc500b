/* Cells that are flat only within a tolerance. */
#ifndef NDT_OVERLAY_BENT_H
#define NDT_OVERLAY_BENT_H

#include "overlay/arrangement.h"

/* ndt_arrangement_add() for a boundary that spans more than `dimension`: it appends flat pieces
 * that the same boundary bounds. If there are none to stand for it, `*fault` says why. */
ndt_status ndt_arrangement_add_bent(ndt_arrangement *arrangement, int dimension, ndt_chain boundary,
                                    double tolerance, ndt_indices *chain, const char **fault);

#endif
