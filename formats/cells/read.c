/* CellComplex files. The vertices and cells are read when the file is opened, and a fault in them
 * is the file's. A feature is only skimmed until it is decoded, and a fault in it is its own. */
#include "formats/cells/publish.h"
#include "formats/input/vertices.h"
#include "formats/json/feature.h"

enum {
    KNOWN_VERSION = 1
};

typedef struct cells_reader {
    ndt_locator *locator;
    ndt_vertex_list vertices;
    ndt_cell_lists lists;
    const bool *turned; /* for each implied feature, or NULL */
    NDT_ARRAY(ndt_text) features;
    uint32_t feature_count, next_feature;
} cells_reader;

static uint32_t cell_count(const cells_reader *reader, int dimension) {
    return dimension == 0 ? reader->vertices.vertices.count
                          : reader->lists.levels[dimension].cells.count;
}

static const char *cell_name(int dimension) {
    static const char *const names[NDT_MAX_DIMENSION + 1] = {
        "vertex",  "edge",    "face",    "3-cell",  "4-cell",  "5-cell",
        "6-cell",  "7-cell",  "8-cell",  "9-cell",  "10-cell", "11-cell",
        "12-cell", "13-cell", "14-cell", "15-cell", "16-cell"};
    return names[dimension];
}

static void check_version(ndt_scanner *json, ndt_text text) {
    if (text.size == 0) {
        return;
    }
    ndt_scanner_visit(json, text);
    ndt_number version = ndt_scanner_number(json, ndt_json_label(json, "a version"), text.bytes);
    int order = ndt_number_compare(version, ndt_number_decimal(KNOWN_VERSION, 0));
    if (order != 0) {
        ndt_scanner_fail(json, order > 0 ? NDT_UNSUPPORTED : NDT_BAD_INPUT, text.bytes,
                         "the file has version %.*s of CellComplex, and this ndtopo reads only "
                         "version %d",
                         NDT_QUOTE(text), KNOWN_VERSION);
    }
}

static ndt_number read_coordinate(ndt_scanner *json) {
    const char *start = ndt_json_here(json);
    return ndt_json_peek(json) == '"'
               ? ndt_scanner_number(json, ndt_json_string(json, "a fraction"), start)
               : ndt_json_number(json);
}

/* The first vertex sets the dimension. */
static void read_vertex(ndt_scanner *json, ndt_vertex_list *list) {
    const char *start = ndt_json_here(json);
    ndt_number coordinates[NDT_MAX_DIMENSION] = {0};
    int count = 0;
    for (ndt_json_enter_list(json, "a vertex"); ndt_json_next_item(json); count++) {
        if (count == NDT_MAX_DIMENSION) {
            ndt_scanner_fail(json, NDT_LIMIT_EXCEEDED, start,
                             "a vertex has more than the limit of %d coordinates", count);
            return;
        }
        coordinates[count] = read_coordinate(json);
    }
    if (count == 0) {
        NDT_REJECT(json, start, "a vertex has no coordinates");
    } else if (list->vertices.count == 0) {
        list->vertices.dimension = count;
    } else if (count != list->vertices.dimension) {
        NDT_REJECT(json, start, "this vertex has %d coordinates, but the first has %d", count,
                   list->vertices.dimension);
    }
    ndt_vertex_list_add(json, list, coordinates);
}

static void read_boundary(ndt_scanner *json, const cells_reader *reader, int dimension,
                          ndt_boundaries_builder *cells) {
    ndt_json_indices(json, &cells->corners, cell_count(reader, dimension - 1),
                     cell_name(dimension - 1));
    ndt_scanner_end_list(json, cells, NDT_RING_LEVEL);
}

static bool starts_nested_list(ndt_scanner *json) {
    const char *start = ndt_json_here(json);
    if (ndt_json_peek(json) != '[') {
        return false;
    }
    json->at++;
    bool is_nested = ndt_json_peek(json) == '[';
    json->at = start;
    return is_nested;
}

/* Reads a list of facets, or a list of such lists. A cell is kept like a face with rings. */
static void read_cell(ndt_scanner *json, const cells_reader *reader, int dimension,
                      ndt_boundaries_builder *cells) {
    const char *start = ndt_json_here(json);
    const ndt_indices *boundaries = &cells->starts[NDT_RING_LEVEL];
    size_t facets_before = cells->corners.count, boundaries_before = boundaries->count;
    if (starts_nested_list(json)) {
        for (ndt_json_enter_list(json, "a list of boundaries"); ndt_json_next_item(json);) {
            read_boundary(json, reader, dimension, cells);
        }
    } else {
        read_boundary(json, reader, dimension, cells);
    }
    ndt_scanner_end_list(json, cells, NDT_FACE_LEVEL);
    if (dimension == 1 &&
        (boundaries->count != boundaries_before + 1 || cells->corners.count != facets_before + 2)) {
        NDT_REJECT(json, start, "an edge needs exactly two vertices");
    }
}

static void read_level(ndt_scanner *json, cells_reader *reader, int dimension) {
    const char *start = ndt_json_here(json);
    ndt_boundaries_builder cells;
    if (!ndt_scanner_try(json, ndt_boundaries_begin(json->arena, &cells, 0))) {
        return;
    }
    for (ndt_json_enter_list(json, "a list of cells"); ndt_json_next_item(json);) {
        read_cell(json, reader, dimension, &cells);
    }
    reader->lists.levels[dimension] = ndt_cell_level_built(&cells);
    reader->lists.dimension = cell_count(reader, dimension) ? dimension : reader->lists.dimension;
    if (reader->lists.dimension > reader->vertices.vertices.dimension) {
        NDT_REJECT(json, start, "there are cells of dimension %d in a space of dimension %d",
                   dimension, reader->vertices.vertices.dimension);
    }
}

static void read_levels(ndt_scanner *json, cells_reader *reader) {
    int dimension = 1;
    for (ndt_json_enter_list(json, "a list of the cells of each dimension");
         ndt_json_next_item(json); dimension++) {
        if (dimension > NDT_MAX_DIMENSION) {
            ndt_scanner_fail(json, NDT_LIMIT_EXCEEDED, json->at,
                             "the cells go past the limit of %d dimensions", NDT_MAX_DIMENSION);
            return;
        }
        read_level(json, reader, dimension);
    }
}

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    cells_reader *reader = ndt_reader_state(source);
    *ticket = (ndt_ticket){0};
    if (reader->next_feature == reader->feature_count) {
        return NDT_OK;
    }
    const uint32_t *index = ndt_arena_copy(arena, &reader->next_feature, 1, sizeof *index);
    if (!index) {
        return NDT_OUT_OF_MEMORY;
    }
    *ticket = (ndt_ticket){index, ++reader->next_feature, reader->feature_count};
    return NDT_OK;
}

/* Reads which cells a feature has. `dimension` may be empty. */
static void read_membership(ndt_scanner *json, const cells_reader *reader, ndt_text dimension,
                            ndt_text cells, ndt_geometry *geometry) {
    int k = reader->lists.dimension;
    if (dimension.size) {
        ndt_scanner_visit(json, dimension);
        k = (int)ndt_json_index(json, NDT_MAX_DIMENSION + 1, "dimension");
    }
    ndt_indices indices = {0};
    ndt_scanner_visit(json, cells);
    ndt_json_indices(json, &indices, cell_count(reader, k), cell_name(k));
    geometry->cells.dimension = NDT_MIN(k, reader->lists.dimension); /* a higher one has no cells */
    geometry->cells.indices = indices.items;
    geometry->cells.count = (uint32_t)indices.count;
}

static void read_feature(ndt_scanner *json, const cells_reader *reader, ndt_text text,
                         ndt_object *object, ndt_geometry *geometry) {
    enum {
        ID,
        TYPE,
        ATTRIBUTES,
        DIMENSION,
        CELLS
    };
    static const char *const names[] = {"id", "type", "attributes", "dimension", "cells", NULL};
    ndt_json_fields fields = {.names = names, .others = &object->members};
    ndt_text dimension = {0}, cells = {0};
    int field = 0;
    ndt_scanner_visit(json, text);
    for (ndt_json_enter_object(json, "a feature"); ndt_json_next_field(json, &fields, &field);) {
        if (ndt_json_null(json)) {
            continue;
        }
        if (field == ID) {
            object->id = ndt_json_label(json, "an id");
        } else if (field == TYPE) {
            object->type = ndt_json_string(json, "a type");
        } else if (field == ATTRIBUTES) {
            ndt_json_attributes(json, object);
        } else {
            *(field == CELLS ? &cells : &dimension) = ndt_json_skim(json);
        }
    }
    if (cells.size == 0) {
        NDT_REJECT(json, text.bytes, "the feature has no \"cells\"");
    }
    read_membership(json, reader, dimension, cells, geometry);
    ndt_json_diagnose(json, text);
}

static ndt_status decode(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature) {
    const cells_reader *reader = ndt_reader_state(source);
    const uint32_t *index = ticket.data;
    ndt_text id = {0};
    NDT_TRY(ndt_position_id(arena, *index, &id));
    ndt_geometry *geometry = NDT_NEW(arena, ndt_geometry, 1);
    if (!geometry) {
        return NDT_OUT_OF_MEMORY;
    }
    *geometry = (ndt_geometry){.kind = NDT_CELLS,
                               .vertices = &reader->vertices.vertices,
                               .cells = {&reader->lists, reader->lists.dimension, NULL, 1}};
    ndt_object object = {.id = id,
                         .type = ndt_text_of(NDT_GENERIC_TYPE),
                         .geometries = geometry,
                         .geometry_count = 1};
    if (source->dataset.implied_features) {
        if (reader->turned && reader->turned[*index]) {
            ndt_member sign = {ndt_text_of("orientation"), ndt_text_of("[-1]")};
            NDT_TRY(NDT_PUSH(arena, &object.members, sign));
        }
        geometry->cells.indices = ndt_arena_copy(arena, index, 1, sizeof *index);
        return geometry->cells.indices ? ndt_feature_of_object(arena, object, feature)
                                       : NDT_OUT_OF_MEMORY;
    }
    ndt_text text = reader->features.items[*index];
    ndt_scanner json = ndt_scanner_of(arena, reader->locator);
    read_feature(&json, reader, text, &object, geometry);
    if (ndt_scanner_ok(&json)) {
        return ndt_feature_of_object(arena, object, feature);
    }
    NDT_TRY(ndt_json_salvage(arena, text, "id", &id));
    return ndt_json_faulty_feature(&json, text, id, feature);
}

static void read_document(ndt_scanner *json, cells_reader *reader, ndt_dataset *dataset) {
    enum {
        TYPE,
        VERSION,
        VERTICES,
        CELLS,
        FEATURES,
        FIELD_COUNT
    };
    static const char *const names[] = {"type", "version", "vertices", "cells", "features", NULL};
    ndt_text values[FIELD_COUNT] = {0};
    const char *start = json->at;
    ndt_json_skim_fields(json, (ndt_json_fields){.names = names, .others = &dataset->members},
                         values, "an object");
    if (ndt_json_here(json) != json->end) {
        ndt_json_expected(json, "the end of the file");
    }
    check_version(json, values[VERSION]);
    if (values[VERTICES].size == 0) {
        NDT_REJECT(json, start, "the member \"vertices\" is missing");
    }
    ndt_scanner_visit(json, values[VERTICES]);
    for (ndt_json_enter_list(json, "a list of vertices"); ndt_json_next_item(json);) {
        read_vertex(json, &reader->vertices);
    }
    if (values[CELLS].size) {
        ndt_scanner_visit(json, values[CELLS]);
        read_levels(json, reader);
    }
    dataset->implied_features = values[FEATURES].size == 0 || ndt_text_is(values[FEATURES], "null");
    if (!dataset->implied_features) {
        ndt_scanner_visit(json, values[FEATURES]);
        for (ndt_json_enter_list(json, "a list of features"); ndt_json_next_item(json);) {
            ndt_text feature = ndt_json_skim(json);
            NDT_SCANNER_PUSH(json, &reader->features, feature);
        }
    }
}

static ndt_status finish(ndt_reader *base, const ndt_scanner *scanner, cells_reader *reader) {
    ndt_dataset *dataset = &base->source.dataset;
    reader->feature_count = dataset->implied_features ? cell_count(reader, reader->lists.dimension)
                                                      : (uint32_t)reader->features.count;
    dataset->dimension = reader->vertices.vertices.dimension;
    dataset->states_topology = true;
    base->state = reader;
    base->source.next = next;
    base->source.decode = decode;
    return ndt_scanner_finish(scanner);
}

ndt_status ndt_cells_open(ndt_reader *base, ndt_scanner *json) {
    cells_reader *reader = NDT_SCANNER_NEW(json, cells_reader, 1);
    if (!reader) {
        return NDT_OUT_OF_MEMORY;
    }
    reader->locator = json->locator;
    reader->vertices.vertices.dimension = base->source.dataset.dimension;
    ndt_text text = ndt_scanner_rest(json);
    read_document(json, reader, &base->source.dataset);
    ndt_json_diagnose(json, text);
    return finish(base, json, reader);
}

ndt_status ndt_cells_publish(ndt_reader *base, ndt_scanner *scanner, ndt_vertices vertices,
                             const ndt_cell_lists *lists, const bool *turned) {
    if (base->options.inner_shell_count > 0 || base->options.primitive != NDT_SOLID) {
        ndt_scanner_fail(scanner, NDT_BAD_ARGUMENT, scanner->end,
                         "%s takes neither inner shells nor another primitive",
                         base->source.dataset.format);
    }
    cells_reader *reader = NDT_SCANNER_NEW(scanner, cells_reader, 1);
    if (!reader) {
        return NDT_OUT_OF_MEMORY;
    }
    reader->vertices.vertices = vertices;
    reader->lists = *lists;
    reader->turned = turned;
    base->source.dataset.implied_features = true;
    return finish(base, scanner, reader);
}
