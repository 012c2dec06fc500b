#ifndef NDT_VALIDATE_FAITHFUL_H
#define NDT_VALIDATE_FAITHFUL_H

#include "overlay/arrangement.h"

/* ndt_cube_fits_in_both() for the one region within a cycle of the mosaic's facets. If those cannot
 * be triangulated, `fits` and `centre` stay as they are. */
ndt_status ndt_cube_fits_within(const ndt_arrangement *arrangement, ndt_chain cycle,
                                ndt_number tolerance, bool *fits, double *centre);

#endif
