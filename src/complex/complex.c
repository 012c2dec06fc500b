#include "complex/complex.h"

ndt_status ndt_complex_create(ndt_context *context, int space, ndt_complex **complex) {
    *complex = NULL;
    if (space < 1 || space > NDT_MAX_DIMENSION) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "a space has 1 to %d dimensions, not %d",
                        NDT_MAX_DIMENSION, space);
    }
    ndt_complex *made = ndt_heap_zeroed(context, 1, sizeof *made);
    if (!made) {
        return NDT_OUT_OF_MEMORY;
    }
    made->context = made->arena.context = made->scratch.context = context;
    made->space = space;
    *complex = made;
    return NDT_OK;
}

void ndt_complex_destroy(ndt_complex *complex) {
    if (complex) {
        ndt_complex_unsew(complex);
        ndt_arena_release(&complex->arena);
        ndt_arena_release(&complex->scratch);
        ndt_heap_free(complex->context, complex);
    }
}

int ndt_complex_space(const ndt_complex *complex) {
    return complex->space;
}

int ndt_complex_dimension(const ndt_complex *complex) {
    int dimension = complex->space;
    while (dimension >= 0 && complex->levels[dimension].cells.count == 0) {
        dimension--;
    }
    return dimension;
}

uint32_t ndt_complex_cell_count(const ndt_complex *complex, int dimension) {
    bool exists = dimension >= 0 && dimension <= complex->space;
    return exists ? (uint32_t)complex->levels[dimension].cells.count : 0;
}

ndt_cells ndt_complex_facets(const ndt_complex *complex, ndt_cell cell) {
    return cell.dimension > 0 ? ndt_facets_of(complex, cell) : (ndt_cells){0};
}

size_t ndt_complex_hole_count(const ndt_complex *complex, ndt_cell cell) {
    uint32_t holes = ndt_record_of(complex, cell)->holes;
    return holes == NDT_NONE ? 0 : complex->holes.items[holes];
}

ndt_cells ndt_complex_boundary(const ndt_complex *complex, ndt_cell cell, size_t boundary) {
    ndt_cells facets = ndt_complex_facets(complex, cell);
    if (ndt_complex_hole_count(complex, cell) == 0) {
        return facets;
    }
    const uint32_t *holes = complex->holes.items + ndt_record_of(complex, cell)->holes;
    size_t start = boundary == 0 ? 0 : holes[boundary];
    size_t end = boundary == holes[0] ? facets.count : holes[boundary + 1];
    return (ndt_cells){facets.items + start, end - start};
}

uint32_t ndt_complex_use_count(const ndt_complex *complex, ndt_cell cell) {
    return ndt_record_of(complex, cell)->uses;
}

ndt_status ndt_complex_check_dimension(const ndt_complex *complex, int dimension, int least) {
    if (dimension < least || dimension > complex->space) {
        return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT,
                        "cells of dimension %d were given, where %d to %d are possible", dimension,
                        least, complex->space);
    }
    return NDT_OK;
}

ndt_status ndt_complex_check_cells(const ndt_complex *complex, ndt_cells cells, int dimension) {
    for (const ndt_cell *cell = cells.items; cells.count > 0; cell++, cells.count--) {
        if (cell->dimension != dimension) {
            return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT,
                            "a %d-cell was given in place of a %d-cell", cell->dimension,
                            dimension);
        }
        if (cell->index >= ndt_complex_cell_count(complex, dimension)) {
            return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT, "there is no %d-cell %u", dimension,
                            cell->index);
        }
    }
    return NDT_OK;
}

ndt_status ndt_complex_check_darts(const ndt_complex *complex, int dimension, double darts) {
    int highest = NDT_MAX(dimension, ndt_complex_dimension(complex));
    uint32_t limit = NDT_COMPLEX_MAX_LINKS / (uint32_t)(NDT_MAX(highest, 2) + 1);
    if (darts > limit) {
        return NDT_FAIL(complex->context, NDT_LIMIT_EXCEEDED,
                        "the complex needs more than %u darts, the limit in dimension %d", limit,
                        highest);
    }
    return NDT_OK;
}

ndt_status ndt_complex_reserve(ndt_complex *complex, int dimension) {
    ndt_level *level = &complex->levels[dimension];
    NDT_TRY(NDT_RESERVE(&complex->arena, &level->cells, 1));
    NDT_TRY(NDT_RESERVE(&complex->arena, &level->data, level->data_type.size));
    return ndt_table_reserve(&complex->arena, &level->table, 1);
}

ndt_cell ndt_complex_append(ndt_complex *complex, int dimension, ndt_cell_record record) {
    ndt_complex_unsew(complex);
    ndt_level *level = &complex->levels[dimension];
    if (level->data_type.size > 0) {
        memset(level->data.items + level->data.count, 0, level->data_type.size);
        level->data.count += level->data_type.size;
    }
    level->cells.items[level->cells.count] = record;
    return ndt_cell_at(dimension, (uint32_t)level->cells.count++);
}

ndt_status ndt_complex_attach_data(ndt_complex *complex, int dimension, ndt_cell_data_type type) {
    NDT_TRY(ndt_complex_check_dimension(complex, dimension, 0));
    ndt_level *level = &complex->levels[dimension];
    char *data = ndt_arena_filled(&complex->arena, level->cells.count, type.size, 0);
    if (!data) {
        return NDT_OUT_OF_MEMORY;
    }
    level->data_type = type;
    level->data.count = level->data.capacity = level->cells.count * type.size;
    level->data.items = level->data.count > 0 ? data : NULL;
    return NDT_OK;
}

void *ndt_complex_data(const ndt_complex *complex, ndt_cell cell) {
    const ndt_level *level = &complex->levels[cell.dimension];
    size_t size = level->data_type.size;
    return size > 0 ? level->data.items + cell.index * size : NULL;
}

ndt_status ndt_cell_flags_create(ndt_arena *arena, const ndt_complex *complex,
                                 ndt_cell_flags *flags) {
    for (int dimension = 0; dimension <= NDT_MAX_DIMENSION; dimension++) {
        flags->of[dimension] = NDT_NEW_ZEROED(arena, bool, complex->levels[dimension].cells.count);
        if (!flags->of[dimension]) {
            return NDT_OUT_OF_MEMORY;
        }
    }
    return NDT_OK;
}

void ndt_cell_flags_raise(ndt_cell_flags *flags, ndt_cells cells) {
    for (size_t i = 0; i < cells.count; i++) {
        flags->of[cells.items[i].dimension][cells.items[i].index] = true;
    }
}

void ndt_cell_flags_close(ndt_cell_flags *flags, const ndt_complex *complex) {
    for (int dimension = complex->space; dimension > 0; dimension--) {
        for (uint32_t i = 0; i < complex->levels[dimension].cells.count; i++) {
            if (flags->of[dimension][i]) {
                ndt_cell_flags_raise(flags, ndt_facets_of(complex, ndt_cell_at(dimension, i)));
            }
        }
    }
}

ndt_status ndt_drop_repeats(ndt_arena *arena, ndt_cell *cells, size_t *count) {
    ndt_arena_mark mark = ndt_arena_here(arena);
    uint32_t *indices = NDT_NEW(arena, uint32_t, 3 * *count);
    if (!indices) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < *count; i++) {
        indices[i] = cells[i].index;
    }
    uint32_t *ranks = indices + *count, distinct = 0;
    ndt_status status =
        ndt_rank_distinct(arena, indices, (uint32_t)*count, ranks, ranks + *count, &distinct);
    if (status == NDT_OK) {
        for (size_t i = 0, kept = 0; i < *count; i++) {
            if (ranks[i] == kept) {
                cells[kept++] = cells[i];
            }
        }
        *count = distinct;
    }
    ndt_arena_rewind(arena, mark);
    return status;
}
