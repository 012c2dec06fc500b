#include "support/complexes.h"

#include <math.h>

static void add_feature(ndt_complex *complex, ndt_cells cells) {
    REQUIRE_OK(ndt_complex_add_feature(complex, &(ndt_complex_feature){"a", .cells = cells}));
}

static ndt_cells owned(const ndt_complex *complex) {
    return ndt_complex_feature_at(complex, 0)->cells;
}

static ndt_cells used_twice(fixture *test, const ndt_complex *complex, int dimension) {
    ndt_cells all = all_cells(test, complex, dimension), chosen = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (ndt_complex_use_count(complex, all.items[i]) == 2) {
            chosen = joined(test, chosen, ndt_one_cell(&all.items[i]));
        }
    }
    return chosen;
}

static void share(void *user, void *part, const void *whole, size_t parts) {
    (void)user;
    *(double *)part = *(const double *)whole / (double)parts;
}

static void add_up(void *user, void *kept, const void *dropped) {
    (void)user;
    *(double *)kept += *(const double *)dropped;
}

static const ndt_cell_data_type weight = {sizeof(double), share, add_up, NULL};

static double *weight_of(const ndt_complex *complex, ndt_cell cell) {
    return ndt_complex_data(complex, cell);
}

static void removing_what_a_barycentre_added_restores_the_cell(void **state) {
    for (int n = 1; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n), *original = new_complex(*state, n);
        REQUIRE_OK(ndt_complex_attach_data(complex, n, weight));
        ndt_cell cube = cube_between(complex, 0, 2, 0);
        cube_between(original, 0, 2, 0);
        *weight_of(complex, cube) = 48;
        add_feature(complex, CELLS(cube));

        REQUIRE_OK(ndt_complex_insert_barycentres(complex, CELLS(cube)));
        assert_int_equal(require_sound(complex).components, 1);
        assert_int_equal(owned(complex).count, 2 * n);
        assert_true(measure_of(complex, ndt_one_cell(owned(complex).items)) == pow(2, n) / (2 * n));
        assert_true(*weight_of(complex, owned(complex).items[1]) == 24.0 / n);

        REQUIRE_OK(ndt_complex_remove_cells(complex, used_twice(*state, complex, n - 1)));
        require_sound(complex);
        require_isomorphic(complex, original);
        assert_true(measure_of(complex, owned(complex)) == pow(2, n));
        assert_true(*weight_of(complex, owned(complex).items[0]) == 48);
        ndt_complex_destroy(complex);
        ndt_complex_destroy(original);
    }
}

static void random_edits_keep_the_axioms_and_the_volume(void **state) {
    fixture *test = *state;
    for (int n = 2; n <= 4; n++) {
        ndt_complex *complex = new_complex(test, n);
        add_feature(complex, CELLS(cube_between(complex, 0, 1, 0), cube_between(complex, 0, 1, 1)));
        int done = 0;
        for (int round = 0; round < (n < 4 ? 16 : 6); round++) {
            bool insert = round % 3 != 2;
            ndt_cells cells =
                insert ? all_cells(test, complex, (int)random_between(&test->random, 1, n))
                       : used_twice(test, complex, n - 1);
            if (cells.count == 0) {
                continue; /* all has been merged */
            }
            cells = ndt_one_cell(&cells.items[random_below(&test->random, cells.count)]);
            ndt_status status = (insert ? ndt_complex_insert_barycentres
                                        : ndt_complex_remove_cells)(complex, cells);
            REQUIRE(status == NDT_OK || status == NDT_NOT_APPLICABLE);
            done += status == NDT_OK;
            require_sound(complex);
            require_exact_measure(complex, owned(complex), "2");
        }
        assert_true(done >= 4);
        ndt_complex_destroy(complex);
    }
}

static void merging_around_a_cell_leaves_a_hole(void **state) {
    for (int n = 2; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n);
        add_grid(complex, 3);
        REQUIRE_OK(ndt_complex_remove_cells(complex, CELLS(cube_between(complex, 1, 2, 0))));
        REQUIRE_OK(ndt_complex_remove_cells(complex, used_twice(*state, complex, n - 1)));
        require_sound(complex);
        assert_int_equal(ndt_complex_cell_count(complex, n), 1);
        assert_int_equal(ndt_complex_hole_count(complex, ndt_cell_at(n, 0)), 1);
        assert_int_equal(ndt_complex_boundary(complex, ndt_cell_at(n, 0), 1).count, 2 * n);
        assert_true(measure_of(complex, CELLS(ndt_cell_at(n, 0))) == pow(3, n) - 1);
        ndt_complex_destroy(complex);
    }
}

static void removal_takes_along_only_what_nothing_else_needs(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell first = cube_between(complex, 0, 1, 0);
    cube_between(complex, 0, 1, 1);
    add_feature(complex, CELLS(vertex_at(complex, NUMBERS(0, 0, 0))));
    require_failure(*state,
                    ndt_complex_remove_cells(complex, CELLS(vertex_at(complex, NUMBERS(0, 0, 0)))),
                    NDT_NOT_APPLICABLE, "bounds 3 cells");
    REQUIRE_OK(ndt_complex_remove_cells(complex, CELLS(first)));
    require_counts(complex, "9 12 6 1");
    REQUIRE_OK(ndt_complex_remove_cells(complex, CELLS(ndt_cell_at(2, 0))));
    require_counts(complex, "9 12 5");
    require_sound(complex);
    ndt_complex_destroy(complex);
}

static void an_edit_that_cannot_be_made_changes_nothing(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_cell triangle;
    REQUIRE_OK(ndt_complex_add_polygon(complex, NUMBERS(0, 0, 2, 0, 0, 2), 3, &triangle));
    require_failure(*state, ndt_complex_insert_points(complex, CELLS(triangle), NUMBERS(1, 1)),
                    NDT_NOT_APPLICABLE, "does not see every facet of 2-cell 0");
    require_failure(*state, ndt_complex_remove_cells(complex, CELLS(ndt_cell_at(0, 0))),
                    NDT_NOT_APPLICABLE, "after this edit, 2-cell 0 is not closed");
    require_failure(*state, ndt_complex_remove_cells(complex, all_cells(*state, complex, 0)),
                    NDT_NOT_APPLICABLE, "has no boundary");
    assert_int_equal(ndt_complex_insert_barycentres(complex, CELLS(ndt_cell_at(0, 0))),
                     NDT_BAD_ARGUMENT);
    require_counts(complex, "3 3 1");
    ndt_complex_destroy(complex);
}

static void a_point_above_a_face_raises_a_roof_that_keeps_its_label(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    cube_between(complex, 0, 2, 0);
    ndt_cell top = box_between(complex, NUMBERS(2, 0, 2), NUMBERS(0, 2, 2));
    ndt_complex_feature roof = {"roof", .cells = CELLS(top), .labels = &(ndt_label){top, 7},
                                .label_count = 1};
    REQUIRE_OK(ndt_complex_add_feature(complex, &roof));
    REQUIRE_OK(ndt_complex_insert_points(complex, CELLS(top), NUMBERS(1, 1, 3)));
    require_exact_measure(complex, all_cells(*state, complex, 3), "28/3");
    roof = *ndt_complex_feature_at(complex, 0);
    assert_true(roof.cells.count == 4 && roof.label_count == 4);
    for (size_t i = 0; i < 4; i++) {
        double normal[3];
        REQUIRE_OK(ndt_complex_normal(complex, roof.cells.items[i], normal));
        assert_true(normal[2] == -sqrt(0.5) && roof.labels[i].surface == 7);
    }
    ndt_complex_destroy(complex);
}

static void cells_that_are_moved_together_can_be_sewn(void **state) {
    for (int n = 1; n <= 4; n++) {
        ndt_complex *complex = new_complex(*state, n);
        cube_between(complex, 0, 1, 5);
        ndt_cells vertices = all_cells(*state, complex, 0);
        cube_between(complex, 0, 1, 0);
        double points[4 << 4] = {0};
        for (size_t i = 0; i < vertices.count; i++) {
            double *point = points + i * (size_t)n;
            ndt_complex_point(complex, vertices.items[i], point);
            point[0] = 7 - point[0];
        }
        REQUIRE_OK(ndt_complex_set_points(complex, vertices, points));
        require_exact_measure(complex, all_cells(*state, complex, n), "2");
        assert_int_equal(require_sound(complex).components, 2);
        REQUIRE_OK(ndt_complex_sew_equal_facets(complex));
        assert_int_equal(require_sound(complex).components, 1);
        assert_int_equal(ndt_complex_cell_count(complex, 0), 3 << (n - 1));
        ndt_complex_destroy(complex);
    }
}

static ndt_status build_and_edit(ndt_complex *complex) {
    ndt_cell v[5], face, box;
    const ndt_map *map = NULL;
    double measure[3];
    char *text = NULL;
    static const char *const points[][2] = {
        {"0", "0"}, {"-1", "1/3"}, {"-1", "-1"}, {"1", "-1"}, {"1", "1"}};
    for (int i = 0; i < 5; i++) {
        NDT_TRY(ndt_complex_add_exact_vertex(complex, points[i], &v[i]));
    }
    NDT_TRY(ndt_complex_attach_data(complex, 2, weight));
    NDT_TRY(ndt_complex_add_face(complex, &CELLS(v[0], v[1], v[2], v[0], v[3], v[4]), 1, &face));
    NDT_TRY(ndt_complex_add_box(complex, NUMBERS(2, 2), NUMBERS(3, 3), &box));
    NDT_TRY(ndt_complex_add_feature(complex, &(ndt_complex_feature){"a", .cells = CELLS(box)}));
    NDT_TRY(ndt_complex_insert_barycentres(complex, CELLS(box)));
    NDT_TRY(ndt_complex_remove_cells(complex, CELLS(ndt_cell_at(1, 10))));
    NDT_TRY(ndt_complex_map(complex, &map));
    NDT_TRY(ndt_complex_barycentre(complex, face, measure));
    NDT_TRY(ndt_complex_normal(complex, ndt_cell_at(1, 0), measure));
    NDT_TRY(ndt_complex_exact_measure(complex, owned(complex), &text));
    ndt_complex_free_text(complex, text);
    return NDT_OK;
}

static ndt_status build_job(ndt_context *context, void *data) {
    (void)data;
    ndt_complex *complex = NULL;
    NDT_TRY(ndt_complex_create(context, 2, &complex));
    ndt_status status = build_and_edit(complex);
    ndt_complex_destroy(complex);
    return status;
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    (void)state;
    refuse_each_allocation(build_job, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(removing_what_a_barycentre_added_restores_the_cell),
        TEST(random_edits_keep_the_axioms_and_the_volume),
        TEST(merging_around_a_cell_leaves_a_hole),
        TEST(removal_takes_along_only_what_nothing_else_needs),
        TEST(an_edit_that_cannot_be_made_changes_nothing),
        TEST(a_point_above_a_face_raises_a_roof_that_keeps_its_label),
        TEST(cells_that_are_moved_together_can_be_sewn),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
