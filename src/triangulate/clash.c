/* Whether two simplices meet in more than a common face, by orientation tests alone.
 *
 * They do exactly if their corners have an affine dependency whose weights are at least 0 on the
 * corners of the first alone, and at most 0 on those of the second alone. That is a linear program,
 * and each sign in its tableau is the orientation of a basis with one point exchanged. Taking the
 * least index at every choice, the pivots cannot cycle. */
#include "triangulate/view.h"

typedef struct program {
    const ndt_view *view;
    ndt_term basis; /* a positive simplex */
    uint32_t points[2 * NDT_MAX_CORNERS];
    int roles[2 * NDT_MAX_CORNERS]; /* the sign that a weight may have */
    int count;
} program;

/* A point that can enter the basis and mend the weight of the one opposite `facet`. */
static int find_entering(const program *lp, const ndt_term *facet, int role) {
    for (int i = 0; i < lp->count; i++) {
        if (ndt_term_find(&lp->basis, lp->points[i]) < 0 &&
            role * lp->roles[i] * ndt_view_side(lp->view, facet, lp->points[i]) < 0) {
            return i;
        }
    }
    return -1;
}

/* Looks for a dependency in which `target`, a corner of the second simplex, has a weight. */
static bool solve(program *lp, uint32_t target) {
    for (int i = 0; i < lp->count; i++) {
        int corner = ndt_term_find(&lp->basis, lp->points[i]);
        if (corner < 0) {
            continue;
        }
        ndt_term facet = ndt_term_facet(&lp->basis, corner);
        if (lp->roles[i] * ndt_view_side(lp->view, &facet, target) < 0) {
            int entering = find_entering(lp, &facet, lp->roles[i]);
            if (entering < 0) {
                return false;
            }
            facet.sign *= -lp->roles[i] * lp->roles[entering];
            lp->basis = ndt_term_cone(lp->points[entering], &facet);
            i = -1;
        }
    }
    return true;
}

static void read_faces(const program *lp, uint32_t target, ndt_term faces[2]) {
    faces[0] = (ndt_term){.sign = 1};
    faces[1] = ndt_term_of(&target, 1, 1);
    for (int corner = 0; corner < lp->basis.count; corner++) {
        ndt_term facet = ndt_term_facet(&lp->basis, corner);
        int weight = ndt_view_side(lp->view, &facet, target);
        if (weight != 0) {
            faces[weight < 0] = ndt_term_cone(lp->basis.corners[corner], &faces[weight < 0]);
        }
    }
}

static void add_own_corners(program *lp, const ndt_term *own, const ndt_term *other, int role) {
    for (int i = 0; i < own->count; i++) {
        if (ndt_term_find(other, own->corners[i]) < 0) {
            lp->points[lp->count] = own->corners[i];
            lp->roles[lp->count++] = role;
        }
    }
}

/* Completes a facet to a basis by a corner of the other. If they lie in one hyperplane any point
 * will do, since it gets no weight. */
static ndt_term complete(const ndt_view *view, const ndt_term *facet, const ndt_term *other) {
    uint32_t apex = NDT_NONE;
    int side = 0;
    for (int i = 0; side == 0 && i <= other->count; i++) {
        apex = i < other->count ? other->corners[i] : ndt_view_point_off(view, facet);
        side = ndt_view_side(view, facet, apex);
    }
    return ndt_term_times(ndt_term_cone(apex, facet), side);
}

bool ndt_view_clash(const ndt_view *view, const ndt_term *first, const ndt_term *facet,
                    ndt_term faces[2]) {
    ndt_term start = first->count > facet->count ? *first : complete(view, first, facet);
    program lp = {.view = view};
    add_own_corners(&lp, first, facet, 1);
    add_own_corners(&lp, facet, first, -1);

    /* A corner that can have no weight is left out from then on. */
    for (int i = lp.count - 1; i >= 0 && lp.roles[i] < 0; i--) {
        uint32_t target = lp.points[i];
        if (ndt_term_find(&start, target) >= 0) {
            continue;
        }
        lp.points[i] = lp.points[--lp.count];
        lp.basis = start;
        if (solve(&lp, target)) {
            read_faces(&lp, target, faces);
            return true;
        }
    }
    return false;
}
