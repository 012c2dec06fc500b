/* Graphs of a complex, in any dimension: which objects touch and by how much, and the Hasse diagram
 * of its cells. Both are written as GraphML. */
#ifndef NDTOPO_GRAPH_H
#define NDTOPO_GRAPH_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_adjacency_options {
    /* The dimension of a wall, which is what objects share: 2 for areas. With -1 it is one below
     * that of the highest cells, where a building of surfaces counts as a solid from LoD 1 up. */
    int dimension;

    /* Walls also count, by their projected overlap, where one lies within this distance of the
     * other's flat and they face each other, to within 45 degrees. */
    double tolerance;

    double planarity_d2p_tol; /* as for ndt_overlay() */
    bool parts;               /* whether a child object is a node, rather than part of its parent */

    /* If there are any, only these objects are nodes, children or not. */
    const char *const *ids;
    size_t id_count;
} ndt_adjacency_options;

/* Whole objects, all of them, that touch exactly. */
ndt_adjacency_options ndt_adjacency_defaults(void);

/* An object. The strings are as in ndt_complex_feature, and `lod` is the highest that was used. */
typedef struct ndt_adjacency_node {
    const char *id, *type, *parent, *attributes, *lod;
    int dimension;  /* of the highest of its cells that take part; -1 if none does */
    double measure; /* the sum over those, less the invalid ones */
} ndt_adjacency_node;

typedef struct ndt_adjacency_edge {
    uint32_t first, second; /* positions of nodes, rising */
    double shared;          /* the measure of the walls that lie between the two */
    double overlap;         /* the measure, one dimension up, of what lies in both */
} ndt_adjacency_edge;

/* Nodes are in the order of the file, and edges in the order of their nodes. */
typedef struct ndt_adjacency {
    int dimension; /* of a wall */
    const ndt_adjacency_node *nodes;
    size_t node_count;
    const ndt_adjacency_edge *edges;
    size_t edge_count;
} ndt_adjacency;

/* Finds the objects that share a wall or overlap, from their geometry: they need share no vertex.
 * An object takes part with its highest level of detail, through its cells one dimension above a
 * wall, or through cells that are walls themselves. Without a tolerance, measures are exact until
 * they are rounded from 128 bits. Invalid cells are left out, reported and counted as by
 * ndt_overlay(), whose time this takes too, on all threads. An unknown id is NDT_BAD_ARGUMENT.
 *
 * `options` may be NULL. The caller destroys the graph, which refers to the complex's strings. */
ndt_status ndt_adjacency_create(const ndt_complex *complex, const ndt_adjacency_options *options,
                                ndt_adjacency **adjacency, size_t *faults);
void ndt_adjacency_destroy(ndt_adjacency *adjacency);

/* These write GraphML to `path`, or to standard output if that is "-", in linear time. After a
 * failure an older file is as it was. */
ndt_status ndt_adjacency_write(ndt_context *context, const ndt_adjacency *adjacency,
                               const char *path);
ndt_status ndt_complex_write_hasse(const ndt_complex *complex, const char *path);

#ifdef __cplusplus
}
#endif

#endif
