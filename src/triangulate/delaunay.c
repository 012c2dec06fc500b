/* The Delaunay triangulation in any dimension, a point at a time and in random order: the simplices
 * whose spheres hold the new point give way to a cone from it. */
#include "triangulate/fill.h"

typedef struct growth {
    ndt_arena *arena;
    const ndt_view *view;
    ndt_fabric *fabric;
    ndt_term latest; /* a finite simplex of the fabric */
    ndt_simplices taken, rim;
} growth;

static bool is_finite(const ndt_term *simplex) {
    return simplex->corners[simplex->count - 1] != NDT_FAR_POINT;
}

/* The sphere of a far simplex is the open half-space beyond its facet, and that facet's sphere. */
static bool holds(const growth *self, ndt_term simplex, uint32_t point) {
    if (!is_finite(&simplex)) {
        ndt_term facet = ndt_term_facet(&simplex, simplex.count - 1);
        int side = ndt_view_side(self->view, &facet, point);
        if (side != 0) {
            return side > 0;
        }
        if (!ndt_fabric_beyond(self->fabric, facet, &simplex)) {
            return true; /* that one was taken already */
        }
    }
    return ndt_view_encloses(self->view, &simplex, point);
}

/* Walks to a simplex whose sphere holds the point. In a Delaunay triangulation no walk cycles. */
static ndt_term locate(const growth *self, uint32_t point) {
    ndt_term simplex = self->latest;
    for (int corner = 0; corner < simplex.count && is_finite(&simplex); corner++) {
        ndt_term facet = ndt_term_facet(&simplex, corner);
        if (ndt_view_side(self->view, &facet, point) < 0) {
            ndt_fabric_beyond(self->fabric, facet, &simplex);
            corner = -1;
        }
    }
    return simplex;
}

static ndt_status take(growth *self, ndt_term simplex) {
    ndt_fabric_take(self->fabric, &simplex);
    return NDT_PUSH(self->arena, &self->taken, simplex);
}

static ndt_status insert(growth *self, uint32_t point) {
    self->rim.count = 0;
    NDT_TRY(take(self, locate(self, point)));
    while (self->taken.count > 0) {
        ndt_term simplex = self->taken.items[--self->taken.count], next;
        for (int corner = 0; corner < simplex.count; corner++) {
            ndt_term facet = ndt_term_facet(&simplex, corner);
            if (ndt_fabric_beyond(self->fabric, facet, &next)) {
                NDT_TRY(holds(self, next, point) ? take(self, next)
                                                 : NDT_PUSH(self->arena, &self->rim, facet));
            }
        }
    }
    for (size_t i = 0; i < self->rim.count; i++) {
        ndt_term cone = ndt_term_cone(point, &self->rim.items[i]);
        self->latest = is_finite(&cone) ? cone : self->latest;
        NDT_TRY(ndt_fabric_put(self->arena, self->fabric, cone));
    }
    return NDT_OK;
}

ndt_status ndt_delaunay(ndt_arena *arena, const ndt_view *view, ndt_indices points,
                        ndt_fabric *fabric) {
    growth self = {arena, view, fabric, .latest = view->basis};
    *fabric = (ndt_fabric){0};
    NDT_TRY(ndt_fabric_put(arena, fabric, view->basis));
    for (int corner = 0; corner < view->basis.count; corner++) {
        ndt_term facet = ndt_term_times(ndt_term_facet(&view->basis, corner), -1);
        NDT_TRY(ndt_fabric_put(arena, fabric, ndt_term_cone(NDT_FAR_POINT, &facet)));
    }
    for (size_t left = points.count; left > 0; left--) {
        uint32_t *drawn = &points.items[ndt_hash_word(0, left) % left], point = *drawn;
        *drawn = points.items[left - 1];
        points.items[left - 1] = point;
        if (ndt_term_find(&view->basis, point) < 0) {
            NDT_TRY(insert(&self, point));
        }
    }
    return NDT_OK;
}
