/* The check of the axioms: first the betas, and once those can be trusted, the attributes. */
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

/* Safe whatever the betas hold. */
static inline ndt_dart beta_of(const ndt_map *map, int i, ndt_dart dart) {
    return dart < map->limit ? ndt_dart_beta(map, i, dart) : NDT_NO_DART;
}

static bool report_link(const ndt_map *map, int i, ndt_dart dart, ndt_map_fault *fault) {
    ndt_dart other = ndt_dart_beta(map, i, dart);
    if (!ndt_dart_exists(map, other)) {
        return report(fault, NDT_MAP_MISSING_DART, dart,
                      "beta_%d of dart %u is %u, which does not exist", i, dart, other);
    }
    if (i >= 2 && other == dart) {
        return report(fault, NDT_MAP_FIXED_POINT, dart, "dart %u is its own beta_%d", dart, i);
    }
    return report(fault, NDT_MAP_NO_INVERSE, dart,
                  "beta_%d of dart %u is %u, whose beta_%d does not lead back", i, dart, other,
                  ndt_inverse_beta(i));
}

/* Inlined so that its loops unroll for 3D, which halves the time. */
__attribute__((always_inline)) static inline bool has_sound_darts(const ndt_map *map, int dimension,
                                                                  ndt_map_fault *fault) {
    const ndt_map view = {.dimension = dimension, .betas = map->betas, .limit = map->limit};
    for (ndt_dart dart = 0; dart < view.limit; dart++) {
        const ndt_dart *row = ndt_dart_row(&view, dart);
        if (row[0] == NDT_ERASED) {
            continue;
        }
        for (int j = 0; j <= dimension; j++) {
            if (row[j] == NDT_NO_DART) {
                continue;
            }
            if (beta_of(&view, ndt_inverse_beta(j), row[j]) != dart || (j >= 2 && row[j] == dart) ||
                ndt_dart_beta(&view, 0, row[j]) == NDT_ERASED) {
                return report_link(map, j, dart, fault);
            }
            for (int i = 0; j >= 3 && i <= j - 2; i++) {
                ndt_dart image = ndt_dart_beta(&view, i, row[j]);
                if (image != NDT_NO_DART && beta_of(&view, i, beta_of(&view, j, image)) != dart) {
                    return report(fault, NDT_MAP_PARTLY_SEWN, dart,
                                  "beta_%d after beta_%d is not an involution at dart %u", i, j,
                                  dart);
                }
            }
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
    bool sound = map->dimension == 3 ? has_sound_darts(map, 3, fault)
                                     : has_sound_darts(map, map->dimension, fault);
    if (!sound || map->layer_count == 0) {
        return NDT_OK;
    }
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(map->context, &walker));
    ndt_status status = ndt_walker_reserve(walker, map->limit);
    sound = status == NDT_OK;
    for (ndt_layer layer = 0; sound && layer < map->layer_count; layer++) {
        sound = has_sound_layer(map, walker, layer, fault);
    }
    ndt_walker_destroy(walker);
    return status;
}
