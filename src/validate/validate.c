/* A validation: for each source the templates first, then the features through the thread pool.
 * Where features are held against each other, each thread keeps its verdicts and their solids. */
#include "base/pipeline.h"
#include "model/source.h"
#include "validate/court.h"
#include "validate/feature.h"

#include <inttypes.h>

/* What one thread reuses from feature to feature, on a cache line of its own. */
typedef struct workshop {
    ndt_arena arena, kept;
    ndt_map *map;
    ndt_context *quiet;
    char padding[64];
} workshop;

struct ndt_validation {
    ndt_arena arena;
    ndt_rules rules;
    workshop *workshops;
    unsigned workshop_count;
    ndt_verdict_callback *callback;
    void *user;
    size_t source_count;
    ndt_court court;
};

/* The reading of one source. */
typedef struct run {
    ndt_validation *validation;
    ndt_source *source;
    const char *name;
    bool is_extent;
    ndt_arena arena;
    ndt_rules rules;
    ndt_templates templates;
} run;

typedef struct job {
    ndt_ticket ticket;
    ndt_judged judged;
} job;

static ndt_status judge(const run *self, workshop *shop, const ndt_feature *feature,
                        ndt_arena *results, ndt_judged *judged) {
    ndt_check check = {.rules = &self->rules,
                       .arena = &shop->arena,
                       .results = results,
                       .map = shop->map,
                       .quiet = shop->quiet};
    NDT_TRY(ndt_check_feature(&check, feature, &self->templates, &judged->verdict));
    judged->holdings = check.holdings;
    judged->is_whole = !check.dropped_a_cell;
    return NDT_OK;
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
    workshop *shop = &self->validation->workshops[worker];
    job *work = item;
    ndt_feature feature;
    ndt_arena_clear(&shop->arena);
    NDT_TRY(self->source->decode(self->source, work->ticket, &shop->arena, &feature));
    return judge(self, shop, &feature, self->rules.holds ? &shop->kept : arena, &work->judged);
}

static ndt_status extend_extent(const run *self, const ndt_judged *judged) {
    ndt_court *court = &self->validation->court;
    for (size_t i = 0; i < judged->verdict.error_count; i++) {
        const ndt_error *error = &judged->verdict.errors[i];
        if (error->code == NDT_INVALID_INPUT_FILE) {
            return NDT_FAIL(court->arena.context, NDT_BAD_INPUT, "%s", error->info);
        }
    }
    if (!judged->is_whole) {
        return NDT_FAIL_AT(court->arena.context, NDT_BAD_INPUT,
                           ((ndt_place){.file = self->name, .feature = judged->verdict.id}),
                           "the extent is not closed, or crosses itself");
    }
    for (size_t i = 0; i < judged->holdings.count; i++) {
        const ndt_holding *holding = &judged->holdings.items[i];
        NDT_TRY(ndt_stand_add(&court->arena, &court->extent, 0, holding->bulks.items,
                              holding->bulks.count));
    }
    return NDT_OK;
}

static ndt_status deliver_verdict(void *data, void *item) {
    const run *self = data;
    ndt_validation *validation = self->validation;
    job *done = item;
    done->judged.verdict.source = validation->source_count - 1;
    NDT_TRY(self->is_extent     ? extend_extent(self, &done->judged)
            : self->rules.holds ? ndt_court_admit(&validation->court, &done->judged, self->name)
                                : validation->callback(validation->user, &done->judged.verdict));
    return ndt_progress(self->source->context, done->ticket.done, done->ticket.total);
}

static ndt_status judge_templates(run *self) {
    const ndt_dataset *dataset = &self->source->dataset;
    workshop *shop = self->validation->workshops;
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
        ndt_judged judged;
        ndt_arena_clear(&shop->arena);
        NDT_TRY(judge(self, shop, &(ndt_feature){.objects = &object, .object_count = 1},
                      &self->arena, &judged));
        verdicts[i] = judged.verdict;
    }
    return NDT_OK;
}

static ndt_status read_source(ndt_validation *validation, ndt_source *source, bool is_extent) {
    run self = {validation,
                source,
                ndt_text_string(&validation->arena, ndt_text_of(source->dataset.name)),
                is_extent,
                .arena.context = validation->arena.context,
                .rules = validation->rules};
    ndt_validate_options *options = &self.rules.options;
    self.rules.snaps = ndt_snaps_in(options, &source->dataset);
    options->keep_going |= is_extent;
    options->lod = is_extent ? NULL : options->lod;
    self.rules.holds = false;
    ndt_status status = self.name ? judge_templates(&self) : NDT_OUT_OF_MEMORY;
    self.rules.holds = validation->rules.holds;
    if (status == NDT_OK) {
        status =
            ndt_pipeline_run(self.arena.context,
                             &(ndt_pipeline){&self, find_feature, judge_feature, deliver_verdict});
    }
    ndt_arena_release(&self.arena);
    return status;
}

static ndt_status prepare(ndt_validation *self, const ndt_validate_options *options) {
    ndt_context *context = self->arena.context;
    unsigned threads = ndt_thread_count(context);
    NDT_TRY(ndt_rules_prepare(&self->arena, options, &(ndt_dataset){0}, &self->rules));
    self->workshops = NDT_NEW_ZEROED(&self->arena, workshop, threads);
    if (!self->workshops) {
        return NDT_OUT_OF_MEMORY;
    }
    while (self->workshop_count < threads) {
        workshop *shop = &self->workshops[self->workshop_count++];
        shop->arena.context = shop->kept.context = context;
        NDT_TRY(ndt_map_create(context, 2, &shop->map));
        NDT_TRY(ndt_context_create_quiet(context, &shop->quiet));
    }
    return NDT_OK;
}

ndt_status ndt_validation_create(ndt_context *context, const ndt_validate_options *options,
                                 ndt_verdict_callback *callback, void *user,
                                 ndt_validation **validation) {
    ndt_validation *self = *validation = ndt_heap_zeroed(context, 1, sizeof *self);
    if (!self) {
        return NDT_OUT_OF_MEMORY;
    }
    self->arena.context = self->court.arena.context = context;
    self->callback = callback;
    self->user = user;
    ndt_validate_options defaults = ndt_validate_defaults();
    ndt_status status = prepare(self, options ? options : &defaults);
    if (status != NDT_OK) {
        ndt_validation_destroy(self);
        *validation = NULL;
    }
    return status;
}

void ndt_validation_destroy(ndt_validation *validation) {
    if (!validation) {
        return;
    }
    for (unsigned i = 0; i < validation->workshop_count; i++) {
        workshop *shop = &validation->workshops[i];
        ndt_map_destroy(shop->map);
        ndt_context_destroy(shop->quiet);
        ndt_arena_release(&shop->arena);
        ndt_arena_release(&shop->kept);
    }
    ndt_arena_release(&validation->court.arena);
    ndt_arena_release(&validation->arena);
    ndt_heap_free(validation->arena.context, validation);
}

ndt_status ndt_validation_set_extent(ndt_validation *validation, ndt_source *source) {
    ndt_context *context = validation->arena.context;
    const ndt_stand *extent = &validation->court.extent;
    if (validation->source_count > 0 || extent->bulks.count > 0) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "the extent must come first, and only once");
    }
    validation->rules.holds = true;
    NDT_TRY(read_source(validation, source, true));
    if (extent->bulks.count == 0) {
        return NDT_FAIL_AT(context, NDT_BAD_INPUT, (ndt_place){.file = source->dataset.name},
                           "the extent has no cell of dimension %d", source->dataset.dimension);
    }
    return NDT_OK;
}

ndt_status ndt_validation_add(ndt_validation *validation, ndt_source *source) {
    const ndt_stand *extent = &validation->court.extent;
    const ndt_dataset *dataset = &source->dataset;
    validation->source_count++;
    if (extent->bulks.count > 0 && extent->bulks.items->vertices.dimension != dataset->dimension) {
        return NDT_FAIL_AT(validation->arena.context, NDT_BAD_ARGUMENT,
                           (ndt_place){.file = dataset->name}, "it is %dD, but the extent is %dD",
                           dataset->dimension, extent->bulks.items->vertices.dimension);
    }
    return read_source(validation, source, false);
}

ndt_status ndt_validation_finish(ndt_validation *validation, ndt_dataset_verdict *verdict) {
    ndt_court *court = &validation->court;
    *verdict = (ndt_dataset_verdict){0};
    NDT_TRY(ndt_court_judge(court, &validation->rules, verdict));
    for (size_t i = 0; i < court->parties.count; i++) {
        NDT_TRY(validation->callback(validation->user, &court->parties.items[i].verdict));
    }
    return NDT_OK;
}

ndt_status ndt_validate(ndt_source *source, const ndt_validate_options *options,
                        ndt_verdict_callback *callback, void *user) {
    if (options && options->partition) {
        return NDT_FAIL(source->context, NDT_BAD_ARGUMENT,
                        "gaps belong to no feature, so a partition needs an ndt_validation");
    }
    ndt_validation *validation = NULL;
    NDT_TRY(ndt_validation_create(source->context, options, callback, user, &validation));
    ndt_status status = ndt_validation_add(validation, source);
    if (status == NDT_OK) {
        status = ndt_validation_finish(validation, &(ndt_dataset_verdict){0});
    }
    ndt_validation_destroy(validation);
    return status;
}
