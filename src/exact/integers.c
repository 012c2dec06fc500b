#include "exact/integers.h"

#include <stdlib.h>
#include <string.h>

void ndt_integers_init(mpz_t *integers, int count) {
    for (int i = 0; i < count; i++) {
        mpz_init(integers[i]);
    }
}

void ndt_integers_clear(mpz_t *integers, int count) {
    for (int i = 0; i < count; i++) {
        mpz_clear(integers[i]);
    }
}

void ndt_integers_negate(mpz_t *integers, int count) {
    for (int i = 0; i < count; i++) {
        mpz_neg(integers[i], integers[i]);
    }
}

ndt_status ndt_integer_keep(ndt_arena *arena, mpz_srcptr value, mpz_ptr kept) {
    /* GMP may read the first limb even of 0. */
    static const mp_limb_t zero = 0;
    size_t size = mpz_size(value);
    const mp_limb_t *limbs =
        size ? ndt_arena_copy(arena, mpz_limbs_read(value), size, sizeof *limbs) : &zero;
    if (!limbs) {
        return NDT_OUT_OF_MEMORY;
    }
    mpz_roinit_n(kept, limbs, (mp_size_t)size * mpz_sgn(value));
    return NDT_OK;
}

ndt_status ndt_integers_keep(ndt_arena *arena, mpz_t *integers, int count, mpz_srcptr *kept) {
    size_t bytes = 0;
    for (int i = 0; i < count; i++) {
        bytes += sizeof(mpz_t) + NDT_MAX(mpz_size(integers[i]), 1) * sizeof(mp_limb_t);
    }
    mpz_ptr row = ndt_arena_filled(arena, 1, bytes, 0);
    if (!row) {
        return NDT_OUT_OF_MEMORY;
    }
    mp_limb_t *limbs = (mp_limb_t *)(row + count);
    for (int i = 0; i < count; i++) {
        size_t size = mpz_size(integers[i]);
        memcpy(limbs, mpz_limbs_read(integers[i]), size * sizeof *limbs);
        mpz_roinit_n(&row[i], limbs, (mp_size_t)size * mpz_sgn(integers[i]));
        limbs += NDT_MAX(size, 1);
    }
    *kept = row;
    return NDT_OK;
}

void ndt_integers_reduce(mpz_t *integers, int count) {
    mpz_t divisor;
    mpz_init(divisor);
    for (int i = count - 1; i >= 0 && mpz_cmp_ui(divisor, 1) != 0; i--) {
        mpz_gcd(divisor, divisor, integers[i]);
    }
    for (int i = 0; i < count && mpz_cmp_ui(divisor, 1) > 0; i++) {
        mpz_divexact(integers[i], integers[i], divisor);
    }
    mpz_clear(divisor);
}

long ndt_decimal_places(const mpz_t denominator) {
    mpz_t rest, five;
    mpz_init(rest);
    mpz_init_set_ui(five, 5);
    mp_bitcnt_t twos = mpz_scan1(denominator, 0), fives = mpz_remove(rest, denominator, five);
    bool finite = mpz_sizeinbase(rest, 2) == twos + 1;
    mpz_clears(rest, five, NULL);
    return finite ? (long)NDT_MAX(twos, fives) : -1;
}

void ndt_rational_from_decimal(mpq_t value, const mpz_t digits, long exponent) {
    mpz_set(mpq_numref(value), digits);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent < 0) {
        mpq_canonicalize(value);
    } else {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
}
