/* Ways to look at a complex of many dimensions: its sections, its dual and its projections.
 *
 * Each call makes a new complex, for the caller to destroy, in the context of its input; after a
 * failure `*result` is NULL. The input is only read, so threads may share it. Numbers are text, a
 * decimal or "p/q", and mean exactly that. A number that cannot be read is refused with
 * NDT_BAD_INPUT, and an axis that does not exist with NDT_BAD_ARGUMENT. */
#ifndef NDTOPO_SLICE_H
#define NDTOPO_SLICE_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_slice_summary {
    size_t missed; /* features that were left out because the hyperplane misses them */
    size_t faults; /* features that lost an invalid cell; the context got a warning for each */
} ndt_slice_summary;

/* The exact section by the hyperplane on which the coordinate on `axis`, from 0, is `value`. The
 * result lacks that axis.
 *
 * A k-cell gives the (k - 1)-cells that it has in the hyperplane: one for each piece of its
 * interior there, and each facet that lies there. Where it touches with less, it is missed. A cell
 * that lies in the hyperplane stays whole. A cell that is flat within `planarity_tolerance` stands
 * for its triangulation; one that bends more and must be cut is a fault. Features keep their ids,
 * attributes, parents and semantics.
 *
 * Takes time linear in the complex, and that of an overlay of each cell's own section. */
ndt_status ndt_slice_at(const ndt_complex *complex, int axis, const char *value,
                        double planarity_tolerance, ndt_complex **result,
                        ndt_slice_summary *summary);

/* The same for the hyperplane terms[0] x + terms[1] y + ... = terms[count - 1], where `count` is
 * one more than the space has axes. The result keeps them all, and a section of a cell that fills
 * the space faces along the normal that the terms give. */
ndt_status ndt_slice_plane(const ndt_complex *complex, const char *const *terms, size_t count,
                           double planarity_tolerance, ndt_complex **result,
                           ndt_slice_summary *summary);

#ifdef __cplusplus
}
#endif

#endif
