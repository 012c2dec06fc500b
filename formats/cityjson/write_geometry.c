/* Geometry objects. Boundaries and semantic values are the same nested lists, cut off at different
 * levels. */
#include "formats/cityjson/document.h"
#include "formats/cityjson/paint.h"

typedef struct nesting {
    ndt_city_writer *writer;
    const ndt_geometry *geometry;
    ndt_nesting innermost; /* the level of the lists whose items are numbers */
    const uint32_t *numbers;
    bool renumbers;
} nesting;

ndt_status ndt_city_vertex_index(ndt_city_writer *writer, uint32_t *vertex) {
    return writer->whole
               ? NDT_OK
               : ndt_pool_index(writer->job, &writer->pool, writer->vertices, *vertex, vertex);
}

/* Writes list `index` of a level; the one list beyond the model's levels is that of all solids. */
static ndt_status put_list(const nesting *lists, ndt_nesting level, uint32_t index) {
    const ndt_boundaries *all = &lists->geometry->boundaries;
    const uint32_t solids[] = {0, all->solids.count};
    const uint32_t *const starts[] = {all->rings.start, all->faces.start, all->shells.start,
                                      all->solids.start, solids};
    const ndt_writing *job = lists->writer->job;
    if (level == NDT_FACE_LEVEL && lists->geometry->kind == NDT_MULTI_LINE_STRING) {
        return put_list(lists, NDT_RING_LEVEL, starts[level][index]);
    }
    ndt_put(job, "[");
    for (uint32_t i = starts[level][index]; i < starts[level][index + 1]; i++) {
        ndt_put(job, i > starts[level][index] ? "," : "");
        if (level > lists->innermost) {
            NDT_TRY(put_list(lists, level - 1, i));
        } else {
            uint32_t number = lists->numbers[i];
            NDT_TRY(lists->renumbers ? ndt_city_vertex_index(lists->writer, &number) : NDT_OK);
            ndt_json_put_index(job->output, number);
        }
    }
    ndt_put(job, "]");
    return NDT_OK;
}

static ndt_status put_semantics(ndt_city_writer *writer, const ndt_geometry *geometry) {
    ndt_nesting level = ndt_city_outermost(geometry->kind);
    nesting values = {writer, geometry, NDT_MIN(level, NDT_SHELL_LEVEL),
                      .numbers = geometry->labels.values};
    ndt_put(writer->job, ",\"semantics\":{\"surfaces\":");
    ndt_painting painting = {0};
    NDT_TRY(ndt_city_put_surfaces(writer, geometry, &painting));
    ndt_city_put_name(writer, "values");
    NDT_TRY(put_list(&values, level, 0));
    ndt_put(writer->job, "}");
    for (size_t i = 0; i < painting.count; i++) {
        ndt_put(writer->job, i == 0 ? ",\"material\":{" : ",");
        ndt_output_text(writer->job->output, painting.themes[i].name);
        ndt_put(writer->job, ":{\"values\":");
        values.numbers = painting.themes[i].materials;
        NDT_TRY(put_list(&values, level, 0));
        ndt_put(writer->job, i + 1 < painting.count ? "}" : "}}");
    }
    return NDT_OK;
}

static ndt_status put_placement(ndt_city_writer *writer, const ndt_geometry *instance) {
    ndt_city_put_name(writer, "template");
    ndt_json_put_index(writer->job->output, instance->instance.index);
    ndt_city_put_name(writer, "transformationMatrix");
    for (int i = 0; i < 16; i++) {
        ndt_put(writer->job, i == 0 ? "[" : ",");
        NDT_TRY(ndt_put_number(writer->job, instance->instance.matrix[i]));
    }
    ndt_put(writer->job, "]");
    return NDT_OK;
}

ndt_status ndt_city_put_geometry(ndt_city_writer *writer, const ndt_geometry *geometry) {
    ndt_writing *job = writer->job;
    ndt_put(job, "{\"type\":");
    ndt_output_quoted(job->output, ndt_text_of(ndt_geometry_kind_name(geometry->kind)));
    /* CityJSON requires a level of detail, which other formats do not have. */
    if (geometry->lod.size > 0 || !writer->from_city) {
        ndt_city_put_name(writer, "lod");
        ndt_output_quoted(job->output, geometry->lod.size > 0 ? geometry->lod : ndt_text_of("1"));
    }
    /* A template counts in a list of its own, and is written outside any feature. */
    nesting corners = {writer, geometry, NDT_RING_LEVEL, geometry->boundaries.corners,
                       .renumbers = writer->vertices != NULL};
    ndt_city_put_name(writer, "boundaries");
    NDT_TRY(put_list(&corners, ndt_city_outermost(geometry->kind), 0));
    NDT_TRY(geometry->kind == NDT_INSTANCE ? put_placement(writer, geometry) : NDT_OK);
    NDT_TRY(geometry->labels.values ? put_semantics(writer, geometry) : NDT_OK);
    for (size_t i = 0; i < geometry->members.count; i++) {
        ndt_json_put_name(job->output, geometry->members.items[i].name);
        NDT_TRY(ndt_city_put_geometry_member(writer, geometry->members.items[i]));
    }
    ndt_put(job, "}");
    return NDT_OK;
}
