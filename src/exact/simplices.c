/* How two simplices meet.
 *
 * In homogeneous coordinates a common point is a set of weights, none negative and not all 0, with
 * which the corners of one simplex add up to the same row as those of the other. Such weights form
 * a cone, so solutions can be added. For each corner a linear program looks for a solution that
 * uses it, and the sum of those found uses every corner that any solution can. That sum is inside
 * the intersection, whose flat is where the flats of the used corners meet. */
#include "exact/intersection.h"

#include "base/boxes.h"
#include "exact/linear.h"
#include "exact/predicates.h"

enum {
    MAX_CORNERS = 2 * (NDT_MAX_DIMENSION + 1),
};

static void box_of(double *box, const ndt_points *points, ndt_simplex simplex) {
    ndt_box_start(box, ndt_point(points, simplex.corners[0]), points->dimension);
    for (int i = 1; i < simplex.count; i++) {
        ndt_box_widen(box, ndt_point(points, simplex.corners[i]), points->dimension);
    }
}

/* The flat that both simplices span, as the axes on which it projects one to one. */
typedef struct span {
    const ndt_points *points;
    int rank, axes[NDT_MAX_DIMENSION];
} span;

/* Whether b lies strictly beyond the hyperplane through the corners of a, but for the corner
 * `omitted` if there is one of that number. */
static bool lies_beyond(const span *flat, ndt_simplex a, int omitted, ndt_simplex b) {
    uint32_t simplex[NDT_MAX_DIMENSION + 1];
    for (int i = 0; i < flat->rank; i++) {
        simplex[i] = a.corners[i + (i >= omitted)];
    }
    int side = 0;
    for (int i = 0; i < b.count; i++) {
        simplex[flat->rank] = b.corners[i];
        int sign = ndt_orient_on(flat->points, flat->axes, flat->rank, simplex);
        if (sign == 0 || sign == -side) {
            return false;
        }
        side = sign;
    }
    if (omitted == a.count) {
        return true;
    }
    simplex[flat->rank] = a.corners[omitted];
    return ndt_orient_on(flat->points, flat->axes, flat->rank, simplex) != side;
}

/* Whether the hyperplane of a, or of a facet of a, keeps it apart from b. */
static bool separates(const span *flat, ndt_simplex a, ndt_simplex b) {
    if (a.count == flat->rank) {
        return lies_beyond(flat, a, a.count, b);
    }
    for (int omitted = 0; a.count == flat->rank + 1 && omitted < a.count; omitted++) {
        if (lies_beyond(flat, a, omitted, b)) {
            return true;
        }
    }
    return false;
}

/* `corners` are those of a, then those of b. */
static bool are_plainly_apart(const ndt_points *points, const uint32_t *corners, ndt_simplex a,
                              ndt_simplex b) {
    double box_a[2 * NDT_MAX_DIMENSION], box_b[2 * NDT_MAX_DIMENSION];
    box_of(box_a, points, a);
    box_of(box_b, points, b);
    if (!ndt_boxes_meet(box_a, box_b, points->dimension)) {
        return true;
    }
    span flat = {.points = points};
    flat.rank = ndt_affine_rank(points, corners, (uint32_t)(a.count + b.count), NULL, flat.axes);
    bool independent = flat.rank + 1 == a.count + b.count;
    return independent || (flat.rank > 0 && (separates(&flat, a, b) || separates(&flat, b, a)));
}

/* The equations on the weights, one column for each corner. Row i is solved for the weight
 * basis[i], whose coefficient is `scale`. */
typedef struct program {
    ndt_matrix equations;
    int rank, basis[NDT_MATRIX_ROWS];
    mpz_t scale, weights[MAX_CORNERS];
} program;

static void start_program(program *lp, const ndt_points *points, const uint32_t *corners,
                          int first_count, int count) {
    int size = points->dimension + 1;
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, size);
    ndt_integers_init(lp->weights, count);
    ndt_matrix_init(&lp->equations, size, count);
    for (int corner = 0; corner < count; corner++) {
        ndt_points_homogeneous(row, points, corners[corner]);
        if (corner >= first_count) {
            ndt_integers_negate(row, size);
        }
        for (int i = 0; i < size; i++) {
            mpz_swap(lp->equations.at[i][corner], row[i]);
        }
    }
    ndt_integers_clear(row, size);
    lp->rank = ndt_matrix_reduce(&lp->equations, lp->basis);
    mpz_init_set(lp->scale, lp->equations.at[0][lp->basis[0]]);
}

static void end_program(program *lp) {
    mpz_clear(lp->scale);
    ndt_integers_clear(lp->weights, lp->equations.columns);
    ndt_matrix_clear(&lp->equations);
}

/* The row of the first weight that using `corner` would make negative, or -1. */
static int blocking_row(const program *lp, int corner) {
    int found = -1;
    for (int row = 0; row < lp->rank; row++) {
        if (mpz_sgn(lp->equations.at[row][corner]) > 0 &&
            (found < 0 || lp->basis[row] < lp->basis[found])) {
            found = row;
        }
    }
    return found;
}

/* Adds a solution that uses `corner`, if there is one. This is the dual simplex method, which
 * cannot cycle when it always takes the first weight that will do (Bland's rule). */
static void try_corner(program *lp, int corner) {
    ndt_matrix *equations = &lp->equations;
    for (int row = blocking_row(lp, corner); row >= 0; row = blocking_row(lp, corner)) {
        int entering = 0;
        while (entering < equations->columns && mpz_sgn(equations->at[row][entering]) >= 0) {
            entering++;
        }
        if (entering == equations->columns) {
            return;
        }
        ndt_matrix_pivot(equations, row, entering, lp->scale);
        lp->basis[row] = entering;
    }
    mpz_add(lp->weights[corner], lp->weights[corner], lp->scale);
    for (int row = 0; row < lp->rank; row++) {
        mpz_ptr weight = lp->weights[lp->basis[row]];
        mpz_sub(weight, weight, equations->at[row][corner]);
    }
}

static int dimension_of(const program *lp, const ndt_points *points, const uint32_t *corners,
                        int first_count) {
    uint32_t used[MAX_CORNERS], count = 0, from_first = 0;
    for (int corner = 0; corner < lp->equations.columns; corner++) {
        if (mpz_sgn(lp->weights[corner]) > 0) {
            used[count++] = corners[corner];
            from_first += corner < first_count;
        }
    }
    if (count == 0) {
        return -1;
    }
    return ndt_affine_rank(points, used, from_first, NULL, NULL) +
           ndt_affine_rank(points, used + from_first, count - from_first, NULL, NULL) -
           ndt_affine_rank(points, used, count, NULL, NULL);
}

static void weigh_corners(mpz_t *point, const program *lp, const ndt_points *points,
                          ndt_simplex first) {
    int size = points->dimension + 1;
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, size);
    for (int i = 0; i < size; i++) {
        mpz_set_ui(point[i], 0);
    }
    for (int corner = 0; corner < first.count; corner++) {
        ndt_points_homogeneous(row, points, first.corners[corner]);
        for (int i = 0; i < size; i++) {
            mpz_addmul(point[i], row[i], lp->weights[corner]);
        }
    }
    ndt_integers_reduce(point, size);
    ndt_integers_clear(row, size);
}

int ndt_simplices_meet(mpz_t *point, const ndt_points *points, ndt_simplex a, ndt_simplex b) {
    uint32_t corners[MAX_CORNERS];
    memcpy(corners, a.corners, (size_t)a.count * sizeof *corners);
    memcpy(corners + a.count, b.corners, (size_t)b.count * sizeof *corners);
    if (are_plainly_apart(points, corners, a, b)) {
        return -1;
    }
    program lp;
    start_program(&lp, points, corners, a.count, a.count + b.count);
    for (int corner = 0; corner < a.count + b.count; corner++) {
        if (mpz_sgn(lp.weights[corner]) == 0) {
            try_corner(&lp, corner);
        }
    }
    int dimension = dimension_of(&lp, points, corners, a.count);
    if (point && dimension >= 0) {
        weigh_corners(point, &lp, points, a);
    }
    end_program(&lp);
    return dimension;
}
