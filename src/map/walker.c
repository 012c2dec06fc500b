#include "map/walker.h"

#include "map/pool.h"

#include <string.h>

ndt_status ndt_walker_create(ndt_context *context, ndt_walker **walker) {
    *walker = ndt_heap_resize(context, NULL, 1, sizeof **walker);
    if (!*walker) {
        return NDT_OUT_OF_MEMORY;
    }
    **walker = (ndt_walker){.arena = {.context = context}};
    return NDT_OK;
}

void ndt_walker_destroy(ndt_walker *walker) {
    if (walker) {
        ndt_context *context = walker->arena.context;
        ndt_arena_release(&walker->arena);
        ndt_heap_free(context, walker->marks);
        ndt_heap_free(context, walker->queue);
        ndt_heap_free(context, walker);
    }
}

static size_t mark_words(uint32_t darts) {
    return ((size_t)darts + 31) / 32;
}

ndt_status ndt_walker_reserve(ndt_walker *walker, uint32_t darts) {
    if (darts > walker->capacity) {
        size_t before = mark_words(walker->capacity), words = mark_words(darts);
        NDT_TRY(ndt_resize_indices(walker->arena.context, &walker->queue, darts));
        NDT_TRY(ndt_resize_indices(walker->arena.context, &walker->marks, words));
        memset(walker->marks + before, 0, (words - before) * sizeof *walker->marks);
        walker->capacity = darts;
    }
    return NDT_OK;
}

ndt_status ndt_walker_prepare(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                              ndt_steps *steps) {
    /* The macros all set the top bit, so a bare dimension cannot pass for an orbit. */
    if (orbit >> 31 == 0) {
        return NDT_FAIL(map->context, NDT_BAD_ARGUMENT,
                        "%u is not an orbit: use NDT_CELL() or NDT_BETA()", orbit);
    }
    *steps = ndt_steps_of(map, orbit);
    ndt_arena_clear(&walker->arena);
    return ndt_walker_reserve(walker, map->capacity);
}

ndt_status ndt_provide_walker(ndt_map *map) {
    if (!map->walker) {
        NDT_TRY(ndt_walker_create(map->context, &map->walker));
    }
    return ndt_walker_reserve(map->walker, map->capacity);
}

ndt_steps ndt_steps_of(const ndt_map *map, ndt_orbit orbit) {
    ndt_steps steps = {.at_vertex = !(orbit & 1)};
    for (int i = 1; i <= map->dimension; i++) {
        if ((orbit >> i) & 1) {
            steps.betas[steps.count++] = i;
        }
    }
    return steps;
}

static inline int keep_if_dart(ndt_dart *neighbours, int count, ndt_dart dart) {
    neighbours[count] = dart;
    return count + (dart != NDT_NO_DART);
}

/* Back along one beta to a dart that ends at the vertex, then on along another. */
static inline int neighbours_at_vertex(const ndt_map *map, const ndt_steps *steps, ndt_dart dart,
                                       ndt_dart *neighbours) {
    int count = 0;
    for (int back = 0; back < steps->count; back++) {
        ndt_dart arriving = ndt_dart_beta(map, ndt_inverse_beta(steps->betas[back]), dart);
        for (int on = 0; arriving != NDT_NO_DART && on < steps->count; on++) {
            if (on != back) {
                count =
                    keep_if_dart(neighbours, count, ndt_dart_beta(map, steps->betas[on], arriving));
            }
        }
    }
    return count;
}

int ndt_neighbours(const ndt_map *map, const ndt_steps *steps, ndt_dart dart,
                   ndt_dart neighbours[NDT_MAX_NEIGHBOURS]) {
    if (steps->at_vertex) {
        return neighbours_at_vertex(map, steps, dart, neighbours);
    }
    const ndt_dart *row = ndt_dart_row(map, dart);
    int count = 0;
    for (int step = 0; step < steps->count; step++) {
        count = keep_if_dart(neighbours, count, row[steps->betas[step]]);
    }
    return steps->betas[0] == 1 ? keep_if_dart(neighbours, count, row[0]) : count;
}

static inline void visit(ndt_walker *walker, ndt_dart dart) {
    if (!ndt_walker_has_seen(walker, dart)) {
        walker->marks[dart / 32] |= UINT32_C(1) << (dart % 32);
        walker->queue[walker->count++] = dart;
    }
}

ndt_darts ndt_walk(const ndt_map *map, ndt_walker *walker, const ndt_steps *steps, ndt_dart dart) {
    uint32_t start = walker->count;
    visit(walker, dart);
    for (uint32_t at = start; at < walker->count; at++) {
        ndt_dart neighbours[NDT_MAX_NEIGHBOURS];
        int count = ndt_neighbours(map, steps, walker->queue[at], neighbours);
        for (int n = 0; n < count; n++) {
            visit(walker, neighbours[n]);
        }
    }
    return (ndt_darts){walker->queue + start, walker->count - start};
}

void ndt_walker_forget(ndt_walker *walker) {
    for (uint32_t at = 0; at < walker->count; at++) {
        walker->marks[walker->queue[at] / 32] = 0;
    }
    walker->count = 0;
}
