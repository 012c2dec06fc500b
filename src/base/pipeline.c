/* Every thread plays every part. It produces an item, works on it, and then, unless another thread
 * is at it, consumes the finished items at the head of the window. Producing has a lock of its own,
 * so that a source which waits for input does not hold up the answers to earlier items. */
#include "base/pipeline.h"

#include <pthread.h>

enum {
    WINDOW_PER_THREAD = 128, /* enough for the others to keep busy behind one slow item */
};

typedef struct slot {
    ndt_arena arena;
    void *item;
    ndt_status status;
    bool finished;
    struct slot *next; /* in the window, or in the stack of idle slots */
} slot;

typedef struct run {
    const ndt_pipeline *pipeline;
    pthread_mutex_t produce_lock;
    bool exhausted;

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t has_room;
    slot *idle, *oldest, *newest;
    bool consuming;
    ndt_status status;
} run;

typedef struct worker {
    run *shared;
    unsigned index;
    pthread_t thread;
} worker;

/* Puts an idle slot at the end of the window; NULL if the run has failed. */
static slot *claim_slot(run *shared) {
    pthread_mutex_lock(&shared->lock);
    while (!shared->idle && shared->status == NDT_OK) {
        pthread_cond_wait(&shared->has_room, &shared->lock);
    }
    slot *claimed = shared->status == NDT_OK ? shared->idle : NULL;
    if (claimed) {
        shared->idle = claimed->next;
        *claimed = (slot){.arena = claimed->arena};
        *(shared->oldest ? &shared->newest->next : &shared->oldest) = claimed;
        shared->newest = claimed;
    }
    pthread_mutex_unlock(&shared->lock);
    return claimed;
}

static slot *produce(run *shared) {
    pthread_mutex_lock(&shared->produce_lock);
    slot *filled = shared->exhausted ? NULL : claim_slot(shared);
    if (filled) {
        const ndt_pipeline *pipeline = shared->pipeline;
        filled->status = pipeline->produce(pipeline->data, &filled->arena, &filled->item);
        shared->exhausted = filled->status != NDT_OK || !filled->item;
    }
    pthread_mutex_unlock(&shared->produce_lock);
    return filled;
}

static void finish(run *shared, slot *done) {
    pthread_mutex_lock(&shared->lock);
    done->finished = true;
    while (!shared->consuming && shared->status == NDT_OK && shared->oldest &&
           shared->oldest->finished) {
        slot *oldest = shared->oldest;
        shared->consuming = true;
        pthread_mutex_unlock(&shared->lock);
        if (oldest->status == NDT_OK && oldest->item) {
            oldest->status = shared->pipeline->consume(shared->pipeline->data, oldest->item);
        }
        ndt_arena_clear(&oldest->arena);
        pthread_mutex_lock(&shared->lock);
        shared->consuming = false;
        shared->status = oldest->status;
        shared->oldest = oldest->next;
        oldest->next = shared->idle;
        shared->idle = oldest;
        pthread_cond_signal(&shared->has_room);
    }
    pthread_mutex_unlock(&shared->lock);
}

static void *serve(void *argument) {
    const worker *self = argument;
    const ndt_pipeline *pipeline = self->shared->pipeline;
    for (slot *current = produce(self->shared); current; current = produce(self->shared)) {
        if (current->status == NDT_OK && current->item) {
            current->status =
                pipeline->work(pipeline->data, self->index, &current->arena, current->item);
        }
        finish(self->shared, current);
    }
    return NULL;
}

/* The caller is worker 0. If the system refuses a thread, those that there are do the work. */
static void serve_on_threads(run *shared, worker *workers, unsigned count) {
    unsigned started = 1;
    for (; started < count; started++) {
        workers[started] = (worker){.shared = shared, .index = started};
        if (pthread_create(&workers[started].thread, NULL, serve, &workers[started]) != 0) {
            break;
        }
    }
    serve(&(worker){.shared = shared});
    for (unsigned i = 1; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
    }
}

ndt_status ndt_pipeline_run(ndt_context *context, const ndt_pipeline *pipeline) {
    unsigned threads = ndt_thread_count(context);
    size_t slot_count = (size_t)threads * WINDOW_PER_THREAD;
    slot *slots = ndt_heap_zeroed(context, slot_count, sizeof *slots);
    worker *workers = slots ? ndt_heap_zeroed(context, threads, sizeof *workers) : NULL;
    if (!workers) {
        ndt_heap_free(context, slots);
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < slot_count; i++) {
        slots[i] = (slot){.arena.context = context, .next = i > 0 ? &slots[i - 1] : NULL};
    }
    run shared = {.pipeline = pipeline, .idle = &slots[slot_count - 1]};
    pthread_mutex_init(&shared.produce_lock, NULL);
    pthread_mutex_init(&shared.lock, NULL);
    pthread_cond_init(&shared.has_room, NULL);

    serve_on_threads(&shared, workers, threads);

    pthread_cond_destroy(&shared.has_room);
    pthread_mutex_destroy(&shared.lock);
    pthread_mutex_destroy(&shared.produce_lock);
    for (size_t i = 0; i < slot_count; i++) {
        ndt_arena_release(&slots[i].arena);
    }
    ndt_heap_free(context, workers);
    ndt_heap_free(context, slots);
    return shared.status;
}
