/* The prisms over the cells of a complex, along one new axis (Arroyo Ohori 2016, chapter 6).
 *
 * From the highest cells down, each cell is cut at the ends of all stretches asked of it, and asks
 * the pieces of its facets. Invariant: a facet has every cut of the cells that it bounds. From the
 * vertices up, each cell c then gets a copy at each cut and a prism on each piece [a, b], with
 *
 *     boundary(c x [a, b]) = boundary(c) x [a, b] + (-1)^dimension(c) (c x b - c x a).
 *
 * That keeps positive cells positive, so no orientation is ever computed from coordinates. */
#include "modelling/extrude.h"

#include "base/sort.h"

typedef struct ndt_prism_level level;

/* Stands for a prism until it is made. */
enum {
    WANTED = 0
};

ndt_status ndt_prisms_ask(ndt_prisms *prisms, ndt_cells cells, ndt_stretch stretch) {
    level *asked = &prisms->levels[ndt_dimension_of(cells)];
    if (asked->asked.count + cells.count > NDT_COMPLEX_MAX_LINKS) {
        return NDT_FAIL(prisms->arena->context, NDT_LIMIT_EXCEEDED, "the result is too large");
    }
    for (size_t i = 0; i < cells.count; i++) {
        NDT_TRY(NDT_PUSH(prisms->arena, &asked->asked, cells.items[i].index));
        NDT_TRY(NDT_PUSH(prisms->arena, &asked->stretches, stretch));
    }
    return NDT_OK;
}

/* An event is twice a height, plus 1 if a stretch starts there rather than ends. */
static ndt_status cut_cell(ndt_prisms *prisms, ndt_cell cell, const ndt_indices *events) {
    level *own = &prisms->levels[cell.dimension];
    for (size_t i = 0, open = 0; i < events->count; i++) {
        uint32_t height = events->items[i] / 2;
        open = events->items[i] % 2 ? open + 1 : open - 1;
        uint32_t next = i + 1 < events->count ? events->items[i + 1] / 2 : NDT_NONE;
        if (next == height) {
            continue;
        }
        NDT_TRY(NDT_PUSH(prisms->arena, &own->cuts,
                         (ndt_cut){height, .prism = open > 0 ? WANTED : NDT_NONE}));
        if (open > 0) {
            NDT_TRY(ndt_prisms_ask(prisms, ndt_complex_facets(prisms->base, cell),
                                   (ndt_stretch){height, next}));
        }
    }
    return NDT_OK;
}

static ndt_status cut_level(ndt_prisms *prisms, int dimension) {
    level *own = &prisms->levels[dimension];
    ndt_arena *scratch = &prisms->made->scratch;
    uint32_t count = ndt_complex_cell_count(prisms->base, dimension), *members = NULL;
    ndt_lists by_cell;
    ndt_indices events = {0};
    own->first_cut = NDT_NEW_ZEROED(prisms->arena, uint32_t, (size_t)count + 1);
    NDT_TRY(own->first_cut ? NDT_RESERVE(prisms->arena, &own->cuts, 1) : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_group_by_key(scratch, own->asked.items, (uint32_t)own->asked.count, count, &by_cell,
                             &members));
    for (uint32_t i = 0; i < count; i++, events.count = 0) {
        for (uint32_t j = by_cell.start[i]; j < by_cell.start[i + 1]; j++) {
            ndt_stretch stretch = own->stretches.items[members[j]];
            NDT_TRY(NDT_PUSH(scratch, &events, 2 * stretch.low + 1));
            NDT_TRY(NDT_PUSH(scratch, &events, 2 * stretch.high));
        }
        NDT_TRY(ndt_sort(scratch, events.items, events.count, NULL, NULL));
        NDT_TRY(cut_cell(prisms, ndt_cell_at(dimension, i), &events));
        own->first_cut[i + 1] = (uint32_t)own->cuts.count;
    }
    ndt_arena_clear(scratch);
    return NDT_OK;
}

/* The first of some cuts that is not below a height. */
static const ndt_cut *first_from(const ndt_cut *cut, const ndt_cut *end, uint32_t height) {
    while (cut < end) {
        const ndt_cut *middle = cut + (end - cut) / 2;
        if (middle->height < height) {
            cut = middle + 1;
        } else {
            end = middle;
        }
    }
    return cut;
}

ndt_cuts ndt_cuts_within(const ndt_prisms *prisms, ndt_cell cell, ndt_stretch stretch) {
    const level *own = &prisms->levels[cell.dimension];
    const ndt_cut *end = own->cuts.items + own->first_cut[cell.index + 1];
    const ndt_cut *first =
        first_from(own->cuts.items + own->first_cut[cell.index], end, stretch.low);
    return (ndt_cuts){first, (size_t)(first_from(first, end, stretch.high + 1) - first)};
}

ndt_status ndt_prisms_over(const ndt_prisms *prisms, ndt_cells cells, ndt_stretch stretch,
                           ndt_prism_list *list) {
    for (size_t i = 0; i < cells.count; i++) {
        ndt_cell cell = cells.items[i];
        ndt_cuts cuts = ndt_cuts_within(prisms, cell, stretch);
        for (size_t j = 0; j + 1 < cuts.count; j++) {
            ndt_cell prism = {cuts.items[j].prism, (uint8_t)(cell.dimension + 1), cell.reversed};
            NDT_TRY(prism.index == NDT_NONE ? NDT_OK : NDT_PUSH(prisms->arena, list, prism));
        }
    }
    return NDT_OK;
}

static ndt_status copy_vertex(const ndt_prisms *prisms, ndt_cell vertex, uint32_t height,
                              ndt_cell *copy) {
    ndt_number point[NDT_MAX_DIMENSION];
    int space = prisms->base->space;
    memcpy(point, ndt_point_of(prisms->base, vertex.index), (size_t)space * sizeof *point);
    point[space] = prisms->heights[height];
    return ndt_complex_store_vertex(prisms->made, point, true, copy);
}

static ndt_status copy_cell(const ndt_prisms *prisms, ndt_cell cell, uint32_t height,
                            ndt_cell *copy) {
    size_t count = ndt_complex_hole_count(prisms->base, cell) + 1;
    ndt_cells *boundaries = NDT_NEW(prisms->arena, ndt_cells, count);
    ndt_cell *facet = NDT_NEW(prisms->arena, ndt_cell, ndt_record_of(prisms->base, cell)->count);
    if (!boundaries || !facet) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        ndt_cells boundary = ndt_complex_boundary(prisms->base, cell, i);
        boundaries[i] = (ndt_cells){facet, boundary.count};
        for (size_t j = 0; j < boundary.count; j++, facet++) {
            *facet = boundary.items[j];
            facet->index =
                ndt_cuts_within(prisms, *facet, (ndt_stretch){height, height}).items->copy;
        }
    }
    return ndt_complex_store(prisms->made, (ndt_cell_plan){boundaries, count, .form = NDT_SIGNED},
                             copy);
}

/* The two ends join the sides of any holes to the outer ones, so a prism has one boundary. */
static ndt_status make_prism(const ndt_prisms *prisms, ndt_cell cell, ndt_cut *cut) {
    bool odd = cell.dimension % 2;
    const ndt_cell ends[] = {{cut[0].copy, cell.dimension, !odd},
                             {cut[1].copy, cell.dimension, odd}};
    ndt_prism_list facets = {0};
    NDT_TRY(NDT_APPEND(prisms->arena, &facets, ends, 2));
    NDT_TRY(ndt_prisms_over(prisms, ndt_complex_facets(prisms->base, cell),
                            (ndt_stretch){cut[0].height, cut[1].height}, &facets));
    ndt_cell_plan plan = {&(ndt_cells){facets.items, facets.count}, 1, .form = NDT_SIGNED};
    ndt_cell prism;
    NDT_TRY(ndt_complex_store(prisms->made, plan, &prism));
    cut->prism = prism.index;
    return NDT_OK;
}

static ndt_status raise_cell(const ndt_prisms *prisms, ndt_cell cell) {
    const level *own = &prisms->levels[cell.dimension];
    ndt_cut *first = own->cuts.items + own->first_cut[cell.index];
    ndt_arena_mark mark = ndt_arena_here(prisms->arena);
    for (ndt_cut *cut = first; cut < own->cuts.items + own->first_cut[cell.index + 1]; cut++) {
        ndt_cell copy;
        NDT_TRY((cell.dimension == 0 ? copy_vertex : copy_cell)(prisms, cell, cut->height, &copy));
        cut->copy = copy.index;
        if (cut > first && cut[-1].prism == WANTED) {
            NDT_TRY(make_prism(prisms, cell, cut - 1));
        }
        ndt_arena_rewind(prisms->arena, mark);
    }
    return NDT_OK;
}

ndt_status ndt_prisms_make(ndt_prisms *prisms) {
    for (int dimension = prisms->base->space; dimension >= 0; dimension--) {
        NDT_TRY(cut_level(prisms, dimension));
    }
    for (int dimension = 0; dimension <= prisms->base->space; dimension++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(prisms->base, dimension); i++) {
            NDT_TRY(i % 4096 == 0 ? ndt_check_cancel(prisms->arena->context) : NDT_OK);
            NDT_TRY(raise_cell(prisms, ndt_cell_at(dimension, i)));
        }
    }
    return NDT_OK;
}
