/* The exact overlay of cells, the Booleans, and building cells from their facets, in any dimension.
 *
 * Each call makes a new complex, for the caller to destroy, in the context of its first input;
 * after a failure there is none. An input cell that is itself invalid is no failure: the context
 * gets a warning with the id of its feature, the cell is left out, and `*faults` counts it. Invalid
 * here is a cell that bends beyond the tolerance, is empty, or crosses itself; it may touch itself,
 * as the cells of a result may. Time and memory follow the input and the output, and the pairs of
 * facets whose boxes meet. */
#ifndef NDTOPO_OVERLAY_H
#define NDTOPO_OVERLAY_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ndt_operation {
    NDT_OVERLAY, /* all that is covered, cut by the inputs' boundaries; each feature lists its cells
                  */
    NDT_UNION,   /* these give one feature, merged */
    NDT_INTERSECTION,
    NDT_DIFFERENCE, /* the first operand less all others */
} ndt_operation;

typedef struct ndt_overlay_options {
    ndt_operation operation;

    /* A cell that is flat within this distance stands for its triangulation. */
    double planarity_d2p_tol;
} ndt_overlay_options;

/* NDT_OVERLAY, within 0.01. */
ndt_overlay_options ndt_overlay_defaults(void);

/* Overlays the features of the highest dimension in `count` complexes of one space. Of an object
 * with several levels of detail it takes the highest. Cells below the space's dimension cut only
 * those in their own flat. The operands of a Boolean are the complexes, or the features if there is
 * only one complex; a complex without features has one for each of its highest cells. `options` may
 * be NULL. */
ndt_status ndt_overlay(const ndt_complex *const *inputs, size_t count,
                       const ndt_overlay_options *options, ndt_complex **result, size_t *faults);

typedef struct ndt_build_options {
    int to;        /* the dimension to climb to; 0 for one above that of each feature */
    bool together; /* whether the cells of all features enclose cells together */
    double planarity_d2p_tol;
} ndt_build_options;

/* One step up, for each feature by itself, within 0.01. */
ndt_build_options ndt_build_defaults(void);

/* Replaces the d-cells of each feature by every bounded (d + 1)-cell that they enclose. They may
 * cross, overlap and dangle, and face either way. Where they span more than one (d + 1)-flat, as
 * the edges of a wireframe do, docs/build.md says which cycles become cells. A feature that
 * encloses nothing stays as it is, and is a fault. Built together, as the cells of a complex
 * without features are, each new cell is a feature whose attribute "sources" lists the features
 * that bound it. `options` may be NULL. */
ndt_status ndt_build(const ndt_complex *input, const ndt_build_options *options,
                     ndt_complex **result, size_t *faults);

#ifdef __cplusplus
}
#endif

#endif
