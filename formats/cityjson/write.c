/* CityJSON files and sequences. Objects are written as they come. A file holds back only its
 * vertices and its appearance, and a sequence nothing. */
#include "formats/cityjson/writer.h"
#include "formats/gis/crs.h"
#include "formats/json/json.h"
#include "formats/writers.h"
#include "model/grid.h"

typedef struct document {
    ndt_city_writer writer;
    ndt_transform chosen; /* for a source that has none */
    bool has_features;
} document;

static ndt_status put_vertices(ndt_city_writer *writer, const ndt_vertices *vertices,
                               bool convert) {
    ndt_writing *job = writer->job;
    ndt_put(job, "[");
    for (uint32_t i = 0; i < vertices->count; i++) {
        ndt_arena_mark mark = ndt_arena_here(&job->scratch);
        const ndt_number *numbers = vertices->numbers + 3 * (size_t)i;
        ndt_number point[3];
        NDT_TRY(convert ? ndt_pool_convert(job, &writer->pool, vertices, i, point) : NDT_OK);
        ndt_put(job, i == 0 ? "[" : ",[");
        NDT_TRY(ndt_put_point(job, convert ? point : numbers, ","));
        ndt_put(job, "]");
        ndt_arena_rewind(&job->scratch, mark);
    }
    ndt_put(job, "]");
    return NDT_OK;
}

/* Writes what follows the objects of a file or a line. */
static ndt_status end_scope(ndt_city_writer *writer) {
    ndt_vertices pooled = {3, (uint32_t)writer->pool.table.count,
                           .numbers = writer->pool.numbers.items};
    ndt_put(writer->job, writer->is_sequence ? "},\"vertices\":" : "},\n\"vertices\":");
    NDT_TRY(put_vertices(writer, writer->whole ? writer->whole : &pooled, writer->whole != NULL));
    ndt_city_put_appearance(writer);
    ndt_put(writer->job, "}\n");
    return NDT_OK;
}

static ndt_status put_transform(document *file) {
    ndt_writing *job = file->writer.job;
    const ndt_dataset *dataset = &job->source->dataset;
    const ndt_transform *transform = dataset->transform ? dataset->transform : &file->chosen;
    if (!dataset->transform &&
        !ndt_choose_grid(dataset->vertices ? dataset->vertices : &(ndt_vertices){0},
                         &file->chosen)) {
        ndt_warn(job->source->context, "the coordinates have too many digits to be integers, as "
                                       "CityJSON would have them; give a precision to round them");
    }
    file->writer.pool = (ndt_vertex_pool){&job->arena, .transform = transform};
    ndt_put(job, ",\"transform\":{\"scale\":[");
    NDT_TRY(ndt_put_point(job, transform->scale, ","));
    ndt_put(job, "],\"translate\":[");
    NDT_TRY(ndt_put_point(job, transform->translate, ","));
    ndt_put(job, "]}");
    return NDT_OK;
}

/* Version 1.0 names a reference system by a URN, and later ones by a URL. */
static void put_old_metadata(const ndt_writing *job, ndt_text metadata) {
    const ndt_text urn = ndt_text_of("\"urn:ogc:def:crs:EPSG::");
    ndt_scanner json = {0};
    ndt_scanner_visit(&json, metadata);
    for (const char *at = json.at; at + urn.size < json.end; at++) {
        if (ndt_text_equal((ndt_text){at, urn.size}, urn) && at[-1] != '\\') {
            const char *code = at + urn.size, *end = memchr(code, '"', (size_t)(json.end - code));
            ndt_json_copy(job->output, (ndt_text){json.at, (size_t)(at - json.at)});
            ndt_put(job, "\"https://www.opengis.net/def/crs/EPSG/0/");
            ndt_output_text(job->output, (ndt_text){code, (size_t)(end + 1 - code)});
            json.at = end + 1;
            break;
        }
    }
    ndt_json_copy(job->output, ndt_scanner_rest(&json));
}

/* Writes GeoJSON's reference system as metadata, if it has a code and there is none yet. */
static bool put_crs(const ndt_writing *job, ndt_members members) {
    ndt_text code = ndt_epsg_code(ndt_member_json(members, "crs"));
    if (code.size == 0 || ndt_member_json(members, "metadata").size > 0) {
        return false;
    }
    ndt_put(job, ",\"metadata\":{\"referenceSystem\":\"https://www.opengis.net/def/crs/EPSG/0/");
    ndt_output_text(job->output, code);
    ndt_put(job, "\"}");
    return true;
}

static bool is_reserved(ndt_text name) {
    return ndt_text_is(name, "CityObjects") || ndt_text_is(name, "vertices") ||
           ndt_text_is(name, "transform") || ndt_text_is(name, "geometry-templates");
}

static ndt_status put_members(ndt_city_writer *writer, ndt_members members, bool fit) {
    ndt_writing *job = writer->job;
    for (size_t i = 0; i < members.count; i++) {
        ndt_member member = members.items[i];
        if (ndt_text_is(member.name, "version") ||
            (writer->gathers && ndt_text_is(member.name, "appearance"))) {
            continue;
        }
        if (!fit || is_reserved(member.name)) {
            NDT_TRY(ndt_warn_once(job, "not written: the member \"%.*s\"", NDT_QUOTE(member.name)));
            continue;
        }
        if (ndt_text_is(member.name, "crs") && !writer->from_city && put_crs(job, members)) {
            continue;
        }
        ndt_json_put_name(job->output, member.name);
        if (writer->from_first_version && ndt_text_is(member.name, "metadata")) {
            put_old_metadata(job, member.json);
        } else {
            ndt_json_copy(job->output, member.json);
        }
    }
    return NDT_OK;
}

static ndt_status put_templates(ndt_city_writer *writer) {
    const ndt_dataset *dataset = &writer->job->source->dataset;
    if (dataset->template_count == 0) {
        return NDT_OK;
    }
    for (uint32_t i = 0; i < dataset->template_count; i++) {
        ndt_put(writer->job, i == 0 ? ",\"geometry-templates\":{\"templates\":[" : ",");
        NDT_TRY(ndt_city_put_geometry(writer, &dataset->templates[i]));
    }
    ndt_put(writer->job, "],\"vertices-templates\":");
    NDT_TRY(put_vertices(writer, dataset->templates->vertices, false));
    ndt_put(writer->job, "}");
    return NDT_OK;
}

/* Writes everything that comes before the first object. */
static ndt_status begin(document *file, ndt_writing *job, bool is_sequence) {
    const ndt_dataset *dataset = &job->source->dataset;
    bool from_file = strcmp(dataset->format, "CityJSON") == 0;
    bool from_sequence = strcmp(dataset->format, "CityJSONSeq") == 0;
    ndt_city_writer *writer = &file->writer;
    *writer = (ndt_city_writer){
        job,
        is_sequence,
        .from_city = from_file || from_sequence,
        .from_first_version = ndt_text_is(ndt_member_json(dataset->members, "version"), "\"1.0\""),
        .whole = from_file && !is_sequence && !job->lod ? dataset->vertices : NULL,
        .gathers = from_sequence != is_sequence,
        .common.arena = &job->arena,
        .gathered.arena = &job->arena,
        .appearance = &writer->common};
    if (writer->gathers) {
        NDT_TRY(
            ndt_appearance_read(&writer->common, ndt_member_json(dataset->members, "appearance")));
        NDT_TRY(ndt_appearance_adopt(&writer->gathered, &writer->common));
    }
    ndt_put(job, "{\"type\":\"CityJSON\",\"version\":\"2.0\"");
    NDT_TRY(put_transform(file));
    NDT_TRY(put_members(writer, dataset->members, true));
    NDT_TRY(put_templates(writer));
    ndt_put(job, ",\"CityObjects\":{");
    return NDT_OK;
}

static ndt_status put_objects(ndt_city_writer *writer, const ndt_feature *feature) {
    ndt_appearance own = {.arena = &writer->job->scratch};
    ndt_text appearance = ndt_member_json(feature->members, "appearance");
    if (writer->gathers && appearance.size > 0) {
        NDT_TRY(ndt_appearance_read(&own, appearance));
        NDT_TRY(ndt_appearance_adopt(&writer->gathered, &own));
    }
    writer->vertices = feature->vertices;
    NDT_TRY(writer->whole ? NDT_OK : ndt_pool_feature(writer->job, &writer->pool, feature));
    writer->appearance = appearance.size > 0 ? &own : &writer->common;
    ndt_status status = ndt_city_put_objects(writer, feature);
    writer->appearance = &writer->common;
    return status;
}

static ndt_status put_in_file(void *data, const ndt_feature *feature) {
    document *file = data;
    ndt_put(file->writer.job, file->has_features ? ",\n" : "\n");
    file->has_features = true;
    NDT_TRY(put_members(&file->writer, feature->members, false));
    return put_objects(&file->writer, feature);
}

static ndt_status put_line(void *data, const ndt_feature *feature) {
    ndt_city_writer *writer = data;
    ndt_writing *job = writer->job;
    writer->pool = (ndt_vertex_pool){&job->scratch, .transform = writer->pool.transform};
    writer->gathered = (ndt_appearance){.arena = &job->scratch};
    ndt_put(job, "{\"type\":\"CityJSONFeature\",\"id\":");
    ndt_output_quoted(job->output, feature->objects[0].id);
    NDT_TRY(put_members(writer, feature->members, true));
    ndt_put(job, ",\"CityObjects\":{");
    NDT_TRY(put_objects(writer, feature));
    return end_scope(writer);
}

ndt_status ndt_write_cityjson(ndt_writing *job) {
    document file = {0};
    NDT_TRY(begin(&file, job, false));
    NDT_TRY(ndt_put_features(job, put_in_file, &file));
    return end_scope(&file.writer);
}

ndt_status ndt_write_cityjsonseq(ndt_writing *job) {
    document file = {0};
    NDT_TRY(begin(&file, job, true));
    NDT_TRY(end_scope(&file.writer));
    return ndt_put_features(job, put_line, &file.writer);
}
