/* The public calls on layers and attributes. */
#include "map/layers.h"
#include "map/walker.h"

#include <string.h>

static ndt_status require_layer(const ndt_map *map, ndt_layer layer) {
    return layer < map->layer_count
               ? NDT_OK
               : NDT_FAIL(map->context, NDT_BAD_ARGUMENT, "the map has no layer %u", layer);
}

ndt_status ndt_map_add_layer(ndt_map *map, const ndt_layer_options *options, ndt_layer *layer) {
    ndt_layer_store store = {.options = *options,
                             .holders = {.size = sizeof(ndt_holder)},
                             .rings = {.size = sizeof(uint32_t)},
                             .payloads = {.size = options->size}};
    if (options->dimension != map->dimension + 1) {
        NDT_TRY(ndt_require_dimension(map, options->dimension, 0));
    }
    NDT_TRY(ndt_provide_walker(map));
    ndt_layer_store *layers =
        ndt_heap_resize(map->context, map->layers, (size_t)map->layer_count + 1, sizeof store);
    if (!layers) {
        return NDT_OUT_OF_MEMORY;
    }
    map->layers = layers;
    NDT_TRY(ndt_resize_indices(map->context, &store.holder_of, map->capacity));
    memset(store.holder_of, 0xff, map->limit * sizeof *store.holder_of);
    *layer = map->layer_count++;
    layers[*layer] = store;
    return NDT_OK;
}

uint32_t ndt_map_layer_count(const ndt_map *map) {
    return map->layer_count;
}

const ndt_layer_options *ndt_map_layer(const ndt_map *map, ndt_layer layer) {
    return layer < map->layer_count ? &map->layers[layer].options : NULL;
}

ndt_status ndt_map_set_hooks(ndt_map *map, ndt_layer layer, ndt_attribute_hook *on_merge,
                             ndt_attribute_hook *on_split, void *user) {
    NDT_TRY(require_layer(map, layer));
    ndt_layer_options *options = &map->layers[layer].options;
    options->on_merge = on_merge;
    options->on_split = on_split;
    options->user = user;
    return NDT_OK;
}

static ndt_status prepare_to_give(ndt_map *map, ndt_layer layer, ndt_dart dart) {
    NDT_TRY(require_layer(map, layer));
    NDT_TRY(ndt_require_dart(map, dart));
    return ndt_layer_reserve(map->context, &map->layers[layer], 1);
}

ndt_status ndt_map_add_attribute(ndt_map *map, ndt_layer layer, ndt_dart dart, const void *payload,
                                 ndt_attribute *attribute) {
    NDT_TRY(prepare_to_give(map, layer, dart));
    ndt_attribute added = ndt_layer_add_attribute(&map->layers[layer], payload);
    ndt_give_attribute(map, &map->layers[layer], dart, added);
    if (attribute) {
        *attribute = added;
    }
    return NDT_OK;
}

static bool has_attribute(const ndt_map *map, ndt_layer layer, ndt_attribute attribute) {
    return attribute < ndt_map_attribute_limit(map, layer) &&
           *ndt_first_holder(&map->layers[layer], attribute) != NDT_NONE;
}

ndt_status ndt_map_set_attribute(ndt_map *map, ndt_layer layer, ndt_dart dart,
                                 ndt_attribute attribute) {
    if (attribute != NDT_NO_ATTRIBUTE && !has_attribute(map, layer, attribute)) {
        return NDT_FAIL(map->context, NDT_BAD_ARGUMENT, "layer %u has no attribute %u", layer,
                        attribute);
    }
    NDT_TRY(prepare_to_give(map, layer, dart));
    ndt_give_attribute(map, &map->layers[layer], dart, attribute);
    return NDT_OK;
}

static const ndt_holder *find_holder(const ndt_map *map, ndt_layer layer, ndt_dart dart) {
    if (layer >= map->layer_count || !ndt_dart_exists(map, dart)) {
        return NULL;
    }
    uint32_t holder = map->layers[layer].holder_of[dart];
    return holder == NDT_NONE ? NULL : ndt_holder_at(&map->layers[layer], holder);
}

ndt_attribute ndt_map_attribute(const ndt_map *map, ndt_layer layer, ndt_dart dart) {
    const ndt_holder *holder = find_holder(map, layer, dart);
    return holder ? holder->attribute : NDT_NO_ATTRIBUTE;
}

void *ndt_map_payload(const ndt_map *map, ndt_layer layer, ndt_attribute attribute) {
    return has_attribute(map, layer, attribute)
               ? ndt_pool_at(&map->layers[layer].payloads, attribute)
               : NULL;
}

uint32_t ndt_map_attribute_count(const ndt_map *map, ndt_layer layer) {
    return layer < map->layer_count ? map->layers[layer].rings.count : 0;
}

uint32_t ndt_map_attribute_limit(const ndt_map *map, ndt_layer layer) {
    return layer < map->layer_count ? map->layers[layer].rings.limit : 0;
}

ndt_dart ndt_map_attribute_dart(const ndt_map *map, ndt_layer layer, ndt_attribute attribute) {
    if (!has_attribute(map, layer, attribute)) {
        return NDT_NO_DART;
    }
    const ndt_layer_store *store = &map->layers[layer];
    return ndt_holder_at(store, *ndt_first_holder(store, attribute))->dart;
}

ndt_dart ndt_map_next_tied(const ndt_map *map, ndt_layer layer, ndt_dart dart) {
    const ndt_holder *holder = find_holder(map, layer, dart);
    if (!holder || holder->next == *ndt_first_holder(&map->layers[layer], holder->attribute)) {
        return NDT_NO_DART;
    }
    return ndt_holder_at(&map->layers[layer], holder->next)->dart;
}
