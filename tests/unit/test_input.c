#include "formats/input/locator.h"
#include "support/reading.h"

#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
#define TRIANGLE_READ ":GenericObject Solid {<[(0 1 2)]>}\n"

/* A gzip member that holds `text` `times` over, after the bytes `before`. */
static ndt_text gzipped(fixture *test, ndt_text before, ndt_text text, int times) {
    enum {
        ROOM = 1 << 20
    };
    Bytef *packed = NDT_NEW(&test->arena, Bytef, before.size + ROOM);
    REQUIRE(packed);
    memcpy(packed, before.bytes, before.size);
    z_stream zlib = {.next_out = packed + before.size, .avail_out = ROOM};
    REQUIRE(deflateInit2(&zlib, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_RLE) == Z_OK);
    for (int left = times; left > 0; left--) {
        zlib.next_in = (const Bytef *)text.bytes;
        zlib.avail_in = (unsigned)text.size;
        REQUIRE(deflate(&zlib, left > 1 ? Z_NO_FLUSH : Z_FINISH) ==
                (left > 1 ? Z_OK : Z_STREAM_END));
    }
    deflateEnd(&zlib);
    return (ndt_text){(const char *)packed, before.size + zlib.total_out};
}

static ndt_text gzip(fixture *test, ndt_text text) {
    return gzipped(test, ndt_text_of(""), text, 1);
}

static ndt_text repeated(fixture *test, const char *piece, size_t times) {
    size_t size = strlen(piece);
    char *bytes = NDT_NEW_ZEROED(&test->arena, char, size *times + 1);
    REQUIRE(bytes);
    for (size_t i = 0; i < size * times; i++) {
        bytes[i] = piece[i % size];
    }
    return (ndt_text){bytes, size * times};
}

/* `units` up to a zero, then the ASCII of `rest`. */
static ndt_text widened(fixture *test, const uint32_t *units, const char *rest, size_t width,
                        bool big_endian) {
    NDT_ARRAY(char) bytes = {0};
    while (*units || *rest) {
        uint32_t unit = *units ? *units++ : (uint32_t)*rest++;
        for (size_t i = 0; i < width; i++) {
            size_t shift = 8 * (big_endian ? width - 1 - i : i);
            REQUIRE_OK(NDT_PUSH(&test->arena, &bytes, (char)(unit >> shift)));
        }
    }
    return (ndt_text){bytes.items, bytes.count};
}

static void every_unicode_encoding_reads_alike_with_or_without_a_mark(void **state) {
    static const uint32_t utf16[] = {0xfeff, 'g', ' ', 0xdf, 0xd83c, 0xdfe0, '\n', 0};
    static const uint32_t utf32[] = {0xfeff, 'g', ' ', 0xdf, 0x1f3e0, '\n', 0};
    const char *expected = "\xc3\x9f\xf0\x9f\x8f\xa0" TRIANGLE_READ;
    for (int form = 0; form < 8; form++) {
        const uint32_t *units = (form & 1 ? utf32 : utf16) + (form >> 2);
        ndt_text text = widened(*state, units, TRIANGLE, form & 1 ? 4 : 2, form & 2);
        assert_string_equal(read_bytes(*state, text, NULL).features, expected);
        assert_string_equal(read_bytes(*state, gzip(*state, text), NULL).features, expected);
    }
    assert_string_equal(read_text(*state, "\xef\xbb\xbf" TRIANGLE).features, "0" TRIANGLE_READ);
}

static void a_surrogate_pair_may_straddle_any_buffer(void **state) {
    enum {
        PAIRS = 40000
    };
    fixture *test = *state;
    uint32_t *units = NDT_NEW_ZEROED(&test->arena, uint32_t, 2 * PAIRS + 2);
    REQUIRE(units);
    units[0] = '#';
    for (int i = 1; i <= 2 * PAIRS; i++) {
        units[i] = i % 2 ? 0xd83c : 0xdfe0;
    }
    ndt_text text = gzip(test, widened(test, units, "\n" TRIANGLE, 2, false));
    assert_string_equal(read_bytes(test, text, NULL).features, "0" TRIANGLE_READ);
}

static void broken_utf16_is_refused_with_its_line(void **state) {
    static const uint32_t lone[] = {'#', '\n', '#', 0xd83c, 'x', '\n', 0}, none[] = {0};
    ASSERT_CONTAINS(read_bytes(*state, widened(*state, lone, TRIANGLE, 2, true), NULL).failure,
                    "in:2: the UTF-16 text has a broken or cut-off character");
    ndt_text odd = widened(*state, none, TRIANGLE, 2, false);
    odd.size--;
    ASSERT_CONTAINS(read_bytes(*state, odd, NULL).failure, "in:4: the UTF-16");
}

static void gzip_members_join_and_padding_is_passed(void **state) {
    ndt_text first = gzip(*state, ndt_text_of("v 0 0 0\nv 1 0")), empty = ndt_text_of("");
    ndt_text both =
        gzipped(*state, gzipped(*state, first, empty, 1), ndt_text_of(" 0\nv 0 1 0\nf 1 2 3\n"), 1);
    char padded[200] = {0};
    memcpy(padded, both.bytes, both.size);
    assert_string_equal(read_bytes(*state, (ndt_text){padded, sizeof padded}, NULL).features,
                        "0" TRIANGLE_READ);
    padded[sizeof padded - 2] = 'x';
    ASSERT_CONTAINS(read_bytes(*state, (ndt_text){padded, sizeof padded}, NULL).failure, "damaged");
}

static void gzip_that_is_cut_off_or_corrupt_is_refused(void **state) {
    ndt_text packed = gzip(*state, ndt_text_of(TRIANGLE));
    for (size_t size = 2; size < packed.size; size++) {
        ASSERT_CONTAINS(read_bytes(*state, (ndt_text){packed.bytes, size}, NULL).failure,
                        "cut off");
    }
    char corrupt[100];
    memcpy(corrupt, packed.bytes, packed.size);
    corrupt[packed.size - 6] ^= 1;
    reading result = read_bytes(*state, (ndt_text){corrupt, packed.size}, NULL);
    assert_int_equal(result.status, NDT_BAD_INPUT);
    ASSERT_CONTAINS(result.failure, "the gzip data is damaged at byte");
}

static void a_gzip_bomb_stops_at_either_limit(void **state) {
    fixture *test = *state;
    ndt_text bomb =
        gzipped(test, gzip(test, ndt_text_of(TRIANGLE)), repeated(test, " ", 1 << 20), 100);
    reading result = read_bytes(test, bomb, NULL);
    assert_int_equal(result.status, NDT_LIMIT_EXCEEDED);
    ASSERT_CONTAINS(result.failure, "expands past the limit");
    ndt_context_set_memory_limit(test->context, 16 << 20);
    assert_int_equal(read_bytes(test, bomb, NULL).status, NDT_OUT_OF_MEMORY);
}

static void every_line_ending_counts_once(void **state) {
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < NDT_COUNT_OF(endings); i++) {
        const char *end = endings[i];
        const char *text =
            concat(*state, "v 0 0 0", repeated(*state, end, 5000).bytes, "f 1 0", NULL);
        ASSERT_CONTAINS(read_text(*state, text).features,
                        "in:5001: there is no vertex 0: OBJ counts from 1 (column 5)");
    }
}

static void positions_are_found_in_any_order(void **state) {
    enum {
        SIZE = 30000
    };
    fixture *test = *state;
    static char text[SIZE];
    for (size_t i = 0; i < SIZE; i++) {
        text[i] = "\r\nab\xc3\xa9"[random_below(&test->random, 6)];
    }
    ndt_locator *locator =
        ndt_locator_create(&test->arena, "in", (ndt_text){text, SIZE}, NDT_FIRST_POSITION);
    REQUIRE(locator);
    for (int round = 0; round < test_rounds(200); round++) {
        size_t offset = random_below(&test->random, SIZE + 1);
        ndt_position got = ndt_locate(locator, text + offset);
        ndt_position expected = ndt_position_after(NDT_FIRST_POSITION, (ndt_text){text, offset});
        assert_int_equal(got.line, expected.line);
        assert_int_equal(got.column, expected.column);
    }
}

static void other_formats_are_named(void **state) {
    static const refusal cases[] = {
        {"", NDT_BAD_INPUT, "in:0: the file is empty"},
        {"\xef\xbb\xbf \r\n", NDT_BAD_INPUT, "the file is empty"},
        {"# nothing\n", NDT_BAD_INPUT, "empty but for comments"},
        {"<?xml version='1.0'?><CityModel/>", NDT_UNSUPPORTED, "this is XML"},
        {"{'arcs':[],'type':'Topology'}", NDT_UNSUPPORTED, "Topology"},
        {"{'type':'Topology'}", NDT_UNSUPPORTED, "JSON of the type \"Topology\""},
        {"{'asset':{}}", NDT_UNSUPPORTED, "without a \"type\""},
        {"[1]", NDT_UNSUPPORTED, "a JSON list"},
        {"ISO-10303-21;\nHEADER;", NDT_UNSUPPORTED, "IFC"},
        {"PK\x03\x04", NDT_UNSUPPORTED, "ZIP"},
        {"Dear reader,", NDT_UNSUPPORTED, "no known format starts with 'Dear reader,'; ndtopo"},
        {"\x89PNG\r\n", NDT_UNSUPPORTED, "starts with '\\x89PNG'"},
        {"# note\n{}", NDT_UNSUPPORTED, "JSON after a comment"},
        {"{'a':[1,\n2 3", NDT_BAD_INPUT, "in:2: expected ',' or ']', but found '3' (column 3)"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static void files_and_pipes_read_like_memory(void **state) {
    const char *path = temporary_file(*state, gzip(*state, ndt_text_of(TRIANGLE)));
    assert_string_equal(read_path(*state, path, NULL).features, "0" TRIANGLE_READ);
    unlink(path);

    int ends[2], saved = dup(STDIN_FILENO);
    REQUIRE(pipe(ends) == 0 && write(ends[1], TRIANGLE "f 9", sizeof TRIANGLE + 2) > 0);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    close(ends[1]);
    ASSERT_CONTAINS(read_path(*state, "-", NULL).features, "! stdin:5: there is no vertex 9");
    dup2(saved, STDIN_FILENO);
    close(saved);
}

static void a_missing_file_an_empty_one_and_a_folder_say_so(void **state) {
    const char *path = temporary_file(*state, ndt_text_of(""));
    ASSERT_CONTAINS(read_path(*state, path, NULL).failure, ":0: the file is empty");
    unlink(path);
    reading missing = read_path(*state, path, NULL);
    assert_int_equal(missing.status, NDT_IO_FAILED);
    ASSERT_CONTAINS(missing.failure,
                    concat(*state, path, ":0: cannot open the file: No such", NULL));
    ASSERT_CONTAINS(read_path(*state, ".", NULL).failure, "this is a folder");
}

static void running_out_of_memory_is_clean(void **state) {
    static const uint32_t mark[] = {0xfeff, 0};
    read_without_memory(gzip(*state, widened(*state, mark, TRIANGLE, 2, false)), NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_unicode_encoding_reads_alike_with_or_without_a_mark),
        TEST(a_surrogate_pair_may_straddle_any_buffer),
        TEST(broken_utf16_is_refused_with_its_line),
        TEST(gzip_members_join_and_padding_is_passed),
        TEST(gzip_that_is_cut_off_or_corrupt_is_refused),
        TEST(a_gzip_bomb_stops_at_either_limit),
        TEST(every_line_ending_counts_once),
        TEST(positions_are_found_in_any_order),
        TEST(other_formats_are_named),
        TEST(files_and_pipes_read_like_memory),
        TEST(a_missing_file_an_empty_one_and_a_folder_say_so),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
