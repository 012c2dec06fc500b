/* Writes OFF: one mesh, whose counts come first, so that the faces wait until all are known. */
#include "formats/mesh/write.h"
#include "formats/writers.h"

typedef struct writer {
    ndt_writing *job;
    ndt_vertex_pool pool;
    ndt_indices faces; /* for each its size, then its vertices */
    size_t face_count, solid_count;
} writer;

static ndt_status add_faces(writer *self, const ndt_geometry *geometry) {
    const ndt_boundaries *lists = &geometry->boundaries;
    ndt_writing *job = self->job;
    if (geometry->kind == NDT_MULTI_POINT || geometry->kind == NDT_MULTI_LINE_STRING) {
        return ndt_warn_once(job, "not written: points and lines");
    }
    for (uint32_t ring = 0; ring < lists->rings.count; ring++, self->face_count++) {
        NDT_TRY(NDT_PUSH(&job->arena, &self->faces, ndt_list_size(lists->rings, ring)));
        for (uint32_t i = lists->rings.start[ring]; i < lists->rings.start[ring + 1]; i++) {
            uint32_t index = 0;
            NDT_TRY(
                ndt_pool_index(job, &self->pool, geometry->vertices, lists->corners[i], &index));
            NDT_TRY(NDT_PUSH(&job->arena, &self->faces, index));
        }
    }
    self->solid_count += lists->solids.count;
    return self->solid_count > 1
               ? ndt_warn_once(job, "not written: which faces belong together; OFF holds one mesh")
               : NDT_OK;
}

static ndt_status add_feature(void *data, const ndt_feature *feature) {
    writer *self = data;
    NDT_TRY(ndt_mesh_admit(self->job, feature));
    NDT_TRY(ndt_pool_feature(self->job, &self->pool, feature));
    for (uint32_t i = 0; i < feature->object_count; i++) {
        for (uint32_t j = 0; j < feature->objects[i].geometry_count; j++) {
            NDT_TRY(add_faces(self, &feature->objects[i].geometries[j]));
        }
    }
    return NDT_OK;
}

ndt_status ndt_write_off(ndt_writing *job) {
    writer self = {job, .pool.arena = &job->arena};
    NDT_TRY(ndt_put_features(job, add_feature, &self));
    ndt_put(job, "OFF\n");
    ndt_output_integer(job->output, (int64_t)self.pool.table.count);
    ndt_put(job, " ");
    ndt_output_integer(job->output, (int64_t)self.face_count);
    ndt_put(job, " 0\n");
    NDT_TRY(ndt_mesh_put_vertices(job, &self.pool, 0, ""));
    for (size_t at = 0; at < self.faces.count;) {
        for (size_t last = at + self.faces.items[at]; at <= last; at++) {
            ndt_output_integer(job->output, self.faces.items[at]);
            ndt_put(job, at < last ? " " : "\n");
        }
    }
    return NDT_OK;
}
