#include "model/boundaries.h"

ndt_status ndt_boundaries_begin(ndt_arena *arena, ndt_boundaries_builder *builder, size_t corners) {
    *builder = (ndt_boundaries_builder){0};
    NDT_TRY(NDT_RESERVE(arena, &builder->corners, corners + 1));
    for (int level = 0; level < NDT_NESTING_LEVELS; level++) {
        NDT_TRY(
            NDT_RESERVE(arena, &builder->starts[level], level < NDT_SHELL_LEVEL ? corners / 3 : 0));
        NDT_TRY(NDT_PUSH(arena, &builder->starts[level], 0));
    }
    return NDT_OK;
}

ndt_status ndt_boundaries_add_ring(ndt_arena *arena, ndt_boundaries_builder *builder,
                                   const uint32_t *corners, size_t count) {
    NDT_TRY(NDT_APPEND(arena, &builder->corners, corners, count));
    return ndt_boundaries_end(arena, builder, NDT_RING_LEVEL);
}

ndt_status ndt_boundaries_end_outwards(ndt_arena *arena, ndt_boundaries_builder *builder,
                                       ndt_nesting level) {
    for (; level < NDT_NESTING_LEVELS; level++) {
        NDT_TRY(ndt_boundaries_end(arena, builder, level));
    }
    return NDT_OK;
}

static ndt_lists lists_at(const ndt_boundaries_builder *builder, ndt_nesting level) {
    return (ndt_lists){builder->starts[level].items, (uint32_t)(builder->starts[level].count - 1)};
}

ndt_boundaries ndt_boundaries_built(const ndt_boundaries_builder *builder) {
    return (ndt_boundaries){.solids = lists_at(builder, NDT_SOLID_LEVEL),
                            .shells = lists_at(builder, NDT_SHELL_LEVEL),
                            .faces = lists_at(builder, NDT_FACE_LEVEL),
                            .rings = lists_at(builder, NDT_RING_LEVEL),
                            .corners = builder->corners.items};
}
