#include "input.h"
#include "output.h"

static exit_status run_convert(invocation *call) {
    input in = {0};
    const char *output = NULL;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!check_output(call, output)) {
        return EXIT_FAILED;
    }
    exit_status result = read_input(call, &in);
    if (result != EXIT_FAILED) {
        exit_status written = write_output(call, in.complex, output);
        result = written > result ? written : result;
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command convert_command = {
    "convert", "IN -o OUT", "Write another format, and say what it cannot hold",
    "ndtopo convert city.json --lod 2.2 -o city.cells.json", run_convert};
