/* The validator and its fast paths against the general intersection of simplices and against
 * voxels, on grids so small that nearly every case is degenerate. */
#include "exact/contact.h"
#include "exact/intersection.h"
#include "support/buildings.h"
#include "support/rationals.h"
#include "support/voxels.h"

static ndt_points random_grid_points(fixture *test, int dimension, uint32_t count, int side) {
    double *coordinates = NDT_NEW(&test->arena, double, (size_t)dimension *count);
    REQUIRE(coordinates);
    for (size_t i = 0; i < (size_t)dimension * count; i++) {
        coordinates[i] = (double)random_between(&test->random, 0, side);
    }
    return (ndt_points){.dimension = dimension, .count = count, .coordinates = coordinates};
}

static int meet(const ndt_points *points, const uint32_t *a, int a_count, const uint32_t *b,
                int b_count) {
    return ndt_simplices_meet(NULL, points, (ndt_simplex){a, a_count}, (ndt_simplex){b, b_count});
}

static bool is_proper(const ndt_points *points, const uint32_t *corners, uint32_t count) {
    return ndt_affine_rank(points, corners, count, NULL, NULL) + 1 == (int)count;
}

static const char *ring_text(fixture *test, const ndt_points *points, const uint32_t *corners,
                             size_t count) {
    const char *text = "";
    for (size_t i = 0; i < count; i++) {
        const double *at = ndt_point(points, corners[i]);
        text = spell(test, "%s%s%g,%g,%g", text, i ? " " : "", at[0], at[1],
                     points->dimension > 2 ? at[2] : at[0] - 2 * at[1]);
    }
    return text;
}

static const uint32_t rising[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};

static void triangles_meet_as_simplices_do(void **state) {
    fixture *test = *state;
    int seen[4] = {0};
    for (int round = 0; round < test_rounds(6000); round++) {
        ndt_arena_clear(&test->arena);
        point_sample sample;
        sample_make(&sample, test, 3, 6, (int)random_between(&test->random, 3, 6));
        ndt_space3 space =
            ndt_space3_of(round % 4 ? random_grid_points(test, 3, 6, 2) : sample.points);
        rational_rows_clear(&sample.real);
        const uint32_t *a = rising, *b = rising + random_between(&test->random, 1, 3);
        ndt_plane3 planes[2];
        bool proper = ndt_plane3_through(&planes[0], &space, a[0], a[1], a[2]);
        assert_int_equal(proper, is_proper(&space.points, a, 3));
        if (proper && ndt_plane3_through(&planes[1], &space, b[0], b[1], b[2])) {
            int sides[2][3];
            ndt_contact contact = ndt_triangles_contact(&space, (ndt_triangle3){a, &planes[0]},
                                                        (ndt_triangle3){b, &planes[1]}, sides);
            assert_int_equal(contact, meet(&space.points, a, 3, b, 3));
            assert_int_equal(ndt_plane3_side(&planes[0], &space, 5),
                             ndt_orient3(&space.points, 0, 1, 2, 5));
            seen[contact + 1]++;
        }
    }
    assert_true(seen[0] && seen[1] && seen[2] && seen[3]);
}

static bool is_simple(const ndt_points *points) {
    uint32_t count = points->count;
    bool simple = true;
    for (uint32_t a = 0; a < count; a++) {
        for (uint32_t b = a + 1; b < count; b++) {
            int allowed = b == a + 1 || (b + 1) % count == a ? 0 : -1;
            simple &= ndt_compare_points(points, a, b) != 0 &&
                      meet(points, (uint32_t[]){a, a + 1}, 2, (uint32_t[]){b, (b + 1) % count},
                           2) == allowed;
        }
    }
    return simple;
}

static void a_ring_passes_exactly_when_it_is_simple(void **state) {
    fixture *test = *state;
    int valid = 0;
    for (int round = 0; round < test_rounds(2500); round++) {
        ndt_arena_clear(&test->arena);
        ndt_points points =
            random_grid_points(test, 2, (uint32_t)random_between(&test->random, 3, 7), 5);
        findings found = judge_building(test, "MultiSurface",
                                        ring_text(test, &points, rising, points.count), NULL);
        assert_int_equal(found.count == 0, is_simple(&points));
        valid += found.count == 0;
    }
    assert_true(valid > 100);
}

/* How the outlines of two triangles meet: the greatest dimension, and how many corners lie on the
 * other's outline. `where` becomes one of those. */
static int count_touches(const ndt_points *points, const uint32_t *a, const uint32_t *b,
                         int *dimension, uint32_t *where) {
    int count = 0;
    for (int i = 0; i < 9; i++) {
        uint32_t sides[2][2] = {{a[i / 3], a[(i / 3 + 1) % 3]}, {b[i % 3], b[(i % 3 + 1) % 3]}};
        int common = meet(points, sides[0], 2, sides[1], 2);
        *dimension = NDT_MAX(*dimension, common);
        for (int k = 0; k < 2 && common >= 0; k++) {
            if (meet(points, sides[k], 1, sides[!k], 2) == 0 &&
                (count == 0 || ndt_compare_points(points, *where, sides[k][0]) != 0)) {
                *where = sides[k][0];
                count++;
            }
        }
    }
    return count;
}

/* For a triangle with two triangular holes. */
static bool is_polygon(const ndt_points *points) {
    int dimension = -1, touches[3];
    uint32_t where[3] = {0};
    bool valid = meet(points, rising + 3, 3, rising + 6, 3) <= 0;
    for (size_t i = 0; i < 3; i++) {
        touches[i] =
            count_touches(points, rising + 3 * i, rising + (3 * i + 3) % 9, &dimension, &where[i]);
        valid &= touches[i] <= 1 && dimension < 1;
    }
    for (size_t corner = 3; corner < 9; corner++) {
        valid &= meet(points, rising + corner, 1, rising, 3) == 0;
    }
    return valid && !(touches[0] && touches[1] && touches[2] &&
                      ndt_compare_points(points, where[0], where[1]) != 0);
}

static void holes_pass_exactly_when_they_are_inside_and_leave_one_interior(void **state) {
    fixture *test = *state;
    ndt_validate_options options = ndt_validate_defaults();
    options.ignored = (int[]){208, 303}; /* a sheet is pinched where its rings touch */
    options.ignored_count = 2;
    int valid = 0;
    for (int round = 0; round < test_rounds(2500); round++) {
        ndt_arena_clear(&test->arena);
        ndt_points points = random_grid_points(test, 2, 9, 4);
        memcpy(points.coordinates, (double[]){-3, 0, 9, 0, 0, 6}, 6 * sizeof(double));
        if (is_proper(&points, rising + 3, 3) && is_proper(&points, rising + 6, 3)) {
            const char *face = spell(test, "%s/%s/%s", ring_text(test, &points, rising, 3),
                                     ring_text(test, &points, rising + 3, 3),
                                     ring_text(test, &points, rising + 6, 3));
            findings found = judge_building(test, "CompositeSurface", face, &options);
            assert_int_equal(found.count == 0, is_polygon(&points));
            valid += found.count == 0;
        }
    }
    assert_true(valid > 30);
}

static void a_shell_passes_exactly_when_it_is_embedded(void **state) {
    static const uint32_t octahedron[8][3] = {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4},
                                              {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}};
    fixture *test = *state;
    int valid = 0;
    for (int round = 0; round < test_rounds(700); round++) {
        ndt_arena_clear(&test->arena);
        ndt_points points = random_grid_points(test, 3, 6, 3);
        const char *faces = "";
        bool embedded = true;
        for (size_t a = 0; a < 8; a++) {
            faces = spell(test, "%s%s%s", faces, a ? ";" : "",
                          ring_text(test, &points, octahedron[a], 3));
            for (size_t b = 0; b < a && embedded; b++) {
                int shared = 0;
                for (int i = 0; i < 9; i++) {
                    shared += octahedron[a][i / 3] == octahedron[b][i % 3];
                }
                embedded = meet(&points, octahedron[a], 3, octahedron[b], 3) == shared - 1;
            }
            embedded &= is_proper(&points, octahedron[a], 3);
        }
        const char *codes = judge_building(test, "Solid", faces, NULL).codes;
        bool outwards = ndt_volume_sign(&points, (const uint32_t *)octahedron, 8) > 0;
        assert_int_equal(strcmp(codes, outwards ? "" : "405") == 0, embedded);
        valid += embedded;
    }
    assert_true(valid > 10);
}

static void assert_relation(fixture *test, const char *a, const char *b, bool overlap,
                            bool share_area) {
    ASSERT_CODES(test, "Solid", spell(test, "%s#%s", a, b), overlap ? "601" : "");
    const char *codes =
        judge_building(test, "CompositeSolid", spell(test, "%s&%s", a, b), NULL).codes;
    assert_string_equal(strcmp(codes, "502") ? codes : "501", overlap      ? "501"
                                                              : share_area ? ""
                                                                           : "503");
}

static void tetrahedra_relate_as_simplices_do(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(1200); round++) {
        ndt_arena_clear(&test->arena);
        ndt_points points = random_grid_points(test, 3, 8, 2);
        if (is_proper(&points, rising, 4) && is_proper(&points, rising + 4, 4)) {
            int dimension = meet(&points, rising, 4, rising + 4, 4);
            assert_relation(test, tetrahedron_shell(test, points.coordinates),
                            tetrahedron_shell(test, points.coordinates + 12), dimension == 3,
                            dimension == 2);
        }
    }
}

/* The outward squares of some voxels, sheared so that no face is parallel to an axis. */
static const char *voxel_shell(fixture *test, const voxel_grid *grid, const bool *filled) {
    ndt_points points = voxel_points(&test->arena, grid);
    for (double *at = points.coordinates; at < points.coordinates + 3 * (size_t)points.count;
         at += 3) {
        at[0] += at[1] + at[2];
        at[1] += 2 * at[0] + at[2];
        at[2] -= at[1];
    }
    const char *faces = "";
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        for (int axis = 0; axis < 3; axis++) {
            uint32_t u = grid->strides[(axis + 1) % 3], v = grid->strides[(axis + 2) % 3];
            if (voxel_digit(grid, voxel, axis) > 0 &&
                filled[voxel] != filled[voxel - grid->strides[axis]]) {
                uint32_t square[] = {voxel, voxel + (filled[voxel] ? v : u), voxel + u + v,
                                     voxel + (filled[voxel] ? u : v)};
                faces = spell(test, "%s%s%s", faces, *faces ? ";" : "",
                              ring_text(test, &points, square, 4));
            }
        }
    }
    return faces;
}

static void concave_solids_relate_as_their_voxels_do(void **state) {
    fixture *test = *state;
    voxel_grid grid = voxel_grid_make(3, 5);
    int interlocked = 0;
    for (int round = 0; round < test_rounds(250); round++) {
        ndt_arena_clear(&test->arena);
        bool *a = voxel_random_solid(test, &grid, 3), *b = voxel_random_solid(test, &grid, 3);
        bool overlap = false, share_area = false;
        uint32_t kept = random_below(&test->random, grid.count);
        for (uint32_t voxel = 0; voxel < grid.count; voxel++) {
            b[voxel] &= !a[voxel] || voxel % 8 == kept % 16;
            overlap |= a[voxel] && b[voxel];
            for (int axis = 0; axis < 3 && b[voxel]; axis++) {
                share_area |= a[voxel - grid.strides[axis]] || a[voxel + grid.strides[axis]];
            }
        }
        const char *first = voxel_shell(test, &grid, a), *second = voxel_shell(test, &grid, b);
        if (judge_building(test, "MultiSolid", spell(test, "%s&%s", first, second), NULL).count ==
            0) {
            assert_relation(test, first, second, overlap, share_area);
            interlocked += share_area && !overlap;
        }
    }
    assert_true(interlocked > 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(triangles_meet_as_simplices_do),
        TEST(a_ring_passes_exactly_when_it_is_simple),
        TEST(holes_pass_exactly_when_they_are_inside_and_leave_one_interior),
        TEST(a_shell_passes_exactly_when_it_is_embedded),
        TEST(tetrahedra_relate_as_simplices_do),
        TEST(concave_solids_relate_as_their_voxels_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
