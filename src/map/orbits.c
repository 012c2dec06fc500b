/* The questions about orbits that a caller's walker answers. */
#include "base/array.h"
#include "map/walker.h"

static ndt_status prepare(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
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

ndt_status ndt_map_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart dart,
                         ndt_darts *darts) {
    ndt_steps steps;
    NDT_TRY(ndt_require_dart(map, dart));
    NDT_TRY(prepare(map, walker, orbit, &steps));
    *darts = ndt_walk(map, walker, &steps, dart);
    ndt_walker_forget(walker);
    return NDT_OK;
}

ndt_status ndt_map_same_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart a,
                              ndt_dart b, bool *same) {
    ndt_steps steps;
    NDT_TRY(ndt_require_dart(map, a));
    NDT_TRY(ndt_require_dart(map, b));
    NDT_TRY(prepare(map, walker, orbit, &steps));
    ndt_walk(map, walker, &steps, a);
    *same = ndt_walker_has_seen(walker, b);
    ndt_walker_forget(walker);
    return NDT_OK;
}

/* Where just one of two orbits stays at a vertex, they also meet where a dart of the other ends. */
static ndt_status add_meetings_at_ends(const ndt_map *map, ndt_arena *arena,
                                       const ndt_steps *wanted, const ndt_steps *around,
                                       ndt_indices *candidates) {
    const ndt_steps *vertex = wanted->at_vertex ? wanted : around;
    size_t inside = candidates->count;
    for (size_t at = 0; at < inside; at++) {
        for (int step = 0; step < vertex->count; step++) {
            int i = vertex == wanted ? vertex->betas[step] : ndt_inverse_beta(vertex->betas[step]);
            ndt_dart beyond = ndt_dart_beta(map, i, candidates->items[at]);
            if (beyond != NDT_NO_DART) {
                NDT_TRY(NDT_PUSH(arena, candidates, beyond));
            }
        }
    }
    return NDT_OK;
}

ndt_status ndt_map_incident(const ndt_map *map, ndt_walker *walker, ndt_orbit wanted,
                            ndt_orbit around, ndt_dart dart, ndt_darts *darts) {
    ndt_steps steps, around_steps = ndt_steps_of(map, around);
    ndt_darts inside;
    NDT_TRY(prepare(map, walker, wanted, &steps));
    NDT_TRY(ndt_map_orbit(map, walker, around, dart, &inside));
    ndt_indices found = {ndt_arena_copy(&walker->arena, inside.items, inside.count, sizeof dart),
                         inside.count, inside.count};
    if (!found.items) {
        return NDT_OUT_OF_MEMORY;
    }
    if (steps.at_vertex != around_steps.at_vertex) {
        NDT_TRY(add_meetings_at_ends(map, &walker->arena, &steps, &around_steps, &found));
    }
    uint32_t count = 0;
    for (size_t at = 0; at < found.count; at++) {
        if (ndt_walk(map, walker, &steps, found.items[at]).count > 0) {
            found.items[count++] = found.items[at];
        }
    }
    ndt_walker_forget(walker);
    *darts = (ndt_darts){found.items, count};
    return NDT_OK;
}

/* Walks every orbit once. The queue keeps only the first dart of each, which is the answer. */
static ndt_status sweep(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, uint32_t *labels,
                        ndt_darts *firsts) {
    ndt_steps steps;
    NDT_TRY(prepare(map, walker, orbit, &steps));
    for (ndt_dart dart = 0; dart < map->limit; dart++) {
        if (ndt_walker_has_seen(walker, dart)) {
            continue;
        }
        if (ndt_dart_exists(map, dart)) {
            uint32_t label = walker->count;
            ndt_darts darts = ndt_walk(map, walker, &steps, dart);
            for (uint32_t at = 0; labels && at < darts.count; at++) {
                labels[darts.items[at]] = label;
            }
            walker->count = label + 1;
        } else if (labels) {
            labels[dart] = NDT_NONE;
        }
    }
    *firsts = (ndt_darts){walker->queue, walker->count};
    walker->count = 0;
    for (ndt_dart dart = 0; dart < map->limit; dart += 32) {
        walker->marks[dart / 32] = 0;
    }
    return NDT_OK;
}

ndt_status ndt_map_orbits(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                          ndt_darts *darts) {
    return sweep(map, walker, orbit, NULL, darts);
}

ndt_status ndt_map_label(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, uint32_t *labels,
                         uint32_t *count) {
    ndt_darts firsts;
    NDT_TRY(sweep(map, walker, orbit, labels, &firsts));
    *count = firsts.count;
    return NDT_OK;
}

static ndt_status count_with(const ndt_map *map, ndt_walker *walker, ndt_map_counts *counts) {
    *counts = (ndt_map_counts){.darts = map->count};
    for (int i = 0; i <= map->dimension; i++) {
        NDT_TRY(ndt_map_label(map, walker, NDT_CELL(i), NULL, &counts->cells[i]));
        counts->euler_characteristic += (i % 2 ? -1 : 1) * (int64_t)counts->cells[i];
    }
    return ndt_map_label(map, walker, NDT_COMPONENT, NULL, &counts->components);
}

ndt_status ndt_map_count(const ndt_map *map, ndt_map_counts *counts) {
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(map->context, &walker));
    ndt_status status = count_with(map, walker, counts);
    ndt_walker_destroy(walker);
    return status;
}
