/* Where exact numbers become doubles or text. Nothing here depends on the locale. */
#ifndef NDT_EXACT_ROUNDING_H
#define NDT_EXACT_ROUNDING_H

#include "exact/number.h"

/* The nearest double, ties to even. */
double ndt_round_rational(const mpq_t value);
double ndt_round_number(ndt_number number);

/* The double nearest to the square root of `square`, which is not negative. */
double ndt_round_root(const mpq_t square);

/* digits * 10^exponent, where `digits` has at most 17 of them and does not end in 0. */
typedef struct ndt_decimal {
    int64_t digits;
    int exponent;
} ndt_decimal;

/* The decimal of fewest digits that rounds to the finite `value`, and the nearest of those. */
ndt_decimal ndt_shortest_decimal(double value);

/* A double as a string, returned by value. */
typedef struct ndt_digits {
    char string[32];
} ndt_digits;

/* The shortest JSON number that reads back as `value`; "null" if that is not finite. */
ndt_digits ndt_double_text(double value);

/* The same after rounding to `significant` digits, from 1 to 17, for messages. */
ndt_digits ndt_double_brief(double value, int significant);

/* The exact value as a string in the arena, or NULL: a JSON number if it has a finite decimal
 * expansion of at most NDT_NUMBER_MAX_DIGITS digits, else "p/q". ndt_number_parse() reads either
 * back, within its limits. */
char *ndt_number_text(ndt_arena *arena, ndt_number number);

#endif
