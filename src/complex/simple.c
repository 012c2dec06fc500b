/* A face's boundary is walked edge by edge, and a loop is cut off whenever the walk meets itself.
 * The facets of a higher cell are joined at each ridge across the wedges that lie outside the cell,
 * so that those which face one region stay together. The largest piece is the outer one. */
#include "complex/simple.h"

#include "complex/ridges.h"
#include "complex/span.h"

typedef struct walk {
    const uint32_t *ends; /* renumbered from 0 */
    uint32_t *unused;     /* for each vertex, a step that leaves it, or NDT_NONE */
    uint32_t *later;      /* for each step, the next that leaves the same vertex */
    uint32_t *depths;     /* for each vertex on the path, the position of its step there */
    uint32_t *path, *starts;
    ndt_cycles *loops;
} walk;

static void cut_loop(walk *job, uint32_t first, uint32_t end) {
    uint32_t at = job->starts[job->loops->lists.count];
    for (uint32_t i = first; i < end; i++) {
        job->depths[job->ends[2 * (size_t)job->path[i]]] = NDT_NONE;
        job->loops->items[at++] = job->path[i];
    }
    job->starts[++job->loops->lists.count] = at;
}

static void walk_from(walk *job, uint32_t vertex) {
    for (uint32_t depth = 0; job->unused[vertex] != NDT_NONE;) {
        uint32_t step = job->unused[vertex];
        job->unused[vertex] = job->later[step];
        job->depths[vertex] = depth;
        job->path[depth++] = step;
        vertex = job->ends[2 * (size_t)step + 1];
        uint32_t first = job->depths[vertex];
        if (first != NDT_NONE) {
            cut_loop(job, first, depth);
            depth = first;
        }
    }
}

ndt_status ndt_find_loops(ndt_arena *arena, const uint32_t *ends, uint32_t count,
                          ndt_cycles *loops) {
    size_t size = count;
    uint32_t *starts = NDT_NEW_ZEROED(arena, uint32_t, size + 1), distinct = 0;
    *loops = (ndt_cycles){{starts, 0}, NDT_NEW(arena, uint32_t, size)};
    ndt_arena_mark mark = ndt_arena_here(arena);
    uint32_t *room = NDT_NEW_UNSET(arena, 8 * size);
    if (!starts || !loops->items || !room) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_rank_distinct(arena, ends, 2 * count, room, room + 6 * size, &distinct));
    walk job = {room, room + 2 * size, room + 3 * size, room + 4 * size, room + 5 * size, starts,
                loops};
    for (uint32_t step = count; step-- > 0;) {
        uint32_t from = job.ends[2 * (size_t)step];
        job.later[step] = job.unused[from];
        job.unused[from] = step;
    }
    for (uint32_t vertex = 0; vertex < distinct; vertex++) {
        walk_from(&job, vertex);
    }
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}

static ndt_status chain_edges(ndt_arena *arena, const ndt_complex *complex, ndt_cells edges,
                              bool reversed, ndt_cycles *loops) {
    uint32_t *ends = NDT_NEW(arena, uint32_t, 2 * edges.count);
    for (size_t i = 0; ends && i < edges.count; i++) {
        ends[2 * i + reversed] = ndt_start_of(complex, edges.items[i]);
        ends[2 * i + !reversed] = ndt_end_of(complex, edges.items[i]);
    }
    return ends ? ndt_find_loops(arena, ends, (uint32_t)edges.count, loops) : NDT_OUT_OF_MEMORY;
}

static ndt_status join_facets(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                              ndt_cells facets, ndt_cycles *groups) {
    uint32_t count = (uint32_t)facets.count, *sets = ndt_sets_create(arena, count);
    ndt_ridges ridges;
    NDT_TRY(sets ? ndt_ridges_find(arena, complex, facets, &ridges) : NDT_OUT_OF_MEMORY);
    cell.reversed = false;
    for (uint32_t ridge = 0; ridge < ridges.lists.count; ridge++) {
        uint32_t size = ndt_list_size(ridges.lists, ridge);
        NDT_TRY(size > 2 ? ndt_ridges_sort(arena, complex, &ridges, ridge, &cell) : NDT_OK);
        for (uint32_t i = 0; i < size; i++) {
            const ndt_ridge_use *use = ndt_ridge_member(&ridges, ridge, i);
            if (!use->ridge.reversed) {
                const ndt_ridge_use *next = ndt_ridge_member(&ridges, ridge, (i + 1) % size);
                ndt_sets_join(sets, use->facet, next->facet);
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        sets[i] = ndt_sets_find(sets, i);
    }
    return ndt_group_by_key(arena, sets, count, count, &groups->lists, &groups->items);
}

static ndt_status add_pieces(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                             ndt_cells facets, ndt_cell_pieces *pieces) {
    ndt_cycles groups;
    NDT_TRY(cell.dimension == 2 ? chain_edges(arena, complex, facets, cell.reversed, &groups)
                                : join_facets(arena, complex, cell, facets, &groups));
    ndt_cell *sorted = NDT_NEW(arena, ndt_cell, facets.count);
    if (!sorted) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < facets.count; i++) {
        sorted[i] = ndt_reversed_if(facets.items[groups.items[i]], cell.reversed);
    }
    for (uint32_t i = 0; i < groups.lists.count; i++) {
        ndt_cells piece = {sorted + groups.lists.start[i], ndt_list_size(groups.lists, i)};
        NDT_TRY(piece.count > 0 ? NDT_PUSH(arena, pieces, piece) : NDT_OK);
    }
    return NDT_OK;
}

static void put_outer_first(ndt_span *span, ndt_cell_pieces *pieces) {
    size_t outer = 0;
    mpq_t record;
    mpq_init(record);
    for (size_t i = 0; i < pieces->count; i++) {
        outer = ndt_span_beats(span, pieces->items[i], record) ? i : outer;
    }
    mpq_clear(record);
    ndt_cells first = pieces->items[0];
    pieces->items[0] = pieces->items[outer];
    pieces->items[outer] = first;
}

ndt_status ndt_simple_boundaries(ndt_arena *arena, const ndt_complex *complex, ndt_cell cell,
                                 ndt_cell_pieces *pieces) {
    *pieces = (ndt_cell_pieces){0};
    NDT_TRY(add_pieces(arena, complex, cell, ndt_complex_boundary(complex, cell, 0), pieces));
    if (pieces->count > 1) {
        ndt_span span;
        NDT_TRY(ndt_span_open(arena, complex, cell.dimension, &span));
        put_outer_first(&span, pieces);
        ndt_span_close(&span);
    }
    for (size_t i = 1; i <= ndt_complex_hole_count(complex, cell); i++) {
        NDT_TRY(add_pieces(arena, complex, cell, ndt_complex_boundary(complex, cell, i), pieces));
    }
    return NDT_OK;
}

ndt_status ndt_face_rings(ndt_arena *arena, const ndt_complex *complex, ndt_cell face,
                          ndt_cycles *rings) {
    ndt_cell_pieces pieces;
    NDT_TRY(ndt_simple_boundaries(arena, complex, face, &pieces));
    uint32_t *starts = NDT_NEW_ZEROED(arena, uint32_t, pieces.count + 1);
    *rings = (ndt_cycles){{starts, (uint32_t)pieces.count},
                          NDT_NEW(arena, uint32_t, ndt_record_of(complex, face)->count)};
    if (!starts || !rings->items) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t ring = 0, at = 0; ring < pieces.count; ring++) {
        for (size_t i = 0; i < pieces.items[ring].count; i++) {
            rings->items[at++] = ndt_start_of(complex, pieces.items[ring].items[i]);
        }
        starts[ring + 1] = at;
    }
    return NDT_OK;
}
