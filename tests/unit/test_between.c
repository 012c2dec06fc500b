/* The checks between features, on shapes whose answers are known. */
#include "support/buildings.h"
#include "support/reading.h"

#include <ndtopo/report.h>

typedef struct trial {
    const char *files[4]; /* up to a NULL */
    const char *extent;
    ndt_validate_options options;
    fixture *test; /* if the summary is wanted */
    const char *summary;
} trial;

static ndt_status add_to_report(void *report, const ndt_verdict *verdict) {
    return ndt_report_add_verdict(report, verdict);
}

static ndt_status read_with(ndt_context *context, ndt_validation *validation, const char *text,
                            ndt_status (*read)(ndt_validation *, ndt_source *)) {
    ndt_source *source = NULL;
    ndt_status status = ndt_source_open_memory(context, "in", text, strlen(text), NULL, &source);
    status = status ? status : read(validation, source);
    ndt_source_close(source);
    return status;
}

static ndt_status run_trial(ndt_context *context, void *data) {
    trial *self = data;
    ndt_report *report = NULL;
    ndt_validation *validation = NULL;
    ndt_dataset_verdict verdict;
    NDT_TRY(ndt_report_create(context, &self->options, "/dev/null", &report));
    ndt_status status =
        ndt_validation_create(context, &self->options, add_to_report, report, &validation);
    if (status == NDT_OK && self->extent) {
        status = read_with(context, validation, self->extent, ndt_validation_set_extent);
    }
    for (size_t i = 0; status == NDT_OK && self->files[i]; i++) {
        status = ndt_report_add_file(report, "in", "any");
        status =
            status ? status : read_with(context, validation, self->files[i], ndt_validation_add);
    }
    status = status ? status : ndt_validation_finish(validation, &verdict);
    status = status ? status : ndt_report_add_dataset(report, &verdict);
    ndt_validation_destroy(validation);
    status = status ? status : ndt_report_finish(report);
    status = status ? status : ndt_report_summary(report, &self->summary);
    self->summary = status == NDT_OK && self->test ? spell(self->test, "%s", self->summary) : "";
    ndt_report_destroy(report);
    return status;
}

static trial trial_of(fixture *test, const char *first, const char *second) {
    trial made = {{first, second}, .options = ndt_validate_defaults(), .test = test};
    made.options.overlaps = true;
    return made;
}

static const char *summary_of(trial *self) {
    REQUIRE_OK(run_trial(self->test->context, self));
    return self->summary;
}

static const char *solid(fixture *test, const char *parts) {
    return building_file(test, "Solid", parts);
}

static const char *hollow(fixture *test) {
    return spell(test, "%s|%s", cube_shell(test, 0, 6), turned_over(test, cube_shell(test, 1, 4)));
}

static void a_cavity_is_a_gap_unless_it_is_filled(void **state) {
    fixture *test = *state;
    trial run = trial_of(test, solid(test, hollow(test)), solid(test, cube_shell(test, 1, 4)));
    run.options.partition = true;
    ASSERT_CONTAINS(summary_of(&run), "2 files: valid");
    run.files[1] = solid(test, cube_shell(test, 2, 3));
    ASSERT_CONTAINS(summary_of(&run), "INVALID, 1 gap among 2 features");
    ASSERT_CONTAINS(run.summary, "822, a volume of 26 is covered by no feature");
    run.options.overlap_tol = 0.5;
    ASSERT_CONTAINS(summary_of(&run), "2 files: valid");
    run.options.overlap_tol = 0.499;
    ASSERT_CONTAINS(summary_of(&run), "gaps: 1, with a total volume of 26");
}

static void a_building_and_its_parts_are_one_feature(void **state) {
    fixture *test = *state;
    const char *halves =
        spell(test, "%s#%s", box_shell(test, 0, 0, 0, 1, 2, 2), box_shell(test, 1, 0, 0, 2, 2, 2));
    trial run = trial_of(test, solid(test, halves), solid(test, cube_shell(test, 0, 3)));
    run.options.overlap_tol = 0.75;
    ASSERT_CONTAINS(summary_of(&run), "overlapping pairs: 1, with a total volume of 8\n");
}

static void overlaps_within_a_feature_are_measured_on_request(void **state) {
    fixture *test = *state;
    ndt_validate_options options = ndt_validate_defaults();
    const char *parts = spell(test, "%s#%s", hollow(test), cube_shell(test, 3, 7));
    REQUIRE(judge_building(test, "Solid", parts, &options).first.measure == 0);
    options.overlaps = true;
    findings found = judge_building(test, "Solid", parts, &options);
    REQUIRE(found.first.code == NDT_BUILDINGPARTS_OVERLAP && found.first.measure == 26);
    parts = spell(test, "%s&%s", cube_shell(test, 0, 1),
                  tetrahedron_shell(test, (double[]){0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2}));
    found = judge_building(test, "CompositeSolid", parts, &options);
    REQUIRE(found.first.code == NDT_INTERSECTION_SOLIDS && found.first.measure == 5.0 / 6);
}

static const char *pinched(fixture *test) {
    return spell(test, "%s;%s", cube_shell(test, 0, 2), box_shell(test, 2, 2, 0, 4, 4, 2));
}

static void an_invalid_feature_takes_part_only_if_asked_and_able(void **state) {
    fixture *test = *state;
    trial run = trial_of(test, solid(test, pinched(test)), solid(test, cube_shell(test, 1, 3)));
    ASSERT_CONTAINS(summary_of(&run), "(1 more left out as invalid): no fault");
    ASSERT_CONTAINS(run.summary, "warning: coid=b: left out of the checks between features");
    run.options.keep_going = true;
    ASSERT_CONTAINS(summary_of(&run), "overlapping pairs: 1, with a total volume of 2\n");
    run.files[0] = solid(test, without_first_face(cube_shell(test, 0, 2)));
    ASSERT_CONTAINS(summary_of(&run), "between features: it is not closed");
    run.files[0] =
        solid(test, spell(test, "%s|%s", cube_shell(test, 0, 2), cube_shell(test, 5, 6)));
    ASSERT_CONTAINS(summary_of(&run), "between features: it crosses itself");
}

static void an_instance_stands_where_it_is_placed(void **state) {
    fixture *test = *state;
    ndt_text trees = requoted(
        test, "{'type':'CityJSON','version':'2.0','vertices':[[1,0,0]],'geometry-templates':{"
              "'vertices-templates':[[0,0,0],[1,0,0],[0,1,0],[0,0,1]],'templates':[{'type':'Solid',"
              "'lod':'2','boundaries':[[[[0,2,1]],[[0,1,3]],[[1,2,3]],[[0,3,2]]]]}]},"
              "'CityObjects':{'tree':{'type':'SolitaryVegetationObject','geometry':[{'type':"
              "'GeometryInstance','template':0,'boundaries':[0],'transformationMatrix':"
              "[-4,0,0,0,0,3,0,0,0,0,8,0,0,0,0,1]}]}}}");
    trial run =
        trial_of(test, ndt_text_string(&test->arena, trees), solid(test, cube_shell(test, 0, 9)));
    ASSERT_CONTAINS(summary_of(&run), "a volume of 9.25 is shared with tree");
}

static const char *intervals(fixture *test, const char *features) {
    return ndt_text_string(
        &test->arena,
        requoted(test, spell(test,
                             "{'type':'CellComplex','version':1,'vertices':[[0],[2],[3],[5],[9]],"
                             "'cells':[[[2,0],[1,2],[3,4],[0,3]]],'features':[%s]}",
                             features)));
}

static void intervals_are_compared_one_level_at_a_time(void **state) {
    fixture *test = *state;
    trial run = trial_of(test,
                         intervals(test, "{'cells':[0],'lod':1},{'cells':[1,2],'lod':'1'},"
                                         "{'cells':[3],'lod':'2'}"),
                         NULL);
    run.options.partition = true;
    ASSERT_CONTAINS(summary_of(&run), "pairs: 1, with a total length of 1\n"
                                      "    gaps: 1, with a total length of 2\n"
                                      "  Between 1 feature in 1D at LoD 2: no fault");
}

static void an_extent_must_be_a_solid_of_the_same_space(void **state) {
    fixture *test = *state;
    trial run = trial_of(test, solid(test, cube_shell(test, 0, 2)), NULL);
    run.extent = solid(test, without_first_face(cube_shell(test, 0, 2)));
    assert_int_equal(run_trial(test->context, &run), NDT_BAD_INPUT);
    run.extent = building_file(test, "MultiSurface", cube_shell(test, 0, 2));
    assert_int_equal(run_trial(test->context, &run), NDT_BAD_INPUT);
    run.extent = intervals(test, "{'cells':[0]}");
    assert_int_equal(run_trial(test->context, &run), NDT_BAD_ARGUMENT);
    run.extent = run.files[0];
    run.files[0] = building_file(test, "MultiSurface", cube_shell(test, 0, 2));
    ASSERT_CONTAINS(summary_of(&run), "gaps: 1, with a total volume of 8\n");
    ASSERT_CONTAINS(run.summary, "Not compared, for want of a solid: 1 feature");
}

static void running_out_of_memory_is_a_clean_failure(void **state) {
    fixture *test = *state;
    const char *corner = tetrahedron_shell(test, (double[]){0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2});
    const char *moved = tetrahedron_shell(test, (double[]){1, 0, 0, 3, 0, 0, 1, 2, 0, 1, 0, 2});
    trial run = trial_of(NULL, intervals(test, "{'cells':[0]},{'cells':[1,2]}"), NULL);
    run.options.overlap_tol = 0.01;
    run.extent = intervals(test, "{'cells':[3]}");
    refuse_each_allocation(run_trial, &run);
    run.extent = NULL;
    run.options.keep_going = true;
    run.files[0] = solid(test, spell(test, "%s#%s", corner, moved));
    run.files[1] = solid(test, spell(test, "%s|%s", corner, corner));
    run.files[2] = solid(test, moved);
    refuse_each_allocation(run_trial, &run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_cavity_is_a_gap_unless_it_is_filled),
        TEST(a_building_and_its_parts_are_one_feature),
        TEST(overlaps_within_a_feature_are_measured_on_request),
        TEST(an_invalid_feature_takes_part_only_if_asked_and_able),
        TEST(an_instance_stands_where_it_is_placed),
        TEST(intervals_are_compared_one_level_at_a_time),
        TEST(an_extent_must_be_a_solid_of_the_same_space),
        TEST(running_out_of_memory_is_a_clean_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
