/* Where two shells share segments, those cut each into regions that lie wholly inside, outside or
 * on the other, and every region borders such a segment. So it is enough to look around each
 * segment: the other shell is there a plane, or a wedge of two triangles, and a triangle leaves the
 * segment into it or out of it. Shells that share only isolated points are settled by one ray each.
 */
#include "validate/relation.h"

enum {
    SEPARATION_EFFORT = 256, /* tests per triangle of the smaller shell, to find a plane between */
};

typedef struct comparison {
    ndt_check *check;
    ndt_surface *shells[2];
    ndt_question question;
    ndt_relation *relation;
    ndt_status status;
} comparison;

const ndt_witness *ndt_overlap_witness(const ndt_relation *relation) {
    if (relation->inside[0].found || relation->inside[1].found) {
        return &relation->inside[!relation->inside[0].found];
    }
    return relation->alike.found ? &relation->alike : NULL;
}

ndt_location ndt_locate_witness(const ndt_check *check, const ndt_witness *witness) {
    return witness->triangles[0]
               ? ndt_locate_contact(check, witness->triangles[0], witness->triangles[1])
               : ndt_locate_point(check, witness->point);
}

/* A side is named by the place of its first point among the shell's triangles. */
typedef struct side_key {
    const uint32_t *triangles;
    uint32_t from, to;
} side_key;

static bool is_side(const void *key, uint32_t side) {
    const side_key *wanted = key;
    return wanted->triangles[side] == wanted->from &&
           wanted->triangles[ndt_turn_in_triangle(side, 1)] == wanted->to;
}

static uint64_t hash_side(side_key key) {
    return ndt_hash_word(ndt_hash_word(0, key.from), key.to);
}

static ndt_status index_sides(ndt_arena *arena, ndt_surface *shell) {
    uint32_t count = shell->sides.count ? 0 : 3 * shell->triangle_count;
    NDT_TRY(ndt_table_reserve(arena, &shell->sides, count));
    for (uint32_t side = 0; side < count; side++) {
        side_key key = {shell->triangles, shell->triangles[side],
                        shell->triangles[ndt_turn_in_triangle(side, 1)]};
        ndt_table_intern(&shell->sides, hash_side(key), is_side, &key, side);
    }
    return NDT_OK;
}

/* For each corner of `leaving`, narrows its side of the triangle `own` to its side of the wedge
 * that `own` makes with its neighbour across the side opposite its corner `apex`. */
static void apply_wedge(const ndt_check *check, const ndt_surface *shell, ndt_triangle3 own,
                        int apex, const uint32_t *leaving, int sides[3]) {
    side_key key = {shell->triangles, own.corners[(apex + 2) % 3], own.corners[(apex + 1) % 3]};
    uint32_t side = ndt_table_find(&shell->sides, hash_side(key), is_side, &key);
    uint32_t far = shell->triangles[ndt_turn_in_triangle(side, 2)];
    bool reflex = ndt_plane3_side(own.plane, &check->space, far) > 0;
    for (int i = 0; i < 3; i++) {
        int other = ndt_orient3(&check->space.points, key.from, key.to, far, leaving[i]);
        sides[i] = reflex ? NDT_MIN(sides[i], other) : NDT_MAX(sides[i], other);
    }
}

static void note(ndt_witness *witness, const ndt_triangle3 triangles[2]) {
    if (!witness->found) {
        *witness = (ndt_witness){true, {triangles[0].corners, triangles[1].corners}, 0};
    }
}

/* Notes where triangle i goes from the segment that it shares with the other. */
static void follow_triangle(const comparison *self, const ndt_triangle3 triangles[2],
                            int sides[2][3], int i) {
    const int *theirs = sides[!i];
    int own[3] = {sides[i][0], sides[i][1], sides[i][2]};
    if ((theirs[0] != 0) + (theirs[1] != 0) + (theirs[2] != 0) == 1) {
        int apex = theirs[0] ? 0 : theirs[1] ? 1 : 2;
        apply_wedge(self->check, self->shells[!i], triangles[!i], apex, triangles[i].corners, own);
    }
    for (int corner = 0; corner < 3; corner++) {
        if (own[corner] != 0) {
            note(own[corner] < 0 ? &self->relation->inside[i] : &self->relation->outside[i],
                 triangles);
        }
    }
}

static bool is_unsettled(const comparison *self) {
    return self->question == NDT_ASK_ALL || !ndt_overlap_witness(self->relation);
}

static bool compare_triangles(void *data, ndt_triangle3 a, ndt_triangle3 b) {
    const comparison *self = data;
    const ndt_space3 *space = &self->check->space;
    const ndt_triangle3 triangles[2] = {a, b};
    int sides[2][3];
    ndt_contact contact = ndt_triangles_contact(space, a, b, sides);
    self->relation->share_a_segment |= contact >= NDT_CONTACT_SEGMENT;
    if (contact == NDT_CONTACT_AREA) {
        bool alike = ndt_plane3_turn(a.plane, space, b.corners[0], b.corners[1], b.corners[2]) > 0;
        note(alike ? &self->relation->alike : &self->relation->opposed, triangles);
    } else if (contact == NDT_CONTACT_SEGMENT && (sides[0][0] || sides[0][1] || sides[0][2])) {
        follow_triangle(self, triangles, sides, 0);
        follow_triangle(self, triangles, sides, 1);
    }
    return is_unsettled(self);
}

static bool compare_patches(void *data, uint32_t a, uint32_t b) {
    comparison *self = data;
    self->status = ndt_patch_pairs(self->check, &self->shells[0]->patches.items[a],
                                   &self->shells[1]->patches.items[b], compare_triangles, self);
    return self->status == NDT_OK && is_unsettled(self);
}

/* Whether no corner of the shell is on the side `wrong` of the plane. Gives up, with false, when
 * the effort is spent. */
static bool avoids_side(const ndt_space3 *space, const ndt_surface *shell, const ndt_plane3 *plane,
                        int wrong, int64_t *effort) {
    for (size_t i = 0; i < shell->loops.count; i++) {
        ndt_loop loop = shell->loops.items[i];
        for (uint32_t corner = 0; corner < loop.count; corner++) {
            if (--*effort < 0 || ndt_plane3_side(plane, space, loop.corners[corner]) == wrong) {
                return false;
            }
        }
    }
    return true;
}

static bool has_parting_face(const ndt_space3 *space, const ndt_surface *a, const ndt_surface *b) {
    int64_t effort = SEPARATION_EFFORT * (int64_t)NDT_MIN(a->triangle_count, b->triangle_count);
    for (uint32_t i = 0; i < a->patches.count && effort > 0; i++, effort--) {
        const ndt_plane3 *plane = &a->patches.items[i].plane;
        if (ndt_boxes_meet(ndt_box(a->tree.boxes, i), b->box, 3) &&
            avoids_side(space, b, plane, -1, &effort) && avoids_side(space, a, plane, 1, &effort)) {
            return true;
        }
    }
    return false;
}

/* A ray straight up from a probe inside a triangle of the other shell. */
typedef struct ray {
    const ndt_space3 *space;
    const ndt_surface *shell;
    const uint32_t *probe;
    double box[6];
    const ndt_patch *patch; /* the one at hand */
    bool odd;
} ray;

static bool cross_triangle(void *data, uint32_t triangle) {
    ray *cast = data;
    const uint32_t *corners = ndt_patch_triangle(cast->patch, triangle).corners;
    int turn = ndt_turn_around_probe(&cast->space->points, corners, cast->probe), side = 0;
    for (int i = 0; i < 3 && turn != 0 && side == 0; i++) {
        side = ndt_plane3_side(&cast->patch->plane, cast->space, cast->probe[i]);
    }
    cast->odd ^= side != turn;
    return true;
}

static bool cross_patch(void *data, uint32_t patch) {
    ray *cast = data;
    cast->patch = &cast->shell->patches.items[patch];
    if (cast->patch->tree) {
        return ndt_box_tree_search(cast->patch->tree, cast->box, cross_triangle, cast);
    }
    for (uint32_t i = 0; i < cast->patch->triangle_count; i++) {
        cross_triangle(cast, i);
    }
    return true;
}

static bool encloses(const ndt_space3 *space, const ndt_surface *shell, const uint32_t probe[3]) {
    const double *at = ndt_point(&space->points, probe[0]);
    ray cast = {space, shell, probe, .box = {at[0], at[1], at[2], at[0], at[1], shell->box[5]}};
    ndt_box_tree_search(&shell->tree, cast.box, cross_patch, &cast);
    return cast.odd;
}

ndt_status ndt_relate_shells(ndt_check *check, ndt_surface *a, ndt_surface *b,
                             ndt_question question, ndt_relation *relation) {
    const ndt_space3 *space = &check->space;
    *relation = (ndt_relation){0};
    if (question == NDT_ASK_OVERLAP &&
        (has_parting_face(space, a, b) || has_parting_face(space, b, a))) {
        return NDT_OK;
    }
    comparison self = {check, {a, b}, question, relation, NDT_OK};
    NDT_TRY(index_sides(check->arena, a));
    NDT_TRY(index_sides(check->arena, b));
    ndt_box_tree_pairs(&a->tree, &b->tree, compare_patches, &self);
    for (int i = 0; i < 2 && !relation->share_a_segment; i++) {
        const uint32_t *probe = self.shells[i]->triangles;
        bool inside = encloses(space, self.shells[!i], probe);
        *(inside ? &relation->inside[i] : &relation->outside[i]) =
            (ndt_witness){.found = true, .point = probe[0]};
    }
    return self.status;
}
