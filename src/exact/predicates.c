/* Each predicate is the sign of a determinant; determinant.c has the stages that find it. */
#include "exact/predicates.h"

#include "exact/determinant.h"
#include "exact/integers.h"
#include "exact/rounding.h"

int ndt_compare_axis_slowly(const ndt_points *points, int axis, uint32_t a, uint32_t b) {
    int dimension = points->dimension;
    mpz_srcptr first = points->exact[a], second = points->exact[b];
    if (first == second) {
        return 0;
    }
    if (first && second && mpz_cmp(&first[dimension], &second[dimension]) == 0) {
        return ndt_sign_of(mpz_cmp(&first[axis], &second[axis]));
    }
    mpz_t scaled[2]; /* each numerator, times the other's denominator */
    const uint32_t pair[2] = {a, b};
    for (int i = 0; i < 2; i++) {
        mpz_srcptr own = points->exact[pair[i]], other = points->exact[pair[!i]];
        if (own) {
            mpz_init_set(scaled[i], &own[axis]);
        } else {
            mpz_init_set_d(scaled[i], ndt_point(points, pair[i])[axis]);
        }
        if (other) {
            mpz_mul(scaled[i], scaled[i], &other[dimension]);
        }
    }
    int sign = ndt_sign_of(mpz_cmp(scaled[0], scaled[1]));
    mpz_clears(scaled[0], scaled[1], NULL);
    return sign;
}

int ndt_compare_points(const ndt_points *points, uint32_t a, uint32_t b) {
    int sign = 0;
    for (int axis = 0; sign == 0 && axis < points->dimension; axis++) {
        sign = ndt_compare_axis(points, axis, a, b);
    }
    return sign;
}

static ndt_estimate estimate_from(ndt_expansion expansion) {
    return (ndt_estimate){expansion.value, NDT_FILTER_ERROR * expansion.permanent};
}

int ndt_orient2_slowly(const ndt_points *points, int x, int y, uint32_t a, uint32_t b, uint32_t c,
                       ndt_expansion area) {
    ndt_determinant determinant = {points, (int[]){x, y}, 2, false, a, (uint32_t[]){b, c}};
    return ndt_determinant_settle(&determinant, estimate_from(area));
}

int ndt_orient3_slowly(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d,
                       ndt_expansion volume) {
    ndt_determinant determinant = {points, NULL, 3, false, a, (uint32_t[]){b, c, d}};
    return ndt_determinant_settle(&determinant, estimate_from(volume));
}

int ndt_in_circle_slowly(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c,
                         uint32_t query, ndt_expansion lifted) {
    ndt_determinant determinant = {points, NULL, 2, true, query, (uint32_t[]){a, b, c}};
    return ndt_determinant_settle(&determinant, estimate_from(lifted));
}

/* The estimate of a determinant that is not lifted, written out where it is small. */
static ndt_estimate estimate_volume(const ndt_determinant *determinant) {
    int size = determinant->axis_count;
    if (size != 2 && size != 3) {
        return ndt_determinant_estimate(determinant);
    }
    double rows[3][3] = {[2][2] = 1};
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            rows[row][column] = ndt_determinant_entry(determinant, row, column);
        }
    }
    return estimate_from(ndt_expand3(rows[0], rows[1], rows[2]));
}

int ndt_orient_on(const ndt_points *points, const int *axes, int k, const uint32_t *simplex) {
    if (k == 1) {
        return ndt_compare_axis(points, axes ? axes[0] : 0, simplex[1], simplex[0]);
    }
    ndt_determinant determinant = {points, axes, k, false, simplex[0], simplex + 1};
    return ndt_determinant_settle(&determinant, estimate_volume(&determinant));
}

int ndt_orient(const ndt_points *points, const uint32_t *simplex) {
    return ndt_orient_on(points, NULL, points->dimension, simplex);
}

int ndt_in_sphere(const ndt_points *points, const uint32_t *simplex, uint32_t query) {
    ndt_determinant determinant = {points, NULL, points->dimension, true, query, simplex};
    int sign = ndt_determinant_settle(&determinant, ndt_determinant_estimate(&determinant));
    return points->dimension % 2 ? -sign : sign;
}

int ndt_volume_sign(const ndt_points *points, const uint32_t *facets, size_t count) {
    if (count == 0) {
        return 0;
    }
    ndt_determinant first = {points, NULL, points->dimension, false, facets[0], facets};
    return ndt_determinant_sum_sign(&first, count, estimate_volume);
}

/* The simplex so far is not flat on the axes so far. A point lies in its flat exactly if adding it
 * gives a flat simplex whichever other axis is added. */
int ndt_affine_rank(const ndt_points *points, const uint32_t *indices, uint32_t count,
                    uint32_t *basis, int *axes) {
    if (count == 0) {
        return -1;
    }
    uint32_t simplex[NDT_MAX_DIMENSION + 1] = {indices[0]};
    int rank = 0, chosen[NDT_MAX_DIMENSION];
    bool used[NDT_MAX_DIMENSION] = {false};
    for (uint32_t i = 1; i < count && rank < points->dimension; i++) {
        simplex[rank + 1] = indices[i];
        for (int axis = 0; axis < points->dimension; axis++) {
            chosen[rank] = axis;
            if (!used[axis] && ndt_orient_on(points, chosen, rank + 1, simplex) != 0) {
                used[axis] = true;
                rank++;
                break;
            }
        }
    }
    if (basis) {
        memcpy(basis, simplex, ((size_t)rank + 1) * sizeof *basis);
    }
    for (int axis = 0; axes && axis < points->dimension; axis++) {
        if (used[axis]) {
            *axes++ = axis;
        }
    }
    return rank;
}

static int compare_distance_exactly(const ndt_points *points, uint32_t a, uint32_t b,
                                    ndt_number length) {
    int dimension = points->dimension;
    mpz_t vector[NDT_MAX_DIMENSION + 1], square;
    mpq_t unit, limit;
    ndt_integers_init(vector, dimension + 1);
    mpz_init(square);
    mpq_inits(unit, limit, NULL);
    ndt_points_difference(vector, points, a, b);
    for (int axis = 0; axis < dimension; axis++) {
        mpz_addmul(square, vector[axis], vector[axis]);
    }
    ndt_number_get(limit, length);
    ndt_points_unit(unit, points);
    mpq_div(limit, limit, unit);
    mpq_set_z(unit, vector[dimension]);
    mpq_mul(limit, limit, unit);
    mpq_mul(limit, limit, limit);
    int sign = -ndt_sign_of(mpq_cmp_z(limit, square));
    mpq_clears(unit, limit, NULL);
    mpz_clear(square);
    ndt_integers_clear(vector, dimension + 1);
    return sign;
}

/* With u = 2^-53, the distance between the doubles is found to within (n / 2 + 3) u of itself and
 * the local length to within 3u, together less than 2^-48. The slack moves each of n differences
 * by twice itself. An underflow is far less than that, or than a lattice distance other than 0. */
int ndt_compare_distance(const ndt_points *points, uint32_t a, uint32_t b, ndt_number length) {
    if (ndt_number_sign(length) == 0) {
        return ndt_compare_points(points, a, b) != 0;
    }
    double square = 0;
    for (int axis = 0; axis < points->dimension; axis++) {
        double difference = ndt_point(points, a)[axis] - ndt_point(points, b)[axis];
        square += difference * difference;
    }
    double real = ndt_round_number(length), unit = ndt_points_rough_unit(points);
    if (isnormal(real) && isnormal(unit)) {
        double distance = sqrt(square), local = real / unit;
        double error = 0x1p-48 * (distance + local) + 2 * points->dimension * points->slack;
        if (fabs(distance - local) > error) {
            return ndt_sign_of(distance - local);
        }
    }
    return compare_distance_exactly(points, a, b, length);
}
