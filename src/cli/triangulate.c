#include "operation.h"

#include <ndtopo/triangulate.h>

#include <stdio.h>

static exit_status triangulate(const invocation *call, ndt_complex *complex, double tolerance,
                               const char *output) {
    ndt_triangulation_summary summary;
    ndt_status status = ndt_complex_triangulate(complex, tolerance, &summary);
    exit_status result = outcome(call, status, summary.faults);
    if (result == EXIT_FAILED) {
        return result;
    }
    if (summary.new_points > 0) {
        fprintf(stderr, "ndtopo: %zu new point%s in %zu cell%s\n", summary.new_points,
                summary.new_points == 1 ? "" : "s", summary.cells_with_new_points,
                summary.cells_with_new_points == 1 ? "" : "s");
    }
    return worse_of(result, write_output(call, complex, output));
}

static exit_status run_triangulate(invocation *call) {
    input in = {0};
    const char *output = NULL;
    double tolerance = 0.01;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        PLANARITY_OPTION(&tolerance),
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
        result = worse_of(result, triangulate(call, in.complex, tolerance, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command triangulate_command = {
    "triangulate", "IN -o OUT", "Fill each cell with triangles, tetrahedra or higher simplices",
    "ndtopo triangulate city.json --lod 2.2 -o city.vtk", run_triangulate};
