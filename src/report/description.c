/* What a complex holds, as text or as JSON. Everything is worked out before anything is written. */
#include "base/boxes.h"
#include "base/output.h"
#include "complex/complex.h"
#include "exact/rounding.h"

#include <ndtopo/write.h>

#include <stdio.h>

enum {
    MOST_ROWS = 20,
    MEASURE_DIGITS = 10,
    LABEL_WIDTH = 12,
    WIDEST_COLUMN = 48,
};

typedef struct description {
    const ndt_complex *complex;
    ndt_output *output;
    int dimension;
    uint32_t darts, sewn_darts;
    double extent[2 * NDT_MAX_DIMENSION];
    double *measures; /* of the features */
} description;

static ndt_status survey(ndt_arena *arena, ndt_complex *complex, description *about) {
    const ndt_map *map = NULL;
    NDT_TRY(ndt_complex_map(complex, &map));
    about->darts = ndt_map_dart_count(map);
    NDT_FOR_EACH_DART(dart, map) {
        about->sewn_darts += !ndt_map_is_free(map, NDT_MAX(about->dimension, 1), dart);
    }
    for (uint32_t i = 0; i < ndt_complex_cell_count(complex, 0); i++) {
        double point[NDT_MAX_DIMENSION];
        ndt_complex_point(complex, ndt_cell_at(0, i), point);
        (i == 0 ? ndt_box_start : ndt_box_widen)(about->extent, point, complex->space);
    }
    about->measures = NDT_NEW(arena, double, complex->features.count);
    if (!about->measures) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < complex->features.count; i++) {
        NDT_TRY(ndt_progress(complex->context, i, complex->features.count));
        NDT_TRY(ndt_complex_measure(complex, complex->features.items[i].stated.cells,
                                    &about->measures[i]));
    }
    return NDT_OK;
}

/* Each of these writes `before` and then a value, unless that is NULL. */
static void put(const description *about, const char *before, const char *value) {
    if (value) {
        ndt_output_string(about->output, before);
        ndt_output_string(about->output, value);
    }
}

static void put_quoted(const description *about, const char *before, const char *value) {
    if (value) {
        ndt_output_string(about->output, before);
        ndt_output_quoted(about->output, ndt_text_of(value));
    }
}

static void put_count(const description *about, const char *before, int64_t value) {
    ndt_output_string(about->output, before);
    ndt_output_integer(about->output, value);
}

static void put_json(const description *about) {
    const ndt_complex *complex = about->complex;
    put_count(about, "{\"dimension\": ", about->dimension);
    put_count(about, ", \"space\": ", complex->space);
    put_count(about, ", \"darts\": ", about->darts);
    put_count(about, ", \"sewn_darts\": ", about->sewn_darts);
    put(about, ", \"cells\": [", "");
    for (int k = 0; k <= about->dimension; k++) {
        put_count(about, k ? ", " : "", ndt_complex_cell_count(complex, k));
    }
    put(about, "],\n \"extent\": [", "");
    for (int i = 0; about->dimension >= 0 && i < 2 * complex->space; i++) {
        put(about, i ? ", " : "", ndt_double_text(about->extent[i]).string);
    }
    put(about, "]", "");
    put(about, ",\n \"metadata\": ", ndt_complex_member(complex, "metadata"));
    put(about, ",\n \"features\": [", "");
    for (size_t i = 0; i < complex->features.count; i++) {
        const ndt_complex_feature *feature = &complex->features.items[i].stated;
        put_quoted(about, i ? ",\n  {\"id\": " : "\n  {\"id\": ", feature->id);
        put_quoted(about, ", \"type\": ", feature->type);
        put_quoted(about, ", \"parent\": ", feature->parent);
        put_quoted(about, ", \"lod\": ", feature->lod);
        if (feature->cells.count > 0) {
            put_count(about, ", \"dimension\": ", ndt_dimension_of(feature->cells));
        }
        put_count(about, ", \"cells\": ", (int64_t)feature->cells.count);
        put(about, ", \"measure\": ", ndt_double_text(about->measures[i]).string);
        put(about, "}", "");
    }
    put(about, "]}\n", "");
}

/* Text comes from the file, so control characters are replaced before they reach a terminal. */
static void put_column(const description *about, const char *text, size_t width) {
    size_t size = 0;
    for (; text && text[size]; size++) {
        bool control = (unsigned char)text[size] < ' ' || text[size] == '\x7f';
        ndt_output_text(about->output, (ndt_text){control ? "?" : text + size, 1});
    }
    do {
        ndt_output_string(about->output, " ");
    } while (++size < width + 2);
}

static ndt_digits name_for(int dimension, const char *const names[4], const char *ending) {
    ndt_digits name;
    if (dimension < 4) {
        snprintf(name.string, sizeof name.string, "%s", names[dimension]);
    } else {
        snprintf(name.string, sizeof name.string, "%d-%s", dimension, ending);
    }
    return name;
}

static size_t widened(size_t width, const char *text) {
    return text ? NDT_MAX(width, NDT_MIN(strlen(text), WIDEST_COLUMN)) : width;
}

static void put_features(const description *about) {
    static const char *const measures[] = {"points", "length", "area", "volume"};
    const ndt_complex *complex = about->complex;
    size_t rows = NDT_MIN(complex->features.count, MOST_ROWS), widths[3] = {0};
    for (size_t i = 0; i < rows; i++) {
        const ndt_complex_feature *feature = &complex->features.items[i].stated;
        widths[0] = widened(widths[0], feature->id);
        widths[1] = widened(widths[1], feature->type);
        widths[2] = widened(widths[2], feature->lod);
    }
    for (size_t i = 0; i < rows; i++) {
        const ndt_complex_feature *feature = &complex->features.items[i].stated;
        put(about, "  ", "");
        put_column(about, feature->id, widths[0]);
        put_column(about, feature->type, widths[1]);
        if (widths[2] > 0) {
            put(about, feature->lod ? "LoD " : "    ", "");
            put_column(about, feature->lod, widths[2]);
        }
        if (feature->cells.count > 0) {
            put(about, name_for(ndt_dimension_of(feature->cells), measures, "volume").string, " ");
            put(about, ndt_double_brief(about->measures[i], MEASURE_DIGITS).string, "\n");
        } else {
            put(about, "no geometry", "\n");
        }
    }
    if (rows < complex->features.count) {
        put_count(about, "  and ", (int64_t)(complex->features.count - rows));
        put(about, " more; the JSON form lists them all", "\n");
    }
}

static void put_row(const description *about, const char *label, int64_t count, const char *end) {
    put_column(about, label, LABEL_WIDTH);
    ndt_output_integer(about->output, count);
    ndt_output_string(about->output, end);
}

static void put_text(const description *about) {
    static const char *const cells[] = {"vertices", "edges", "faces", "solids"};
    const ndt_complex *complex = about->complex;
    if (about->dimension >= 0) {
        put_row(about, "dimension", about->dimension, ", in a space of dimension ");
        ndt_output_integer(about->output, complex->space);
        put(about, "\n", "");
        put_column(about, "extent", LABEL_WIDTH);
        for (int i = 0; i < 2 * complex->space; i++) {
            const char *opening = i == 0 ? "(" : ") to (";
            put(about, i % complex->space ? ", " : opening,
                ndt_double_text(about->extent[i]).string);
        }
        put(about, ")", "\n");
    }
    for (int k = 0; k <= about->dimension; k++) {
        put_row(about, name_for(k, cells, "cells").string, ndt_complex_cell_count(complex, k),
                "\n");
    }
    put_row(about, "darts", about->darts, ", of which ");
    ndt_output_integer(about->output, about->sewn_darts);
    put(about, " are sewn to a neighbour", "\n");
    put_row(about, "features", (int64_t)complex->features.count, "\n");
    put_features(about);
}

ndt_status ndt_complex_describe(ndt_complex *complex, bool as_json, const char *path) {
    ndt_arena arena = {.context = complex->context};
    description about = {complex, .dimension = ndt_complex_dimension(complex)};
    ndt_status status = survey(&arena, complex, &about);
    if (status == NDT_OK) {
        status = ndt_output_open(complex->context, path, &about.output);
    }
    if (status == NDT_OK) {
        (as_json ? put_json : put_text)(&about);
        status = ndt_output_commit(about.output);
    }
    ndt_arena_release(&arena);
    return status;
}
