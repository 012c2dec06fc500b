#include "complex/complex.h"

#include <inttypes.h>

/* Replaces a string, unless it is NULL, by a copy in the complex. */
static ndt_status own_string(ndt_complex *complex, const char **string) {
    if (!*string) {
        return NDT_OK;
    }
    *string = ndt_text_string(&complex->arena, ndt_text_of(*string));
    return *string ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status own_member(ndt_complex *complex, ndt_member *member) {
    member->name.bytes = ndt_text_string(&complex->arena, member->name);
    member->json.bytes = ndt_text_string(&complex->arena, member->json);
    return member->name.bytes && member->json.bytes ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_complex_keep_member(ndt_complex *complex, ndt_members *members, ndt_member member) {
    NDT_TRY(own_member(complex, &member));
    return NDT_PUSH(&complex->arena, members, member);
}

const char *ndt_complex_member(const ndt_complex *complex, const char *name) {
    for (size_t i = 0; i < complex->members.count; i++) {
        if (ndt_text_is(complex->members.items[i].name, name)) {
            return complex->members.items[i].json.bytes;
        }
    }
    return NULL;
}

ndt_status ndt_complex_note_loss(ndt_complex *complex, ndt_text what) {
    enum {
        MOST_LOSSES = 32,
    };
    if (complex->lost.count >= MOST_LOSSES) {
        what = ndt_text_of("other members");
    }
    for (size_t i = 0; i < complex->lost.count; i++) {
        if (ndt_text_is(what, complex->lost.items[i])) {
            return NDT_OK;
        }
    }
    const char *copy = ndt_text_string(&complex->arena, what);
    return copy ? NDT_PUSH(&complex->arena, &complex->lost, copy) : NDT_OUT_OF_MEMORY;
}

static ndt_status own_cells(ndt_complex *complex, ndt_cells *cells) {
    ndt_cell *copy = ndt_arena_copy(&complex->arena, cells->items, cells->count, sizeof *copy);
    if (!copy) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < cells->count; i++) {
        copy[i].reversed &= copy[i].dimension > 0 && copy[i].dimension < complex->space;
    }
    cells->items = copy;
    return ndt_drop_repeats(&complex->scratch, copy, &cells->count);
}

ndt_status ndt_complex_store_feature(ndt_complex *complex, const ndt_feature_record *feature) {
    ndt_feature_record copy = {.stated = feature->stated};
    ndt_complex_feature *stated = &copy.stated;
    const char **strings[] = {&stated->id,         &stated->type, &stated->parent,
                              &stated->attributes, &stated->lod,  &stated->geometry,
                              &stated->surfaces};
    for (size_t i = 0; i < NDT_COUNT_OF(strings); i++) {
        NDT_TRY(own_string(complex, strings[i]));
    }
    NDT_TRY(own_cells(complex, &stated->cells));
    stated->labels =
        ndt_arena_copy(&complex->arena, stated->labels, stated->label_count, sizeof(ndt_label));
    if (!stated->labels) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < feature->members.count; i++) {
        NDT_TRY(ndt_complex_keep_member(complex, &copy.members, feature->members.items[i]));
    }
    return NDT_PUSH(&complex->arena, &complex->features, copy);
}

ndt_status ndt_complex_add_feature(ndt_complex *complex, const ndt_complex_feature *feature) {
    if (!feature->id) {
        return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT, "a feature needs an id");
    }
    NDT_TRY(ndt_complex_check_cells(complex, feature->cells, ndt_dimension_of(feature->cells)));
    for (size_t i = 0; i < feature->label_count; i++) {
        NDT_TRY(ndt_complex_check_cells(complex, ndt_one_cell(&feature->labels[i].cell),
                                        feature->labels[0].cell.dimension));
    }
    NDT_TRY(ndt_complex_store_feature(complex, &(ndt_feature_record){.stated = *feature}));
    complex->implied_features = false;
    return NDT_OK;
}

ndt_status ndt_complex_records(ndt_arena *arena, const ndt_complex *complex,
                               const ndt_feature_record **records, uint32_t *count) {
    int highest = ndt_complex_dimension(complex);
    *records = complex->features.items;
    *count = (uint32_t)complex->features.count;
    if (*count > 0 || highest < 0) {
        return NDT_OK;
    }
    *count = ndt_complex_cell_count(complex, highest);
    ndt_feature_record *made = NDT_NEW(arena, ndt_feature_record, *count);
    ndt_cell *cells = NDT_NEW(arena, ndt_cell, *count);
    for (uint32_t i = 0; made && cells && i < *count; i++) {
        cells[i] = ndt_cell_at(highest, i);
        made[i] = (ndt_feature_record){
            .stated = {.id = ndt_format(arena, "%" PRIu32, i), .cells = ndt_one_cell(&cells[i])}};
        NDT_TRY(made[i].stated.id ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    *records = made;
    return made && cells ? NDT_OK : NDT_OUT_OF_MEMORY;
}

size_t ndt_complex_feature_count(const ndt_complex *complex) {
    return complex->features.count;
}

const ndt_complex_feature *ndt_complex_feature_at(const ndt_complex *complex, size_t position) {
    return position < complex->features.count ? &complex->features.items[position].stated : NULL;
}
