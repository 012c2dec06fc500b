/* A sheet is arranged as seen in its flat. Each bounded region there is lifted back by naming the
 * wires around it, so a pane has the wires' own vertices, and fits its neighbours exactly. */
#include "overlay/wireframe_stages.h"

#include "base/sort.h"
#include "overlay/bent.h"

#include <math.h>

/* A cell of the sheet's closure, with its pieces in the image. */
typedef struct shadow {
    ndt_cell cell;
    ndt_indices pieces;
} shadow;

typedef struct projector {
    ndt_wires *wires;
    ndt_sheet sheet;
    ndt_arena *arena;
    ndt_arrangement arrangement;
    NDT_ARRAY(shadow) shadows;
    ndt_table table;

    /* For each cell of the mosaic, a wire that covers it: its place in the sheet, turned like the
     * cell. And for each wire: how many cells it covers, and how many of those the region has. */
    ndt_signed *owners;
    uint32_t *sizes, *present;
    bool has_slivers;
} projector;

typedef struct shadow_key {
    const shadow *shadows;
    ndt_cell cell;
} shadow_key;

static bool is_shadow(const void *key, uint32_t item) {
    const shadow_key *wanted = key;
    ndt_cell cell = wanted->shadows[item].cell;
    return cell.index == wanted->cell.index && cell.dimension == wanted->cell.dimension;
}

static uint64_t hash_cell(ndt_cell cell) {
    return ndt_hash_word(cell.dimension, cell.index);
}

static ndt_status remember(projector *self, shadow made) {
    NDT_TRY(ndt_table_reserve(self->arena, &self->table, 1));
    ndt_table_intern(&self->table, hash_cell(made.cell), is_shadow,
                     &(shadow_key){self->shadows.items, made.cell}, (uint32_t)self->shadows.count);
    return NDT_PUSH(self->arena, &self->shadows, made);
}

/* The pieces of a cell, unreversed. Those of the vertices are known from the start. */
static ndt_status cast(projector *self, ndt_cell cell, ndt_chain *pieces) {
    uint32_t known = ndt_table_find(&self->table, hash_cell(cell), is_shadow,
                                    &(shadow_key){self->shadows.items, cell});
    if (known != NDT_NONE) {
        *pieces = ndt_chain_of(self->shadows.items[known].pieces);
        return NDT_OK;
    }
    ndt_cells facets = ndt_facets_of(self->wires->complex, cell);
    ndt_indices boundary = {0};
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(cast(self, facets.items[i], pieces));
        NDT_TRY(ndt_chain_append(self->arena, &boundary, *pieces, facets.items[i].reversed));
    }
    shadow made = {.cell = cell};
    const char *fault = NULL; /* then it has no pieces, and bounds nothing */
    ndt_chain cycle = ndt_chain_of(boundary);
    NDT_TRY(cell.dimension > 1 &&
                    ndt_chain_rank(&self->arrangement, cell.dimension - 1, cycle) > cell.dimension
                ? ndt_arrangement_add_bent(&self->arrangement, cell.dimension, cycle, HUGE_VAL,
                                           &made.pieces, &fault)
                : ndt_arrangement_add(&self->arrangement, cell.dimension, cycle, &made.pieces));
    *pieces = ndt_chain_of(made.pieces);
    return remember(self, made);
}

static ndt_status arrange_image(projector *self) {
    const ndt_wires *wires = self->wires;
    ndt_indices vertices = {0}, loose = {0};
    ndt_points image;
    NDT_TRY(ndt_wires_vertices(wires, self->sheet.cells, &vertices));
    NDT_TRY(ndt_flat_project(self->arena, self->sheet.flat, &wires->points, vertices.items,
                             (uint32_t)vertices.count, &image));
    uint32_t *first = NDT_NEW(self->arena, uint32_t, vertices.count);
    NDT_TRY(first ? ndt_arrangement_start(&self->arrangement, self->arena, wires->scratch, &image,
                                          first)
                  : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < vertices.count; i++) {
        first[i] = ndt_signed_of(first[i], false);
        NDT_TRY(remember(self, (shadow){ndt_cell_at(0, vertices.items[i]), {first + i, 1, 1}}));
    }
    for (size_t i = 0; i < self->sheet.cells.count; i++) {
        ndt_chain pieces;
        NDT_TRY(cast(self, self->sheet.cells.items[i], &pieces));
        NDT_TRY(ndt_chain_append(self->arena, &loose, pieces, false));
    }
    return ndt_arrange(&self->arrangement, wires->dimension + 1, (ndt_chain){0},
                       ndt_chain_of(loose));
}

static ndt_status find_owners(projector *self) {
    const ndt_arrangement *arrangement = &self->arrangement;
    int dimension = self->wires->dimension;
    self->owners =
        NDT_NEW_UNSET(self->arena, ndt_mosaic_size(arrangement, &arrangement->mosaic, dimension));
    self->sizes = NDT_NEW(self->arena, uint32_t, self->sheet.cells.count);
    self->present = NDT_NEW_ZEROED(self->arena, uint32_t, self->sheet.cells.count);
    if (!self->owners || !self->sizes || !self->present) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_covers covers = {0};
    for (uint32_t i = (uint32_t)self->sheet.cells.count; i-- > 0;) {
        ndt_chain pieces;
        NDT_TRY(cast(self, self->sheet.cells.items[i], &pieces));
        NDT_TRY(ndt_arrangement_cover(arrangement, self->arena, dimension, pieces, &covers));
        self->sizes[i] = (uint32_t)covers.count;
        for (size_t j = 0; j < covers.count; j++) {
            self->owners[covers.items[j].cell] = ndt_signed_of(i, covers.items[j].winding < 0);
        }
    }
    return NDT_OK;
}

/* The wires around a region, as signed places in the sheet; none if it has only part of one. */
static ndt_status outline(projector *self, uint32_t region, ndt_indices *places) {
    const ndt_tiles *regions = &self->arrangement.mosaic.levels[self->wires->dimension + 1];
    ndt_indices facets = {0};
    NDT_TRY(ndt_chain_append(self->arena, &facets, ndt_tile_facets(regions, region), false));
    NDT_TRY(ndt_chain_reduce(self->wires->scratch, &facets, 0));
    bool is_whole = true;
    for (size_t i = 0; i < facets.count; i++) {
        ndt_signed owner = self->owners[ndt_index_of(facets.items[i])];
        is_whole &= owner != NDT_NONE;
        if (owner != NDT_NONE && self->present[ndt_index_of(owner)]++ == 0) {
            NDT_TRY(NDT_PUSH(self->arena, places, owner ^ (facets.items[i] % 2)));
        }
    }
    for (size_t i = 0; i < places->count; i++) {
        uint32_t place = ndt_index_of(places->items[i]);
        is_whole &= self->present[place] == self->sizes[place];
        self->present[place] = 0;
    }
    self->has_slivers |= !is_whole;
    places->count = is_whole ? places->count : 0;
    return ndt_sort(self->wires->scratch, places->items, places->count, NULL, NULL);
}

/* `cycle` starts with a joined wire. Where that is on a hole, the sheet may lack other holes of the
 * region, which is left to the sheet of its outer boundary. */
static ndt_status add_pane(ndt_wires *wires, ndt_cells cycle) {
    ndt_cell pane;
    ndt_status status =
        ndt_complex_store(wires->complex, (ndt_cell_plan){&cycle, 1, .form = NDT_BRIDGED}, &pane);
    if (status != NDT_OK) {
        return status == NDT_BAD_INPUT ? NDT_OK : status; /* it closes only in the image */
    }
    NDT_TRY(pane.index < wires->rounds.count ? NDT_OK : NDT_PUSH(wires->arena, &wires->rounds, 0));
    ndt_cells outer = ndt_complex_boundary(wires->complex, pane, 0);
    for (size_t i = 0; i < outer.count; i++) {
        if (outer.items[i].index == cycle.items[0].index) {
            wires->rounds.items[pane.index] = wires->round;
        }
    }
    return NDT_OK;
}

static ndt_status lift(projector *self, uint32_t region) {
    ndt_wires *wires = self->wires;
    ndt_indices places = {0}, vertices = {0};
    NDT_TRY(outline(self, region, &places));
    if (places.count == 0 || ndt_index_of(places.items[0]) >= self->sheet.joined) {
        return NDT_OK;
    }
    ndt_cell *facets = NDT_NEW(self->arena, ndt_cell, places.count);
    NDT_TRY(facets ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < places.count; i++) {
        facets[i] = ndt_reversed_if(self->sheet.cells.items[ndt_index_of(places.items[i])],
                                    places.items[i] % 2);
    }
    ndt_cells cycle = {facets, places.count};
    if (self->sheet.is_exact) {
        return add_pane(wires, cycle);
    }
    ndt_flat flat;
    NDT_TRY(ndt_wires_vertices(wires, cycle, &vertices));
    self->has_slivers |= ndt_wires_fit(wires, vertices, wires->dimension, wires->tolerance, &flat);
    return ndt_wires_fit(wires, vertices, wires->dimension + 1, wires->tolerance, &flat)
               ? add_pane(wires, cycle)
               : NDT_OK;
}

ndt_status ndt_add_panes(ndt_wires *wires, ndt_sheet sheet, bool *has_slivers) {
    ndt_arena_mark mark = ndt_arena_here(wires->scratch);
    projector self = {wires, sheet, .arena = wires->work};
    ndt_arena_clear(wires->work);
    NDT_TRY(arrange_image(&self));
    NDT_TRY(find_owners(&self));
    uint32_t count =
        ndt_mosaic_size(&self.arrangement, &self.arrangement.mosaic, wires->dimension + 1);
    for (uint32_t region = 0; region < count; region++) {
        NDT_TRY(lift(&self, region));
    }
    *has_slivers = self.has_slivers;
    ndt_arena_rewind(wires->scratch, mark);
    return NDT_OK;
}
