/* A bent face stands for the triangulation of its corners. With one corner more or less it would
 * stand for another surface, so only a face that nothing has cut can be given back whole. */
#include "overlay/whole.h"

#include "base/sort.h"

typedef struct finder {
    ndt_result *result;
    uint32_t *uses;    /* for each merged edge, by merged faces */
    uint32_t *claimed; /* for each merged face, the origin that last counted it */
    ndt_indices edges; /* of the faces at hand */
    ndt_indices diagonals;
} finder;

/* Lists the edges of what the origin's triangles became, if they all stay and have one label. */
static ndt_status list_edges(finder *self, uint32_t origin, bool *whole) {
    const ndt_result *result = self->result;
    ndt_load *load = result->load;
    NDT_TRY(ndt_load_cover(load, 2, &load->origins[2].items[origin]));
    self->edges.count = 0;
    *whole = load->covers.count > 0;
    for (size_t i = 0; i < load->covers.count && *whole; i++) {
        ndt_cover cover = load->covers.items[i];
        uint32_t face = result->merged.into[2][cover.cell];
        const uint32_t *labels = result->labels[2];
        *whole = face != NDT_NONE &&
                 (!labels || labels[cover.cell] == labels[load->covers.items[0].cell]);
        if (*whole && self->claimed[face] != origin) {
            self->claimed[face] = origin;
            NDT_TRY(ndt_chain_append(load->arena, &self->edges,
                                     ndt_tile_facets(&result->merged.mosaic.levels[2], face),
                                     cover.winding < 0));
        }
    }
    return NDT_OK;
}

static ndt_status list_diagonals(finder *self, bool *whole) {
    ndt_load *load = self->result->load;
    NDT_TRY(ndt_sort(load->scratch, self->edges.items, self->edges.count, NULL, NULL));
    self->diagonals.count = 0;
    for (size_t i = 1; i < self->edges.count; i++) {
        if (self->edges.items[i] == (self->edges.items[i - 1] ^ 1)) {
            *whole &= self->uses[ndt_index_of(self->edges.items[i])] == 2;
            NDT_TRY(NDT_PUSH(load->arena, &self->diagonals, ndt_index_of(self->edges.items[i])));
        }
    }
    return NDT_OK;
}

static bool have_same_ends(ndt_chain a, ndt_chain b) {
    return (a.items[0] == b.items[0] && a.items[1] == b.items[1]) ||
           (a.items[0] == b.items[1] && a.items[1] == b.items[0]);
}

/* Takes the origin's own edges, which must be uncut, from the list. Nothing may be left. */
static ndt_status compare_boundary(finder *self, const ndt_origin *face, bool *whole) {
    const ndt_merged *merged = &self->result->merged;
    ndt_load *load = self->result->load;
    ndt_cells sides = ndt_facets_of(load->inputs[face->input], ndt_cell_at(2, face->cell));
    for (size_t i = 0; i < sides.count && *whole; i++) {
        const ndt_origin *side = ndt_load_find(load, face->input, sides.items[i]);
        NDT_TRY(ndt_load_cover(load, 1, side));
        uint32_t edge =
            load->covers.count > 0 ? merged->into[1][load->covers.items[0].cell] : NDT_NONE;
        ndt_signed piece = edge == NDT_NONE ? 0 : ndt_origin_chain(load, side).items[0];
        *whole = edge != NDT_NONE &&
                 have_same_ends(ndt_tile_facets(&merged->mosaic.levels[1], edge),
                                ndt_tile_facets(&load->arrangement.pieces[1], ndt_index_of(piece)));
        NDT_TRY(NDT_PUSH(load->arena, &self->edges,
                         ndt_signed_of(edge, piece % 2 == sides.items[i].reversed)));
    }
    NDT_TRY(ndt_chain_reduce(load->scratch, &self->edges, 0));
    *whole &= self->edges.count == 0;
    return NDT_OK;
}

ndt_status ndt_find_whole_faces(ndt_result *result, ndt_indices *origins) {
    ndt_load *load = result->load;
    const ndt_tiles *levels = result->merged.mosaic.levels;
    finder self = {result, NDT_NEW_ZEROED(load->scratch, uint32_t, levels[1].tiles.count),
                   .claimed = NDT_NEW_UNSET(load->scratch, levels[2].tiles.count)};
    if (!self.uses || !self.claimed) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < levels[2].facets.count; i++) {
        self.uses[ndt_index_of(levels[2].facets.items[i])]++;
    }
    for (uint32_t i = 0; i < load->origins[2].count; i++) {
        bool whole =
            load->origins[2].items[i].count > 1 && load->origins[2].items[i].cell != NDT_NONE;
        NDT_TRY(whole ? list_edges(&self, i, &whole) : NDT_OK);
        NDT_TRY(whole ? list_diagonals(&self, &whole) : NDT_OK);
        NDT_TRY(whole ? compare_boundary(&self, &load->origins[2].items[i], &whole) : NDT_OK);
        for (size_t j = 0; whole && j < self.diagonals.count; j++) {
            result->cells[1][self.diagonals.items[j]].index = NDT_UNSTORED;
        }
        NDT_TRY(whole ? NDT_PUSH(load->arena, origins, i) : NDT_OK);
    }
    return NDT_OK;
}

static ndt_status store_whole_face(ndt_result *result, const ndt_origin *origin,
                                   ndt_cell_list *edges) {
    ndt_load *load = result->load;
    const ndt_complex *input = load->inputs[origin->input];
    ndt_cell own = ndt_cell_at(2, origin->cell), face;
    size_t count = ndt_complex_hole_count(input, own) + 1;
    ndt_cells *boundaries = NDT_NEW(load->scratch, ndt_cells, count);
    edges->count = 0;
    NDT_TRY(boundaries ? NDT_RESERVE(load->arena, edges, ndt_facets_of(input, own).count)
                       : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < count; i++) {
        ndt_cells sides = ndt_complex_boundary(input, own, i);
        boundaries[i] = (ndt_cells){edges->items + edges->count, sides.count};
        for (size_t j = 0; j < sides.count; j++) {
            NDT_TRY(ndt_load_cover(load, 1, ndt_load_find(load, origin->input, sides.items[j])));
            ndt_cover cover = load->covers.items[0];
            cover.winding = sides.items[j].reversed ? -cover.winding : cover.winding;
            NDT_TRY(ndt_result_image(result, 1, cover, edges));
        }
    }
    NDT_TRY(ndt_complex_store(
        result->complex, (ndt_cell_plan){boundaries, count, NDT_SIGNED, .number = origin->cell},
        &face));
    NDT_TRY(ndt_load_cover(load, 2, origin));
    for (size_t i = 0; i < load->covers.count; i++) {
        ndt_cover cover = load->covers.items[i];
        result->cells[2][result->merged.into[2][cover.cell]] =
            ndt_reversed_if(face, cover.winding < 0);
    }
    return NDT_OK;
}

ndt_status ndt_store_whole_faces(ndt_result *result, ndt_indices origins) {
    ndt_cell_list edges = {0};
    for (size_t i = 0; i < origins.count; i++) {
        NDT_TRY(
            store_whole_face(result, &result->load->origins[2].items[origins.items[i]], &edges));
    }
    return NDT_OK;
}
