#include "overlay/result.h"

#include "overlay/whole.h"

ndt_status ndt_list_operands(ndt_arena *arena, const ndt_complex *complex, uint32_t input,
                             ndt_operands *operands) {
    const ndt_feature_record *records = NULL;
    uint32_t count = 0;
    NDT_TRY(ndt_complex_records(arena, complex, &records, &count));
    for (uint32_t i = 0; i < count; i++) {
        NDT_TRY(NDT_PUSH(arena, operands, (ndt_operand){input, records[i]}));
    }
    return NDT_OK;
}

ndt_status ndt_load_operands(ndt_load *load, const ndt_operand *operands, size_t count) {
    for (size_t position = 0; position < count; position++) {
        const ndt_operand *operand = &operands[position];
        for (size_t i = 0; i < operand->record.stated.cells.count; i++) {
            NDT_TRY(ndt_load_want(load, operand->input, operand->record.stated.cells.items[i]));
        }
    }
    return ndt_load_pieces(load);
}

void ndt_report_faults(const ndt_load *load, const ndt_operand *operands, size_t count,
                       size_t *faults) {
    for (size_t position = 0; position < count; position++) {
        const ndt_operand *operand = &operands[position];
        ndt_cells cells = operand->record.stated.cells;
        const char *fault = NULL;
        size_t faulty = 0;
        for (size_t i = 0; i < cells.count; i++) {
            const char *own = ndt_load_find(load, operand->input, cells.items[i])->fault;
            fault = fault ? fault : own;
            faulty += own != NULL;
        }
        if (fault) {
            ndt_warn(load->arena->context,
                     "feature \"%s\": %zu of its %zu %d-cells left out: the cell, or one on its "
                     "boundary, %s",
                     operand->record.stated.id, faulty, cells.count, ndt_dimension_of(cells),
                     fault);
            ++*faults;
        }
    }
}

ndt_status ndt_result_label(ndt_result *result, int top) {
    for (int dimension = 1; dimension <= top; dimension++) {
        NDT_TRY(ndt_load_label(result->load, dimension, &result->labels[dimension]));
    }
    return NDT_OK;
}

ndt_status ndt_result_store(ndt_result *result) {
    const ndt_arrangement *arrangement = &result->load->arrangement;
    NDT_TRY(ndt_merge(arrangement, result->labels, &result->merged));
    for (int dimension = 0; dimension <= arrangement->dimension; dimension++) {
        uint32_t count = ndt_mosaic_size(arrangement, &result->merged.mosaic, dimension);
        result->cells[dimension] =
            ndt_arena_filled(arrangement->arena, count, sizeof(ndt_cell), 0xff);
        NDT_TRY(result->cells[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    ndt_arena_mark mark = ndt_arena_here(arrangement->scratch);
    ndt_indices whole = {0};
    NDT_TRY(arrangement->dimension > 1 ? ndt_find_whole_faces(result, &whole) : NDT_OK);
    for (int dimension = 0; dimension <= arrangement->dimension; dimension++) {
        NDT_TRY(dimension == 2 ? ndt_store_whole_faces(result, whole) : NDT_OK);
        NDT_TRY(ndt_store_merged(&result->merged, dimension, result->complex, result->cells));
    }
    ndt_arena_rewind(arrangement->scratch, mark);
    return NDT_OK;
}

ndt_status ndt_result_store_covered(ndt_result *result, int top) {
    NDT_TRY(ndt_result_label(result, top));
    for (size_t cell = 0; cell < result->load->arrangement.mosaic.levels[top].tiles.count; cell++) {
        uint32_t *label = &result->labels[top][cell];
        *label = *label ? *label : NDT_NONE;
    }
    return ndt_result_store(result);
}

ndt_status ndt_result_image(const ndt_result *result, int dimension, ndt_cover cover,
                            ndt_cell_list *images) {
    uint32_t cell = dimension > 0 ? result->merged.into[dimension][cover.cell] : cover.cell;
    if (cell == NDT_NONE || result->cells[dimension][cell].index >= NDT_UNSTORED) {
        return NDT_OK;
    }
    return NDT_PUSH(result->load->arena, images,
                    ndt_reversed_if(result->cells[dimension][cell], cover.winding < 0));
}

ndt_status ndt_result_images(const ndt_result *result, uint32_t input, ndt_cell cell,
                             ndt_cell_list *images) {
    ndt_load *load = result->load;
    NDT_TRY(ndt_load_cover(load, cell.dimension, ndt_load_find(load, input, cell)));
    for (size_t i = 0; i < load->covers.count; i++) {
        ndt_cover cover = load->covers.items[i];
        cover.winding = cell.reversed ? -cover.winding : cover.winding;
        NDT_TRY(ndt_result_image(result, cell.dimension, cover, images));
    }
    return NDT_OK;
}

ndt_status ndt_result_labels(const ndt_result *result, const ndt_operand *operand, uint32_t offset,
                             ndt_label_list *labels) {
    const ndt_complex_feature *feature = &operand->record.stated;
    ndt_cell_list images = {0};
    for (size_t i = 0; i < feature->label_count; i++) {
        images.count = 0;
        NDT_TRY(ndt_result_images(result, operand->input, feature->labels[i].cell, &images));
        for (size_t j = 0; j < images.count; j++) {
            NDT_TRY(NDT_PUSH(result->load->arena, labels,
                             (ndt_label){images.items[j], feature->labels[i].surface + offset}));
        }
    }
    return NDT_OK;
}

ndt_status ndt_result_add_feature(const ndt_result *result, ndt_feature_record record,
                                  ndt_cell_list cells, ndt_label_list labels) {
    ndt_arena *scratch = result->load->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    uint32_t *ranks = NDT_NEW(scratch, uint32_t, labels.count), kept = 0, count = 0;
    if (!ranks) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < labels.count; i++) {
        ranks[i] = labels.items[i].cell.index;
    }
    NDT_TRY(ndt_rank_distinct(scratch, ranks, (uint32_t)labels.count, ranks, NULL, &count));
    for (size_t i = 0; i < labels.count; i++) {
        if (ranks[i] == kept && labels.items[i].cell.dimension == labels.items[0].cell.dimension) {
            labels.items[kept++] = labels.items[i];
        }
    }
    ndt_arena_rewind(scratch, mark);
    record.stated.cells = (ndt_cells){cells.items, cells.count};
    record.stated.labels = labels.items;
    record.stated.label_count = kept;
    record.stated.surfaces = kept > 0 ? record.stated.surfaces : NULL;
    return ndt_complex_store_feature(result->complex, &record);
}
