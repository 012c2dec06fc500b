#include "harness.h"
#include "support/testing.h"

#include <ndtopo/formats.h>
#include <ndtopo/validate.h>

#include <string.h>

enum {
    MEMORY_LIMIT = 64 << 20,
};

static ndt_status check_verdict(void *user, const ndt_verdict *verdict) {
    (void)user;
    for (size_t i = 0; i < verdict->error_count; i++) {
        const ndt_error *error = &verdict->errors[i];
        REQUIRE(ndt_code_name((int)error->code) && *error->info);
        REQUIRE(strncmp(error->path, "coid=", strlen("coid=")) == 0);
        REQUIRE(error->location_size > 0 || error->code == NDT_TOO_FEW_POINTS ||
                error->code == NDT_TOO_FEW_POLYGONS || error->code >= NDT_INVALID_INPUT_FILE);
    }
    return NDT_OK;
}

/* The bits of the first byte choose the options, and the rest is the file. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const double overlap_tols[] = {-1, 0, 0.01, 0.5};
    if (size == 0) {
        return 0;
    }
    ndt_validate_options options = ndt_validate_defaults();
    options.keep_going = data[0] & 1;
    options.overlap_tol = overlap_tols[data[0] >> 1 & 3];
    options.snap_tol = data[0] & 8 ? 1.5 : options.snap_tol;
    options.overlaps = data[0] & 16;
    ndt_context *context = NULL;
    REQUIRE_OK(ndt_context_create(NULL, &context));
    ndt_context_set_memory_limit(context, MEMORY_LIMIT);
    ndt_context_set_threads(context, 1);
    ndt_source *source = NULL;
    ndt_status status = ndt_source_open_memory(context, "in", data + 1, size - 1, NULL, &source);
    if (status == NDT_OK) {
        status = ndt_validate(source, &options, check_verdict, NULL);
    }
    ndt_source_close(source);
    REQUIRE(status != NDT_BAD_ARGUMENT && ndt_context_failure(context).status == status);
    REQUIRE(ndt_context_memory_used(context) == 0);
    ndt_context_destroy(context);
    return 0;
}
