/* The general rules, by recursion on the dimension: a cell is judged after its facets, and once.
 *
 * It must be flat. Then each of its boundaries must be an oriented manifold, which is a matter of
 * lists, and must not meet itself, which is judged in the cell's figure. Last come the boundaries
 * against each other. In a face, the rules for rings stand in for the last two. */
#include "validate/figure.h"

#include "exact/predicates.h"
#include "exact/rounding.h"

typedef struct trial {
    ndt_skeleton *skeleton;
    ndt_check *check;
    ndt_subject *cell;
    size_t errors_before;
    int rank, axes[NDT_MAX_DIMENSION]; /* of the smallest flat through the cell */
    ndt_flat flat;                     /* if that rank is too high */
} trial;

static bool may_go_on(const trial *self) {
    return self->cell->sound && ndt_check_may_climb(self->check, self->errors_before);
}

static void refuse(const trial *self, ndt_code code, uint32_t boundary, const char *what) {
    NDT_CELL_ERROR(self->skeleton, code, self->cell, boundary,
                   ndt_locate_subject(self->skeleton, self->cell), "%s", what);
    self->cell->sound = false;
}

static void judge_counts(const trial *self) {
    const ndt_subject *cell = self->cell;
    if (cell->boundaries.count == 0) {
        refuse(self, NDT_EMPTY_PRIMITIVE, NDT_NONE, "the cell has no boundary");
    }
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        uint32_t size = ndt_list_size(cell->boundaries, b);
        if (cell->dimension == 2 && size < 3) {
            refuse(self, NDT_TOO_FEW_POINTS, b, "a ring has fewer than three edges");
        } else if (size == 0) {
            refuse(self, NDT_EMPTY_PRIMITIVE, b, "the boundary has no facet");
        }
    }
}

static void judge_flatness(trial *self) {
    ndt_subject *cell = self->cell;
    const ndt_points *points = &self->check->space.points;
    self->rank = ndt_affine_rank(points, cell->closure, cell->vertex_count, NULL, self->axes);
    if (self->rank <= cell->dimension) {
        return;
    }
    cell->bent = true;
    ndt_flat_fit(&self->flat, points, cell->closure, cell->vertex_count, cell->dimension);
    uint32_t farthest = 0;
    double distance = 0, tolerance = self->check->rules->options.planarity_d2p_tol;
    if (ndt_flat_exceeds(&self->flat, points, cell->closure, cell->vertex_count, tolerance,
                         &farthest, &distance)) {
        NDT_CELL_ERROR(self->skeleton, NDT_NON_PLANAR_POLYGON_DISTANCE_PLANE, cell, NDT_NONE,
                       ndt_locate_point(self->check, farthest),
                       "a vertex is %s from the fitted flat (tolerance %s)",
                       ndt_double_brief(distance, 4).string, ndt_double_text(tolerance).string);
    }
}

static ndt_status open_figure(const trial *self, ndt_figure *figure) {
    ndt_subject *cell = self->cell;
    const ndt_points *points = &self->check->space.points;
    *figure = (ndt_figure){self->skeleton, self->check->arena, cell,
                           .flat = self->rank > cell->dimension ? &self->flat : NULL};
    for (uint32_t i = 0; i < cell->closure_count; i++) {
        self->skeleton->places[cell->closure[i]] = i;
    }
    return figure->flat
               ? ndt_flat_project(figure->arena, figure->flat, points, cell->closure,
                                  cell->vertex_count, &figure->points)
               : ndt_points_pick_axes(figure->arena, points, cell->closure, cell->vertex_count,
                                      self->axes, cell->dimension, &figure->points);
}

static ndt_status turn_holes_against_outside(const ndt_figure *figure) {
    ndt_subject *cell = figure->cell;
    ndt_indices corners = {0};
    int outside = 0;
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        corners.count = 0;
        NDT_TRY(ndt_figure_cones(figure, b, &corners));
        int sign = ndt_volume_sign(&figure->points, corners.items,
                                   corners.count / (size_t)cell->dimension);
        outside = b == 0 ? sign : outside;
        for (uint32_t i = cell->boundaries.start[b]; i < cell->boundaries.start[b + 1]; i++) {
            cell->facets[i] ^= b > 0 && sign == outside;
        }
    }
    return NDT_OK;
}

static ndt_status judge_shape(const trial *self) {
    ndt_subject *cell = self->cell;
    bool is_face = cell->dimension == 2, is_hollow = cell->boundaries.count > 1;
    if (self->rank < cell->dimension) {
        refuse(self, is_face ? NDT_RING_SELF_INTERSECTION : NDT_SHELL_SELF_INTERSECTION, 0,
               "the boundary is flat, and encloses nothing");
        return NDT_OK;
    }
    if (cell->vertex_count == (uint32_t)cell->dimension + 1 &&
        cell->facet_count == cell->vertex_count &&
        cell->closure_count + 1 == 1U << cell->vertex_count) {
        return NDT_OK; /* a simplex */
    }
    ndt_figure figure;
    NDT_TRY(open_figure(self, &figure));
    NDT_TRY(is_hollow ? turn_holes_against_outside(&figure) : NDT_OK);
    if (is_face) {
        return ndt_judge_polygon(&figure);
    }
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        NDT_TRY(ndt_judge_embedding(&figure, b));
    }
    return is_hollow && may_go_on(self) ? ndt_judge_cavities(&figure) : NDT_OK;
}

static ndt_status judge_alone(trial *self) {
    ndt_subject *cell = self->cell;
    if (cell->dimension == 1) {
        if (ndt_compare_points(&self->check->space.points, ndt_index_of(cell->facets[0]),
                               ndt_index_of(cell->facets[1])) == 0) {
            refuse(self, NDT_CONSECUTIVE_POINTS_SAME, NDT_NONE, "the edge has no length");
        }
        return NDT_OK;
    }
    judge_counts(self);
    if (ndt_check_may_climb(self->check, self->errors_before)) {
        judge_flatness(self);
    }
    if (!ndt_check_may_climb(self->check, self->errors_before)) {
        cell->sound = false;
        return NDT_OK;
    }
    for (uint32_t b = 0; b < cell->boundaries.count; b++) {
        NDT_TRY(ndt_judge_manifold(self->skeleton, cell, b));
    }
    return may_go_on(self) ? judge_shape(self) : NDT_OK;
}

ndt_status ndt_judge_cell(ndt_skeleton *skeleton, uint32_t cell) {
    ndt_check *check = skeleton->check;
    ndt_subject *subject = &skeleton->cells[cell];
    if (subject->judged) {
        return NDT_OK;
    }
    subject->judged = subject->sound = true;
    for (uint32_t i = 0; i < subject->facet_count; i++) {
        NDT_TRY(ndt_judge_cell(skeleton, ndt_index_of(subject->facets[i])));
        const ndt_subject *facet = ndt_subject_at(skeleton, subject->facets[i]);
        subject->faulty |= facet->faulty;
        subject->sound &= facet->sound;
        subject->bent |= facet->bent;
    }
    if (subject->faulty && !check->rules->options.keep_going) {
        subject->sound = false;
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    trial self = {skeleton, check, subject, .errors_before = check->errors.count};
    NDT_TRY(judge_alone(&self));
    ndt_arena_rewind(check->arena, mark);
    subject->faulty |= check->errors.count > self.errors_before;
    if (subject->dimension == skeleton->dimension && !subject->sound && !subject->faulty) {
        ndt_check_warn(check, "an error that is ignored left some of the higher checks undone");
    }
    return check->status;
}
