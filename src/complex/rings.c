/* Faces from rings of vertices. A ring stands for the sum of its steps: one that stays in place is
 * nothing, and two that go out and back, as along a spike or a bridge to a hole, cancel. */
#include "complex/simple.h"

#include "base/sort.h"

static uint64_t edge_of(const uint32_t *ends, size_t step) {
    uint64_t from = ends[2 * step], to = ends[2 * step + 1];
    return NDT_MIN(from, to) << 32 | NDT_MAX(from, to);
}

static int by_edge(const void *ends, uint32_t a, uint32_t b) {
    return (edge_of(ends, a) > edge_of(ends, b)) - (edge_of(ends, a) < edge_of(ends, b));
}

ndt_status ndt_cancel_steps(ndt_arena *arena, uint32_t *ends, uint32_t *count) {
    uint32_t *steps = ndt_sets_create(arena, *count);
    NDT_TRY(steps ? ndt_sort(arena, steps, *count, by_edge, ends) : NDT_OUT_OF_MEMORY);
    /* A step that is undone is first made one that stays in place. */
    for (size_t i = 0, open = 0; i < *count; i++) {
        uint32_t *step = ends + 2 * (size_t)steps[i];
        uint32_t *latest = ends + 2 * (size_t)steps[open > 0 ? open - 1 : 0];
        if (open > 0 && step[0] == latest[1] && step[1] == latest[0]) {
            step[1] = step[0];
            latest[1] = latest[0];
            open--;
        } else {
            steps[open++] = steps[i];
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (ends[2 * i] != ends[2 * i + 1]) {
            memmove(ends + 2 * kept++, ends + 2 * i, 2 * sizeof *ends);
        }
    }
    *count = (uint32_t)kept;
    return NDT_OK;
}

static ndt_status store_ring(ndt_complex *complex, ndt_cells ring, ndt_cells *boundary) {
    uint32_t count = (uint32_t)ring.count;
    uint32_t *ends = NDT_NEW(&complex->scratch, uint32_t, 2 * ring.count);
    ndt_cell *edges = NDT_NEW(&complex->scratch, ndt_cell, ring.count);
    if (!ends || !edges) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < ring.count; i++) {
        ends[2 * i] = ring.items[i].index;
        ends[2 * i + 1] = ring.items[i + 1 < ring.count ? i + 1 : 0].index;
    }
    NDT_TRY(ndt_cancel_steps(&complex->scratch, ends, &count));
    *boundary = (ndt_cells){edges, count};
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_complex_store_edge(complex, ndt_cell_at(0, ends[2 * i]),
                                       ndt_cell_at(0, ends[2 * i + 1]), &edges[i]));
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
