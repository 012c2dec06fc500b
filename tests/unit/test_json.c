#include "formats/json/json.h"
#include "support/reading.h"

#include <inttypes.h>

static ndt_scanner scanner_for(fixture *test, ndt_text text) {
    ndt_scanner json = {.arena = &test->arena};
    ndt_text copy = {ndt_arena_copy(&test->arena, text.bytes, text.size, 1), text.size};
    REQUIRE(copy.bytes);
    ndt_scanner_visit(&json, copy);
    return json;
}

static bool is_json(fixture *test, const char *text) {
    ndt_scanner json = scanner_for(test, requoted(test, text));
    ndt_json_skip(&json);
    return ndt_scanner_ok(&json) && ndt_json_here(&json) == json.end;
}

static void well_formed_values_pass(void **state) {
    static const char *const texts[] = {"0",
                                        "-0",
                                        "-1.5e+10",
                                        "1E-2",
                                        "true",
                                        "false",
                                        "[]",
                                        " { }",
                                        "null",
                                        "[[],{}]",
                                        "[1,2.5,-3,[4],5]",
                                        "{'a':1,'':[null]}",
                                        "'\\u00e9\\n\\/\\\\'",
                                        "'\xf0\x9f\x8f\xa0 \x7f'",
                                        "\t[\r\n1 , 2]\n"};
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        assert_true(is_json(*state, texts[i]));
    }
}

static void malformed_values_never_pass(void **state) {
    static const char *const texts[] = {
        "",      "01",        "-",        "+1",       ".5",     "1.",         "1e",
        "1e+",   "0x10",      "NaN",      "Infinity", "tru",    "True",       "nulls",
        "[1,]",  "[,1]",      "[1 2]",    "[1,02]",   "[1",     "[}",         "{]",
        "{'a'}", "{'a':}",    "{'a':1,}", "{a:1}",    "{1:2}",  "{'a' 1}",    "'a",
        "'\\x'", "'\\u12'",   "'a\nb'",   "'\\",      "'\xe9'", "'\xc0\x80'", "'\xed\xa0\x80'",
        "[1]]",  "{'a':1,2}", "/**/1",    "\f1"};
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        if (is_json(*state, texts[i])) {
            fail_msg("%s passed", texts[i]);
        }
    }
}

static void nesting_stops_at_its_limit(void **state) {
    char text[2 * (NDT_JSON_MAX_DEPTH + 1)];
    memset(text, '[', sizeof text / 2);
    memset(text + sizeof text / 2, ']', sizeof text / 2);
    ndt_scanner within = scanner_for(*state, (ndt_text){text + 1, sizeof text - 2});
    ndt_scanner beyond = scanner_for(*state, (ndt_text){text, sizeof text});
    ndt_json_skip(&within);
    ndt_json_skip(&beyond);
    assert_int_equal(within.status, NDT_OK);
    assert_int_equal(beyond.status, NDT_LIMIT_EXCEEDED);
}

static void escapes_are_decoded(void **state) {
    ndt_scanner json =
        scanner_for(*state, requoted(*state, "'a\\'\\t\\u00DF\\u20ac\\ud83c\\udfe0' '\\ud83cx'"));
    assert_true(
        ndt_text_is(ndt_json_string(&json, ""), "a\"\t\xc3\x9f\xe2\x82\xac\xf0\x9f\x8f\xa0"));
    ndt_json_string(&json, "");
    ASSERT_CONTAINS(json.problem, "\\ud83c is only half of a character");
}

static void integers_of_every_length_keep_their_value(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(2000); round++) {
        int64_t value = (int64_t)random_word(&test->random) >> random_between(&test->random, 0, 63);
        const char *digits = ndt_format(&test->arena, "%" PRId64, value), *why = NULL;
        const char *suffix = round % 3 == 0 ? "" : round % 3 == 1 ? ".5" : "e2";
        const char *number = concat(test, digits, suffix, NULL);
        const char *padding = &"                    "[random_below(&test->random, 21)];
        ndt_scanner json = scanner_for(
            test, ndt_text_of(concat(test, "[", number, ",7,", number, "]", padding, NULL)));
        ndt_number got[3], expected;
        ndt_json_numbers(&json, got, 3, "");
        REQUIRE_OK(ndt_number_parse(&test->arena, ndt_text_of(number), &expected, &why));
        assert_int_equal(json.status, NDT_OK);
        assert_int_equal(ndt_number_compare(got[0], expected), 0);
        assert_int_equal(ndt_number_compare(got[2], expected), 0);
    }
}

static void indices_are_whole_and_in_range(void **state) {
    static const char *const bad[] = {"[0,10]",  "[0,-1]", "[0,1.5]", "[0,01]",       "[0,]",
                                      "[0,'1']", "[[0]]",  "[0,1}",   "[4294967296]", "[1e30]"};
    const char *padding = "                    ";
    ndt_indices indices = {0};
    ndt_scanner json = scanner_for(*state, ndt_text_of("[9, 3.0,-0 ,2e0][1,2]                  "));
    ndt_json_indices(&json, &indices, 10, "thing");
    ndt_json_indices(&json, &indices, 10, "thing");
    assert_int_equal(indices.count, 6);
    assert_memory_equal(indices.items, ((uint32_t[]){9, 3, 0, 2, 1, 2}), 6 * sizeof(uint32_t));
    for (size_t i = 0; i < NDT_COUNT_OF(bad); i++) {
        indices.count = 0;
        json = scanner_for(*state, requoted(*state, concat(*state, bad[i], padding, NULL)));
        ndt_json_indices(&json, &indices, 10, "thing");
        assert_int_equal(json.status, NDT_BAD_INPUT);
    }
}

static void both_ways_to_match_a_block_agree_with_a_plain_loop(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(2000); round++) {
        char block[NDT_BLOCK_SIZE], byte = (char)random_word(&test->random);
        char ignored = round % 2 ? 0x20 : 0;
        uint64_t expected = 0;
        for (int i = 0; i < NDT_BLOCK_SIZE; i++) {
            block[i] = (char)(byte ^ (int)(random_word(&test->random) & 0xa1));
            expected |= (uint64_t)((block[i] | ignored) == (byte | ignored)) << i;
        }
        assert_int_equal(ndt_block_matches(block, byte, ignored), expected);
        assert_int_equal(ndt_block_matches_by_words(block, byte, ignored), expected);
    }
}

/* Nested lists and objects, whose strings are full of what could mislead a skim. */
static const char *random_value(fixture *test, int depth) {
    static const char *const pieces[] = {"\\\\", "\\\"", "]", "}", "[", "{", "ab", "\xc3\xa9"};
    uint32_t kind = random_below(&test->random, depth > 0 ? 3 : 1);
    const char *text = "";
    for (uint32_t left = random_below(&test->random, kind ? 4 : 12); left > 0; left--) {
        const char *item = kind ? random_value(test, depth - 1)
                                : pieces[random_below(&test->random, NDT_COUNT_OF(pieces))];
        text =
            concat(test, text, kind == 2 ? "\"k\":" : "", item, kind && left > 1 ? "," : "", NULL);
    }
    return concat(test, kind ? kind == 1 ? "[" : "{" : "\"", text,
                  kind ? kind == 1 ? "]" : "}" : "\"", NULL);
}

static void skimming_ends_where_the_value_does(void **state) {
    fixture *test = *state;
    for (int round = 0; round < test_rounds(1000); round++) {
        const char *value = concat(test, "[", random_value(test, 6), "]", NULL);
        const char *text = concat(test, value, random_value(test, 3), "]]", NULL);
        ndt_scanner skimmed = scanner_for(test, ndt_text_of(text)), skipped = skimmed;
        assert_int_equal(ndt_json_skim(&skimmed).size, strlen(value));
        assert_int_equal(ndt_json_skip(&skipped).size, strlen(value));
        ndt_scanner cut = scanner_for(test, (ndt_text){value, strlen(value) - 1});
        ndt_json_skim(&cut);
        assert_int_equal(cut.status, NDT_BAD_INPUT);
        ndt_arena_clear(&test->arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(well_formed_values_pass),
        TEST(malformed_values_never_pass),
        TEST(nesting_stops_at_its_limit),
        TEST(escapes_are_decoded),
        TEST(integers_of_every_length_keep_their_value),
        TEST(indices_are_whole_and_in_range),
        TEST(both_ways_to_match_a_block_agree_with_a_plain_loop),
        TEST(skimming_ends_where_the_value_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
