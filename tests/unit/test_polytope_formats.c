/* nOFF and CGAL's map files. */
#include "support/complexes.h"
#include "support/reading.h"

#include <ndtopo/write.h>

#include <unistd.h>

#define PENTACHORON_START                                                                          \
    "4OFF\n# Vertices, Faces, Edges, Cells\n5 10 10 5\n"                                           \
    "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n"                                                \
    "3 0 1 2\n3 0 1 3\n3 0 1 4\n3 0 2 3\n3 0 2 4\n3 0 3 4\n3 1 2 3\n3 1 2 4\n3 1 3 4\n3 2 3 4\n"   \
    "4 0 1 3 6 255 0 0\n4 0 2 4 7\n4 1 2 5 8\n4 3 4 5 9\n"
#define PENTACHORON PENTACHORON_START "4 6 7 8 9\n"

#define NEXT(dart) "<d><b i='1'>" #dart "</b></d>"
#define LINKED(next, other) "<d><b i='1'>" #next "</b><b i='2'>" #other "</b></d>"
#define AT(dart, x, y) "<a><d>" #dart "</d><p><x>" #x "</x><y> " #y " </y></p></a>"
#define MAP(darts, points)                                                                         \
    "<data><darts>" darts "</darts><attributes><dimension index='0'>" points                       \
    "</dimension></attributes></data>"
#define TRIANGLE NEXT(2) NEXT(3) NEXT(1)

static ndt_complex *load(ndt_source *source) {
    ndt_complex *complex = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_complex_from_source(source, NULL, &complex, &faults));
    assert_int_equal(faults, 0);
    ndt_source_close(source);
    return complex;
}

static ndt_complex *round_trip(fixture *test, const ndt_complex *complex, const char *ending) {
    const char *stem = temporary_file(test, ndt_text_of("")),
               *path = concat(test, stem, ending, NULL);
    ndt_source *source = NULL;
    REQUIRE_OK(ndt_complex_write(complex, path));
    REQUIRE_OK(ndt_source_open(test->context, path, NULL, &source));
    unlink(path);
    unlink(stem);
    return load(source);
}

static void a_polytope_gets_its_edges_and_one_top_cell(void **state) {
    ndt_complex *simplex = load(open_text(*state, PENTACHORON));
    require_counts(simplex, "5 10 10 5 1");
    require_exact_measure(simplex, all_cells(*state, simplex, 4), "1/24");
    ndt_complex_destroy(simplex);
    simplex = load(open_text(*state, "2OFF\n3 1\n0 0\n1 0\n0 1\n3 0 1 2\n"));
    require_counts(simplex, "3 3 1");
    ndt_complex_destroy(simplex);
}

static void grids_and_cubes_come_back_as_they_were(void **state) {
    for (int space = 1; space <= 5; space++) {
        for (int is_map = space < 4; is_map < 2; is_map++) {
            ndt_complex *grid = new_complex(*state, space);
            add_grid(grid, is_map && space < 5 ? 2 : 1);
            ndt_complex *back = round_trip(*state, grid, is_map ? ".cmap" : ".off");
            require_isomorphic(back, grid);
            require_exact_measure(back, CELLS(ndt_cell_at(space, 0)), "1");
            ndt_complex_destroy(back);
            ndt_complex_destroy(grid);
        }
    }
}

static void a_closed_surface_stays_a_surface_and_keeps_its_side(void **state) {
    ndt_complex *surface = new_complex(*state, 3);
    cube_facets(*state, surface, -1, 1);
    ndt_complex *back = round_trip(*state, surface, ".cmap");
    require_counts(back, "8 12 6");
    int outward = 0;
    for (size_t i = 0; i < 6; i++) {
        ndt_cell face = ndt_complex_feature_at(back, i)->cells.items[0];
        double normal[3], centre[3];
        REQUIRE_OK(ndt_complex_normal(back, face, normal));
        REQUIRE_OK(ndt_complex_barycentre(back, face, centre));
        outward += normal[0] * centre[0] + normal[1] * centre[1] + normal[2] * centre[2] > 0;
    }
    assert_int_equal(outward % 6, 0);
    ndt_complex_destroy(back);
    ndt_complex_destroy(surface);
}

static void a_bridge_leads_to_a_hole(void **state) {
    const char *text =
        MAP(NEXT(2) NEXT(3) NEXT(4) LINKED(5, 8) NEXT(6) NEXT(7) NEXT(8) LINKED(1, 4),
            AT(1, 1, 1) AT(2, 1, 2) AT(3, 2, 1) AT(5, 0, 0) AT(6, 5, 0) AT(7, 0, 5));
    ndt_complex *face = load(open_text(*state, text));
    assert_int_equal(ndt_complex_hole_count(face, ndt_cell_at(2, 0)), 1);
    require_exact_measure(face, all_cells(*state, face, 2), "12");
    ndt_complex_destroy(face);
}

static void broken_files_are_refused_with_the_cause(void **state) {
    static const refusal cases[] = {
        {"4OFF\n4000000000 1 1 1\n", NDT_BAD_INPUT, "cannot fit"},
        {"4OFF\n1 0 0\n0 0 0 1\n", NDT_UNSUPPORTED, "homogeneous"},
        {"4OFF\n1 0 0 0\n0.5 0.5 0.5\n", NDT_BAD_INPUT, "a coordinate for each axis"},
        {PENTACHORON_START, NDT_BAD_INPUT, "ends after 4 of 5 cells"},
        {PENTACHORON_START "4 6 7 8 10", NDT_BAD_INPUT, "no index 10 among the 10 faces"},
        {"<data><darts><d>", NDT_BAD_INPUT, "malformed"},
        {"<!DOCTYPE data [<!ENTITY a '1'>]><data><darts/></data>", NDT_UNSUPPORTED,
         "document type"},
        {"<map><darts/></map>", NDT_BAD_INPUT, "no <darts> in a <data>"},
        {MAP(NEXT(2), ""), NDT_BAD_INPUT, "no dart 2"},
        {MAP(NEXT(0), ""), NDT_BAD_INPUT, "expected a dart from 1"},
        {MAP(NEXT(2) NEXT(2), ""), NDT_BAD_INPUT, "beta 1 does not fit at dart 2"},
        {MAP(LINKED(2, 2) NEXT(1), ""), NDT_BAD_INPUT, "beta 2 does not fit at dart 1"},
        {MAP(TRIANGLE, AT(1, 0, 0) AT(2, 1, 0)), NDT_BAD_INPUT, "dart 3 starts at no point"},
        {MAP(TRIANGLE, "<a><d>1</d></a>"), NDT_UNSUPPORTED, "only in 2D and 3D"},
    };
    expect_refusals(*state, cases, NDT_COUNT_OF(cases));
}

static void running_out_of_memory_is_clean(void **state) {
    read_without_memory(ndt_text_of(PENTACHORON), NULL);
    read_without_memory(requoted(*state, MAP(TRIANGLE, AT(1, 0, 0) AT(2, 1, 0) AT(3, 0, 1))), NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_polytope_gets_its_edges_and_one_top_cell),
        TEST(grids_and_cubes_come_back_as_they_were),
        TEST(a_closed_surface_stays_a_surface_and_keeps_its_side),
        TEST(a_bridge_leads_to_a_hole),
        TEST(broken_files_are_refused_with_the_cause),
        TEST(running_out_of_memory_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
