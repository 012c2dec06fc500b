/* An object is the features with one id, and the first of them stands for it. Unless it is asked
 * for by itself, it belongs to the node of its parent. */
#include "overlay/nodes.h"

#include "base/names.h"
#include "overlay/detail.h"

typedef struct object {
    bool named;
    uint32_t node;
} object;

typedef struct chooser {
    ndt_arena *arena;
    const ndt_complex *complex;
    const ndt_adjacency_options *options;
    ndt_nodes *nodes;
    ndt_operands features;
    ndt_names ids;
    uint32_t *object_of;
    object *objects;
    ndt_candidate *candidates;
    int least; /* dimension of the cells that take part */
} chooser;

static const ndt_complex_feature *feature_at(const chooser *self, uint32_t i) {
    return &self->features.items[i].record.stated;
}

static uint32_t find_object(const chooser *self, const char *id) {
    return id ? ndt_names_find(&self->ids, ndt_text_of(id)) : NDT_NONE;
}

static ndt_status list_objects(chooser *self) {
    NDT_TRY(ndt_list_operands(self->arena, self->complex, 0, &self->features));
    self->object_of = NDT_NEW(self->arena, uint32_t, self->features.count);
    self->objects = NDT_NEW_ZEROED(self->arena, object, self->features.count);
    if (!self->object_of || !self->objects) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < self->features.count; i++) {
        NDT_TRY(ndt_names_intern(self->arena, &self->ids, ndt_text_of(feature_at(self, i)->id), i,
                                 &self->object_of[i]));
    }
    for (size_t i = 0; i < self->options->id_count; i++) {
        uint32_t named = find_object(self, self->options->ids[i]);
        if (named == NDT_NONE) {
            return NDT_FAIL(self->arena->context, NDT_BAD_ARGUMENT, "there is no feature \"%s\"",
                            self->options->ids[i]);
        }
        self->objects[named].named = true;
    }
    return NDT_OK;
}

/* A family is an object with all that belongs to its node. Its head is the one that belongs to no
 * parent, or the one at which a circle of parents closes. */
static ndt_status list_nodes(chooser *self) {
    uint32_t count = (uint32_t)self->features.count;
    uint32_t *families = ndt_sets_create(self->arena, count);
    uint32_t *node_of = NDT_NEW_UNSET(self->arena, count);
    ndt_indices heads = {0};
    NDT_TRY(families && node_of ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        bool named = self->objects[i].named;
        uint32_t parent = find_object(self, feature_at(self, i)->parent);
        if (self->object_of[i] == i &&
            (named || self->options->parts || parent == NDT_NONE ||
             !ndt_sets_join(families, i, parent)) &&
            (named || self->options->id_count == 0)) {
            NDT_TRY(NDT_PUSH(self->arena, &heads, i));
        }
    }
    for (uint32_t node = 0; node < heads.count; node++) {
        const ndt_complex_feature *head = feature_at(self, heads.items[node]);
        node_of[ndt_sets_find(families, heads.items[node])] = node;
        NDT_TRY(NDT_PUSH(self->arena, &self->nodes->list,
                         (ndt_adjacency_node){head->id, head->type, head->parent, head->attributes,
                                              .dimension = -1}));
    }
    for (uint32_t i = 0; i < count; i++) {
        self->objects[i].node = node_of[ndt_sets_find(families, i)];
    }
    return NDT_OK;
}

static bool has_type(const ndt_complex_feature *feature, const char *word) {
    return feature->type && strstr(feature->type, word);
}

/* Many cities give a building as the surfaces of its shell. */
static int meant_dimension(const chooser *self, const ndt_complex_feature *feature) {
    int dimension = ndt_dimension_of(feature->cells);
    return dimension + (dimension == 2 && self->complex->space == 3 &&
                        has_type(feature, "Building") && feature->lod && feature->lod[0] != '0');
}

/* Cells that are walls are arranged with higher ones only where those fill the space. */
static void choose_dimensions(chooser *self) {
    int wall = NDT_MAX(self->options->dimension, 0);
    for (uint32_t i = 0; i < self->features.count && self->options->dimension < 0; i++) {
        wall = NDT_MAX(wall, meant_dimension(self, feature_at(self, i)) - 1);
    }
    self->nodes->wall_dimension = wall;
    self->least = NDT_MAX(wall, 1);
    for (uint32_t i = 0; i < self->features.count && wall + 1 < self->complex->space; i++) {
        if (meant_dimension(self, feature_at(self, i)) == wall + 1) {
            self->least = wall + 1;
        }
    }
}

static ndt_status choose_features(chooser *self) {
    self->candidates = NDT_NEW(self->arena, ndt_candidate, self->features.count);
    if (!self->candidates) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < self->features.count; i++) {
        const ndt_complex_feature *feature = feature_at(self, i);
        self->candidates[i].eligible =
            ndt_dimension_of(feature->cells) >= self->least &&
            meant_dimension(self, feature) <= self->nodes->wall_dimension + 1;
    }
    return ndt_choose_detail(self->arena, self->features, self->candidates);
}

static ndt_status assign_features(chooser *self) {
    ndt_nodes *nodes = self->nodes;
    ndt_indices taken = {0}, owners = {0};
    size_t left_out = 0;
    const char *example = NULL;
    for (uint32_t i = 0; i < self->features.count; i++) {
        const ndt_complex_feature *feature = feature_at(self, i);
        const object *own = &self->objects[self->object_of[i]];
        if (own->node == NDT_NONE || feature->cells.count == 0) {
            continue;
        }
        if (!self->candidates[i].represented && left_out++ == 0) {
            example = feature->id;
        } else if (self->candidates[i].taken) {
            ndt_adjacency_node *node = &nodes->list.items[own->node];
            node->lod = ndt_higher_detail(node->lod, feature->lod);
            node->dimension = NDT_MAX(node->dimension, ndt_dimension_of(feature->cells));
            NDT_TRY(NDT_PUSH(self->arena, &taken, i));
            NDT_TRY(NDT_PUSH(self->arena, &owners, own->node));
        }
    }
    if (left_out > 0) {
        ndt_warn(
            self->arena->context,
            "geometries left out: %zu, such as one of \"%s\"; they have no walls of dimension %d",
            left_out, example, nodes->wall_dimension);
    }
    uint32_t *order = NULL;
    NDT_TRY(ndt_group_by_key(self->arena, owners.items, (uint32_t)owners.count,
                             (uint32_t)nodes->list.count, &nodes->geometries, &order));
    nodes->operands = NDT_NEW(self->arena, ndt_operand, taken.count);
    for (size_t i = 0; nodes->operands && i < taken.count; i++) {
        nodes->operands[i] = self->features.items[taken.items[order[i]]];
    }
    return nodes->operands ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_choose_nodes(ndt_arena *arena, const ndt_complex *complex,
                            const ndt_adjacency_options *options, ndt_nodes *nodes) {
    chooser self = {arena, complex, options, .nodes = nodes};
    *nodes = (ndt_nodes){0};
    NDT_TRY(list_objects(&self));
    NDT_TRY(list_nodes(&self));
    choose_dimensions(&self);
    NDT_TRY(choose_features(&self));
    return assign_features(&self);
}
