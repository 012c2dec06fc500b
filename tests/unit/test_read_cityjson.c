#include "formats/json/json.h"
#include "support/reading.h"

#define HEAD "{'type':'CityJSON','version':'2.0',"
#define VERTICES "'vertices':[[0,0,0],[1,0,0],[0,1,0],[0,0,1]]"
#define POINT(index) "{'type':'T','geometry':[{'type':'MultiPoint','boundaries':[" #index "]}]}"
#define TEMPLATES                                                                                  \
    "'geometry-templates':{'vertices-templates':[[0.5,0,0],[1,0,0],[0,1,0]],'templates':["         \
    "{'type':'MultiSurface','lod':2,'boundaries':[[[0,1,2]]]}]}"
#define INSTANCE(matrix)                                                                           \
    "{'type':'GeometryInstance','template':0,'boundaries':[3],'transformationMatrix':[" matrix "]" \
    "}"

/* Something of everything. */
static const char SAMPLE[] = HEAD
    "'metadata':{'title':'\\u00e9'},'transform':{'scale':[0.001,0.5,2],'translate':[7,0.1,-1]},"
    "'CityObjects':{'a\\u00df':{'type':'Building','children':['b'],'attributes':{'n': [1.50]},"
    "'geometry':[" INSTANCE(
        "0,2,0,0,2,0,0,0,0,0,2,5,0,0,0,1") "]},"
                                           "'b':{'type':'BuildingPart','parents':['a\\u00df'],'+x':"
                                           "true,'geometry':[{'boundaries':"
                                           "[[[0,1,2]]],'lod':'2.2','semantics':{'values':[null]},'"
                                           "type':'MultiSurface'}]}},"
                                           "'vertices':[[1,2,3],[1e2,0.25,-4],[0,0,0],["
                                           "12345678901234567890123,0,0]]," TEMPLATES "}";

static reading read_objects(fixture *test, const char *objects) {
    return read_text(
        test, concat(test, HEAD VERTICES "," TEMPLATES ",'CityObjects':{", objects, "}}", NULL));
}

/* Reads one object with this geometry, between two others that must not suffer. */
static const char *read_geometry(fixture *test, const char *geometry) {
    const char *features =
        read_objects(test, concat(test, "'a':{'type':'T'},\n'b':{'geometry':[", geometry,
                                  "],'type':'U'},\n'c':{'type':'T'}", NULL))
            .features;
    const char *last = strstr(features, "\nc:T\n");
    REQUIRE(strncmp(features, "a:T\nb:U ", 8) == 0 && last);
    return ndt_text_string(&test->arena, (ndt_text){features + 8, (size_t)(last - features - 8)});
}

static void every_geometry_type_fills_every_level(void **state) {
    static const char *const cases[][3] = {
        {"MultiPoint", "[3,1]", "{<[(3 1)]>}"},
        {"MultiLineString", "[[0,1],[2,3,0]]", "{<[(0 1)][(2 3 0)]>}"},
        {"MultiSurface", "[[[0,1,2],[3,2,1]],[[1,2,3]]]", "{<[(0 1 2)(3 2 1)][(1 2 3)]>}"},
        {"CompositeSurface", "[ [ [ 0 , 1 , 2 ] ] ]", "{<[(0 1 2)]>}"},
        {"Solid", "[[[[0,1,2]]],[[[1,2,3]]]]", "{<[(0 1 2)]><[(1 2 3)]>}"},
        {"MultiSolid", "[[[[[0]]]],[[[[1]]]]]", "{<[(0)]>}{<[(1)]>}"},
        {"CompositeSolid", "[[],[[]],[[[]]],[[[[]]]]]", "{}{<>}{<[]>}{<[()]>}"},
        {"MultiSolid", "[]", ""},
        {"Solid", "[]", "{}"},
        {"MultiSurface", "[]", "{<>}"},
        {"MultiPoint", "[]", "{<[()]>}"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *geometry = concat(*state, "{'boundaries':", cases[i][1], ",'lod':1.2,'type':'",
                                      cases[i][0], "'}", NULL);
        assert_string_equal(read_geometry(*state, geometry),
                            concat(*state, cases[i][0], " 1.2 ", cases[i][2], NULL));
    }
}

static void a_bad_geometry_spoils_only_its_feature(void **state) {
    static const char *const cases[][2] = {
        {"{'type':'MultiPoint','boundaries':[4]}",
         "! in:2: there is no vertex 4: the indices run from 0 to 3 (column 53)"},
        {"{'type':'MultiPoint','boundaries':[-1]}", "there is no vertex -1"},
        {"{'type':'MultiPoint','boundaries':[null]}", "expected an index, but found 'null"},
        {"{'type':'Solid','boundaries':[[[0,1,2]]]}", "expected a list of indices, but found '0,"},
        {"{'type':'MultiSurface','boundaries':[[[[0]]]]}", "nested too deep"},
        {"{'type':'Sphere','boundaries':[]}", "\"Sphere\" is not a geometry type"},
        {"{'type':'Cells','boundaries':[]}", "\"Cells\" is not a geometry type"},
        {"{'type':'Solid'}", "needs a \"type\" and \"boundaries\""},
        {"{'type':'Solid','type':'Solid','boundaries':[]}", "the member \"type\" comes twice"},
        {"{'type':'Solid','boundaries':[],'semantics':[1,]}", "expected a value"},
        {"{'type':'Solid','boundaries':[],'template':[1,]}", "expected a value"},
        {"{'type':'Solid','boundaries':[],'name':'\xe9'}", "the byte 0xe9 is not UTF-8"},
        {"7", "expected a geometry object"},
        {"{'type':'GeometryInstance','template':1,'boundaries':[0],'transformationMatrix':[]}",
         "there is no template 1"},
        {"{'type':'GeometryInstance','boundaries':[0]}", "needs a template"},
        {INSTANCE("1,0,0"), "expected a matrix of 16 numbers, but found too few"},
        {INSTANCE("0.1,0.2,0.3,0,0.4,0.5,0.6,0,0.7,0.8,0.9,0,0,0,0,1"), "is singular"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        ASSERT_CONTAINS(read_geometry(*state, cases[i][0]), cases[i][1]);
    }
}

static void a_nearly_singular_matrix_is_regular(void **state) {
    assert_string_equal(
        read_geometry(*state, INSTANCE("1,1,0,0,1,1.000000000000000000001,0,0,0,0,1,0,0,0,0,1")),
        "GeometryInstance {<[(3)]>}");
}

static void coordinates_are_exact_and_templates_have_their_own(void **state) {
    ndt_source *source = open_text(*state, SAMPLE);
    const ndt_geometry *instance = next_feature(*state, source).objects[0].geometries;
    assert_string_equal(vertex_text(*state, instance->vertices, 0), "7001/1000 11/10 5");
    assert_string_equal(vertex_text(*state, instance->vertices, 1), "71/10 9/40 -9");
    assert_string_equal(vertex_text(*state, instance->vertices, 3),
                        "12345678901234567897123/1000 1/10 -1");
    assert_int_equal(ndt_number_compare(instance->instance.matrix[11], ndt_number_decimal(5, 0)),
                     0);
    assert_int_equal(source->dataset.template_count, 1);
    assert_string_equal(vertex_text(*state, source->dataset.templates[0].vertices, 0), "1/2 0 0");
    ndt_source_close(source);
}

static void what_is_not_interpreted_is_kept_as_written(void **state) {
    ndt_source *source = open_text(*state, SAMPLE);
    const ndt_object *objects = next_feature(*state, source).objects;
    assert_string_equal(members_text(*state, source->dataset.members),
                        "version='2.0' metadata={'title':'\\u00e9'} ");
    assert_true(ndt_text_is(objects[0].id, "a\xc3\x9f"));
    assert_true(ndt_text_is(objects[0].attributes, "{\"n\": [1.50]}"));
    assert_string_equal(members_text(*state, objects[1].members), "parents=['a\\u00df'] +x=true ");
    assert_string_equal(members_text(*state, objects[1].geometries[0].members),
                        "semantics={'values':[null]} ");
    ndt_source_close(source);
}

static void members_come_in_any_order(void **state) {
    fixture *test = *state;
    static const char *const members[] = {"'type':'CityJSON'", "'version':'1.0'", VERTICES,
                                          "'CityObjects':{'a':" POINT(3) "}", TEMPLATES};
    uint32_t order[] = {0, 1, 2, 3, 4};
    for (int round = 0; round < test_rounds(40); round++) {
        random_shuffle(&test->random, order, NDT_COUNT_OF(order));
        const char *text = "\n\n{";
        for (size_t i = 0; i < NDT_COUNT_OF(order); i++) {
            text = concat(test, text, i ? ",\r\n" : "", members[order[i]], NULL);
        }
        reading result = read_text(test, concat(test, text, "}\n", NULL));
        assert_string_equal(result.features, "a:T MultiPoint {<[(3)]>}\n");
        assert_string_equal(result.format, "CityJSON");
        assert_string_equal(result.warnings, "");
    }
}

static void descendants_join_their_top_level_object(void **state) {
    reading result = read_objects(
        *state, "'room':{'type':'R','parents':['part']},'tree':{'type':'T','parents':['group']},"
                "'group':{'children':['tree','house'],'type':'CityObjectGroup'},"
                "'house':{'type':'B','parents':['group'],'children':['part']},"
                "'part':{'type':'P','parents':null,'geometry':null}");
    assert_string_equal(result.features,
                        "tree:T\ngroup:CityObjectGroup\nhouse:B | room:R^2 | part:P^0\n");
    assert_string_equal(result.warnings, "");
}

static void odd_ties_lose_no_object_and_are_told(void **state) {
    static const char *const cases[][3] = {
        {"'a':{'type':'T','parents':['x']}", "a:T\n", "the parent \"x\" of \"a\" is missing"},
        {"'a':{'type':'T','children':['x']}", "a:T\n", "the child \"x\" of \"a\" is missing"},
        {"'a':{'type':'T','parents':['a']}", "a:T\n", "\"a\" would be its own ancestor"},
        {"'a':{'type':'T','parents':['b']},'b':{'type':'T','parents':['a']}", "b:T | a:T^0\n",
         "\"b\" would be its own ancestor"},
        {"'a':{'type':'T'},'b':{'type':'T'},'c':{'type':'T','parents':['b','a']}",
         "a:T\nb:T | c:T^0\n", "\"c\" has several parents; it is read with \"b\""},
        {"'a':{'type':'T'},'a':{'type':'U'}", "a:T\na:U\n", "the id \"a\" is used again"},
        {"'a':{'type':'T'},'b':{'type':'T','parents':'a'}", "a:T\nb:T\n", "expected a list of ids"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        reading result = read_objects(*state, cases[i][0]);
        assert_string_equal(result.features, cases[i][1]);
        ASSERT_CONTAINS(result.warnings, cases[i][2]);
    }
}

static void random_ties_put_each_object_in_one_feature(void **state) {
    enum {
        COUNT = 20
    };
    fixture *test = *state;
    for (int round = 0; round < test_rounds(100); round++) {
        const char *objects = "";
        for (int i = 0; i < COUNT; i++) {
            const char *type = random_below(&test->random, 4) ? "T" : "CityObjectGroup";
            objects = ndt_format(
                &test->arena, "%s%s'<%d>':{'type':'%s','parents':['<%u>'],'children':['<%u>']}",
                objects, i ? "," : "", i, type, random_below(&test->random, 2 * (size_t)COUNT),
                random_below(&test->random, 2 * (size_t)COUNT));
        }
        reading result = read_objects(test, objects);
        for (int i = 0; i < COUNT; i++) {
            const char *id = ndt_format(&test->arena, "<%d>", i);
            const char *first = strstr(result.features, id);
            assert_true(first && !strstr(first + 1, id));
        }
        ASSERT_CONTAINS(result.warnings, "in: further warnings are left out\n");
        ndt_arena_clear(&test->arena);
    }
}

static void a_fault_names_the_object_that_has_it(void **state) {
    ndt_source *source = open_text(
        *state, HEAD "'CityObjects':{'b':" POINT(0) ",'a':{'type':'B','children':['b']}}}");
    ndt_feature feature = next_feature(*state, source);
    ASSERT_CONTAINS(feature.fault, "there is no vertex 0, nor any other");
    assert_true(ndt_text_is(feature.objects[0].id, "a") &&
                ndt_text_is(feature.objects[0].type, "B"));
    assert_true(ndt_text_is(feature.fault_object, "b"));
    ndt_source_close(source);
}

static void a_bad_vertex_spoils_only_the_features_that_use_it(void **state) {
    reading result = read_text(
        *state, HEAD "'vertices':[[0,0],\n[0,0,0],[0,'0',0],[1e999,0,0],null],'CityObjects':{"
                     "'a':" POINT(0) ",'b':" POINT(1) ",'c':" POINT(3) "}}");
    ASSERT_CONTAINS(result.features, "a:T ! in:1: it uses a vertex that is not three readable");
    ASSERT_CONTAINS(result.features, "\nb:T MultiPoint {<[(1)]>}\nc:T ! in:2: it uses a vertex");
    ASSERT_CONTAINS(result.warnings, "in:2: a vertex cannot be read: '1e999'");
}

static void a_bad_template_spoils_only_its_instances(void **state) {
    reading result =
        read_text(*state, HEAD VERTICES ",'geometry-templates':{'templates':[{'type':'MultiPoint',"
                                        "'boundaries':[0]}]},'CityObjects':{'a':" POINT(
                                            0) ",'b':{'type':'T','geometry':[" INSTANCE("") "]}}}");
    ASSERT_CONTAINS(result.features, "{<[(0)]>}\nb:T ! in:1: it uses template 0, which cannot be");
    ASSERT_CONTAINS(result.warnings, "template 0 cannot be read: there is no vertex 0");
}

static void an_unknown_version_is_read_with_a_warning(void **state) {
    reading result =
        read_text(*state, "{'type':'CityJSON','version':'0.1','CityObjects':{'a':{'type':'T'}}}");
    assert_string_equal(result.features, "a:T\n");
    ASSERT_CONTAINS(result.warnings, "the version is \"0.1\"");
    ASSERT_CONTAINS(read_text(*state, HEAD VERTICES "}").warnings, "\"CityObjects\" is missing");
}

static void faults_of_the_whole_file_have_a_place_and_a_cause(void **state) {
    static const refusal cases[] = {
        {HEAD "\n'CityObjects':{'a':{'type':'T'", NDT_BAD_INPUT,
         "in:2: expected ',' or '}', but found the end of the text; is it cut off? (column 31)"},
        {HEAD "'CityObjects':{'a':{'x':[1},\n'b':{}}}", NDT_BAD_INPUT, "in:1: expected ',' or ']'"},
        {HEAD "'CityObjects':[]}", NDT_BAD_INPUT, "expected an object that maps ids"},
        {HEAD "'vertices':[[0,NaN,0]]}", NDT_BAD_INPUT, "found 'NaN"},
        {HEAD "'vertices':[[0,0,0,1 2]]}", NDT_BAD_INPUT, "a vertex of three numbers"},
        {HEAD VERTICES "," VERTICES "}", NDT_BAD_INPUT, "\"vertices\" comes twice"},
        {HEAD "'transform':{'scale':[1,1,1]}}", NDT_BAD_INPUT, "needs both"},
        {HEAD "'transform':{'scale':[1,0,1],'translate':[0,0,0]}}", NDT_BAD_INPUT, "scale of zero"},
        {HEAD "'metadata':{'a':01}}", NDT_BAD_INPUT, "found '01"},
        {HEAD VERTICES "}}", NDT_BAD_INPUT, "expected the end of the file"},
        {"{'CityObjects':{}}", NDT_BAD_INPUT, "\"type\" is missing"},
        {"{'CityObjects':{},'type':'Town'}", NDT_BAD_INPUT, "\"Town\" is neither"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static void no_damage_to_the_syntax_passes_in_silence(void **state) {
    fixture *test = *state;
    for (size_t at = 0; at < strlen(SAMPLE); at++) {
        for (const char *byte = "\",:]}[x\\ "; *byte; byte++) {
            char *text = ndt_text_string(&test->arena, requoted(test, SAMPLE));
            REQUIRE(text);
            text[at] = *byte;
            ndt_scanner json = {.at = text, .end = text + strlen(text)};
            ndt_json_skip(&json);
            bool is_json = ndt_scanner_ok(&json) && ndt_json_here(&json) == json.end;
            reading result = read_bytes(test, ndt_text_of(text), NULL);
            assert_true(is_json || result.status != NDT_OK || strstr(result.features, " ! "));
            ndt_arena_clear(&test->arena);
        }
    }
}

static void options_for_meshes_are_not_ignored_in_silence(void **state) {
    ndt_text text = requoted(*state, SAMPLE);
    ndt_read_options surface = {.primitive = NDT_MULTI_SURFACE};
    ndt_read_options hollow = {NDT_SOLID, (const char *[]){"cavity.off"}, 1};
    ASSERT_CONTAINS(read_bytes(*state, text, &surface).warnings, "MultiSurface is ignored");
    assert_int_equal(read_bytes(*state, text, &hollow).status, NDT_BAD_ARGUMENT);
}

static void running_out_of_memory_is_clean(void **state) {
    read_without_memory(requoted(*state, SAMPLE), NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_geometry_type_fills_every_level),
        TEST(a_bad_geometry_spoils_only_its_feature),
        TEST(a_nearly_singular_matrix_is_regular),
        TEST(coordinates_are_exact_and_templates_have_their_own),
        TEST(what_is_not_interpreted_is_kept_as_written),
        TEST(members_come_in_any_order),
        TEST(descendants_join_their_top_level_object),
        TEST(odd_ties_lose_no_object_and_are_told),
        TEST(random_ties_put_each_object_in_one_feature),
        TEST(a_fault_names_the_object_that_has_it),
        TEST(a_bad_vertex_spoils_only_the_features_that_use_it),
        TEST(a_bad_template_spoils_only_its_instances),
        TEST(an_unknown_version_is_read_with_a_warning),
        TEST(faults_of_the_whole_file_have_a_place_and_a_cause),
        TEST(no_damage_to_the_syntax_passes_in_silence),
        TEST(options_for_meshes_are_not_ignored_in_silence),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
