/* Small services on GMP's integers. */
#ifndef NDT_EXACT_INTEGERS_H
#define NDT_EXACT_INTEGERS_H

#include "base/arena.h"

#include <gmp.h>

void ndt_integers_init(mpz_t *integers, int count);
void ndt_integers_clear(mpz_t *integers, int count);
void ndt_integers_negate(mpz_t *integers, int count);

/* Makes `kept` a read-only copy of `value` that lives in the arena and is never cleared. */
ndt_status ndt_integer_keep(ndt_arena *arena, mpz_srcptr value, mpz_ptr kept);

/* The same for a row of them, in one allocation. */
ndt_status ndt_integers_keep(ndt_arena *arena, mpz_t *integers, int count, mpz_srcptr *kept);

/* Divides the integers by their greatest common divisor, unless all are 0. */
void ndt_integers_reduce(mpz_t *integers, int count);

/* The least p for which the positive `denominator` divides 10^p, or -1 if there is none. */
long ndt_decimal_places(const mpz_t denominator);

/* value = digits * 10^exponent. `digits` may be the numerator of `value`. */
void ndt_rational_from_decimal(mpq_t value, const mpz_t digits, long exponent);

#endif
