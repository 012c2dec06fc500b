#include "validate/figure.h"

#include "base/boxes.h"
#include "exact/predicates.h"

enum {
    FINE_BITS = 16, /* a small figure is enlarged by so many, to have lattice points inside */
};

/* A cell is the sum of the cones from its least vertex over its facets. `simplex` has the apexes of
 * the cells above. A facet that has the apex gives nothing. */
static ndt_status add_cones(const ndt_figure *figure, ndt_signed signed_cell, uint32_t *simplex,
                            ndt_indices *corners) {
    const ndt_subject *cell = ndt_subject_at(figure->skeleton, signed_cell);
    int k = figure->points.dimension;
    simplex[cell->dimension] = ndt_figure_place(figure, cell->closure[0]);
    if (cell->dimension == 0) {
        uint32_t reversed = signed_cell % 2, first[] = {simplex[reversed], simplex[!reversed]};
        NDT_TRY(NDT_APPEND(figure->arena, corners, first, 2));
        return NDT_APPEND(figure->arena, corners, simplex + 2, (size_t)k - 2);
    }
    for (uint32_t i = 0; i < cell->facet_count; i++) {
        if (ndt_subject_at(figure->skeleton, cell->facets[i])->closure[0] != cell->closure[0]) {
            NDT_TRY(add_cones(figure, cell->facets[i] ^ (signed_cell % 2), simplex, corners));
        }
    }
    return NDT_OK;
}

ndt_status ndt_figure_cones(const ndt_figure *figure, uint32_t boundary, ndt_indices *corners) {
    ndt_chain facets = ndt_boundary_of(figure->cell, boundary);
    uint32_t simplex[NDT_MAX_DIMENSION];
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(add_cones(figure, facets.items[i], simplex, corners));
    }
    return NDT_OK;
}

/* A vector in the figure, and the real one that is seen as it. */
typedef struct arrow {
    double image[NDT_MAX_DIMENSION], real[NDT_MAX_DIMENSION];
} arrow;

static double image_product(const arrow *a, const arrow *b) {
    double sum = 0;
    for (int axis = 0; axis < NDT_MAX_DIMENSION; axis++) {
        sum += a->image[axis] * b->image[axis];
    }
    return sum;
}

/* Takes out of `rest` what it has along some arrows, whose images are orthogonal. */
static arrow reject(arrow rest, const arrow *along, int count) {
    for (int i = 0; i < count; i++) {
        double share = image_product(&rest, &along[i]) / image_product(&along[i], &along[i]);
        for (int axis = 0; axis < NDT_MAX_DIMENSION; axis++) {
            rest.image[axis] -= share * along[i].image[axis];
            rest.real[axis] -= share * along[i].real[axis];
        }
    }
    return rest;
}

static arrow arrow_from_first(const ndt_figure *figure, const double *image, ndt_location real,
                              ndt_location first) {
    arrow made = {0};
    for (int axis = 0; axis < NDT_MAX_DIMENSION; axis++) {
        made.real[axis] = real.real[axis] - first.real[axis];
        if (axis < figure->points.dimension) {
            made.image[axis] = image[axis] - figure->points.coordinates[axis];
        }
    }
    return made;
}

/* Interpolates between vertices that are far apart, chosen as in Gram and Schmidt's process. */
ndt_location ndt_figure_locate(const ndt_figure *figure, const double *image) {
    const ndt_check *check = figure->skeleton->check;
    const uint32_t *vertices = figure->cell->closure;
    ndt_location where = ndt_locate_point(check, vertices[0]);
    arrow basis[NDT_MAX_DIMENSION] = {0};
    int rank = 0;
    for (; rank < figure->points.dimension; rank++) {
        for (uint32_t i = 1; i < figure->points.count; i++) {
            arrow next = reject(arrow_from_first(figure, ndt_point(&figure->points, i),
                                                 ndt_locate_point(check, vertices[i]), where),
                                basis, rank);
            if (image_product(&next, &next) > image_product(&basis[rank], &basis[rank])) {
                basis[rank] = next;
            }
        }
        if (image_product(&basis[rank], &basis[rank]) == 0) {
            break;
        }
    }
    arrow rest = reject(arrow_from_first(figure, image, where, where), basis, rank);
    for (int axis = 0; axis < NDT_MAX_DIMENSION; axis++) {
        where.real[axis] -= rest.real[axis];
    }
    return where;
}

/* One simplex at a time, as the points below k; then a centre, and a probe. */
typedef struct star_view {
    const ndt_points *all;
    double scale;
    ndt_points points;
    double coordinates[(NDT_MAX_DIMENSION + 2) * NDT_MAX_DIMENSION];
    mpz_srcptr exact[NDT_MAX_DIMENSION + 2];
} star_view;

static void show_simplex(star_view *view, const uint32_t *corners) {
    int k = view->points.dimension;
    for (int i = 0; i < k; i++) {
        for (int axis = 0; axis < k; axis++) {
            view->coordinates[i * k + axis] = view->scale * ndt_point(view->all, corners[i])[axis];
        }
        view->exact[i] = ndt_points_exact(view->all, corners[i]);
    }
}

/* Any lattice points are safe, so doubles may choose them: a mean of the corners, and an uneven
 * mean of those of the first simplex. */
static void choose_centre_and_probe(star_view *view, ndt_indices corners) {
    int k = view->points.dimension;
    for (int axis = 0; axis < k; axis++) {
        double low = INFINITY, high = -INFINITY, sum = 0, probe = 0, weights = 0;
        for (size_t i = 0; i < corners.count; i++) {
            double value = view->scale * ndt_point(view->all, corners.items[i])[axis];
            double weight = i < (size_t)k ? sqrt((double)i + 2) : 0;
            low = NDT_MIN(low, value);
            high = NDT_MAX(high, value);
            sum += value;
            probe += weight * value;
            weights += weight;
        }
        view->coordinates[k * k + axis] = round(fmin(fmax(sum / (double)corners.count, low), high));
        view->coordinates[(k + 1) * k + axis] = round(fmin(fmax(probe / weights, low), high));
    }
}

/* If every simplex turns the same side to the centre, the boundary wraps around that without a
 * fold, a whole number of times. That number is 1 if the ray to the probe meets only one simplex.
 */
static bool wraps_once(star_view *view, ndt_indices corners) {
    uint32_t k = (uint32_t)view->points.dimension, simplex[NDT_MAX_DIMENSION + 1];
    int facing = 0, hits = 0;
    for (uint32_t i = 0; i <= k; i++) {
        simplex[i] = i;
    }
    for (size_t first = 0; first < corners.count; first += k) {
        show_simplex(view, corners.items + first);
        int side = ndt_orient(&view->points, simplex);
        if (side == 0 || side == -facing) {
            return false;
        }
        facing = side;
        bool hit = true;
        for (uint32_t i = 0; hit && i < k; i++) {
            simplex[i] = k + 1;
            hit = ndt_orient(&view->points, simplex) != -side;
            simplex[i] = i;
        }
        hits += hit;
    }
    return hits == 1;
}

ndt_status ndt_figure_is_star(const ndt_figure *figure, uint32_t boundary, bool *star) {
    const ndt_points *all = &figure->points;
    ndt_arena_mark mark = ndt_arena_here(figure->arena);
    ndt_indices corners = {0};
    NDT_TRY(ndt_figure_cones(figure, boundary, &corners));
    double reach = 0;
    for (size_t i = 0; i < corners.count; i++) {
        for (int axis = 0; axis < all->dimension; axis++) {
            reach = NDT_MAX(reach, fabs(ndt_point(all, corners.items[i])[axis]));
        }
    }
    star_view view = {all, .scale = !all->exact && reach < 0x1p32 ? 1 << FINE_BITS : 1};
    view.points = (ndt_points){all->dimension, (uint32_t)all->dimension + 2,   view.coordinates,
                               all->slack,     all->exact ? view.exact : NULL, NULL};
    choose_centre_and_probe(&view, corners);
    *star = wraps_once(&view, corners);
    ndt_arena_rewind(figure->arena, mark);
    return NDT_OK;
}
