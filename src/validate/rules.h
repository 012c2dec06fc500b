/* The options of a run, in the form that the checks use. */
#ifndef NDT_VALIDATE_RULES_H
#define NDT_VALIDATE_RULES_H

#include "model/feature.h"

#include <ndtopo/validate.h>

typedef struct ndt_rules {
    ndt_validate_options options;
    bool snaps;             /* false if the file's indices alone say which vertices are one */
    bool holds;             /* whether solids are kept, for the checks between features */
    ndt_number snap_tol;    /* exact */
    ndt_number overlap_tol; /* exact; 0 if there is none */
    double least_cosine;    /* of the angle between a triangle and its face's plane */
    bool ignored[NDT_CODE_LIMIT];
} ndt_rules;

static inline bool ndt_seeks_overlaps(const ndt_validate_options *options) {
    return options->overlaps || options->partition;
}

static inline bool ndt_snaps_in(const ndt_validate_options *options, const ndt_dataset *dataset) {
    return !dataset->states_topology || options->snap_stated_topology;
}

ndt_status ndt_rules_prepare(ndt_arena *arena, const ndt_validate_options *options,
                             const ndt_dataset *dataset, ndt_rules *rules);

#endif
