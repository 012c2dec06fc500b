/* The rules for a solid (401 to 405), and for solids among each other (501 to 503, 601). */
#ifndef NDT_VALIDATE_SOLID_H
#define NDT_VALIDATE_SOLID_H

#include "validate/surface.h"

typedef struct ndt_solid {
    ndt_path path;
    ndt_surface *shells; /* the outer one first */
    uint32_t shell_count;
    bool sound;
    ndt_box_tree cavities; /* box i is that of shell i + 1, once the solid is judged */
} ndt_solid;

/* Judges a solid whose shells are sound, and turns every one of them to face outwards. */
ndt_status ndt_check_solid(ndt_check *check, ndt_solid *solid);

/* Reports 404 for a solid that has passed the other rules. It costs an arrangement. */
ndt_status ndt_check_interior(ndt_check *check, const ndt_solid *solid);

/* The volume that two sound solids have in common, at the same cost. */
ndt_status ndt_measure_overlap(const ndt_check *check, const ndt_solid *a, const ndt_solid *b,
                               double *measure);

/* Judges the solids of a CompositeSolid. Those that are not sound are left out. */
ndt_status ndt_check_composite(ndt_check *check, const ndt_solid *solids, uint32_t count);

/* Reports 601 for the sound solids that overlap one of another geometry. */
ndt_status ndt_check_parts(ndt_check *check, const ndt_solid *solids, uint32_t count, ndt_text lod);

#endif
