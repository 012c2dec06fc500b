#ifndef NDT_OVERLAY_BOOLEAN_H
#define NDT_OVERLAY_BOOLEAN_H

#include "overlay/result.h"

#include <ndtopo/overlay.h>

/* Adds the one feature that a Boolean makes of features which have been arranged and judged. With
 * several inputs those are the operands, and else the features. */
ndt_status ndt_combine(ndt_result *result, ndt_operation operation, ndt_operands features,
                       size_t input_count);

#endif
