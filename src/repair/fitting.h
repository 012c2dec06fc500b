/* Fitting one feature to a grid. All that is ever decided is where each vertex goes and which
 * faces become triangles. A *draft* is the nested lists that follow from that. */
#ifndef NDT_REPAIR_FITTING_H
#define NDT_REPAIR_FITTING_H

#include "validate/rules.h"

#include <ndtopo/map.h>

/* A vertex of the complex, in the file's numbers: integers on a grid, or else real coordinates. */
typedef struct ndt_site {
    double target[3], at[3]; /* where it should be, and where it is */
    uint32_t image;          /* its vertex in the latest draft that has it */
    bool placed;
    bool fixed;   /* it needs no rounding, and never moves */
    bool settled; /* a finished part has it, so it moves only as a last resort */
} ndt_site;

/* What is mended by itself: one solid, or all of a geometry of another kind. */
typedef struct ndt_part {
    const ndt_object *object;
    const ndt_geometry *geometry;
    uint32_t solid;
    bool *split; /* for each face of the geometry, whether it becomes triangles */
    bool as_is;  /* it could not be mended, so nothing in it is dropped */
} ndt_part;

typedef struct ndt_parts {
    ndt_part *items; /* those of one geometry follow one another */
    size_t count;
} ndt_parts;

typedef struct ndt_fitting {
    const ndt_vertices *exact;
    const ndt_transform *grid; /* NULL for doubles */
    bool without_holes;
    ndt_site *sites; /* for each of `exact` */

    ndt_rules rules, exact_rules; /* the defaults, and the same without snapping */
    ndt_rules wary_rules;         /* the defaults, but snapping a hair further */
    ndt_map *map;
    ndt_arena *scratch; /* which every call here may clear */
} ndt_fitting;

/* The range of a part's corners among those of its geometry. */
static inline uint32_t ndt_first_corner(const ndt_boundaries *lists, uint32_t solid) {
    return lists->rings.start[lists->faces.start[lists->shells.start[lists->solids.start[solid]]]];
}

static inline const uint32_t *ndt_part_corners(const ndt_part *part, bool end) {
    const ndt_boundaries *lists = &part->geometry->boundaries;
    return lists->corners + ndt_first_corner(lists, part->solid + end);
}

/* The sites that are in one place. */
typedef struct ndt_cluster {
    uint32_t site; /* the first */
    bool merged, fixed, settled;
} ndt_cluster;

typedef struct ndt_drafted {
    ndt_geometry geometry;
    const ndt_part *part; /* its first */
    ndt_indices origins;  /* for each face, the one that it came from */
} ndt_drafted;

typedef struct ndt_draft {
    ndt_vertices vertices;
    NDT_ARRAY(ndt_cluster) clusters; /* one for each vertex */
    NDT_ARRAY(ndt_drafted) geometries;
    size_t vanished; /* solids and cavities */
} ndt_draft;

typedef enum ndt_draft_form {
    NDT_ROUNDED_DRAFT,
    NDT_EXACT_DRAFT, /* the parts as they were given */
} ndt_draft_form;

/* Makes a draft in `arena`, which may be the scratch arena. The draft must stay where it is. */
ndt_status ndt_draft_parts(const ndt_fitting *fitting, ndt_parts parts, ndt_draft_form form,
                           ndt_arena *arena, ndt_draft *draft);

/* The first codes that validation found, or 0. */
typedef struct ndt_outcome {
    ndt_code damage;   /* one that the exact parts have not */
    ndt_code inherent; /* one that they have too */
    size_t failures;   /* the parts with damage; at least 1 if there is any */
} ndt_outcome;

/* Moves sites and splits faces until the parts have no damage, as far as that succeeds. */
ndt_status ndt_mend_parts(const ndt_fitting *fitting, ndt_parts parts, ndt_outcome *outcome);

/* Changes something near each error, which validation found in the draft. `boldness` grows from 0
 * to 1 over the attempts, and `seed` differs. Says whether anything could be changed. */
ndt_status ndt_shake_draft(const ndt_fitting *fitting, ndt_parts parts, const ndt_draft *draft,
                           const ndt_verdict *verdict, double boldness, uint64_t seed,
                           bool *changed);

#endif
