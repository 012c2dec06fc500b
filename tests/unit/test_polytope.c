#include "exact/integers.h"
#include "exact/polytope.h"
#include "support/testing.h"

#include <math.h>

enum {
    MOST = 5, /* dimensions */
    CUTS = 7,
    SIDE = 4,
};

/* A hyperplane of small integers, whose doubles may be vague. */
typedef struct test_plane {
    ndt_hyperplane plane;
    int dimension;
    int64_t row[MOST + 1];
} test_plane;

static void write_row(mpz_t *row, const ndt_hyperplane *plane) {
    const test_plane *source = (const test_plane *)plane;
    for (int i = 0; i <= source->dimension; i++) {
        mpz_set_si(row[i], source->row[i]);
    }
}

/* Fills in the doubles from the row. */
static const ndt_hyperplane *finish(test_plane *made, int n, bool vague) {
    made->dimension = n;
    made->plane = (ndt_hyperplane){.offset = (double)made->row[n] + (vague ? 0.01 : 0),
                                   .error = vague ? 0.02 : 1e-12,
                                   .exact = vague ? write_row : NULL};
    for (int axis = 0; axis < n; axis++) {
        made->plane.normal[axis] = (double)made->row[axis];
        made->plane.norm += fabs(made->plane.normal[axis]);
    }
    return &made->plane;
}

/* A polytope with the hyperplanes that made it, and the side of each that it is on. */
typedef struct carving {
    ndt_polytope shape;
    test_plane planes[2 * MOST + CUTS];
    int sides[2 * MOST + CUTS], count;
} carving;

static ndt_status start_box(ndt_arena *arena, carving *work, int n, int64_t side, bool vague) {
    const ndt_hyperplane *bounds[2 * MOST];
    for (work->count = 0; work->count < 2 * n; work->count++) {
        int i = work->count;
        work->planes[i] = (test_plane){0};
        work->planes[i].row[i % n] = i < n ? 1 : -1;
        work->planes[i].row[n] = i < n ? 0 : side;
        work->sides[i] = 1;
        bounds[i] = finish(&work->planes[i], n, vague);
    }
    return ndt_polytope_box(arena, bounds, n, &work->shape);
}

static int side_of(const test_plane *plane, mpq_t *point) {
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    mpq_set_si(sum, plane->row[plane->dimension], 1);
    for (int axis = 0; axis < plane->dimension; axis++) {
        mpq_set_si(term, plane->row[axis], 1);
        mpq_mul(term, term, point[axis]);
        mpq_add(sum, sum, term);
    }
    int side = mpq_sgn(sum);
    mpq_clears(sum, term, NULL);
    return side;
}

static void check_edges(const ndt_polytope *shape, uint32_t vertex) {
    size_t n = (size_t)shape->dimension;
    for (size_t slot = 0; slot < n; slot++) {
        size_t other = shape->neighbours[n * vertex + slot], shared = 0, back = 0;
        for (size_t i = 0; i < n; i++) {
            back += shape->neighbours[n * other + i] == vertex;
            for (size_t j = 0; j < n; j++) {
                shared +=
                    j != slot && shape->planes[n * other + i] == shape->planes[n * vertex + j];
            }
        }
        REQUIRE(shared == n - 1 && back == 1);
    }
}

/* A closed graph of simple vertices, all within the half-spaces, can only be their intersection. */
static void check_carving(const carving *work) {
    const ndt_polytope *shape = &work->shape;
    int n = shape->dimension;
    mpz_t exact[MOST + 1];
    mpq_t point[MOST];
    ndt_integers_init(exact, n + 1);
    for (int axis = 0; axis < n; axis++) {
        mpq_init(point[axis]);
    }
    for (uint32_t vertex = 0; vertex < shape->count; vertex++) {
        check_edges(shape, vertex);
        const double *position = shape->positions + vertex * (size_t)(n + 1);
        ndt_hyperplanes_vertex(exact, shape->planes + vertex * (size_t)n, n);
        for (int axis = 0; axis < n; axis++) {
            double value = mpz_get_d(exact[axis]) / mpz_get_d(exact[n]);
            REQUIRE(fabs(value - position[axis]) <= position[n]);
        }
        for (int i = 0; i < work->count; i++) {
            REQUIRE(ndt_hyperplane_side_of(&work->planes[i].plane, exact, n) != -work->sides[i]);
        }
    }
    ndt_polytope_sample(point, shape);
    ndt_inner_point inner = ndt_polytope_inner_point(shape);
    for (int i = 0; i < work->count; i++) {
        REQUIRE(side_of(&work->planes[i], point) == work->sides[i]);
        REQUIRE(ndt_inner_point_side(&inner, &work->planes[i].plane) == work->sides[i]);
        REQUIRE(!ndt_polytope_reaches(shape, &work->planes[i].plane, -work->sides[i]));
    }
    for (int axis = 0; axis < n; axis++) {
        mpq_clear(point[axis]);
    }
    ndt_integers_clear(exact, n + 1);
}

/* The cuts pass through lattice points, so they often meet vertices, edges and earlier cuts. */
static void cut_at_random(fixture *test, carving *work, bool vague) {
    int n = work->shape.dimension;
    test_plane *next = &work->planes[work->count];
    *next = (test_plane){0};
    uint32_t slanted = random_below(&test->random, (size_t)n);
    for (int axis = 0; axis < n; axis++) {
        next->row[axis] = (uint32_t)axis == slanted ? 1 : random_between(&test->random, -2, 2);
        next->row[n] -= next->row[axis] * random_between(&test->random, 1, SIDE - 1);
    }
    const ndt_hyperplane *plane = finish(next, n, vague);
    ndt_polytope whole = work->shape, parts[2];
    REQUIRE_OK(ndt_polytope_split(&test->arena, &whole, plane, &parts[0], &parts[1]));
    work->count++;
    for (uint32_t i = 0, first = random_below(&test->random, 2); i < 2; i++) {
        int part = (int)(i ^ first), side = 2 * part - 1;
        REQUIRE((parts[part].count > 0) == ndt_polytope_reaches(&whole, plane, side));
        if (parts[part].count > 0) {
            work->shape = parts[part];
            work->sides[work->count - 1] = side;
            check_carving(work);
        }
    }
}

static void degenerate_cuts_leave_the_intersection_of_their_half_spaces(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(40); round++) {
        carving work;
        REQUIRE_OK(start_box(&test->arena, &work, 1 + round % MOST, SIDE, round % 4 == 1));
        for (int cut = 0; cut < CUTS; cut++) {
            cut_at_random(test, &work, round % 2);
        }
    }
}

static void a_box_without_an_interior_is_empty(void **state) {
    fixture *test = *state;
    for (int64_t side = -1; side <= 1; side++) {
        carving work;
        REQUIRE_OK(start_box(&test->arena, &work, 3, side, true));
        assert_int_equal(work.shape.count, side > 0 ? 8 : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(degenerate_cuts_leave_the_intersection_of_their_half_spaces),
        TEST(a_box_without_an_interior_is_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
