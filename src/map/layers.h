/* How attributes are stored. Each cell with an attribute has one *holder*, which all its darts name
 * and no other dart does. The holders of one attribute form a ring, so that tied cells can find
 * each other and the parts of a split cell can be told from cells that were only tied. */
#ifndef NDT_MAP_LAYERS_H
#define NDT_MAP_LAYERS_H

#include "map/darts.h"
#include "map/pool.h"

typedef struct ndt_holder {
    ndt_attribute attribute; /* NDT_NO_ATTRIBUTE once it is dropped */
    ndt_dart dart;
    uint32_t next, previous;
    uint32_t heir; /* while its cell splits: the holder for the part at hand */
} ndt_holder;

struct ndt_layer_store {
    ndt_layer_options options;
    uint32_t *holder_of; /* by dart; NDT_NONE for no attribute */
    ndt_pool holders;
    ndt_pool rings;    /* by attribute: its first holder, or NDT_NONE once it has ended */
    ndt_pool payloads; /* by attribute too, since the two pools take and give back in step */
};

static inline ndt_holder *ndt_holder_at(const ndt_layer_store *layer, uint32_t holder) {
    return (ndt_holder *)(void *)layer->holders.records + holder;
}

static inline uint32_t *ndt_first_holder(const ndt_layer_store *layer, ndt_attribute attribute) {
    return ndt_pool_at(&layer->rings, attribute);
}

static inline bool ndt_has_attributes(const ndt_map *map) {
    for (ndt_layer layer = 0; layer < map->layer_count; layer++) {
        if (map->layers[layer].holders.count > 0) {
            return true;
        }
    }
    return false;
}

void ndt_layer_clear(ndt_layer_store *layer);
void ndt_layer_release(ndt_context *context, ndt_layer_store *layer);

/* Makes room for `count` more attributes and holders, which the calls below rely on. */
ndt_status ndt_layer_reserve(ndt_context *context, ndt_layer_store *layer, size_t count);

/* An attribute with a copy of `payload`, or zeros. It must be given a holder, or be ended. */
ndt_attribute ndt_layer_add_attribute(ndt_layer_store *layer, const void *payload);
void ndt_layer_end_attribute(ndt_layer_store *layer, ndt_attribute attribute);

/* A holder for the cell of `dart`, whose darts the caller then points at it. */
uint32_t ndt_layer_add_holder(ndt_layer_store *layer, ndt_attribute attribute, ndt_dart dart);

/* Moves a holder to the end of another attribute's ring, or drops it for NDT_NO_ATTRIBUTE. The
 * attribute that it leaves ends if it has no other. */
void ndt_layer_move_holder(ndt_layer_store *layer, uint32_t holder, ndt_attribute attribute);

/* Makes the cell of `dart` hold an attribute, or none. */
void ndt_give_attribute(ndt_map *map, ndt_layer_store *layer, ndt_dart dart,
                        ndt_attribute attribute);

/* The first takes their darts from the holders that `darts` name. The second drops those that have
 * not been given one again. */
void ndt_layer_unseat(ndt_layer_store *layer, ndt_darts darts);
void ndt_layer_drop_unseated(ndt_layer_store *layer, ndt_darts darts);

#endif
