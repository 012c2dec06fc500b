#include "formats/mesh/write.h"

static ndt_status admit_geometry(ndt_writing *job, ndt_text id, const ndt_geometry *geometry) {
    const ndt_boundaries *lists = &geometry->boundaries;
    bool fits = geometry->kind != NDT_INSTANCE && geometry->kind != NDT_CELLS;
    for (uint32_t face = 0; fits && face < lists->faces.count; face++) {
        fits = ndt_list_size(lists->faces, face) == 1;
    }
    if (!fits) {
        return NDT_FAIL(job->source->context, NDT_UNSUPPORTED,
                        "feature \"%.*s\" has a hole or an instance, which a mesh cannot hold; "
                        "round a complex of it first",
                        NDT_QUOTE(id));
    }
    NDT_TRY(ndt_lose_all_but_shape(job, geometry));
    return ndt_lose_if(
        job, lists->shells.count > lists->solids.count,
        "that some shells are cavities; their faces follow those of the outer shell");
}

ndt_status ndt_mesh_admit(ndt_writing *job, const ndt_feature *feature) {
    NDT_TRY(ndt_lose_if(job, job->source->dataset.members.count > 0, "metadata"));
    NDT_TRY(ndt_lose_if(job, feature->object_count > 1, "parents and children"));
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        NDT_TRY(ndt_lose_if(job, object->attributes.size > 0, "attributes"));
        for (uint32_t j = 0; j < object->geometry_count; j++) {
            NDT_TRY(admit_geometry(job, object->id, &object->geometries[j]));
        }
    }
    return NDT_OK;
}

ndt_status ndt_mesh_put_vertices(ndt_writing *job, const ndt_vertex_pool *pool, size_t first,
                                 const char *keyword) {
    for (size_t i = first; i < pool->table.count; i++) {
        ndt_put(job, keyword);
        NDT_TRY(ndt_put_point(job, pool->numbers.items + 3 * i, " "));
        ndt_put(job, "\n");
    }
    return NDT_OK;
}
