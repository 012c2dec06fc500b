/* GeoJSON (RFC 7946): a FeatureCollection, a Feature or a geometry, or several of them one after
 * another (RFC 8142). A feature is skimmed before it is read, so a fault in it is its own. */
#include "formats/gis/layer.h"
#include "formats/json/feature.h"

static const ndt_gis_type *type_named(ndt_text name) {
    for (size_t i = 0; i < NDT_GIS_TYPE_COUNT; i++) {
        if (ndt_text_is(name, ndt_gis_types[i].name)) {
            return &ndt_gis_types[i];
        }
    }
    return NULL;
}

bool ndt_geojson_has_type(ndt_text type) {
    return type_named(type) || ndt_text_is(type, "Feature") ||
           ndt_text_is(type, "FeatureCollection");
}

static void read_position(ndt_scanner *json, ndt_gis_layer *layer, ndt_figure figure, bool alone) {
    const char *start = ndt_json_here(json);
    ndt_number numbers[4] = {0};
    int size = 0;
    for (ndt_json_enter_list(json, "a position"); ndt_json_next_item(json); size += size < 4) {
        numbers[NDT_MIN(size, 3)] = ndt_json_number(json);
    }
    if (size >= 2) {
        layer->has_measures |= size > 3;
        ndt_gis_position(json, layer, figure, numbers, size > 2);
    } else if (size == 1 || !alone) {
        NDT_REJECT(json, start, "a position has fewer than two numbers");
    }
}

static void read_lists(ndt_scanner *json, ndt_gis_layer *layer, const ndt_gis_type *type,
                       int depth) {
    if (depth == 0) {
        read_position(json, layer, type->figure, type->depth == 0);
        return;
    }
    const char *start = ndt_json_here(json);
    for (ndt_json_enter_list(json, "a list of coordinates"); ndt_json_next_item(json);) {
        read_lists(json, layer, type, depth - 1);
    }
    ndt_gis_end_list(json, layer, type->figure, depth, start);
}

/* The type of the object that comes next, which is not passed. */
static ndt_text peek_type(ndt_scanner *json) {
    const char *start = ndt_json_here(json);
    if (!ndt_json_find_member(json, "type")) {
        NDT_REJECT(json, start, "the member \"type\" is missing");
    }
    ndt_text type = ndt_json_string(json, "a type");
    json->at = ndt_scanner_ok(json) ? start : json->at;
    return type;
}

static void read_geometry(ndt_scanner *json, ndt_gis_layer *layer, int depth) {
    const char *start = ndt_json_here(json);
    ndt_text name = peek_type(json);
    const ndt_gis_type *type = type_named(name);
    if (!type) {
        NDT_REJECT(json, start, "\"%.*s\" is no type of geometry", NDT_QUOTE(name));
        return;
    }
    bool is_collection = type->depth == NDT_COLLECTION;
    if (is_collection && !ndt_may_nest(json, depth, start)) {
        return;
    }
    const char *const names[] = {is_collection ? "geometries" : "coordinates", NULL};
    ndt_json_fields fields = {.names = names};
    int field = 0;
    for (ndt_json_enter_object(json, "a geometry"); ndt_json_next_field(json, &fields, &field);) {
        if (!is_collection) {
            read_lists(json, layer, type, type->depth);
            continue;
        }
        for (ndt_json_enter_list(json, "a list of geometries"); ndt_json_next_item(json);) {
            read_geometry(json, layer, depth + 1);
        }
    }
    if (!fields.seen) {
        NDT_REJECT(json, start, "the member \"%s\" is missing", names[0]);
    }
}

static void read_feature(ndt_scanner *json, ndt_gis_layer *layer, ndt_object *object) {
    enum {
        ID,
        PROPERTIES,
        GEOMETRY
    };
    static const char *const names[] = {"id",   "properties", "geometry", "type",
                                        "bbox", "crs",        NULL};
    ndt_json_fields fields = {.names = names, .others = &object->members};
    int field = 0;
    for (ndt_json_enter_object(json, "a feature"); ndt_json_next_field(json, &fields, &field);) {
        if (ndt_json_null(json)) {
            continue;
        }
        if (field == ID) {
            object->id = ndt_json_label(json, "an id");
        } else if (field == PROPERTIES) {
            ndt_json_attributes(json, object);
        } else if (field == GEOMETRY) {
            read_geometry(json, layer, 0);
        } else {
            ndt_json_skip(json);
        }
    }
}

/* Adds the feature or the bare geometry in `text`. */
static void add_feature(ndt_scanner *file, ndt_gis_layer *layer, ndt_text text) {
    if (!ndt_scanner_ok(file)) {
        return;
    }
    ndt_scanner json = *file;
    ndt_object object = {0};
    ndt_scanner_visit(&json, text);
    if (ndt_text_is(peek_type(&json), "Feature")) {
        read_feature(&json, layer, &object);
    } else {
        read_geometry(&json, layer, 0);
    }
    if (!ndt_scanner_ok(&json)) {
        ndt_json_diagnose(&json, text);
        ndt_scanner_try(file, ndt_json_salvage(json.arena, text, "id", &object.id));
    }
    ndt_scanner_try(file, ndt_gis_end_feature(&json, layer, object));
}

static void read_collection(ndt_scanner *json, ndt_gis_layer *layer, ndt_members *members) {
    static const char *const names[] = {"features", "type", "bbox", NULL};
    ndt_json_fields fields = {.names = names, .others = members};
    const char *start = ndt_json_here(json);
    int field = 0;
    for (ndt_json_enter_object(json, "an object"); ndt_json_next_field(json, &fields, &field);) {
        if (field > 0) {
            ndt_json_skip(json);
            continue;
        }
        for (ndt_json_enter_list(json, "a list of features"); ndt_json_next_item(json);) {
            add_feature(json, layer, ndt_json_skim(json));
        }
    }
    if (!(fields.seen & 1)) {
        NDT_REJECT(json, start, "the member \"features\" is missing");
    }
}

/* A feature or a geometry that stands alone may have the reference system. */
static void keep_crs(ndt_scanner *file, ndt_members *members) {
    ndt_scanner json = *file;
    ndt_text crs = ndt_json_find_member(&json, "crs") ? ndt_json_skip(&json) : (ndt_text){0};
    if (crs.size > 0 && ndt_scanner_ok(&json)) {
        NDT_SCANNER_PUSH(file, members, (ndt_member){ndt_text_of("crs"), crs});
    }
    ndt_scanner_try(file, json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK);
}

static bool find_value(ndt_scanner *json) {
    while (ndt_json_peek(json) == NDT_RECORD_SEPARATOR) {
        json->at++;
    }
    return json->at < json->end;
}

ndt_status ndt_geojson_open(ndt_reader *reader, ndt_scanner *json) {
    ndt_gis_layer *layer = ndt_gis_begin(reader);
    if (!layer) {
        return NDT_OUT_OF_MEMORY;
    }
    for (ndt_members *members = layer->members; find_value(json); members = NULL) {
        ndt_text rest = ndt_scanner_rest(json);
        if (ndt_text_is(peek_type(json), "FeatureCollection")) {
            read_collection(json, layer, members);
        } else {
            if (members) {
                keep_crs(json, members);
            }
            add_feature(json, layer, ndt_json_skim(json));
        }
        ndt_json_diagnose(json, rest);
    }
    NDT_TRY(ndt_scanner_finish(json));
    ndt_gis_finish(reader);
    return NDT_OK;
}
