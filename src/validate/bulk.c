#include "validate/bulk.h"

#include "complex/complex.h"

static ndt_status copy_transform(ndt_arena *arena, ndt_vertices *vertices) {
    ndt_transform *copy = ndt_arena_copy(arena, vertices->transform, 1, sizeof *copy);
    if (!copy) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int axis = 0; axis < vertices->dimension; axis++) {
        NDT_TRY(ndt_number_copy(arena, copy->scale[axis], &copy->scale[axis]));
        NDT_TRY(ndt_number_copy(arena, copy->translate[axis], &copy->translate[axis]));
    }
    vertices->transform = copy;
    return NDT_OK;
}

/* Makes the bulk's vertices from the check's points in `corners`, and renumbers those. */
static ndt_status take_vertices(ndt_arena *arena, const ndt_check *check, uint32_t *corners,
                                uint32_t count, ndt_vertices *vertices) {
    uint32_t *points = NDT_NEW(check->arena, uint32_t, count), point_count = 0;
    NDT_TRY(points ? ndt_rank_distinct(check->arena, corners, count, corners, points, &point_count)
                   : NDT_OUT_OF_MEMORY);
    ndt_number *numbers = NDT_NEW(arena, ndt_number, 3 * (size_t)point_count);
    if (!numbers) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < 3 * (size_t)point_count; i++) {
        size_t vertex = check->origin[points[i / 3]];
        NDT_TRY(ndt_number_copy(arena, check->vertices->numbers[3 * vertex + i % 3], &numbers[i]));
    }
    *vertices = (ndt_vertices){3, point_count, numbers, check->vertices->transform};
    return vertices->transform ? copy_transform(arena, vertices) : NDT_OK;
}

ndt_status ndt_bulk_of_solid(ndt_arena *arena, const ndt_check *check, const ndt_solid *solid,
                             ndt_bulk *bulk) {
    size_t triangle_count = 0, patch_count = 0;
    for (uint32_t i = 0; i < solid->shell_count; i++) {
        triangle_count += solid->shells[i].triangle_count;
        patch_count += solid->shells[i].patches.count;
    }
    uint32_t *corners = NDT_NEW(arena, uint32_t, 3 * triangle_count);
    uint32_t *starts = NDT_NEW(arena, uint32_t, patch_count + 1), count = 0;
    bool *reversed = NDT_NEW(arena, bool, triangle_count);
    if (!corners || !starts || !reversed) {
        return NDT_OUT_OF_MEMORY;
    }
    bulk->outline = (ndt_outline){
        {corners, (uint32_t)triangle_count}, reversed, {starts, (uint32_t)patch_count}, true};
    for (uint32_t i = 0; i < solid->shell_count; i++) {
        for (size_t j = 0; j < solid->shells[i].patches.count; j++) {
            const ndt_patch *patch = &solid->shells[i].patches.items[j];
            memcpy(corners + 3 * (size_t)count, patch->triangles,
                   3 * (size_t)patch->triangle_count * sizeof *corners);
            memset(reversed + count, i > 0, patch->triangle_count);
            *starts++ = count;
            count += patch->triangle_count;
        }
    }
    *starts = count;
    return take_vertices(arena, check, corners, 3 * count, &bulk->vertices);
}

ndt_status ndt_hold_solids(ndt_check *check, const ndt_solid *solids, size_t count, bool *taken) {
    *taken = true;
    for (size_t i = 0; i < count; i++) {
        *taken &= solids[i].sound;
    }
    for (size_t i = 0; *taken && i < count; i++) {
        ndt_bulk bulk;
        NDT_TRY(ndt_bulk_of_solid(check->results, check, &solids[i], &bulk));
        NDT_TRY(NDT_PUSH(check->results, &check->bulks, bulk));
    }
    return NDT_OK;
}

static bool share_a_transform(const ndt_vertices *a, const ndt_vertices *b) {
    const ndt_transform *first = a->transform, *second = b->transform;
    bool same = !first == !second;
    for (int axis = 0; same && first && axis < a->dimension; axis++) {
        same = ndt_number_compare(first->scale[axis], second->scale[axis]) == 0 &&
               ndt_number_compare(first->translate[axis], second->translate[axis]) == 0;
    }
    return same;
}

/* A translation may have so many digits that real coordinates would miss the lattice, so a
 * transform that all share stays apart from the numbers. */
ndt_status ndt_bulk_points(ndt_arena *arena, const ndt_bulk *bulks, size_t count,
                           ndt_points *points) {
    size_t dimension = (size_t)bulks->vertices.dimension, total = 0;
    bool shared = true;
    for (size_t i = 0; i < count; i++) {
        total += bulks[i].vertices.count;
        shared &= share_a_transform(&bulks->vertices, &bulks[i].vertices);
    }
    if (total >= INT32_MAX) {
        return NDT_FAIL(arena->context, NDT_LIMIT_EXCEEDED, "there are too many points to compare");
    }
    ndt_number *numbers = NDT_NEW(arena, ndt_number, total * dimension), *next = numbers;
    ndt_vertices *all = NDT_NEW(arena, ndt_vertices, 1);
    if (!numbers || !all) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        ndt_vertices own = bulks[i].vertices;
        own.transform = shared ? NULL : own.transform;
        for (uint32_t vertex = 0; vertex < own.count; vertex++, next += dimension) {
            NDT_TRY(ndt_real_point(arena, &own, vertex, next));
        }
    }
    *all = (ndt_vertices){(int)dimension, (uint32_t)total, numbers,
                          shared ? bulks->vertices.transform : NULL};
    return ndt_points_gather(arena, all, NULL, all->count, points);
}
