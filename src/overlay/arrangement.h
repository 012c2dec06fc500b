/* The exact arrangement of cells that may cross and overlap, in any dimension.
 *
 * What goes in are *pieces*: flat, oriented cells, each given by a cycle of pieces one dimension
 * down. A piece stands for the winding number of that cycle, so it may be concave, hollow, or even
 * cross itself. What comes out is a *mosaic*: cells that overlap nowhere, each connected and
 * bounded by the cells below it, and for each piece the cells that it covers.
 *
 * Going down the dimensions, the pieces that share a flat cut each other; what they have in common
 * is a *seam*, a piece for the same problem one dimension lower (cut.c). Going up again, the cells
 * in each flat are sorted around their ridges and walked into closed shells (walk.c), which are
 * nested (nest.c) and become the cells of the flat (assemble.c). Cuts that turn out not to matter
 * are undone at the end (merge.c). docs/overlay.md has more. */
#ifndef NDT_OVERLAY_ARRANGEMENT_H
#define NDT_OVERLAY_ARRANGEMENT_H

#include "base/array.h"
#include "exact/point_set.h"

/* Twice the number of a point, a piece or a cell, and one more if it is reversed. */
typedef uint32_t ndt_signed;

static inline ndt_signed ndt_signed_of(uint32_t index, bool reversed) {
    return 2 * index + reversed;
}

static inline uint32_t ndt_index_of(ndt_signed item) {
    return item / 2;
}

static inline int ndt_sign_in(ndt_signed item) {
    return item % 2 ? -1 : 1;
}

/* A sum of oriented items of one dimension. */
typedef struct ndt_chain {
    const ndt_signed *items;
    size_t count;
} ndt_chain;

static inline ndt_chain ndt_chain_of(ndt_indices list) {
    return (ndt_chain){list.items, list.count};
}

/* The items of a list from `first` on. */
static inline ndt_chain ndt_chain_from(ndt_indices list, size_t first) {
    return (ndt_chain){first ? list.items + first : list.items, list.count - first};
}

/* Appends a chain to a list, turned over if `reversed`. */
ndt_status ndt_chain_append(ndt_arena *arena, ndt_indices *list, ndt_chain chain, bool reversed);

/* Sorts a list from `first` on, and takes out the items there that cancel. */
ndt_status ndt_chain_reduce(ndt_arena *scratch, ndt_indices *list, size_t first);

/* The pieces, or the cells, of one dimension. An edge has its start, reversed, then its end. */
typedef struct ndt_tile {
    uint32_t first, count; /* in `facets` */
    uint32_t flat;
} ndt_tile;

typedef struct ndt_tiles {
    NDT_ARRAY(ndt_tile) tiles;
    ndt_indices facets;
} ndt_tiles;

static inline ndt_chain ndt_tile_facets(const ndt_tiles *level, uint32_t tile) {
    return (ndt_chain){level->facets.items + level->tiles.items[tile].first,
                       level->tiles.items[tile].count};
}

/* Cells by dimension, from 1; those of dimension 0 are the points. Each is oriented like its flat,
 * and the whole space like its axes. */
typedef struct ndt_mosaic {
    ndt_tiles levels[NDT_MAX_DIMENSION + 1];
} ndt_mosaic;

/* A piece, or a chain of them, winds so many times around a cell. */
typedef struct ndt_cover {
    uint32_t cell;
    int32_t winding;
} ndt_cover;

typedef NDT_ARRAY(ndt_cover) ndt_covers;

/* A flat, by points that span it and are positively oriented on its `axes`. */
typedef struct ndt_hull {
    uint32_t basis; /* in `bases` */
    uint16_t axes;  /* one bit for each of as many axes as it has dimensions */
} ndt_hull;

typedef struct ndt_arrangement {
    ndt_arena *arena, *scratch;
    ndt_point_set point_set;

    NDT_ARRAY(ndt_hull) flats;
    ndt_indices bases;
    ndt_table flat_table;
    uint32_t prime; /* of the fingerprints in that table */

    ndt_tiles pieces[NDT_MAX_DIMENSION + 1];
    ndt_table edge_table;

    int dimension; /* of the highest cells */
    ndt_mosaic mosaic;
    ndt_lists cover_lists[NDT_MAX_DIMENSION + 1]; /* for each piece, of `covers` */
    const ndt_cover *covers[NDT_MAX_DIMENSION + 1];
} ndt_arrangement;

static inline const ndt_points *ndt_arrangement_points(const ndt_arrangement *arrangement) {
    return &arrangement->point_set.points;
}

static inline uint32_t ndt_mosaic_size(const ndt_arrangement *arrangement, const ndt_mosaic *mosaic,
                                       int dimension) {
    return dimension == 0 ? ndt_arrangement_points(arrangement)->count
                          : (uint32_t)mosaic->levels[dimension].tiles.count;
}

/* Starts an arrangement that lives in `arena` and leaves `scratch` as it finds it. For each of the
 * points, `first` receives the one to use in its place. After a failure of any call, the
 * arrangement is of no further use. */
ndt_status ndt_arrangement_start(ndt_arrangement *arrangement, ndt_arena *arena, ndt_arena *scratch,
                                 const ndt_points *points, uint32_t *first);

/* Adds what `boundary`, a cycle that spans at most a flat of `dimension`, winds around, and appends
 * it to `chain`, a list in the arrangement's arena: as one piece or none, or as several edges. */
ndt_status ndt_arrangement_add(ndt_arrangement *arrangement, int dimension, ndt_chain boundary,
                               ndt_indices *chain);

/* The same for the simplex on `dimension` + 1 points, oriented by their order. */
ndt_status ndt_arrangement_add_simplex(ndt_arrangement *arrangement, int dimension,
                                       const uint32_t *corners, ndt_indices *chain);

/* The dimension of the smallest flat through a chain of pieces; -1 for none. */
int ndt_chain_rank(const ndt_arrangement *arrangement, int dimension, ndt_chain chain);

/* Makes the mosaic, once. Its cells of `dimension` are those that a piece of `filled` covers, in
 * whichever flats they lie; and, if the `loose` pieces, one dimension lower, span a flat of exactly
 * `dimension`, all that is bounded there. */
ndt_status ndt_arrange(ndt_arrangement *arrangement, int dimension, ndt_chain filled,
                       ndt_chain loose);

/* Replaces `covers`, a list in `arena`, by the cells that a chain winds around, in rising order.
 * Its pieces must be among those arranged, or on their boundaries. */
ndt_status ndt_arrangement_cover(const ndt_arrangement *arrangement, ndt_arena *arena,
                                 int dimension, ndt_chain chain, ndt_covers *covers);

#endif
