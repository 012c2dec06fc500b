/* The axioms, checked in an order in which each step may trust the ones before it. */
#include "map/layers.h"
#include "map/walker.h"

#include <stdarg.h>
#include <stdio.h>

/* Returns false, for a check to pass on. */
NDT_PRINTF(4, 5)
static bool report(ndt_map_fault *fault, ndt_map_fault_kind kind, ndt_dart dart, const char *format,
                   ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(fault->message, sizeof fault->message, format, values);
    va_end(values);
    fault->kind = kind;
    fault->dart = dart;
    return false;
}

static bool has_sound_links(const ndt_map *map, ndt_dart dart, ndt_map_fault *fault) {
    for (int i = 0; i <= map->dimension; i++) {
        ndt_dart other = ndt_dart_beta(map, i, dart);
        if (other == NDT_NO_DART) {
            continue;
        }
        if (!ndt_dart_exists(map, other)) {
            return report(fault, NDT_MAP_MISSING_DART, dart,
                          "beta_%d of dart %u is %u, which does not exist", i, dart, other);
        }
        if (ndt_dart_beta(map, ndt_inverse_beta(i), other) != dart) {
            return report(fault, NDT_MAP_NO_INVERSE, dart,
                          "beta_%d of dart %u is %u, whose beta_%d does not lead back", i, dart,
                          other, ndt_inverse_beta(i));
        }
        if (i >= 2 && other == dart) {
            return report(fault, NDT_MAP_FIXED_POINT, dart, "dart %u is its own beta_%d", dart, i);
        }
    }
    return true;
}

static ndt_dart beta_after(const ndt_map *map, int i, int j, ndt_dart dart) {
    ndt_dart between = ndt_dart_beta(map, j, dart);
    return between == NDT_NO_DART ? between : ndt_dart_beta(map, i, between);
}

static bool is_wholly_sewn(const ndt_map *map, ndt_dart dart, ndt_map_fault *fault) {
    for (int j = 3; j <= map->dimension; j++) {
        for (int i = 0; i <= j - 2; i++) {
            ndt_dart image = beta_after(map, i, j, dart);
            if (image != NDT_NO_DART && beta_after(map, i, j, image) != dart) {
                return report(fault, NDT_MAP_PARTLY_SEWN, dart,
                              "beta_%d after beta_%d is not an involution at dart %u", i, j, dart);
            }
        }
    }
    return true;
}

static bool has_sound_darts(const ndt_map *map, ndt_map_fault *fault) {
    for (ndt_dart dart = 0; dart < map->limit; dart++) {
        if (ndt_dart_exists(map, dart) && !has_sound_links(map, dart, fault)) {
            return false;
        }
    }
    for (ndt_dart dart = 0; dart < map->limit; dart++) {
        if (ndt_dart_exists(map, dart) && !is_wholly_sewn(map, dart, fault)) {
            return false;
        }
    }
    return true;
}

static bool has_sound_cell(const ndt_map *map, ndt_layer number, ndt_darts cell,
                           ndt_map_fault *fault) {
    const ndt_layer_store *layer = &map->layers[number];
    ndt_dart first = cell.items[0];
    uint32_t holder = layer->holder_of[first];
    bool is_held = holder < layer->holders.limit &&
                   ndt_map_payload(map, number, ndt_holder_at(layer, holder)->attribute);
    bool is_seated = holder == NDT_NONE;
    for (uint32_t at = 0; at < cell.count; at++) {
        ndt_dart dart = cell.items[at];
        if (layer->holder_of[dart] != holder) {
            return report(fault, NDT_MAP_WRONG_ATTRIBUTE, dart,
                          "darts %u and %u of one cell disagree in layer %u", first, dart, number);
        }
        is_seated = is_seated || (is_held && ndt_holder_at(layer, holder)->dart == dart);
    }
    return is_seated ||
           report(fault, NDT_MAP_WRONG_ATTRIBUTE, first,
                  "the attribute of dart %u in layer %u does not know its cell", first, number);
}

static bool has_sound_layer(const ndt_map *map, ndt_walker *walker, ndt_layer number,
                            ndt_map_fault *fault) {
    const ndt_layer_store *layer = &map->layers[number];
    ndt_steps steps = ndt_steps_of(map, NDT_CELL(layer->options.dimension));
    uint32_t held = 0;
    NDT_FOR_EACH_DART(dart, map) {
        if (!ndt_walker_has_seen(walker, dart)) {
            held += layer->holder_of[dart] != NDT_NONE;
            if (!has_sound_cell(map, number, ndt_walk(map, walker, &steps, dart), fault)) {
                return false;
            }
        }
    }
    ndt_walker_forget(walker);
    return held == layer->holders.count ||
           report(fault, NDT_MAP_WRONG_ATTRIBUTE, NDT_NO_DART,
                  "an attribute in layer %u has lost its cell", number);
}

ndt_status ndt_map_check(const ndt_map *map, ndt_map_fault *fault) {
    *fault = (ndt_map_fault){.dart = NDT_NO_DART};
    if (!has_sound_darts(map, fault) || map->layer_count == 0) {
        return NDT_OK;
    }
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(map->context, &walker));
    ndt_status status = ndt_walker_reserve(walker, map->limit);
    bool sound = status == NDT_OK;
    for (ndt_layer layer = 0; sound && layer < map->layer_count; layer++) {
        sound = has_sound_layer(map, walker, layer, fault);
    }
    ndt_walker_destroy(walker);
    return status;
}
