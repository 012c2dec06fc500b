#include "overlay/pieces.h"

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/fingerprint.h"
#include "exact/predicates.h"

#include <stdlib.h>

ndt_status ndt_chain_append(ndt_arena *arena, ndt_indices *list, ndt_chain chain, bool reversed) {
    NDT_TRY(NDT_RESERVE(arena, list, chain.count));
    for (size_t i = 0; i < chain.count; i++) {
        list->items[list->count++] = chain.items[i] ^ reversed;
    }
    return NDT_OK;
}

ndt_status ndt_chain_reduce(ndt_arena *scratch, ndt_indices *list, size_t first) {
    if (list->count == first) {
        return NDT_OK;
    }
    NDT_TRY(ndt_sort(scratch, list->items + first, list->count - first, NULL, NULL));
    size_t kept = first;
    for (size_t i = first; i < list->count; i++) {
        if (kept > first && list->items[kept - 1] == (list->items[i] ^ 1)) {
            kept--;
        } else {
            list->items[kept++] = list->items[i];
        }
    }
    list->count = kept;
    return NDT_OK;
}

ndt_status ndt_close_tile(ndt_arena *arena, ndt_tiles *level, size_t first, uint32_t flat) {
    if (level->facets.count >= INT32_MAX) {
        return NDT_FAIL(arena->context, NDT_LIMIT_EXCEEDED, "the result has too many cells");
    }
    return NDT_PUSH(arena, &level->tiles,
                    (ndt_tile){(uint32_t)first, (uint32_t)(level->facets.count - first), flat});
}

ndt_status ndt_arrangement_start(ndt_arrangement *arrangement, ndt_arena *arena, ndt_arena *scratch,
                                 const ndt_points *points, uint32_t *first) {
    *arrangement = (ndt_arrangement){.arena = arena, .scratch = scratch, .prime = NDT_FIRST_PRIME};
    return ndt_point_set_start(&arrangement->point_set, arena, points, first);
}

typedef struct edge_key {
    const ndt_tiles *edges;
    ndt_signed ends[2];
} edge_key;

static bool is_edge(const void *key, uint32_t item) {
    const edge_key *edge = key;
    return memcmp(ndt_tile_facets(edge->edges, item).items, edge->ends, sizeof edge->ends) == 0;
}

/* An edge is stored once, rising in lexicographic order as its line does. */
static ndt_status intern_edge(ndt_arrangement *arrangement, uint32_t low, uint32_t high,
                              uint32_t *edge) {
    ndt_tiles *edges = &arrangement->pieces[1];
    edge_key key = {edges, {ndt_signed_of(low, true), ndt_signed_of(high, false)}};
    NDT_TRY(ndt_table_reserve(arrangement->arena, &arrangement->edge_table, 1));
    *edge = ndt_table_intern(&arrangement->edge_table, ndt_hash_word(ndt_hash_word(0, low), high),
                             is_edge, &key, (uint32_t)edges->tiles.count);
    if (*edge < edges->tiles.count) {
        return NDT_OK;
    }
    NDT_TRY(NDT_APPEND(arrangement->arena, &edges->facets, key.ends, 2));
    return ndt_close_tile(arrangement->arena, edges, edges->facets.count - 2, NDT_FLAT_UNKNOWN);
}

static int by_position(const void *points, uint32_t a, uint32_t b) {
    return ndt_compare_points(points, ndt_index_of(a), ndt_index_of(b));
}

static ndt_status add_edges(ndt_arrangement *arrangement, ndt_indices ends, ndt_indices *chain) {
    NDT_TRY(ndt_sort(arrangement->scratch, ends.items, ends.count, by_position,
                     ndt_arrangement_points(arrangement)));
    int winding = 0;
    for (size_t i = 1; i < ends.count; i++) {
        uint32_t low = ndt_index_of(ends.items[i - 1]), high = ndt_index_of(ends.items[i]),
                 edge = 0;
        winding -= ndt_sign_in(ends.items[i - 1]);
        for (int copy = 0; low != high && copy < abs(winding); copy++) {
            NDT_TRY(intern_edge(arrangement, low, high, &edge));
            NDT_TRY(NDT_PUSH(arrangement->arena, chain, ndt_signed_of(edge, winding < 0)));
        }
    }
    return NDT_OK;
}

ndt_status ndt_arrangement_add(ndt_arrangement *arrangement, int dimension, ndt_chain boundary,
                               ndt_indices *chain) {
    ndt_arena_mark mark = ndt_arena_here(arrangement->scratch);
    ndt_tiles *level = &arrangement->pieces[dimension];
    ndt_indices facets = {0};
    NDT_TRY(ndt_chain_append(arrangement->scratch, &facets, boundary, false));
    NDT_TRY(ndt_chain_reduce(arrangement->scratch, &facets, 0));
    if (dimension == 1) {
        NDT_TRY(add_edges(arrangement, facets, chain));
    } else if (facets.count > 0) {
        ndt_signed piece = ndt_signed_of((uint32_t)level->tiles.count, false);
        NDT_TRY(NDT_APPEND(arrangement->arena, &level->facets, facets.items, facets.count));
        NDT_TRY(ndt_close_tile(arrangement->arena, level, level->facets.count - facets.count,
                               NDT_FLAT_UNKNOWN));
        NDT_TRY(NDT_PUSH(arrangement->arena, chain, piece));
    }
    ndt_arena_rewind(arrangement->scratch, mark);
    return NDT_OK;
}

/* The facets are gathered at the end of `chain`, and then replaced there by what they bound. */
ndt_status ndt_arrangement_add_simplex(ndt_arrangement *arrangement, int dimension,
                                       const uint32_t *corners, ndt_indices *chain) {
    if (dimension == 0) {
        return NDT_PUSH(arrangement->arena, chain, ndt_signed_of(corners[0], false));
    }
    size_t first = chain->count;
    uint32_t facet[NDT_MAX_DIMENSION];
    memcpy(facet, corners + 1, (size_t)dimension * sizeof *facet);
    for (int omitted = 0; omitted <= dimension; omitted++) {
        size_t start = chain->count;
        NDT_TRY(ndt_arrangement_add_simplex(arrangement, dimension - 1, facet, chain));
        for (size_t i = start; i < chain->count; i++) {
            chain->items[i] ^= (uint32_t)omitted % 2;
        }
        if (omitted < dimension) {
            facet[omitted] = corners[omitted];
        }
    }
    ndt_chain boundary = ndt_chain_from(*chain, first);
    chain->count = first;
    return ndt_arrangement_add(arrangement, dimension, boundary, chain);
}

void ndt_box_empty(double *box, int space) {
    for (int axis = 0; axis < space; axis++) {
        box[axis] = INFINITY;
        box[space + axis] = -INFINITY;
    }
}

void ndt_tile_widen(double *box, const ndt_points *points, const ndt_tiles *levels, int dimension,
                    uint32_t tile) {
    if (dimension == 0) {
        ndt_box_widen(box, ndt_point(points, tile), points->dimension);
        return;
    }
    ndt_chain facets = ndt_tile_facets(&levels[dimension], tile);
    for (size_t i = 0; i < facets.count; i++) {
        ndt_tile_widen(box, points, levels, dimension - 1, ndt_index_of(facets.items[i]));
    }
}
