#include "formats/json/feature.h"

#include "formats/reader.h"

void ndt_json_attributes(ndt_scanner *json, ndt_object *object) {
    bool is_object = ndt_json_peek(json) == '{';
    ndt_member attributes = {ndt_text_of("attributes"), ndt_json_skip(json)};
    if (is_object) {
        object->attributes = attributes.json;
    } else {
        NDT_SCANNER_PUSH(json, &object->members, attributes);
    }
}

ndt_status ndt_json_salvage(ndt_arena *arena, ndt_text object, const char *name, ndt_text *label) {
    ndt_scanner json = {.arena = arena};
    ndt_scanner_visit(&json, object);
    if (ndt_json_find_member(&json, name)) {
        ndt_text found = ndt_json_label(&json, name);
        *label = ndt_scanner_ok(&json) ? found : *label;
    }
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

ndt_status ndt_json_faulty_feature(const ndt_scanner *json, ndt_text object, ndt_text id,
                                   ndt_feature *feature) {
    const char *fault = ndt_scanner_describe(json);
    ndt_object known = {.id = id, .type = ndt_text_of(NDT_GENERIC_TYPE)};
    NDT_TRY(fault ? ndt_json_salvage(json->arena, object, "type", &known.type) : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_feature_of_object(json->arena, known, feature));
    feature->fault = fault;
    return NDT_OK;
}
