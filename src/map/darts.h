/* How a map is stored, and unchecked access to its darts. */
#ifndef NDT_MAP_DARTS_H
#define NDT_MAP_DARTS_H

#include "base/arena.h"

#include <ndtopo/map.h>

/* The beta_0 of an erased dart. Its beta_1 is the dart that was erased before it. */
#define NDT_ERASED (UINT32_MAX - 1)

typedef struct ndt_layer_store ndt_layer_store;

struct ndt_map {
    ndt_context *context;
    int dimension;
    ndt_dart *betas; /* a row of dimension + 1 for each dart */
    uint32_t count, limit, capacity;
    ndt_dart last_erased;
    ndt_layer_store *layers;
    uint32_t layer_count;
    ndt_walker *walker; /* with room for `capacity` darts, once a layer or a reversal needs it */
    ndt_arena scratch;  /* empty between calls */
};

static inline size_t ndt_row_size(const ndt_map *map) {
    return (size_t)map->dimension + 1;
}

static inline ndt_dart *ndt_dart_row(const ndt_map *map, ndt_dart dart) {
    return map->betas + dart * ndt_row_size(map);
}

static inline ndt_dart ndt_dart_beta(const ndt_map *map, int i, ndt_dart dart) {
    return ndt_dart_row(map, dart)[i];
}

static inline int ndt_inverse_beta(int i) {
    return i < 2 ? 1 - i : i;
}

/* Sets beta_i(a) = b and its inverse. It is for darts that have no attributes yet. */
static inline void ndt_dart_link(ndt_map *map, int i, ndt_dart a, ndt_dart b) {
    ndt_dart_row(map, a)[i] = b;
    ndt_dart_row(map, b)[ndt_inverse_beta(i)] = a;
}

static inline bool ndt_dart_exists(const ndt_map *map, ndt_dart dart) {
    return dart < map->limit && ndt_dart_beta(map, 0, dart) != NDT_ERASED;
}

/* Makes sure that `count` calls of ndt_dart_take() will find room. */
ndt_status ndt_dart_reserve(ndt_map *map, size_t count);

/* Adds a free dart: the one that was erased last, or else the one at the limit. */
ndt_dart ndt_dart_take(ndt_map *map);
void ndt_dart_take_many(ndt_map *map, uint32_t count, ndt_dart *darts);

/* Adds `count` free darts at the limit. */
ndt_status ndt_dart_extend(ndt_map *map, uint32_t count, ndt_dart *first);

/* Erases a dart that nothing refers to any more. */
void ndt_dart_release(ndt_map *map, ndt_dart dart);

static inline ndt_status ndt_too_many_darts(const ndt_map *map) {
    return NDT_FAIL(map->context, NDT_LIMIT_EXCEEDED, "a map holds at most %u darts",
                    NDT_MAX_DARTS);
}

/* These fail with NDT_BAD_ARGUMENT. A dimension must be from `least` to that of the map. */
ndt_status ndt_require_dart(const ndt_map *map, ndt_dart dart);
ndt_status ndt_require_dimension(const ndt_map *map, int i, int least);

#endif
