#include "support/maps.h"

#include "base/hash.h"
#include "map/flags.h"

#include <stdio.h>

ndt_map *empty_map(ndt_context *context, int dimension) {
    ndt_map *map = NULL;
    REQUIRE_OK(ndt_map_create(context, dimension, &map));
    return map;
}

ndt_dart add_polygon(ndt_map *map, uint32_t sides) {
    ndt_dart dart = NDT_NO_DART;
    REQUIRE_OK(ndt_map_make_polygon(map, sides, &dart));
    return dart;
}

ndt_dart add_simplex(ndt_map *map, int k) {
    ndt_dart dart = NDT_NO_DART;
    REQUIRE_OK(ndt_map_make_simplex(map, k, &dart));
    return dart;
}

ndt_dart add_cube(ndt_map *map, int k) {
    ndt_dart dart = NDT_NO_DART;
    REQUIRE_OK(ndt_map_make_cube(map, k, &dart));
    return dart;
}

/* A dart of one of the two facets of a lone cube that lie across an axis. */
static ndt_dart cube_facet(const ndt_map *cube, int axis, bool far) {
    ndt_flag flag = 0;
    for (int i = axis; i > 0; i--) {
        flag = ndt_alpha(cube, i, flag);
    }
    for (int i = !far; i < cube->dimension; i++) {
        flag = ndt_alpha(cube, i, flag);
    }
    return ndt_dart_of(flag);
}

/* Neighbours are mirror images, so that each dart is sewn to its own twin. */
ndt_map *cube_grid(ndt_context *context, int dimension, uint32_t side, bool torus) {
    ndt_map *grid = empty_map(context, dimension), *cube = empty_map(context, dimension);
    REQUIRE(side > 0);
    add_cube(cube, dimension);
    uint32_t cubes = 1, size = ndt_map_dart_count(cube);
    for (int axis = 0; axis < dimension; axis++) {
        cubes *= side;
    }
    for (uint32_t at = 0; at < cubes; at++) {
        ndt_dart first = 0;
        REQUIRE_OK(ndt_map_append(grid, cube, &first));
        for (uint32_t rest = at; rest > 0; rest /= side) {
            REQUIRE(rest % side % 2 == 0 || ndt_map_reverse_component(grid, first) == NDT_OK);
        }
    }
    for (uint32_t axis = 0, stride = 1; stride < cubes; axis++, stride *= side) {
        for (uint32_t at = 0; at < cubes; at++) {
            uint32_t place = at / stride % side, next = at + ((place + 1) % side - place) * stride;
            ndt_dart facet = cube_facet(cube, (int)axis, place % 2);
            if (torus || next > at) {
                REQUIRE_OK(ndt_map_sew(grid, dimension, at * size + facet, next * size + facet));
            }
        }
    }
    ndt_map_destroy(cube);
    return grid;
}

ndt_map *copy_of(const ndt_map *map) {
    ndt_map *copy = NULL;
    REQUIRE_OK(ndt_map_copy(map, &copy));
    return copy;
}

ndt_dart follow_betas(const ndt_map *map, ndt_dart dart, const char *path) {
    for (; *path; path++) {
        dart = ndt_map_beta(map, *path - '0', dart);
    }
    return dart;
}

ndt_map_counts counts_of(const ndt_map *map) {
    ndt_map_fault fault;
    ndt_map_counts counts;
    REQUIRE_OK(ndt_map_check(map, &fault));
    assert_string_equal(fault.message, "");
    REQUIRE_OK(ndt_map_count(map, &counts));
    return counts;
}

void assert_cells(const ndt_map *map, const char *expected) {
    ndt_map_counts counts = counts_of(map);
    char text[sizeof " 4294967295" * NDT_COUNT_OF(counts.cells)] = "";
    for (int i = 0, size = 0; i <= map->dimension; i++) {
        size += snprintf(text + size, sizeof text - (size_t)size, " %u", counts.cells[i]);
    }
    assert_string_equal(text + 1, expected);
}

bool are_isomorphic(const ndt_map *a, const ndt_map *b) {
    bool isomorphic = false;
    REQUIRE_OK(ndt_map_is_isomorphic(a, b, NULL, &isomorphic));
    return isomorphic;
}

uint64_t map_digest(const ndt_map *map) {
    uint64_t digest = ndt_map_dart_count(map);
    NDT_FOR_EACH_DART(dart, map) {
        digest =
            ndt_hash_bytes(digest + dart, ndt_dart_row(map, dart), ndt_row_size(map) * sizeof dart);
        for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
            ndt_attribute attribute = ndt_map_attribute(map, layer, dart);
            const void *payload = ndt_map_payload(map, layer, attribute);
            if (payload) {
                digest =
                    ndt_hash_bytes(digest + attribute, payload, ndt_map_layer(map, layer)->size);
            }
        }
    }
    return digest;
}
