#include "exact/integers.h"
#include "exact/rounding.h"
#include "support/rationals.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

static void require_refusal(fixture *test, const char *text, ndt_status status,
                            const char *phrase) {
    ndt_number number;
    const char *why = "";
    assert_int_equal(ndt_number_parse(&test->arena, ndt_text_of(text), &number, &why), status);
    assert_string_equal(why, phrase);
}

static void every_spelling_reads_as_its_value(void **state) {
    static const char *const cases[][2] = {
        {"0", "0"},
        {"-0.0", "0"},
        {"0e400", "0"},
        {"+.5", "0.5"},
        {"7.", "7"},
        {"007.250", "7.25"},
        {"-1.5e3", "-1500"},
        {"15E-0001", "1.5"},
        {"1e+20", "100000000000000000000"},
        {"1e21", "1e21"},
        {"0.000001", "0.000001"},
        {"0.00000012", "1.2e-7"},
        {"1e-31", "1e-31"},
        {"1e-32", "1e-32"},
        {"-1e-400", "-1e-400"},
        {"9.99e299", "9.99e299"},
        {"144115188075855871", "144115188075855871"},
        {"-144115188075855872", "-144115188075855872"},
        {"1.500000000000000000000000000000000000", "1.5"},
        {"123456789012345678901234567890.5", "123456789012345678901234567890.5"},
        {"-2/6", "-1/3"},
        {"+3/8", "0.375"},
        {"0/7", "0"},
    };
    fixture *test = *state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ndt_number number = number_from_text(&test->arena, cases[i][0]);
        assert_string_equal(ndt_number_text(&test->arena, number), cases[i][1]);
    }
}

static void other_text_is_not_a_number(void **state) {
    static const char *const cases[] = {
        "",   "-",   ".",   "+-1", "--1", "e5",  ".e5",   "1e", "1e+", "1e1.5", "1.2.3", " 1",
        "1 ", "1,5", "0x1", "nan", "inf", "1/0", "1/000", "1/", "/3",  "1/-3",  "1.5/2", "1/2e3",
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        require_refusal(*state, cases[i], NDT_BAD_INPUT, "is not a number");
    }
}

static const char *with_sevens(fixture *test, const char *before, size_t count, const char *after) {
    char *sevens = NDT_NEW_ZEROED(&test->arena, char, count + 1);
    REQUIRE(sevens);
    memset(sevens, '7', count);
    const char *text = ndt_format(&test->arena, "%s%s%s", before, sevens, after);
    REQUIRE(text);
    return text;
}

static void require_round_trip(fixture *test, ndt_number number) {
    const char *text = ndt_number_text(&test->arena, number);
    REQUIRE(text);
    assert_int_equal(ndt_number_compare(number_from_text(&test->arena, text), number), 0);
}

static void the_limits_are_where_they_are_stated(void **state) {
    fixture *test = *state;
    const char *const within[] = {
        with_sevens(test, "0.", 10000, ""),     with_sevens(test, "1/", 10000, ""),
        with_sevens(test, "0.", 9600, "e-400"), with_sevens(test, "-", 300, ""),
        with_sevens(test, "1.", 9999, "e200"),
    };
    for (size_t i = 0; i < NDT_COUNT_OF(within); i++) {
        require_round_trip(test, number_from_text(&test->arena, within[i]));
    }
    const char *const beyond[][2] = {
        {with_sevens(test, "0.", 10001, ""), "has more than 10000 digits"},
        {with_sevens(test, "1/", 10001, ""), "has more than 10000 digits"},
        {with_sevens(test, "", 10001, "/3"), "has more than 10000 digits"},
        {with_sevens(test, "0.", 9601, "e-400"), "has more than 10000 digits"},
        {with_sevens(test, "1e", 100, ""), "has an exponent beyond 400"},
        {"1e-401", "has an exponent beyond 400"},
        {"-1e300", "is not below 1e300 in size"},
        {with_sevens(test, "", 302, "/2"), "is not below 1e300 in size"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(beyond); i++) {
        require_refusal(test, beyond[i][0], NDT_LIMIT_EXCEEDED, beyond[i][1]);
    }
}

static void an_expansion_that_is_too_long_is_written_as_a_fraction(void **state) {
    fixture *test = *state;
    mpq_t value;
    mpq_init(value);
    for (mp_bitcnt_t places = 10000; places <= 10001; places++) {
        mpq_set_ui(value, 1, 1);
        mpq_div_2exp(value, value, places);
        mpz_addmul_ui(mpq_numref(value), mpq_denref(value), places % 2 ? 0 : 5);
        ndt_number number;
        REQUIRE_OK(ndt_number_from_rational(&test->arena, value, &number));
        REQUIRE(strchr(ndt_number_text(&test->arena, number), '/'));
        require_round_trip(test, number);
    }
    mpq_clear(value);
}

/* Draws a value and spells it as digits and an exponent. */
static const char *draw_decimal(fixture *test, mpq_t value, int least, int most) {
    char digits[64];
    int exponent = (int)random_between(&test->random, least, most);
    random_integer(&test->random, mpq_numref(value), (int)random_between(&test->random, 1, 90));
    mpz_get_str(digits, 10, mpq_numref(value));
    ndt_rational_from_decimal(value, mpq_numref(value), exponent);
    return ndt_format(&test->arena, "%se%d", digits, exponent);
}

static void numbers_compare_and_hash_by_value(void **state) {
    fixture *test = *state;
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    for (int round = 0; round < test_rounds(5000); round++) {
        const char *text = draw_decimal(test, first, -35, 5);
        ndt_number a = number_from_text(&test->arena, text), same;
        ndt_number b = number_from_text(&test->arena, draw_decimal(test, second, -35, 5));
        require_rational(&test->arena, first, text);
        require_round_trip(test, a);
        int order = mpq_cmp(first, second);
        assert_int_equal(ndt_number_compare(a, b), (order > 0) - (order < 0));
        assert_int_equal(ndt_number_sign(a), mpq_sgn(first));
        REQUIRE_OK(ndt_number_from_rational(&test->arena, first, &same));
        assert_int_equal(ndt_number_hash(1, a), ndt_number_hash(1, same));
        assert_int_equal(ndt_number_hash(1, a) == ndt_number_hash(1, b), order == 0);
    }
    mpq_clears(first, second, NULL);
    ndt_number plain = ndt_number_decimal(-15, 1), padded = ndt_number_decimal(-1500, 3);
    assert_int_equal(ndt_number_compare(plain, padded), 0);
    assert_int_equal(ndt_number_hash(0, plain), ndt_number_hash(0, padded));
}

static void a_copy_outlives_the_original(void **state) {
    fixture *test = *state;
    ndt_arena other = {.context = test->context};
    ndt_number copy;
    REQUIRE_OK(ndt_number_copy(&test->arena, number_from_text(&other, "-1/3"), &copy));
    ndt_arena_release(&other);
    assert_string_equal(ndt_number_text(&test->arena, copy), "-1/3");
}

static void rounding_agrees_with_the_c_library(void **state) {
    fixture *test = *state;
    mpq_t value;
    mpq_init(value);
    for (int round = 0; round < test_rounds(9000); round++) {
        static const int ranges[][2] = {{-25, 5}, {-355, -305}, {-300, 270}};
        const char *text = draw_decimal(test, value, ranges[round % 3][0], ranges[round % 3][1]);
        REQUIRE(ndt_round_rational(value) == strtod(text, NULL));
        REQUIRE(ndt_round_number(number_from_text(&test->arena, text)) == strtod(text, NULL));
    }
    mpq_set_si(value, -1, 1);
    mpq_mul_2exp(value, value, 1024);
    REQUIRE(ndt_round_rational(value) == -HUGE_VAL);
    mpq_clear(value);
}

/* Any positive double but the largest; one in four is subnormal. */
static double draw_double(test_random *random) {
    uint64_t bound = random_below(random, 4) ? 0x7feffffffffffffeU : (uint64_t)1 << 52;
    uint64_t bits = 1 + random_word(random) % bound;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void halfway_goes_to_even_and_a_hair_decides(void **state) {
    fixture *test = *state;
    mpq_t middle, value;
    mpq_inits(middle, value, NULL);
    for (int round = 0; round < test_rounds(3000); round++) {
        double low = draw_double(&test->random), high = nextafter(low, HUGE_VAL);
        double even = fmod(low / (high - low), 2) == 0 ? low : high;
        int side = round % 3 - 1;
        mpq_set_d(middle, low);
        mpq_set_d(value, high);
        mpq_add(middle, middle, value);
        mpq_div_2exp(middle, middle, 1);
        mpq_set_si(value, side, 3);
        mpq_div_2exp(value, value, 1200);
        mpq_add(value, value, middle);
        double expected = side < 0 ? low : side > 0 ? high : even;
        REQUIRE(ndt_round_rational(value) == expected);
        mpq_mul(value, value, value);
        REQUIRE(ndt_round_root(value) == expected);
        mpq_set_d(value, low);
        REQUIRE(ndt_round_root(value) == sqrt(low));
    }
    mpq_set_ui(value, 0, 1);
    REQUIRE(ndt_round_root(value) == 0);
    mpq_clears(middle, value, NULL);
}

static void require_shortest(fixture *test, double value) {
    REQUIRE(strtod(ndt_double_text(value).string, NULL) == value);
    ndt_decimal shortest = ndt_shortest_decimal(value);
    for (int step = -1; step <= 1; step++) {
        const char *shorter = ndt_format(&test->arena, "%" PRId64 "e%d",
                                         shortest.digits / 10 + step, shortest.exponent + 1);
        REQUIRE(shorter && strtod(shorter, NULL) != value);
    }
    ndt_number number;
    REQUIRE_OK(ndt_number_from_double(&test->arena, value, &number));
    REQUIRE(ndt_round_number(number) == value);
}

static void the_text_of_a_double_is_the_shortest_that_reads_back(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(1000); round++) {
        require_shortest(test, draw_double(&test->random) * (round % 2 ? -1 : 1));
    }
    for (int power = -1074; power < 1024; power++) {
        require_shortest(test, ldexp(1, power));
    }
    ndt_number tenth;
    REQUIRE_OK(ndt_number_from_double(&test->arena, 0.1, &tenth));
    assert_int_equal(ndt_number_compare(tenth, ndt_number_decimal(1, 1)), 0);
}

static void doubles_are_written_as_json(void **state) {
    static const struct {
        double value;
        const char *text, *brief;
    } cases[] = {
        {-0.0, "0", "0"},
        {85500, "85500", "85500"},
        {0.1 + 0.2, "0.30000000000000004", "0.3"},
        {-999.96, "-999.96", "-1000"},
        {1.2345e-7, "1.2345e-7", "1.23e-7"},
        {1e23, "1e23", "1e23"},
        {DBL_TRUE_MIN, "5e-324", "5e-324"},
        {DBL_MAX, "1.7976931348623157e308", "1.8e308"},
        {HUGE_VAL, "null", "null"},
        {NAN, "null", "null"},
    };
    (void)state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        assert_string_equal(ndt_double_text(cases[i].value).string, cases[i].text);
        assert_string_equal(ndt_double_brief(cases[i].value, 3).string, cases[i].brief);
    }
}

static void *round_in_thread(void *number) {
    double rounded = ndt_round_number(*(ndt_number *)number);
    return strcmp(ndt_double_text(rounded).string, "0.7777777777777778") == 0 ? number : NULL;
}

/* LeakSanitizer would find what MPFR kept for the thread. */
static void a_thread_that_rounds_leaves_nothing_behind(void **state) {
    fixture *test = *state;
    ndt_number number = number_from_text(&test->arena, with_sevens(test, "0.", 9000, ""));
    pthread_t thread;
    void *result = NULL;
    assert_int_equal(pthread_create(&thread, NULL, round_in_thread, &number), 0);
    assert_int_equal(pthread_join(thread, &result), 0);
    assert_non_null(result);
}

static ndt_status read_and_write(ndt_arena *arena, const char *text) {
    ndt_number number, copy;
    const char *why = NULL;
    NDT_TRY(ndt_number_parse(arena, ndt_text_of(text), &number, &why));
    NDT_TRY(ndt_number_copy(arena, number, &copy));
    return ndt_number_text(arena, copy) ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status handle_long_number(ndt_context *context, void *text) {
    ndt_arena arena = {.context = context};
    ndt_status status = read_and_write(&arena, *(const char **)text);
    ndt_arena_release(&arena);
    return status;
}

static void running_out_of_memory_is_clean(void **state) {
    const char *decimal = with_sevens(*state, "0.", 9000, "");
    const char *fraction = with_sevens(*state, "1/", 9000, "");
    refuse_each_allocation(handle_long_number, &decimal);
    refuse_each_allocation(handle_long_number, &fraction);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_spelling_reads_as_its_value),
        TEST(other_text_is_not_a_number),
        TEST(the_limits_are_where_they_are_stated),
        TEST(an_expansion_that_is_too_long_is_written_as_a_fraction),
        TEST(numbers_compare_and_hash_by_value),
        TEST(a_copy_outlives_the_original),
        TEST(rounding_agrees_with_the_c_library),
        TEST(halfway_goes_to_even_and_a_hair_decides),
        TEST(the_text_of_a_double_is_the_shortest_that_reads_back),
        TEST(doubles_are_written_as_json),
        TEST(a_thread_that_rounds_leaves_nothing_behind),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
