/* Each geometry of each object becomes one feature, and one more for each lower dimension in which
 * its broken parts left something. */
#include "complex/import.h"

#include "model/lod.h"

typedef struct importer {
    ndt_complex *complex;
    ndt_source *source;
    const char *lod;
    const ndt_notes_reader *reader;
    ndt_arena *arena; /* for one feature of the source */
    ndt_listed_cells listed;
    ndt_feature feature;
    size_t faults, selected;
} importer;

ndt_status ndt_harvest_label(ndt_harvest *harvest, ndt_cell cell, uint32_t position) {
    const ndt_notes *notes = harvest->notes;
    if (position >= notes->value_count || notes->values[position] == NDT_NONE) {
        return NDT_OK;
    }
    return NDT_PUSH(harvest->arena, &harvest->labels, (ndt_label){cell, notes->values[position]});
}

ndt_status ndt_harvest_fault(ndt_harvest *harvest, const char *cause) {
    harvest->cause = harvest->faults++ == 0 ? cause : harvest->cause;
    return cause ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status optional_string(ndt_arena *arena, ndt_text text, const char **string) {
    *string = text.size > 0 ? ndt_text_string(arena, text) : NULL;
    return text.size > 0 && !*string ? NDT_OUT_OF_MEMORY : NDT_OK;
}

/* A string would end at a zero byte, and so make one id of several. */
static ndt_status id_string(const importer *job, ndt_text text, const char **string) {
    char *id = ndt_text_string(job->arena, text);
    *string = id;
    for (size_t i = 0; id && i < text.size; i++) {
        if (id[i] == '\0') {
            id[i] = '?';
            NDT_TRY(ndt_complex_note_loss(
                job->complex, ndt_text_of("the character U+0000 in ids, which became ?")));
        }
    }
    return id ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status describe(const importer *job, const ndt_object *object, const ndt_notes *notes,
                           ndt_complex_feature *feature) {
    NDT_TRY(id_string(job, object->id, &feature->id));
    NDT_TRY(optional_string(job->arena, object->type, &feature->type));
    NDT_TRY(optional_string(job->arena, object->attributes, &feature->attributes));
    NDT_TRY(notes->parent.size > 0 ? id_string(job, notes->parent, &feature->parent) : NDT_OK);
    NDT_TRY(optional_string(job->arena, notes->lod, &feature->lod));
    NDT_TRY(optional_string(job->arena, notes->kind, &feature->geometry));
    return optional_string(job->arena, notes->surfaces, &feature->surfaces);
}

static ndt_status note_losses(const importer *job, ndt_members members) {
    for (size_t i = 0; i < members.count; i++) {
        if (ndt_text_is(members.items[i].name, "appearance")) {
            continue; /* each material or texture that is lost has a note of its own */
        }
        const char *what = ndt_format(job->arena, "the member \"%.*s\" of features",
                                      NDT_QUOTE(members.items[i].name));
        NDT_TRY(what ? ndt_complex_note_loss(job->complex, ndt_text_of(what)) : NDT_OUT_OF_MEMORY);
    }
    return NDT_OK;
}

static ndt_status store_features(const importer *job, const ndt_harvest *harvest, int dimension,
                                 ndt_feature_record record) {
    ndt_complex *complex = job->complex;
    size_t before = complex->features.count;
    const char *kind = record.stated.geometry;
    record.stated.labels = harvest->labels.items;
    record.stated.label_count = harvest->labels.count;
    for (int k = complex->space; k >= 0; k--) {
        record.stated.cells = (ndt_cells){harvest->cells[k].items, harvest->cells[k].count};
        if (record.stated.cells.count == 0 && (k > 0 || complex->features.count > before)) {
            continue;
        }
        record.stated.geometry = k == dimension || record.stated.cells.count == 0 ? kind : NULL;
        if (harvest->labels.count > 0 && k < harvest->labels.items[0].cell.dimension) {
            record.stated.surfaces = NULL;
            record.stated.label_count = 0;
        }
        NDT_TRY(ndt_complex_store_feature(complex, &record));
        if (complex->features.items[complex->features.count - 1].stated.cells.count <
            record.stated.cells.count) {
            NDT_TRY(ndt_complex_note_loss(complex, ndt_text_of("repeats of a cell in a feature")));
        }
    }
    return NDT_OK;
}

static void warn_of_faults(importer *job, const ndt_harvest *harvest, const char *where) {
    ndt_context *context = job->complex->context;
    const char *file = job->source->dataset.name;
    if (harvest->faults == 1) {
        ndt_warn(context, "%s: %s: %s", file, where, harvest->cause);
    } else if (harvest->faults > 1) {
        ndt_warn(context, "%s: %s: %s, and %zu more", file, where, harvest->cause,
                 harvest->faults - 1);
    }
    job->faults += harvest->faults > 0;
}

int ndt_dimension_of_geometry(const ndt_geometry *shape) {
    static const int dimensions[] = {
        [NDT_MULTI_POINT] = 0,     [NDT_MULTI_LINE_STRING] = 1,
        [NDT_MULTI_SURFACE] = 2,   [NDT_COMPOSITE_SURFACE] = 2,
        [NDT_SOLID] = 3,           [NDT_MULTI_SOLID] = 3,
        [NDT_COMPOSITE_SOLID] = 3,
    };
    return shape->kind == NDT_CELLS ? shape->cells.dimension : dimensions[shape->kind];
}

static ndt_status gather(importer *job, ndt_harvest *harvest, const ndt_geometry *geometry,
                         const ndt_geometry *shape) {
    if (shape->kind == NDT_CELLS) {
        return ndt_harvest_listed(harvest, &job->listed, shape, !job->lod);
    }
    if (shape != geometry) {
        NDT_TRY(note_losses(job, geometry->members));
        NDT_TRY(ndt_complex_note_loss(job->complex,
                                      ndt_text_of("templates, of which each instance has a copy")));
    }
    return ndt_harvest_boundaries(harvest, shape, shape != geometry ? geometry : NULL);
}

/* Without a geometry, the object becomes a feature that has no cells. */
static ndt_status import_geometry(importer *job, const ndt_object *object, ndt_text parent,
                                  const ndt_geometry *geometry) {
    const ndt_geometry *shape = geometry && geometry->kind == NDT_INSTANCE
                                    ? &job->source->dataset.templates[geometry->instance.index]
                                    : geometry;
    ndt_notes notes = {.parent = parent};
    if (shape && shape->kind != NDT_CELLS) {
        notes.lod = shape->lod;
        notes.kind = ndt_text_of(ndt_geometry_kind_name(shape->kind));
    }
    NDT_TRY(job->reader->read(job->reader, job->arena, shape == geometry ? &job->feature : NULL,
                              object, shape, &notes));
    if (shape && !ndt_lod_selects(job->lod, notes.lod)) {
        return NDT_OK;
    }
    ndt_harvest harvest = {job->complex, job->arena, .notes = &notes};
    ndt_feature_record record = {.members = notes.kept};
    NDT_TRY(describe(job, object, &notes, &record.stated));
    NDT_TRY(note_losses(job, notes.lost));
    NDT_TRY(shape ? gather(job, &harvest, geometry, shape) : NDT_OK);
    job->selected += shape != NULL;
    if (harvest.faults > 0) {
        const char *where = ndt_format(job->arena, "feature \"%.*s\"%s%.*s", NDT_QUOTE(object->id),
                                       notes.lod.size ? ", LoD " : "", NDT_QUOTE(notes.lod));
        NDT_TRY(where ? NDT_OK : NDT_OUT_OF_MEMORY);
        warn_of_faults(job, &harvest, where);
    }
    return store_features(job, &harvest, shape ? ndt_dimension_of_geometry(shape) : 0, record);
}

static ndt_status import_feature(importer *job, const ndt_feature *feature) {
    if (ndt_warn_if_faulty(job->source, feature)) {
        job->faults++;
        return NDT_OK;
    }
    job->feature = *feature;
    NDT_TRY(note_losses(job, feature->members));
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        ndt_text parent =
            object->parent == NDT_NONE ? (ndt_text){0} : feature->objects[object->parent].id;
        size_t before = job->complex->features.count;
        for (uint32_t j = 0; j < object->geometry_count; j++) {
            NDT_TRY(import_geometry(job, object, parent, &object->geometries[j]));
        }
        if (job->complex->features.count == before && !job->source->dataset.states_topology) {
            NDT_TRY(import_geometry(job, object, parent, NULL));
        }
    }
    return NDT_OK;
}

static ndt_status import_all(importer *job) {
    ndt_source *source = job->source;
    ndt_complex *complex = job->complex;
    for (;; ndt_arena_clear(job->arena)) {
        ndt_feature feature;
        NDT_TRY(ndt_source_read(source, job->arena, &feature));
        if (feature.object_count == 0) {
            break;
        }
        NDT_TRY(import_feature(job, &feature));
    }
    ndt_harvest rest = {complex, .arena = job->arena};
    NDT_TRY(ndt_harvest_unreached(&rest, &job->listed));
    warn_of_faults(job, &rest, "outside all features");
    job->faults += ndt_warn_if_unselected(source, job->lod, job->selected);
    for (size_t i = 0; i < source->dataset.members.count; i++) {
        NDT_TRY(
            ndt_complex_keep_member(complex, &complex->members, source->dataset.members.items[i]));
    }
    complex->implied_features = source->dataset.implied_features && job->faults == 0;
    return NDT_OK;
}

ndt_status ndt_complex_import(ndt_complex *complex, ndt_source *source, const char *lod,
                              const ndt_notes_reader *reader, size_t *faults) {
    ndt_arena arena = {.context = complex->context}, lasting = arena;
    importer job = {complex, source, lod, reader, &arena, .listed = {.arena = &lasting}};
    ndt_status status = import_all(&job);
    ndt_arena_release(&arena);
    ndt_arena_release(&lasting);
    *faults = job.faults;
    return status;
}
