#include "map/layers.h"

#include "map/walker.h"

#include <string.h>

void ndt_layer_clear(ndt_layer_store *layer) {
    layer->holders.count = layer->holders.limit = 0;
    layer->rings.count = layer->rings.limit = 0;
    layer->payloads.count = layer->payloads.limit = 0;
}

void ndt_layer_release(ndt_context *context, ndt_layer_store *layer) {
    ndt_heap_free(context, layer->holder_of);
    ndt_pool_release(context, &layer->holders);
    ndt_pool_release(context, &layer->rings);
    ndt_pool_release(context, &layer->payloads);
}

ndt_status ndt_layer_reserve(ndt_context *context, ndt_layer_store *layer, size_t count) {
    NDT_TRY(ndt_pool_reserve(context, &layer->holders, count));
    NDT_TRY(ndt_pool_reserve(context, &layer->rings, count));
    return ndt_pool_reserve(context, &layer->payloads, count);
}

ndt_attribute ndt_layer_add_attribute(ndt_layer_store *layer, const void *payload) {
    ndt_attribute attribute = ndt_pool_take(&layer->rings);
    void *bytes = ndt_pool_at(&layer->payloads, ndt_pool_take(&layer->payloads));
    if (payload) {
        memcpy(bytes, payload, layer->options.size);
    } else {
        memset(bytes, 0, layer->options.size);
    }
    *ndt_first_holder(layer, attribute) = NDT_NONE;
    return attribute;
}

void ndt_layer_end_attribute(ndt_layer_store *layer, ndt_attribute attribute) {
    *ndt_first_holder(layer, attribute) = NDT_NONE;
    ndt_pool_give_back(&layer->rings, attribute);
    ndt_pool_give_back(&layer->payloads, attribute);
}

static void join_ring(ndt_layer_store *layer, uint32_t number, ndt_attribute attribute) {
    ndt_holder *holder = ndt_holder_at(layer, number);
    uint32_t *first = ndt_first_holder(layer, attribute);
    if (*first == NDT_NONE) {
        *first = holder->previous = number;
    }
    holder->attribute = attribute;
    holder->next = *first;
    holder->previous = ndt_holder_at(layer, *first)->previous;
    ndt_holder_at(layer, holder->previous)->next = number;
    ndt_holder_at(layer, holder->next)->previous = number;
}

static void leave_ring(ndt_layer_store *layer, uint32_t number) {
    ndt_holder *holder = ndt_holder_at(layer, number);
    uint32_t *first = ndt_first_holder(layer, holder->attribute);
    ndt_holder_at(layer, holder->previous)->next = holder->next;
    ndt_holder_at(layer, holder->next)->previous = holder->previous;
    if (holder->next == number) {
        ndt_layer_end_attribute(layer, holder->attribute);
    } else if (*first == number) {
        *first = holder->next;
    }
    holder->attribute = NDT_NO_ATTRIBUTE;
}

uint32_t ndt_layer_add_holder(ndt_layer_store *layer, ndt_attribute attribute, ndt_dart dart) {
    uint32_t holder = ndt_pool_take(&layer->holders);
    *ndt_holder_at(layer, holder) = (ndt_holder){.dart = dart, .heir = holder};
    join_ring(layer, holder, attribute);
    return holder;
}

void ndt_layer_move_holder(ndt_layer_store *layer, uint32_t holder, ndt_attribute attribute) {
    if (ndt_holder_at(layer, holder)->attribute == attribute) {
        return;
    }
    leave_ring(layer, holder);
    if (attribute == NDT_NO_ATTRIBUTE) {
        ndt_pool_give_back(&layer->holders, holder);
    } else {
        join_ring(layer, holder, attribute);
    }
}

static void point_cell_at(ndt_map *map, ndt_layer_store *layer, ndt_dart dart, uint32_t holder) {
    ndt_steps steps = ndt_steps_of(map, NDT_CELL(layer->options.dimension));
    ndt_darts cell = ndt_walk(map, map->walker, &steps, dart);
    for (uint32_t at = 0; at < cell.count; at++) {
        layer->holder_of[cell.items[at]] = holder;
    }
    ndt_walker_forget(map->walker);
}

void ndt_give_attribute(ndt_map *map, ndt_layer_store *layer, ndt_dart dart,
                        ndt_attribute attribute) {
    uint32_t holder = layer->holder_of[dart];
    if (holder != NDT_NONE) {
        ndt_layer_move_holder(layer, holder, attribute);
        if (attribute == NDT_NO_ATTRIBUTE) {
            point_cell_at(map, layer, dart, NDT_NONE);
        }
    } else if (attribute != NDT_NO_ATTRIBUTE) {
        point_cell_at(map, layer, dart, ndt_layer_add_holder(layer, attribute, dart));
    }
}

void ndt_layer_unseat(ndt_layer_store *layer, ndt_darts darts) {
    for (uint32_t at = 0; at < darts.count; at++) {
        uint32_t holder = layer->holder_of[darts.items[at]];
        if (holder != NDT_NONE) {
            ndt_holder_at(layer, holder)->dart = NDT_NO_DART;
        }
    }
}

void ndt_layer_drop_unseated(ndt_layer_store *layer, ndt_darts darts) {
    for (uint32_t at = 0; at < darts.count; at++) {
        uint32_t holder = layer->holder_of[darts.items[at]];
        if (holder != NDT_NONE && ndt_holder_at(layer, holder)->dart == NDT_NO_DART) {
            ndt_layer_move_holder(layer, holder, NDT_NO_ATTRIBUTE);
        }
    }
}
