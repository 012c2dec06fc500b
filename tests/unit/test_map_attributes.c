#include "support/maps.h"

static void add_up(void *user, void *kept, void *dropped) {
    (void)user;
    *(int *)kept += *(int *)dropped;
}

/* The copy takes a third, so that a test can tell which part kept the original. */
static void share_out(void *user, void *original, void *copy) {
    (void)user;
    *(int *)copy /= 3;
    *(int *)original -= *(int *)copy;
}

static ndt_layer add_weights(ndt_map *map, int dimension) {
    ndt_layer layer = 0;
    ndt_layer_options options = {.dimension = dimension, .size = sizeof(int)};
    REQUIRE_OK(ndt_map_add_layer(map, &options, &layer));
    REQUIRE_OK(ndt_map_set_hooks(map, layer, add_up, share_out, NULL));
    return layer;
}

static ndt_attribute weigh(ndt_map *map, ndt_layer layer, ndt_dart dart, int weight) {
    ndt_attribute attribute = NDT_NO_ATTRIBUTE;
    REQUIRE_OK(ndt_map_add_attribute(map, layer, dart, &weight, &attribute));
    return attribute;
}

static void weigh_all(ndt_map *map, ndt_layer layer, int weight) {
    NDT_FOR_EACH_DART(dart, map) {
        weigh(map, layer, dart, weight);
    }
}

static int weight_of(const ndt_map *map, ndt_layer layer, ndt_dart dart) {
    const int *weight = ndt_map_payload(map, layer, ndt_map_attribute(map, layer, dart));
    return weight ? *weight : -1;
}

static void sewing_merges_and_unsewing_splits_each_shared_cell_once(void **state) {
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, d);
        ndt_dart a = add_cube(map, d), b = add_cube(map, d);
        for (int i = 0; i <= d + 1; i++) {
            weigh_all(map, add_weights(map, i), 3);
        }
        REQUIRE_OK(ndt_map_sew(map, d, a, b));
        for (int i = 0; i <= d; i++) {
            assert_int_equal(ndt_map_attribute_count(map, (ndt_layer)i), counts_of(map).cells[i]);
            assert_int_equal(weight_of(map, (ndt_layer)i, b), i == d ? 3 : 6);
        }
        REQUIRE_OK(ndt_map_unsew(map, d, a));
        for (int i = 0; i <= d + 1; i++) {
            assert_int_equal(weight_of(map, (ndt_layer)i, a), i == d ? 3 : 4);
            assert_int_equal(weight_of(map, (ndt_layer)i, b), i == d ? 3 : 2);
        }
        assert_int_equal(counts_of(map).components, 2);
        ndt_map_destroy(map);
    }
}

static void sewing_keeps_the_attributes_on_the_side_of_its_first_dart(void **state) {
    for (int d = 2; d <= 4; d++) {
        ndt_map *map = empty_map(((fixture *)*state)->context, d);
        ndt_dart b = add_simplex(map, d), a = add_simplex(map, d);
        for (int i = 0; i < d; i++) {
            weigh_all(map, add_weights(map, i), 1);
        }
        ndt_map *before = copy_of(map);
        REQUIRE_OK(ndt_map_sew(map, d, a, b));
        for (ndt_layer layer = 0; layer < (ndt_layer)d; layer++) {
            for (ndt_dart dart = a; dart < ndt_map_dart_limit(map); dart++) {
                assert_int_equal(ndt_map_attribute(map, layer, dart),
                                 ndt_map_attribute(before, layer, dart));
            }
        }
        ndt_map_destroy(before);
        ndt_map_destroy(map);
    }
}

static void an_edge_of_one_dart_splits_and_merges_too(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart dart = add_polygon(map, 4), made = NDT_NO_DART;
    ndt_layer vertices = add_weights(map, 0), edges = add_weights(map, 1);
    weigh_all(map, vertices, 5);
    weigh_all(map, edges, 9);
    REQUIRE_OK(ndt_map_insert_vertex(map, 1, dart, &made));
    assert_int_equal(weight_of(map, edges, dart), 6);
    assert_int_equal(weight_of(map, edges, made), 3);
    assert_int_equal(weight_of(map, vertices, made), -1);
    REQUIRE_OK(ndt_map_remove(map, 0, made));
    assert_int_equal(weight_of(map, edges, dart), 9);
    ndt_dart next = ndt_map_beta(map, 1, dart);
    REQUIRE_OK(ndt_map_contract(map, 1, dart));
    assert_int_equal(weight_of(map, vertices, next), 10);
    assert_int_equal(ndt_map_attribute_count(map, edges), 3);
    assert_cells(map, "3 3 1");
    ndt_map_destroy(map);
}

static void a_fan_of_triangles_shares_out_the_weight_of_its_face(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    ndt_dart dart = add_cube(map, 3), last = ndt_map_beta(map, 0, dart);
    ndt_layer faces = add_weights(map, 2);
    ndt_attribute whole = weigh(map, faces, dart, 81);
    REQUIRE_OK(ndt_map_insert_vertex(map, 2, dart, NULL));
    assert_int_equal(ndt_map_attribute(map, faces, dart), whole);
    assert_int_equal(ndt_map_attribute_count(map, faces), 4);
    assert_int_equal(weight_of(map, faces, dart), 24);
    int pair = 24 + weight_of(map, faces, last);
    REQUIRE_OK(ndt_map_remove(map, 1, ndt_map_beta(map, 0, dart)));
    assert_int_equal(weight_of(map, faces, last), pair);
    ndt_map_destroy(map);
}

static void the_holes_of_two_faces_stay_tied_when_the_faces_merge(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart a = add_polygon(map, 4), b = add_polygon(map, 4), corner = ndt_map_beta(map, 1, a);
    ndt_dart in_a = add_polygon(map, 1), in_b = add_polygon(map, 1);
    ndt_layer faces = add_weights(map, 2);
    REQUIRE_OK(ndt_map_set_attribute(map, faces, in_a, weigh(map, faces, a, 10)));
    REQUIRE_OK(ndt_map_set_attribute(map, faces, in_b, weigh(map, faces, b, 20)));
    REQUIRE_OK(ndt_map_sew(map, 2, a, b));
    REQUIRE_OK(ndt_map_remove(map, 1, a));
    assert_int_equal(ndt_map_attribute_count(map, faces), 1);
    assert_int_equal(weight_of(map, faces, in_b), 30);
    ndt_dart outer = ndt_map_attribute_dart(map, faces, ndt_map_attribute(map, faces, in_b));
    assert_int_equal(ndt_map_next_tied(map, faces, outer), in_a);
    assert_int_equal(ndt_map_next_tied(map, faces, in_a), in_b);
    assert_int_equal(ndt_map_next_tied(map, faces, in_b), NDT_NO_DART);

    /* A bridge to a hole joins two cells that hold one attribute already, so no hook runs. */
    REQUIRE_OK(ndt_map_insert_edge(map, in_a, corner, NULL));
    assert_int_equal(weight_of(map, faces, corner), 30);
    assert_int_equal(ndt_map_next_tied(map, faces, corner), in_b);
    assert_int_equal(counts_of(map).cells[2], 2);
    ndt_map_destroy(map);
}

static void a_layer_may_keep_the_parts_of_a_cell_tied(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart dart = add_polygon(map, 4), across = follow_betas(map, dart, "11");
    ndt_layer own = add_weights(map, 2), tied = 0;
    ndt_layer_options options = *ndt_map_layer(map, own);
    options.stay_tied = true;
    REQUIRE_OK(ndt_map_add_layer(map, &options, &tied));
    weigh(map, own, dart, 9);
    ndt_attribute whole = weigh(map, tied, dart, 9);
    REQUIRE_OK(ndt_map_insert_edge(map, dart, across, NULL));
    assert_int_equal(weight_of(map, own, across), 3);
    assert_int_equal(weight_of(map, tied, across), 9);
    assert_int_equal(ndt_map_attribute(map, tied, across), whole);
    ndt_map_destroy(map);
}

static void an_attribute_ends_with_its_last_cell(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 2);
    ndt_dart a = add_polygon(map, 3), b = add_polygon(map, 3);
    ndt_layer faces = add_weights(map, 2);
    ndt_attribute shared = weigh(map, faces, a, 7);
    REQUIRE_OK(ndt_map_set_attribute(map, faces, b, shared));
    REQUIRE_OK(ndt_map_remove(map, 2, a));
    assert_int_equal(ndt_map_attribute_dart(map, faces, shared), b);
    REQUIRE_OK(ndt_map_set_attribute(map, faces, b, NDT_NO_ATTRIBUTE));
    assert_null(ndt_map_payload(map, faces, shared));
    assert_int_equal(ndt_map_set_attribute(map, faces, b, shared), NDT_BAD_ARGUMENT);
    assert_int_equal(ndt_map_add_attribute(map, faces + 1, b, NULL, NULL), NDT_BAD_ARGUMENT);
    REQUIRE_OK(ndt_map_add_attribute(map, faces, b, NULL, NULL));
    assert_int_equal(weight_of(map, faces, b), 0);
    assert_int_equal(ndt_map_attribute_limit(map, faces), 1);
    ndt_map_destroy(map);
}

static void attributes_stay_on_their_vertices_when_darts_turn_round(void **state) {
    ndt_map *map = empty_map(((fixture *)*state)->context, 3);
    add_cube(map, 3);
    ndt_layer vertices = add_weights(map, 0);
    weigh_all(map, vertices, 1);
    ndt_map *before = copy_of(map);
    REQUIRE_OK(ndt_map_reverse(map));
    NDT_FOR_EACH_DART(dart, map) {
        assert_int_equal(ndt_map_attribute(map, vertices, dart),
                         ndt_map_attribute(before, vertices, ndt_map_beta(before, 1, dart)));
    }
    ndt_map_destroy(before);
    ndt_map_destroy(map);
}

static void cells_that_fall_apart_in_a_lower_dimension_are_tied(void **state) {
    fixture *test = *state;
    ndt_map *grid = cube_grid(test->context, 3, 2, false), *shells = empty_map(test->context, 2);
    weigh_all(grid, add_weights(grid, 0), 4);
    ndt_layer vertices = add_weights(shells, 0);
    ndt_dart offset = add_polygon(shells, 1);
    REQUIRE_OK(ndt_map_append(shells, grid, &offset));
    assert_cells(shells, "65 97 49");
    assert_int_equal(ndt_map_attribute_count(shells, vertices), 27);
    assert_int_equal(offset, 1);
    assert_int_equal(weight_of(shells, vertices, offset), 4);
    ndt_map_destroy(grid);
    ndt_map_destroy(shells);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(sewing_merges_and_unsewing_splits_each_shared_cell_once),
        TEST(sewing_keeps_the_attributes_on_the_side_of_its_first_dart),
        TEST(an_edge_of_one_dart_splits_and_merges_too),
        TEST(a_fan_of_triangles_shares_out_the_weight_of_its_face),
        TEST(the_holes_of_two_faces_stay_tied_when_the_faces_merge),
        TEST(a_layer_may_keep_the_parts_of_a_cell_tied),
        TEST(an_attribute_ends_with_its_last_cell),
        TEST(attributes_stay_on_their_vertices_when_darts_turn_round),
        TEST(cells_that_fall_apart_in_a_lower_dimension_are_tied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
