/* Where a boundary touches itself: away from its ridges, and at them. */
#include "triangulate/fill.h"

#include "base/boxes.h"
#include "base/sets.h"
#include "exact/intersection.h"

enum {
    MOST_GROWTH = 256, /* above 3D, splits may call for others without end */
};

/* A face of one facet and a face of another whose interiors meet. */
typedef struct touch {
    ndt_term faces[2];
} touch;

typedef struct search {
    ndt_arena *arena;
    const ndt_view *view;
    const ndt_term *facets;
    NDT_ARRAY(touch) touches;
    ndt_status status;
} search;

static int meet(mpz_t *point, const ndt_view *view, const ndt_term *a, const ndt_term *b) {
    return ndt_simplices_meet(point, &view->stock->set.points, (ndt_simplex){a->corners, a->count},
                              (ndt_simplex){b->corners, b->count});
}

/* Whether the interiors of two facets that clash have a point in common, or they only seem to meet
 * because a bent cell hides part of itself. */
static bool cross(const ndt_view *view, const ndt_term *a, const ndt_term *b, touch *where) {
    int shared = meet(NULL, view, a, b);
    return shared == view->dimension - 1 || meet(NULL, view, where->faces, where->faces + 1) < 0 ||
           (shared == view->dimension - 2 &&
            ndt_view_straddles(view, a, b->corners, (size_t)b->count) &&
            ndt_view_straddles(view, b, a->corners, (size_t)a->count));
}

static bool visit_pair(void *data, uint32_t a, uint32_t b) {
    search *self = data;
    touch found;
    if (ndt_view_clash(self->view, &self->facets[a], &self->facets[b], found.faces)) {
        self->status =
            cross(self->view, &self->facets[a], &self->facets[b], &found)
                ? ndt_stock_refuse(self->view->stock, "crosses itself", found.faces[0].corners[0])
                : NDT_PUSH(self->arena, &self->touches, found);
    }
    return self->status == NDT_OK;
}

/* A touch whose faces were split meanwhile is found again in the next round. */
static ndt_status split_at(const ndt_view *view, const ndt_term *faces) {
    ndt_stock *stock = view->stock;
    if (ndt_stock_first_split(stock, &faces[0]) != NDT_NONE ||
        ndt_stock_first_split(stock, &faces[1]) != NDT_NONE) {
        return NDT_OK;
    }
    mpz_t row[NDT_MAX_DIMENSION + 1];
    uint32_t point = NDT_NONE;
    ndt_integers_init(row, stock->set.points.dimension + 1);
    meet(row, view, &faces[0], &faces[1]);
    ndt_status status = ndt_point_set_add(&stock->set, row, &point);
    ndt_integers_clear(row, stock->set.points.dimension + 1);
    NDT_TRY(status);
    NDT_TRY(ndt_stock_split(stock, faces[0], point));
    return ndt_stock_split(stock, faces[1], point);
}

ndt_status ndt_region_conform(ndt_arena *arena, const ndt_view *view, ndt_simplices *region) {
    for (size_t most = MOST_GROWTH * region->count; region->count <= most;) {
        search self = {arena, view, .facets = region->items};
        ndt_boxes boxes = {view->dimension, (uint32_t)region->count,
                           ndt_view_boxes(arena, view, *region)};
        NDT_TRY(boxes.bounds ? ndt_box_pairs(arena, boxes, visit_pair, &self) : NDT_OUT_OF_MEMORY);
        if (self.status != NDT_OK || self.touches.count == 0) {
            return self.status;
        }
        for (size_t i = 0; i < self.touches.count; i++) {
            NDT_TRY(split_at(view, self.touches.items[i].faces));
        }
        NDT_TRY(ndt_stock_refine(arena, view->stock, region));
    }
    return ndt_stock_refuse(view->stock, "touches itself too intricately",
                            region->items[0].corners[0]);
}

/* A facet at the ridge opposite one of its corners, numbered as the corners of all facets are. */
typedef struct wing {
    const ndt_term *facet;
    uint32_t tip;
    int sign; /* of the ridge in the facet's boundary */
} wing;

static wing wing_of(ndt_simplices region, uint32_t number) {
    uint32_t size = (uint32_t)region.items[0].count, corner = number % size;
    const ndt_term *facet = &region.items[number / size];
    return (wing){facet, facet->corners[corner], corner % 2 ? -facet->sign : facet->sign};
}

/* Whether, turning inwards from one wing around their ridge, `a` comes before `b`. */
static bool comes_first(const ndt_view *view, wing from, wing a, wing b) {
    int half_a = ndt_view_side(view, from.facet, a.tip);
    int half_b = ndt_view_side(view, from.facet, b.tip);
    return half_a != half_b ? half_a > half_b
                            : ndt_view_side(view, b.facet, a.tip) * b.sign * from.sign < 0;
}

/* Joins each facet at one ridge to the one that faces it across the interior. */
static ndt_status join_wings(const ndt_view *view, ndt_simplices region, const uint32_t *wings,
                             uint32_t count, uint32_t *sets) {
    for (uint32_t i = 0; i < count; i++) {
        wing from = wing_of(region, wings[i]), next = wing_of(region, wings[(i + 1) % count]);
        for (uint32_t j = 2; j < count; j++) {
            wing other = wing_of(region, wings[(i + j) % count]);
            next = comes_first(view, from, other, next) ? other : next;
        }
        if (next.sign == from.sign) {
            return ndt_stock_refuse(view->stock, "crosses itself", from.tip);
        }
        ndt_sets_join(sets, (uint32_t)(from.facet - region.items),
                      (uint32_t)(next.facet - region.items));
    }
    return NDT_OK;
}

static ndt_status join_facets(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                              uint32_t *sets) {
    ndt_sum ridges = {0};
    ndt_indices keys = {0};
    for (size_t i = 0; i < region.count; i++) {
        for (int corner = 0; corner < view->dimension; corner++) {
            uint32_t ridge = 0;
            NDT_TRY(ndt_sum_add(arena, &ridges, ndt_term_facet(&region.items[i], corner), &ridge));
            NDT_TRY(NDT_PUSH(arena, &keys, ridge));
        }
    }
    ndt_lists lists;
    uint32_t *wings = NULL;
    NDT_TRY(ndt_group_by_key(arena, keys.items, (uint32_t)keys.count, (uint32_t)ridges.terms.count,
                             &lists, &wings));
    for (uint32_t i = 0; i < lists.count; i++) {
        NDT_TRY(join_wings(view, region, wings + lists.start[i], ndt_list_size(lists, i), sets));
    }
    return NDT_OK;
}

ndt_status ndt_region_parts(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                            ndt_regions *parts) {
    if (region.count == 0) {
        return NDT_OK;
    }
    uint32_t *sets = ndt_sets_create(arena, (uint32_t)region.count);
    ndt_simplices *shells = NDT_NEW_ZEROED(arena, ndt_simplices, region.count);
    NDT_TRY(sets && shells ? join_facets(arena, view, region, sets) : NDT_OUT_OF_MEMORY);
    if (!parts) {
        return NDT_OK;
    }
    for (uint32_t i = 0; i < region.count; i++) {
        ndt_simplices *shell = &shells[ndt_sets_find(sets, i)];
        NDT_TRY(NDT_PUSH(arena, shell, region.items[i]));
    }
    size_t before = parts->count;
    for (size_t i = 0; i < region.count; i++) {
        int sign = 0;
        if (shells[i].count == 0) {
            continue;
        }
        NDT_TRY(ndt_view_measure(arena, view, shells[i], &sign));
        if (sign <= 0) {
            parts->count = before;
            return NDT_PUSH(arena, parts, region);
        }
        NDT_TRY(NDT_PUSH(arena, parts, shells[i]));
    }
    return NDT_OK;
}
