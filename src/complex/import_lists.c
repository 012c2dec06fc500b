/* Boundary lists that state their topology. A cell is broken if the complex refuses it or one of
 * its facets is broken, and a feature then keeps the highest sound cells on its boundary. */
#include "complex/import.h"

struct ndt_listed_cell {
    ndt_cell cell;     /* oriented as the file implies */
    const char *cause; /* why it is broken, or NULL */
    bool taken;
    uint32_t visit; /* the latest geometry that reached it */
};

static uint32_t listed_count(const ndt_listed_cells *listed, int dimension) {
    return dimension == 0 ? listed->file->vertices->count
                          : listed->file->cells.lists->levels[dimension].cells.count;
}

/* The range of a cell's facets, through all its boundaries. */
static const uint32_t *facet_range(const ndt_cell_level *level, uint32_t index) {
    return level->facets + level->boundaries.start[level->cells.start[index]];
}

/* Stores a cell whose facets are sound. */
static ndt_status store(ndt_harvest *harvest, const ndt_listed_cells *listed, int dimension,
                        uint32_t index, ndt_cell *cell) {
    const ndt_cell_level *level = &listed->file->cells.lists->levels[dimension];
    const uint32_t *facet = facet_range(level, index);
    uint32_t count = ndt_list_size(level->cells, index);
    ndt_cells *boundaries = NDT_NEW(harvest->arena, ndt_cells, count);
    ndt_cell *facets =
        NDT_NEW(harvest->arena, ndt_cell, (size_t)(facet_range(level, index + 1) - facet));
    if (!boundaries || !facets) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        boundaries[i] =
            (ndt_cells){facets, ndt_list_size(level->boundaries, level->cells.start[index] + i)};
        for (size_t j = 0; j < boundaries[i].count; j++) {
            *facets++ = listed->of[dimension - 1][*facet++].cell;
        }
    }
    ndt_cell_plan plan = {boundaries, count, .number = index};
    NDT_TRY(ndt_check_plan(harvest->complex, &plan, dimension));
    return ndt_complex_store(harvest->complex, plan, cell);
}

static ndt_status take(ndt_harvest *harvest, ndt_listed_cells *listed, int dimension,
                       uint32_t index) {
    ndt_listed_cell *entry = &listed->of[dimension][index];
    if (entry->taken) {
        return NDT_OK;
    }
    entry->taken = true;
    if (dimension == 0) {
        ndt_number point[NDT_MAX_DIMENSION];
        NDT_TRY(ndt_real_point(harvest->arena, listed->file->vertices, index, point));
        return ndt_complex_store_vertex(harvest->complex, point, true, &entry->cell);
    }
    const ndt_cell_level *level = &listed->file->cells.lists->levels[dimension];
    for (const uint32_t *facet = facet_range(level, index); facet < facet_range(level, index + 1);
         facet++) {
        NDT_TRY(take(harvest, listed, dimension - 1, *facet));
        entry->cause = entry->cause ? entry->cause : listed->of[dimension - 1][*facet].cause;
    }
    ndt_arena_mark mark = ndt_arena_here(harvest->arena);
    ndt_status status =
        entry->cause ? NDT_OK : store(harvest, listed, dimension, index, &entry->cell);
    ndt_arena_rewind(harvest->arena, mark);
    if (status != NDT_BAD_INPUT) {
        return status;
    }
    entry->cause = ndt_latest_cause(listed->arena);
    return entry->cause ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status begin(ndt_harvest *harvest, ndt_listed_cells *listed,
                        const ndt_geometry *geometry, bool whole_file) {
    listed->file = ndt_arena_copy(listed->arena, geometry, 1, sizeof *geometry);
    if (!listed->file) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int dimension = 0; dimension <= geometry->cells.lists->dimension; dimension++) {
        uint32_t count = listed_count(listed, dimension);
        listed->of[dimension] = NDT_NEW_ZEROED(listed->arena, ndt_listed_cell, count);
        if (!listed->of[dimension]) {
            return NDT_OUT_OF_MEMORY;
        }
        for (uint32_t i = 0; whole_file && i < count; i++) {
            NDT_TRY(i % 4096 == 0 ? ndt_progress(harvest->complex->context, 0, 0) : NDT_OK);
            NDT_TRY(take(harvest, listed, dimension, i));
        }
    }
    return NDT_OK;
}

static ndt_status keep(ndt_harvest *harvest, ndt_listed_cells *listed, int dimension,
                       uint32_t index, bool reversed) {
    ndt_listed_cell *entry = &listed->of[dimension][index];
    if (entry->visit == listed->visit) {
        return NDT_OK;
    }
    entry->visit = listed->visit;
    if (!entry->cause) {
        return ndt_harvest_cell(harvest, ndt_reversed_if(entry->cell, reversed));
    }
    const ndt_cell_level *level = &listed->file->cells.lists->levels[dimension];
    for (const uint32_t *facet = facet_range(level, index); facet < facet_range(level, index + 1);
         facet++) {
        NDT_TRY(keep(harvest, listed, dimension - 1, *facet, false));
    }
    return NDT_OK;
}

static ndt_status label(ndt_harvest *harvest, const ndt_listed_cells *listed) {
    const ndt_notes *notes = harvest->notes;
    for (uint32_t i = 0; i < notes->value_count; i++) {
        const ndt_listed_cell *entry = &listed->of[notes->dimension][notes->cells[i]];
        if (entry->taken && !entry->cause) {
            NDT_TRY(ndt_harvest_label(harvest, entry->cell, i));
        }
    }
    return NDT_OK;
}

ndt_status ndt_harvest_listed(ndt_harvest *harvest, ndt_listed_cells *listed,
                              const ndt_geometry *geometry, bool whole_file) {
    NDT_TRY(listed->file ? NDT_OK : begin(harvest, listed, geometry, whole_file));
    listed->visit++;
    int dimension = geometry->cells.dimension;
    const bool *reversed = harvest->notes->reversed;
    for (uint32_t i = 0; i < geometry->cells.count; i++) {
        uint32_t index = geometry->cells.indices[i];
        NDT_TRY(take(harvest, listed, dimension, index));
        NDT_TRY(keep(harvest, listed, dimension, index, reversed && reversed[i]));
        const char *cause = listed->of[dimension][index].cause;
        NDT_TRY(cause ? ndt_harvest_fault(harvest, cause) : NDT_OK);
    }
    return label(harvest, listed);
}

ndt_status ndt_harvest_unreached(ndt_harvest *harvest, const ndt_listed_cells *listed) {
    for (int dimension = 1; dimension <= NDT_MAX_DIMENSION && listed->of[dimension]; dimension++) {
        for (uint32_t i = 0; i < listed_count(listed, dimension); i++) {
            const ndt_listed_cell *entry = &listed->of[dimension][i];
            if (entry->cause && entry->visit == 0) {
                NDT_TRY(ndt_harvest_fault(harvest, entry->cause));
            }
        }
    }
    return NDT_OK;
}
