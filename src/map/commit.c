/* Runs operations. A commit first takes all the memory that it may need, and then cannot fail. */
#include "map/draft.h"
#include "map/regroup.h"

#include <string.h>

/* Where the cells may have changed: at the touched darts, and for vertices at their ends too. */
typedef struct seeds {
    ndt_indices touched, at_vertices;
} seeds;

static ndt_darts seeds_for(const seeds *all, const ndt_layer_store *layer) {
    const ndt_indices *list = layer->options.dimension == 0 ? &all->at_vertices : &all->touched;
    return (ndt_darts){list->items, (uint32_t)list->count};
}

static ndt_status find_seeds(ndt_draft *draft, seeds *found) {
    const ndt_map *map = draft->map;
    for (size_t entry = 0; entry < draft->entries.count; entry++) {
        ndt_dart dart = draft->entries.items[entry].dart;
        ndt_draft_push(draft, &found->touched, dart);
        ndt_draft_push(draft, &found->at_vertices, dart);
        for (int i = 1; i <= map->dimension; i++) {
            ndt_dart beyond = ndt_map_beta(map, i, dart);
            if (beyond != NDT_NO_DART) {
                ndt_draft_push(draft, &found->at_vertices, beyond);
            }
        }
    }
    return draft->status;
}

/* An insertion leads every link that it cuts round the new cell, so only the divided cell can fall
 * apart, and the larger ones around it need no walk. */
static bool may_split(const ndt_draft *draft, const ndt_layer_store *layer) {
    return layer->holders.count > 0 &&
           (draft->divided < 0 ? draft->cuts : draft->divided == layer->options.dimension);
}

static ndt_status reserve(ndt_map *map, ndt_draft *draft, seeds *found) {
    NDT_TRY(ndt_dart_reserve(map, draft->added));
    if (ndt_has_attributes(map)) {
        NDT_TRY(find_seeds(draft, found));
    }
    for (ndt_layer number = 0; number < map->layer_count; number++) {
        ndt_layer_store *layer = &map->layers[number];
        if (may_split(draft, layer)) {
            NDT_TRY(ndt_layer_reserve(map->context, layer, seeds_for(found, layer).count));
        }
    }
    return NDT_OK;
}

static void write_rows(ndt_map *map, const ndt_draft *draft) {
    for (uint32_t added = 0; added < draft->added; added++) {
        ndt_dart_take(map);
    }
    for (size_t at = 0; at < draft->entries.count; at++) {
        const ndt_draft_entry *entry = &draft->entries.items[at];
        if (entry->erased) {
            ndt_dart_release(map, entry->dart);
        } else {
            memcpy(ndt_dart_row(map, entry->dart), ndt_draft_row(draft, at),
                   ndt_row_size(map) * sizeof(ndt_dart));
        }
    }
}

static void inherit(const ndt_draft *draft, ndt_layer_store *layer) {
    for (size_t at = 0; at < draft->entries.count; at++) {
        const ndt_draft_entry *entry = &draft->entries.items[at];
        if (entry->parent != NDT_NO_DART) {
            layer->holder_of[entry->dart] = layer->holder_of[entry->parent];
        }
    }
}

static ndt_status commit(ndt_map *map, ndt_draft *draft) {
    seeds found = {0};
    NDT_TRY(reserve(map, draft, &found));
    for (ndt_layer number = 0; number < map->layer_count; number++) {
        if (map->layers[number].options.dimension == draft->joined) {
            ndt_unite_cells(map, &map->layers[number], draft->joined_darts[0],
                            draft->joined_darts[1]);
        }
    }
    write_rows(map, draft);
    for (ndt_layer number = 0; number < map->layer_count; number++) {
        ndt_layer_store *layer = &map->layers[number];
        if (layer->options.dimension == draft->divided) {
            inherit(draft, layer);
        }
        if (may_split(draft, layer)) {
            ndt_split_cells(map, layer, seeds_for(&found, layer));
        }
        if (layer->holders.count > 0) {
            ndt_merge_cells(map, layer, seeds_for(&found, layer));
        }
    }
    return NDT_OK;
}

static ndt_status write_draft(const ndt_map *map, ndt_arena *arena, ndt_operation *operation,
                              const ndt_request *request, ndt_draft *draft) {
    *draft = (ndt_draft){.map = map,
                         .arena = arena,
                         .next_reused = map->last_erased,
                         .next_appended = map->limit,
                         .made = NDT_NO_DART,
                         .divided = -1,
                         .joined = -1};
    NDT_TRY(operation(draft, request));
    return draft->status;
}

ndt_status ndt_foretell(const ndt_map *map, ndt_operation *operation, ndt_request request,
                        bool *applies) {
    ndt_arena arena = {.context = map->context};
    ndt_draft draft;
    ndt_status status = write_draft(map, &arena, operation, &request, &draft);
    *applies = status == NDT_OK && !draft.refusal;
    ndt_arena_release(&arena);
    return status;
}

ndt_status ndt_perform(ndt_map *map, ndt_operation *operation, ndt_request request,
                       ndt_status refused, ndt_dart *made) {
    ndt_draft draft;
    ndt_status status = write_draft(map, &map->scratch, operation, &request, &draft);
    if (status == NDT_OK) {
        status = draft.refusal ? NDT_FAIL(map->context, refused, "%s", draft.refusal)
                               : commit(map, &draft);
    }
    if (status == NDT_OK && made) {
        *made = draft.made;
    }
    ndt_arena_clear(&map->scratch);
    return status;
}
