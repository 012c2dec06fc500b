/* Equal points are merged once for the whole feature. That is all the snapping that most files
 * need, since no two points of their lattice are closer than the tolerance. Otherwise each shell's
 * points are taken in the order of the file's vertex list, which shuffling the faces does not
 * change, and each that is still itself claims the later ones within reach. */
#include "validate/snap.h"

#include "base/boxes.h"
#include "base/hash.h"
#include "base/sort.h"
#include "exact/point_set.h"

#include <math.h>

/* Also leaves in `origin`, for each point that stays, the first vertex of the file in its place. */
static ndt_status merge_equal_points(ndt_check *check, uint32_t *origin, uint32_t *corners,
                                     uint32_t count) {
    const ndt_points *points = &check->space.points;
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    ndt_table table = {0};
    NDT_TRY(ndt_table_reserve(check->arena, &table, points->count));
    uint32_t *merged = NDT_NEW(check->arena, uint32_t, points->count);
    if (!merged) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < points->count; i++) {
        merged[i] = ndt_points_intern(&table, points, i);
        origin[merged[i]] = NDT_MIN(origin[merged[i]], origin[i]);
    }
    for (uint32_t i = 0; table.count < points->count && i < count; i++) {
        corners[i] = merged[corners[i]];
    }
    ndt_arena_rewind(check->arena, mark);
    return NDT_OK;
}

/* Whether two different points could be closer than the tolerance. */
static bool may_snap(const ndt_check *check) {
    const ndt_points *points = &check->space.points;
    double tolerance = check->rules->options.snap_tol;
    if (tolerance == 0 || points->exact) {
        return tolerance != 0;
    }
    double units = tolerance / ndt_points_rough_unit(points);
    if (fabs(units - 1) > 0x1p-20) {
        return units > 1;
    }
    mpq_t unit, exact;
    mpq_inits(unit, exact, NULL);
    ndt_points_unit(unit, points);
    ndt_number_get(exact, check->rules->snap_tol);
    bool finer = mpq_cmp(unit, exact) < 0;
    mpq_clears(unit, exact, NULL);
    return finer;
}

ndt_status ndt_gather_corners(ndt_check *check, const ndt_vertices *vertices, uint32_t *corners,
                              uint32_t count) {
    uint32_t *origin = NDT_NEW(check->arena, uint32_t, count), point_count = 0;
    if (!origin) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_points points;
    NDT_TRY(ndt_rank_distinct(check->arena, corners, count, corners, origin, &point_count));
    NDT_TRY(ndt_points_gather(check->arena, vertices, origin, point_count, &points));
    check->space = points.dimension == 3 ? ndt_space3_of(points) : (ndt_space3){.points = points};
    check->vertices = vertices;
    check->origin = origin;
    check->may_snap = check->rules->snaps && may_snap(check);
    check->point_state = NDT_NEW_UNSET(check->arena, point_count);
    if (!check->point_state) {
        return NDT_OUT_OF_MEMORY;
    }
    return check->rules->snaps ? merge_equal_points(check, origin, corners, count) : NDT_OK;
}

typedef struct snapping {
    const ndt_check *check;
    const uint32_t *points; /* of the shell, in the file's order */
    uint32_t claimant;
} snapping;

static int by_origin(const void *origin, uint32_t a, uint32_t b) {
    const uint32_t *vertices = origin;
    return (vertices[a] > vertices[b]) - (vertices[a] < vertices[b]);
}

static bool claim_if_near(void *data, uint32_t box) {
    const snapping *snap = data;
    const ndt_check *check = snap->check;
    uint32_t point = snap->points[box];
    if (check->point_state[point] == NDT_NONE &&
        ndt_compare_distance(&check->space.points, snap->claimant, point, check->rules->snap_tol) <
            0) {
        check->point_state[point] = snap->claimant;
    }
    return true;
}

/* Sets the state of each of the points to the point that it becomes. */
static ndt_status claim_points(ndt_check *check, const uint32_t *points, uint32_t count) {
    const ndt_points *all = &check->space.points;
    int n = all->dimension;
    size_t box_size = 2 * (size_t)n;
    double *bounds = NDT_NEW(check->arena, double, box_size *count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        ndt_box_start(bounds + box_size * i, ndt_point(all, points[i]), n);
    }
    ndt_box_tree tree;
    NDT_TRY(ndt_box_tree_build(check->arena, (ndt_boxes){n, count, bounds}, &tree));
    /* Only a bound on the search: generous by more than the unit and the doubles can be off. */
    double reach = check->rules->options.snap_tol / ndt_points_rough_unit(all) * (1 + 0x1p-20) +
                   4 * all->slack;
    for (uint32_t i = 0; i < count; i++) {
        if (check->point_state[points[i]] == NDT_NONE) {
            const double *at = ndt_point(all, points[i]);
            double query[2 * NDT_MAX_DIMENSION];
            for (int axis = 0; axis < n; axis++) {
                query[axis] = at[axis] - reach;
                query[n + axis] = at[axis] + reach;
            }
            check->point_state[points[i]] = points[i];
            ndt_box_tree_search(&tree, query, claim_if_near, &(snapping){check, points, points[i]});
        }
    }
    return NDT_OK;
}

ndt_status ndt_snap_corners(ndt_check *check, uint32_t *corners, uint32_t count) {
    if (!check->may_snap) {
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    uint32_t *points = NDT_NEW(check->arena, uint32_t, count), point_count = 0;
    if (!points) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_rank_distinct(check->arena, corners, count, NULL, points, &point_count));
    NDT_TRY(ndt_sort(check->arena, points, point_count, by_origin, check->origin));
    NDT_TRY(claim_points(check, points, point_count));
    for (uint32_t i = 0; i < count; i++) {
        corners[i] = check->point_state[corners[i]];
    }
    for (uint32_t i = 0; i < point_count; i++) {
        check->point_state[points[i]] = NDT_NONE;
    }
    ndt_arena_rewind(check->arena, mark);
    return NDT_OK;
}
