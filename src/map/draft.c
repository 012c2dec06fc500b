#include "map/draft.h"

#include "map/walker.h"

enum {
    FIRST_ENTRIES = 16, /* enough for most drafts never to grow */
};

void ndt_draft_refuse(ndt_draft *draft, const char *reason) {
    if (ndt_draft_is_alive(draft)) {
        draft->refusal = reason;
    }
}

void ndt_draft_push(ndt_draft *draft, ndt_indices *list, uint32_t item) {
    if (ndt_draft_is_alive(draft)) {
        draft->status = NDT_PUSH(draft->arena, list, item);
    }
}

typedef struct entry_key {
    const ndt_draft_entry *entries;
    ndt_dart dart;
} entry_key;

static bool is_entry_of(const void *key, uint32_t entry) {
    const entry_key *wanted = key;
    return wanted->entries[entry].dart == wanted->dart;
}

uint32_t ndt_draft_find(const ndt_draft *draft, ndt_dart dart) {
    return ndt_table_find(&draft->table, ndt_hash_word(0, dart), is_entry_of,
                          &(entry_key){draft->entries.items, dart});
}

static ndt_status reserve_entries(ndt_draft *draft) {
    if (draft->entries.count < draft->entries.capacity) {
        return NDT_OK;
    }
    NDT_TRY(NDT_RESERVE(draft->arena, &draft->entries, FIRST_ENTRIES));
    size_t room = draft->entries.capacity - draft->entries.count;
    NDT_TRY(NDT_RESERVE(draft->arena, &draft->rows, room * ndt_row_size(draft->map)));
    return ndt_table_reserve(draft->arena, &draft->table, room);
}

/* The entry of a dart, made if need be; NDT_NONE if the draft has failed. */
static uint32_t touch(ndt_draft *draft, ndt_dart dart) {
    if (ndt_draft_is_alive(draft)) {
        draft->status = reserve_entries(draft);
    }
    if (!ndt_draft_is_alive(draft)) {
        return NDT_NONE;
    }
    uint32_t entry =
        ndt_table_intern(&draft->table, ndt_hash_word(0, dart), is_entry_of,
                         &(entry_key){draft->entries.items, dart}, (uint32_t)draft->entries.count);
    if (entry == draft->entries.count) {
        const ndt_map *map = draft->map;
        bool exists = ndt_dart_exists(map, dart);
        for (int i = 0; i <= map->dimension; i++) {
            draft->rows.items[draft->rows.count++] =
                exists ? ndt_dart_beta(map, i, dart) : NDT_NO_DART;
        }
        draft->entries.items[draft->entries.count++] = (ndt_draft_entry){dart, NDT_NO_DART, false};
    }
    return entry;
}

void ndt_draft_touch_orbits(ndt_draft *draft, ndt_orbit orbit, const ndt_dart *darts,
                            size_t count) {
    ndt_steps steps = ndt_steps_of(draft->map, orbit);
    for (size_t at = 0; at < count; at++) {
        touch(draft, darts[at]);
    }
    for (size_t entry = 0; entry < draft->entries.count; entry++) {
        ndt_dart neighbours[NDT_MAX_NEIGHBOURS];
        int found =
            ndt_neighbours(draft->map, &steps, draft->entries.items[entry].dart, neighbours);
        for (int n = 0; n < found; n++) {
            touch(draft, neighbours[n]);
        }
    }
}

ndt_flag ndt_draft_alpha(const ndt_draft *draft, int i, ndt_flag flag) {
    if (flag == NDT_NO_FLAG || !ndt_draft_is_alive(draft)) {
        return NDT_NO_FLAG;
    }
    uint32_t entry = i == 0 ? NDT_NONE : ndt_draft_find(draft, flag / 2);
    return entry == NDT_NONE ? ndt_alpha(draft->map, i, flag)
                             : ndt_facing(flag, ndt_draft_row(draft, entry)[ndt_beta_for(i, flag)]);
}

/* New darts get the numbers that ndt_dart_take() will give them. */
ndt_dart ndt_draft_add(ndt_draft *draft, ndt_dart parent) {
    ndt_dart dart = draft->next_reused;
    if (dart != NDT_NO_DART) {
        draft->next_reused = ndt_dart_beta(draft->map, 1, dart);
    } else if (draft->next_appended < NDT_MAX_DARTS) {
        dart = draft->next_appended++;
    } else {
        draft->status = ndt_too_many_darts(draft->map);
    }
    uint32_t entry = touch(draft, dart);
    if (entry == NDT_NONE) {
        return NDT_NO_DART;
    }
    draft->entries.items[entry].parent = parent;
    draft->added++;
    return dart;
}

/* Writes one direction of a link, and returns the dart that it led to before. */
static ndt_dart exchange(ndt_draft *draft, int i, ndt_flag from, ndt_dart to) {
    uint32_t entry = from == NDT_NO_FLAG ? NDT_NONE : touch(draft, from / 2);
    if (entry == NDT_NONE) {
        return NDT_NO_DART;
    }
    ndt_dart *beta = &ndt_draft_row(draft, entry)[ndt_beta_for(i, from)], before = *beta;
    *beta = to;
    return before;
}

static void redirect(ndt_draft *draft, int i, ndt_flag from, ndt_flag to) {
    ndt_dart before = exchange(draft, i, from, ndt_dart_of(to));
    if (before != NDT_NO_DART && before != ndt_dart_of(to)) {
        exchange(draft, i, ndt_facing(from, before), NDT_NO_DART);
        draft->cuts = true;
    }
}

void ndt_draft_link(ndt_draft *draft, int i, ndt_flag a, ndt_flag b) {
    if (a != NDT_NO_FLAG && b != NDT_NO_FLAG) {
        if (a % 2 == b % 2) {
            ndt_draft_refuse(draft, "the result could not be oriented");
        } else if (i > 1 && a / 2 == b / 2) {
            ndt_draft_refuse(draft, "an edge would be folded onto itself");
        }
    }
    redirect(draft, i, a, b);
    redirect(draft, i, b, a);
}

void ndt_draft_erase(ndt_draft *draft, ndt_dart dart) {
    ndt_draft_link(draft, 1, ndt_start_of(dart), NDT_NO_FLAG);
    for (int i = 1; i <= draft->map->dimension; i++) {
        ndt_draft_link(draft, i, ndt_end_of(dart), NDT_NO_FLAG);
    }
    if (ndt_draft_is_alive(draft)) {
        draft->entries.items[ndt_draft_find(draft, dart)].erased = true;
        draft->cuts = true;
    }
}

static ndt_flag step(const ndt_draft *draft, int i, ndt_flag flag) {
    ndt_flag next = ndt_draft_alpha(draft, i, flag);
    return next == NDT_NO_FLAG ? flag : next;
}

bool ndt_draft_commutes(const ndt_draft *draft, int i, int j, ndt_flag flag) {
    return step(draft, i, step(draft, j, flag)) == step(draft, j, step(draft, i, flag));
}

/* Two alphas commute on all flags of their common orbit or on none, so the touched darts tell. */
void ndt_draft_verify(ndt_draft *draft) {
    for (size_t at = 0; at < 2 * draft->entries.count && ndt_draft_is_alive(draft); at++) {
        ndt_flag flag = ndt_start_of(draft->entries.items[at / 2].dart) + at % 2;
        for (int i = 1; i <= draft->map->dimension; i++) {
            for (int j = i + 2; j <= draft->map->dimension; j++) {
                if (!ndt_draft_commutes(draft, i, j, flag)) {
                    ndt_draft_refuse(draft, "cells would be left partly sewn");
                }
            }
        }
    }
}
