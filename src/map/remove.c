/* Removal and contraction, which are each other's duals. Both erase an i-cell, and lead each
 * alpha_i that entered it to where it comes out again by turns of alpha_i and one of its
 * neighbours: alpha_(i + 1) to remove, alpha_(i - 1) to contract. That is well defined if the
 * neighbour commutes with the next alpha beyond it, so that at most two cells meet there. */
#include "map/draft.h"

static bool is_alpha(const ndt_map *map, int i) {
    return i >= 0 && i <= map->dimension;
}

static ndt_flag alpha_if_any(const ndt_map *map, int i, ndt_flag flag) {
    return is_alpha(map, i) ? ndt_alpha(map, i, flag) : NDT_NO_FLAG;
}

/* The cell that goes is the draft's first `size` entries. */
static bool is_inside(const ndt_draft *draft, uint32_t size, ndt_flag flag) {
    return ndt_draft_find(draft, ndt_dart_of(flag)) < size;
}

/* Lists the i-cell of `dart` and returns its size. `direction` is 1 to remove, -1 to contract. */
static uint32_t take_cell(ndt_draft *draft, int i, int direction, ndt_dart dart) {
    ndt_draft_touch_orbits(draft, NDT_CELL(i), &dart, 1);
    uint32_t size = (uint32_t)draft->entries.count;
    for (uint32_t entry = 0; entry < size && is_alpha(draft->map, i + 2 * direction); entry++) {
        ndt_flag start = ndt_start_of(draft->entries.items[entry].dart);
        for (ndt_flag flag = start; flag <= start + (i > 0); flag++) {
            if (!ndt_draft_commutes(draft, i + direction, i + 2 * direction, flag)) {
                ndt_draft_refuse(draft, direction > 0 ? "more than two cells meet at the cell"
                                                      : "the cell has more than two facets");
            }
        }
    }
    return size;
}

static void note_joined(ndt_draft *draft, int i, ndt_dart kept, ndt_dart other) {
    if (kept != NDT_NO_DART && other != NDT_NO_DART) {
        draft->joined = i;
        draft->joined_darts[0] = kept;
        draft->joined_darts[1] = other;
    }
}

static void erase_cell(ndt_draft *draft, uint32_t size) {
    for (uint32_t entry = 0; entry < size; entry++) {
        ndt_draft_erase(draft, draft->entries.items[entry].dart);
    }
    ndt_draft_verify(draft);
}

static void bypass(ndt_draft *draft, uint32_t size, int i, int turn, ndt_flag flag) {
    ndt_flag outside = ndt_alpha(draft->map, i, flag);
    if (outside != NDT_NO_FLAG && !is_inside(draft, size, outside)) {
        while (is_inside(draft, size, flag)) {
            flag = ndt_alpha(draft->map, i, alpha_if_any(draft->map, turn, flag));
        }
        ndt_draft_link(draft, i, outside, flag);
    }
}

static void collapse(ndt_draft *draft, int i, int direction, ndt_dart dart) {
    uint32_t size = take_cell(draft, i, direction, dart);
    int turn = i + direction;
    for (uint32_t entry = 0; entry < size && ndt_draft_is_alive(draft); entry++) {
        bypass(draft, size, i, turn, ndt_start_of(draft->entries.items[entry].dart));
        bypass(draft, size, i, turn, ndt_end_of(draft->entries.items[entry].dart));
    }
    note_joined(draft, turn, dart,
                turn == 0 ? ndt_map_other_extremity(draft->map, dart)
                          : ndt_map_beta(draft->map, turn, dart));
    erase_cell(draft, size);
}

/* alpha_0 is not stored but is what makes a dart, so it cannot be led elsewhere. Instead each dart
 * that ends at the vertex takes over the far end of the dart after it. */
static void remove_vertex(ndt_draft *draft, ndt_dart dart) {
    const ndt_map *map = draft->map;
    uint32_t size = take_cell(draft, 0, 1, dart);
    ndt_dart before = ndt_dart_beta(map, 0, dart);
    if (before == NDT_NO_DART || before == ndt_map_beta(map, 2, dart)) {
        collapse(draft, 1, 1, dart);
        return;
    }
    for (uint32_t entry = 0; entry < size && ndt_draft_is_alive(draft); entry++) {
        ndt_flag start = ndt_start_of(draft->entries.items[entry].dart);
        ndt_flag arriving = ndt_alpha(map, 1, start), end = start + 1;
        if (is_inside(draft, size, arriving)) {
            continue;
        }
        while (is_inside(draft, size, ndt_alpha(map, 1, end))) {
            end = ndt_alpha(map, 1, end) + 1;
        }
        for (int j = 1; j <= map->dimension; j++) {
            ndt_draft_link(draft, j, arriving, ndt_alpha(map, j, end));
        }
    }
    note_joined(draft, 1, before, dart);
    erase_cell(draft, size);
}

static ndt_status draft_removal(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(ndt_require_dimension(draft->map, request->i, 0));
    NDT_TRY(ndt_require_dart(draft->map, request->a));
    if (request->i == 0) {
        remove_vertex(draft, request->a);
    } else {
        collapse(draft, request->i, 1, request->a);
    }
    return NDT_OK;
}

static ndt_status draft_contraction(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(ndt_require_dimension(draft->map, request->i, 1));
    NDT_TRY(ndt_require_dart(draft->map, request->a));
    collapse(draft, request->i, -1, request->a);
    return NDT_OK;
}

ndt_status ndt_map_remove(ndt_map *map, int i, ndt_dart dart) {
    return ndt_perform(map, draft_removal, (ndt_request){.i = i, .a = dart}, NDT_NOT_APPLICABLE,
                       NULL);
}

ndt_status ndt_map_is_removable(const ndt_map *map, int i, ndt_dart dart, bool *removable) {
    return ndt_foretell(map, draft_removal, (ndt_request){.i = i, .a = dart}, removable);
}

ndt_status ndt_map_contract(ndt_map *map, int i, ndt_dart dart) {
    return ndt_perform(map, draft_contraction, (ndt_request){.i = i, .a = dart}, NDT_NOT_APPLICABLE,
                       NULL);
}

ndt_status ndt_map_is_contractible(const ndt_map *map, int i, ndt_dart dart, bool *contractible) {
    return ndt_foretell(map, draft_contraction, (ndt_request){.i = i, .a = dart}, contractible);
}
