/* From a feature to its verdict. */
#ifndef NDT_VALIDATE_FEATURE_H
#define NDT_VALIDATE_FEATURE_H

#include "validate/check.h"

enum {
    NDT_MAX_FEATURE_CORNERS = 1 << 28, /* so that every count derived from them fits 32 bits */
};

/* A dataset's templates, and the verdict on each. */
typedef struct ndt_templates {
    const ndt_geometry *geometries;
    const ndt_verdict *verdicts;
} ndt_templates;

/* `check` has only its rules, its arenas and its map set, and its quiet context if the rules hold
 * solids. The verdict and the check's holdings live in its `results`. */
ndt_status ndt_check_feature(ndt_check *check, const ndt_feature *feature,
                             const ndt_templates *templates, ndt_verdict *verdict);

#endif
