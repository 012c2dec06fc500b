/* Properties of the overlay in 1D to 4D, on grids so small that facets coincide and cells touch in
 * every way. The oracles are voxels, and the intersection of two simplices. */
#include "base/sets.h"
#include "complex/copy.h"
#include "exact/intersection.h"
#include "exact/predicates.h"
#include "support/overlays.h"
#include "support/rationals.h"
#include "support/voxels.h"

#include <ndtopo/formats.h>
#include <ndtopo/write.h>

#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_SHAPES = 8,
    MOST_CORNERS = 16,
    SIDE = 7, /* of the voxel grid, whose boxes lie from 1 to SIDE - 1 */
};

typedef struct scene {
    int dimension, count;
    bool of_boxes;
    double corners[MOST_SHAPES][MOST_CORNERS * 4];
} scene;

static int corner_count(const scene *shapes) {
    return shapes->of_boxes ? 1 << shapes->dimension : shapes->dimension + 1;
}

static void draw_box(fixture *test, int dimension, double *corners) {
    for (int axis = 0; axis < dimension; axis++) {
        int64_t low = random_between(&test->random, 1, SIDE - 2),
                high = random_between(&test->random, low + 1, SIDE - 1);
        for (int corner = 0; corner < 1 << dimension; corner++) {
            corners[corner * dimension + axis] = (double)(corner >> axis & 1 ? high : low);
        }
    }
}

static void draw_simplex(fixture *test, int dimension, double *corners, int side) {
    ndt_points points = {
        .dimension = dimension, .count = (uint32_t)dimension + 1, .coordinates = corners};
    do {
        for (int i = 0; i < dimension * (dimension + 1); i++) {
            corners[i] = (double)random_between(&test->random, 0, side);
        }
    } while (ndt_orient(&points, (uint32_t[]){0, 1, 2, 3, 4}) == 0);
}

static scene draw_scene(fixture *test, int dimension, bool of_boxes) {
    static const int counts[2][5] = {{0, 5, 6, 4, 2}, {0, 5, 8, 5, 3}};
    scene shapes = {dimension, counts[of_boxes][dimension], .of_boxes = of_boxes};
    int side = (int)random_between(&test->random, 2, 5);
    for (int i = 0; i < shapes.count; i++) {
        if (of_boxes) {
            draw_box(test, dimension, shapes.corners[i]);
        } else {
            draw_simplex(test, dimension, shapes.corners[i], side);
        }
    }
    return shapes;
}

/* The shapes in the given order, sheared without changing volumes so that none is parallel to an
 * axis. A further axis of the space gets a multiple of the others. */
static ndt_complex *realise(fixture *test, const scene *shapes, const uint32_t *order, int space) {
    ndt_complex *complex = new_complex(test, space);
    int dimension = shapes->dimension;
    for (int i = 0; i < shapes->count; i++) {
        double corners[MOST_CORNERS * 5] = {0};
        for (int at = 0; at < corner_count(shapes) * space; at++) {
            for (int j = 0; j < dimension; j++) {
                corners[at] +=
                    (NDT_MIN(at % space, j) + 1 - 3 * (at % space == dimension)) *
                    shapes->corners[order ? order[i] : (uint32_t)i][at / space * dimension + j];
            }
        }
        ndt_cell cell;
        REQUIRE_OK((shapes->of_boxes ? ndt_complex_add_cube : ndt_complex_add_simplex)(
            complex, dimension, corners, &cell));
        name_cell(complex, (char[]){(char)('a' + i), '\0'}, cell);
    }
    return complex;
}

static void exact_measure(fixture *test, mpq_t measure, const ndt_complex *complex,
                          ndt_cells cells) {
    char *text = NULL;
    REQUIRE_OK(ndt_complex_exact_measure(complex, cells, &text));
    ndt_number_get(measure, number_from_text(&test->arena, text));
    ndt_complex_free_text(complex, text);
}

static void require_same_measure(fixture *test, const ndt_complex *a, ndt_cells in_a,
                                 const ndt_complex *b, ndt_cells in_b) {
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    exact_measure(test, first, a, in_a);
    exact_measure(test, second, b, in_b);
    bool same = mpq_equal(first, second);
    mpq_clears(first, second, NULL);
    assert_true(same);
}

static void require_same_counts(const ndt_complex *a, const ndt_complex *b, int dimension) {
    for (int k = 0; k <= dimension; k++) {
        assert_int_equal(ndt_complex_cell_count(a, k), ndt_complex_cell_count(b, k));
    }
}

/* For each highest cell, a bit for each feature that has it. */
static uint32_t *owners_of(fixture *test, const ndt_complex *complex, int dimension) {
    uint32_t *owners =
        NDT_NEW_ZEROED(&test->arena, uint32_t, ndt_complex_cell_count(complex, dimension));
    REQUIRE(owners);
    for (size_t i = 0; i < ndt_complex_feature_count(complex); i++) {
        ndt_cells cells = feature_cells(complex, i);
        for (size_t j = 0; j < cells.count; j++) {
            owners[cells.items[j].index] |= 1U << i;
        }
    }
    return owners;
}

static void for_each_scene(fixture *test, int rounds, void (*check)(fixture *, const scene *)) {
    for (int dimension = 1; dimension <= 4; dimension++) {
        for (int round = 0; round < test_rounds(dimension < 4 ? rounds : rounds / 3); round++) {
            ndt_arena_clear(&test->arena);
            scene shapes = draw_scene(test, dimension, round % 2);
            check(test, &shapes);
        }
    }
}

static void check_measures(fixture *test, const scene *shapes) {
    int dimension = shapes->dimension;
    ndt_complex *input = realise(test, shapes, NULL, dimension),
                *cut = overlay_of(input, NDT_OVERLAY);
    for (size_t i = 0; i < (size_t)shapes->count; i++) {
        require_same_measure(test, input, feature_cells(input, i), cut, feature_cells(cut, i));
    }
    const uint32_t *owners = owners_of(test, cut, dimension), all = (1U << shapes->count) - 1;
    ndt_cell *chosen = NDT_NEW(&test->arena, ndt_cell, ndt_complex_cell_count(cut, dimension));
    REQUIRE(chosen);
    for (ndt_operation operation = NDT_UNION; operation <= NDT_DIFFERENCE; operation++) {
        size_t count = 0;
        for (uint32_t cell = 0; cell < ndt_complex_cell_count(cut, dimension); cell++) {
            if (operation == NDT_UNION ||
                owners[cell] == (operation == NDT_INTERSECTION ? all : 1)) {
                chosen[count++] = ndt_cell_at(dimension, cell);
            }
        }
        ndt_complex *combined = overlay_of(input, operation);
        require_same_measure(test, cut, (ndt_cells){chosen, count}, combined,
                             feature_cells(combined, 0));
        ndt_complex_destroy(combined);
    }
    ndt_complex_destroy(cut);
    ndt_complex_destroy(input);
}

static void measures_add_up_exactly(void **state) {
    for_each_scene(*state, 12, check_measures);
}

static void check_invariance(fixture *test, const scene *shapes) {
    int dimension = shapes->dimension;
    uint32_t order[MOST_SHAPES] = {0, 1, 2, 3, 4, 5, 6, 7};
    random_shuffle(&test->random, order, (size_t)shapes->count);
    ndt_operation operation = random_below(&test->random, 3) ? NDT_OVERLAY : NDT_UNION;
    ndt_complex *inputs[] = {realise(test, shapes, NULL, dimension),
                             realise(test, shapes, order, dimension),
                             realise(test, shapes, order, dimension + 1), NULL};
    inputs[3] = overlay_of(inputs[0], operation);
    for (size_t i = 1; i < NDT_COUNT_OF(inputs); i++) {
        ndt_complex *other = overlay_of(inputs[i], operation);
        require_same_counts(inputs[3], other, dimension);
        if (i != 2) {
            require_isomorphic(inputs[3], other);
        }
        ndt_complex_destroy(other);
    }
    for (size_t i = 0; i < NDT_COUNT_OF(inputs); i++) {
        ndt_complex_destroy(inputs[i]);
    }
}

static void order_a_larger_space_and_a_second_overlay_change_nothing(void **state) {
    for_each_scene(*state, 12, check_invariance);
}

static void two_simplices_share_a_cell_exactly_when_their_interiors_meet(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(90); round++) {
        int dimension = 2 + round % 3, size = dimension * (dimension + 1);
        scene shapes = draw_scene(test, dimension, false);
        shapes.count = 2;
        double both[2 * MOST_CORNERS * 4];
        memcpy(both, shapes.corners[0], (size_t)size * sizeof *both);
        memcpy(both + size, shapes.corners[1], (size_t)size * sizeof *both);
        ndt_points points = {
            .dimension = dimension, .count = 2 * (uint32_t)dimension + 2, .coordinates = both};
        static const uint32_t corners[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
        int common = ndt_simplices_meet(NULL, &points, (ndt_simplex){corners, dimension + 1},
                                        (ndt_simplex){corners + dimension + 1, dimension + 1});
        ndt_complex *input = realise(test, &shapes, NULL, dimension);
        ndt_complex *shared = overlay_of(input, NDT_INTERSECTION),
                    *united = overlay_of(input, NDT_UNION);
        assert_int_equal(feature_cells(shared, 0).count, common == dimension);
        assert_int_equal(feature_cells(united, 0).count, common >= dimension - 1 ? 1 : 2);
        ndt_complex_destroy(united);
        ndt_complex_destroy(shared);
        ndt_complex_destroy(input);
    }
}

/* For each voxel, the boxes that cover it; and the sets of neighbours that the same ones cover. */
static uint32_t *flood_voxels(fixture *test, const scene *shapes, const voxel_grid *grid,
                              uint32_t *covers) {
    uint32_t *regions = ndt_sets_create(&test->arena, grid->count);
    REQUIRE(regions && covers);
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        covers[voxel] = (1U << shapes->count) - 1;
        for (int at = 0; at < shapes->count * grid->dimension; at++) {
            int axis = at % grid->dimension;
            const double *low = shapes->corners[at / grid->dimension],
                         *high = low + (size_t)(corner_count(shapes) - 1) * (size_t)grid->dimension;
            double digit = voxel_digit(grid, voxel, axis);
            covers[voxel] &=
                digit < low[axis] || digit >= high[axis] ? ~(1U << at / grid->dimension) : ~0U;
        }
        for (int axis = 0; axis < grid->dimension; axis++) {
            if (voxel_digit(grid, voxel, axis) > 0 &&
                covers[voxel - grid->strides[axis]] == covers[voxel]) {
                ndt_sets_join(regions, voxel, voxel - grid->strides[axis]);
            }
        }
    }
    return regions;
}

/* Crosses off one region for each cell, with its volume and, if `owners` are given, its boxes. */
static void require_regions(fixture *test, const scene *shapes, const ndt_complex *result,
                            const uint32_t *owners) {
    voxel_grid grid = voxel_grid_make(shapes->dimension, SIDE);
    uint32_t *covers = NDT_NEW(&test->arena, uint32_t, grid.count),
             *regions = flood_voxels(test, shapes, &grid, covers);
    uint32_t *sizes = NDT_NEW_ZEROED(&test->arena, uint32_t, grid.count);
    REQUIRE(sizes);
    for (uint32_t voxel = 0; voxel < grid.count; voxel++) {
        sizes[ndt_sets_find(regions, voxel)] +=
            owners ? covers[voxel] != 0 : ndt_sets_find(regions, voxel) != 0;
    }
    for (uint32_t cell = 0; cell < ndt_complex_cell_count(result, shapes->dimension); cell++) {
        double volume = measure_of(result, CELLS(ndt_cell_at(shapes->dimension, cell)));
        uint32_t region = 0;
        while (region < grid.count &&
               (sizes[region] != volume || (owners && covers[region] != owners[cell]))) {
            region++;
        }
        REQUIRE(region < grid.count && volume > 0);
        sizes[region] = 0;
    }
    for (uint32_t region = 0; region < grid.count; region++) {
        assert_int_equal(sizes[region], 0);
    }
}

static void boxes_give_the_regions_that_voxels_do(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(45); round++) {
        int dimension = 2 + round % 3;
        scene shapes = draw_scene(test, dimension, true);
        ndt_complex *input = realise(test, &shapes, NULL, dimension),
                    *cut = overlay_of(input, NDT_OVERLAY), *built = NULL;
        require_regions(test, &shapes, cut, owners_of(test, cut, dimension));
        REQUIRE_OK(ndt_complex_add_feature(
            input,
            &(ndt_complex_feature){.id = "skin", .cells = all_cells(test, input, dimension - 1)}));
        ndt_complex *skin = NULL;
        ndt_copier copier;
        size_t faults = 0;
        REQUIRE_OK(ndt_complex_create_like(input, &skin));
        REQUIRE_OK(ndt_copier_start(&copier, &test->arena, input, skin));
        REQUIRE_OK(ndt_copy_feature(&copier, input->features.items[shapes.count]));
        REQUIRE_OK(ndt_build(skin, NULL, &built, &faults));
        require_sound(built);
        require_regions(test, &shapes, built, NULL);
        ndt_complex_destroy(built);
        ndt_complex_destroy(skin);
        ndt_complex_destroy(cut);
        ndt_complex_destroy(input);
    }
}

/* A written result has lost its signs, and its cells may touch themselves. */
static void check_round_trip(fixture *test, const scene *shapes) {
    int dimension = shapes->dimension;
    ndt_complex *input = realise(test, shapes, NULL, dimension),
                *cut = overlay_of(input, NDT_OVERLAY), *read = NULL;
    char path[] = "/tmp/ndtopo-XXXXXX.cells.json";
    close(mkstemps(path, (int)strlen(".cells.json")));
    ndt_source *source = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_complex_write(cut, path));
    REQUIRE_OK(ndt_source_open(test->context, path, NULL, &source));
    unlink(path);
    REQUIRE_OK(ndt_complex_from_source(source, NULL, &read, &faults));
    ndt_source_close(source);
    assert_int_equal(faults, 0);
    ndt_complex *again = overlay_of(read, NDT_OVERLAY);
    require_same_counts(cut, again, dimension);
    require_same_measure(test, cut, all_cells(test, cut, dimension), again,
                         all_cells(test, again, dimension));
    ndt_complex_destroy(again);
    ndt_complex_destroy(read);
    ndt_complex_destroy(cut);
    ndt_complex_destroy(input);
}

static void a_result_is_the_same_when_it_is_read_back(void **state) {
    for_each_scene(*state, 9, check_round_trip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(measures_add_up_exactly),
        TEST(order_a_larger_space_and_a_second_overlay_change_nothing),
        TEST(two_simplices_share_a_cell_exactly_when_their_interiors_meet),
        TEST(boxes_give_the_regions_that_voxels_do),
        TEST(a_result_is_the_same_when_it_is_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
