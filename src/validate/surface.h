/* A shell or a surface, as its checks build it up: the faces first, then the whole. */
#ifndef NDT_VALIDATE_SURFACE_H
#define NDT_VALIDATE_SURFACE_H

#include "base/boxes.h"
#include "base/hash.h"
#include "exact/contact.h"
#include "validate/check.h"

enum {
    NDT_LARGE_PATCH = 128, /* triangles, from which on no neighbour may go through them all */
};

/* A piece that is exactly flat: a whole face, or one triangle of a face that is only nearly so. */
typedef struct ndt_patch {
    ndt_plane3 plane; /* its positive side is the one that the face looks to */
    uint32_t face;
    uint32_t corner_count, triangle_count;
    const uint32_t *corners;
    uint32_t *triangles; /* three points each */
    ndt_box_tree *tree;  /* over the triangles if it is large, else NULL */
} ndt_patch;

/* A cycle of corners that bounds a face. Where the rings of a face touch, they do not say how its
 * corners join up there, so its triangles stand in for them. */
typedef struct ndt_loop {
    uint32_t face, count;
    uint32_t *corners;
} ndt_loop;

typedef struct ndt_surface {
    uint32_t face_count;
    bool needs_triangles; /* false where only the faces are judged */
    bool sound;

    NDT_ARRAY(ndt_patch) patches; /* in the order of the faces */
    NDT_ARRAY(ndt_loop) loops;
    uint32_t *triangles; /* those of all patches, in one run */
    uint32_t triangle_count;
    ndt_box_tree tree; /* over the patches */
    double box[6];

    /* Filled when first needed: each side of each triangle, by its two points. */
    ndt_table sides;
} ndt_surface;

static inline ndt_triangle3 ndt_patch_triangle(const ndt_patch *patch, uint32_t i) {
    return (ndt_triangle3){patch->triangles + 3 * (size_t)i, &patch->plane};
}

/* In a run of triangles, the place of the point that comes `steps` after the one at `place`. */
static inline uint32_t ndt_turn_in_triangle(uint32_t place, uint32_t steps) {
    return place - place % 3 + (place + steps) % 3;
}

/* Makes room for `face_count` faces with so many rings and corners in all. */
ndt_status ndt_surface_start(ndt_arena *arena, ndt_surface *surface, uint32_t face_count,
                             uint32_t ring_count, uint32_t corner_count, bool needs_triangles);

/* Finds the boxes, once all faces are in. */
ndt_status ndt_surface_finish(ndt_check *check, ndt_surface *surface);

/* Turns over the faces for which `flipped` is set, or all of them if it is NULL. */
void ndt_surface_flip(ndt_surface *surface, const uint8_t *flipped);

void ndt_reverse_corners(uint32_t *corners, uint32_t count);

/* 1 or -1 if the vertical line through a probe meets the triangle, as that turns when seen from
 * above; else 0. The probe is a hair from the first of its points towards the second, a far finer
 * hair towards the third, and still finer ones along x and y, so the line meets no edge. */
int ndt_turn_around_probe(const ndt_points *points, const uint32_t corners[3],
                          const uint32_t probe[3]);

/* Returns whether the search should go on. */
typedef bool ndt_triangle_pair_visitor(void *data, ndt_triangle3 a, ndt_triangle3 b);

/* Visits each triangle of `a` with each of `b` that it may meet. The visitor must not allocate from
 * the check's arena. */
ndt_status ndt_patch_pairs(ndt_check *check, const ndt_patch *a, const ndt_patch *b,
                           ndt_triangle_pair_visitor *visit, void *data);

#endif
