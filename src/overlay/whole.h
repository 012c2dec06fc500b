/* Bent faces that went into an arrangement as triangles, and come out of it as they were. */
#ifndef NDT_OVERLAY_WHOLE_H
#define NDT_OVERLAY_WHOLE_H

#include "overlay/result.h"

/* Finds the origins of such faces among the merged cells, and marks their diagonals in the result's
 * `cells` as NDT_UNSTORED. */
ndt_status ndt_find_whole_faces(ndt_result *result, ndt_indices *origins);

/* Once the edges are stored: stores those faces, as what each of their triangles became. */
ndt_status ndt_store_whole_faces(ndt_result *result, ndt_indices origins);

#endif
