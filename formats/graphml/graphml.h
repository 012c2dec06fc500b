/* GraphML, element by element. A node or an edge opens with its labels, under the keys "labels" and
 * "label", which is where and how Neo4j's importer takes them without leaving the schema. */
#ifndef NDT_FORMATS_GRAPHML_H
#define NDT_FORMATS_GRAPHML_H

#include "base/output.h"

/* Writes the keys, the graph's start, and then its nodes and edges. */
typedef ndt_status ndt_graphml_writer(const void *graph, ndt_arena *arena, ndt_output *output);

ndt_status ndt_graphml_write(ndt_context *context, ndt_graphml_writer *write, const void *graph,
                             const char *path);

/* `owner` is "node" or "edge", and `name` is a word. */
void ndt_graphml_key(ndt_output *output, const char *id, const char *owner, const char *name,
                     const char *type);
void ndt_graphml_start_graph(ndt_output *output, bool directed);

/* A node is named by a letter and a number. `kind` is a second label, a word, or NULL. */
typedef struct ndt_graphml_id {
    char letter;
    uint32_t number;
} ndt_graphml_id;

void ndt_graphml_start_node(ndt_output *output, ndt_graphml_id id, const char *label,
                            const char *kind);
void ndt_graphml_end_node(ndt_output *output);
void ndt_graphml_start_edge(ndt_output *output, ndt_graphml_id source, ndt_graphml_id target,
                            const char *label);
void ndt_graphml_end_edge(ndt_output *output);

/* These write a value of the open element. What XML cannot hold becomes U+FFFD. A string that is
 * NULL and a number that is not finite are left out. */
void ndt_graphml_text(ndt_output *output, const char *key, ndt_text text);
void ndt_graphml_string(ndt_output *output, const char *key, const char *string);
void ndt_graphml_integer(ndt_output *output, const char *key, int64_t value);
void ndt_graphml_number(ndt_output *output, const char *key, double value);

/* A copy of `text` that can be a name or a label, with "_" for what cannot; or NULL. */
char *ndt_graphml_word(ndt_arena *arena, ndt_text text);

#endif
