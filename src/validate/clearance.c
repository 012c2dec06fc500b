/* The cube fits where its centre is inside both bodies and outside the obstacles of all their
 * facets. That set is open, so it is found, if at all, in a convex cell of full dimension. The
 * search starts from the common box, and splits a cell along a wall of an obstacle that meets it
 * until it lies inside that obstacle or none is left.
 *
 * Few cells get so far. If one point of the cube, a probe, meets no facet of a body wherever the
 * centre is in the cell, then it is inside that body throughout or outside it throughout, and one
 * ray tells which. With the probe that points away from the latest wall, a single split usually
 * disposes of a thin overlap along a whole shared face. */
#include "validate/clearance.h"

#include "base/sort.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "validate/clearance_bodies.h"

enum {
    CROWD = 64,  /* with more obstacles than this, a split aims to halve them */
    SAMPLE = 16, /* of which it looks at so many */
};

/* A chain of the half-spaces that a cell lies in, from the latest back. */
typedef struct fence {
    const ndt_wall *wall;
    int side;
    const struct fence *earlier;
} fence;

typedef struct facet_list {
    uint32_t *items;
    uint32_t count;
} facet_list;

typedef struct cell {
    ndt_polytope shape;
    const fence *fences;
    facet_list near[2];  /* for each body, the facets whose obstacles may meet the interior */
    bool inside[2];      /* whether it is known to lie in that body, with no obstacle near */
    ndt_arena_mark mark; /* what was allocated later belongs to cells that come before it */
} cell;

typedef struct search {
    ndt_arena *arena;
    int dimension;
    ndt_cube cube;
    ndt_boxed_body bodies[2];
    double *sizes[2]; /* of each facet, as far as it lies in the common box */
} search;

static const uint32_t *facet_of(const search *job, int body, uint32_t facet) {
    return ndt_body_facet(job->bodies[body].body, facet, job->dimension);
}

/* A box around all that the cube covers from a cell, or that only its `probe` does. */
static void sweep_box(double *box, const search *job, const cell *at, const ndt_probe *probe) {
    int n = job->dimension;
    double radius = job->cube.rough_radius;
    ndt_polytope_bounds(box, &at->shape);
    for (int axis = 0; axis < n; axis++) {
        box[axis] += radius * (probe ? probe->at[axis] : -1) - job->cube.error;
        box[n + axis] += radius * (probe ? probe->at[axis] : 1) + job->cube.error;
    }
}

/* Drops the obstacles of a new cell that its box or its latest fence shows to miss it. */
static ndt_status drop_far_facets(const search *job, cell *at) {
    double box[2 * NDT_MAX_DIMENSION];
    sweep_box(box, job, at, NULL);
    const fence *latest = at->fences;
    ndt_probe hindmost = ndt_wall_extreme(latest->wall, -latest->side);
    for (int body = 0; body < 2; body++) {
        facet_list near = at->near[body];
        uint32_t *kept = NDT_NEW(job->arena, uint32_t, near.count), count = 0;
        if (!kept) {
            return NDT_OUT_OF_MEMORY;
        }
        for (uint32_t i = 0; i < near.count; i++) {
            uint32_t facet = near.items[i];
            if (ndt_boxes_meet(ndt_box(job->bodies[body].boxes, facet), box, job->dimension) &&
                !ndt_wall_shields(latest->wall, latest->side, &hindmost,
                                  facet_of(job, body, facet))) {
                kept[count++] = facet;
            }
        }
        at->near[body] = (facet_list){kept, count};
    }
    return NDT_OK;
}

/* Whether it is certain that a probe meets no facet of a body from inside the cell. */
static bool probe_is_free(const search *job, const cell *at, int body, const ndt_probe *probe) {
    double box[2 * NDT_MAX_DIMENSION];
    sweep_box(box, job, at, probe);
    for (uint32_t i = 0; i < at->near[body].count; i++) {
        uint32_t facet = at->near[body].items[i];
        if (!ndt_boxes_meet(ndt_box(job->bodies[body].boxes, facet), box, job->dimension)) {
            continue;
        }
        const fence *by = at->fences;
        while (by && !ndt_wall_shields(by->wall, by->side, probe, facet_of(job, body, facet))) {
            by = by->earlier;
        }
        if (!by) {
            return false;
        }
    }
    return true;
}

/* Whether a probe shows that the cube sticks out of a body from everywhere in the cell. */
static bool sticks_out(const search *job, cell *at, int body) {
    if (at->inside[body]) {
        return false;
    }
    ndt_probe foremost = ndt_wall_extreme(at->fences->wall, at->fences->side);
    bool alone = at->near[body].count == 0;
    if (!alone && !probe_is_free(job, at, body, &foremost)) {
        return false;
    }
    ndt_inner_point centre = ndt_polytope_inner_point(&at->shape);
    bool holds = ndt_boxed_body_holds(&job->bodies[body], &job->cube, &centre, foremost);
    at->inside[body] = holds && alone;
    return !holds;
}

/* How a cell lies to one obstacle: apart from it, cut by `wall`, or else inside it. */
typedef struct encounter {
    const search *job;
    const cell *at;
    bool apart, cut;
    ndt_wall wall;
    int burden; /* of that wall */
} encounter;

static bool is_crowded(const cell *at) {
    return (size_t)at->near[0].count + at->near[1].count > CROWD;
}

/* How many of a sample of the cell's obstacles a wall leaves on its fuller side. */
static int burden_of(const search *job, const cell *at, const ndt_wall *wall) {
    size_t first = at->near[0].count, total = first + at->near[1].count;
    int most = 0;
    for (int side = -1; side <= 1; side += 2) {
        ndt_probe hindmost = ndt_wall_extreme(wall, -side);
        int left = 0;
        for (size_t i = 0; i < SAMPLE; i++) {
            size_t pick = i * total / SAMPLE;
            int body = pick >= first;
            uint32_t facet = at->near[body].items[body ? pick - first : pick];
            left += !ndt_wall_shields(wall, side, &hindmost, facet_of(job, body, facet));
        }
        most = NDT_MAX(most, left);
    }
    return most;
}

static bool meet_wall(void *data, const ndt_wall *wall) {
    encounter *meeting = data;
    const cell *at = meeting->at;
    meeting->apart = !ndt_polytope_reaches(&at->shape, &wall->plane, -1);
    if (!meeting->apart && meeting->burden > 0 &&
        ndt_polytope_reaches(&at->shape, &wall->plane, 1)) {
        int burden = is_crowded(at) ? burden_of(meeting->job, at, wall) : 0;
        if (burden < meeting->burden) {
            meeting->cut = true;
            meeting->wall = *wall;
            meeting->burden = burden;
        }
    }
    return !meeting->apart;
}

/* The body whose first obstacle is the larger; in a crowd, the one with more of them. */
static int next_body(const search *job, const cell *at) {
    if (at->near[0].count == 0 || at->near[1].count == 0 || is_crowded(at)) {
        return at->near[1].count > at->near[0].count;
    }
    return job->sizes[1][at->near[1].items[0]] > job->sizes[0][at->near[0].items[0]];
}

/* A facet from the middle of a long list is more likely to lie in the middle of the cell. */
static void bring_forward(facet_list near) {
    uint32_t middle = near.items[near.count / 2];
    memmove(near.items + 1, near.items, near.count / 2 * sizeof *near.items);
    near.items[0] = middle;
}

typedef enum outcome {
    BLOCKED,
    FREE,
    CUT,
} outcome;

/* Drops obstacles that miss the cell until one is found that does not. */
static outcome examine(const search *job, cell *at, ndt_wall *wall) {
    if (sticks_out(job, at, 0) || sticks_out(job, at, 1)) {
        return BLOCKED;
    }
    if (is_crowded(at)) {
        bring_forward(at->near[next_body(job, at)]);
    }
    while (!at->inside[0] || !at->inside[1]) {
        int body = next_body(job, at);
        facet_list *near = &at->near[body];
        encounter meeting = {.job = job, .at = at, .burden = SAMPLE + 1};
        ndt_obstacle_walls(&job->cube, facet_of(job, body, near->items[0]), meet_wall, &meeting);
        if (!meeting.apart) {
            *wall = meeting.wall;
            return meeting.cut ? CUT : BLOCKED;
        }
        near->items++;
        if (--near->count == 0 && sticks_out(job, at, body)) {
            return BLOCKED;
        }
    }
    return FREE;
}

/* The cells that wait. They outlive rewinds of the arena, so they lie on the heap. */
typedef struct cell_stack {
    cell *items;
    size_t count, capacity;
} cell_stack;

static ndt_status push_halves(const search *job, cell_stack *stack, const cell *whole,
                              const ndt_wall *along) {
    if (stack->count + 2 > stack->capacity) {
        size_t capacity = 2 * stack->capacity + 16;
        cell *items = ndt_heap_resize(job->arena->context, stack->items, capacity, sizeof *items);
        if (!items) {
            return NDT_OUT_OF_MEMORY;
        }
        *stack = (cell_stack){items, stack->count, capacity};
    }
    const ndt_wall *wall = ndt_arena_copy(job->arena, along, 1, sizeof *along);
    fence *fences = NDT_NEW(job->arena, fence, 2);
    if (!wall || !fences) {
        return NDT_OUT_OF_MEMORY;
    }
    cell *halves = stack->items + stack->count;
    halves[0] = halves[1] = *whole;
    NDT_TRY(ndt_polytope_split(job->arena, &whole->shape, &wall->plane, &halves[0].shape,
                               &halves[1].shape));
    for (int i = 0; i < 2; i++) {
        fences[i] = (fence){wall, 2 * i - 1, whole->fences};
        halves[i].fences = &fences[i];
        halves[i].mark = ndt_arena_here(job->arena);
    }
    stack->count += 2;
    return NDT_OK;
}

/* Searches depth first from the cell `at`, which ends as a free one if there is any. */
static ndt_status explore(const search *job, cell_stack *stack, cell *at, bool *found) {
    for (;;) {
        ndt_wall wall;
        outcome result = examine(job, at, &wall);
        if (result == CUT) {
            NDT_TRY(push_halves(job, stack, at, &wall));
        }
        *found = result == FREE;
        if (*found || stack->count == 0) {
            return NDT_OK;
        }
        *at = stack->items[--stack->count];
        ndt_arena_rewind(job->arena, at->mark);
        NDT_TRY(drop_far_facets(job, at));
    }
}

/* The points of a body that are lowest on each axis, and then those that are highest. */
static void find_extremes(uint32_t *extremes, const ndt_points *points, ndt_body body) {
    int n = points->dimension;
    for (int axis = 0; axis < n; axis++) {
        uint32_t low = body.facets[0], high = low;
        for (const uint32_t *at = body.facets; at < ndt_body_facet(body, body.count, n); at++) {
            low = ndt_compare_axis(points, axis, *at, low) < 0 ? *at : low;
            high = ndt_compare_axis(points, axis, *at, high) > 0 ? *at : high;
        }
        extremes[axis] = low;
        extremes[n + axis] = high;
    }
}

/* Finds the points that bound the common box, and tells the cube of the space around both. */
static void survey(uint32_t *limits, ndt_cube *cube, ndt_body a, ndt_body b) {
    const ndt_points *points = cube->points;
    int n = points->dimension;
    uint32_t others[2 * NDT_MAX_DIMENSION];
    find_extremes(limits, points, a);
    find_extremes(others, points, b);
    double reach = 1;
    for (int axis = 0; axis < n; axis++) {
        double outer[2];
        for (int end = 0; end < 2; end++) {
            uint32_t *inner = &limits[end * n + axis], other = others[end * n + axis];
            bool tighter = ndt_compare_axis(points, axis, other, *inner) == 1 - 2 * end;
            outer[end] = ndt_point(points, tighter ? *inner : other)[axis];
            *inner = tighter ? other : *inner;
            reach = NDT_MAX(reach, fabs(outer[end]));
        }
        cube->extent[axis] = outer[1] - outer[0];
    }
    /* A height is at most 2n + 6 roundings, each of 2^-52 of the reach and the radius or less. */
    cube->error = (2 * n + 6) * 0x1p-52 * (reach + cube->rough_radius) + points->slack;
}

static int by_falling_size(const void *data, uint32_t a, uint32_t b) {
    const double *sizes = data;
    return ndt_sign_of(sizes[b] - sizes[a]);
}

/* Lists the facets of a body that reach into the open `box`, the largest first. */
static ndt_status list_facets(search *job, int body, const double *box, facet_list *near) {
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
    *near = (facet_list){facets, count};
    return ndt_sort(job->arena, facets, count, by_falling_size, sizes);
}

/* The cell of the centres at which the cube is in the box that `limits` bound. It may be empty. */
static ndt_status start_cell(search *job, const uint32_t *limits, cell *at) {
    int n = job->dimension;
    ndt_wall *walls = NDT_NEW(job->arena, ndt_wall, 2 * (size_t)n);
    fence *fences = NDT_NEW(job->arena, fence, 2 * (size_t)n);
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
        fences[i] = (fence){&walls[i], 1, at->fences};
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

static ndt_status run_search(search *job, const ndt_body *bodies, bool *fits, double *centre) {
    const ndt_points *points = job->cube.points;
    uint32_t limits[2 * NDT_MAX_DIMENSION];
    survey(limits, &job->cube, bodies[0], bodies[1]);
    cell at = {0};
    NDT_TRY(start_cell(job, limits, &at));
    if (at.shape.count == 0) {
        return NDT_OK;
    }
    double box[2 * NDT_MAX_DIMENSION];
    for (int i = 0; i < 2 * job->dimension; i++) {
        box[i] = ndt_point(points, limits[i])[i % job->dimension];
    }
    for (int body = 0; body < 2; body++) {
        NDT_TRY(ndt_boxed_body_make(job->arena, points, bodies[body], &job->bodies[body]));
        NDT_TRY(list_facets(job, body, box, &at.near[body]));
    }
    cell_stack stack = {0};
    ndt_status status = explore(job, &stack, &at, fits);
    ndt_heap_free(job->arena->context, stack.items);
    if (status == NDT_OK && *fits) {
        report_centre(centre, points, &at.shape);
    }
    return status;
}

ndt_status ndt_cube_fits_in_both(ndt_arena *arena, const ndt_points *points, ndt_body a, ndt_body b,
                                 ndt_number tolerance, bool *fits, double *centre) {
    search job = {.arena = arena, .dimension = points->dimension, .cube = {.points = points}};
    mpq_init(job.cube.radius);
    ndt_local_length(job.cube.radius, points, tolerance);
    job.cube.rough_radius = ndt_round_rational(job.cube.radius);
    ndt_arena_mark mark = ndt_arena_here(arena);
    ndt_status status = NDT_OK;
    *fits = false;
    if (a.count > 0 && b.count > 0 && job.cube.rough_radius <= NDT_LATTICE_BOUND) {
        status = run_search(&job, (ndt_body[]){a, b}, fits, centre);
    }
    ndt_arena_rewind(arena, mark);
    mpq_clear(job.cube.radius);
    return status;
}
