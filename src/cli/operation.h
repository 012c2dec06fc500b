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

/* Complains of the operation's failure, or writes its result, which it destroys. */
static inline exit_status finish_operation(const invocation *call, ndt_status status,
                                           ndt_complex *made, size_t faults, const char *output) {
    exit_status result = outcome(call, status, faults);
    if (result != EXIT_FAILED) {
        result = worse_of(result, write_output(call, made, output));
    }
    ndt_complex_destroy(made);
    return result;
}

#endif
