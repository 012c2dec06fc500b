/* From a boundary to simplices, by ever stronger means, each on what the one before has left:
 *
 * 1. simplices on the given points, Delaunay ones first;
 * 2. the same again in other ways, around each gap that remains;
 * 3. a cone from a new point in the kernel: of the whole region if that saves points, else of a
 * gap;
 * 4. new points that see part of a gap, for as long as they make it simpler;
 * 5. a cut through a gap that still has no kernel, along one of its facets.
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

/* Leaves in `stubborn` the gaps that must be cut. */
static ndt_status carve_gaps(ndt_arena *arena, const ndt_view *view, ndt_regions pending,
                             ndt_regions *stubborn, ndt_simplices *made) {
    while (pending.count > 0) {
        ndt_simplices gap = pending.items[--pending.count];
        size_t before = gap.count;
        NDT_TRY(ndt_region_carve(arena, view, &gap, made));
        NDT_TRY(gap.count < before ? ndt_region_parts(arena, view, gap, &pending)
                                   : NDT_PUSH(arena, stubborn, gap));
    }
    return NDT_OK;
}

/* Replaces all that was made by one cone, if the whole region has a kernel. */
static ndt_status try_one_cone(ndt_arena *arena, const ndt_view *view, ndt_regions gaps,
                               ndt_simplices *made, bool *found) {
    ndt_sum sum = {0};
    ndt_simplices boundary;
    uint32_t apex = NDT_NONE;
    for (size_t i = 0; i < made->count; i++) {
        NDT_TRY(ndt_sum_add_boundary(arena, &sum, made->items[i]));
    }
    for (size_t i = 0; i < gaps.count; i++) {
        NDT_TRY(ndt_sum_add_all(arena, &sum, gaps.items[i], 1));
    }
    NDT_TRY(ndt_sum_list(arena, &sum, &boundary));
    NDT_TRY(ndt_region_kernel(arena, view, boundary, found, &apex));
    made->count = *found ? 0 : made->count;
    return *found ? add_cone(arena, apex, boundary, made) : NDT_OK;
}

static ndt_status add_points(ndt_arena *arena, const ndt_view *view, ndt_regions gaps,
                             ndt_simplices *made) {
    bool one_will_do = false, done = false;
    if (gaps.count == 1) {
        NDT_TRY(ndt_region_kernel(arena, view, gaps.items[0], &one_will_do, NULL));
    }
    NDT_TRY(one_will_do ? NDT_OK : try_one_cone(arena, view, gaps, made, &done));
    if (done) {
        return NDT_OK;
    }
    ndt_regions stubborn = {0};
    NDT_TRY(carve_gaps(arena, view, gaps, &stubborn, made));
    return close_gaps(arena, view, stubborn, made);
}

/* Leaves in `gaps` what cannot be filled without new points. */
static ndt_status shrink_gaps(ndt_arena *arena, const ndt_view *view, ndt_simplices rest,
                              ndt_leeway *leeway, ndt_regions *gaps, ndt_simplices *made) {
    ndt_regions parts = {0}, stuck = {0};
    NDT_TRY(ndt_region_parts(arena, view, rest, &parts));
    for (size_t i = 0; i < parts.count; i++) {
        NDT_TRY(ndt_wrap(arena, view, 0, &parts.items[i], made));
        NDT_TRY(ndt_region_parts(arena, view, parts.items[i], &stuck));
    }
    if (stuck.count == 0) {
        return NDT_OK;
    }
    if (view->dimension == 2) { /* where a valid region never has a gap */
        return ndt_stock_refuse(view->stock, "is inside out", stuck.items[0].items[0].corners[0]);
    }
    ndt_fabric fabric = {0};
    NDT_TRY(ndt_fabric_put_all(arena, &fabric, *made));
    for (size_t i = 0; i < stuck.count; i++) {
        NDT_TRY(ndt_region_rework(arena, view, leeway, &fabric, &stuck.items[i]));
        NDT_TRY(ndt_region_parts(arena, view, stuck.items[i], gaps));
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
    NDT_TRY(gaps.count > 0 ? add_points(arena, view, gaps, made) : NDT_OK);
    return ndt_flip_to_delaunay(arena, view, made);
}
