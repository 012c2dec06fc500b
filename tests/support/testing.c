#include "support/testing.h"

#include <stdlib.h>

static long from_environment(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : 1;
}

int fixture_set_up(void **state) {
    fixture *made = calloc(1, sizeof *made);
    if (!made || ndt_context_create(NULL, &made->context) != NDT_OK) {
        free(made);
        return 1;
    }
    made->arena.context = made->context;
    made->random.state = (uint64_t)from_environment("NDT_TEST_SEED");
    *state = made;
    return 0;
}

int fixture_tear_down(void **state) {
    fixture *done = *state;
    ndt_arena_release(&done->arena);
    size_t leaked = ndt_context_memory_used(done->context);
    ndt_context_destroy(done->context);
    free(done);
    assert_int_equal(leaked, 0);
    return 0;
}

void test_fail(const char *file, int line, const char *what) {
    _assert_true(0, what, file, line);
    abort();
}

/* SplitMix64. */
uint64_t random_word(test_random *random) {
    uint64_t word = random->state += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31);
}

int64_t random_between(test_random *random, int64_t low, int64_t high) {
    return low + (int64_t)(random_word(random) % (uint64_t)(high - low + 1));
}

uint32_t random_below(test_random *random, size_t count) {
    REQUIRE(count > 0);
    return (uint32_t)(random_word(random) % count);
}

void random_shuffle(test_random *random, uint32_t *items, size_t count) {
    for (; count > 1; count--) {
        uint32_t chosen = random_below(random, count), item = items[chosen];
        items[chosen] = items[count - 1];
        items[count - 1] = item;
    }
}

int test_rounds(int usual) {
    return usual * (int)from_environment("NDT_TEST_SCALE");
}

/* Counts down, and refuses the allocation at which it passes zero. */
static void *resize_until_refusal(void *user, void *block, size_t size) {
    long *remaining = user;
    if (size == 0) {
        free(block);
        return NULL;
    }
    return (*remaining)-- == 0 ? NULL : realloc(block, size);
}

void refuse_each_allocation(ndt_status (*job)(ndt_context *context, void *data), void *data) {
    for (long allowed = 1;; allowed++) {
        long remaining = allowed;
        ndt_context *context = NULL;
        REQUIRE_OK(
            ndt_context_create(&(ndt_allocator){resize_until_refusal, &remaining}, &context));
        ndt_context_set_threads(context, 1);
        ndt_status status = job(context, data);
        size_t leaked = ndt_context_memory_used(context);
        ndt_context_destroy(context);
        assert_int_equal(leaked, 0);
        assert_int_equal(status, remaining < 0 ? NDT_OUT_OF_MEMORY : NDT_OK);
        if (status == NDT_OK) {
            REQUIRE(allowed > 1);
            return;
        }
    }
}
