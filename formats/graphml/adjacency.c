/* The adjacency graph. Each attribute of the objects becomes a key, of the narrowest type that
 * holds all its values, so they are all read before anything is written. */
#include <ndtopo/graph.h>

#include "base/hash.h"
#include "base/names.h"
#include "formats/graphml/graphml.h"
#include "formats/json/json.h"

/* A bit for each kind of value. */
enum {
    BOOLEAN = 1,
    INTEGER = 2,
    REAL = 4,
    OTHER = 8,
};

typedef struct attribute_key {
    const char *id, *name;
    unsigned kinds;
    uint32_t node; /* the latest that had it */
} attribute_key;

typedef struct attribute_value {
    uint32_t node, key;
    ndt_text text;
} attribute_value;

typedef struct attributes {
    ndt_arena *arena;
    NDT_ARRAY(attribute_key) keys;
    NDT_ARRAY(attribute_value) values;
    ndt_names names; /* of the keys */
} attributes;

static const char *const node_keys[][2] = {
    {"id", "string"},  {"type", "string"},   {"parent", "string"},
    {"lod", "string"}, {"dimension", "int"}, {"measure", "double"},
};

static ndt_status find_key(attributes *self, ndt_text name, uint32_t *key) {
    bool taken = ndt_text_is(name, "labels");
    for (size_t i = 0; i < NDT_COUNT_OF(node_keys); i++) {
        taken |= ndt_text_is(name, node_keys[i][0]);
    }
    const char *word = taken ? ndt_format(self->arena, "attribute_%.*s", NDT_QUOTE(name))
                             : ndt_graphml_word(self->arena, name);
    NDT_TRY(word ? ndt_names_intern(self->arena, &self->names, ndt_text_of(word),
                                    (uint32_t)self->keys.count, key)
                 : NDT_OUT_OF_MEMORY);
    if (*key < self->keys.count) {
        return NDT_OK;
    }
    attribute_key fresh = {ndt_format(self->arena, "a%u", *key), word, 0, NDT_NONE};
    return fresh.id ? NDT_PUSH(self->arena, &self->keys, fresh) : NDT_OUT_OF_MEMORY;
}

/* An integer too long for 64 bits is more likely an identifier than a quantity. */
static unsigned kind_of(ndt_text json) {
    if (json.bytes[0] == 't' || json.bytes[0] == 'f') {
        return BOOLEAN;
    }
    if (json.bytes[0] != '-' && !ndt_is_digit(json.bytes[0])) {
        return OTHER;
    }
    for (size_t i = 1; i < json.size; i++) {
        if (!ndt_is_digit(json.bytes[i])) {
            return REAL;
        }
    }
    return json.size <= 18 ? INTEGER : OTHER;
}

static const char *type_of(unsigned kinds) {
    if (kinds == BOOLEAN || kinds == INTEGER) {
        return kinds == BOOLEAN ? "boolean" : "long";
    }
    return kinds & (BOOLEAN | OTHER) ? "string" : "double";
}

/* Nobody has checked the text. It counts as far as it is JSON, and a name counts once. */
static ndt_status read_attributes(attributes *self, uint32_t node, const char *text) {
    ndt_locator *locator =
        ndt_locator_create(self->arena, "", ndt_text_of(text), NDT_FIRST_POSITION);
    if (!locator) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_scanner json = ndt_scanner_of(self->arena, locator);
    ndt_text name;
    for (ndt_json_enter_object(&json, "attributes"); ndt_json_next_member(&json, &name);) {
        bool quoted = ndt_json_peek(&json) == '"';
        attribute_value value = {
            node, 0, quoted ? ndt_json_string(&json, "a string") : ndt_json_skip(&json)};
        if (!ndt_scanner_ok(&json) || (!quoted && ndt_text_is(value.text, "null"))) {
            continue;
        }
        NDT_TRY(find_key(self, name, &value.key));
        attribute_key *key = &self->keys.items[value.key];
        if (key->node != node) {
            key->node = node;
            key->kinds |= quoted ? OTHER : kind_of(value.text);
            NDT_TRY(NDT_PUSH(self->arena, &self->values, value));
        }
    }
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

static ndt_status start_node(const ndt_adjacency_node *node, uint32_t position, ndt_arena *arena,
                             ndt_output *output) {
    const char *kind = node->type ? ndt_graphml_word(arena, ndt_text_of(node->type)) : NULL;
    if (node->type && !kind) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_graphml_start_node(output, (ndt_graphml_id){'n', position}, "Feature", kind);
    ndt_graphml_string(output, "id", node->id);
    ndt_graphml_string(output, "type", node->type);
    ndt_graphml_string(output, "parent", node->parent);
    ndt_graphml_string(output, "lod", node->lod);
    if (node->dimension >= 0) {
        ndt_graphml_integer(output, "dimension", node->dimension);
        ndt_graphml_number(output, "measure", node->measure);
    }
    return NDT_OK;
}

static ndt_status write_adjacency(const void *graph, ndt_arena *arena, ndt_output *output) {
    const ndt_adjacency *adjacency = graph;
    attributes found = {.arena = arena};
    for (uint32_t i = 0; i < adjacency->node_count; i++) {
        const char *text = adjacency->nodes[i].attributes;
        NDT_TRY(text ? read_attributes(&found, i, text) : NDT_OK);
    }
    for (size_t i = 0; i < NDT_COUNT_OF(node_keys); i++) {
        ndt_graphml_key(output, node_keys[i][0], "node", node_keys[i][0], node_keys[i][1]);
    }
    for (size_t i = 0; i < found.keys.count; i++) {
        const attribute_key *key = &found.keys.items[i];
        ndt_graphml_key(output, key->id, "node", key->name, type_of(key->kinds));
    }
    ndt_graphml_key(output, "shared", "edge", "shared", "double");
    ndt_graphml_key(output, "overlap", "edge", "overlap", "double");
    ndt_graphml_start_graph(output, false);
    for (uint32_t i = 0, next = 0; i < adjacency->node_count; i++) {
        NDT_TRY(start_node(&adjacency->nodes[i], i, arena, output));
        for (; next < found.values.count && found.values.items[next].node == i; next++) {
            const attribute_value *value = &found.values.items[next];
            ndt_graphml_text(output, found.keys.items[value->key].id, value->text);
        }
        ndt_graphml_end_node(output);
    }
    for (size_t i = 0; i < adjacency->edge_count; i++) {
        const ndt_adjacency_edge *edge = &adjacency->edges[i];
        ndt_graphml_start_edge(output, (ndt_graphml_id){'n', edge->first},
                               (ndt_graphml_id){'n', edge->second}, "ADJACENT");
        ndt_graphml_number(output, "shared", edge->shared);
        ndt_graphml_number(output, "overlap", edge->overlap);
        ndt_graphml_end_edge(output);
    }
    return NDT_OK;
}

ndt_status ndt_adjacency_write(ndt_context *context, const ndt_adjacency *adjacency,
                               const char *path) {
    return ndt_graphml_write(context, write_adjacency, adjacency, path);
}
