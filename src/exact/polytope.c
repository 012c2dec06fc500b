/* A cut counts a vertex on the hyperplane as cut off, as if the hyperplane had moved a little into
 * the part that is kept. So every polytope is simple: exactly n hyperplanes and n edges meet in a
 * vertex. Each edge from a kept vertex to a lost one gives a new vertex, and two new vertices are
 * neighbours if they lie on one face, which a walk around that face finds. */
#include "exact/polytope.h"

#include "base/hash.h"
#include "exact/filters.h"
#include "exact/integers.h"

#include <string.h>

/* Of the reach: what covers the roundings in making a position, and the error past which a position
 * is made again from exact values. */
#define ROUNDING 0x1p-50
#define TOO_VAGUE 0x1p-22

static double *position_of(const ndt_polytope *polytope, uint32_t vertex) {
    return polytope->positions + (size_t)vertex * (size_t)(polytope->dimension + 1);
}

static const ndt_hyperplane **planes_of(const ndt_polytope *polytope, uint32_t vertex) {
    return polytope->planes + (size_t)vertex * (size_t)polytope->dimension;
}

static uint32_t *neighbours_of(const ndt_polytope *polytope, uint32_t vertex) {
    return polytope->neighbours + (size_t)vertex * (size_t)polytope->dimension;
}

static ndt_status make_room(ndt_arena *arena, ndt_polytope *polytope, size_t vertices) {
    size_t n = (size_t)polytope->dimension;
    polytope->positions = NDT_NEW(arena, double, (n + 1) * vertices);
    polytope->planes = NDT_NEW(arena, const ndt_hyperplane *, (n * vertices));
    polytope->neighbours = NDT_NEW(arena, uint32_t, n * vertices);
    return polytope->positions && polytope->planes && polytope->neighbours ? NDT_OK
                                                                           : NDT_OUT_OF_MEMORY;
}

/* The height of a position over a hyperplane, and how far that can be from the truth. */
typedef struct height {
    double value, error;
} height;

static inline height height_of(const double *position, const ndt_hyperplane *plane, int n) {
    double value = plane->offset;
    for (int axis = 0; axis < n; axis++) {
        value += plane->normal[axis] * position[axis];
    }
    return (height){value, plane->error + plane->norm * position[n]};
}

static bool is_clear(height estimate) {
    return fabs(estimate.value) > estimate.error;
}

static int side_of(const ndt_polytope *polytope, uint32_t vertex, const ndt_hyperplane *plane) {
    height estimate = height_of(position_of(polytope, vertex), plane, polytope->dimension);
    return is_clear(estimate)
               ? ndt_sign_of(estimate.value)
               : ndt_hyperplane_side_of_meet(plane, planes_of(polytope, vertex),
                                             polytope->dimension, 2 * estimate.error);
}

ndt_status ndt_polytope_box(ndt_arena *arena, const ndt_hyperplane *const *bounds, int dimension,
                            ndt_polytope *box) {
    int n = dimension;
    uint32_t count = 1U << n;
    *box = (ndt_polytope){.dimension = n, .count = count};
    NDT_TRY(make_room(arena, box, count));
    double limits[2 * NDT_MAX_DIMENSION] = {0}, error = 0;
    for (int i = 0; i < 2 * n; i++) {
        limits[i] = -bounds[i]->offset / bounds[i]->normal[i % n];
        error = NDT_MAX(error, bounds[i]->error / bounds[i]->norm);
        box->reach = NDT_MAX(box->reach, fabs(limits[i]) + error);
    }
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        for (int axis = 0; axis < n; axis++) {
            int bound = vertex >> axis & 1 ? n + axis : axis;
            position_of(box, vertex)[axis] = limits[bound];
            planes_of(box, vertex)[axis] = bounds[bound];
            neighbours_of(box, vertex)[axis] = vertex ^ 1U << axis;
        }
        position_of(box, vertex)[n] = error + ROUNDING * box->reach;
    }
    for (int axis = 0; axis < n && box->count > 0; axis++) {
        box->count = side_of(box, 0, bounds[n + axis]) > 0 ? count : 0;
    }
    return NDT_OK;
}

void ndt_polytope_bounds(double *box, const ndt_polytope *polytope) {
    int n = polytope->dimension;
    for (int axis = 0; axis < n; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (uint32_t vertex = 0; vertex < polytope->count; vertex++) {
            const double *position = position_of(polytope, vertex);
            low = NDT_MIN(low, position[axis] - position[n]);
            high = NDT_MAX(high, position[axis] + position[n]);
        }
        box[axis] = low;
        box[n + axis] = high;
    }
}

bool ndt_polytope_reaches(const ndt_polytope *polytope, const ndt_hyperplane *plane, int side) {
    bool doubt = false;
    for (uint32_t vertex = 0; vertex < polytope->count; vertex++) {
        height estimate = height_of(position_of(polytope, vertex), plane, polytope->dimension);
        if (side * estimate.value > estimate.error) {
            return true;
        }
        doubt |= !is_clear(estimate);
    }
    for (uint32_t vertex = 0; doubt && vertex < polytope->count; vertex++) {
        if (side_of(polytope, vertex, plane) == side) {
            return true;
        }
    }
    return false;
}

static void make_sharp(const ndt_polytope *polytope, uint32_t vertex) {
    int n = polytope->dimension;
    mpz_t point[NDT_MAX_DIMENSION + 1];
    mpq_t coordinate;
    ndt_integers_init(point, n + 1);
    mpq_init(coordinate);
    ndt_hyperplanes_vertex(point, planes_of(polytope, vertex), n);
    mpq_set_den(coordinate, point[n]);
    for (int axis = 0; axis < n; axis++) {
        mpq_set_num(coordinate, point[axis]);
        position_of(polytope, vertex)[axis] = mpq_get_d(coordinate);
    }
    position_of(polytope, vertex)[n] = ROUNDING * polytope->reach;
    mpq_clear(coordinate);
    ndt_integers_clear(point, n + 1);
}

/* Where the hyperplane crosses the edge between two positions on its two sides. If their heights a
 * and b are off by at most e, the fraction a / (a + b) is off by at most e / (a + b). */
static void interpolate(double *between, const double *from, const double *to,
                        const ndt_hyperplane *plane, const ndt_polytope *polytope) {
    int n = polytope->dimension;
    height first = height_of(from, plane, n), second = height_of(to, plane, n);
    double span = fabs(first.value) + fabs(second.value), length = 0;
    double doubt = NDT_MAX(first.error, second.error);
    double fraction = span > doubt ? fabs(first.value) / span : 0;
    for (int axis = 0; axis < n; axis++) {
        between[axis] = from[axis] + fraction * (to[axis] - from[axis]);
        length = NDT_MAX(length, fabs(to[axis] - from[axis]));
    }
    between[n] = NDT_MAX(from[n], to[n]) + length * (span > doubt ? doubt / span : 1) +
                 2 * ROUNDING * polytope->reach;
}

typedef struct cut {
    const ndt_polytope *whole;
    const ndt_hyperplane *plane;
    const signed char *sides; /* for each vertex of the whole */
    uint32_t *renamed;        /* its number in the part, if it is kept */
} cut;

/* Adds the vertex on the edge by which a kept vertex leaves its hyperplane `slot`. */
static uint32_t add_crossing(const cut *by, ndt_polytope *part, uint32_t kept, int slot) {
    size_t n = (size_t)part->dimension;
    uint32_t vertex = part->count++, lost = neighbours_of(by->whole, kept)[slot];
    for (size_t i = 0; i < n; i++) {
        planes_of(part, vertex)[i] = planes_of(by->whole, kept)[i];
        neighbours_of(part, vertex)[i] = NDT_NONE;
    }
    planes_of(part, vertex)[slot] = by->plane;
    neighbours_of(part, vertex)[slot] = by->renamed[kept];
    double *position = position_of(part, vertex);
    if (by->sides[lost] == 0) {
        memcpy(position, position_of(by->whole, lost), (n + 1) * sizeof *position);
        return vertex;
    }
    interpolate(position, position_of(by->whole, kept), position_of(by->whole, lost), by->plane,
                part);
    if (position[n] > TOO_VAGUE * part->reach) {
        make_sharp(part, vertex);
    }
    return vertex;
}

static int slot_of(const ndt_polytope *polytope, uint32_t vertex, const ndt_hyperplane *plane) {
    int slot = 0;
    while (planes_of(polytope, vertex)[slot] != plane) {
        slot++;
    }
    return slot;
}

/* Joins a new vertex to the other one on the face that leaves both the cut and its hyperplane
 * `slot`. On the way round, each step leaves the hyperplane that the step before stayed on. */
static void join(const ndt_polytope *part, uint32_t first_new, uint32_t vertex, int slot,
                 const ndt_hyperplane *cut_plane) {
    const ndt_hyperplane *left = cut_plane, *stayed = planes_of(part, vertex)[slot];
    for (uint32_t at = vertex;;) {
        uint32_t next = neighbours_of(part, at)[slot_of(part, at, left)];
        if (next >= first_new) {
            neighbours_of(part, vertex)[slot] = next;
            neighbours_of(part, next)[slot_of(part, next, stayed)] = vertex;
            return;
        }
        int back = 0;
        while (neighbours_of(part, next)[back] != at) {
            back++;
        }
        left = stayed;
        stayed = planes_of(part, next)[back];
        at = next;
    }
}

static ndt_status keep_side(ndt_arena *arena, const cut *by, int side, ndt_polytope *part) {
    const ndt_polytope *whole = by->whole;
    int n = whole->dimension;
    uint32_t kept = 0;
    size_t crossings = 0;
    for (uint32_t vertex = 0; vertex < whole->count; vertex++) {
        by->renamed[vertex] = by->sides[vertex] == side ? kept++ : NDT_NONE;
        for (int slot = 0; slot < n && by->sides[vertex] == side; slot++) {
            crossings += by->sides[neighbours_of(whole, vertex)[slot]] != side;
        }
    }
    *part = (ndt_polytope){.dimension = n, .count = kept, .reach = whole->reach};
    NDT_TRY(make_room(arena, part, kept + crossings));
    for (uint32_t vertex = 0; vertex < whole->count; vertex++) {
        uint32_t copy = by->renamed[vertex];
        if (copy == NDT_NONE) {
            continue;
        }
        position_of(part, copy)[n] = position_of(whole, vertex)[n];
        for (int slot = 0; slot < n; slot++) {
            uint32_t neighbour = by->renamed[neighbours_of(whole, vertex)[slot]];
            position_of(part, copy)[slot] = position_of(whole, vertex)[slot];
            planes_of(part, copy)[slot] = planes_of(whole, vertex)[slot];
            neighbours_of(part, copy)[slot] =
                neighbour != NDT_NONE ? neighbour : add_crossing(by, part, vertex, slot);
        }
    }
    for (uint32_t vertex = kept; vertex < part->count; vertex++) {
        for (int slot = 0; slot < n; slot++) {
            if (neighbours_of(part, vertex)[slot] == NDT_NONE) {
                join(part, kept, vertex, slot, by->plane);
            }
        }
    }
    return NDT_OK;
}

ndt_status ndt_polytope_split(ndt_arena *arena, const ndt_polytope *polytope,
                              const ndt_hyperplane *plane, ndt_polytope *below,
                              ndt_polytope *above) {
    signed char *sides = NDT_NEW(arena, signed char, polytope->count);
    uint32_t *renamed = NDT_NEW(arena, uint32_t, polytope->count);
    if (!sides || !renamed) {
        return NDT_OUT_OF_MEMORY;
    }
    bool reached[3] = {false};
    for (uint32_t vertex = 0; vertex < polytope->count; vertex++) {
        sides[vertex] = (signed char)side_of(polytope, vertex, plane);
        reached[1 + sides[vertex]] = true;
    }
    if (!reached[0] || !reached[2]) {
        *below = *above = *polytope;
        (reached[0] ? above : below)->count = 0;
        return NDT_OK;
    }
    cut by = {polytope, plane, sides, renamed};
    NDT_TRY(keep_side(arena, &by, -1, below));
    return keep_side(arena, &by, 1, above);
}

/* The inner point is a mean of the vertices. Uneven weights keep it off planes of symmetry. */
static unsigned weight_of(uint32_t vertex) {
    return 1024 + (unsigned)(ndt_hash_word(0, vertex) & 255);
}

ndt_inner_point ndt_polytope_inner_point(const ndt_polytope *polytope) {
    int n = polytope->dimension;
    ndt_inner_point point = {.polytope = polytope};
    double total = 0;
    for (uint32_t vertex = 0; vertex < polytope->count; vertex++) {
        double weight = weight_of(vertex);
        total += weight;
        for (int i = 0; i <= n; i++) {
            point.position[i] += weight * position_of(polytope, vertex)[i];
        }
    }
    for (int i = 0; i <= n; i++) {
        point.position[i] /= total;
    }
    point.position[n] += ROUNDING * polytope->reach * polytope->count;
    return point;
}

static void solve_inner_point(mpz_t *point, const ndt_polytope *polytope) {
    int n = polytope->dimension;
    mpz_t term[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(term, n + 1);
    mpz_set_ui(point[n], 1);
    unsigned long total = 0;
    for (uint32_t vertex = 0; vertex < polytope->count; vertex++) {
        ndt_hyperplanes_vertex(term, planes_of(polytope, vertex), n);
        total += weight_of(vertex);
        for (int axis = 0; axis < n; axis++) {
            mpz_mul_ui(term[axis], term[axis], weight_of(vertex));
            mpz_mul(point[axis], point[axis], term[n]);
            mpz_addmul(point[axis], term[axis], point[n]);
        }
        mpz_mul(point[n], point[n], term[n]);
    }
    mpz_mul_ui(point[n], point[n], total);
    ndt_integers_clear(term, n + 1);
}

int ndt_inner_point_side(const ndt_inner_point *point, const ndt_hyperplane *plane) {
    int n = point->polytope->dimension;
    height estimate = height_of(point->position, plane, n);
    if (is_clear(estimate)) {
        return ndt_sign_of(estimate.value);
    }
    mpz_t exact[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(exact, n + 1);
    solve_inner_point(exact, point->polytope);
    int side = ndt_hyperplane_side_of(plane, exact, n);
    ndt_integers_clear(exact, n + 1);
    return side;
}

void ndt_polytope_sample(mpq_t *coordinates, const ndt_polytope *polytope) {
    int n = polytope->dimension;
    ndt_inner_point point = ndt_polytope_inner_point(polytope);
    bool doubles_inside = true;
    for (size_t i = 0; i < (size_t)n * polytope->count; i++) {
        doubles_inside &= is_clear(height_of(point.position, polytope->planes[i], n));
    }
    if (doubles_inside) {
        for (int axis = 0; axis < n; axis++) {
            mpq_set_d(coordinates[axis], point.position[axis]);
        }
        return;
    }
    mpz_t exact[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(exact, n + 1);
    solve_inner_point(exact, polytope);
    for (int axis = 0; axis < n; axis++) {
        mpq_set_num(coordinates[axis], exact[axis]);
        mpq_set_den(coordinates[axis], exact[n]);
        mpq_canonicalize(coordinates[axis]);
    }
    ndt_integers_clear(exact, n + 1);
}
