/* Writes WKT, one geometry to a line; or a table of WKT, ids and attributes, whose first row needs
 * the names of them all, so that its features are held back until the last is read. */
#include "formats/gis/write.h"

#include "base/names.h"
#include "formats/json/json.h"
#include "formats/writers.h"

static ndt_status put_lines(void *data, const ndt_feature *feature) {
    ndt_writing *job = data;
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        NDT_TRY(ndt_gis_admit(job, object));
        NDT_TRY(
            ndt_lose_if(job, object->attributes.size > 0, "attributes; a .csv file holds them"));
        NDT_TRY(ndt_gis_put_geometry(job, object, NDT_AS_WKT));
        ndt_put(job, object->geometry_count > 0 ? "\n" : "GEOMETRYCOLLECTION EMPTY\n");
    }
    return NDT_OK;
}

ndt_status ndt_write_wkt(ndt_writing *job) {
    NDT_TRY(ndt_lose_if(job, job->source->dataset.members.count > 0, "metadata"));
    return ndt_put_features(job, put_lines, job);
}

typedef struct table {
    ndt_writing *job;
    NDT_ARRAY(const ndt_object *) rows;
    ndt_names columns;          /* of attributes */
    NDT_ARRAY(ndt_text) values; /* in them, as JSON, for one row */
} table;

/* Sets the values to an object's attributes, and gives new names a column. */
static ndt_status sort_attributes(table *self, const ndt_object *object) {
    ndt_arena *arena = &self->job->arena;
    ndt_scanner json = {.arena = arena};
    ndt_text name;
    if (object->attributes.size == 0) {
        return NDT_OK;
    }
    ndt_scanner_visit(&json, object->attributes);
    for (ndt_json_enter_object(&json, "attributes"); ndt_json_next_member(&json, &name);) {
        uint32_t fresh = (uint32_t)self->values.count, column = 0;
        NDT_TRY(ndt_names_intern(arena, &self->columns, name, fresh, &column));
        NDT_TRY(column == fresh ? NDT_PUSH(arena, &self->values, (ndt_text){0}) : NDT_OK);
        self->values.items[column] = ndt_json_skip(&json);
    }
    return json.status == NDT_OUT_OF_MEMORY
               ? json.status
               : ndt_lose_if(self->job, !ndt_scanner_ok(&json), "attributes that are not JSON");
}

static ndt_status hold_rows(void *data, const ndt_feature *feature) {
    table *self = data;
    for (uint32_t i = 0; i < feature->object_count; i++) {
        NDT_TRY(ndt_gis_admit(self->job, &feature->objects[i]));
        NDT_TRY(sort_attributes(self, &feature->objects[i]));
        NDT_TRY(NDT_PUSH(&self->job->arena, &self->rows, &feature->objects[i]));
    }
    return NDT_OK;
}

static void put_quoted_field(const ndt_writing *job, ndt_text text) {
    ndt_put(job, ",\"");
    for (size_t i = 0; i < text.size; i++) {
        ndt_output_text(job->output, (ndt_text){text.bytes + i, 1});
        ndt_put(job, text.bytes[i] == '"' ? "\"" : "");
    }
    ndt_put(job, "\"");
}

/* Only numbers go without quotes, which is how a reader tells them from strings. */
static ndt_status put_value(ndt_writing *job, ndt_text value) {
    ndt_scanner json = {.arena = &job->scratch};
    ndt_scanner_visit(&json, value.size > 0 ? value : ndt_text_of("null"));
    char first = ndt_json_peek(&json);
    if (first == 'n' || first == '-' || ndt_is_digit(first)) {
        ndt_put(job, ",");
        ndt_output_text(job->output, first == 'n' ? ndt_text_of("") : value);
    } else {
        put_quoted_field(job, first == '"' ? ndt_json_string(&json, "a string") : value);
    }
    return json.status == NDT_OUT_OF_MEMORY ? json.status : NDT_OK;
}

static ndt_status put_row(table *self, const ndt_object *object) {
    ndt_writing *job = self->job;
    ndt_arena_mark mark = ndt_arena_here(&job->scratch);
    for (size_t i = 0; i < self->values.count; i++) {
        self->values.items[i] = (ndt_text){0};
    }
    NDT_TRY(sort_attributes(self, object));
    ndt_put(job, "\"");
    NDT_TRY(ndt_gis_put_geometry(job, object, NDT_AS_WKT));
    ndt_put(job, "\"");
    put_quoted_field(job, object->id);
    for (size_t i = 0; i < self->values.count; i++) {
        NDT_TRY(put_value(job, self->values.items[i]));
    }
    ndt_put(job, "\n");
    ndt_arena_rewind(&job->scratch, mark);
    return ndt_output_status(job->output);
}

ndt_status ndt_write_table(ndt_writing *job) {
    table self = {.job = job};
    job->keeps_features = true;
    NDT_TRY(ndt_lose_if(job, job->source->dataset.members.count > 0, "metadata"));
    NDT_TRY(ndt_put_features(job, hold_rows, &self));
    ndt_put(job, "WKT,id");
    for (size_t i = 0; i < self.columns.list.count; i++) {
        put_quoted_field(job, self.columns.list.items[i].text);
    }
    ndt_put(job, "\n");
    for (size_t i = 0; i < self.rows.count; i++) {
        NDT_TRY(put_row(&self, self.rows.items[i]));
    }
    return NDT_OK;
}
