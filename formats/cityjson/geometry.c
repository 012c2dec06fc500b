/* Geometry objects and templates. */
#include "formats/cityjson/document.h"

#include "formats/json/json.h"

#include <inttypes.h>

enum {
    MATRIX_ORDER = 4,
    MATRIX_SIZE = MATRIX_ORDER * MATRIX_ORDER
};

enum {
    TYPE,
    LOD,
    BOUNDARIES,
    TEMPLATE,
    MATRIX,
    FIELD_COUNT
};

static const ndt_nesting outermost[] = {
    [NDT_MULTI_POINT] = NDT_RING_LEVEL,
    [NDT_MULTI_LINE_STRING] = NDT_SHELL_LEVEL,
    [NDT_MULTI_SURFACE] = NDT_SHELL_LEVEL,
    [NDT_COMPOSITE_SURFACE] = NDT_SHELL_LEVEL,
    [NDT_SOLID] = NDT_SOLID_LEVEL,
    [NDT_MULTI_SOLID] = NDT_NESTING_LEVELS,
    [NDT_COMPOSITE_SOLID] = NDT_NESTING_LEVELS,
    [NDT_INSTANCE] = NDT_RING_LEVEL,
};

ndt_nesting ndt_city_outermost(ndt_geometry_kind kind) {
    return outermost[kind];
}

typedef struct nested_lists {
    ndt_scanner *json;
    ndt_boundaries_builder builder;
    uint32_t vertex_count;
    bool of_lines; /* a line string is a face and its one ring at once */
} nested_lists;

/* Reads the items of a list at `level`, and leaves it to the caller to end that list. */
static void read_items(nested_lists *lists, ndt_nesting level) {
    static const char *const expected[] = {
        [NDT_FACE_LEVEL] = "a surface, as a list of rings",
        [NDT_SHELL_LEVEL] = "a list of surfaces or lines",
        [NDT_SOLID_LEVEL] = "a solid, as a list of shells",
        [NDT_NESTING_LEVELS] = "a list of solids",
    };
    ndt_scanner *json = lists->json;
    if (level == NDT_RING_LEVEL) {
        ndt_json_indices(json, &lists->builder.corners, lists->vertex_count, "vertex");
    } else if (level == NDT_FACE_LEVEL && lists->of_lines) {
        read_items(lists, NDT_RING_LEVEL);
        ndt_scanner_end_list(json, &lists->builder, NDT_RING_LEVEL);
    } else {
        for (ndt_json_enter_list(json, expected[level]); ndt_json_next_item(json);) {
            read_items(lists, level - 1);
            ndt_scanner_end_list(json, &lists->builder, level - 1);
        }
    }
}

static void read_boundaries(ndt_scanner *json, ndt_text text, const ndt_vertex_list *vertices,
                            ndt_geometry *geometry) {
    enum {
        USUAL_CORNER_SIZE = 6
    };
    nested_lists lists = {.json = json,
                          .vertex_count = vertices->vertices.count,
                          .of_lines = geometry->kind == NDT_MULTI_LINE_STRING};
    ndt_boundaries_builder *builder = &lists.builder;
    if (!ndt_scanner_try(
            json, ndt_boundaries_begin(json->arena, builder, text.size / USUAL_CORNER_SIZE))) {
        return;
    }
    ndt_nesting level = outermost[geometry->kind];
    json->at = text.bytes;
    read_items(&lists, level);
    ndt_scanner_try(json, ndt_boundaries_end_outwards(json->arena, builder, level));
    ndt_vertex_list_check(json, vertices, &builder->corners);
    if (geometry->kind == NDT_INSTANCE && builder->corners.count != 1) {
        NDT_REJECT(json, text.bytes, "a GeometryInstance needs exactly one reference point");
    }
    geometry->boundaries = ndt_boundaries_built(builder);
}

/* Clears `column` in the rows below it. Returns false if it has no pivot. */
static bool eliminate(mpq_t rows[MATRIX_ORDER][MATRIX_ORDER], int column, mpq_t scratch) {
    int pivot = column;
    while (mpq_sgn(rows[pivot][column]) == 0) {
        if (++pivot == MATRIX_ORDER) {
            return false;
        }
    }
    for (int k = column; k < MATRIX_ORDER; k++) {
        mpq_swap(rows[pivot][k], rows[column][k]);
    }
    for (int row = column + 1; row < MATRIX_ORDER; row++) {
        mpq_ptr factor = rows[row][column];
        mpq_div(factor, factor, rows[column][column]);
        for (int k = column + 1; k < MATRIX_ORDER; k++) {
            mpq_mul(scratch, factor, rows[column][k]);
            mpq_sub(rows[row][k], rows[row][k], scratch);
        }
    }
    return true;
}

static bool is_singular(const ndt_number *matrix) {
    mpq_t rows[MATRIX_ORDER][MATRIX_ORDER], scratch;
    mpq_init(scratch);
    for (int i = 0; i < MATRIX_SIZE; i++) {
        mpq_init(rows[i / MATRIX_ORDER][i % MATRIX_ORDER]);
        ndt_number_get(rows[i / MATRIX_ORDER][i % MATRIX_ORDER], matrix[i]);
    }
    int rank = 0;
    while (rank < MATRIX_ORDER && eliminate(rows, rank, scratch)) {
        rank++;
    }
    for (int i = 0; i < MATRIX_SIZE; i++) {
        mpq_clear(rows[i / MATRIX_ORDER][i % MATRIX_ORDER]);
    }
    mpq_clear(scratch);
    return rank < MATRIX_ORDER;
}

static void read_instance(ndt_scanner *json, const ndt_text *values,
                          const ndt_city_templates *templates, ndt_geometry *geometry) {
    const char *start = values[TYPE].bytes;
    if (!templates) {
        NDT_REJECT(json, start,
                   "only the templates at the head of the file can be placed, and "
                   "only by the city objects that they belong to");
        return;
    }
    if (!values[TEMPLATE].size || !values[MATRIX].size) {
        NDT_REJECT(json, start, "a GeometryInstance needs a template and a transformationMatrix");
    }
    ndt_scanner_visit(json, values[TEMPLATE]);
    uint32_t index = ndt_json_index(json, (uint32_t)templates->geometries.count, "template");
    if (ndt_scanner_ok(json) && templates->unreadable.items[index]) {
        NDT_REJECT(json, start, "it uses template %" PRIu32 ", which cannot be read", index);
    }
    ndt_number *matrix = NDT_SCANNER_NEW(json, ndt_number, MATRIX_SIZE);
    if (matrix) {
        ndt_scanner_visit(json, values[MATRIX]);
        ndt_json_numbers(json, matrix, MATRIX_SIZE, "a matrix of 16 numbers");
        if (ndt_scanner_ok(json) && is_singular(matrix)) {
            NDT_REJECT(json, values[MATRIX].bytes, "the transformationMatrix is singular");
        }
    }
    geometry->instance.index = index;
    geometry->instance.matrix = matrix;
}

static ndt_geometry_kind read_kind(ndt_scanner *json, ndt_text text) {
    ndt_scanner_visit(json, text);
    ndt_text name = ndt_json_string(json, "a geometry type");
    for (ndt_geometry_kind kind = 0; kind < NDT_COUNT_OF(outermost); kind++) {
        if (ndt_text_is(name, ndt_geometry_kind_name(kind))) {
            return kind;
        }
    }
    NDT_REJECT(json, text.bytes, "\"%.*s\" is not a geometry type of CityJSON", NDT_QUOTE(name));
    return NDT_MULTI_POINT;
}

void ndt_city_read_geometry(ndt_scanner *json, const ndt_vertex_list *vertices,
                            const ndt_city_templates *templates, ndt_geometry *geometry) {
    static const char *const names[] = {
        "type", "lod", "boundaries", "template", "transformationMatrix", NULL};
    *geometry = (ndt_geometry){.vertices = &vertices->vertices};
    ndt_text values[FIELD_COUNT] = {0};
    const char *start = ndt_json_here(json);
    ndt_json_skim_fields(json, (ndt_json_fields){.names = names, .others = &geometry->members},
                         values, "a geometry object");
    ndt_text rest = ndt_scanner_rest(json);
    if (!values[TYPE].size || !values[BOUNDARIES].size) {
        NDT_REJECT(json, start, "a geometry needs a \"type\" and \"boundaries\"");
    }
    geometry->kind = read_kind(json, values[TYPE]);
    if (values[LOD].size && !ndt_text_is(values[LOD], "null")) {
        ndt_scanner_visit(json, values[LOD]);
        geometry->lod = ndt_json_label(json, "a level of detail");
    }
    if (geometry->kind == NDT_INSTANCE) {
        read_instance(json, values, templates, geometry);
    }
    for (int field = TEMPLATE; geometry->kind != NDT_INSTANCE && field <= MATRIX; field++) {
        if (values[field].size) {
            ndt_scanner_visit(json, values[field]);
            ndt_member stray = {ndt_text_of(names[field]), ndt_json_skip(json)};
            NDT_SCANNER_PUSH(json, &geometry->members, stray);
        }
    }
    /* With the rest of the text in sight, the last indices too are read the quick way. */
    ndt_scanner_visit(json, rest);
    if (ndt_scanner_ok(json)) {
        read_boundaries(json, values[BOUNDARIES], vertices, geometry);
    }
    ndt_scanner_visit(json, rest);
}

static void read_template(ndt_scanner *json, ndt_city_templates *templates) {
    static const uint32_t nothing[1];
    ndt_geometry geometry;
    ndt_scanner part = *json;
    ndt_scanner_visit(&part, ndt_json_skim(json));
    ndt_city_read_geometry(&part, &templates->vertices, NULL, &geometry);
    bool unreadable = ndt_scanner_recover(&part, part.end);
    if (unreadable) {
        ndt_scanner_warn(json, part.problem_at, "template %zu cannot be read: %s",
                         templates->geometries.count, part.problem);
        ndt_lists none = {nothing, 0};
        geometry = (ndt_geometry){.kind = NDT_MULTI_SOLID,
                                  .vertices = &templates->vertices.vertices,
                                  .boundaries = {none, none, none, none, nothing}};
    }
    ndt_scanner_try(json, part.status);
    NDT_SCANNER_PUSH(json, &templates->geometries, geometry);
    NDT_SCANNER_PUSH(json, &templates->unreadable, unreadable);
}

void ndt_city_read_templates(ndt_scanner *json, ndt_city_templates *templates) {
    static const char *const names[] = {"templates", "vertices-templates", NULL};
    if (templates->json.size == 0) {
        return;
    }
    ndt_text values[2] = {0};
    ndt_scanner_visit(json, templates->json);
    ndt_json_skim_fields(json, (ndt_json_fields){.names = names}, values,
                         "an object with templates and their vertices");
    ndt_city_read_vertices(json, values[1], NULL, true, &templates->vertices);
    if (values[0].size) {
        ndt_scanner_visit(json, values[0]);
        for (ndt_json_enter_list(json, "a list of templates"); ndt_json_next_item(json);) {
            read_template(json, templates);
        }
    }
}
