/* Sequences of operations on maps: see support/map_script.h. */
#include "harness.h"
#include "support/map_script.h"
#include "support/testing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ndt_context *context = NULL;
    REQUIRE_OK(ndt_context_create(NULL, &context));
    REQUIRE_OK(run_map_script(context, &(map_script){.bytes = data, .size = size}));
    REQUIRE(ndt_context_memory_used(context) == 0);
    ndt_context_destroy(context);
    return 0;
}
