#include "input.h"

#include <ndtopo/write.h>

static exit_status run_convert(invocation *call) {
    input in = {0};
    const char *output = NULL;
    const option options[] = {
        {"output", "FILE", "where to write; its ending picks the format", 'o', .text = &output},
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!output) {
        return complain("convert needs -o FILE; see `ndtopo convert --help`");
    }
    if (ndt_check_output_name(call->context, output) != NDT_OK) {
        return complain_of_failure(call->context);
    }
    exit_status result = read_input(call, &in);
    if (result != EXIT_FAILED) {
        cancel_on_interrupt(call->context);
        if (ndt_complex_write(in.complex, output) != NDT_OK) {
            result = complain_of_failure(call->context);
        }
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command convert_command = {
    "convert", "IN -o OUT", "Write another format, and say what it cannot hold",
    "ndtopo convert city.json --lod 2.2 -o city.cells.json", run_convert};
