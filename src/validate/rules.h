/* The options of a run, in the form that the checks use. */
#ifndef NDT_VALIDATE_RULES_H
#define NDT_VALIDATE_RULES_H

#include "model/feature.h"

#include <ndtopo/validate.h>

typedef struct ndt_rules {
    ndt_validate_options options;
    bool snaps;             /* false if the file's indices alone say which vertices are one */
    ndt_number snap_tol;    /* exact */
    ndt_number overlap_tol; /* exact; 0 if there is none */
    double least_cosine;    /* of the angle between a triangle and its face's plane */
    bool ignored[NDT_CODE_LIMIT];
} ndt_rules;

ndt_status ndt_rules_prepare(ndt_arena *arena, const ndt_validate_options *options,
                             const ndt_dataset *dataset, ndt_rules *rules);

#endif
