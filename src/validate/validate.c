/* A run: the templates first, then the features through the thread pool. */
#include "base/pipeline.h"
#include "model/source.h"
#include "validate/feature.h"

#include <inttypes.h>

/* What one thread reuses from feature to feature, on a cache line of its own. */
typedef struct workshop {
    ndt_arena arena;
    ndt_map *map;
    char padding[64];
} workshop;

typedef struct run {
    ndt_source *source;
    ndt_arena arena;
    ndt_rules rules;
    ndt_templates templates;
    workshop *workshops;
    unsigned workshop_count;
    ndt_verdict_callback *callback;
    void *user;
} run;

typedef struct job {
    ndt_ticket ticket;
    ndt_verdict verdict;
} job;

static ndt_status judge(const run *self, workshop *shop, const ndt_feature *feature,
                        ndt_arena *results, ndt_verdict *verdict) {
    ndt_check check = {
        .rules = &self->rules, .arena = &shop->arena, .results = results, .map = shop->map};
    return ndt_check_feature(&check, feature, &self->templates, verdict);
}

static ndt_status find_feature(void *data, ndt_arena *arena, void **item) {
    const run *self = data;
    job *found = NDT_NEW(arena, job, 1);
    if (!found) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(self->source->next(self->source, arena, &found->ticket));
    *item = found->ticket.data ? found : NULL;
    return NDT_OK;
}

static ndt_status judge_feature(void *data, unsigned worker, ndt_arena *arena, void *item) {
    const run *self = data;
    workshop *shop = &self->workshops[worker];
    job *work = item;
    ndt_feature feature;
    ndt_arena_clear(&shop->arena);
    NDT_TRY(self->source->decode(self->source, work->ticket, &shop->arena, &feature));
    return judge(self, shop, &feature, arena, &work->verdict);
}

static ndt_status deliver_verdict(void *data, void *item) {
    const run *self = data;
    const job *done = item;
    NDT_TRY(self->callback(self->user, &done->verdict));
    return ndt_progress(self->source->context, done->ticket.done, done->ticket.total);
}

static ndt_status judge_templates(run *self) {
    const ndt_dataset *dataset = &self->source->dataset;
    ndt_verdict *verdicts = NDT_NEW(&self->arena, ndt_verdict, dataset->template_count);
    if (!verdicts) {
        return NDT_OUT_OF_MEMORY;
    }
    self->templates = (ndt_templates){dataset->templates, verdicts};
    for (uint32_t i = 0; i < dataset->template_count; i++) {
        const char *name = ndt_format(&self->arena, "template %" PRIu32, i);
        if (!name) {
            return NDT_OUT_OF_MEMORY;
        }
        ndt_object object = {
            .id = ndt_text_of(name), .geometries = &dataset->templates[i], .geometry_count = 1};
        ndt_arena_clear(&self->workshops->arena);
        NDT_TRY(judge(self, self->workshops, &(ndt_feature){.objects = &object, .object_count = 1},
                      &self->arena, &verdicts[i]));
    }
    return NDT_OK;
}

static ndt_status prepare(run *self, const ndt_validate_options *options) {
    ndt_context *context = self->source->context;
    unsigned threads = ndt_thread_count(context);
    NDT_TRY(ndt_rules_prepare(&self->arena, options, &self->source->dataset, &self->rules));
    self->workshops = NDT_NEW_ZEROED(&self->arena, workshop, threads);
    if (!self->workshops) {
        return NDT_OUT_OF_MEMORY;
    }
    for (; self->workshop_count < threads; self->workshop_count++) {
        workshop *shop = &self->workshops[self->workshop_count];
        shop->arena.context = context;
        NDT_TRY(ndt_map_create(context, 2, &shop->map));
    }
    return judge_templates(self);
}

ndt_status ndt_validate(ndt_source *source, const ndt_validate_options *options,
                        ndt_verdict_callback *callback, void *user) {
    ndt_validate_options defaults = ndt_validate_defaults();
    run self = {
        .source = source, .arena.context = source->context, .callback = callback, .user = user};
    ndt_status status = prepare(&self, options ? options : &defaults);
    if (status == NDT_OK) {
        status = ndt_pipeline_run(
            source->context, &(ndt_pipeline){&self, find_feature, judge_feature, deliver_verdict});
    }
    for (unsigned i = 0; i < self.workshop_count; i++) {
        ndt_map_destroy(self.workshops[i].map);
        ndt_arena_release(&self.workshops[i].arena);
    }
    ndt_arena_release(&self.arena);
    return status;
}
