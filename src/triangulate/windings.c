/* A search from infinity, where nothing winds. A segment has one winding more on its left. */
#include "triangulate/triangulation.h"

enum {
    UNSEEN = 0x7f7f7f7f,
};

static void label(const ndt_triangulation *mesh, int32_t *windings, uint32_t dart,
                  int32_t winding) {
    uint32_t second = mesh->next[dart];
    windings[dart] = windings[second] = windings[mesh->next[second]] = winding;
}

ndt_status ndt_triangulation_windings(ndt_arena *arena, const ndt_triangulation *mesh,
                                      int32_t **windings) {
    int32_t *found = *windings =
        ndt_arena_filled(arena, mesh->dart_count, sizeof *found, UNSEEN & 0xff);
    uint32_t *stack = NDT_NEW(arena, uint32_t, mesh->dart_count / 3);
    if (!found || !stack) {
        return NDT_OUT_OF_MEMORY;
    }
    size_t height = 0;
    for (uint32_t dart = 0; dart < mesh->dart_count && height == 0; dart++) {
        if (mesh->origin[dart] == NDT_NONE) {
            label(mesh, found, stack[height++] = dart, 0);
        }
    }
    while (height > 0) {
        uint32_t dart = stack[--height];
        for (int i = 0; i < 3; i++, dart = mesh->next[dart]) {
            if (found[dart ^ 1] == UNSEEN) {
                label(mesh, found, stack[height++] = dart ^ 1,
                      found[dart] + (int32_t)mesh->cover[dart ^ 1] - (int32_t)mesh->cover[dart]);
            }
        }
    }
    return NDT_OK;
}
