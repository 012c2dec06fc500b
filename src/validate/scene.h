/* Groups of bulks in one arrangement, and the size and the place of any set of its cells. */
#ifndef NDT_VALIDATE_SCENE_H
#define NDT_VALIDATE_SCENE_H

#include "validate/bulk.h"

/* `(ndt_scene){.arena.context = context}` is an empty scene. */
typedef struct ndt_scene {
    ndt_arena arena, scratch;
    ndt_arrangement arrangement;
    ndt_table known[NDT_MAX_DIMENSION]; /* the pieces of each dimension, by their facets */
    ndt_indices pieces;
    ndt_lists groups; /* of `pieces` */
    uint32_t cell_count;
    ndt_covers covers; /* the latest that were asked for */
} ndt_scene;

/* Arranges the `groups` of the bulks. Each counts as their sum, so the facets that two of its bulks
 * share vanish. The cells are those that a group covers, and `with_voids` all that are bounded. */
ndt_status ndt_scene_arrange(ndt_scene *scene, const ndt_bulk *bulks, ndt_lists groups,
                             bool with_voids);

/* Frees a scene, also after a failure. */
void ndt_scene_release(ndt_scene *scene);

static inline ndt_chain ndt_scene_facets(const ndt_scene *scene, uint32_t cell) {
    return ndt_tile_facets(&scene->arrangement.mosaic.levels[scene->arrangement.dimension], cell);
}

/* Sets the scene's `covers` to the cells of a group. */
ndt_status ndt_scene_cover(ndt_scene *scene, uint32_t group);

/* For each cell, whether a group covers it, in the scene's arena. */
ndt_status ndt_scene_flag(ndt_scene *scene, uint32_t group, bool **covered);

/* Lists the cells that are flagged, in the scene's arena. */
ndt_status ndt_scene_select(ndt_scene *scene, const bool *flags, ndt_indices *cells);

/* Sorts some cells into the parts that hang together by facets, as lists in the scene's arena. If
 * they must be `enclosed`, a part that borders on no cell somewhere is dropped. */
ndt_status ndt_scene_split(ndt_scene *scene, ndt_indices cells, bool enclosed, ndt_lists *parts,
                           uint32_t **members);

/* assess.c */

/* What is known of a set of cells that is at fault, unless it is too thin to count. */
typedef struct ndt_assessment {
    bool counts;
    double measure;
    double location[NDT_MAX_DIMENSION]; /* inside it */
} ndt_assessment;

/* Cells count if a cube of side 2 * `tolerance` fits inside their union. */
ndt_status ndt_scene_assess(ndt_scene *scene, const uint32_t *cells, size_t count,
                            ndt_number tolerance, ndt_assessment *assessment);

ndt_status ndt_scene_measure(ndt_scene *scene, const uint32_t *cells, size_t count,
                             double *measure);

#endif
