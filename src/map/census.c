/* All orbits at once. Disjoint sets beat walks here, because they read the darts in order. The
 * walker's queue holds the sets, in which a dart's parent is never greater than the dart. */
#include "base/sets.h"
#include "map/walker.h"

/* Most darts that meet have one parent already. */
static inline uint32_t join(uint32_t *sets, ndt_dart a, ndt_dart b) {
    return sets[a] != sets[b] && ndt_sets_join(sets, a, b);
}

/* Joins each dart to the lesser ones that its betas lead to, and returns how many sets fewer there
 * are. The arguments are copies, which no store to the sets can be thought to change. */
static uint32_t join_along(ndt_map map, ndt_steps steps, uint32_t *sets) {
    uint32_t joins = 0;
    for (ndt_dart dart = 0; dart < map.limit; dart++) {
        const ndt_dart *row = ndt_dart_row(&map, dart);
        if (row[0] == NDT_ERASED) {
            continue;
        }
        if (steps.betas[0] == 1 && row[0] < dart) {
            joins += join(sets, dart, row[0]);
        }
        for (int step = 0; step < steps.count; step++) {
            if (row[steps.betas[step]] < dart) {
                joins += join(sets, dart, row[steps.betas[step]]);
            }
        }
    }
    return joins;
}

/* The darts that follow one dart by different betas all start where it ends. */
static uint32_t join_at_ends(ndt_map map, ndt_steps steps, uint32_t *sets) {
    uint32_t joins = 0;
    for (ndt_dart dart = 0; dart < map.limit; dart++) {
        const ndt_dart *row = ndt_dart_row(&map, dart);
        ndt_dart first = NDT_NO_DART;
        for (int step = 0; row[0] != NDT_ERASED && step < steps.count; step++) {
            ndt_dart other = row[steps.betas[step]];
            if (other != NDT_NO_DART && first == NDT_NO_DART) {
                first = other;
            } else if (other != NDT_NO_DART) {
                joins += join(sets, first, other);
            }
        }
    }
    return joins;
}

static uint32_t join_orbits(const ndt_map *map, const ndt_steps *steps, uint32_t *sets) {
    return steps->at_vertex ? join_at_ends(*map, *steps, sets) : join_along(*map, *steps, sets);
}

static ndt_status find_orbits(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                              uint32_t *count) {
    ndt_steps steps;
    NDT_TRY(ndt_walker_prepare(map, walker, orbit, &steps));
    for (ndt_dart dart = 0, limit = map->limit; dart < limit; dart++) {
        walker->queue[dart] = dart;
    }
    *count = map->count - join_orbits(map, &steps, walker->queue);
    return NDT_OK;
}

ndt_status ndt_map_orbits(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                          ndt_darts *darts) {
    NDT_TRY(find_orbits(map, walker, orbit, &darts->count));
    darts->items = walker->queue;
    for (ndt_dart dart = 0, found = 0; found < darts->count; dart++) {
        if (walker->queue[dart] == dart && ndt_dart_exists(map, dart)) {
            walker->queue[found++] = dart;
        }
    }
    return NDT_OK;
}

ndt_status ndt_map_label(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, uint32_t *labels,
                         uint32_t *count) {
    NDT_TRY(find_orbits(map, walker, orbit, count));
    for (ndt_dart dart = 0, found = 0; labels && dart < map->limit; dart++) {
        ndt_dart parent = walker->queue[dart];
        if (parent < dart) {
            labels[dart] = labels[parent];
        } else {
            labels[dart] = ndt_dart_exists(map, dart) ? found++ : NDT_NONE;
        }
    }
    return NDT_OK;
}

static ndt_status count_with(const ndt_map *map, ndt_walker *walker, ndt_map_counts *counts) {
    *counts = (ndt_map_counts){.darts = map->count};
    for (int i = 0; i <= map->dimension; i++) {
        NDT_TRY(find_orbits(map, walker, NDT_CELL(i), &counts->cells[i]));
        counts->euler_characteristic += (i % 2 ? -1 : 1) * (int64_t)counts->cells[i];
    }
    /* The sets are now the cells of the highest dimension, and one beta joins those. */
    ndt_steps across = ndt_steps_of(map, NDT_BETA(map->dimension));
    counts->components = counts->cells[map->dimension] - join_orbits(map, &across, walker->queue);
    return NDT_OK;
}

ndt_status ndt_map_count(const ndt_map *map, ndt_map_counts *counts) {
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(map->context, &walker));
    ndt_status status = count_with(map, walker, counts);
    ndt_walker_destroy(walker);
    return status;
}
