/* An exact number in one word. A decimal of up to 17 digits and 31 places lies in the word itself;
 * any other rational lies in an arena, and the word points to it. */
#ifndef NDT_EXACT_NUMBER_H
#define NDT_EXACT_NUMBER_H

#include "base/text.h"

#include <gmp.h>

/* A zeroed number is 0. One value may have several forms, such as 1.5 and 1.50. */
typedef union ndt_number {
    int64_t bits;       /* when even: 64 * digits + 2 * places, for digits / 10^places */
    const char *tagged; /* when odd: one byte past the address of a read-only mpq_t */
} ndt_number;

enum {
    NDT_NUMBER_MAX_PLACES = 31,
    NDT_NUMBER_MAX_DIGITS = 10000, /* of a decimal, its places, and each side of a fraction */
    NDT_NUMBER_MAX_EXPONENT = 400, /* in the notation 1e400 */
};

/* `digits` must be less than this in size. */
#define NDT_NUMBER_DIGITS_BOUND ((int64_t)1 << 57)

static inline ndt_number ndt_number_decimal(int64_t digits, int places) {
    return (ndt_number){.bits = digits * 64 + places * 2};
}

static inline bool ndt_number_is_decimal(ndt_number number) {
    return (number.bits & 1) == 0;
}

static inline int64_t ndt_number_digits(ndt_number decimal) {
    return decimal.bits >> 6;
}

static inline int ndt_number_places(ndt_number decimal) {
    return (int)(decimal.bits & 63) >> 1;
}

/* The same decimal with the fewest places. */
static inline ndt_number ndt_number_trim(ndt_number decimal) {
    int64_t digits = ndt_number_digits(decimal);
    int places = ndt_number_places(decimal);
    for (; places > 0 && digits % 10 == 0; places--) {
        digits /= 10;
    }
    return ndt_number_decimal(digits, places);
}

/* Multiplies by 10^count, which is not negative. False, with `*value` spoilt, on overflow. */
static inline bool ndt_append_zeros(int64_t *value, int count) {
    for (; count > 0; count--) {
        if (__builtin_mul_overflow(*value, 10, value)) {
            return false;
        }
    }
    return true;
}

/* Reads all of `text` as a decimal ("-1.5e3", "+.5", "7.") or a fraction ("-1/3"), whatever the
 * locale. Its size must be below 1e300. Fails with NDT_BAD_INPUT or NDT_LIMIT_EXCEEDED and puts a
 * static phrase in `*why` ("is not a number"), without recording that on the context: the caller
 * knows the place. */
ndt_status ndt_number_parse(ndt_arena *arena, ndt_text text, ndt_number *number, const char **why);

/* The shortest decimal that reads back as `value`, which must be finite: 0.1 gives one tenth. */
ndt_status ndt_number_from_double(ndt_arena *arena, double value, ndt_number *number);

/* Keeps `value`, in its one canonical form. */
ndt_status ndt_number_from_rational(ndt_arena *arena, const mpq_t value, ndt_number *number);

/* The same number, no longer depending on the arena that it came from. */
ndt_status ndt_number_copy(ndt_arena *arena, ndt_number number, ndt_number *copy);

void ndt_number_get(mpq_t value, ndt_number number);

/* The value as a fraction with a positive denominator, quickly: not always in lowest terms. */
void ndt_number_fraction(mpz_t numerator, mpz_t denominator, ndt_number number);

int ndt_number_sign(ndt_number number);
int ndt_number_compare(ndt_number a, ndt_number b);

/* Folds the value into a running hash. Equal values hash alike, whatever their form. */
uint64_t ndt_number_hash(uint64_t hash, ndt_number number);

#endif
