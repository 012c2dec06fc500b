#include "support/buildings.h"

#define SQUARE "0,0,0 10,0,0 10,10,0 0,10,0"

static findings judge_face(fixture *test, const char *face, const ndt_validate_options *options) {
    return judge_building(test, "MultiSurface", face, options);
}

static void each_fault_of_a_face_has_its_code(void **state) {
    static const struct {
        const char *codes, *face;
    } cases[] = {
        {"", SQUARE},
        {"", "0,0,0 5,0,0 10,0,0 10,10,0 5,2,0 0,10,0"},
        {"", SQUARE "/2,2,0 2,4,0 4,2,0/4,2,0 6,4,0 6,2,0"},
        {"", SQUARE "/5,0,0 4,2,0 6,2,0"},
        {"", SQUARE "/0,0,0 1,4,0 2,4,0/0,0,0 4,2,0 4,1,0"},
        {"101", "0,0,0 1,0,0"},
        {"101", SQUARE "/1,1,0"},
        {"102", "0,0,0 1,0,0 1,0,0 0,1,0"},
        {"102", "0,0,0 1,0,0 0,1,0 0,0,0"},
        {"102", "0,0,0 1,0,0 1,0.0009,0 0,1,0"},
        {"104", "0,0,0 1,1,1 2,2,2"},
        {"104", "0,0,0 10,10,0 10,0,0 0,10,0"},
        {"104", "0,0,0 10,0,0 10,10,0 5,0,0 0,10,0"},
        {"104", "0,0,0 10,0,0 12,0,0 10,0,0 10,10,0"},
        {"104", "0,10,0 -6,-8,0 9,3,0 -9,3,0 6,-8,0"},
        {"104", "0,0,0 1,1,0 -3,3,0 -3,-4,0 5,-4,0 5,5,0 -1,1,0"},
        {"201", SQUARE "/8,2,0 8,4,0 12,3,0"},
        {"201", SQUARE "/2,0,0 3,2,0 4,0,0"},
        {"201", SQUARE "/4,0,0 5,2,0 6,0,0 5,-2,0"},
        {"201 208", SQUARE "/8,2,0 12,3,0 8,4,0"},
        {"202", SQUARE "/2,2,0 2,4,0 4,2,0/4,2,0 2,2,0 2,4,0"},
        {"202", SQUARE "/0,10,0 10,10,0 10,0,0 0,0,0"},
        {"203", "0,0,0 10,0,0 10,10,0.05 0,10,0"},
        {"203", "0,0,0 10,10,0 10,0,0 0,10,1"},
        {"204", "0,0,0 5,0,0 5.002,0,0.008 10,0,0.008 10,9,0.008 5.002,9,0.008 5,9,0 0,9,0"},
        {"205", SQUARE "/0,5,0 5,7,0 10,5,0"},
        {"205", SQUARE "/0,5,0 2,7,0 5,5,0/5,5,0 7,7,0 10,5,0"},
        {"206", SQUARE "/12,2,0 12,4,0 14,2,0"},
        {"206", SQUARE "/10,5,0 12,7,0 12,3,0"},
        {"207", SQUARE "/1,1,0 1,9,0 9,1,0/2,2,0 2,3,0 3,2,0"},
        {"207", SQUARE "/1,1,0 2,3,0 3,2,0/1,1,0 1,9,0 9,1,0"},
        {"208", SQUARE "/2,2,0 4,2,0 2,4,0"},
        {"902", SQUARE ";"},
    };
    fixture *test = *state;
    for (size_t i = 0; i < NDT_COUNT_OF(cases); i++) {
        const char *face = cases[i].face;
        for (int variant = 0; variant < 6; variant++) {
            assert_string_equal(spell(test, "%s for %s", judge_face(test, face, NULL).codes, face),
                                spell(test, "%s for %s", cases[i].codes, face));
            face = shuffled_faces(test, turned_over(test, face));
        }
    }
}

static void an_error_says_where_and_why(void **state) {
    findings found = judge_face(*state, SQUARE ";0,0,7 10,10,7 10,0,7 0,10,7", NULL);
    assert_string_equal(found.all, "104 coid=p0|geom=0|face=1: ring 0 crosses itself");
    assert_location(&found.first, 5, 5, 7);
}

static void snapping_is_strict_and_by_distance(void **state) {
    ASSERT_CODES(*state, "MultiSurface", "0,0,0 1,0,0 1,0.001,0", "");
    ASSERT_CODES(*state, "MultiSurface", "0,0,0 1,0,0 1.0006,0.0008,0", "");
    ASSERT_CODES(*state, "MultiSurface", "0,0,0 1,0,0 1.0006,0.00079999999999999999999,0", "102");
    ASSERT_CODES(*state, "MultiSurface",
                 "522.12,238.44,14.293 514.876,247.103,14.293 514.876,247.103,14.292", "");
    ndt_validate_options options = ndt_validate_defaults();
    options.snap_tol = 0;
    assert_string_equal(judge_face(*state, "0,0,0 1,0,0 1,1e-30,0", &options).codes, "");
    assert_string_equal(judge_face(*state, "0,0,0 1,0,0 1.0,0,0 0,1,0", &options).codes, "102");
}

static void a_snapped_vertex_claims_no_other(void **state) {
    /* The second becomes the first. The third is near the second only, and so stays. */
    ASSERT_CODES(*state, "MultiSurface",
                 "0,0,0 1,0,0 0,1,0;0.0008,0,0 1,0,1 0,1,1;0.0016,0,0 0,0,0 0,0,1", "");
}

static void planarity_follows_the_tolerances(void **state) {
    /* Each corner of this saddle is 0.01 from the plane that fits it. */
    const char *saddle = "0,0,0.01 10,0,-0.01 10,10,0.01 0,10,-0.01";
    ndt_validate_options options = ndt_validate_defaults();
    assert_string_equal(judge_face(*state, saddle, &options).codes, "");
    options.planarity_n_tol = 0.16;
    assert_string_equal(judge_face(*state, saddle, &options).first.info,
                        "a triangle tilts 0.1621 degrees from the fitted plane (tolerance 0.16)");
    options.planarity_d2p_tol = 0.00999;
    assert_string_equal(judge_face(*state, saddle, &options).first.info,
                        "a vertex is 0.01 from the fitted plane (tolerance 0.00999)");
    options.planarity_d2p_tol = options.planarity_n_tol = 0;
    assert_string_equal(
        judge_face(*state, "0,0,0 0.1,0.2,0.3 0.4,0.3,0.7 0.3,0.1,0.4", &options).codes, "");
    assert_string_equal(judge_face(*state, "0,0,0 1,0,0 1,1,1e-200 0,1,0", &options).codes, "203");
}

static void a_sliver_finer_than_doubles_still_tilts(void **state) {
    ndt_validate_options options = ndt_validate_defaults();
    options.snap_tol = 0;
    assert_string_equal(
        judge_face(*state, "0,0,0 9,0,0 9,9,0 0,9,0/4,1e-40,1e-39 3,1,0 5,1,0", &options).codes,
        "204");
    assert_string_equal(
        judge_face(*state, "0,0,0 9,0,0 9,9,0 0,9,0/4,1e-40,1e-42 3,1,0 5,1,0", &options).codes,
        "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_fault_of_a_face_has_its_code),  TEST(an_error_says_where_and_why),
        TEST(snapping_is_strict_and_by_distance), TEST(a_snapped_vertex_claims_no_other),
        TEST(planarity_follows_the_tolerances),   TEST(a_sliver_finer_than_doubles_still_tilts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
