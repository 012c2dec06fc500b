/* After a change the darts still name the holders of their old cells. Splitting walks the new
 * cells, and copies each holder that shows up in more than one. Merging then looks across the new
 * links for holders that differ, drops one of the two, and floods its darts with the other. So a
 * change that only adds links never walks a cell that keeps its attribute. */
#include "map/regroup.h"

#include "map/walker.h"

/* The darts of a dropped holder count as having none, until a flood reaches them. */
static uint32_t live_holder(const ndt_layer_store *layer, ndt_dart dart) {
    uint32_t holder = layer->holder_of[dart];
    return holder != NDT_NONE && ndt_holder_at(layer, holder)->attribute != NDT_NO_ATTRIBUTE
               ? holder
               : NDT_NONE;
}

static void flood(ndt_map *map, ndt_layer_store *layer, ndt_dart from, uint32_t holder) {
    ndt_steps steps = ndt_steps_of(map, NDT_CELL(layer->options.dimension));
    ndt_dart *stack = map->walker->queue;
    size_t size = 0;
    layer->holder_of[from] = holder;
    stack[size++] = from;
    while (size > 0) {
        ndt_dart neighbours[NDT_MAX_NEIGHBOURS];
        int count = ndt_neighbours(map, &steps, stack[--size], neighbours);
        for (int n = 0; n < count; n++) {
            if (live_holder(layer, neighbours[n]) == NDT_NONE) {
                layer->holder_of[neighbours[n]] = holder;
                stack[size++] = neighbours[n];
            }
        }
    }
}

static void call_hook(const ndt_layer_store *layer, ndt_attribute_hook *hook, ndt_attribute first,
                      ndt_attribute second) {
    if (hook) {
        hook(layer->options.user, ndt_pool_at(&layer->payloads, first),
             ndt_pool_at(&layer->payloads, second));
    }
}

/* Of two holders that were tied, the attribute's first survives as its first. */
static void absorb(ndt_layer_store *layer, uint32_t keeper, uint32_t loser) {
    ndt_attribute kept = ndt_holder_at(layer, keeper)->attribute;
    ndt_attribute dropped = ndt_holder_at(layer, loser)->attribute;
    uint32_t *first = ndt_first_holder(layer, dropped);
    if (kept != dropped) {
        call_hook(layer, layer->options.on_merge, kept, dropped);
        while (*first != NDT_NONE) {
            ndt_layer_move_holder(layer, *first, kept);
        }
    } else if (*first == loser) {
        *first = keeper;
    }
    ndt_layer_move_holder(layer, loser, NDT_NO_ATTRIBUTE);
}

void ndt_unite_cells(ndt_map *map, ndt_layer_store *layer, ndt_dart kept, ndt_dart other) {
    uint32_t keeper = live_holder(layer, kept), loser = live_holder(layer, other);
    if (keeper == loser) {
        return;
    }
    if (keeper == NDT_NONE) {
        flood(map, layer, kept, loser);
        return;
    }
    if (loser != NDT_NONE) {
        absorb(layer, keeper, loser);
    }
    flood(map, layer, other, keeper);
}

void ndt_merge_cells(ndt_map *map, ndt_layer_store *layer, ndt_darts seeds) {
    ndt_steps steps = ndt_steps_of(map, NDT_CELL(layer->options.dimension));
    for (uint32_t at = 0; at < seeds.count; at++) {
        ndt_dart seed = seeds.items[at], neighbours[NDT_MAX_NEIGHBOURS];
        int count = ndt_dart_exists(map, seed) ? ndt_neighbours(map, &steps, seed, neighbours) : 0;
        for (int n = 0; n < count; n++) {
            ndt_unite_cells(map, layer, seed, neighbours[n]);
        }
    }
}

/* The holder for the darts of holder `number` that lie in the new cell of `seed`. */
static uint32_t heir_in(ndt_layer_store *layer, uint32_t number, ndt_dart seed) {
    ndt_holder *holder = ndt_holder_at(layer, number);
    if (holder->dart == NDT_NO_DART) {
        holder->dart = seed;
        holder->heir = number;
    } else if (ndt_holder_at(layer, holder->heir)->dart != seed) {
        ndt_attribute attribute = holder->attribute;
        if (!layer->options.stay_tied) {
            attribute = ndt_layer_add_attribute(layer, ndt_pool_at(&layer->payloads, attribute));
            call_hook(layer, layer->options.on_split, holder->attribute, attribute);
        }
        holder->heir = ndt_layer_add_holder(layer, attribute, seed);
    }
    return holder->heir;
}

void ndt_split_cells(ndt_map *map, ndt_layer_store *layer, ndt_darts seeds) {
    ndt_steps steps = ndt_steps_of(map, NDT_CELL(layer->options.dimension));
    ndt_layer_unseat(layer, seeds);
    for (uint32_t at = 0; at < seeds.count; at++) {
        ndt_dart seed = seeds.items[at];
        if (!ndt_dart_exists(map, seed) || layer->holder_of[seed] == NDT_NONE) {
            continue;
        }
        ndt_darts cell = ndt_walk(map, map->walker, &steps, seed);
        for (uint32_t n = 0; n < cell.count; n++) {
            uint32_t *holder = &layer->holder_of[cell.items[n]];
            if (*holder != NDT_NONE) {
                *holder = heir_in(layer, *holder, seed);
            }
        }
    }
    ndt_walker_forget(map->walker);
    ndt_layer_drop_unseated(layer, seeds);
}
