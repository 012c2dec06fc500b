/* Text to exact numbers. One scan checks the form and adds up the digits as far as a word holds
 * them; only a number that outgrows the word is read again, by GMP. */
#include "exact/integers.h"
#include "exact/number.h"

enum {
    LARGEST_POWER = 300, /* of ten, which a number must stay below */
};

typedef struct scanner {
    const char *at, *end;
} scanner;

/* The parts of a number as it is written. */
typedef struct spelling {
    bool negative;
    ndt_text whole, fraction, denominator;
    int64_t digits;   /* of `whole` and `fraction` together, saturated */
    int64_t exponent; /* saturated */
} spelling;

static inline bool take(scanner *scan, char wanted) {
    bool found = scan->at < scan->end && *scan->at == wanted;
    scan->at += found;
    return found;
}

/* Whether the sign, if there is one, is a minus. */
static inline bool take_sign(scanner *scan) {
    return !take(scan, '+') && take(scan, '-');
}

/* Appends a run of digits to `*value`, which stops growing at NDT_NUMBER_DIGITS_BOUND. */
static inline ndt_text take_digits(scanner *scan, int64_t *value) {
    const char *start = scan->at;
    for (; scan->at < scan->end && *scan->at >= '0' && *scan->at <= '9'; scan->at++) {
        if (*value < NDT_NUMBER_DIGITS_BOUND) {
            *value = *value * 10 + (*scan->at - '0');
        }
    }
    return (ndt_text){start, (size_t)(scan->at - start)};
}

static bool scan_number(ndt_text text, spelling *number) {
    scanner scan = {text.bytes, text.bytes + text.size};
    number->negative = take_sign(&scan);
    number->whole = take_digits(&scan, &number->digits);
    if (take(&scan, '/')) {
        int64_t denominator = 0;
        number->denominator = take_digits(&scan, &denominator);
        return number->whole.size > 0 && denominator > 0 && scan.at == scan.end;
    }
    if (take(&scan, '.')) {
        number->fraction = take_digits(&scan, &number->digits);
    }
    if (take(&scan, 'e') || take(&scan, 'E')) {
        int sign = take_sign(&scan) ? -1 : 1;
        if (take_digits(&scan, &number->exponent).size == 0) {
            return false;
        }
        number->exponent *= sign;
    }
    return number->whole.size + number->fraction.size > 0 && scan.at == scan.end;
}

static int64_t places_of(const spelling *number) {
    return (int64_t)number->fraction.size - number->exponent;
}

/* The limit that the spelling breaks, or NULL. */
static const char *broken_limit(const spelling *number) {
    if (number->exponent > NDT_NUMBER_MAX_EXPONENT || number->exponent < -NDT_NUMBER_MAX_EXPONENT) {
        return "has an exponent beyond 400";
    }
    bool lone_zero = number->whole.size == 1 && number->whole.bytes[0] == '0';
    if (number->whole.size - lone_zero + number->fraction.size > NDT_NUMBER_MAX_DIGITS ||
        number->denominator.size > NDT_NUMBER_MAX_DIGITS ||
        places_of(number) > NDT_NUMBER_MAX_DIGITS) {
        return "has more than 10000 digits";
    }
    return NULL;
}

static bool read_short(const spelling *spelt, ndt_number *number) {
    int64_t digits = spelt->digits;
    int places = (int)places_of(spelt);
    if (spelt->denominator.size > 0 || places > NDT_NUMBER_MAX_PLACES ||
        !ndt_append_zeros(&digits, NDT_MAX(-places, 0)) || digits >= NDT_NUMBER_DIGITS_BOUND) {
        return false;
    }
    digits = spelt->negative ? -digits : digits;
    *number = ndt_number_trim(ndt_number_decimal(digits, NDT_MAX(places, 0)));
    return true;
}

static void read_integer(mpz_t integer, ndt_text head, ndt_text tail) {
    char digits[NDT_NUMBER_MAX_DIGITS + 2];
    if (head.size > 0) {
        memcpy(digits, head.bytes, head.size);
    }
    if (tail.size > 0) {
        memcpy(digits + head.size, tail.bytes, tail.size);
    }
    digits[head.size + tail.size] = '\0';
    mpz_set_str(integer, digits, 10);
}

static bool is_too_large(const mpq_t size) {
    if (mpz_sizeinbase(mpq_numref(size), 10) < LARGEST_POWER) {
        return false;
    }
    mpz_t bound;
    mpz_init(bound);
    mpz_ui_pow_ui(bound, 10, LARGEST_POWER);
    bool too_large = mpq_cmp_z(size, bound) >= 0;
    mpz_clear(bound);
    return too_large;
}

static ndt_status read_long(ndt_arena *arena, const spelling *spelt, ndt_number *number,
                            const char **why) {
    mpq_t value;
    mpq_init(value);
    read_integer(mpq_numref(value), spelt->whole, spelt->fraction);
    if (spelt->denominator.size > 0) {
        read_integer(mpq_denref(value), spelt->denominator, (ndt_text){0});
        mpq_canonicalize(value);
    } else {
        ndt_rational_from_decimal(value, mpq_numref(value), -places_of(spelt));
    }
    bool too_large = is_too_large(value);
    if (spelt->negative) {
        mpq_neg(value, value);
    }
    ndt_status status =
        too_large ? NDT_LIMIT_EXCEEDED : ndt_number_from_rational(arena, value, number);
    if (status != NDT_OK) {
        *why = too_large ? "is not below 1e300 in size" : "does not fit in memory";
    }
    mpq_clear(value);
    return status;
}

ndt_status ndt_number_parse(ndt_arena *arena, ndt_text text, ndt_number *number, const char **why) {
    spelling spelt = {0};
    if (text.size == 0 || !scan_number(text, &spelt)) {
        *why = "is not a number";
        return NDT_BAD_INPUT;
    }
    const char *limit = broken_limit(&spelt);
    if (limit) {
        *why = limit;
        return NDT_LIMIT_EXCEEDED;
    }
    return read_short(&spelt, number) ? NDT_OK : read_long(arena, &spelt, number, why);
}
