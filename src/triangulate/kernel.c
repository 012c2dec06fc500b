/* The kernel of a region is what its box keeps when it is clipped by every facet. A point near its
 * middle is rounded to as few decimal places as leave it inside. Of very many facets, the
 * later ones clip only if they do not see that point. */
#include "triangulate/fill.h"

#include "exact/intersection.h"
#include "exact/linear.h"
#include "exact/polytope.h"

#include <math.h>

enum {
    CENTRING_WALLS = 64,
};

typedef struct wall {
    ndt_hyperplane plane;
    const ndt_view *view;
    const ndt_term *facet;
} wall;

static void exact_wall(mpz_t *row, const ndt_hyperplane *plane) {
    const wall *self = (const wall *)plane;
    int k = self->view->dimension, n = self->view->stock->set.points.dimension;
    mpz_t full[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(full, n + 1);
    ndt_view_hyperplane(full, self->view, self->facet);
    for (int j = 0; j <= k; j++) {
        mpz_swap(row[j], full[j < k ? self->view->axes[j] : n]);
    }
    ndt_integers_clear(full, n + 1);
}

/* The doubles are the row scaled to at most 1, each off by 2^-52 of itself or by an underflow. */
static void estimate_wall(wall *self, double reach) {
    int k = self->view->dimension;
    ndt_hyperplane *plane = &self->plane;
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, k + 1);
    exact_wall(row, plane);
    size_t bits = 0;
    for (int j = 0; j <= k; j++) {
        bits = NDT_MAX(bits, mpz_sizeinbase(row[j], 2));
    }
    for (int j = 0; j <= k; j++) {
        long exponent = 0;
        double value = mpz_get_d_2exp(&exponent, row[j]);
        *(j < k ? &plane->normal[j] : &plane->offset) = scalbln(value, exponent - (long)bits);
        plane->norm += j < k ? fabs(plane->normal[j]) : 0;
    }
    plane->error = 0x1p-47 * (plane->norm * reach + fabs(plane->offset));
    ndt_integers_clear(row, k + 1);
}

static ndt_status make_box(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                           ndt_polytope *box) {
    int k = view->dimension;
    const double *bounds = ndt_view_boxes(arena, view, region);
    ndt_hyperplane *planes = NDT_NEW_ZEROED(arena, ndt_hyperplane, 2 * (size_t)k);
    const ndt_hyperplane *sides[2 * NDT_MAX_DIMENSION];
    if (!bounds || !planes) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int j = 0; j < 2 * k; j++) {
        double sign = j < k ? 1 : -1, offset = -INFINITY;
        for (size_t i = 0; i < region.count; i++) {
            offset = fmax(offset, -sign * bounds[2 * (size_t)k * i + (size_t)j]);
        }
        planes[j] = (ndt_hyperplane){.offset = ceil(offset) + 1, .norm = 1};
        planes[j].normal[j % k] = sign;
        planes[j].error = 0x1p-47 * fabs(planes[j].offset);
        sides[j] = &planes[j];
    }
    for (int j = 0; j < 2 * k; j++) {
        planes[j].error += 0x1p-47 * fabs(planes[(j + k) % (2 * k)].offset);
    }
    return ndt_polytope_box(arena, sides, k, box);
}

/* Makes `point` a row of numerators on the view's axes, and a denominator. */
static void round_inside(mpz_t *point, const ndt_polytope *kernel, const wall *walls,
                         size_t count) {
    int k = kernel->dimension;
    mpq_t middle[NDT_MAX_DIMENSION];
    for (int j = 0; j < k; j++) {
        mpq_init(middle[j]);
    }
    ndt_polytope_sample(middle, kernel);
    for (unsigned long places = 0, passed = 0; passed < count; places++) {
        mpz_ui_pow_ui(point[k], 10, places);
        for (int j = 0; j < k; j++) {
            mpz_fdiv_q_2exp(point[j], mpq_denref(middle[j]), 1);
            mpz_addmul(point[j], mpq_numref(middle[j]), point[k]);
            mpz_fdiv_q(point[j], point[j], mpq_denref(middle[j]));
        }
        passed = 0;
        while (passed < count && ndt_hyperplane_side_of(&walls[passed].plane, point, k) > 0) {
            passed++;
        }
    }
    for (int j = 0; j < k; j++) {
        mpq_clear(middle[j]);
    }
}

/* Whether a simplex, or its flat, has a point that is `seen` so. It then goes to `point`. */
static bool lift(mpz_t *point, const ndt_view *view, const ndt_term *simplex, mpz_t *seen,
                 bool whole_flat) {
    const ndt_points *points = &view->stock->set.points;
    int k = view->dimension, n = points->dimension;
    mpz_t row[NDT_MAX_DIMENSION + 1], weights[NDT_MAX_DIMENSION + 2];
    ndt_matrix matrix;
    ndt_integers_init(row, n + 1);
    ndt_integers_init(weights, k + 2);
    ndt_matrix_init(&matrix, k + 1, k + 2);
    for (int i = 0; i <= k; i++) {
        ndt_points_homogeneous(row, points, simplex->corners[i]);
        for (int j = 0; j <= k; j++) {
            mpz_set(matrix.at[j][i], row[j < k ? view->axes[j] : n]);
        }
        mpz_set(matrix.at[i][k + 1], seen[i]);
    }
    bool holds = ndt_matrix_solve(weights, &matrix) == 0;
    for (int i = 0; holds && i <= k; i++) {
        holds = whole_flat || mpz_sgn(weights[i]) >= 0;
    }
    for (int i = 0; holds && i <= k; i++) {
        ndt_points_homogeneous(row, points, simplex->corners[i]);
        for (int axis = 0; axis <= n; axis++) {
            mpz_addmul(point[axis], row[axis], weights[i]);
        }
    }
    ndt_matrix_clear(&matrix);
    ndt_integers_clear(weights, k + 2);
    ndt_integers_clear(row, n + 1);
    return holds;
}

/* The other coordinates come from a simplex around the point, so that it stays close to a bent
 * cell. If the facets are closed, the cone from a vertex over one of them is such a simplex. */
static ndt_status add_point(const ndt_view *view, ndt_simplices region, mpz_t *seen,
                            uint32_t *point) {
    int n = view->stock->set.points.dimension;
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, n + 1);
    bool lifted = false;
    for (size_t i = 0; !lifted && view->dimension < n && i < region.count; i++) {
        ndt_term cone = ndt_term_cone(region.items[0].corners[0], &region.items[i]);
        lifted = lift(row, view, &cone, seen, false);
    }
    if (!lifted) {
        lift(row, view, &view->basis, seen, true);
    }
    ndt_status status = ndt_point_set_add(&view->stock->set, row, point);
    ndt_integers_clear(row, n + 1);
    return status;
}

/* Brings to the front of `walls` one that does not see the point, if there is one. The search goes
 * on where the last one stopped. */
static bool find_blind(wall *walls, size_t count, mpz_t *point, size_t *cursor) {
    for (size_t i = 0; i < count; i++) {
        wall *other = &walls[++*cursor % count], first = walls[0];
        if (ndt_hyperplane_side_of(&other->plane, point, other->view->dimension) <= 0) {
            walls[0] = *other;
            *other = first;
            return true;
        }
    }
    return false;
}

static ndt_status find_point(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                             bool *found, mpz_t *point) {
    ndt_polytope kernel, outside;
    wall *walls = NDT_NEW(arena, wall, region.count);
    NDT_TRY(walls ? make_box(arena, view, region, &kernel) : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < region.count; i++) {
        walls[i] = (wall){{.exact = exact_wall}, view, &region.items[i]};
    }
    double reach = kernel.reach;
    for (size_t i = 0, cursor = 0; kernel.count > 0; i++) {
        if (i >= NDT_MIN(region.count, CENTRING_WALLS)) {
            round_inside(point, &kernel, walls, i);
            if (!find_blind(walls + i, region.count - i, point, &cursor)) {
                break;
            }
        }
        ndt_polytope whole = kernel;
        estimate_wall(&walls[i], reach);
        NDT_TRY(ndt_polytope_split(arena, &whole, &walls[i].plane, &outside, &kernel));
    }
    *found = kernel.count > 0;
    return NDT_OK;
}

ndt_status ndt_region_kernel(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                             bool *found, uint32_t *point) {
    mpz_t seen[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(seen, view->dimension + 1);
    ndt_status status = find_point(arena, view, region, found, seen);
    if (status == NDT_OK && *found && point) {
        status = add_point(view, region, seen, point);
    }
    ndt_integers_clear(seen, view->dimension + 1);
    return status;
}
