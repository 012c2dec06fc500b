/* Inserting, removing and contracting cells, and the operations on whole maps. */
#include "support/maps.h"

static ndt_map *lone_cube(void **state, int dimension) {
    ndt_map *map = empty_map(((fixture *)*state)->context, dimension);
    add_cube(map, dimension);
    return map;
}

static void assert_same_shape_and_destroy(ndt_map *a, ndt_map *b) {
    assert_int_equal(counts_of(a).darts, counts_of(b).darts);
    assert_true(are_isomorphic(a, b));
    ndt_map_destroy(a);
    ndt_map_destroy(b);
}

static void a_new_vertex_is_joined_to_the_whole_boundary_of_its_cell(void **state) {
    static const char *const expected[] = {"17 33 24 8 1", "17 36 27 8 1", "17 40 36 13 1",
                                           "17 48 56 32 8"};
    for (int i = 1; i <= 4; i++) {
        ndt_map *map = lone_cube(state, 4);
        ndt_dart made = NDT_NO_DART;
        ndt_layer old = 0;
        REQUIRE_OK(ndt_map_add_layer(map, &(ndt_layer_options){.dimension = 0}, &old));
        NDT_FOR_EACH_DART(dart, map) {
            REQUIRE_OK(ndt_map_add_attribute(map, old, dart, NULL, NULL));
        }
        REQUIRE_OK(ndt_map_insert_vertex(map, i, 0, &made));
        assert_cells(map, expected[i - 1]);
        assert_true(ndt_map_has_dart(map, made));
        assert_int_equal(ndt_map_attribute(map, old, made), NDT_NO_ATTRIBUTE);
        ndt_map_destroy(map);
    }
}

static void an_edge_splits_every_side_of_its_face_until_it_is_removed(void **state) {
    static const char *const split[] = {"4 9 5", "8 25 25 8", "16 65 97 64 16"};
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = cube_grid(((fixture *)*state)->context, d, 2, true), *before = copy_of(map);
        ndt_dart made = NDT_NO_DART;
        assert_int_equal(ndt_map_insert_edge(map, 0, 0, &made), NDT_NOT_APPLICABLE);
        REQUIRE_OK(ndt_map_insert_edge(map, 0, follow_betas(map, 0, "11"), &made));
        assert_cells(map, split[d - 2]);
        assert_int_equal(follow_betas(map, made, "111"), made);
        REQUIRE_OK(ndt_map_remove(map, 1, made));
        assert_int_equal(map_digest(map), map_digest(before));
        assert_same_shape_and_destroy(map, before);
    }
}

static void a_dangling_edge_goes_by_removal_or_contraction(void **state) {
    for (int way = 0; way < 3; way++) {
        ndt_map *map = lone_cube(state, 3);
        ndt_dart made = NDT_NO_DART;
        REQUIRE_OK(ndt_map_insert_edge(map, 0, NDT_NO_DART, &made));
        assert_cells(map, "9 13 6 1");
        REQUIRE_OK(way < 2 ? ndt_map_remove(map, way, made) : ndt_map_contract(map, 1, made));
        assert_same_shape_and_destroy(map, lone_cube(state, 3));
    }
}

static void an_edge_between_two_faces_joins_them(void **state) {
    ndt_map *map = lone_cube(state, 3);
    ndt_dart other = add_cube(map, 3), sewn = add_polygon(map, 4);
    REQUIRE_OK(ndt_map_insert_edge(map, 0, other, NULL));
    assert_cells(map, "20 29 12 2");
    REQUIRE_OK(ndt_map_sew(map, 3, sewn, add_polygon(map, 4)));
    assert_int_equal(ndt_map_insert_edge(map, 0, sewn, NULL), NDT_NOT_APPLICABLE);
    assert_int_equal(ndt_map_insert_edge(map, sewn, 0, NULL), NDT_NOT_APPLICABLE);
    ndt_map_destroy(map);
}

static void a_face_goes_into_a_volume_along_a_closed_path_only(void **state) {
    ndt_map *map = lone_cube(state, 3);
    ndt_dart path[] = {0, NDT_NO_DART, follow_betas(map, 0, "2112112"), NDT_NO_DART};
    ndt_dart left = follow_betas(map, 0, "02"), right = follow_betas(map, 0, "12");
    REQUIRE_OK(ndt_map_insert_edge(map, follow_betas(map, right, "0"),
                                   follow_betas(map, right, "1"), &path[1]));
    REQUIRE_OK(ndt_map_insert_edge(map, left, follow_betas(map, left, "11"), &path[3]));
    assert_int_equal(ndt_map_insert_facet(map, 3, path, 3, NULL), NDT_NOT_APPLICABLE);
    path[2] = follow_betas(map, path[2], "2");
    assert_int_equal(ndt_map_insert_facet(map, 3, path, 4, NULL), NDT_NOT_APPLICABLE);
    path[2] = follow_betas(map, path[2], "2");
    REQUIRE_OK(ndt_map_insert_facet(map, 3, path, 4, NULL));
    assert_cells(map, "8 14 9 2");
    ndt_map_destroy(map);
}

static void a_removed_facet_goes_back_along_its_ridges(void **state) {
    fixture *test = *state;
    ndt_walker *walker = NULL;
    REQUIRE_OK(ndt_walker_create(test->context, &walker));
    for (int d = 3; d <= 5; d++) {
        for (int i = 3; i <= d; i++) {
            ndt_map *map = empty_map(test->context, d);
            ndt_dart facet = add_simplex(map, i), ridges[NDT_MAX_DIMENSION] = {0};
            REQUIRE_OK(ndt_map_sew(map, i, facet, add_simplex(map, i)));
            for (int j = i; j <= d; j++) {
                REQUIRE_OK(ndt_map_close(map, j, NULL));
            }
            ndt_map *before = copy_of(map);
            ndt_darts rim;
            REQUIRE_OK(ndt_map_incident(map, walker, NDT_CELL(i - 2), NDT_CELL_IN(i - 1, i - 1),
                                        facet, &rim));
            for (uint32_t at = 0; at < rim.count; at++) {
                ridges[at] = ndt_map_beta(map, i - 1, rim.items[at]);
            }
            REQUIRE_OK(ndt_map_remove(map, i - 1, facet));
            assert_int_equal(counts_of(map).cells[i], 2);
            REQUIRE_OK(ndt_map_insert_facet(map, i, ridges, rim.count, &facet));
            assert_int_equal(facet, ndt_map_beta(map, i - 1, ridges[0]));
            assert_same_shape_and_destroy(map, before);
        }
    }
    ndt_walker_destroy(walker);
}

static void cells_with_three_neighbours_or_facets_stay(void **state) {
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = cube_grid(((fixture *)*state)->context, d, 2, true);
        for (int i = 1; i <= d; i++) {
            bool removable = false, contractible = false;
            REQUIRE_OK(ndt_map_is_removable(map, d - i, 0, &removable));
            REQUIRE_OK(ndt_map_is_contractible(map, i, 0, &contractible));
            assert_int_equal(removable, i == 1);
            assert_int_equal(contractible, i == 1);
        }
        ndt_map_destroy(map);
    }
}

static void removing_a_top_cell_leaves_a_hole_that_closing_fills(void **state) {
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, d);
        add_cube(map, d + 1);
        ndt_map *before = copy_of(map);
        uint32_t added = 0, darts = ndt_map_dart_count(map);
        REQUIRE_OK(ndt_map_remove(map, d, 0));
        assert_int_equal(counts_of(map).cells[d], 2 * d + 1);
        REQUIRE_OK(ndt_map_close(map, d, &added));
        assert_int_equal(added, darts / (2 * (uint32_t)d + 2));
        assert_int_equal(ndt_map_dart_limit(map), darts);
        assert_same_shape_and_destroy(map, before);
    }
}

static ndt_map *dual_of(const ndt_map *map) {
    ndt_map *dual = NULL;
    REQUIRE_OK(ndt_map_dual(map, &dual));
    return dual;
}

/* Contracts a cell if it can be, and compares that with removal from the dual. */
static bool contract_both_ways(ndt_map *map, int i, ndt_dart dart) {
    ndt_map *dual = dual_of(map);
    ndt_status status = ndt_map_contract(map, i, dart);
    assert_int_equal(ndt_map_remove(dual, ndt_map_dimension(map) - i, dart), status);
    assert_same_shape_and_destroy(dual_of(map), dual);
    return status == NDT_OK;
}

/* To contract one edge of a simplex, and then each cell that this flattens, leaves two simplices of
 * one dimension less, glued along all their facets. */
static void contraction_is_removal_in_the_dual(void **state) {
    static const char *const expected[] = {"3 3 2", "4 6 4 2", "5 10 10 5 2"};
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, d);
        assert_true(contract_both_ways(map, 1, add_simplex(map, d + 1)));
        for (int i = 2; i <= d; i++) {
            NDT_FOR_EACH_DART(dart, map) {
                contract_both_ways(map, i, dart);
            }
        }
        assert_cells(map, expected[d - 2]);
        ndt_map_destroy(map);
    }
}

static void the_dual_of_a_cube_is_a_cross_polytope(void **state) {
    static const char *const expected[] = {"4 4", "6 12 8", "8 24 32 16", "10 40 80 80 32"};
    for (int d = 1; d <= 4; d++) {
        ndt_map *map = lone_cube(state, d), *dual = NULL;
        assert_int_equal(ndt_map_dual(map, &dual), NDT_NOT_APPLICABLE);
        ndt_map_clear(map);
        add_cube(map, d + 1);
        dual = dual_of(map);
        assert_cells(dual, expected[d - 1]);
        assert_int_equal(are_isomorphic(map, dual), d == 1);
        assert_same_shape_and_destroy(dual_of(dual), map);
        ndt_map_destroy(dual);
    }
}

/* A triangle with two unlike neighbours differs from its mirror image. */
static ndt_dart add_chiral_shape(ndt_map *map) {
    ndt_dart triangle = add_polygon(map, 3);
    REQUIRE_OK(ndt_map_sew(map, 2, triangle, add_polygon(map, 4)));
    REQUIRE_OK(ndt_map_sew(map, 2, ndt_map_beta(map, 1, triangle), add_polygon(map, 5)));
    return triangle;
}

static void reversing_mirrors_one_component_or_all(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart a = add_chiral_shape(map), b = add_chiral_shape(map);
    ndt_map *before = copy_of(map);
    bool same = false;
    REQUIRE_OK(ndt_map_is_component_isomorphic(map, a, map, b, NULL, &same));
    assert_true(same);
    REQUIRE_OK(ndt_map_reverse_component(map, a));
    REQUIRE_OK(ndt_map_is_component_isomorphic(map, a, map, b, NULL, &same));
    assert_false(same);
    REQUIRE_OK(ndt_map_reverse(map));
    assert_false(are_isomorphic(map, before));
    REQUIRE_OK(ndt_map_reverse_component(map, b));
    assert_same_shape_and_destroy(map, before);
}

static void isomorphism_ignores_numbers_and_unused_dimensions(void **state) {
    fixture *test = *state;
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = cube_grid(test->context, d, 2, d == 3),
                *shuffled = empty_map(test->context, 5);
        add_chiral_shape(map);
        add_chiral_shape(map);
        uint32_t count = ndt_map_dart_count(map), *image = NDT_NEW(&test->arena, uint32_t, count);
        REQUIRE(image);
        NDT_FOR_EACH_DART(dart, map) {
            REQUIRE_OK(ndt_map_add_darts(shuffled, 1, &image[dart]));
        }
        random_shuffle(&test->random, image, count);
        NDT_FOR_EACH_DART(dart, map) {
            for (int i = 1; i <= d; i++) {
                if (!ndt_map_is_free(map, i, dart) && ndt_map_is_free(shuffled, i, image[dart])) {
                    REQUIRE_OK(
                        ndt_map_link(shuffled, i, image[dart], image[ndt_map_beta(map, i, dart)]));
                }
            }
        }
        assert_same_shape_and_destroy(map, shuffled);
    }
}

/* A row of squares whose top is sewn to its own bottom, `twist` squares along. */
static ndt_map *twisted_torus(ndt_context *context, uint32_t twist) {
    ndt_map *map = empty_map(context, 2);
    for (uint32_t square = 0; square < 7; square++) {
        add_polygon(map, 4);
    }
    for (uint32_t square = 0; square < 7; square++) {
        REQUIRE_OK(ndt_map_sew(map, 2, 4 * square + 1, 4 * ((square + 1) % 7) + 3));
        REQUIRE_OK(ndt_map_sew(map, 2, 4 * square + 2, 4 * ((square + twist) % 7)));
    }
    return map;
}

static void tori_that_look_alike_from_nearby_are_told_apart(void **state) {
    ndt_context *context = ((fixture *)*state)->context;
    ndt_map *straight = twisted_torus(context, 0), *twisted = twisted_torus(context, 2);
    assert_false(are_isomorphic(straight, twisted));
    ndt_map *both = copy_of(straight);
    REQUIRE_OK(ndt_map_append(both, twisted, &(ndt_dart){0}));
    REQUIRE_OK(ndt_map_append(twisted, straight, &(ndt_dart){0}));
    assert_same_shape_and_destroy(both, twisted);
    ndt_map_destroy(straight);
}

static bool are_both_marked(void *marked, ndt_dart in_a, ndt_dart in_b) {
    const ndt_dart *darts = marked;
    return (in_a == darts[0] || in_a == darts[1]) == (in_b == darts[2] || in_b == darts[3]);
}

static void a_likeness_narrows_isomorphism(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    add_polygon(map, 6);
    ndt_dart marked[] = {0, 1, 3, 4};
    for (; marked[3] <= 5; marked[3]++) {
        bool same = false;
        REQUIRE_OK(
            ndt_map_is_isomorphic(map, map, &(ndt_likeness){are_both_marked, marked}, &same));
        assert_int_equal(same, marked[3] == 4);
    }
    ndt_map_destroy(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_new_vertex_is_joined_to_the_whole_boundary_of_its_cell),
        TEST(an_edge_splits_every_side_of_its_face_until_it_is_removed),
        TEST(a_dangling_edge_goes_by_removal_or_contraction),
        TEST(an_edge_between_two_faces_joins_them),
        TEST(a_face_goes_into_a_volume_along_a_closed_path_only),
        TEST(a_removed_facet_goes_back_along_its_ridges),
        TEST(cells_with_three_neighbours_or_facets_stay),
        TEST(removing_a_top_cell_leaves_a_hole_that_closing_fills),
        TEST(contraction_is_removal_in_the_dual),
        TEST(the_dual_of_a_cube_is_a_cross_polytope),
        TEST(reversing_mirrors_one_component_or_all),
        TEST(isomorphism_ignores_numbers_and_unused_dimensions),
        TEST(tori_that_look_alike_from_nearby_are_told_apart),
        TEST(a_likeness_narrows_isomorphism),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
