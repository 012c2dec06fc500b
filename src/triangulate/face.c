#include "triangulate/face.h"

#include "base/hash.h"
#include "triangulate/flat.h"
#include "triangulate/triangulation.h"

/* Returns the number of triangles, or 0 if the windings are not those of a face. */
static uint32_t collect(const ndt_triangulation *mesh, const int32_t *windings,
                        const uint32_t *corners, uint32_t *triangles) {
    uint32_t count = 0;
    int32_t direction = 0;
    for (uint32_t dart = 0; dart < mesh->dart_count; dart++) {
        if (windings[dart] == 0 || !ndt_edge_leads(mesh, dart)) {
            continue;
        }
        direction = direction ? direction : windings[dart] > 0 ? 1 : -1;
        if (windings[dart] != direction) {
            return 0;
        }
        uint32_t *triangle = triangles + 3 * (size_t)count++;
        triangle[0] = corners[mesh->origin[dart]];
        triangle[direction > 0 ? 1 : 2] = corners[ndt_edge_target(mesh, dart)];
        triangle[direction > 0 ? 2 : 1] = corners[ndt_edge_apex(mesh, dart)];
    }
    /* Two points that are seen as one would leave the triangles with another boundary. */
    for (uint32_t i = 0; i < mesh->points->count; i++) {
        count = mesh->first[i] == i ? count : 0;
    }
    return count;
}

ndt_status ndt_triangulate_face(ndt_arena *arena, const ndt_points *points, const uint32_t *edges,
                                uint32_t count, uint32_t *triangles, uint32_t *triangle_count) {
    ndt_arena_mark mark = ndt_arena_here(arena);
    uint32_t *segments = NDT_NEW(arena, uint32_t, 2 * (size_t)count), corner_count = 0;
    uint32_t *corners = NDT_NEW(arena, uint32_t, 2 * (size_t)count);
    if (!segments || !corners) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_rank_distinct(arena, edges, 2 * count, segments, corners, &corner_count));
    ndt_triangulation mesh = {0};
    ndt_points image;
    ndt_status status = NDT_OK;
    if (corner_count >= 3) {
        ndt_flat flat;
        ndt_flat_fit(&flat, points, corners, corner_count, 2);
        NDT_TRY(ndt_flat_project(arena, &flat, points, corners, corner_count, &image));
        status = ndt_triangulate(arena, &image, segments, count, &mesh);
    }
    *triangle_count = 0;
    if (status == NDT_OK && mesh.dart_count > 0) {
        int32_t *windings = NULL;
        NDT_TRY(ndt_triangulation_windings(arena, &mesh, &windings));
        *triangle_count = collect(&mesh, windings, corners, triangles);
    }
    ndt_arena_rewind(arena, mark);
    return status == NDT_BAD_ARGUMENT ? NDT_OK : status;
}
