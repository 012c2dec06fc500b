/* Closing the i-boundary. Each i-free flag gets a new one as its cap, and the caps are linked as
 * their flags are: directly by the alphas that commute with alpha_i, and by alpha_(i - 1) between
 * the two ends of each fan around a ridge. */
#include "map/draft.h"

bool ndt_map_is_without_boundary(const ndt_map *map, int i) {
    for (int j = 0; j <= map->dimension; j++) {
        for (ndt_dart dart = 0; (i == j || i == NDT_EVERY_DIMENSION) && dart < map->limit; dart++) {
            if (ndt_map_is_free(map, j, dart)) {
                return false;
            }
        }
    }
    return i >= NDT_EVERY_DIMENSION && i <= map->dimension;
}

/* The i-free flag at the other end of the fan, or NDT_NO_FLAG if that ends (i - 1)-free. */
static ndt_flag end_of_fan(const ndt_map *map, int i, ndt_flag flag) {
    flag = ndt_alpha(map, i - 1, flag);
    while (ndt_alpha(map, i, flag) != NDT_NO_FLAG) {
        flag = ndt_alpha(map, i - 1, ndt_alpha(map, i, flag));
    }
    return flag;
}

/* One dart caps two flags: the halves of an i-free dart, or the two ends of an open face. */
static void add_cap(ndt_draft *draft, int i, ndt_flag end, ndt_indices *capped) {
    ndt_flag start = i == 1 ? end_of_fan(draft->map, 1, end) : end - 1;
    ndt_dart cap = ndt_draft_add(draft, NDT_NO_DART);
    ndt_draft_link(draft, i, end, ndt_facing(end, cap));
    ndt_draft_link(draft, i, start, ndt_facing(start, cap));
    ndt_draft_push(draft, capped, end);
    ndt_draft_push(draft, capped, start);
}

static void link_cap(ndt_draft *draft, int i, ndt_flag flag) {
    const ndt_map *map = draft->map;
    ndt_flag cap = ndt_draft_alpha(draft, i, flag);
    for (int j = 1; j <= map->dimension; j++) {
        if (j < i || j > i + 1) {
            ndt_flag beside = j == i - 1 ? end_of_fan(map, i, flag) : ndt_alpha(map, j, flag);
            ndt_draft_link(draft, j, cap, ndt_draft_alpha(draft, i, beside));
        }
    }
}

static ndt_status draft_closure(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(ndt_require_dimension(draft->map, request->i, 1));
    ndt_indices capped = {0};
    for (ndt_dart dart = 0; dart < draft->map->limit; dart++) {
        if (ndt_map_is_free(draft->map, request->i, dart)) {
            add_cap(draft, request->i, ndt_end_of(dart), &capped);
        }
    }
    for (size_t at = 0; at < capped.count; at++) {
        link_cap(draft, request->i, capped.items[at]);
    }
    return NDT_OK;
}

ndt_status ndt_map_close(ndt_map *map, int i, uint32_t *added) {
    uint32_t before = map->count;
    NDT_TRY(ndt_perform(map, draft_closure, (ndt_request){.i = i}, NDT_NOT_APPLICABLE, NULL));
    if (added) {
        *added = map->count - before;
    }
    return NDT_OK;
}
