#include "formats/cityjson/document.h"

#include "formats/json/json.h"

static void find_ties(ndt_scanner *json, ndt_city_entry *entry) {
    ndt_text name;
    for (ndt_json_enter_object(json, "a city object"); ndt_json_next_member(json, &name);) {
        if (ndt_text_is(name, "type")) {
            entry->is_group = ndt_text_is(ndt_json_string(json, "a type"), "CityObjectGroup");
        } else if (ndt_text_is(name, "parents")) {
            entry->parents = ndt_json_skim(json).bytes;
        } else if (ndt_text_is(name, "children")) {
            entry->children = ndt_json_skim(json).bytes;
        } else {
            ndt_json_skim(json);
        }
    }
}

static void index_objects(ndt_scanner *json, ndt_city_document *document) {
    ndt_text id;
    for (ndt_json_enter_object(json, "an object that maps ids to city objects");
         ndt_json_next_member(json, &id);) {
        ndt_city_entry entry = {.id = id, .parent = NDT_NONE};
        const char *start = ndt_json_here(json);
        find_ties(json, &entry);
        /* If its brackets balance, a malformed object spoils only its own feature. */
        if (ndt_scanner_recover(json, start)) {
            ndt_json_skim(json);
        }
        entry.json = ndt_scanner_since(json, start);
        NDT_SCANNER_PUSH(json, &document->entries, entry);
    }
}

const ndt_transform *ndt_city_read_transform(ndt_scanner *json) {
    static const char *const names[] = {"scale", "translate", NULL};
    const char *start = ndt_json_here(json);
    ndt_transform *transform = NDT_SCANNER_NEW(json, ndt_transform, 1);
    if (!transform) {
        return NULL;
    }
    ndt_json_fields fields = {.names = names};
    int field = 0;
    for (ndt_json_enter_object(json, "a transform"); ndt_json_next_field(json, &fields, &field);) {
        ndt_json_numbers(json, field == 0 ? transform->scale : transform->translate, 3,
                         "a list of three numbers");
    }
    if (fields.seen != 3) {
        NDT_REJECT(json, start, "the transform needs both \"scale\" and \"translate\"");
    }
    for (int axis = 0; axis < 3; axis++) {
        if (ndt_number_sign(transform->scale[axis]) == 0) {
            NDT_REJECT(json, start, "the transform has a scale of zero");
        }
    }
    return transform;
}

static void read_type(ndt_scanner *json, ndt_city_document *document) {
    const char *start = ndt_json_here(json);
    ndt_text type = ndt_json_string(json, "a type");
    document->is_feature = ndt_text_is(type, "CityJSONFeature");
    if (!document->is_feature && !ndt_text_is(type, "CityJSON")) {
        NDT_REJECT(json, start, "the type \"%.*s\" is neither CityJSON nor CityJSONFeature",
                   NDT_QUOTE(type));
    }
}

/* The id of a CityJSONFeature only repeats that of its top-level object. */
static void forget_id(ndt_members *members) {
    size_t kept = 0;
    for (size_t i = 0; i < members->count; i++) {
        if (!ndt_text_is(members->items[i].name, "id")) {
            members->items[kept++] = members->items[i];
        }
    }
    members->count = kept;
}

void ndt_city_index(ndt_scanner *json, ndt_city_document *document) {
    enum {
        TYPE,
        OBJECTS,
        VERTICES,
        TRANSFORM,
        TEMPLATES
    };
    static const char *const names[] = {"type",      "CityObjects",        "vertices",
                                        "transform", "geometry-templates", NULL};
    *document = (ndt_city_document){.locator = json->locator};
    ndt_json_fields fields = {.names = names, .others = &document->members};
    const char *start = ndt_json_here(json);
    int field = 0;
    for (ndt_json_enter_object(json, "a JSON object");
         ndt_json_next_field(json, &fields, &field);) {
        if (field == TYPE) {
            read_type(json, document);
        } else if (field == OBJECTS) {
            document->has_objects_member = true;
            index_objects(json, document);
        } else if (field == VERTICES) {
            document->vertices_json = ndt_json_skim(json);
        } else if (ndt_json_null(json)) {
            continue;
        } else if (field == TRANSFORM) {
            document->transform = ndt_city_read_transform(json);
        } else {
            document->templates_json = ndt_json_skip(json);
        }
    }
    if (!(fields.seen >> TYPE & 1)) {
        NDT_REJECT(json, start, "the member \"type\" is missing");
    }
    if (document->is_feature) {
        forget_id(&document->members);
    }
    ndt_json_diagnose(json, json->locator->text);
    if (ndt_scanner_ok(json)) {
        ndt_city_find_families(json, document);
    }
}

/* A syntax error is not excused: it would pass where no feature uses the vertex. */
static void excuse_vertex(ndt_scanner *json, ndt_vertex_list *list, const char *start) {
    ndt_scanner syntax = {.at = start, .end = json->end};
    ndt_json_skip(&syntax);
    if (ndt_scanner_ok(&syntax) && ndt_vertex_list_excuse(json, list, start)) {
        json->at = syntax.at;
    }
}

void ndt_city_read_vertices(ndt_scanner *json, ndt_text text, const ndt_transform *transform,
                            bool lenient, ndt_vertex_list *list) {
    enum {
        USUAL_VERTEX_SIZE = 20
    };
    *list = (ndt_vertex_list){.vertices = {.dimension = 3, .transform = transform}};
    if (text.size == 0) {
        return;
    }
    ndt_scanner_visit(json, text);
    ndt_scanner_try(json,
                    NDT_RESERVE(json->arena, &list->numbers, text.size / USUAL_VERTEX_SIZE * 3));
    for (ndt_json_enter_list(json, "a list of vertices"); ndt_json_next_item(json);) {
        const char *start = ndt_json_here(json);
        ndt_number coordinates[3];
        ndt_json_numbers(json, coordinates, 3, "a vertex of three numbers");
        ndt_vertex_list_add(json, list, coordinates);
        if (!ndt_scanner_ok(json) && lenient) {
            excuse_vertex(json, list, start);
        }
    }
}
