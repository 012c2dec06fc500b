/* Rounding exact results to what a file can hold, without breaking them. */
#ifndef NDTOPO_ROUND_H
#define NDTOPO_ROUND_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ndt_coordinates {
    NDT_EXACT_COORDINATES, /* nothing needs rounding */
    NDT_GRID_COORDINATES,  /* integers, times `scale`, plus `translate` */
    NDT_DOUBLE_COORDINATES,
} ndt_coordinates;

/* What to round to; ndt_rounding_for() gives a file's. A double stands for its shortest decimal. */
typedef struct ndt_rounding {
    ndt_coordinates coordinates;

    /* A scale of zeros asks for a decimal grid that holds the complex's short decimals. */
    double scale[3], translate[3];

    bool may_refine;    /* whether the grid may become up to 1000 times finer, as a last step */
    bool without_holes; /* whether each face with a hole must become triangles */
} ndt_rounding;

/* Rounds the features of a complex in up to three dimensions, validates them with the defaults,
 * and mends what the rounding broke. A point that needs no rounding never moves. Any other moves
 * along each axis by at most three steps of the grid, or three times snap_tol if that is more.
 *
 * The result is a source for ndt_source_write() or ndt_validate(), which the caller closes before
 * the complex changes. A feature that is not valid in it gets a warning with its id. `*damaged`
 * counts those that have a fault which their exact cells, validated without snapping, have not,
 * or a face that is bent too far.
 *
 * Fails with NDT_UNSUPPORTED above three dimensions, and `*source` is then NULL. Takes the time of
 * validating the complex once, and each cell that breaks some hundred times at most. */
ndt_status ndt_complex_round(const ndt_complex *complex, const ndt_rounding *rounding,
                             ndt_source **source, size_t *damaged);

#ifdef __cplusplus
}
#endif

#endif
