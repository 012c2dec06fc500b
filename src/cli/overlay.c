#include "operation.h"

#include <ndtopo/overlay.h>

#include <stdlib.h>
#include <string.h>

static bool choose_operation(const char *name, ndt_operation *operation) {
    static const char *const names[] = {[NDT_UNION] = "union",
                                        [NDT_INTERSECTION] = "intersection",
                                        [NDT_DIFFERENCE] = "difference"};
    for (ndt_operation known = NDT_UNION; name && known <= NDT_DIFFERENCE; known++) {
        if (strcmp(name, names[known]) == 0) {
            *operation = known;
            return true;
        }
    }
    if (name) {
        complain("--op takes union, intersection or difference, not \"%s\"", name);
    }
    return !name;
}

static exit_status overlay_files(const invocation *call, input *in,
                                 const ndt_overlay_options *options, const char *output,
                                 ndt_complex **complexes) {
    exit_status result = EXIT_DONE;
    for (int i = 0; i < call->word_count && result != EXIT_FAILED; i++) {
        invocation one = *call;
        one.words += i;
        one.word_count = 1;
        in->complex = NULL;
        result = worse_of(result, read_input(&one, in));
        complexes[i] = in->complex;
    }
    if (result == EXIT_FAILED) {
        return result;
    }
    ndt_complex *made = NULL;
    size_t faults = 0;
    ndt_status status = ndt_overlay((const ndt_complex *const *)complexes, (size_t)call->word_count,
                                    options, &made, &faults);
    return worse_of(result, finish_operation(call, status, made, faults, output));
}

static exit_status run_overlay(invocation *call) {
    input in = {0};
    ndt_overlay_options rules = ndt_overlay_defaults();
    const char *output = NULL, *operation = NULL;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"op", "NAME", "make one feature: union, intersection or difference", .text = &operation},
        PLANARITY_OPTION(&rules.planarity_d2p_tol),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!choose_operation(operation, &rules.operation) || !check_output(call, output)) {
        return EXIT_FAILED;
    }
    if (call->word_count == 0) {
        return complain("overlay needs a file; see `ndtopo overlay --help`");
    }
    ndt_complex **complexes = calloc((size_t)call->word_count, sizeof *complexes);
    if (!complexes) {
        return complain("%s", ndt_status_text(NDT_OUT_OF_MEMORY));
    }
    exit_status result = overlay_files(call, &in, &rules, output, complexes);
    for (int i = 0; i < call->word_count; i++) {
        ndt_complex_destroy(complexes[i]);
    }
    free(complexes);
    return result;
}

const command overlay_command = {
    "overlay", "IN... -o OUT", "Cut cells against each other, or combine them",
    "ndtopo overlay house.obj tunnel.obj --op difference -o rest.city.json", run_overlay};
