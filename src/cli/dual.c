#include "operation.h"

#include <ndtopo/slice.h>

#include <math.h>

static exit_status run_dual(invocation *call) {
    input in = {0};
    const char *output = NULL;
    double dimension = 0, tolerance = 0.01;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"dimension", "D", "put the points in the D-cells (default: the highest)",
         .number = &dimension},
        PLANARITY_OPTION(&tolerance),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (dimension < 0 || dimension > NDT_MAX_DIMENSION || dimension != floor(dimension)) {
        return complain("--dimension takes a whole number from 1 to %d", NDT_MAX_DIMENSION);
    }
    exit_status result = check_output(call, output) ? read_input(call, &in) : EXIT_FAILED;
    if (result != EXIT_FAILED) {
        ndt_complex *made = NULL;
        size_t faults = 0;
        ndt_status status = ndt_dual(in.complex, (int)dimension, tolerance, &made, &faults);
        result = worse_of(result, finish_operation(call, status, made, faults, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command dual_command = {"dual", "IN -o OUT",
                              "Put a point in each cell, and join those of neighbours",
                              "ndtopo dual rooms.cells.json -o network.obj", run_dual};
