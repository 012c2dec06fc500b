/* nOFF as Stella and Miratope write it. The counts are those of the vertices, faces, edges, 3-cells
 * and so on. Faces list their vertices, and higher cells their facets. Neither the edges nor the
 * polytope itself are listed: the former follow from the faces, and all facets bound the latter. */
#include "formats/off/polytope.h"

#include "formats/cells/publish.h"
#include "formats/mesh/mesh.h"

#include <inttypes.h>

typedef struct polytope {
    ndt_scanner *words;
    int dimension;
    uint32_t counts[NDT_MAX_DIMENSION + 1];
    ndt_vertex_list vertices;
    ndt_boundaries_builder levels[NDT_MAX_DIMENSION + 1];
    ndt_table edges;
} polytope;

static const char *plural_of(int dimension) {
    return dimension == 0 ? "vertices" : dimension == 2 ? "faces" : "cells";
}

static void read_counts(polytope *self) {
    ndt_scanner *words = self->words;
    self->counts[0] = ndt_mesh_count(words, "vertices", 2 * (size_t)self->dimension);
    self->counts[2] = ndt_mesh_count(words, "faces", 2);
    if (self->dimension > 2) {
        ndt_words_count(words, "a count of edges");
    }
    if (self->dimension == 4 && !ndt_words_more(words)) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, words->at,
                         "the count of cells is missing; Geomview's 4OFF, with homogeneous "
                         "coordinates, is not supported");
    }
    for (int k = 3; k < self->dimension; k++) {
        self->counts[k] = ndt_mesh_count(words, "cells", 2);
    }
}

static void read_vertex(polytope *self) {
    ndt_number coordinates[NDT_MAX_DIMENSION];
    for (int axis = 0; axis < self->dimension; axis++) {
        ndt_text word = ndt_words_next(self->words);
        if (word.size == 0) {
            ndt_words_expected(self->words, word, "a coordinate for each axis");
        }
        coordinates[axis] = ndt_scanner_number(self->words, word, word.bytes);
    }
    ndt_vertex_list_add(self->words, &self->vertices, coordinates);
}

static void end_cell(polytope *self, int dimension) {
    ndt_scanner_end_list(self->words, &self->levels[dimension], NDT_RING_LEVEL);
    ndt_scanner_end_list(self->words, &self->levels[dimension], NDT_FACE_LEVEL);
}

typedef struct edge_key {
    const uint32_t *ends; /* of all edges */
    uint32_t from, to;
} edge_key;

static bool is_edge(const void *key, uint32_t item) {
    const edge_key *wanted = key;
    const uint32_t *ends = wanted->ends + 2 * (size_t)item;
    return (ends[0] == wanted->from && ends[1] == wanted->to) ||
           (ends[0] == wanted->to && ends[1] == wanted->from);
}

static uint32_t edge_between(polytope *self, uint32_t from, uint32_t to) {
    ndt_indices *ends = &self->levels[1].corners;
    if (!ndt_scanner_try(self->words, ndt_table_reserve(self->words->arena, &self->edges, 1))) {
        return 0;
    }
    uint64_t hash = ndt_hash_word(ndt_hash_word(0, NDT_MIN(from, to)), NDT_MAX(from, to));
    uint32_t fresh = (uint32_t)self->edges.count;
    uint32_t edge =
        ndt_table_intern(&self->edges, hash, is_edge, &(edge_key){ends->items, from, to}, fresh);
    if (edge == fresh) {
        NDT_SCANNER_PUSH(self->words, ends, from);
        NDT_SCANNER_PUSH(self->words, ends, to);
        end_cell(self, 1);
    }
    return edge;
}

/* Replaces each corner of the latest face by the edge that leaves it. */
static void join_corners(polytope *self, size_t first) {
    ndt_indices corners = self->levels[2].corners;
    uint32_t start = first < corners.count ? corners.items[first] : 0;
    for (size_t i = first; i < corners.count && ndt_scanner_ok(self->words); i++) {
        uint32_t next = i + 1 < corners.count ? corners.items[i + 1] : start;
        corners.items[i] = edge_between(self, corners.items[i], next);
    }
}

/* A colour may end the line, and is passed over. */
static void read_cell(polytope *self, int dimension) {
    ndt_scanner *words = self->words;
    ndt_indices *items = &self->levels[dimension].corners;
    int listed = dimension == 2 ? 0 : dimension - 1;
    size_t first = items->count;
    for (uint32_t left = ndt_mesh_count(words, plural_of(listed), 2);
         left > 0 && ndt_scanner_ok(words); left--) {
        const char *at = words->at;
        uint32_t item = ndt_words_count(words, "an index");
        if (item >= self->counts[listed]) {
            NDT_REJECT(words, at,
                       "there is no index %" PRIu32 " among the %" PRIu32 " %s, counted from 0",
                       item, self->counts[listed], plural_of(listed));
        }
        NDT_SCANNER_PUSH(words, items, item);
    }
    if (dimension == 2) {
        join_corners(self, first);
    }
    end_cell(self, dimension);
}

static void read_level(polytope *self, int dimension) {
    uint32_t count = self->counts[dimension];
    for (uint32_t i = 0; ndt_mesh_next_line(self->words, i, count, plural_of(dimension)); i++) {
        if (dimension == 0) {
            read_vertex(self);
        } else {
            read_cell(self, dimension);
        }
    }
}

static void add_top_cell(polytope *self) {
    uint32_t count = self->counts[self->dimension - 1];
    for (uint32_t facet = 0; facet < count && ndt_scanner_ok(self->words); facet++) {
        NDT_SCANNER_PUSH(self->words, &self->levels[self->dimension].corners, facet);
    }
    if (count > 0) {
        end_cell(self, self->dimension);
    }
}

ndt_status ndt_polytope_open(ndt_reader *reader, ndt_scanner *words, int dimension) {
    polytope self = {words, dimension, .vertices.vertices.dimension = dimension};
    for (int k = 1; k <= dimension; k++) {
        NDT_TRY(ndt_boundaries_begin(words->arena, &self.levels[k], 0));
    }
    read_counts(&self);
    read_level(&self, 0);
    for (int k = 2; k < NDT_MAX(dimension, 3); k++) {
        read_level(&self, k);
    }
    add_top_cell(&self);
    ndt_words_skip_line(words);
    if (ndt_words_find(words)) {
        ndt_scanner_warn(words, words->at, "the text after the last cell is ignored");
    }
    ndt_cell_lists lists = {0};
    for (int k = 1; k <= dimension; k++) {
        lists.levels[k] = ndt_cell_level_built(&self.levels[k]);
        lists.dimension = lists.levels[k].cells.count > 0 ? k : lists.dimension;
    }
    reader->source.dataset.format = "nOFF";
    return ndt_cells_publish(reader, words, self.vertices.vertices, &lists, NULL);
}
