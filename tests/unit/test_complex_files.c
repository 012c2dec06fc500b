#include "support/complexes.h"

#include "base/text.h"

#include <ndtopo/formats.h>
#include <ndtopo/write.h>

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A pyramid of volume 4 on vertices 0 to 4, and a smaller one inside it on 5 to 9. */
#define PYRAMID "[[[0,3,2,1]],[[0,1,4]],[[1,2,4]],[[2,3,4]],[[3,0,4]]]"
#define CAVITY "[[[5,8,7,6]],[[5,6,9]],[[6,7,9]],[[7,8,9]],[[8,5,9]]]"
#define CITY(geometry)                                                                             \
    "{\"type\":\"CityJSON\",\"version\":\"2.0\",\"transform\":{\"scale\":[0.25,0.25,0.25],"        \
    "\"translate\":[0.1234567890123456789,7,0]},\"CityObjects\":{\"a\":{\"type\":\"Building\","    \
    "\"geometry\":[{\"lod\":\"2\"," geometry "}]}},\"vertices\":[[0,0,0],[8,0,0],[8,8,0],[0,8,0]," \
    "[4,4,12],[2,2,1],[6,2,1],[6,6,1],[2,6,1],[4,4,4]]}"
#define OF_KIND(kind, boundaries) CITY("\"type\":\"" kind "\",\"boundaries\":" boundaries)

typedef struct reading {
    ndt_complex *complex;
    size_t faults;
    char warnings[1024];
} reading;

static void collect(void *user, const char *message) {
    reading *result = user;
    size_t size = strlen(result->warnings);
    snprintf(result->warnings + size, sizeof result->warnings - size, "%s\n", message);
}

static ndt_status load(ndt_context *context, const char *text, reading *result) {
    ndt_source *source = NULL;
    NDT_TRY(ndt_source_open_memory(context, "in", text, strlen(text), NULL, &source));
    ndt_context_on_warning(context, collect, result);
    ndt_status status = ndt_complex_from_source(source, NULL, &result->complex, &result->faults);
    ndt_context_on_warning(context, NULL, NULL);
    ndt_source_close(source);
    return status;
}

static reading read_text(fixture *test, const char *text) {
    reading result = {0};
    REQUIRE_OK(load(test->context, text, &result));
    require_sound(result.complex);
    return result;
}

static const char *written(fixture *test, const ndt_complex *complex) {
    enum {
        MOST_BYTES = 1 << 16,
    };
    char path[] = "/tmp/ndtopo-XXXXXX.cells.json";
    REQUIRE(close(mkstemps(path, (int)strlen(".cells.json"))) == 0);
    REQUIRE_OK(ndt_complex_write(complex, path));
    char *text = NDT_NEW_ZEROED(&test->arena, char, MOST_BYTES);
    FILE *file = fopen(path, "r");
    REQUIRE(text && file && fread(text, 1, MOST_BYTES, file) < MOST_BYTES);
    REQUIRE(fclose(file) == 0 && remove(path) == 0);
    return text;
}

static const ndt_complex_feature *feature(reading result, size_t position) {
    const ndt_complex_feature *found = ndt_complex_feature_at(result.complex, position);
    REQUIRE(found);
    return found;
}

static void every_kind_of_geometry_becomes_cells(void **state) {
    static const struct {
        const char *text, *counts;
        double measure;
    } cases[] = {
        {OF_KIND("MultiPoint", "[0,1,4]"), "3", 3},
        {OF_KIND("MultiLineString", "[[0,1,2],[5,6]]"), "5 3", 5},
        {OF_KIND("MultiSurface", "[[[0,1,2,3]],[[5,6,7,8]]]"), "8 8 2", 5},
        {OF_KIND("CompositeSurface", "[[[0,1,2]],[[0,2,3]]]"), "4 5 2", 4},
        {OF_KIND("Solid", "[" PYRAMID "," CAVITY "]"), "10 16 10 1", 3.75},
        {OF_KIND("MultiSolid", "[[" PYRAMID "],[" CAVITY "]]"), "10 16 10 2", 4.25},
        {OF_KIND("CompositeSolid", "[[" PYRAMID "," CAVITY "],[" CAVITY "]]"), "10 16 10 2", 4},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        reading result = read_text(*state, cases[i].text);
        assert_string_equal(result.warnings, "");
        require_counts(result.complex, cases[i].counts);
        assert_true(measure_of(result.complex, feature(result, 0)->cells) == cases[i].measure);
        char *x = NULL;
        REQUIRE_OK(ndt_complex_exact_coordinate(result.complex, ndt_cell_at(0, 1), 0, &x));
        assert_memory_equal(x + 1, ".1234567890123456789", 21);
        ndt_complex_free_text(result.complex, x);
        ndt_complex_destroy(result.complex);
    }
}

static void broken_geometry_is_named_and_leaves_what_it_can(void **state) {
    static const struct {
        const char *text, *warning, *counts;
        size_t features;
    } cases[] = {
        {OF_KIND("Solid", "[[[[0,1,4]],[[1,2,4]]]]"), "solid 0 is not closed", "4 5 2", 1},
        {OF_KIND("MultiSolid", "[[" PYRAMID "],[[[[5,6,9]]]]]"), "solid 1 is not", "8 11 6 1", 2},
        {OF_KIND("Solid", "[[]]"), "solid 0 has an empty boundary", "", 1},
        {OF_KIND("MultiSurface", "[[[0,1,2]],[[3,4,3]]]"), "face 1 encloses nothing", "5 3 1", 2},
        {OF_KIND("MultiSurface", "[[[0,1,1,2]]]"), "face 0 repeats a point", "3 3 1", 1},
        {OF_KIND("MultiSurface", "[[[0,1,2],[0,1,2]]]"), "the same facet twice", "3 3", 1},
        {OF_KIND("MultiLineString", "[[0,0]]"), "line 0 has no length", "1", 1},
        {OF_KIND("MultiPoint", "[99]"), "\"a\" is left out", "", 0},
        {"{\"type\":\"CellComplex\",\"vertices\":[[0,0],[1,0],[0,1]],\"cells\":[[[0,1],[1,2],[2,2]]"
         ","
         "[[0,1,2]]],\"features\":[{\"id\":\"a\",\"dimension\":2,\"cells\":[0]}]}",
         "1-cell 2 has the same facet twice", "3 2", 2},
    };
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        reading result = read_text(*state, cases[i].text);
        assert_int_equal(result.faults, 1);
        assert_non_null(strstr(result.warnings, cases[i].warning));
        assert_non_null(strstr(result.warnings, "feature \"a\""));
        require_counts(result.complex, cases[i].counts);
        assert_int_equal(ndt_complex_feature_count(result.complex), cases[i].features);
        ndt_complex_destroy(result.complex);
    }
}

static void only_equal_indices_are_one_vertex_in_a_cell_complex(void **state) {
    reading result = read_text(*state, "{\"type\":\"CellComplex\",\"vertices\":[[0],[1],[1.0],[2]],"
                                       "\"cells\":[[[0,1],[3,2]]]}");
    require_counts(result.complex, "4 2");
    assert_null(strstr(written(*state, result.complex), "features"));
    REQUIRE_OK(ndt_complex_sew_equal_facets(result.complex));
    require_counts(result.complex, "3 2");
    ndt_complex_destroy(result.complex);
}

static void a_complex_comes_back_from_its_file(void **state) {
    for (int n = 1; n <= 5; n++) {
        ndt_complex *complex = new_complex(*state, n);
        ndt_cells cube = CELLS(cube_between(complex, 0.1, 0.3, 0));
        if (n > 1) {
            ndt_cells boundaries[] = {cube_facets(*state, complex, 0, 1e-3 + 1),
                                      ndt_complex_facets(complex, cube.items[0])};
            cube = joined(*state, cube, CELLS(cell_from(complex, boundaries, 2)));
        }
        ndt_complex_feature solid = {"\"a\"\n", "Room", "b", "{\"x\": 1e999}", .cells = cube};
        ndt_complex_feature skin = {"b", .cells = ndt_complex_facets(complex, cube.items[0])};
        REQUIRE_OK(ndt_complex_add_feature(complex, &solid));
        REQUIRE_OK(ndt_complex_add_feature(complex, &skin));
        reading back = read_text(*state, written(*state, complex));
        require_isomorphic(complex, back.complex);
        assert_string_equal(feature(back, 0)->id, solid.id);
        assert_string_equal(feature(back, 0)->parent, "b");
        assert_string_equal(feature(back, 0)->attributes, solid.attributes);
        assert_true(measure_of(back.complex, feature(back, 0)->cells) == measure_of(complex, cube));
        for (size_t i = 0; i < skin.cells.count; i++) {
            double before[5], after[5];
            REQUIRE_OK(ndt_complex_normal(
                complex, ndt_complex_feature_at(complex, 1)->cells.items[i], before));
            REQUIRE_OK(ndt_complex_normal(back.complex, feature(back, 1)->cells.items[i], after));
            assert_memory_equal(before, after, (size_t)n * sizeof *before);
        }
        ndt_complex_destroy(complex);
        ndt_complex_destroy(back.complex);
    }
}

static const char labelled[] =
    CITY("\"type\":\"MultiSolid\",\"boundaries\":[[" PYRAMID "],[" CAVITY
         "],[[[[0,1,9]]]]],\"texture\":{},"
         "\"semantics\":{\"surfaces\":[{},{}],\"values\":[null,[[1,null,0,0,0]],[null]]}");

static void semantic_surfaces_stay_on_their_faces(void **state) {
    reading first = read_text(*state, labelled);
    reading second = read_text(*state, written(*state, first.complex));
    const ndt_complex_feature *solids = feature(second, 0);
    assert_string_equal(solids->surfaces, "[{},{}]");
    assert_string_equal(solids->geometry, "MultiSolid");
    assert_string_equal(solids->lod, "2");
    assert_int_equal(solids->label_count, 4);
    assert_int_equal(solids->labels[0].surface, 1);
    assert_true(measure_of(second.complex, CELLS(solids->labels[0].cell)) == 1);
    ndt_complex_destroy(first.complex);
    ndt_complex_destroy(second.complex);
}

static ndt_status convert_job(ndt_context *context, void *text) {
    reading result = {0};
    NDT_TRY(load(context, *(const char **)text, &result));
    ndt_status status = ndt_complex_describe(result.complex, true, "/dev/null");
    ndt_complex_destroy(result.complex);
    return status;
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    reading first = read_text(*state, labelled);
    const char *texts[] = {labelled, written(*state, first.complex)};
    refuse_each_allocation(convert_job, &texts[0]);
    refuse_each_allocation(convert_job, &texts[1]);
    ndt_complex_destroy(first.complex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_kind_of_geometry_becomes_cells),
        TEST(broken_geometry_is_named_and_leaves_what_it_can),
        TEST(only_equal_indices_are_one_vertex_in_a_cell_complex),
        TEST(a_complex_comes_back_from_its_file),
        TEST(semantic_surfaces_stay_on_their_faces),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
