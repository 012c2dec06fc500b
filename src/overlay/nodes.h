/* From the features of a complex to the nodes of its adjacency graph. */
#ifndef NDT_OVERLAY_NODES_H
#define NDT_OVERLAY_NODES_H

#include "overlay/result.h"

#include <ndtopo/graph.h>

typedef struct ndt_nodes {
    int wall_dimension;
    NDT_ARRAY(ndt_adjacency_node) list; /* not yet measured */
    ndt_lists geometries;               /* for each node, of `operands` */
    ndt_operand *operands;
} ndt_nodes;

/* Decides which objects are nodes, and which features take part for each. */
ndt_status ndt_choose_nodes(ndt_arena *arena, const ndt_complex *complex,
                            const ndt_adjacency_options *options, ndt_nodes *nodes);

#endif
