/* One pair of darts fixes the bijection of two components, so to test it is to number both sides
 * breadth first, in step. To need few such tests for whole maps, each dart gets a colour that any
 * isomorphism keeps. Only components with the same colours are compared, from darts of their rarest
 * colour. Colours are hashes: a collision costs a test, and never changes the answer. */
#include "base/array.h"
#include "base/hash.h"
#include "base/sort.h"
#include "map/darts.h"

enum {
    REFINEMENTS = 3, /* how far a dart's colour sees beyond its own cells */
};

typedef struct comparison {
    ndt_arena arena;
    const ndt_map *a, *b;
    const ndt_likeness *likeness;
} comparison;

static int highest_beta(const comparison *job) {
    return NDT_MAX(job->a->dimension, job->b->dimension);
}

/* ---- Components ---- */

typedef struct numbering {
    ndt_indices darts;
    ndt_table table;
    ndt_dart sought;
} numbering;

static bool is_sought(const void *key, uint32_t number) {
    const numbering *numbers = key;
    return numbers->darts.items[number] == numbers->sought;
}

static ndt_status reserve_numbers(ndt_arena *arena, numbering *numbers, size_t count) {
    NDT_TRY(NDT_RESERVE(arena, &numbers->darts, count));
    return ndt_table_reserve(arena, &numbers->table, count);
}

static uint32_t number_of(numbering *numbers, ndt_dart dart) {
    if (dart == NDT_NO_DART) {
        return NDT_NONE;
    }
    numbers->sought = dart;
    uint32_t number = ndt_table_intern(&numbers->table, ndt_hash_word(0, dart), is_sought, numbers,
                                       (uint32_t)numbers->darts.count);
    if (number == numbers->darts.count) {
        numbers->darts.items[numbers->darts.count++] = dart;
    }
    return number;
}

static ndt_status match(comparison *job, ndt_dart in_a, ndt_dart in_b, bool *same) {
    ndt_arena_mark mark = ndt_arena_here(&job->arena);
    numbering a = {0}, b = {0};
    NDT_TRY(reserve_numbers(&job->arena, &a, 1));
    NDT_TRY(reserve_numbers(&job->arena, &b, 1));
    *same = number_of(&a, in_a) == number_of(&b, in_b);
    for (size_t at = 0; *same && at < a.darts.count; at++) {
        NDT_TRY(reserve_numbers(&job->arena, &a, NDT_MAX_DIMENSION + 1));
        NDT_TRY(reserve_numbers(&job->arena, &b, NDT_MAX_DIMENSION + 1));
        ndt_dart x = a.darts.items[at], y = b.darts.items[at];
        *same = !job->likeness || job->likeness->alike(job->likeness->user, x, y);
        for (int i = 0; *same && i <= highest_beta(job); i++) {
            *same = number_of(&a, ndt_map_beta(job->a, i, x)) ==
                    number_of(&b, ndt_map_beta(job->b, i, y));
        }
    }
    ndt_arena_rewind(&job->arena, mark);
    return NDT_OK;
}

ndt_status ndt_map_is_component_isomorphic(const ndt_map *a, ndt_dart in_a, const ndt_map *b,
                                           ndt_dart in_b, const ndt_likeness *likeness,
                                           bool *isomorphic) {
    NDT_TRY(ndt_require_dart(a, in_a));
    NDT_TRY(ndt_require_dart(b, in_b));
    comparison job = {{.context = a->context}, a, b, likeness};
    ndt_status status = match(&job, in_a, in_b, isomorphic);
    ndt_arena_release(&job.arena);
    return status;
}

/* ---- Colours ---- */

typedef struct survey {
    const ndt_map *map;
    uint64_t *colours; /* by dart */
    uint32_t *labels;  /* by dart: the orbits that were labelled last */
    ndt_lists components;
    ndt_dart *members;    /* of each component, by colour */
    uint64_t *signatures; /* by component */
    uint32_t *order;      /* the components, by signature */
} survey;

/* Labels and groups the darts. Erased ones make a further group, which is left out. */
static ndt_status group_darts(ndt_arena *arena, ndt_walker *walker, ndt_orbit orbit, survey *side,
                              ndt_lists *groups, ndt_dart **members) {
    uint32_t count = 0;
    NDT_TRY(ndt_map_label(side->map, walker, orbit, side->labels, &count));
    for (ndt_dart dart = 0; dart < side->map->limit; dart++) {
        side->labels[dart] = NDT_MIN(side->labels[dart], count);
    }
    NDT_TRY(ndt_group_by_key(arena, side->labels, side->map->limit, count + 1, groups, members));
    groups->count = count;
    return NDT_OK;
}

static ndt_status colour_by_cells(comparison *job, ndt_walker *walker, survey *side) {
    for (int i = 0; i <= NDT_MIN(job->a->dimension, job->b->dimension); i++) {
        ndt_arena_mark mark = ndt_arena_here(&job->arena);
        ndt_lists cells;
        NDT_TRY(group_darts(&job->arena, walker, NDT_CELL(i), side, &cells, &(ndt_dart *){0}));
        NDT_FOR_EACH_DART(dart, side->map) {
            side->colours[dart] =
                ndt_hash_word(side->colours[dart], ndt_list_size(cells, side->labels[dart]));
        }
        ndt_arena_rewind(&job->arena, mark);
    }
    return NDT_OK;
}

static void refine(const comparison *job, const ndt_map *map, const uint64_t *colours,
                   uint64_t *refined) {
    NDT_FOR_EACH_DART(dart, map) {
        refined[dart] = colours[dart];
        for (int i = 0; i <= highest_beta(job); i++) {
            ndt_dart other = ndt_map_beta(map, i, dart);
            refined[dart] =
                ndt_hash_word(refined[dart], other == NDT_NO_DART ? 0 : ~colours[other]);
        }
    }
}

static int by_value(const void *data, uint32_t a, uint32_t b) {
    const uint64_t *values = data;
    return (values[a] > values[b]) - (values[a] < values[b]);
}

static ndt_status sign_components(ndt_arena *arena, survey *side) {
    uint32_t count = side->components.count;
    side->signatures = NDT_NEW_ZEROED(arena, uint64_t, count);
    side->order = NDT_NEW(arena, uint32_t, count);
    if (!side->signatures || !side->order) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t component = 0; component < count; component++) {
        ndt_dart *darts = side->members + side->components.start[component];
        uint32_t size = ndt_list_size(side->components, component);
        NDT_TRY(ndt_sort(arena, darts, size, by_value, side->colours));
        for (uint32_t at = 0; at < size; at++) {
            side->signatures[component] =
                ndt_hash_word(side->signatures[component], side->colours[darts[at]]);
        }
        side->order[component] = component;
    }
    return ndt_sort(arena, side->order, count, by_value, side->signatures);
}

static ndt_status take_survey(comparison *job, ndt_walker *walker, survey *side) {
    uint32_t limit = side->map->limit;
    uint64_t *spare = NDT_NEW(&job->arena, uint64_t, limit);
    side->colours = NDT_NEW_ZEROED(&job->arena, uint64_t, limit);
    side->labels = NDT_NEW(&job->arena, uint32_t, limit);
    if (!spare || !side->colours || !side->labels) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(colour_by_cells(job, walker, side));
    for (int round = 0; round < REFINEMENTS; round++) {
        uint64_t *refined = spare;
        refine(job, side->map, side->colours, refined);
        spare = side->colours;
        side->colours = refined;
    }
    NDT_TRY(
        group_darts(&job->arena, walker, NDT_COMPONENT, side, &side->components, &side->members));
    return sign_components(&job->arena, side);
}

/* The darts of a component's rarest colour; of several as rare, the lowest. */
static ndt_darts rarest_darts(const survey *side, uint32_t component) {
    const ndt_dart *darts = side->members + side->components.start[component];
    uint32_t size = ndt_list_size(side->components, component);
    ndt_darts rarest = {darts, size};
    for (uint32_t start = 0, end = 1; start < size; end++) {
        if (end == size || side->colours[darts[end]] != side->colours[darts[start]]) {
            if (end - start < rarest.count) {
                rarest = (ndt_darts){darts + start, end - start};
            }
            start = end;
        }
    }
    return rarest;
}

/* ---- Whole maps ---- */

/* Finds, from `place` on, a component of b for that of a, and moves it to that place. Isomorphism
 * is an equivalence, so the first that fits will do. */
static ndt_status pair_component(comparison *job, const survey *a, survey *b, uint32_t place,
                                 bool *found) {
    uint64_t signature = a->signatures[a->order[place]];
    ndt_dart anchor = rarest_darts(a, a->order[place]).items[0];
    *found = false;
    for (uint32_t at = place;
         !*found && at < b->components.count && b->signatures[b->order[at]] == signature; at++) {
        uint32_t component = b->order[at];
        ndt_darts candidates = rarest_darts(b, component);
        for (uint32_t n = 0; !*found && n < candidates.count; n++) {
            NDT_TRY(match(job, anchor, candidates.items[n], found));
        }
        b->order[at] = b->order[place];
        b->order[place] = component;
    }
    return NDT_OK;
}

static ndt_status compare_maps(comparison *job, ndt_walker *walker, bool *isomorphic) {
    survey a = {.map = job->a}, b = {.map = job->b};
    NDT_TRY(take_survey(job, walker, &a));
    NDT_TRY(take_survey(job, walker, &b));
    *isomorphic = a.components.count == b.components.count;
    for (uint32_t place = 0; *isomorphic && place < a.components.count; place++) {
        NDT_TRY(pair_component(job, &a, &b, place, isomorphic));
    }
    return NDT_OK;
}

ndt_status ndt_map_is_isomorphic(const ndt_map *a, const ndt_map *b, const ndt_likeness *likeness,
                                 bool *isomorphic) {
    *isomorphic = false;
    if (a->count != b->count) {
        return NDT_OK;
    }
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(a->context, &walker));
    comparison job = {{.context = a->context}, a, b, likeness};
    ndt_status status = compare_maps(&job, walker, isomorphic);
    ndt_arena_release(&job.arena);
    ndt_walker_destroy(walker);
    return status;
}
