/* Faces from rings of vertices. A ring stands for the sum of its steps: one that stays in place is
 * nothing, and two that go out and back, as along a spike or a bridge to a hole, cancel. */
#include "complex/complex.h"

#include "base/sort.h"

static ndt_cell step_end(ndt_cells ring, uint32_t step) {
    return ring.items[step + 1 == ring.count ? 0 : step + 1];
}

static uint64_t ends_of(ndt_cells ring, uint32_t step) {
    uint64_t from = ring.items[step].index, to = step_end(ring, step).index;
    return NDT_MIN(from, to) << 32 | NDT_MAX(from, to);
}

static int by_ends(const void *data, uint32_t a, uint32_t b) {
    const ndt_cells *ring = data;
    return (ends_of(*ring, a) > ends_of(*ring, b)) - (ends_of(*ring, a) < ends_of(*ring, b));
}

static ndt_status cancel_steps(ndt_arena *arena, ndt_cells ring, bool *cancelled) {
    uint32_t *steps = ndt_sets_create(arena, (uint32_t)ring.count);
    if (!steps) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_sort(arena, steps, ring.count, by_ends, &ring));
    size_t kept = 0;
    for (size_t i = 0; i < ring.count; i++) {
        uint32_t step = steps[i], from = ring.items[step].index;
        if (from == step_end(ring, step).index) {
            cancelled[step] = true;
        } else if (kept > 0 && ends_of(ring, steps[kept - 1]) == ends_of(ring, step) &&
                   ring.items[steps[kept - 1]].index != from) {
            cancelled[step] = cancelled[steps[--kept]] = true;
        } else {
            steps[kept++] = step;
        }
    }
    return NDT_OK;
}

static ndt_status store_ring(ndt_complex *complex, ndt_cells ring, ndt_cells *boundary) {
    bool *cancelled = NDT_NEW_ZEROED(&complex->scratch, bool, ring.count);
    ndt_cell *edges = NDT_NEW(&complex->scratch, ndt_cell, ring.count);
    if (!cancelled || !edges) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(cancel_steps(&complex->scratch, ring, cancelled));
    *boundary = (ndt_cells){edges, 0};
    for (uint32_t step = 0; step < ring.count; step++) {
        if (!cancelled[step]) {
            NDT_TRY(ndt_complex_store_edge(complex, ring.items[step], step_end(ring, step),
                                           &edges[boundary->count++]));
        }
    }
    return NDT_OK;
}

static ndt_status store_rings(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *face) {
    ndt_cells *boundaries = NDT_NEW(&complex->scratch, ndt_cells, plan.count);
    if (!boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    size_t count = 0;
    for (size_t ring = 0; ring < plan.count && (ring == 0 || count > 0); ring++) {
        NDT_TRY(store_ring(complex, plan.boundaries[ring], &boundaries[count]));
        count += boundaries[count].count > 0;
    }
    if (count == 0) {
        bool placed = plan.count > 0 && plan.boundaries[0].count > 0;
        return ndt_refuse_cell(complex, &plan, 2, "encloses nothing",
                               placed ? plan.boundaries[0].items : NULL);
    }
    plan.boundaries = boundaries;
    plan.count = count;
    plan.form = NDT_BRIDGED;
    return ndt_complex_store(complex, plan, face);
}

ndt_status ndt_complex_store_face(ndt_complex *complex, ndt_cell_plan plan, ndt_cell *face) {
    ndt_arena_mark mark = ndt_arena_here(&complex->scratch);
    ndt_status status = store_rings(complex, plan, face);
    ndt_arena_rewind(&complex->scratch, mark);
    return status;
}
