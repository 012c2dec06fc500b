#include "triangulate/view.h"

#include "exact/determinant.h"
#include "exact/intersection.h"
#include "exact/linear.h"
#include "exact/predicates.h"

int ndt_view_side(const ndt_view *view, const ndt_term *facet, uint32_t point) {
    const ndt_points *points = &view->stock->set.points;
    const uint32_t *at = facet->corners;
    int sense = view->sense * facet->sign;
    if (view->dimension == 3 && points->dimension == 3) {
        return sense * ndt_orient3(points, point, at[0], at[1], at[2]);
    }
    uint32_t corners[NDT_MAX_CORNERS + 1] = {point};
    memcpy(corners + 1, at, sizeof facet->corners);
    return ndt_term_find(facet, point) >= 0
               ? 0
               : sense * ndt_orient_on(points, view->axes, view->dimension, corners);
}

bool ndt_view_straddles(const ndt_view *view, const ndt_term *facet, const uint32_t *points,
                        size_t count) {
    bool reached[3] = {false};
    for (size_t i = 0; i < count && !(reached[0] && reached[2]); i++) {
        reached[1 + ndt_view_side(view, facet, points[i])] = true;
    }
    return reached[0] && reached[2];
}

uint32_t ndt_view_point_off(const ndt_view *view, const ndt_term *facet) {
    int corner = view->dimension;
    while (corner > 0 && ndt_view_side(view, facet, view->basis.corners[corner]) == 0) {
        corner--;
    }
    return view->basis.corners[corner];
}

ndt_status ndt_view_measure(ndt_arena *arena, const ndt_view *view, ndt_simplices boundary,
                            int *sign) {
    size_t size = (size_t)view->dimension;
    uint32_t *rows = NDT_NEW(arena, uint32_t, size * boundary.count);
    if (!rows) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < boundary.count; i++) {
        ndt_term_corners(rows + size * i, &boundary.items[i]);
    }
    ndt_determinant first = {
        &view->stock->set.points, view->axes, view->dimension, false, rows[0], rows};
    *sign =
        view->sense * ndt_determinant_sum_sign(&first, boundary.count, ndt_determinant_estimate);
    return NDT_OK;
}

ndt_status ndt_view_open(ndt_arena *arena, ndt_view *view, ndt_simplices boundary) {
    view->sense = 1;
    NDT_TRY(ndt_view_measure(arena, view, boundary, &view->sense));
    uint32_t apex = boundary.items[0].corners[0];
    for (size_t i = 0; i < boundary.count; i++) {
        if (ndt_view_side(view, &boundary.items[i], apex) > 0) {
            view->basis = ndt_term_cone(apex, &boundary.items[i]);
            return NDT_OK;
        }
    }
    return ndt_stock_refuse(view->stock, "encloses nothing", apex);
}

/* The null vector of the corners, seen on the view's axes. */
void ndt_view_hyperplane(mpz_t *plane, const ndt_view *view, const ndt_term *facet) {
    const ndt_points *points = &view->stock->set.points;
    int k = view->dimension, n = points->dimension, pivots[NDT_MATRIX_ROWS];
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_matrix matrix;
    ndt_integers_init(row, n + 1);
    ndt_matrix_init(&matrix, k, k + 1);
    for (int i = 0; i < k; i++) {
        ndt_points_homogeneous(row, points, facet->corners[i]);
        for (int j = 0; j <= k; j++) {
            mpz_set(matrix.at[i][j], row[j < k ? view->axes[j] : n]);
        }
    }
    ndt_matrix_null_vector(row, &matrix, pivots, ndt_matrix_reduce(&matrix, pivots), 0);
    for (int axis = 0, j = 0; axis <= n; axis++) {
        if (axis == n || (j < k && view->axes[j] == axis)) {
            mpz_set(plane[axis], row[j++]);
        } else {
            mpz_set_ui(plane[axis], 0);
        }
    }
    uint32_t off = ndt_view_point_off(view, facet);
    ndt_points_homogeneous(row, points, off);
    if (ndt_hyperplane_side(plane, row, n) != ndt_view_side(view, facet, off)) {
        ndt_integers_negate(plane, n + 1);
    }
    ndt_matrix_clear(&matrix);
    ndt_integers_clear(row, n + 1);
}

/* ndt_in_sphere() within a flat. Each point is lifted by its squared distance from one fixed point,
 * so that the answers fit together even if the flat is not quite one. */
static int in_sphere_of_flat(const ndt_view *view, const ndt_term *simplex, uint32_t point) {
    const ndt_points *points = &view->stock->set.points;
    int k = view->dimension, n = points->dimension;
    mpz_t vector[NDT_MAX_DIMENSION + 1];
    ndt_matrix matrix;
    ndt_integers_init(vector, n + 1);
    ndt_matrix_init(&matrix, k + 2, k + 2);
    for (int i = 0; i <= k + 1; i++) {
        ndt_points_difference(vector, points, view->basis.corners[0],
                              i <= k ? simplex->corners[i] : point);
        for (int j = 0; j <= k; j++) {
            mpz_mul(matrix.at[i][j], vector[j == 0 ? n : view->axes[j - 1]], vector[n]);
        }
        for (int axis = 0; axis < n; axis++) {
            mpz_addmul(matrix.at[i][k + 1], vector[axis], vector[axis]);
        }
    }
    ndt_matrix_determinant(vector[0], &matrix);
    int sign = -mpz_sgn(vector[0]);
    ndt_matrix_clear(&matrix);
    ndt_integers_clear(vector, n + 1);
    return sign;
}

/* Lifting a corner a little raises the sphere over the points on its side of the opposite facet. */
bool ndt_view_encloses(const ndt_view *view, const ndt_term *simplex, uint32_t point) {
    const ndt_points *points = &view->stock->set.points;
    int sign = view->dimension == points->dimension ? ndt_in_sphere(points, simplex->corners, point)
                                                    : in_sphere_of_flat(view, simplex, point);
    if (sign != 0) {
        return sign * simplex->sign * view->sense > 0;
    }
    uint32_t greatest = point;
    for (int corner = 0; corner < simplex->count; corner++) {
        if (ndt_compare_points(points, simplex->corners[corner], greatest) > 0) {
            ndt_term facet = ndt_term_facet(simplex, corner);
            int side = ndt_view_side(view, &facet, point);
            greatest = side == 0 ? greatest : simplex->corners[corner];
            sign = side == 0 ? sign : side;
        }
    }
    return sign > 0;
}

void ndt_view_box(double *box, const ndt_view *view, const ndt_term *simplex) {
    const ndt_points *points = &view->stock->set.points;
    for (int j = 0; j < view->dimension; j++) {
        double low = ndt_point(points, simplex->corners[0])[view->axes[j]], high = low;
        for (int i = 1; i < simplex->count; i++) {
            double value = ndt_point(points, simplex->corners[i])[view->axes[j]];
            low = NDT_MIN(low, value);
            high = NDT_MAX(high, value);
        }
        box[j] = low;
        box[view->dimension + j] = high;
    }
}

const double *ndt_view_boxes(ndt_arena *arena, const ndt_view *view, ndt_simplices simplices) {
    size_t size = 2 * (size_t)view->dimension;
    double *bounds = NDT_NEW(arena, double, size *simplices.count);
    for (size_t i = 0; bounds && i < simplices.count; i++) {
        ndt_view_box(bounds + size * i, view, &simplices.items[i]);
    }
    return bounds;
}
