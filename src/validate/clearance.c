/* Sets up the search for a cube in two bodies: its first cell is their common box, less the cube's
 * radius on every side, with the facets that reach into that box. */
#include "validate/clearance.h"

#include "base/sort.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "validate/clearance_search.h"

/* The points of a body that are lowest on each axis, and then those that are highest. */
static void find_extremes(uint32_t *extremes, const ndt_points *points, ndt_body body) {
    int n = points->dimension;
    for (int axis = 0; axis < n; axis++) {
        uint32_t low = body.facets[0], high = low;
        double bottom = ndt_point(points, low)[axis], top = bottom;
        for (const uint32_t *at = body.facets; at < ndt_body_facet(body, body.count, n); at++) {
            double value = ndt_point(points, *at)[axis];
            if (value <= bottom && ndt_compare_axis(points, axis, *at, low) < 0) {
                low = *at;
                bottom = value;
            }
            if (value >= top && ndt_compare_axis(points, axis, *at, high) > 0) {
                high = *at;
                top = value;
            }
        }
        extremes[axis] = low;
        extremes[n + axis] = high;
    }
}

/* Finds the points that bound the box common to two bodies, and the box around both. */
static void survey(uint32_t *limits, double *around, const ndt_points *points, ndt_body a,
                   ndt_body b) {
    int n = points->dimension;
    uint32_t others[2 * NDT_MAX_DIMENSION] = {0};
    find_extremes(limits, points, a);
    find_extremes(others, points, b);
    for (int i = 0; i < 2 * n; i++) {
        bool tighter = ndt_compare_axis(points, i % n, others[i], limits[i]) == (i < n ? 1 : -1);
        around[i] = ndt_point(points, tighter ? limits[i] : others[i])[i % n];
        limits[i] = tighter ? others[i] : limits[i];
    }
}

static int by_falling_size(const void *data, uint32_t a, uint32_t b) {
    const double *sizes = data;
    return ndt_sign_of(sizes[b] - sizes[a]);
}

/* Lists the facets of a body that reach into the open `box`, the largest first. */
static ndt_status list_facets(ndt_cube_search *job, int body, const double *box,
                              ndt_facet_list *near) {
    int n = job->dimension;
    ndt_boxes boxes = job->bodies[body].boxes;
    uint32_t *facets = NDT_NEW(job->arena, uint32_t, boxes.count), count = 0;
    double *sizes = job->sizes[body] = NDT_NEW(job->arena, double, boxes.count);
    if (!facets || !sizes) {
        return NDT_OUT_OF_MEMORY;
    }
    double slack = job->cube.points->slack;
    for (uint32_t facet = 0; facet < boxes.count; facet++) {
        const double *own = ndt_box(boxes, facet);
        bool meets = true;
        sizes[facet] = 1;
        for (int axis = 0; axis < n; axis++) {
            meets &= own[axis] - box[n + axis] < slack && box[axis] - own[n + axis] < slack;
            sizes[facet] *=
                NDT_MIN(own[n + axis], box[n + axis]) - NDT_MAX(own[axis], box[axis]) + 1;
        }
        facets[count] = facet;
        count += meets;
    }
    *near = (ndt_facet_list){facets, count};
    return ndt_sort(job->arena, facets, count, by_falling_size, sizes);
}

/* The cell of the centres at which the cube is in the box that `limits` bound. It may be empty. */
static ndt_status start_cell(ndt_cube_search *job, const uint32_t *limits, ndt_search_cell *at) {
    int n = job->dimension;
    ndt_wall *walls = NDT_NEW(job->arena, ndt_wall, 2 * (size_t)n);
    ndt_fence *fences = NDT_NEW(job->arena, ndt_fence, 2 * (size_t)n);
    if (!walls || !fences) {
        return NDT_OUT_OF_MEMORY;
    }
    const ndt_hyperplane *bounds[2 * NDT_MAX_DIMENSION];
    for (int i = 0; i < 2 * n; i++) {
        ndt_wall_make(&walls[i], &job->cube, &limits[i], 1, 1U << i % n);
        if (i >= n) {
            ndt_wall_reverse(&walls[i]);
        }
        ndt_wall_set_probe(&walls[i], ndt_wall_extreme(&walls[i], -1));
        bounds[i] = &walls[i].plane;
        fences[i] = (ndt_fence){&walls[i], 1, at->fences};
        at->fences = &fences[i];
    }
    return ndt_polytope_box(job->arena, bounds, n, &at->shape);
}

static void report_centre(double *centre, const ndt_points *points, const ndt_polytope *shape) {
    mpq_t coordinates[NDT_MAX_DIMENSION];
    for (int axis = 0; axis < points->dimension; axis++) {
        mpq_init(coordinates[axis]);
    }
    ndt_polytope_sample(coordinates, shape);
    for (int axis = 0; axis < points->dimension; axis++) {
        ndt_points_to_real(coordinates[axis], points, axis);
        centre[axis] = ndt_round_rational(coordinates[axis]);
        mpq_clear(coordinates[axis]);
    }
}

static ndt_status run_search(ndt_cube_search *job, const ndt_body *bodies, const uint32_t *limits,
                             bool *fits, double *centre) {
    const ndt_points *points = job->cube.points;
    ndt_search_cell at = {0};
    NDT_TRY(start_cell(job, limits, &at));
    if (at.shape.count == 0) {
        return NDT_OK;
    }
    double box[2 * NDT_MAX_DIMENSION] = {0};
    for (int i = 0; i < 2 * job->dimension; i++) {
        box[i] = ndt_point(points, limits[i])[i % job->dimension];
    }
    for (int body = 0; body < 2; body++) {
        NDT_TRY(ndt_boxed_body_make(job->arena, points, bodies[body], &job->bodies[body]));
        NDT_TRY(list_facets(job, body, box, &at.near[body]));
    }
    NDT_TRY(ndt_find_free_cell(job, &at, fits));
    if (*fits) {
        report_centre(centre, points, &at.shape);
    }
    return NDT_OK;
}

ndt_status ndt_cube_fits_in_both(ndt_arena *arena, const ndt_points *points, ndt_body a, ndt_body b,
                                 ndt_number tolerance, bool *fits, double *centre) {
    *fits = false;
    if (a.count == 0 || b.count == 0) {
        return NDT_OK;
    }
    uint32_t limits[2 * NDT_MAX_DIMENSION] = {0};
    double around[2 * NDT_MAX_DIMENSION];
    survey(limits, around, points, a, b);
    ndt_cube_search job = {.arena = arena, .dimension = points->dimension};
    ndt_cube_init(&job.cube, points, tolerance, around);
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_status status = NDT_OK;
    if (job.cube.rough_radius <= NDT_LATTICE_BOUND) {
        status = run_search(&job, (ndt_body[]){a, b}, limits, fits, centre);
    }
    ndt_arena_rewind(arena, mark);
    mpq_clear(job.cube.radius);
    return status;
}
