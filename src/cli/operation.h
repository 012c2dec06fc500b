/* What the commands share that turn complexes into a new one. */
#ifndef NDT_CLI_OPERATION_H
#define NDT_CLI_OPERATION_H

#include "input.h"
#include "output.h"

#define PLANARITY_OPTION(tolerance)                                                                \
    {                                                                                              \
        "planarity_d2p_tol", "D", "how far a vertex may be from its plane (0.01)",                 \
            .number = (tolerance)                                                                  \
    }

static inline exit_status worse_of(exit_status a, exit_status b) {
    return a > b ? a : b;
}

/* Complains of the operation's failure, or writes its result, which it destroys. */
static inline exit_status finish_operation(const invocation *call, ndt_status status,
                                           ndt_complex *made, size_t faults, const char *output) {
    clear_progress();
    exit_status result =
        status == NDT_OK ? write_output(call, made, output) : complain_of_failure(call->context);
    ndt_complex_destroy(made);
    return worse_of(result, faults > 0 ? EXIT_INVALID : EXIT_DONE);
}

#endif
