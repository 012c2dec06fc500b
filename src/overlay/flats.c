/* Each flat is stored once, so that all pieces in it are arranged together. It keeps only points
 * that span it, and is filed under a fingerprint that any other such points share. */
#include "overlay/pieces.h"

#include "exact/fingerprint.h"
#include "exact/predicates.h"

static void add_point(ndt_spanning *span, const ndt_points *points, uint32_t point) {
    for (int i = 0; i < span->count; i++) {
        if (span->points[i] == point) {
            return;
        }
    }
    span->points[span->count] = point;
    for (int axis = 0, used = 0; span->count > 0 && axis < points->dimension; axis++) {
        for (used = 0; used < span->count - 1 && span->axes[used] != axis;) {
            used++;
        }
        span->axes[span->count - 1] = axis;
        if (used == span->count - 1 &&
            ndt_orient_on(points, span->axes, span->count, span->points) != 0) {
            span->count++;
            return;
        }
    }
    span->count += span->count == 0;
}

void ndt_spanning_add(ndt_spanning *span, const ndt_arrangement *arrangement, int dimension,
                      ndt_chain chain, int enough) {
    for (size_t i = 0; i < chain.count && span->count < enough; i++) {
        uint32_t piece = ndt_index_of(chain.items[i]);
        if (dimension == 0) {
            add_point(span, ndt_arrangement_points(arrangement), piece);
        } else {
            ndt_spanning_add(span, arrangement, dimension - 1,
                             ndt_tile_facets(&arrangement->pieces[dimension], piece), enough);
        }
    }
}

int ndt_chain_rank(const ndt_arrangement *arrangement, int dimension, ndt_chain chain) {
    ndt_spanning span = {0};
    ndt_spanning_add(&span, arrangement, dimension, chain,
                     ndt_arrangement_points(arrangement)->dimension + 1);
    return span.count - 1;
}

typedef struct flat_key {
    const ndt_arrangement *arrangement;
    const ndt_spanning *span;
} flat_key;

static ndt_spanning span_of(const ndt_arrangement *arrangement, uint32_t flat) {
    ndt_flat_view view;
    ndt_view_flat(&view, arrangement, flat);
    ndt_spanning span = {.count = view.dimension + 1};
    memcpy(span.points, view.basis, (size_t)span.count * sizeof *span.points);
    memcpy(span.axes, view.axes, (size_t)view.dimension * sizeof *span.axes);
    return span;
}

static bool is_flat(const void *key, uint32_t item) {
    const flat_key *wanted = key;
    const ndt_points *points = ndt_arrangement_points(wanted->arrangement);
    ndt_spanning both = span_of(wanted->arrangement, item);
    int count = wanted->span->count;
    if (both.count != count) {
        return false;
    }
    for (int i = 0; i < count && both.count == count && count <= points->dimension; i++) {
        add_point(&both, points, wanted->span->points[i]);
    }
    return both.count == count;
}

/* Finds the flat, or files it as `fresh`. NDT_NONE says that the prime does not suit it. */
static uint32_t file_flat(ndt_arrangement *arrangement, const ndt_spanning *span, uint32_t fresh) {
    uint64_t hash = 0;
    if (!ndt_flat_fingerprint(&hash, ndt_arrangement_points(arrangement), span->points, span->count,
                              arrangement->prime)) {
        return NDT_NONE;
    }
    return ndt_table_intern(&arrangement->flat_table, hash, is_flat, &(flat_key){arrangement, span},
                            fresh);
}

/* Files all flats again under the next prime that suits them. */
static void change_prime(ndt_arrangement *arrangement) {
    for (uint32_t filed = NDT_NONE; filed != arrangement->flats.count;) {
        arrangement->prime = ndt_prime_below(arrangement->prime);
        ndt_table_clear(&arrangement->flat_table);
        for (filed = 0; filed < arrangement->flats.count; filed++) {
            ndt_spanning span = span_of(arrangement, filed);
            if (file_flat(arrangement, &span, filed) == NDT_NONE) {
                break;
            }
        }
    }
}

ndt_status ndt_intern_flat(ndt_arrangement *arrangement, ndt_spanning span, uint32_t *flat) {
    const ndt_points *points = ndt_arrangement_points(arrangement);
    NDT_TRY(ndt_table_reserve(arrangement->arena, &arrangement->flat_table, 1));
    while ((*flat = file_flat(arrangement, &span, (uint32_t)arrangement->flats.count)) ==
           NDT_NONE) {
        change_prime(arrangement);
    }
    if (*flat < arrangement->flats.count) {
        return NDT_OK;
    }
    ndt_hull hull = {.basis = (uint32_t)arrangement->bases.count};
    for (int i = 0; i < span.count - 1; i++) {
        hull.axes |= (uint16_t)(1U << span.axes[i]);
    }
    NDT_TRY(NDT_APPEND(arrangement->arena, &arrangement->bases, span.points, (size_t)span.count));
    NDT_TRY(NDT_PUSH(arrangement->arena, &arrangement->flats, hull));
    ndt_flat_view view;
    ndt_view_flat(&view, arrangement, *flat);
    if (ndt_orient_on(points, view.axes, view.dimension, view.basis) < 0) {
        arrangement->bases.items[hull.basis] = view.basis[1];
        arrangement->bases.items[hull.basis + 1] = view.basis[0];
    }
    return NDT_OK;
}

ndt_status ndt_place_piece(ndt_arrangement *arrangement, int dimension, uint32_t piece) {
    ndt_tile *tile = &arrangement->pieces[dimension].tiles.items[piece];
    if (tile->flat != NDT_FLAT_UNKNOWN) {
        return NDT_OK;
    }
    ndt_spanning span = {0};
    ndt_spanning_add(&span, arrangement, dimension - 1,
                     ndt_tile_facets(&arrangement->pieces[dimension], piece), dimension + 1);
    tile->flat = NDT_NONE;
    return span.count > dimension ? ndt_intern_flat(arrangement, span, &tile->flat) : NDT_OK;
}

void ndt_view_flat(ndt_flat_view *view, const ndt_arrangement *arrangement, uint32_t flat) {
    ndt_hull hull = arrangement->flats.items[flat];
    const uint32_t *basis = arrangement->bases.items + hull.basis;
    view->dimension = 0;
    view->basis[0] = basis[0];
    for (unsigned axes = hull.axes; axes; axes &= axes - 1) {
        view->axes[view->dimension++] = __builtin_ctz(axes);
        view->basis[view->dimension] = basis[view->dimension];
    }
}

void ndt_view_tile(ndt_flat_view *view, const ndt_arrangement *arrangement, const ndt_tiles *levels,
                   int dimension, uint32_t tile) {
    view->dimension = 0;
    view->basis[0] = tile;
    if (dimension > 0) {
        ndt_view_flat(view, arrangement, levels[dimension].tiles.items[tile].flat);
    }
}

int ndt_side_of_flat(const ndt_points *points, const int *axes, const ndt_flat_view *wall,
                     uint32_t point) {
    uint32_t simplex[NDT_MAX_DIMENSION + 2];
    simplex[0] = point;
    for (int i = 0; i <= wall->dimension; i++) {
        if (wall->basis[i] == point) {
            return 0;
        }
        simplex[i + 1] = wall->basis[i];
    }
    return ndt_orient_on(points, axes, wall->dimension + 1, simplex);
}
