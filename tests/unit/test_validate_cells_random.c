/* The general rules on random cells: against plain oracles, and against the fast path of 3D, which
 * judges a 3-cell in its own space but not in a larger one. */
#include "base/sets.h"
#include "exact/intersection.h"
#include "exact/predicates.h"
#include "support/listings.h"

static listed_point random_point(fixture *test, int k, int64_t low, int64_t high) {
    listed_point point = {0};
    for (int axis = 0; axis < k; axis++) {
        point.at[axis] = random_between(&test->random, low, high);
    }
    return point;
}

static void expect_validity(const listing *list, bool valid) {
    int k = list->dimension;
    assert_int_equal(judge_listing(list, (placement){.space = k}).code == 0, valid);
    assert_int_equal(judge_listing(list, (placement){k + 1, .sheared = true}).code == 0, valid);
}

/* A facet of a cross-polytope has one of the vertices 2i and 2i + 1 for each i. */
static void cross_facet(uint32_t *corners, int k, uint32_t facet) {
    for (uint32_t i = 0; i < (uint32_t)k; i++) {
        corners[i] = 2 * i + (facet >> i & 1);
    }
}

static bool cross_polytope_is_embedded(const listing *list) {
    int k = list->dimension;
    double coordinates[2 * LISTING_AXES * LISTING_AXES];
    for (int i = 0; i < 2 * k; i++) {
        for (int axis = 0; axis < k; axis++) {
            coordinates[i * k + axis] = (double)list->points.items[i].at[axis];
        }
    }
    ndt_points points = {k, 2 * (uint32_t)k, .coordinates = coordinates};
    uint32_t a[LISTING_AXES], b[LISTING_AXES];
    for (uint32_t i = 0; i < 1U << k; i++) {
        cross_facet(a, k, i);
        bool proper = ndt_affine_rank(&points, a, (uint32_t)k, NULL, NULL) == k - 1;
        for (uint32_t j = 0; proper && j < i; j++) {
            cross_facet(b, k, j);
            proper = ndt_simplices_meet(NULL, &points, (ndt_simplex){a, k}, (ndt_simplex){b, k}) <
                     k - __builtin_popcount(i ^ j);
        }
        if (!proper) {
            return false;
        }
    }
    return true;
}

static void shaken_spheres_agree_with_all_pairs_of_simplices(void **state) {
    fixture *test = *state;
    int valid_count = 0, rounds = test_rounds(200);
    for (int round = 0; round < rounds; round++) {
        int k = round % 16 == 0 ? 5 : 2 + round % 3;
        listing list = listing_start(test, k);
        for (int i = 0; i < 2 * k; i++) {
            listed_point point = random_point(test, k, -2, 2);
            point.at[i / 2] += (i % 2 ? -1 : 1) * random_between(&test->random, 1, k + 1);
            REQUIRE_OK(NDT_PUSH(&test->arena, &list.points, point));
        }
        for (uint32_t facet = 0, corners[LISTING_AXES]; facet < 1U << k; facet++) {
            cross_facet(corners, k, facet);
            list_facet(&list, listed_simplex(&list, corners, k - 1));
        }
        end_boundary(&list);
        bool valid = cross_polytope_is_embedded(&list);
        expect_validity(&list, valid);
        valid_count += valid;
    }
    assert_in_range(valid_count, rounds / 8, rounds - rounds / 8);
}

enum {
    SIDE = 5, /* of a grid whose outermost voxels stay empty; its points share their numbers */
    MOST_VOXELS = SIDE * SIDE * SIDE * SIDE * SIDE,
};

typedef struct clump {
    int k;
    uint32_t strides[LISTING_AXES]; /* the last is the count of voxels */
    bool filled[MOST_VOXELS];
} clump;

static listed_point corner_of(const clump *shape, uint32_t voxel, int64_t offset) {
    listed_point point = {0};
    for (int axis = 0; axis < shape->k; axis++) {
        point.at[axis] = voxel / shape->strides[axis] % SIDE + offset;
    }
    return point;
}

/* A random walk, which leaves a connected solid. */
static clump random_clump(fixture *test, int k, int steps) {
    clump shape = {k, .strides = {1}};
    for (int axis = 0; axis < k; axis++) {
        shape.strides[axis + 1] = shape.strides[axis] * SIDE;
    }
    for (uint32_t voxel = shape.strides[k] / 2; steps-- > 0;) {
        shape.filled[voxel] = true;
        uint32_t stride = shape.strides[random_below(&test->random, (size_t)k)],
                 digit = voxel / stride % SIDE;
        bool up = digit == 1 || (digit < SIDE - 2 && random_below(&test->random, 2));
        voxel = up ? voxel + stride : voxel - stride;
    }
    return shape;
}

static listing list_clump(fixture *test, const clump *shape) {
    listing list = listing_start(test, shape->k);
    for (int axis = 0; axis < shape->k; axis++) {
        for (uint32_t voxel = shape->strides[axis]; voxel < shape->strides[shape->k]; voxel++) {
            if (shape->filled[voxel] != shape->filled[voxel - shape->strides[axis]]) {
                list_facet(&list,
                           listed_box(&list, corner_of(shape, voxel, 0), corner_of(shape, voxel, 1),
                                      ((1U << shape->k) - 1) ^ 1U << axis));
            }
        }
    }
    end_boundary(&list);
    return list;
}

/* Whether the voxels of a block, `width` long on some axes, make at most one piece of each kind. */
static bool is_plain_block(const clump *shape, uint32_t first, unsigned axes, uint32_t width) {
    uint32_t sets[MOST_VOXELS], voxels[MOST_VOXELS] = {first}, count = 1, pieces[2] = {0};
    for (int axis = 0; axis < shape->k; axis++) {
        for (uint32_t i = 0, added = axes >> axis & 1 ? count * (width - 1) : 0; i < added; i++) {
            voxels[count++] = voxels[i] + shape->strides[axis];
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        pieces[shape->filled[voxels[i]]]++;
        sets[i] = i;
        for (uint32_t step = 1; step < count; step *= width) {
            if (i / step % width > 0 &&
                shape->filled[voxels[i]] == shape->filled[voxels[i - step]]) {
                pieces[shape->filled[voxels[i]]] -= ndt_sets_join(sets, i, i - step);
            }
        }
    }
    return pieces[0] <= 1 && pieces[1] <= 1;
}

/* The boundary is a manifold in one piece if solid and air each hang together, as a whole and
 * around every cell of the grid. */
static bool is_plain_clump(const clump *shape) {
    unsigned all = (1U << shape->k) - 1;
    bool plain = is_plain_block(shape, 0, all, SIDE);
    for (uint32_t voxel = 0; plain && voxel < shape->strides[shape->k]; voxel++) {
        for (unsigned axes = 1; shape->filled[voxel] && axes <= all; axes++) {
            for (unsigned back = axes; plain; back = (back - 1) & axes) {
                uint32_t first = voxel;
                for (int axis = 0; axis < shape->k; axis++) {
                    first -= (back >> axis & 1) * shape->strides[axis];
                }
                plain = is_plain_block(shape, first, axes, 2);
                if (back == 0) {
                    break;
                }
            }
        }
    }
    return plain;
}

static void clumps_of_voxels_are_valid_unless_pinched(void **state) {
    int valid_count = 0, rounds = test_rounds(60);
    for (int round = 0; round < rounds; round++) {
        int k = round % 25 == 0 ? 5 : 2 + round % 3;
        clump shape = random_clump(*state, k, k == 5 ? 4 : k == 4 ? 9 : 24);
        listing list = list_clump(*state, &shape);
        bool valid = is_plain_clump(&shape);
        expect_validity(&list, valid);
        valid_count += valid;
    }
    assert_in_range(valid_count, rounds / 8, rounds - 1);
}

static void rounding_leaves_a_concave_cell_valid(void **state) {
    for (int round = 0; round < test_rounds(12); round++) {
        int k = round % 6 == 0 ? 4 : 2 + round % 2;
        clump shape = random_clump(*state, k, k == 4 ? 5 : 12);
        listing list = list_clump(*state, &shape);
        for (int space = k; is_plain_clump(&shape) && space <= k + 1; space++) {
            assert_int_equal(
                judge_listing(&list, (placement){space, round % 4 < 2, .noise = 5}).code, 0);
        }
    }
}

static void add_random_cavity(listing *list) {
    fixture *test = list->test;
    listed_point low = random_point(test, 3, 0, 4), high = random_point(test, 3, 1, 2);
    if (random_below(&test->random, 3) == 0) {
        for (int axis = 0; axis < 3; axis++) {
            high.at[axis] += low.at[axis];
        }
        list_box(list, low, high);
    } else {
        uint32_t corners[4];
        for (int i = 0; i < 4; i++) {
            corners[i] = listed_vertex(list, random_point(test, 3, 0, 4));
        }
        list_simplex(list, corners);
    }
    end_boundary(list);
}

static void cavities_get_the_code_that_the_fast_path_gives(void **state) {
    int valid_count = 0, rounds = test_rounds(200);
    for (int round = 0; round < rounds; round++) {
        listing list = listing_start(*state, 3);
        list_box(&list, (listed_point){0}, (listed_point){{4, 4, 4}});
        end_boundary(&list);
        for (int i = 0; i <= round % 2; i++) {
            add_random_cavity(&list);
        }
        ruling fast = judge_listing(&list, (placement){.space = 3});
        ruling general = judge_listing(&list, (placement){4, .sheared = true});
        assert_int_equal(general.code == 0, fast.code == 0);
        if (fast.code > 400 && round % 2 == 0) {
            assert_int_equal(general.code, fast.code);
        }
        valid_count += fast.code == 0;
    }
    assert_in_range(valid_count, rounds / 8, rounds - rounds / 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(shaken_spheres_agree_with_all_pairs_of_simplices),
        TEST(clumps_of_voxels_are_valid_unless_pinched),
        TEST(rounding_leaves_a_concave_cell_valid),
        TEST(cavities_get_the_code_that_the_fast_path_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
