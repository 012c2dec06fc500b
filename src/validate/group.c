/* Solids among each other. Predicates on the outer shells settle nearly every pair; the search for
 * a cube in the overlap runs only where they overlap and a tolerance or a cavity may excuse it. */
#include "validate/solid.h"

#include "base/sets.h"
#include "validate/clearance.h"
#include "validate/relation.h"

#include <inttypes.h>

typedef struct group {
    ndt_check *check;
    const ndt_solid *solids;
    uint32_t *members; /* the sound solids, by box */
    uint32_t member_count;
    uint32_t *pieces; /* sets of the members that hang together, in a composite */
    double margin;    /* by which boxes are widened */
    ndt_text lod;     /* of the parts of a building */
    ndt_status status;
} group;

static bool has_tolerance(const ndt_check *check) {
    return check->rules->options.overlap_tol > 0;
}

static void widen(double wide[6], const double box[6], double margin) {
    for (int k = 0; k < 6; k++) {
        wide[k] = box[k] + (k < 3 ? -margin : margin);
    }
}

typedef struct selection {
    ndt_arena *arena;
    ndt_indices *shells;
} selection;

static bool select_cavity(void *data, uint32_t cavity) {
    const selection *chosen = data;
    return NDT_PUSH(chosen->arena, chosen->shells, cavity + 1) == NDT_OK;
}

/* Lists the shells that shape a solid within a box: the outer one, and the cavities there. */
static ndt_status select_shells(ndt_arena *arena, const ndt_solid *solid, const double box[6],
                                ndt_indices *shells) {
    shells->count = 0;
    NDT_TRY(NDT_PUSH(arena, shells, 0));
    bool listed =
        ndt_box_tree_search(&solid->cavities, box, select_cavity, &(selection){arena, shells});
    return listed ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* The solid as it is within `margin` of the box of `other`. */
static ndt_status make_body(ndt_arena *arena, const ndt_solid *solid, const ndt_solid *other,
                            double margin, ndt_body *body) {
    ndt_indices shells = {0}, facets = {0};
    double box[6];
    widen(box, other->shells->box, margin);
    NDT_TRY(select_shells(arena, solid, box, &shells));
    for (size_t i = 0; i < shells.count; i++) {
        const ndt_surface *shell = &solid->shells[shells.items[i]];
        NDT_TRY(NDT_APPEND(arena, &facets, shell->triangles, 3 * (size_t)shell->triangle_count));
    }
    *body = (ndt_body){facets.items, (uint32_t)(facets.count / 3)};
    return NDT_OK;
}

/* Given how the outer shells relate, finds a place where the solids overlap, if there is one. */
static ndt_status find_overlap(ndt_check *check, const ndt_solid *a, const ndt_solid *b,
                               const ndt_relation *outer, ndt_location *where) {
    const ndt_witness *witness = ndt_overlap_witness(outer);
    *where = (ndt_location){0};
    if (witness && !has_tolerance(check) && a->shell_count + b->shell_count == 2) {
        *where = ndt_locate_witness(check, witness);
    } else if (witness) {
        ndt_arena_mark mark = ndt_arena_here(check->arena);
        ndt_body bodies[2];
        NDT_TRY(make_body(check->arena, a, b, 0, &bodies[0]));
        NDT_TRY(make_body(check->arena, b, a, 0, &bodies[1]));
        NDT_TRY(ndt_cube_fits_in_both(check->arena, &check->space.points, bodies[0], bodies[1],
                                      check->rules->overlap_tol, &where->known, where->real));
        ndt_arena_rewind(check->arena, mark);
    }
    return NDT_OK;
}

/* Gives the latest error its measure, if there is one more than `errors_before` and that is wanted.
 */
static ndt_status measure_overlap(ndt_check *check, const ndt_solid *a, const ndt_solid *b,
                                  size_t errors_before) {
    return check->errors.count > errors_before && ndt_seeks_overlaps(&check->rules->options)
               ? ndt_measure_overlap(check, a, b, &check->errors.items[errors_before].measure)
               : NDT_OK;
}

/* Counts the pairs of shells, one of each solid, that coincide and that share an area. */
static ndt_status match_shells(ndt_check *check, const ndt_solid *a, const ndt_solid *b,
                               const ndt_relation *outer, uint32_t *same, uint32_t *touching) {
    *same = *touching = 0;
    ndt_indices own = {0}, others = {0};
    NDT_TRY(select_shells(check->arena, a, b->shells->box, &own));
    for (size_t m = 0; m < own.count; m++) {
        uint32_t i = own.items[m];
        NDT_TRY(select_shells(check->arena, b, a->shells[i].box, &others));
        for (size_t n = 0; n < others.count; n++) {
            uint32_t j = others.items[n];
            ndt_relation found = i + j == 0 ? *outer : (ndt_relation){0};
            if (i + j > 0 && ndt_boxes_meet(a->shells[i].box, b->shells[j].box, 3)) {
                NDT_TRY(
                    ndt_relate_shells(check, &a->shells[i], &b->shells[j], NDT_ASK_ALL, &found));
            }
            *same += ndt_shells_coincide(&found) && (i == 0) == (j == 0);
            *touching += found.alike.found || found.opposed.found;
        }
    }
    return NDT_OK;
}

static ndt_status nearly_touch(const group *self, const ndt_solid *a, const ndt_solid *b,
                               bool *near) {
    ndt_check *check = self->check;
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    ndt_body bodies[2];
    NDT_TRY(make_body(check->arena, a, b, self->margin, &bodies[0]));
    NDT_TRY(make_body(check->arena, b, a, self->margin, &bodies[1]));
    NDT_TRY(ndt_bodies_nearly_touch(check->arena, &check->space.points, bodies[0], bodies[1],
                                    check->rules->overlap_tol, near));
    ndt_arena_rewind(check->arena, mark);
    return NDT_OK;
}

static ndt_status judge_composite_pair(group *self, uint32_t first, uint32_t second) {
    ndt_check *check = self->check;
    const ndt_solid *a = &self->solids[self->members[first]],
                    *b = &self->solids[self->members[second]];
    ndt_relation outer;
    ndt_location overlap = {0};
    uint32_t same = 0, touching = 0;
    NDT_TRY(ndt_relate_shells(check, a->shells, b->shells, NDT_ASK_ALL, &outer));
    NDT_TRY(match_shells(check, a, b, &outer, &same, &touching));
    if (same == a->shell_count && same == b->shell_count) {
        ndt_check_error(check, NDT_DUPLICATED_SOLIDS, a->path, &b->path,
                        ndt_locate_witness(check, &outer.alike), "two solids are the same");
    } else {
        NDT_TRY(find_overlap(check, a, b, &outer, &overlap));
    }
    if (overlap.known) {
        size_t errors_before = check->errors.count;
        ndt_check_error(check, NDT_INTERSECTION_SOLIDS, a->path, &b->path, overlap,
                        "two solids overlap");
        NDT_TRY(measure_overlap(check, a, b, errors_before));
    }
    bool joined = touching > 0 || overlap.known;
    if (!joined && has_tolerance(check) &&
        ndt_sets_find(self->pieces, first) != ndt_sets_find(self->pieces, second)) {
        NDT_TRY(nearly_touch(self, a, b, &joined));
    }
    if (joined) {
        ndt_sets_join(self->pieces, first, second);
    }
    return NDT_OK;
}

static ndt_status judge_part_pair(const group *self, uint32_t first, uint32_t second) {
    ndt_check *check = self->check;
    const ndt_solid *a = &self->solids[self->members[first]],
                    *b = &self->solids[self->members[second]];
    if (a->path.geometry == b->path.geometry && ndt_text_equal(a->path.object, b->path.object)) {
        return NDT_OK;
    }
    ndt_relation outer;
    ndt_location overlap;
    NDT_TRY(ndt_relate_shells(check, a->shells, b->shells, NDT_ASK_OVERLAP, &outer));
    NDT_TRY(find_overlap(check, a, b, &outer, &overlap));
    if (overlap.known) {
        size_t errors_before = check->errors.count;
        ndt_check_error(check, NDT_BUILDINGPARTS_OVERLAP, a->path, &b->path, overlap,
                        "two parts overlap%s%.*s", self->lod.size ? " at LoD " : "",
                        NDT_QUOTE(self->lod));
        NDT_TRY(measure_overlap(check, a, b, errors_before));
    }
    return NDT_OK;
}

static bool judge_pair(void *data, uint32_t a, uint32_t b) {
    group *self = data;
    self->status = self->pieces ? judge_composite_pair(self, a, b) : judge_part_pair(self, a, b);
    return self->status == NDT_OK;
}

/* Judges the sound solids whose boxes meet once they are widened. */
static ndt_status judge_pairs(group *self, uint32_t count) {
    double *bounds = NDT_NEW(self->check->arena, double, 6 * (size_t)count);
    self->members = NDT_NEW(self->check->arena, uint32_t, count);
    if (!bounds || !self->members) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (self->solids[i].sound) {
            widen(bounds + 6 * (size_t)self->member_count, self->solids[i].shells->box,
                  self->margin);
            self->members[self->member_count++] = i;
        }
    }
    NDT_TRY(ndt_box_pairs(self->check->arena, (ndt_boxes){3, self->member_count, bounds},
                          judge_pair, self));
    return self->status;
}

ndt_status ndt_check_composite(ndt_check *check, const ndt_solid *solids, uint32_t count) {
    const ndt_points *points = &check->space.points;
    group self = {.check = check, .solids = solids, .pieces = ndt_sets_create(check->arena, count)};
    if (!self.pieces) {
        return NDT_OUT_OF_MEMORY;
    }
    /* Half of this would do; the rest is far more than rounding can take. */
    double margin =
        2 * (check->rules->options.overlap_tol / ndt_points_rough_unit(points) + points->slack);
    self.margin = has_tolerance(check) ? margin : 0;
    NDT_TRY(judge_pairs(&self, count));
    /* A solid that was left out might be the very one that joins the others. */
    for (uint32_t i = 1; i < count && self.member_count == count; i++) {
        if (ndt_sets_find(self.pieces, i) == i) {
            ndt_check_error(check, NDT_DISCONNECTED_SOLIDS, solids[i].path, NULL,
                            ndt_locate_point(check, solids[i].shells[0].triangles[0]),
                            "no chain of shared faces joins solid %" PRIu32 " to solid 0", i);
        }
    }
    return NDT_OK;
}

ndt_status ndt_check_parts(ndt_check *check, const ndt_solid *solids, uint32_t count,
                           ndt_text lod) {
    return judge_pairs(&(group){.check = check, .solids = solids, .lod = lod}, count);
}
