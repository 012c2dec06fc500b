#include "support/reading.h"

#include <unistd.h>

#define OBJ_VERTICES "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n"
#define OFF_VERTICES "0 0 0\n1 0 0\n0 1 0\n"
#define POLY_NODES "3 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n"
#define TRIANGLE_READ "0:GenericObject Solid {<[(0 1 2)]>}\n"

static reading read_obj(fixture *test, const char *statements) {
    return read_text(test, concat(test, OBJ_VERTICES, statements, NULL));
}

static void obj_faces_may_be_written_in_many_ways(void **state) {
    static const char *const faces[] = {
        "f 1 2 3",
        "f -4 -3 -2",
        "f 1/7 2/8 3/9\n",
        "f 1//0 2//0 3/4/5\n",
        "\tf\t1  2 +3 # why\n",
        "f 1 \\\r\n 2\\\n3 \\ \r\n\r\n",
        "# not joined \\\nf 1 2 3#\n\032",
        "mtllib gone.mtl\nvn 0 0 1\nvt 0 0\ns off\nusemtl IfcSurfaceStyle\nf 1\302\2402 3\n",
    };
    for (size_t i = 0; i < NDT_COUNT_OF(faces); i++) {
        reading result = read_obj(*state, faces[i]);
        assert_string_equal(result.features, TRIANGLE_READ);
        assert_string_equal(result.warnings, "");
        assert_string_equal(result.format, "OBJ");
    }
}

static void obj_vertices_are_exact_and_may_have_colours_or_come_late(void **state) {
    ndt_source *source = open_text(*state, "f 1 2 2\nv 0.1 -.5 1e2 1 0 0\nv +1. 2 3 0.5\n");
    const ndt_vertices *vertices = next_feature(*state, source).objects[0].geometries[0].vertices;
    assert_string_equal(vertex_text(*state, vertices, 0), "1/10 -1/2 100");
    assert_string_equal(vertex_text(*state, vertices, 1), "1 2 3");
    ndt_source_close(source);
}

static void obj_groups_with_elements_are_features_and_may_be_resumed(void **state) {
    const char *statements = "f 1\no unused\ng east wall  # comment\nusemtl IfcWall\nf 2\n"
                             "o #17\nusemtl brick\nl 1 2\np 3 4\nl 2 3\np 1\nf 3\n"
                             "g\nf 4\ng east wall\nf 1\ng late\nf 1\nusemtl IfcSlab\nf 2\n";
    assert_string_equal(read_obj(*state, statements).features,
                        "0:GenericObject Solid {<[(0)]>}\n"
                        "east wall:IfcWall Solid {<[(1)][(0)]>}\n"
                        "#17:GenericObject Solid {<[(2)]>} MultiLineString {<[(0 1)][(1 2)]>} "
                        "MultiPoint {<[(2 3 0)]>}\n"
                        "3:GenericObject Solid {<[(3)]>}\n"
                        "late:IfcSlab Solid {<[(0)][(1)]>}\n");
}

static void a_bad_obj_element_spoils_only_its_group(void **state) {
    static const char *const cases[][2] = {
        {"f 0 1 2", "in:6: there is no vertex 0"},
        {"f 1 2 5", "in:6: there is no vertex 5: the file has 4"},
        {"f 1 2 4294967297", "there is no vertex 4294967297"},
        {"f 1 2 -5", "there is no vertex -5: only 4 come before it"},
        {"f 1 2.5 3", "expected the number of a vertex, but found '2.5'"},
        {"v 1,5 2 3\nf 1 2 5", "in:6: it uses a vertex that is not three readable numbers"},
        {"v 1 2\nl 1 5", "in:6: it uses a vertex"},
        {"cstype bezier\nsurf 0 1 0 1 1 2 3 4\nend", "in:7: free-form"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *text =
            concat(*state, OBJ_VERTICES "g a\n", cases[i][0], "\ng b\nf 1 2 3", NULL);
        reading result = read_text(*state, text);
        ASSERT_CONTAINS(result.features, "a:GenericObject ! ");
        ASSERT_CONTAINS(result.features, cases[i][1]);
        ASSERT_CONTAINS(result.features, "\nb:GenericObject Solid {<[(0 1 2)]>}\n");
        read_without_memory(ndt_text_of(text), NULL);
    }
}

static void what_obj_passes_over_or_guesses_is_told(void **state) {
    reading result = read_obj(*state, "V 1 2 3\nv nan 0 0\ng Stra\xdf"
                                      "e\nf 1 2 3\n");
    assert_string_equal(result.features, "Stra\xc3\x9f"
                                         "e:GenericObject Solid {<[(0 1 2)]>}\n");
    ASSERT_CONTAINS(result.warnings, "in:5: the unknown statement 'V' is ignored");
    ASSERT_CONTAINS(result.warnings, "in:6: a vertex cannot be read: 'nan' is not a number");
    ASSERT_CONTAINS(result.warnings, "in:7: a name is not UTF-8, and is read as Latin-1");
}

static void vertices_without_faces_make_an_empty_shell(void **state) {
    static const char *const texts[] = {OBJ_VERTICES, "OFF\n3 0 0\n" OFF_VERTICES,
                                        POLY_NODES "0 0"};
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        assert_string_equal(read_text(*state, texts[i]).features, "0:GenericObject Solid {<>}\n");
    }
}

static void off_headers_and_extras_come_in_many_forms(void **state) {
    static const char *const texts[] = {
        "OFF\n3 1 0\n" OFF_VERTICES "3 0 1 2",
        "# made by hand\nOFF 3 1 3\n\n# vertices\n" OFF_VERTICES "3 0 1 2 255 0 0\n",
        "OFF3 1 0\r" OFF_VERTICES "3 0 1 2\r",
        "3 1 0\n" OFF_VERTICES "3 0 1 2\n",
        "nOFF\n3\n3 1\n" OFF_VERTICES "3 0 1 2\n",
        "STCNOFF\n3 1 0\n0 0 0 0 0 1 1 1\n1 0 0 0 0 1 1 1\n0 1 0 0 0 1 1 1\n3 0 1 2 0.5 0.5 0.5 1",
    };
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        reading result = read_text(*state, texts[i]);
        assert_string_equal(result.features, TRIANGLE_READ);
        assert_string_equal(result.warnings, "");
        assert_string_equal(result.format, "OFF");
    }
}

static void poly_facets_have_holes_and_nodes_count_from_0_or_1(void **state) {
    reading result = read_text(*state, "# nodes\n3 3 1 1\n1 0 0 0 7 1\n2 1 0 0 7 1\n3 0 1 0 7 1\n"
                                       "2 1\n2 1 5\n3 1 2 3\n3 3\n2 1\n1 0.1 0.1 0\n1\n1 2\n"
                                       "1\n1 0.5 0.5 0.5\n1\n1 0 0 0 -1 0.1\n");
    assert_string_equal(result.features, "0:GenericObject Solid {<[(0 1 2)(2 1 0)][(1)]>}\n");
    assert_string_equal(result.warnings, "");
    assert_string_equal(result.format, "POLY");
    assert_string_equal(read_text(*state, POLY_NODES "1 0\n1 0\n3 0 1 2").features, TRIANGLE_READ);
}

static void faces_beyond_the_count_are_told(void **state) {
    ASSERT_CONTAINS(read_text(*state, "OFF\n3 1 0\n" OFF_VERTICES "3 0 1 2\n3 2 1 0\n").warnings,
                    "in:7: the text after the last of the 1 faces is ignored");
    ASSERT_CONTAINS(read_text(*state, POLY_NODES "1 0\n1\n3 0 1 2\n1\n3 2 1 0\n1\n1 0").warnings,
                    "in:8: the text after the last of the 1 facets");
}

static void malformed_off_and_poly_are_refused_with_their_line(void **state) {
    static const refusal cases[] = {
        {"OFF\n2000000000 2000000000 0\n0 0 0\n", NDT_BAD_INPUT,
         "in:2: 2000000000 vertices cannot"},
        {"OFF\n3 99 0\n" OFF_VERTICES, NDT_BAD_INPUT, "in:2: 99 faces cannot fit"},
        {"OFF\n3 2 0\n" OFF_VERTICES "3 0 1 2\n", NDT_BAD_INPUT, "ends after 1 of 2 faces"},
        {"OFF\n3 1 0\n" OFF_VERTICES "3 0 1 3\n", NDT_BAD_INPUT, "in:6: there is no vertex 3"},
        {"OFF\n3 1 0\n" OFF_VERTICES "4 0 1 2\n3 0 1 2\n", NDT_BAD_INPUT,
         "in:6: expected the number of a vertex, but found the end of the line"},
        {"OFF\n1 0 0\n0.000 0\n", NDT_BAD_INPUT, "in:3: expected three coordinates"},
        {"OFF\n1 0 0\n1e999999999 0 0\n", NDT_LIMIT_EXCEEDED, "in:3: '1e999999999'"},
        {"OFF\n-1 0 0\n", NDT_BAD_INPUT, "expected a count, but found '-1'"},
        {"OFF BINARY\n", NDT_UNSUPPORTED, "binary OFF"},
        {"17OFF\n5 10 10 5\n", NDT_UNSUPPORTED, "OFF in 17 dimensions"},
        {"nOFF 5\n1 0 0\n", NDT_UNSUPPORTED, "OFF in 5 dimensions"},
        {"1 2 0 0\n1 0 0\n0 0\n", NDT_UNSUPPORTED, "only in 3 dimensions"},
        {"0 3 0 0\n1 0\n", NDT_UNSUPPORTED, ".node file"},
        {"2 3 0 0\n1 0 0 0\n3 0 0 0\n", NDT_BAD_INPUT, "in:3: expected vertex 2"},
        {POLY_NODES "1 0\n1 0\n3 1 2 3\n", NDT_BAD_INPUT, "in:7: there is no vertex 3"},
        {POLY_NODES "1 0\n1 1\n3 0 1 2\n", NDT_BAD_INPUT, "after 0 of 1 hole points"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static void the_primitive_sets_the_kind(void **state) {
    ndt_text text = ndt_text_of(OBJ_VERTICES "f 1 2 3");
    ndt_read_options options = {.primitive = NDT_COMPOSITE_SURFACE};
    assert_string_equal(read_bytes(*state, text, &options).features,
                        "0:GenericObject CompositeSurface {<[(0 1 2)]>}\n");
    options.primitive = NDT_MULTI_POINT;
    assert_int_equal(read_bytes(*state, text, &options).status, NDT_BAD_ARGUMENT);
}

static void inner_shells_of_any_mesh_format_join_the_solid(void **state) {
    fixture *test = *state;
    const char *paths[] = {
        temporary_file(test, ndt_text_of(POLY_NODES "1 0\n2\n3 0 1 2\n1 1\n")),
        temporary_file(test, ndt_text_of("v 1e-40 0 0\nf 1\n")),
    };
    ndt_read_options options = {NDT_SOLID, paths, 2};
    ndt_text outer = ndt_text_of(OBJ_VERTICES "f 1 2 3");
    assert_string_equal(read_bytes(test, outer, &options).features,
                        "0:GenericObject Solid {<[(0 1 2)]><[(4 5 6)(5)]><[(7)]>}\n");
    ndt_source *source = NULL;
    REQUIRE_OK(
        ndt_source_open_memory(test->context, "", outer.bytes, outer.size, &options, &source));
    const ndt_vertices *vertices = next_feature(test, source).objects[0].geometries[0].vertices;
    assert_string_equal(vertex_text(test, vertices, 7),
                        "1/10000000000000000000000000000000000000000 0 0");
    ndt_source_close(source);
    read_without_memory(outer, &options);
    unlink(paths[0]);
    unlink(paths[1]);
}

static void an_inner_shell_that_will_not_do_is_named(void **state) {
    static const char *const cases[][2] = {
        {"{'type':'CityJSON'}", ":0: an inner shell must be OBJ, OFF or POLY"},
        {OBJ_VERTICES "g a\nf 1\ng b\nf 1\n", ":0: each shell of a solid with inner shells needs"},
        {OBJ_VERTICES "f 7\n", ":5: there is no vertex 7"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *path = temporary_file(*state, requoted(*state, cases[i][0]));
        reading result = read_bytes(*state, ndt_text_of(OBJ_VERTICES "f 1 2 3"),
                                    &(ndt_read_options){NDT_SOLID, &path, 1});
        unlink(path);
        ASSERT_CONTAINS(concat(*state, result.failure, result.features, NULL),
                        concat(*state, path, cases[i][1], NULL));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(obj_faces_may_be_written_in_many_ways),
        TEST(obj_vertices_are_exact_and_may_have_colours_or_come_late),
        TEST(obj_groups_with_elements_are_features_and_may_be_resumed),
        TEST(a_bad_obj_element_spoils_only_its_group),
        TEST(what_obj_passes_over_or_guesses_is_told),
        TEST(vertices_without_faces_make_an_empty_shell),
        TEST(off_headers_and_extras_come_in_many_forms),
        TEST(poly_facets_have_holes_and_nodes_count_from_0_or_1),
        TEST(faces_beyond_the_count_are_told),
        TEST(malformed_off_and_poly_are_refused_with_their_line),
        TEST(the_primitive_sets_the_kind),
        TEST(inner_shells_of_any_mesh_format_join_the_solid),
        TEST(an_inner_shell_that_will_not_do_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
