/* Building climbs one dimension at a time, each step from one complex to the next. */
#include <ndtopo/overlay.h>

#include "base/sort.h"
#include "complex/copy.h"
#include "complex/notes.h"
#include "overlay/wireframe.h"
#include "triangulate/flat.h"

typedef struct step {
    const ndt_complex *input;
    ndt_complex *output;
    ndt_build_options options;
    int dimension;    /* of the cells that it starts from */
    bool has_climbed; /* whether an earlier step may have made them */
    size_t *faults;
    ndt_arena arena, work, scratch; /* `work` is for one set of features */
    ndt_copier copier, lender;      /* to the output, and for wireframes */
    size_t dangling_count;
    const char *dangling_id;
} step;

/* The cells that some features enclose. */
typedef struct enclosure {
    const ndt_operand *features;
    size_t count;
    ndt_load load;
    ndt_result result;
    ndt_wireframe wireframe; /* without a load if they lie in one flat */
    ndt_cell_list cells;
} enclosure;

ndt_build_options ndt_build_defaults(void) {
    return (ndt_build_options){.planarity_d2p_tol = 0.01};
}

static bool climbs_on(const step *self) {
    return self->options.to > self->dimension + 1;
}

static ndt_status enclose_in_flat(const step *self, enclosure *found, ndt_chain loose) {
    ndt_arrangement *arrangement = &found->load.arrangement;
    int top = self->dimension + 1;
    NDT_TRY(ndt_arrange(arrangement, top, (ndt_chain){0}, loose));
    NDT_TRY(ndt_load_judge(&found->load, self->dimension));
    NDT_TRY(ndt_result_label(&found->result, self->dimension));
    uint32_t count = ndt_mosaic_size(arrangement, &arrangement->mosaic, top);
    found->result.labels[top] = ndt_sets_create(found->load.arena, count);
    NDT_TRY(found->result.labels[top] ? ndt_result_store(&found->result) : NDT_OUT_OF_MEMORY);
    for (uint32_t cell = 0; cell < count; cell++) {
        NDT_TRY(ndt_result_image(&found->result, top, (ndt_cover){cell, 1}, &found->cells));
    }
    return NDT_OK;
}

static ndt_status enclose(step *self, const ndt_operand *features, size_t count, enclosure *found) {
    ndt_arena_clear(&self->work);
    *found = (enclosure){features, count,
                         .load = {&self->work, &self->scratch, &self->input,
                                  .tolerance = self->options.planarity_d2p_tol}};
    found->result = (ndt_result){&found->load, .complex = self->output};
    ndt_chain loose;
    NDT_TRY(ndt_load_operands(&found->load, features, count));
    NDT_TRY(ndt_load_chain(&found->load, self->dimension, &loose));
    int rank = ndt_chain_rank(&found->load.arrangement, self->dimension, loose);
    if (rank > self->dimension + 1) {
        found->wireframe = (ndt_wireframe){&found->load, self->dimension, climbs_on(self),
                                           .lender = &self->lender};
        NDT_TRY(ndt_fill_wireframe(&found->wireframe, self->output));
        found->cells = found->wireframe.cells;
    } else if (rank > self->dimension) {
        NDT_TRY(enclose_in_flat(self, found, loose));
    }
    ndt_report_faults(&found->load, features, count, self->faults);
    return NDT_OK;
}

static ndt_status list_images(const enclosure *found, ndt_cell cell, ndt_cell_list *images) {
    return found->wireframe.load ? ndt_wireframe_images(&found->wireframe, cell, images)
                                 : ndt_result_images(&found->result, 0, cell, images);
}

static ndt_status list_labels(const enclosure *found, const ndt_operand *feature,
                              ndt_label_list *labels) {
    const ndt_complex_feature *stated = &feature->record.stated;
    if (!found->wireframe.load) {
        return ndt_result_labels(&found->result, feature, 0, labels);
    }
    ndt_cell_list images = {0};
    for (size_t i = 0; i < stated->label_count; i++) {
        size_t known = images.count;
        NDT_TRY(list_images(found, stated->labels[i].cell, &images));
        while (known < images.count) {
            ndt_label label = {images.items[known++], stated->labels[i].surface};
            NDT_TRY(NDT_PUSH(found->load.arena, labels, label));
        }
    }
    return NDT_OK;
}

/* Counts the sound cells of a feature of which nothing bounds a new cell. In one flat they merely
 * dangle, and so may the false cycles of an earlier step. In a wireframe as it was given, they
 * stand for faces that could not be found. */
static ndt_status count_dangling(step *self, const enclosure *found, const ndt_operand *feature) {
    const ndt_complex_feature *stated = &feature->record.stated;
    ndt_cell_list images = {0};
    size_t count = 0;
    for (size_t i = 0; i < stated->cells.count; i++) {
        images.count = 0;
        NDT_TRY(list_images(found, stated->cells.items[i], &images));
        count +=
            images.count == 0 && !ndt_load_find(&found->load, 0, stated->cells.items[i])->fault;
    }
    if (count > 0 && found->wireframe.load &&
        (!self->has_climbed || count == stated->cells.count)) {
        ndt_warn(self->arena.context,
                 "feature \"%s\": %zu of its %zu %d-cells could not be closed, and are left out",
                 stated->id, count, stated->cells.count, self->dimension);
        ++*self->faults;
    } else if (count > 0) {
        self->dangling_id = self->dangling_id ? self->dangling_id : stated->id;
        self->dangling_count += count;
    }
    return NDT_OK;
}

static ndt_status add_feature(const enclosure *found, const ndt_operand *feature,
                              ndt_cell_list cells) {
    ndt_label_list labels = {0};
    ndt_feature_record record = feature->record;
    record.stated.geometry = NULL;
    NDT_TRY(list_labels(found, feature, &labels));
    return ndt_result_add_feature(&found->result, record, cells, labels);
}

static ndt_status build_feature(step *self, const ndt_operand *feature) {
    enclosure found;
    NDT_TRY(enclose(self, feature, 1, &found));
    if (found.cells.count == 0) {
        ndt_warn(self->arena.context,
                 "feature \"%s\": its %d-cells enclose nothing, and stay as they are",
                 feature->record.stated.id, self->dimension);
        ++*self->faults;
        return ndt_copy_feature(&self->copier, feature->record);
    }
    NDT_TRY(count_dangling(self, &found, feature));
    return add_feature(&found, feature, found.cells);
}

/* A feature had a new facet among its cells, with a semantic surface or NDT_NONE. */
typedef struct claim {
    ndt_label label;
    uint32_t feature;
} claim;

typedef struct claims {
    NDT_ARRAY(claim) all; /* in the order of the features */
    ndt_lists by_facet;
    uint32_t *order;
} claims;

static ndt_status list_claims(const step *self, const enclosure *found, claims *made) {
    ndt_arena *arena = found->load.arena;
    ndt_indices facets = {0};
    ndt_cell_list images = {0};
    ndt_label_list labels = {0};
    for (uint32_t i = 0; i < found->count; i++) {
        ndt_cells cells = found->features[i].record.stated.cells;
        images.count = labels.count = 0;
        NDT_TRY(list_labels(found, &found->features[i], &labels));
        for (size_t j = 0; j < cells.count; j++) {
            NDT_TRY(list_images(found, cells.items[j], &images));
        }
        for (size_t j = 0; j < labels.count + images.count; j++) {
            ndt_label label = j < labels.count
                                  ? labels.items[j]
                                  : (ndt_label){images.items[j - labels.count], NDT_NONE};
            if (label.cell.dimension == self->dimension) {
                NDT_TRY(NDT_PUSH(arena, &made->all, (claim){label, i}));
                NDT_TRY(NDT_PUSH(arena, &facets, label.cell.index));
            }
        }
    }
    return ndt_group_by_key(arena, facets.items, (uint32_t)facets.count,
                            ndt_complex_cell_count(self->output, self->dimension), &made->by_facet,
                            &made->order);
}

/* Appends the claims to the facets of a new cell, in the order of their features. */
static ndt_status list_claims_to(const step *self, const enclosure *found, const claims *known,
                                 size_t position, ndt_indices *own) {
    ndt_cells facets = ndt_facets_of(self->output, found->cells.items[position]);
    for (size_t i = 0; i < facets.count; i++) {
        uint32_t facet = facets.items[i].index;
        NDT_TRY(NDT_APPEND(found->load.arena, own, known->order + known->by_facet.start[facet],
                           ndt_list_size(known->by_facet, facet)));
    }
    return ndt_sort(found->load.arena, own->items, own->count, NULL, NULL);
}

/* Below the last step, each feature takes the new cells that it bounds, and so stays a source. */
static ndt_status hand_cells_on(const step *self, const enclosure *found, const claims *known) {
    ndt_arena *arena = found->load.arena;
    ndt_cell_list *taken = NDT_NEW_ZEROED(arena, ndt_cell_list, found->count);
    ndt_indices own = {0};
    NDT_TRY(taken ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (size_t position = 0; position < found->cells.count; position++) {
        own.count = 0;
        NDT_TRY(list_claims_to(self, found, known, position, &own));
        for (uint32_t i = 0, latest = NDT_NONE; i < own.count; i++) {
            uint32_t feature = known->all.items[own.items[i]].feature;
            NDT_TRY(feature == latest
                        ? NDT_OK
                        : NDT_PUSH(arena, &taken[feature], found->cells.items[position]));
            latest = feature;
        }
    }
    for (size_t i = 0; i < found->count; i++) {
        NDT_TRY(taken[i].count > 0 ? add_feature(found, &found->features[i], taken[i]) : NDT_OK);
    }
    return NDT_OK;
}

static ndt_status add_cell_as_feature(const step *self, const enclosure *found, const claims *known,
                                      size_t position) {
    ndt_arena *arena = found->load.arena;
    ndt_indices own = {0};
    NDT_TRY(list_claims_to(self, found, known, position, &own));
    ndt_note sources = {0}, surfaces = {0};
    ndt_label_list labels = {0};
    for (uint32_t i = 0, offset = 0, latest = NDT_NONE; i < own.count; i++) {
        claim next = known->all.items[own.items[i]];
        if (next.feature != latest) {
            const ndt_complex_feature *source =
                &found->features[latest = next.feature].record.stated;
            offset = surfaces.count;
            NDT_TRY(ndt_note_source(arena, &sources, source->id, source->attributes));
            NDT_TRY(ndt_note_surfaces(arena, &surfaces, source->surfaces));
        }
        if (next.label.surface != NDT_NONE) {
            NDT_TRY(NDT_PUSH(arena, &labels,
                             (ndt_label){next.label.cell, offset + next.label.surface}));
        }
    }
    ndt_feature_record record = {
        .stated.id = ndt_format(arena, "%d-cell-%zu", self->dimension + 1, position)};
    NDT_TRY(record.stated.id ? ndt_note_sources_end(arena, &sources, &record.stated.attributes)
                             : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_note_surfaces_end(arena, &surfaces, &record.stated.surfaces));
    return ndt_result_add_feature(&found->result, record,
                                  (ndt_cell_list){found->cells.items + position, 1, 1}, labels);
}

static ndt_status build_together(step *self, ndt_operands features) {
    enclosure found;
    NDT_TRY(enclose(self, features.items, features.count, &found));
    if (found.cells.count == 0) {
        ndt_warn(self->arena.context, "the %d-cells enclose nothing, and stay as they are",
                 self->dimension);
        ++*self->faults;
        for (size_t i = 0; i < features.count; i++) {
            NDT_TRY(ndt_copy_feature(&self->copier, features.items[i].record));
        }
        return NDT_OK;
    }
    for (size_t i = 0; i < features.count; i++) {
        NDT_TRY(count_dangling(self, &found, &features.items[i]));
    }
    claims known = {0};
    NDT_TRY(list_claims(self, &found, &known));
    if (climbs_on(self)) {
        return hand_cells_on(self, &found, &known);
    }
    for (size_t i = 0; i < found.cells.count; i++) {
        NDT_TRY(add_cell_as_feature(self, &found, &known, i));
    }
    return NDT_OK;
}

static bool rises(const ndt_complex_feature *feature, int dimension) {
    return feature->cells.count > 0 && ndt_dimension_of(feature->cells) == dimension;
}

static ndt_status take_step(step *self) {
    ndt_operands features = {0}, rising = {0};
    NDT_TRY(ndt_list_operands(&self->arena, self->input, 0, &features));
    NDT_TRY(ndt_copier_start(&self->copier, &self->arena, self->input, self->output));
    NDT_TRY(ndt_copier_start(&self->lender, &self->arena, self->input, NULL));
    for (size_t i = 0; i < features.count; i++) {
        const ndt_operand *feature = &features.items[i];
        NDT_TRY(ndt_progress(self->arena.context, i, features.count));
        NDT_TRY(!rises(&feature->record.stated, self->dimension)
                    ? ndt_copy_feature(&self->copier, feature->record)
                : self->options.together ? NDT_PUSH(&self->arena, &rising, *feature)
                                         : build_feature(self, feature));
    }
    NDT_TRY(rising.count > 0 ? build_together(self, rising) : NDT_OK);
    if (self->dangling_count > 0) {
        ndt_warn(self->arena.context,
                 "%d-cells left out because they bound nothing: %zu, such as one of \"%s\"",
                 self->dimension, self->dangling_count, self->dangling_id);
    }
    return NDT_OK;
}

static bool has_features_of(const ndt_complex *complex, int dimension) {
    bool found = complex->features.count == 0 && ndt_complex_dimension(complex) == dimension;
    for (size_t i = 0; i < complex->features.count && !found; i++) {
        found = rises(&complex->features.items[i].stated, dimension);
    }
    return found;
}

/* Replaces `*latest`, which is NULL while it would be the input, by the complex after one step. */
static ndt_status climb(step self, ndt_complex **latest) {
    self.has_climbed = *latest && self.options.to > 0;
    self.input = *latest ? *latest : self.input;
    self.arena = self.work = self.scratch = (ndt_arena){.context = self.input->context};
    ndt_status status = ndt_complex_create_like(self.input, &self.output);
    status = status == NDT_OK ? take_step(&self) : status;
    ndt_arena_release(&self.arena);
    ndt_arena_release(&self.work);
    ndt_arena_release(&self.scratch);
    ndt_complex_destroy(*latest);
    if (status != NDT_OK) {
        ndt_complex_destroy(self.output);
    }
    *latest = status == NDT_OK ? self.output : NULL;
    return status;
}

ndt_status ndt_build(const ndt_complex *input, const ndt_build_options *options,
                     ndt_complex **result, size_t *faults) {
    step plan = {input, .options = options ? *options : ndt_build_defaults(), .faults = faults};
    int to = plan.options.to;
    *result = NULL;
    *faults = 0;
    NDT_TRY(ndt_check_planarity_tolerance(input->context, plan.options.planarity_d2p_tol));
    if (to < 0 || to > input->space) {
        return NDT_FAIL(input->context, NDT_BAD_ARGUMENT, "cannot build %d-cells in %dD", to,
                        input->space);
    }
    plan.options.together |= input->features.count == 0 || input->implied_features;
    /* Taken from the top, no feature rises twice. */
    for (int i = 0; i < (to ? to : input->space); i++) {
        plan.dimension = to ? i : input->space - 1 - i;
        NDT_TRY(has_features_of(*result ? *result : input, plan.dimension) ? climb(plan, result)
                                                                           : NDT_OK);
    }
    if (!*result) {
        ndt_warn(input->context, "there is nothing to build: no feature is below dimension %d",
                 to ? to : input->space);
        plan.dimension = -1;
        return climb(plan, result);
    }
    return NDT_OK;
}
