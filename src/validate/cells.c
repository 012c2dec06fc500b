/* The cells of a CellComplex file, restated as nested rings for the rules of 3D. A file gives each
 * boundary of a face as a set of edges, so the first rule is that they make one cycle. */
#include "validate/geometry.h"

#include "base/hash.h"
#include "validate/bulk.h"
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

static ndt_status check_edge(ndt_check *check, const ndt_geometry *geometry, uint32_t edge) {
    const uint32_t *given =
        edge_ends(&(restatement){.levels = geometry->cells.lists->levels}, edge);
    uint32_t ends[2] = {given[0], given[1]};
    NDT_TRY(ndt_gather_corners(check, geometry->vertices, ends, 2));
    NDT_TRY(ndt_snap_corners(check, ends, 2));
    if (ndt_compare_points(&check->space.points, ends[0], ends[1]) == 0) {
        NDT_ERROR_HERE(check, NDT_CONSECUTIVE_POINTS_SAME, ndt_locate_point(check, ends[0]),
                       "the edge has no length");
    }
    return NDT_OK;
}

static ndt_status check_and_hold(ndt_check *check, const ndt_geometry *geometry, uint32_t cell,
                                 bool has_rules) {
    int dimension = geometry->cells.dimension;
    size_t errors_before = check->errors.count;
    ndt_solids solids = {0};
    if (has_rules) {
        NDT_TRY(dimension == 1 ? check_edge(check, geometry, cell)
                               : check_cell(check, geometry, cell, &solids));
    }
    if (!check->rules->holds || dimension < geometry->vertices->dimension ||
        !ndt_check_may_climb(check, errors_before)) {
        return NDT_OK;
    }
    bool taken = false;
    NDT_TRY(solids.count ? ndt_hold_solids(check, solids.items, solids.count, &taken) : NDT_OK);
    return taken ? NDT_OK : ndt_hold_cell(check, geometry, cell);
}

ndt_status ndt_check_cells(ndt_check *check, const ndt_geometry *geometry) {
    int dimension = geometry->cells.dimension;
    bool has_rules = geometry->vertices->dimension == 3 && dimension <= 3;
    if (geometry->cells.count > 0 && !has_rules) {
        NDT_ERROR_HERE(check, NDT_FORMAT_NOT_SUPPORTED, (ndt_location){0},
                       "%d-cells in %dD were not checked: the rules cover 3D space only", dimension,
                       geometry->vertices->dimension);
    }
    check->implied_orientation = true;
    for (uint32_t i = 0; i < geometry->cells.count && dimension > 0; i++) {
        ndt_arena_mark mark = ndt_arena_here(check->arena);
        check->path.cell = geometry->cells.indices[i];
        NDT_TRY(check_and_hold(check, geometry, check->path.cell, has_rules));
        check->face_cells = NULL;
        ndt_arena_rewind(check->arena, mark);
    }
    check->implied_orientation = false;
    check->path.cell = NDT_NONE;
    return check->status;
}
