#include "support/plane.h"
#include "triangulate/triangulation.h"

static bool same_place(const ndt_points *points, uint32_t a, uint32_t b) {
    return plane_holds(points, a, a, b);
}

/* Positive if `query` is inside the circle through the anticlockwise `corners`, when each point is
 * lifted by a little that grows steeply with its lexicographic rank. Coordinates are below 32. */
static double lifted_in_circle(const ndt_points *points, const uint32_t *corners, uint32_t query) {
    uint32_t all[4] = {corners[0], corners[1], corners[2], query};
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        const double *p = ndt_point(points, all[i]);
        int rank = 0;
        for (int j = 0; j < 4; j++) {
            const double *q = ndt_point(points, all[j]);
            rank += 32 * q[0] + q[1] < 32 * p[0] + p[1];
        }
        double height = p[0] * p[0] + p[1] * p[1] + (rank == 3 ? 0x1p-16 : 0);
        int64_t minor = plane_area(points, all[(i + 1) % 4], all[(i + 2) % 4], all[(i + 3) % 4]);
        sum += (i % 2 ? -height : height) * (double)minor;
    }
    return sum;
}

static void check_dart(const ndt_triangulation *mesh, uint32_t dart, const uint32_t *segments,
                       uint32_t count) {
    const ndt_points *points = mesh->points;
    uint32_t a = mesh->origin[dart], b = ndt_edge_target(mesh, dart), c = ndt_edge_apex(mesh, dart);
    REQUIRE(mesh->next[mesh->next[mesh->next[dart]]] == dart);
    REQUIRE(mesh->origin[mesh->next[dart]] == b);
    if (a == NDT_NONE || b == NDT_NONE) {
        return;
    }
    uint32_t cover = 0, beyond = ndt_edge_apex(mesh, dart ^ 1);
    for (const uint32_t *ends = segments; ends < segments + 2 * count; ends += 2) {
        REQUIRE(!plane_cross(points, ends[0], ends[1], a, b));
        cover += plane_holds(points, ends[0], b, a) && plane_holds(points, a, ends[1], b);
    }
    REQUIRE(mesh->cover[dart] == cover);
    for (uint32_t i = 0; c == NDT_NONE && i < points->count; i++) {
        REQUIRE(plane_area(points, a, b, i) <= 0);
    }
    REQUIRE(c == NDT_NONE || plane_area(points, a, b, c) > 0);
    if (c != NDT_NONE && beyond != NDT_NONE && ndt_edge_cover(mesh, dart) == 0) {
        REQUIRE(lifted_in_circle(points, (uint32_t[]){a, b, c}, beyond) < 0);
    }
}

static void check_mesh(const ndt_triangulation *mesh, const uint32_t *segments, uint32_t count) {
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < mesh->points->count; i++) {
        uint32_t first = 0;
        while (!same_place(mesh->points, first, i)) {
            first++;
        }
        REQUIRE(mesh->first[i] == first);
        REQUIRE(mesh->origin[mesh->leaving[first]] == first);
        distinct += first == i;
    }
    REQUIRE(mesh->dart_count == 6 * (distinct - 1));
    for (uint32_t dart = 0; dart < mesh->dart_count; dart++) {
        check_dart(mesh, dart, segments, count);
    }
}

/* Keeps those of `tries` random segments that cross no earlier one. */
static uint32_t draw_segments(fixture *test, const ndt_points *points, uint32_t *segments,
                              uint32_t tries) {
    uint32_t *end = segments;
    while (tries-- > 0) {
        end[0] = random_below(&test->random, points->count);
        end[1] = random_below(&test->random, points->count);
        const uint32_t *other = segments;
        while (other < end && !plane_cross(points, other[0], other[1], end[0], end[1])) {
            other += 2;
        }
        end += other == end ? 2 : 0;
    }
    return (uint32_t)(end - segments) / 2;
}

static void random_points_and_segments_come_out_constrained_delaunay(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(600); round++) {
        uint32_t count = random_below(&test->random, 150), segments[2 * 40];
        uint32_t width = 1 + random_below(&test->random, 31);
        uint32_t height = 1 + random_below(&test->random, 31);
        ndt_points points = plane_points(&test->arena, count + 3);
        plane_add(&points, 0, 0);
        plane_add(&points, 1, 0);
        plane_add(&points, 0, 1);
        while (count-- > 0) {
            plane_add(&points, random_below(&test->random, width),
                      random_below(&test->random, height));
        }
        count = draw_segments(test, &points, segments, random_below(&test->random, 40));
        ndt_triangulation mesh;
        REQUIRE_OK(ndt_triangulate(&test->arena, &points, segments, count, &mesh));
        check_mesh(&mesh, segments, count);
        ndt_arena_clear(&test->arena);
    }
}

static void points_on_one_line_have_no_triangles(void **state) {
    fixture *test = *state;
    ndt_points points = plane_points(&test->arena, 8);
    for (uint32_t i = 0; i < 8; i++) {
        ndt_triangulation mesh;
        REQUIRE_OK(ndt_triangulate(&test->arena, &points, (uint32_t[]){0, i - 1}, i > 0, &mesh));
        assert_int_equal(mesh.dart_count, 0);
        REQUIRE(i == 0 || mesh.first[i - 1] == (i - 1) % 5);
        plane_add(&points, 3 * (i % 5), 2 * (i % 5));
    }
}

static void segments_may_cross_only_at_a_point(void **state) {
    fixture *test = *state;
    double coordinates[] = {0, 0, 4, 4, 4, 0, 0, 4, 2, 2};
    uint32_t diagonals[] = {0, 1, 2, 3};
    ndt_points points = {.dimension = 2, .count = 4, .coordinates = coordinates};
    ndt_triangulation mesh;
    assert_int_equal(ndt_triangulate(&test->arena, &points, diagonals, 2, &mesh), NDT_BAD_ARGUMENT);
    points.count = 5;
    REQUIRE_OK(ndt_triangulate(&test->arena, &points, diagonals, 2, &mesh));
    check_mesh(&mesh, diagonals, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_points_and_segments_come_out_constrained_delaunay),
        TEST(points_on_one_line_have_no_triangles),
        TEST(segments_may_cross_only_at_a_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
