/* Whatever is read, as it is or rounded from its complex, is written as CityJSON that reads back
 * with as many objects and corners. */
#include "harness.h"

#include "support/writing.h"

#include <ndtopo/write.h>

typedef struct tally {
    size_t objects, corners, faults;
} tally;

static ndt_status count_and_close(ndt_source *source, ndt_arena *arena, tally *sum) {
    ndt_feature feature;
    ndt_status status = NDT_OK;
    while ((status = ndt_source_read(source, arena, &feature)) == NDT_OK && feature.object_count) {
        sum->faults += feature.fault != NULL;
        for (uint32_t i = 0; !feature.fault && i < feature.object_count; i++, sum->objects++) {
            for (uint32_t j = 0; j < feature.objects[i].geometry_count; j++) {
                sum->corners += ndt_corner_count(&feature.objects[i].geometries[j].boundaries);
            }
        }
    }
    ndt_source_close(source);
    return status;
}

static ndt_status open_input(ndt_context *context, ndt_text input, ndt_complex **complex,
                             ndt_source **source) {
    NDT_TRY(ndt_source_open_memory(context, "in", input.bytes, input.size, NULL, source));
    if (!complex) {
        return NDT_OK;
    }
    size_t faults = 0;
    ndt_status status =
        *complex ? NDT_OK : ndt_complex_from_source(*source, NULL, complex, &faults);
    ndt_source_close(*source);
    ndt_rounding rounding;
    NDT_TRY(status == NDT_OK ? ndt_rounding_for(*complex, ".json", 0, &rounding) : status);
    return ndt_complex_round(*complex, &rounding, source, &faults);
}

static ndt_status round_trip(ndt_arena *arena, ndt_text input, ndt_complex **complex) {
    ndt_source *source = NULL;
    ndt_text text = {0};
    tally before = {0}, after = {0};
    NDT_TRY(open_input(arena->context, input, complex, &source));
    NDT_TRY(write_and_close(source, input.size % 2 ? ".json" : ".jsonl", arena, &text));
    NDT_TRY(open_input(arena->context, input, complex, &source));
    NDT_TRY(count_and_close(source, arena, &before));
    ndt_status status = open_input(arena->context, text, NULL, &source);
    status = status == NDT_OK ? count_and_close(source, arena, &after) : status;
    REQUIRE(status != NDT_BAD_INPUT && status != NDT_UNSUPPORTED);
    NDT_TRY(status);
    /* A number may outgrow the reader's limits when it is scaled. */
    REQUIRE(after.faults > 0 ||
            (after.objects == before.objects && after.corners == before.corners));
    return NDT_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ndt_arena arena = {0};
    ndt_complex *complex = NULL;
    REQUIRE_OK(ndt_context_create(NULL, &arena.context));
    ndt_context_set_memory_limit(arena.context, (size_t)1 << 28);
    (void)round_trip(&arena, (ndt_text){(const char *)data, size}, NULL);
    (void)round_trip(&arena, (ndt_text){(const char *)data, size}, &complex);
    ndt_complex_destroy(complex);
    ndt_arena_release(&arena);
    REQUIRE(ndt_context_memory_used(arena.context) == 0);
    ndt_context_destroy(arena.context);
    return 0;
}
