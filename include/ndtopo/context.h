/* The context: memory, limits, threads and callbacks for a job, and the details of its failure. */
#ifndef NDTOPO_CONTEXT_H
#define NDTOPO_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The highest dimension of a map, a cell or a space. */
#define NDT_MAX_DIMENSION 16

/* What every fallible call returns. Invalid geometry is a verdict, never a failure. */
typedef enum ndt_status {
    NDT_OK = 0,
    NDT_OUT_OF_MEMORY,  /* the allocator refused, or the context's memory limit was reached */
    NDT_BAD_ARGUMENT,   /* the caller broke a stated precondition */
    NDT_BAD_INPUT,      /* a file or a boundary list is malformed */
    NDT_UNSUPPORTED,    /* the input is well formed, but of a kind that this call does not take */
    NDT_LIMIT_EXCEEDED, /* nesting, digits or counts past the documented limits */
    NDT_IO_FAILED,
    NDT_CANCELLED,
    NDT_NOT_SEWABLE,
    NDT_NOT_APPLICABLE, /* the operation would break the map axioms on these cells */
} ndt_status;

/* The details of a failure. The strings belong to the context and last until its next failure. */
typedef struct ndt_failure {
    ndt_status status;
    const char *message; /* the cause, without the place */
    const char *file;    /* "" if no file is at fault */
    uint64_t line;       /* from 1; 0 if unknown */
    const char *feature; /* an id, or "" */
} ndt_failure;

/* `resize` works like realloc(), and frees the block when `size` is 0. Several threads may call
 * it at once. GMP's temporary numbers do not pass through it. */
typedef struct ndt_allocator {
    void *(*resize)(void *user, void *block, size_t size);
    void *user;
} ndt_allocator;

/* Callbacks may come from any of a job's threads, but never two of one kind at once. */
typedef void ndt_progress_callback(void *user, uint64_t done, uint64_t total /* 0 if unknown */);
typedef bool ndt_cancel_callback(void *user);
typedef void ndt_warning_callback(void *user, const char *message);
typedef void ndt_temporary_callback(void *user, const char *path);

/* One context serves one caller at a time; threads that call the library take one each. */
typedef struct ndt_context ndt_context;

/* The library's version, such as "0.1.0". */
const char *ndt_version(void);

/* A few words on a status, for a failure that has no context. */
const char *ndt_status_text(ndt_status status);

/* Makes a context that uses `allocator`, or malloc() if that is NULL. Destroy it after everything
 * that was made with it. */
ndt_status ndt_context_create(const ndt_allocator *allocator, ndt_context **context);
void ndt_context_destroy(ndt_context *context);

/* The latest failure of a call that used this context. */
ndt_failure ndt_context_failure(const ndt_context *context);

/* 0, the default, is one thread for each core. Results do not depend on the count. */
void ndt_context_set_threads(ndt_context *context, unsigned threads);

/* Calls fail with NDT_OUT_OF_MEMORY rather than hold more than `bytes`. 0 is no limit. */
void ndt_context_set_memory_limit(ndt_context *context, size_t bytes);

/* The bytes that the objects of this context hold now. */
size_t ndt_context_memory_used(const ndt_context *context);

void ndt_context_on_progress(ndt_context *context, ndt_progress_callback *callback, void *user);

/* Long calls ask `callback` now and then, and fail with NDT_CANCELLED once it says true. */
void ndt_context_on_cancel(ndt_context *context, ndt_cancel_callback *callback, void *user);

/* Tells of what was skipped or could not be carried over, where the call still succeeds. */
void ndt_context_on_warning(ndt_context *context, ndt_warning_callback *callback, void *user);

/* An output is written under a temporary name until it is complete. Tells each name before its
 * use, for a program that must remove the file when a signal ends it. `path` lasts only for the
 * call. */
void ndt_context_on_temporary(ndt_context *context, ndt_temporary_callback *callback, void *user);

#ifdef __cplusplus
}
#endif

#endif
