#include "support/plane.h"
#include "triangulate/polygon.h"

#include <stdlib.h>

typedef struct result {
    uint32_t *triangles, count;
    int64_t area;         /* doubled */
    uint64_t fingerprint; /* of the positions of the triangles, in any order */
} result;

static ndt_status try_triangulate(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                                  bool delaunay, result *made) {
    size_t room = ndt_polygon_triangle_bound(points->count, rings.count);
    *made = (result){.triangles = NDT_NEW(arena, uint32_t, 3 * room)};
    return made->triangles ? ndt_triangulate_polygon(arena, points, rings, delaunay,
                                                     made->triangles, &made->count)
                           : NDT_OUT_OF_MEMORY;
}

static result triangulate(fixture *test, const ndt_points *points, ndt_lists rings, bool delaunay) {
    result made;
    REQUIRE_OK(try_triangulate(&test->arena, points, rings, delaunay, &made));
    for (const uint32_t *at = made.triangles; at < made.triangles + 3 * made.count; at += 3) {
        int64_t area = plane_area(points, at[0], at[1], at[2]);
        REQUIRE(area > 0);
        made.area += area;
        test_random mixer = {ndt_points_hash(points, at[0]) + ndt_points_hash(points, at[1]) +
                             ndt_points_hash(points, at[2])};
        made.fingerprint += random_word(&mixer);
    }
    return made;
}

/* Doubled, for an outer ring and then holes. */
static int64_t polygon_area(const ndt_points *points, ndt_lists rings) {
    int64_t total = 0;
    for (uint32_t ring = 0; ring < rings.count; ring++) {
        int64_t area = 0;
        for (uint32_t at = rings.start[ring] + 2; at < rings.start[ring + 1]; at++) {
            area += plane_area(points, rings.start[ring], at - 1, at);
        }
        total += ring == 0 ? llabs(area) : -llabs(area);
    }
    return total;
}

static void any_triangles_of_a_ring_fill_it_and_use_every_corner(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(600); round++) {
        ndt_points ring = plane_random_ring(&test->arena, &test->random, 3 + (uint32_t)round % 30,
                                            2 + round % 11);
        ndt_lists rings = {(uint32_t[]){0, ring.count}, 1};
        result made = triangulate(test, &ring, rings, false);
        assert_int_equal(made.count, ring.count - 2);
        assert_int_equal(made.area, polygon_area(&ring, rings));
    }
}

/* An empty second ring sends the polygon down the general path. */
static void quick_and_general_paths_agree_for_any_start_and_direction(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(600); round++) {
        uint32_t most = round % 20 ? 4 + (uint32_t)round % 9 : 60 + (uint32_t)round % 7;
        ndt_points ring =
            plane_random_ring(&test->arena, &test->random, most, round % 20 ? 1 + round % 7 : 40);
        uint32_t count = ring.count, start[] = {0, count, count};
        ndt_points turned = plane_points(&test->arena, count);
        uint32_t at = random_below(&test->random, count), step = round % 2 ? 1 : count - 1;
        for (; turned.count < count; at = (at + step) % count) {
            plane_add(&turned, ndt_point(&ring, at)[0], ndt_point(&ring, at)[1]);
        }
        result quick = triangulate(test, &ring, (ndt_lists){start, 1}, true);
        assert_int_equal(quick.count, count - 2);
        for (uint32_t rings = 1; rings <= 2; rings++) {
            result other = triangulate(test, &turned, (ndt_lists){start, rings}, true);
            assert_int_equal(other.fingerprint, quick.fingerprint);
        }
    }
}

static void holes_may_touch_at_corners_and_on_edges(void **state) {
    double coordinates[] = {0, 0, 8, 0, 8, 8, 0, 8, /**/ 0, 0, 3, 1, 1, 3, /**/ 8, 4, 5, 3, 5, 5};
    ndt_points points = {.dimension = 2, .count = 10, .coordinates = coordinates};
    result made = triangulate(*state, &points, (ndt_lists){(uint32_t[]){0, 4, 7, 10}, 3}, true);
    assert_int_equal(made.count, 9);
    assert_int_equal(made.area, 2 * (64 - 4 - 3));
    for (uint32_t i = 0; i < 3 * made.count; i++) {
        assert_int_not_equal(made.triangles[i], 4);
    }
}

static void a_repeated_corner_counts_once(void **state) {
    double coordinates[] = {0, 0, 4, 0, 4, 0, 4, 4, 0, 4};
    ndt_points points = {.dimension = 2, .count = 5, .coordinates = coordinates};
    result made = triangulate(*state, &points, (ndt_lists){(uint32_t[]){0, 5}, 1}, false);
    assert_int_equal(made.count, 2);
    assert_int_equal(made.area, 32);
}

static void a_flat_ring_has_no_triangles(void **state) {
    double coordinates[] = {0, 0, 2, 1, 4, 2};
    ndt_points points = {.dimension = 2, .count = 3, .coordinates = coordinates};
    result made = triangulate(*state, &points, (ndt_lists){(uint32_t[]){0, 3}, 1}, true);
    assert_int_equal(made.count, 0);
}

static void rings_that_cross_or_overlap_are_refused(void **state) {
    fixture *test = *state;
    ndt_points points = plane_points(&test->arena, 23);
    plane_add(&points, 0, 0);
    plane_add(&points, 99, 0);
    plane_add(&points, 0, 99);
    for (int i = 1; i <= 20; i++) {
        plane_add(&points, i, 1);
    }
    ndt_lists rings = {(uint32_t[]){0, 3, 23}, 2};
    result made;
    assert_int_equal(try_triangulate(&test->arena, &points, rings, true, &made), NDT_BAD_ARGUMENT);
    points.coordinates[2 * 22 + 1] = -1;
    assert_int_equal(try_triangulate(&test->arena, &points, rings, true, &made), NDT_BAD_ARGUMENT);
}

static void large_regular_shapes_are_filled(void **state) {
    fixture *test = *state;
    for (plane_shape shape = 0; shape < PLANE_SHAPE_COUNT; shape++) {
        plane_polygon polygon = plane_make(&test->arena, shape, 4000);
        result made = triangulate(test, &polygon.points, polygon.rings, true);
        assert_int_equal(made.count, polygon.points.count + 2 * polygon.rings.count - 4);
        assert_int_equal(made.area, polygon_area(&polygon.points, polygon.rings));
    }
}

static ndt_status triangulate_in(ndt_context *context, void *data) {
    const plane_polygon *polygon = data;
    ndt_arena arena = {.context = context};
    result made;
    ndt_status status = try_triangulate(&arena, &polygon->points, polygon->rings, true, &made);
    ndt_arena_release(&arena);
    return status;
}

static void running_out_of_memory_is_reported(void **state) {
    fixture *test = *state;
    plane_polygon polygon = plane_make(&test->arena, PLANE_VAULT, 3000);
    refuse_each_allocation(triangulate_in, &polygon);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(any_triangles_of_a_ring_fill_it_and_use_every_corner),
        TEST(quick_and_general_paths_agree_for_any_start_and_direction),
        TEST(holes_may_touch_at_corners_and_on_edges),
        TEST(a_repeated_corner_counts_once),
        TEST(a_flat_ring_has_no_triangles),
        TEST(rings_that_cross_or_overlap_are_refused),
        TEST(large_regular_shapes_are_filled),
        TEST(running_out_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
