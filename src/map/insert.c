/* Inserting cells. Each operation lists the darts that it acts on as the first entries of its draft
 * and adds a fixed number of new darts for each, so that a new dart is found by arithmetic. */
#include "map/draft.h"

/* The first `count` entries of a draft, each with `share` new darts after them. */
typedef struct family {
    ndt_draft *draft;
    uint32_t count, share;
} family;

static ndt_dart dart_at(const ndt_draft *draft, size_t entry) {
    return draft->entries.items[entry].dart;
}

/* Also notes that the `divided`-cell of these darts is being split. */
static family add_children(ndt_draft *draft, int divided, uint32_t share) {
    family made = {draft, (uint32_t)draft->entries.count, share};
    for (uint32_t entry = 0; entry < made.count; entry++) {
        for (uint32_t child = 0; child < share; child++) {
            ndt_draft_add(draft, dart_at(draft, entry));
        }
    }
    draft->divided = divided;
    return made;
}

static bool is_parent(const family *members, ndt_flag flag) {
    return ndt_draft_find(members->draft, ndt_dart_of(flag)) < members->count;
}

/* A new dart of the dart of `flag`, if that has any. */
static ndt_dart child_of(const family *members, ndt_flag flag, uint32_t child) {
    size_t entry = ndt_draft_find(members->draft, ndt_dart_of(flag));
    return entry < members->count && ndt_draft_is_alive(members->draft)
               ? dart_at(members->draft, members->count + entry * members->share + child)
               : NDT_NO_DART;
}

/* The half of a new dart that faces `flag`, or else the other half. */
static ndt_flag child_flag(const family *members, ndt_flag flag, uint32_t child, bool facing) {
    return ndt_facing(facing ? flag : flag ^ 1, child_of(members, flag, child));
}

/* ---- Vertices ---- */

/* Each dart keeps its start and hands its end to a new one. */
static void split_edge(ndt_draft *draft) {
    family edge = add_children(draft, 1, 1);
    for (uint32_t entry = 0; entry < edge.count; entry++) {
        ndt_flag end = ndt_end_of(dart_at(draft, entry));
        ndt_draft_link(draft, 1, child_flag(&edge, end, 0, false), ndt_alpha(draft->map, 1, end));
        ndt_draft_link(draft, 1, end, child_flag(&edge, end, 0, true));
        for (int j = 2; j <= draft->map->dimension; j++) {
            ndt_draft_link(draft, j, end,
                           child_flag(&edge, ndt_alpha(draft->map, j, end), 0, false));
        }
    }
    draft->made = child_of(&edge, ndt_start_of(dart_at(draft, 0)), 0);
}

/* The cone over a flag of an i-cell has the flags of levels 0 to i. At level m, its cells below
 * dimension m are those of `base` and the others hold the apex; level i is `base` itself. Levels
 * 0 and 1 make up one dart, and a higher level shares its dart with that of the other half. */
static ndt_flag cone_flag(const family *cell, ndt_flag base, int level) {
    uint32_t m = (uint32_t)level;
    return m == cell->share ? base
                            : child_flag(cell, base, m < 2 ? base % 2 : m, (cell->share - m) % 2);
}

static void link_cone(const family *cell, int i, ndt_flag base) {
    const ndt_map *map = cell->draft->map;
    for (int level = 0; level < i; level++) {
        ndt_flag flag = cone_flag(cell, base, level);
        for (int j = 1; j <= map->dimension; j++) {
            if (j == level) {
                ndt_draft_link(cell->draft, j, flag, cone_flag(cell, base, level + 1));
            } else if (j != level - 1) {
                ndt_flag beside = ndt_alpha(map, j > level && j <= i ? j - 1 : j, base);
                ndt_draft_link(cell->draft, j, flag, cone_flag(cell, beside, level));
            }
        }
    }
}

static void raise_cone(ndt_draft *draft, int i) {
    family cell = add_children(draft, i, (uint32_t)i);
    for (uint32_t entry = 0; entry < cell.count; entry++) {
        link_cone(&cell, i, ndt_start_of(dart_at(draft, entry)));
        link_cone(&cell, i, ndt_end_of(dart_at(draft, entry)));
    }
    draft->made = child_of(&cell, ndt_start_of(dart_at(draft, 0)), cell.share % 2);
}

static ndt_status draft_vertex(ndt_draft *draft, const ndt_request *request) {
    NDT_TRY(ndt_require_dimension(draft->map, request->i, 1));
    NDT_TRY(ndt_require_dart(draft->map, request->a));
    ndt_draft_touch_orbits(draft, NDT_CELL(request->i), &request->a, 1);
    NDT_TRY(draft->status);
    if (request->i == 1) {
        split_edge(draft);
    } else {
        raise_cone(draft, request->i);
    }
    return NDT_OK;
}

ndt_status ndt_map_insert_vertex(ndt_map *map, int i, ndt_dart dart, ndt_dart *made) {
    return ndt_perform(map, draft_vertex, (ndt_request){.i = i, .a = dart}, NDT_NOT_APPLICABLE,
                       made);
}

/* ---- Edges ---- */

static bool is_opened(const ndt_draft *draft, ndt_flag corner) {
    return ndt_draft_is_new(draft, ndt_draft_alpha(draft, 1, corner));
}

/* Opens a corner of a face, and puts into the gap one end of the edge of two darts. */
static void open_corner(ndt_draft *draft, ndt_flag corner, ndt_dart near, ndt_dart far) {
    if (is_opened(draft, corner)) {
        ndt_draft_refuse(draft, "both ends of the edge are in one corner");
    }
    ndt_draft_link(draft, 1, corner, ndt_facing(corner, near));
    ndt_draft_link(draft, 1, ndt_alpha(draft->map, 1, corner), ndt_facing(corner ^ 1, far));
}

/* Puts the edge into one side of the face, and queues the same corners of the sides next to it. */
static void add_edge_side(ndt_draft *draft, ndt_flag a, ndt_flag b, ndt_indices *corners) {
    ndt_dart to_a = ndt_draft_add(draft, NDT_NO_DART), to_b = ndt_draft_add(draft, NDT_NO_DART);
    ndt_draft_link(draft, 2, ndt_facing(a, to_a), ndt_facing(a ^ 1, to_b));
    open_corner(draft, a, to_a, to_b);
    if (b == NDT_NO_FLAG) {
        ndt_draft_link(draft, 1, ndt_facing(a, to_b), ndt_facing(a ^ 1, to_a));
    } else {
        open_corner(draft, b, to_b, to_a);
    }
    for (int j = 3; j <= draft->map->dimension; j++) {
        ndt_flag next = ndt_alpha(draft->map, j, a);
        if (next != NDT_NO_FLAG && !is_opened(draft, next)) {
            ndt_draft_push(draft, corners, next);
            ndt_draft_push(draft, corners, ndt_alpha(draft->map, j, b));
        }
    }
}

static void sew_edge_side(ndt_draft *draft, ndt_flag corner) {
    for (int j = 3; j <= draft->map->dimension; j++) {
        ndt_flag here = ndt_draft_alpha(draft, 1, corner);
        ndt_flag there = ndt_draft_alpha(draft, 1, ndt_alpha(draft->map, j, corner));
        ndt_draft_link(draft, j, here, there);
        ndt_draft_link(draft, j, ndt_draft_alpha(draft, 2, here), ndt_draft_alpha(draft, 2, there));
    }
}

static ndt_status draft_edge(ndt_draft *draft, const ndt_request *request) {
    bool dangles = request->b == NDT_NO_DART;
    NDT_TRY(ndt_require_dimension(draft->map, 2, 2));
    NDT_TRY(ndt_require_dart(draft->map, request->a));
    NDT_TRY(ndt_require_dart(draft->map, dangles ? request->a : request->b));
    ndt_indices corners = {0};
    ndt_draft_push(draft, &corners, ndt_start_of(request->a));
    ndt_draft_push(draft, &corners, dangles ? NDT_NO_FLAG : ndt_start_of(request->b));
    for (size_t at = 0; at < corners.count && ndt_draft_is_alive(draft); at += 2) {
        if (!dangles && corners.items[at + 1] == NDT_NO_FLAG) {
            ndt_draft_refuse(draft, "the two faces are not sewn alike");
        } else if (!is_opened(draft, corners.items[at])) {
            add_edge_side(draft, corners.items[at], corners.items[at + 1], &corners);
        }
    }
    for (size_t at = 0; at < corners.count; at += 2) {
        sew_edge_side(draft, corners.items[at]);
    }
    draft->divided = 2;
    draft->made = ndt_dart_of(ndt_draft_alpha(draft, 1, ndt_start_of(request->a)));
    ndt_draft_verify(draft);
    return NDT_OK;
}

ndt_status ndt_map_insert_edge(ndt_map *map, ndt_dart a, ndt_dart b, ndt_dart *made) {
    return ndt_perform(map, draft_edge, (ndt_request){.a = a, .b = b}, NDT_NOT_APPLICABLE, made);
}

ndt_status ndt_map_is_edge_insertable(const ndt_map *map, ndt_dart a, ndt_dart b,
                                      bool *insertable) {
    return ndt_foretell(map, draft_edge, (ndt_request){.a = a, .b = b}, insertable);
}

/* ---- Facets ---- */

/* The next ridge of the cut, found by turning about the cell that the two share. */
static ndt_flag next_on_cut(const family *cut, int i, ndt_flag flag) {
    const ndt_map *map = cut->draft->map;
    flag = ndt_alpha(map, i - 2, flag);
    while (!is_parent(cut, flag)) {
        flag = ndt_alpha(map, i - 1, flag);
        if (flag == NDT_NO_FLAG || is_parent(cut, flag)) {
            ndt_draft_refuse(cut->draft, "the ridges do not close up on one side of the cut");
            return NDT_NO_FLAG;
        }
        flag = ndt_alpha(map, i - 2, flag);
    }
    return flag;
}

/* Each flag of the cut gets a copy in the facet's near side, and one in its far side. */
static void link_facet(const family *cut, int i, ndt_flag flag) {
    ndt_draft *draft = cut->draft;
    ndt_flag near = child_flag(cut, flag, 0, true), far = child_flag(cut, flag, 1, false);
    ndt_flag across = ndt_alpha(draft->map, i - 1, flag);
    if (is_parent(cut, across)) {
        ndt_draft_refuse(draft, "a ridge is named from both sides");
    }
    ndt_draft_link(draft, i - 1, flag, near);
    ndt_draft_link(draft, i - 1, across, far);
    ndt_draft_link(draft, i, near, far);
    for (int j = 1; j <= draft->map->dimension && ndt_draft_is_alive(draft); j++) {
        if (j < i - 1 || j > i) {
            ndt_flag beside =
                j == i - 2 ? next_on_cut(cut, i, flag) : ndt_alpha(draft->map, j, flag);
            ndt_draft_link(draft, j, near, child_flag(cut, beside, 0, true));
            ndt_draft_link(draft, j, far, child_flag(cut, beside, 1, false));
        }
    }
}

static ndt_status draft_facet(ndt_draft *draft, const ndt_request *request) {
    int i = request->i;
    NDT_TRY(ndt_require_dimension(draft->map, i, 3));
    for (size_t at = 0; at < request->count; at++) {
        NDT_TRY(ndt_require_dart(draft->map, request->darts[at]));
    }
    if (request->count == 0) {
        return NDT_FAIL(draft->map->context, NDT_BAD_ARGUMENT, "a facet needs a ridge");
    }
    ndt_orbit ridge_side = NDT_CELL(i - 2) & NDT_CELL(i - 1) & NDT_CELL(i);
    ndt_draft_touch_orbits(draft, ridge_side, request->darts, request->count);
    family cut = add_children(draft, i, 2);
    for (uint32_t entry = 0; entry < cut.count; entry++) {
        link_facet(&cut, i, ndt_start_of(dart_at(draft, entry)));
        link_facet(&cut, i, ndt_end_of(dart_at(draft, entry)));
    }
    draft->made = child_of(&cut, ndt_start_of(request->darts[0]), 0);
    ndt_draft_verify(draft);
    return NDT_OK;
}

ndt_status ndt_map_insert_facet(ndt_map *map, int i, const ndt_dart *ridges, size_t count,
                                ndt_dart *made) {
    return ndt_perform(map, draft_facet, (ndt_request){.i = i, .darts = ridges, .count = count},
                       NDT_NOT_APPLICABLE, made);
}

ndt_status ndt_map_is_facet_insertable(const ndt_map *map, int i, const ndt_dart *ridges,
                                       size_t count, bool *insertable) {
    return ndt_foretell(map, draft_facet, (ndt_request){.i = i, .darts = ridges, .count = count},
                        insertable);
}
