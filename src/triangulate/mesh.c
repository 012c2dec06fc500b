/* Lawson's flips. Each lowers the triangulation, as lifted to a paraboloid, so they come to an end;
 * and where every edge is locally Delaunay, the whole is. */
#include "triangulate/mesh.h"

static uint32_t greater(const ndt_points *points, uint32_t a, uint32_t b) {
    return ndt_compare_points(points, a, b) > 0 ? a : b;
}

bool ndt_mesh_is_illegal(const ndt_points *points, uint32_t a, uint32_t b, uint32_t left,
                         uint32_t right) {
    int side = ndt_in_circle(points, a, b, left, right);
    if (side != 0) {
        return side > 0;
    }
    /* The greatest point is lifted a little, which puts it outside the circle of the others. */
    return ndt_compare_points(points, greater(points, a, b), greater(points, left, right)) > 0;
}

static void note_leaving(ndt_triangulation *mesh, uint32_t dart) {
    if (mesh->origin[dart] != NDT_NONE) {
        mesh->leaving[mesh->origin[dart]] = dart;
    }
}

void ndt_mesh_flip(ndt_triangulation *mesh, uint32_t dart) {
    uint32_t to_left = mesh->next[dart], from_left = mesh->next[to_left];
    uint32_t to_right = mesh->next[dart ^ 1], from_right = mesh->next[to_right];
    mesh->origin[dart] = mesh->origin[from_right];
    mesh->origin[dart ^ 1] = mesh->origin[from_left];
    ndt_mesh_link(mesh, dart, from_left, to_right);
    ndt_mesh_link(mesh, dart ^ 1, from_right, to_left);
    note_leaving(mesh, to_left);
    note_leaving(mesh, to_right);
}

/* A stack of the edges to test, threaded through `waiting` so that none is on it twice. */
typedef struct suspects {
    uint32_t *waiting;
    uint32_t top;
} suspects;

static const uint32_t BOTTOM = NDT_NONE - 1;

static void suspect(suspects *stack, const ndt_triangulation *mesh, uint32_t dart) {
    uint32_t edge = dart / 2;
    if (mesh->next[dart ^ 1] != NDT_NONE && stack->waiting[edge] == NDT_NONE &&
        ndt_edge_cover(mesh, dart) == 0) {
        stack->waiting[edge] = stack->top;
        stack->top = edge;
    }
}

void ndt_mesh_close(ndt_triangulation *mesh, uint32_t *waiting, uint32_t a, uint32_t b,
                    uint32_t c) {
    ndt_mesh_link(mesh, a, b, c);
    suspects stack = {waiting, BOTTOM};
    suspect(&stack, mesh, a);
    suspect(&stack, mesh, b);
    suspect(&stack, mesh, c);
    while (stack.top != BOTTOM) {
        uint32_t dart = 2 * stack.top;
        stack.top = waiting[dart / 2];
        waiting[dart / 2] = NDT_NONE;
        uint32_t left = ndt_edge_apex(mesh, dart), right = ndt_edge_apex(mesh, dart ^ 1);
        if (left == NDT_NONE || right == NDT_NONE ||
            !ndt_mesh_is_illegal(mesh->points, mesh->origin[dart], mesh->origin[dart ^ 1], left,
                                 right)) {
            continue;
        }
        ndt_mesh_flip(mesh, dart);
        for (uint32_t side = dart; side <= dart + 1; side++) {
            suspect(&stack, mesh, mesh->next[side]);
            suspect(&stack, mesh, mesh->next[mesh->next[side]]);
        }
    }
}
