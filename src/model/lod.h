#ifndef NDT_MODEL_LOD_H
#define NDT_MODEL_LOD_H

#include "base/text.h"

/* Whether a user who asks for the level of detail `wanted` means `lod`. NULL takes any, and "2"
 * takes its refinements "2.0", "2.1" and so on too. */
static inline bool ndt_lod_selects(const char *wanted, ndt_text lod) {
    size_t size = wanted ? strlen(wanted) : 0;
    if (lod.size > size && lod.bytes[size] == '.') {
        lod.size = size;
    }
    return !wanted || ndt_text_is(lod, wanted);
}

#endif
