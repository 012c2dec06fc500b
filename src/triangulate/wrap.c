/* Gift wrapping: each facet of the front, the boundary of what remains, is joined to a point on its
 * inner side if that simplex clashes with no facet. The front only closes in, so a facet that finds
 * no point never will. Where the constrained Delaunay triangulation exists, this finds it. */
#include "triangulate/fill.h"

#include "base/boxes.h"
#include "base/sort.h"

typedef struct wrapper {
    ndt_arena *arena;
    const ndt_view *view;
    ndt_sum front;
    ndt_simplices *made;
    ndt_term base, trial; /* a facet of the front, and a simplex on it */

    /* For any simplices. */
    uint64_t seed;
    ndt_indices points, candidates;
    NDT_ARRAY(double) boxes; /* of the front's terms */
    ndt_indices suspects;    /* the terms that blocked a simplex on the base */

    /* For Delaunay simplices. */
    ndt_fabric delaunay;
    ndt_simplices missing; /* the facets that the triangulation lacks */
    ndt_box_tree tree;
} wrapper;

/* Sets the trial simplex, and says whether there is one that fits. */
typedef ndt_status chooser(wrapper *self, bool *found);

static ndt_status advance(wrapper *self) {
    for (int corner = 0; corner < self->trial.count; corner++) {
        ndt_term facet = ndt_term_times(ndt_term_facet(&self->trial, corner), -1);
        uint32_t place = 0;
        NDT_TRY(ndt_sum_add(self->arena, &self->front, facet, &place));
        if (self->front.terms.items[place].sign == 2 * facet.sign) {
            return ndt_stock_refuse(self->view->stock, "is inside out", facet.corners[0]);
        }
    }
    return NDT_PUSH(self->arena, self->made, self->trial);
}

static ndt_status wrap(wrapper *self, chooser *choose, ndt_simplices *region) {
    NDT_TRY(ndt_sum_add_all(self->arena, &self->front, *region, 1));
    for (size_t i = 0; i < self->front.terms.count; i++) {
        bool found = false;
        self->base = self->front.terms.items[i];
        NDT_TRY(self->base.sign != 0 ? choose(self, &found) : NDT_OK);
        NDT_TRY(found ? advance(self) : NDT_OK);
    }
    return ndt_sum_list(self->arena, &self->front, region);
}

static bool avoids_missing(void *data, uint32_t facet) {
    const wrapper *self = data;
    ndt_term faces[2];
    return !ndt_view_clash(self->view, &self->trial, &self->missing.items[facet], faces);
}

static ndt_status choose_delaunay(wrapper *self, bool *found) {
    uint32_t apex = ndt_fabric_apex(&self->delaunay, self->base);
    if (apex < NDT_FAR_POINT) {
        double box[2 * NDT_MAX_DIMENSION];
        self->trial = ndt_term_cone(apex, &self->base);
        ndt_view_box(box, self->view, &self->trial);
        *found = ndt_box_tree_search(&self->tree, box, avoids_missing, self);
    }
    return NDT_OK;
}

ndt_status ndt_wrap_delaunay(ndt_arena *arena, const ndt_view *view, ndt_simplices *region,
                             ndt_simplices *made) {
    wrapper self = {arena, view, .made = made};
    NDT_TRY(ndt_simplices_points(arena, *region, &self.points));
    NDT_TRY(ndt_delaunay(arena, view, self.points, &self.delaunay));
    for (size_t i = 0; i < region->count; i++) {
        if (ndt_fabric_apex(&self.delaunay, region->items[i]) == NDT_NONE) {
            NDT_TRY(NDT_PUSH(arena, &self.missing, region->items[i]));
        }
    }
    ndt_boxes boxes = {view->dimension, (uint32_t)self.missing.count,
                       ndt_view_boxes(arena, view, self.missing)};
    NDT_TRY(boxes.bounds ? ndt_box_tree_build(arena, boxes, &self.tree) : NDT_OUT_OF_MEMORY);
    return wrap(&self, choose_delaunay, region);
}

static int by_merit(const void *data, uint32_t a, uint32_t b) {
    const wrapper *self = data;
    if (self->seed != 0) {
        return ndt_hash_word(self->seed, a) < ndt_hash_word(self->seed, b) ? -1 : 1;
    }
    ndt_term simplex = ndt_term_cone(b, &self->base);
    return ndt_view_encloses(self->view, &simplex, a) ? -1 : 1;
}

static bool blocks(const wrapper *self, size_t term, const double *box) {
    int k = self->view->dimension;
    const ndt_term *facet = &self->front.terms.items[term];
    ndt_term faces[2];
    return facet->sign != 0 && ndt_boxes_meet(box, self->boxes.items + 2 * (size_t)k * term, k) &&
           ndt_view_clash(self->view, &self->trial, facet, faces);
}

/* What blocked one simplex is likely to block the next, so it is tried first. */
static ndt_status try_apex(wrapper *self, uint32_t apex, bool *fits) {
    double box[2 * NDT_MAX_DIMENSION];
    uint32_t *suspects = self->suspects.items;
    self->trial = ndt_term_cone(apex, &self->base);
    ndt_view_box(box, self->view, &self->trial);
    for (size_t i = 0; i < self->suspects.count; i++) {
        uint32_t term = suspects[i];
        if (blocks(self, term, box)) {
            memmove(suspects + 1, suspects, i * sizeof *suspects);
            suspects[0] = term;
            return NDT_OK;
        }
    }
    for (uint32_t term = 0; term < self->front.terms.count; term++) {
        if (blocks(self, term, box)) {
            return NDT_PUSH(self->arena, &self->suspects, term);
        }
    }
    *fits = true;
    return NDT_OK;
}

/* The corner that a facet adds to the base, if they share a ridge; else NDT_NONE. */
static uint32_t tip_of(const wrapper *self, const ndt_term *facet) {
    uint32_t tip = NDT_NONE;
    for (int i = 0; i < facet->count; i++) {
        if (ndt_term_find(&self->base, facet->corners[i]) < 0) {
            if (tip != NDT_NONE) {
                return NDT_NONE;
            }
            tip = facet->corners[i];
        }
    }
    return tip;
}

/* Drops the candidates that lie behind a neighbour which folds over the base. */
static void prune(wrapper *self) {
    ndt_indices *candidates = &self->candidates;
    for (size_t i = 0; i < self->front.terms.count; i++) {
        const ndt_term *facet = &self->front.terms.items[i];
        uint32_t tip = facet->sign != 0 ? tip_of(self, facet) : NDT_NONE;
        if (tip == NDT_NONE || ndt_view_side(self->view, &self->base, tip) <= 0) {
            continue;
        }
        ndt_term wedge = ndt_term_cone(tip, &self->base);
        int corner = 0;
        while (ndt_term_find(facet, wedge.corners[corner]) >= 0) {
            corner++;
        }
        ndt_term wall = ndt_term_facet(&wedge, corner);
        size_t kept = 0;
        for (size_t j = 0; j < candidates->count; j++) {
            candidates->items[kept] = candidates->items[j];
            kept += ndt_view_side(self->view, &wall, candidates->items[j]) >= 0;
        }
        candidates->count = kept;
    }
}

static ndt_status box_new_terms(wrapper *self) {
    size_t size = 2 * (size_t)self->view->dimension;
    for (size_t i = self->boxes.count / size; i < self->front.terms.count; i++) {
        double box[2 * NDT_MAX_DIMENSION];
        ndt_view_box(box, self->view, &self->front.terms.items[i]);
        NDT_TRY(NDT_APPEND(self->arena, &self->boxes, box, size));
    }
    return NDT_OK;
}

/* The best point nearly always fits, so the others are sorted only if it does not. */
static ndt_status choose_any(wrapper *self, bool *found) {
    ndt_indices *others = &self->candidates;
    uint32_t best = NDT_NONE;
    others->count = 0;
    for (size_t i = 0; i < self->points.count; i++) {
        uint32_t point = self->points.items[i];
        if (ndt_view_side(self->view, &self->base, point) > 0) {
            bool better = best == NDT_NONE || by_merit(self, point, best) < 0;
            uint32_t worse = better ? best : point;
            best = better ? point : best;
            NDT_TRY(worse == NDT_NONE ? NDT_OK : NDT_PUSH(self->arena, others, worse));
        }
    }
    NDT_TRY(box_new_terms(self));
    self->suspects.count = 0;
    NDT_TRY(best == NDT_NONE ? NDT_OK : try_apex(self, best, found));
    if (*found || others->count == 0) {
        return NDT_OK;
    }
    prune(self);
    NDT_TRY(ndt_sort(self->arena, others->items, others->count, by_merit, self));
    for (size_t i = 0; !*found && i < others->count; i++) {
        NDT_TRY(try_apex(self, others->items[i], found));
    }
    return ndt_check_cancel(self->arena->context);
}

ndt_status ndt_wrap(ndt_arena *arena, const ndt_view *view, uint64_t seed, ndt_simplices *region,
                    ndt_simplices *made) {
    wrapper self = {arena, view, .made = made, .seed = seed};
    NDT_TRY(ndt_simplices_points(arena, *region, &self.points));
    return wrap(&self, choose_any, region);
}

ndt_status ndt_wrap_towards(ndt_arena *arena, const ndt_view *view, uint32_t apex,
                            ndt_simplices *region, ndt_simplices *made) {
    wrapper self = {arena, view, .made = made, .points = {&apex, 1, 1}};
    return wrap(&self, choose_any, region);
}
