/* Copying maps. Erased darts and ended attributes are copied as such, to keep the numbering. */
#include "map/layers.h"

static void append_betas(ndt_map *map, const ndt_map *source, ndt_dart offset) {
    int dimension = NDT_MIN(map->dimension, source->dimension);
    for (ndt_dart dart = 0; dart < source->limit; dart++) {
        if (!ndt_dart_exists(source, dart)) {
            ndt_dart_release(map, offset + dart);
            continue;
        }
        for (int i = 0; i <= dimension; i++) {
            ndt_dart other = ndt_dart_beta(source, i, dart);
            ndt_dart_row(map, offset + dart)[i] = other == NDT_NO_DART ? other : offset + other;
        }
    }
}

/* Where betas were dropped one cell of the source may be several here, which end up tied. */
static void append_attributes(ndt_map *map, ndt_layer layer, const ndt_map *source, ndt_dart offset,
                              ndt_attribute *copies) {
    ndt_layer_store *store = &map->layers[layer];
    uint32_t limit = ndt_map_attribute_limit(source, layer);
    for (ndt_attribute attribute = 0; attribute < limit; attribute++) {
        copies[attribute] =
            ndt_layer_add_attribute(store, ndt_map_payload(source, layer, attribute));
    }
    for (ndt_attribute attribute = 0; attribute < limit; attribute++) {
        ndt_dart dart = ndt_map_attribute_dart(source, layer, attribute);
        if (dart == NDT_NO_DART) {
            ndt_layer_end_attribute(store, copies[attribute]);
        }
        for (; dart != NDT_NO_DART; dart = ndt_map_next_tied(source, layer, dart)) {
            ndt_give_attribute(map, store, offset + dart, copies[attribute]);
        }
    }
    NDT_FOR_EACH_DART(dart, source) {
        ndt_attribute attribute = ndt_map_attribute(source, layer, dart);
        if (attribute != NDT_NO_ATTRIBUTE) {
            ndt_give_attribute(map, store, offset + dart, copies[attribute]);
        }
    }
}

static bool carries_over(const ndt_map *map, const ndt_map *source, ndt_layer layer) {
    const ndt_layer_options *to = ndt_map_layer(map, layer), *from = ndt_map_layer(source, layer);
    return from && to->dimension == from->dimension && to->size == from->size;
}

static ndt_status append(ndt_map *map, const ndt_map *source, ndt_dart *offset) {
    uint32_t most_attributes = 0;
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        if (carries_over(map, source, layer)) {
            const ndt_layer_store *from = &source->layers[layer];
            uint32_t cells =
                map->dimension < source->dimension ? source->count : from->holders.count;
            NDT_TRY(ndt_layer_reserve(map->context, &map->layers[layer],
                                      NDT_MAX(cells, from->rings.limit)));
            most_attributes = NDT_MAX(most_attributes, from->rings.limit);
        }
    }
    ndt_attribute *copies = NDT_NEW(&map->scratch, ndt_attribute, most_attributes);
    if (!copies) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_dart_extend(map, source->limit, offset));
    append_betas(map, source, *offset);
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        if (carries_over(map, source, layer)) {
            append_attributes(map, layer, source, *offset, copies);
        }
    }
    return NDT_OK;
}

ndt_status ndt_map_append(ndt_map *map, const ndt_map *source, ndt_dart *offset) {
    if (map == source) {
        return NDT_FAIL(map->context, NDT_BAD_ARGUMENT, "a map cannot be appended to itself");
    }
    ndt_status status = append(map, source, offset);
    ndt_arena_clear(&map->scratch);
    return status;
}

static ndt_status fill_copy(ndt_map *copy, const ndt_map *map) {
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        NDT_TRY(ndt_map_add_layer(copy, &map->layers[layer].options, &(ndt_layer){0}));
    }
    return ndt_map_append(copy, map, &(ndt_dart){0});
}

ndt_status ndt_map_copy(const ndt_map *map, ndt_map **copy) {
    NDT_TRY(ndt_map_create(map->context, map->dimension, copy));
    ndt_status status = fill_copy(*copy, map);
    if (status != NDT_OK) {
        ndt_map_destroy(*copy);
        *copy = NULL;
    }
    return status;
}
