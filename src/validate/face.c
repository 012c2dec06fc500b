/* Most faces are exactly flat and convex, which a few orientation tests show. Any other is seen in
 * a plane and judged there: in its own if it has one, on two of the axes, and else in its
 * least-squares plane. Only then does the triangulation matter, so only then is it Delaunay. */
#include "validate/face.h"

#include "exact/rounding.h"
#include "triangulate/flat.h"
#include "triangulate/polygon.h"

#include <inttypes.h>
#include <math.h>

typedef struct face {
    ndt_check *check;
    ndt_surface *surface;
    uint32_t index;
    size_t errors_before;

    ndt_lists rings; /* from 0 */
    uint32_t *corners;
    uint32_t corner_count;

    bool is_flat;
    ndt_plane3 plane; /* if it is flat */
    bool rings_touch;
    uint32_t *triangles;
    uint32_t triangle_count; /* 0 while it has none */
} face;

static bool is_repeated(const ndt_check *check, uint32_t a, uint32_t b) {
    return a == b || (!check->rules->snaps && ndt_compare_points(&check->space.points, a, b) == 0);
}

static uint32_t first_repeat(const ndt_check *check, const uint32_t *ring, uint32_t size) {
    for (uint32_t i = 0, before = size - 1; i < size; before = i++) {
        if (is_repeated(check, ring[before], ring[i])) {
            return ring[i];
        }
    }
    return NDT_NONE;
}

/* Reports 101 and 102, and returns whether there was neither. */
static bool has_proper_rings(const face *self) {
    ndt_check *check = self->check;
    bool proper = true;
    for (uint32_t r = 0; r < self->rings.count; r++) {
        const uint32_t *ring = self->corners + self->rings.start[r];
        uint32_t size = ndt_list_size(self->rings, r), repeat = first_repeat(check, ring, size);
        if (size < 3) {
            NDT_FACE_ERROR(
                check, NDT_TOO_FEW_POINTS, self->index, ndt_locate_centroid(check, ring, size),
                "ring %" PRIu32 " has %" PRIu32 " point%s", r, size, size == 1 ? "" : "s");
        } else if (repeat != NDT_NONE) {
            NDT_FACE_ERROR(check, NDT_CONSECUTIVE_POINTS_SAME, self->index,
                           ndt_locate_point(check, repeat), "ring %" PRIu32 " repeats a point", r);
        }
        proper &= size >= 3 && repeat == NDT_NONE;
    }
    return proper;
}

/* Drops repeated points, and the holes that are then too short. An outer ring that is too short
 * takes the whole face with it: its edges cancel, so the shell may well close without it. */
static void drop_repeats(face *self, uint32_t *start) {
    uint32_t kept = 0, ring_count = 0;
    for (uint32_t r = 0, from = 0; r < self->rings.count && (r == 0 || ring_count > 0); r++) {
        uint32_t first = kept, end = start[r + 1];
        for (uint32_t i = from; i < end; i++) {
            if (kept == first ||
                !is_repeated(self->check, self->corners[kept - 1], self->corners[i])) {
                self->corners[kept++] = self->corners[i];
            }
        }
        if (kept > first + 1 &&
            is_repeated(self->check, self->corners[kept - 1], self->corners[first])) {
            kept--;
        }
        if (kept - first >= 3) {
            start[++ring_count] = kept;
        } else {
            kept = first;
        }
        from = end;
    }
    self->rings.count = ring_count;
    self->corner_count = kept;
}

/* Finds a plane through the first corners that span one; false if all lie on one line. */
static bool find_plane(face *self) {
    const ndt_space3 *space = &self->check->space;
    const uint32_t *corners = self->corners;
    uint32_t i = 2;
    while (i < self->corner_count &&
           !ndt_plane3_through(&self->plane, space, corners[0], corners[1], corners[i])) {
        i++;
    }
    self->is_flat = true;
    for (uint32_t j = i + 1; j < self->corner_count && self->is_flat; j++) {
        self->is_flat = ndt_plane3_side(&self->plane, space, corners[j]) == 0;
    }
    return i < self->corner_count;
}

/* Whether the face is one flat ring that its first corner sees whole, as in any strictly convex
 * one. The triangles of the fan then all turn left, and cannot come full circle: two never do, and
 * more must stay to the left of the first edge. A large fan is of no use, since the boxes of its
 * triangles all meet. */
static bool is_fan(const face *self) {
    const ndt_space3 *space = &self->check->space;
    const ndt_plane3 *plane = &self->plane;
    const uint32_t *corners = self->corners, count = self->corner_count;
    bool fan = self->is_flat && self->rings.count == 1 && plane->through[2] == corners[2] &&
               (count < NDT_LARGE_PATCH || !self->surface->needs_triangles);
    for (uint32_t i = 3; fan && i < count; i++) {
        fan = ndt_plane3_turn(plane, space, corners[0], corners[i - 1], corners[i]) > 0 &&
              (count == 4 || ndt_plane3_turn(plane, space, corners[0], corners[1], corners[i]) > 0);
    }
    return fan;
}

static void make_fan(face *self) {
    self->triangle_count = self->corner_count - 2;
    for (size_t i = 0; i < self->triangle_count; i++) {
        self->triangles[3 * i] = self->corners[0];
        self->triangles[3 * i + 1] = self->corners[i + 1];
        self->triangles[3 * i + 2] = self->corners[i + 2];
    }
}

static void judge_distance(const face *self, const ndt_flat *flat) {
    ndt_check *check = self->check;
    uint32_t farthest = 0;
    double distance = 0, tolerance = check->rules->options.planarity_d2p_tol;
    if (ndt_flat_exceeds(flat, &check->space.points, self->corners, self->corner_count, tolerance,
                         &farthest, &distance)) {
        NDT_FACE_ERROR(check, NDT_NON_PLANAR_POLYGON_DISTANCE_PLANE, self->index,
                       ndt_locate_point(check, farthest),
                       "a vertex is %s from the fitted plane (tolerance %s)",
                       ndt_double_brief(distance, 4).string, ndt_double_text(tolerance).string);
    }
}

void ndt_judge_tilt(ndt_check *check, ndt_path path, const uint32_t triangle[3], double cosine) {
    double tolerance = check->rules->options.planarity_n_tol;
    if (cosine < check->rules->least_cosine || tolerance == 0) {
        ndt_check_error(check, NDT_NON_PLANAR_POLYGON_NORMALS_DEVIATION, path, NULL,
                        ndt_locate_centroid(check, triangle, 3),
                        "a triangle tilts %s degrees from the fitted plane (tolerance %s)",
                        ndt_double_brief(acos(cosine) * 180 / M_PI, 4).string,
                        ndt_double_text(tolerance).string);
    }
}

static void judge_normals(const face *self, const ndt_flat *flat) {
    ndt_check *check = self->check;
    const double *up = flat->directions[2];
    const uint32_t *steepest = self->triangles;
    double least = 1;
    for (size_t i = 0; i < self->triangle_count; i++) {
        double n[3];
        ndt_triangle_normal(n, &check->space.points, self->triangles + 3 * i);
        double cosine = fabs(n[0] * up[0] + n[1] * up[1] + n[2] * up[2]) /
                        sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
        steepest = cosine < least ? self->triangles + 3 * i : steepest;
        least = NDT_MIN(cosine, least);
    }
    ndt_judge_tilt(check, ndt_check_face_path(check, self->index), steepest, least);
}

void ndt_report_rings(ndt_check *check, ndt_path path, const uint32_t *corners,
                      ndt_ring_finding found) {
    ndt_location where =
        ndt_locate_between(check, corners[found.from], corners[found.to], found.share);
    if (found.ring == found.other_ring) {
        ndt_check_error(check, found.code, path, NULL, where, "ring %" PRIu32 " %s", found.ring,
                        found.what);
    } else {
        ndt_check_error(check, found.code, path, NULL, where,
                        "rings %" PRIu32 " and %" PRIu32 " %s",
                        NDT_MIN(found.ring, found.other_ring),
                        NDT_MAX(found.ring, found.other_ring), found.what);
    }
}

static ndt_status triangulate(face *self, const ndt_points *image, int direction) {
    NDT_TRY(ndt_triangulate_polygon(self->check->arena, image, self->rings, !self->is_flat,
                                    self->triangles, &self->triangle_count));
    for (size_t i = 0; i < 3 * (size_t)self->triangle_count; i++) {
        self->triangles[i] = self->corners[self->triangles[i]];
    }
    if (direction < 0) {
        ndt_reverse_corners(self->triangles, 3 * self->triangle_count);
    }
    return NDT_OK;
}

/* Reports 208, and turns the hole so that the shell can still be judged. */
static void orient_holes(face *self, const ndt_points *image, int direction) {
    for (uint32_t r = 1; r < self->rings.count; r++) {
        uint32_t *ring = self->corners + self->rings.start[r];
        if (ndt_ring_direction(image, self->rings, r) != direction) {
            continue;
        }
        if (!self->check->implied_orientation) {
            NDT_FACE_ERROR(self->check, NDT_ORIENTATION_RINGS_SAME, self->index,
                           ndt_locate_point(self->check, ring[0]),
                           "ring %" PRIu32 " runs the same way as the outer ring", r);
        }
        ndt_reverse_corners(ring, ndt_list_size(self->rings, r));
    }
}

/* Judges and triangulates the face as `image` shows it. */
static ndt_status judge_image(face *self, const ndt_points *image, bool *sound) {
    ndt_ring_finding found;
    NDT_TRY(ndt_judge_rings(self->check->arena, image, self->rings, &found));
    *sound = !found.code;
    if (found.code) {
        ndt_report_rings(self->check, ndt_check_face_path(self->check, self->index), self->corners,
                         found);
    }
    if (found.code == NDT_RING_SELF_INTERSECTION) {
        return NDT_OK; /* such a ring has no direction */
    }
    int direction = ndt_ring_direction(image, self->rings, 0);
    if (*sound && (self->surface->needs_triangles || !self->is_flat)) {
        NDT_TRY(triangulate(self, image, direction));
    }
    if (self->is_flat && direction < 0) {
        ndt_plane3_reverse(&self->plane);
    }
    orient_holes(self, image, direction);
    self->rings_touch = found.rings_touch;
    return NDT_OK;
}

static ndt_status judge_in_plane(face *self, bool *sound) {
    ndt_check *check = self->check;
    const ndt_points *points = &check->space.points;
    ndt_points image;
    if (self->is_flat) {
        NDT_TRY(ndt_points_pick_axes(check->arena, points, self->corners, self->corner_count,
                                     (int[]){self->plane.x, self->plane.y}, 2, &image));
        return judge_image(self, &image, sound);
    }
    ndt_flat flat;
    ndt_flat_fit(&flat, points, self->corners, self->corner_count, 2);
    judge_distance(self, &flat);
    if (ndt_check_may_climb(check, self->errors_before)) {
        NDT_TRY(ndt_flat_project(check->arena, &flat, points, self->corners, self->corner_count,
                                 &image));
        NDT_TRY(judge_image(self, &image, sound));
    }
    if (*sound && ndt_check_may_climb(check, self->errors_before)) {
        judge_normals(self, &flat);
    }
    return NDT_OK;
}

static ndt_status judge_shape(face *self, bool *sound) {
    ndt_check *check = self->check;
    if (!find_plane(self)) {
        NDT_FACE_ERROR(check, NDT_RING_SELF_INTERSECTION, self->index,
                       ndt_locate_point(check, self->corners[0]), "ring 0 has no area");
    } else if (is_fan(self)) {
        make_fan(self);
        *sound = true;
    } else {
        ndt_arena_mark mark = ndt_arena_here(check->arena);
        NDT_TRY(judge_in_plane(self, sound));
        ndt_arena_rewind(check->arena, mark);
    }
    return NDT_OK;
}

static ndt_status add_patches(const face *self) {
    ndt_surface *surface = self->surface;
    surface->triangle_count += self->triangle_count;
    if (self->is_flat) {
        return NDT_PUSH(self->check->arena, &surface->patches,
                        (ndt_patch){self->plane, self->index, self->corner_count,
                                    self->triangle_count, self->corners, self->triangles, NULL});
    }
    NDT_TRY(NDT_RESERVE(self->check->arena, &surface->patches, self->triangle_count));
    for (size_t i = 0; i < self->triangle_count; i++) {
        uint32_t *corners = self->triangles + 3 * i;
        ndt_patch *patch = &surface->patches.items[surface->patches.count++];
        *patch = (ndt_patch){.face = self->index, 3, 1, corners, corners, NULL};
        ndt_plane3_through(&patch->plane, &self->check->space, corners[0], corners[1], corners[2]);
    }
    return NDT_OK;
}

static ndt_status add_loops(const face *self) {
    ndt_arena *arena = self->check->arena;
    uint32_t count = self->rings_touch ? self->triangle_count : self->rings.count;
    uint32_t *corners = self->corners;
    if (self->rings_touch) {
        corners = ndt_arena_copy(arena, self->triangles, 3 * (size_t)count, sizeof *corners);
    }
    NDT_TRY(corners ? NDT_RESERVE(arena, &self->surface->loops, count) : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t size = self->rings_touch ? 3 : ndt_list_size(self->rings, i);
        self->surface->loops.items[self->surface->loops.count++] =
            (ndt_loop){self->index, size, corners};
        corners += size;
    }
    return NDT_OK;
}

ndt_status ndt_check_face(ndt_check *check, ndt_surface *surface, uint32_t index, ndt_lists rings,
                          uint32_t *corners) {
    uint32_t single[2];
    uint32_t *start = rings.count <= 1 ? single : NDT_NEW(check->arena, uint32_t, rings.count + 1);
    if (!start) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t r = 0; r <= rings.count; r++) {
        start[r] = rings.start[r] - rings.start[0];
    }
    face self = {.check = check,
                 .surface = surface,
                 .index = index,
                 .errors_before = check->errors.count,
                 .rings = {start, rings.count},
                 .corners = corners + rings.start[0],
                 .corner_count = start[rings.count],
                 .triangles = surface->triangles + 3 * (size_t)surface->triangle_count};
    if (rings.count == 0) {
        NDT_FACE_ERROR(check, NDT_EMPTY_PRIMITIVE, index, (ndt_location){0},
                       "the face has no ring");
    } else if (!has_proper_rings(&self)) {
        drop_repeats(&self, start);
    }
    bool sound = self.rings.count == 0;
    if (!sound && ndt_check_may_climb(check, self.errors_before)) {
        NDT_TRY(judge_shape(&self, &sound));
    }
    surface->sound &= sound;
    if (surface->needs_triangles && self.triangle_count > 0) {
        NDT_TRY(add_patches(&self));
    }
    return surface->needs_triangles ? add_loops(&self) : NDT_OK;
}
