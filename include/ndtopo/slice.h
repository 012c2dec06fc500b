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
 * for its triangulation; one that must be cut and bends more, or whose section crosses itself, is a
 * fault. Features keep their ids, attributes, parents and semantics.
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

/* The dual of the cells of `dimension` and their boundaries; 0 takes the highest. Each such cell
 * becomes a point in its interior, each facet between exactly two of them an edge, each ridge that
 * they surround a face, and so on. What lies on the boundary has no dual. A feature keeps the duals
 * of its cells, and the feature "dual-k" has the k-cells that bound nothing.
 *
 * The point is the mean of the vertices if that sees every facet from within, and is otherwise
 * found by sections. Where there is none, as in a cell without extent, the mean stands in, the
 * context gets a warning, and `*faults` counts it. Takes time linear in the darts, besides the
 * sections. */
ndt_status ndt_dual(const ndt_complex *complex, int dimension, double planarity_tolerance,
                    ndt_complex **result, size_t *faults);

/* What a projection shows of the axes that it does not keep, over the extent of the complex. */
typedef enum ndt_view {
    NDT_VIEW_DROP,        /* nothing */
    NDT_VIEW_OBLIQUE,     /* the high end is shifted, by `depth` times half the widest kept axis */
    NDT_VIEW_PERSPECTIVE, /* the low end is 1 + `depth` times smaller, about the centre */
} ndt_view;

typedef struct ndt_projection {
    const int *axes; /* those to keep, in their new order */
    int axis_count;
    ndt_view view;
    const char *depth; /* not negative; NULL for 1 */
    bool edges_only;
} ndt_projection;

/* Replaces each feature by the exact images of its faces, which stay flat and may overlap. Edges
 * and vertices that then bound nothing, as where faces are seen edge-on, become further features of
 * the same id. Takes time linear in the cells of each feature and their facets. */
ndt_status ndt_project(const ndt_complex *complex, const ndt_projection *projection,
                       ndt_complex **result);

#ifdef __cplusplus
}
#endif

#endif
