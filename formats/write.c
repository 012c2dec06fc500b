/* The table that picks a writer by the output's name. */
#include "complex/export.h"
#include "exact/integers.h"
#include "exact/rounding.h"
#include "formats/cityjson/document.h"
#include "formats/writers.h"

#include <ndtopo/write.h>

#include <stdio.h>
#include <strings.h>

typedef struct written_format {
    const char *name, *ending;
    ndt_writer *write; /* or else: */
    ndt_list_writer *write_lists;
    bool is_mesh, is_layer;
} written_format;

/* The first is also that of standard output. */
static const written_format formats[] = {
    {"CellComplex", ".cells.json", .write = ndt_write_cells},
    {"CityJSON", ".json", .write_lists = ndt_write_cityjson},
    {"CityJSONSeq", ".jsonl", .write_lists = ndt_write_cityjsonseq},
    {"OBJ", ".obj", .write_lists = ndt_write_obj, .is_mesh = true},
    {"OFF", ".off", .write_lists = ndt_write_off, .is_mesh = true},
    {"GeoJSON", ".geojson", .write_lists = ndt_write_geojson, .is_layer = true},
    {"WKT", ".wkt", .write_lists = ndt_write_wkt, .is_layer = true},
    {"CSV", ".csv", .write_lists = ndt_write_table, .is_layer = true},
    {"VTK", ".vtk", .write = ndt_write_vtk},
    {"CGAL map", ".cmap", .write = ndt_write_cmap},
};

static bool ends_in(const char *path, const char *ending) {
    size_t size = strlen(path), wanted = strlen(ending);
    return size >= wanted && strcasecmp(path + size - wanted, ending) == 0;
}

static const written_format *format_of(const char *path) {
    for (size_t i = 0; i < NDT_COUNT_OF(formats); i++) {
        if (strcmp(path, "-") == 0 || ends_in(path, formats[i].ending)) {
            return &formats[i];
        }
    }
    return NULL;
}

/* Beyond 3D, the ending of OFF means nOFF. */
static const written_format *format_for(const ndt_complex *complex, const char *path) {
    static const written_format polytope = {"nOFF", ".off", .write = ndt_write_polytope};
    return complex->space > 3 && ends_in(path, polytope.ending) ? &polytope : format_of(path);
}

ndt_status ndt_check_output_name(ndt_context *context, const char *path) {
    if (format_of(path)) {
        return NDT_OK;
    }
    char known[64 * NDT_COUNT_OF(formats)] = "";
    for (size_t i = 0, size = 0; i < NDT_COUNT_OF(formats); i++) {
        size += (size_t)snprintf(known + size, sizeof known - size, "%s%s (%s)", i ? ", " : "",
                                 formats[i].ending, formats[i].name);
    }
    return NDT_FAIL_AT(context, NDT_UNSUPPORTED, (ndt_place){.file = path},
                       "the name does not end like a format that can be written: %s", known);
}

static ndt_status take_grid(const ndt_complex *complex, ndt_rounding *rounding) {
    ndt_arena arena = {.context = complex->context};
    ndt_scanner json = {.arena = &arena};
    const char *grid = ndt_complex_member(complex, NDT_GRID_MEMBER);
    ndt_scanner_visit(&json, ndt_text_of(grid ? grid : ""));
    const ndt_transform *transform = grid ? ndt_city_read_transform(&json) : NULL;
    for (int axis = 0; transform && ndt_scanner_ok(&json) && axis < 3; axis++) {
        rounding->scale[axis] = ndt_round_number(transform->scale[axis]);
        rounding->translate[axis] = ndt_round_number(transform->translate[axis]);
    }
    ndt_arena_release(&arena);
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

/* Whether all coordinates are decimals, however long, which text holds as they are. */
static bool has_only_decimals(const ndt_complex *complex) {
    bool only = true;
    mpq_t value;
    mpq_init(value);
    for (size_t i = 0; only && i < complex->coordinates.count; i++) {
        ndt_number_get(value, complex->coordinates.items[i]);
        only = ndt_decimal_places(mpq_denref(value)) >= 0;
    }
    mpq_clear(value);
    return only;
}

ndt_status ndt_rounding_for(const ndt_complex *complex, const char *path, double precision,
                            ndt_rounding *rounding) {
    const written_format *format = format_for(complex, path);
    *rounding = (ndt_rounding){.coordinates = NDT_EXACT_COORDINATES};
    if (!format || !format->write_lists) {
        if (format && precision > 0) {
            ndt_warn(complex->context, "the precision does not apply to %s", format->name);
        }
        return ndt_check_output_name(complex->context, path);
    }
    if (format->is_layer && !(precision > 0) && has_only_decimals(complex)) {
        return NDT_OK;
    }
    rounding->without_holes = format->is_mesh;
    bool has_doubles = format->is_mesh || format->is_layer;
    rounding->coordinates =
        has_doubles && !(precision > 0) ? NDT_DOUBLE_COORDINATES : NDT_GRID_COORDINATES;
    if (precision > 0) {
        rounding->scale[0] = rounding->scale[1] = rounding->scale[2] = precision;
        return NDT_OK;
    }
    rounding->may_refine = true;
    return take_grid(complex, rounding);
}

static ndt_status finish(ndt_output *output, ndt_status status) {
    if (status != NDT_OK) {
        ndt_output_discard(output);
        return status;
    }
    return ndt_output_commit(output);
}

static bool takes_lists_of(const written_format *format, const ndt_dataset *dataset) {
    return format && format->write_lists && !dataset->states_topology &&
           (dataset->dimension == 3 || format->is_layer);
}

bool ndt_source_fits(const ndt_source *source, const char *path) {
    const written_format *format = format_of(path);
    const char *name = source->dataset.format;
    return takes_lists_of(format, &source->dataset) &&
           (!format->is_layer || source->dataset.template_count == 0) &&
           (!format->is_mesh || strcmp(name, "OBJ") == 0 || strcmp(name, "OFF") == 0);
}

ndt_status ndt_source_write(ndt_source *source, const char *lod, const char *path, size_t *faults) {
    ndt_context *context = source->context;
    const written_format *format = format_of(path);
    *faults = 0;
    NDT_TRY(ndt_check_output_name(context, path));
    if (!takes_lists_of(format, &source->dataset)) {
        return NDT_FAIL_AT(context, NDT_UNSUPPORTED, (ndt_place){.file = path},
                           "%s must become a complex to be written here", source->dataset.format);
    }
    ndt_writing job = {source, .lod = lod, .arena.context = context, .scratch.context = context};
    NDT_TRY(ndt_output_open(context, path, &job.output));
    ndt_status status = format->write_lists(&job);
    ndt_arena_release(&job.arena);
    ndt_arena_release(&job.scratch);
    *faults = job.faults;
    return finish(job.output, status);
}

static ndt_status write_as_lists(const ndt_complex *complex, const char *path) {
    ndt_source *source = NULL;
    size_t faults = 0;
    NDT_TRY(ndt_complex_export(complex, &source));
    ndt_status status = ndt_source_write(source, NULL, path, &faults);
    ndt_source_close(source);
    return status;
}

ndt_status ndt_complex_write(const ndt_complex *complex, const char *path) {
    const written_format *format = format_for(complex, path);
    if (!format || format->write_lists) {
        return format ? write_as_lists(complex, path)
                      : ndt_check_output_name(complex->context, path);
    }
    ndt_output *output = NULL;
    NDT_TRY(ndt_output_open(complex->context, path, &output));
    ndt_arena arena = {.context = complex->context};
    ndt_status status = format->write(complex, &arena, output);
    ndt_arena_release(&arena);
    NDT_TRY(finish(output, status));
    ndt_warn_of_losses(complex);
    return NDT_OK;
}
