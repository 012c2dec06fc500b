#include "validate/court.h"

typedef struct tier_key {
    const ndt_tier *tiers;
    const ndt_holding *holding;
} tier_key;

static bool is_tier(const void *key, uint32_t item) {
    const tier_key *wanted = key;
    const ndt_comparison *totals = &wanted->tiers[item].totals;
    return totals->dimension == wanted->holding->dimension &&
           strcmp(totals->lod, wanted->holding->lod) == 0;
}

static ndt_status find_tier(ndt_court *court, const ndt_holding *holding, ndt_tier **tier) {
    NDT_TRY(ndt_table_reserve(&court->arena, &court->tier_table, 1));
    NDT_TRY(NDT_RESERVE(&court->arena, &court->tiers, 1));
    uint64_t hash =
        ndt_hash_bytes((uint64_t)holding->dimension, holding->lod, strlen(holding->lod));
    uint32_t item =
        ndt_table_intern(&court->tier_table, hash, is_tier,
                         &(tier_key){court->tiers.items, holding}, (uint32_t)court->tiers.count);
    *tier = &court->tiers.items[item];
    if (item == court->tiers.count) {
        **tier = (ndt_tier){.totals = {.lod = holding->lod, .dimension = holding->dimension}};
        court->tiers.count++;
    }
    return NDT_OK;
}

ndt_status ndt_court_admit(ndt_court *court, const ndt_judged *judged, const char *file) {
    uint32_t party = (uint32_t)court->parties.count;
    NDT_TRY(NDT_PUSH(&court->arena, &court->parties, (ndt_party){judged->verdict, .file = file}));
    court->bystanders += judged->holdings.count == 0;
    for (size_t i = 0; i < judged->holdings.count; i++) {
        const ndt_holding *holding = &judged->holdings.items[i];
        ndt_tier *tier = NULL;
        NDT_TRY(find_tier(court, holding, &tier));
        if (holding->bulks.count == 0) {
            tier->totals.left_out++;
            continue;
        }
        tier->totals.compared++;
        NDT_TRY(ndt_stand_add(&court->arena, &tier->stand, party, holding->bulks.items,
                              holding->bulks.count));
    }
    return NDT_OK;
}

static ndt_status judge_tier(const ndt_court *court, const ndt_hearing *hearing) {
    const ndt_rules *rules = hearing->rules;
    if (hearing->stand->parties.count > 1 && ndt_seeks_overlaps(&rules->options) &&
        !rules->ignored[NDT_FEATURES_OVERLAP]) {
        NDT_TRY(ndt_judge_overlaps(hearing));
    }
    bool seeks_gaps = rules->options.partition && hearing->stand->parties.count > 0;
    return seeks_gaps || court->extent.bulks.count > 0 ? ndt_judge_cover(hearing, &court->extent)
                                                       : NDT_OK;
}

static ndt_status complete_verdict(ndt_arena *arena, ndt_party *party) {
    ndt_errors all = {0};
    NDT_TRY(NDT_APPEND(arena, &all, party->verdict.errors, party->verdict.error_count));
    NDT_TRY(NDT_APPEND(arena, &all, party->errors.items, party->errors.count));
    party->verdict.errors = all.items;
    party->verdict.error_count = all.count;
    return NDT_OK;
}

ndt_status ndt_court_judge(ndt_court *court, const ndt_rules *rules, ndt_dataset_verdict *verdict) {
    ndt_arena *arena = &court->arena;
    if (court->tiers.count == 0 && court->extent.bulks.count > 0) { /* so all of it is a gap */
        ndt_tier *tier = NULL;
        int dimension = court->extent.bulks.items->vertices.dimension;
        NDT_TRY(find_tier(court, &(ndt_holding){.lod = "", .dimension = dimension}, &tier));
    }
    ndt_errors errors = {0};
    ndt_comparison *totals = NDT_NEW(arena, ndt_comparison, court->tiers.count);
    if (!totals) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < court->tiers.count; i++) {
        totals[i] = court->tiers.items[i].totals;
        NDT_TRY(
            judge_tier(court, &(ndt_hearing){arena, rules, court->parties.items,
                                             &court->tiers.items[i].stand, &totals[i], &errors}));
    }
    for (size_t i = 0; i < court->parties.count; i++) {
        NDT_TRY(complete_verdict(arena, &court->parties.items[i]));
    }
    *verdict = (ndt_dataset_verdict){errors.items, errors.count, totals, court->tiers.count,
                                     court->bystanders};
    return NDT_OK;
}
