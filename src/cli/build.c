#include "operation.h"

#include <ndtopo/overlay.h>

#include <math.h>

static exit_status run_build(invocation *call) {
    input in = {0};
    ndt_build_options rules = ndt_build_defaults();
    const char *output = NULL;
    double to = NAN;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"to", "D", "climb up to dimension D (default: one step)", .number = &to},
        {"together", NULL, "let all features enclose cells together", .flag = &rules.together},
        PLANARITY_OPTION(&rules.planarity_d2p_tol),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!isnan(to) && (to < 1 || to > NDT_MAX_DIMENSION || to != floor(to))) {
        return complain("--to takes a dimension from 1 to %d", NDT_MAX_DIMENSION);
    }
    rules.to = isnan(to) ? 0 : (int)to;
    exit_status result = check_output(call, output) ? read_input(call, &in) : EXIT_FAILED;
    if (result != EXIT_FAILED) {
        ndt_complex *made = NULL;
        size_t faults = 0;
        ndt_status status = ndt_build(in.complex, &rules, &made, &faults);
        result = worse_of(result, finish_operation(call, status, made, faults, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command build_command = {
    "build", "IN -o OUT", "Make the cells that edges, faces or solids enclose",
    "ndtopo build surfaces.city.json --to 3 -o solids.city.json", run_build};
