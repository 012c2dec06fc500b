#include "input.h"
#include "output.h"

#include <ndtopo/write.h>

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
    ndt_source *source = NULL;
    if (!check_output(call, output) || open_input(call, &in, &source) != EXIT_DONE) {
        return EXIT_FAILED;
    }
    if (call->precision == 0 && ndt_source_fits(source, output)) {
        return write_source(call, source, in.lod, output);
    }
    exit_status result = load_input(call, source, &in);
    if (result != EXIT_FAILED) {
        result = worse_of(result, write_output(call, in.complex, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command convert_command = {
    "convert", "IN -o OUT", "Write another format, and say what it cannot hold",
    "ndtopo convert city.json --lod 2.2 -o city.cells.json", run_convert};
