#include "input.h"

#include <ndtopo/write.h>

static exit_status run_info(invocation *call) {
    input in = {0};
    bool as_json = false;
    const option options[] = {
        {"json", NULL, "write JSON, with every feature", .flag = &as_json},
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    exit_status result = read_input(call, &in);
    ndt_context_on_progress(call->context, NULL, NULL); /* it would run into the output */
    if (result != EXIT_FAILED && ndt_complex_describe(in.complex, as_json, "-") != NDT_OK) {
        result = complain_of_failure(call->context);
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command info_command = {"info", "IN", "Count cells and darts, and measure each feature",
                              "ndtopo info city.json --lod 2.2", run_info};
