#include "output.h"

#include <ndtopo/write.h>

bool check_output(const invocation *call, const char *path) {
    const char *name = call->command->name;
    if (!path) {
        complain("%s needs -o FILE; see `ndtopo %s --help`", name, name);
    } else if (call->precision < 0) {
        complain("--precision takes a positive number such as 0.001");
    } else if (ndt_check_output_name(call->context, path) != NDT_OK) {
        complain_of_failure(call->context);
    } else {
        return true;
    }
    return false;
}

exit_status write_source(const invocation *call, ndt_source *source, const char *lod,
                         const char *path) {
    size_t faults = 0;
    cancel_on_interrupt(call->context);
    ndt_status status = ndt_source_write(source, lod, path, &faults);
    ndt_source_close(source);
    return outcome(call, status, faults);
}

exit_status write_output(const invocation *call, const ndt_complex *complex, const char *path) {
    ndt_rounding rounding;
    ndt_status status = ndt_rounding_for(complex, path, call->precision, &rounding);
    if (status == NDT_OK && rounding.coordinates == NDT_EXACT_COORDINATES) {
        cancel_on_interrupt(call->context);
        return outcome(call, ndt_complex_write(complex, path), 0);
    }
    ndt_source *source = NULL;
    size_t damaged = 0;
    status = status == NDT_OK ? ndt_complex_round(complex, &rounding, &source, &damaged) : status;
    exit_status rounded = outcome(call, status, damaged);
    exit_status written = source ? write_source(call, source, NULL, path) : rounded;
    return worse_of(written, rounded);
}
