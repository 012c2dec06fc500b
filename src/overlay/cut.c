/* The way down. Two walls of a room that lie in different flats can share only what lies in both:
 * each flat receives the other wall's section as a seam. The two seams lie in one flat again, which
 * is divided once for both, and so their cells will fit. A seam may reach beyond the wall that it
 * was made for; that costs cuts, but never a wrong one. */
#include "overlay/stages.h"

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/contact.h"
#include "overlay/section.h"

enum {
    FEW_FACETS = 16,
    MANY_SECTIONS = 1 << 14,
};

/* Pieces, each with the flat that it goes to. */
typedef struct deliveries {
    ndt_indices flats, pieces;
} deliveries;

typedef struct cutter {
    ndt_arrangement *arrangement;
    ndt_arena *arena;
    ndt_slicer slicer;
    ndt_space3 space; /* if the space is 3D */
    int dimension;    /* of the walls */
    const uint32_t *walls;
    ndt_boxes boxes;
    ndt_plane3 *triangles; /* of the walls with three sides, if they are faces in 3D */
    deliveries seams;      /* for the storey below */
    ndt_indices candidates[2];
    ndt_status status;
} cutter;

static ndt_status deliver(ndt_arena *arena, deliveries *to, uint32_t flat, uint32_t piece) {
    NDT_TRY(NDT_PUSH(arena, &to->flats, flat));
    return NDT_PUSH(arena, &to->pieces, piece);
}

static ndt_tile wall_tile(const cutter *self, uint32_t wall) {
    return self->arrangement->pieces[self->dimension].tiles.items[self->walls[wall]];
}

static ndt_chain wall_facets(const cutter *self, uint32_t wall) {
    return ndt_tile_facets(&self->arrangement->pieces[self->dimension], self->walls[wall]);
}

static void seam_box(const cutter *self, uint32_t seam, double *box) {
    const ndt_points *points = ndt_arrangement_points(self->arrangement);
    ndt_box_empty(box, points->dimension);
    ndt_tile_widen(box, points, self->arrangement->pieces, self->dimension - 1, seam);
}

static bool is_plainly_a_facet(const cutter *self, uint32_t piece, uint32_t wall) {
    ndt_chain facets = wall_facets(self, wall);
    for (size_t i = 0; i < NDT_MIN(facets.count, FEW_FACETS); i++) {
        if (ndt_index_of(facets.items[i]) == piece) {
            return true;
        }
    }
    return false;
}

/* Appends the facets of one wall that lie in the flat of another, at which the slicer aims. */
static ndt_status list_contacts(cutter *self, uint32_t wall, ndt_indices *seams) {
    ndt_chain facets = wall_facets(self, wall);
    for (size_t i = 0; i < facets.count; i++) {
        if (ndt_slicer_reach(&self->slicer, self->dimension - 1, ndt_index_of(facets.items[i])) ==
            NDT_ON) {
            NDT_TRY(NDT_PUSH(self->arena, seams, facets.items[i]));
        }
    }
    return NDT_OK;
}

/* A wall that stays on one side of the other's flat can touch it only with its own facets. */
static ndt_status lean(cutter *self, uint32_t wall, uint32_t against) {
    ndt_indices *contacts = &self->candidates[0];
    contacts->count = 0;
    NDT_TRY(list_contacts(self, wall, contacts));
    for (size_t i = 0; i < contacts->count; i++) {
        uint32_t seam = ndt_index_of(contacts->items[i]);
        double box[2 * NDT_MAX_DIMENSION];
        if (is_plainly_a_facet(self, seam, against)) {
            continue;
        }
        seam_box(self, seam, box);
        if (ndt_boxes_meet(box, ndt_box(self->boxes, against), self->boxes.dimension)) {
            NDT_TRY(deliver(self->arena, &self->seams, self->slicer.wall, seam));
        }
    }
    return NDT_OK;
}

/* For two seams in one flat. */
static bool may_overlap(const cutter *self, uint32_t a, uint32_t b) {
    if (self->dimension == 2) {
        const ndt_points *points = ndt_arrangement_points(self->arrangement);
        const ndt_signed *p = ndt_tile_facets(&self->arrangement->pieces[1], a).items;
        const ndt_signed *q = ndt_tile_facets(&self->arrangement->pieces[1], b).items;
        return ndt_compare_points(points, ndt_index_of(p[0]), ndt_index_of(q[1])) < 0 &&
               ndt_compare_points(points, ndt_index_of(q[0]), ndt_index_of(p[1])) < 0;
    }
    double first[2 * NDT_MAX_DIMENSION], second[2 * NDT_MAX_DIMENSION];
    seam_box(self, a, first);
    seam_box(self, b, second);
    return ndt_boxes_meet(first, second, self->boxes.dimension);
}

static ndt_status cross(cutter *self, const uint32_t pair[2]) {
    /* Pairs come in spatial order, so old sections are seldom asked for again. Points and edges are
     * stored once anyway; a higher section would be made twice. */
    if (self->dimension <= 2 && self->slicer.sections.count > MANY_SECTIONS) {
        self->slicer.sections.count = self->slicer.chains.count = 0;
        ndt_table_clear(&self->slicer.section_table);
    }
    uint32_t flats[2] = {wall_tile(self, pair[0]).flat, wall_tile(self, pair[1]).flat};
    for (int i = 0; i < 2; i++) {
        ndt_chain section;
        ndt_slicer_aim(&self->slicer, flats[!i]);
        NDT_TRY(ndt_slicer_section(&self->slicer, self->dimension, self->walls[pair[i]], &section));
        if (self->dimension == 1) { /* both sections are the same point */
            NDT_TRY(deliver(self->arena, &self->seams, flats[0], ndt_index_of(section.items[0])));
            return deliver(self->arena, &self->seams, flats[1], ndt_index_of(section.items[0]));
        }
        self->candidates[i].count = 0;
        NDT_TRY(ndt_chain_append(self->arena, &self->candidates[i], section, false));
        NDT_TRY(list_contacts(self, pair[i], &self->candidates[i]));
    }
    for (size_t i = 0; i < self->candidates[0].count; i++) {
        for (size_t j = 0; j < self->candidates[1].count; j++) {
            uint32_t a = ndt_index_of(self->candidates[0].items[i]);
            uint32_t b = ndt_index_of(self->candidates[1].items[j]);
            if (may_overlap(self, a, b)) {
                NDT_TRY(deliver(self->arena, &self->seams, flats[1], a));
                NDT_TRY(deliver(self->arena, &self->seams, flats[0], b));
            }
        }
    }
    return NDT_OK;
}

static ndt_status find_triangles(cutter *self, uint32_t count) {
    const ndt_tiles *edges = &self->arrangement->pieces[1];
    self->triangles = NULL;
    if (self->dimension != 2 || self->boxes.dimension != 3) {
        return NDT_OK;
    }
    self->space.points = *ndt_arrangement_points(self->arrangement);
    self->triangles = NDT_NEW(self->arrangement->scratch, ndt_plane3, count);
    for (uint32_t wall = 0; self->triangles && wall < count; wall++) {
        ndt_chain sides = wall_facets(self, wall);
        if (sides.count == 3) {
            const ndt_signed *first = ndt_tile_facets(edges, ndt_index_of(sides.items[0])).items;
            const ndt_signed *second = ndt_tile_facets(edges, ndt_index_of(sides.items[1])).items;
            uint32_t a = ndt_index_of(first[0]), b = ndt_index_of(first[1]),
                     c = ndt_index_of(second[0]);
            ndt_plane3_through(&self->triangles[wall], &self->space, a, b,
                               c == a || c == b ? ndt_index_of(second[1]) : c);
        }
    }
    return self->triangles ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* Neighbours in a curved mesh often reach across each other's planes, and yet share no segment but
 * a common side. For triangles in 3D, predicates show that without constructing their sections. */
static bool need_no_seam(cutter *self, const uint32_t pair[2]) {
    if (!self->triangles || wall_tile(self, pair[0]).count != 3 ||
        wall_tile(self, pair[1]).count != 3) {
        return false;
    }
    ndt_chain own = wall_facets(self, pair[0]);
    for (size_t i = 0; i < own.count; i++) {
        if (is_plainly_a_facet(self, ndt_index_of(own.items[i]), pair[1])) {
            return true;
        }
    }
    const ndt_plane3 *a = &self->triangles[pair[0]], *b = &self->triangles[pair[1]];
    int sides[2][3];
    self->space.points = *ndt_arrangement_points(self->arrangement);
    return ndt_triangles_contact(&self->space, (ndt_triangle3){a->through, a},
                                 (ndt_triangle3){b->through, b}, sides) < NDT_CONTACT_SEGMENT;
}

static ndt_status cut_pair(cutter *self, uint32_t a, uint32_t b) {
    bool swap = wall_tile(self, b).count < wall_tile(self, a).count;
    const uint32_t pair[2] = {swap ? b : a, swap ? a : b};
    if (wall_tile(self, a).flat == wall_tile(self, b).flat || need_no_seam(self, pair)) {
        return NDT_OK;
    }
    for (int i = 0; i < 2; i++) {
        ndt_slicer_aim(&self->slicer, wall_tile(self, pair[!i]).flat);
        unsigned reach = ndt_slicer_reach(&self->slicer, self->dimension, self->walls[pair[i]]);
        if ((reach & NDT_ACROSS) != NDT_ACROSS) {
            return reach & NDT_ON ? lean(self, pair[i], pair[!i]) : NDT_OK;
        }
    }
    return cross(self, pair);
}

static bool visit_pair(void *data, uint32_t a, uint32_t b) {
    cutter *self = data;
    self->status = cut_pair(self, a, b);
    return self->status == NDT_OK;
}

static ndt_status cut_walls(cutter *self, uint32_t flat, const uint32_t *walls, uint32_t count) {
    ndt_arena *scratch = self->arrangement->scratch;
    const ndt_points *points = ndt_arrangement_points(self->arrangement);
    size_t box_size = 2 * (size_t)points->dimension;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    double *bounds = NDT_NEW(scratch, double, box_size *count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        ndt_box_empty(bounds + box_size * i, points->dimension);
        ndt_tile_widen(bounds + box_size * i, points, self->arrangement->pieces, self->dimension,
                       walls[i]);
    }
    self->walls = walls;
    self->boxes = (ndt_boxes){points->dimension, count, bounds};
    NDT_TRY(find_triangles(self, count));
    NDT_TRY(ndt_slicer_enter(&self->slicer, flat));
    NDT_TRY(ndt_box_pairs(scratch, self->boxes, visit_pair, self));
    ndt_arena_rewind(scratch, mark);
    return self->status;
}

/* Appends each of the pieces once, unless it has collapsed. */
static ndt_status list_once(cutter *self, int dimension, uint32_t *pieces, size_t count,
                            ndt_indices *list) {
    NDT_TRY(ndt_sort(self->arrangement->scratch, pieces, count, NULL, NULL));
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && pieces[i] == pieces[i - 1]) {
            continue;
        }
        NDT_TRY(dimension > 0 ? ndt_place_piece(self->arrangement, dimension, pieces[i]) : NDT_OK);
        if (dimension == 0 ||
            self->arrangement->pieces[dimension].tiles.items[pieces[i]].flat != NDT_NONE) {
            NDT_TRY(NDT_PUSH(self->arena, list, pieces[i]));
        }
    }
    return NDT_OK;
}

/* What was delivered to each flat: the pieces of flat f are list f. */
typedef struct sorted_deliveries {
    ndt_lists lists;
    uint32_t *pieces;
} sorted_deliveries;

static ndt_status sort_deliveries(const cutter *self, deliveries *made, sorted_deliveries *sorted) {
    NDT_TRY(ndt_group_by_key(self->arrangement->scratch, made->flats.items,
                             (uint32_t)made->flats.count, (uint32_t)self->arrangement->flats.count,
                             &sorted->lists, &sorted->pieces));
    for (size_t i = 0; i < made->pieces.count; i++) {
        sorted->pieces[i] = made->pieces.items[sorted->pieces[i]];
    }
    made->flats.count = made->pieces.count = 0;
    return NDT_OK;
}

static ndt_status furnish_room(cutter *self, uint32_t flat, sorted_deliveries own,
                               sorted_deliveries seams, ndt_storey *storey) {
    ndt_arena *scratch = self->arrangement->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    ndt_room room = {.flat = flat, .first_piece = (uint32_t)storey->members.count};
    NDT_TRY(list_once(self, self->dimension + 1, own.pieces + own.lists.start[flat],
                      ndt_list_size(own.lists, flat), &storey->members));
    room.piece_count = (uint32_t)storey->members.count - room.first_piece;
    ndt_indices walls = {0};
    NDT_TRY(NDT_APPEND(scratch, &walls, seams.pieces + seams.lists.start[flat],
                       ndt_list_size(seams.lists, flat)));
    for (size_t i = room.first_piece; i < storey->members.count; i++) {
        ndt_chain facets = ndt_tile_facets(&self->arrangement->pieces[self->dimension + 1],
                                           storey->members.items[i]);
        for (size_t j = 0; j < facets.count; j++) {
            NDT_TRY(NDT_PUSH(scratch, &walls, ndt_index_of(facets.items[j])));
        }
    }
    NDT_TRY(list_once(self, self->dimension, walls.items, walls.count, &storey->members));
    room.wall_count = (uint32_t)storey->members.count - room.first_piece - room.piece_count;
    ndt_arena_rewind(scratch, mark);
    return NDT_PUSH(self->arena, &storey->rooms, room);
}

/* Takes the pieces in `own` and the seams, and leaves there those for the storey below. */
static ndt_status cut_storey(cutter *self, deliveries *own, ndt_storey *storey) {
    ndt_arena_mark mark = ndt_arena_here(self->arrangement->scratch);
    sorted_deliveries pieces, seams;
    NDT_TRY(sort_deliveries(self, own, &pieces));
    NDT_TRY(sort_deliveries(self, &self->seams, &seams));
    for (uint32_t flat = 0; flat < pieces.lists.count; flat++) {
        if (ndt_list_size(pieces.lists, flat) + ndt_list_size(seams.lists, flat) > 0) {
            NDT_TRY(furnish_room(self, flat, pieces, seams, storey));
        }
    }
    ndt_arena_rewind(self->arrangement->scratch, mark);
    for (size_t i = 0; i < storey->rooms.count && self->dimension > 0; i++) {
        ndt_room room = storey->rooms.items[i];
        const uint32_t *walls = storey->members.items + room.first_piece + room.piece_count;
        NDT_TRY(ndt_check_cancel(self->arena->context));
        NDT_TRY(cut_walls(self, room.flat, walls, room.wall_count));
        for (uint32_t wall = 0; wall < room.wall_count; wall++) {
            NDT_TRY(deliver(self->arena, own, wall_tile(self, wall).flat, walls[wall]));
        }
    }
    return NDT_OK;
}

static ndt_status cut_all(cutter *self, ndt_chain filled, ndt_chain loose, uint32_t open,
                          ndt_storey *storeys) {
    ndt_arrangement *arrangement = self->arrangement;
    int top = arrangement->dimension;
    deliveries own = {0};
    for (size_t i = 0; i < filled.count; i++) {
        uint32_t piece = ndt_index_of(filled.items[i]);
        NDT_TRY(ndt_place_piece(arrangement, top, piece));
        uint32_t flat = arrangement->pieces[top].tiles.items[piece].flat;
        NDT_TRY(flat == NDT_NONE ? NDT_OK : deliver(self->arena, &own, flat, piece));
    }
    for (size_t i = 0; i < loose.count && open != NDT_NONE; i++) {
        NDT_TRY(deliver(self->arena, &self->seams, open, ndt_index_of(loose.items[i])));
    }
    for (self->dimension = top - 1; self->dimension >= 0; self->dimension--) {
        NDT_TRY(cut_storey(self, &own, &storeys[self->dimension + 1]));
    }
    return NDT_OK;
}

ndt_status ndt_cut_pieces(ndt_arrangement *arrangement, ndt_arena *arena, ndt_chain filled,
                          ndt_chain loose, uint32_t open, ndt_storey *storeys) {
    const ndt_points *points = ndt_arrangement_points(arrangement);
    cutter self = {.arrangement = arrangement, .arena = arena};
    if (points->dimension == 3) {
        self.space = ndt_space3_of(*points);
    }
    ndt_slicer_open(&self.slicer, arrangement);
    ndt_status status = cut_all(&self, filled, loose, open, storeys);
    ndt_slicer_close(&self.slicer);
    return status;
}
