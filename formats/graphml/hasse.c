/* The Hasse diagram: a node for each cell, and an edge from it to each of its facets. */
#include <ndtopo/graph.h>

#include "complex/complex.h"
#include "exact/rounding.h"
#include "formats/graphml/graphml.h"

static const char *const axis_names[NDT_MAX_DIMENSION] = {"x",   "y",   "z",   "w",  "x4",  "x5",
                                                          "x6",  "x7",  "x8",  "x9", "x10", "x11",
                                                          "x12", "x13", "x14", "x15"};

typedef NDT_ARRAY(char) characters;

static ndt_graphml_id id_of(ndt_cell cell) {
    return (ndt_graphml_id){(char)('a' + cell.dimension), cell.index};
}

/* For each cell of one dimension, the features that list it. */
typedef struct ownership {
    ndt_indices features;
    ndt_lists lists;
    uint32_t *order;
} ownership;

static ndt_status find_owners(ndt_arena *arena, const ndt_complex *complex, int dimension,
                              ownership *owners) {
    ndt_indices cells = {0};
    for (uint32_t i = 0; i < complex->features.count; i++) {
        ndt_cells own = ndt_complex_feature_at(complex, i)->cells;
        for (size_t j = 0; j < own.count && ndt_dimension_of(own) == dimension; j++) {
            NDT_TRY(NDT_PUSH(arena, &cells, own.items[j].index));
            NDT_TRY(NDT_PUSH(arena, &owners->features, i));
        }
    }
    return ndt_group_by_key(arena, cells.items, (uint32_t)cells.count,
                            ndt_complex_cell_count(complex, dimension), &owners->lists,
                            &owners->order);
}

/* GraphML has no lists, so the ids are a JSON list. The geometries of an object follow each other.
 */
static ndt_status list_ids(ndt_arena *arena, const ndt_complex *complex, const ownership *owners,
                           uint32_t cell, characters *list) {
    const char *previous = NULL;
    list->count = 0;
    for (uint32_t i = owners->lists.start[cell]; i < owners->lists.start[cell + 1]; i++) {
        const char *id =
            ndt_complex_feature_at(complex, owners->features.items[owners->order[i]])->id;
        if (previous && strcmp(previous, id) == 0) {
            continue;
        }
        NDT_TRY(NDT_APPEND(arena, list, previous ? ",\"" : "[\"", 2));
        for (ndt_text rest = ndt_text_of(id); rest.size > 0;) {
            char escape[NDT_ESCAPE_SIZE];
            ndt_text part = ndt_json_escape(&rest, escape);
            NDT_TRY(NDT_APPEND(arena, list, part.bytes, part.size));
        }
        NDT_TRY(NDT_PUSH(arena, list, '"'));
        previous = id;
    }
    return previous ? NDT_PUSH(arena, list, ']') : NDT_OK;
}

static ndt_status write_cells(const ndt_complex *complex, int dimension, ndt_arena *arena,
                              ndt_output *output) {
    static const char *const kinds[NDT_MAX_DIMENSION + 1] = {"Vertex", "Edge", "Face", "Solid"};
    ownership owners = {0};
    characters ids = {0};
    NDT_TRY(find_owners(arena, complex, dimension, &owners));
    for (uint32_t i = 0; i < owners.lists.count; i++) {
        ndt_cell cell = ndt_cell_at(dimension, i);
        ndt_graphml_start_node(output, id_of(cell), "Cell", kinds[dimension]);
        ndt_graphml_integer(output, "dimension", dimension);
        ndt_graphml_integer(output, "index", i);
        for (int axis = 0; dimension == 0 && axis < complex->space; axis++) {
            ndt_graphml_number(output, axis_names[axis],
                               ndt_round_number(ndt_point_of(complex, i)[axis]));
        }
        NDT_TRY(list_ids(arena, complex, &owners, i, &ids));
        if (ids.count > 0) {
            ndt_graphml_text(output, "features", (ndt_text){ids.items, ids.count});
        }
        ndt_graphml_end_node(output);
    }
    return ndt_output_status(output);
}

static void write_relations(const ndt_complex *complex, ndt_cell cell, ndt_output *output) {
    for (size_t hole = 0; hole <= ndt_complex_hole_count(complex, cell); hole++) {
        ndt_cells facets = ndt_complex_boundary(complex, cell, hole);
        for (size_t i = 0; i < facets.count; i++) {
            ndt_graphml_start_edge(output, id_of(cell), id_of(facets.items[i]), "BOUNDED_BY");
            ndt_graphml_integer(output, "sign", facets.items[i].reversed ? -1 : 1);
            if (hole > 0) {
                ndt_graphml_integer(output, "hole", (int64_t)hole);
            }
            ndt_graphml_end_edge(output);
        }
    }
}

static ndt_status write_hasse(const void *graph, ndt_arena *arena, ndt_output *output) {
    const ndt_complex *complex = graph;
    ndt_graphml_key(output, "dimension", "node", "dimension", "int");
    ndt_graphml_key(output, "index", "node", "index", "long");
    for (int axis = 0; axis < complex->space; axis++) {
        ndt_graphml_key(output, axis_names[axis], "node", axis_names[axis], "double");
    }
    ndt_graphml_key(output, "features", "node", "features", "string");
    ndt_graphml_key(output, "sign", "edge", "sign", "int");
    ndt_graphml_key(output, "hole", "edge", "hole", "long");
    ndt_graphml_start_graph(output, true);
    for (int dimension = 0; dimension <= complex->space; dimension++) {
        NDT_TRY(write_cells(complex, dimension, arena, output));
        NDT_TRY(ndt_check_cancel(complex->context));
    }
    for (int dimension = 1; dimension <= complex->space; dimension++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, dimension); i++) {
            write_relations(complex, ndt_cell_at(dimension, i), output);
        }
    }
    return NDT_OK;
}

ndt_status ndt_complex_write_hasse(const ndt_complex *complex, const char *path) {
    return ndt_graphml_write(complex->context, write_hasse, complex, path);
}
