/* A region without a kernel is worn down by points that each see a patch of its boundary. The cone
 * over a patch covers the patch's inner vertices, and brings only one. */
#include "triangulate/fill.h"

enum {
    MOST_SEEDS = 64,
    SMALLEST_PATCH = 4,
};

static bool share_ridge(const ndt_term *a, const ndt_term *b) {
    int shared = 0;
    for (int i = 0; i < a->count; i++) {
        shared += ndt_term_find(b, a->corners[i]) >= 0;
    }
    return shared == a->count - 1;
}

static void exchange(ndt_term *a, ndt_term *b) {
    ndt_term kept = *a;
    *a = *b;
    *b = kept;
}

/* Orders the facets outwards from one of them. */
static void order_from(ndt_simplices facets, size_t seed) {
    exchange(&facets.items[0], &facets.items[seed]);
    for (size_t i = 0, reached = 1; i < reached; i++) {
        for (size_t j = reached; j < facets.count; j++) {
            if (share_ridge(&facets.items[i], &facets.items[j])) {
                exchange(&facets.items[reached++], &facets.items[j]);
            }
        }
    }
}

/* Shortens the patch until some point sees all of it, and leaves what that point does not fill. */
static ndt_status try_seed(ndt_arena *arena, const ndt_view *view, size_t seed,
                           ndt_simplices *region, ndt_simplices *made) {
    ndt_simplices patch = {0}, whole = *region;
    NDT_TRY(NDT_APPEND(arena, &patch, whole.items, whole.count));
    order_from(patch, seed);
    for (; patch.count >= SMALLEST_PATCH; patch.count = patch.count * 3 / 4) {
        bool found = false;
        uint32_t apex = NDT_NONE;
        NDT_TRY(ndt_region_kernel(arena, view, patch, &found, &apex));
        if (!found) {
            continue;
        }
        *region = whole;
        made->count = 0;
        NDT_TRY(ndt_wrap_towards(arena, view, apex, region, made));
        NDT_TRY(made->count > 0 ? ndt_wrap(arena, view, 0, region, made) : NDT_OK);
        if (region->count < whole.count) {
            break;
        }
    }
    return NDT_OK;
}

ndt_status ndt_region_carve(ndt_arena *arena, const ndt_view *view, ndt_simplices *region,
                            ndt_simplices *made) {
    ndt_arena scratch = {.context = arena->context};
    ndt_simplices rest = *region, filled = {0};
    ndt_status status = NDT_OK;
    size_t seeds = NDT_MIN(region->count, MOST_SEEDS);
    for (size_t i = 0; status == NDT_OK && i < seeds && rest.count >= region->count; i++) {
        ndt_arena_clear(&scratch);
        rest = *region;
        filled = (ndt_simplices){0};
        status = try_seed(&scratch, view, i * region->count / seeds, &rest, &filled);
    }
    if (status == NDT_OK && rest.count < region->count) {
        region->count = 0;
        status = NDT_APPEND(arena, region, rest.items, rest.count);
        status = status == NDT_OK ? NDT_APPEND(arena, made, filled.items, filled.count) : status;
    }
    ndt_arena_release(&scratch);
    return status;
}
