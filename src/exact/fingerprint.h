/* A hash of a flat that does not depend on which points span it. */
#ifndef NDT_EXACT_FINGERPRINT_H
#define NDT_EXACT_FINGERPRINT_H

#include "exact/points.h"

#define NDT_FIRST_PRIME UINT32_C(2147483647)

/* Hashes the flat that `count` independent points span, by its equations modulo a prime below 2^31.
 * Returns false if the points are dependent modulo that prime, which about one set in 2^31 is. Only
 * hashes under one prime can be compared. */
bool ndt_flat_fingerprint(uint64_t *hash, const ndt_points *points, const uint32_t *basis,
                          int count, uint32_t prime);

/* The prime to try after one that failed. */
uint32_t ndt_prime_below(uint32_t prime);

#endif
