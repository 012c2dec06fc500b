#include "complex/rewrite.h"

static ndt_cells image_of(const ndt_rewrite *rewrite, ndt_cell cell) {
    return rewrite->images[cell.dimension][cell.index];
}

ndt_status ndt_rewrite_set_image(ndt_rewrite *rewrite, ndt_cell cell, ndt_cell image) {
    const ndt_cell *copy = ndt_arena_copy(rewrite->arena, &image, 1, sizeof image);
    rewrite->images[cell.dimension][cell.index] = ndt_one_cell(copy);
    return copy ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_rewrite_images(const ndt_rewrite *rewrite, ndt_cells cells, ndt_cells *images) {
    size_t count = 0;
    for (size_t i = 0; i < cells.count; i++) {
        count += image_of(rewrite, cells.items[i]).count;
    }
    ndt_cell *all = NDT_NEW(rewrite->arena, ndt_cell, count);
    if (!all) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0, at = 0; i < cells.count; i++) {
        ndt_cells parts = image_of(rewrite, cells.items[i]);
        for (size_t j = 0; j < parts.count; j++) {
            all[at++] = ndt_reversed_if(parts.items[j], cells.items[i].reversed);
        }
    }
    *images = (ndt_cells){all, count};
    return ndt_drop_repeats(rewrite->arena, all, &images->count);
}

static ndt_status copy_cell(ndt_rewrite *rewrite, ndt_cell cell, ndt_cell *image) {
    if (cell.dimension == 0) {
        return ndt_complex_store_vertex(rewrite->made, ndt_point_of(rewrite->old, cell.index), true,
                                        image);
    }
    size_t count = ndt_complex_hole_count(rewrite->old, cell) + 1;
    ndt_cells *boundaries = NDT_NEW(rewrite->arena, ndt_cells, count);
    if (!boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_rewrite_images(rewrite, ndt_complex_boundary(rewrite->old, cell, i),
                                   &boundaries[i]));
    }
    ndt_cell_plan plan = {boundaries, count, .number = cell.index};
    return ndt_complex_store(rewrite->made, plan, image);
}

ndt_status ndt_rewrite_copy(ndt_rewrite *rewrite, ndt_cell cell) {
    ndt_arena_mark mark = ndt_arena_here(rewrite->arena);
    ndt_cell image;
    NDT_TRY(copy_cell(rewrite, cell, &image));
    ndt_arena_rewind(rewrite->arena, mark);
    return ndt_rewrite_set_image(rewrite, cell, image);
}

static ndt_status carry_feature(const ndt_rewrite *rewrite, ndt_feature_record feature) {
    ndt_complex_feature *stated = &feature.stated;
    NDT_TRY(ndt_rewrite_images(rewrite, stated->cells, &stated->cells));
    NDT_ARRAY(ndt_label) labels = {0};
    for (size_t i = 0; i < stated->label_count; i++) {
        ndt_cells parts = image_of(rewrite, stated->labels[i].cell);
        for (size_t j = 0; j < parts.count; j++) {
            NDT_TRY(NDT_PUSH(rewrite->arena, &labels,
                             (ndt_label){parts.items[j], stated->labels[i].surface}));
        }
    }
    stated->labels = labels.items;
    stated->label_count = labels.count;
    return ndt_complex_store_feature(rewrite->made, &feature);
}

static ndt_status carry_description(const ndt_rewrite *rewrite) {
    const ndt_complex *old = rewrite->old;
    ndt_complex *made = rewrite->made;
    for (size_t i = 0; i < old->features.count; i++) {
        NDT_TRY(carry_feature(rewrite, old->features.items[i]));
    }
    for (size_t i = 0; i < old->members.count; i++) {
        NDT_TRY(ndt_complex_keep_member(made, &made->members, old->members.items[i]));
    }
    for (size_t i = 0; i < old->lost.count; i++) {
        NDT_TRY(ndt_complex_note_loss(made, ndt_text_of(old->lost.items[i])));
    }
    made->implied_features = old->implied_features;
    return NDT_OK;
}

static void carry_data(const ndt_rewrite *rewrite, int dimension, bool *filled) {
    ndt_cell_data_type type = rewrite->old->levels[dimension].data_type;
    for (uint32_t i = 0; type.size > 0 && i < rewrite->old->levels[dimension].cells.count; i++) {
        const void *data = ndt_complex_data(rewrite->old, ndt_cell_at(dimension, i));
        ndt_cells parts = rewrite->images[dimension][i];
        for (size_t j = 0; j < parts.count; j++) {
            void *part = ndt_complex_data(rewrite->made, parts.items[j]);
            if (!filled[parts.items[j].index]) {
                memcpy(part, data, type.size);
            } else if (type.merge) {
                type.merge(type.user, part, data);
            }
            if (parts.count > 1 && type.split) {
                type.split(type.user, part, data, parts.count);
            }
            filled[parts.items[j].index] = true;
        }
    }
}

static ndt_status make(ndt_rewrite *rewrite, ndt_rewrite_rule *rule, void *data) {
    const ndt_complex *old = rewrite->old;
    for (int dimension = 0; dimension <= old->space; dimension++) {
        rewrite->made->levels[dimension].data_type = old->levels[dimension].data_type;
    }
    for (int dimension = 0; dimension <= old->space; dimension++) {
        uint32_t count = ndt_complex_cell_count(old, dimension);
        rewrite->images[dimension] = NDT_NEW_ZEROED(rewrite->arena, ndt_cells, count);
        if (!rewrite->images[dimension]) {
            return NDT_OUT_OF_MEMORY;
        }
        for (uint32_t i = 0; i < count; i++) {
            NDT_TRY(rule(rewrite, ndt_cell_at(dimension, i), data));
        }
    }
    NDT_TRY(carry_description(rewrite));

    /* The caller's hooks run last, when nothing can fail any more. */
    ndt_cell_flags filled;
    NDT_TRY(ndt_cell_flags_create(rewrite->arena, rewrite->made, &filled));
    for (int dimension = 0; dimension <= old->space; dimension++) {
        carry_data(rewrite, dimension, filled.of[dimension]);
    }
    return NDT_OK;
}

ndt_status ndt_complex_rewrite(ndt_complex *complex, ndt_arena *arena, ndt_rewrite_rule *rule,
                               void *data) {
    ndt_rewrite rewrite = {complex, .arena = arena};
    NDT_TRY(ndt_complex_create(complex->context, complex->space, &rewrite.made));
    ndt_status status = make(&rewrite, rule, data);
    if (status == NDT_OK) {
        ndt_complex old = *complex;
        *complex = *rewrite.made;
        *rewrite.made = old;
    }
    ndt_complex_destroy(rewrite.made);
    if (status != NDT_BAD_INPUT) {
        return status;
    }
    const char *cause = ndt_latest_cause(arena);
    return cause ? NDT_FAIL(complex->context, NDT_NOT_APPLICABLE, "after this edit, %s", cause)
                 : NDT_OUT_OF_MEMORY;
}
