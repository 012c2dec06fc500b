/* One step of the search for a valid rounding. For each error, a face that is no longer flat is
 * split; or else a vertex near the error joins a neighbour, or is rounded again at random.
 *
 * A vertex is always placed afresh around its exact point, so bad luck does not add up, and errors
 * far apart are worked on at once. The chance is seeded, and the doubles here only propose: the
 * validator decides. */
#include "exact/rounding.h"
#include "repair/fitting.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_STRIDES = 3,   /* between a site and its target, along an axis */
    MOST_FACELESS = 64, /* errors in a step for which all vertices are searched */
};

typedef struct move {
    enum {
        UNDECIDED,
        STAY,
        GO,
        SCATTER
    } kind;
    double to[3];
} move;

typedef struct shaker {
    const ndt_fitting *fitting;
    const ndt_draft *draft;
    double boldness;
    uint64_t chance;
    double scale[3], translate[3];
    double stride[3];     /* the least distance that snapping leaves, in the file's numbers */
    move *moves;          /* for each of the draft's vertices */
    ndt_indices suspects; /* of the current error */
    size_t faceless;
    bool is_tiny; /* no larger than a move, which would make up a shape rather than round one */
    bool changed;
} shaker;

/* From 0 up to 1. */
static double toss(shaker *job) {
    job->chance++;
    return (double)(ndt_hash_word(ndt_hash_word(0, job->chance), 0) >> 11) * 0x1p-53;
}

static const ndt_site *site_of(const shaker *job, uint32_t vertex) {
    return &job->fitting->sites[job->draft->clusters.items[vertex].site];
}

static double strides_between(const shaker *job, const double *a, const double *b) {
    double most = 0;
    for (int axis = 0; axis < 3; axis++) {
        most = fmax(most, fabs(a[axis] - b[axis]) / job->stride[axis]);
    }
    return most;
}

/* The number after `name` in one half of an error's path, or `absent`. */
static uint32_t level_in(const char *path, const char *name, uint32_t absent) {
    const char *found = strstr(path, name), *end = strchr(path, '&');
    return found && (!end || found < end) ? (uint32_t)strtoul(found + strlen(name), NULL, 10)
                                          : absent;
}

/* Suspects the corners of the face that a path names, if it names one. */
static ndt_status suspect_face(shaker *job, const char *path, bool is_warped) {
    const ndt_drafted *drafted = &job->draft->geometries.items[level_in(path, "coid=", 0)];
    const ndt_boundaries *lists = &drafted->geometry.boundaries;
    uint32_t face = level_in(path, "|face=", NDT_NONE);
    if (face == NDT_NONE) {
        return NDT_OK;
    }
    face += lists->shells.start[lists->solids.start[level_in(path, "|solid=", 0)] +
                                level_in(path, "|shell=", 0)];
    bool *split = &drafted->part->split[drafted->origins.items[face]];
    if (is_warped && !*split) {
        *split = job->changed = true;
    }
    uint32_t first = lists->rings.start[lists->faces.start[face]];
    uint32_t end = lists->rings.start[lists->faces.start[face + 1]];
    return NDT_APPEND(job->fitting->scratch, &job->suspects, lists->corners + first, end - first);
}

static ndt_status list_suspects(shaker *job, const ndt_error *error, bool is_warped) {
    const char *second = strstr(error->path, "&&");
    job->suspects.count = 0;
    NDT_TRY(suspect_face(job, error->path, is_warped));
    NDT_TRY(second ? suspect_face(job, second + 2, false) : NDT_OK);
    bool all = job->suspects.count == 0 && job->faceless++ < MOST_FACELESS;
    for (uint32_t i = 0; all && i < job->draft->vertices.count; i++) {
        NDT_TRY(NDT_PUSH(job->fitting->scratch, &job->suspects, i));
    }
    return NDT_OK;
}

/* A suspect that is free to move: mostly one near the error, but a long edge has its ends far. */
static uint32_t pick_suspect(shaker *job, const ndt_error *error) {
    double place[3] = {0}, least = INFINITY;
    for (int axis = 0; error->location && axis < 3; axis++) {
        place[axis] = (error->location[axis] - job->translate[axis]) / job->scale[axis];
    }
    double heed =
        error->location && (error->code == NDT_CONSECUTIVE_POINTS_SAME || toss(job) < 0.75);
    uint32_t picked = NDT_NONE;
    for (size_t i = 0; i < job->suspects.count; i++) {
        uint32_t vertex = job->suspects.items[i];
        const ndt_cluster *cluster = &job->draft->clusters.items[vertex];
        bool is_free = !cluster->fixed || cluster->merged;
        job->changed |= is_free;
        double score =
            (1 + heed * strides_between(job, site_of(job, vertex)->at, place)) * toss(job);
        if (is_free && (!cluster->settled || job->boldness >= 0.5) && score < least) {
            least = score;
            picked = vertex;
        }
    }
    return picked;
}

static uint32_t nearest_neighbour(const shaker *job, uint32_t vertex) {
    double least = job->boldness < 0.25 ? MOST_STRIDES / 2.0 : MOST_STRIDES;
    uint32_t nearest = NDT_NONE;
    for (size_t i = 0; i < job->suspects.count; i++) {
        uint32_t other = job->suspects.items[i];
        double distance =
            strides_between(job, site_of(job, other)->at, site_of(job, vertex)->target);
        if (other != vertex && distance < least && job->moves[other].kind <= STAY) {
            least = distance;
            nearest = other;
        }
    }
    return nearest;
}

/* At first a coordinate that needs no rounding is kept, so that floors and walls stay true. */
static void round_at_random(shaker *job, const double *target, double *to) {
    double radius = (1 + job->boldness * toss(job)) * (toss(job) < 0.5 ? 1 : 0.0625);
    for (int axis = 0; axis < 3; axis++) {
        double reach = fmax(radius * job->stride[axis], job->fitting->grid ? 1 : 0);
        bool kept = target[axis] == rint(target[axis]) && job->boldness < 0.25;
        to[axis] = target[axis] + (kept ? 0 : reach * (2 * toss(job) - 1));
        to[axis] = job->fitting->grid ? rint(to[axis]) : to[axis];
    }
}

static ndt_status answer(shaker *job, const ndt_error *error) {
    bool is_warped = error->code == NDT_NON_PLANAR_POLYGON_DISTANCE_PLANE ||
                     error->code == NDT_NON_PLANAR_POLYGON_NORMALS_DEVIATION;
    NDT_TRY(list_suspects(job, error, is_warped));
    uint32_t vertex = is_warped && job->boldness < 0.25 ? NDT_NONE : pick_suspect(job, error);
    job->changed |= is_warped && job->boldness < 0.25;
    if (vertex == NDT_NONE || job->moves[vertex].kind != UNDECIDED) {
        return NDT_OK;
    }
    const ndt_cluster *cluster = &job->draft->clusters.items[vertex];
    move *chosen = &job->moves[vertex];
    uint32_t neighbour = cluster->fixed ? NDT_NONE : nearest_neighbour(job, vertex);
    if (neighbour != NDT_NONE && (error->code == NDT_CONSECUTIVE_POINTS_SAME || toss(job) < 0.5)) {
        chosen->kind = GO;
        memcpy(chosen->to, site_of(job, neighbour)->at, sizeof chosen->to);
        job->moves[neighbour].kind = STAY;
    } else if (job->is_tiny) {
        chosen->kind = STAY;
    } else if (cluster->fixed || (cluster->merged && toss(job) < 0.5)) {
        chosen->kind = SCATTER;
    } else {
        chosen->kind = GO;
        round_at_random(job, site_of(job, vertex)->target, chosen->to);
    }
    return NDT_OK;
}

static void move_site(shaker *job, ndt_site *site) {
    const move *chosen = &job->moves[site->image];
    if (chosen->kind == SCATTER && !site->fixed) {
        round_at_random(job, site->target, site->at);
    } else if (chosen->kind == GO &&
               strides_between(job, chosen->to, site->target) <= MOST_STRIDES) {
        memcpy(site->at, chosen->to, sizeof site->at);
    }
}

ndt_status ndt_shake_draft(const ndt_fitting *fitting, ndt_parts parts, const ndt_draft *draft,
                           const ndt_verdict *verdict, double boldness, uint64_t seed,
                           bool *changed) {
    shaker job = {fitting, draft, boldness, seed << 32,
                  .moves = NDT_NEW_ZEROED(fitting->scratch, move, draft->vertices.count)};
    if (!job.moves) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int axis = 0; axis < 3; axis++) {
        const ndt_transform *grid = fitting->grid;
        job.scale[axis] = grid ? ndt_round_number(grid->scale[axis]) : 1;
        job.translate[axis] = grid ? ndt_round_number(grid->translate[axis]) : 0;
        job.stride[axis] =
            fmax(fitting->rules.options.snap_tol / fabs(job.scale[axis]), grid ? 1 : 0);
    }
    job.is_tiny = true;
    for (uint32_t i = 1; job.is_tiny && i < draft->vertices.count; i++) {
        job.is_tiny = strides_between(&job, site_of(&job, 0)->target, site_of(&job, i)->target) <
                      MOST_STRIDES;
    }
    for (size_t i = 0; i < verdict->error_count; i++) {
        NDT_TRY(answer(&job, &verdict->errors[i]));
    }
    for (const ndt_part *part = parts.items; part < parts.items + parts.count; part++) {
        for (const uint32_t *at = ndt_part_corners(part, false); at < ndt_part_corners(part, true);
             at++) {
            move_site(&job, &fitting->sites[*at]);
        }
    }
    *changed = job.changed;
    return NDT_OK;
}
