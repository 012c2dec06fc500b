/* Open addressing with linear probing, at most half full. */
#include "base/hash.h"

#include <string.h>

uint64_t ndt_hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const char *at = bytes;
    uint64_t word = 0;
    hash = ndt_hash_word(hash, size);
    for (; size >= sizeof word; at += sizeof word, size -= sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = ndt_hash_word(hash, word);
    }
    for (word = 0; size > 0; size--) {
        word = word << 8 | (unsigned char)*at++;
    }
    return ndt_hash_word(hash, word);
}

static bool matches_nothing(const void *key, uint32_t item) {
    (void)key;
    (void)item;
    return false;
}

ndt_status ndt_table_reserve(ndt_arena *arena, ndt_table *table, size_t extra) {
    size_t needed = 2 * (table->count + extra);
    if (table->slots && needed <= table->capacity) {
        return NDT_OK;
    }
    ndt_table grown = {.count = table->count, .capacity = 16};
    while (grown.capacity < needed) {
        grown.capacity *= 2;
    }
    grown.slots = ndt_arena_filled(arena, grown.capacity, sizeof *grown.slots, 0xff);
    if (!grown.slots) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < table->capacity; i++) {
        if (table->slots[i].item != NDT_NONE) {
            *ndt_table_probe(&grown, table->slots[i].hash, matches_nothing, NULL) = table->slots[i];
        }
    }
    *table = grown;
    return NDT_OK;
}

void ndt_table_clear(ndt_table *table) {
    for (size_t i = 0; i < table->capacity; i++) {
        table->slots[i].item = NDT_NONE;
    }
    table->count = 0;
}

typedef struct value_key {
    const uint32_t *distinct;
    uint32_t value;
} value_key;

static bool matches_value(const void *key, uint32_t item) {
    const value_key *wanted = key;
    return wanted->distinct[item] == wanted->value;
}

ndt_status ndt_rank_distinct(ndt_arena *arena, const uint32_t *values, uint32_t count,
                             uint32_t *ranks, uint32_t *distinct, uint32_t *distinct_count) {
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_table table = {0};
    distinct = distinct ? distinct : NDT_NEW(arena, uint32_t, count);
    NDT_TRY(distinct ? ndt_table_reserve(arena, &table, count) : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        value_key key = {distinct, values[i]};
        uint32_t fresh = (uint32_t)table.count;
        uint32_t rank =
            ndt_table_intern(&table, ndt_hash_word(0, key.value), matches_value, &key, fresh);
        distinct[rank] = key.value;
        if (ranks) {
            ranks[i] = rank;
        }
    }
    *distinct_count = (uint32_t)table.count;
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}
