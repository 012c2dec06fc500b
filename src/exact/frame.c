/* The frame for points that need GMP.
 *
 * Coordinates are multiplied by their common denominator, if that is of moderate size. The origin
 * is, on each axis, a coordinate of least magnitude, so that the doubles tell apart whatever
 * doubles of the real coordinates would. If the differences are then small integers, the points are
 * on the lattice. Otherwise a power of two brings the largest just below NDT_LATTICE_BOUND,
 * whatever its real size: a double, cut towards zero, is then within 1/2 of its coordinate, and no
 * predicate's polynomial can overflow. Points with a common denominator keep one, which makes their
 * exact differences cheap. */
#include "exact/frame.h"

#include "exact/integers.h"
#include "exact/rounding.h"

#include <float.h>
#include <limits.h>
#include <math.h>

enum {
    LATTICE_BITS = 52,
    COMMON_BITS = 256, /* a longer common denominator would cost more than it saves */
    UNDERFLOW_BITS = 1200,
};

typedef struct fitting {
    ndt_coordinate_reader *read;
    const void *data;
    ndt_points *points;
    bool has_common;
    mpz_t common; /* 1 without `has_common` */
    mpz_t step;   /* divides every real * common - origin; 1 without `has_common` */
    long shift;   /* local = (real * common - origin) / (step * 2^shift) */
    mpz_t origin[NDT_MAX_DIMENSION], origin_denominator[NDT_MAX_DIMENSION];
    mpz_t numerator, denominator, factor; /* the coordinate at hand, and scratch */
    mpz_t row[NDT_MAX_DIMENSION + 1];
} fitting;

ndt_frame *ndt_frame_make(ndt_arena *arena, int dimension, ndt_number unit,
                          const ndt_transform *transform) {
    size_t size = sizeof(ndt_frame) + (size_t)dimension * sizeof(ndt_number);
    ndt_frame *frame = ndt_arena_allocate(arena, 1, size);
    if (frame) {
        frame->unit = unit;
        frame->rough_unit = ndt_round_number(unit);
        frame->transform = transform;
    }
    return frame;
}

/* An m such that the fraction is below 2^m in size, and above 2^(m - 2) unless it is 0. */
static long magnitude(const mpz_t numerator, const mpz_t denominator) {
    if (mpz_sgn(numerator) == 0) {
        return LONG_MIN;
    }
    return (long)mpz_sizeinbase(numerator, 2) - (long)mpz_sizeinbase(denominator, 2) + 1;
}

static void multiply_by_common(fitting *fit, mpz_t numerator, mpz_t denominator) {
    if (fit->has_common) {
        mpz_divexact(fit->factor, fit->common, denominator);
        mpz_mul(numerator, numerator, fit->factor);
        mpz_set_ui(denominator, 1);
    }
}

static void choose_common_and_origin(fitting *fit) {
    int dimension = fit->points->dimension;
    for (int axis = 0; axis < dimension; axis++) {
        long least = LONG_MAX;
        mpz_set_ui(fit->origin_denominator[axis], 1);
        for (uint32_t point = 0; point < fit->points->count; point++) {
            fit->read(fit->numerator, fit->denominator, fit->data, point, axis);
            if (fit->has_common && !mpz_divisible_p(fit->common, fit->denominator)) {
                mpz_lcm(fit->common, fit->common, fit->denominator);
                fit->has_common = mpz_sizeinbase(fit->common, 2) <= COMMON_BITS;
            }
            long size = magnitude(fit->numerator, fit->denominator);
            if (size < least) {
                least = size;
                mpz_swap(fit->origin[axis], fit->numerator);
                mpz_swap(fit->origin_denominator[axis], fit->denominator);
            }
        }
    }
    if (!fit->has_common) {
        mpz_set_ui(fit->common, 1);
    }
    for (int axis = 0; axis < dimension; axis++) {
        multiply_by_common(fit, fit->origin[axis], fit->origin_denominator[axis]);
    }
}

/* Makes real * common - origin the coordinate at hand. */
static void read_offset(fitting *fit, uint32_t point, int axis) {
    fit->read(fit->numerator, fit->denominator, fit->data, point, axis);
    multiply_by_common(fit, fit->numerator, fit->denominator);
    if (mpz_cmp(fit->denominator, fit->origin_denominator[axis]) == 0) {
        mpz_sub(fit->numerator, fit->numerator, fit->origin[axis]);
    } else {
        mpz_mul(fit->numerator, fit->numerator, fit->origin_denominator[axis]);
        mpz_submul(fit->numerator, fit->origin[axis], fit->denominator);
        mpz_mul(fit->denominator, fit->denominator, fit->origin_denominator[axis]);
    }
}

/* Points on a coarse grid whose origin has many digits, as a city's have, thus reach the lattice.
 */
static void choose_step_and_shift(fitting *fit) {
    long largest = LONG_MIN;
    for (uint32_t point = 0; point < fit->points->count; point++) {
        for (int axis = 0; axis < fit->points->dimension; axis++) {
            read_offset(fit, point, axis);
            long size = magnitude(fit->numerator, fit->denominator);
            largest = NDT_MAX(largest, size);
            if (fit->has_common && mpz_cmp_ui(fit->step, 1) != 0) {
                mpz_gcd(fit->step, fit->step, fit->numerator);
            }
        }
    }
    if (mpz_sgn(fit->step) == 0) {
        mpz_set_ui(fit->step, 1);
    } else {
        largest -= (long)mpz_sizeinbase(fit->step, 2) - 1;
    }
    bool fits = largest == LONG_MIN || (fit->has_common && largest <= LATTICE_BITS);
    fit->shift = fits ? 0 : largest - LATTICE_BITS;
}

/* Multiplies the fraction by 2^power. */
static void shift_fraction(mpz_t numerator, mpz_t denominator, long power) {
    if (power >= 0) {
        mpz_mul_2exp(numerator, numerator, (mp_bitcnt_t)power);
    } else {
        mpz_mul_2exp(denominator, denominator, (mp_bitcnt_t)-power);
    }
}

/* Cutting a quotient that is longer than a double cuts the fraction itself. */
double ndt_cut_fraction(mpz_t quotient, const mpz_t numerator, const mpz_t denominator,
                        long shift) {
    long size = magnitude(numerator, denominator);
    if (size < shift - UNDERFLOW_BITS) {
        return 0;
    }
    long extra = NDT_MAX(DBL_MANT_DIG + 2 - size, 0), exponent = 0;
    mpz_mul_2exp(quotient, numerator, (mp_bitcnt_t)extra);
    mpz_tdiv_q(quotient, quotient, denominator);
    double mantissa = mpz_get_d_2exp(&exponent, quotient);
    return ldexp(mantissa, (int)(exponent - extra - shift));
}

/* Puts the coordinate at hand in the row, over one denominator with those on the axes before. */
static void append_to_row(fitting *fit, int axis) {
    mpz_ptr denominator = fit->row[fit->points->dimension];
    if (axis == 0) {
        mpz_set(denominator, fit->denominator);
    } else if (mpz_cmp(denominator, fit->denominator) != 0) {
        mpz_gcd(fit->factor, denominator, fit->denominator);
        mpz_divexact(fit->denominator, fit->denominator, fit->factor);
        mpz_divexact(fit->factor, denominator, fit->factor);
        mpz_mul(fit->numerator, fit->numerator, fit->factor);
        mpz_mul(denominator, denominator, fit->denominator);
        for (int earlier = 0; earlier < axis; earlier++) {
            mpz_mul(fit->row[earlier], fit->row[earlier], fit->denominator);
        }
    }
    mpz_swap(fit->row[axis], fit->numerator);
}

static ndt_status keep_row(ndt_arena *arena, fitting *fit, uint32_t point) {
    ndt_points *points = fit->points;
    if (!points->exact) {
        points->slack = 0.5;
        points->exact = NDT_NEW_ZEROED(arena, mpz_srcptr, points->count);
    }
    return points->exact
               ? ndt_integers_keep(arena, fit->row, points->dimension + 1, &points->exact[point])
               : NDT_OUT_OF_MEMORY;
}

static ndt_status place_point(ndt_arena *arena, fitting *fit, uint32_t point) {
    int dimension = fit->points->dimension;
    double *coordinates = fit->points->coordinates + (size_t)point * (size_t)dimension;
    for (int axis = 0; axis < dimension; axis++) {
        read_offset(fit, point, axis);
        mpz_divexact(fit->numerator, fit->numerator, fit->step);
        coordinates[axis] =
            ndt_cut_fraction(fit->factor, fit->numerator, fit->denominator, fit->shift);
        shift_fraction(fit->numerator, fit->denominator, -fit->shift);
        append_to_row(fit, axis);
    }
    for (int axis = 0; axis < dimension; axis++) {
        if (!mpz_divisible_p(fit->row[axis], fit->row[dimension])) {
            return keep_row(arena, fit, point);
        }
    }
    return NDT_OK;
}

/* Keeps the fraction at hand, divided by the common denominator. */
static ndt_status keep_real(ndt_arena *arena, fitting *fit, ndt_number *number) {
    mpq_t value;
    mpq_init(value);
    mpz_set(mpq_numref(value), fit->numerator);
    mpz_mul(mpq_denref(value), fit->denominator, fit->common);
    mpq_canonicalize(value);
    ndt_status status = ndt_number_from_rational(arena, value, number);
    mpq_clear(value);
    return status;
}

static ndt_status keep_frame(ndt_arena *arena, fitting *fit) {
    ndt_number unit = {0};
    mpz_set(fit->numerator, fit->step);
    mpz_set_ui(fit->denominator, 1);
    shift_fraction(fit->numerator, fit->denominator, fit->shift);
    NDT_TRY(keep_real(arena, fit, &unit));
    ndt_frame *frame = ndt_frame_make(arena, fit->points->dimension, unit, NULL);
    if (!frame) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int axis = 0; axis < fit->points->dimension; axis++) {
        mpz_set(fit->numerator, fit->origin[axis]);
        mpz_set(fit->denominator, fit->origin_denominator[axis]);
        NDT_TRY(keep_real(arena, fit, &frame->origin[axis]));
    }
    fit->points->frame = frame;
    return NDT_OK;
}

static ndt_status fit_points(ndt_arena *arena, fitting *fit, bool framed) {
    mpz_set_ui(fit->common, 1);
    choose_common_and_origin(fit);
    choose_step_and_shift(fit);
    for (uint32_t point = 0; point < fit->points->count; point++) {
        NDT_TRY(place_point(arena, fit, point));
    }
    return framed ? keep_frame(arena, fit) : NDT_OK;
}

ndt_status ndt_points_fit(ndt_arena *arena, ndt_coordinate_reader *read, const void *data,
                          bool framed, ndt_points *points) {
    int dimension = points->dimension;
    fitting fit = {.read = read, .data = data, .points = points, .has_common = true};
    mpz_inits(fit.common, fit.step, fit.numerator, fit.denominator, fit.factor, NULL);
    ndt_integers_init(fit.origin, dimension);
    ndt_integers_init(fit.origin_denominator, dimension);
    ndt_integers_init(fit.row, dimension + 1);
    ndt_status status = fit_points(arena, &fit, framed);
    ndt_integers_clear(fit.row, dimension + 1);
    ndt_integers_clear(fit.origin_denominator, dimension);
    ndt_integers_clear(fit.origin, dimension);
    mpz_clears(fit.common, fit.step, fit.numerator, fit.denominator, fit.factor, NULL);
    return status;
}
