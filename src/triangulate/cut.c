/* Cutting a region in two. The edges that cross the hyperplane are split, which leaves every facet
 * on one side. What closes both sides is a region one dimension down, and is filled in turn. */
#include "triangulate/fill.h"

#include "exact/intersection.h"

/* Roughly the work that a cut leaves, which grows with the square of each side's facets. */
static size_t weigh_cut(const ndt_view *view, const ndt_term *knife, ndt_simplices region) {
    size_t inner = 0, outer = 0;
    for (size_t i = 0; i < region.count; i++) {
        bool reached[3] = {false};
        for (int corner = 0; corner < view->dimension; corner++) {
            reached[1 + ndt_view_side(view, knife, region.items[i].corners[corner])] = true;
        }
        size_t weight = reached[0] && reached[2] ? (size_t)view->dimension : 1;
        inner += weight * reached[2];
        outer += weight * reached[0];
    }
    return inner > 0 && outer > 0 ? inner * inner + outer * outer : SIZE_MAX;
}

/* Whether the hyperplane of some facet divides the region, and the best such facet. */
static bool choose_knife(const ndt_view *view, ndt_simplices region, ndt_term *best) {
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < region.count; i++) {
        size_t work = weigh_cut(view, &region.items[i], region);
        *best = work < least ? region.items[i] : *best;
        least = NDT_MIN(least, work);
    }
    return least < SIZE_MAX;
}

static ndt_status split_edges(const ndt_view *view, const ndt_term *knife, mpz_t *plane,
                              const ndt_term *facet) {
    ndt_stock *stock = view->stock;
    ndt_status status = NDT_OK;
    mpz_t row[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(row, stock->set.points.dimension + 1);
    for (int i = 0; i < facet->count; i++) {
        for (int j = 0; status == NDT_OK && j < i; j++) {
            ndt_term edge = {{facet->corners[j], facet->corners[i]}, 2, 1};
            uint32_t point = NDT_NONE;
            if (ndt_view_straddles(view, knife, edge.corners, 2) &&
                ndt_stock_first_split(stock, &edge) == NDT_NONE) {
                ndt_segment_meets_hyperplane(row, &stock->set.points, edge.corners[0],
                                             edge.corners[1], plane);
                status = ndt_point_set_add(&stock->set, row, &point);
                status = status == NDT_OK ? ndt_stock_split(stock, edge, point) : status;
            }
        }
    }
    ndt_integers_clear(row, stock->set.points.dimension + 1);
    return status;
}

/* Also makes `section` look at the hyperplane along the axis that is nearest to its normal. */
static ndt_status split_facets(const ndt_view *view, const ndt_term *knife, ndt_simplices region,
                               ndt_view *section) {
    int size = view->stock->set.points.dimension + 1, steepest = 0;
    ndt_status status = NDT_OK;
    mpz_t plane[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(plane, size);
    ndt_view_hyperplane(plane, view, knife);
    for (size_t i = 0; status == NDT_OK && i < region.count; i++) {
        status = split_edges(view, knife, plane, &region.items[i]);
    }
    for (int j = 1; j < view->dimension; j++) {
        steepest = mpz_cmpabs(plane[view->axes[j]], plane[view->axes[steepest]]) > 0 ? j : steepest;
    }
    *section = (ndt_view){view->stock, .dimension = view->dimension - 1};
    for (int j = 0; j < section->dimension; j++) {
        section->axes[j] = view->axes[j + (j >= steepest)];
    }
    ndt_integers_clear(plane, size);
    return status;
}

/* A facet in the hyperplane goes with the side that it faces. */
static bool is_inner(const ndt_view *view, const ndt_term *knife, const ndt_term *facet) {
    for (int i = 0; i < facet->count; i++) {
        int side = ndt_view_side(view, knife, facet->corners[i]);
        if (side != 0) {
            return side > 0;
        }
    }
    uint32_t off = ndt_view_point_off(view, knife);
    return ndt_view_side(view, knife, off) == ndt_view_side(view, facet, off);
}

ndt_status ndt_region_cut(ndt_arena *arena, const ndt_view *view, ndt_simplices region,
                          ndt_regions *sides) {
    ndt_term knife = region.items[0];
    if (!choose_knife(view, region, &knife)) {
        return ndt_stock_refuse(view->stock, "is inside out", knife.corners[0]);
    }
    ndt_view section;
    NDT_TRY(split_facets(view, &knife, region, &section));
    NDT_TRY(ndt_stock_refine(arena, view->stock, &region));

    ndt_simplices halves[2] = {{0}}, rim, cap = {0};
    ndt_sum opening = {0};
    for (size_t i = 0; i < region.count; i++) {
        ndt_simplices *half = &halves[is_inner(view, &knife, &region.items[i])];
        NDT_TRY(NDT_PUSH(arena, half, region.items[i]));
        NDT_TRY(half == halves ? ndt_sum_add_boundary(arena, &opening, region.items[i]) : NDT_OK);
    }
    NDT_TRY(ndt_sum_list(arena, &opening, &rim));
    if (rim.count > 0) {
        NDT_TRY(ndt_view_open(arena, &section, rim));
        NDT_TRY(ndt_fill(arena, &section, rim, NULL, &cap));
    }
    for (size_t i = 0; i < cap.count; i++) {
        NDT_TRY(NDT_PUSH(arena, &halves[0], ndt_term_times(cap.items[i], -1)));
        NDT_TRY(NDT_PUSH(arena, &halves[1], cap.items[i]));
    }
    return NDT_APPEND(arena, sides, halves, 2);
}
