/* The cells are copied to a complex of their own and cut (wireframe_cut.c). Sheets of them are
 * grown (wireframe_sheets.c) and arranged (wireframe_panes.c), and of the panes that result, those
 * that make a closed surface are chosen (wireframe_choice.c).
 *
 * Real models have steps and slivers that are smaller than the tolerance, and a sheet that is as
 * thick as the tolerance swallows them. So the sheets are sought in rounds, from exact to the whole
 * tolerance, until every wire is in a surface; and edges that only come near each other are cut in
 * a second attempt, where the first left them without one. docs/build.md has the rules. */
#include "overlay/wireframe.h"

#include "exact/predicates.h"
#include "overlay/wireframe_stages.h"

static const struct {
    double thickness; /* as a share of the tolerance */
    int omissions;
} SCHEDULE[] = {{0, 0}, {0.125, 0}, {0.0625, 0}, {0.125, 2}, {0.375, 1}, {1, 0}};

enum {
    ROUNDS = sizeof SCHEDULE / sizeof *SCHEDULE,
};

typedef struct attempt {
    ndt_wireframe *wireframe;
    ndt_wires wires;
    ndt_cell *copies[NDT_MAX_DIMENSION + 1]; /* of each origin; the index NDT_NONE if it has none */
    uint32_t uncut_count;                    /* the wires that are such copies */
    ndt_cell_list *parts;                    /* of each of those */
    bool came_near;

    ndt_pane_role *roles;
    bool *is_loose; /* for each wire, whether any of it is in no surface */
    bool is_closed;
} attempt;

ndt_status ndt_wires_gather_points(ndt_wires *wires) {
    const ndt_complex *complex = wires->complex;
    uint32_t count = ndt_complex_cell_count(complex, 0);
    ndt_vertices vertices = {complex->space, count, complex->coordinates.items, NULL};
    return ndt_points_gather(wires->arena, &vertices, NULL, count, &wires->points);
}

ndt_status ndt_wires_parents(const ndt_wires *wires, int dimension, const bool *wanted,
                             ndt_links *parents) {
    ndt_indices children = {0}, owners = {0};
    ndt_arena_mark mark = ndt_arena_here(wires->scratch);
    for (uint32_t cell = 0; cell < ndt_complex_cell_count(wires->complex, dimension); cell++) {
        ndt_cells facets = ndt_facets_of(wires->complex, ndt_cell_at(dimension, cell));
        for (size_t i = 0; i < facets.count && wanted[cell]; i++) {
            NDT_TRY(NDT_PUSH(wires->scratch, &children, facets.items[i].index));
            NDT_TRY(NDT_PUSH(wires->scratch, &owners, cell));
        }
    }
    NDT_TRY(ndt_group_by_key(wires->arena, children.items, (uint32_t)children.count,
                             ndt_complex_cell_count(wires->complex, dimension - 1), &parents->lists,
                             &parents->items));
    for (size_t i = 0; i < owners.count; i++) {
        parents->items[i] = owners.items[parents->items[i]];
    }
    ndt_arena_rewind(wires->scratch, mark);
    return NDT_OK;
}

bool ndt_wires_fit(const ndt_wires *wires, ndt_indices vertices, int dimension, double tolerance,
                   ndt_flat *flat) {
    uint32_t count = (uint32_t)vertices.count, farthest = 0;
    double distance = 0;
    ndt_flat_fit(flat, &wires->points, vertices.items, count, dimension);
    return !ndt_flat_exceeds(flat, &wires->points, vertices.items, count, tolerance, &farthest,
                             &distance);
}

static ndt_status mention_vertices(const ndt_wires *wires, ndt_cells cells, ndt_indices *vertices) {
    for (const ndt_cell *cell = cells.items; cell < cells.items + cells.count; cell++) {
        NDT_TRY(cell->dimension == 0
                    ? NDT_PUSH(wires->scratch, vertices, cell->index)
                    : mention_vertices(wires, ndt_facets_of(wires->complex, *cell), vertices));
    }
    return NDT_OK;
}

ndt_status ndt_wires_vertices(const ndt_wires *wires, ndt_cells cells, ndt_indices *vertices) {
    NDT_TRY(mention_vertices(wires, cells, vertices));
    uint32_t *distinct = NDT_NEW(wires->scratch, uint32_t, vertices->count), count = 0;
    NDT_TRY(distinct ? ndt_rank_distinct(wires->scratch, vertices->items, (uint32_t)vertices->count,
                                         NULL, distinct, &count)
                     : NDT_OUT_OF_MEMORY);
    *vertices = (ndt_indices){distinct, count, count};
    return NDT_OK;
}

static ndt_status copy_wires(attempt *self) {
    ndt_load *load = self->wireframe->load;
    ndt_copier *lender = self->wireframe->lender;
    int top = self->wires.dimension;
    lender->to = self->wires.complex;
    for (size_t i = 0; i < load->origins[top].count; i++) {
        ndt_origin *origin = &load->origins[top].items[i];
        ndt_cell copy;
        ndt_status status =
            origin->fault ? NDT_OK : ndt_copy_cell(lender, ndt_cell_at(top, origin->cell), &copy);
        origin->fault = status == NDT_BAD_INPUT ? "has no extent" : origin->fault;
        NDT_TRY(status == NDT_BAD_INPUT ? NDT_OK : status);
    }
    for (int dimension = 0; dimension <= top; dimension++) {
        self->copies[dimension] = NDT_NEW(load->arena, ndt_cell, load->origins[dimension].count);
        NDT_TRY(self->copies[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
        for (size_t i = 0; i < load->origins[dimension].count; i++) {
            ndt_cell *image = &lender->images[dimension][load->origins[dimension].items[i].cell];
            self->copies[dimension][i] = *image;
            image->index = NDT_NONE;
        }
    }
    self->uncut_count = ndt_complex_cell_count(self->wires.complex, top);
    return NDT_OK;
}

static ndt_status cut_wires(attempt *self, const bool *loose) {
    ndt_wires *wires = &self->wires;
    self->parts = NDT_NEW_ZEROED(wires->arena, ndt_cell_list, self->uncut_count);
    NDT_TRY(self->parts ? ndt_wires_gather_points(wires) : NDT_OUT_OF_MEMORY);
    NDT_TRY(wires->dimension == 1 ? ndt_cut_wires(wires, loose, self->parts, &self->came_near)
                                  : NDT_OK);
    for (uint32_t wire = 0; wire < self->uncut_count && wires->dimension > 1; wire++) {
        NDT_TRY(NDT_PUSH(wires->arena, &self->parts[wire], ndt_cell_at(wires->dimension, wire)));
    }
    wires->count = ndt_complex_cell_count(wires->complex, wires->dimension);
    wires->is_whole = NDT_NEW_ZEROED(wires->arena, bool, wires->count);
    NDT_TRY(wires->is_whole ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t wire = 0; wire < self->uncut_count; wire++) {
        for (size_t i = 0; i < self->parts[wire].count; i++) {
            wires->is_whole[self->parts[wire].items[i].index] = true;
        }
    }
    return NDT_OK;
}

static ndt_status list_corners(ndt_wires *wires) {
    uint32_t *start = NDT_NEW_ZEROED(wires->arena, uint32_t, (size_t)wires->count + 1);
    ndt_indices corners = {0};
    NDT_TRY(start ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t wire = 0; wire < wires->count; wire++) {
        ndt_arena_mark mark = ndt_arena_here(wires->scratch);
        ndt_cell cell = ndt_cell_at(wires->dimension, wire);
        ndt_indices own = {0};
        NDT_TRY(ndt_wires_vertices(wires, ndt_one_cell(&cell), &own));
        NDT_TRY(NDT_APPEND(wires->arena, &corners, own.items, own.count));
        start[wire + 1] = (uint32_t)corners.count;
        ndt_arena_rewind(wires->scratch, mark);
    }
    wires->corners = (ndt_links){{start, wires->count}, corners.items};
    return NDT_OK;
}

/* Only where the wires span two dimensions more than their own does each bound two panes. */
static ndt_status may_outline_solids(const ndt_wires *wires, bool *may) {
    uint32_t count = wires->points.count;
    ndt_indices all = {ndt_sets_create(wires->arena, count), count, count};
    ndt_flat flat;
    NDT_TRY(all.items ? NDT_OK : NDT_OUT_OF_MEMORY);
    *may = ndt_affine_rank(&wires->points, all.items, count, NULL, NULL) == wires->dimension + 2 &&
           !ndt_wires_fit(wires, all, wires->dimension + 1, wires->tolerance, &flat);
    return NDT_OK;
}

static ndt_status choose(attempt *self, bool seek_surfaces) {
    ndt_wires *wires = &self->wires;
    self->roles = NDT_NEW(wires->arena, ndt_pane_role, wires->rounds.count);
    self->is_loose = ndt_arena_filled(wires->arena, wires->count, sizeof(bool), true);
    NDT_TRY(self->roles && self->is_loose ? ndt_choose_panes(wires, seek_surfaces, self->roles)
                                          : NDT_OUT_OF_MEMORY);
    for (uint32_t pane = 0; pane < wires->rounds.count; pane++) {
        ndt_cells facets = ndt_pane_wires(wires, pane);
        for (size_t i = 0; i < facets.count && self->roles[pane] == NDT_PANE_SKIN; i++) {
            self->is_loose[facets.items[i].index] = false;
        }
    }
    self->is_closed = true;
    for (uint32_t wire = 0; wire < self->uncut_count; wire++) {
        bool is_loose = false;
        for (size_t i = 0; i < self->parts[wire].count; i++) {
            is_loose |= self->is_loose[self->parts[wire].items[i].index];
        }
        self->is_loose[wire] = is_loose;
        self->is_closed &= !is_loose;
    }
    return NDT_OK;
}

static ndt_status run_rounds(attempt *self) {
    ndt_wires *wires = &self->wires;
    bool seek_surfaces = false;
    NDT_TRY(may_outline_solids(wires, &seek_surfaces));
    int first = seek_surfaces && wires->tolerance > 0 ? 0 : ROUNDS - 1;
    for (int round = first; round < ROUNDS; round++) {
        NDT_TRY(ndt_find_panes(wires, SCHEDULE[round].thickness * wires->tolerance,
                               SCHEDULE[round].omissions));
        if (round == ROUNDS - 1 || self->wireframe->climbs) {
            NDT_TRY(choose(self, seek_surfaces));
        }
        if (self->is_closed) {
            break;
        }
    }
    return NDT_OK;
}

/* `loose` is that of an earlier attempt, or NULL. */
static ndt_status try_once(attempt *self, const bool *loose) {
    const ndt_complex *input = self->wireframe->load->inputs[0];
    NDT_TRY(ndt_complex_create(input->context, input->space, &self->wires.complex));
    NDT_TRY(copy_wires(self));
    NDT_TRY(cut_wires(self, loose));
    NDT_TRY(list_corners(&self->wires));
    return self->wires.count > 0 ? run_rounds(self) : NDT_OK;
}

/* Panes of several rounds may overlap, so those that were not chosen must be of the last. */
static bool stays(const attempt *self, uint32_t pane, bool keep_all) {
    ndt_pane_role role = self->roles[pane];
    return role == NDT_PANE_SKIN || role == NDT_PANE_WALL ||
           (self->wires.rounds.items[pane] == self->wires.round &&
            (keep_all || role == NDT_PANE_UNSURE));
}

static ndt_status copy_panes(const attempt *self, ndt_copier *copier, bool keep_all) {
    for (uint32_t pane = 0; pane < self->wires.rounds.count; pane++) {
        ndt_cell copy;
        if (stays(self, pane, keep_all)) {
            NDT_TRY(ndt_copy_cell(copier, ndt_cell_at(self->wires.dimension + 1, pane), &copy));
            NDT_TRY(NDT_PUSH(self->wires.arena, &self->wireframe->cells, copy));
        }
    }
    return NDT_OK;
}

static ndt_status list_images(const attempt *self, const ndt_copier *copier, ndt_cell copy,
                              ndt_cell_list *images) {
    ndt_cell whole = ndt_cell_at(copy.dimension, copy.index);
    ndt_cell_list parts = copy.dimension == self->wires.dimension ? self->parts[copy.index]
                                                                  : (ndt_cell_list){&whole, 1, 1};
    for (size_t i = 0; i < parts.count; i++) {
        ndt_cell image = copier->images[copy.dimension][parts.items[i].index];
        if (image.index != NDT_NONE) {
            NDT_TRY(NDT_PUSH(self->wires.arena, images,
                             ndt_reversed_if(image, copy.reversed != parts.items[i].reversed)));
        }
    }
    return NDT_OK;
}

static ndt_status deliver(const attempt *self, ndt_complex *output) {
    ndt_wireframe *wireframe = self->wireframe;
    const ndt_load *load = wireframe->load;
    ndt_copier copier;
    NDT_TRY(ndt_copier_start(&copier, load->scratch, self->wires.complex, output));
    NDT_TRY(wireframe->climbs ? copy_panes(self, &copier, false) : NDT_OK);
    NDT_TRY(wireframe->cells.count == 0 ? copy_panes(self, &copier, true) : NDT_OK);
    for (int dimension = 0; dimension <= wireframe->dimension; dimension++) {
        size_t count = load->origins[dimension].count;
        ndt_cell_list *images = NDT_NEW_ZEROED(load->arena, ndt_cell_list, count);
        NDT_TRY(images ? NDT_OK : NDT_OUT_OF_MEMORY);
        for (size_t i = 0; i < count; i++) {
            ndt_cell copy = self->copies[dimension][i];
            NDT_TRY(copy.index == NDT_NONE ? NDT_OK : list_images(self, &copier, copy, &images[i]));
        }
        wireframe->images[dimension] = images;
    }
    return NDT_OK;
}

static ndt_status fill(attempt *first, attempt *second, ndt_complex *output) {
    NDT_TRY(try_once(first, NULL));
    if (first->is_closed || !first->came_near) {
        return deliver(first, output);
    }
    NDT_TRY(try_once(second, first->is_loose));
    return deliver(second, output);
}

ndt_status ndt_fill_wireframe(ndt_wireframe *wireframe, ndt_complex *output) {
    const ndt_load *load = wireframe->load;
    ndt_arena work = {.context = output->context};
    ndt_arena_mark mark = ndt_arena_here(load->scratch);
    attempt first = {wireframe,
                     .wires = {load->arena, load->scratch, &work, .dimension = wireframe->dimension,
                               .tolerance = load->tolerance}};
    attempt second = first;
    ndt_status status = fill(&first, &second, output);
    ndt_complex_destroy(first.wires.complex);
    ndt_complex_destroy(second.wires.complex);
    ndt_arena_release(&work);
    ndt_arena_rewind(load->scratch, mark);
    return status;
}

ndt_status ndt_wireframe_images(const ndt_wireframe *wireframe, ndt_cell cell,
                                ndt_cell_list *images) {
    const ndt_load *load = wireframe->load;
    const ndt_origin *origin = ndt_load_find(load, 0, cell);
    ndt_cell_list own =
        origin ? wireframe->images[cell.dimension][origin - load->origins[cell.dimension].items]
               : (ndt_cell_list){0};
    for (size_t i = 0; i < own.count; i++) {
        NDT_TRY(NDT_PUSH(load->arena, images, ndt_reversed_if(own.items[i], cell.reversed)));
    }
    return NDT_OK;
}
