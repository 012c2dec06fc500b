/* The way up. The cells that a room's walls cover divide it into regions. No piece winds around the
 * outside, and stepping over a facet changes a piece's winding number by how often it has that
 * facet in its boundary; so one search from the outside labels every region with its pieces. */
#include "overlay/stages.h"

#include "base/sets.h"

#include <stdlib.h>

/* So much of a piece, named by its place in the room. */
typedef struct share {
    uint32_t piece;
    int32_t amount;
} share;

typedef struct assembler {
    ndt_arrangement *arrangement;
    ndt_arena *arena; /* for what lasts through one storey */
    int dimension;
    uint32_t *place_of; /* for each cell one dimension down, among the room's facets; or NDT_NONE */
    ndt_indices covering_pieces;
    ndt_covers covers;

    /* Of the room at hand. */
    const uint32_t *pieces;
    ndt_indices facets, step_facets;
    NDT_ARRAY(share) steps, windings;
    ndt_lists step_lists, regions;
    uint32_t *step_order, *region_sides, *region_of;
    uint32_t *first_winding, *end_winding; /* for each region; NDT_NONE until it is reached */
} assembler;

/* The cells that one piece covers. A point covers itself, for which `own` makes room. */
static const ndt_cover *cells_of(const ndt_arrangement *arrangement, int dimension, uint32_t piece,
                                 ndt_cover *own, uint32_t *count) {
    ndt_lists lists = arrangement->cover_lists[dimension];
    *own = (ndt_cover){piece, 1};
    *count = dimension == 0 ? 1 : piece < lists.count ? ndt_list_size(lists, piece) : 0;
    return dimension == 0 || *count == 0 ? own
                                         : arrangement->covers[dimension] + lists.start[piece];
}

static ndt_status list_facets(assembler *self, const uint32_t *walls, uint32_t wall_count) {
    self->facets.count = 0;
    for (uint32_t i = 0; i < wall_count; i++) {
        ndt_cover own;
        uint32_t count = 0;
        const ndt_cover *cells =
            cells_of(self->arrangement, self->dimension - 1, walls[i], &own, &count);
        for (uint32_t j = 0; j < count; j++) {
            if (self->place_of[cells[j].cell] == NDT_NONE) {
                self->place_of[cells[j].cell] = (uint32_t)self->facets.count;
                NDT_TRY(NDT_PUSH(self->arena, &self->facets, cells[j].cell));
            }
        }
    }
    return NDT_OK;
}

/* For each facet, how much of it each piece has in its boundary, in the order of the pieces. */
static ndt_status list_steps(assembler *self, uint32_t piece_count) {
    self->steps.count = self->step_facets.count = 0;
    for (uint32_t piece = 0; piece < piece_count; piece++) {
        ndt_chain walls =
            ndt_tile_facets(&self->arrangement->pieces[self->dimension], self->pieces[piece]);
        for (size_t i = 0; i < walls.count; i++) {
            ndt_cover own;
            uint32_t count = 0;
            const ndt_cover *cells = cells_of(self->arrangement, self->dimension - 1,
                                              ndt_index_of(walls.items[i]), &own, &count);
            for (uint32_t j = 0; j < count; j++) {
                NDT_TRY(NDT_PUSH(self->arena, &self->step_facets, self->place_of[cells[j].cell]));
                NDT_TRY(NDT_PUSH(self->arena, &self->steps,
                                 (share){piece, ndt_sign_in(walls.items[i]) * cells[j].winding}));
            }
        }
    }
    return ndt_group_by_key(self->arrangement->scratch, self->step_facets.items,
                            (uint32_t)self->steps.count, (uint32_t)self->facets.count,
                            &self->step_lists, &self->step_order);
}

/* Works out the windings of the region that has `side`, from those of the region across it. */
static ndt_status step_over(assembler *self, uint32_t side) {
    uint32_t from = self->region_of[side ^ 1], to = self->region_of[side];
    uint32_t old = self->first_winding[from], old_end = self->end_winding[from];
    uint32_t step = self->step_lists.start[side / 2],
             step_end = self->step_lists.start[side / 2 + 1];
    NDT_TRY(NDT_RESERVE(self->arena, &self->windings, old_end - old + step_end - step));
    share *windings = self->windings.items;
    self->first_winding[to] = (uint32_t)self->windings.count;
    while (old < old_end || step < step_end) {
        share sum = {old < old_end ? windings[old].piece : NDT_NONE, 0};
        if (step < step_end) {
            sum.piece = NDT_MIN(sum.piece, self->steps.items[self->step_order[step]].piece);
        }
        if (old < old_end && windings[old].piece == sum.piece) {
            sum.amount = windings[old++].amount;
        }
        for (; step < step_end && self->steps.items[self->step_order[step]].piece == sum.piece;
             step++) {
            sum.amount += ndt_sign_in(side) * self->steps.items[self->step_order[step]].amount;
        }
        if (sum.amount != 0) {
            windings[self->windings.count++] = sum;
        }
    }
    self->end_winding[to] = (uint32_t)self->windings.count;
    return NDT_OK;
}

static ndt_status find_windings(assembler *self, uint32_t outside) {
    ndt_arena *scratch = self->arrangement->scratch;
    uint32_t *queue = NDT_NEW(scratch, uint32_t, self->regions.count), end = 0;
    self->first_winding = NDT_NEW_UNSET(scratch, self->regions.count);
    self->end_winding = NDT_NEW(scratch, uint32_t, self->regions.count);
    if (!queue || !self->first_winding || !self->end_winding) {
        return NDT_OUT_OF_MEMORY;
    }
    self->windings.count = self->first_winding[outside] = self->end_winding[outside] = 0;
    queue[end++] = outside;
    for (uint32_t at = 0; at < end; at++) {
        for (uint32_t i = self->regions.start[queue[at]]; i < self->regions.start[queue[at] + 1];
             i++) {
            uint32_t across = self->region_sides[i] ^ 1;
            if (self->first_winding[self->region_of[across]] == NDT_NONE) {
                NDT_TRY(step_over(self, across));
                queue[end++] = self->region_of[across];
            }
        }
    }
    return NDT_OK;
}

/* A facet with the region on both sides stays in its boundary, once each way: the walk one
 * dimension up must find the ridge there. */
static ndt_status add_cell(assembler *self, uint32_t flat, uint32_t region) {
    ndt_arena *arena = self->arrangement->arena;
    ndt_tiles *level = &self->arrangement->mosaic.levels[self->dimension];
    size_t first = level->facets.count;
    for (uint32_t i = self->regions.start[region]; i < self->regions.start[region + 1]; i++) {
        uint32_t side = self->region_sides[i];
        NDT_TRY(
            NDT_PUSH(arena, &level->facets, ndt_signed_of(self->facets.items[side / 2], side % 2)));
    }
    for (uint32_t i = self->first_winding[region]; i < self->end_winding[region]; i++) {
        share winding = self->windings.items[i];
        NDT_TRY(NDT_PUSH(self->arena, &self->covering_pieces, self->pieces[winding.piece]));
        NDT_TRY(NDT_PUSH(self->arena, &self->covers,
                         (ndt_cover){(uint32_t)level->tiles.count, winding.amount}));
    }
    return ndt_close_tile(arena, level, first, flat);
}

static ndt_status assemble_room(assembler *self, const ndt_storey *storey, ndt_room room,
                                bool keep_all) {
    ndt_arena *scratch = self->arrangement->scratch;
    self->pieces = storey->members.items + room.first_piece;
    NDT_TRY(list_facets(self, self->pieces + room.piece_count, room.wall_count));
    if (self->facets.count == 0) {
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(scratch);
    ndt_division division = {.arrangement = self->arrangement,
                             .facets = self->facets.items,
                             .count = (uint32_t)self->facets.count};
    ndt_view_flat(&division.room, self->arrangement, room.flat);
    NDT_TRY(ndt_find_regions(&division));
    uint32_t side_count = ndt_outside(&division);
    uint32_t region_count = ndt_sets_number(division.sides, side_count + 1);
    self->region_of = division.sides;
    NDT_TRY(ndt_group_by_key(scratch, self->region_of, side_count, region_count, &self->regions,
                             &self->region_sides));
    NDT_TRY(list_steps(self, room.piece_count));
    NDT_TRY(find_windings(self, self->region_of[side_count]));
    for (uint32_t region = 0; region < region_count; region++) {
        if (region != self->region_of[side_count] &&
            (keep_all || self->end_winding[region] > self->first_winding[region])) {
            NDT_TRY(add_cell(self, room.flat, region));
        }
    }
    for (size_t i = 0; i < self->facets.count; i++) {
        self->place_of[self->facets.items[i]] = NDT_NONE;
    }
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}

/* Turns the covers, which are by cell, into lists by piece. */
static ndt_status file_covers(const assembler *self) {
    ndt_arrangement *arrangement = self->arrangement;
    uint32_t count = (uint32_t)self->covers.count, *order = NULL;
    ndt_lists lists;
    NDT_TRY(ndt_group_by_key(self->arena, self->covering_pieces.items, count,
                             (uint32_t)arrangement->pieces[self->dimension].tiles.count, &lists,
                             &order));
    ndt_cover *covers = NDT_NEW(arrangement->arena, ndt_cover, count);
    lists.start = ndt_arena_copy(arrangement->arena, lists.start, (size_t)lists.count + 1,
                                 sizeof *lists.start);
    if (!covers || !lists.start) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        covers[i] = self->covers.items[order[i]];
    }
    arrangement->covers[self->dimension] = covers;
    arrangement->cover_lists[self->dimension] = lists;
    return NDT_OK;
}

static ndt_status assemble_storey(assembler *self, const ndt_storey *storey, uint32_t open) {
    self->place_of =
        NDT_NEW_UNSET(self->arena, ndt_mosaic_size(self->arrangement, &self->arrangement->mosaic,
                                                   self->dimension - 1));
    if (!self->place_of) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < storey->rooms.count; i++) {
        NDT_TRY(assemble_room(self, storey, storey->rooms.items[i],
                              storey->rooms.items[i].flat == open));
    }
    NDT_TRY(ndt_check_cancel(self->arena->context));
    return file_covers(self);
}

static ndt_status arrange(ndt_arrangement *arrangement, ndt_arena *arena, ndt_chain filled,
                          ndt_chain loose) {
    int top = arrangement->dimension;
    ndt_spanning span = {0};
    uint32_t open = NDT_NONE;
    ndt_spanning_add(&span, arrangement, top - 1, loose,
                     NDT_MIN(top, ndt_arrangement_points(arrangement)->dimension - 1) + 2);
    if (span.count == top + 1) {
        NDT_TRY(ndt_intern_flat(arrangement, span, &open));
    }
    ndt_storey storeys[NDT_MAX_DIMENSION + 1] = {0};
    NDT_TRY(ndt_cut_pieces(arrangement, arena, filled, loose, open, storeys));
    for (int dimension = 1; dimension <= top; dimension++) {
        ndt_arena_mark mark = ndt_arena_here(arena);
        NDT_TRY(assemble_storey(
            &(assembler){.arrangement = arrangement, .arena = arena, .dimension = dimension},
            &storeys[dimension], open));
        ndt_arena_rewind(arena, mark);
    }
    return NDT_OK;
}

ndt_status ndt_arrange(ndt_arrangement *arrangement, int dimension, ndt_chain filled,
                       ndt_chain loose) {
    ndt_arena arena = {.context = arrangement->arena->context};
    arrangement->dimension = dimension;
    ndt_status status = arrange(arrangement, &arena, filled, loose);
    ndt_arena_release(&arena);
    return status;
}

static int by_cell(const void *a, const void *b) {
    const ndt_cover *first = a, *second = b;
    return (first->cell > second->cell) - (first->cell < second->cell);
}

ndt_status ndt_arrangement_cover(const ndt_arrangement *arrangement, ndt_arena *arena,
                                 int dimension, ndt_chain chain, ndt_covers *covers) {
    covers->count = 0;
    for (size_t i = 0; i < chain.count; i++) {
        ndt_cover own;
        uint32_t count = 0;
        const ndt_cover *cells =
            cells_of(arrangement, dimension, ndt_index_of(chain.items[i]), &own, &count);
        for (uint32_t j = 0; j < count; j++) {
            NDT_TRY(NDT_PUSH(
                arena, covers,
                (ndt_cover){cells[j].cell, ndt_sign_in(chain.items[i]) * cells[j].winding}));
        }
    }
    if (chain.count < 2 || covers->count < 2) {
        return NDT_OK;
    }
    qsort(covers->items, covers->count, sizeof *covers->items, by_cell);
    size_t kept = 0;
    for (size_t i = 0; i < covers->count; i++) {
        ndt_cover sum = covers->items[i];
        while (i + 1 < covers->count && covers->items[i + 1].cell == sum.cell) {
            sum.winding += covers->items[++i].winding;
        }
        covers->items[kept] = sum;
        kept += sum.winding != 0;
    }
    covers->count = kept;
    return NDT_OK;
}
