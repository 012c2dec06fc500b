/* Cells that are given by boundary lists. They go to the general rules, but for faces and solids in
 * 3D space, which are restated as nested rings for the fast path that cities take. A file gives
 * each boundary of a face as a set of edges, so the first rule there is that they make one cycle.
 */
#include "validate/geometry.h"

#include "base/hash.h"
#include "validate/bulk.h"
#include "validate/skeleton.h"
#include "validate/snap.h"

typedef struct restatement {
    ndt_check *check;
    const ndt_geometry *geometry;
    const ndt_cell_level *levels;
    ndt_indices shells, faces, rings, corners; /* offsets, as in ndt_boundaries */
    ndt_indices face_cells;
    uint32_t broken_face, broken_vertex;
    ndt_code broken_code; /* 0 while every boundary is a cycle */
} restatement;

static const uint32_t *edge_ends(const restatement *self, uint32_t edge) {
    const ndt_cell_level *edges = &self->levels[1];
    return edges->facets + edges->boundaries.start[edges->cells.start[edge]];
}

static void note_broken(restatement *self, ndt_code code, uint32_t face, uint32_t vertex) {
    if (!self->broken_code) {
        self->broken_code = code;
        self->broken_face = face;
        self->broken_vertex = vertex;
    }
}

/* End 2i and 2i + 1 belong to the i-th of the edges. Each vertex must have two ends on it. */
static ndt_status add_ring(restatement *self, uint32_t face, const uint32_t *edges,
                           uint32_t count) {
    ndt_arena *arena = self->check->arena;
    NDT_TRY(NDT_RESERVE(arena, &self->corners, count));
    ndt_arena_mark mark = ndt_arena_here(arena);
    uint32_t *ranks = NDT_NEW(arena, uint32_t, 2 * (size_t)count), *ends = NULL, vertex_count = 0;
    uint32_t *vertices = NDT_NEW(arena, uint32_t, 2 * (size_t)count);
    if (!ranks || !vertices) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < 2 * count; i++) {
        ranks[i] = edge_ends(self, edges[i / 2])[i % 2];
    }
    ndt_lists ends_at;
    NDT_TRY(ndt_rank_distinct(arena, ranks, 2 * count, ranks, vertices, &vertex_count));
    NDT_TRY(ndt_group_by_key(arena, ranks, 2 * count, vertex_count, &ends_at, &ends));
    for (uint32_t v = 0; v < vertex_count; v++) {
        if (ndt_list_size(ends_at, v) != 2) {
            note_broken(self,
                        ndt_list_size(ends_at, v) < 2 ? NDT_RING_NOT_CLOSED
                                                      : NDT_RING_SELF_INTERSECTION,
                        face, vertices[v]);
        }
    }
    for (uint32_t step = 0, end = 0; step < count && !self->broken_code; step++) {
        if (step > 0 && end == 0) {
            note_broken(self, NDT_POLYGON_INTERIOR_DISCONNECTED, face, vertices[0]);
        }
        self->corners.items[self->corners.count++] = vertices[ranks[end]];
        const uint32_t *there = ends + 2 * (size_t)ranks[end ^ 1];
        end = there[there[0] == (end ^ 1)];
    }
    ndt_arena_rewind(arena, mark);
    return NDT_PUSH(arena, &self->rings, (uint32_t)self->corners.count);
}

static ndt_status add_shell(restatement *self, const uint32_t *faces, uint32_t count) {
    ndt_arena *arena = self->check->arena;
    const ndt_cell_level *level = &self->levels[2];
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t b = level->cells.start[faces[i]]; b < level->cells.start[faces[i] + 1]; b++) {
            NDT_TRY(add_ring(self, faces[i], level->facets + level->boundaries.start[b],
                             ndt_list_size(level->boundaries, b)));
        }
        NDT_TRY(NDT_PUSH(arena, &self->faces, (uint32_t)self->rings.count - 1));
        NDT_TRY(NDT_PUSH(arena, &self->face_cells, faces[i]));
    }
    return NDT_PUSH(arena, &self->shells, (uint32_t)self->faces.count - 1);
}

static ndt_status restate(restatement *self, uint32_t cell) {
    ndt_arena *arena = self->check->arena;
    NDT_TRY(NDT_PUSH(arena, &self->shells, 0));
    NDT_TRY(NDT_PUSH(arena, &self->faces, 0));
    NDT_TRY(NDT_PUSH(arena, &self->rings, 0));
    NDT_TRY(NDT_RESERVE(arena, &self->corners, 1));
    NDT_TRY(NDT_RESERVE(arena, &self->face_cells, 1));
    if (self->geometry->cells.dimension == 2) {
        return add_shell(self, &cell, 1);
    }
    const ndt_cell_level *level = &self->levels[3];
    for (uint32_t b = level->cells.start[cell]; b < level->cells.start[cell + 1]; b++) {
        NDT_TRY(add_shell(self, level->facets + level->boundaries.start[b],
                          ndt_list_size(level->boundaries, b)));
    }
    return NDT_OK;
}

static ndt_lists lists_of(ndt_indices offsets) {
    return (ndt_lists){offsets.items, (uint32_t)offsets.count - 1};
}

static ndt_status report_broken(restatement *self) {
    ndt_check *check = self->check;
    ndt_code code = self->broken_code;
    NDT_TRY(ndt_gather_corners(check, self->geometry->vertices, &self->broken_vertex, 1));
    check->face_cells = &self->broken_face;
    NDT_FACE_ERROR(check, code, 0, ndt_locate_point(check, 0), "the edges of a boundary %s",
                   code == NDT_RING_NOT_CLOSED          ? "do not close"
                   : code == NDT_RING_SELF_INTERSECTION ? "branch"
                                                        : "make several cycles");
    if (check->rules->ignored[code]) {
        ndt_check_warn(check, "the cell was not checked, since a face of it has no ring");
    }
    return NDT_OK;
}

static ndt_status check_cell(ndt_check *check, const ndt_geometry *geometry, uint32_t cell,
                             ndt_solids *solids) {
    restatement self = {
        .check = check, .geometry = geometry, .levels = geometry->cells.lists->levels};
    NDT_TRY(restate(&self, cell));
    if (self.broken_code) {
        return report_broken(&self);
    }
    const uint32_t solid[2] = {0, (uint32_t)self.shells.count - 1};
    ndt_boundaries boundaries = {
        {solid, 1}, lists_of(self.shells), lists_of(self.faces), lists_of(self.rings), NULL};
    check->face_cells = self.face_cells.items;
    NDT_TRY(ndt_gather_corners(check, geometry->vertices, self.corners.items,
                               (uint32_t)self.corners.count));
    return ndt_check_geometry(check, geometry->cells.dimension == 2 ? NDT_MULTI_SURFACE : NDT_SOLID,
                              &boundaries, self.corners.items, solids);
}

static bool holds(const ndt_check *check, const ndt_geometry *geometry) {
    return check->rules->holds && geometry->cells.dimension == geometry->vertices->dimension;
}

static ndt_status check_in_3d(ndt_check *check, const ndt_geometry *geometry, uint32_t cell) {
    size_t errors_before = check->errors.count;
    ndt_solids solids = {0};
    NDT_TRY(check_cell(check, geometry, cell, &solids));
    check->face_cells = NULL;
    if (!holds(check, geometry) || !ndt_check_may_climb(check, errors_before)) {
        return NDT_OK;
    }
    bool taken = false;
    NDT_TRY(solids.count ? ndt_hold_solids(check, solids.items, solids.count, &taken) : NDT_OK);
    return taken ? NDT_OK : ndt_hold_cell(check, geometry, cell, false);
}

static ndt_status check_in_general(ndt_skeleton *skeleton, const ndt_geometry *geometry,
                                   uint32_t i) {
    ndt_check *check = skeleton->check;
    uint32_t cell = skeleton->tops[i];
    NDT_TRY(ndt_judge_cell(skeleton, cell));
    const ndt_subject *judged = &skeleton->cells[cell];
    if (!holds(check, geometry) || (judged->faulty && !check->rules->options.keep_going)) {
        return NDT_OK;
    }
    return ndt_hold_cell(check, geometry, check->path.cell, judged->sound && !check->rules->snaps);
}

static ndt_status check_each(ndt_check *check, const ndt_geometry *geometry) {
    int space = geometry->vertices->dimension;
    bool in_3d = space == 3 && geometry->cells.dimension > 1;
    bool in_general = !in_3d && (space != 2 || check->rules->options.iso19107_in_2d);
    ndt_skeleton skeleton;
    if (in_general) {
        NDT_TRY(ndt_skeleton_build(check, geometry, &skeleton));
    } else if (!in_3d) {
        NDT_ERROR_HERE(check, NDT_FORMAT_NOT_SUPPORTED, (ndt_location){0},
                       "%d-cells in 2D were not checked: give --rules iso19107, as the default "
                       "there, sfs, is not implemented",
                       geometry->cells.dimension);
    }
    for (uint32_t i = 0; i < geometry->cells.count; i++) {
        ndt_arena_mark mark = ndt_arena_here(check->arena);
        uint32_t cell = check->path.cell = geometry->cells.indices[i];
        NDT_TRY(in_3d                    ? check_in_3d(check, geometry, cell)
                : in_general             ? check_in_general(&skeleton, geometry, i)
                : holds(check, geometry) ? ndt_hold_cell(check, geometry, cell, false)
                                         : NDT_OK);
        ndt_arena_rewind(check->arena, mark);
    }
    return NDT_OK;
}

ndt_status ndt_check_cells(ndt_check *check, const ndt_geometry *geometry) {
    if (geometry->cells.count == 0 || geometry->cells.dimension == 0) {
        return NDT_OK;
    }
    check->implied_orientation = true;
    NDT_TRY(check_each(check, geometry));
    check->implied_orientation = false;
    check->path.cell = NDT_NONE;
    return check->status;
}
