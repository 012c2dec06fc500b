/* Adding cells. A cell is its set of facets, so equal cells are found by hashing that set, and by
 * induction equal boundaries have equal facets. */
#include "complex/complex.h"

#include "base/sort.h"
#include "exact/rounding.h"

#include <stdio.h>
#include <stdlib.h>

/* The facets of a planned cell, as a set. */
typedef struct facet_set {
    const ndt_complex *complex;
    int dimension; /* of the cell */
    uint32_t *sorted;
    uint32_t count;
    uint64_t hash;
} facet_set;

ndt_status ndt_refuse_cell(const ndt_complex *complex, const ndt_cell_plan *plan, int dimension,
                           const char *does, const ndt_cell *near) {
    char place[NDT_MAX_DIMENSION * (sizeof(ndt_digits) + 2) + 16] = "";
    for (int axis = 0, size = 0; near && axis < complex->space; axis++) {
        ndt_number number = ndt_point_of(complex, ndt_record_of(complex, *near)->anchor)[axis];
        size += snprintf(place + size, sizeof place - (size_t)size, "%s%s%s", axis ? ", " : " at (",
                         ndt_double_brief(ndt_round_number(number), 12).string,
                         axis + 1 == complex->space ? ")" : "");
    }
    char noun[24];
    snprintf(noun, sizeof noun, "%d-cell", dimension);
    return NDT_FAIL(complex->context, NDT_BAD_INPUT, "%s %zu %s%s", plan->noun ? plan->noun : noun,
                    plan->number, does, place);
}

const char *ndt_latest_cause(ndt_arena *arena) {
    return ndt_text_string(arena, ndt_text_of(ndt_context_failure(arena->context).message));
}

static int by_value(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static bool has_facets(const void *key, uint32_t item) {
    const facet_set *set = key;
    ndt_cells facets = ndt_facets_of(set->complex, ndt_cell_at(set->dimension, item));
    bool equal = facets.count == set->count;
    for (size_t i = 0; equal && i < facets.count; i++) {
        equal = bsearch(&facets.items[i].index, set->sorted, set->count, sizeof *set->sorted,
                        by_value) != NULL;
    }
    return equal;
}

/* Refuses a cell before any work is spent on it, if its darts alone would not fit. */
static ndt_status count_facets(const ndt_cell_plan *plan, facet_set *set) {
    double darts = 0;
    for (const ndt_cells *list = plan->boundaries; list < plan->boundaries + plan->count; list++) {
        for (size_t i = 0; i < list->count; i++) {
            darts += NDT_MAX(ndt_record_of(set->complex, list->items[i])->darts, 1);
        }
        set->count += (uint32_t)list->count;
    }
    return ndt_complex_check_darts(set->complex, set->dimension, darts);
}

static ndt_status make_set(ndt_complex *complex, const ndt_cell_plan *plan, facet_set *set) {
    *set = (facet_set){complex, .dimension = plan->boundaries[0].items[0].dimension + 1};
    if (set->dimension == 1 && (plan->count != 1 || plan->boundaries[0].count != 2)) {
        return ndt_refuse_cell(complex, plan, 1, "does not have two ends", plan->boundaries->items);
    }
    NDT_TRY(count_facets(plan, set));
    set->sorted = NDT_NEW(&complex->scratch, uint32_t, set->count);
    if (!set->sorted) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t list = 0, at = 0; list < plan->count; list++) {
        for (size_t i = 0; i < plan->boundaries[list].count; i++) {
            set->sorted[at++] = plan->boundaries[list].items[i].index;
        }
    }
    NDT_TRY(ndt_sort(&complex->scratch, set->sorted, set->count, NULL, NULL));
    for (uint32_t i = 0; i < set->count; i++) {
        if (i > 0 && set->sorted[i] == set->sorted[i - 1]) {
            ndt_cell twice = ndt_cell_at(set->dimension - 1, set->sorted[i]);
            return ndt_refuse_cell(complex, plan, set->dimension, "has the same facet twice",
                                   &twice);
        }
        set->hash = ndt_hash_word(set->hash, set->sorted[i]);
    }
    return NDT_OK;
}

/* Whether the stored cell has the plan's first facet the other way. */
static bool runs_against(const ndt_complex *complex, ndt_cell cell, const ndt_cell_plan *plan) {
    ndt_cell wanted = plan->boundaries[0].items[cell.dimension == 1];
    const ndt_cell *facet = ndt_facets_of(complex, cell).items;
    while (facet->index != wanted.index) {
        facet++;
    }
    return cell.dimension < complex->space && facet->reversed != wanted.reversed;
}

/* The cell's record, and the darts that the complex would have with it. */
static ndt_cell_record plan_record(const ndt_complex *complex, const ndt_cell_plan *plan,
                                   int dimension, uint64_t *darts) {
    ndt_cell_record record = {
        .first = (uint32_t)complex->levels[dimension].facets.count,
        .holes = plan->count > 1 ? (uint32_t)complex->holes.count : NDT_NONE,
        .anchor = ndt_record_of(complex, plan->boundaries[0].items[0])->anchor,
        .darts = dimension == 1,
    };
    *darts = complex->darts;
    for (const ndt_cells *list = plan->boundaries; list < plan->boundaries + plan->count; list++) {
        for (size_t i = 0; i < list->count; i++, record.count++) {
            const ndt_cell_record *facet = ndt_record_of(complex, list->items[i]);
            record.anchor = ndt_least_vertex(complex, record.anchor, facet->anchor);
            record.darts += facet->darts;
            *darts -= facet->uses == 0 ? ndt_lone_darts(facet, dimension - 1) : 0;
        }
    }
    *darts += ndt_lone_darts(&record, dimension);
    return record;
}

static void append_facets(ndt_complex *complex, const ndt_cell_plan *plan, int dimension) {
    ndt_level *level = &complex->levels[dimension];
    size_t first = level->facets.count;
    for (size_t list = 0; list < plan->count; list++) {
        if (plan->count > 1) {
            size_t entry = list == 0 ? plan->count - 1 : level->facets.count - first;
            complex->holes.items[complex->holes.count++] = (uint32_t)entry;
        }
        for (size_t i = 0; i < plan->boundaries[list].count; i++) {
            ndt_cell facet = plan->boundaries[list].items[i];
            level->facets.items[level->facets.count++] = facet;
            complex->levels[facet.dimension].cells.items[facet.index].uses++;
        }
    }
    ndt_cell *ends = level->facets.items + first;
    if (dimension == 1 && ends[1].reversed) {
        ndt_cell start = ends[1];
        ends[1] = ends[0];
        ends[0] = start;
    }
}

static ndt_status append(ndt_complex *complex, const ndt_cell_plan *plan, const facet_set *set) {
    ndt_level *level = &complex->levels[set->dimension];
    uint64_t darts = 0;
    ndt_cell_record record = plan_record(complex, plan, set->dimension, &darts);
    NDT_TRY(ndt_complex_check_darts(complex, set->dimension, (double)darts));
    NDT_TRY(NDT_RESERVE(&complex->arena, &level->facets, record.count));
    NDT_TRY(NDT_RESERVE(&complex->arena, &complex->holes, plan->count));
    NDT_TRY(ndt_complex_reserve(complex, set->dimension));
    append_facets(complex, plan, set->dimension);
    ndt_cell cell = ndt_complex_append(complex, set->dimension, record);
    ndt_table_intern(&level->table, set->hash, has_facets, set, cell.index);
    complex->darts = darts;
    return NDT_OK;
}

static ndt_status find_or_append(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *cell) {
    facet_set set;
    NDT_TRY(make_set(complex, &plan, &set));
    const ndt_level *level = &complex->levels[set.dimension];
    ndt_cell found =
        ndt_cell_at(set.dimension, ndt_table_find(&level->table, set.hash, has_facets, &set));
    if (found.index != NDT_NONE) {
        *cell = ndt_reversed_if(found, runs_against(complex, found, &plan));
        return NDT_OK;
    }
    if (plan.form != NDT_SIGNED) {
        NDT_TRY(ndt_orient_plan(complex, &plan));
    }
    NDT_TRY(append(complex, &plan, &set));
    *cell = ndt_cell_at(set.dimension, (uint32_t)level->cells.count - 1);
    return NDT_OK;
}

ndt_status ndt_complex_store(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *cell) {
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_status status = find_or_append(complex, plan, cell);
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}

ndt_status ndt_complex_store_edge(ndt_complex *complex, ndt_cell from, ndt_cell to,
                                  ndt_cell *edge) {
    from.reversed = true;
    to.reversed = false;
    ndt_cell_plan plan = {&(ndt_cells){(ndt_cell[]){from, to}, 2}, 1,
                          complex->space == 1 ? NDT_UNSIGNED : NDT_SIGNED,
                          .number = complex->levels[1].cells.count};
    return ndt_complex_store(complex, plan, edge);
}

ndt_status ndt_check_plan(const ndt_complex *complex, const ndt_cell_plan *plan, int dimension) {
    bool empty = plan->count == 0;
    for (size_t i = 0; i < plan->count; i++) {
        empty |= plan->boundaries[i].count == 0;
    }
    return empty ? ndt_refuse_cell(complex, plan, dimension, "has an empty boundary", NULL)
                 : NDT_OK;
}

static ndt_status check_lists(const ndt_complex *complex, const ndt_cell_plan *plan, int listed,
                              int dimension) {
    NDT_TRY(ndt_complex_check_dimension(complex, dimension, 1));
    for (size_t i = 0; i < plan->count; i++) {
        NDT_TRY(ndt_complex_check_cells(complex, plan->boundaries[i], listed));
    }
    return ndt_check_plan(complex, plan, dimension);
}

ndt_status ndt_complex_add_edge(ndt_complex *complex, ndt_cell from, ndt_cell to, ndt_cell *edge) {
    NDT_TRY(ndt_complex_check_cells(complex, (ndt_cells){(ndt_cell[]){from, to}, 2}, 0));
    return ndt_complex_store_edge(complex, from, to, edge);
}

ndt_status ndt_complex_add_face(ndt_complex *complex, const ndt_cells *rings, size_t count,
                                ndt_cell *face) {
    ndt_cell_plan plan = {rings, count, .number = ndt_complex_cell_count(complex, 2)};
    NDT_TRY(check_lists(complex, &plan, 0, 2));
    return ndt_complex_store_face(complex, plan, face);
}

ndt_status ndt_complex_add_cell(ndt_complex *complex, int dimension, const ndt_cells *boundaries,
                                size_t count, ndt_cell *cell) {
    ndt_cell_plan plan = {boundaries, count, .number = ndt_complex_cell_count(complex, dimension)};
    NDT_TRY(check_lists(complex, &plan, dimension - 1, dimension));
    return ndt_complex_store(complex, plan, cell);
}
