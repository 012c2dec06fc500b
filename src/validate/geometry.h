/* Climbing through the levels of one geometry. */
#ifndef NDT_VALIDATE_GEOMETRY_H
#define NDT_VALIDATE_GEOMETRY_H

#include "validate/solid.h"

typedef NDT_ARRAY(ndt_solid) ndt_solids;

/* Judges a geometry of any kind but NDT_INSTANCE and NDT_CELLS at the check's path. `corners` are
 * the points for those of `boundaries`, and may be rearranged. Appends its solids to `solids`. */
ndt_status ndt_check_geometry(ndt_check *check, ndt_geometry_kind kind,
                              const ndt_boundaries *boundaries, uint32_t *corners,
                              ndt_solids *solids);

/* Judges a geometry of the kind NDT_CELLS, for which it makes the check's points itself. */
ndt_status ndt_check_cells(ndt_check *check, const ndt_geometry *geometry);

#endif
