/* The correspondence of vertices. It is only a proposal, so doubles will do. */
#include "modelling/link_stages.h"

#include "base/sort.h"

#include <math.h>

/* The vertices of a complex as an implicit k-d tree: the middle of each range of `order` divides
 * the others on one axis, and the axes take turns. */
typedef struct vertex_tree {
    int space, axis; /* the axis is that of the sort in progress */
    uint32_t count, *order;
    double *points;
} vertex_tree;

typedef struct query {
    const double *point;
    uint32_t nearest;
    double square; /* of the distance to it */
} query;

static const double *point_of(const vertex_tree *tree, uint32_t vertex) {
    return tree->points + (size_t)vertex * (size_t)tree->space;
}

static int compare_on_axis(const void *data, uint32_t a, uint32_t b) {
    const vertex_tree *tree = data;
    double first = point_of(tree, a)[tree->axis], second = point_of(tree, b)[tree->axis];
    return (first > second) - (first < second);
}

static ndt_status divide(ndt_arena *arena, vertex_tree *tree, uint32_t *range, uint32_t count,
                         int axis) {
    if (count < 2) {
        return NDT_OK;
    }
    tree->axis = axis;
    NDT_TRY(ndt_sort(arena, range, count, compare_on_axis, tree));
    int next = (axis + 1) % tree->space;
    NDT_TRY(divide(arena, tree, range, count / 2, next));
    return divide(arena, tree, range + count / 2 + 1, (count - 1) / 2, next);
}

static ndt_status plant(ndt_arena *arena, const ndt_complex *complex, vertex_tree *tree) {
    size_t space = (size_t)complex->space;
    uint32_t count = ndt_complex_cell_count(complex, 0);
    *tree = (vertex_tree){complex->space, 0, count, NDT_NEW(arena, uint32_t, count),
                          NDT_NEW(arena, double, count *space)};
    if (!tree->order || !tree->points) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t v = 0; v < count; v++) {
        tree->order[v] = v;
        ndt_complex_point(complex, ndt_cell_at(0, v), tree->points + v * space);
    }
    return divide(arena, tree, tree->order, count, 0);
}

static void search(const vertex_tree *tree, const uint32_t *range, uint32_t count, int axis,
                   query *best) {
    if (count == 0) {
        return;
    }
    const double *middle = point_of(tree, range[count / 2]);
    double square = 0, across = best->point[axis] - middle[axis];
    for (int k = 0; k < tree->space; k++) {
        square += (best->point[k] - middle[k]) * (best->point[k] - middle[k]);
    }
    if (square < best->square) {
        best->nearest = range[count / 2];
        best->square = square;
    }
    const uint32_t *halves[2] = {range, range + count / 2 + 1};
    const uint32_t sizes[2] = {count / 2, (count - 1) / 2};
    int near = across > 0, next = (axis + 1) % tree->space;
    search(tree, halves[near], sizes[near], next, best);
    if (across * across < best->square) {
        search(tree, halves[!near], sizes[!near], next, best);
    }
}

static uint32_t nearest_vertex(const vertex_tree *tree, const double *point) {
    query best = {point, 0, INFINITY};
    search(tree, tree->order, tree->count, 0, &best);
    return best.nearest;
}

ndt_link_box ndt_link_box_of(const ndt_complex *complex) {
    ndt_link_box box = {0};
    for (uint32_t v = 0; v < ndt_complex_cell_count(complex, 0); v++) {
        double point[NDT_MAX_DIMENSION];
        ndt_complex_point(complex, ndt_cell_at(0, v), point);
        for (int k = 0; k < complex->space; k++) {
            box.least[k] = v > 0 ? fmin(box.least[k], point[k]) : point[k];
            box.most[k] = v > 0 ? fmax(box.most[k], point[k]) : point[k];
        }
    }
    return box;
}

/* Fails if the user gives a vertex two partners: only the other end can then be the fine one. */
static ndt_status follow_pairs(const ndt_linker *linker, int side, const vertex_tree *from,
                               const vertex_tree *to, uint32_t *partners) {
    for (uint32_t i = 0; i < linker->pair_count; i++) {
        const ndt_link_pair *pair = &linker->pairs[linker->chosen_pairs[i]];
        const double *points[NDT_END_COUNT] = {pair->low, pair->high};
        uint32_t *partner = &partners[nearest_vertex(from, points[side])];
        uint32_t wanted = nearest_vertex(to, points[!side]);
        if (*partner != NDT_NONE && *partner != wanted) {
            return NDT_NOT_APPLICABLE;
        }
        *partner = wanted;
    }
    return NDT_OK;
}

ndt_status ndt_link_match(ndt_linker *linker, int side, const ndt_complex *fine, bool fitted,
                          uint32_t **partners) {
    vertex_tree from, to;
    NDT_TRY(plant(&linker->arena, fine, &from));
    NDT_TRY(plant(&linker->arena, linker->ends[!side], &to));
    *partners = NDT_NEW_UNSET(&linker->arena, from.count);
    NDT_TRY(*partners ? follow_pairs(linker, side, &from, &to, *partners) : NDT_OUT_OF_MEMORY);
    ndt_link_box own = ndt_link_box_of(fine), other = ndt_link_box_of(linker->ends[!side]);
    for (uint32_t v = 0; v < from.count; v++) {
        double point[NDT_MAX_DIMENSION] = {0};
        for (int k = 0; k < from.space; k++) {
            double given = point_of(&from, v)[k];
            double share = (given - own.least[k]) / (own.most[k] - own.least[k]);
            point[k] = fitted ? other.least[k] + share * (other.most[k] - other.least[k]) : given;
        }
        if ((*partners)[v] == NDT_NONE) {
            (*partners)[v] = nearest_vertex(&to, point);
        }
    }
    return NDT_OK;
}
