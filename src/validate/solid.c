#include "validate/solid.h"

#include "validate/relation.h"

typedef struct cavities {
    ndt_check *check;
    ndt_solid *solid;
    bool share_a_segment;
    ndt_status status;
} cavities;

static ndt_path shell_path(const ndt_solid *solid, uint32_t shell) {
    ndt_path path = solid->path;
    path.shell = shell;
    return path;
}

static void judge_direction(ndt_check *check, ndt_solid *solid, uint32_t index) {
    ndt_surface *shell = &solid->shells[index];
    bool outwards =
        ndt_volume_sign(&check->space.points, shell->triangles, shell->triangle_count) > 0;
    if (outwards != (index == 0) && !check->implied_orientation) {
        ndt_check_error(check, NDT_WRONG_ORIENTATION_SHELL, shell_path(solid, index), NULL,
                        ndt_locate_centroid(check, shell->triangles, 3),
                        "the shell faces into the material");
    }
    if (!outwards) {
        ndt_surface_flip(shell, NULL);
    }
}

static void report(cavities *self, ndt_code code, uint32_t a, uint32_t b,
                   const ndt_witness *witness, const char *what) {
    ndt_path other = shell_path(self->solid, b);
    ndt_check_error(self->check, code, shell_path(self->solid, a), a == b ? NULL : &other,
                    ndt_locate_witness(self->check, witness), "%s", what);
    self->solid->sound = false;
}

static bool judge_pair(cavities *self, uint32_t a, uint32_t b) {
    ndt_surface *shells = self->solid->shells;
    ndt_relation found;
    self->status = ndt_relate_shells(self->check, &shells[a], &shells[b], NDT_ASK_ALL, &found);
    if (self->status != NDT_OK) {
        return false;
    }
    self->share_a_segment |= found.share_a_segment;
    if (ndt_shells_coincide(&found)) {
        report(self, NDT_DUPLICATED_SHELLS, a, b, &found.alike, "two shells are the same");
    } else if (found.inside[1].found && found.outside[1].found) {
        report(self, NDT_INTERSECTION_SHELLS, a, b, &found.inside[1], "two shells cross");
    } else if (found.alike.found || found.opposed.found) {
        report(self, NDT_INTERSECTION_SHELLS, a, b,
               found.alike.found ? &found.alike : &found.opposed, "two shells share an area");
    } else if (a > 0 && ndt_overlap_witness(&found)) {
        report(self, NDT_INTERSECTION_SHELLS, a, b, ndt_overlap_witness(&found),
               "one inner shell lies inside another");
    } else if (a == 0 && found.outside[1].found) {
        report(self, NDT_INNER_SHELL_OUTSIDE, b, b, &found.outside[1],
               "an inner shell lies outside the outer one");
    }
    return true;
}

static bool judge_inner_pair(void *data, uint32_t a, uint32_t b) {
    return judge_pair(data, a + 1, b + 1);
}

ndt_status ndt_check_solid(ndt_check *check, ndt_solid *solid) {
    for (uint32_t i = 0; i < solid->shell_count; i++) {
        judge_direction(check, solid, i);
    }
    uint32_t inner_count = solid->shell_count - 1;
    double *bounds = NDT_NEW(check->arena, double, 6 * (size_t)inner_count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    cavities self = {.check = check, .solid = solid};
    for (uint32_t i = 0; i < inner_count && judge_pair(&self, 0, i + 1); i++) {
        memcpy(bounds + 6 * (size_t)i, solid->shells[i + 1].box, 6 * sizeof *bounds);
    }
    NDT_TRY(self.status);
    NDT_TRY(
        ndt_box_tree_build(check->arena, (ndt_boxes){3, inner_count, bounds}, &solid->cavities));
    ndt_box_tree_pairs(&solid->cavities, &solid->cavities, judge_inner_pair, &self);
    NDT_TRY(self.status);
    /* Shells that share no more than points cannot cut the interior apart. */
    bool suspect = self.share_a_segment && solid->sound &&
                   !check->rules->ignored[NDT_SOLID_INTERIOR_DISCONNECTED];
    return suspect ? ndt_check_interior(check, solid) : NDT_OK;
}
