/* A draft is a change to a map that has not been made yet: new rows of betas for the darts that it
 * touches. Every operation writes one, reading the map as it was and as it will be. To foretell an
 * operation is to throw its draft away; to perform it is to commit the draft, which alone changes
 * the map and its attributes, and only once nothing can fail.
 *
 * A draft remembers its first failure and ignores later writes, so that writers need only stop
 * looping. Its links always have their inverses. */
#ifndef NDT_MAP_DRAFT_H
#define NDT_MAP_DRAFT_H

#include "base/array.h"
#include "base/hash.h"
#include "map/flags.h"

typedef struct ndt_draft_entry {
    ndt_dart dart;
    ndt_dart parent; /* of a new dart: one of the divided cell */
    bool erased;
} ndt_draft_entry;

typedef struct ndt_draft {
    const ndt_map *map;
    ndt_arena *arena;
    ndt_status status;
    const char *refusal; /* why the operation does not apply, or NULL */

    NDT_ARRAY(ndt_draft_entry)
    entries;          /* in the order of first touch; earlier ones keep attributes */
    ndt_indices rows; /* one for each entry */
    ndt_table table;  /* entries by dart */
    uint32_t added;
    ndt_dart next_reused, next_appended;
    bool cuts; /* whether it breaks a link or erases a dart of the map */
    ndt_dart made;

    /* What the links alone do not show, since a cell may lose all its darts or have only new ones:
     * the dimension of the cell that is divided, or of the two that are joined, or else -1. */
    int divided, joined;
    ndt_dart joined_darts[2];
} ndt_draft;

/* The arguments of an operation, which uses those that it needs. */
typedef struct ndt_request {
    int i;
    ndt_dart a, b;
    const ndt_dart *darts;
    size_t count;
} ndt_request;

/* Writes a draft. It returns a failure only for bad arguments. */
typedef ndt_status ndt_operation(ndt_draft *draft, const ndt_request *request);

ndt_status ndt_foretell(const ndt_map *map, ndt_operation *operation, ndt_request request,
                        bool *applies);

/* Fails with `refused` if the operation does not apply. `made` may be NULL. */
ndt_status ndt_perform(ndt_map *map, ndt_operation *operation, ndt_request request,
                       ndt_status refused, ndt_dart *made);

static inline bool ndt_draft_is_alive(const ndt_draft *draft) {
    return draft->status == NDT_OK && !draft->refusal;
}

static inline ndt_dart *ndt_draft_row(const ndt_draft *draft, size_t entry) {
    return draft->rows.items + entry * ndt_row_size(draft->map);
}

static inline bool ndt_draft_is_new(const ndt_draft *draft, ndt_flag flag) {
    return flag != NDT_NO_FLAG && !ndt_dart_exists(draft->map, flag / 2);
}

void ndt_draft_refuse(ndt_draft *draft, const char *reason);

/* Appends to a list of the writer's own. */
void ndt_draft_push(ndt_draft *draft, ndt_indices *list, uint32_t item);

/* Like ndt_alpha(), after the change. A draft that has failed has only free flags. */
ndt_flag ndt_draft_alpha(const ndt_draft *draft, int i, ndt_flag flag);

/* The entry of a dart, or NDT_NONE. */
uint32_t ndt_draft_find(const ndt_draft *draft, ndt_dart dart);

/* Gives entries to the orbits of these darts and of all earlier entries. It precedes any write. */
void ndt_draft_touch_orbits(ndt_draft *draft, ndt_orbit orbit, const ndt_dart *darts, size_t count);

/* A new free dart. */
ndt_dart ndt_draft_add(ndt_draft *draft, ndt_dart parent);

/* Pairs two flags by alpha_i, for i from 1, and frees their former partners. If one is NDT_NO_FLAG,
 * the other becomes free. */
void ndt_draft_link(ndt_draft *draft, int i, ndt_flag a, ndt_flag b);

/* Unlinks a dart of the map and erases it. */
void ndt_draft_erase(ndt_draft *draft, ndt_dart dart);

/* Whether two alphas commute at a flag, where a free flag counts as its own partner. */
bool ndt_draft_commutes(const ndt_draft *draft, int i, int j, ndt_flag flag);

/* Refuses a draft that would break the axioms, as on cells that are glued to themselves. */
void ndt_draft_verify(ndt_draft *draft);

#endif
