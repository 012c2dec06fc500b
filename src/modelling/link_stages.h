/* Linking one pair of d-cells. Each construction lists the facets of a candidate in d + 1
 * dimensions, all exactly flat, and the validator has the last word. A call that finds its
 * candidate impossible fails with any status but NDT_OUT_OF_MEMORY, on a context of no concern to
 * the caller. */
#ifndef NDT_MODELLING_LINK_STAGES_H
#define NDT_MODELLING_LINK_STAGES_H

#include "complex/copy.h"
#include "overlay/result.h"

#include <ndtopo/link.h>
#include <ndtopo/validate.h>

enum {
    NDT_LOW_END,
    NDT_HIGH_END,
    NDT_END_COUNT,
};

typedef struct ndt_linker {
    ndt_arena arena, scratch;
    ndt_context *quiet;
    NDT_ARRAY(ndt_complex *) complexes; /* all that were made for this pair */
    int dimension;                      /* of the ends and their space */
    double tolerance;
    const ndt_link_pair *pairs;
    const uint32_t *chosen_pairs; /* those that are about this feature */
    uint32_t pair_count;

    ndt_complex *ends[NDT_END_COUNT]; /* each is one cell with flat facets, and nothing else */
    ndt_complex *candidate;
    ndt_cell_list facets; /* of the candidate, so far */
} ndt_linker;

/* A complex that has, for each cell of an end, a feature of the pieces that it is cut into. These
 * follow one another by dimension and number, from `first`, and so outlive a triangulation. */
typedef struct ndt_subdivision {
    ndt_complex *complex;
    size_t first;
} ndt_subdivision;

/* A value on the new axis for each point: `offset` plus `slope` times its last coordinate. */
typedef struct ndt_ramp {
    ndt_number offset, slope;
} ndt_ramp;

/* link_ends.c */

/* An empty complex that the linker owns. */
ndt_status ndt_link_create(ndt_linker *linker, int space, ndt_complex **complex);

/* Appends the feature for the next cell of an end to a subdivision. */
ndt_status ndt_link_add_pieces(ndt_complex *complex, ndt_cell_list pieces);
ndt_cells ndt_link_pieces(ndt_subdivision subdivision, const ndt_complex *end, ndt_cell cell);

/* Replaces the cells by simplices, or fails if one is invalid. */
ndt_status ndt_link_triangulate(const ndt_linker *linker, ndt_complex *complex);

/* The boundary of an end, cut into simplices. */
ndt_status ndt_link_skin(ndt_linker *linker, const ndt_complex *end, ndt_subdivision *skin);

/* Replaces an end by one whose bent facets have become their simplices. */
ndt_status ndt_link_flatten(ndt_linker *linker, ndt_complex **end);

/* Starts a copier that carries cells into the candidate, onto a ramp. */
ndt_status ndt_link_lift(ndt_linker *linker, const ndt_complex *from, ndt_ramp ramp,
                         ndt_copier *copier);

/* Appends the copy of a cell to a list. */
ndt_status ndt_link_append(ndt_copier *copier, ndt_cell cell, ndt_cell_list *copies);

/* Adds the cell with this one boundary to the candidate. */
ndt_status ndt_link_enclose(ndt_linker *linker, int dimension, ndt_cell_list facets,
                            ndt_cell *cell);

/* Adds the facets that close the candidate at one end. They leave open the subdivided boundary of
 * that end, where `rim` carries it. */
ndt_status ndt_link_cap(ndt_linker *linker, int side, ndt_subdivision subdivision, ndt_copier *rim);

/* link_match.c */

typedef struct ndt_link_box {
    double least[NDT_MAX_DIMENSION], most[NDT_MAX_DIMENSION];
} ndt_link_box;

ndt_link_box ndt_link_box_of(const ndt_complex *complex);

/* For each vertex of `fine`, which has those of the end at `side`, a vertex of the other end: the
 * user's choice, or else the nearest. With `fitted`, the two are first stretched to one box. */
ndt_status ndt_link_match(ndt_linker *linker, int side, const ndt_complex *fine, bool fitted,
                          uint32_t **partners);

/* link_morph.c */

ndt_status ndt_link_morph(ndt_linker *linker, int side, ndt_subdivision skin, bool fitted);

/* link_sweep.c */

/* What there is halfway. */
typedef enum ndt_middle {
    NDT_BOTH_ENDS,
    NDT_COMMON_PART,
    NDT_BOX_AROUND,
} ndt_middle;

/* Cuts the ends against each other, and with `boxed` also a box around them. */
ndt_status ndt_link_overlay(ndt_linker *linker, bool boxed, ndt_subdivision cut[NDT_END_COUNT]);
ndt_status ndt_link_sweep(ndt_linker *linker, const ndt_subdivision cut[NDT_END_COUNT],
                          ndt_middle middle);

/* link_search.c */

typedef enum ndt_link_way {
    NDT_UNLINKED,
    NDT_MORPHED,
    NDT_SWEPT,
    NDT_STEPPED,
} ndt_link_way;

typedef struct ndt_link_outcome {
    ndt_link_way way;
    int unfit_end; /* NDT_END_COUNT if both are fit */
    ndt_code code; /* what validation found in it, if anything */
} ndt_link_outcome;

/* Links a cell of each input by the best construction that is valid. If there is one, it is the
 * candidate's one cell of the highest dimension. The linker has only its dimension, its tolerance
 * and its pairs set, and is to be released in any case. Fails only for lack of memory. */
ndt_status ndt_link_cells(ndt_linker *linker, ndt_context *context,
                          const ndt_complex *const inputs[NDT_END_COUNT],
                          const ndt_cell cells[NDT_END_COUNT], ndt_link_outcome *outcome);

/* Leaves the linker zeroed, and takes such a one too. */
void ndt_linker_release(ndt_linker *linker);

#endif
