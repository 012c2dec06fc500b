/* The steps from which the files of this folder build a triangulation. While one is under
 * construction a dart may be open: it has no triangle yet, and its `next` is NDT_NONE. */
#ifndef NDT_TRIANGULATE_MESH_H
#define NDT_TRIANGULATE_MESH_H

#include "exact/predicates.h"
#include "triangulate/triangulation.h"

enum {
    NDT_MESH_ROUNDS = 16,
};

/* Points and segments are inserted in rounds, each a random sample four times as large as the one
 * before. That keeps the bounds of a random order, and leaves the order within a round free. */
static inline uint32_t ndt_mesh_round(uint64_t hash) {
    int rarity = __builtin_ctzll(hash | (uint64_t)1 << (2 * NDT_MESH_ROUNDS - 1)) / 2;
    return (uint32_t)(NDT_MESH_ROUNDS - 1 - rarity);
}

static inline int ndt_mesh_orient(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c) {
    return ndt_orient2(points, 0, 1, a, b, c);
}

/* Makes `dart` run between two points, open on both sides, and returns it. */
static inline uint32_t ndt_mesh_place(ndt_triangulation *mesh, uint32_t dart, uint32_t from,
                                      uint32_t to) {
    mesh->origin[dart] = from;
    mesh->origin[dart ^ 1] = to;
    mesh->next[dart] = mesh->next[dart ^ 1] = NDT_NONE;
    return dart;
}

/* The same for a new edge. */
static inline uint32_t ndt_mesh_add(ndt_triangulation *mesh, uint32_t from, uint32_t to) {
    mesh->dart_count += 2;
    return ndt_mesh_place(mesh, mesh->dart_count - 2, from, to);
}

static inline void ndt_mesh_link(ndt_triangulation *mesh, uint32_t a, uint32_t b, uint32_t c) {
    mesh->next[a] = b;
    mesh->next[b] = c;
    mesh->next[c] = a;
}

/* Whether the edge from a to b, between the apexes `left` and `right`, is not Delaunay. */
bool ndt_mesh_is_illegal(const ndt_points *points, uint32_t a, uint32_t b, uint32_t left,
                         uint32_t right);

/* Turns an edge anticlockwise into the other diagonal of its two triangles. */
void ndt_mesh_flip(ndt_triangulation *mesh, uint32_t dart);

/* Makes a triangle of three open darts, then flips edges until all that are finite, closed and free
 * of segments are Delaunay again. `waiting` has NDT_NONE for each edge, before and after. */
void ndt_mesh_close(ndt_triangulation *mesh, uint32_t *waiting, uint32_t a, uint32_t b, uint32_t c);

/* The two halves of ndt_triangulate(). Each leaves its scratch memory in the arena. */
ndt_status ndt_mesh_insert_points(ndt_arena *arena, ndt_triangulation *mesh);
ndt_status ndt_mesh_insert_segments(ndt_arena *arena, ndt_triangulation *mesh,
                                    const uint32_t *segments, uint32_t count);

#endif
