#include "validate/geometry.h"

#include "validate/face.h"
#include "validate/shell.h"
#include "validate/snap.h"

#include <inttypes.h>

typedef struct climb {
    ndt_check *check;
    ndt_geometry_kind kind;
    const ndt_boundaries *boundaries;
    uint32_t *corners;
} climb;

static bool is_solid_kind(ndt_geometry_kind kind) {
    return kind == NDT_SOLID || kind == NDT_MULTI_SOLID || kind == NDT_COMPOSITE_SOLID;
}

static void report_empty(ndt_check *check, const char *what) {
    NDT_ERROR_HERE(check, NDT_EMPTY_PRIMITIVE, (ndt_location){0}, "%s", what);
}

static ndt_status check_faces(const climb *self, uint32_t shell, ndt_surface *surface) {
    ndt_check *check = self->check;
    const ndt_boundaries *lists = self->boundaries;
    const uint32_t *faces = lists->faces.start + lists->shells.start[shell];
    uint32_t face_count = ndt_list_size(lists->shells, shell);
    uint32_t first = lists->rings.start[faces[0]], end = lists->rings.start[faces[face_count]];
    NDT_TRY(ndt_surface_start(check->arena, surface, face_count, faces[face_count] - faces[0],
                              end - first, self->kind != NDT_MULTI_SURFACE));
    NDT_TRY(ndt_snap_corners(check, self->corners + first, end - first));
    for (uint32_t face = 0; face < face_count; face++) {
        ndt_lists rings = {lists->rings.start + faces[face], faces[face + 1] - faces[face]};
        NDT_TRY(ndt_check_face(check, surface, face, rings, self->corners));
    }
    return NDT_OK;
}

static ndt_status check_surface(const climb *self, uint32_t shell, ndt_surface *surface) {
    ndt_check *check = self->check;
    size_t errors_before = check->errors.count;
    *surface = (ndt_surface){0};
    if (ndt_list_size(self->boundaries->shells, shell) == 0) {
        report_empty(check,
                     is_solid_kind(self->kind) ? "the shell has no face" : "there is no face");
        return NDT_OK;
    }
    NDT_TRY(check_faces(self, shell, surface));
    if (self->kind != NDT_MULTI_SURFACE && ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(ndt_check_shell(check, surface, is_solid_kind(self->kind)));
    }
    return NDT_OK;
}

static ndt_status check_solid(const climb *self, uint32_t index, ndt_solid *solid) {
    ndt_check *check = self->check;
    const uint32_t *face_cells = check->face_cells;
    size_t errors_before = check->errors.count;
    uint32_t first = self->boundaries->solids.start[index];
    uint32_t count = ndt_list_size(self->boundaries->solids, index);
    *solid = (ndt_solid){check->path, NDT_NEW(check->arena, ndt_surface, count), count,
                         .sound = count > 0};
    if (!solid->shells) {
        return NDT_OUT_OF_MEMORY;
    }
    if (count == 0) {
        report_empty(check, "the solid has no shell");
    }
    for (uint32_t i = 0; i < count; i++) {
        check->path.shell = i;
        check->face_cells =
            face_cells ? face_cells + self->boundaries->shells.start[first + i] : NULL;
        NDT_TRY(check_surface(self, first + i, &solid->shells[i]));
        solid->sound &= solid->shells[i].sound;
    }
    check->path = solid->path;
    check->face_cells = face_cells;
    if (solid->sound && ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(ndt_check_solid(check, solid));
    }
    return NDT_OK;
}

static ndt_status check_solids(const climb *self, ndt_solids *solids, bool *sound) {
    ndt_check *check = self->check;
    size_t errors_before = check->errors.count;
    uint32_t count = self->boundaries->solids.count;
    NDT_TRY(NDT_RESERVE(check->arena, solids, count));
    ndt_solid *own = solids->items + solids->count;
    for (uint32_t i = 0; i < count; i++) {
        check->path.solid = self->kind == NDT_SOLID ? NDT_NONE : i;
        NDT_TRY(check_solid(self, i, &own[i]));
        *sound &= own[i].sound;
    }
    check->path.solid = NDT_NONE;
    solids->count += count;
    if (self->kind == NDT_COMPOSITE_SOLID && ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(ndt_check_composite(check, own, count));
    }
    return NDT_OK;
}

/* ISO 19107 asks nothing more of points and lines than that they are there. */
static void check_points_and_lines(const climb *self) {
    ndt_lists lines = self->boundaries->rings;
    if (ndt_corner_count(self->boundaries) == 0) {
        report_empty(self->check, "there is no point");
        return;
    }
    for (uint32_t i = 0; i < lines.count && self->kind == NDT_MULTI_LINE_STRING; i++) {
        uint32_t size = ndt_list_size(lines, i);
        if (size < 2) {
            NDT_ERROR_HERE(self->check, NDT_TOO_FEW_POINTS,
                           ndt_locate_centroid(self->check, self->corners + lines.start[i], size),
                           "line %" PRIu32 " has fewer than two points", i);
        }
    }
}

ndt_status ndt_check_geometry(ndt_check *check, ndt_geometry_kind kind,
                              const ndt_boundaries *boundaries, uint32_t *corners,
                              ndt_solids *solids) {
    climb self = {check, kind, boundaries, corners};
    size_t errors_before = check->errors.count;
    bool sound = true;
    if (kind == NDT_MULTI_POINT || kind == NDT_MULTI_LINE_STRING) {
        check_points_and_lines(&self);
    } else if (is_solid_kind(kind) && boundaries->solids.count > 0) {
        NDT_TRY(check_solids(&self, solids, &sound));
    } else if (boundaries->shells.count > 0) {
        ndt_arena_mark mark = ndt_arena_here(check->arena);
        ndt_surface surface;
        NDT_TRY(check_surface(&self, 0, &surface));
        sound = surface.sound;
        ndt_arena_rewind(check->arena, mark);
    } else {
        report_empty(check, "the geometry is empty");
    }
    if (!sound && check->errors.count == errors_before) {
        ndt_check_warn(check, "an error that is ignored left some of the higher checks undone");
    }
    return check->status;
}
