#include "support/reading.h"

#define HEAD "{'type':'CellComplex','version':1,"
#define VERTICES "'vertices':[[0,0],[1,0],['1/3',0.5]]"
#define TRIANGLES HEAD VERTICES ",'cells':[[[0,1],[1,2],[2,0]],[[0,1,2],[[2,1,0],[1]],[]]]"

static reading read_features(fixture *test, const char *features) {
    return read_text(test, concat(test, TRIANGLES ",'features':[", features, "]}", NULL));
}

static void cells_keep_their_boundaries_and_exact_vertices(void **state) {
    ndt_source *source = open_text(*state, TRIANGLES ",'crs':'local'}");
    assert_true(source->dataset.states_topology && source->dataset.implied_features);
    assert_int_equal(source->dataset.dimension, 2);
    assert_string_equal(members_text(*state, source->dataset.members), "crs='local' ");
    const ndt_geometry *first = next_feature(*state, source).objects[0].geometries;
    const ndt_geometry *second = next_feature(*state, source).objects[0].geometries;
    assert_ptr_equal(first->cells.lists, second->cells.lists);
    assert_string_equal(vertex_text(*state, first->vertices, 2), "1/3 1/2");
    const ndt_cell_level *faces = &first->cells.lists->levels[2];
    assert_memory_equal(faces->cells.start, ((uint32_t[]){0, 1, 3, 4}), 4 * sizeof(uint32_t));
    assert_memory_equal(faces->boundaries.start, ((uint32_t[]){0, 3, 6, 7, 7}),
                        5 * sizeof(uint32_t));
    assert_memory_equal(faces->facets, ((uint32_t[]){0, 1, 2, 2, 1, 0, 1}), 7 * sizeof(uint32_t));
    ndt_source_close(source);
}

static void without_features_each_highest_cell_is_one_in_any_dimension(void **state) {
    const char *vertex = "0", *cells = "[[0,1],[1,0]]";
    for (int k = 1; k <= NDT_MAX_DIMENSION; k++) {
        fixture *test = *state;
        const char *text =
            ndt_format(&test->arena, "{'cells':[%s],'vertices':[[%s],[%s]],'type':'CellComplex'}",
                       cells, vertex, vertex);
        assert_string_equal(read_text(test, text).features,
                            ndt_format(&test->arena,
                                       "0:GenericObject Cells %dD 0\n1:GenericObject Cells %dD 1\n",
                                       k, k));
        vertex = concat(test, vertex, ",0", NULL);
        cells = concat(test, cells, ",[[0,1],[1,0]]", NULL);
    }
    assert_string_equal(read_text(*state, HEAD "'vertices':[[1]],'cells':[[]]}").features,
                        "0:GenericObject Cells 0D 0\n");
}

static void features_have_any_dimension_and_may_share_cells(void **state) {
    reading result = read_features(*state, "{'id':'a','type':'Parcel','dimension':2,'cells':[0,1]},"
                                           "{'cells':[1]},{'cells':[2],'dimension':0,'id':17},"
                                           "{'cells':[],'dimension':5,'id':null}");
    assert_string_equal(result.features, "a:Parcel Cells 2D 0 1\n1:GenericObject Cells 2D 1\n"
                                         "17:GenericObject Cells 0D 2\n3:GenericObject Cells 2D\n");
    assert_string_equal(read_features(*state, "").features, "");
}

static void a_feature_keeps_its_attributes_and_unknown_members(void **state) {
    ndt_source *source = open_text(
        *state, TRIANGLES ",'features':[{'cells':[0],'attributes':{'owner':'A'},'from':[1, 2]}]}");
    const ndt_object *object = next_feature(*state, source).objects;
    assert_false(source->dataset.implied_features);
    assert_true(ndt_text_is(object->attributes, "{\"owner\":\"A\"}"));
    assert_string_equal(members_text(*state, object->members), "from=[1, 2] ");
    ndt_source_close(source);
}

static void a_bad_feature_spoils_only_itself(void **state) {
    static const char *const cases[][2] = {
        {"{'cells':[3],'id':'a','type':'T'}", "a:T ! in:1: there is no face 3"},
        {"{'cells':[0],'dimension':3}", "0:GenericObject ! in:1: there is no 3-cell 0, nor any"},
        {"{'cells':[0],'dimension':17}", "there is no dimension 17"},
        {"{'id':'a'}", "a:GenericObject ! in:1: the feature has no \"cells\""},
        {"{'cells':[0],'x':[1 2]}", "expected ',' or ']'"},
        {"0", "expected a feature"},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        reading result = read_features(*state, concat(*state, cases[i][0], ",{'cells':[0]}", NULL));
        ASSERT_CONTAINS(result.features, cases[i][1]);
        ASSERT_CONTAINS(result.features, "\n1:GenericObject Cells 2D 0\n");
    }
}

static void faults_in_vertices_or_cells_are_the_files(void **state) {
    static const refusal cases[] = {
        {"{'type':'CellComplex','vertices':{},'version':2}", NDT_UNSUPPORTED, "has version 2 of"},
        {HEAD "'cells':[]}", NDT_BAD_INPUT, "\"vertices\" is missing"},
        {HEAD "'vertices':[[0,0],\n[0]]}", NDT_BAD_INPUT, "in:2: this vertex has 1 coordinates"},
        {HEAD "'vertices':[[]]}", NDT_BAD_INPUT, "no coordinates"},
        {HEAD "'vertices':[['1/0']]}", NDT_BAD_INPUT, "'1/0'"},
        {HEAD "'vertices':[[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]]}", NDT_LIMIT_EXCEEDED, "of 16"},
        {HEAD VERTICES ",'cells':[[],[],[],[],[],[],[],[],[],[],[],[],[],[],[],[],[]]}",
         NDT_LIMIT_EXCEEDED, "16 dimensions"},
        {HEAD VERTICES ",'cells':[[[0,3]]]}", NDT_BAD_INPUT, "there is no vertex 3"},
        {HEAD VERTICES ",'cells':[[[0,1]],[[1]]]}", NDT_BAD_INPUT, "there is no edge 1"},
        {HEAD VERTICES ",'cells':[[[0,1,2]]]}", NDT_BAD_INPUT, "exactly two vertices"},
        {HEAD VERTICES ",'cells':[[[[0],[1]]]]}", NDT_BAD_INPUT, "exactly two vertices"},
        {HEAD VERTICES ",'cells':[[[0,1]],[[[0],0]]]}", NDT_BAD_INPUT,
         "expected a list of indices"},
        {HEAD VERTICES ",'cells':[[[0,1]],[[0]],[[0]]]}", NDT_BAD_INPUT,
         "in a space of dimension 2"},
        {TRIANGLES "}\n{}", NDT_BAD_INPUT, "in:2: expected the end of the file"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static void running_out_of_memory_is_clean(void **state) {
    read_without_memory(requoted(*state, TRIANGLES "}"), NULL);
    read_without_memory(requoted(*state, TRIANGLES ",'features':[{'cells':[0]},{'id':'\\n'}]}"),
                        NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cells_keep_their_boundaries_and_exact_vertices),
        TEST(without_features_each_highest_cell_is_one_in_any_dimension),
        TEST(features_have_any_dimension_and_may_share_cells),
        TEST(a_feature_keeps_its_attributes_and_unknown_members),
        TEST(a_bad_feature_spoils_only_itself),
        TEST(faults_in_vertices_or_cells_are_the_files),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
