/* The directions are the eigenvectors of the covariance, found by Jacobi's rotations.
 *
 * Each point becomes its offset from the least one, scaled by a power of two to integers, and the
 * covariance is summed in those without rounding: so neither order nor translation can show. The
 * rotations skip exact zeros, so an axis on which the points agree stays an exact normal. Squaring
 * loses the width of a needle, so a needle is fitted once more, along the directions just found. */
#include "triangulate/flat.h"

#include "exact/predicates.h"
#include "exact/rounding.h"

#include <math.h>
#include <string.h>

__extension__ typedef __int128 wide;

/* Inlined with a constant dimension, the loops unroll. */
#define UNROLLED static inline __attribute__((always_inline))

enum {
    MAX_SWEEPS = 32, /* convergence is quadratic, and takes fewer than ten */
};

typedef double matrix[NDT_MAX_DIMENSION][NDT_MAX_DIMENSION];

typedef struct cloud {
    const ndt_points *points;
    const uint32_t *indices;
    uint32_t count;
    double reach; /* no offset is larger, on any axis */
} cloud;

static void exact_offset(double *offset, const ndt_points *points, uint32_t from, uint32_t to) {
    mpq_t start, end;
    mpq_inits(start, end, NULL);
    for (int axis = 0; axis < points->dimension; axis++) {
        ndt_points_local(start, points, from, axis);
        ndt_points_local(end, points, to, axis);
        mpq_sub(end, end, start);
        offset[axis] = ndt_round_rational(end);
    }
    mpq_clears(start, end, NULL);
}

UNROLLED void offset_of(double *offset, const ndt_flat *flat, const ndt_points *points,
                        uint32_t point, int n) {
    for (int axis = 0; axis < n; axis++) {
        offset[axis] = ndt_point(points, point)[axis] - ndt_point(points, flat->anchor)[axis];
    }
    if (flat->minute) {
        exact_offset(offset, points, flat->anchor, point);
    }
}

UNROLLED double dot(const double *a, const double *b, int n) {
    double sum = 0;
    for (int axis = 0; axis < n; axis++) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

UNROLLED double reach_of(const ndt_flat *flat, cloud set, int n) {
    double reach = 0, offset[NDT_MAX_DIMENSION];
    for (uint32_t i = 0; i < set.count; i++) {
        offset_of(offset, flat, set.points, set.indices[i], n);
        for (int axis = 0; axis < n; axis++) {
            reach = NDT_MAX(reach, fabs(offset[axis]));
        }
    }
    return reach;
}

/* A multiple of the covariance: on the axes, where it also finds the centroid, or `turned` to the
 * flat's directions. */
UNROLLED void covary(matrix covariance, ndt_flat *flat, cloud set, bool turned, int n) {
    /* Turning lengthens a coordinate at most four times, and the sums stay below 2^62. */
    int exponent = 0;
    (void)frexp(set.reach * set.count, &exponent);
    double scale = ldexp(1, NDT_MIN(60 - exponent, 1000));
    int64_t sums[NDT_MAX_DIMENSION];
    wide products[NDT_MAX_DIMENSION][NDT_MAX_DIMENSION];
    for (int row = 0; row < n; row++) {
        sums[row] = 0;
        memset(products[row], 0, (size_t)n * sizeof(wide));
    }
    for (uint32_t i = 0; i < set.count; i++) {
        double offset[NDT_MAX_DIMENSION];
        int64_t whole[NDT_MAX_DIMENSION];
        offset_of(offset, flat, set.points, set.indices[i], n);
        for (int row = 0; row < n; row++) {
            double value = turned ? dot(offset, flat->directions[row], n) : offset[row];
            whole[row] = (int64_t)(value * scale);
            sums[row] += whole[row];
            for (int column = 0; column <= row; column++) {
                products[row][column] += (wide)whole[row] * whole[column];
            }
        }
    }
    for (int row = 0; row < n; row++) {
        for (int column = 0; column <= row; column++) {
            covariance[row][column] = covariance[column][row] =
                (double)(products[row][column] * set.count - (wide)sums[row] * sums[column]);
        }
        if (!turned) {
            flat->centroid[row] = (double)sums[row] / (scale * set.count);
        }
    }
}

static inline void turn(double *a, double *b, double cosine, double sine) {
    double first = *a, second = *b;
    *a = cosine * first - sine * second;
    *b = sine * first + cosine * second;
}

/* Turns directions p and q so that their covariance vanishes. Returns false if the angle would be
 * lost in rounding. */
UNROLLED bool rotate(matrix covariance, matrix directions, int p, int q, int n) {
    double mixed = covariance[p][q], gap = covariance[q][q] - covariance[p][p];
    if (fabs(mixed) <= 0x1p-52 * (fabs(covariance[p][p]) + fabs(covariance[q][q]))) {
        return false;
    }
    double root = sqrt(gap * gap + 4 * mixed * mixed), run = fabs(gap) + root;
    double rise = gap < 0 ? -2 * mixed : 2 * mixed, inverse = 1 / sqrt(2 * root * run);
    double cosine = run * inverse, sine = rise * inverse, shift = mixed * rise / run;
    covariance[p][p] -= shift;
    covariance[q][q] += shift;
    covariance[p][q] = covariance[q][p] = 0;
    for (int k = 0; k < n; k++) {
        if (k != p && k != q) {
            turn(&covariance[p][k], &covariance[q][k], cosine, sine);
            covariance[k][p] = covariance[p][k];
            covariance[k][q] = covariance[q][k];
        }
        turn(&directions[p][k], &directions[q][k], cosine, sine);
    }
    return true;
}

static inline void swap(double *a, double *b) {
    double first = *a;
    *a = *b;
    *b = first;
}

/* Leaves the variances on the diagonal, falling, and turns the directions to match. */
UNROLLED void diagonalise(matrix covariance, matrix directions, int n) {
    bool turning = true;
    for (int sweep = 0; turning && sweep < MAX_SWEEPS; sweep++) {
        turning = false;
        for (int p = 0; p < n; p++) {
            for (int q = p + 1; q < n; q++) {
                turning |= rotate(covariance, directions, p, q, n);
            }
        }
    }
    for (int i = 1; i < n; i++) {
        for (int at = i; at > 0 && covariance[at][at] > covariance[at - 1][at - 1]; at--) {
            swap(&covariance[at][at], &covariance[at - 1][at - 1]);
            for (int axis = 0; axis < n; axis++) {
                swap(&directions[at][axis], &directions[at - 1][axis]);
            }
        }
    }
}

UNROLLED void fit(ndt_flat *flat, cloud set, int n) {
    set.reach = reach_of(flat, set, n);
    if (set.points->slack > 0x1p-36 * set.reach) {
        flat->minute = true;
        set.reach = reach_of(flat, set, n);
    }
    for (int row = 0; row < n; row++) {
        for (int axis = 0; axis < n; axis++) {
            flat->directions[row][axis] = row == axis;
        }
    }
    matrix covariance;
    for (int pass = 0; pass < 2; pass++) {
        covary(covariance, flat, set, pass > 0, n);
        diagonalise(covariance, flat->directions, n);
        bool needle = false;
        for (int row = 1; row < n && row < flat->dimension; row++) {
            needle |= covariance[row][row] < 0x1p-20 * covariance[0][0];
        }
        if (!needle) {
            return;
        }
    }
}

void ndt_flat_fit(ndt_flat *flat, const ndt_points *points, const uint32_t *indices, uint32_t count,
                  int dimension) {
    flat->dimension = dimension;
    flat->minute = false;
    flat->anchor = indices[0];
    for (uint32_t i = 1; i < count; i++) {
        if (ndt_compare_points(points, indices[i], flat->anchor) < 0) {
            flat->anchor = indices[i];
        }
    }
    cloud set = {points, indices, count, 0};
    if (points->dimension == 3) {
        fit(flat, set, 3);
    } else {
        fit(flat, set, points->dimension);
    }
}

double ndt_flat_distance(const ndt_flat *flat, const ndt_points *points, uint32_t point) {
    int n = points->dimension;
    double offset[NDT_MAX_DIMENSION], distance = 0;
    offset_of(offset, flat, points, point, n);
    for (int axis = 0; axis < n; axis++) {
        offset[axis] -= flat->centroid[axis];
    }
    for (int normal = flat->dimension; normal < n; normal++) {
        double height = fabs(dot(offset, flat->directions[normal], n));
        distance = distance == 0 ? height : hypot(distance, height);
    }
    return distance;
}

ndt_status ndt_flat_project(ndt_arena *arena, const ndt_flat *flat, const ndt_points *points,
                            const uint32_t *indices, uint32_t count, ndt_points *image) {
    int32_t rows[NDT_MAX_DIMENSION * NDT_MAX_DIMENSION], *entry = rows;
    for (int row = 0; row < flat->dimension; row++) {
        for (int axis = 0; axis < points->dimension; axis++) {
            double scaled = flat->directions[row][axis] * 0x1p26;
            *entry++ = (int32_t)(scaled + copysign(0.5, scaled));
        }
    }
    return ndt_points_map(arena, points, indices, count, rows, flat->dimension, image);
}

bool ndt_flat_exceeds(const ndt_flat *flat, const ndt_points *points, const uint32_t *indices,
                      uint32_t count, double tolerance, uint32_t *farthest, double *distance) {
    *farthest = indices[0];
    *distance = 0;
    for (uint32_t i = 0; i < count; i++) {
        double own = ndt_flat_distance(flat, points, indices[i]);
        *farthest = own > *distance ? indices[i] : *farthest;
        *distance = NDT_MAX(*distance, own);
    }
    *distance *= ndt_points_rough_unit(points);
    /* Rounding must not fail a point that is exactly at the tolerance, nor pass one at 0. */
    return *distance * (1 - 0x1p-40) > tolerance || tolerance == 0;
}

ndt_status ndt_check_planarity_tolerance(ndt_context *context, double tolerance) {
    if (tolerance >= 0 && tolerance <= 1e100) {
        return NDT_OK;
    }
    return NDT_FAIL(context, NDT_BAD_ARGUMENT, "planarity_d2p_tol must be from 0 to 1e100");
}
