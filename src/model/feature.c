#include "model/feature.h"

#include "base/sort.h"

ndt_status ndt_feature_vertices(ndt_arena *arena, const ndt_feature *feature, ndt_indices *used) {
    *used = (ndt_indices){0};
    for (uint32_t i = 0; i < feature->object_count; i++) {
        for (uint32_t j = 0; j < feature->objects[i].geometry_count; j++) {
            const ndt_boundaries *lists = &feature->objects[i].geometries[j].boundaries;
            NDT_TRY(NDT_APPEND(arena, used, lists->corners, ndt_corner_count(lists)));
        }
    }
    NDT_TRY(ndt_sort(arena, used->items, used->count, NULL, NULL));
    size_t kept = 0;
    for (size_t i = 0; i < used->count; i++) {
        if (kept == 0 || used->items[kept - 1] != used->items[i]) {
            used->items[kept++] = used->items[i];
        }
    }
    used->count = kept;
    return NDT_OK;
}

ndt_text ndt_member_json(ndt_members members, const char *name) {
    for (size_t i = 0; i < members.count; i++) {
        if (ndt_text_is(members.items[i].name, name)) {
            return members.items[i].json;
        }
    }
    return (ndt_text){0};
}
