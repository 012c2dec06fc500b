#include "axes.h"
#include "operation.h"

#include <ndtopo/slice.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct request {
    const char *output, *at, *plane;
    double tolerance;
} request;

static exit_status cut(const invocation *call, const ndt_complex *complex, request asked) {
    ndt_complex *made = NULL;
    ndt_slice_summary summary;
    ndt_status status = NDT_OK;
    if (asked.at) {
        size_t size = strcspn(asked.at, "=");
        int axis = find_axis(asked.at, size, ndt_complex_space(complex));
        if (axis < 0) {
            return EXIT_FAILED;
        }
        status = ndt_slice_at(complex, axis, asked.at + size + 1, asked.tolerance, &made, &summary);
    } else {
        word_list terms;
        char *copy = split_at_commas(asked.plane, &terms);
        if (!copy) {
            return EXIT_FAILED;
        }
        status =
            ndt_slice_plane(complex, terms.items, terms.count, asked.tolerance, &made, &summary);
        free(copy);
    }
    if (status == NDT_OK && summary.missed > 0) {
        clear_progress();
        fprintf(stderr, "ndtopo: left out: %zu feature%s that the cut misses\n", summary.missed,
                summary.missed == 1 ? "" : "s");
    }
    return finish_operation(call, status, made, summary.faults, asked.output);
}

static exit_status run_slice(invocation *call) {
    input in = {0};
    request asked = {.tolerance = 0.01};
    const option options[] = {
        OUTPUT_OPTIONS(call, &asked.output),
        {"at", "AXIS=V", "cut across x, y, z, w or an index, and drop that axis",
         .text = &asked.at},
        {"plane", "A,B,...,D", "cut at A*x + B*y + ... = D, and keep all axes",
         .text = &asked.plane},
        PLANARITY_OPTION(&asked.tolerance),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!asked.at == !asked.plane || (asked.at && !strchr(asked.at, '='))) {
        return complain("slice needs either --at AXIS=V, such as --at z=1.5, or --plane A,B,...,D");
    }
    exit_status result = check_output(call, asked.output) ? read_input(call, &in) : EXIT_FAILED;
    if (result != EXIT_FAILED) {
        result = worse_of(result, cut(call, in.complex, asked));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command slice_command = {"slice", "IN -o OUT", "Cut a model by a hyperplane, exactly",
                               "ndtopo slice campus.cells.json --at w=1985 -o 1985.city.json",
                               run_slice};
