/* Features that overlaps link go into one arrangement, and each such cluster to one thread. A
 * feature is then cut only once, however many others it meets, and the total counts a cell once,
 * however many features cover it. */
#include "validate/between.h"

#include "base/pipeline.h"
#include "base/sets.h"
#include "base/sort.h"

typedef struct clusters {
    const ndt_hearing *hearing;
    ndt_lists lists;
    uint32_t *members;
    uint32_t next;
} clusters;

/* A cell that two members of a cluster cover. */
typedef struct dispute {
    uint32_t first, second, cell;
} dispute;

typedef NDT_ARRAY(dispute) disputes;

typedef struct overlap {
    uint32_t parties[2];
    ndt_assessment fault;
} overlap;

typedef struct cluster {
    uint32_t index;
    ndt_stand stand;
    NDT_ARRAY(overlap) overlaps;
    double measure;
} cluster;

static ndt_status list_disputes(ndt_scene *scene, disputes *found) {
    ndt_indices cells = {0}, owners = {0};
    for (uint32_t member = 0; member < scene->groups.count; member++) {
        NDT_TRY(ndt_scene_cover(scene, member));
        for (size_t i = 0; i < scene->covers.count; i++) {
            NDT_TRY(NDT_PUSH(&scene->arena, &cells, scene->covers.items[i].cell));
            NDT_TRY(NDT_PUSH(&scene->arena, &owners, member));
        }
    }
    ndt_lists lists;
    uint32_t *order = NULL;
    NDT_TRY(ndt_group_by_key(&scene->arena, cells.items, (uint32_t)cells.count, scene->cell_count,
                             &lists, &order));
    for (uint32_t i = 0; i < cells.count; i++) {
        uint32_t cell = cells.items[order[i]];
        for (uint32_t j = i + 1; j < lists.start[cell + 1]; j++) {
            NDT_TRY(NDT_PUSH(&scene->arena, found,
                             (dispute){owners.items[order[i]], owners.items[order[j]], cell}));
        }
    }
    return found->count < NDT_NONE
               ? NDT_OK
               : NDT_FAIL(scene->arena.context, NDT_LIMIT_EXCEEDED, "there are too many overlaps");
}

static int by_members(const void *items, uint32_t a, uint32_t b) {
    const dispute *x = (const dispute *)items + a, *y = (const dispute *)items + b;
    return x->first != y->first ? (x->first > y->first) - (x->first < y->first)
                                : (x->second > y->second) - (x->second < y->second);
}

static ndt_status assess_cluster(cluster *job, ndt_arena *arena, ndt_scene *scene,
                                 ndt_number tolerance) {
    disputes found = {0};
    NDT_TRY(
        ndt_scene_arrange(scene, job->stand.bulks.items, ndt_stand_members(&job->stand), false));
    NDT_TRY(list_disputes(scene, &found));
    uint32_t *order = ndt_sets_create(&scene->arena, (uint32_t)found.count);
    bool *reported = NDT_NEW_ZEROED(&scene->arena, bool, scene->cell_count);
    NDT_TRY(order && reported ? ndt_sort(&scene->arena, order, found.count, by_members, found.items)
                              : NDT_OUT_OF_MEMORY);
    ndt_indices cells = {0};
    for (size_t first = 0, end = 0; first < found.count; first = end) {
        for (cells.count = 0;
             end < found.count && by_members(found.items, order[first], order[end]) == 0; end++) {
            NDT_TRY(NDT_PUSH(&scene->arena, &cells, found.items[order[end]].cell));
        }
        dispute pair = found.items[order[first]];
        const uint32_t *parties = job->stand.parties.items;
        overlap next = {.parties = {parties[pair.first], parties[pair.second]}};
        NDT_TRY(ndt_check_cancel(arena->context));
        NDT_TRY(ndt_scene_assess(scene, cells.items, cells.count, tolerance, &next.fault));
        NDT_TRY(next.fault.counts ? NDT_PUSH(arena, &job->overlaps, next) : NDT_OK);
        for (size_t i = 0; next.fault.counts && i < cells.count; i++) {
            reported[cells.items[i]] = true;
        }
    }
    if (job->overlaps.count == 1) {
        job->measure = job->overlaps.items->fault.measure;
        return NDT_OK;
    }
    NDT_TRY(ndt_scene_select(scene, reported, &cells));
    return ndt_scene_measure(scene, cells.items, cells.count, &job->measure);
}

static ndt_status next_cluster(void *data, ndt_arena *arena, void **item) {
    clusters *self = data;
    while (self->next < self->lists.count && ndt_list_size(self->lists, self->next) < 2) {
        self->next++;
    }
    *item = NULL;
    if (self->next == self->lists.count) {
        return NDT_OK;
    }
    *item = ndt_arena_copy(arena, &(cluster){.index = self->next++}, 1, sizeof(cluster));
    return *item ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status judge_cluster(void *data, unsigned worker, ndt_arena *arena, void *item) {
    (void)worker;
    const clusters *self = data;
    cluster *job = item;
    for (uint32_t i = self->lists.start[job->index]; i < self->lists.start[job->index + 1]; i++) {
        NDT_TRY(ndt_stand_take(arena, &job->stand, self->hearing->stand, self->members[i]));
    }
    ndt_scene scene = {.arena.context = arena->context};
    ndt_status status = assess_cluster(job, arena, &scene, self->hearing->rules->overlap_tol);
    ndt_scene_release(&scene);
    return status;
}

static ndt_status record_overlap(const ndt_hearing *hearing, const overlap *found, int side) {
    ndt_party *own = &hearing->parties[found->parties[side]];
    const ndt_party *other = &hearing->parties[found->parties[!side]];
    bool elsewhere = own->verdict.source != other->verdict.source;
    return ndt_hearing_error(
        hearing, NDT_FEATURES_OVERLAP, own,
        ndt_format(hearing->arena, "coid=%s&&coid=%s", own->verdict.id, other->verdict.id),
        ndt_format(hearing->arena, "is shared with %s%s%s", other->verdict.id,
                   elsewhere ? " in " : "", elsewhere ? other->file : ""),
        &found->fault);
}

static ndt_status record_cluster(void *data, void *item) {
    const clusters *self = data;
    const cluster *job = item;
    for (size_t i = 0; i < 2 * job->overlaps.count; i++) {
        NDT_TRY(record_overlap(self->hearing, &job->overlaps.items[i / 2], (int)(i % 2)));
    }
    self->hearing->totals->overlaps.count += job->overlaps.count;
    self->hearing->totals->overlaps.measure += job->measure;
    return NDT_OK;
}

static ndt_status judge_clusters(const ndt_hearing *hearing, ndt_arena *arena) {
    uint32_t *sets = NULL, count = (uint32_t)hearing->stand->parties.count;
    clusters self = {.hearing = hearing};
    NDT_TRY(ndt_cluster_members(arena, hearing->stand, hearing->rules->overlap_tol, &sets));
    uint32_t set_count = ndt_sets_number(sets, count);
    NDT_TRY(ndt_group_by_key(arena, sets, count, set_count, &self.lists, &self.members));
    return ndt_pipeline_run(arena->context,
                            &(ndt_pipeline){&self, next_cluster, judge_cluster, record_cluster});
}

ndt_status ndt_judge_overlaps(const ndt_hearing *hearing) {
    ndt_arena arena = {.context = hearing->arena->context};
    ndt_status status = judge_clusters(hearing, &arena);
    ndt_arena_release(&arena);
    return status;
}
