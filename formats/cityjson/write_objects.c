/* City objects. Those of a CityJSON source keep their members, in the forms of version 2.0. Those
 * of a complex get their ties afresh, since an operation may have left relatives behind. */
#include "formats/cityjson/writer.h"
#include "formats/json/json.h"

static bool is_city_type(ndt_text type) {
    static const char types[] =
        " Bridge BridgePart BridgeInstallation BridgeConstructiveElement BridgeRoom BridgeFurniture"
        " Building BuildingPart BuildingInstallation BuildingConstructiveElement BuildingFurniture"
        " BuildingStorey BuildingRoom BuildingUnit CityFurniture CityObjectGroup GenericCityObject"
        " LandUse OtherConstruction PlantCover SolitaryVegetationObject TINRelief TransportSquare"
        " Railway Road Tunnel TunnelPart TunnelInstallation TunnelConstructiveElement"
        " TunnelHollowSpace TunnelFurniture WaterBody Waterway";
    for (const char *at = types; *at;) {
        ndt_text known = {at + 1, strcspn(at + 1, " ")};
        if (ndt_text_equal(known, type)) {
            return true;
        }
        at = known.bytes + known.size;
    }
    return type.size > 0 && type.bytes[0] == '+';
}

static void put_type(const ndt_city_writer *writer, const ndt_object *object) {
    ndt_text type = object->type;
    if (ndt_text_is(type, "BridgeConstructionElement")) {
        type = ndt_text_of("BridgeConstructiveElement");
    }
    bool fits = writer->from_city || is_city_type(type);
    ndt_put(writer->job, "{\"type\":");
    ndt_output_quoted(writer->job->output, fits ? type : ndt_text_of("GenericCityObject"));
    if (!fits && !ndt_text_is(type, NDT_GENERIC_TYPE) &&
        ndt_member_json(object->members, "originalType").size == 0) {
        ndt_city_put_name(writer, "originalType");
        ndt_output_quoted(writer->job->output, type);
    }
}

/* An address, or a member of an extension, may have geometry of its own. */
static ndt_status renumber_vertex(void *data, ndt_json_spot *spot) {
    ndt_city_writer *writer = data;
    if (!writer->from_city || writer->whole || !ndt_text_is(spot->name, "boundaries")) {
        return NDT_OK;
    }
    if (spot->index < writer->vertices->count) {
        return ndt_city_vertex_index(writer, &spot->index);
    }
    spot->index = NDT_NONE;
    return ndt_warn_once(writer->job, "an index past the end of \"vertices\" is written as null");
}

static ndt_status put_member(ndt_city_writer *writer, const ndt_object *object, ndt_member member) {
    bool old = writer->from_first_version;
    bool wraps = old && ndt_text_is(member.name, "address") && member.json.bytes[0] == '{';
    if (old && ndt_text_is(member.name, "members") &&
        ndt_text_is(object->type, "CityObjectGroup") &&
        ndt_member_json(object->members, "children").size == 0) {
        member.name = ndt_text_of("children");
    }
    ndt_json_put_name(writer->job->output, member.name);
    ndt_put(writer->job, wraps ? "[" : "");
    NDT_TRY(ndt_json_copy_renumbered(writer->job->output, member.json, renumber_vertex, writer));
    ndt_put(writer->job, wraps ? "]" : "");
    return NDT_OK;
}

/* A list of ids, which is not written at all if it stays empty. */
typedef struct ties {
    const ndt_city_writer *writer;
    const char *name;
    size_t count;
} ties;

static void put_tie(ties *list, ndt_text id) {
    if (list->count == 0) {
        ndt_city_put_name(list->writer, list->name);
    }
    ndt_put(list->writer->job, list->count++ == 0 ? "[" : ",");
    ndt_output_quoted(list->writer->job->output, id);
}

/* Ends the list with those of the `stated` ids that are still there, but for one. */
static ndt_status end_ties(ties *list, ndt_text stated, const ndt_text *known) {
    ndt_writing *job = list->writer->job;
    ndt_scanner json = {.arena = &job->scratch};
    ndt_scanner_visit(&json, stated.size > 0 ? stated : ndt_text_of("[]"));
    for (ndt_json_enter_list(&json, "a list"); ndt_json_next_item(&json);) {
        ndt_text id = ndt_json_label(&json, "an id");
        if (ndt_scanner_ok(&json) && !(known && ndt_text_equal(id, *known)) &&
            job->source->has_object(job->source, id)) {
            put_tie(list, id);
        }
    }
    ndt_put(job, list->count > 0 ? "]" : "");
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

/* A feature's objects, with the children of each. */
typedef struct family {
    const ndt_object *objects;
    ndt_lists lists;
    uint32_t *children;
} family;

static ndt_status put_ties(const ndt_city_writer *writer, const family *all, uint32_t index) {
    const ndt_object *object = &all->objects[index];
    const ndt_text *parent = object->parent == NDT_NONE ? NULL : &all->objects[object->parent].id;
    ties up = {writer, "parents", 0}, down = {writer, "children", 0};
    if (parent) {
        put_tie(&up, *parent);
    }
    NDT_TRY(end_ties(&up, ndt_member_json(object->members, up.name), parent));
    for (uint32_t i = all->lists.start[index]; i < all->lists.start[index + 1]; i++) {
        put_tie(&down, all->objects[all->children[i]].id);
    }
    bool is_group = down.count == 0 && ndt_text_is(object->type, "CityObjectGroup");
    return end_ties(&down, is_group ? ndt_member_json(object->members, down.name) : (ndt_text){0},
                    NULL);
}

static ndt_status put_object(ndt_city_writer *writer, const family *all, uint32_t index) {
    const ndt_object *object = &all->objects[index];
    ndt_writing *job = writer->job;
    bool ties_afresh = job->source->has_object != NULL;
    put_type(writer, object);
    if (object->attributes.size > 0) {
        ndt_city_put_name(writer, "attributes");
        ndt_json_copy(job->output, object->attributes);
    }
    NDT_TRY(ties_afresh ? put_ties(writer, all, index) : NDT_OK);
    for (size_t i = 0; i < object->members.count; i++) {
        ndt_member member = object->members.items[i];
        if (!ties_afresh ||
            !(ndt_text_is(member.name, "parents") || ndt_text_is(member.name, "children"))) {
            NDT_TRY(put_member(writer, object, member));
        }
    }
    for (uint32_t i = 0; i < object->geometry_count; i++) {
        ndt_put(job, i == 0 ? ",\"geometry\":[" : ",");
        NDT_TRY(ndt_city_put_geometry(writer, &object->geometries[i]));
    }
    ndt_put(job, object->geometry_count > 0 ? "]}" : "}");
    return NDT_OK;
}

ndt_status ndt_city_put_objects(ndt_city_writer *writer, const ndt_feature *feature) {
    ndt_writing *job = writer->job;
    uint32_t count = feature->object_count, *parents = NDT_NEW(&job->scratch, uint32_t, count);
    for (uint32_t i = 0; parents && i < count; i++) {
        parents[i] = NDT_MIN(feature->objects[i].parent, count);
    }
    family all = {.objects = feature->objects};
    NDT_TRY(parents ? ndt_group_by_key(&job->scratch, parents, count, count + 1, &all.lists,
                                       &all.children)
                    : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        ndt_put(job, i == 0 ? "" : writer->is_sequence ? "," : ",\n");
        ndt_output_quoted(job->output, feature->objects[i].id);
        ndt_put(job, ":");
        NDT_TRY(put_object(writer, &all, i));
    }
    return NDT_OK;
}
