#include "triangulate/mesh.h"

ndt_status ndt_triangulate(ndt_arena *arena, const ndt_points *points, const uint32_t *segments,
                           uint32_t segment_count, ndt_triangulation *mesh) {
    if (points->count > NDT_TRIANGULATION_MAX_POINTS) {
        return NDT_FAIL(arena->context, NDT_LIMIT_EXCEEDED,
                        "cannot triangulate more than %d points at once",
                        NDT_TRIANGULATION_MAX_POINTS);
    }
    /* With the point at infinity this is a sphere, which has 3(n + 1) - 6 edges. */
    size_t darts = 6 * (size_t)points->count;
    *mesh = (ndt_triangulation){.points = points};
    mesh->origin = NDT_NEW(arena, uint32_t, darts);
    mesh->next = NDT_NEW(arena, uint32_t, darts);
    mesh->cover = NDT_NEW_ZEROED(arena, uint32_t, darts);
    mesh->first = NDT_NEW(arena, uint32_t, points->count);
    mesh->leaving = NDT_NEW_UNSET(arena, points->count);
    if (!mesh->origin || !mesh->next || !mesh->cover || !mesh->first || !mesh->leaving) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_status status = ndt_mesh_insert_points(arena, mesh);
    ndt_arena_rewind(arena, mark);
    if (status == NDT_OK && mesh->dart_count > 0) {
        status = ndt_mesh_insert_segments(arena, mesh, segments, segment_count);
        ndt_arena_rewind(arena, mark);
    }
    return status;
}
