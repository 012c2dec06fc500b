/* Which features are linked with which, and what is said of those that are not. */
#include "modelling/link_stages.h"

#include "base/names.h"
#include "base/pipeline.h"
#include "complex/notes.h"
#include "complex/remarks.h"
#include "triangulate/flat.h"

/* The features of an input that have one id. */
typedef struct object {
    const ndt_feature_record *record; /* the one to link, or else the first */
    bool has_cells, is_parent;
    bool has_partner;
} object;

typedef struct roster {
    const ndt_complex *complex;
    ndt_names ids;
    NDT_ARRAY(object) objects;
    uint32_t shape_count, latest_shape; /* of the objects that want linking */
} roster;

/* The work on one object of the high end. */
typedef struct task {
    const object *ends[NDT_END_COUNT]; /* the low one is NULL if there is no partner */
    ndt_linker linker;
    ndt_link_outcome outcome;
} task;

typedef struct job {
    ndt_arena arena;
    ndt_link_options options;
    roster inputs[NDT_END_COUNT];
    ndt_lists pairs_of; /* by object of the high end */
    uint32_t *pairs;
    task *tasks;
    uint32_t started;
    ndt_complex *result;
    ndt_link_summary *summary;
} job;

static const char *const end_names[NDT_END_COUNT] = {"low", "high"};

ndt_link_options ndt_link_defaults(void) {
    return (ndt_link_options){.planarity_d2p_tol = 0.01};
}

static bool fills_space(const roster *input, const ndt_feature_record *record) {
    return ndt_dimension_of(record->stated.cells) == input->complex->space;
}

/* The footprint of a parent is not meant to be linked: its parts are. */
static bool wants_link(const roster *input, const object *item) {
    return item && (fills_space(input, item->record) || (item->has_cells && !item->is_parent));
}

static bool is_better(const roster *input, int side, const ndt_feature_record *record,
                      const ndt_feature_record *best) {
    if (!fills_space(input, record) || !fills_space(input, best)) {
        return fills_space(input, record);
    }
    const char *own = record->stated.lod, *other = best->stated.lod;
    int order = strcmp(own ? own : "", other ? other : "");
    return side == NDT_LOW_END ? order < 0 : order > 0;
}

static object *find_object(const roster *input, const char *id) {
    uint32_t number = ndt_names_find(&input->ids, ndt_text_of(id));
    return number == NDT_NONE ? NULL : &input->objects.items[number];
}

static ndt_status list_objects(ndt_arena *arena, int side, roster *input) {
    const ndt_feature_record *records = NULL;
    uint32_t count = 0;
    NDT_TRY(ndt_complex_records(arena, input->complex, &records, &count));
    NDT_TRY(NDT_RESERVE(arena, &input->objects, (size_t)count + 1));
    for (uint32_t i = 0; i < count; i++) {
        uint32_t fresh = (uint32_t)input->objects.count, number = 0;
        NDT_TRY(ndt_names_intern(arena, &input->ids, ndt_text_of(records[i].stated.id), fresh,
                                 &number));
        object *item = &input->objects.items[number];
        if (number == fresh) {
            *item = (object){.record = &records[i]};
            input->objects.count++;
        } else if (is_better(input, side, &records[i], item->record)) {
            item->record = &records[i];
        }
        item->has_cells |= records[i].stated.cells.count > 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        const char *id = records[i].stated.parent;
        object *parent = id ? find_object(input, id) : NULL;
        if (parent) {
            parent->is_parent = true;
        }
    }
    for (uint32_t i = 0; i < input->objects.count; i++) {
        if (wants_link(input, &input->objects.items[i])) {
            input->shape_count++;
            input->latest_shape = i;
        }
    }
    return NDT_OK;
}

static ndt_status sort_pairs(job *self) {
    const roster *high = &self->inputs[NDT_HIGH_END];
    uint32_t count = (uint32_t)self->options.pair_count, nobody = (uint32_t)high->objects.count;
    uint32_t *owners = NDT_NEW(&self->arena, uint32_t, count);
    if (!owners) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        const char *id = self->options.pairs[i].id;
        if (!id && high->shape_count != 1) {
            return NDT_FAIL(self->arena.context, NDT_BAD_ARGUMENT,
                            "pair %u needs the id of a feature, since there are %u", i + 1,
                            high->shape_count);
        }
        owners[i] = id ? ndt_names_find(&high->ids, ndt_text_of(id)) : high->latest_shape;
        if (owners[i] == NDT_NONE || !wants_link(high, &high->objects.items[owners[i]])) {
            ndt_warn(self->arena.context, "pair %u: the high end has no feature \"%s\" to link",
                     i + 1, id ? id : "");
            self->summary->faults++;
            owners[i] = nobody;
        }
    }
    return ndt_group_by_key(&self->arena, owners, count, nobody + 1, &self->pairs_of, &self->pairs);
}

static object *find_partner(const job *self, uint32_t number) {
    const roster *low = &self->inputs[NDT_LOW_END], *high = &self->inputs[NDT_HIGH_END];
    if (low->shape_count == 1 && high->shape_count == 1) {
        return &low->objects.items[low->latest_shape];
    }
    object *partner = find_object(low, high->objects.items[number].record->stated.id);
    return wants_link(low, partner) ? partner : NULL;
}

static ndt_status start_task(void *data, ndt_arena *arena, void **item) {
    (void)arena;
    job *self = data;
    const roster *input = &self->inputs[NDT_HIGH_END];
    uint32_t number = self->started;
    if (number == input->objects.count) {
        return NDT_OK;
    }
    const object *high = &input->objects.items[number];
    object *low = wants_link(input, high) ? find_partner(self, number) : NULL;
    if (low) {
        low->has_partner = true;
    }
    self->tasks[number] =
        (task){{low, high},
               .linker = {.dimension = input->complex->space,
                          .tolerance = self->options.planarity_d2p_tol,
                          .pairs = self->options.pairs,
                          .chosen_pairs = self->pairs + self->pairs_of.start[number],
                          .pair_count = ndt_list_size(self->pairs_of, number)}};
    *item = &self->tasks[self->started++];
    return NDT_OK;
}

static ndt_status work_on_task(void *data, unsigned worker, ndt_arena *arena, void *item) {
    (void)worker;
    const job *self = data;
    task *work = item;
    const ndt_complex *inputs[NDT_END_COUNT];
    ndt_cell cells[NDT_END_COUNT];
    for (int side = 0; side < NDT_END_COUNT; side++) {
        const ndt_feature_record *record = work->ends[side] ? work->ends[side]->record : NULL;
        if (!record || record->stated.cells.count != 1 ||
            !fills_space(&self->inputs[side], record)) {
            work->outcome.unfit_end = side;
            return NDT_OK;
        }
        inputs[side] = self->inputs[side].complex;
        cells[side] = record->stated.cells.items[0];
    }
    return ndt_link_cells(&work->linker, arena->context, inputs, cells, &work->outcome);
}

#define LEAVE_OUT(job, item, format, ...)                                                          \
    (ndt_warn((job)->arena.context, "feature \"%.200s\" is left out: " format,                     \
              (item)->record->stated.id, __VA_ARGS__),                                             \
     (job)->summary->faults++)

static void report_lonely(const job *self, int side, const object *item) {
    LEAVE_OUT(self, item, "it has no partner at the %s end", end_names[!side]);
}

static void report_unlinked(const job *self, const task *work) {
    const object *high = work->ends[NDT_HIGH_END];
    int side = work->outcome.unfit_end, code = (int)work->outcome.code;
    if (!work->ends[NDT_LOW_END]) {
        report_lonely(self, NDT_HIGH_END, high);
    } else if (side == NDT_END_COUNT) {
        LEAVE_OUT(self, high, "no %d-cell with these ends is valid, not even a step",
                  work->linker.dimension + 1);
    } else if (code != 0) {
        LEAVE_OUT(self, high, "its %s end has error %d %s", end_names[side], code,
                  ndt_code_name(code));
    } else {
        LEAVE_OUT(self, high, "its %s end is not one valid %d-cell", end_names[side],
                  work->linker.dimension);
    }
}

static void report_linked(const job *self, const task *work) {
    const char *id = work->ends[NDT_HIGH_END]->record->stated.id;
    ndt_link_way way = work->outcome.way;
    self->summary->morphed += way == NDT_MORPHED;
    self->summary->swept += way == NDT_SWEPT;
    self->summary->stepped += way == NDT_STEPPED;
    if (way != NDT_MORPHED && work->linker.pair_count > 0) {
        ndt_warn(self->arena.context,
                 "feature \"%.200s\": its pairs give no valid link, and are not followed", id);
    }
    if (way == NDT_STEPPED) {
        ndt_warn(self->arena.context,
                 "feature \"%.200s\" is linked by a step: no valid gradual change was found", id);
    }
}

static ndt_status add_feature(job *self, const task *work, ndt_cells cells) {
    const ndt_feature_record *high = work->ends[NDT_HIGH_END]->record;
    const ndt_complex_feature *given = &high->stated;
    const object *low = work->ends[NDT_LOW_END];
    low = low ? low : find_object(&self->inputs[NDT_LOW_END], given->id);
    ndt_feature_record record = {{given->id, given->type, given->parent, .cells = cells},
                                 high->members};
    NDT_TRY(ndt_note_merge(&self->arena, given->attributes,
                           low ? low->record->stated.attributes : NULL, &record.stated.attributes));
    return ndt_complex_store_feature(self->result, &record);
}

/* An object that has no link stays, without cells, if it is a parent or never had any. */
static ndt_status finish_task(void *data, void *item) {
    job *self = data;
    task *work = item;
    const roster *input = &self->inputs[NDT_HIGH_END];
    const object *high = work->ends[NDT_HIGH_END];
    if (work->outcome.way != NDT_UNLINKED) {
        ndt_copier copier;
        ndt_cell cell = ndt_cell_at(self->result->space, 0);
        report_linked(self, work);
        NDT_TRY(
            ndt_copier_start(&copier, &work->linker.arena, work->linker.candidate, self->result));
        NDT_TRY(ndt_copy_cell(&copier, cell, &cell));
        NDT_TRY(add_feature(self, work, ndt_one_cell(&cell)));
    } else {
        if (wants_link(input, high)) {
            report_unlinked(self, work);
        }
        NDT_TRY(high->is_parent || !high->has_cells ? add_feature(self, work, (ndt_cells){0})
                                                    : NDT_OK);
    }
    ndt_linker_release(&work->linker);
    return ndt_progress(self->arena.context, (size_t)(work - self->tasks) + 1,
                        input->objects.count);
}

static ndt_status run(job *self) {
    roster *low = &self->inputs[NDT_LOW_END], *high = &self->inputs[NDT_HIGH_END];
    NDT_TRY(list_objects(&self->arena, NDT_LOW_END, low));
    NDT_TRY(list_objects(&self->arena, NDT_HIGH_END, high));
    NDT_TRY(sort_pairs(self));
    NDT_TRY(ndt_complex_create_in(high->complex, high->complex->space + 1, &self->result));
    NDT_TRY(ndt_complex_join_remarks(self->result, low->complex));
    self->tasks = NDT_NEW(&self->arena, task, high->objects.count);
    if (!self->tasks) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_pipeline_run(self->arena.context,
                             &(ndt_pipeline){self, start_task, work_on_task, finish_task}));
    for (size_t i = 0; i < low->objects.count; i++) {
        const object *item = &low->objects.items[i];
        if (wants_link(low, item) && !item->has_partner) {
            report_lonely(self, NDT_LOW_END, item);
        }
    }
    return NDT_OK;
}

ndt_status ndt_link(const ndt_complex *low, const ndt_complex *high,
                    const ndt_link_options *options, ndt_complex **result,
                    ndt_link_summary *summary) {
    *result = NULL;
    *summary = (ndt_link_summary){0};
    job self = {.arena = {.context = high->context},
                .options = options ? *options : ndt_link_defaults(),
                .inputs = {{.complex = low}, {.complex = high}},
                .summary = summary};
    if (low->space != high->space) {
        return NDT_FAIL(high->context, NDT_BAD_ARGUMENT,
                        "the low end is in %dD, but the high end in %dD", low->space, high->space);
    }
    NDT_TRY(ndt_check_planarity_tolerance(high->context, self.options.planarity_d2p_tol));
    ndt_status status = run(&self);
    for (uint32_t i = 0; i < self.started; i++) {
        ndt_linker_release(&self.tasks[i].linker);
    }
    ndt_arena_release(&self.arena);
    if (status == NDT_OK) {
        *result = self.result;
    } else {
        ndt_complex_destroy(self.result);
    }
    return status;
}
