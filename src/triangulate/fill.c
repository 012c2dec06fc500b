/* From a boundary to simplices, by ever stronger means, each on what the one before has left:
 *
 * 1. simplices on the given points, Delaunay ones first;
 * 2. the same again in other ways, around each gap that remains;
 * 3. a cone over each gap from a new point in its kernel;
 * 4. a cut through a gap that has no kernel, along one of its facets.
 *
 * The last always ends: neither side is divided by that hyperplane again, none gains a hyperplane
 * that does divide it, and a region that none divides is convex, and so has a kernel.
 *
 * Invariant: the boundaries of the simplices made and of the gaps add up to the given one. */
#include "triangulate/fill.h"

enum {
    FEW_FACETS = 40, /* for which wrapping is quicker than a Delaunay triangulation */
};

static ndt_status add_cone(ndt_arena *arena, uint32_t apex, ndt_simplices base,
                           ndt_simplices *made) {
    for (size_t i = 0; i < base.count; i++) {
        NDT_TRY(NDT_PUSH(arena, made, ndt_term_cone(apex, &base.items[i])));
    }
    return NDT_OK;
}

/* A side of a cut may need no new point. Wrapping only part of it would make new hyperplanes. */
static ndt_status close_gap(ndt_arena *arena, const ndt_view *view, ndt_simplices gap,
                            ndt_regions *pending, ndt_simplices *made) {
    size_t before = made->count;
    ndt_simplices rest = gap;
    NDT_TRY(ndt_wrap(arena, view, 0, &rest, made));
    if (rest.count == 0) {
        return NDT_OK;
    }
    made->count = before;
    bool found = false;
    uint32_t apex = NDT_NONE;
    NDT_TRY(ndt_region_kernel(arena, view, gap, &found, &apex));
    return found ? add_cone(arena, apex, gap, made) : ndt_region_cut(arena, view, gap, pending);
}

static ndt_status close_gaps(ndt_arena *arena, const ndt_view *view, ndt_regions pending,
                             ndt_simplices *made) {
    while (pending.count > 0) {
        ndt_simplices gap = pending.items[--pending.count];
        ndt_regions parts = {0};
        NDT_TRY(ndt_check_cancel(arena->context));
        NDT_TRY(ndt_stock_refine(arena, view->stock, &gap));
        NDT_TRY(ndt_region_conform(arena, view, &gap));
        NDT_TRY(ndt_region_parts(arena, view, gap, &parts));
        NDT_TRY(parts.count == 1 ? close_gap(arena, view, gap, &pending, made)
                                 : NDT_APPEND(arena, &pending, parts.items, parts.count));
    }
    return ndt_stock_refine(arena, view->stock, made);
}

/* Leaves in `gaps` what cannot be filled without new points. */
static ndt_status shrink_gaps(ndt_arena *arena, const ndt_view *view, ndt_simplices rest,
                              ndt_leeway *leeway, ndt_regions *gaps, ndt_simplices *made) {
    ndt_regions parts = {0};
    NDT_TRY(ndt_region_parts(arena, view, rest, &parts));
    for (size_t i = 0; i < parts.count; i++) {
        NDT_TRY(ndt_wrap(arena, view, 0, &parts.items[i], made));
        NDT_TRY(ndt_region_parts(arena, view, parts.items[i], gaps));
    }
    if (gaps->count == 0) {
        return NDT_OK;
    }
    if (view->dimension == 2) { /* where a valid region never has one */
        return ndt_stock_refuse(view->stock, "is inside out", gaps->items[0].items[0].corners[0]);
    }
    ndt_fabric fabric = {0};
    NDT_TRY(ndt_fabric_put_all(arena, &fabric, *made));
    for (size_t i = 0; i < gaps->count; i++) {
        NDT_TRY(ndt_region_rework(arena, view, leeway, &fabric, &gaps->items[i]));
    }
    return ndt_fabric_list(arena, &fabric, made);
}

ndt_status ndt_fill(ndt_arena *arena, const ndt_view *view, ndt_simplices boundary,
                    ndt_leeway *leeway, ndt_simplices *made) {
    ndt_simplices rest = boundary;
    ndt_regions gaps = {0};
    *made = (ndt_simplices){0};
    NDT_TRY(ndt_region_parts(arena, view, boundary, NULL));
    if (boundary.count <= FEW_FACETS) {
        NDT_TRY(ndt_wrap(arena, view, 0, &rest, made));
    } else {
        NDT_TRY(ndt_wrap_delaunay(arena, view, &rest, made));
    }

    /* No simplex was put on facets that clash, so they are all in what remains. */
    size_t splits = view->stock->splits.count;
    NDT_TRY(ndt_region_conform(arena, view, &rest));
    NDT_TRY(ndt_stock_refine(arena, view->stock, made));
    leeway = view->stock->splits.count == splits ? leeway : NULL;
    NDT_TRY(shrink_gaps(arena, view, rest, leeway, &gaps, made));
    NDT_TRY(close_gaps(arena, view, gaps, made));
    return ndt_flip_to_delaunay(arena, view, made);
}
