/* Bistellar flips in any dimension.
 *
 * Two neighbours have one affine dependency among their corners. Its negative corners span a face
 * of both, and its positive ones, which include both apexes, a face that crosses it. Where all
 * simplices on the first are joined to the second's boundary, one can take the other's place. Only
 * flips that lower the lifted simplices are made, so they end. */
#include "triangulate/fill.h"

typedef struct flipper {
    ndt_arena *arena;
    const ndt_view *view;
    ndt_fabric fabric;
    ndt_simplices doubtful; /* facets */
    ndt_simplices star;
    ndt_term leaving, entering;
} flipper;

static void find_faces(flipper *self, const ndt_term *simplex, uint32_t apex) {
    self->leaving = (ndt_term){0};
    self->entering = ndt_term_of(&apex, 1, 0);
    for (int corner = 0; corner < simplex->count; corner++) {
        ndt_term facet = ndt_term_facet(simplex, corner);
        int side = ndt_view_side(self->view, &facet, apex);
        ndt_term *face = side > 0 ? &self->leaving : &self->entering;
        if (side != 0) {
            *face = ndt_term_cone(simplex->corners[corner], face);
        }
    }
}

static bool in_star(const flipper *self, const ndt_term *simplex) {
    bool found = false;
    for (size_t i = 0; !found && i < self->star.count; i++) {
        found = memcmp(&self->star.items[i], simplex, sizeof *simplex) == 0;
    }
    return found;
}

/* The corner of the entering face that a simplex of the star lacks; NDT_NONE unless just one. */
static uint32_t lacking(const flipper *self, const ndt_term *simplex) {
    uint32_t found = NDT_NONE;
    int count = 0;
    for (int i = 0; i < self->entering.count; i++) {
        if (ndt_term_find(simplex, self->entering.corners[i]) < 0) {
            found = self->entering.corners[i];
            count++;
        }
    }
    return count == 1 ? found : NDT_NONE;
}

/* Gathers the simplices around the leaving face, or none if they do not allow the flip. */
static ndt_status gather_star(flipper *self, ndt_term first) {
    self->star.count = 0;
    NDT_TRY(NDT_PUSH(self->arena, &self->star, first));
    for (size_t i = 0; i < self->star.count; i++) {
        ndt_term simplex = self->star.items[i], next;
        for (int corner = 0; corner < simplex.count; corner++) {
            if (ndt_term_find(&self->leaving, simplex.corners[corner]) >= 0) {
                continue;
            }
            if (!ndt_fabric_beyond(&self->fabric, ndt_term_facet(&simplex, corner), &next) ||
                lacking(self, &next) == NDT_NONE) {
                self->star.count = 0;
                return NDT_OK;
            }
            NDT_TRY(in_star(self, &next) ? NDT_OK : NDT_PUSH(self->arena, &self->star, next));
        }
    }
    return NDT_OK;
}

static ndt_status put(flipper *self, ndt_term simplex) {
    for (int corner = 0; corner < simplex.count; corner++) {
        NDT_TRY(NDT_PUSH(self->arena, &self->doubtful, ndt_term_facet(&simplex, corner)));
    }
    return ndt_fabric_put(self->arena, &self->fabric, simplex);
}

static ndt_status flip(flipper *self) {
    uint32_t first = self->entering.corners[0];
    for (size_t i = 0; i < self->star.count; i++) {
        ndt_fabric_take(&self->fabric, &self->star.items[i]);
    }
    for (size_t i = 0; i < self->star.count; i++) {
        const ndt_term *old = &self->star.items[i];
        for (int j = 0; j < self->leaving.count && lacking(self, old) == first; j++) {
            int corner = ndt_term_find(old, self->leaving.corners[j]);
            NDT_TRY(put(self, ndt_term_moved(old, corner, first)));
        }
    }
    return NDT_OK;
}

static ndt_status mend(flipper *self, ndt_term facet) {
    ndt_term simplex;
    uint32_t apex = ndt_fabric_apex(&self->fabric, facet);
    if (apex == NDT_NONE || !ndt_fabric_beyond(&self->fabric, facet, &simplex) ||
        !ndt_view_encloses(self->view, &simplex, apex)) {
        return NDT_OK;
    }
    find_faces(self, &simplex, apex);
    if (self->leaving.count == 1) {
        return NDT_OK; /* a point stays, whatever the lifting of a bent cell says of it */
    }
    NDT_TRY(gather_star(self, simplex));
    return flip(self);
}

ndt_status ndt_flip_to_delaunay(ndt_arena *arena, const ndt_view *view, ndt_simplices *simplices) {
    flipper self = {arena, .view = view};
    NDT_TRY(ndt_fabric_put_all(arena, &self.fabric, *simplices));
    for (size_t i = 0, count = self.fabric.facets.terms.count; i < count; i++) {
        ndt_term facet = self.fabric.facets.terms.items[i];
        facet.sign = 1;
        NDT_TRY(mend(&self, facet));
        while (self.doubtful.count > 0) {
            NDT_TRY(mend(&self, self.doubtful.items[--self.doubtful.count]));
        }
    }
    return ndt_fabric_list(arena, &self.fabric, simplices);
}
