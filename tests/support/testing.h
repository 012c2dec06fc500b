/* What every unit test shares: cmocka, a context that must end up empty, and seeded randomness. */
#ifndef NDT_TESTS_TESTING_H
#define NDT_TESTS_TESTING_H

#include "base/arena.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct test_random {
    uint64_t state;
} test_random;

typedef struct fixture {
    ndt_context *context;
    ndt_arena arena;
    test_random random; /* seeded by NDT_TEST_SEED, which is 1 unless set */
} fixture;

int fixture_set_up(void **state);
int fixture_tear_down(void **state);

/* An entry in a list of tests. The test finds its fixture in `*state`, and fails if it leaks. */
#define TEST(function) cmocka_unit_test_setup_teardown(function, fixture_set_up, fixture_tear_down)

/* Fails the test, in a way that analysers know not to return. */
_Noreturn void test_fail(const char *file, int line, const char *what);
#define REQUIRE(condition) ((condition) ? (void)0 : test_fail(__FILE__, __LINE__, #condition))
#define REQUIRE_OK(call) REQUIRE((call) == NDT_OK)

uint64_t random_word(test_random *random);

/* From `low` to `high`, both included. */
int64_t random_between(test_random *random, int64_t low, int64_t high);

/* From 0 to `count` - 1. */
uint32_t random_below(test_random *random, size_t count);

void random_shuffle(test_random *random, uint32_t *items, size_t count);

/* How often to repeat a random test: `usual` times NDT_TEST_SCALE, which is 1 unless set. */
int test_rounds(int usual);

/* Runs `job` again and again, refusing its first allocation, then its second, until it succeeds.
 * Each refusal must come back as NDT_OUT_OF_MEMORY, with nothing leaked. */
void refuse_each_allocation(ndt_status (*job)(ndt_context *context, void *data), void *data);

#endif
