/* A value is first cut to a few bits more than a double has, with one further bit set if anything
 * was lost. Rounding that once more gives what rounding the value would, at any precision up to 53
 * bits, and so for subnormal doubles too. */
#include "exact/rounding.h"

#include "exact/integers.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CUT_BITS = 60,
    DOUBLE_DIGITS = 17, /* tell any two doubles apart */
    EXACT_POWERS = 22,  /* of ten, that a double holds */

    /* Text is padded with zeros up to these counts, and has an exponent beyond them. */
    LEADING_ZEROS = 5,
    WHOLE_DIGITS = 21,
    TEXT_MARGIN = 32, /* for a sign, a point, the zeros or an exponent, and the terminator */
};

/* MPFR pools integers for each thread, and they would leak when the thread ends. */
static void leave_mpfr(void) {
    mpfr_free_pool();
}

static double round_cut(mpfr_srcptr cut, bool inexact) {
    MPFR_DECL_INIT(marked, CUT_BITS + 1);
    mpfr_abs(marked, cut, MPFR_RNDN);
    if (inexact) {
        mpfr_nextabove(marked);
    }
    double size = mpfr_get_d(marked, MPFR_RNDN);
    leave_mpfr();
    return mpfr_sgn(cut) < 0 ? -size : size;
}

double ndt_round_rational(const mpq_t value) {
    if (mpz_sizeinbase(mpq_numref(value), 2) <= DBL_MANT_DIG &&
        mpz_sizeinbase(mpq_denref(value), 2) <= DBL_MANT_DIG) {
        return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
    }
    MPFR_DECL_INIT(cut, CUT_BITS);
    bool inexact = mpfr_set_q(cut, value, MPFR_RNDZ) != 0;
    return round_cut(cut, inexact);
}

/* The square of a cut root fits in twice the bits, so cutting `square` to those changes nothing. */
double ndt_round_root(const mpq_t square) {
    MPFR_DECL_INIT(cut_square, 2 * CUT_BITS);
    MPFR_DECL_INIT(cut, CUT_BITS);
    bool inexact = mpfr_set_q(cut_square, square, MPFR_RNDZ) != 0;
    inexact |= mpfr_sqrt(cut, cut_square, MPFR_RNDZ) != 0;
    return round_cut(cut, inexact);
}

static double round_decimal(int64_t digits, int exponent) {
    if (imaxabs(digits) <= (int64_t)1 << DBL_MANT_DIG && abs(exponent) <= EXACT_POWERS) {
        double power = 1;
        for (int i = abs(exponent); i > 0; i--) {
            power *= 10;
        }
        return exponent < 0 ? (double)digits / power : (double)digits * power;
    }
    mpq_t value;
    mpq_init(value);
    mpq_set_si(value, digits, 1);
    ndt_rational_from_decimal(value, mpq_numref(value), exponent);
    double rounded = ndt_round_rational(value);
    mpq_clear(value);
    return rounded;
}

double ndt_round_number(ndt_number number) {
    if (ndt_number_is_decimal(number)) {
        return round_decimal(ndt_number_digits(number), -ndt_number_places(number));
    }
    mpq_t value;
    mpq_init(value);
    ndt_number_get(value, number);
    double rounded = ndt_round_rational(value);
    mpq_clear(value);
    return rounded;
}

static ndt_decimal to_decimal(double value, int significant, mpfr_rnd_t direction) {
    if (value == 0) {
        return (ndt_decimal){0};
    }
    MPFR_DECL_INIT(exact, DBL_MANT_DIG);
    mpfr_set_d(exact, value, MPFR_RNDN);
    char digits[DOUBLE_DIGITS + 2];
    mpfr_exp_t point = 0;
    mpfr_get_str(digits, &point, 10, (size_t)significant, exact, direction);
    leave_mpfr();
    ndt_decimal decimal = {strtoll(digits, NULL, 10), (int)point - significant};
    for (; decimal.digits % 10 == 0; decimal.digits /= 10) {
        decimal.exponent++;
    }
    return decimal;
}

/* No two decimals of DBL_DIG digits round to one normal double, so the search can start there. Just
 * below a power of two the doubles lie closer, and the farther decimal may be the only one to fit.
 */
ndt_decimal ndt_shortest_decimal(double value) {
    static const mpfr_rnd_t directions[] = {MPFR_RNDN, MPFR_RNDA};
    for (int significant = isnormal(value) ? DBL_DIG : 1; significant < DOUBLE_DIGITS;
         significant++) {
        for (size_t i = 0; i < NDT_COUNT_OF(directions); i++) {
            ndt_decimal decimal = to_decimal(value, significant, directions[i]);
            if (round_decimal(decimal.digits, decimal.exponent) == value) {
                return decimal;
            }
        }
    }
    return to_decimal(value, DOUBLE_DIGITS, MPFR_RNDN);
}

static char *put_zeros(char *out, long count) {
    return (char *)memset(out, '0', (size_t)count) + count;
}

/* Writes the signed integer `digits` times 10^exponent as a JSON number. */
static void write_decimal(char *out, const char *digits, long exponent) {
    if (*digits == '-') {
        *out++ = *digits++;
    }
    long count = (long)strlen(digits);
    for (; count > 1 && digits[count - 1] == '0'; count--) {
        exponent++;
    }
    long point = count + exponent, power = 0;
    bool padded = point < -LEADING_ZEROS || (exponent > 0 && point > WHOLE_DIGITS);
    if (padded && labs(point - 1) <= NDT_NUMBER_MAX_EXPONENT) {
        power = point - 1;
        point = 1;
    }
    if (point <= 0) {
        out = put_zeros(stpcpy(out, "0."), -point);
    }
    for (long i = 0; i < count; i++) {
        if (i == point && i > 0) {
            *out++ = '.';
        }
        *out++ = digits[i];
    }
    out = put_zeros(out, NDT_MAX(point - count, 0));
    *out = '\0';
    if (power != 0) {
        snprintf(out, sizeof "e-32768", "e%hd", (short)power);
    }
}

static ndt_digits decimal_text(ndt_decimal decimal) {
    ndt_digits digits, text;
    snprintf(digits.string, sizeof digits.string, "%" PRId64, decimal.digits);
    write_decimal(text.string, digits.string, decimal.exponent);
    return text;
}

ndt_digits ndt_double_text(double value) {
    return isfinite(value) ? decimal_text(ndt_shortest_decimal(value)) : (ndt_digits){"null"};
}

ndt_digits ndt_double_brief(double value, int significant) {
    if (!isfinite(value)) {
        return ndt_double_text(value);
    }
    ndt_decimal rounded = to_decimal(value, significant, MPFR_RNDN);
    double brief = round_decimal(rounded.digits, rounded.exponent);
    return isinf(brief) ? decimal_text(rounded) : ndt_double_text(brief);
}

static size_t digit_bound(const mpz_t integer) {
    return mpz_sizeinbase(integer, 10);
}

static char *fraction_text(ndt_arena *arena, const mpq_t value) {
    size_t size = digit_bound(mpq_numref(value)) + digit_bound(mpq_denref(value)) + TEXT_MARGIN;
    char *text = NDT_NEW(arena, char, size);
    return text ? mpq_get_str(text, 10, value) : NULL;
}

/* The text of a value that has `places` places. */
static char *expansion_text(ndt_arena *arena, const mpq_t value, long places) {
    mpz_t integer;
    mpz_init(integer);
    mpz_ui_pow_ui(integer, 10, (unsigned long)places);
    mpz_divexact(integer, integer, mpq_denref(value));
    mpz_mul(integer, integer, mpq_numref(value));
    size_t size = NDT_MAX(digit_bound(integer), (size_t)places) + TEXT_MARGIN;
    char *text = NDT_NEW(arena, char, 2 * size);
    if (text) {
        const char *digits = mpz_get_str(text + size, 10, integer);
        write_decimal(text, digits, -places);
        if (strlen(digits + (*digits == '-')) > NDT_NUMBER_MAX_DIGITS) {
            text = fraction_text(arena, value);
        }
    }
    mpz_clear(integer);
    return text;
}

char *ndt_number_text(ndt_arena *arena, ndt_number number) {
    if (ndt_number_is_decimal(number)) {
        number = ndt_number_trim(number);
        ndt_decimal decimal = {ndt_number_digits(number), -ndt_number_places(number)};
        ndt_digits text = decimal_text(decimal);
        return ndt_text_string(arena, ndt_text_of(text.string));
    }
    mpq_t value;
    mpq_init(value);
    ndt_number_get(value, number);
    long places = ndt_decimal_places(mpq_denref(value));
    char *text = places < 0 || places > NDT_NUMBER_MAX_DIGITS
                     ? fraction_text(arena, value)
                     : expansion_text(arena, value, places);
    mpq_clear(value);
    return text;
}
