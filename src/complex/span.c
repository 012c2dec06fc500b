/* A cell is the sum of the signed cones from one point over its facets, whatever its shape and its
 * holes, so its span is the sum of (anchor of facet - apex) ^ (span of facet). The apex is the
 * cell's own anchor, which makes the cones over the facets that touch it vanish unvisited.
 *
 * Each dimension of the recursion writes only the sets of that many axes, so they share one array.
 * Numerators stay integers over one denominator, which for decimals never needs adjusting. */
#include "complex/span.h"

/* The next larger set of as many axes. */
static ndt_axes next_axes(ndt_axes axes) {
    if (axes == 0) {
        return ~0U;
    }
    ndt_axes carried = axes + (axes & -axes);
    return carried | (axes ^ carried) >> (2 + __builtin_ctz(axes));
}

#define FOR_AXES(axes, span, size)                                                                 \
    for (ndt_axes axes = ndt_all_axes(size); (axes) <= ndt_all_axes((span)->complex->space);       \
         (axes) = next_axes(axes))

static void for_each_number(ndt_span *span, void (*apply)(mpz_ptr)) {
    int space = span->complex->space;
    for (int size = 0; size <= span->highest; size++) {
        FOR_AXES(axes, span, size) {
            apply(span->on[axes]);
            apply(span->held[axes]);
        }
    }
    for (int axis = 0; axis < space; axis++) {
        apply(span->step[axis]);
        apply(span->denominators[axis]);
    }
    apply(span->denominators[space]);
    apply(span->unit);
    apply(span->divisor);
    apply(span->multiple);
    apply(span->factor);
}

ndt_status ndt_span_open(ndt_arena *arena, const ndt_complex *complex, int highest,
                         ndt_span *span) {
    span->complex = complex;
    span->highest = NDT_MIN(highest, complex->space);
    span->on = NDT_NEW(arena, mpz_t, (size_t)2 << complex->space);
    if (!span->on) {
        return NDT_OUT_OF_MEMORY;
    }
    span->held = span->on + ((size_t)1 << complex->space);
    for_each_number(span, mpz_init);
    mpz_ui_pow_ui(span->unit, 10, (unsigned long)complex->places);
    mpz_set_ui(span->denominators[0], 1);
    return NDT_OK;
}

void ndt_span_close(ndt_span *span) {
    for_each_number(span, mpz_clear);
}

static void shift_left(mpz_t number, int places) {
    static const unsigned long powers[] = {1,      10,      100,      1000,      10000,
                                           100000, 1000000, 10000000, 100000000, 1000000000};
    for (; places > 0; places -= 9) {
        mpz_mul_ui(number, number, powers[NDT_MIN(places, 9)]);
    }
}

/* The step between decimals, in units of the complex's last place. */
static bool take_decimal_step(ndt_span *span, const ndt_number *from, const ndt_number *to) {
    for (int axis = 0; axis < span->complex->space; axis++) {
        if (!ndt_number_is_decimal(from[axis]) || !ndt_number_is_decimal(to[axis])) {
            return false;
        }
        int from_places = ndt_number_places(from[axis]), to_places = ndt_number_places(to[axis]);
        int places = NDT_MAX(from_places, to_places);
        if (places > span->complex->places) {
            return false;
        }
        mpz_ptr step = span->step[axis];
        if (from_places == to_places) {
            mpz_set_si(step, ndt_number_digits(to[axis]) - ndt_number_digits(from[axis]));
        } else {
            mpz_set_si(step, ndt_number_digits(to[axis]));
            mpz_set_si(span->factor, ndt_number_digits(from[axis]));
            shift_left(step, places - to_places);
            shift_left(span->factor, places - from_places);
            mpz_sub(step, step, span->factor);
        }
        shift_left(step, span->complex->places - places);
    }
    mpz_set(span->divisor, span->unit);
    return true;
}

/* Makes `common` a multiple of `other`, and leaves in span->factor what it grew by and in
 * span->multiple how often `other` now goes into it. */
static void widen_denominator(ndt_span *span, mpz_t common, const mpz_t other) {
    mpz_gcd(span->multiple, common, other);
    mpz_divexact(span->factor, other, span->multiple);
    mpz_divexact(span->multiple, common, span->multiple);
    mpz_mul(common, common, span->factor);
}

static void take_rational_step(ndt_span *span, const ndt_number *from, const ndt_number *to) {
    mpq_t start, length;
    mpq_inits(start, length, NULL);
    mpz_set_ui(span->divisor, 1);
    for (int axis = 0; axis < span->complex->space; axis++) {
        ndt_number_get(start, from[axis]);
        ndt_number_get(length, to[axis]);
        mpq_sub(length, length, start);
        widen_denominator(span, span->divisor, mpq_denref(length));
        for (int earlier = 0; earlier < axis; earlier++) {
            mpz_mul(span->step[earlier], span->step[earlier], span->factor);
        }
        mpz_mul(span->step[axis], mpq_numref(length), span->multiple);
    }
    mpq_clears(start, length, NULL);
}

/* Scales the sum of `dimension` and the step, so that the next term has the sum's denominator. */
static void align(ndt_span *span, int dimension) {
    widen_denominator(span, span->denominators[dimension], span->divisor);
    FOR_AXES(axes, span, dimension) {
        mpz_mul(span->on[axes], span->on[axes], span->factor);
    }
    for (int axis = 0; axis < span->complex->space; axis++) {
        mpz_mul(span->step[axis], span->step[axis], span->multiple);
    }
}

/* Adds step ^ (the span one dimension down). */
static void add_wedge(ndt_span *span, int dimension, bool reversed) {
    FOR_AXES(axes, span, dimension - 1) {
        for (int axis = 0; mpz_sgn(span->on[axes]) != 0 && axis < span->complex->space; axis++) {
            if (!(axes >> axis & 1) && mpz_sgn(span->step[axis]) != 0) {
                (ndt_axis_flips(axis, axes) != reversed ? mpz_submul : mpz_addmul)(
                    span->on[axes | 1U << axis], span->step[axis], span->on[axes]);
            }
        }
    }
}

static void sum_cones(ndt_span *span, const ndt_number *apex, ndt_cells base, bool reversed) {
    int dimension = base.items[0].dimension + 1;
    FOR_AXES(axes, span, dimension) {
        mpz_set_ui(span->on[axes], 0);
    }
    mpz_ptr denominator = span->denominators[dimension];
    mpz_set_ui(denominator, 1);
    bool first = true;
    for (const ndt_cell *facet = base.items; facet < base.items + base.count; facet++) {
        const ndt_number *anchor =
            ndt_point_of(span->complex, ndt_record_of(span->complex, *facet)->anchor);
        if (anchor == apex) {
            continue;
        }
        ndt_span_of_cell(span, *facet);
        if (!take_decimal_step(span, apex, anchor)) {
            take_rational_step(span, apex, anchor);
        }
        mpz_mul(span->divisor, span->divisor, span->denominators[dimension - 1]);
        if (first) {
            mpz_swap(denominator, span->divisor);
        } else if (mpz_cmp(denominator, span->divisor) != 0) {
            align(span, dimension);
        }
        add_wedge(span, dimension, reversed);
        first = false;
    }
    span->dimension = dimension;
}

void ndt_span_of_cell(ndt_span *span, ndt_cell cell) {
    if (cell.dimension == 0) {
        mpz_set_si(span->on[0], cell.reversed ? -1 : 1);
        span->dimension = 0;
        return;
    }
    const ndt_complex *complex = span->complex;
    sum_cones(span, ndt_point_of(complex, ndt_record_of(complex, cell)->anchor),
              ndt_facets_of(complex, cell), cell.reversed);
}

void ndt_span_of_cone(ndt_span *span, const ndt_number *apex, ndt_cells base) {
    sum_cones(span, apex, base, false);
}

void ndt_span_of_cycle(ndt_span *span, ndt_cells cycle) {
    uint32_t anchor = ndt_record_of(span->complex, cycle.items[0])->anchor;
    sum_cones(span, ndt_point_of(span->complex, anchor), cycle, false);
}

/* What the numerators of the latest span are divided by to give measures. */
static void measure_denominator(mpz_t denominator, const ndt_span *span) {
    mpz_fac_ui(denominator, (unsigned long)span->dimension);
    mpz_mul(denominator, denominator, span->denominators[span->dimension]);
}

static void dot(mpz_t sum, const ndt_span *span, mpz_t *other) {
    mpz_set_ui(sum, 0);
    FOR_AXES(axes, span, span->dimension) {
        mpz_addmul(sum, span->on[axes], other[axes]);
    }
}

void ndt_span_square(mpq_t square, ndt_span *span) {
    dot(mpq_numref(square), span, span->on);
    measure_denominator(span->factor, span);
    mpz_mul(mpq_denref(square), span->factor, span->factor);
    mpq_canonicalize(square);
}

bool ndt_span_beats(ndt_span *span, ndt_cells cycle, mpq_t record) {
    mpq_t square;
    mpq_init(square);
    ndt_span_of_cycle(span, cycle);
    ndt_span_square(square, span);
    bool beats = mpq_cmp(square, record) > 0;
    if (beats) {
        mpq_swap(record, square);
    }
    mpq_clear(square);
    return beats;
}

void ndt_span_volume(mpq_t volume, ndt_span *span) {
    mpz_set(mpq_numref(volume), span->on[ndt_all_axes(span->dimension)]);
    measure_denominator(mpq_denref(volume), span);
    mpq_canonicalize(volume);
}

void ndt_span_hold(ndt_span *span) {
    FOR_AXES(axes, span, span->dimension) {
        mpz_set(span->held[axes], span->on[axes]);
    }
}

int ndt_span_agreement(ndt_span *span) {
    dot(span->factor, span, span->held);
    return mpz_sgn(span->factor);
}

ndt_axes ndt_span_widest(const ndt_span *span) {
    ndt_axes widest = ndt_all_axes(span->dimension);
    FOR_AXES(axes, span, span->dimension) {
        if (mpz_cmpabs(span->on[axes], span->on[widest]) > 0) {
            widest = axes;
        }
    }
    return widest;
}
