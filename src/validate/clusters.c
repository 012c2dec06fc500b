/* Which features need an arrangement at all. Two bulks are apart if their boxes share no interior,
 * or if a patch of one has them on opposite sides; the search for a cube settles the rest, and
 * constructs nothing either. */
#include "validate/between.h"

#include "base/pipeline.h"
#include "base/sets.h"
#include "exact/predicates.h"

enum {
    BATCH = 32,     /* bulks in one job */
    EFFORT = 1 << 5 /* tests for each point of the smaller bulk, to find a hyperplane between */
};

/* A bulk on the points that all share. */
typedef struct placed {
    ndt_body body;
    const ndt_outline *outline;
    uint32_t first_point, point_count;
    uint32_t member;
    bool takes_tolerance; /* whether a cube in it is all that a cube in its feature can be */
} placed;

typedef struct sieve {
    ndt_number tolerance;
    ndt_points points;
    placed *bulks;
    ndt_box_tree tree;
    uint32_t next;
    uint32_t *sets;
} sieve;

typedef struct batch {
    const sieve *shared;
    ndt_arena *arena;
    uint32_t bulk, end;
    ndt_indices candidates, links; /* the links are pairs of members */
} batch;

/* Whether no point of the bulk is on the side `wrong` of a simplex, which has room for one more. */
static bool avoids_side(const ndt_points *points, uint32_t *simplex, const placed *bulk, int wrong,
                        int64_t *effort) {
    for (uint32_t i = 0; i < bulk->point_count; i++) {
        simplex[points->dimension] = bulk->first_point + i;
        if (--*effort < 0 || ndt_orient(points, simplex) == wrong) {
            return false;
        }
    }
    return true;
}

static bool has_parting_patch(const ndt_points *points, const placed *a, const placed *b) {
    int n = points->dimension;
    int64_t effort = EFFORT * (int64_t)NDT_MIN(a->point_count, b->point_count);
    for (uint32_t patch = 0; patch < a->outline->patches.count && effort > 0; patch++) {
        uint32_t first = a->outline->patches.start[patch], simplex[NDT_MAX_DIMENSION + 1];
        memcpy(simplex, ndt_body_facet(a->body, first, n), (size_t)n * sizeof *simplex);
        int inside = a->outline->reversed[first] != n % 2 ? -1 : 1;
        if (avoids_side(points, simplex, b, inside, &effort) &&
            avoids_side(points, simplex, a, -inside, &effort)) {
            return true;
        }
    }
    return false;
}

static ndt_status may_overlap(const sieve *self, ndt_arena *arena, const placed *a, const placed *b,
                              bool *overlap) {
    *overlap = false;
    if (has_parting_patch(&self->points, a, b) || has_parting_patch(&self->points, b, a)) {
        return NDT_OK;
    }
    double centre[NDT_MAX_DIMENSION];
    ndt_number tolerance =
        a->takes_tolerance && b->takes_tolerance ? self->tolerance : (ndt_number){0};
    return ndt_cube_fits_in_both(arena, &self->points, a->body, b->body, tolerance, overlap,
                                 centre);
}

static bool note_candidate(void *data, uint32_t other) {
    batch *job = data;
    const placed *bulks = job->shared->bulks;
    return bulks[other].member <= bulks[job->bulk].member ||
           NDT_PUSH(job->arena, &job->candidates, other) == NDT_OK;
}

static ndt_status next_batch(void *data, ndt_arena *arena, void **item) {
    sieve *self = data;
    uint32_t first = self->next;
    self->next = NDT_MIN(first + BATCH, self->tree.boxes.count);
    *item = NULL;
    if (first == self->next) {
        return NDT_OK;
    }
    *item = ndt_arena_copy(arena, &(batch){self, arena, .bulk = first, .end = self->next}, 1,
                           sizeof(batch));
    return *item ? ndt_check_cancel(arena->context) : NDT_OUT_OF_MEMORY;
}

static ndt_status sift_batch(void *data, unsigned worker, ndt_arena *arena, void *item) {
    (void)worker;
    const sieve *self = data;
    for (batch *job = item; job->bulk < job->end; job->bulk++) {
        job->candidates.count = 0;
        if (!ndt_box_tree_search(&self->tree, ndt_box(self->tree.boxes, job->bulk), note_candidate,
                                 job)) {
            return NDT_OUT_OF_MEMORY;
        }
        for (size_t i = 0; i < job->candidates.count; i++) {
            const placed *a = &self->bulks[job->bulk], *b = &self->bulks[job->candidates.items[i]];
            const uint32_t link[2] = {a->member, b->member};
            bool overlap = false;
            NDT_TRY(may_overlap(self, arena, a, b, &overlap));
            NDT_TRY(overlap ? NDT_APPEND(arena, &job->links, link, 2) : NDT_OK);
        }
    }
    return NDT_OK;
}

static ndt_status join_links(void *data, void *item) {
    const sieve *self = data;
    const batch *job = item;
    for (size_t i = 0; i < job->links.count; i += 2) {
        ndt_sets_join(self->sets, job->links.items[i], job->links.items[i + 1]);
    }
    return NDT_OK;
}

/* On the lattice, boxes that only touch are kept apart by shrinking them less than half a step. */
static void enclose(double *box, const ndt_points *points, const placed *bulk) {
    int n = points->dimension;
    ndt_box_start(box, ndt_point(points, bulk->first_point), n);
    for (uint32_t i = 1; i < bulk->point_count; i++) {
        ndt_box_widen(box, ndt_point(points, bulk->first_point + i), n);
    }
    for (int i = 0; !points->exact && i < 2 * n; i++) {
        box[i] += i < n ? 0.25 : -0.25;
    }
}

static ndt_status place_bulks(sieve *self, ndt_arena *arena, const ndt_stand *stand) {
    size_t n = (size_t)self->points.dimension, count = stand->bulks.count;
    double *bounds = NDT_NEW(arena, double, 2 * n * count);
    self->bulks = NDT_NEW(arena, placed, count);
    if (!bounds || !self->bulks) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0, member = 0, first = 0; i < count; first += self->bulks[i++].point_count) {
        const ndt_bulk *bulk = &stand->bulks.items[i];
        ndt_body body = bulk->outline.body;
        uint32_t *corners = NDT_NEW(arena, uint32_t, n * body.count);
        if (!corners) {
            return NDT_OUT_OF_MEMORY;
        }
        for (size_t j = 0; j < n * body.count; j++) {
            corners[j] = first + body.facets[j];
        }
        member += i == stand->starts.items[member + 1];
        bool alone = ndt_list_size(ndt_stand_members(stand), member) == 1;
        self->bulks[i] =
            (placed){{corners, body.count}, &bulk->outline, first,
                     bulk->vertices.count,  member,         alone && bulk->outline.faithful};
        enclose(bounds + 2 * n * i, &self->points, &self->bulks[i]);
    }
    return ndt_box_tree_build(arena, (ndt_boxes){(int)n, (uint32_t)count, bounds}, &self->tree);
}

ndt_status ndt_cluster_members(ndt_arena *arena, const ndt_stand *stand, ndt_number tolerance,
                               uint32_t **sets) {
    sieve self = {tolerance, .sets = ndt_sets_create(arena, (uint32_t)stand->parties.count)};
    if (!self.sets) {
        return NDT_OUT_OF_MEMORY;
    }
    *sets = self.sets;
    ndt_arena_mark mark = ndt_arena_here(arena);
    NDT_TRY(ndt_bulk_points(arena, stand->bulks.items, stand->bulks.count, &self.points));
    NDT_TRY(place_bulks(&self, arena, stand));
    NDT_TRY(ndt_pipeline_run(arena->context,
                             &(ndt_pipeline){&self, next_batch, sift_batch, join_links}));
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}
