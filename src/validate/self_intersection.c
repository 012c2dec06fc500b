/* Faces may meet only in the points and edges that they share. Of two patches whose boxes meet, one
 * nearly always lies on one side of the other's plane and touches it in no more than such a point
 * or edge. Only the remaining pairs are compared triangle by triangle. */
#include "validate/shell.h"

enum {
    MAX_REPORTS = 100, /* for one shell, whose n faces might cross in n * n pairs */
};

typedef struct search {
    ndt_check *check;
    const ndt_surface *surface;
    const ndt_sewing *sewing;
    uint32_t faces[2];           /* of the patches at hand */
    const uint32_t *culprits[2]; /* two of their triangles that meet where they must not */
    uint32_t (*reported)[2];
    uint32_t report_count;
    ndt_status status;
} search;

static bool holds(const uint32_t *corners, uint32_t count, uint32_t point) {
    bool found = false;
    for (uint32_t i = 0; i < count; i++) {
        found |= corners[i] == point;
    }
    return found;
}

static bool is_common_edge(const search *self, uint32_t a, uint32_t b) {
    return ndt_faces_share_edge(self->sewing, self->faces, a, b);
}

/* Whether the plane of `divider` shows that `patch` can meet it only where it may. */
static bool is_cleared_by(const search *self, const ndt_patch *patch, const ndt_patch *divider) {
    uint32_t on_plane[3], count = 0;
    int above = 0, below = 0;
    for (uint32_t i = 0; i < patch->corner_count; i++) {
        int side = ndt_plane3_side(&divider->plane, &self->check->space, patch->corners[i]);
        on_plane[count] = patch->corners[i];
        count += side == 0;
        above |= side > 0;
        below |= side < 0;
        if ((above & below) | (count > 2)) {
            return false;
        }
    }
    if (count == 2) {
        return is_common_edge(self, on_plane[0], on_plane[1]);
    }
    return count == 0 || holds(divider->corners, divider->corner_count, on_plane[0]);
}

static bool meet_lawfully(void *data, ndt_triangle3 a, ndt_triangle3 b) {
    search *self = data;
    int sides[2][3];
    ndt_contact contact = ndt_triangles_contact(&self->check->space, a, b, sides);
    if (contact == NDT_CONTACT_NONE) {
        return true;
    }
    uint32_t shared[3], count = 0;
    for (int i = 0; i < 3; i++) {
        shared[count] = a.corners[i];
        count += holds(b.corners, 3, a.corners[i]);
    }
    if ((contact == NDT_CONTACT_POINT && count == 1) ||
        (contact == NDT_CONTACT_SEGMENT && count == 2 &&
         is_common_edge(self, shared[0], shared[1]))) {
        return true;
    }
    self->culprits[0] = a.corners;
    self->culprits[1] = b.corners;
    return false;
}

static bool was_reported(const search *self) {
    for (uint32_t i = 0; i < self->report_count; i++) {
        if (self->reported[i][0] == self->faces[0] && self->reported[i][1] == self->faces[1]) {
            return true;
        }
    }
    return false;
}

static void report(search *self) {
    ndt_check *check = self->check;
    memcpy(self->reported[self->report_count++], self->faces, sizeof self->faces);
    ndt_path other = ndt_check_face_path(check, self->faces[1]);
    ndt_check_error(check, NDT_SHELL_SELF_INTERSECTION, ndt_check_face_path(check, self->faces[0]),
                    &other, ndt_locate_contact(check, self->culprits[0], self->culprits[1]),
                    "two faces meet other than in a shared edge or vertex%s",
                    self->report_count == MAX_REPORTS ? "; no more such pairs are listed" : "");
}

static bool judge_patches(void *data, uint32_t first, uint32_t second) {
    search *self = data;
    const ndt_patch *a = &self->surface->patches.items[first];
    const ndt_patch *b = &self->surface->patches.items[second];
    const ndt_patch *small = a->corner_count <= b->corner_count ? a : b,
                    *large = small == a ? b : a;
    self->faces[0] = a->face;
    self->faces[1] = b->face;
    if (a->face == b->face || is_cleared_by(self, small, large) ||
        is_cleared_by(self, large, small) || was_reported(self)) {
        return true;
    }
    self->culprits[0] = NULL;
    self->status = ndt_patch_pairs(self->check, a, b, meet_lawfully, self);
    if (self->culprits[0]) {
        report(self);
    }
    return self->status == NDT_OK && self->report_count < MAX_REPORTS;
}

ndt_status ndt_check_self_intersection(ndt_check *check, ndt_surface *surface,
                                       const ndt_sewing *sewing) {
    uint32_t reported[MAX_REPORTS][2];
    search self = {.check = check, .surface = surface, .sewing = sewing, .reported = reported};
    NDT_TRY(ndt_box_pairs(check->arena, surface->boxes, judge_patches, &self));
    surface->sound &= self.report_count == 0;
    return self.status;
}
