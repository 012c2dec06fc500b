/* Works out the signs that a boundary list implies.
 *
 * Two facets that are alone at a ridge must have it in opposite directions. Where more meet, inside
 * and outside alternate around the ridge, and so do the directions. That orients each connected
 * piece of a boundary up to one sign, which its span then settles. */
#include "complex/ridges.h"
#include "complex/span.h"

typedef struct cycle {
    ndt_cell *facets;
    uint32_t count;
} cycle;

typedef struct orienting {
    const ndt_complex *complex;
    ndt_arena *arena;
    const ndt_cell_plan *plan;
    int dimension;
    NDT_ARRAY(cycle) cycles;
    size_t bridged; /* how many of them came from the first list */
} orienting;

static ndt_cells cells_of(cycle piece) {
    return (ndt_cells){piece.facets, piece.count};
}

static ndt_status refuse(const orienting *job, const char *does, const ndt_cell *near) {
    return ndt_refuse_cell(job->complex, job->plan, job->dimension, does, near);
}

static void tie_neighbours(const ndt_ridges *ridges, uint32_t ridge, uint32_t *sides) {
    for (uint32_t i = 1; i < ndt_list_size(ridges->lists, ridge); i++) {
        const ndt_ridge_use *a = ndt_ridge_member(ridges, ridge, i - 1);
        const ndt_ridge_use *b = ndt_ridge_member(ridges, ridge, i);
        ndt_sides_tie(sides, a->facet, b->facet, a->ridge.reversed == b->ridge.reversed);
    }
}

static bool is_settled(const ndt_ridges *ridges, uint32_t ridge, uint32_t *sides) {
    uint32_t group = ndt_sides_group(sides, ndt_ridge_member(ridges, ridge, 0)->facet);
    for (uint32_t i = 1; i < ndt_list_size(ridges->lists, ridge); i++) {
        if (ndt_sides_group(sides, ndt_ridge_member(ridges, ridge, i)->facet) != group) {
            return false;
        }
    }
    return true;
}

static bool cancels(const ndt_ridges *ridges, uint32_t ridge, uint32_t *sides) {
    uint32_t count = ndt_list_size(ridges->lists, ridge), reversed = 0;
    for (uint32_t i = 0; i < count; i++) {
        const ndt_ridge_use *use = ndt_ridge_member(ridges, ridge, i);
        reversed += use->ridge.reversed != ndt_sides_turned(sides, use->facet);
    }
    return 2 * reversed == count;
}

static ndt_status tie_facets(orienting *job, ndt_cells facets, uint32_t *sides) {
    ndt_ridges ridges;
    NDT_TRY(ndt_ridges_find(job->arena, job->complex, facets, &ridges));
    for (uint32_t ridge = 0; ridge < ridges.lists.count; ridge++) {
        uint32_t count = ndt_list_size(ridges.lists, ridge);
        if (count % 2 != 0) {
            return refuse(job, "is not closed", &ndt_ridge_member(&ridges, ridge, 0)->ridge);
        }
        if (count == 2) {
            tie_neighbours(&ridges, ridge, sides);
        }
    }
    for (uint32_t ridge = 0; ridge < ridges.lists.count; ridge++) {
        if (ndt_list_size(ridges.lists, ridge) > 2 && !is_settled(&ridges, ridge, sides)) {
            NDT_TRY(ndt_ridges_sort(job->arena, job->complex, &ridges, ridge, NULL));
            tie_neighbours(&ridges, ridge, sides);
        }
        if (!cancels(&ridges, ridge, sides)) {
            return refuse(job, "is not orientable", &ndt_ridge_member(&ridges, ridge, 0)->ridge);
        }
    }
    return NDT_OK;
}

/* Adds a cycle for each connected piece of a list, oriented like the piece's first facet. */
static ndt_status add_cycles(orienting *job, ndt_cells list, bool may_split) {
    uint32_t count = (uint32_t)list.count;
    uint32_t *sides = ndt_sets_create(job->arena, 2 * count);
    uint32_t *groups = NDT_NEW(job->arena, uint32_t, count);
    ndt_cell *facets = NDT_NEW(job->arena, ndt_cell, count);
    if (!sides || !groups || !facets) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(tie_facets(job, list, sides));
    for (uint32_t i = 0; i < count; i++) {
        groups[i] = ndt_sides_group(sides, i);
        if (groups[i] != 0 && !may_split) {
            return refuse(job, "has a boundary in several pieces", &list.items[i]);
        }
    }
    ndt_lists pieces;
    uint32_t *members = NULL;
    NDT_TRY(ndt_group_by_key(job->arena, groups, count, count, &pieces, &members));
    for (uint32_t i = 0; i < count; i++) {
        facets[i] = ndt_reversed_if(list.items[members[i]], ndt_sides_turned(sides, members[i]));
        if (ndt_list_size(pieces, i) > 0) {
            NDT_TRY(NDT_PUSH(job->arena, &job->cycles,
                             (cycle){facets + pieces.start[i], ndt_list_size(pieces, i)}));
        }
    }
    return NDT_OK;
}

static void reverse(cycle piece) {
    for (uint32_t i = 0; i < piece.count; i++) {
        piece.facets[i].reversed ^= true;
    }
}

static void put_largest_first(ndt_span *span, cycle *cycles, size_t count) {
    mpq_t record;
    mpq_init(record);
    for (size_t i = 0; i < count; i++) {
        if (ndt_span_beats(span, cells_of(cycles[i]), record)) {
            cycle first = cycles[0];
            cycles[0] = cycles[i];
            cycles[i] = first;
        }
    }
    mpq_clear(record);
}

static ndt_status turn_cycles(orienting *job, ndt_span *span) {
    cycle *cycles = job->cycles.items;
    if (job->bridged > 1) {
        put_largest_first(span, cycles, job->bridged);
    }
    ndt_span_of_cycle(span, cells_of(cycles[0]));
    ndt_span_hold(span);
    bool negative = job->dimension == job->complex->space &&
                    mpz_sgn(span->on[ndt_all_axes(job->dimension)]) < 0;
    for (size_t i = 1; i < job->cycles.count; i++) {
        ndt_span_of_cycle(span, cells_of(cycles[i]));
        bool alike = ndt_span_agreement(span) > 0;
        if (alike && i < job->bridged) {
            return refuse(job, "has a boundary in several pieces", cycles[i].facets);
        }
        if (alike != negative) {
            reverse(cycles[i]);
        }
    }
    if (negative) {
        reverse(cycles[0]);
    }
    return NDT_OK;
}

/* An edge runs from its first vertex to its second, unless that is reversed. */
static ndt_status add_ends(orienting *job) {
    ndt_cell *ends = ndt_arena_copy(job->arena, job->plan->boundaries[0].items, 2, sizeof *ends);
    if (!ends) {
        return NDT_OUT_OF_MEMORY;
    }
    ends[0].reversed = !ends[1].reversed;
    return NDT_PUSH(job->arena, &job->cycles, (cycle){ends, 2});
}

static ndt_status find_cycles(orienting *job) {
    if (job->dimension == 1) {
        return add_ends(job);
    }
    NDT_TRY(add_cycles(job, job->plan->boundaries[0], job->plan->form == NDT_BRIDGED));
    job->bridged = job->cycles.count;
    for (size_t i = 1; i < job->plan->count; i++) {
        NDT_TRY(add_cycles(job, job->plan->boundaries[i], false));
    }
    return NDT_OK;
}

ndt_status ndt_orient_plan(ndt_complex *complex, ndt_cell_plan *plan) {
    orienting job = {complex, &complex->scratch, plan,
                     .dimension = plan->boundaries[0].items[0].dimension + 1};
    NDT_TRY(find_cycles(&job));
    if (job.cycles.count > (job.dimension == complex->space ? 0 : 1)) {
        ndt_span span;
        NDT_TRY(ndt_span_open(job.arena, complex, job.dimension, &span));
        ndt_status status = turn_cycles(&job, &span);
        ndt_span_close(&span);
        NDT_TRY(status);
    }
    ndt_cells *boundaries = NDT_NEW(job.arena, ndt_cells, job.cycles.count);
    if (!boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < job.cycles.count; i++) {
        boundaries[i] = cells_of(job.cycles.items[i]);
    }
    plan->boundaries = boundaries;
    plan->count = job.cycles.count;
    return NDT_OK;
}
