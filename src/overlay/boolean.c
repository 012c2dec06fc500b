/* A Boolean keeps the cells of the mosaic that the right operands cover, all under one label so
 * that they merge. On the boundary only a change of semantic surface keeps facets of one flat
 * apart. */
#include "overlay/boolean.h"

#include "complex/notes.h"

/* The operands that cover a cell. */
typedef struct tally {
    uint32_t count, first, latest;
} tally;

typedef struct combination {
    ndt_result *result;
    ndt_operation operation;
    ndt_operands features;
    bool by_input;
    size_t kept_count; /* the first features, whose attributes and surfaces carry over */
} combination;

static uint32_t operand_of(const combination *self, size_t feature) {
    return self->by_input ? self->features.items[feature].input : (uint32_t)feature;
}

static ndt_status choose_cells(const combination *self, uint32_t operand_count) {
    ndt_load *load = self->result->load;
    int top = load->arrangement.dimension;
    uint32_t count = ndt_mosaic_size(&load->arrangement, &load->arrangement.mosaic, top);
    tally *tallies = NDT_NEW_ZEROED(load->arena, tally, count);
    uint32_t *labels = self->result->labels[top] = NDT_NEW(load->arena, uint32_t, count);
    if (!tallies || !labels) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < self->features.count; i++) {
        const ndt_operand *feature = &self->features.items[i];
        for (size_t j = 0; j < feature->record.stated.cells.count; j++) {
            NDT_TRY(ndt_load_cover(
                load, top,
                ndt_load_find(load, feature->input, feature->record.stated.cells.items[j])));
            for (size_t k = 0; k < load->covers.count; k++) {
                tally *own = &tallies[load->covers.items[k].cell];
                own->first = own->count == 0 ? operand_of(self, i) : own->first;
                own->count += own->count == 0 || own->latest != operand_of(self, i);
                own->latest = operand_of(self, i);
            }
        }
    }
    for (uint32_t cell = 0; cell < count; cell++) {
        tally own = tallies[cell];
        bool kept = self->operation == NDT_UNION ? own.count > 0
                    : self->operation == NDT_INTERSECTION
                        ? own.count > 0 && own.count == operand_count
                        : own.count == 1 && own.first == 0;
        labels[cell] = kept ? 0 : NDT_NONE;
    }
    return NDT_OK;
}

/* Gives each cell of the mosaic that has a semantic surface a label of that surface's own, unless
 * it has one already. */
static ndt_status label_surfaces(const combination *self, const ndt_operand *feature,
                                 uint32_t offset) {
    ndt_load *load = self->result->load;
    const ndt_complex_feature *stated = &feature->record.stated;
    for (size_t i = 0; i < stated->label_count; i++) {
        ndt_label label = stated->labels[i];
        int dimension = label.cell.dimension;
        uint32_t **labels = &self->result->labels[dimension];
        if (!*labels) {
            *labels = NDT_NEW_ZEROED(
                load->arena, uint32_t,
                ndt_mosaic_size(&load->arrangement, &load->arrangement.mosaic, dimension));
        }
        NDT_TRY(*labels ? ndt_load_cover(load, dimension,
                                         ndt_load_find(load, feature->input, label.cell))
                        : NDT_OUT_OF_MEMORY);
        for (size_t j = 0; j < load->covers.count; j++) {
            uint32_t *own = &(*labels)[load->covers.items[j].cell];
            *own = *own ? *own : 1 + offset + label.surface;
        }
    }
    return NDT_OK;
}

static const char *common_text(const char *so_far, const char *next) {
    return so_far && next && strcmp(so_far, next) == 0 ? so_far : NULL;
}

/* The result has no parent, which a type such as BuildingPart calls for. A part becomes a whole. */
static const char *type_of_whole(const char *type) {
    static const char *const wholes[] = {"Building", "Bridge", "Tunnel"};
    for (size_t i = 0; type && i < NDT_COUNT_OF(wholes); i++) {
        size_t size = strlen(wholes[i]);
        if (strncmp(type, wholes[i], size) == 0 && strcmp(type + size, "Part") == 0) {
            return wholes[i];
        }
    }
    return type;
}

/* One source passes on its name and attributes. Several are listed in the attributes. */
static ndt_status describe(const combination *self, ndt_feature_record *record) {
    static const char *const names[] = {[NDT_UNION] = "union",
                                        [NDT_INTERSECTION] = "intersection",
                                        [NDT_DIFFERENCE] = "difference"};
    ndt_arena *arena = self->result->load->arena;
    *record = self->kept_count > 0 ? self->features.items[0].record : (ndt_feature_record){0};
    record->stated.parent = record->stated.geometry = NULL;
    record->stated.type = type_of_whole(record->stated.type);
    if (self->kept_count == 1) {
        return NDT_OK;
    }
    record->members = (ndt_members){0};
    ndt_note sources = {0};
    for (size_t i = 0; i < self->kept_count; i++) {
        const ndt_complex_feature *source = &self->features.items[i].record.stated;
        record->stated.type = common_text(record->stated.type, type_of_whole(source->type));
        record->stated.lod = common_text(record->stated.lod, source->lod);
        NDT_TRY(ndt_note_source(arena, &sources, source->id, source->attributes));
        if (self->features.items[i].record.members.count > 0) {
            NDT_TRY(ndt_complex_note_loss(
                self->result->complex,
                ndt_text_of("the other members of the features that were combined")));
        }
    }
    record->stated.id = names[self->operation];
    return ndt_note_sources_end(arena, &sources, &record->stated.attributes);
}

ndt_status ndt_combine(ndt_result *result, ndt_operation operation, ndt_operands features,
                       size_t input_count) {
    ndt_arena *arena = result->load->arena;
    combination self = {result, operation, features, input_count > 1, 0};
    while (self.kept_count < features.count &&
           (operation != NDT_DIFFERENCE || operand_of(&self, self.kept_count) == 0)) {
        self.kept_count++;
    }
    uint32_t *offsets = NDT_NEW(arena, uint32_t, self.kept_count);
    NDT_TRY(offsets ? choose_cells(&self, (uint32_t)(self.by_input ? input_count : features.count))
                    : NDT_OUT_OF_MEMORY);
    ndt_note surfaces = {0};
    for (size_t i = 0; i < self.kept_count; i++) {
        offsets[i] = surfaces.count;
        NDT_TRY(ndt_note_surfaces(arena, &surfaces, features.items[i].record.stated.surfaces));
        NDT_TRY(label_surfaces(&self, &features.items[i], offsets[i]));
    }
    NDT_TRY(ndt_result_store(result));

    ndt_cell_list cells = {0};
    ndt_label_list labels = {0};
    for (size_t i = 0; i < self.kept_count; i++) {
        ndt_cells own = features.items[i].record.stated.cells;
        for (size_t j = 0; j < own.count; j++) {
            NDT_TRY(ndt_result_images(result, features.items[i].input, own.items[j], &cells));
        }
        NDT_TRY(ndt_result_labels(result, &features.items[i], offsets[i], &labels));
    }
    ndt_feature_record record;
    NDT_TRY(describe(&self, &record));
    NDT_TRY(ndt_note_surfaces_end(arena, &surfaces, &record.stated.surfaces));
    return ndt_result_add_feature(result, record, cells, labels);
}
