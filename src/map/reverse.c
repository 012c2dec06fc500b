/* Reversing swaps beta_0 and beta_1. Every cell keeps its darts, except that a vertex now has those
 * that used to end at it. */
#include "map/layers.h"
#include "map/walker.h"

static void move_vertex_attributes(const ndt_map *map, ndt_layer_store *layer, ndt_darts darts,
                                   uint32_t *at_ends) {
    ndt_layer_unseat(layer, darts);
    for (uint32_t at = 0; at < darts.count; at++) {
        ndt_dart beyond = ndt_map_other_extremity(map, darts.items[at]);
        at_ends[at] = beyond == NDT_NO_DART ? NDT_NONE : layer->holder_of[beyond];
        if (at_ends[at] != NDT_NONE) {
            ndt_holder_at(layer, at_ends[at])->dart = darts.items[at];
        }
    }
    ndt_layer_drop_unseated(layer, darts);
    for (uint32_t at = 0; at < darts.count; at++) {
        layer->holder_of[darts.items[at]] = at_ends[at];
    }
}

static ndt_status reverse(ndt_map *map, ndt_darts darts) {
    uint32_t *at_ends = NDT_NEW(&map->scratch, uint32_t, map->layer_count ? darts.count : 0);
    if (!at_ends) {
        return NDT_OUT_OF_MEMORY;
    }
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        if (map->layers[layer].options.dimension == 0) {
            move_vertex_attributes(map, &map->layers[layer], darts, at_ends);
        }
    }
    for (uint32_t at = 0; at < darts.count; at++) {
        ndt_dart *row = ndt_dart_row(map, darts.items[at]), previous = row[0];
        row[0] = row[1];
        row[1] = previous;
    }
    return NDT_OK;
}

ndt_status ndt_map_reverse(ndt_map *map) {
    ndt_dart *darts = NDT_NEW(&map->scratch, ndt_dart, map->count);
    if (!darts) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t count = 0;
    NDT_FOR_EACH_DART(dart, map) {
        darts[count++] = dart;
    }
    ndt_status status = reverse(map, (ndt_darts){darts, count});
    ndt_arena_clear(&map->scratch);
    return status;
}

ndt_status ndt_map_reverse_component(ndt_map *map, ndt_dart dart) {
    ndt_darts darts;
    NDT_TRY(ndt_provide_walker(map));
    NDT_TRY(ndt_map_orbit(map, map->walker, NDT_COMPONENT, dart, &darts));
    ndt_status status = reverse(map, darts);
    ndt_arena_clear(&map->scratch);
    return status;
}
