#include "support/buildings.h"

#include <ndtopo/formats.h>
#include <ndtopo/report.h>

#include <math.h>

/* The box from 0 to 4 without its lid, and with four triangles to `apex` in its place. */
static const char *roofed(fixture *test, const char *apex) {
    return spell(test, "%s;0,0,4 4,0,4 %s;4,0,4 4,4,4 %s;4,4,4 0,4,4 %s;0,4,4 0,0,4 %s",
                 without_first_face(cube_shell(test, 0, 4)), apex, apex, apex, apex);
}

/* The verdict must not depend on the order of the faces, or on where their rings start. */
static void assert_shell(fixture *test, const char *kind, const char *faces, const char *codes) {
    for (int round = 0; round < 8; round++) {
        ASSERT_CODES(test, kind, faces, codes);
        faces = shuffled_faces(test, faces);
    }
}

static void each_fault_of_a_shell_has_its_code(void **state) {
    fixture *test = *state;
    const char *cube = cube_shell(test, 0, 4), *open = without_first_face(cube);
    assert_shell(test, "Solid", cube, "");
    assert_shell(test, "Solid", roofed(test, "2,2,1"), "");
    assert_shell(test, "Solid", roofed(test, "2,2,4"), "");
    assert_shell(test, "Solid", "0,0,0 1,0,0 0,1,0;0,0,0 0,1,0 1,0,0", "301");
    assert_shell(test, "Solid", open, "302");
    assert_shell(test, "Solid", spell(test, "%s;0,0,4 2,0,4 4,0,4 4,4,4 0,4,4", open), "302");
    assert_shell(test, "Solid", spell(test, "%s;0,0,4 -2,-2,2 0,0,0", cube), "303");
    assert_shell(test, "Solid", spell(test, "%s;%s", cube, cube_shell(test, 4, 8)), "303");
    assert_shell(test, "Solid", spell(test, "%s;%s", cube, box_shell(test, 4, 4, 0, 8, 8, 4)),
                 "303");
    assert_shell(test, "Solid", spell(test, "%s;%s", cube, cube_shell(test, 5, 8)), "305");
    assert_shell(test, "Solid", spell(test, "%s;9,9,9 8,9,9 9,8,9", cube), "305");
    assert_shell(test, "Solid", roofed(test, "2,2,-1"), "306");
    assert_shell(test, "Solid", roofed(test, "2,2,0"), "306");
    assert_shell(test, "Solid", roofed(test, "2,0,2"), "306");
    assert_shell(test, "Solid", spell(test, "%s;0,4,4 4,4,4 4,0,4 0,0,4", open), "307");
    assert_shell(test, "Solid", turned_over(test, cube), "405");
    ASSERT_CODES(test, "Solid", "", "902");
    ASSERT_CODES(test, "Solid", spell(test, "%s|", cube), "902");
}

/* An outline of points on a parabola, so that it is strictly convex. */
static const char *arc(fixture *test, int count) {
    const char *ring = "0,0";
    for (int i = 1; i < count; i++) {
        ring = spell(test, "%s %d,%d", ring, i, i * i);
    }
    return ring;
}

/* Two cones on one rim, which goes `turns` times around their axis. */
static const char *spindle(fixture *test, int turns, const char *top) {
    enum {
        COUNT = 151,
    };
    const char *faces = "", *rim[COUNT];
    for (int i = 0; i < COUNT; i++) {
        double angle = 2 * M_PI * turns * i / COUNT;
        rim[i] = spell(test, "%.0f,%.0f,0", 900 * cos(angle), 900 * sin(angle));
    }
    for (int i = 0; i < COUNT; i++) {
        const char *a = rim[i], *b = rim[(i + 1) % COUNT];
        faces = spell(test, "%s;%s %s %s;%s %s 0,0,-500", faces, a, b, top, b, a);
    }
    return faces + 1;
}

static void a_large_shell_is_a_star_only_if_it_wraps_once_without_a_fold(void **state) {
    fixture *test = *state;
    ASSERT_CODES(test, "Solid", spindle(test, 1, "0,0,500"), "");
    ASSERT_CODES(test, "Solid", spindle(test, 1, "0,0,-499"), "");
    ASSERT_CODES(test, "Solid", spindle(test, -1, "0,0,500"), "405");
    ASSERT_CODES(test, "Solid", spindle(test, 2, "0,0,500"), "306");
    ASSERT_CODES(test, "Solid", spindle(test, 1, "800,0,-400"), "306");
}

static void large_faces_are_searched_for_their_neighbours(void **state) {
    fixture *test = *state;
    const char *outline = arc(test, 140), *tower = prism_shell(test, outline, 0, 9);
    ASSERT_CODES(test, "CompositeSolid",
                 spell(test, "%s&%s", tower, prism_shell(test, outline, 9, 12)), "");
    const char *inside = turned_over(test, box_shell(test, 60, 6000, 6, 70, 6010, 8));
    const char *through = turned_over(test, box_shell(test, 60, 6000, 8, 70, 6010, 10));
    const char *beside = turned_over(test, box_shell(test, 100, 10, 1, 110, 20, 2));
    ASSERT_CODES(test, "Solid", spell(test, "%s|%s", tower, inside), "");
    ASSERT_CODES(test, "Solid", spell(test, "%s|%s", tower, through), "401");
    ASSERT_CODES(test, "Solid", spell(test, "%s|%s", tower, beside), "403");
}

static void a_solid_finds_its_own_among_many_cavities(void **state) {
    fixture *test = *state;
    const char *sponge = box_shell(test, 0, 0, 0, 200, 3, 3);
    for (int x = 1; x < 180; x += 3) {
        sponge =
            spell(test, "%s|%s", sponge, turned_over(test, box_shell(test, x, 1, 1, x + 2, 2, 2)));
    }
    ASSERT_CODES(test, "CompositeSolid",
                 spell(test, "%s&%s", sponge, box_shell(test, 91, 1, 1, 93, 2, 2)), "");
    ASSERT_CODES(test, "CompositeSolid",
                 spell(test, "%s&%s", box_shell(test, 91, 1, 1, 94, 2, 2), sponge), "501");
}

static void errors_name_the_faces_at_fault(void **state) {
    fixture *test = *state;
    const char *open = without_first_face(cube_shell(test, 0, 4));
    findings found = judge_building(test, "Solid", without_first_face(open), NULL);
    assert_string_equal(found.all, "302 coid=p0|geom=0|shell=0|face=0: a hole with 4 edges\n"
                                   "302 coid=p0|geom=0|shell=0|face=0: a hole with 4 edges");
    assert_location(&found.first, 2, 0, 0);
    found =
        judge_building(test, "MultiSolid", spell(test, "0,4,4 4,4,4 4,0,4 0,0,4;%s", open), NULL);
    assert_int_equal(found.count, 1);
    assert_string_equal(found.first.path, "coid=p0|geom=0|solid=0|shell=0|face=0");
    found = judge_building(test, "Solid", roofed(test, "1,2,0"), NULL);
    assert_int_equal(found.count, 4);
    assert_string_equal(found.first.path,
                        "coid=p0|geom=0|shell=0|face=0&&coid=p0|geom=0|shell=0|face=5");
    assert_location(&found.first, 1, 2, 0);
}

static void a_hole_may_touch_its_outer_ring_in_a_shell(void **state) {
    fixture *test = *state;
    const char *open = without_first_face(cube_shell(test, 0, 4));
    const char *lid = "0,0,4 4,0,4 4,4,4 0,4,4/0,0,4 1,2,4 2,1,4";
    assert_shell(test, "Solid", spell(test, "%s;%s;0,0,4 2,1,4 1,2,4", open, lid), "");
    assert_shell(test, "Solid", spell(test, "%s;%s", open, lid), "302");
}

static void an_edge_across_a_third_face_is_non_manifold(void **state) {
    /* A triangular tunnel, one edge of which lies in the wall y = 0. */
    assert_shell(
        *state, "Solid",
        "0,0,0 0,4,0 4,4,0 4,0,0 2,0,0/2,0,0 3,2,0 1,2,0;0,0,4 2,0,4 4,0,4 4,4,4 0,4,4/2,0,4 1,2,4 "
        "3,2,4;"
        "0,0,0 2,0,0 4,0,0 4,0,4 2,0,4 0,0,4;4,0,0 4,4,0 4,4,4 4,0,4;4,4,0 0,4,0 0,4,4 4,4,4;"
        "0,4,0 0,0,0 0,0,4 0,4,4;2,0,0 2,0,4 3,2,4 3,2,0;3,2,0 3,2,4 1,2,4 1,2,0;1,2,0 1,2,4 2,0,4 "
        "2,0,0",
        "303");
}

static void a_composite_surface_may_be_open_but_must_be_one_oriented_sheet(void **state) {
    fixture *test = *state;
    const char *kind = "CompositeSurface", *crossing = without_first_face(roofed(test, "2,-1,1"));
    assert_shell(test, kind, "0,0,0 1,0,0 0,1,0;1,0,0 1,1,0 0,1,0", "");
    assert_shell(test, kind, "0,0,0 1,0,0 0,1,0;1,0,0 2,0,0 2,1,0", "303");
    assert_shell(test, kind, "0,0,0 1,0,0 0,1,0;2,0,0 3,0,0 3,1,0", "305");
    assert_shell(test, kind, "0,0,0 1,0,0 0,1,0;1,0,0 0,0,0 1,1,0", "306");
    assert_shell(test, kind, crossing, "306");
    assert_shell(test, kind, "0,0,0 1,0,0 0,1,0;0,1,0 1,1,0 1,0,0", "307");
    const char *moebius = "0,0,0 9,0,1 3,8,2;9,0,1 3,8,2 4,3,9;3,8,2 4,3,9 5,4,-7;4,3,9 5,4,-7 "
                          "0,0,0;5,4,-7 0,0,0 9,0,1";
    assert_non_null(strstr(judge_building(test, kind, moebius, NULL).all, "only one side"));
    assert_shell(test, "MultiSurface", crossing, "");
}

static findings judge_cavities(fixture *test, const char *first, const char *second) {
    const char *shells = spell(test, "%s|%s", cube_shell(test, 0, 8), turned_over(test, first));
    return judge_building(test, "Solid",
                          second ? spell(test, "%s|%s", shells, turned_over(test, second)) : shells,
                          NULL);
}

static void cavities_lie_inside_and_apart(void **state) {
    fixture *test = *state;
    const char *small = cube_shell(test, 1, 3);
    assert_string_equal(judge_cavities(test, small, cube_shell(test, 3, 5)).codes, "");
    assert_string_equal(judge_cavities(test, cube_shell(test, 6, 9), NULL).codes, "401");
    assert_string_equal(judge_cavities(test, box_shell(test, 0, 2, 2, 4, 4, 4), NULL).codes, "401");
    assert_string_equal(judge_cavities(test, small, cube_shell(test, 2, 5)).codes, "401");
    assert_string_equal(judge_cavities(test, small, cube_shell(test, 0.5, 5)).codes, "401");
    assert_string_equal(judge_cavities(test, small, box_shell(test, 3, 2, 2, 5, 5, 5)).codes,
                        "401");
    assert_string_equal(judge_cavities(test, small, shuffled_faces(test, small)).codes, "402");
    assert_string_equal(judge_cavities(test, cube_shell(test, 9, 10), NULL).codes, "403");
    assert_string_equal(judge_cavities(test, cube_shell(test, -1, 10), NULL).codes, "403");
    assert_string_equal(judge_cavities(test, turned_over(test, small), NULL).codes, "405");
}

static void shells_that_touch_may_cut_the_interior_apart(void **state) {
    fixture *test = *state;
    const char *at_points = tetrahedron_shell(test, (double[]){0, 4, 4, 8, 4, 4, 4, 0, 4, 4, 4, 8});
    const char *along_an_edge =
        tetrahedron_shell(test, (double[]){0, 2, 2, 0, 4, 4, 3, 2, 4, 3, 4, 2});
    findings found = judge_cavities(test, at_points, NULL);
    assert_int_equal(found.count + found.warning_count, 0);
    found = judge_cavities(test, along_an_edge, NULL);
    assert_int_equal(found.count + found.warning_count, 0);
    const char *across_a_corner =
        tetrahedron_shell(test, (double[]){2, 0, 0, 0, 2, 0, 0, 0, 2, 3, 3, 3});
    found = judge_cavities(test, across_a_corner, NULL);
    assert_string_equal(found.codes, "404");
    assert_location(&found.first, 0.5, 0.5, 0.5);
}

static const char *judge_with_cube(fixture *test, const char *kind, const char *other,
                                   double tolerance) {
    ndt_validate_options options = ndt_validate_defaults();
    options.overlap_tol = tolerance;
    const char *separator = strcmp(kind, "Solid") == 0 ? "#" : "&";
    return judge_building(test, kind,
                          spell(test, "%s%s%s", cube_shell(test, 0, 4), separator, other), &options)
        .codes;
}

static void the_solids_of_a_composite_touch_and_do_not_overlap(void **state) {
    fixture *test = *state;
    const char *kind = "CompositeSolid";
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 4, 1, 1, 6, 9, 2), -1), "");
    assert_string_equal(judge_with_cube(test, kind, cube_shell(test, 3, 6), -1), "501");
    assert_string_equal(judge_with_cube(test, kind, cube_shell(test, 1, 2), -1), "501");
    assert_string_equal(judge_with_cube(test, kind, cube_shell(test, 0, 4), -1), "502");
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 4, 4, 0, 8, 8, 4), -1), "503");
    assert_string_equal(judge_with_cube(test, "MultiSolid", cube_shell(test, 3, 6), -1), "");
    const char *hollow =
        spell(test, "%s|%s", cube_shell(test, -2, 6), turned_over(test, cube_shell(test, 0, 4)));
    assert_string_equal(judge_with_cube(test, kind, hollow, -1), "");
    hollow =
        spell(test, "%s|%s", cube_shell(test, -2, 6), turned_over(test, cube_shell(test, -1, 5)));
    assert_string_equal(judge_with_cube(test, kind, hollow, -1), "503");
}

static void the_tolerance_forgives_thin_overlaps_and_gaps(void **state) {
    fixture *test = *state;
    const char *kind = "CompositeSolid";
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 3.98, 0, 0, 8, 4, 4), 0.01),
                        "");
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 3.979, 0, 0, 8, 4, 4), 0.01),
                        "501");
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 4.019, 0, 0, 8, 4, 4), 0.01),
                        "");
    assert_string_equal(judge_with_cube(test, kind, box_shell(test, 4.02, 0, 0, 8, 4, 4), 0.01),
                        "503");
    assert_string_equal(judge_with_cube(test, "Solid", box_shell(test, 3.99, 0, 0, 8, 4, 4), 0.01),
                        "");
    assert_string_equal(judge_with_cube(test, "Solid", box_shell(test, 3.99, 0, 0, 8, 4, 4), -1),
                        "601");
}

static void a_level_waits_for_those_below_unless_told_to_keep_going(void **state) {
    fixture *test = *state;
    const char *warped = "0,0,0 0,4,0 4,4,0 4,0,0;0,0,0 4,0,0 4,0,4 0,0,4;4,0,0 4,4,0 4,4,5 4,0,4;"
                         "4,4,0 0,4,0 0,4,4 4,4,5;0,4,0 0,0,0 0,0,4 0,4,4;0,0,4 4,0,4 4,4,5 0,4,4";
    const char *overlapping = spell(test, "%s#%s", warped, cube_shell(test, 3, 6));
    ndt_validate_options options = ndt_validate_defaults();
    assert_string_equal(judge_building(test, "Solid", overlapping, &options).codes, "203");
    options.keep_going = true;
    assert_string_equal(judge_building(test, "Solid", overlapping, &options).codes, "203 601");
    assert_string_equal(judge_building(test, "Solid", without_first_face(warped), &options).codes,
                        "203 302");
    assert_string_equal(judge_building(test, "Solid",
                                       spell(test, "%s;1,1,1 1,1,1 2,2,2", roofed(test, "2,2,-1")),
                                       &options)
                            .codes,
                        "102 306");
}

static void an_ignored_error_stops_nothing_that_can_still_run(void **state) {
    fixture *test = *state;
    ndt_validate_options options = ndt_validate_defaults();
    options.ignored = (int[]){102, 302};
    options.ignored_count = 2;
    const char *repeated = spell(test, "0,0,4 %s", cube_shell(test, 0, 4));
    findings found = judge_building(test, "Solid", repeated, &options);
    assert_int_equal(found.count + found.warning_count, 0);
    assert_string_equal(judge_building(test, "Solid", turned_over(test, repeated), &options).codes,
                        "405");
    found = judge_building(test, "Solid", without_first_face(repeated), &options);
    assert_int_equal(found.count, 0);
    assert_int_equal(found.warning_count, 1);
}

static ndt_status add_to_report(void *report, const ndt_verdict *verdict) {
    return ndt_report_add_verdict(report, verdict);
}

static ndt_status validate_and_report(ndt_context *context, void *data) {
    const char *text = *(const char **)data, *summary = NULL;
    ndt_validate_options options = ndt_validate_defaults();
    options.keep_going = true;
    options.overlap_tol = 0.01;
    ndt_source *source = NULL;
    ndt_report *report = NULL;
    ndt_status status = ndt_source_open_memory(context, "test", text, strlen(text), NULL, &source);
    status = status ? status : ndt_report_create(context, &options, "/dev/null", &report);
    status = status ? status : ndt_report_add_file(report, "test", "CityJSON");
    status = status ? status : ndt_validate(source, &options, add_to_report, report);
    status = status ? status : ndt_report_finish(report);
    status = status ? status : ndt_report_summary(report, &summary);
    REQUIRE(status || strstr(summary, "BUILDINGPARTS_OVERLAP"));
    ndt_report_destroy(report);
    ndt_source_close(source);
    return status;
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    fixture *test = *state;
    const char *parts =
        spell(test, "%s|%s&%s#%s#%s#%s", cube_shell(test, 0, 4),
              turned_over(test, cube_shell(test, 1, 2)), cube_shell(test, 3.0001, 9),
              prism_shell(test, "0,0 9,0 9,9 5,1 0,9", 0, 1), roofed(test, "2,2,-1"),
              without_first_face(cube_shell(test, 0, 4)));
    refuse_each_allocation(validate_and_report,
                           &(const char *){building_file(test, "CompositeSolid", parts)});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_fault_of_a_shell_has_its_code),
        TEST(a_large_shell_is_a_star_only_if_it_wraps_once_without_a_fold),
        TEST(large_faces_are_searched_for_their_neighbours),
        TEST(a_solid_finds_its_own_among_many_cavities),
        TEST(errors_name_the_faces_at_fault),
        TEST(a_hole_may_touch_its_outer_ring_in_a_shell),
        TEST(an_edge_across_a_third_face_is_non_manifold),
        TEST(a_composite_surface_may_be_open_but_must_be_one_oriented_sheet),
        TEST(cavities_lie_inside_and_apart),
        TEST(shells_that_touch_may_cut_the_interior_apart),
        TEST(the_solids_of_a_composite_touch_and_do_not_overlap),
        TEST(the_tolerance_forgives_thin_overlaps_and_gaps),
        TEST(a_level_waits_for_those_below_unless_told_to_keep_going),
        TEST(an_ignored_error_stops_nothing_that_can_still_run),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
