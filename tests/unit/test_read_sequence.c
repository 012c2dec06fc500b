#include "support/reading.h"

#include <unistd.h>

#define HEADER_WITH(scale, more)                                                                   \
    "{'type':'CityJSON','version':'2.0','transform':{'scale':[" #scale ",1,1],"                    \
    "'translate':[0,0,0]}," more "}"
#define HEADER HEADER_WITH(2, "'CityObjects':{},'vertices':[]")
#define POINT(id) "'" id "':{'type':'T','geometry':[{'type':'MultiPoint','boundaries':[0]}]}"
#define LINE_WITH(id, objects)                                                                     \
    "{'type':'CityJSONFeature','id':'" id "','CityObjects':{" objects "},'vertices':[[1,2,3]]}"
#define LINE(id) LINE_WITH(id, POINT(id))
#define READ(id) id ":T MultiPoint {<[(0)]>}\n"
#define TEMPLATES(x)                                                                               \
    "'geometry-templates':{'templates':[{'type':'MultiPoint','boundaries':[0]}],"                  \
    "'vertices-templates':[[" #x ",0,0]]}"
#define TREE                                                                                       \
    LINE_WITH("t", "'t':{'type':'T','geometry':[{'type':'GeometryInstance','template':0,"          \
                   "'boundaries':[0],'transformationMatrix':[1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1]}]}")

static const char *next_point(fixture *test, ndt_source *source) {
    return vertex_text(test, next_feature(test, source).objects[0].geometries[0].vertices, 0);
}

static void any_separator_will_do(void **state) {
    static const char *const gaps[] = {"\n",     "\r\n", "\r", "\n\n \t\r\n",
                                       "\n\x1e", " ",    "",   "\n\xef\xbb\xbf"};
    for (size_t i = 0; i < NDT_COUNT_OF(gaps); i++) {
        const char *gap = gaps[i];
        reading result = read_text(
            *state, concat(*state, "\x1e" HEADER, gap, LINE("a"), gap, LINE("b"), gap, NULL));
        assert_string_equal(result.features, READ("a") READ("b"));
        assert_string_equal(result.format, "CityJSONSeq");
        assert_string_equal(result.warnings, "");
    }
}

static void values_may_take_several_lines_if_the_header_does(void **state) {
    reading result = read_text(*state, HEADER_WITH(2, "\n'vertices':[]\n") "\n" LINE_WITH(
                                           "a", "\n" POINT("a") "\n") "\n" LINE_WITH("b", "\n"));
    ASSERT_CONTAINS(result.features, READ("a") "b:GenericObject ! in:7: the feature has no city");
}

static void a_header_alone_has_no_features(void **state) {
    reading result = read_text(*state, HEADER "\r\n\r\n");
    assert_int_equal(result.status, NDT_OK);
    assert_string_equal(result.features, "");
    assert_string_equal(result.warnings, "");
}

static void features_without_their_header_are_refused(void **state) {
    ASSERT_CONTAINS(read_text(*state, LINE("a") "\n" LINE("b")).failure, "lacks its first line");
}

static void a_broken_line_is_one_feature_with_a_fault(void **state) {
    static const char *const cases[][2] = {
        {"{'type':'CityJSONFeature','id':'b','CityObjects':{'x':{'type':'U','geom",
         "b:U ! in:4: expected the closing quote of a string, but found the end of the text"},
        {"{'type':'CityJSONFeature','CityObjects':{'x':{", "x:GenericObject ! in:4: expected a"},
        {"  rubbish", "1:GenericObject ! in:4: expected a value, but found 'rubbish' (column 3)"},
        {"[]", "1:GenericObject ! in:4: expected a JSON object"},
        {LINE("b") "}", "b:T ! in:4: expected the end of the line"},
        {"{'type':'Feature','id':7}", "7:GenericObject ! in:4: the type \"Feature\" is neither"},
        {"{'type':'CityJSONFeature','CityObjects':{'b':{'type':'T'}},'vertices':[[0,0]]}",
         "b:T ! in:4: expected a vertex of three numbers, but found too few"},
        {"{'type':'CityJSON','vertices':[[0,0,]]}", "1:GenericObject ! in:4: expected a number"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *text =
            concat(*state, HEADER "\r\n" LINE("a") "\r\n\r\n", cases[i][0], "\r\n" LINE("c"), NULL);
        reading result = read_text(*state, text);
        ASSERT_CONTAINS(result.features, concat(*state, READ("a"), cases[i][1], NULL));
        ASSERT_CONTAINS(result.features, ")\n" READ("c"));
        read_without_memory(requoted(*state, text), NULL);
    }
}

static void objects_in_a_header_and_unrelated_ones_in_a_line_are_features(void **state) {
    const char *text =
        HEADER_WITH(2, "'CityObjects':{" POINT("a") "},'vertices':[[0,0,0]]") "\n" LINE_WITH(
            "g", "'g':{'type':'CityObjectGroup','children':['b']}," POINT("b")) "\n" LINE("c");
    assert_string_equal(read_text(*state, text).features,
                        READ("a") "g:CityObjectGroup\n" READ("b") READ("c"));
    read_without_memory(requoted(*state, text), NULL);
}

static void a_second_header_changes_the_transform(void **state) {
    const char *text = HEADER "\n" LINE("a") "\n" HEADER_WITH(5, "'vertices':[]") "\n" LINE("b");
    ASSERT_CONTAINS(read_text(*state, text).warnings, "in:3: another header");
    ndt_source *source = open_text(*state, text);
    assert_string_equal(next_point(*state, source), "2 2 3");
    assert_string_equal(next_point(*state, source), "5 2 3");
    ndt_source_close(source);
}

static void an_instance_never_gets_another_headers_template(void **state) {
    const char *same = HEADER_WITH(2, TEMPLATES(1)) "\n" TREE "\n";
    const char *other = HEADER_WITH(2, TEMPLATES(9)) "\n" TREE "\n";
    ASSERT_CONTAINS(read_text(*state, concat(*state, same, same, other, NULL)).features,
                    "t:T GeometryInstance {<[(0)]>}\nt:T GeometryInstance {<[(0)]>}\n"
                    "t:T ! in:6: only the templates at the head of the file");
}

static void a_line_keeps_its_own_members(void **state) {
    ndt_source *source = open_text(
        *state, HEADER "\n{'id':'a','appearance':{},'type':'CityJSONFeature','CityObjects':{"
                       "'b':{'type':'P','parents':['a']},'a':{'type':'B'}}}");
    ndt_feature feature = next_feature(*state, source);
    assert_string_equal(members_text(*state, feature.members), "appearance={} ");
    assert_int_equal(feature.object_count, 2);
    assert_true(ndt_text_is(feature.objects[0].id, "a"));
    ndt_source_close(source);
}

static void send_text(fixture *test, int descriptor, const char *text) {
    ndt_text bytes = requoted(test, text);
    REQUIRE(write(descriptor, bytes.bytes, bytes.size) == (ssize_t)bytes.size);
}

/* Nothing more is written while the source reads, so it would hang if it waited for more. */
static void a_line_is_handed_out_as_soon_as_it_has_arrived(void **state) {
    fixture *test = *state;
    int ends[2], saved = dup(STDIN_FILENO);
    REQUIRE(pipe(ends) == 0);
    dup2(ends[0], STDIN_FILENO);
    send_text(test, ends[1], "\n" HEADER "\n" LINE("a") "\r");
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_source_open(test->context, "-", NULL, &source));
    assert_string_equal(next_point(test, source), "2 2 3");
    send_text(test, ends[1], "\n!\n");
    ASSERT_CONTAINS(next_feature(test, source).fault, "stdin:4:");
    close(ends[1]);
    ndt_ticket ticket;
    REQUIRE_OK(source->next(source, &test->arena, &ticket));
    assert_null(ticket.data);
    ndt_source_close(source);
    dup2(saved, STDIN_FILENO);
    close(saved);
    close(ends[0]);
}

/* UTF-16 makes the text pass through a buffer, as gzip or a pipe would. */
static void memory_does_not_grow_with_the_number_of_lines(void **state) {
    enum {
        LINES = 10000
    };
    fixture *test = *state;
    ndt_text header = requoted(test, HEADER "\n"), line = requoted(test, LINE("a") "\n");
    size_t size = header.size + LINES * line.size;
    char *wide = NDT_NEW_ZEROED(&test->arena, char, 2 * size);
    REQUIRE(wide);
    for (size_t i = 0; i < size; i++) {
        wide[2 * i] =
            *(i < header.size ? header.bytes + i : line.bytes + (i - header.size) % line.size);
    }
    const char *path = temporary_file(test, (ndt_text){wide, 2 * size});
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_source_open(test->context, path, NULL, &source));
    unlink(path);
    ndt_arena_release(&test->arena);
    ndt_context_set_memory_limit(test->context, 400000);
    for (int i = 0; i < LINES; i++) {
        assert_string_equal(next_point(test, source), "2 2 3");
        ndt_arena_clear(&test->arena);
    }
    ndt_source_close(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(any_separator_will_do),
        TEST(values_may_take_several_lines_if_the_header_does),
        TEST(a_header_alone_has_no_features),
        TEST(features_without_their_header_are_refused),
        TEST(a_broken_line_is_one_feature_with_a_fault),
        TEST(objects_in_a_header_and_unrelated_ones_in_a_line_are_features),
        TEST(a_second_header_changes_the_transform),
        TEST(an_instance_never_gets_another_headers_template),
        TEST(a_line_keeps_its_own_members),
        TEST(a_line_is_handed_out_as_soon_as_it_has_arrived),
        TEST(memory_does_not_grow_with_the_number_of_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
