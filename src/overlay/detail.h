/* Which of the geometries of an object stand for it. */
#ifndef NDT_OVERLAY_DETAIL_H
#define NDT_OVERLAY_DETAIL_H

#include "overlay/result.h"

typedef struct ndt_candidate {
    bool eligible;    /* set by the caller: the feature's cells could take part */
    bool taken;       /* they do */
    bool represented; /* the feature's object, or a part of that, has an eligible feature */
} ndt_candidate;

/* An object is the features with one id. Its eligible ones at the highest level of detail are
 * taken, but a footprint or block gives way to parts with more detail. */
ndt_status ndt_choose_detail(ndt_arena *arena, ndt_operands features, ndt_candidate *candidates);

/* The higher of two levels of detail, either of which may be NULL. */
static inline const char *ndt_higher_detail(const char *a, const char *b) {
    return !a || (b && strcmp(b, a) > 0) ? b : a;
}

#endif
