/* How two sound shells lie to each other, by predicates alone. Both must face outwards. */
#ifndef NDT_VALIDATE_RELATION_H
#define NDT_VALIDATE_RELATION_H

#include "validate/surface.h"

/* Two triangles that meet, one of each shell, or only `point` if they are NULL. */
typedef struct ndt_witness {
    bool found;
    const uint32_t *triangles[2];
    uint32_t point;
} ndt_witness;

typedef struct ndt_relation {
    ndt_witness inside[2];  /* some area of shell i lies strictly inside the other */
    ndt_witness outside[2]; /* or strictly outside it */
    ndt_witness alike;      /* they share an area, and face the same way there */
    ndt_witness opposed;    /* they share an area, and face each other */
    bool share_a_segment;
} ndt_relation;

typedef enum ndt_question {
    NDT_ASK_OVERLAP, /* only ndt_overlap_witness() of the result means anything */
    NDT_ASK_ALL,
} ndt_question;

ndt_status ndt_relate_shells(ndt_check *check, ndt_surface *a, ndt_surface *b,
                             ndt_question question, ndt_relation *relation);

/* Shows that the regions which the shells enclose have interior in common; NULL if they do not. */
const ndt_witness *ndt_overlap_witness(const ndt_relation *relation);

static inline bool ndt_shells_coincide(const ndt_relation *relation) {
    return relation->alike.found && !relation->inside[0].found && !relation->inside[1].found &&
           !relation->outside[0].found && !relation->outside[1].found;
}

ndt_location ndt_locate_witness(const ndt_check *check, const ndt_witness *witness);

#endif
