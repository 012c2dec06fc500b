#include "base/context.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MAX_THREADS = 256,
    MESSAGE_SIZE = 1024,
    HUGE_BLOCK = 1 << 22,
};

struct ndt_context {
    ndt_allocator allocator;
    atomic_size_t memory_used;
    size_t memory_limit;
    unsigned threads;

    pthread_mutex_t callback_lock;
    ndt_progress_callback *on_progress;
    ndt_cancel_callback *on_cancel;
    ndt_warning_callback *on_warning;
    ndt_temporary_callback *on_temporary;
    void *progress_user, *cancel_user, *warning_user, *temporary_user;

    pthread_mutex_t failure_lock;
    ndt_status status;
    uint64_t line;
    char message[MESSAGE_SIZE], file[4096], feature[256];
};

/* Precedes each heap block, so that freeing can settle the account. */
typedef struct block_header {
    _Alignas(max_align_t) size_t size;
} block_header;

const char *ndt_version(void) {
    return NDT_VERSION;
}

const char *ndt_status_text(ndt_status status) {
    static const char *const texts[] = {
        [NDT_OK] = "no failure",
        [NDT_OUT_OF_MEMORY] = "out of memory",
        [NDT_BAD_ARGUMENT] = "bad argument",
        [NDT_BAD_INPUT] = "malformed input",
        [NDT_UNSUPPORTED] = "unsupported input",
        [NDT_LIMIT_EXCEEDED] = "limit exceeded",
        [NDT_IO_FAILED] = "reading or writing failed",
        [NDT_CANCELLED] = "cancelled",
        [NDT_NOT_SEWABLE] = "not sewable",
        [NDT_NOT_APPLICABLE] = "the operation does not apply to these cells",
    };
    return (size_t)status < NDT_COUNT_OF(texts) ? texts[status] : "unknown status";
}

/* Large tables are read at random, and with small pages miss the address cache most of the time. */
static void ask_for_huge_pages(char *block, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise(block - lead, size + lead, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}

static void *system_resize(void *user, void *block, size_t size) {
    (void)user;
    if (size == 0) {
        free(block);
        return NULL;
    }
    block = realloc(block, size);
    if (block && size >= HUGE_BLOCK) {
        ask_for_huge_pages(block, size);
    }
    return block;
}

ndt_status ndt_context_create(const ndt_allocator *allocator, ndt_context **context) {
    ndt_allocator chosen = allocator ? *allocator : (ndt_allocator){system_resize, NULL};
    *context = chosen.resize(chosen.user, NULL, sizeof **context);
    if (!*context) {
        return NDT_OUT_OF_MEMORY;
    }
    **context = (ndt_context){.allocator = chosen};
    pthread_mutex_init(&(*context)->callback_lock, NULL);
    pthread_mutex_init(&(*context)->failure_lock, NULL);
    return NDT_OK;
}

static void *resize_within(void *context, void *block, size_t size) {
    if (size == 0) {
        ndt_heap_free(context, block);
        return NULL;
    }
    return ndt_heap_resize(context, block, size, 1);
}

ndt_status ndt_context_create_quiet(ndt_context *context, ndt_context **quiet) {
    return ndt_context_create(&(ndt_allocator){resize_within, context}, quiet);
}

void ndt_context_destroy(ndt_context *context) {
    if (context) {
        pthread_mutex_destroy(&context->callback_lock);
        pthread_mutex_destroy(&context->failure_lock);
        context->allocator.resize(context->allocator.user, context, 0);
    }
}

ndt_failure ndt_context_failure(const ndt_context *context) {
    return (ndt_failure){context->status, context->message, context->file, context->line,
                         context->feature};
}

void ndt_context_set_threads(ndt_context *context, unsigned threads) {
    context->threads = threads;
}

void ndt_context_set_memory_limit(ndt_context *context, size_t bytes) {
    context->memory_limit = bytes;
}

size_t ndt_context_memory_used(const ndt_context *context) {
    return context->memory_used;
}

void ndt_context_on_progress(ndt_context *context, ndt_progress_callback *callback, void *user) {
    context->on_progress = callback;
    context->progress_user = user;
}

void ndt_context_on_cancel(ndt_context *context, ndt_cancel_callback *callback, void *user) {
    context->on_cancel = callback;
    context->cancel_user = user;
}

void ndt_context_on_temporary(ndt_context *context, ndt_temporary_callback *callback, void *user) {
    context->on_temporary = callback;
    context->temporary_user = user;
}

void ndt_context_on_warning(ndt_context *context, ndt_warning_callback *callback, void *user) {
    context->on_warning = callback;
    context->warning_user = user;
}

void ndt_record_failure(ndt_context *context, ndt_status status, ndt_place place,
                        const char *format, ...) {
    /* The arguments may quote the failure that this one replaces, so format aside first. */
    char message[MESSAGE_SIZE], file[sizeof context->file], feature[sizeof context->feature];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    snprintf(file, sizeof file, "%s", place.file ? place.file : "");
    snprintf(feature, sizeof feature, "%s", place.feature ? place.feature : "");

    pthread_mutex_lock(&context->failure_lock);
    context->status = status;
    context->line = place.line;
    memcpy(context->message, message, strlen(message) + 1);
    memcpy(context->file, file, strlen(file) + 1);
    memcpy(context->feature, feature, strlen(feature) + 1);
    pthread_mutex_unlock(&context->failure_lock);
}

void ndt_warn(ndt_context *context, const char *format, ...) {
    if (!context->on_warning) {
        return;
    }
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    pthread_mutex_lock(&context->callback_lock);
    context->on_warning(context->warning_user, message);
    pthread_mutex_unlock(&context->callback_lock);
}

void ndt_announce_temporary(ndt_context *context, const char *path) {
    pthread_mutex_lock(&context->callback_lock);
    if (context->on_temporary) {
        context->on_temporary(context->temporary_user, path);
    }
    pthread_mutex_unlock(&context->callback_lock);
}

ndt_status ndt_progress(ndt_context *context, uint64_t done, uint64_t total) {
    if (context->on_progress) {
        pthread_mutex_lock(&context->callback_lock);
        context->on_progress(context->progress_user, done, total);
        pthread_mutex_unlock(&context->callback_lock);
    }
    return ndt_check_cancel(context);
}

ndt_status ndt_check_cancel(ndt_context *context) {
    bool cancelled = false;
    if (context->on_cancel) {
        pthread_mutex_lock(&context->callback_lock);
        cancelled = context->on_cancel(context->cancel_user);
        pthread_mutex_unlock(&context->callback_lock);
    }
    return cancelled ? NDT_FAIL(context, NDT_CANCELLED, "cancelled") : NDT_OK;
}

unsigned ndt_thread_count(const ndt_context *context) {
    long wanted = context->threads ? (long)context->threads : sysconf(_SC_NPROCESSORS_ONLN);
    return (unsigned)NDT_MAX(1, NDT_MIN(wanted, MAX_THREADS));
}

void *ndt_heap_resize(ndt_context *context, void *block, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) {
        (void)NDT_FAIL(context, NDT_OUT_OF_MEMORY, "out of memory: %zu items are too many", count);
        return NULL;
    }
    block_header *header = block ? (block_header *)block - 1 : NULL;
    size_t before = header ? header->size : 0;
    size_t used = atomic_fetch_add(&context->memory_used, bytes) + bytes - before;
    bool allowed = context->memory_limit == 0 || used <= context->memory_limit;
    const ndt_allocator *allocator = &context->allocator;
    header = allowed ? allocator->resize(allocator->user, header, sizeof *header + bytes) : NULL;
    atomic_fetch_sub(&context->memory_used, header ? before : bytes);
    if (header) {
        header->size = bytes;
        return header + 1;
    }
    if (allowed) {
        (void)NDT_FAIL(context, NDT_OUT_OF_MEMORY, "out of memory for %zu more bytes", bytes);
    } else {
        (void)NDT_FAIL(context, NDT_OUT_OF_MEMORY,
                       "the job needs more than the memory limit of %zu bytes",
                       context->memory_limit);
    }
    return NULL;
}

void *ndt_heap_zeroed(ndt_context *context, size_t count, size_t size) {
    void *block = ndt_heap_resize(context, NULL, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void ndt_heap_free(ndt_context *context, void *block) {
    if (block) {
        block_header *header = (block_header *)block - 1;
        atomic_fetch_sub(&context->memory_used, header->size);
        context->allocator.resize(context->allocator.user, header, 0);
    }
}
