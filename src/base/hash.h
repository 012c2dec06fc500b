/* Hashing, and a table that finds items which the caller keeps in an array of its own. */
#ifndef NDT_BASE_HASH_H
#define NDT_BASE_HASH_H

#include "base/arena.h"

/* Folds a word into a running hash, which starts at 0. */
static inline uint64_t ndt_hash_word(uint64_t hash, uint64_t word) {
    hash = (hash ^ word ^ (word >> 32)) * 0x9e3779b97f4a7c15U + 0x632be59bd9b4e019U;
    return hash ^ (hash >> 32);
}

uint64_t ndt_hash_bytes(uint64_t hash, const void *bytes, size_t size);

typedef struct ndt_table_slot {
    uint32_t hash, item;
} ndt_table_slot;

/* A set of item numbers, each filed under a hash. A zeroed table is empty. */
typedef struct ndt_table {
    ndt_table_slot *slots;
    size_t count, capacity;
} ndt_table;

/* Whether `item` is the one that `key` describes. */
typedef bool ndt_table_matches(const void *key, uint32_t item);

/* Makes room for `extra` more items. */
ndt_status ndt_table_reserve(ndt_arena *arena, ndt_table *table, size_t extra);

/* Forgets the items, and keeps the room. */
void ndt_table_clear(ndt_table *table);

/* The slot of the matching item, or the free one where it would go. The table must have room. */
static inline ndt_table_slot *ndt_table_probe(const ndt_table *table, uint64_t hash,
                                              ndt_table_matches *matches, const void *key) {
    size_t mask = table->capacity - 1;
    for (size_t at = (uint32_t)hash & mask;; at = (at + 1) & mask) {
        ndt_table_slot *slot = &table->slots[at];
        if (slot->item == NDT_NONE || (slot->hash == (uint32_t)hash && matches(key, slot->item))) {
            return slot;
        }
    }
}

/* The matching item, or NDT_NONE. */
static inline uint32_t ndt_table_find(const ndt_table *table, uint64_t hash,
                                      ndt_table_matches *matches, const void *key) {
    return table->count ? ndt_table_probe(table, hash, matches, key)->item : NDT_NONE;
}

/* Returns the matching item; if there is none, files `fresh` and returns that. Room for it must
 * have been reserved. */
static inline uint32_t ndt_table_intern(ndt_table *table, uint64_t hash, ndt_table_matches *matches,
                                        const void *key, uint32_t fresh) {
    ndt_table_slot *slot = ndt_table_probe(table, hash, matches, key);
    if (slot->item == NDT_NONE) {
        *slot = (ndt_table_slot){(uint32_t)hash, fresh};
        table->count++;
    }
    return slot->item;
}

/* Numbers the distinct values among `values` in the order of their first use. `ranks[i]` becomes
 * the number of values[i], and `distinct` receives each value once; both have room for `count`.
 * `ranks` may be `values` itself, and either may be NULL. */
ndt_status ndt_rank_distinct(ndt_arena *arena, const uint32_t *values, uint32_t count,
                             uint32_t *ranks, uint32_t *distinct, uint32_t *distinct_count);

#endif
