/* A polygon's triangles are those of its constrained Delaunay triangulation around which its
 * rings wind an odd number of times. */
#include "triangulate/polygon.h"

#include "triangulate/ring.h"
#include "triangulate/triangulation.h"

static ndt_status collect_inside(ndt_arena *arena, const ndt_triangulation *mesh, size_t room,
                                 uint32_t *triangles, uint32_t *count) {
    int32_t *windings = NULL;
    NDT_TRY(ndt_triangulation_windings(arena, mesh, &windings));
    for (uint32_t dart = 0; dart < mesh->dart_count; dart++) {
        if (windings[dart] % 2 == 0 || !ndt_edge_leads(mesh, dart)) {
            continue;
        }
        if ((*count)++ == room) {
            return NDT_FAIL(arena->context, NDT_BAD_ARGUMENT,
                            "cannot triangulate rings that overlap");
        }
        *triangles++ = mesh->origin[dart];
        *triangles++ = ndt_edge_target(mesh, dart);
        *triangles++ = ndt_edge_apex(mesh, dart);
    }
    return NDT_OK;
}

static ndt_status triangulate_rings(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                                    uint32_t *triangles, uint32_t *count) {
    ndt_points corners = *points;
    corners.count = rings.start[rings.count];
    uint32_t *segments = NDT_NEW(arena, uint32_t, 2 * (size_t)corners.count);
    if (!segments) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t ring = 0; ring < rings.count; ring++) {
        uint32_t start = rings.start[ring], end = rings.start[ring + 1];
        for (uint32_t at = start; at < end; at++) {
            segments[2 * (size_t)at] = at;
            segments[2 * (size_t)at + 1] = at + 1 < end ? at + 1 : start;
        }
    }
    ndt_triangulation mesh;
    NDT_TRY(ndt_triangulate(arena, &corners, segments, corners.count, &mesh));
    size_t room = ndt_polygon_triangle_bound(corners.count, rings.count);
    return mesh.dart_count > 0 ? collect_inside(arena, &mesh, room, triangles, count) : NDT_OK;
}

ndt_status ndt_triangulate_polygon(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                                   bool delaunay, uint32_t *triangles, uint32_t *triangle_count) {
    if (rings.count == 1 && ndt_triangulate_ring(points, rings.start[1], delaunay, triangles)) {
        *triangle_count = rings.start[1] - 2;
        return NDT_OK;
    }
    *triangle_count = 0;
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_status status = triangulate_rings(arena, points, rings, triangles, triangle_count);
    ndt_arena_rewind(arena, mark);
    return status;
}
