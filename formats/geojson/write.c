/* Writes a FeatureCollection, one feature to a line. Coordinates stay in their reference system,
 * which the member "crs" names as it did before RFC 7946. */
#include "formats/gis/write.h"

#include "formats/gis/crs.h"
#include "formats/json/copy.h"
#include "formats/writers.h"

typedef struct writer {
    ndt_writing *job;
    bool has_features;
} writer;

static ndt_status put_members(ndt_writing *job, ndt_members members) {
    ndt_text code = ndt_epsg_code(ndt_member_json(members, "metadata"));
    if (code.size > 0 && ndt_member_json(members, "crs").size == 0) {
        const char *crs = ndt_format(&job->scratch, ",\"crs\":" NDT_CRS_JSON, NDT_QUOTE(code));
        NDT_TRY(crs ? NDT_OK : NDT_OUT_OF_MEMORY);
        ndt_put(job, crs);
    }
    for (size_t i = 0; i < members.count; i++) {
        ndt_member member = members.items[i];
        if (ndt_text_is(member.name, "crs") || ndt_text_is(member.name, "name")) {
            ndt_json_put_name(job->output, member.name);
            ndt_json_copy(job->output, member.json);
        } else if (!ndt_text_is(member.name, "version")) {
            NDT_TRY(ndt_warn_once(job, "not written: the member \"%.*s\"", NDT_QUOTE(member.name)));
        }
    }
    return NDT_OK;
}

static ndt_status put_feature(void *data, const ndt_feature *feature) {
    writer *self = data;
    ndt_writing *job = self->job;
    for (uint32_t i = 0; i < feature->object_count; i++, self->has_features = true) {
        const ndt_object *object = &feature->objects[i];
        NDT_TRY(ndt_gis_admit(job, object));
        ndt_put(job, self->has_features ? ",\n" : "\n");
        ndt_put(job, "{\"type\":\"Feature\",\"id\":");
        ndt_output_quoted(job->output, object->id);
        ndt_put(job, ",\"properties\":");
        ndt_json_copy(job->output,
                      object->attributes.size ? object->attributes : ndt_text_of("null"));
        ndt_put(job, ",\"geometry\":");
        NDT_TRY(ndt_gis_put_geometry(job, object, NDT_AS_GEOJSON));
        ndt_put(job, object->geometry_count > 0 ? "}" : "null}");
    }
    return NDT_OK;
}

ndt_status ndt_write_geojson(ndt_writing *job) {
    ndt_put(job, "{\"type\":\"FeatureCollection\"");
    NDT_TRY(put_members(job, job->source->dataset.members));
    ndt_put(job, ",\"features\":[");
    NDT_TRY(ndt_put_features(job, put_feature, &(writer){.job = job}));
    ndt_put(job, "\n]}\n");
    return NDT_OK;
}
