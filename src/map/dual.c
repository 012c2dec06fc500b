/* The dual has the same flags, with alpha_i and alpha_(d - i) swapped. Each dart keeps its start,
 * and with it its cells and their attributes; its end is now alpha_d of that start. */
#include "map/flags.h"
#include "map/layers.h"

#include <string.h>

static ndt_dart dual_beta(const ndt_map *map, int i, ndt_dart dart) {
    ndt_flag end = ndt_alpha(map, map->dimension, ndt_start_of(dart));
    return ndt_dart_of(ndt_alpha(map, map->dimension - i, end));
}

static ndt_status require_dual(const ndt_map *map) {
    if (!ndt_map_is_without_boundary(map, map->dimension)) {
        return NDT_FAIL(map->context, NDT_NOT_APPLICABLE, "the map has a boundary: close it first");
    }
    NDT_FOR_EACH_DART(dart, map) {
        for (int i = 2; i <= map->dimension; i++) {
            if (dual_beta(map, i, dart) == dart) {
                return NDT_FAIL(map->context, NDT_NOT_APPLICABLE,
                                "the facet of dart %u is folded onto itself", dart);
            }
        }
    }
    return NDT_OK;
}

ndt_status ndt_map_dual(const ndt_map *map, ndt_map **dual) {
    *dual = NULL;
    NDT_TRY(require_dual(map));
    NDT_TRY(ndt_map_copy(map, dual));
    NDT_FOR_EACH_DART(dart, map) {
        memset(ndt_dart_row(*dual, dart), 0xff, ndt_row_size(map) * sizeof dart);
    }
    NDT_FOR_EACH_DART(dart, map) {
        for (int i = 1; i <= map->dimension; i++) {
            ndt_dart other = dual_beta(map, i, dart);
            if (other != NDT_NO_DART) {
                ndt_dart_link(*dual, i, dart, other);
            }
        }
    }
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        int *dimension = &(*dual)->layers[layer].options.dimension;
        if (*dimension <= map->dimension) {
            *dimension = map->dimension - *dimension;
        }
    }
    return NDT_OK;
}
