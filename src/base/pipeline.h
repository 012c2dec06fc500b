/* The thread pool: items are produced in order, worked on in parallel, and consumed in order, so
 * the outcome does not depend on the number of threads. Only a bounded number are under way. */
#ifndef NDT_BASE_PIPELINE_H
#define NDT_BASE_PIPELINE_H

#include "base/arena.h"

/* Each item has an arena of its own, which lasts until it has been consumed. `produce` and
 * `consume` are called from any of the threads, but each by one at a time. */
typedef struct ndt_pipeline {
    void *data;

    /* Leaves `*item` NULL after the last one. */
    ndt_status (*produce)(void *data, ndt_arena *arena, void **item);

    /* `worker` is below ndt_thread_count(), and names the calling thread. */
    ndt_status (*work)(void *data, unsigned worker, ndt_arena *arena, void *item);

    ndt_status (*consume)(void *data, void *item);
} ndt_pipeline;

/* Runs to the end, or to the first item that fails; every item before that one is consumed. */
ndt_status ndt_pipeline_run(ndt_context *context, const ndt_pipeline *pipeline);

#endif
