/* Single orbits, and those that meet them. */
#include "base/array.h"
#include "map/walker.h"

ndt_status ndt_map_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart dart,
                         ndt_darts *darts) {
    ndt_steps steps;
    NDT_TRY(ndt_require_dart(map, dart));
    NDT_TRY(ndt_walker_prepare(map, walker, orbit, &steps));
    *darts = ndt_walk(map, walker, &steps, dart);
    ndt_walker_forget(walker);
    return NDT_OK;
}

ndt_status ndt_map_same_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart a,
                              ndt_dart b, bool *same) {
    ndt_steps steps;
    NDT_TRY(ndt_require_dart(map, a));
    NDT_TRY(ndt_require_dart(map, b));
    NDT_TRY(ndt_walker_prepare(map, walker, orbit, &steps));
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
    NDT_TRY(ndt_walker_prepare(map, walker, wanted, &steps));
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
