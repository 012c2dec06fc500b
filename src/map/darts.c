/* The life of a map and of its darts. */
#include "map/darts.h"

#include "map/layers.h"
#include "map/walker.h"

#include <string.h>

enum {
    /* A map doubles up to this many darts, and then grows by eighths so as to waste little. */
    DOUBLING_LIMIT = 1 << 16,
};

ndt_status ndt_map_create(ndt_context *context, int dimension, ndt_map **map) {
    *map = NULL;
    if (dimension < 1 || dimension > NDT_MAX_DIMENSION) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "a map has a dimension from 1 to %d, not %d",
                        NDT_MAX_DIMENSION, dimension);
    }
    *map = ndt_heap_resize(context, NULL, 1, sizeof **map);
    if (!*map) {
        return NDT_OUT_OF_MEMORY;
    }
    **map = (ndt_map){.context = context,
                      .dimension = dimension,
                      .last_erased = NDT_NO_DART,
                      .scratch = {.context = context}};
    return NDT_OK;
}

void ndt_map_destroy(ndt_map *map) {
    if (!map) {
        return;
    }
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        ndt_layer_release(map->context, &map->layers[layer]);
    }
    ndt_walker_destroy(map->walker);
    ndt_arena_release(&map->scratch);
    ndt_heap_free(map->context, map->layers);
    ndt_heap_free(map->context, map->betas);
    ndt_heap_free(map->context, map);
}

void ndt_map_clear(ndt_map *map) {
    map->count = map->limit = 0;
    map->last_erased = NDT_NO_DART;
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        ndt_layer_clear(&map->layers[layer]);
    }
}

int ndt_map_dimension(const ndt_map *map) {
    return map->dimension;
}

uint32_t ndt_map_dart_count(const ndt_map *map) {
    return map->count;
}

uint32_t ndt_map_dart_limit(const ndt_map *map) {
    return map->limit;
}

bool ndt_map_has_dart(const ndt_map *map, ndt_dart dart) {
    return ndt_dart_exists(map, dart);
}

ndt_dart ndt_map_next_dart(const ndt_map *map, ndt_dart from) {
    for (ndt_dart dart = from; dart < map->limit; dart++) {
        if (ndt_dart_exists(map, dart)) {
            return dart;
        }
    }
    return NDT_NO_DART;
}

/* Makes room for `needed` darts, and takes `slack` more than it has if it must grow at all. */
static ndt_status grow(ndt_map *map, uint64_t needed, uint32_t slack) {
    if (needed <= map->capacity) {
        return NDT_OK;
    }
    if (needed > NDT_MAX_DARTS) {
        return ndt_too_many_darts(map);
    }
    uint32_t capacity = NDT_MAX((uint32_t)needed, NDT_MIN(map->capacity + slack, NDT_MAX_DARTS));
    NDT_TRY(ndt_resize_indices(map->context, &map->betas, capacity * ndt_row_size(map)));
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        NDT_TRY(ndt_resize_indices(map->context, &map->layers[layer].holder_of, capacity));
    }
    if (map->walker) {
        NDT_TRY(ndt_walker_reserve(map->walker, capacity));
    }
    map->capacity = capacity;
    return NDT_OK;
}

static uint32_t usual_slack(const ndt_map *map) {
    return map->capacity < DOUBLING_LIMIT ? map->capacity : map->capacity / 8;
}

ndt_status ndt_map_reserve(ndt_map *map, uint32_t count) {
    return grow(map, (uint64_t)map->limit + count, 0);
}

ndt_status ndt_dart_reserve(ndt_map *map, size_t count) {
    return grow(map, (uint64_t)map->count + count, usual_slack(map));
}

static void make_free(ndt_map *map, ndt_dart first, uint32_t count) {
    memset(ndt_dart_row(map, first), 0xff, count * ndt_row_size(map) * sizeof(ndt_dart));
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        memset(map->layers[layer].holder_of + first, 0xff, count * sizeof(uint32_t));
    }
    map->count += count;
}

static ndt_dart take_at_limit(ndt_map *map, uint32_t count) {
    if (count > 0) {
        make_free(map, map->limit, count);
    }
    map->limit += count;
    return map->limit - count;
}

ndt_dart ndt_dart_take(ndt_map *map) {
    ndt_dart dart = map->last_erased;
    if (dart == NDT_NO_DART) {
        return take_at_limit(map, 1);
    }
    map->last_erased = ndt_dart_beta(map, 1, dart);
    make_free(map, dart, 1);
    return dart;
}

void ndt_dart_take_many(ndt_map *map, uint32_t count, ndt_dart *darts) {
    uint32_t at = 0;
    while (at < count && map->last_erased != NDT_NO_DART) {
        darts[at++] = ndt_dart_take(map);
    }
    for (ndt_dart dart = take_at_limit(map, count - at); at < count; at++) {
        darts[at] = dart++;
    }
}

void ndt_dart_release(ndt_map *map, ndt_dart dart) {
    ndt_dart_row(map, dart)[0] = NDT_ERASED;
    ndt_dart_row(map, dart)[1] = map->last_erased;
    map->last_erased = dart;
    map->count--;
}

ndt_status ndt_dart_extend(ndt_map *map, uint32_t count, ndt_dart *first) {
    NDT_TRY(grow(map, (uint64_t)map->limit + count, usual_slack(map)));
    *first = take_at_limit(map, count);
    return NDT_OK;
}

ndt_status ndt_map_add_darts(ndt_map *map, uint32_t count, ndt_dart *first) {
    if (count == 1 && map->last_erased != NDT_NO_DART) {
        *first = ndt_dart_take(map);
        return NDT_OK;
    }
    return ndt_dart_extend(map, count, first);
}

static bool has_beta(const ndt_map *map, int i, ndt_dart dart) {
    return i >= 0 && i <= map->dimension && ndt_dart_exists(map, dart);
}

ndt_dart ndt_map_beta(const ndt_map *map, int i, ndt_dart dart) {
    return has_beta(map, i, dart) ? ndt_dart_beta(map, i, dart) : NDT_NO_DART;
}

bool ndt_map_is_free(const ndt_map *map, int i, ndt_dart dart) {
    return has_beta(map, i, dart) && ndt_dart_beta(map, i, dart) == NDT_NO_DART;
}

static ndt_dart first_beta_from(const ndt_map *map, int least, ndt_dart dart) {
    ndt_dart found = NDT_NO_DART;
    for (int i = least; i <= map->dimension && found == NDT_NO_DART; i++) {
        found = ndt_map_beta(map, i, dart);
    }
    return found;
}

ndt_dart ndt_map_opposite(const ndt_map *map, ndt_dart dart) {
    return first_beta_from(map, 2, dart);
}

ndt_dart ndt_map_other_extremity(const ndt_map *map, ndt_dart dart) {
    return first_beta_from(map, 1, dart);
}

ndt_status ndt_require_dart(const ndt_map *map, ndt_dart dart) {
    return ndt_dart_exists(map, dart)
               ? NDT_OK
               : NDT_FAIL(map->context, NDT_BAD_ARGUMENT, "the map has no dart %u", dart);
}

ndt_status ndt_require_dimension(const ndt_map *map, int i, int least) {
    if (i < least || i > map->dimension) {
        return NDT_FAIL(map->context, NDT_BAD_ARGUMENT,
                        "dimension %d is not between %d and the map's %d", i, least,
                        map->dimension);
    }
    return NDT_OK;
}
