#include "validate/separation.h"

#include "exact/predicates.h"

/* A hyperplane within the flat of both sets, which projects one to one on `rank` axes. */
typedef struct wall {
    int rank, axes[NDT_MAX_DIMENSION];
    uint32_t simplex[NDT_MAX_DIMENSION + 1]; /* `rank` points on it, and room for a query */
} wall;

/* Narrows the sets from `first` on, if they lie on opposite sides. */
static bool narrow_at(ndt_hulls *hulls, wall *plane, int first) {
    uint32_t kept[2] = {0}, *on[2] = {hulls->spare, hulls->spare + hulls->counts[1]};
    int side = 0;
    for (int which = 1; which >= first; which--) {
        for (uint32_t i = 0; i < hulls->counts[which]; i++) {
            uint32_t point = plane->simplex[plane->rank] = hulls->sets[which][i];
            int sign = ndt_orient_on(hulls->points, plane->axes, plane->rank, plane->simplex);
            sign = which ? sign : -sign;
            if (sign == 0) {
                on[!which][kept[which]++] = point;
            } else if (sign == -side) {
                return false;
            } else {
                side = sign;
            }
        }
    }
    for (int which = first; which < 2; which++) {
        memcpy(hulls->sets[which], on[!which], kept[which] * sizeof(uint32_t));
        hulls->counts[which] = kept[which];
    }
    return side != 0;
}

bool ndt_hulls_narrow_by(ndt_hulls *hulls, const uint32_t *basis) {
    wall plane = {.rank = hulls->points->dimension};
    for (int i = 0; i < plane.rank; i++) {
        plane.axes[i] = i;
        plane.simplex[i] = basis[i];
    }
    return narrow_at(hulls, &plane, 1);
}

static uint32_t extreme(const ndt_hulls *hulls, int which, int axis, int sign) {
    const uint32_t *set = hulls->sets[which];
    uint32_t best = set[0];
    for (uint32_t i = 1; i < hulls->counts[which]; i++) {
        best = ndt_compare_axis(hulls->points, axis, set[i], best) == sign ? set[i] : best;
    }
    return best;
}

static bool narrow_on_axes(ndt_hulls *hulls) {
    for (int axis = 0; axis < hulls->points->dimension; axis++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            uint32_t front = extreme(hulls, 0, axis, sign), back = extreme(hulls, 1, axis, -sign);
            if (ndt_compare_axis(hulls->points, axis, front, back) != sign &&
                narrow_at(hulls, &(wall){1, {axis}, {front}}, 0)) {
                return true;
            }
        }
    }
    return false;
}

uint32_t ndt_hulls_shared(const ndt_hulls *hulls) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < hulls->counts[0] && j < hulls->counts[1];) {
        uint32_t a = hulls->sets[0][i], b = hulls->sets[1][j];
        hulls->spare[count] = a;
        count += a == b;
        i += a <= b;
        j += b <= a;
    }
    return count;
}

/* Tries the hyperplane that some points span; or if they span the whole flat, the facets of a
 * simplex on them. */
static bool narrow_through(ndt_hulls *hulls, wall plane, const uint32_t *through, uint32_t count) {
    uint32_t basis[NDT_MAX_DIMENSION + 1];
    int rank = ndt_affine_rank(hulls->points, through, count, basis, NULL);
    int first = rank == plane.rank ? 0 : plane.rank;
    for (int omitted = first; rank + 1 >= plane.rank && omitted <= plane.rank; omitted++) {
        for (int i = 0; i < plane.rank; i++) {
            plane.simplex[i] = basis[i + (i >= omitted)];
        }
        if (narrow_at(hulls, &plane, 0)) {
            return true;
        }
    }
    return false;
}

bool ndt_hulls_narrow(ndt_hulls *hulls) {
    if (narrow_on_axes(hulls)) {
        return true;
    }
    const uint32_t *counts = hulls->counts;
    memcpy(hulls->spare, hulls->sets[0], counts[0] * sizeof(uint32_t));
    memcpy(hulls->spare + counts[0], hulls->sets[1], counts[1] * sizeof(uint32_t));
    wall plane = {0};
    plane.rank =
        ndt_affine_rank(hulls->points, hulls->spare, counts[0] + counts[1], NULL, plane.axes);
    return plane.rank > 0 && (narrow_through(hulls, plane, hulls->spare, ndt_hulls_shared(hulls)) ||
                              narrow_through(hulls, plane, hulls->sets[0], counts[0]) ||
                              narrow_through(hulls, plane, hulls->sets[1], counts[1]));
}
