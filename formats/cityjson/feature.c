#include "formats/cityjson/document.h"

#include "formats/json/feature.h"

static void read_geometries(ndt_scanner *json, const ndt_vertex_list *vertices,
                            const ndt_city_templates *templates, ndt_object *object) {
    NDT_ARRAY(ndt_geometry) geometries = {0};
    for (ndt_json_enter_list(json, "a list of geometries"); ndt_json_next_item(json);) {
        ndt_geometry geometry;
        ndt_city_read_geometry(json, vertices, templates, &geometry);
        NDT_SCANNER_PUSH(json, &geometries, geometry);
    }
    object->geometries = geometries.items;
    object->geometry_count = (uint32_t)geometries.count;
}

static void read_object(ndt_scanner *json, const ndt_city_entry *entry,
                        const ndt_vertex_list *vertices, const ndt_city_templates *templates,
                        ndt_object *object) {
    enum {
        TYPE,
        ATTRIBUTES,
        GEOMETRY
    };
    static const char *const names[] = {"type", "attributes", "geometry", NULL};
    *object = (ndt_object){.id = entry->id, .parent = entry->parent};
    ndt_json_fields fields = {.names = names, .others = &object->members};
    int field = 0;
    ndt_scanner_visit(json, entry->json);
    for (ndt_json_enter_object(json, "a city object");
         ndt_json_next_field(json, &fields, &field);) {
        if (field == TYPE) {
            object->type = ndt_json_string(json, "a type");
        } else if (field == ATTRIBUTES) {
            ndt_json_attributes(json, object);
        } else if (!ndt_json_null(json)) {
            read_geometries(json, vertices, templates, object);
        }
    }
    if (!(fields.seen >> TYPE & 1)) {
        NDT_REJECT(json, entry->json.bytes, "the city object has no \"type\"");
    }
    ndt_json_diagnose(json, entry->json);
}

ndt_status ndt_city_decode(ndt_arena *arena, const ndt_city_document *document, uint32_t index,
                           ndt_feature *feature) {
    const uint32_t *members = document->order + document->features.start[index];
    uint32_t count = ndt_list_size(document->features, index);
    ndt_object *objects = NDT_NEW(arena, ndt_object, count);
    ndt_vertex_list *own_vertices = NDT_NEW(arena, ndt_vertex_list, 1);
    if (!objects || !own_vertices) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_scanner json = ndt_scanner_of(arena, document->locator);
    const ndt_vertex_list *vertices = document->vertices ? document->vertices : own_vertices;
    if (!document->vertices) {
        ndt_city_read_vertices(&json, document->vertices_json, document->transform, false,
                               own_vertices);
    }
    ndt_text last_read = {0};
    for (uint32_t i = 0; i < count && ndt_scanner_ok(&json); i++) {
        const ndt_city_entry *entry = &document->entries.items[members[i]];
        read_object(&json, entry, vertices, document->templates, &objects[i]);
        last_read = entry->id;
    }
    if (!ndt_scanner_ok(&json)) {
        const ndt_city_entry *top = &document->entries.items[members[0]];
        NDT_TRY(ndt_json_faulty_feature(&json, top->json, top->id, feature));
        feature->fault_object = last_read;
        return NDT_OK;
    }
    *feature =
        (ndt_feature){.objects = objects, .object_count = count, .vertices = &vertices->vertices};
    if (document->is_feature) {
        feature->members = document->members;
    }
    return NDT_OK;
}
