/* Invariant: a value that has a form within the word never lies in an arena. */
#include "exact/number.h"

#include "base/hash.h"
#include "exact/integers.h"
#include "exact/rounding.h"

_Static_assert(sizeof(long) == sizeof(int64_t) && sizeof(char *) == sizeof(int64_t),
               "GMP's long and a pointer must each fill the word of a number");

static mpq_srcptr rational_of(ndt_number number) {
    return (const void *)(number.tagged - 1);
}

static ndt_status keep(ndt_arena *arena, mpq_srcptr value, ndt_number *number) {
    mpq_ptr kept = ndt_arena_allocate(arena, 1, sizeof *kept);
    if (!kept) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_integer_keep(arena, mpq_numref(value), mpq_numref(kept)));
    NDT_TRY(ndt_integer_keep(arena, mpq_denref(value), mpq_denref(kept)));
    number->tagged = (const char *)kept + 1;
    return NDT_OK;
}

static bool fit_in_word(const mpq_t value, ndt_number *number) {
    if (mpz_cmpabs_ui(mpq_numref(value), NDT_NUMBER_DIGITS_BOUND) >= 0) {
        return false;
    }
    long places = ndt_decimal_places(mpq_denref(value));
    if (places < 0 || places > NDT_NUMBER_MAX_PLACES) {
        return false;
    }
    mpz_t digits;
    mpz_init(digits);
    mpz_ui_pow_ui(digits, 10, (unsigned long)places);
    mpz_divexact(digits, digits, mpq_denref(value));
    mpz_mul(digits, digits, mpq_numref(value));
    bool fits = mpz_cmpabs_ui(digits, NDT_NUMBER_DIGITS_BOUND) < 0;
    if (fits) {
        *number = ndt_number_decimal(mpz_get_si(digits), (int)places);
    }
    mpz_clear(digits);
    return fits;
}

ndt_status ndt_number_from_rational(ndt_arena *arena, const mpq_t value, ndt_number *number) {
    return fit_in_word(value, number) ? NDT_OK : keep(arena, value, number);
}

ndt_status ndt_number_from_double(ndt_arena *arena, double value, ndt_number *number) {
    ndt_decimal shortest = ndt_shortest_decimal(value);
    mpq_t exact;
    mpq_init(exact);
    mpq_set_si(exact, shortest.digits, 1);
    ndt_rational_from_decimal(exact, mpq_numref(exact), shortest.exponent);
    ndt_status status = ndt_number_from_rational(arena, exact, number);
    mpq_clear(exact);
    return status;
}

ndt_status ndt_number_copy(ndt_arena *arena, ndt_number number, ndt_number *copy) {
    *copy = number;
    return ndt_number_is_decimal(number) ? NDT_OK : keep(arena, rational_of(number), copy);
}

void ndt_number_fraction(mpz_t numerator, mpz_t denominator, ndt_number number) {
    if (!ndt_number_is_decimal(number)) {
        mpz_set(numerator, mpq_numref(rational_of(number)));
        mpz_set(denominator, mpq_denref(rational_of(number)));
        return;
    }
    mpz_set_si(numerator, ndt_number_digits(number));
    int64_t power = 1;
    if (ndt_append_zeros(&power, ndt_number_places(number))) {
        mpz_set_si(denominator, power);
    } else {
        mpz_ui_pow_ui(denominator, 10, (unsigned long)ndt_number_places(number));
    }
}

void ndt_number_get(mpq_t value, ndt_number number) {
    ndt_number_fraction(mpq_numref(value), mpq_denref(value), number);
    if (ndt_number_is_decimal(number) && ndt_number_places(number) > 0) {
        mpq_canonicalize(value);
    }
}

static int order(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

int ndt_number_sign(ndt_number number) {
    return ndt_number_is_decimal(number) ? order(ndt_number_digits(number), 0)
                                         : mpq_sgn(rational_of(number));
}

static int compare_decimals(ndt_number a, ndt_number b) {
    int extra_places = ndt_number_places(b) - ndt_number_places(a);
    if (extra_places < 0) {
        return -compare_decimals(b, a);
    }
    int64_t digits = ndt_number_digits(a);
    return ndt_append_zeros(&digits, extra_places) ? order(digits, ndt_number_digits(b))
                                                   : ndt_number_sign(a);
}

int ndt_number_compare(ndt_number a, ndt_number b) {
    if (ndt_number_is_decimal(a) && ndt_number_is_decimal(b)) {
        return compare_decimals(a, b);
    }
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    ndt_number_get(first, a);
    ndt_number_get(second, b);
    int sign = order(mpq_cmp(first, second), 0);
    mpq_clears(first, second, NULL);
    return sign;
}

static uint64_t hash_integer(uint64_t hash, mpz_srcptr integer) {
    return ndt_hash_bytes(ndt_hash_word(hash, mpz_sgn(integer) < 0), mpz_limbs_read(integer),
                          mpz_size(integer) * sizeof(mp_limb_t));
}

uint64_t ndt_number_hash(uint64_t hash, ndt_number number) {
    if (ndt_number_is_decimal(number)) {
        return ndt_hash_word(hash, (uint64_t)ndt_number_trim(number).bits);
    }
    mpq_srcptr value = rational_of(number);
    return hash_integer(hash_integer(hash, mpq_numref(value)), mpq_denref(value));
}
