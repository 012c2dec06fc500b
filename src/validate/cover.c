/* Gaps, and what lies outside the extent. All features count as one sum, in which the facets that
 * neighbours share cancel, so a clean partition leaves little but its outside to arrange. Only if
 * some of that sum lies outside the extent are the features near there arranged one by one. */
#include "validate/between.h"

#include "overlay/pieces.h"

static ndt_status record_gaps(const ndt_hearing *hearing, ndt_scene *scene, const bool *empty,
                              bool enclosed) {
    ndt_indices cells;
    ndt_lists parts;
    uint32_t *members = NULL;
    NDT_TRY(ndt_scene_select(scene, empty, &cells));
    NDT_TRY(ndt_scene_split(scene, cells, enclosed, &parts, &members));
    for (uint32_t i = 0; i < parts.count; i++) {
        ndt_assessment gap;
        NDT_TRY(ndt_check_cancel(scene->arena.context));
        NDT_TRY(ndt_scene_assess(scene, members + parts.start[i], ndt_list_size(parts, i),
                                 hearing->rules->overlap_tol, &gap));
        NDT_TRY(gap.counts ? ndt_hearing_error(hearing, NDT_PARTITION_GAP, NULL, "",
                                               "is covered by no feature", &gap)
                           : NDT_OK);
        hearing->totals->gaps.count += gap.counts;
        hearing->totals->gaps.measure += gap.measure;
    }
    return NDT_OK;
}

/* The box of each flagged cell, in the scene's arena. */
static ndt_status enclose_cells(ndt_scene *scene, const bool *flags, ndt_box_tree *tree) {
    const ndt_points *points = ndt_arrangement_points(&scene->arrangement);
    size_t size = 2 * (size_t)points->dimension;
    ndt_indices cells;
    NDT_TRY(ndt_scene_select(scene, flags, &cells));
    double *bounds = NDT_NEW(&scene->arena, double, size *cells.count);
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < cells.count; i++) {
        ndt_box_empty(bounds + size * i, points->dimension);
        ndt_tile_widen(bounds + size * i, points, scene->arrangement.mosaic.levels,
                       points->dimension, cells.items[i]);
    }
    return ndt_box_tree_build(&scene->arena,
                              (ndt_boxes){points->dimension, (uint32_t)cells.count, bounds}, tree);
}

static bool stop_at_once(void *data, uint32_t box) {
    (void)data;
    (void)box;
    return false;
}

/* Adds the members whose boxes meet that of a flagged cell. The scene's first points are theirs. */
static ndt_status find_suspects(ndt_scene *scene, const ndt_stand *stand, const bool *outside,
                                ndt_stand *suspects) {
    const ndt_points *points = ndt_arrangement_points(&scene->arrangement);
    ndt_box_tree tree;
    NDT_TRY(enclose_cells(scene, outside, &tree));
    for (uint32_t member = 0, bulk = 0, point = 0; member < stand->parties.count; member++) {
        double box[2 * NDT_MAX_DIMENSION];
        ndt_box_empty(box, points->dimension);
        for (; bulk < stand->starts.items[member + 1]; bulk++) {
            for (uint32_t i = 0; i < stand->bulks.items[bulk].vertices.count; i++) {
                ndt_box_widen(box, ndt_point(points, point++), points->dimension);
            }
        }
        if (!ndt_box_tree_search(&tree, box, stop_at_once, NULL)) {
            NDT_TRY(ndt_stand_take(&scene->arena, suspects, stand, member));
        }
    }
    return NDT_OK;
}

/* The last of the suspects is the extent. */
static ndt_status record_outside(const ndt_hearing *hearing, ndt_scene *scene,
                                 const ndt_stand *suspects) {
    uint32_t count = (uint32_t)suspects->parties.count - 1;
    NDT_TRY(ndt_scene_arrange(scene, suspects->bulks.items, ndt_stand_members(suspects), false));
    bool *within = NULL, *reported = NDT_NEW_ZEROED(&scene->arena, bool, scene->cell_count);
    NDT_TRY(reported ? ndt_scene_flag(scene, count, &within) : NDT_OUT_OF_MEMORY);
    ndt_indices cells = {0};
    for (uint32_t member = 0; member < count; member++, cells.count = 0) {
        NDT_TRY(ndt_scene_cover(scene, member));
        for (size_t i = 0; i < scene->covers.count; i++) {
            uint32_t cell = scene->covers.items[i].cell;
            NDT_TRY(within[cell] ? NDT_OK : NDT_PUSH(&scene->arena, &cells, cell));
        }
        ndt_assessment fault;
        NDT_TRY(ndt_check_cancel(scene->arena.context));
        NDT_TRY(
            ndt_scene_assess(scene, cells.items, cells.count, hearing->rules->overlap_tol, &fault));
        if (!fault.counts) {
            continue;
        }
        ndt_party *party = &hearing->parties[suspects->parties.items[member]];
        NDT_TRY(ndt_hearing_error(hearing, NDT_OUTSIDE_EXTENT, party,
                                  ndt_format(hearing->arena, "coid=%s", party->verdict.id),
                                  "lies outside the extent", &fault));
        hearing->totals->outside.count++;
        for (size_t i = 0; i < cells.count; i++) {
            reported[cells.items[i]] = true;
        }
    }
    NDT_TRY(ndt_scene_select(scene, reported, &cells));
    return ndt_scene_measure(scene, cells.items, cells.count, &hearing->totals->outside.measure);
}

static ndt_status judge_outside(const ndt_hearing *hearing, ndt_scene *scene, const bool *outside,
                                const ndt_stand *extent) {
    ndt_stand suspects = {0};
    NDT_TRY(find_suspects(scene, hearing->stand, outside, &suspects));
    if (suspects.parties.count == 0) {
        return NDT_OK;
    }
    NDT_TRY(ndt_stand_add(&scene->arena, &suspects, 0, extent->bulks.items, extent->bulks.count));
    ndt_scene closer = {.arena.context = scene->arena.context};
    ndt_status status = record_outside(hearing, &closer, &suspects);
    ndt_scene_release(&closer);
    return status;
}

static ndt_status judge_scene(const ndt_hearing *hearing, ndt_scene *scene,
                              const ndt_stand *extent) {
    const ndt_stand *stand = hearing->stand;
    bool bounded = extent->bulks.count > 0, *covered = NULL, *within = NULL;
    ndt_stand sums = {0};
    NDT_TRY(ndt_stand_add(&scene->arena, &sums, 0, stand->bulks.items, stand->bulks.count));
    NDT_TRY(ndt_stand_add(&scene->arena, &sums, 0, extent->bulks.items, extent->bulks.count));
    NDT_TRY(ndt_scene_arrange(scene, sums.bulks.items, ndt_stand_members(&sums), !bounded));
    NDT_TRY(ndt_scene_flag(scene, 0, &covered));
    NDT_TRY(ndt_scene_flag(scene, 1, &within));
    bool *empty = within, *outside = covered;
    for (uint32_t cell = 0; cell < scene->cell_count; cell++) {
        bool wanted = within[cell] || !bounded;
        empty[cell] = wanted && !covered[cell];
        outside[cell] = covered[cell] && !wanted;
    }
    if (!hearing->rules->ignored[NDT_PARTITION_GAP]) {
        NDT_TRY(record_gaps(hearing, scene, empty, !bounded));
    }
    return hearing->rules->ignored[NDT_OUTSIDE_EXTENT]
               ? NDT_OK
               : judge_outside(hearing, scene, outside, extent);
}

ndt_status ndt_judge_cover(const ndt_hearing *hearing, const ndt_stand *extent) {
    ndt_scene scene = {.arena.context = hearing->arena->context};
    ndt_status status = judge_scene(hearing, &scene, extent);
    ndt_scene_release(&scene);
    return status;
}
