/* Verdicts that wait until their features have been held against each other. */
#ifndef NDT_VALIDATE_COURT_H
#define NDT_VALIDATE_COURT_H

#include "validate/between.h"

typedef struct ndt_judged {
    ndt_verdict verdict;
    ndt_holdings holdings;
    bool is_whole; /* whether no cell was dropped from those */
} ndt_judged;

/* The features of one dimension and one level of detail. */
typedef struct ndt_tier {
    ndt_comparison totals;
    ndt_stand stand;
} ndt_tier;

/* `(ndt_court){.arena.context = context}` is empty. It refers to what it is given. */
typedef struct ndt_court {
    ndt_arena arena;
    NDT_ARRAY(ndt_party) parties;
    NDT_ARRAY(ndt_tier) tiers;
    ndt_table tier_table;
    ndt_stand extent;
    size_t bystanders;
} ndt_court;

ndt_status ndt_court_admit(ndt_court *court, const ndt_judged *judged, const char *file);

/* Adds the errors between features to the parties' verdicts. */
ndt_status ndt_court_judge(ndt_court *court, const ndt_rules *rules, ndt_dataset_verdict *verdict);

#endif
