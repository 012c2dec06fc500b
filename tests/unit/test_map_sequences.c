#include "support/map_script.h"
#include "support/testing.h"

enum {
    LONGEST = 60,
    FACET_INSERTION = 5, /* the one operation that 2D does not have */
};

static void write_script(test_random *random, int dimension, size_t steps, uint8_t *bytes,
                         map_script *script) {
    script->bytes = bytes;
    script->size = 1 + steps * MAP_SCRIPT_STEP_SIZE;
    bytes[0] = (uint8_t)(dimension - 1);
    for (size_t at = 1; at < script->size; at++) {
        bytes[at] = (uint8_t)random_word(random);
    }
}

static void random_operations_keep_the_axioms_in_1d_to_5d(void **state) {
    fixture *test = *state;
    uint8_t bytes[1 + LONGEST * MAP_SCRIPT_STEP_SIZE];
    for (int dimension = 1; dimension <= 5; dimension++) {
        map_script script = {0};
        for (int round = 0; round < test_rounds(20); round++) {
            write_script(&test->random, dimension, LONGEST, bytes, &script);
            REQUIRE_OK(run_map_script(test->context, &script));
        }
        for (int operation = 0; dimension > 1 && operation < MAP_SCRIPT_OPERATIONS; operation++) {
            assert_int_equal(script.successes[operation] > 0,
                             dimension > 2 || operation != FACET_INSERTION);
        }
    }
}

static void an_operation_without_memory_changes_nothing(void **state) {
    fixture *test = *state;
    const uint8_t cube_with_attributes[] = {0, 2, 0, 0, 0, 0, 11, 1, 0, 0, 0, 0};
    for (int operation = 0; operation < MAP_SCRIPT_OPERATIONS; operation++) {
        uint8_t bytes[1 + 3 * MAP_SCRIPT_STEP_SIZE];
        map_script script = {0};
        write_script(&test->random, 3, 3, bytes, &script);
        for (size_t at = 0; at < sizeof cube_with_attributes; at++) {
            bytes[1 + at] = cube_with_attributes[at];
        }
        bytes[1 + sizeof cube_with_attributes] = (uint8_t)operation;
        refuse_each_allocation(run_map_script, &script);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_operations_keep_the_axioms_in_1d_to_5d),
        TEST(an_operation_without_memory_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
