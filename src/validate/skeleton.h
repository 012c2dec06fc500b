/* The general rules: those for a k-cell in any space of dimension k or more.
 *
 * The cells of one geometry, and all that bounds them, are numbered together by rising dimension. A
 * vertex has the number of its point in the check. */
#ifndef NDT_VALIDATE_SKELETON_H
#define NDT_VALIDATE_SKELETON_H

#include "overlay/arrangement.h"
#include "validate/check.h"

/* A cell under judgement. */
typedef struct ndt_subject {
    int dimension;
    uint32_t origin; /* its number in the file */

    /* Once the cell is sound, its facets are oriented, and its holes turn against its outside. */
    ndt_signed *facets;
    uint32_t facet_count;
    ndt_lists boundaries; /* of facets */

    const uint32_t *closure; /* the cell and all below it, rising: so the vertices come first */
    uint32_t closure_count, vertex_count;

    bool judged;
    bool faulty; /* whether an error was reported in its closure */
    bool sound;  /* whether it is fit to bound another, as in check.h */
    bool bent;   /* whether some cell of its closure is flat only within tolerance */
} ndt_subject;

typedef struct ndt_skeleton {
    ndt_check *check;
    ndt_subject *cells;
    const uint32_t *tops; /* the geometry's own cells */
    int dimension;        /* of those */
    uint32_t *places;     /* for each cell of the latest figure, its place in that closure */
} ndt_skeleton;

static inline ndt_chain ndt_boundary_of(const ndt_subject *cell, uint32_t boundary) {
    return (ndt_chain){cell->facets + cell->boundaries.start[boundary],
                       ndt_list_size(cell->boundaries, boundary)};
}

static inline const ndt_subject *ndt_subject_at(const ndt_skeleton *skeleton, ndt_signed cell) {
    return &skeleton->cells[ndt_index_of(cell)];
}

/* skeleton.c */

/* Also makes the check's points. Where the rules snap, cells with the same facets become one. */
ndt_status ndt_skeleton_build(ndt_check *check, const ndt_geometry *geometry,
                              ndt_skeleton *skeleton);

/* The path to a cell, or to one of its boundaries unless that is NDT_NONE. */
ndt_path ndt_subject_path(const ndt_skeleton *skeleton, const ndt_subject *cell, uint32_t boundary);

#define NDT_CELL_ERROR(skeleton, code, cell, boundary, where, ...)                                 \
    ndt_check_error((skeleton)->check, code, ndt_subject_path(skeleton, cell, boundary), NULL,     \
                    where, __VA_ARGS__)

/* The middle of an edge, or a vertex of any other cell. */
ndt_location ndt_locate_subject(const ndt_skeleton *skeleton, const ndt_subject *cell);

/* judge.c */

/* Judges a cell after its facets, each unless that has been done. */
ndt_status ndt_judge_cell(ndt_skeleton *skeleton, uint32_t cell);

/* manifold.c */

/* Reports 302, 303, 305 and 307 for one boundary, or what stands for them in a face. Leaves the
 * cell `sound` only if the boundary is a connected manifold, which it has oriented. */
ndt_status ndt_judge_manifold(ndt_skeleton *skeleton, ndt_subject *cell, uint32_t boundary);

#endif
