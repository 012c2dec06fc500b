#include "base/boxes.h"
#include "base/hash.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "base/text.h"
#include "support/testing.h"

static void arrays_keep_their_items_as_they_grow_side_by_side(void **state) {
    fixture *test = *state;
    ndt_indices arrays[3] = {0};
    for (uint32_t i = 0; i < 300000; i++) {
        REQUIRE_OK(NDT_PUSH(&test->arena, &arrays[i % 3], i));
    }
    for (uint32_t i = 0; i < 300000; i++) {
        REQUIRE(arrays[i % 3].items[i / 3] == i);
    }
}

static void rewinding_an_arena_gives_its_memory_back(void **state) {
    fixture *test = *state;
    const char *kept = ndt_format(&test->arena, "%s %d", "kept", 7);
    ndt_arena_mark mark = ndt_arena_here(&test->arena);
    size_t used[3];
    for (int round = 0; round < 3; round++) {
        for (size_t size = 1; size < 1000000; size *= 3) {
            REQUIRE(NDT_NEW_ZEROED(&test->arena, char, size));
        }
        ndt_arena_rewind(&test->arena, mark);
        used[round] = ndt_context_memory_used(test->context);
    }
    assert_int_equal(used[2], used[1]);
    assert_true(used[2] < 200000);
    assert_string_equal(kept, "kept 7");
}

static void the_memory_limit_and_impossible_sizes_are_refused(void **state) {
    fixture *test = *state;
    assert_null(NDT_NEW(&test->arena, double, SIZE_MAX / 4));
    ndt_context_set_memory_limit(test->context, 1000000);
    assert_non_null(NDT_NEW(&test->arena, char, 600000));
    assert_null(NDT_NEW(&test->arena, char, 600000));
    assert_string_equal(ndt_context_failure(test->context).message,
                        "the job needs more than the memory limit of 1000000 bytes");
}

static int by_key(const void *data, uint32_t a, uint32_t b) {
    const uint32_t *keys = data;
    return (int)keys[a] - (int)keys[b];
}

static void sorting_is_stable_and_agrees_with_grouping_and_ranking(void **state) {
    fixture *test = *state;
    for (uint32_t count = 1; count <= 400; count += 7) {
        uint32_t keys[400], order[400], ranks[400], distinct[400], distinct_count = 0,
                                                                   *members = NULL;
        for (uint32_t i = 0; i < count; i++) {
            keys[i] = random_below(&test->random, 50);
            order[i] = i;
        }
        ndt_lists groups;
        REQUIRE_OK(ndt_sort(&test->arena, order, count, by_key, keys));
        REQUIRE_OK(ndt_group_by_key(&test->arena, keys, count, 50, &groups, &members));
        REQUIRE_OK(ndt_rank_distinct(&test->arena, keys, count, ranks, distinct, &distinct_count));
        assert_memory_equal(order, members, count * sizeof *order);
        for (uint32_t i = 0; i < count; i++) {
            assert_in_range(i, groups.start[keys[order[i]]], groups.start[keys[order[i]] + 1] - 1);
            assert_int_equal(distinct[ranks[i]], keys[i]);
            distinct_count -= i == groups.start[keys[order[i]]];
        }
        assert_int_equal(distinct_count, 0);
    }
}

static ndt_boxes random_boxes(fixture *test, int dimension, uint32_t count) {
    double *bounds = NDT_NEW(&test->arena, double, 2 * (size_t)dimension * count);
    REQUIRE(bounds);
    for (double *box = bounds; box < bounds + 2 * (size_t)dimension * count;
         box += 2 * (size_t)dimension) {
        for (int axis = 0; axis < dimension; axis++) {
            box[axis] = (double)random_between(&test->random, 0, 12);
            box[dimension + axis] = box[axis] + (double)random_between(&test->random, 0, 4);
        }
    }
    return (ndt_boxes){dimension, count, bounds};
}

enum {
    MOST_BOXES = 200,
};

static bool count_box(void *visits, uint32_t box) {
    ((uint8_t *)visits)[box]++;
    return true;
}

static bool count_pair(void *visits, uint32_t a, uint32_t b) {
    return count_box(visits, a * MOST_BOXES + b);
}

static void box_searches_visit_exactly_the_boxes_that_meet(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(40); round++) {
        int dimension = 1 + round % 4;
        ndt_boxes first = random_boxes(test, dimension, random_below(&test->random, MOST_BOXES));
        ndt_boxes second = random_boxes(test, dimension, random_below(&test->random, MOST_BOXES));
        uint8_t within[MOST_BOXES][MOST_BOXES] = {{0}}, between[MOST_BOXES][MOST_BOXES] = {{0}};
        ndt_box_tree tree;
        REQUIRE_OK(ndt_box_pairs(&test->arena, first, count_pair, within));
        REQUIRE_OK(ndt_box_pairs_between(&test->arena, first, second, count_pair, between));
        REQUIRE_OK(ndt_box_tree_build(&test->arena, second, &tree));
        for (uint32_t a = 0; a < first.count; a++) {
            uint8_t searched[MOST_BOXES] = {0};
            ndt_box_tree_search(&tree, ndt_box(first, a), count_box, searched);
            assert_memory_equal(searched, between[a], sizeof searched);
            for (uint32_t b = 0; b < first.count; b++) {
                REQUIRE(within[a][b] ==
                        (a < b && ndt_boxes_meet(ndt_box(first, a), ndt_box(first, b), dimension)));
            }
            for (uint32_t b = 0; b < second.count; b++) {
                REQUIRE(between[a][b] ==
                        ndt_boxes_meet(ndt_box(first, a), ndt_box(second, b), dimension));
            }
        }
    }
}

static void only_well_formed_utf8_has_a_size(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } cases[] = {{"a", 1},
                 {"\xc3\x9f", 2},
                 {"\xe2\x82\xac", 3},
                 {"\xf0\x9f\x8f\xa0", 4},
                 {"", 0},
                 {"\x9f", 0},
                 {"\xc0\x80", 0},
                 {"\xe0\x80\x80", 0},
                 {"\xed\xa0\x80", 0},
                 {"\xf4\x90\x80\x80", 0},
                 {"\xe2\x82", 0}};
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        assert_int_equal(ndt_utf8_size(ndt_text_of(cases[i].bytes)), cases[i].size);
    }
}

/* Squares the numbers below 3000, and fails in one of the three stages at `failing`. */
typedef struct squares {
    uint64_t produced, consumed, failing;
    int failing_stage;
    bool in_order;
} squares;

static ndt_status outcome(const squares *job, int stage, uint64_t number) {
    return stage == job->failing_stage && number == job->failing ? NDT_BAD_INPUT : NDT_OK;
}

static ndt_status produce_number(void *data, ndt_arena *arena, void **item) {
    squares *job = data;
    *item = job->produced < 3000 ? ndt_arena_copy(arena, &job->produced, 1, sizeof job->produced)
                                 : NULL;
    return outcome(job, 0, job->produced++);
}

static ndt_status square_number(void *data, unsigned worker, ndt_arena *arena, void *item) {
    (void)worker;
    uint64_t number = *(uint64_t *)item;
    *(uint64_t *)item = number * number;
    return NDT_NEW_ZEROED(arena, char, number % 97 ? 1 : 500000) ? outcome(data, 1, number)
                                                                 : NDT_OUT_OF_MEMORY;
}

static ndt_status consume_square(void *data, void *item) {
    squares *job = data;
    job->in_order &= *(uint64_t *)item == job->consumed * job->consumed;
    NDT_TRY(outcome(job, 2, job->consumed));
    job->consumed++;
    return NDT_OK;
}

static void a_pipeline_delivers_in_order_up_to_its_first_failure(void **state) {
    fixture *test = *state;
    for (unsigned threads = 1; threads <= 8; threads *= 2) {
        ndt_context_set_threads(test->context, threads);
        for (int stage = 0; stage <= 3; stage++) {
            squares job = {.failing = 1234, .failing_stage = stage, .in_order = true};
            ndt_pipeline pipeline = {&job, produce_number, square_number, consume_square};
            assert_int_equal(ndt_pipeline_run(test->context, &pipeline),
                             stage < 3 ? NDT_BAD_INPUT : NDT_OK);
            assert_int_equal(job.consumed, stage < 3 ? 1234 : 3000);
            assert_true(job.in_order);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(arrays_keep_their_items_as_they_grow_side_by_side),
        TEST(rewinding_an_arena_gives_its_memory_back),
        TEST(the_memory_limit_and_impossible_sizes_are_refused),
        TEST(sorting_is_stable_and_agrees_with_grouping_and_ranking),
        TEST(box_searches_visit_exactly_the_boxes_that_meet),
        TEST(only_well_formed_utf8_has_a_size),
        TEST(a_pipeline_delivers_in_order_up_to_its_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
