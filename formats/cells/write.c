/* Writes CellComplex files, one vertex, cell or feature to a line. Cells keep their order, so a
 * file in which everything is used comes back with the same numbers. */
#include "complex/export.h"
#include "exact/rounding.h"
#include "formats/json/copy.h"
#include "formats/writers.h"

typedef struct writer {
    const ndt_complex *complex;
    ndt_arena *arena;
    ndt_output *output;
    bool names_features;
    uint32_t *numbers[NDT_MAX_DIMENSION + 1]; /* of each cell in the file, or NDT_NONE */
    int top;                                  /* the highest dimension in the file */
} writer;

static ndt_status number_cells(writer *job) {
    const ndt_complex *complex = job->complex;
    ndt_cell_flags used;
    NDT_TRY(ndt_flag_written_cells(job->arena, complex, &used));
    for (int dimension = 0; dimension <= NDT_MAX_DIMENSION; dimension++) {
        uint32_t count = ndt_complex_cell_count(complex, dimension), next = 0;
        job->numbers[dimension] = NDT_NEW(job->arena, uint32_t, count);
        if (!job->numbers[dimension]) {
            return NDT_OUT_OF_MEMORY;
        }
        for (uint32_t i = 0; i < count; i++) {
            job->numbers[dimension][i] = used.of[dimension][i] ? next++ : NDT_NONE;
        }
        job->top = next > 0 ? dimension : job->top;
    }
    return NDT_OK;
}

static uint32_t number_of(const writer *job, ndt_cell cell) {
    return job->numbers[cell.dimension][cell.index];
}

static void put(const writer *job, const char *string) {
    ndt_output_string(job->output, string);
}

static void put_item(const writer *job, bool first, int64_t value) {
    put(job, first ? "" : ",");
    ndt_output_integer(job->output, value);
}

static void put_cells(const writer *job, ndt_cells cells) {
    put(job, "[");
    for (size_t i = 0; i < cells.count; i++) {
        put_item(job, i == 0, number_of(job, cells.items[i]));
    }
    put(job, "]");
}

static ndt_status put_vertex(const writer *job, uint32_t vertex) {
    ndt_arena_mark mark = ndt_arena_here(job->arena);
    for (int axis = 0; axis < job->complex->space; axis++) {
        const char *text = ndt_number_text(job->arena, ndt_point_of(job->complex, vertex)[axis]);
        if (!text) {
            return NDT_OUT_OF_MEMORY;
        }
        put(job, axis == 0 ? "[" : ",");
        (strchr(text, '/') ? ndt_output_quoted : ndt_output_text)(job->output, ndt_text_of(text));
    }
    put(job, "]");
    ndt_arena_rewind(job->arena, mark);
    return NDT_OK;
}

static void put_boundaries(const writer *job, ndt_cell cell) {
    size_t holes = ndt_complex_hole_count(job->complex, cell);
    put(job, holes > 0 ? "[" : "");
    for (size_t i = 0; i <= holes; i++) {
        put(job, i > 0 ? "," : "");
        put_cells(job, ndt_complex_boundary(job->complex, cell, i));
    }
    put(job, holes > 0 ? "]" : "");
}

static ndt_status put_level(const writer *job, int dimension) {
    enum {
        CELLS_PER_CHECK = 4096,
    };
    put(job, "[");
    for (uint32_t i = 0; i < ndt_complex_cell_count(job->complex, dimension); i++) {
        if (i % CELLS_PER_CHECK == 0) {
            NDT_TRY(ndt_output_status(job->output));
            NDT_TRY(
                ndt_progress(job->complex->context, (uint64_t)dimension, (uint64_t)job->top + 1));
        }
        if (job->numbers[dimension][i] == NDT_NONE) {
            continue;
        }
        put(job, job->numbers[dimension][i] == 0 ? "\n" : ",\n");
        if (dimension == 0) {
            NDT_TRY(put_vertex(job, i));
        } else {
            put_boundaries(job, ndt_cell_at(dimension, i));
        }
    }
    put(job, "]");
    return NDT_OK;
}

static void put_string_member(const writer *job, const char *name, const char *string) {
    if (string) {
        ndt_json_put_name(job->output, ndt_text_of(name));
        ndt_output_quoted(job->output, ndt_text_of(string));
    }
}

static void put_member(const writer *job, ndt_member member) {
    ndt_json_put_name(job->output, member.name);
    ndt_output_text(job->output, member.json);
}

/* The version was that of another format, and the surfaces carry what is left of an appearance. */
static void put_file_members(const writer *job) {
    for (size_t i = 0; i < job->complex->members.count; i++) {
        ndt_member member = job->complex->members.items[i];
        if (ndt_text_is(member.name, "vertices") || ndt_text_is(member.name, "cells") ||
            ndt_text_is(member.name, "features")) {
            ndt_warn(job->complex->context, "not written: the member \"%s\"", member.name.bytes);
        } else if (!ndt_text_is(member.name, "version") &&
                   !ndt_text_is(member.name, "appearance")) {
            put_member(job, member);
        }
    }
}

/* In a file an edge runs as it is listed, and a higher cell has its first facet unreversed. */
static bool is_reversed_in_file(const ndt_complex *complex, ndt_cell cell) {
    if (cell.dimension == complex->space) {
        return false;
    }
    while (cell.dimension > 1) {
        cell = ndt_reversed_if(ndt_facets_of(complex, cell).items[0], cell.reversed);
    }
    return cell.reversed;
}

static void put_orientation(const writer *job, ndt_cells cells) {
    bool any = false;
    for (size_t i = 0; !any && i < cells.count; i++) {
        any = is_reversed_in_file(job->complex, cells.items[i]);
    }
    if (any) {
        put(job, ",\"orientation\":[");
        for (size_t i = 0; i < cells.count; i++) {
            put_item(job, i == 0, is_reversed_in_file(job->complex, cells.items[i]) ? -1 : 1);
        }
        put(job, "]");
    }
}

static void put_labels(const writer *job, const ndt_complex_feature *feature, bool surfaces) {
    bool first = true;
    for (size_t i = 0; i < feature->label_count; i++) {
        uint32_t number = number_of(job, feature->labels[i].cell);
        if (number != NDT_NONE) {
            put_item(job, first, surfaces ? feature->labels[i].surface : number);
            first = false;
        }
    }
}

static void put_semantics(const writer *job, const ndt_complex_feature *feature) {
    put(job, ",\"semantics\":{\"surfaces\":");
    put(job, feature->surfaces ? feature->surfaces : "[]");
    put(job, ",\"dimension\":");
    put_item(job, true, feature->label_count > 0 ? feature->labels[0].cell.dimension : 0);
    put(job, ",\"cells\":[");
    put_labels(job, feature, false);
    put(job, "],\"values\":[");
    put_labels(job, feature, true);
    put(job, "]}");
}

static void put_feature(const writer *job, const ndt_feature_record *record) {
    const ndt_complex_feature *feature = &record->stated;
    put(job, "{\"id\":");
    ndt_output_quoted(job->output, ndt_text_of(feature->id));
    put_string_member(job, "type", feature->type);
    put_string_member(job, "parent", feature->parent);
    put_string_member(job, "lod", feature->lod);
    put_string_member(job, "geometry", feature->geometry);
    put(job, feature->geometry || feature->cells.count > 0 ? "" : ",\"geometry\":null");
    put(job, ",\"dimension\":");
    put_item(job, true, ndt_dimension_of(feature->cells));
    put(job, ",\"cells\":");
    put_cells(job, feature->cells);
    put_orientation(job, feature->cells);
    if (feature->attributes) {
        put(job, ",\"attributes\":");
        put(job, feature->attributes);
    }
    if (feature->surfaces || feature->label_count > 0) {
        put_semantics(job, feature);
    }
    for (size_t i = 0; i < record->members.count; i++) {
        put_member(job, record->members.items[i]);
    }
    put(job, "}");
}

ndt_status ndt_write_cells(const ndt_complex *complex, ndt_arena *arena, ndt_output *output) {
    writer job = {complex, arena, output,
                  .names_features = complex->features.count > 0 && !complex->implied_features};
    NDT_TRY(number_cells(&job));
    put(&job, "{\"type\":\"CellComplex\",\"version\":1");
    put_file_members(&job);
    put(&job, ",\n\"vertices\":");
    NDT_TRY(put_level(&job, 0));
    put(&job, ",\n\"cells\":[");
    for (int dimension = 1; dimension <= job.top; dimension++) {
        put(&job, dimension > 1 ? "," : "");
        NDT_TRY(put_level(&job, dimension));
    }
    put(&job, "]");
    if (job.names_features) {
        put(&job, ",\n\"features\":[");
        for (size_t i = 0; i < complex->features.count; i++) {
            put(&job, i > 0 ? ",\n" : "\n");
            put_feature(&job, &complex->features.items[i]);
        }
        put(&job, "]");
    }
    put(&job, "}\n");
    return NDT_OK;
}
