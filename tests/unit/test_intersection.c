#include "exact/intersection.h"
#include "exact/predicates.h"
#include "support/rationals.h"

enum {
    ROW = NDT_MAX_DIMENSION + 1,
};

static void require_lowest_terms(mpz_t *point, int dimension) {
    mpz_t divisor;
    mpz_init(divisor);
    for (int i = 0; i <= dimension; i++) {
        mpz_gcd(divisor, divisor, point[i]);
    }
    REQUIRE(mpz_cmp_ui(divisor, 1) == 0 && mpz_sgn(point[dimension]) > 0);
    mpz_clear(divisor);
}

static void real_coordinate(mpq_t value, const ndt_points *points, mpz_t *point, int axis) {
    mpq_set_num(value, point[axis]);
    mpq_set_den(value, point[points->dimension]);
    mpq_canonicalize(value);
    ndt_points_to_real(value, points, axis);
}

static void a_hyperplane_sides_with_the_orientation(void **state) {
    mpz_t plane[ROW], point[ROW];
    ndt_integers_init(plane, ROW);
    ndt_integers_init(point, ROW);
    for (int round = 0; round < test_rounds(400); round++) {
        int n = 1 + round % 8;
        point_sample sample;
        sample_make(&sample, *state, n, n + 1, NDT_MAX(n + 1 - round % 3, 1));
        int rank = ndt_affine_rank(&sample.points, sample.indices, (uint32_t)n, NULL, NULL);
        bool spans = ndt_hyperplane_through(plane, &sample.points, sample.indices);
        assert_int_equal(spans, rank == n - 1);
        for (int i = 0; spans && i <= n; i++) {
            ndt_points_homogeneous(point, &sample.points, (uint32_t)i);
            int side = i < n ? 0 : sample_orientation(&sample, NULL, n, sample.indices);
            assert_int_equal(ndt_hyperplane_side(plane, point, n), side);
        }
        rational_rows_clear(&sample.real);
    }
    ndt_integers_clear(plane, ROW);
    ndt_integers_clear(point, ROW);
}

/* The segment runs from point n to point n + 1, and the hyperplane through the points before. */
static void check_crossing(point_sample *sample, mpz_t *plane, mpz_t *point) {
    int n = sample->points.dimension;
    mpq_t from, to, value;
    mpq_inits(from, to, value, NULL);
    sample_volume(from, sample, NULL, n, sample->indices);
    sample->indices[n] = (uint32_t)n + 1;
    sample_volume(to, sample, NULL, n, sample->indices);
    bool meets =
        ndt_segment_meets_hyperplane(point, &sample->points, (uint32_t)n, (uint32_t)n + 1, plane);
    assert_int_equal(meets, mpq_sgn(from) != mpq_sgn(to));
    if (meets) {
        require_lowest_terms(point, n);
        mpq_sub(to, from, to);
        mpq_div(from, from, to);
        for (int axis = 0; axis < n; axis++) {
            mpq_sub(to, sample->real.at[n + 1][axis], sample->real.at[n][axis]);
            mpq_mul(to, to, from);
            mpq_add(to, to, sample->real.at[n][axis]);
            real_coordinate(value, &sample->points, point, axis);
            REQUIRE(mpq_equal(value, to));
        }
    }
    mpq_clears(from, to, value, NULL);
}

static void a_segment_crosses_where_the_heights_cancel(void **state) {
    mpz_t rows[2 * ROW];
    ndt_integers_init(rows, 2 * ROW);
    for (int round = 0; round < test_rounds(300); round++) {
        int n = 1 + round % 7;
        point_sample sample;
        sample_make(&sample, *state, n, n + 2, n + round % 3);
        if (ndt_hyperplane_through(rows, &sample.points, sample.indices)) {
            check_crossing(&sample, rows, rows + ROW);
        }
        rational_rows_clear(&sample.real);
    }
    ndt_integers_clear(rows, 2 * ROW);
}

/* The facets of a simplex around its first corner, if they all span hyperplanes. */
static bool find_facets(mpz_t *const *planes, const ndt_points *points) {
    bool span = true;
    for (int omitted = 1; omitted <= points->dimension; omitted++) {
        uint32_t corners[ROW];
        for (int i = 0; i < points->dimension; i++) {
            corners[i] = (uint32_t)(i + (i >= omitted));
        }
        span &= ndt_hyperplane_through(planes[omitted - 1], points, corners);
    }
    return span;
}

static void the_facets_of_a_simplex_meet_in_its_corner(void **state) {
    mpz_t rows[(ROW + 1) * ROW], *planes[ROW], *point = rows + ROW * ROW;
    ndt_integers_init(rows, (ROW + 1) * ROW);
    for (int i = 0; i < ROW; i++) {
        planes[i] = rows + i * ROW;
    }
    mpq_t value;
    mpq_init(value);
    for (int round = 0; round < test_rounds(120); round++) {
        int n = 1 + round % 7;
        point_sample sample;
        sample_make(&sample, *state, n, n + 1, n + round % 2);
        bool solid = n == 1 || ndt_orient(&sample.points, sample.indices) != 0;
        bool meet = find_facets(planes, &sample.points) && ndt_hyperplanes_meet(point, planes, n);
        assert_int_equal(meet, solid);
        for (int axis = 0; meet && axis < n; axis++) {
            require_lowest_terms(point, n);
            real_coordinate(value, &sample.points, point, axis);
            REQUIRE(mpq_equal(value, sample.real.at[0][axis]));
        }
        rational_rows_clear(&sample.real);
    }
    mpq_clear(value);
    ndt_integers_clear(rows, (ROW + 1) * ROW);
}

static void parallel_lines_do_not_meet(void **state) {
    fixture *test = *state;
    ndt_points points = points_from_text(&test->arena, 2, "0 0  2 1  0 1/3  2 4/3");
    mpz_t rows[9];
    ndt_integers_init(rows, 9);
    REQUIRE(ndt_hyperplane_through(rows, &points, (uint32_t[]){0, 1}));
    REQUIRE(ndt_hyperplane_through(rows + 3, &points, (uint32_t[]){2, 3}));
    REQUIRE(!ndt_hyperplanes_meet(rows + 6, (mpz_t *[]){rows, rows + 3}, 2));
    ndt_integers_clear(rows, 9);
}

/* The first `first` points make one simplex, and the others the second. */
static int meet_split(mpz_t *point, const ndt_points *points, int first) {
    uint32_t corners[2 * ROW];
    for (uint32_t i = 0; i < points->count; i++) {
        corners[i] = i;
    }
    ndt_simplex a = {corners, first}, b = {corners + first, (int)points->count - first};
    int dimension = ndt_simplices_meet(point, points, a, b);
    assert_int_equal(ndt_simplices_meet(NULL, points, b, a), dimension);
    return dimension;
}

static void known_simplices_meet_as_drawn(void **state) {
    static const struct {
        const char *corners;
        int space, first, dimension;
        double x; /* of the point, if that is all they share */
    } cases[] = {
        {"0 0.1  0.1 7", 1, 2, 0, 0.1},
        {"0 0 1 1  1 0 0 0.5", 2, 2, 0, 1.0 / 3},
        {"0 0 2 2  1 1 3 3", 2, 2, 1, 0},
        {"0 0 4 0 0 4  1 1 2 1 1 2", 2, 3, 2, 0},
        {"0 0 1 1 2 2  5 5 5 5 2 2", 2, 3, 0, 2},
        {"0 0 0 2 2 1e-200  2 0 0 0 2 0", 3, 2, -1, 0},
        {"0 0 0 4 0 0 0 4 0  1 1 -1 1 1 1 2 1 1", 3, 3, 1, 0},
        {"0 0 0 4 0 0 0 4 0  2 2.001 -1 2 2.001 1 9 9 0", 3, 3, -1, 0},
        {"0 0 0 4 0 0 0 4 0  2 2 -1 2 2 1 9 9 0", 3, 3, 0, 2},
        {"4 0 0 0 7 1 0 0 4 -1 0 0  5 0 -1 0 5 0 1 1 5 0 1 -1", 4, 3, 0, 5},
    };
    fixture *test = *state;
    mpz_t point[ROW];
    ndt_integers_init(point, ROW);
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ndt_points points = points_from_text(&test->arena, cases[i].space, cases[i].corners);
        assert_int_equal(meet_split(point, &points, cases[i].first), cases[i].dimension);
        if (cases[i].dimension == 0) {
            double real[ROW];
            ndt_point_round(real, &points, point);
            REQUIRE(real[0] == cases[i].x);
        }
    }
    ndt_integers_clear(point, ROW);
}

/* The oracle. The weights with which the corners of the two simplices give one point form a
 * polytope, and each of its vertices is the only solution on some subset of the corners. */
typedef struct vertex_search {
    point_sample *sample;
    int first;
    rational_rows found; /* independent common points, with a last coordinate of 1 */
    unsigned used;       /* the corners that have weight at any vertex */
} vertex_search;

/* Sets up the equations on the corners in `subset`, and returns their number. */
static int write_equations(rational_rows *system, const vertex_search *search, unsigned subset,
                           int *corners) {
    rational_rows *real = &search->sample->real;
    int n = real->columns, count = 0;
    rational_rows_init(system, n + 2, __builtin_popcount(subset) + 1);
    for (int corner = 0; corner < real->rows; corner++) {
        if (subset >> corner & 1) {
            bool second = corner >= search->first;
            for (int axis = 0; axis < n; axis++) {
                (second ? mpq_neg : mpq_set)(system->at[axis][count], real->at[corner][axis]);
            }
            mpq_set_ui(system->at[n + second][count], 1, 1);
            corners[count++] = corner;
        }
    }
    mpq_set_ui(system->at[n][count], 1, 1);
    mpq_set_ui(system->at[n + 1][count], 1, 1);
    return count;
}

static void try_subset(vertex_search *search, unsigned subset) {
    rational_rows system, *real = &search->sample->real;
    int corners[2 * ROW], count = write_equations(&system, search, subset, corners);
    bool vertex = rational_rows_reduce(&system, NULL) == count;
    for (int i = 0; vertex && i < count; i++) {
        vertex = mpq_sgn(system.at[i][i]) * mpq_sgn(system.at[i][count]) > 0;
    }
    if (vertex) {
        mpq_t *point = search->found.at[search->found.rows - 1];
        for (int i = 0; i < count && corners[i] < search->first; i++) {
            mpq_div(system.at[i][count], system.at[i][count], system.at[i][i]);
            rational_row_add(point, real->at[corners[i]], system.at[i][count], real->columns);
        }
        mpq_set_ui(point[real->columns], 1, 1);
        rational_rows_reduce(&search->found, NULL);
        search->used |= subset;
    }
    rational_rows_clear(&system);
}

static int search_vertices(vertex_search *search) {
    int n = search->sample->real.columns;
    rational_rows_init(&search->found, n + 2, n + 1);
    for (unsigned subset = 1; subset < 1U << search->sample->real.rows; subset++) {
        bool of_both = subset >> search->first && subset % (1U << search->first);
        if (of_both && __builtin_popcount(subset) <= n + 2) {
            try_subset(search, subset);
        }
    }
    int dimension = rational_rows_reduce(&search->found, NULL) - 1;
    rational_rows_clear(&search->found);
    return dimension;
}

/* A point inside the intersection can use every corner that any point of it can. */
static void require_inside(point_sample *sample, mpz_t *point, int start, int count,
                           unsigned used) {
    int n = sample->points.dimension;
    point_sample pair;
    rational_rows_init(&pair.real, count + 1, n);
    for (int axis = 0; axis < n; axis++) {
        for (int i = 0; i < count; i++) {
            mpq_set(pair.real.at[i][axis], sample->real.at[start + i][axis]);
        }
        real_coordinate(pair.real.at[count][axis], &sample->points, point, axis);
    }
    vertex_search search = {.sample = &pair, .first = count};
    assert_int_equal(search_vertices(&search), 0);
    unsigned mask = (1U << count) - 1;
    assert_int_equal(search.used & mask, used >> start & mask);
    rational_rows_clear(&pair.real);
}

static void simplices_meet_as_their_enumerated_vertices_say(void **state) {
    fixture *test = *state;
    mpz_t point[ROW];
    ndt_integers_init(point, ROW);
    int seen[ROW] = {0};
    for (int round = 0; round < test_rounds(500); round++) {
        int n = round % 16 ? 1 + round % 3 : (int)random_between(&test->random, 4, 8);
        int first = (int)random_between(&test->random, 1, NDT_MIN(n + 1, 4));
        int count = first + (int)random_between(&test->random, 1, NDT_MIN(n + 1, 7 - first));
        point_sample sample;
        sample_make(&sample, test, n, count, (int)random_between(&test->random, 2, count));
        vertex_search search = {.sample = &sample, .first = first};
        int dimension = search_vertices(&search);
        assert_int_equal(meet_split(point, &sample.points, first), dimension);
        if (dimension >= 0) {
            require_lowest_terms(point, n);
            require_inside(&sample, point, 0, first, search.used);
            require_inside(&sample, point, first, count - first, search.used);
        }
        seen[dimension + 1]++;
        rational_rows_clear(&sample.real);
    }
    REQUIRE(seen[0] > 0 && seen[1] > 0 && seen[2] > 0 && seen[3] > 0);
    ndt_integers_clear(point, ROW);
}

static void two_faces_of_a_simplex_meet_in_their_common_face(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(48); round++) {
        int n = 1 + round % NDT_MAX_DIMENSION;
        point_sample sample;
        sample_draw(&sample, &test->random, SAMPLE_LATTICE, n, n + 1, n + 1);
        sample_gather(&sample, &test->arena);
        int first = (int)random_between(&test->random, 1, n + 1);
        int second = (int)random_between(&test->random, 1, n + 1);
        ndt_simplex a = {sample.indices, first}, b = {sample.indices + n + 1 - second, second};
        if (ndt_orient(&sample.points, sample.indices) != 0) {
            assert_int_equal(ndt_simplices_meet(NULL, &sample.points, a, b),
                             NDT_MAX(first + second - n - 2, -1));
        }
        rational_rows_clear(&sample.real);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_hyperplane_sides_with_the_orientation),
        TEST(a_segment_crosses_where_the_heights_cancel),
        TEST(the_facets_of_a_simplex_meet_in_its_corner),
        TEST(parallel_lines_do_not_meet),
        TEST(known_simplices_meet_as_drawn),
        TEST(simplices_meet_as_their_enumerated_vertices_say),
        TEST(two_faces_of_a_simplex_meet_in_their_common_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
