/* The dual turns incidence around: the dual of a cell is bounded by the duals of the cells that it
 * bounds. That closes up only where those surround it, so a cell has a dual only if they all have.
 * Equal cells are stored once, so two neighbours have one edge however many facets they share, and
 * a boundary is a sum in which what comes twice cancels. */
#include <ndtopo/slice.h>

#include "base/sort.h"
#include "complex/copy.h"
#include "modelling/inside.h"
#include "triangulate/flat.h"

#include <inttypes.h>

/* In place of a dual: for a cell that is not surrounded, one whose dual cancels out, and one that
 * bounds none of the cells that take part. */
#define OPEN NDT_NONE
#define CANCELLED (NDT_NONE - 1)
#define APART (NDT_NONE - 2)

typedef struct job {
    ndt_arena arena, scratch;
    const ndt_complex *input;
    ndt_complex *result;
    int top;
    uint32_t *duals[NDT_MAX_DIMENSION + 1]; /* by the dimension in the input */
    size_t tangled;                         /* cells whose dual would not be one cell */
} job;

static ndt_status add_points(job *self, double tolerance, size_t *faults) {
    uint32_t count = ndt_complex_cell_count(self->input, self->top);
    for (uint32_t i = 0; i < count; i++) {
        ndt_number point[NDT_MAX_DIMENSION];
        const char *fault = NULL;
        ndt_cell vertex;
        ndt_arena_clear(&self->scratch);
        NDT_TRY(ndt_progress(self->arena.context, i, count));
        NDT_TRY(ndt_point_inside(&self->scratch, self->input, ndt_cell_at(self->top, i), tolerance,
                                 point, &fault));
        NDT_TRY(ndt_complex_store_vertex(self->result, point, true, &vertex));
        self->duals[self->top][i] = vertex.index;
        if (fault) {
            ndt_warn(self->arena.context,
                     "%d-cell %" PRIu32 " has no point inside: it, or a cell on its boundary, %s",
                     self->top, i, fault);
            ++*faults;
        }
    }
    return NDT_OK;
}

/* `around` has the duals of the cells that one cell bounds. */
static ndt_status add_dual(job *self, int dimension, uint32_t *around, uint32_t count,
                           uint32_t *dual) {
    ndt_cell *facets = NDT_NEW(&self->scratch, ndt_cell, count), cell;
    NDT_TRY(facets ? ndt_sort(&self->scratch, around, count, NULL, NULL) : NDT_OUT_OF_MEMORY);
    ndt_cells boundary = {facets, 0};
    for (uint32_t i = 0; i < count && around[i] < APART; i++) {
        if (boundary.count > 0 && facets[boundary.count - 1].index == around[i]) {
            boundary.count--;
        } else {
            facets[boundary.count++] = ndt_cell_at(dimension - 1, around[i]);
        }
    }
    bool is_open = count > 0 && (around[count - 1] == OPEN || (dimension == 1 && count != 2));
    if (is_open || boundary.count == 0) {
        *dual = is_open ? OPEN : count > 0 ? CANCELLED : APART;
        return NDT_OK;
    }
    ndt_status status =
        ndt_complex_store(self->result, (ndt_cell_plan){&boundary, .count = 1}, &cell);
    self->tangled += status == NDT_BAD_INPUT;
    *dual = status == NDT_OK ? cell.index : OPEN;
    return status == NDT_BAD_INPUT ? NDT_OK : status;
}

static ndt_status add_level(job *self, int dimension) {
    ndt_indices facets = {0}, duals = {0};
    ndt_arena_clear(&self->scratch);
    for (uint32_t i = 0; i < ndt_complex_cell_count(self->input, dimension + 1); i++) {
        ndt_cells own = ndt_facets_of(self->input, ndt_cell_at(dimension + 1, i));
        for (size_t j = 0; self->duals[dimension + 1][i] != APART && j < own.count; j++) {
            NDT_TRY(NDT_PUSH(&self->scratch, &facets, own.items[j].index));
            NDT_TRY(NDT_PUSH(&self->scratch, &duals, self->duals[dimension + 1][i]));
        }
    }
    ndt_lists uses;
    uint32_t *around = NULL;
    NDT_TRY(ndt_group_by_key(&self->scratch, facets.items, (uint32_t)facets.count,
                             ndt_complex_cell_count(self->input, dimension), &uses, &around));
    for (size_t i = 0; i < duals.count; i++) {
        around[i] = duals.items[around[i]];
    }
    for (uint32_t i = 0; i < uses.count; i++) {
        NDT_TRY(add_dual(self, self->top - dimension, around + uses.start[i],
                         ndt_list_size(uses, i), &self->duals[dimension][i]));
    }
    return NDT_OK;
}

static ndt_status keep_feature(job *self, ndt_feature_record record) {
    ndt_complex_feature old = record.stated;
    ndt_cell *cells = NDT_NEW(&self->arena, ndt_cell, old.cells.count);
    size_t count = 0;
    for (size_t i = 0; cells && i < old.cells.count; i++) {
        ndt_cell cell = old.cells.items[i];
        if (cell.dimension <= self->top && self->duals[cell.dimension][cell.index] < APART) {
            cells[count++] =
                ndt_cell_at(self->top - cell.dimension, self->duals[cell.dimension][cell.index]);
        }
    }
    record.stated = (ndt_complex_feature){old.id,         old.type,       old.parent,
                                          old.attributes, {cells, count}, .lod = old.lod};
    return cells ? ndt_complex_store_feature(self->result, &record) : NDT_OUT_OF_MEMORY;
}

/* Puts the cells of a dimension that bound nothing, and that no feature has, into one. */
static ndt_status name_the_rest(job *self, int dimension, const bool *is_named) {
    NDT_ARRAY(ndt_cell) cells = {0};
    for (uint32_t i = 0; i < ndt_complex_cell_count(self->result, dimension); i++) {
        ndt_cell cell = ndt_cell_at(dimension, i);
        if (!is_named[i] && ndt_complex_use_count(self->result, cell) == 0) {
            NDT_TRY(NDT_PUSH(&self->arena, &cells, cell));
        }
    }
    ndt_complex_feature feature = {.id = ndt_format(&self->arena, "dual-%d", dimension),
                                   .cells = {cells.items, cells.count}};
    NDT_TRY(feature.id ? NDT_OK : NDT_OUT_OF_MEMORY);
    return cells.count > 0 ? ndt_complex_add_feature(self->result, &feature) : NDT_OK;
}

static ndt_status add_features(job *self) {
    const ndt_feature_record *records = NULL;
    uint32_t count = 0;
    ndt_cell_flags named;
    NDT_TRY(ndt_complex_records(&self->arena, self->input, &records, &count));
    NDT_TRY(ndt_cell_flags_create(&self->arena, self->result, &named));
    for (uint32_t i = 0; i < count; i++) {
        NDT_TRY(keep_feature(self, records[i]));
        ndt_cell_flags_raise(&named, self->result->features.items[i].stated.cells);
    }
    for (int dimension = 0; dimension <= self->top; dimension++) {
        NDT_TRY(name_the_rest(self, dimension, named.of[dimension]));
    }
    return NDT_OK;
}

static ndt_status run(job *self, double tolerance, size_t *faults) {
    for (int dimension = self->top; dimension >= 0; dimension--) {
        self->duals[dimension] =
            NDT_NEW(&self->arena, uint32_t, ndt_complex_cell_count(self->input, dimension));
        NDT_TRY(self->duals[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
        NDT_TRY(dimension == self->top ? add_points(self, tolerance, faults)
                                       : add_level(self, dimension));
    }
    if (self->tangled > 0) {
        ndt_warn(self->arena.context,
                 "cells without a dual because those around them make no single fan: %zu",
                 self->tangled);
    }
    return add_features(self);
}

ndt_status ndt_dual(const ndt_complex *complex, int dimension, double planarity_tolerance,
                    ndt_complex **result, size_t *faults) {
    ndt_arena empty = {.context = complex->context};
    int highest = ndt_complex_dimension(complex);
    job self = {empty, empty, complex, .top = dimension ? dimension : NDT_MAX(highest, 1)};
    *result = NULL;
    *faults = 0;
    if (self.top < 1 || self.top > highest) {
        return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT,
                        "there is no dual: the input has no cells of dimension %d", self.top);
    }
    NDT_TRY(ndt_check_planarity_tolerance(complex->context, planarity_tolerance));
    NDT_TRY(ndt_complex_create_like(complex, &self.result));
    ndt_status status = run(&self, planarity_tolerance, faults);
    ndt_arena_release(&self.arena);
    ndt_arena_release(&self.scratch);
    if (status == NDT_OK) {
        *result = self.result;
    } else {
        ndt_complex_destroy(self.result);
    }
    return status;
}
