/* VTK's legacy format, as an unstructured grid of simplices. A cell is written once for each
 * feature that has it, with that feature's position and id as cell data. */
#include "formats/writers.h"

#include "exact/rounding.h"

#include <stdio.h>

enum {
    AXES = 3,
};

typedef struct element {
    uint32_t corners[AXES + 1];
    int dimension;
    uint32_t feature;
} element;

typedef struct writer {
    const ndt_complex *complex;
    ndt_arena *arena;
    ndt_output *output;
    NDT_ARRAY(element) elements;
    ndt_indices vertices;
    uint32_t *numbers; /* for each vertex of the complex, its position in `vertices` */
    size_t corner_count;
} writer;

/* Whether the cell is a simplex. Its corners, in order, are an apex and those of a facet. */
static bool find_corners(const ndt_complex *complex, ndt_cell cell, uint32_t *corners) {
    corners[0] = cell.index;
    if (cell.dimension == 0) {
        return true;
    }
    ndt_cells facets = ndt_facets_of(complex, cell);
    uint32_t other[AXES] = {0};
    if (facets.count != cell.dimension + 1U || !find_corners(complex, facets.items[0], other) ||
        !find_corners(complex, facets.items[1], corners + 1)) {
        return false;
    }
    for (int i = 0; i < cell.dimension; i++) {
        bool shared = false;
        for (int j = 1; j <= cell.dimension; j++) {
            shared |= corners[j] == other[i];
        }
        corners[0] = shared ? corners[0] : other[i];
    }
    if (cell.reversed) {
        uint32_t first = corners[0];
        corners[0] = corners[1];
        corners[1] = first;
    }
    return true;
}

static ndt_status add_element(writer *job, ndt_cell cell, uint32_t feature) {
    element made = {.dimension = cell.dimension, .feature = feature};
    if (!find_corners(job->complex, cell, made.corners)) {
        return NDT_FAIL(job->arena->context, NDT_UNSUPPORTED,
                        "VTK files are written only of simplices; triangulate the cells first");
    }
    for (int i = 0; i <= cell.dimension; i++) {
        uint32_t *number = &job->numbers[made.corners[i]];
        if (*number == NDT_NONE) {
            *number = (uint32_t)job->vertices.count;
            NDT_TRY(NDT_PUSH(job->arena, &job->vertices, made.corners[i]));
        }
        made.corners[i] = *number;
        job->corner_count++;
    }
    return NDT_PUSH(job->arena, &job->elements, made);
}

static ndt_status gather(writer *job) {
    const ndt_complex *complex = job->complex;
    for (uint32_t feature = 0; feature < complex->features.count; feature++) {
        ndt_cells cells = complex->features.items[feature].stated.cells;
        for (size_t i = 0; i < cells.count; i++) {
            NDT_TRY(add_element(job, cells.items[i], feature));
        }
    }
    int highest = complex->features.count == 0 ? ndt_complex_dimension(complex) : -1;
    for (uint32_t i = 0; highest >= 0 && i < ndt_complex_cell_count(complex, highest); i++) {
        NDT_TRY(add_element(job, ndt_cell_at(highest, i), NDT_NONE));
    }
    return NDT_OK;
}

static void put_number(const writer *job, const char *before, size_t number, const char *after) {
    ndt_output_string(job->output, before);
    ndt_output_integer(job->output, (int64_t)number);
    ndt_output_string(job->output, after);
}

static void put_points(const writer *job) {
    put_number(job, "POINTS ", job->vertices.count, " double\n");
    for (size_t i = 0; i < job->vertices.count; i++) {
        double point[AXES] = {0};
        ndt_complex_point(job->complex, ndt_cell_at(0, job->vertices.items[i]), point);
        for (int axis = 0; axis < AXES; axis++) {
            ndt_output_string(job->output, ndt_double_text(point[axis]).string);
            ndt_output_string(job->output, axis + 1 < AXES ? " " : "\n");
        }
    }
}

static void put_cells(const writer *job) {
    static const size_t types[] = {1, 3, 5, 10}; /* vertex, line, triangle, tetrahedron */
    put_number(job, "CELLS ", job->elements.count, " ");
    put_number(job, "", job->elements.count + job->corner_count, "\n");
    for (size_t i = 0; i < job->elements.count; i++) {
        const element *cell = &job->elements.items[i];
        put_number(job, "", (size_t)cell->dimension + 1, "");
        for (int corner = 0; corner <= cell->dimension; corner++) {
            put_number(job, " ", cell->corners[corner], corner == cell->dimension ? "\n" : "");
        }
    }
    put_number(job, "CELL_TYPES ", job->elements.count, "\n");
    for (size_t i = 0; i < job->elements.count; i++) {
        put_number(job, "", types[job->elements.items[i].dimension], "\n");
    }
}

/* A string takes one line, with %XX for each byte that is no visible ASCII. */
static void put_string(const writer *job, const char *string) {
    for (const char *at = string; *at; at++) {
        char escaped[4] = {*at};
        if (*at <= ' ' || *at > '~' || *at == '%' || *at == '"') {
            snprintf(escaped, sizeof escaped, "%%%02X", (unsigned char)*at);
        }
        ndt_output_string(job->output, escaped);
    }
    ndt_output_string(job->output, "\n");
}

static void put_features(const writer *job) {
    put_number(job, "CELL_DATA ", job->elements.count,
               "\nSCALARS feature int 1\nLOOKUP_TABLE default\n");
    for (size_t i = 0; i < job->elements.count; i++) {
        put_number(job, "", job->elements.items[i].feature, "\n");
    }
    put_number(job, "FIELD FieldData 1\nid 1 ", job->elements.count, " string\n");
    for (size_t i = 0; i < job->elements.count; i++) {
        put_string(job, job->complex->features.items[job->elements.items[i].feature].stated.id);
    }
}

ndt_status ndt_write_vtk(const ndt_complex *complex, ndt_arena *arena, ndt_output *output) {
    if (complex->space > AXES) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED, "VTK holds at most 3 axes, not %d",
                        complex->space);
    }
    writer job = {complex, arena, output,
                  .numbers = NDT_NEW_UNSET(arena, ndt_complex_cell_count(complex, 0))};
    NDT_TRY(job.numbers ? gather(&job) : NDT_OUT_OF_MEMORY);
    ndt_output_string(output,
                      "# vtk DataFile Version 3.0\nndtopo\nASCII\nDATASET UNSTRUCTURED_GRID\n");
    put_points(&job);
    put_cells(&job);
    if (complex->features.count > 0 && job.elements.count > 0) {
        put_features(&job);
    }
    return NDT_OK;
}
