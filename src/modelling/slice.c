/* The sections of features. They are made in the input's space, and then copied to the result,
 * which may lack an axis and has only the cells that a feature uses. */
#include <ndtopo/slice.h>

#include "base/names.h"
#include "complex/span.h"
#include "modelling/slice_cells.h"
#include "overlay/section.h"
#include "triangulate/flat.h"

typedef struct job {
    ndt_arena arena, memory, scratch;
    const ndt_complex *input;
    ndt_number plane[NDT_MAX_DIMENSION + 1];
    ndt_slice_summary *summary;
    ndt_knife knife;
    ndt_copier copier; /* from the sections to the result */
    const ndt_feature_record *features;
    uint32_t count;
} job;

/* Sections of cells that lie in the hyperplane are of a dimension of their own. */
static bool stays_whole(const job *self, ndt_cell cell) {
    return ndt_section_of(&self->knife, cell)->reach == NDT_ON;
}

/* Cuts the cells of a feature, and of its labels, and says whether anything is left of it. */
static ndt_status cut_feature(job *self, const ndt_complex_feature *feature, bool *is_hit) {
    ndt_arena *arena = &self->arena;
    ndt_cell_list cells = {0};
    const char *fault = NULL;
    for (size_t i = 0; i < feature->cells.count; i++) {
        NDT_TRY(ndt_knife_cut(&self->knife, feature->cells.items[i], &cells));
        fault = fault ? fault : ndt_section_of(&self->knife, feature->cells.items[i])->fault;
    }
    *is_hit = cells.count > 0;
    for (size_t i = 0; *is_hit && i < feature->label_count; i++) {
        NDT_TRY(ndt_knife_cut(&self->knife, feature->labels[i].cell, &cells));
    }
    if (fault) {
        ndt_warn(arena->context,
                 "feature \"%s\": a cell is left out: it, or one on its boundary, %s", feature->id,
                 fault);
    }
    self->summary->faults += fault != NULL;
    self->summary->missed += !*is_hit && !fault && feature->cells.count > 0;
    return NDT_OK;
}

/* Flags the first feature of each object that is hit, or that has such an object below it. */
static ndt_status find_ancestors(job *self, const bool *is_hit, bool *is_needed) {
    ndt_names ids = {0};
    for (uint32_t i = 0, first = 0; i < self->count; i++) {
        NDT_TRY(ndt_names_intern(&self->arena, &ids, ndt_text_of(self->features[i].stated.id), i,
                                 &first));
    }
    for (uint32_t i = 0; i < self->count; i++) {
        for (const char *id = is_hit[i] ? self->features[i].stated.parent : NULL; id;) {
            uint32_t parent = ndt_names_find(&ids, ndt_text_of(id));
            if (parent == NDT_NONE || is_needed[parent]) {
                break;
            }
            is_needed[parent] = true;
            id = self->features[parent].stated.parent;
        }
    }
    for (uint32_t i = 0; i < self->count; i++) {
        is_needed[ndt_names_find(&ids, ndt_text_of(self->features[i].stated.id))] &= !is_hit[i];
    }
    return NDT_OK;
}

/* Flags the sections that would be negative without the dropped axis. */
static ndt_status find_turned(job *self) {
    const ndt_complex *sections = self->copier.from;
    int dimension = sections->space - 1;
    uint32_t count = ndt_complex_cell_count(sections, dimension);
    bool *turned = NDT_NEW(&self->arena, bool, count);
    ndt_span span;
    NDT_TRY(turned ? ndt_span_open(&self->arena, sections, dimension, &span) : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        ndt_span_of_cell(&span, ndt_cell_at(dimension, i));
        turned[i] =
            mpz_sgn(span.on[ndt_all_axes(sections->space) ^ 1U << self->copier.dropped]) < 0;
    }
    ndt_span_close(&span);
    self->copier.turned = turned;
    return NDT_OK;
}

/* Labels are on cells of one dimension. Those on faces count most, as formats can hold them. */
static ndt_status list_labels(job *self, const ndt_complex_feature *feature,
                              ndt_label_list *labels) {
    bool whole = false;
    for (size_t i = 0; i < feature->label_count; i++) {
        ndt_cell cell = feature->labels[i].cell;
        whole |= cell.dimension <= 2 && stays_whole(self, cell);
    }
    ndt_cell_list cells = {0};
    for (size_t i = 0; i < feature->label_count; i++) {
        ndt_label label = feature->labels[i];
        cells.count = 0;
        if (stays_whole(self, label.cell) == whole) {
            NDT_TRY(ndt_knife_cut(&self->knife, label.cell, &cells));
        }
        for (size_t j = 0; j < cells.count; j++) {
            label.cell = self->copier.images[cells.items[j].dimension][cells.items[j].index];
            NDT_TRY(label.cell.index == NDT_NONE ? NDT_OK : NDT_PUSH(&self->arena, labels, label));
        }
    }
    return NDT_OK;
}

/* Adds the cells that stay whole as a feature, or else the sections of the others. */
static ndt_status add_part(job *self, ndt_feature_record record, bool whole) {
    ndt_complex_feature *feature = &record.stated;
    ndt_cell_list cells = {0};
    ndt_label_list labels = {0};
    for (size_t i = 0; i < feature->cells.count; i++) {
        if (stays_whole(self, feature->cells.items[i]) == whole) {
            NDT_TRY(ndt_knife_cut(&self->knife, feature->cells.items[i], &cells));
        }
    }
    if (cells.count == 0) {
        return NDT_OK;
    }
    for (size_t i = 0; i < cells.count; i++) {
        NDT_TRY(ndt_copy_cell(&self->copier, cells.items[i], &cells.items[i]));
    }
    NDT_TRY(list_labels(self, feature, &labels));
    feature->geometry = whole || cells.items[0].dimension > 2 ? feature->geometry : NULL;
    ndt_load load = {.scratch = &self->scratch};
    return ndt_result_add_feature(&(ndt_result){&load, .complex = self->copier.to}, record, cells,
                                  labels);
}

static ndt_status add_without_cells(job *self, ndt_feature_record record) {
    ndt_complex_feature *feature = &record.stated;
    *feature = (ndt_complex_feature){feature->id, feature->type, feature->parent,
                                     .attributes = feature->attributes};
    return ndt_complex_store_feature(self->copier.to, &record);
}

static ndt_status run(job *self, ndt_complex *sections, int dropped, ndt_complex *result) {
    ndt_arena *arena = &self->arena;
    NDT_TRY(ndt_complex_records(arena, self->input, &self->features, &self->count));
    bool *is_hit = NDT_NEW_ZEROED(arena, bool, self->count);
    bool *is_needed = NDT_NEW_ZEROED(arena, bool, self->count);
    NDT_TRY(is_hit && is_needed ? NDT_OK : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_copier_start(&self->knife.copier, arena, self->input, sections));
    NDT_TRY(ndt_knife_aim(&self->knife));
    for (uint32_t i = 0; i < self->count; i++) {
        NDT_TRY(ndt_progress(arena->context, i, self->count));
        NDT_TRY(cut_feature(self, &self->features[i].stated, &is_hit[i]));
    }
    NDT_TRY(find_ancestors(self, is_hit, is_needed));
    NDT_TRY(ndt_copier_start(&self->copier, arena, sections, result));
    self->copier.dropped = dropped;
    NDT_TRY(result->space < sections->space ? find_turned(self) : NDT_OK);
    for (uint32_t i = 0; i < self->count; i++) {
        NDT_TRY(is_needed[i] ? add_without_cells(self, self->features[i]) : NDT_OK);
        NDT_TRY(add_part(self, self->features[i], true));
        NDT_TRY(add_part(self, self->features[i], false));
    }
    return NDT_OK;
}

/* `dropped` is an axis, or the number of axes to drop none. What a file says of its coordinates,
 * such as their reference system, holds while the first two axes stay. */
static ndt_status slice(job *self, double tolerance, int dropped, ndt_complex **result) {
    const ndt_complex *input = self->input;
    NDT_TRY(ndt_check_planarity_tolerance(input->context, tolerance));
    int space = input->space - (dropped < input->space);
    ndt_complex *sections = NULL;
    NDT_TRY(ndt_complex_create(input->context, input->space, &sections));
    self->memory.context = self->scratch.context = input->context;
    self->knife = (ndt_knife){.plane = self->plane,
                              .tolerance = tolerance,
                              .memory = &self->memory,
                              .scratch = &self->scratch};
    ndt_status status = dropped >= NDT_MIN(input->space, 2)
                            ? ndt_complex_create_in(input, space, result)
                            : ndt_complex_create(input->context, space, result);
    status = status == NDT_OK ? run(self, sections, dropped, *result) : status;
    ndt_complex_destroy(sections);
    return status;
}

static ndt_status finish(job *self, ndt_status status, ndt_complex **result) {
    ndt_arena_release(&self->arena);
    ndt_arena_release(&self->memory);
    ndt_arena_release(&self->scratch);
    if (status != NDT_OK) {
        ndt_complex_destroy(*result);
        *result = NULL;
    }
    return status;
}

static ndt_status read_level(job *self, int axis, const char *value) {
    int space = self->input->space;
    if (axis < 0 || axis >= space) {
        return NDT_FAIL(self->arena.context, NDT_BAD_ARGUMENT,
                        "there is no axis %d: the input is in %dD, and its axes count from 0", axis,
                        space);
    }
    if (space == 1) {
        return NDT_FAIL(self->arena.context, NDT_BAD_ARGUMENT, "the only axis cannot be dropped");
    }
    self->plane[axis] = ndt_number_decimal(1, 0);
    return ndt_point_from_texts(&self->arena, &value, 1, &self->plane[space]);
}

ndt_status ndt_slice_at(const ndt_complex *complex, int axis, const char *value,
                        double planarity_tolerance, ndt_complex **result,
                        ndt_slice_summary *summary) {
    job self = {.arena.context = complex->context, .input = complex, .summary = summary};
    *result = NULL;
    *summary = (ndt_slice_summary){0};
    ndt_status status = read_level(&self, axis, value);
    status = status == NDT_OK ? slice(&self, planarity_tolerance, axis, result) : status;
    return finish(&self, status, result);
}

static ndt_status read_plane(job *self, const char *const *terms, size_t count) {
    int space = self->input->space;
    if (count != (size_t)space + 1) {
        return NDT_FAIL(self->arena.context, NDT_BAD_ARGUMENT,
                        "a hyperplane in %dD takes %d numbers, one for each axis and an offset, "
                        "not %zu",
                        space, space + 1, count);
    }
    NDT_TRY(ndt_point_from_texts(&self->arena, terms, space + 1, self->plane));
    for (int axis = 0; axis < space; axis++) {
        if (ndt_number_sign(self->plane[axis]) != 0) {
            return NDT_OK;
        }
    }
    return NDT_FAIL(self->arena.context, NDT_BAD_ARGUMENT, "the hyperplane's normal is zero");
}

ndt_status ndt_slice_plane(const ndt_complex *complex, const char *const *terms, size_t count,
                           double planarity_tolerance, ndt_complex **result,
                           ndt_slice_summary *summary) {
    job self = {.arena.context = complex->context, .input = complex, .summary = summary};
    *result = NULL;
    *summary = (ndt_slice_summary){0};
    ndt_status status = read_plane(&self, terms, count);
    status = status == NDT_OK ? slice(&self, planarity_tolerance, complex->space, result) : status;
    return finish(&self, status, result);
}
