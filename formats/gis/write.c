#include "formats/gis/write.h"

#include "complex/import.h"
#include "formats/gis/layer.h"

typedef struct spelling {
    const char *open, *close, *between_items, *between_numbers;
} spelling;

static const spelling spellings[] = {
    [NDT_AS_GEOJSON] = {"[", "]", ",", ","},
    [NDT_AS_WKT] = {"(", ")", ", ", " "},
};

typedef struct writer {
    ndt_writing *job;
    ndt_notation notation;
    int axes;
    const ndt_geometry *geometry;
    const ndt_gis_type *type;
} writer;

static ndt_status put_position(const writer *self, uint32_t corner) {
    const spelling *marks = &spellings[self->notation];
    bool bracketed = self->notation == NDT_AS_GEOJSON || self->type->figure == NDT_POINT_FIGURE;
    ndt_number point[3];
    NDT_TRY(ndt_real_point(&self->job->scratch, self->geometry->vertices,
                           self->geometry->boundaries.corners[corner], point));
    ndt_put(self->job, bracketed ? marks->open : "");
    for (int axis = 0; axis < self->axes; axis++) {
        ndt_put(self->job, axis > 0 ? marks->between_numbers : "");
        NDT_TRY(ndt_put_number(self->job, point[axis]));
    }
    ndt_put(self->job, bracketed ? marks->close : "");
    return NDT_OK;
}

/* Writes a list of corners (depth 1), of rings (2) or of faces (3). */
static ndt_status put_list(const writer *self, int depth, uint32_t first, uint32_t end) {
    const spelling *marks = &spellings[self->notation];
    const ndt_boundaries *lists = &self->geometry->boundaries;
    const uint32_t *start = (depth == 3 ? lists->faces : lists->rings).start;
    if (first == end) {
        ndt_put(self->job, self->notation == NDT_AS_WKT ? "EMPTY" : "[]");
        return NDT_OK;
    }
    for (uint32_t i = first; i < end; i++) {
        ndt_put(self->job, i == first ? marks->open : marks->between_items);
        NDT_TRY(depth == 1 ? put_position(self, i)
                           : put_list(self, depth - 1, start[i], start[i + 1]));
    }
    if (depth == 1 && self->type->figure == NDT_POLYGON_FIGURE) {
        ndt_put(self->job, marks->between_items);
        NDT_TRY(put_position(self, first));
    }
    ndt_put(self->job, marks->close);
    return NDT_OK;
}

static void put_type(const writer *self, const ndt_gis_type *type) {
    if (self->notation == NDT_AS_GEOJSON) {
        ndt_put(self->job, "{\"type\":\"");
        ndt_put(self->job, type->name);
        ndt_put(self->job,
                type->depth == NDT_COLLECTION ? "\",\"geometries\":" : "\",\"coordinates\":");
        return;
    }
    for (const char *letter = type->name; *letter; letter++) {
        char capital = (char)(*letter & ~' ');
        ndt_output_text(self->job->output, (ndt_text){&capital, 1});
    }
    ndt_put(self->job, self->axes == 3 ? " Z " : " ");
}

static ndt_status put_figure(writer *self, const ndt_geometry *geometry) {
    const ndt_boundaries *lists = &geometry->boundaries;
    const uint32_t counts[] = {ndt_corner_count(lists), lists->rings.count, lists->faces.count};
    int figure = NDT_MIN(ndt_dimension_of_geometry(geometry), NDT_POLYGON_FIGURE);
    bool is_multiple = counts[figure] != 1;
    self->geometry = geometry;
    self->type = &ndt_gis_types[2 * figure + is_multiple];
    put_type(self, self->type);
    if (is_multiple) {
        NDT_TRY(put_list(self, figure + 1, 0, counts[figure]));
    } else {
        NDT_TRY(figure == 0 ? put_position(self, 0)
                            : put_list(self, figure, 0, counts[figure - 1]));
    }
    ndt_put(self->job, self->notation == NDT_AS_GEOJSON ? "}" : "");
    return NDT_OK;
}

static ndt_status admit_geometry(ndt_writing *job, ndt_text id, const ndt_geometry *geometry) {
    if (geometry->kind == NDT_INSTANCE) {
        return NDT_FAIL(job->source->context, NDT_UNSUPPORTED,
                        "feature \"%.*s\" has an instance, which this format cannot hold; "
                        "round a complex of it first",
                        NDT_QUOTE(id));
    }
    NDT_TRY(ndt_lose_all_but_shape(job, geometry));
    return ndt_lose_if(job, ndt_dimension_of_geometry(geometry) == 3,
                       "solids as such; their faces are polygons");
}

ndt_status ndt_gis_put_geometry(ndt_writing *job, const ndt_object *object, ndt_notation notation) {
    const ndt_dataset *dataset = &job->source->dataset;
    const spelling *marks = &spellings[notation];
    writer self = {job, notation, .axes = dataset->is_padded ? 2 : dataset->dimension};
    bool is_collection = object->geometry_count > 1;
    if (is_collection) {
        put_type(&self, &ndt_gis_types[NDT_GIS_TYPE_COUNT - 1]);
        ndt_put(job, marks->open);
    }
    for (uint32_t i = 0; i < object->geometry_count; i++) {
        ndt_put(job, i > 0 ? marks->between_items : "");
        NDT_TRY(admit_geometry(job, object->id, &object->geometries[i]));
        NDT_TRY(put_figure(&self, &object->geometries[i]));
    }
    if (is_collection) {
        ndt_put(job, notation == NDT_AS_GEOJSON ? "]}" : marks->close);
    }
    return NDT_OK;
}

ndt_status ndt_gis_admit(ndt_writing *job, const ndt_object *object) {
    NDT_TRY(ndt_lose_if(job, !ndt_text_is(object->type, NDT_GENERIC_TYPE), "types"));
    NDT_TRY(ndt_lose_if(job, object->members.count > 0, "other members of features"));
    return ndt_lose_if(job, object->parent != NDT_NONE, "parents and children");
}
