/* Which features are linked with which, and what is said of those that are not. */
#include "modelling/link_stages.h"

#include "base/names.h"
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

typedef struct job {
    ndt_arena arena;
    ndt_link_options options;
    roster inputs[NDT_END_COUNT];
    ndt_lists pairs_of; /* by object of the high end */
    uint32_t *pairs;
    ndt_linker linker;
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

/* Unless the end is fit to be linked, warns and leaves it NULL. */
static ndt_status load_end(job *self, int side, const object *item) {
    ndt_linker *linker = &self->linker;
    const ndt_complex_feature *feature = &item->record->stated;
    if (feature->cells.count != 1 || !fills_space(&self->inputs[side], item->record)) {
        ndt_warn(self->arena.context, "feature \"%s\" is left out: its %s end is not one %d-cell",
                 feature->id, end_names[side], linker->dimension);
        return NDT_OK;
    }
    ndt_complex *end = NULL;
    ndt_copier copier;
    ndt_cell copy;
    ndt_code code = 0;
    NDT_TRY(ndt_link_create(linker, linker->dimension, &end));
    NDT_TRY(ndt_copier_start(&copier, &linker->arena, self->inputs[side].complex, end));
    ndt_status status = ndt_copy_cell(&copier, feature->cells.items[0], &copy);
    status = status == NDT_OK ? ndt_link_judge(linker, end, &code) : status;
    status = status == NDT_OK && code == 0 ? ndt_link_flatten(linker, &end) : status;
    if (code != 0) {
        ndt_warn(self->arena.context, "feature \"%s\" is left out: its %s end has error %d (%s)",
                 feature->id, end_names[side], code, ndt_code_name((int)code));
    } else if (status == NDT_OK) {
        linker->ends[side] = end;
    } else if (status != NDT_OUT_OF_MEMORY) {
        ndt_warn(self->arena.context, "feature \"%s\" is left out: its %s end is not sound",
                 feature->id, end_names[side]);
    }
    return status == NDT_OUT_OF_MEMORY ? status : NDT_OK;
}

static void report(const job *self, const char *id, ndt_link_way way) {
    ndt_context *context = self->arena.context;
    self->summary->morphed += way == NDT_MORPHED;
    self->summary->swept += way == NDT_SWEPT;
    self->summary->stepped += way == NDT_STEPPED;
    if (way == NDT_UNLINKED) {
        ndt_warn(context, "feature \"%s\" is left out: no link is valid, not even a step", id);
        return;
    }
    if (way != NDT_MORPHED && self->linker.pair_count > 0) {
        ndt_warn(context, "feature \"%s\": its pairs give no valid link, and are not followed", id);
    }
    if (way == NDT_STEPPED) {
        ndt_warn(context, "feature \"%s\" is linked by a step: no gradual change is valid", id);
    }
}

/* Adds the cell that links two objects to the result. If there is none, `*cell` stays as it is. */
static ndt_status link_objects(job *self, const object *low, const object *high, ndt_cell *cell) {
    ndt_linker *linker = &self->linker;
    NDT_TRY(load_end(self, NDT_LOW_END, low));
    NDT_TRY(linker->ends[NDT_LOW_END] ? load_end(self, NDT_HIGH_END, high) : NDT_OK);
    if (!linker->ends[NDT_HIGH_END]) {
        return NDT_OK;
    }
    ndt_link_way way = NDT_UNLINKED;
    NDT_TRY(ndt_link_search(linker, &way));
    report(self, high->record->stated.id, way);
    if (way == NDT_UNLINKED) {
        return NDT_OK;
    }
    ndt_copier copier;
    NDT_TRY(ndt_copier_start(&copier, &linker->arena, linker->candidate, self->result));
    return ndt_copy_cell(&copier, ndt_cell_at(linker->dimension + 1, 0), cell);
}

static void clear_linker(ndt_linker *linker) {
    for (size_t i = 0; i < linker->complexes.count; i++) {
        ndt_complex_destroy(linker->complexes.items[i]);
    }
    ndt_arena_release(&linker->arena);
    ndt_arena_release(&linker->scratch);
    *linker = (ndt_linker){linker->arena,
                           linker->scratch,
                           .quiet = linker->quiet,
                           .dimension = linker->dimension,
                           .tolerance = linker->tolerance,
                           .pairs = linker->pairs};
}

static void report_lonely(const job *self, int side, const object *item) {
    ndt_warn(self->arena.context, "feature \"%s\" is left out: it has no partner at the %s end",
             item->record->stated.id, end_names[!side]);
    self->summary->faults++;
}

static object *find_partner(const job *self, uint32_t number) {
    const roster *low = &self->inputs[NDT_LOW_END], *high = &self->inputs[NDT_HIGH_END];
    if (low->shape_count == 1 && high->shape_count == 1 && number == high->latest_shape) {
        return &low->objects.items[low->latest_shape];
    }
    object *partner = find_object(low, high->objects.items[number].record->stated.id);
    return wants_link(low, partner) ? partner : NULL;
}

/* An object that has no link stays, without cells, if it is a parent or never had any. */
static ndt_status take_object(job *self, uint32_t number) {
    const roster *input = &self->inputs[NDT_HIGH_END];
    const object *high = &input->objects.items[number];
    ndt_cell cell = {.index = NDT_NONE};
    object *low = wants_link(input, high) ? find_partner(self, number) : NULL;
    if (low) {
        low->has_partner = true;
        self->linker.chosen_pairs = self->pairs + self->pairs_of.start[number];
        self->linker.pair_count = ndt_list_size(self->pairs_of, number);
        ndt_status status = link_objects(self, low, high, &cell);
        clear_linker(&self->linker);
        NDT_TRY(status);
        self->summary->faults += cell.index == NDT_NONE;
    } else if (wants_link(input, high)) {
        report_lonely(self, NDT_HIGH_END, high);
    }
    if (cell.index == NDT_NONE && high->has_cells && !high->is_parent) {
        return NDT_OK;
    }
    const ndt_complex_feature *given = &high->record->stated;
    ndt_feature_record record = {{given->id, given->type, given->parent, given->attributes,
                                  .cells = {&cell, cell.index != NDT_NONE}},
                                 high->record->members};
    const object *namesake = low ? low : find_object(&self->inputs[NDT_LOW_END], given->id);
    NDT_TRY(ndt_note_merge(&self->arena, given->attributes,
                           namesake ? namesake->record->stated.attributes : NULL,
                           &record.stated.attributes));
    return ndt_complex_store_feature(self->result, &record);
}

static ndt_status run(job *self) {
    ndt_context *context = self->arena.context;
    const roster *low = &self->inputs[NDT_LOW_END], *high = &self->inputs[NDT_HIGH_END];
    NDT_TRY(list_objects(&self->arena, NDT_LOW_END, &self->inputs[NDT_LOW_END]));
    NDT_TRY(list_objects(&self->arena, NDT_HIGH_END, &self->inputs[NDT_HIGH_END]));
    NDT_TRY(sort_pairs(self));
    NDT_TRY(ndt_complex_create_in(high->complex, high->complex->space + 1, &self->result));
    NDT_TRY(ndt_complex_join_remarks(self->result, low->complex));
    NDT_TRY(ndt_context_create_quiet(context, &self->linker.quiet));
    self->linker.arena.context = self->linker.scratch.context = self->linker.quiet;
    for (uint32_t i = 0; i < high->objects.count; i++) {
        NDT_TRY(ndt_progress(context, i, high->objects.count));
        NDT_TRY(take_object(self, i));
    }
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
    self.linker = (ndt_linker){.dimension = high->space,
                               .tolerance = self.options.planarity_d2p_tol,
                               .pairs = self.options.pairs};
    ndt_status status = run(&self);
    ndt_context_destroy(self.linker.quiet);
    ndt_arena_release(&self.arena);
    if (status == NDT_OK) {
        *result = self.result;
    } else {
        ndt_complex_destroy(self.result);
    }
    return status;
}
