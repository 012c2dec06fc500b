/* Two simplices are as far apart as the origin is from the hull of the differences of their
 * corners. Wolfe's algorithm finds that point of the hull exactly: it keeps a few affinely
 * independent differences and the nearest point of their hull, and takes in the difference that
 * lies farthest behind that point. The point bounds the distance from above and that difference
 * from below, so it stops as soon as either settles the comparison. */
#include "exact/linear.h"
#include "exact/rounding.h"
#include "validate/clearance_bodies.h"

#include <math.h>

enum {
    MOST = NDT_MAX_DIMENSION + 1, /* independent points */
};

/* A difference of corners, and its share in the current point. */
typedef struct member {
    int from, to;
    mpq_t weight;
} member;

typedef struct gauge {
    const ndt_points *points;
    ndt_body bodies[2];
    mpq_t limit; /* the square of the distance to compare with */
    bool near;

    mpq_t corners[2][NDT_MAX_DIMENSION][NDT_MAX_DIMENSION]; /* of the two facets at hand */
    mpq_t nearest[NDT_MAX_DIMENSION];
    member members[MOST];
    int count;
    mpq_t target[MOST]; /* the weights of the nearest point of the members' flat */
    mpq_t term, value, best, square;
} gauge;

/* Initialises or clears every number. */
static void each_number(gauge *job, void (*apply)(mpq_ptr)) {
    int n = job->points->dimension;
    for (int i = 0; i < n; i++) {
        for (int axis = 0; axis < n; axis++) {
            apply(job->corners[0][i][axis]);
            apply(job->corners[1][i][axis]);
        }
        apply(job->nearest[i]);
    }
    for (int i = 0; i <= n; i++) {
        apply(job->members[i].weight);
        apply(job->target[i]);
    }
    mpq_ptr singles[] = {job->limit, job->term, job->value, job->best, job->square};
    for (size_t i = 0; i < NDT_COUNT_OF(singles); i++) {
        apply(singles[i]);
    }
}

static void dot(gauge *job, mpq_t sum, mpq_t *a, mpq_t *b) {
    mpq_set_ui(sum, 0, 1);
    for (int axis = 0; axis < job->points->dimension; axis++) {
        mpq_mul(job->term, a[axis], b[axis]);
        mpq_add(sum, sum, job->term);
    }
}

static void difference(const gauge *job, mpq_t value, int which, int axis) {
    const member *pair = &job->members[which];
    mpq_sub(value, job->corners[1][pair->to][axis], job->corners[0][pair->from][axis]);
}

/* Sets a row of integers in the proportion of `count` rationals. */
static void set_row(mpz_t *row, mpq_t *values, int count, mpz_t scale) {
    mpz_set_ui(scale, 1);
    for (int i = 0; i < count; i++) {
        mpz_lcm(scale, scale, mpq_denref(values[i]));
    }
    for (int i = 0; i < count; i++) {
        mpz_divexact(row[i], scale, mpq_denref(values[i]));
        mpz_mul(row[i], row[i], mpq_numref(values[i]));
    }
}

/* With G the members' Gram matrix, the weights are in the proportion of w in (G + 1) w = 1. */
static void aim(gauge *job) {
    int count = job->count;
    mpz_t solution[MOST + 1];
    ndt_integers_init(solution, count + 1);
    ndt_matrix matrix;
    ndt_matrix_init(&matrix, count, count + 1);
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++) {
            mpq_set_ui(job->target[column], 1, 1);
            for (int axis = 0; axis < job->points->dimension; axis++) {
                difference(job, job->value, row, axis);
                difference(job, job->term, column, axis);
                mpq_mul(job->term, job->term, job->value);
                mpq_add(job->target[column], job->target[column], job->term);
            }
        }
        set_row(matrix.at[row], job->target, count, matrix.at[row][count]);
    }
    ndt_matrix_solve(solution, &matrix);
    mpz_set_ui(solution[count], 0);
    for (int i = 0; i < count; i++) {
        mpz_add(solution[count], solution[count], solution[i]);
    }
    for (int i = 0; i < count; i++) {
        mpq_set_num(job->target[i], solution[i]);
        mpq_set_den(job->target[i], solution[count]);
        mpq_canonicalize(job->target[i]);
    }
    ndt_matrix_clear(&matrix);
    ndt_integers_clear(solution, count + 1);
}

/* Moves the weights towards the target as far as none turns negative, and drops the members whose
 * weights are then 0. Returns whether the target was reached. */
static bool step(gauge *job) {
    mpq_set_ui(job->best, 1, 1);
    for (int i = 0; i < job->count; i++) {
        if (mpq_sgn(job->target[i]) < 0) {
            mpq_sub(job->value, job->members[i].weight, job->target[i]);
            mpq_div(job->value, job->members[i].weight, job->value);
            if (mpq_cmp(job->value, job->best) < 0) {
                mpq_swap(job->value, job->best);
            }
        }
    }
    int kept = 0;
    for (int i = 0; i < job->count; i++) {
        member *old = &job->members[i], *moved = &job->members[kept];
        mpq_sub(job->value, job->target[i], old->weight);
        mpq_mul(job->value, job->value, job->best);
        mpq_add(moved->weight, old->weight, job->value);
        moved->from = old->from;
        moved->to = old->to;
        kept += mpq_sgn(moved->weight) > 0;
    }
    job->count = kept;
    return mpq_cmp_ui(job->best, 1, 1) == 0;
}

static void place_nearest(gauge *job) {
    for (int axis = 0; axis < job->points->dimension; axis++) {
        mpq_set_ui(job->nearest[axis], 0, 1);
        for (int i = 0; i < job->count; i++) {
            difference(job, job->term, i, axis);
            mpq_mul(job->term, job->term, job->members[i].weight);
            mpq_add(job->nearest[axis], job->nearest[axis], job->term);
        }
    }
}

/* The corner of a facet that is farthest along (`side` 1) or against (-1) the nearest point. */
static int extreme_corner(gauge *job, int facet, int side, mpq_t height) {
    int found = 0;
    for (int corner = 0; corner < job->points->dimension; corner++) {
        dot(job, job->value, job->corners[facet][corner], job->nearest);
        if (corner == 0 ||
            (side > 0 ? mpq_cmp(job->value, height) : mpq_cmp(height, job->value)) > 0) {
            mpq_swap(job->value, height);
            found = corner;
        }
    }
    return found;
}

static bool facets_are_near(gauge *job) {
    member *first = &job->members[0];
    first->from = first->to = 0;
    mpq_set_ui(first->weight, 1, 1);
    for (job->count = 1;;) {
        place_nearest(job);
        dot(job, job->square, job->nearest, job->nearest);
        if (mpq_cmp(job->square, job->limit) < 0) {
            return true;
        }
        /* Not being the origin, the point needs at most n members, so there is room for one. */
        member *added = &job->members[job->count++];
        added->from = extreme_corner(job, 0, 1, added->weight);
        added->to = extreme_corner(job, 1, -1, job->best);
        mpq_sub(job->best, job->best, added->weight); /* the gap, times the point's length */
        mpq_mul(job->value, job->best, job->best);
        mpq_mul(job->square, job->square, job->limit);
        if (mpq_sgn(job->best) > 0 && mpq_cmp(job->value, job->square) >= 0) {
            return false;
        }
        mpq_set_ui(added->weight, 0, 1);
        do {
            aim(job);
        } while (!step(job));
    }
}

static bool try_pair(void *data, uint32_t a, uint32_t b) {
    gauge *job = data;
    int n = job->points->dimension;
    for (int body = 0; body < 2; body++) {
        const uint32_t *facet = ndt_body_facet(job->bodies[body], body ? b : a, n);
        for (int corner = 0; corner < n; corner++) {
            for (int axis = 0; axis < n; axis++) {
                ndt_points_local(job->corners[body][corner][axis], job->points, facet[corner],
                                 axis);
            }
        }
    }
    job->near = facets_are_near(job);
    return !job->near;
}

static ndt_status try_pairs(ndt_arena *arena, gauge *job, ndt_number tolerance) {
    ndt_local_length(job->limit, job->points, tolerance);
    /* Rounding the bounds is monotone, so it parts no boxes that meet. */
    double margin = nextafter(ndt_round_rational(job->limit), INFINITY) + 2 * job->points->slack;
    margin = NDT_MIN(margin, 2 * NDT_LATTICE_BOUND);
    mpq_add(job->limit, job->limit, job->limit);
    mpq_mul(job->limit, job->limit, job->limit);
    ndt_boxes first, second;
    NDT_TRY(ndt_body_boxes(arena, job->points, job->bodies[0], margin, &first));
    NDT_TRY(ndt_body_boxes(arena, job->points, job->bodies[1], margin, &second));
    return ndt_box_pairs_between(arena, first, second, try_pair, job);
}

ndt_status ndt_bodies_nearly_touch(ndt_arena *arena, const ndt_points *points, ndt_body a,
                                   ndt_body b, ndt_number tolerance, bool *near) {
    *near = false;
    if (ndt_number_sign(tolerance) == 0) {
        return NDT_OK;
    }
    gauge job = {.points = points, .bodies = {a, b}};
    each_number(&job, mpq_init);
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_status status = try_pairs(arena, &job, tolerance);
    ndt_arena_rewind(arena, mark);
    each_number(&job, mpq_clear);
    *near = job.near;
    return status;
}
