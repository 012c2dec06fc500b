/* The Delaunay triangulation, one point at a time: walk to the triangle that holds the point, split
 * it in three, and flip the edges around the point until it is Delaunay again. Within a round the
 * points follow a space-filling curve, so the walks are short. */
#include "base/boxes.h"
#include "base/sort.h"
#include "triangulate/mesh.h"

enum {
    CURVE_BITS = 30, /* for each axis, which leaves four bits of a key for the round */
};

/* Moves bit i to place 2i. */
static uint64_t spread(uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000ffff0000ffffU;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ffU;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0fU;
    bits = (bits | bits << 2) & 0x3333333333333333U;
    return (bits | bits << 1) & 0x5555555555555555U;
}

/* A key is the round, then the place on Morton's curve. Equal points get equal keys. */
static void make_keys(const ndt_points *points, uint64_t *keys) {
    double box[4];
    ndt_box_start(box, ndt_point(points, 0), 2);
    for (uint32_t i = 1; i < points->count; i++) {
        ndt_box_widen(box, ndt_point(points, i), 2);
    }
    double width = NDT_MAX(box[2] - box[0], box[3] - box[1]);
    for (uint32_t i = 0; i < points->count; i++) {
        keys[i] = (uint64_t)ndt_mesh_round(ndt_points_hash(points, i)) << 2 * CURVE_BITS;
        for (int axis = 0; axis < 2 && width > 0; axis++) {
            double fraction = (ndt_point(points, i)[axis] - box[axis]) / width;
            keys[i] |= spread((uint32_t)(fraction * ((1 << CURVE_BITS) - 1))) << axis;
        }
    }
}

typedef struct keyed_points {
    const ndt_points *points;
    const uint64_t *keys;
} keyed_points;

static int by_key(const void *data, uint32_t a, uint32_t b) {
    const keyed_points *keyed = data;
    if (keyed->keys[a] != keyed->keys[b]) {
        return keyed->keys[a] < keyed->keys[b] ? -1 : 1;
    }
    return ndt_compare_points(keyed->points, a, b);
}

/* Lists the first point at each position, in the order of insertion, and fills `mesh->first`. */
static ndt_status order_points(ndt_arena *arena, ndt_triangulation *mesh, ndt_indices *order) {
    uint32_t count = mesh->points->count;
    uint64_t *keys = NDT_NEW(arena, uint64_t, count);
    uint32_t *sorted = NDT_NEW(arena, uint32_t, count);
    if (!keys || !sorted) {
        return NDT_OUT_OF_MEMORY;
    }
    make_keys(mesh->points, keys);
    for (uint32_t i = 0; i < count; i++) {
        sorted[i] = i;
    }
    keyed_points keyed = {mesh->points, keys};
    NDT_TRY(ndt_sort(arena, sorted, count, by_key, &keyed));
    size_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t point = sorted[i];
        if (kept == 0 || by_key(&keyed, sorted[kept - 1], point) != 0) {
            sorted[kept++] = point;
        }
        mesh->first[point] = sorted[kept - 1];
    }
    *order = (ndt_indices){sorted, kept, count};
    return NDT_OK;
}

/* Joins `point` to the corners of a dart's triangle. Returns the spoke to the dart's origin. */
static uint32_t split_triangle(ndt_triangulation *mesh, uint32_t dart, uint32_t point) {
    uint32_t sides[3] = {dart, mesh->next[dart], mesh->next[mesh->next[dart]]}, spokes[3];
    for (int i = 0; i < 3; i++) {
        spokes[i] = ndt_mesh_add(mesh, point, mesh->origin[sides[i]]);
    }
    for (int i = 0; i < 3; i++) {
        ndt_mesh_link(mesh, spokes[i], sides[i], spokes[(i + 1) % 3] ^ 1);
    }
    return spokes[0];
}

/* Makes the anticlockwise triangle `corners`, and three infinite ones around it. */
static void start(ndt_triangulation *mesh, const uint32_t *corners) {
    for (int i = 0; i < 3; i++) {
        mesh->leaving[corners[i]] = ndt_mesh_add(mesh, corners[i], corners[(i + 1) % 3]);
    }
    ndt_mesh_link(mesh, 0, 2, 4);
    ndt_mesh_link(mesh, 5, 3, 1);
    split_triangle(mesh, 1, NDT_NONE);
}

static int side_of(const ndt_triangulation *mesh, uint32_t dart, uint32_t point) {
    return ndt_mesh_orient(mesh->points, mesh->origin[dart], mesh->origin[dart ^ 1], point);
}

/* Where a new point lies: inside the triangle of `dart`, or on the dart itself. */
typedef struct location {
    uint32_t dart;
    bool on_edge;
} location;

/* Crosses any edge that hides the point, which cannot cycle in a Delaunay triangulation. */
static location locate(const ndt_triangulation *mesh, uint32_t near, uint32_t point) {
    uint32_t dart = mesh->leaving[near];
    if (ndt_edge_target(mesh, dart) == NDT_NONE) {
        dart = ndt_edge_turn(mesh, dart);
    }
    int side = side_of(mesh, dart, point);
    if (side < 0 || (side == 0 && ndt_edge_apex(mesh, dart) == NDT_NONE)) {
        dart ^= 1;
    }
    bool on_edge = side == 0;
    while (ndt_edge_apex(mesh, dart) != NDT_NONE) {
        uint32_t second = mesh->next[dart], third = mesh->next[second];
        int second_side = side_of(mesh, second, point);
        int third_side = second_side < 0 ? 1 : side_of(mesh, third, point);
        if (second_side >= 0 && third_side >= 0) {
            return second_side == 0  ? (location){second, true}
                   : third_side == 0 ? (location){third, true}
                                     : (location){dart, on_edge};
        }
        dart = (second_side < 0 ? second : third) ^ 1;
        on_edge = false;
    }
    return (location){dart, false};
}

/* Whether `dart`, whose apex is the new point, must give way. The circle of an infinite triangle is
 * the open half-plane beyond its edge of the hull. */
static bool gives_way(const ndt_triangulation *mesh, uint32_t dart, uint32_t point) {
    uint32_t a = mesh->origin[dart], b = mesh->origin[dart ^ 1];
    uint32_t beyond = ndt_edge_apex(mesh, dart ^ 1);
    if (beyond == NDT_NONE) {
        return false;
    }
    if (a == NDT_NONE) {
        return ndt_mesh_orient(mesh->points, beyond, b, point) > 0;
    }
    if (b == NDT_NONE) {
        return ndt_mesh_orient(mesh->points, a, beyond, point) > 0;
    }
    return ndt_mesh_is_illegal(mesh->points, a, b, point, beyond);
}

static void insert(ndt_triangulation *mesh, uint32_t near, uint32_t point) {
    location at = locate(mesh, near, point);
    uint32_t first = split_triangle(mesh, at.dart, point);
    mesh->leaving[point] = first;
    if (at.on_edge) {
        ndt_mesh_flip(mesh, at.dart); /* its triangle is flat */
    }
    for (uint32_t spoke = first;;) {
        uint32_t rim = mesh->next[spoke];
        if (gives_way(mesh, rim, point)) {
            ndt_mesh_flip(mesh, rim);
            continue;
        }
        spoke = mesh->next[rim] ^ 1;
        if (spoke == first) {
            return;
        }
    }
}

ndt_status ndt_mesh_insert_points(ndt_arena *arena, ndt_triangulation *mesh) {
    if (mesh->points->count == 0) {
        return NDT_OK;
    }
    ndt_indices order;
    NDT_TRY(order_points(arena, mesh, &order));
    const uint32_t *points = order.items;
    size_t third = 1;
    int turn = 0;
    while (turn == 0 && ++third < order.count) {
        turn = ndt_mesh_orient(mesh->points, points[0], points[1], points[third]);
    }
    if (turn == 0) {
        return NDT_OK;
    }
    start(mesh, (uint32_t[]){points[turn < 0], points[turn > 0], points[third]});
    for (size_t i = 2; i < order.count; i++) {
        if (i != third) {
            insert(mesh, points[i - 1], points[i]);
        }
    }
    return NDT_OK;
}
