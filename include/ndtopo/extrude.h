/* Extrusion: each feature of a complex is drawn out along new axes, such as height and time. */
#ifndef NDTOPO_EXTRUDE_H
#define NDTOPO_EXTRUDE_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The stretch of one new axis that each feature gets. A bound that reads as a decimal or as "p/q"
 * is that exact number. Any other is the name of an attribute, of the feature or else of its
 * nearest ancestor that has it, whose value is a number or a string that holds one. */
typedef struct ndt_interval {
    const char *low, *high;
} ndt_interval;

/* Makes a new complex, for the caller to destroy, with one more axis for each of `count` intervals;
 * after a failure there is none. Each k-cell of a feature becomes (k + count)-cells. A cell that
 * features share, on their boundaries or whole, is split at the bounds of them all, so that the
 * results share cells too. Features keep their ids, types, parents and attributes, and labels
 * follow their cells. Polygons in the plane that have no labels get ground, wall and roof.
 *
 * A feature that lacks a bound, or whose interval is empty, is no failure: the context gets a
 * warning with its id, it is left out, and `*faults` counts it. If that leaves nothing, the call
 * fails with NDT_BAD_INPUT. It fails with NDT_BAD_ARGUMENT if there are no intervals or too many
 * for NDT_MAX_DIMENSION, or if two numbers make an empty one.
 *
 * Takes time and memory linear in the boundary lists that it makes, but for sorting the bounds. It
 * only reads the input. */
ndt_status ndt_extrude(const ndt_complex *input, const ndt_interval *intervals, size_t count,
                       ndt_complex **result, size_t *faults);

#ifdef __cplusplus
}
#endif

#endif
