#include "support/voxels.h"

#include <math.h>
#include <string.h>

enum {
    MOST = VOXEL_DIMENSIONS,
    MOST_NORMALS = 256,
};

/* Two random solids on one grid. */
typedef struct scene {
    voxel_grid grid;
    ndt_points points;
    const bool *filled[2];
    ndt_body bodies[2];
} scene;

static scene make_scene(fixture *test, int dimension, uint32_t side, int boxes) {
    scene made = {.grid = voxel_grid_make(dimension, side)};
    made.points = voxel_points(&test->arena, &made.grid);
    for (int i = 0; i < 2; i++) {
        made.filled[i] = voxel_random_solid(test, &made.grid, boxes);
        made.bodies[i] = voxel_body(&test->arena, &made.grid, made.filled[i]);
    }
    return made;
}

static bool is_common(const scene *at, uint32_t voxel) {
    return voxel < at->grid.count && at->filled[0][voxel] && at->filled[1][voxel];
}

static bool fits(fixture *test, const ndt_points *points, const ndt_body *bodies,
                 ndt_number tolerance, double *centre) {
    bool found = false;
    REQUIRE_OK(ndt_cube_fits_in_both(&test->arena, points, bodies[0], bodies[1], tolerance, &found,
                                     centre));
    return found;
}

static bool near(fixture *test, const ndt_points *points, const ndt_body *bodies,
                 ndt_number tolerance) {
    bool found = false;
    REQUIRE_OK(
        ndt_bodies_nearly_touch(&test->arena, points, bodies[0], bodies[1], tolerance, &found));
    return found;
}

/* The side of the largest cube of common voxels. */
static int largest_block(fixture *test, const scene *at) {
    int *sides = NDT_NEW_ZEROED(&test->arena, int, at->grid.count), largest = 0;
    REQUIRE(sides);
    for (uint32_t voxel = 0; voxel < at->grid.count; voxel++) {
        int least = largest;
        for (unsigned axes = 1; is_common(at, voxel) && axes < 1U << at->grid.dimension; axes++) {
            uint32_t before = voxel;
            for (int axis = 0; axis < at->grid.dimension; axis++) {
                before -= (axes >> axis & 1) * at->grid.strides[axis];
            }
            least = NDT_MIN(least, sides[before]);
        }
        sides[voxel] = is_common(at, voxel) ? least + 1 : 0;
        largest = NDT_MAX(largest, sides[voxel]);
    }
    return largest;
}

/* The same positions, with a stray point that makes them no longer fit a lattice. */
static ndt_points off_the_lattice(fixture *test, const ndt_points *points) {
    size_t count = (size_t)points->dimension * points->count;
    ndt_number *numbers = NDT_NEW(&test->arena, ndt_number, count);
    ndt_vertices *vertices = NDT_NEW(&test->arena, ndt_vertices, 1);
    REQUIRE(numbers && vertices);
    for (size_t i = 0; i < count; i++) {
        numbers[i] = ndt_number_decimal((int64_t)points->coordinates[i], 0);
    }
    numbers[0] = ndt_number_decimal(7, 31);
    *vertices = (ndt_vertices){points->dimension, points->count, numbers, NULL};
    ndt_points moved;
    REQUIRE_OK(ndt_points_gather(&test->arena, vertices, NULL, points->count, &moved));
    REQUIRE(moved.exact);
    return moved;
}

static void a_cube_fits_among_boxes_only_if_smaller_than_their_largest_block(void **state) {
    fixture *test = *state;
    static const uint32_t sides[] = {12, 7, 5};
    for (int round = 0; round < test_rounds(30); round++) {
        int n = round % 10 < 6 ? 2 : round % 10 < 9 ? 3 : 4;
        scene at = make_scene(test, n, sides[n - 2], 1 + round % 3);
        if (round % 7 == 0) {
            at.points = off_the_lattice(test, &at.points);
        }
        int64_t block = largest_block(test, &at);
        double centre[MOST];
        REQUIRE(!fits(test, &at.points, at.bodies, ndt_number_decimal(5 * block, 1), centre));
        if (block > 0) {
            ndt_number less = ndt_number_decimal(5000000000000000 * block - 1, 16);
            REQUIRE(fits(test, &at.points, at.bodies, less, centre));
            REQUIRE(fits(test, &at.points, at.bodies, ndt_number_decimal(0, 0), centre));
        }
        ndt_arena_clear(&test->arena);
    }
}

/* A linear map of the grid, with the normal of every hyperplane that n - 1 edges of a voxel and of
 * the cube span. Two such convex solids are apart just if one of these normals separates them. */
typedef struct shear {
    int dimension, normal_count;
    double edges[2 * MOST][MOST], normals[MOST_NORMALS][MOST];
} shear;

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* The determinant of the edges and the axes that two sets of bits pick. */
static double minor_of(const shear *map, unsigned edges, unsigned axes) {
    double sum = edges == 0, sign = 1;
    for (unsigned rest = axes; rest; rest &= rest - 1) {
        int axis = __builtin_ctz(rest);
        sum += sign * map->edges[__builtin_ctz(edges)][axis] *
               minor_of(map, edges & (edges - 1), axes ^ 1U << axis);
        sign = -sign;
    }
    return sum;
}

static void make_shear(shear *map, test_random *random, int n) {
    *map = (shear){.dimension = n};
    for (int edge = 0; edge < n; edge++) {
        map->edges[n + edge][edge] = 1;
        for (int axis = 0; axis < n; axis++) {
            map->edges[edge][axis] = axis == edge ? 7 : (double)random_between(random, -2, 2);
        }
    }
    for (unsigned edges = 0; edges < 1U << 2 * n; edges++) {
        if (__builtin_popcount(edges) == n - 1) {
            double *normal = map->normals[map->normal_count];
            for (int axis = 0; axis < n; axis++) {
                unsigned others = ((1U << n) - 1) ^ 1U << axis;
                normal[axis] = (axis % 2 ? -1 : 1) * minor_of(map, edges, others);
            }
            map->normal_count += dot(normal, normal) > 0;
        }
    }
}

/* Where the map takes a grid point after moving it by `offset` on every axis. */
static void place(double *position, const shear *map, const voxel_grid *grid, uint32_t point,
                  double offset) {
    for (int axis = 0; axis < map->dimension; axis++) {
        position[axis] = 0;
        for (int edge = 0; edge < map->dimension; edge++) {
            position[axis] += (voxel_digit(grid, point, edge) + offset) * map->edges[edge][axis];
        }
    }
}

/* Half the side at which a cube around `centre` first meets a voxel that is not common. */
static double room_at(const scene *at, const shear *map, const double *centre) {
    double widths[MOST_NORMALS] = {0}, norms[MOST_NORMALS] = {0}, room = INFINITY;
    for (int i = 0; i < map->normal_count; i++) {
        for (int edge = 0; edge < map->dimension; edge++) {
            widths[i] += fabs(dot(map->normals[i], map->edges[edge])) / 2;
            norms[i] += fabs(map->normals[i][edge]);
        }
    }
    bool in_grid = false;
    for (uint32_t voxel = 0; voxel < at->grid.count; voxel++) {
        double middle[MOST] = {0}, distance = -INFINITY;
        place(middle, map, &at->grid, voxel, 0.5);
        for (int i = 0; i < map->normal_count && distance < room; i++) {
            double height = fabs(dot(map->normals[i], centre) - dot(map->normals[i], middle));
            distance = fmax(distance, (height - widths[i]) / norms[i]);
        }
        in_grid |= distance <= 0;
        room = is_common(at, voxel) ? room : fmin(room, distance);
    }
    return in_grid ? room : 0;
}

/* The most room that random steps from `centre` find. */
static double climb(fixture *test, const scene *at, const shear *map, double *centre) {
    double best = room_at(at, map, centre);
    for (int step = 0; step < 40; step++) {
        double next[MOST] = {0};
        for (int axis = 0; axis < map->dimension; axis++) {
            next[axis] = centre[axis] + (double)random_between(&test->random, -9, 9) / (4 + step);
        }
        double room = room_at(at, map, next);
        if (room > best) {
            best = room;
            memcpy(centre, next, sizeof next);
        }
    }
    return best;
}

static void among_oblique_faces_each_centre_has_room_and_no_room_is_missed(void **state) {
    fixture *test = *state;
    static const uint32_t sides[] = {9, 6, 4};
    for (int round = 0; round < test_rounds(15); round++) {
        int n = round % 10 < 5 ? 2 : round % 10 < 9 ? 3 : 4;
        scene at = make_scene(test, n, sides[n - 2], 2);
        shear map;
        make_shear(&map, &test->random, n);
        for (uint32_t point = 0; point < at.grid.count; point++) {
            place(at.points.coordinates + point * (size_t)n, &map, &at.grid, point, 0);
        }
        if (round % 7 == 0) {
            at.points = off_the_lattice(test, &at.points);
        }
        double centre[MOST] = {0}, known = 0;
        bool any = fits(test, &at.points, at.bodies, ndt_number_decimal(0, 0), centre);
        assert_int_equal(any, largest_block(test, &at) > 0);
        for (int64_t thousandths = 0; any;) {
            REQUIRE(room_at(&at, &map, centre) > (double)thousandths / 1000);
            known = climb(test, &at, &map, centre);
            thousandths = (int64_t)(1000 * known - 0.001);
            REQUIRE(fits(test, &at.points, at.bodies, ndt_number_decimal(thousandths, 3), centre));
            thousandths += 300;
            any = fits(test, &at.points, at.bodies, ndt_number_decimal(thousandths, 3), centre);
        }
        ndt_arena_clear(&test->arena);
    }
}

/* Two simplices with their bases on parallel planes across
 * (1, ..., 1): the first has a sum of coordinates of at most `sum`, the second of at least 0. */
static void make_wedges(fixture *test, int n, double size, double sum, ndt_points *points,
                        ndt_body *bodies) {
    size_t corners = (size_t)n + 1;
    double *next = NDT_NEW(&test->arena, double, 2 * corners * (size_t)n);
    uint32_t *facets = NDT_NEW(&test->arena, uint32_t, 2 * corners * (size_t)n);
    REQUIRE(next && facets);
    *points = (ndt_points){.dimension = n, .count = 2 * (uint32_t)corners, .coordinates = next};
    for (int body = 0; body < 2; body++) {
        bodies[body] = (ndt_body){facets, (uint32_t)corners};
        for (int corner = 0; corner <= n; corner++) {
            for (int axis = 0; axis < n; axis++) {
                double value = axis == corner ? (n - 1) * size : -size;
                *next++ = body ? -value : value + (axis == 0 ? sum : 0);
                *facets++ = (uint32_t)(body * (n + 1) + axis + (axis >= corner));
            }
        }
    }
}

static void an_oblique_overlap_of_exactly_the_cube_does_not_count(void **state) {
    fixture *test = *state;
    for (int n = 1; n <= 5; n++) {
        for (int digits = 2; digits <= 14; digits += 6) {
            ndt_points points;
            ndt_body bodies[2];
            double centre[5];
            make_wedges(test, n, pow(10, digits), 6 * n, &points, bodies);
            REQUIRE(!fits(test, &points, bodies, ndt_number_decimal(3, 0), centre));
            REQUIRE(fits(test, &points, bodies, ndt_number_decimal(29999999999999999, 16), centre));
            make_wedges(test, n, pow(10, digits), 0, &points, bodies);
            REQUIRE(!fits(test, &points, bodies, ndt_number_decimal(0, 0), centre));
        }
    }
}

static void nothing_fits_in_an_empty_body_and_a_vast_cube_fits_nowhere(void **state) {
    fixture *test = *state;
    ndt_points points;
    ndt_body bodies[2];
    double centre[3];
    make_wedges(test, 3, 100, 60, &points, bodies);
    ndt_number vast;
    REQUIRE_OK(ndt_number_from_double(&test->arena, 1e299, &vast));
    REQUIRE(!fits(test, &points, bodies, vast, centre));
    REQUIRE(near(test, &points, bodies, vast));
    bodies[1].count = 0;
    REQUIRE(!fits(test, &points, bodies, ndt_number_decimal(0, 0), centre));
    REQUIRE(!near(test, &points, bodies, vast));
}

static void an_oblique_gap_of_exactly_twice_the_tolerance_is_not_near(void **state) {
    fixture *test = *state;
    ndt_points points;
    ndt_body bodies[2];
    make_wedges(test, 4, 1000, -12, &points, bodies); /* the gap is 12 / sqrt(4) */
    REQUIRE(!near(test, &points, bodies, ndt_number_decimal(3, 0)));
    REQUIRE(near(test, &points, bodies, ndt_number_decimal(30000000000000001, 16)));
    make_wedges(test, 3, 1000, 0, &points, bodies);
    REQUIRE(near(test, &points, bodies, ndt_number_decimal(1, 31)));
    REQUIRE(!near(test, &points, bodies, ndt_number_decimal(0, 0)));
}

/* The squared distance between two solids, when voxels are `scale` wide and the second has moved.
 */
static double squared_gap(const scene *at, double scale, const double *move) {
    double least = INFINITY;
    for (uint32_t a = 0; a < at->grid.count; a++) {
        for (uint32_t b = 0; at->filled[0][a] && b < at->grid.count; b++) {
            double sum = 0;
            for (int axis = 0; axis < at->grid.dimension; axis++) {
                double steps =
                    (double)voxel_digit(&at->grid, b, axis) - voxel_digit(&at->grid, a, axis);
                sum += pow(fmax(fabs(scale * steps + move[axis]) - scale, 0), 2);
            }
            least = at->filled[1][b] ? fmin(least, sum) : least;
        }
    }
    return least;
}

/* Gives the second solid points of its own, moves it, and turns both by the angle of (3, 4). */
static void move_apart(fixture *test, scene *at, const double *move) {
    size_t n = (size_t)at->grid.dimension, count = at->grid.count;
    double *moved = NDT_NEW(&test->arena, double, 2 * n * count);
    uint32_t *facets = NDT_NEW(&test->arena, uint32_t, n * at->bodies[1].count);
    REQUIRE(moved && facets);
    for (size_t point = 0; point < 2 * count; point++) {
        double *to = moved + n * point;
        for (size_t axis = 0; axis < n; axis++) {
            to[axis] = 50 * at->points.coordinates[n * (point % count) + axis] +
                       (point < count ? 0 : move[axis]);
        }
        double x = to[0], y = to[n - 1];
        to[0] = (3 * x - 4 * y) / 5;
        to[n - 1] = (4 * x + 3 * y) / 5;
    }
    for (size_t i = 0; i < n * at->bodies[1].count; i++) {
        facets[i] = at->bodies[1].facets[i] + (uint32_t)count;
    }
    at->bodies[1].facets = facets;
    at->points.coordinates = moved;
    at->points.count *= 2;
}

static void solids_are_near_by_their_euclidean_distance(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(40); round++) {
        int n = round % 10 < 5 ? 2 : round % 10 < 9 ? 3 : 4;
        scene at = make_scene(test, n, n == 2 ? 6 : 4, 1);
        double move[MOST] = {50.0 * (at.grid.side - 2) + 5};
        for (int axis = 1; axis < n; axis++) {
            move[axis] = 5 * (double)random_between(&test->random, -22, 22);
        }
        double gap = sqrt(squared_gap(&at, 50, move));
        move_apart(test, &at, move);
        if (isfinite(gap)) {
            int64_t below = (int64_t)floor(gap / 2 * 1e6);
            REQUIRE(!near(test, &at.points, at.bodies, ndt_number_decimal(below, 6)));
            REQUIRE(near(test, &at.points, at.bodies, ndt_number_decimal(below + 1, 6)));
        }
        ndt_arena_clear(&test->arena);
    }
}

static ndt_status measure_in(ndt_context *context, void *data) {
    const scene *at = data;
    ndt_arena arena = {.context = context};
    ndt_number tolerance = ndt_number_decimal(6, 1);
    bool found = false;
    double centre[MOST];
    ndt_status status = ndt_cube_fits_in_both(&arena, &at->points, at->bodies[0], at->bodies[1],
                                              tolerance, &found, centre);
    if (status == NDT_OK) {
        ndt_arena_release(&arena);
        status = ndt_bodies_nearly_touch(&arena, &at->points, at->bodies[0], at->bodies[1],
                                         tolerance, &found);
    }
    ndt_arena_release(&arena);
    return status;
}

static void running_out_of_memory_is_reported(void **state) {
    scene at = make_scene(*state, 3, 10, 4);
    refuse_each_allocation(measure_in, &at);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_cube_fits_among_boxes_only_if_smaller_than_their_largest_block),
        TEST(among_oblique_faces_each_centre_has_room_and_no_room_is_missed),
        TEST(an_oblique_overlap_of_exactly_the_cube_does_not_count),
        TEST(nothing_fits_in_an_empty_body_and_a_vast_cube_fits_nowhere),
        TEST(an_oblique_gap_of_exactly_twice_the_tolerance_is_not_near),
        TEST(solids_are_near_by_their_euclidean_distance),
        TEST(running_out_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
