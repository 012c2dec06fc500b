#include "triangulate/simplices.h"

ndt_term ndt_term_of(const uint32_t *corners, int count, int sign) {
    ndt_term simplex = {.count = count, .sign = sign};
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && simplex.corners[at - 1] > corners[i]; at--) {
            simplex.corners[at] = simplex.corners[at - 1];
            simplex.sign = -simplex.sign;
        }
        simplex.corners[at] = corners[i];
    }
    return simplex;
}

ndt_term ndt_term_facet(const ndt_term *simplex, int corner) {
    ndt_term facet = {.count = simplex->count - 1,
                      .sign = corner % 2 ? -simplex->sign : simplex->sign};
    for (int i = 0; i < facet.count; i++) {
        facet.corners[i] = simplex->corners[i + (i >= corner)];
    }
    return facet;
}

ndt_term ndt_term_cone(uint32_t apex, const ndt_term *base) {
    uint32_t corners[NDT_MAX_CORNERS + 1] = {apex};
    memcpy(corners + 1, base->corners, sizeof base->corners);
    return ndt_term_of(corners, base->count + 1, base->sign);
}

ndt_term ndt_term_moved(const ndt_term *simplex, int corner, uint32_t point) {
    ndt_term moved = *simplex;
    moved.corners[corner] = point;
    return ndt_term_of(moved.corners, moved.count, moved.sign);
}

void ndt_term_corners(uint32_t *corners, const ndt_term *simplex) {
    for (int i = 0; i < simplex->count; i++) {
        corners[i] = simplex->corners[i < 2 && simplex->sign < 0 ? 1 - i : i];
    }
}

ndt_status ndt_simplices_points(ndt_arena *arena, ndt_simplices simplices, ndt_indices *points) {
    ndt_indices all = {0};
    for (size_t i = 0; i < simplices.count; i++) {
        const ndt_term *simplex = &simplices.items[i];
        NDT_TRY(NDT_APPEND(arena, &all, simplex->corners, (size_t)simplex->count));
    }
    uint32_t count = 0;
    *points = (ndt_indices){0};
    NDT_TRY(NDT_RESERVE(arena, points, all.count));
    NDT_TRY(ndt_rank_distinct(arena, all.items, (uint32_t)all.count, NULL, points->items, &count));
    points->count = count;
    return NDT_OK;
}

typedef struct term_key {
    const ndt_sum *sum;
    const ndt_term *simplex;
} term_key;

/* Unused corners are 0. */
static bool has_corners(const void *key, uint32_t term) {
    const term_key *wanted = key;
    return memcmp(wanted->sum->terms.items[term].corners, wanted->simplex->corners,
                  sizeof wanted->simplex->corners) == 0;
}

static uint64_t hash_of(const ndt_term *simplex) {
    uint64_t hash = 0;
    for (int i = 0; i < simplex->count; i++) {
        hash = ndt_hash_word(hash, simplex->corners[i]);
    }
    return hash;
}

uint32_t ndt_sum_find(const ndt_sum *sum, const ndt_term *simplex) {
    return ndt_table_find(&sum->table, hash_of(simplex), has_corners, &(term_key){sum, simplex});
}

ndt_status ndt_sum_add(ndt_arena *arena, ndt_sum *sum, ndt_term simplex, uint32_t *place) {
    NDT_TRY(ndt_table_reserve(arena, &sum->table, 1));
    NDT_TRY(NDT_RESERVE(arena, &sum->terms, 1));
    uint32_t term = ndt_table_intern(&sum->table, hash_of(&simplex), has_corners,
                                     &(term_key){sum, &simplex}, (uint32_t)sum->terms.count);
    if (place) {
        *place = term;
    }
    if (term == sum->terms.count) {
        return NDT_PUSH(arena, &sum->terms, simplex);
    }
    sum->terms.items[term].sign += simplex.sign;
    return NDT_OK;
}

ndt_status ndt_sum_add_all(ndt_arena *arena, ndt_sum *sum, ndt_simplices simplices, int sign) {
    for (size_t i = 0; i < simplices.count; i++) {
        NDT_TRY(ndt_sum_add(arena, sum, ndt_term_times(simplices.items[i], sign), NULL));
    }
    return NDT_OK;
}

ndt_status ndt_sum_add_boundary(ndt_arena *arena, ndt_sum *sum, ndt_term simplex) {
    for (int corner = 0; corner < simplex.count; corner++) {
        NDT_TRY(ndt_sum_add(arena, sum, ndt_term_facet(&simplex, corner), NULL));
    }
    return NDT_OK;
}

ndt_status ndt_sum_list(ndt_arena *arena, const ndt_sum *sum, ndt_simplices *list) {
    *list = (ndt_simplices){0};
    for (size_t i = 0; i < sum->terms.count; i++) {
        if (sum->terms.items[i].sign != 0) {
            NDT_TRY(NDT_PUSH(arena, list, sum->terms.items[i]));
        }
    }
    return NDT_OK;
}

static uint32_t *apex_slot(const ndt_fabric *fabric, uint32_t place, int sign) {
    return &fabric->apexes.items[2 * (size_t)place + (sign < 0)];
}

ndt_status ndt_fabric_put(ndt_arena *arena, ndt_fabric *fabric, ndt_term simplex) {
    static const uint32_t bare[] = {NDT_NONE, NDT_NONE};
    for (int corner = 0; corner < simplex.count; corner++) {
        ndt_term facet = ndt_term_facet(&simplex, corner);
        uint32_t place = 0;
        NDT_TRY(ndt_sum_add(arena, &fabric->facets, ndt_term_times(facet, 0), &place));
        if (2 * (size_t)place == fabric->apexes.count) {
            NDT_TRY(NDT_APPEND(arena, &fabric->apexes, bare, 2));
        }
        *apex_slot(fabric, place, facet.sign) = simplex.corners[corner];
    }
    return NDT_OK;
}

ndt_status ndt_fabric_put_all(ndt_arena *arena, ndt_fabric *fabric, ndt_simplices simplices) {
    for (size_t i = 0; i < simplices.count; i++) {
        NDT_TRY(ndt_fabric_put(arena, fabric, simplices.items[i]));
    }
    return NDT_OK;
}

void ndt_fabric_take(ndt_fabric *fabric, const ndt_term *simplex) {
    for (int corner = 0; corner < simplex->count; corner++) {
        ndt_term facet = ndt_term_facet(simplex, corner);
        *apex_slot(fabric, ndt_sum_find(&fabric->facets, &facet), facet.sign) = NDT_NONE;
    }
}

uint32_t ndt_fabric_apex(const ndt_fabric *fabric, ndt_term facet) {
    uint32_t place = ndt_sum_find(&fabric->facets, &facet);
    return place == NDT_NONE ? NDT_NONE : *apex_slot(fabric, place, facet.sign);
}

bool ndt_fabric_beyond(const ndt_fabric *fabric, ndt_term facet, ndt_term *simplex) {
    facet.sign = -facet.sign;
    uint32_t apex = ndt_fabric_apex(fabric, facet);
    *simplex = ndt_term_cone(apex, &facet);
    return apex != NDT_NONE;
}

/* Each simplex is listed from the facet opposite its least corner. */
ndt_status ndt_fabric_list(ndt_arena *arena, const ndt_fabric *fabric, ndt_simplices *list) {
    *list = (ndt_simplices){0};
    for (size_t i = 0; i < fabric->apexes.count; i++) {
        ndt_term facet = fabric->facets.terms.items[i / 2];
        facet.sign = i % 2 ? -1 : 1;
        if (fabric->apexes.items[i] < facet.corners[0]) {
            NDT_TRY(NDT_PUSH(arena, list, ndt_term_cone(fabric->apexes.items[i], &facet)));
        }
    }
    return NDT_OK;
}
