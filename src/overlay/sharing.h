/* What the nodes of an adjacency graph have in common, once their cells are in one arrangement. */
#ifndef NDT_OVERLAY_SHARING_H
#define NDT_OVERLAY_SHARING_H

#include "overlay/nodes.h"

/* A node's claim to a cell of the mosaic. */
typedef struct ndt_claim {
    uint32_t node;
    ndt_signed cell;
    uint32_t behind; /* the node's cell that has this wall in its boundary; else NDT_NONE */
} ndt_claim;

typedef NDT_ARRAY(ndt_claim) ndt_claims;

/* For claims to one cell: whether the nodes share it, and do not merely both end there. */
static inline bool ndt_claims_meet(ndt_claim a, ndt_claim b) {
    return a.behind != b.behind || a.behind == NDT_NONE;
}

typedef enum ndt_share_kind {
    NDT_SHARE_WALL,
    NDT_SHARE_INTERIOR,
    NDT_SHARE_FIRST_WALL, /* of the first node, with one of the second nearby */
    NDT_SHARE_SECOND_WALL,
    NDT_SHARE_KINDS,
} ndt_share_kind;

/* So much of a cell of the mosaic is common to two nodes, which rise. */
typedef struct ndt_share {
    uint32_t first, second, cell;
    ndt_share_kind kind;
    double part;
} ndt_share;

typedef NDT_ARRAY(ndt_share) ndt_shares;
typedef NDT_ARRAY(ndt_adjacency_edge) ndt_adjacency_edges;

/* Appends the edges between `count` nodes, which rise and whose cells are loaded, and judges those
 * cells. The edges live in the load's arena. */
ndt_status ndt_find_sharing(ndt_load *load, const ndt_nodes *nodes, const uint32_t *members,
                            size_t count, double tolerance, ndt_adjacency_edges *edges);

/* Appends the shares of walls that lie within `tolerance` of another node's, but not on them. */
ndt_status ndt_share_nearby(const ndt_arrangement *arrangement, int dimension, ndt_claims walls,
                            double tolerance, ndt_shares *shares);

#endif
