/* The span of an oriented k-cell: k! times its signed measure as seen on each set of k axes, which
 * are the Pluecker coordinates of its flat. It gives measures, orientation and radial order. */
#ifndef NDT_COMPLEX_SPAN_H
#define NDT_COMPLEX_SPAN_H

#include "complex/complex.h"

/* A set of axes, one bit for each. */
typedef unsigned ndt_axes;

/* Room to work out spans, one after another. */
typedef struct ndt_span {
    const ndt_complex *complex;
    int highest;
    int dimension;    /* of the latest span */
    mpz_t *on, *held; /* numerators by set of axes: of the latest span, and of one put aside */
    mpz_t denominators[NDT_MAX_DIMENSION + 1]; /* positive, by dimension */
    mpz_t step[NDT_MAX_DIMENSION];
    mpz_t unit, divisor, multiple, factor;
} ndt_span;

/* Makes room for spans up to the dimension `highest`. Close the span after success. */
ndt_status ndt_span_open(ndt_arena *arena, const ndt_complex *complex, int highest, ndt_span *span);
void ndt_span_close(ndt_span *span);

void ndt_span_of_cell(ndt_span *span, ndt_cell cell);

/* The span of the cone from a vertex, or from any point, over oriented cells. Over a cycle it is
 * that of what the cycle bounds, wherever the apex lies. */
void ndt_span_of_cone(ndt_span *span, const ndt_number *apex, ndt_cells base);
void ndt_span_of_cycle(ndt_span *span, ndt_cells cycle);

/* The square of the measure. */
void ndt_span_square(mpq_t square, ndt_span *span);

/* Whether the square of what a cycle bounds is above `record`, which it then replaces. */
bool ndt_span_beats(ndt_span *span, ndt_cells cycle, mpq_t record);

/* The signed measure, for a span of the space's own dimension. */
void ndt_span_volume(mpq_t volume, ndt_span *span);

/* Puts the latest span aside; later, whether another points the same way (1) or opposite (-1). */
void ndt_span_hold(ndt_span *span);
int ndt_span_agreement(ndt_span *span);

/* The axes on which the latest span is largest. */
ndt_axes ndt_span_widest(const ndt_span *span);

/* Whether moving `axis` from before `axes` to its place among them changes the sign. */
static inline bool ndt_axis_flips(int axis, ndt_axes axes) {
    return __builtin_parity(axes & ((1U << axis) - 1));
}

static inline ndt_axes ndt_all_axes(int count) {
    return (1U << count) - 1;
}

#endif
