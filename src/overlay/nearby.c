/* Walls that nearly touch. The tolerance acts once, in choosing which walls are near each other.
 * All of one node's walls that are near a given wall are then projected on it and arranged with it,
 * exactly, so no part of it counts twice. */
#include "overlay/sharing.h"

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "overlay/pieces.h"
#include "overlay/size.h"
#include "triangulate/flat.h"

typedef struct wall_shape {
    ndt_indices points; /* in the order in which its facets name them, with repeats */
    ndt_flat flat;
} wall_shape;

typedef struct matcher {
    const ndt_arrangement *arrangement;
    ndt_arena arena, small; /* the latter for one projection at a time */
    int dimension;
    const ndt_claim *walls;
    double tolerance;
    wall_shape **shapes; /* for each claim; NULL until it is needed */
    ndt_indices from, to;
    ndt_status status;
} matcher;

static ndt_chain facets_of(const matcher *self, int dimension, ndt_signed cell) {
    return ndt_tile_facets(&self->arrangement->mosaic.levels[dimension], ndt_index_of(cell));
}

static ndt_status list_points(matcher *self, int dimension, ndt_signed cell, ndt_indices *points) {
    if (dimension == 0) {
        return NDT_PUSH(&self->arena, points, ndt_index_of(cell));
    }
    ndt_chain facets = facets_of(self, dimension, cell);
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(list_points(self, dimension - 1, facets.items[i], points));
    }
    return NDT_OK;
}

static ndt_status find_shape(matcher *self, uint32_t wall) {
    if (self->shapes[wall]) {
        return NDT_OK;
    }
    wall_shape *shape = self->shapes[wall] = NDT_NEW_ZEROED(&self->arena, wall_shape, 1);
    NDT_TRY(shape ? list_points(self, self->dimension, self->walls[wall].cell, &shape->points)
                  : NDT_OUT_OF_MEMORY);
    ndt_flat_fit(&shape->flat, ndt_arrangement_points(self->arrangement), shape->points.items,
                 (uint32_t)shape->points.count, self->dimension);
    return NDT_OK;
}

static double dot(const double *a, const double *b, int space) {
    double sum = 0;
    for (int axis = 0; axis < space; axis++) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

/* Within 45 degrees: the sum is that of the squared sines of the angles between the flats. */
static bool are_roughly_parallel(const ndt_flat *a, const ndt_flat *b, int space) {
    double sum = 0;
    for (int normal = a->dimension; normal < space; normal++) {
        for (int along = 0; along < b->dimension; along++) {
            double sine = dot(a->directions[normal], b->directions[along], space);
            sum += sine * sine;
        }
    }
    return sum < 0.5;
}

/* Which way a wall turns when it is seen along an axis. */
static int turn_along(const matcher *self, ndt_signed wall, int axis) {
    int axes[NDT_MAX_DIMENSION];
    for (int i = 0; i < self->dimension; i++) {
        axes[i] = i + (i >= axis);
    }
    ndt_flat_view flat;
    ndt_view_tile(&flat, self->arrangement, self->arrangement->mosaic.levels, self->dimension,
                  ndt_index_of(wall));
    return ndt_sign_in(wall) * ndt_orient_on(ndt_arrangement_points(self->arrangement), axes,
                                             self->dimension, flat.basis);
}

/* Roughly parallel walls face each other if they turn opposite ways, seen along the axis on which
 * their normals agree best. Only the boundary of a cell that fills the space has a back. */
static bool face_each_other(const matcher *self, uint32_t a, uint32_t b) {
    int space = ndt_arrangement_points(self->arrangement)->dimension, best = 0;
    if (self->walls[a].behind == NDT_NONE || self->walls[b].behind == NDT_NONE ||
        self->dimension + 1 < space) {
        return true;
    }
    const double *p = self->shapes[a]->flat.directions[self->dimension];
    const double *q = self->shapes[b]->flat.directions[self->dimension];
    double cosine = dot(p, q, space);
    for (int axis = 1; axis < space; axis++) {
        best = cosine * p[axis] * q[axis] > cosine * p[best] * q[best] ? axis : best;
    }
    return turn_along(self, self->walls[a].cell, best) !=
           turn_along(self, self->walls[b].cell, best);
}

static bool lies_along(const matcher *self, const wall_shape *wall, const wall_shape *other) {
    uint32_t farthest = 0;
    double distance = 0;
    return !ndt_flat_exceeds(&other->flat, ndt_arrangement_points(self->arrangement),
                             wall->points.items, (uint32_t)wall->points.count, self->tolerance,
                             &farthest, &distance);
}

static ndt_status match(matcher *self, uint32_t a, uint32_t b) {
    ndt_claim first = self->walls[a], second = self->walls[b];
    const ndt_tile *tiles = self->arrangement->mosaic.levels[self->dimension].tiles.items;
    uint32_t one = ndt_index_of(first.cell), other = ndt_index_of(second.cell);
    bool near = one == other && ndt_claims_meet(first, second);
    if (tiles[one].flat != tiles[other].flat) {
        NDT_TRY(find_shape(self, a));
        NDT_TRY(find_shape(self, b));
        const wall_shape *p = self->shapes[a], *q = self->shapes[b];
        near = are_roughly_parallel(&p->flat, &q->flat,
                                    ndt_arrangement_points(self->arrangement)->dimension) &&
               (lies_along(self, p, q) || lies_along(self, q, p)) && face_each_other(self, a, b);
    }
    NDT_TRY(near ? NDT_APPEND(&self->arena, &self->from, ((uint32_t[]){a, b}), 2) : NDT_OK);
    return near ? NDT_APPEND(&self->arena, &self->to, ((uint32_t[]){b, a}), 2) : NDT_OK;
}

static bool visit_pair(void *data, uint32_t a, uint32_t b) {
    matcher *self = data;
    self->status = self->walls[a].node == self->walls[b].node ? NDT_OK : match(self, a, b);
    return self->status == NDT_OK;
}

static ndt_status match_all(matcher *self, uint32_t count) {
    const ndt_points *points = ndt_arrangement_points(self->arrangement);
    int space = points->dimension;
    double margin = self->tolerance / ndt_points_rough_unit(points) + points->slack;
    double *bounds = NDT_NEW(&self->arena, double, 2 * (size_t)space * count), *box = bounds;
    self->shapes = NDT_NEW_ZEROED(&self->arena, wall_shape *, count);
    if (!bounds || !self->shapes) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++, box += 2 * (size_t)space) {
        ndt_box_empty(box, space);
        ndt_tile_widen(box, points, self->arrangement->mosaic.levels, self->dimension,
                       ndt_index_of(self->walls[i].cell));
        ndt_box_inflate(box, margin, space);
    }
    NDT_TRY(ndt_box_pairs(&self->arena, (ndt_boxes){space, count, bounds}, visit_pair, self));
    return self->status;
}

/* A wall, and after it others, in an arrangement of their images on the first. */
typedef struct projection {
    ndt_arrangement arrangement;
    uint32_t *images; /* of the points that are still to be used */
    ndt_indices pieces;
    uint32_t *starts; /* for each wall, in `pieces` */
} projection;

/* The facets are gathered at the end of the pieces, and then replaced there by what they bound. */
static ndt_status add_image(const matcher *self, projection *to, int dimension, ndt_signed cell) {
    if (dimension == 0) {
        return NDT_PUSH(to->arrangement.arena, &to->pieces, ndt_signed_of(*to->images++, cell % 2));
    }
    size_t first = to->pieces.count;
    ndt_chain facets = facets_of(self, dimension, cell);
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(add_image(self, to, dimension - 1, facets.items[i] ^ cell % 2));
    }
    ndt_chain boundary = {to->pieces.items + first, to->pieces.count - first};
    to->pieces.count = first;
    return ndt_arrangement_add(&to->arrangement, dimension, boundary, &to->pieces);
}

static ndt_status project(matcher *self, ndt_indices walls, projection *to) {
    ndt_arena *arena = &self->small;
    ndt_indices mentions = {0};
    for (size_t i = 0; i < walls.count; i++) {
        ndt_indices own = self->shapes[walls.items[i]]->points;
        NDT_TRY(NDT_APPEND(arena, &mentions, own.items, own.count));
    }
    ndt_points image;
    NDT_TRY(ndt_flat_project(arena, &self->shapes[walls.items[0]]->flat,
                             ndt_arrangement_points(self->arrangement), mentions.items,
                             (uint32_t)mentions.count, &image));
    *to =
        (projection){.images = mentions.items, .starts = NDT_NEW(arena, uint32_t, walls.count + 1)};
    NDT_TRY(to->starts ? ndt_arrangement_start(&to->arrangement, arena, self->arrangement->scratch,
                                               &image, to->images)
                       : NDT_OUT_OF_MEMORY);
    to->starts[0] = 0;
    for (size_t i = 0; i < walls.count; i++) {
        NDT_TRY(add_image(self, to, self->dimension, self->walls[walls.items[i]].cell));
        to->starts[i + 1] = (uint32_t)to->pieces.count;
    }
    return ndt_arrange(&to->arrangement, self->dimension, ndt_chain_of(to->pieces), (ndt_chain){0});
}

static double part_faced(const ndt_arrangement *seen, ndt_covers own, const bool *is_faced) {
    mpq_t whole, faced, size;
    mpq_inits(whole, faced, size, NULL);
    for (size_t i = 0; i < own.count; i++) {
        ndt_mosaic_ratio(size, seen, seen->dimension, own.items[i].cell);
        mpq_add(whole, whole, size);
        if (is_faced[own.items[i].cell]) {
            mpq_add(faced, faced, size);
        }
    }
    mpq_div(faced, faced, whole);
    double part = ndt_round_rational(faced);
    mpq_clears(whole, faced, size, NULL);
    return part;
}

/* How much of the first wall the others face. */
static ndt_status measure_part(matcher *self, ndt_indices walls, double *part) {
    projection seen;
    NDT_TRY(project(self, walls, &seen));
    bool *is_faced = NDT_NEW_ZEROED(&self->small, bool,
                                    seen.arrangement.mosaic.levels[self->dimension].tiles.count);
    NDT_TRY(is_faced ? NDT_OK : NDT_OUT_OF_MEMORY);
    ndt_covers covers = {0};
    for (size_t i = walls.count; i-- > 0;) {
        ndt_chain pieces = {seen.pieces.items + seen.starts[i],
                            seen.starts[i + 1] - seen.starts[i]};
        NDT_TRY(ndt_arrangement_cover(&seen.arrangement, &self->small, self->dimension, pieces,
                                      &covers));
        for (size_t j = 0; j < covers.count && i > 0; j++) {
            is_faced[covers.items[j].cell] = true;
        }
    }
    size_t faced = 0;
    for (size_t i = 0; i < covers.count; i++) {
        faced += is_faced[covers.items[i].cell];
    }
    *part = faced == 0 || faced == covers.count ? faced > 0
                                                : part_faced(&seen.arrangement, covers, is_faced);
    return NDT_OK;
}

/* For a run of matches from one wall to those of one node. */
static ndt_status share_wall(matcher *self, const uint32_t *run, size_t count, ndt_shares *shares) {
    ndt_claim own = self->walls[self->from.items[run[0]]];
    uint32_t other = self->walls[self->to.items[run[0]]].node;
    ndt_indices walls = {0};
    ndt_arena_clear(&self->small);
    NDT_TRY(NDT_PUSH(&self->small, &walls, self->from.items[run[0]]));
    for (size_t i = 0; i < count; i++) {
        uint32_t wall = self->to.items[run[i]];
        if (ndt_index_of(self->walls[wall].cell) == ndt_index_of(own.cell)) {
            return NDT_OK; /* all of it is shared exactly */
        }
        NDT_TRY(NDT_PUSH(&self->small, &walls, wall));
    }
    ndt_share share = {NDT_MIN(own.node, other), NDT_MAX(own.node, other), ndt_index_of(own.cell),
                       own.node < other ? NDT_SHARE_FIRST_WALL : NDT_SHARE_SECOND_WALL, 0};
    NDT_TRY(measure_part(self, walls, &share.part));
    return share.part > 0 ? NDT_PUSH(self->arrangement->arena, shares, share) : NDT_OK;
}

static int by_wall_and_node(const void *data, uint32_t a, uint32_t b) {
    const matcher *self = data;
    uint64_t first = (uint64_t)self->from.items[a] << 32 | self->walls[self->to.items[a]].node;
    uint64_t second = (uint64_t)self->from.items[b] << 32 | self->walls[self->to.items[b]].node;
    return (first > second) - (first < second);
}

static ndt_status share_all(matcher *self, uint32_t wall_count, ndt_shares *shares) {
    NDT_TRY(match_all(self, wall_count));
    size_t count = self->from.count;
    uint32_t *order = ndt_sets_create(&self->arena, (uint32_t)count);
    NDT_TRY(order ? ndt_sort(&self->arena, order, count, by_wall_and_node, self)
                  : NDT_OUT_OF_MEMORY);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && by_wall_and_node(self, order[start], order[end]) == 0) {
            end++;
        }
        NDT_TRY(share_wall(self, order + start, end - start, shares));
    }
    return NDT_OK;
}

ndt_status ndt_share_nearby(const ndt_arrangement *arrangement, int dimension, ndt_claims walls,
                            double tolerance, ndt_shares *shares) {
    ndt_arena empty = {.context = arrangement->arena->context};
    matcher self = {arrangement, empty, empty, dimension, walls.items, .tolerance = tolerance};
    ndt_status status = share_all(&self, (uint32_t)walls.count, shares);
    ndt_arena_release(&self.arena);
    ndt_arena_release(&self.small);
    return status;
}
