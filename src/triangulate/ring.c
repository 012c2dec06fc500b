/* Ear clipping. A strictly convex corner is an ear if no other corner lies in its closed triangle,
 * and only corners that are not strictly convex need be tried. So no triangle is flat, and a convex
 * ring needs no tests at all. For the Delaunay triangles, the ears are replayed with flips. */
#include "triangulate/ring.h"

#include "triangulate/mesh.h"

#include <string.h>

enum {
    MAX_EDGES = 2 * NDT_RING_MAX_CORNERS,
};

/* What is left of the ring, anticlockwise. */
typedef struct outline {
    const ndt_points *points;
    uint8_t before[NDT_RING_MAX_CORNERS], after[NDT_RING_MAX_CORNERS];
    uint64_t blunt; /* a bit for each corner that is not strictly convex */
} outline;

static uint64_t bit(uint32_t corner) {
    return (uint64_t)1 << corner;
}

/* Returns false if the ring has no direction. */
static bool start_outline(outline *ring, const ndt_points *points, uint32_t count) {
    uint64_t left = 0, right = 0, all = UINT64_MAX >> (64 - count);
    for (uint32_t before = count - 2, at = count - 1, after = 0; after < count; after++) {
        int turn = ndt_mesh_orient(points, before, at, after);
        left |= turn > 0 ? bit(at) : 0;
        right |= turn < 0 ? bit(at) : 0;
        before = at;
        at = after;
    }
    uint64_t deciding = all;
    if (left && right) {
        uint32_t least = 0;
        for (uint32_t at = 1; at < count; at++) {
            least = ndt_compare_points(points, at, least) < 0 ? at : least;
        }
        deciding = bit(least);
    }
    bool anticlockwise = left & deciding;
    uint8_t *down = anticlockwise ? ring->before : ring->after;
    uint8_t *up = anticlockwise ? ring->after : ring->before;
    for (uint32_t at = 0; at < count; at++) {
        down[at] = (uint8_t)(at == 0 ? count - 1 : at - 1);
        up[at] = (uint8_t)(at == count - 1 ? 0 : at + 1);
    }
    ring->points = points;
    ring->blunt = all & ~(anticlockwise ? left : right);
    return (left | right) & deciding;
}

static bool is_ear(const outline *ring, uint32_t at) {
    if (ring->blunt & bit(at)) {
        return false;
    }
    uint32_t before = ring->before[at], after = ring->after[at];
    for (uint64_t rest = ring->blunt & ~bit(before) & ~bit(after); rest; rest &= rest - 1) {
        uint32_t other = (uint32_t)__builtin_ctzll(rest);
        if (ndt_mesh_orient(ring->points, after, before, other) >= 0 &&
            ndt_mesh_orient(ring->points, before, at, other) >= 0 &&
            ndt_mesh_orient(ring->points, at, after, other) >= 0) {
            return false;
        }
    }
    return true;
}

/* Losing a neighbouring ear only ever sharpens a corner. */
static void sharpen(outline *ring, uint32_t at) {
    if ((ring->blunt & bit(at)) &&
        ndt_mesh_orient(ring->points, ring->before[at], at, ring->after[at]) > 0) {
        ring->blunt &= ~bit(at);
    }
}

/* Writes the ears in the order of their cutting, each with its tip in the middle. */
static bool clip_ears(outline *ring, uint32_t count, uint32_t *triangles) {
    for (uint32_t at = 0, misses = 0; count >= 3;) {
        uint8_t before = ring->before[at], after = ring->after[at];
        if (!is_ear(ring, at)) {
            if (++misses == count) {
                return false;
            }
            at = after;
            continue;
        }
        *triangles++ = before;
        *triangles++ = at;
        *triangles++ = after;
        ring->after[before] = after;
        ring->before[after] = before;
        sharpen(ring, before);
        sharpen(ring, after);
        at = ring->after[after]; /* skipping one gives fatter triangles than a fan */
        misses = 0;
        count--;
    }
    return true;
}

/* The second ear of a quadrilateral has the diagonal and one corner more. */
static void flip_quadrilateral(const ndt_points *points, uint32_t *triangles) {
    uint32_t a = triangles[2], b = triangles[0], left = triangles[1];
    uint32_t right = 0 + 1 + 2 + 3 - a - b - left;
    if (ndt_mesh_is_illegal(points, a, b, left, right)) {
        memcpy(triangles, (uint32_t[]){left, a, right, right, b, left}, 6 * sizeof *triangles);
    }
}

static void flip_ears(const ndt_points *points, uint32_t count, uint32_t *triangles) {
    uint32_t origin[2 * MAX_EDGES], next[2 * MAX_EDGES], cover[2 * MAX_EDGES], waiting[MAX_EDGES];
    uint32_t leaving[NDT_RING_MAX_CORNERS], open[NDT_RING_MAX_CORNERS];
    memset(cover, 0, 4 * count * sizeof *cover);
    memset(waiting, 0xff, 2 * count * sizeof *waiting);
    memset(open, 0xff, count * sizeof *open);
    ndt_triangulation mesh = {points, 0, origin, next, cover, NULL, leaving};
    for (const uint32_t *ear = triangles; ear < triangles + 3 * (count - 2); ear += 3) {
        uint32_t sides[3];
        for (int i = 0; i < 3; i++) {
            uint32_t from = ear[i], to = ear[(i + 1) % 3];
            bool known = open[from] != NDT_NONE && ndt_edge_target(&mesh, open[from]) == to;
            sides[i] = known ? open[from] : ndt_mesh_add(&mesh, from, to);
        }
        open[ear[0]] = sides[2] ^ 1;
        ndt_mesh_close(&mesh, waiting, sides[0], sides[1], sides[2]);
    }
    for (uint32_t dart = 0; dart < mesh.dart_count; dart++) {
        if (next[dart] != NDT_NONE && dart < next[dart] && dart < next[next[dart]]) {
            *triangles++ = origin[dart];
            *triangles++ = ndt_edge_target(&mesh, dart);
            *triangles++ = ndt_edge_apex(&mesh, dart);
        }
    }
}

bool ndt_triangulate_ring(const ndt_points *points, uint32_t count, bool delaunay,
                          uint32_t *triangles) {
    outline ring;
    if (count < 3 || count > NDT_RING_MAX_CORNERS || !start_outline(&ring, points, count) ||
        !clip_ears(&ring, count, triangles)) {
        return false;
    }
    if (delaunay && count == 4) {
        flip_quadrilateral(points, triangles);
    } else if (delaunay && count > 4) {
        flip_ears(points, count, triangles);
    }
    return true;
}
