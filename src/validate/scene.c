/* Each patch becomes one piece, bounded by those ridges of its simplices that do not cancel. A
 * piece is stored once, so a facet that two bulks share is one piece with two signs: it cancels
 * within a group, and is cut only once between groups. */
#include "validate/scene.h"

#include "base/sets.h"

typedef struct piece_key {
    const ndt_tiles *level;
    ndt_chain facets;
} piece_key;

static bool is_piece(const void *key, uint32_t item) {
    const piece_key *wanted = key;
    ndt_chain facets = ndt_tile_facets(wanted->level, item);
    return facets.count == wanted->facets.count &&
           memcmp(facets.items, wanted->facets.items, facets.count * sizeof *facets.items) == 0;
}

/* Replaces the end of `chain`, from `first` on, by what it bounds. */
static ndt_status close_piece(ndt_scene *scene, int dimension, ndt_indices *chain, size_t first) {
    NDT_TRY(ndt_chain_reduce(&scene->scratch, chain, first));
    piece_key key = {&scene->arrangement.pieces[dimension], ndt_chain_from(*chain, first)};
    chain->count = first;
    if (dimension == 1 || key.facets.count == 0) {
        return ndt_arrangement_add(&scene->arrangement, dimension, key.facets, chain);
    }
    bool reversed = key.facets.items[0] % 2;
    uint64_t hash = 0;
    for (size_t i = first; i < first + key.facets.count; i++) {
        hash = ndt_hash_word(hash, chain->items[i] ^= reversed);
    }
    ndt_table *known = &scene->known[dimension - 1];
    NDT_TRY(ndt_table_reserve(&scene->arena, known, 1));
    uint32_t fresh = (uint32_t)key.level->tiles.count;
    uint32_t piece = ndt_table_intern(known, hash, is_piece, &key, fresh);
    if (piece == fresh) {
        NDT_TRY(ndt_arrangement_add(&scene->arrangement, dimension, key.facets, chain));
    }
    chain->items[first] = ndt_signed_of(piece, reversed);
    chain->count = first + 1;
    return NDT_OK;
}

static ndt_status add_simplex(ndt_scene *scene, int dimension, const uint32_t *corners,
                              bool reversed, ndt_indices *chain);

static ndt_status add_facets(ndt_scene *scene, int dimension, const uint32_t *corners,
                             bool reversed, ndt_indices *chain) {
    uint32_t facet[NDT_MAX_DIMENSION];
    memcpy(facet, corners + 1, (size_t)dimension * sizeof *facet);
    for (int omitted = 0; omitted <= dimension; omitted++) {
        NDT_TRY(add_simplex(scene, dimension - 1, facet, reversed != omitted % 2, chain));
        facet[omitted % dimension] = corners[omitted];
    }
    return NDT_OK;
}

static ndt_status add_simplex(ndt_scene *scene, int dimension, const uint32_t *corners,
                              bool reversed, ndt_indices *chain) {
    if (dimension == 0) {
        return NDT_PUSH(&scene->arena, chain, ndt_signed_of(corners[0], reversed));
    }
    size_t first = chain->count;
    NDT_TRY(add_facets(scene, dimension, corners, reversed, chain));
    return close_piece(scene, dimension, chain, first);
}

/* Appends the patches. `points` has the scene's point for each of the outline's. */
static ndt_status add_outline(ndt_scene *scene, const ndt_outline *outline, const uint32_t *points,
                              ndt_indices *chain) {
    int n = ndt_arrangement_points(&scene->arrangement)->dimension;
    for (uint32_t patch = 0, i = 0; patch < outline->patches.count; patch++) {
        size_t first = chain->count;
        for (; i < outline->patches.start[patch + 1]; i++) {
            uint32_t corners[NDT_MAX_DIMENSION] = {0};
            for (int corner = 0; corner < n; corner++) {
                corners[corner] = points[ndt_body_facet(outline->body, i, n)[corner]];
            }
            NDT_TRY((n > 1 ? add_facets : add_simplex)(scene, n - 1, corners, outline->reversed[i],
                                                       chain));
        }
        NDT_TRY(n > 1 ? close_piece(scene, n - 1, chain, first) : NDT_OK);
    }
    return NDT_OK;
}

ndt_status ndt_scene_arrange(ndt_scene *scene, const ndt_bulk *bulks, ndt_lists groups,
                             bool with_voids) {
    ndt_arena *arena = &scene->arena;
    ndt_arrangement *arrangement = &scene->arrangement;
    scene->scratch.context = arena->context;
    ndt_points points;
    NDT_TRY(ndt_bulk_points(arena, bulks, groups.start[groups.count], &points));
    uint32_t *next = NDT_NEW(arena, uint32_t, points.count);
    uint32_t *starts = NDT_NEW_ZEROED(arena, uint32_t, (size_t)groups.count + 1);
    NDT_TRY(next && starts
                ? ndt_arrangement_start(arrangement, arena, &scene->scratch, &points, next)
                : NDT_OUT_OF_MEMORY);
    ndt_indices walls = {0};
    for (uint32_t group = 0, i = 0; group < groups.count; group++) {
        size_t first = walls.count;
        for (; i < groups.start[group + 1]; next += bulks[i++].vertices.count) {
            NDT_TRY(add_outline(scene, &bulks[i].outline, next, &walls));
        }
        NDT_TRY(ndt_chain_reduce(&scene->scratch, &walls, first));
        NDT_TRY(ndt_arrangement_add(arrangement, points.dimension, ndt_chain_from(walls, first),
                                    &scene->pieces));
        starts[group + 1] = (uint32_t)scene->pieces.count;
    }
    scene->groups = (ndt_lists){starts, groups.count};
    NDT_TRY(ndt_arrange(arrangement, points.dimension, ndt_chain_of(scene->pieces),
                        with_voids ? ndt_chain_of(walls) : (ndt_chain){0}));
    scene->cell_count = ndt_mosaic_size(arrangement, &arrangement->mosaic, points.dimension);
    return NDT_OK;
}

void ndt_scene_release(ndt_scene *scene) {
    ndt_arena_release(&scene->arena);
    ndt_arena_release(&scene->scratch);
}

ndt_status ndt_scene_cover(ndt_scene *scene, uint32_t group) {
    ndt_chain pieces = ndt_chain_from(scene->pieces, scene->groups.start[group]);
    pieces.count = ndt_list_size(scene->groups, group);
    return ndt_arrangement_cover(&scene->arrangement, &scene->arena, scene->arrangement.dimension,
                                 pieces, &scene->covers);
}

ndt_status ndt_scene_flag(ndt_scene *scene, uint32_t group, bool **covered) {
    *covered = NDT_NEW_ZEROED(&scene->arena, bool, scene->cell_count);
    NDT_TRY(*covered ? ndt_scene_cover(scene, group) : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < scene->covers.count; i++) {
        (*covered)[scene->covers.items[i].cell] = true;
    }
    return NDT_OK;
}

ndt_status ndt_scene_select(ndt_scene *scene, const bool *flags, ndt_indices *cells) {
    *cells = (ndt_indices){0};
    for (uint32_t cell = 0; cell < scene->cell_count; cell++) {
        NDT_TRY(flags[cell] ? NDT_PUSH(&scene->arena, cells, cell) : NDT_OK);
    }
    return NDT_OK;
}

/* For each side of each facet: 1 more than the place among `cells` of the cell there, NDT_NONE if
 * it is another cell, and 0 if there is none. */
static uint32_t *find_neighbours(ndt_scene *scene, ndt_indices cells) {
    const ndt_arrangement *arrangement = &scene->arrangement;
    size_t count = ndt_mosaic_size(arrangement, &arrangement->mosaic, arrangement->dimension - 1);
    uint32_t *beside = NDT_NEW_ZEROED(&scene->arena, uint32_t, 2 * count);
    ndt_indices used = arrangement->mosaic.levels[arrangement->dimension].facets;
    for (size_t i = 0; beside && i < used.count; i++) {
        beside[used.items[i]] = NDT_NONE;
    }
    for (uint32_t i = 0; beside && i < cells.count; i++) {
        ndt_chain facets = ndt_scene_facets(scene, cells.items[i]);
        for (size_t j = 0; j < facets.count; j++) {
            beside[facets.items[j]] = i + 1;
        }
    }
    return beside;
}

ndt_status ndt_scene_split(ndt_scene *scene, ndt_indices cells, bool enclosed, ndt_lists *parts,
                           uint32_t **members) {
    uint32_t count = (uint32_t)cells.count, *beside = find_neighbours(scene, cells);
    uint32_t *sets = ndt_sets_create(&scene->arena, count + 1); /* the outside comes first */
    if (!beside || !sets) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        ndt_chain facets = ndt_scene_facets(scene, cells.items[i]);
        for (size_t j = 0; j < facets.count; j++) {
            uint32_t other = beside[facets.items[j] ^ 1];
            if (other != NDT_NONE && (other != 0 || enclosed)) {
                ndt_sets_join(sets, i + 1, other);
            }
        }
    }
    uint32_t set_count = ndt_sets_number(sets, count + 1);
    NDT_TRY(ndt_group_by_key(&scene->arena, sets + 1, count, set_count, parts, members));
    for (uint32_t i = 0; i < count; i++) {
        (*members)[i] = cells.items[(*members)[i]];
    }
    *parts = (ndt_lists){parts->start + 1, parts->count - 1};
    return NDT_OK;
}
