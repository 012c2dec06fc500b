/* Showing by predicates alone where two convex hulls cannot meet. */
#ifndef NDT_VALIDATE_SEPARATION_H
#define NDT_VALIDATE_SEPARATION_H

#include "exact/points.h"

/* Two sets of points, each rising. Where a hyperplane has one set on each side, their hulls meet
 * only in those of the points on it, so the others are dropped. */
typedef struct ndt_hulls {
    const ndt_points *points;
    uint32_t *sets[2], counts[2];
    uint32_t *spare; /* room for both sets */
} ndt_hulls;

/* Narrows the second set alone, by a hyperplane of the whole space that holds all of the first and
 * is spanned by `basis`. Returns whether a point was dropped. */
bool ndt_hulls_narrow_by(ndt_hulls *hulls, const uint32_t *basis);

/* Tries the hyperplanes that are normal to an axis, then some through the points. Returns whether a
 * point was dropped. Neither set may be empty. */
bool ndt_hulls_narrow(ndt_hulls *hulls);

/* Writes the points that both sets have to `spare`, and returns their count. */
uint32_t ndt_hulls_shared(const ndt_hulls *hulls);

#endif
