/* The overlay of features: which take part, and the result that keeps them all. */
#include <ndtopo/overlay.h>

#include "base/names.h"
#include "complex/copy.h"
#include "complex/remarks.h"
#include "overlay/boolean.h"
#include "overlay/detail.h"
#include "triangulate/flat.h"

typedef struct job {
    ndt_arena arena, scratch;
    const ndt_complex *const *inputs;
    size_t input_count;
    ndt_overlay_options options;
    ndt_operands features; /* all, with the ids that they will have */
    uint32_t *objects; /* for each, the feature of its object that takes part, or else its first */
    ndt_candidate *candidates; /* for each */
    ndt_operands operands;
    int dimension;
} job;

ndt_overlay_options ndt_overlay_defaults(void) {
    return (ndt_overlay_options){NDT_OVERLAY, 0.01};
}

/* An id that an earlier input has too would make one object of two. */
static ndt_status keep_apart(job *self, const ndt_names *earlier, uint32_t input, const char **id) {
    while (*id && ndt_names_find(earlier, ndt_text_of(*id)) != NDT_NONE) {
        *id = ndt_format(&self->arena, "%s-%u", *id, input + 1);
        NDT_TRY(*id ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    return NDT_OK;
}

static ndt_status list_features(job *self, ndt_indices *firsts) {
    ndt_names ids = {0};
    for (uint32_t input = 0; input < self->input_count; input++) {
        size_t start = self->features.count;
        NDT_TRY(ndt_list_operands(&self->arena, self->inputs[input], input, &self->features));
        for (size_t i = start; i < self->features.count; i++) {
            ndt_complex_feature *feature = &self->features.items[i].record.stated;
            NDT_TRY(keep_apart(self, &ids, input, &feature->id));
            NDT_TRY(keep_apart(self, &ids, input, &feature->parent));
            self->dimension = NDT_MAX(self->dimension, ndt_dimension_of(feature->cells));
        }
        for (uint32_t i = (uint32_t)start, first = 0; i < self->features.count; i++) {
            ndt_text id = ndt_text_of(self->features.items[i].record.stated.id);
            NDT_TRY(ndt_names_intern(&self->arena, &ids, id, i, &first));
            NDT_TRY(NDT_PUSH(&self->arena, firsts, first));
        }
    }
    return NDT_OK;
}

static const ndt_complex_feature *feature_at(const job *self, size_t i) {
    return &self->features.items[i].record.stated;
}

static bool takes_part(const job *self, size_t i) {
    return self->candidates[i].taken;
}

static ndt_status choose_operands(job *self) {
    ndt_indices firsts = {0};
    NDT_TRY(list_features(self, &firsts));
    self->objects = ndt_arena_copy(&self->arena, firsts.items, firsts.count, sizeof *firsts.items);
    self->candidates = NDT_NEW(&self->arena, ndt_candidate, firsts.count);
    if (!self->objects || !self->candidates) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < firsts.count; i++) {
        self->candidates[i].eligible =
            self->dimension > 0 && ndt_dimension_of(feature_at(self, i)->cells) == self->dimension;
    }
    NDT_TRY(ndt_choose_detail(&self->arena, self->features, self->candidates));
    for (uint32_t i = 0; i < firsts.count; i++) {
        if (takes_part(self, i)) {
            self->objects[firsts.items[i]] = i;
        }
    }
    size_t left_out = 0, example = 0;
    for (size_t i = 0; i < firsts.count; i++) {
        self->objects[i] = self->objects[firsts.items[i]];
        if (takes_part(self, i)) {
            NDT_TRY(NDT_PUSH(&self->arena, &self->operands, self->features.items[i]));
        } else if (feature_at(self, i)->cells.count > 0 && left_out++ == 0) {
            example = i;
        }
    }
    if (left_out > 0) {
        ndt_warn(self->arena.context,
                 "geometries left out: %zu, such as one of \"%s\"; only the %d-cells of each "
                 "object's highest level of detail take part",
                 left_out, feature_at(self, example)->id, NDT_MAX(self->dimension, 1));
    }
    return NDT_OK;
}

/* An object of which no geometry takes part stays, without cells. */
static ndt_status keep_features(const job *self, ndt_result *result) {
    NDT_TRY(ndt_result_store_covered(result, self->dimension));
    ndt_cell_list cells = {0};
    ndt_label_list labels = {0};
    for (size_t i = 0; i < self->features.count; i++) {
        const ndt_operand *operand = &self->features.items[i];
        ndt_cells own = takes_part(self, i) ? operand->record.stated.cells : (ndt_cells){0};
        cells.count = labels.count = 0;
        for (size_t j = 0; j < own.count; j++) {
            NDT_TRY(ndt_result_images(result, operand->input, own.items[j], &cells));
        }
        NDT_TRY(cells.count > 0 ? ndt_result_labels(result, operand, 0, &labels) : NDT_OK);
        if (own.count > 0 || self->objects[i] == i) {
            ndt_feature_record record = operand->record;
            record.stated.geometry = cells.count > 0 ? record.stated.geometry : NULL;
            NDT_TRY(ndt_result_add_feature(result, record, cells, labels));
        }
    }
    return NDT_OK;
}

/* A Boolean has no place for the objects that take no part, such as the parents of parts. */
static ndt_status note_bystanders(const job *self, ndt_complex *complex) {
    for (size_t i = 0; i < self->features.count; i++) {
        if (!takes_part(self, self->objects[i]) && feature_at(self, i)->attributes) {
            return ndt_complex_note_loss(
                complex, ndt_text_of("the attributes of objects whose own geometry took no part"));
        }
    }
    return NDT_OK;
}

static ndt_status run(job *self, ndt_complex *complex, size_t *faults) {
    for (size_t i = 1; i < self->input_count; i++) {
        NDT_TRY(ndt_complex_join_remarks(complex, self->inputs[i]));
    }
    NDT_TRY(choose_operands(self));
    ndt_load load = {&self->arena, &self->scratch, self->inputs,
                     .tolerance = self->options.planarity_d2p_tol};
    ndt_result result = {&load, .complex = complex};
    ndt_chain filled;
    self->dimension = NDT_MAX(self->dimension, 1);
    NDT_TRY(ndt_load_operands(&load, self->operands.items, self->operands.count));
    NDT_TRY(ndt_load_chain(&load, self->dimension, &filled));
    NDT_TRY(ndt_arrange(&load.arrangement, self->dimension, filled, (ndt_chain){0}));
    NDT_TRY(ndt_load_judge(&load, self->dimension));
    ndt_report_faults(&load, self->operands.items, self->operands.count, faults);
    if (self->options.operation == NDT_OVERLAY) {
        return keep_features(self, &result);
    }
    NDT_TRY(note_bystanders(self, complex));
    return ndt_combine(&result, self->options.operation, self->operands, self->input_count);
}

static ndt_status check_arguments(const job *self) {
    ndt_context *context = self->arena.context;
    if (self->options.operation > NDT_DIFFERENCE) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "there is no such operation");
    }
    for (size_t i = 1; i < self->input_count; i++) {
        if (self->inputs[i]->space != self->inputs[0]->space) {
            return NDT_FAIL(context, NDT_BAD_ARGUMENT, "input 1 is in %dD, but input %zu in %dD",
                            self->inputs[0]->space, i + 1, self->inputs[i]->space);
        }
    }
    return ndt_check_planarity_tolerance(context, self->options.planarity_d2p_tol);
}

ndt_status ndt_overlay(const ndt_complex *const *inputs, size_t count,
                       const ndt_overlay_options *options, ndt_complex **result, size_t *faults) {
    *result = NULL;
    *faults = 0;
    if (count == 0) {
        return NDT_BAD_ARGUMENT;
    }
    ndt_arena empty = {.context = inputs[0]->context};
    job self = {empty, empty, inputs, count,
                .options = options ? *options : ndt_overlay_defaults()};
    NDT_TRY(check_arguments(&self));
    NDT_TRY(ndt_complex_create_like(inputs[0], result));
    ndt_status status = run(&self, *result, faults);
    ndt_arena_release(&self.arena);
    ndt_arena_release(&self.scratch);
    if (status != NDT_OK) {
        ndt_complex_destroy(*result);
        *result = NULL;
    }
    return status;
}
