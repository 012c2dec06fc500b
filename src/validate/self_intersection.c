/* Faces may meet only in the points and edges that they share. Of two patches whose boxes meet, one
 * nearly always lies on one side of the other's plane and touches it in no more than such a point
 * or edge. Only the remaining pairs are compared triangle by triangle. */
#include "validate/shell.h"

#include "exact/intersection.h"

enum {
    MAX_REPORTS = 100, /* for one shell, whose n faces might cross in n * n pairs */
};

typedef struct search {
    ndt_check *check;
    const ndt_surface *surface;
    const ndt_sewn_loops *sewing;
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
    return count == 0 ||
           (!divider->tree && holds(divider->corners, divider->corner_count, on_plane[0]));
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

static bool runs_across(const search *self, const uint32_t edge[2], const ndt_patch *patch) {
    for (uint32_t i = 0; i < patch->triangle_count; i++) {
        ndt_simplex triangle = {ndt_patch_triangle(patch, i).corners, 3};
        if (ndt_simplices_meet(NULL, &self->check->space.points, (ndt_simplex){edge, 2}, triangle) >
            0) {
            return true;
        }
    }
    return false;
}

/* Finds an edge of one patch's face that lies in the other patch, from corner to corner. The map
 * cannot show it, but that face is then a third one at the edge. */
static bool find_edge_across(const search *self, const ndt_patch *owner, const ndt_patch *other,
                             uint32_t edge[2]) {
    uint32_t *state = self->check->point_state;
    for (uint32_t i = 0; i < other->corner_count; i++) {
        state[other->corners[i]] = other->face;
    }
    bool found = false;
    for (uint32_t side = 0; !found && side < 3 * owner->triangle_count; side++) {
        edge[0] = owner->triangles[side];
        edge[1] = owner->triangles[ndt_turn_in_triangle(side, 1)];
        found = state[edge[0]] != NDT_NONE && state[edge[1]] != NDT_NONE &&
                ndt_faces_share_edge(self->sewing, (uint32_t[]){owner->face, owner->face}, edge[0],
                                     edge[1]) &&
                !is_common_edge(self, edge[0], edge[1]) && runs_across(self, edge, other);
    }
    for (uint32_t i = 0; i < other->corner_count; i++) {
        state[other->corners[i]] = NDT_NONE;
    }
    return found;
}

static void report(search *self, const ndt_patch *a, const ndt_patch *b) {
    ndt_check *check = self->check;
    memcpy(self->reported[self->report_count++], self->faces, sizeof self->faces);
    ndt_path first = ndt_check_face_path(check, a->face),
             second = ndt_check_face_path(check, b->face);
    const char *more = self->report_count == MAX_REPORTS ? "; no more such pairs are listed" : "";
    uint32_t edge[2];
    if (find_edge_across(self, a, b, edge) || find_edge_across(self, b, a, edge)) {
        ndt_check_error(
            check, NDT_NON_MANIFOLD_CASE, first, &second, ndt_locate_centroid(check, edge, 2),
            "an edge of one face runs across the other, between two of its corners%s", more);
    } else {
        ndt_check_error(check, NDT_SHELL_SELF_INTERSECTION, first, &second,
                        ndt_locate_contact(check, self->culprits[0], self->culprits[1]),
                        "two faces meet other than in a shared edge or vertex%s", more);
    }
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
        (!large->tree && is_cleared_by(self, large, small)) || was_reported(self)) {
        return true;
    }
    self->culprits[0] = NULL;
    self->status = ndt_patch_pairs(self->check, a, b, meet_lawfully, self);
    if (self->culprits[0]) {
        report(self, a, b);
    }
    return self->status == NDT_OK && self->report_count < MAX_REPORTS;
}

ndt_status ndt_check_self_intersection(ndt_check *check, ndt_surface *surface,
                                       const ndt_sewn_loops *sewing) {
    uint32_t reported[MAX_REPORTS][2];
    search self = {.check = check, .surface = surface, .sewing = sewing, .reported = reported};
    ndt_box_tree_pairs(&surface->tree, &surface->tree, judge_patches, &self);
    surface->sound &= self.report_count == 0;
    return self.status;
}
