/* Radial order needs no point inside a facet. A facet's span is (its direction from the ridge) ^
 * (the ridge's span), so on the ridge's widest axes plus one more it is one coordinate of that
 * direction with the ridge projected away. Two such coordinates make a plane to sort in. */
#include "complex/ridges.h"

#include "base/sort.h"
#include "complex/span.h"

ndt_status ndt_ridges_find(ndt_arena *arena, const ndt_complex *complex, ndt_cells facets,
                           ndt_ridges *ridges) {
    uint32_t count = 0;
    for (size_t i = 0; i < facets.count; i++) {
        count += ndt_record_of(complex, facets.items[i])->count;
    }
    *ridges = (ndt_ridges){.facets = facets, .uses = NDT_NEW(arena, ndt_ridge_use, count)};
    uint32_t *indices = NDT_NEW(arena, uint32_t, 3 * (size_t)count);
    if (!ridges->uses || !indices) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0, use = 0, dart = 0; i < facets.count; i++) {
        ndt_cells of_facet = ndt_facets_of(complex, facets.items[i]);
        for (size_t j = 0; j < of_facet.count; j++, use++) {
            ndt_cell ridge = ndt_reversed_if(of_facet.items[j], facets.items[i].reversed);
            ridges->uses[use] = (ndt_ridge_use){ridge, i, ridge.dimension == 0 ? i : dart};
            indices[use] = ridge.index;
            dart += ndt_record_of(complex, ridge)->darts;
        }
    }
    uint32_t *ranks = indices + count, distinct = 0;
    NDT_TRY(ndt_rank_distinct(arena, indices, count, ranks, ranks + count, &distinct));
    return ndt_group_by_key(arena, ranks, count, distinct, &ridges->lists, &ridges->members);
}

/* The directions in which facets leave a ridge, and the plane in which they are compared. */
typedef struct fan {
    int space, x, y;
    uint32_t count;
    mpz_t *directions; /* `space` for each facet */
    mpz_ptr cross;
} fan;

static mpz_ptr coordinate(const fan *around, uint32_t facet, int axis) {
    return around->directions[(size_t)facet * (size_t)around->space + (size_t)axis];
}

static int turn(const fan *around, uint32_t a, uint32_t b, int y) {
    mpz_mul(around->cross, coordinate(around, a, around->x), coordinate(around, b, y));
    mpz_submul(around->cross, coordinate(around, a, y), coordinate(around, b, around->x));
    return mpz_sgn(around->cross);
}

/* 1 for angles from 0 up to a half turn, -1 for the rest, 0 for no direction. */
static int half(const fan *around, uint32_t facet) {
    int above = mpz_sgn(coordinate(around, facet, around->y));
    return above != 0 ? above : mpz_sgn(coordinate(around, facet, around->x));
}

static int by_angle(const void *data, uint32_t a, uint32_t b) {
    const fan *around = data;
    int halves = half(around, b) - half(around, a);
    return halves != 0 ? halves : turn(around, b, a, around->y);
}

/* Takes the axes on which the fan opens widest, which matters if its cell is not quite flat. */
static void choose_plane(fan *around, ndt_axes of_ridge, mpz_t widest) {
    uint32_t pivot = 0;
    around->x = __builtin_ctz(~of_ridge);
    for (uint32_t i = 0; i < around->count; i++) {
        for (int axis = 0; axis < around->space; axis++) {
            if (mpz_cmpabs(coordinate(around, i, axis), coordinate(around, pivot, around->x)) > 0) {
                pivot = i;
                around->x = axis;
            }
        }
    }
    around->y = __builtin_ctz(~(of_ridge | 1U << around->x));
    mpz_set_ui(widest, 0);
    for (uint32_t i = 0; i < around->count; i++) {
        for (int axis = 0; axis < around->space; axis++) {
            if (turn(around, pivot, i, axis) != 0 && mpz_cmpabs(around->cross, widest) > 0) {
                mpz_set(widest, around->cross);
                around->y = axis;
            }
        }
    }
}

static void find_directions(fan *around, ndt_span *span, const ndt_ridges *ridges, uint32_t ridge,
                            ndt_axes of_ridge) {
    for (uint32_t i = 0; i < around->count; i++) {
        const ndt_ridge_use *use = ndt_ridge_member(ridges, ridge, i);
        ndt_cell facet = ridges->facets.items[use->facet];
        ndt_span_of_cell(span, ndt_reversed_if(facet, use->ridge.reversed));
        for (int axis = 0; axis < around->space; axis++) {
            mpz_init(coordinate(around, i, axis));
            if (!(of_ridge >> axis & 1)) {
                mpz_mul_si(coordinate(around, i, axis), span->on[of_ridge | 1U << axis],
                           ndt_axis_flips(axis, of_ridge) ? -1 : 1);
            }
        }
    }
}

/* Whether `cell` is negative on the axes x, y and then those of the ridge. */
static bool is_mirrored(const fan *around, ndt_span *span, ndt_cell cell, ndt_axes of_ridge) {
    ndt_axes with_y = of_ridge | 1U << around->y;
    ndt_span_of_cell(span, cell);
    return (mpz_sgn(span->on[with_y | 1U << around->x]) < 0) ^ ndt_axis_flips(around->y, of_ridge) ^
           ndt_axis_flips(around->x, with_y);
}

ndt_status ndt_ridges_sort(ndt_arena *arena, const ndt_complex *complex, ndt_ridges *ridges,
                           uint32_t ridge, const ndt_cell *cell) {
    uint32_t count = ndt_list_size(ridges->lists, ridge);
    uint32_t *members = ridges->members + ridges->lists.start[ridge];
    uint32_t *unsorted = ndt_arena_copy(arena, members, count, sizeof *members);
    uint32_t *order = ndt_sets_create(arena, count);
    size_t numbers = (size_t)count * (size_t)complex->space;
    fan around = {complex->space, .count = count, .directions = NDT_NEW(arena, mpz_t, numbers)};
    if (!unsorted || !order || !around.directions) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_span span;
    NDT_TRY(ndt_span_open(arena, complex, ndt_dimension_of(ridges->facets) + 1, &span));
    around.cross = span.factor;

    ndt_cell hinge = ndt_ridge_member(ridges, ridge, 0)->ridge;
    ndt_span_of_cell(&span, ndt_cell_at(hinge.dimension, hinge.index));
    ndt_axes of_ridge = ndt_span_widest(&span);
    bool backwards = mpz_sgn(span.on[of_ridge]) < 0;
    find_directions(&around, &span, ridges, ridge, of_ridge);
    choose_plane(&around, of_ridge, span.multiple);
    backwards ^= cell && is_mirrored(&around, &span, *cell, of_ridge);

    ndt_status status = ndt_sort(arena, order, count, by_angle, &around);
    for (uint32_t i = 0; status == NDT_OK && i < count; i++) {
        members[backwards ? count - 1 - i : i] = unsorted[order[i]];
    }
    for (size_t i = 0; i < numbers; i++) {
        mpz_clear(around.directions[i]);
    }
    ndt_span_close(&span);
    return status;
}
