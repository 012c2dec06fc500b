/* The cube fits where its centre is inside both bodies and outside the obstacles of all their
 * facets. That set is open, so it is found, if at all, in a convex cell of full dimension. The
 * search goes depth first, and splits a cell along a wall of an obstacle that meets it
 * until it lies inside that obstacle or none is left.
 *
 * Few cells get so far. If one point of the cube, a probe, meets no facet of a body wherever the
 * centre is in the cell, then it is inside that body throughout or outside it throughout, and one
 * ray tells which. With the probe that points away from the latest wall, a single split usually
 * disposes of a thin overlap along a whole shared face. */
#include "validate/clearance_search.h"

#include <string.h>

enum {
    CROWD = 64,  /* with more obstacles than this, a split aims to halve them */
    SAMPLE = 16, /* of which it looks at so many */
};

static const uint32_t *facet_of(const ndt_cube_search *job, int body, uint32_t facet) {
    return ndt_body_facet(job->bodies[body].body, facet, job->dimension);
}

/* A box around all that the cube covers from a cell, or that only its `probe` does. */
static void sweep_box(double *box, const ndt_cube_search *job, const ndt_search_cell *at,
                      const ndt_probe *probe) {
    int n = job->dimension;
    double radius = job->cube.rough_radius;
    ndt_polytope_bounds(box, &at->shape);
    for (int axis = 0; axis < n; axis++) {
        box[axis] += radius * (probe ? probe->at[axis] : -1) - job->cube.error;
        box[n + axis] += radius * (probe ? probe->at[axis] : 1) + job->cube.error;
    }
}

/* Drops the obstacles of a new cell that its box or its latest fence shows to miss it. */
static ndt_status drop_far_facets(const ndt_cube_search *job, ndt_search_cell *at) {
    double box[2 * NDT_MAX_DIMENSION];
    sweep_box(box, job, at, NULL);
    const ndt_fence *latest = at->fences;
    ndt_probe hindmost = ndt_wall_extreme(latest->wall, -latest->side);
    for (int body = 0; body < 2; body++) {
        ndt_facet_list near = at->near[body];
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
        at->near[body] = (ndt_facet_list){kept, count};
    }
    return NDT_OK;
}

/* Whether it is certain that a probe meets no facet of a body from inside the cell. */
static bool probe_is_free(const ndt_cube_search *job, const ndt_search_cell *at, int body,
                          const ndt_probe *probe) {
    double box[2 * NDT_MAX_DIMENSION];
    sweep_box(box, job, at, probe);
    for (uint32_t i = 0; i < at->near[body].count; i++) {
        uint32_t facet = at->near[body].items[i];
        if (!ndt_boxes_meet(ndt_box(job->bodies[body].boxes, facet), box, job->dimension)) {
            continue;
        }
        const ndt_fence *by = at->fences;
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
static bool sticks_out(const ndt_cube_search *job, ndt_search_cell *at, int body) {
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
    const ndt_cube_search *job;
    const ndt_search_cell *at;
    bool apart, cut;
    ndt_wall wall;
    int burden; /* of that wall */
} encounter;

static bool is_crowded(const ndt_search_cell *at) {
    return (size_t)at->near[0].count + at->near[1].count > CROWD;
}

/* How many of a sample of the cell's obstacles a wall leaves on its fuller side. */
static int burden_of(const ndt_cube_search *job, const ndt_search_cell *at, const ndt_wall *wall) {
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
    const ndt_search_cell *at = meeting->at;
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
static int next_body(const ndt_cube_search *job, const ndt_search_cell *at) {
    if (at->near[0].count == 0 || at->near[1].count == 0 || is_crowded(at)) {
        return at->near[1].count > at->near[0].count;
    }
    return job->sizes[1][at->near[1].items[0]] > job->sizes[0][at->near[0].items[0]];
}

/* A facet from the middle of a long list is more likely to lie in the middle of the cell. */
static void bring_forward(ndt_facet_list near) {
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
static outcome examine(const ndt_cube_search *job, ndt_search_cell *at, ndt_wall *wall) {
    if (sticks_out(job, at, 0) || sticks_out(job, at, 1)) {
        return BLOCKED;
    }
    if (is_crowded(at)) {
        bring_forward(at->near[next_body(job, at)]);
    }
    while (!at->inside[0] || !at->inside[1]) {
        int body = next_body(job, at);
        ndt_facet_list *near = &at->near[body];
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
    ndt_search_cell *items;
    size_t count, capacity;
} cell_stack;

static ndt_status push_halves(const ndt_cube_search *job, cell_stack *stack,
                              const ndt_search_cell *whole, const ndt_wall *along) {
    if (stack->count + 2 > stack->capacity) {
        size_t capacity = 2 * stack->capacity + 16;
        ndt_search_cell *items =
            ndt_heap_resize(job->arena->context, stack->items, capacity, sizeof *items);
        if (!items) {
            return NDT_OUT_OF_MEMORY;
        }
        *stack = (cell_stack){items, stack->count, capacity};
    }
    const ndt_wall *wall = ndt_arena_copy(job->arena, along, 1, sizeof *along);
    ndt_fence *fences = NDT_NEW(job->arena, ndt_fence, 2);
    if (!wall || !fences) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_search_cell *halves = stack->items + stack->count;
    halves[0] = halves[1] = *whole;
    NDT_TRY(ndt_polytope_split(job->arena, &whole->shape, &wall->plane, &halves[0].shape,
                               &halves[1].shape));
    for (int i = 0; i < 2; i++) {
        fences[i] = (ndt_fence){wall, 2 * i - 1, whole->fences};
        halves[i].fences = &fences[i];
        halves[i].mark = ndt_arena_here(job->arena);
    }
    stack->count += 2;
    return NDT_OK;
}

static ndt_status explore(const ndt_cube_search *job, cell_stack *stack, ndt_search_cell *at,
                          bool *found) {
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

ndt_status ndt_find_free_cell(const ndt_cube_search *job, ndt_search_cell *at, bool *found) {
    cell_stack stack = {0};
    ndt_status status = explore(job, &stack, at, found);
    ndt_heap_free(job->arena->context, stack.items);
    return status;
}
