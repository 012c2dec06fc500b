#include "support/writing.h"

#define TRIANGLE "[[0,0],[1,0],[0,1],[0,0]]"

typedef struct example {
    const char *text, *expected;
} example;

static void expect_as_wkt(fixture *test, const example *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(read_text(test, cases[i].text).status, NDT_OK);
        assert_string_equal(written_text(test, open_text(test, cases[i].text), ".wkt"),
                            cases[i].expected);
    }
}

static void every_geojson_geometry_is_read(void **state) {
    static const example cases[] = {
        {"{'type':'Point','coordinates':[0.1,-2e1]}", "POINT (0.1 -20)|"},
        {"{'coordinates':[[1,2,3,4],[5,6]],'type':'MultiPoint'}",
         "MULTIPOINT Z ((1 2 3), (5 6 0))|"},
        {"{'type':'MultiLineString','coordinates':[[],[[1,2],[3,4]]]}", "LINESTRING (1 2, 3 4)|"},
        {"{'type':'MultiPolygon','coordinates':[[" TRIANGLE "," TRIANGLE "],[],[" TRIANGLE "]]}",
         "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0), (0 0, 1 0, 0 1, 0 0)), ((0 0, 1 0, 0 1, 0 0)))|"},
        {"{'type':'GeometryCollection','geometries':[{'type':'Point','coordinates':[1,2]},"
         "{'type':'GeometryCollection','geometries':[{'type':'Polygon','coordinates':[" TRIANGLE
         "]}]}]}",
         "GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1, 0 0)), POINT (1 2))|"},
        {"\x1e{'type':'Feature','geometry':null}\n\x1e{'type':'Point','coordinates':[]}\n",
         "GEOMETRYCOLLECTION EMPTY|GEOMETRYCOLLECTION EMPTY|"},
        {"{'features':[],'type':'FeatureCollection'}", ""},
    };
    expect_as_wkt(*state, cases, NDT_COUNT_OF(cases));
}

static void every_wkt_geometry_is_read(void **state) {
    static const example cases[] = {
        {"point(1 2)\r\n# note\nPOINT EMPTY;", "POINT (1 2)|GEOMETRYCOLLECTION EMPTY|"},
        {"POINTM(1 2 NaN)\nMULTIPOINT M (1 2 3, (4 5 6), EMPTY)",
         "POINT (1 2)|MULTIPOINT ((1 2), (4 5))|"},
        {"LINESTRING ZM (1 2 3 4, +5 .5 7. 8)", "LINESTRING Z (1 2 3, 5 0.5 7)|"},
        {"POLYGON\n((0 0 1,\n 1 0 1, 0 1 1, 0.0 0 1)\n)",
         "POLYGON Z ((0 0 1, 1 0 1, 0 1 1, 0 0 1))|"},
        {"TIN (((0 0, 1 0, 0 1, 0 0)), EMPTY)", "POLYGON ((0 0, 1 0, 0 1, 0 0))|"},
        {"GEOMETRYCOLLECTION M (POINT (1 2 3))", "POINT (1 2)|"},
    };
    expect_as_wkt(*state, cases, NDT_COUNT_OF(cases));
}

static void geojson_keeps_ids_properties_and_crs(void **state) {
    const char *text = "{'features':[{'properties':{'a':[1]},'id':7,'type':'Feature','bbox':[],"
                       "'geometry':null},{'type':'Feature','id':'7'},{'type':'Feature'}],"
                       "'crs':{'n':1},'type':'FeatureCollection'}";
    ASSERT_CONTAINS(read_text(*state, text).warnings, "is taken");
    assert_string_equal(written_text(*state, open_text(*state, text), ".geojson"),
                        "{'type':'FeatureCollection','crs':{'n':1},'features':[|"
                        "{'type':'Feature','id':'7','properties':{'a':[1]},'geometry':null},|"
                        "{'type':'Feature','id':'7-1','properties':null,'geometry':null},|"
                        "{'type':'Feature','id':'2','properties':null,'geometry':null}|]}|");
}

static void an_srid_reaches_geojson_and_cityjson(void **state) {
    const char *text = "SRID=7415;POINT (1 2 3)";
    ASSERT_CONTAINS(written_text(*state, open_text(*state, text), ".geojson"),
                    "'name':'urn:ogc:def:crs:EPSG::7415'");
    ASSERT_CONTAINS(written_text(*state, open_text(*state, text), ".json"),
                    "'referenceSystem':'https://www.opengis.net/def/crs/EPSG/0/7415'");
}

static void tables_give_ids_and_attributes(void **state) {
    static const example cases[] = {
        {"WKT,ID,n,s\n'POINT (1 2)',a,1.50,'x ''y'',\nz'\r\n,b,007,\n,,,\n",
         "WKT,id,'n','s'|'POINT (1 2)','a',1.50,'x ''y'',|z'|'','b','007',|"},
        {"n; shape\n'1';\n2,5; LINESTRING (0 0, 1 1)",
         "WKT,id,'n'|'','0','1'|'LINESTRING (0 0, 1 1)','1','2,5'|"},
        {"caf\xe9\tPOINT (1 2)", "WKT,id,'field_1'|'POINT (1 2)','0','caf\xc3\xa9'|"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        assert_string_equal(read_text(*state, cases[i].text).format, "CSV");
        assert_string_equal(written_text(*state, open_text(*state, cases[i].text), ".csv"),
                            cases[i].expected);
    }
}

static void a_fault_spoils_only_its_feature(void **state) {
    static const example cases[] = {
        {"{'type':'Polygon','coordinates':[[[0,0],[1,0],[0,1]]]}", "a ring is not closed"},
        {"{'type':'Polygon','coordinates':[[]]}", "a ring has no points"},
        {"{'type':'Polygon','coordinates':" TRIANGLE "}", "expected a position"},
        {"{'type':'LineString','coordinates':[[1]]}", "fewer than two numbers"},
        {"{'type':'Feature','geometry':{'type':'Circle'},'id':'c'}", "c:GenericObject ! in:1"},
        {"{'type':'Point'}", "\"coordinates\" is missing"},
        {"POLYGON ((0 0 1, 1 0 1, 0 1 1, 0 0 2))", "a ring is not closed"},
        {"POLYGON ((0 0, 1 0, 0 1, 0 0)", "expected ',' or ')'"},
        {"POINT Z (1 2)", "has 3 numbers, not 2"},
        {"POINT (1 x)", "is not a number"},
        {"POINT (1 2) 3", "the end of the line"},
        {"CURVEPOLYGON (\n  CIRCULARSTRING (0 0, 1 1, 0 0))", "arcs"},
        {"SRID=1;POINT EMPTY\nSRID=2;POINT EMPTY", "its SRID"},
        {"WKT\nPOINT (1 2),3", "this row has 2 fields"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *good =
            cases[i].text[0] == '{' ? "\n{'type':'Point','coordinates':[8,9]}" : "\nPOINT (8 9)";
        const char *text = concat(*state, cases[i].text, good, NULL);
        ASSERT_CONTAINS(read_text(*state, text).features, cases[i].expected);
        ASSERT_CONTAINS(written_text(*state, open_text(*state, text), ".wkt"), "POINT (8 9)|");
    }
}

static void deep_collections_are_a_fault(void **state) {
    const char *wkt = "POINT (0 0)", *json = "{'type':'Point','coordinates':[0,0]}";
    for (int depth = 0; depth < 33; depth++) {
        wkt = concat(*state, "GEOMETRYCOLLECTION (", wkt, ")", NULL);
        json = concat(*state, "{'type':'GeometryCollection','geometries':[", json, "]}", NULL);
    }
    ASSERT_CONTAINS(read_text(*state, wkt).features, "more than 32 deep");
    ASSERT_CONTAINS(read_text(*state, json).features, "more than 32 deep");
}

static void a_fault_outside_features_refuses_the_file(void **state) {
    static const refusal cases[] = {
        {"{'type':'FeatureCollection'}", NDT_BAD_INPUT, "\"features\" is missing"},
        {"{'type':'FeatureCollection','features':[{'type':'Feature'", NDT_BAD_INPUT, "in:1"},
        {"{'type':'FeatureCollection','features':[]} 1", NDT_BAD_INPUT, "expected an object"},
        {"WKT,a\n'POINT (1 2),3", NDT_BAD_INPUT, "in:2: this quote is never closed"},
        {"x,y\n1,2", NDT_UNSUPPORTED, "no known format"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static ndt_status convert_to_each(ndt_context *context, void *text) {
    static const char *const endings[] = {".geojson", ".wkt", ".csv"};
    const ndt_text *bytes = text;
    for (size_t i = 0; i < NDT_COUNT_OF(endings); i++) {
        ndt_source *source = NULL;
        NDT_TRY(ndt_source_open_memory(context, "in", bytes->bytes, bytes->size, NULL, &source));
        NDT_TRY(write_and_close(source, endings[i], NULL, NULL));
    }
    return NDT_OK;
}

static void running_out_of_memory_is_clean(void **state) {
    static const char *const texts[] = {
        "{'type':'Feature','crs':{},'id':'\\n','properties':{'a':'\\t'},'geometry':"
        "{'type':'Polygon','coordinates':[" TRIANGLE
        "]}} {'type':'Feature','id':'\\n','geometry':1}",
        "SRID=1;POLYGON ((0 0, 1e30 0, 0 1, 0 0))\nPOINT (1)",
        "WKT,id,,s\nPOINT (1 2),a,1,x\n1",
    };
    for (size_t i = 0; i < NDT_COUNT_OF(texts); i++) {
        ndt_text bytes = requoted(*state, texts[i]);
        refuse_each_allocation(convert_to_each, &bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_geojson_geometry_is_read),       TEST(every_wkt_geometry_is_read),
        TEST(geojson_keeps_ids_properties_and_crs), TEST(an_srid_reaches_geojson_and_cityjson),
        TEST(tables_give_ids_and_attributes),       TEST(a_fault_spoils_only_its_feature),
        TEST(deep_collections_are_a_fault),         TEST(a_fault_outside_features_refuses_the_file),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
