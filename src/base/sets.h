/* Disjoint sets of the numbers below a count, as an array of parents. */
#ifndef NDT_BASE_SETS_H
#define NDT_BASE_SETS_H

#include "base/arena.h"

/* Each number in a set of its own, or NULL. */
static inline uint32_t *ndt_sets_create(ndt_arena *arena, uint32_t count) {
    uint32_t *sets = NDT_NEW(arena, uint32_t, count);
    for (uint32_t i = 0; sets && i < count; i++) {
        sets[i] = i;
    }
    return sets;
}

/* The least member of the set that holds `member`. */
static inline uint32_t ndt_sets_find(uint32_t *sets, uint32_t member) {
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

/* Returns whether the two sets were apart. */
static inline bool ndt_sets_join(uint32_t *sets, uint32_t a, uint32_t b) {
    a = ndt_sets_find(sets, a);
    b = ndt_sets_find(sets, b);
    sets[NDT_MAX(a, b)] = NDT_MIN(a, b);
    return a != b;
}

/* Replaces each entry by the number of its set, in the order of their least members, and returns
 * how many sets there are. They cannot be joined afterwards. */
static inline uint32_t ndt_sets_number(uint32_t *sets, uint32_t count) {
    uint32_t number = 0;
    for (uint32_t i = 0; i < count; i++) {
        sets[i] = sets[i] == i ? number++ : sets[sets[i]];
    }
    return number;
}

#endif
