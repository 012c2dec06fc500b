/* Writes OBJ. A reader takes the faces of one `o` as one solid, so each solid and each further
 * geometry of an object gets an `o` of its own. */
#include "formats/mesh/write.h"
#include "formats/writers.h"

typedef struct writer {
    ndt_writing *job;
    ndt_vertex_pool pool;
    bool in_class; /* whether a `usemtl` names an IFC class now */
} writer;

/* Bytes that would end the line, start a comment or join the next line become underscores. */
static void put_word(const ndt_writing *job, ndt_text word) {
    for (size_t i = 0; i < word.size; i++) {
        unsigned char byte = (unsigned char)word.bytes[i];
        bool plain = byte >= ' ' && byte != '#' && byte != '\\';
        ndt_output_text(job->output, (ndt_text){plain ? &word.bytes[i] : "_", 1});
    }
}

static ndt_status put_heading(writer *self, const ndt_object *object, uint32_t part,
                              bool numbered) {
    ndt_writing *job = self->job;
    bool is_class = object->type.size > 3 && memcmp(object->type.bytes, "Ifc", 3) == 0;
    ndt_put(job, "o ");
    put_word(job, object->id);
    if (numbered) {
        ndt_put(job, ".");
        ndt_output_integer(job->output, part);
    }
    if (is_class || self->in_class) {
        ndt_put(job, "\nusemtl ");
        put_word(job, is_class ? object->type : ndt_text_of("default"));
    }
    ndt_put(job, "\n");
    self->in_class = is_class;
    return is_class || ndt_text_is(object->type, NDT_GENERIC_TYPE)
               ? NDT_OK
               : ndt_warn_once(job, "not written: types");
}

static ndt_status put_solid(writer *self, const ndt_geometry *geometry, uint32_t solid) {
    const ndt_boundaries *lists = &geometry->boundaries;
    const char *keyword = geometry->kind == NDT_MULTI_POINT         ? "p"
                          : geometry->kind == NDT_MULTI_LINE_STRING ? "l"
                                                                    : "f";
    uint32_t end = lists->shells.start[lists->solids.start[solid + 1]];
    for (uint32_t face = lists->shells.start[lists->solids.start[solid]]; face < end; face++) {
        ndt_put(self->job, keyword);
        for (uint32_t i = lists->rings.start[face]; i < lists->rings.start[face + 1]; i++) {
            uint32_t index = 0;
            NDT_TRY(ndt_pool_index(self->job, &self->pool, geometry->vertices, lists->corners[i],
                                   &index));
            ndt_put(self->job, " ");
            ndt_output_integer(self->job->output, (int64_t)index + 1);
        }
        ndt_put(self->job, "\n");
    }
    return NDT_OK;
}

static ndt_status put_object(writer *self, const ndt_object *object) {
    uint32_t part = 0;
    for (uint32_t i = 0; i < object->geometry_count; i++) {
        const ndt_geometry *geometry = &object->geometries[i];
        uint32_t count = geometry->boundaries.solids.count;
        for (uint32_t solid = 0; solid < count; solid++) {
            NDT_TRY(put_heading(self, object, part++, object->geometry_count > 1 || count > 1));
            NDT_TRY(put_solid(self, geometry, solid));
        }
    }
    return NDT_OK;
}

static ndt_status put_feature(void *data, const ndt_feature *feature) {
    writer *self = data;
    size_t known = self->pool.table.count;
    NDT_TRY(ndt_mesh_admit(self->job, feature));
    NDT_TRY(ndt_pool_feature(self->job, &self->pool, feature));
    NDT_TRY(ndt_mesh_put_vertices(self->job, &self->pool, known, "v "));
    for (uint32_t i = 0; i < feature->object_count; i++) {
        NDT_TRY(put_object(self, &feature->objects[i]));
    }
    return NDT_OK;
}

ndt_status ndt_write_obj(ndt_writing *job) {
    return ndt_put_features(job, put_feature, &(writer){job, .pool.arena = &job->arena});
}
