/* Solids that outlast their feature and their file, to be held against others. */
#ifndef NDT_VALIDATE_BULK_H
#define NDT_VALIDATE_BULK_H

#include "validate/outline.h"
#include "validate/solid.h"

/* An outline on vertices of its own. */
struct ndt_bulk {
    ndt_vertices vertices;
    ndt_outline outline;
};

/* For a solid that ndt_check_solid() has left sound: as it was snapped and triangulated. */
ndt_status ndt_bulk_of_solid(ndt_arena *arena, const ndt_check *check, const ndt_solid *solid,
                             ndt_bulk *bulk);

/* The vertices of some bulks of one dimension in a common frame, one bulk after the other. */
ndt_status ndt_bulk_points(ndt_arena *arena, const ndt_bulk *bulks, size_t count,
                           ndt_points *points);

/* These add to the check's bulks. The first takes nothing, and says so, unless all are sound. */
ndt_status ndt_hold_solids(ndt_check *check, const ndt_solid *solids, size_t count, bool *taken);

/* These go by the file's own coordinates, and take every cell that is closed and does not cross
 * itself. They warn of the others. `instance` is NULL, or places `shape`, which is its template. A
 * cell that is known to be `sound` is spared the test. */
ndt_status ndt_hold_boundaries(ndt_check *check, const ndt_geometry *shape,
                               const ndt_geometry *instance);
ndt_status ndt_hold_cell(ndt_check *check, const ndt_geometry *geometry, uint32_t cell, bool sound);

#endif
