#include "input.h"

exit_status open_input(const invocation *call, const input *in, ndt_source **source) {
    if (call->word_count != 1) {
        return complain("%s takes one input file; see `ndtopo %s --help`", call->command->name,
                        call->command->name);
    }
    ndt_read_options options;
    if (!make_read_options(in->primitive, &in->inner_shells, &options)) {
        return EXIT_FAILED;
    }
    ndt_status status = ndt_source_open(call->context, call->words[0], &options, source);
    return status == NDT_OK ? EXIT_DONE : complain_of_failure(call->context);
}

exit_status load_input(const invocation *call, ndt_source *source, input *in) {
    size_t faults = 0;
    ndt_status status = ndt_complex_from_source(source, in->lod, &in->complex, &faults);
    ndt_source_close(source);
    return outcome(call, status, faults);
}

exit_status read_input(const invocation *call, input *in) {
    ndt_source *source = NULL;
    return open_input(call, in, &source) == EXIT_DONE ? load_input(call, source, in) : EXIT_FAILED;
}
