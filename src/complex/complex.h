/* A complex from the inside: signed boundary lists, from which its map is sewn.
 *
 * Invariant: every boundary of every cell is a cycle, so each ridge occurs in it as often reversed
 * as not. Cells of the space's dimension are positive, and holes turn against the outer boundary.
 * Cells are only ever appended; an edit builds a new complex and swaps it in. */
#ifndef NDT_COMPLEX_COMPLEX_H
#define NDT_COMPLEX_COMPLEX_H

#include "base/hash.h"
#include "base/sets.h"
#include "model/feature.h"

#include <ndtopo/complex.h>

typedef struct ndt_cell_record {
    uint32_t first,
        count;       /* in its level's `facets`. An edge has its start, reversed, and its end */
    uint32_t holes;  /* in the complex's `holes`, or NDT_NONE */
    uint32_t anchor; /* its least vertex in lexicographic order */
    uint32_t darts;  /* in one copy of the cell; an edge has one */
    uint32_t uses;   /* the cells that it bounds */
} ndt_cell_record;

/* The cells of one dimension. */
typedef struct ndt_level {
    NDT_ARRAY(ndt_cell_record) cells;
    NDT_ARRAY(ndt_cell) facets;
    ndt_table table; /* of cells by their facets, or of vertices by their points */
    ndt_cell_data_type data_type;
    NDT_ARRAY(char) data;
} ndt_level;

typedef struct ndt_feature_record {
    ndt_complex_feature stated;
    ndt_members members; /* what else its file said of it */
} ndt_feature_record;

typedef struct ndt_sewing ndt_sewing;

struct ndt_complex {
    ndt_context *context;
    ndt_arena arena, scratch;
    int space;
    ndt_level levels[NDT_MAX_DIMENSION + 1];
    NDT_ARRAY(ndt_number) coordinates;
    int places;        /* the most that any decimal among the coordinates has */
    ndt_indices holes; /* for each cell with holes: their count, then where each starts in it */
    uint64_t darts;
    ndt_sewing *sewing; /* the map, or NULL until it is asked for */

    NDT_ARRAY(ndt_feature_record) features;
    bool implied_features;        /* the file named none, so each highest cell was made one */
    ndt_members members;          /* what else the file said, such as its metadata */
    NDT_ARRAY(const char *) lost; /* the kinds of thing that it said and that were not kept */
};

static inline const ndt_cell_record *ndt_record_of(const ndt_complex *complex, ndt_cell cell) {
    return &complex->levels[cell.dimension].cells.items[cell.index];
}

static inline ndt_cells ndt_facets_of(const ndt_complex *complex, ndt_cell cell) {
    const ndt_cell_record *record = ndt_record_of(complex, cell);
    return (ndt_cells){complex->levels[cell.dimension].facets.items + record->first, record->count};
}

static inline const ndt_number *ndt_point_of(const ndt_complex *complex, uint32_t vertex) {
    return complex->coordinates.items + (size_t)vertex * (size_t)complex->space;
}

static inline int ndt_dimension_of(ndt_cells cells) {
    return cells.count > 0 ? cells.items[0].dimension : 0;
}

static inline ndt_cell ndt_reversed_if(ndt_cell cell, bool reverse) {
    cell.reversed ^= reverse;
    return cell;
}

/* The darts of a cell that bounds nothing: a lone vertex needs one, and a lone edge one per end. */
static inline uint32_t ndt_lone_darts(const ndt_cell_record *record, int dimension) {
    return dimension < 2 ? (uint32_t)dimension + 1 : record->darts;
}

/* Orientations that depend on each other, as disjoint sets over 2 * count numbers: 2i is item i as
 * it is, and 2i + 1 is its reverse. Ties `a` to `b`, or to its reverse, unless they are tied the
 * other way. The least item of a group is never the one to turn. */
static inline bool ndt_sides_tie(uint32_t *sides, uint32_t a, uint32_t b, bool reverse) {
    if (ndt_sets_find(sides, 2 * a) == ndt_sets_find(sides, 2 * b + !reverse)) {
        return false;
    }
    ndt_sets_join(sides, 2 * a, 2 * b + reverse);
    ndt_sets_join(sides, 2 * a + 1, 2 * b + !reverse);
    return true;
}

static inline uint32_t ndt_sides_group(uint32_t *sides, uint32_t item) {
    return ndt_sets_find(sides, 2 * item) / 2;
}

static inline bool ndt_sides_turned(uint32_t *sides, uint32_t item) {
    return ndt_sets_find(sides, 2 * item) % 2;
}

/* complex.c */

/* Fails with NDT_BAD_ARGUMENT unless `dimension` is from `least` up to that of the space. */
ndt_status ndt_complex_check_dimension(const ndt_complex *complex, int dimension, int least);

/* Fails with NDT_BAD_ARGUMENT unless the complex has all of `cells`, each of `dimension`. */
ndt_status ndt_complex_check_cells(const ndt_complex *complex, ndt_cells cells, int dimension);

/* Fails with NDT_LIMIT_EXCEEDED unless a map of `darts` fits, once it has a cell of `dimension`. */
ndt_status ndt_complex_check_darts(const ndt_complex *complex, int dimension, double darts);

/* Makes room for a cell, so that ndt_complex_append() cannot fail. */
ndt_status ndt_complex_reserve(ndt_complex *complex, int dimension);
ndt_cell ndt_complex_append(ndt_complex *complex, int dimension, ndt_cell_record record);

/* One flag for each cell, by dimension. */
typedef struct ndt_cell_flags {
    bool *of[NDT_MAX_DIMENSION + 1];
} ndt_cell_flags;

ndt_status ndt_cell_flags_create(ndt_arena *arena, const ndt_complex *complex,
                                 ndt_cell_flags *flags);
void ndt_cell_flags_raise(ndt_cell_flags *flags, ndt_cells cells);

/* Also flags everything on the boundary of a flagged cell. */
void ndt_cell_flags_close(ndt_cell_flags *flags, const ndt_complex *complex);

/* Leaves in `cells` only the first mention of each. */
ndt_status ndt_drop_repeats(ndt_arena *arena, ndt_cell *cells, size_t *count);

/* vertices.c */

/* Finds or adds the vertex at `point`; with `distinct`, adds one even if the place is taken. */
ndt_status ndt_complex_store_vertex(ndt_complex *complex, const ndt_number *point, bool distinct,
                                    ndt_cell *vertex);

/* Finds or adds the vertex where one of some points really is. */
ndt_status ndt_complex_store_point(ndt_complex *complex, const ndt_points *points, uint32_t point,
                                   ndt_cell *vertex);

/* The real coordinates of one of a file's vertices. */
ndt_status ndt_real_point(ndt_arena *arena, const ndt_vertices *vertices, uint32_t vertex,
                          ndt_number *point);
ndt_status ndt_point_from_doubles(ndt_arena *arena, const double *coordinates, int count,
                                  ndt_number *point);
ndt_status ndt_point_from_texts(ndt_arena *arena, const char *const *coordinates, int count,
                                ndt_number *point);

/* Whichever of two vertices comes first in lexicographic order. */
uint32_t ndt_least_vertex(const ndt_complex *complex, uint32_t a, uint32_t b);

/* The vertices of a cell, each once. */
ndt_status ndt_cell_corners(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                            ndt_indices *corners);

/* The mean of the cell's vertices. */
ndt_status ndt_exact_barycentre(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                                ndt_number *point);

/* cells.c */

typedef enum ndt_boundary_form {
    NDT_UNSIGNED, /* only the first facet's orientation means anything */
    NDT_BRIDGED,  /* the first list is a signed cycle, whose smaller pieces are holes */
    NDT_SIGNED,   /* the lists obey the invariant already, and are taken unchecked */
} ndt_boundary_form;

/* A cell to be added. */
typedef struct ndt_cell_plan {
    const ndt_cells *boundaries;
    size_t count;
    ndt_boundary_form form;
    const char *noun; /* messages call it "NOUN NUMBER"; if this is NULL, "3-cell NUMBER" */
    size_t number;
} ndt_cell_plan;

/* Refuses a plan that has no boundary or an empty one. */
ndt_status ndt_check_plan(const ndt_complex *complex, const ndt_cell_plan *plan, int dimension);

/* ndt_complex_add_cell(), for a plan that passes that and whose facets exist. */
ndt_status ndt_complex_store(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *cell);

/* The same for a face whose `boundaries` are rings of vertices. */
ndt_status ndt_complex_store_face(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *face);
ndt_status ndt_complex_store_edge(ndt_complex *complex, ndt_cell from, ndt_cell to, ndt_cell *edge);

/* Fails with NDT_BAD_INPUT, and says that the planned cell `does` something near a cell, if any. */
ndt_status ndt_refuse_cell(const ndt_complex *complex, const ndt_cell_plan *plan, int dimension,
                           const char *does, const ndt_cell *near);

/* The message of the context's latest failure, in the arena, or NULL. */
const char *ndt_latest_cause(ndt_arena *arena);

/* orient.c */

/* Replaces the plan's boundaries by lists, in the scratch arena, that obey the invariant. */
ndt_status ndt_orient_plan(ndt_complex *complex, ndt_cell_plan *plan);

/* features.c */

/* ndt_complex_add_feature() unchecked, with other members. */
ndt_status ndt_complex_store_feature(ndt_complex *complex, const ndt_feature_record *feature);

/* The features; if there are none, one in the arena for each of the highest cells. */
ndt_status ndt_complex_records(ndt_arena *arena, const ndt_complex *complex,
                               const ndt_feature_record **records, uint32_t *count);

/* Appends a copy of `member` to a list of the complex. */
ndt_status ndt_complex_keep_member(ndt_complex *complex, ndt_members *members, ndt_member member);

/* Notes, once, that the complex lacks something that its file had. */
ndt_status ndt_complex_note_loss(ndt_complex *complex, ndt_text what);

/* sewing.c */

/* Drops the map, if there is one. */
void ndt_complex_unsew(ndt_complex *complex);

#endif
