/* Whatever a file holds, its complex has a map that obeys the axioms, and can be measured. */
#include "harness.h"

#include <ndtopo/formats.h>
#include <ndtopo/write.h>

#include <stdlib.h>

static void examine(ndt_complex *complex) {
    const ndt_map *map = NULL;
    ndt_map_fault fault;
    if (ndt_complex_map(complex, &map) != NDT_OK) {
        return;
    }
    if (ndt_map_check(map, &fault) == NDT_OK && fault.kind != NDT_MAP_SOUND) {
        abort();
    }
    ndt_status status = ndt_complex_describe(complex, false, "/dev/null");
    if (status != NDT_OK && status != NDT_OUT_OF_MEMORY) {
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ndt_context *context = NULL;
    ndt_source *source = NULL;
    ndt_complex *complex = NULL;
    size_t faults = 0;
    if (ndt_context_create(NULL, &context) != NDT_OK) {
        return 0;
    }
    ndt_context_set_memory_limit(context, (size_t)1 << 28);
    if (ndt_source_open_memory(context, "input", data, size, NULL, &source) == NDT_OK &&
        ndt_complex_from_source(source, NULL, &complex, &faults) == NDT_OK) {
        examine(complex);
    }
    ndt_complex_destroy(complex);
    ndt_source_close(source);
    if (ndt_context_memory_used(context) != 0) {
        abort();
    }
    ndt_context_destroy(context);
    return 0;
}
