#include "overlay/detail.h"

#include "base/names.h"

/* NULL for a feature that cannot take part. */
static const char *detail_of(const ndt_complex_feature *feature, ndt_candidate candidate) {
    const char *detail = feature->lod ? feature->lod : "";
    return candidate.eligible ? detail : NULL;
}

static bool is_part(const ndt_complex_feature *feature) {
    return feature->parent && feature->type && strstr(feature->type, "Part");
}

ndt_status ndt_choose_detail(ndt_arena *arena, ndt_operands features, ndt_candidate *candidates) {
    ndt_names ids = {0};
    uint32_t *objects = NDT_NEW(arena, uint32_t, features.count);
    const char **best = NDT_NEW_ZEROED(arena, const char *, features.count);
    if (!objects || !best) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < features.count; i++) {
        ndt_text id = ndt_text_of(features.items[i].record.stated.id);
        NDT_TRY(ndt_names_intern(arena, &ids, id, i, &objects[i]));
    }
    for (size_t i = 0; i < features.count; i++) {
        const ndt_complex_feature *feature = &features.items[i].record.stated;
        const char *detail = detail_of(feature, candidates[i]);
        uint32_t whole =
            is_part(feature) ? ndt_names_find(&ids, ndt_text_of(feature->parent)) : NDT_NONE;
        best[objects[i]] = ndt_higher_detail(best[objects[i]], detail);
        if (whole != NDT_NONE) {
            best[whole] = ndt_higher_detail(best[whole], detail);
        }
    }
    for (size_t i = 0; i < features.count; i++) {
        const char *detail = detail_of(&features.items[i].record.stated, candidates[i]);
        const char *wanted = best[objects[i]];
        candidates[i].represented = wanted != NULL;
        candidates[i].taken = detail && wanted && strcmp(detail, wanted) == 0;
    }
    return NDT_OK;
}
