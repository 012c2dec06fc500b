#include "formats/reader.h"

#include <inttypes.h>

ndt_status ndt_position_id(ndt_arena *arena, uint64_t position, ndt_text *id) {
    const char *digits = ndt_format(arena, "%" PRIu64, position);
    if (!digits) {
        return NDT_OUT_OF_MEMORY;
    }
    *id = ndt_text_of(digits);
    return NDT_OK;
}

ndt_status ndt_feature_of_object(ndt_arena *arena, ndt_object object, ndt_feature *feature) {
    object.parent = NDT_NONE;
    *feature = (ndt_feature){.objects = ndt_arena_copy(arena, &object, 1, sizeof object),
                             .object_count = 1};
    return feature->objects ? NDT_OK : NDT_OUT_OF_MEMORY;
}
