/* What only an arrangement can tell of solids: whether the interior hangs together, and how large
 * an overlap is. */
#include "validate/solid.h"

#include "validate/scene.h"

#include <inttypes.h>

static ndt_status arrange_solids(const ndt_check *check, ndt_scene *scene,
                                 const ndt_solid *const *solids, uint32_t count) {
    ndt_bulk bulks[2];
    for (uint32_t i = 0; i < count; i++) {
        NDT_TRY(ndt_bulk_of_solid(&scene->arena, check, solids[i], &bulks[i]));
    }
    return ndt_scene_arrange(scene, bulks, (ndt_lists){(uint32_t[]){0, 1, 2}, count}, false);
}

/* The error lies in the smallest part, which is the one that was cut off. */
static ndt_status judge_interior(ndt_check *check, ndt_scene *scene, const ndt_solid *solid) {
    NDT_TRY(arrange_solids(check, scene, &solid, 1));
    if (scene->cell_count < 2) {
        return NDT_OK;
    }
    ndt_assessment least = {0};
    for (uint32_t cell = 0; cell < scene->cell_count; cell++) {
        ndt_assessment part;
        NDT_TRY(ndt_scene_assess(scene, &cell, 1, (ndt_number){0}, &part));
        least = cell == 0 || part.measure < least.measure ? part : least;
    }
    const double *at = least.location;
    ndt_check_error(check, NDT_SOLID_INTERIOR_DISCONNECTED, solid->path, NULL,
                    (ndt_location){true, {at[0], at[1], at[2]}},
                    "the shells cut the interior into %" PRIu32 " parts", scene->cell_count);
    return NDT_OK;
}

ndt_status ndt_check_interior(ndt_check *check, const ndt_solid *solid) {
    ndt_scene scene = {.arena.context = check->arena->context};
    ndt_status status = judge_interior(check, &scene, solid);
    ndt_scene_release(&scene);
    return status;
}

static ndt_status measure_common(const ndt_check *check, ndt_scene *scene,
                                 const ndt_solid *const *solids, double *measure) {
    bool *common = NULL, *second = NULL;
    NDT_TRY(arrange_solids(check, scene, solids, 2));
    NDT_TRY(ndt_scene_flag(scene, 0, &common));
    NDT_TRY(ndt_scene_flag(scene, 1, &second));
    for (uint32_t cell = 0; cell < scene->cell_count; cell++) {
        common[cell] &= second[cell];
    }
    ndt_indices cells;
    NDT_TRY(ndt_scene_select(scene, common, &cells));
    return ndt_scene_measure(scene, cells.items, cells.count, measure);
}

ndt_status ndt_measure_overlap(const ndt_check *check, const ndt_solid *a, const ndt_solid *b,
                               double *measure) {
    ndt_scene scene = {.arena.context = check->arena->context};
    ndt_status status = measure_common(check, &scene, (const ndt_solid *[]){a, b}, measure);
    ndt_scene_release(&scene);
    return status;
}
