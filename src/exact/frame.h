/* Choosing a frame for any rational points. Only src/exact looks inside a frame. */
#ifndef NDT_EXACT_FRAME_H
#define NDT_EXACT_FRAME_H

#include "exact/points.h"

/* A real coordinate is local * unit + the transformed origin. */
struct ndt_frame {
    ndt_number unit;
    double rough_unit;
    const ndt_transform *transform; /* NULL if `origin` is real */
    ndt_number origin[];
};

/* A frame whose origin is still to be filled in, or NULL. */
ndt_frame *ndt_frame_make(ndt_arena *arena, int dimension, ndt_number unit,
                          const ndt_transform *transform);

/* The fraction over 2^shift, cut towards 0 to a double; it depends on the value alone. `quotient`
 * is scratch. */
double ndt_cut_fraction(mpz_t quotient, const mpz_t numerator, const mpz_t denominator, long shift);

/* Gives a coordinate as a fraction with a positive denominator, in any terms. */
typedef void ndt_coordinate_reader(mpz_t numerator, mpz_t denominator, const void *data,
                                   uint32_t point, int axis);

/* Fills in `points`, whose dimension, count and room for coordinates are set, from the real
 * coordinates that `read` gives; it asks for each of them three times. Without `framed` the points
 * forget the translation and the scale. */
ndt_status ndt_points_fit(ndt_arena *arena, ndt_coordinate_reader *read, const void *data,
                          bool framed, ndt_points *points);

#endif
