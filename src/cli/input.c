#include "input.h"

exit_status read_input(const invocation *call, input *in) {
    if (call->word_count != 1) {
        return complain("%s takes one input file; see `ndtopo %s --help`", call->command->name,
                        call->command->name);
    }
    ndt_read_options options;
    if (!make_read_options(in->primitive, &in->inner_shells, &options)) {
        return EXIT_FAILED;
    }
    ndt_source *source = NULL;
    size_t faults = 0;
    ndt_status status = ndt_source_open(call->context, call->words[0], &options, &source);
    if (status == NDT_OK) {
        status = ndt_complex_from_source(source, in->lod, &in->complex, &faults);
        ndt_source_close(source);
    }
    clear_progress();
    if (status != NDT_OK) {
        return complain_of_failure(call->context);
    }
    return faults > 0 ? EXIT_INVALID : EXIT_DONE;
}
