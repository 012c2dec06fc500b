/* Builds the boundaries of a geometry in the order that files list them: corners, then the end of
 * their ring, and so on outwards. */
#ifndef NDT_MODEL_BOUNDARIES_H
#define NDT_MODEL_BOUNDARIES_H

#include "model/feature.h"

/* The most items that a list of the model can hold. */
#define NDT_MAX_COUNT (NDT_NONE - 1)

typedef enum ndt_nesting {
    NDT_RING_LEVEL,
    NDT_FACE_LEVEL,
    NDT_SHELL_LEVEL,
    NDT_SOLID_LEVEL,
    NDT_NESTING_LEVELS,
} ndt_nesting;

typedef struct ndt_boundaries_builder {
    ndt_indices corners; /* the caller appends these */
    ndt_indices starts[NDT_NESTING_LEVELS];
} ndt_boundaries_builder;

/* Starts with no lists, and with room for about `corners` corners. */
ndt_status ndt_boundaries_begin(ndt_arena *arena, ndt_boundaries_builder *builder, size_t corners);

/* Ends a list of the items that came since the last list of its level. Fails with
 * NDT_LIMIT_EXCEEDED past NDT_MAX_COUNT items, without recording that: the caller has the place. */
static inline ndt_status ndt_boundaries_end(ndt_arena *arena, ndt_boundaries_builder *builder,
                                            ndt_nesting level) {
    size_t items =
        level == NDT_RING_LEVEL ? builder->corners.count : builder->starts[level - 1].count - 1;
    if (items > NDT_MAX_COUNT || builder->starts[level].count > NDT_MAX_COUNT) {
        return NDT_LIMIT_EXCEEDED;
    }
    return NDT_PUSH(arena, &builder->starts[level], (uint32_t)items);
}

/* Appends corners, and ends their ring. */
ndt_status ndt_boundaries_add_ring(ndt_arena *arena, ndt_boundaries_builder *builder,
                                   const uint32_t *corners, size_t count);

/* Ends one list at `level` and at each level outside it. */
ndt_status ndt_boundaries_end_outwards(ndt_arena *arena, ndt_boundaries_builder *builder,
                                       ndt_nesting level);

/* The lists that have been ended. They last until the builder is next added to. */
ndt_boundaries ndt_boundaries_built(const ndt_boundaries_builder *builder);

#endif
