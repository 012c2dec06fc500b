/* Incidence and point location. In a grid, the centres of the cells say what bounds what. */
#include "support/overlays.h"
#include "support/sheared.h"

#include <ndtopo/query.h>

#include <math.h>

typedef ndt_status question(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer);

static ndt_cells ask(question *what, ndt_incidence *incidence, ndt_cells cells) {
    ndt_cells answer;
    REQUIRE_OK(what(incidence, cells, &answer));
    return answer;
}

/* Every cell of a grid of unit cubes, with its centre. */
typedef struct census {
    int space;
    ndt_cells cells;
    double (*centres)[VOXEL_DIMENSIONS];
} census;

static census take_census(fixture *test, const ndt_complex *complex) {
    census all = {.space = ndt_complex_space(complex), all_cells(test, complex, 0)};
    for (int dimension = 1; dimension <= all.space; dimension++) {
        all.cells = joined(test, all.cells, all_cells(test, complex, dimension));
    }
    all.centres = ndt_arena_allocate(&test->arena, all.cells.count, sizeof *all.centres);
    REQUIRE(all.centres);
    for (size_t i = 0; i < all.cells.count; i++) {
        REQUIRE_OK(ndt_complex_barycentre(complex, all.cells.items[i], all.centres[i]));
    }
    return all;
}

static bool is_face_of(const census *all, size_t part, size_t whole) {
    for (int axis = 0; axis < all->space; axis++) {
        double centre = all->centres[whole][axis];
        if (fabs(all->centres[part][axis] - centre) > centre - floor(centre)) {
            return false;
        }
    }
    return true;
}

static int count_in(ndt_cells cells, ndt_cell cell) {
    int count = 0;
    for (size_t i = 0; i < cells.count; i++) {
        count += cells.items[i].dimension == cell.dimension && cells.items[i].index == cell.index;
    }
    return count;
}

static void check_set(const census *all, ndt_incidence *incidence, const size_t *set,
                      size_t count) {
    static question *const questions[] = {ndt_incidence_boundary, ndt_incidence_coboundary,
                                          ndt_incidence_closure, ndt_incidence_star};
    ndt_cell cells[4];
    for (size_t j = 0; j < count; j++) {
        cells[j] = all->cells.items[set[j]];
    }
    for (size_t which = 0; which < NDT_COUNT_OF(questions); which++) {
        ndt_cells answer = ask(questions[which], incidence, (ndt_cells){cells, count});
        for (size_t i = 0; i < all->cells.count; i++) {
            int hits = 0;
            for (size_t j = 0; j < count; j++) {
                int gap = cells[j].dimension - all->cells.items[i].dimension;
                hits += (which % 2 ? is_face_of(all, set[j], i) : is_face_of(all, i, set[j])) &&
                        (which > 1 || gap * gap == 1);
            }
            assert_int_equal(count_in(answer, all->cells.items[i]),
                             which == 0 ? hits % 2 : hits > 0);
        }
    }
}

static void check_neighbours(const census *all, ndt_incidence *incidence, size_t own, int through) {
    ndt_cell cell = all->cells.items[own];
    ndt_cells answer;
    size_t expected = 0;
    REQUIRE_OK(ndt_incidence_neighbours(incidence, CELLS(cell), through, &answer));
    for (size_t i = 0; i < all->cells.count; i++) {
        bool linked = false;
        for (size_t j = 0; j < all->cells.count && all->cells.items[i].dimension == cell.dimension;
             j++) {
            linked |= i != own && all->cells.items[j].dimension == through &&
                      (through < cell.dimension ? is_face_of(all, j, own) && is_face_of(all, j, i)
                                                : is_face_of(all, own, j) && is_face_of(all, i, j));
        }
        assert_int_equal(count_in(answer, all->cells.items[i]), linked);
        expected += linked;
    }
    assert_int_equal(answer.count, expected);
}

static void incidence_agrees_with_the_centres_of_a_grid(void **state) {
    fixture *test = *state;
    for (int space = 1; space <= 4; space++) {
        ndt_complex *complex = new_complex(test, space);
        add_grid(complex, space < 4 ? 3 : 2);
        census all = take_census(test, complex);
        ndt_incidence *incidence = NULL;
        REQUIRE_OK(ndt_incidence_create(complex, &incidence));
        for (int round = 0; round < test_rounds(40); round++) {
            size_t set[4], count = 1 + random_below(&test->random, 4);
            set[0] = random_below(&test->random, all.cells.count);
            for (size_t i = 1; i < count; i++) {
                set[i] = (set[i - 1] + 1 + random_below(&test->random, 2)) % all.cells.count;
            }
            check_set(&all, incidence, set, count);
            int step = 1 + (int)random_below(&test->random, (size_t)space);
            check_neighbours(&all, incidence, set[0],
                             (all.cells.items[set[0]].dimension + step) % (space + 1));
        }
        ndt_incidence_destroy(incidence);
        ndt_complex_destroy(complex);
    }
}

static void answers_are_oriented_and_can_be_asked_about(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 3);
    ndt_cell left = cube_between(complex, 0, 1, 0), right = cube_between(complex, 0, 1, 1);
    ndt_incidence *incidence = NULL;
    REQUIRE_OK(ndt_incidence_create(complex, &incidence));
    ndt_cells shell = ask(ndt_incidence_boundary, incidence, CELLS(left, right, left));
    assert_int_equal(shell.count, 10);
    assert_int_equal(ask(ndt_incidence_boundary, incidence, shell).count, 0);
    ndt_cell face = ask(ndt_incidence_boundary, incidence, CELLS(left)).items[0];
    assert_false(ask(ndt_incidence_coboundary, incidence, CELLS(face)).items[0].reversed);
    left.reversed = true;
    assert_true(ask(ndt_incidence_boundary, incidence, CELLS(left)).items[0].reversed !=
                face.reversed);

    ndt_cells answer;
    require_failure(test, ndt_incidence_star(incidence, CELLS(ndt_cell_at(3, 2)), &answer),
                    NDT_BAD_ARGUMENT, "no 3-cell 2");
    require_failure(test, ndt_incidence_neighbours(incidence, CELLS(left), 3, &answer),
                    NDT_BAD_ARGUMENT, "another dimension");
    require_failure(test, ndt_incidence_neighbours(incidence, CELLS(left, face), 0, &answer),
                    NDT_BAD_ARGUMENT, "2-cell");
    assert_int_equal(ask(ndt_incidence_closure, incidence, CELLS(right)).count, 27);
    ndt_incidence_destroy(incidence);
    ndt_complex_destroy(complex);
}

static ndt_cells found_at(ndt_finder *finder, const double *point) {
    ndt_cells answer;
    REQUIRE_OK(ndt_finder_locate(finder, point, &answer));
    return answer;
}

static int dimension_at(ndt_finder *finder, const double *point) {
    ndt_cells answer = found_at(finder, point);
    REQUIRE(answer.count < 2);
    return answer.count > 0 ? answer.items[0].dimension : -1;
}

/* The centre of a face of the grid is in the solid's interior if all voxels around it are filled.
 */
static void check_centre(ndt_finder *const finders[2], const voxel_grid *grid, const bool *filled,
                         int space, uint32_t voxel, unsigned axes) {
    double point[VOXEL_DIMENSIONS] = {0}, image[NDT_MAX_DIMENSION];
    int around = 0, full = 0, dimension = __builtin_popcount(axes);
    for (unsigned back = 0; back < 1U << grid->dimension; back++) {
        uint32_t other = voxel;
        for (int axis = 0; axis < grid->dimension; axis++) {
            point[axis] = voxel_digit(grid, voxel, axis) + 0.5 * (axes >> axis & 1);
            other -= (back >> axis & 1) * grid->strides[axis];
        }
        around += !(back & axes);
        full += !(back & axes) && other < grid->count && filled[other];
    }
    shear_point(point, grid->dimension, space, image);
    assert_int_equal(dimension_at(finders[0], image), full > 0 ? dimension : -1);
    int merged = dimension_at(finders[1], image);
    assert_int_equal(merged < 0, full == 0);
    assert_int_equal(merged == grid->dimension, full == around);
    assert_true(full == 0 || merged >= dimension);
    image[space - 1] += 0x1p-20;
    assert_true(space == grid->dimension || dimension_at(finders[1], image) < 0);
}

static void check_location(fixture *test, const voxel_grid *grid, int space) {
    REQUIRE(grid->dimension > 0);
    const bool *filled = voxel_random_solid(test, grid, 3);
    ndt_complex *voxels = new_complex(test, space);
    add_sheared_solid(test, voxels, grid, filled, "a");
    ndt_complex *merged = overlay_of(voxels, NDT_UNION);
    ndt_finder *finders[2];
    REQUIRE_OK(ndt_finder_create(voxels, &finders[0]));
    REQUIRE_OK(ndt_finder_create(merged, &finders[1]));
    for (int i = 0; i < (grid->dimension < 4 ? 200 : 60); i++) {
        uint32_t voxel = 0;
        for (int axis = 0; axis < grid->dimension; axis++) {
            voxel += (1 + random_below(&test->random, grid->side - 1)) * grid->strides[axis];
        }
        check_centre(finders, grid, filled, space, voxel,
                     random_below(&test->random, 1U << grid->dimension));
    }
    ndt_finder_destroy(finders[0]);
    ndt_finder_destroy(finders[1]);
    ndt_complex_destroy(merged);
    ndt_complex_destroy(voxels);
}

static void points_are_found_in_sheared_voxels_and_in_their_union(void **state) {
    for (int dimension = 2; dimension <= 4; dimension++) {
        voxel_grid grid = voxel_grid_make(dimension, (uint32_t[]){9, 6, 5}[dimension - 2]);
        for (int round = 0; round < test_rounds(dimension < 4 ? 8 : 2); round++) {
            check_location(*state, &grid, dimension + round % 2);
        }
    }
}

static void a_cavity_holds_no_point_and_overlapping_cells_all_do(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 3);
    cell_from(complex,
              (ndt_cells[]){cube_facets(test, complex, 0, 9), cube_facets(test, complex, 0.3, 2)},
              2);
    cube_between(complex, 5, 12, 0);
    ndt_finder *finder = NULL;
    REQUIRE_OK(ndt_finder_create(complex, &finder));
    assert_int_equal(dimension_at(finder, NUMBERS(1, 1, 1)), -1);
    assert_int_equal(dimension_at(finder, NUMBERS(0.3, 1, 1)), 2);
    assert_int_equal(dimension_at(finder, NUMBERS(0.29999999999999993, 1, 1)), 3);
    assert_int_equal(dimension_at(finder, NUMBERS(5, 5, 6)), 1);
    assert_int_equal(dimension_at(finder, NUMBERS(9e299, 5, -9e299)), -1);
    ndt_cells both = found_at(finder, NUMBERS(6, 7, 8));
    REQUIRE(both.count == 2 && both.items[0].index == 0 && both.items[1].index == 1);
    require_failure(test, ndt_finder_locate(finder, NUMBERS(0, NAN, 0), &both), NDT_BAD_ARGUMENT,
                    "coordinate");
    require_failure(test, ndt_finder_locate_exact(finder, (const char *[]){"1", "x", "1"}, &both),
                    NDT_BAD_INPUT, "\"x\"");
    ndt_finder_destroy(finder);
    ndt_complex_destroy(complex);
}

static void a_bent_face_stands_for_its_triangles(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell face;
    ndt_finder *finder = NULL;
    REQUIRE_OK(
        ndt_complex_add_polygon(complex, NUMBERS(-9, 0, 0, 0, -3, 1, 9, 0, 0, 0, 3, 1), 4, &face));
    REQUIRE_OK(ndt_finder_create(complex, &finder));
    assert_int_equal(dimension_at(finder, NUMBERS(0, 0, 1)), 2); /* on the crease */
    assert_int_equal(dimension_at(finder, NUMBERS(0, 0, 0)), -1);
    assert_int_equal(dimension_at(finder, NUMBERS(3, 0, 2. / 3)), -1);
    ndt_cells answer;
    REQUIRE_OK(ndt_finder_locate_exact(finder, (const char *[]){"3", "1/7", "2/3"}, &answer));
    REQUIRE(answer.count == 1 && answer.items[0].dimension == 2);
    ndt_finder_destroy(finder);
    ndt_complex_destroy(complex);
}

static ndt_status ask_everything(ndt_context *context, void *data) {
    (void)data;
    ndt_complex *complex = NULL;
    ndt_incidence *incidence = NULL;
    ndt_finder *finder = NULL;
    ndt_cell box;
    ndt_cells answer;
    ndt_status status = ndt_complex_create(context, 3, &complex);
    status =
        status ? status : ndt_complex_add_box(complex, NUMBERS(0, 0, 0), NUMBERS(1, 2, 3), &box);
    status = status ? status : ndt_incidence_create(complex, &incidence);
    status = status ? status : ndt_finder_create(complex, &finder);
    status = status ? status
                    : ndt_finder_locate_exact(finder, (const char *[]){"1/3", "0", "1"}, &answer);
    status = status ? status : ndt_incidence_neighbours(incidence, answer, 1, &answer);
    REQUIRE(status != NDT_OK || answer.count == 4);
    ndt_finder_destroy(finder);
    ndt_incidence_destroy(incidence);
    ndt_complex_destroy(complex);
    return status;
}

static void an_empty_complex_and_a_lack_of_memory_do_no_harm(void **state) {
    ndt_complex *complex = new_complex(*state, 2);
    ndt_finder *finder = NULL;
    REQUIRE_OK(ndt_finder_create(complex, &finder));
    assert_int_equal(dimension_at(finder, NUMBERS(0, 0)), -1);
    ndt_finder_destroy(finder);
    ndt_complex_destroy(complex);
    refuse_each_allocation(ask_everything, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(incidence_agrees_with_the_centres_of_a_grid),
        TEST(answers_are_oriented_and_can_be_asked_about),
        TEST(points_are_found_in_sheared_voxels_and_in_their_union),
        TEST(a_cavity_holds_no_point_and_overlapping_cells_all_do),
        TEST(a_bent_face_stands_for_its_triangles),
        TEST(an_empty_complex_and_a_lack_of_memory_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
