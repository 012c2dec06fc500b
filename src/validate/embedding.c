/* A boundary is embedded if any two of its facets meet only in the cells that they share.
 *
 * Three tests of rising cost show that. Most boundaries are star-shaped as a whole. In the others,
 * hyperplanes narrow most pairs of facets down to cells that both have. The facets that remain are
 * cut into simplices, which are narrowed in the same way, and intersected if that fails too. */
#include "validate/figure.h"

#include "base/boxes.h"
#include "exact/intersection.h"
#include "exact/predicates.h"
#include "validate/separation.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct embedding {
    const ndt_figure *figure;
    uint32_t boundary;
    ndt_chain facets;
    uint32_t *bases;    /* k points that span each facet that is not bent */
    uint32_t *room;     /* for four times the points of the figure */
    ndt_indices doubts; /* pairs of facets */
    ndt_status status;
} embedding;

static int by_value(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

static bool has(const uint32_t *rising, uint32_t count, uint32_t item) {
    return bsearch(&item, rising, count, sizeof item, by_value) != NULL;
}

static uint32_t list_points(const ndt_figure *figure, const ndt_subject *cell, uint32_t *points) {
    for (uint32_t i = 0; i < cell->vertex_count; i++) {
        points[i] = ndt_figure_place(figure, cell->closure[i]);
    }
    return cell->vertex_count;
}

/* Whether `other` has all of a facet that can lie in the hull of some of its points. Of a flat
 * facet that is the cells on those points; of a bent one, any simplex on them. */
static bool is_shared(const ndt_figure *figure, const ndt_subject *facet, const ndt_subject *other,
                      const uint32_t *points, uint32_t count) {
    bool is_one_cell = count == 0;
    for (uint32_t i = 0; count > 0 && i < facet->closure_count; i++) {
        const ndt_subject *cell = &figure->skeleton->cells[facet->closure[i]];
        bool within = cell->vertex_count <= count;
        for (uint32_t j = 0; within && j < cell->vertex_count; j++) {
            within = has(points, count, ndt_figure_place(figure, cell->closure[j]));
        }
        if (within && !has(other->closure, other->closure_count, facet->closure[i])) {
            return false;
        }
        is_one_cell |= within && cell->vertex_count == count;
    }
    return is_one_cell || !facet->bent;
}

/* The larger facet's hyperplane comes first, since that costs only the points of the smaller. */
static bool is_plainly_proper(const embedding *self, uint32_t large, uint32_t small) {
    const ndt_figure *figure = self->figure;
    const ndt_subject *a = ndt_subject_at(figure->skeleton, self->facets.items[large]);
    const ndt_subject *b = ndt_subject_at(figure->skeleton, self->facets.items[small]);
    if (a->vertex_count < b->vertex_count) {
        return is_plainly_proper(self, small, large);
    }
    size_t size = figure->points.count;
    ndt_hulls hulls = {
        &figure->points, {self->room, self->room + size}, .spare = self->room + 2 * size};
    hulls.counts[1] = list_points(figure, b, hulls.sets[1]);
    if (!a->bent &&
        ndt_hulls_narrow_by(&hulls,
                            self->bases + (size_t)large * (size_t)figure->points.dimension) &&
        is_shared(figure, b, a, hulls.sets[1], hulls.counts[1])) {
        return true;
    }
    hulls.counts[0] = list_points(figure, a, hulls.sets[0]);
    while (ndt_hulls_narrow(&hulls)) {
        if (is_shared(figure, b, a, hulls.sets[1], hulls.counts[1]) ||
            is_shared(figure, a, b, hulls.sets[0], hulls.counts[0])) {
            return true;
        }
    }
    return false;
}

static bool note_if_in_doubt(void *data, uint32_t a, uint32_t b) {
    embedding *self = data;
    if (!is_plainly_proper(self, a, b)) {
        ndt_signed pair[2] = {self->facets.items[a], self->facets.items[b]};
        self->status = NDT_APPEND(self->figure->arena, &self->doubts, pair, 2);
    }
    return self->status == NDT_OK;
}

static void box_of(double *box, const ndt_points *points, const uint32_t *corners, uint32_t count) {
    ndt_box_start(box, ndt_point(points, corners[0]), points->dimension);
    for (uint32_t i = 1; i < count; i++) {
        ndt_box_widen(box, ndt_point(points, corners[i]), points->dimension);
    }
}

static ndt_status find_doubts(embedding *self) {
    const ndt_figure *figure = self->figure;
    size_t k = (size_t)figure->points.dimension;
    double *bounds = NDT_NEW(figure->arena, double, 2 * k * self->facets.count);
    self->bases = NDT_NEW(figure->arena, uint32_t, k * self->facets.count + 1);
    self->room = NDT_NEW(figure->arena, uint32_t, 4 * (size_t)figure->points.count);
    if (!bounds || !self->bases || !self->room) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < self->facets.count; i++) {
        uint32_t count = list_points(
            figure, ndt_subject_at(figure->skeleton, self->facets.items[i]), self->room);
        box_of(bounds + 2 * k * i, &figure->points, self->room, count);
        memset(self->bases + k * i, 0, k * sizeof *self->bases);
        ndt_affine_rank(&figure->points, self->room, count, self->bases + k * i, NULL);
    }
    NDT_TRY(ndt_box_pairs(figure->arena, (ndt_boxes){(int)k, (uint32_t)self->facets.count, bounds},
                          note_if_in_doubt, self));
    return self->status;
}

/* Two facets as simplices, and the simplices in which they may meet. */
typedef struct encounter {
    ndt_replica *replica;
    ndt_simplices sides[2], common;
    NDT_ARRAY(ndt_indices) slivers; /* the points of each bent cell that both have, rising */
    bool clash;
    double where[NDT_MAX_DIMENSION];
} encounter;

/* A bent cell may be overlaid by flat simplices on its points, from either side. */
static bool is_common(const encounter *self, const uint32_t *corners, uint32_t count) {
    bool found = count == 0;
    for (size_t i = 0; !found && i < self->common.count; i++) {
        found = true;
        for (uint32_t j = 0; found && j < count; j++) {
            found = ndt_term_find(&self->common.items[i], corners[j]) >= 0;
        }
    }
    for (size_t i = 0; !found && i < self->slivers.count; i++) {
        ndt_indices points = self->slivers.items[i];
        found = true;
        for (uint32_t j = 0; found && j < count; j++) {
            found = has(points.items, (uint32_t)points.count, corners[j]);
        }
    }
    return found;
}

static bool meet_in_shared_face(const ndt_points *points, ndt_term a, ndt_term b,
                                const encounter *self) {
    uint32_t spare[2 * NDT_MAX_CORNERS];
    ndt_hulls hulls = {
        points, {a.corners, b.corners}, {(uint32_t)a.count, (uint32_t)b.count}, spare};
    uint32_t shared = ndt_hulls_shared(&hulls);
    if (!is_common(self, spare, shared)) {
        return false;
    }
    while (NDT_MIN(hulls.counts[0], hulls.counts[1]) > shared) {
        if (!ndt_hulls_narrow(&hulls)) {
            return ndt_simplices_meet(NULL, points, (ndt_simplex){a.corners, (int)hulls.counts[0]},
                                      (ndt_simplex){b.corners, (int)hulls.counts[1]}) < (int)shared;
        }
    }
    return true;
}

static bool judge_simplices(void *data, uint32_t first, uint32_t second) {
    encounter *self = data;
    const ndt_points *points = ndt_replica_points(self->replica);
    const ndt_term *a = &self->sides[0].items[first], *b = &self->sides[1].items[second];
    self->clash = !meet_in_shared_face(points, *a, *b, self);
    if (self->clash) {
        mpz_t point[NDT_MAX_DIMENSION + 1];
        ndt_integers_init(point, points->dimension + 1);
        ndt_simplices_meet(point, points, (ndt_simplex){a->corners, a->count},
                           (ndt_simplex){b->corners, b->count});
        ndt_point_round(self->where, points, point);
        ndt_integers_clear(point, points->dimension + 1);
    }
    return !self->clash;
}

static ndt_status find_common(encounter *self, const ndt_subject *a, const ndt_subject *b) {
    const ndt_figure *figure = self->replica->figure;
    for (uint32_t i = a->closure_count; i-- > 0;) {
        size_t first = self->common.count;
        if (!has(b->closure, b->closure_count, a->closure[i])) {
            continue;
        }
        NDT_TRY(ndt_replica_simplices(self->replica, ndt_signed_of(a->closure[i], false),
                                      &self->common));
        if (figure->skeleton->cells[a->closure[i]].bent) {
            ndt_indices points;
            ndt_simplices own = {self->common.items + first, .count = self->common.count - first};
            NDT_TRY(ndt_simplices_points(figure->arena, own, &points));
            qsort(points.items, points.count, sizeof *points.items, by_value);
            NDT_TRY(NDT_PUSH(figure->arena, &self->slivers, points));
        }
    }
    return NDT_OK;
}

static ndt_status judge_pair(const embedding *self, ndt_replica *replica, const ndt_signed *pair) {
    const ndt_figure *figure = self->figure;
    const ndt_subject *a = ndt_subject_at(figure->skeleton, pair[0]);
    const ndt_subject *b = ndt_subject_at(figure->skeleton, pair[1]);
    encounter meeting = {.replica = replica};
    ndt_boxes boxes[2];
    for (int side = 0; side < 2; side++) {
        ndt_simplices *own = &meeting.sides[side];
        NDT_TRY(ndt_replica_simplices(replica, pair[side], own));
        size_t k = (size_t)figure->points.dimension;
        double *bounds = NDT_NEW(figure->arena, double, 2 * k * own->count);
        if (!bounds) {
            return NDT_OUT_OF_MEMORY;
        }
        for (size_t i = 0; i < own->count; i++) {
            box_of(bounds + 2 * k * i, ndt_replica_points(replica), own->items[i].corners,
                   (uint32_t)k);
        }
        boxes[side] = (ndt_boxes){(int)k, (uint32_t)own->count, bounds};
    }
    NDT_TRY(a->closure_count < b->closure_count ? find_common(&meeting, a, b)
                                                : find_common(&meeting, b, a));
    NDT_TRY(ndt_box_pairs_between(figure->arena, boxes[0], boxes[1], judge_simplices, &meeting));
    if (meeting.clash) {
        NDT_CELL_ERROR(figure->skeleton, NDT_SHELL_SELF_INTERSECTION, figure->cell, self->boundary,
                       ndt_figure_locate(figure, meeting.where),
                       "%d-cells %" PRIu32 " and %" PRIu32
                       " meet outside the cells that they share",
                       a->dimension, NDT_MIN(a->origin, b->origin), NDT_MAX(a->origin, b->origin));
    }
    figure->cell->sound &= !meeting.clash;
    return meeting.clash ? NDT_NOT_APPLICABLE : NDT_OK;
}

ndt_status ndt_judge_embedding(const ndt_figure *figure, uint32_t boundary) {
    embedding self = {figure, boundary, .facets = ndt_boundary_of(figure->cell, boundary)};
    bool star = false;
    NDT_TRY(ndt_figure_is_star(figure, boundary, &star));
    NDT_TRY(star ? NDT_OK : find_doubts(&self));
    if (self.doubts.count == 0) {
        return NDT_OK;
    }
    ndt_replica replica;
    ndt_status status = ndt_replica_make(&replica, figure, ndt_chain_of(self.doubts));
    for (size_t i = 0; status == NDT_OK && i < self.doubts.count; i += 2) {
        ndt_arena_mark mark = ndt_arena_here(figure->arena);
        status = judge_pair(&self, &replica, self.doubts.items + i);
        ndt_arena_rewind(figure->arena, mark);
    }
    ndt_replica_release(&replica);
    return status == NDT_NOT_APPLICABLE ? NDT_OK : status; /* the first fault ends the search */
}
