/* Forcing segments into a triangulation, which is constrained Delaunay before and after each.
 *
 * The edges that a segment crosses are taken out. That leaves a cavity on each side, all of whose
 * corners see the segment, and in such a polygon every convex corner off the segment is an ear
 * (Toussaint and Avis). Ears are cut in a balanced order, with flips after each, so that a large
 * cavity is merged from halves rather than grown from one end. */
#include "base/array.h"
#include "base/hash.h"
#include "triangulate/mesh.h"

/* A corner of a cavity, in a list from which ears drop out. */
typedef struct corner {
    uint32_t dart; /* the open dart to the corner after it */
    uint32_t before, after;
    bool released; /* whether it may be cut yet */
} corner;

typedef struct inserter {
    ndt_arena *arena;
    ndt_triangulation *mesh;
    uint32_t *waiting;
    ndt_indices crossed;     /* a dart of each edge that is free for reuse */
    ndt_indices left, right; /* the darts around the two cavities, as the segment passes them */
    NDT_ARRAY(corner) corners;
} inserter;

/* Cuts off a corner if it is a released ear. The last ear of a cavity closes on `base`. */
static bool cut_ear(inserter *work, uint32_t at, uint32_t base) {
    ndt_triangulation *mesh = work->mesh;
    corner *corners = work->corners.items, ear = corners[at];
    if (!ear.released) {
        return false;
    }
    uint32_t arriving = corners[ear.before].dart;
    uint32_t from = mesh->origin[arriving], to = ndt_edge_target(mesh, ear.dart);
    if (ndt_mesh_orient(mesh->points, from, mesh->origin[ear.dart], to) <= 0) {
        return false;
    }
    uint32_t closing = base;
    if (ear.before != 0 || ear.after != work->corners.count - 1) {
        closing = ndt_mesh_place(mesh, work->crossed.items[--work->crossed.count], to, from);
    }
    corners[ear.before].dart = closing ^ 1;
    corners[ear.before].after = ear.after;
    corners[ear.after].before = ear.before;
    ndt_mesh_close(mesh, work->waiting, arriving, ear.dart, closing);
    return true;
}

/* Cuts a corner if it can, and then whichever released neighbours that turns into ears. */
static void release(inserter *work, uint32_t at, uint32_t base) {
    corner *corners = work->corners.items;
    corners[at].released = true;
    for (bool cut = cut_ear(work, at, base); cut;) {
        uint32_t before = corners[at].before, after = corners[at].after;
        at = cut_ear(work, before, base) ? before : after;
        cut = at == before || cut_ear(work, after, base);
    }
}

/* Triangulates the cavity that `base` and then the darts of `chain` enclose, anticlockwise. */
static ndt_status fill_cavity(inserter *work, ndt_indices chain, bool reversed, uint32_t base) {
    uint32_t count = (uint32_t)chain.count;
    work->corners.count = 0;
    NDT_TRY(NDT_RESERVE(work->arena, &work->corners, chain.count + 1));
    for (uint32_t i = 0; i <= count; i++) {
        uint32_t dart = i == count ? base : chain.items[reversed ? count - 1 - i : i];
        work->corners.items[work->corners.count++] = (corner){dart, i - 1, i + 1, false};
    }
    for (uint32_t stride = 1; stride < count; stride *= 2) {
        for (uint32_t at = stride; at < count; at += 2 * stride) {
            release(work, at, base);
        }
    }
    return NDT_OK;
}

static void open_chain(ndt_triangulation *mesh, ndt_indices chain) {
    for (size_t i = 0; i < chain.count; i++) {
        mesh->next[chain.items[i]] = NDT_NONE;
        mesh->leaving[mesh->origin[chain.items[i]]] = chain.items[i];
    }
}

/* Follows the segment from the origin of `dart` towards `goal`, through the dart's triangle and on
 * to the first point on its way, which it puts in `*end`. */
static ndt_status trace(inserter *work, uint32_t dart, uint32_t goal, uint32_t *end) {
    const ndt_triangulation *mesh = work->mesh;
    uint32_t from = mesh->origin[dart], crossing = mesh->next[dart];
    work->crossed.count = work->left.count = work->right.count = 0;
    NDT_TRY(NDT_PUSH(work->arena, &work->right, dart));
    NDT_TRY(NDT_PUSH(work->arena, &work->left, mesh->next[crossing]));
    for (int side = 1; side != 0;) {
        if (ndt_edge_cover(mesh, crossing) > 0) {
            return NDT_FAIL(work->arena->context, NDT_BAD_ARGUMENT,
                            "cannot triangulate segments that cross");
        }
        NDT_TRY(NDT_PUSH(work->arena, &work->crossed, crossing));
        uint32_t on_right = mesh->next[crossing ^ 1], on_left = mesh->next[on_right];
        *end = mesh->origin[on_left];
        side = *end == goal ? 0 : ndt_mesh_orient(mesh->points, from, goal, *end);
        if (side >= 0) {
            NDT_TRY(NDT_PUSH(work->arena, &work->left, on_left));
        }
        if (side <= 0) {
            NDT_TRY(NDT_PUSH(work->arena, &work->right, on_right));
        }
        crossing = side > 0 ? on_right : on_left;
    }
    return NDT_OK;
}

/* Makes the first edge of a segment that leaves through the triangle of `dart`. */
static ndt_status dig(inserter *work, uint32_t dart, uint32_t goal, uint32_t *made) {
    ndt_triangulation *mesh = work->mesh;
    uint32_t end = goal;
    NDT_TRY(trace(work, dart, goal, &end));
    open_chain(mesh, work->left);
    open_chain(mesh, work->right);
    uint32_t base = work->crossed.items[--work->crossed.count];
    *made = ndt_mesh_place(mesh, base, mesh->origin[dart], end);
    mesh->cover[base]++; /* for now, so that no flip takes it away */
    NDT_TRY(fill_cavity(work, work->left, true, base));
    NDT_TRY(fill_cavity(work, work->right, false, base ^ 1));
    mesh->cover[base]--;
    return NDT_OK;
}

/* Finds or makes the dart from `from` that runs along the segment to `goal`. */
static ndt_status advance(inserter *work, uint32_t from, uint32_t goal, uint32_t *along) {
    const ndt_triangulation *mesh = work->mesh;
    const ndt_points *points = mesh->points;
    bool goal_was_right = false;
    for (uint32_t dart = mesh->leaving[from];; dart = ndt_edge_turn(mesh, dart)) {
        uint32_t to = ndt_edge_target(mesh, dart);
        if (to == NDT_NONE) {
            goal_was_right = false;
            continue;
        }
        int side = ndt_mesh_orient(points, from, to, goal);
        if (side == 0 &&
            ndt_compare_points(points, from, to) == ndt_compare_points(points, from, goal)) {
            *along = dart;
            return NDT_OK;
        }
        if (side > 0 && goal_was_right) {
            return dig(work, dart, goal, along);
        }
        goal_was_right = side < 0;
    }
}

/* The dart from ends[0] to ends[1], or else NDT_NONE with the end of fewer edges in `*quieter`. It
 * turns around both ends in step, so that a point of many edges is not searched again and again. */
static uint32_t find_edge(const ndt_triangulation *mesh, const uint32_t *ends, uint32_t *quieter) {
    uint32_t darts[2] = {mesh->leaving[ends[0]], mesh->leaving[ends[1]]};
    for (uint32_t end = 0;; end ^= 1) {
        if (ndt_edge_target(mesh, darts[end]) == ends[end ^ 1]) {
            return darts[end] ^ end;
        }
        darts[end] = ndt_edge_turn(mesh, darts[end]);
        if (darts[end] == mesh->leaving[ends[end]]) {
            *quieter = end;
            return NDT_NONE;
        }
    }
}

static ndt_status insert(inserter *work, const uint32_t *segment) {
    ndt_triangulation *mesh = work->mesh;
    uint32_t ends[2] = {mesh->first[segment[0]], mesh->first[segment[1]]};
    while (ends[0] != ends[1]) {
        uint32_t end = 0, dart = find_edge(mesh, ends, &end);
        if (dart == NDT_NONE) {
            NDT_TRY(advance(work, ends[end], ends[end ^ 1], &dart));
        }
        mesh->cover[dart ^ end]++;
        ends[end] = ndt_edge_target(mesh, dart);
    }
    return NDT_OK;
}

ndt_status ndt_mesh_insert_segments(ndt_arena *arena, ndt_triangulation *mesh,
                                    const uint32_t *segments, uint32_t count) {
    inserter work = {.arena = arena, .mesh = mesh};
    work.waiting = NDT_NEW_UNSET(arena, mesh->dart_count / 2);
    uint32_t *rounds = NDT_NEW(arena, uint32_t, count);
    if (!work.waiting || !rounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        rounds[i] = ndt_mesh_round(ndt_hash_word(ndt_hash_word(0, i), 0));
    }
    ndt_lists groups;
    uint32_t *order = NULL;
    NDT_TRY(ndt_group_by_key(arena, rounds, count, NDT_MESH_ROUNDS, &groups, &order));
    for (uint32_t i = 0; i < count; i++) {
        NDT_TRY(insert(&work, segments + 2 * (size_t)order[i]));
    }
    return NDT_OK;
}
