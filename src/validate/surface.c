#include "validate/surface.h"

#include "triangulate/polygon.h"

enum {
    FEW_TRIANGLES = 4, /* up to here, boxes save less than they cost */
};

ndt_status ndt_surface_start(ndt_arena *arena, ndt_surface *surface, uint32_t face_count,
                             uint32_t ring_count, uint32_t corner_count, bool needs_triangles) {
    *surface =
        (ndt_surface){.face_count = face_count, .needs_triangles = needs_triangles, .sound = true};
    surface->triangles =
        NDT_NEW(arena, uint32_t, 3 * ndt_polygon_triangle_bound(corner_count, ring_count));
    if (!surface->triangles) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(NDT_RESERVE(arena, &surface->patches, needs_triangles ? 2 * (size_t)face_count : 0));
    return NDT_RESERVE(arena, &surface->loops, needs_triangles ? ring_count : 0);
}

static void enclose_points(double box[6], const ndt_space3 *space, const uint32_t *points,
                           uint32_t count) {
    const double *coordinates = space->points.coordinates;
    double found[6];
    ndt_box_start(found, coordinates + 3 * (size_t)points[0], 3);
    for (uint32_t i = 1; i < count; i++) {
        ndt_box_widen(found, coordinates + 3 * (size_t)points[i], 3);
    }
    memcpy(box, found, sizeof found);
}

static ndt_status index_triangles(ndt_check *check, const ndt_patch *patch, ndt_box_tree *tree) {
    double *bounds = NDT_NEW(check->arena, double, 6 * (size_t)patch->triangle_count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < patch->triangle_count; i++) {
        enclose_points(bounds + 6 * i, &check->space, patch->triangles + 3 * i, 3);
    }
    return ndt_box_tree_build(check->arena, (ndt_boxes){3, patch->triangle_count, bounds}, tree);
}

ndt_status ndt_surface_finish(ndt_check *check, ndt_surface *surface) {
    double *bounds = NDT_NEW(check->arena, double, 6 * surface->patches.count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < surface->patches.count; i++) {
        ndt_patch *patch = &surface->patches.items[i];
        double *box = bounds + 6 * i;
        enclose_points(box, &check->space, patch->corners, patch->corner_count);
        if (i == 0) {
            ndt_box_start(surface->box, box, 3);
        }
        ndt_box_widen(surface->box, box, 3);
        ndt_box_widen(surface->box, box + 3, 3);
        if (patch->triangle_count >= NDT_LARGE_PATCH) {
            patch->tree = NDT_NEW(check->arena, ndt_box_tree, 1);
            NDT_TRY(patch->tree ? index_triangles(check, patch, patch->tree) : NDT_OUT_OF_MEMORY);
        }
    }
    return ndt_box_tree_build(
        check->arena, (ndt_boxes){3, (uint32_t)surface->patches.count, bounds}, &surface->tree);
}

void ndt_reverse_corners(uint32_t *corners, uint32_t count) {
    for (uint32_t i = 0; i < count / 2; i++) {
        uint32_t corner = corners[i];
        corners[i] = corners[count - 1 - i];
        corners[count - 1 - i] = corner;
    }
}

void ndt_surface_flip(ndt_surface *surface, const uint8_t *flipped) {
    for (size_t i = 0; i < surface->patches.count; i++) {
        ndt_patch *patch = &surface->patches.items[i];
        if (!flipped || flipped[patch->face]) {
            ndt_plane3_reverse(&patch->plane);
            for (size_t j = 0; j < patch->triangle_count; j++) {
                ndt_reverse_corners(patch->triangles + 3 * j, 3);
            }
        }
    }
    for (size_t i = 0; i < surface->loops.count; i++) {
        ndt_loop *loop = &surface->loops.items[i];
        if (!flipped || flipped[loop->face]) {
            ndt_reverse_corners(loop->corners, loop->count);
        }
    }
}

/* The sign of a linear function at the probe is the first sign that is not 0 along its steps. */
static int turn_to_probe(const ndt_points *points, uint32_t a, uint32_t b,
                         const uint32_t probe[3]) {
    int sign = 0;
    for (int i = 0; i < 3 && sign == 0; i++) {
        sign = ndt_orient2(points, 0, 1, a, b, probe[i]);
    }
    sign = sign ? sign : ndt_compare_axis(points, 1, a, b);
    return sign ? sign : ndt_compare_axis(points, 0, b, a);
}

int ndt_turn_around_probe(const ndt_points *points, const uint32_t corners[3],
                          const uint32_t probe[3]) {
    int turn = turn_to_probe(points, corners[0], corners[1], probe);
    bool around = turn == turn_to_probe(points, corners[1], corners[2], probe) &&
                  turn == turn_to_probe(points, corners[2], corners[0], probe);
    return around ? turn : 0;
}

typedef struct patch_pair {
    const ndt_patch *a, *b;
    ndt_triangle_pair_visitor *visit;
    void *data;
} patch_pair;

static bool visit_triangles(void *data, uint32_t a, uint32_t b) {
    const patch_pair *pair = data;
    return pair->visit(pair->data, ndt_patch_triangle(pair->a, a), ndt_patch_triangle(pair->b, b));
}

ndt_status ndt_patch_pairs(ndt_check *check, const ndt_patch *a, const ndt_patch *b,
                           ndt_triangle_pair_visitor *visit, void *data) {
    patch_pair pair = {a, b, visit, data};
    if (!a->tree && !b->tree && NDT_MIN(a->triangle_count, b->triangle_count) <= FEW_TRIANGLES) {
        bool go_on = true;
        for (uint32_t i = 0; go_on && i < a->triangle_count; i++) {
            for (uint32_t j = 0; go_on && j < b->triangle_count; j++) {
                go_on = visit_triangles(&pair, i, j);
            }
        }
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    ndt_box_tree first, second;
    NDT_TRY(a->tree ? NDT_OK : index_triangles(check, a, &first));
    NDT_TRY(b->tree ? NDT_OK : index_triangles(check, b, &second));
    ndt_box_tree_pairs(a->tree ? a->tree : &first, b->tree ? b->tree : &second, visit_triangles,
                       &pair);
    ndt_arena_rewind(check->arena, mark);
    return NDT_OK;
}
