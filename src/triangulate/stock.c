#include "triangulate/stock.h"

ndt_status ndt_stock_split(ndt_stock *stock, ndt_term simplex, uint32_t point) {
    if (simplex.count == 1) {
        return NDT_OK;
    }
    while (stock->latest.count <= simplex.corners[0]) {
        NDT_TRY(NDT_PUSH(stock->set.arena, &stock->latest, NDT_NONE));
    }
    uint32_t *latest = &stock->latest.items[simplex.corners[0]];
    NDT_TRY(NDT_PUSH(stock->set.arena, &stock->splits, (ndt_split){simplex, point, *latest}));
    *latest = (uint32_t)stock->splits.count - 1;
    return NDT_OK;
}

static bool has_face(const ndt_term *simplex, const ndt_term *face) {
    bool has = true;
    for (int i = 0; has && i < face->count; i++) {
        has = ndt_term_find(simplex, face->corners[i]) >= 0;
    }
    return has;
}

uint32_t ndt_stock_first_split(const ndt_stock *stock, const ndt_term *simplex) {
    uint32_t first = NDT_NONE;
    for (int i = 0; i < simplex->count && simplex->corners[i] < stock->latest.count; i++) {
        for (uint32_t split = stock->latest.items[simplex->corners[i]]; split != NDT_NONE;
             split = stock->splits.items[split].earlier) {
            if (split < first && has_face(simplex, &stock->splits.items[split].simplex)) {
                first = split;
            }
        }
    }
    return first;
}

ndt_status ndt_stock_refine(ndt_arena *arena, const ndt_stock *stock, ndt_simplices *list) {
    for (size_t at = 0; at < list->count;) {
        ndt_term whole = list->items[at];
        uint32_t first = ndt_stock_first_split(stock, &whole);
        if (first == NDT_NONE) {
            at++;
            continue;
        }
        const ndt_split *split = &stock->splits.items[first];
        list->items[at] = list->items[--list->count];
        for (int i = 0; i < split->simplex.count; i++) {
            int corner = ndt_term_find(&whole, split->simplex.corners[i]);
            NDT_TRY(NDT_PUSH(arena, list, ndt_term_moved(&whole, corner, split->point)));
        }
    }
    return NDT_OK;
}
