#include "complex/export.h"
#include "complex/simple.h"
#include "support/complexes.h"
#include "support/writing.h"

#include <ndtopo/write.h>

#define HEAD "{'type':'CityJSON','version':'2.0','transform':{'scale':[1,1,1],'translate':[0,0,0]}"
#define TRIANGLE "'type':'MultiSurface','lod':'2','boundaries':[[[0,1,2]]]"

static const char painted[] =
    HEAD ",'CityObjects':{'a':{'type':'Road'},'b':{'type':'Building',"
         "'address':[{'floor':2,'location':{'type':'MultiPoint','boundaries':[0]}}],"
         "'geometry':[{'type':'MultiSurface','lod':'2','boundaries':[[[3,1,2]]],"
         "'material':{'day':{'values':[1]}},'texture':{'day':{'values':[[[1,3,2,1]]]}}}]}},"
         "'vertices':[[9,9,9],[1,0,0],[0,1,0],[0,0,0]],"
         "'appearance':{'materials':[{'name':'m0'},{'name':'m1'}],"
         "'textures':[{'image':'t0'},{'image':'t1'}],"
         "'vertices-texture':[[0,0],[0.1,0],[0.2,0],[0.3,0]],'default-theme-texture':'day'}}";

static const char *converted(fixture *test, const char *text, const char *ending) {
    return written_text(test, open_text(test, text), ending);
}

static const char *exported(fixture *test, ndt_complex *complex, const char *ending) {
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_complex_export(complex, &source));
    const char *text = written_text(test, source, ending);
    ndt_complex_destroy(complex);
    return text;
}

static void a_file_keeps_its_numbering_and_its_broken_geometry(void **state) {
    const char *text = converted(*state, painted, ".json");
    ASSERT_CONTAINS(text, "'boundaries':[[[3,1,2]]],'material':{'day':{'values':[1]}}");
    ASSERT_CONTAINS(text, "'vertices':[[9,9,9],[1,0,0],[0,1,0],[0,0,0]]");
    text = converted(*state,
                     HEAD ",'CityObjects':{'a':{'type':'Road','geometry':[{'type':'Solid','lod':2,"
                          "'boundaries':[[],[[[0,0]],[],[[]]]]}]}},'vertices':[[0.5,0,1e2]]}",
                     ".json");
    ASSERT_CONTAINS(text, "'lod':'2','boundaries':[[],[[[0,0]],[],[[]]]]");
    ASSERT_CONTAINS(text, "[[0.5,0,100]]");
}

static void a_line_counts_vertices_and_appearance_by_itself(void **state) {
    const char *text = converted(*state, painted, ".jsonl");
    ASSERT_CONTAINS(text, "'default-theme-texture':'day'}}|{'type':'CityJSONFeature','id':'a'");
    ASSERT_CONTAINS(text,
                    "'address':[{'floor':2,'location':{'type':'MultiPoint','boundaries':[3]}}]");
    ASSERT_CONTAINS(text, "'boundaries':[[[2,0,1]]],'material':{'day':{'values':[0]}},"
                          "'texture':{'day':{'values':[[[0,0,1,2]]]}}");
    ASSERT_CONTAINS(text, "'vertices':[[1,0,0],[0,1,0],[0,0,0],[9,9,9]],'appearance':{"
                          "'materials':[{'name':'m1'}],'textures':[{'image':'t1'}],"
                          "'vertices-texture':[[0.3,0],[0.2,0],[0.1,0]]}}|");
}

#define LINE(id, materials, value)                                                                 \
    "{'type':'CityJSONFeature','CityObjects':{'" id "':{'type':'Road','geometry':[{" TRIANGLE      \
    ",'material':{'':{'value':" value "}}}]}},'vertices':[[0,0,0],[1,0,0],[0,1,0]],"               \
    "'appearance':{'materials':[" materials "]}}\n"

static void lines_share_equal_vertices_and_materials_in_a_file(void **state) {
    const char *text = converted(*state,
                                 HEAD "}\n" LINE("a", "{'name':'x'},{'name':'y'}", "0")
                                     LINE("b", "{'name':'y'}", "0") LINE("c", "", "0"),
                                 ".json");
    ASSERT_CONTAINS(text,
                    "'b':{'type':'Road','geometry':[{" TRIANGLE ",'material':{'':{'value':1}}");
    ASSERT_CONTAINS(text, "{'value':null}}}]}},|'vertices':[[0,0,0],[1,0,0],[0,1,0]],"
                          "'appearance':{'materials':[{'name':'x'},{'name':'y'}]}}");
}

static void materials_pass_through_a_complex_with_their_surfaces(void **state) {
    ndt_source *source =
        open_text(*state, HEAD
                  ",'CityObjects':{'a':{'type':'Road','geometry':[{'type':'MultiSurface',"
                  "'boundaries':[[[0,1,2]],[[2,1,3]],[[0,2,3]]],"
                  "'semantics':{'surfaces':[{'type':'A'},{ }],'values':[1,null,0]},"
                  "'material':{'day':{'values':[1,null,0]},'night':{'values':[0,null,null]}}}]}},"
                  "'vertices':[[0,0,0],[1,0,0],[0,1,0],[1,1,1]],"
                  "'appearance':{'materials':[{'name':'x'},{'name':'y'}]}}");
    ndt_complex *complex = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_complex_from_source(source, NULL, &complex, &faults));
    ndt_source_close(source);
    const char *text = exported(*state, complex, ".jsonl");
    ASSERT_CONTAINS(text,
                    "'semantics':{'surfaces':[{'type':'A'},{}],'values':[1,null,0]},"
                    "'material':{'day':{'values':[1,null,0]},'night':{'values':[0,null,null]}}}");
    ASSERT_CONTAINS(text, "'appearance':{'materials':[{'name':'x'},{'name':'y'}]}}|");
}

static void the_first_version_gets_todays_forms(void **state) {
    const char *text = converted(
        *state,
        "{'type':'CityJSON','version':'1.0','metadata':{ 'referenceSystem':\n"
        "'urn:ogc:def:crs:EPSG::7415', 'a b':1},'CityObjects':{'g':{'type':'CityObjectGroup',"
        "'members':['a']},'a':{'type':'Building','address':{'n':1}}},'vertices':[[10.00025,-2.5,3]]"
        "}",
        ".json");
    ASSERT_CONTAINS(text, "'scale':[0.00001,0.00001,0.00001],'translate':[10,-3,3]");
    ASSERT_CONTAINS(text,
                    "{'referenceSystem':'https://www.opengis.net/def/crs/EPSG/0/7415','a b':1}");
    ASSERT_CONTAINS(text, "'children':['a']},|'a':{'type':'Building','address':[{'n':1}]}");
    ASSERT_CONTAINS(text, "'vertices':[[25,50000,0]]");
}

static void add_named(ndt_complex *complex, const char *id, const char *parent, const char *kind,
                      ndt_cells cells) {
    REQUIRE_OK(ndt_complex_add_feature(
        complex, &(ndt_complex_feature){id, "Building", parent, .cells = cells, .geometry = kind}));
}

static void cells_are_a_composite_only_while_they_hang_together(void **state) {
    ndt_complex *complex = new_complex(*state, 3);
    ndt_cell a = cube_between(complex, 0, 1, 0), b = cube_between(complex, 0, 1, 1);
    ndt_cell c = cube_between(complex, 0, 1, 5);
    add_named(complex, "part", "whole", "Solid", CELLS(a, b));
    add_named(complex, "whole", "part", NULL, CELLS(c));
    add_named(complex, "apart", "gone", "Solid", CELLS(a, c));
    const char *text = exported(*state, complex, ".json");
    ASSERT_CONTAINS(text,
                    "'whole':{'type':'Building','children':['part'],'geometry':[{'type':'Solid'");
    ASSERT_CONTAINS(text, "'parents':['whole'],'geometry':[{'type':'CompositeSolid'");
    ASSERT_CONTAINS(text, "'apart':{'type':'Building','geometry':[{'type':'MultiSolid'");
}

static void a_hole_that_touches_the_outer_ring_becomes_a_ring(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 2);
    ndt_cell face;
    REQUIRE_OK(
        ndt_complex_add_polygon(complex, NUMBERS(0, 0, 1, 2, 2, 1, 0, 0, 9, 0, 0, 9), 6, &face));
    for (int reversed = 0; reversed < 2; reversed++) {
        ndt_cycles rings;
        REQUIRE_OK(ndt_face_rings(&test->arena, complex, ndt_reversed_if(face, reversed), &rings));
        const uint32_t expected[2][6] = {{0, 3, 4, 0, 1, 2}, {0, 4, 3, 0, 2, 1}};
        assert_int_equal(rings.lists.count, 2);
        for (uint32_t i = 0; i < 6; i++) {
            uint32_t first = i / 3 * 3, turn = 0;
            while (turn < 2 && rings.items[first + turn] != 0) {
                turn++;
            }
            assert_int_equal(rings.items[first + (turn + i) % 3], expected[reversed][i]);
        }
    }
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_complex_export(complex, &source));
    require_failure(test, write_and_close(source, ".obj", NULL, NULL), NDT_UNSUPPORTED, "a hole");
    ndt_complex_destroy(complex);
}

static void a_cavity_that_shares_an_edge_becomes_a_shell(void **state) {
    fixture *test = *state;
    ndt_complex *complex = new_complex(test, 3);
    ndt_cell inner, outer, cell;
    REQUIRE_OK(
        ndt_complex_add_simplex(complex, 3, NUMBERS(0, 0, 0, 9, 0, 0, 1, 2, 1, 1, 1, 2), &inner));
    REQUIRE_OK(
        ndt_complex_add_simplex(complex, 3, NUMBERS(0, 0, 0, 9, 0, 0, 0, 9, 0, 0, 0, 9), &outer));
    ndt_cells facets = joined(test, ndt_facets_of(complex, inner), ndt_facets_of(complex, outer));
    REQUIRE_OK(ndt_complex_add_cell(complex, 3, &facets, 1, &cell));
    ndt_cell_pieces shells;
    REQUIRE_OK(ndt_simple_boundaries(&test->arena, complex, cell, &shells));
    REQUIRE(shells.count == 2 && shells.items[0].count == 4 && shells.items[1].count == 4);
    for (size_t i = 0; i < 4; i++) {
        REQUIRE(shells.items[0].items[i].index >= 4 && shells.items[1].items[i].index < 4);
    }
    ndt_complex_destroy(complex);
}

static void meshes_keep_their_faces_and_classes(void **state) {
    const char *mesh = "v 0 0 0\nv 1.50 0 0\nv 0 1 0\ng a\nusemtl IfcWall\nf 1 2 3\n"
                       "g b\nusemtl x\nf 3 2 1\nl 1 2\n";
    assert_string_equal(converted(*state, mesh, ".obj"),
                        "v 0 0 0|v 1.5 0 0|v 0 1 0|o a|usemtl IfcWall|f 1 2 3|"
                        "o b.0|usemtl default|f 3 2 1|o b.1|l 1 2|");
    assert_string_equal(converted(*state, mesh, ".off"),
                        "OFF|3 2 0|0 0 0|1.5 0 0|0 1 0|3 0 1 2|3 2 1 0|");
    ASSERT_CONTAINS(converted(*state, mesh, ".json"),
                    "'a':{'type':'GenericCityObject','originalType':'IfcWall'");
}

static ndt_status convert_painted(ndt_context *context, void *data) {
    const ndt_text *text = data;
    ndt_source *source = NULL;
    NDT_TRY(ndt_source_open_memory(context, "in", text->bytes, text->size, NULL, &source));
    return write_and_close(source, ".jsonl", NULL, NULL);
}

static void writing_survives_any_refused_allocation(void **state) {
    ndt_text text = requoted(*state, painted);
    refuse_each_allocation(convert_painted, &text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_file_keeps_its_numbering_and_its_broken_geometry),
        TEST(a_line_counts_vertices_and_appearance_by_itself),
        TEST(lines_share_equal_vertices_and_materials_in_a_file),
        TEST(materials_pass_through_a_complex_with_their_surfaces),
        TEST(the_first_version_gets_todays_forms),
        TEST(cells_are_a_composite_only_while_they_hang_together),
        TEST(a_hole_that_touches_the_outer_ring_becomes_a_ring),
        TEST(a_cavity_that_shares_an_edge_becomes_a_shell),
        TEST(meshes_keep_their_faces_and_classes),
        TEST(writing_survives_any_refused_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
