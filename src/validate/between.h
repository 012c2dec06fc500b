/* The rules between features: 821, 822 and 824. */
#ifndef NDT_VALIDATE_BETWEEN_H
#define NDT_VALIDATE_BETWEEN_H

#include "validate/scene.h"

typedef NDT_ARRAY(ndt_error) ndt_errors;

/* A feature whose verdict waits for the others. */
typedef struct ndt_party {
    ndt_verdict verdict;
    const char *file;
    ndt_errors errors; /* those found between features */
} ndt_party;

/* Bulks of one dimension, in a run for each *member*: the features that have any. */
typedef struct ndt_stand {
    ndt_bulks bulks;
    ndt_indices starts;  /* of each member's bulks, and then their end */
    ndt_indices parties; /* of each member */
} ndt_stand;

ndt_status ndt_stand_add(ndt_arena *arena, ndt_stand *stand, uint32_t party, const ndt_bulk *bulks,
                         size_t count);

static inline ndt_lists ndt_stand_members(const ndt_stand *stand) {
    return (ndt_lists){stand->starts.items, (uint32_t)stand->parties.count};
}

/* Adds a member of another stand. */
static inline ndt_status ndt_stand_take(ndt_arena *arena, ndt_stand *stand, const ndt_stand *from,
                                        uint32_t member) {
    return ndt_stand_add(arena, stand, from->parties.items[member],
                         from->bulks.items + from->starts.items[member],
                         ndt_list_size(ndt_stand_members(from), member));
}

/* The features of one dimension and one level of detail, being judged. */
typedef struct ndt_hearing {
    ndt_arena *arena; /* for the errors */
    const ndt_rules *rules;
    ndt_party *parties;
    const ndt_stand *stand;
    ndt_comparison *totals;
    ndt_errors *dataset_errors;
} ndt_hearing;

/* Records an error, of the dataset if `party` is NULL. Its text follows the measure's name and
 * value: "a volume of 2 ". */
ndt_status ndt_hearing_error(const ndt_hearing *hearing, ndt_code code, ndt_party *party,
                             const char *path, const char *what, const ndt_assessment *fault);

/* 821, on the threads of the arena's context. */
ndt_status ndt_judge_overlaps(const ndt_hearing *hearing);

/* Makes sets of the members, in `arena`, so that none overlaps one of another set. */
ndt_status ndt_cluster_members(ndt_arena *arena, const ndt_stand *stand, ndt_number tolerance,
                               uint32_t **sets);

/* 822, and 824 too if there is an `extent`, which otherwise has no bulks. */
ndt_status ndt_judge_cover(const ndt_hearing *hearing, const ndt_stand *extent);

#endif
