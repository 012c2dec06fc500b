/* Edges are cut once, before any plane is known, so that all faces at an edge get the same parts.
 * Doubles tell how far apart two edges are; that settles most pairs, and those that meet only
 * within the tolerance. Whether they meet exactly is left to the predicates. */
#include "overlay/wireframe_stages.h"

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/predicates.h"

#include <math.h>

typedef struct cutter {
    ndt_wires *wires;
    const bool *loose;
    double tolerance; /* in local units */
    bool came_near;
    ndt_indices edges, vertices; /* each of these edges is cut at that vertex */
    ndt_indices crossings;       /* pairs of edges */
    ndt_status status;
} cutter;

typedef struct segment {
    uint32_t edge, ends[2];
    int space;
    const double *start;
    double step[NDT_MAX_DIMENSION], length;
} segment;

static double dot(const double *a, const double *b, int space) {
    double sum = 0;
    for (int axis = 0; axis < space; axis++) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

static segment segment_of(const ndt_wires *wires, uint32_t edge) {
    const ndt_cell *ends = ndt_facets_of(wires->complex, ndt_cell_at(1, edge)).items;
    segment made = {edge,
                    {ends[0].index, ends[1].index},
                    wires->points.dimension,
                    .start = ndt_point(&wires->points, ends[0].index)};
    for (int axis = 0; axis < made.space; axis++) {
        made.step[axis] = ndt_point(&wires->points, made.ends[1])[axis] - made.start[axis];
    }
    made.length = sqrt(dot(made.step, made.step, made.space));
    return made;
}

/* How far a point is from a segment, and how far its foot there is from the nearer end. */
typedef struct approach {
    double distance, margin;
} approach;

static approach approach_of(const segment *line, const double *point) {
    double offset[NDT_MAX_DIMENSION] = {0};
    for (int axis = 0; axis < line->space; axis++) {
        offset[axis] = point[axis] - line->start[axis];
    }
    double share = dot(offset, line->step, line->space) / (line->length * line->length);
    share = share > 0 ? NDT_MIN(share, 1) : 0;
    for (int axis = 0; axis < line->space; axis++) {
        offset[axis] -= share * line->step[axis];
    }
    return (approach){sqrt(dot(offset, offset, line->space)),
                      NDT_MIN(share, 1 - share) * line->length};
}

/* The same for the point of `a` that is nearest to the line of `b`, with the lesser margin. */
static approach approach_between(const segment *a, const segment *b) {
    double offset[NDT_MAX_DIMENSION] = {0}, point[NDT_MAX_DIMENSION] = {0};
    for (int axis = 0; axis < a->space; axis++) {
        offset[axis] = b->start[axis] - a->start[axis];
    }
    double mixed = dot(a->step, b->step, a->space), square = b->length * b->length;
    double share =
        (dot(a->step, offset, a->space) * square - dot(b->step, offset, a->space) * mixed) /
        (a->length * a->length * square - mixed * mixed);
    share = share > 0 ? NDT_MIN(share, 1) : 0;
    for (int axis = 0; axis < a->space; axis++) {
        point[axis] = a->start[axis] + share * a->step[axis];
    }
    approach found = approach_of(b, point);
    found.margin = NDT_MIN(found.margin, NDT_MIN(share, 1 - share) * a->length);
    return found;
}

/* Rounding cannot put edges that meet this far apart, even if they are nearly parallel. */
static bool may_meet(const cutter *self, const segment *a, const segment *b, approach found) {
    return found.distance <=
           0x1p-20 * (a->length + b->length) + 4 * a->space * self->wires->points.slack;
}

static bool meets_nearly(cutter *self, const segment *a, const segment *b, approach found) {
    bool is_near = found.distance <= self->tolerance && found.margin > self->tolerance;
    self->came_near |= is_near;
    return is_near && self->loose && (self->loose[a->edge] || self->loose[b->edge]);
}

static ndt_status add_cut(cutter *self, uint32_t edge, uint32_t vertex) {
    NDT_TRY(NDT_PUSH(self->wires->arena, &self->edges, edge));
    return NDT_PUSH(self->wires->arena, &self->vertices, vertex);
}

static bool lies_within(const ndt_points *points, const segment *line, uint32_t vertex) {
    return ndt_compare_points(points, line->ends[0], vertex) ==
               ndt_compare_points(points, vertex, line->ends[1]) &&
           ndt_affine_rank(points, (uint32_t[]){line->ends[0], line->ends[1], vertex}, 3, NULL,
                           NULL) == 1;
}

static ndt_status cut_at_ends(cutter *self, const segment *line, const segment *other) {
    const ndt_points *points = &self->wires->points;
    for (int i = 0; i < 2; i++) {
        uint32_t end = other->ends[i];
        if (end == line->ends[0] || end == line->ends[1]) {
            continue;
        }
        approach found = approach_of(line, ndt_point(points, end));
        if ((may_meet(self, line, other, found) && lies_within(points, line, end)) ||
            meets_nearly(self, line, other, found)) {
            NDT_TRY(add_cut(self, line->edge, end));
        }
    }
    return NDT_OK;
}

static bool separates(const ndt_points *points, const int *axes, const uint32_t *line,
                      const uint32_t *ends) {
    return ndt_orient2(points, axes[0], axes[1], line[0], line[1], ends[0]) *
               ndt_orient2(points, axes[0], axes[1], line[0], line[1], ends[1]) <
           0;
}

static bool cross(cutter *self, const segment *a, const segment *b) {
    const ndt_points *points = &self->wires->points;
    const uint32_t ends[4] = {a->ends[0], a->ends[1], b->ends[0], b->ends[1]};
    if (ends[0] == ends[2] || ends[0] == ends[3] || ends[1] == ends[2] || ends[1] == ends[3]) {
        return false;
    }
    approach found = approach_between(a, b);
    int axes[NDT_MAX_DIMENSION];
    if (may_meet(self, a, b, found) && ndt_affine_rank(points, ends, 4, NULL, axes) == 2) {
        return separates(points, axes, a->ends, b->ends) &&
               separates(points, axes, b->ends, a->ends);
    }
    return meets_nearly(self, a, b, found);
}

static ndt_status cut_pair(cutter *self, uint32_t first, uint32_t second) {
    segment a = segment_of(self->wires, first), b = segment_of(self->wires, second);
    size_t known = self->edges.count;
    NDT_TRY(cut_at_ends(self, &a, &b));
    NDT_TRY(cut_at_ends(self, &b, &a));
    if (self->edges.count == known && cross(self, &a, &b)) {
        NDT_TRY(NDT_APPEND(self->wires->arena, &self->crossings, ((uint32_t[]){first, second}), 2));
    }
    return NDT_OK;
}

static bool visit_pair(void *data, uint32_t a, uint32_t b) {
    cutter *self = data;
    self->status = cut_pair(self, a, b);
    return self->status == NDT_OK;
}

static ndt_status find_cuts(cutter *self, uint32_t count) {
    const ndt_points *points = &self->wires->points;
    int space = points->dimension;
    double *bounds = NDT_NEW(self->wires->scratch, double, 2 * (size_t)space * count);
    NDT_TRY(bounds ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t edge = 0; edge < count; edge++) {
        segment line = segment_of(self->wires, edge);
        double *box = bounds + 2 * (size_t)space * edge;
        ndt_box_start(box, line.start, space);
        ndt_box_widen(box, ndt_point(points, line.ends[1]), space);
        for (int axis = 0; axis < space; axis++) {
            box[axis] -= self->tolerance;
        }
        NDT_TRY(add_cut(self, edge, line.ends[0]));
        NDT_TRY(add_cut(self, edge, line.ends[1]));
    }
    NDT_TRY(
        ndt_box_pairs(self->wires->scratch, (ndt_boxes){space, count, bounds}, visit_pair, self));
    return self->status;
}

/* Room for exact sums over the vectors between vertices. */
typedef struct calculator {
    const ndt_complex *complex;
    mpq_t share, divisor, left, right, terms[3];
} calculator;

static void difference(calculator *self, mpq_t value, const uint32_t ends[2], int axis) {
    ndt_number_get(value, ndt_point_of(self->complex, ends[1])[axis]);
    ndt_number_get(self->terms[2], ndt_point_of(self->complex, ends[0])[axis]);
    mpq_sub(value, value, self->terms[2]);
}

static void exact_dot(calculator *self, mpq_t sum, const uint32_t a[2], const uint32_t b[2]) {
    mpq_set_ui(sum, 0, 1);
    for (int axis = 0; axis < self->complex->space; axis++) {
        difference(self, self->terms[0], a, axis);
        difference(self, self->terms[1], b, axis);
        mpq_mul(self->terms[0], self->terms[0], self->terms[1]);
        mpq_add(sum, sum, self->terms[0]);
    }
}

/* The product of `a` and `b` as seen along `line`, times the square of that. */
static void dot_across(calculator *self, mpq_t value, const uint32_t a[2], const uint32_t b[2],
                       const uint32_t line[2]) {
    exact_dot(self, value, a, b);
    exact_dot(self, self->left, line, line);
    mpq_mul(value, value, self->left);
    exact_dot(self, self->left, a, line);
    exact_dot(self, self->right, b, line);
    mpq_mul(self->left, self->left, self->right);
    mpq_sub(value, value, self->left);
}

/* Two edges are both cut at the point of the first that is nearest to the second. */
static ndt_status add_crossing(cutter *self, calculator *exact, const uint32_t edges[2]) {
    ndt_complex *complex = self->wires->complex;
    segment a = segment_of(self->wires, edges[0]), b = segment_of(self->wires, edges[1]);
    dot_across(exact, exact->share, a.ends, (uint32_t[]){a.ends[0], b.ends[0]}, b.ends);
    dot_across(exact, exact->divisor, a.ends, a.ends, b.ends);
    if (mpq_sgn(exact->share) <= 0 || mpq_cmp(exact->share, exact->divisor) >= 0) {
        return NDT_OK; /* side by side, where doubles could not place a nearest point */
    }
    mpq_div(exact->share, exact->share, exact->divisor);
    ndt_number point[NDT_MAX_DIMENSION];
    for (int axis = 0; axis < complex->space; axis++) {
        difference(exact, exact->left, a.ends, axis);
        mpq_mul(exact->left, exact->left, exact->share);
        ndt_number_get(exact->right, ndt_point_of(complex, a.ends[0])[axis]);
        mpq_add(exact->left, exact->left, exact->right);
        NDT_TRY(ndt_number_from_rational(self->wires->scratch, exact->left, &point[axis]));
    }
    ndt_cell vertex;
    NDT_TRY(ndt_complex_store_vertex(complex, point, false, &vertex));
    NDT_TRY(add_cut(self, a.edge, vertex.index));
    return add_cut(self, b.edge, vertex.index);
}

static ndt_status add_crossings(cutter *self) {
    calculator exact = {.complex = self->wires->complex};
    ndt_status status = NDT_OK;
    mpq_inits(exact.share, exact.divisor, exact.left, exact.right, exact.terms[0], exact.terms[1],
              exact.terms[2], NULL);
    for (size_t i = 0; i < self->crossings.count && status == NDT_OK; i += 2) {
        status = add_crossing(self, &exact, self->crossings.items + i);
    }
    mpq_clears(exact.share, exact.divisor, exact.left, exact.right, exact.terms[0], exact.terms[1],
               exact.terms[2], NULL);
    return status == NDT_OK ? ndt_wires_gather_points(self->wires) : status;
}

/* The order along an edge, by the axis on which it is longest. */
typedef struct course {
    const ndt_points *points;
    int axis, sign;
} course;

static int by_course(const void *data, uint32_t a, uint32_t b) {
    const course *way = data;
    int order = ndt_compare_axis(way->points, way->axis, a, b);
    return way->sign * (order ? order : ndt_compare_points(way->points, a, b));
}

static ndt_status split(ndt_wires *wires, uint32_t edge, uint32_t *vertices, uint32_t count,
                        ndt_cell_list *parts) {
    segment line = segment_of(wires, edge);
    course way = {&wires->points, 0, 1};
    for (int axis = 1; axis < line.space; axis++) {
        way.axis = fabs(line.step[axis]) > fabs(line.step[way.axis]) ? axis : way.axis;
    }
    way.sign = by_course(&way, line.ends[1], line.ends[0]);
    NDT_TRY(ndt_sort(wires->scratch, vertices, count, by_course, &way));
    for (uint32_t i = 1; i < count; i++) {
        ndt_cell part;
        if (vertices[i - 1] != vertices[i]) {
            NDT_TRY(ndt_complex_store_edge(wires->complex, ndt_cell_at(0, vertices[i - 1]),
                                           ndt_cell_at(0, vertices[i]), &part));
            NDT_TRY(NDT_PUSH(wires->arena, parts, part));
        }
    }
    return NDT_OK;
}

ndt_status ndt_cut_wires(ndt_wires *wires, const bool *loose, ndt_cell_list *parts,
                         bool *came_near) {
    ndt_arena_mark mark = ndt_arena_here(wires->scratch);
    uint32_t count = ndt_complex_cell_count(wires->complex, 1);
    cutter self = {wires, loose,
                   .tolerance = wires->tolerance / ndt_points_rough_unit(&wires->points)};
    NDT_TRY(find_cuts(&self, count));
    NDT_TRY(self.crossings.count > 0 ? add_crossings(&self) : NDT_OK);
    *came_near = self.came_near;
    ndt_links cuts;
    NDT_TRY(ndt_group_by_key(wires->scratch, self.edges.items, (uint32_t)self.edges.count, count,
                             &cuts.lists, &cuts.items));
    for (size_t i = 0; i < self.vertices.count; i++) {
        cuts.items[i] = self.vertices.items[cuts.items[i]];
    }
    for (uint32_t edge = 0; edge < count; edge++) {
        NDT_TRY(split(wires, edge, cuts.items + cuts.lists.start[edge],
                      ndt_list_size(cuts.lists, edge), &parts[edge]));
    }
    ndt_arena_rewind(wires->scratch, mark);
    return NDT_OK;
}
