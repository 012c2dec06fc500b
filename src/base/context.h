/* Failures, warnings and heap memory. Everything here may be called from several threads. */
#ifndef NDT_BASE_CONTEXT_H
#define NDT_BASE_CONTEXT_H

#include <ndtopo/context.h>

#define NDT_PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

/* Returns from the calling function if `call` fails. */
#define NDT_TRY(call)                                                                              \
    do {                                                                                           \
        ndt_status tried_ = (call);                                                                \
        if (tried_ != NDT_OK) {                                                                    \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

#define NDT_MIN(a, b) ((a) < (b) ? (a) : (b))
#define NDT_MAX(a, b) ((a) > (b) ? (a) : (b))
#define NDT_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The index that stands for no item. */
#define NDT_NONE UINT32_MAX

/* Where a failure lies. Any member may be NULL or 0. */
typedef struct ndt_place {
    const char *file;
    uint64_t line;
    const char *feature;
} ndt_place;

void ndt_record_failure(ndt_context *context, ndt_status status, ndt_place place,
                        const char *format, ...) NDT_PRINTF(4, 5);

/* Record a failure and yield `status`. They are macros so that analysers can see the result. */
#define NDT_FAIL_AT(context, status, place, ...)                                                   \
    (ndt_record_failure(context, status, place, __VA_ARGS__), (status))
#define NDT_FAIL(context, status, ...) NDT_FAIL_AT(context, status, (ndt_place){0}, __VA_ARGS__)

/* Makes a context that draws on the memory of another, and keeps its warnings and its other
 * failures to itself. */
ndt_status ndt_context_create_quiet(ndt_context *context, ndt_context **quiet);

void ndt_warn(ndt_context *context, const char *format, ...) NDT_PRINTF(2, 3);

void ndt_announce_temporary(ndt_context *context, const char *path);

/* Passes progress on, and fails with NDT_CANCELLED if the caller wants to stop. */
ndt_status ndt_progress(ndt_context *context, uint64_t done, uint64_t total);

/* Only the latter, for a step that cannot say how far it is. */
ndt_status ndt_check_cancel(ndt_context *context);

/* How many threads a job may use: at least 1. */
unsigned ndt_thread_count(const ndt_context *context);

/* Like realloc() for `count` items, within the context's limit. On failure it records
 * NDT_OUT_OF_MEMORY, leaves `block` as it was and returns NULL. */
void *ndt_heap_resize(ndt_context *context, void *block, size_t count, size_t size);
void *ndt_heap_zeroed(ndt_context *context, size_t count, size_t size);
void ndt_heap_free(ndt_context *context, void *block);

#endif
