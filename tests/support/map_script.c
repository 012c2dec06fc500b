#include "support/map_script.h"

#include "base/array.h"
#include "base/sets.h"
#include "support/maps.h"

enum {
    MAX_SCRIPT_DIMENSION = 5,
    MAX_LAYERS = MAX_SCRIPT_DIMENSION + 3,
    CROWDED = 800, /* darts, from which a step empties the map */
};

typedef struct player {
    ndt_arena arena;
    ndt_map *map;
    ndt_map *before, *other; /* a copy from before the step, and room for one more map */
    ndt_walker *walker;
    int dimension;
    int64_t balance[MAX_LAYERS]; /* splits less merges in this step */
    uint8_t choice;              /* the arguments of this step */
    ndt_dart a, b;
} player;

/* A dimension from `least` up, unless the map has none. */
static int choose(const player *run, int least) {
    return least + run->choice % NDT_MAX(run->dimension + 1 - least, 1);
}

static void count_merge(void *balance, void *kept, void *dropped) {
    REQUIRE(kept != dropped);
    *(uint32_t *)kept += *(uint32_t *)dropped;
    --*(int64_t *)balance;
}

static void count_split(void *balance, void *original, void *copy) {
    REQUIRE(original != copy && *(uint32_t *)original == *(uint32_t *)copy);
    ++*(int64_t *)balance;
}

/* ---- Oracles ---- */

/* Joins each dart to its neighbours; for vertices, its end to their starts. */
static void join_cells(const player *run, int i, uint32_t *sets) {
    uint32_t limit = ndt_map_dart_limit(run->map);
    NDT_FOR_EACH_DART(dart, run->map) {
        for (int j = 1; j <= run->dimension; j++) {
            ndt_dart other = ndt_map_beta(run->map, j, dart);
            if (j != i && other != NDT_NO_DART) {
                ndt_sets_join(sets, i == 0 ? limit + dart : dart, other);
            }
        }
    }
}

static ndt_status check_cells(player *run, int i, uint32_t counted) {
    uint32_t limit = ndt_map_dart_limit(run->map), count = 0, expected = 0, walked = 0;
    uint32_t *sets = ndt_sets_create(&run->arena, 2 * limit);
    uint32_t *labels = NDT_NEW(&run->arena, uint32_t, limit);
    if (!sets || !labels) {
        return NDT_OUT_OF_MEMORY;
    }
    join_cells(run, i, sets);
    NDT_TRY(ndt_map_label(run->map, run->walker, NDT_CELL(i), labels, &count));
    NDT_FOR_EACH_DART(dart, run->map) {
        if (ndt_sets_find(sets, dart) == dart) {
            ndt_darts cell;
            NDT_TRY(ndt_map_orbit(run->map, run->walker, NDT_CELL(i), dart, &cell));
            for (uint32_t at = 0; at < cell.count; at++, walked++) {
                REQUIRE(ndt_sets_find(sets, cell.items[at]) == dart);
                REQUIRE(labels[cell.items[at]] == expected);
            }
            expected++;
        }
    }
    REQUIRE(count == expected && counted == expected && walked == ndt_map_dart_count(run->map));
    return NDT_OK;
}

static ndt_status check_map(player *run) {
    ndt_map_fault fault;
    ndt_map_counts counts;
    NDT_TRY(ndt_map_check(run->map, &fault));
    assert_string_equal(fault.message, "");
    NDT_TRY(ndt_map_count(run->map, &counts));
    for (int i = 0; i <= run->dimension; i++) {
        NDT_TRY(check_cells(run, i, counts.cells[i]));
    }
    return check_cells(run, run->dimension + 1, counts.components);
}

/* Attributes come and go by the hooks, or else only with their darts; and no dart loses one. */
static void check_attributes(const player *run) {
    bool erased = ndt_map_dart_count(run->map) < ndt_map_dart_count(run->before);
    for (ndt_layer layer = 0; layer < ndt_map_layer_count(run->map); layer++) {
        int64_t count = ndt_map_attribute_count(run->map, layer);
        int64_t expected = ndt_map_attribute_count(run->before, layer) + run->balance[layer];
        REQUIRE(count == expected || (erased && count < expected));
        NDT_FOR_EACH_DART(dart, run->map) {
            REQUIRE(ndt_map_attribute(run->map, layer, dart) != NDT_NO_ATTRIBUTE ||
                    ndt_map_attribute(run->before, layer, dart) == NDT_NO_ATTRIBUTE);
        }
    }
}

/* Passes on the outcome of an operation, which must be as foretold and harmless if it failed. */
static ndt_status settle(const player *run, bool foretold, ndt_status status) {
    REQUIRE(status == NDT_OUT_OF_MEMORY || (status == NDT_OK) == foretold);
    if (status == NDT_OK) {
        check_attributes(run);
    } else {
        REQUIRE(map_digest(run->map) == map_digest(run->before));
    }
    return status;
}

static ndt_status expect_other_as_before(const player *run) {
    bool isomorphic = false;
    NDT_TRY(ndt_map_is_isomorphic(run->other, run->before, NULL, &isomorphic));
    REQUIRE(isomorphic);
    return NDT_OK;
}

/* Tries, on a copy, that to remove a new cell undoes its insertion. */
static ndt_status expect_removal_undoes(player *run, int i, ndt_dart made) {
    NDT_TRY(ndt_map_copy(run->map, &run->other));
    ndt_status status = ndt_map_remove(run->other, i, made);
    REQUIRE(status == NDT_OK || status == NDT_OUT_OF_MEMORY);
    NDT_TRY(status);
    return expect_other_as_before(run);
}

/* ---- Operations ---- */

static ndt_status make(player *run) {
    int k = NDT_MIN(choose(run, 1) + run->choice / 128, 4);
    ndt_dart dart = NDT_NO_DART;
    switch (run->choice / 8 % 5) {
    case 0:
        return settle(run, true, ndt_map_make_cube(run->map, k, &dart));
    case 1:
        return settle(run, run->dimension > 1, ndt_map_make_edge(run->map, &dart));
    case 2:
        return settle(run, true, ndt_map_make_polygon(run->map, 1U + run->choice % 5, &dart));
    default:
        return settle(run, true, ndt_map_make_simplex(run->map, k, &dart));
    }
}

/* Few pairs are sewable, so this looks for one. */
static ndt_status sew(player *run) {
    int i = choose(run, 0);
    bool sewable = false;
    ndt_dart b = run->b;
    for (ndt_dart next = b; !sewable && next < run->b + 50;
         next = ndt_map_next_dart(run->map, b + 1)) {
        b = next;
        NDT_TRY(ndt_map_is_sewable(run->map, i, run->a, b, &sewable));
    }
    NDT_TRY(settle(run, sewable, ndt_map_sew(run->map, i, run->a, b)));
    REQUIRE(ndt_map_beta(run->map, i, run->a) == b);
    NDT_TRY(ndt_map_copy(run->map, &run->other));
    NDT_TRY(ndt_map_unsew(run->other, i, run->a));
    return expect_other_as_before(run);
}

static ndt_status unsew(player *run) {
    int i = choose(run, 0);
    return settle(run, !ndt_map_is_free(run->before, i, run->a),
                  ndt_map_unsew(run->map, i, run->a));
}

static ndt_status insert_vertex(player *run) {
    int i = choose(run, 1);
    ndt_dart made = NDT_NO_DART;
    NDT_TRY(settle(run, true, ndt_map_insert_vertex(run->map, i, run->a, &made)));
    return i == 1 ? expect_removal_undoes(run, 0, made) : NDT_OK;
}

static ndt_status insert_edge(player *run) {
    ndt_dart ends[] = {NDT_NO_DART, run->b, follow_betas(run->map, run->a, "11")};
    ndt_dart b = ends[run->choice % 3], made = NDT_NO_DART;
    bool insertable = false;
    NDT_TRY(ndt_map_is_edge_insertable(run->map, run->a, b, &insertable));
    NDT_TRY(settle(run, insertable, ndt_map_insert_edge(run->map, run->a, b, &made)));
    REQUIRE(made == ndt_map_beta(run->map, 0, run->a));
    return expect_removal_undoes(run, 1, made);
}

/* The rim of a facet and of a neighbour or so. */
static ndt_status find_rim(player *run, int i, ndt_indices *rim) {
    bool *inside = NDT_NEW_ZEROED(&run->arena, bool, ndt_map_dart_limit(run->map));
    if (!inside) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_dart dart = run->a;
    for (int facets = run->choice / 4 % 3; facets >= 0 && dart != NDT_NO_DART; facets--) {
        ndt_darts facet;
        NDT_TRY(ndt_map_orbit(run->map, run->walker, NDT_CELL_IN(i - 1, i - 1), dart, &facet));
        REQUIRE(facet.count > 0);
        for (uint32_t at = 0; at < facet.count; at++) {
            inside[facet.items[at]] = true;
        }
        dart = ndt_map_beta(run->map, i - 1, facet.items[run->b % facet.count]);
    }
    NDT_FOR_EACH_DART(member, run->map) {
        ndt_dart across = ndt_map_beta(run->map, i - 1, member);
        if (inside[member] && (across == NDT_NO_DART || !inside[across])) {
            NDT_TRY(NDT_PUSH(&run->arena, rim, member));
        }
    }
    return NDT_OK;
}

static ndt_status insert_facet(player *run) {
    int i = choose(run, 3);
    ndt_indices rim = {0};
    ndt_dart made = NDT_NO_DART;
    bool insertable = false;
    NDT_TRY(find_rim(run, i, &rim));
    NDT_TRY(ndt_map_is_facet_insertable(run->map, i, rim.items, rim.count, &insertable));
    return settle(run, insertable, ndt_map_insert_facet(run->map, i, rim.items, rim.count, &made));
}

static ndt_status remove_cell(player *run) {
    bool removable = false;
    NDT_TRY(ndt_map_is_removable(run->map, choose(run, 0), run->a, &removable));
    return settle(run, removable, ndt_map_remove(run->map, choose(run, 0), run->a));
}

static ndt_status contract_cell(player *run) {
    bool contractible = false;
    NDT_TRY(ndt_map_is_contractible(run->map, choose(run, 1), run->a, &contractible));
    return settle(run, contractible, ndt_map_contract(run->map, choose(run, 1), run->a));
}

/* Only a cell that is folded onto itself can make this fail, which takes a third dimension. */
static ndt_status close_boundary(player *run) {
    ndt_status status = ndt_map_close(run->map, choose(run, 1), NULL);
    NDT_TRY(settle(run, status == NDT_OK || run->dimension < 3 || choose(run, 1) == 2, status));
    REQUIRE(ndt_map_is_without_boundary(run->map, choose(run, 1)));
    return NDT_OK;
}

static ndt_status reverse(player *run) {
    NDT_TRY(run->choice % 2 ? ndt_map_reverse(run->map)
                            : ndt_map_reverse_component(run->map, run->a));
    REQUIRE(ndt_map_beta(run->map, 0, run->a) == ndt_map_beta(run->before, 1, run->a));
    return NDT_OK;
}

static ndt_status dualise(player *run) {
    NDT_TRY(ndt_map_dual(run->before, &run->other));
    ndt_map_destroy(run->map);
    run->map = run->other;
    NDT_TRY(ndt_map_dual(run->map, &run->other));
    REQUIRE(map_digest(run->other) == map_digest(run->before));
    return NDT_OK;
}

static ndt_status add_attributes(player *run) {
    for (ndt_layer layer = 0; layer < ndt_map_layer_count(run->map); layer++) {
        NDT_FOR_EACH_DART(dart, run->map) {
            if (dart == run->a ||
                (run->choice % 2 && ndt_map_attribute(run->map, layer, dart) == NDT_NO_ATTRIBUTE)) {
                NDT_TRY(ndt_map_add_attribute(run->map, layer, dart, &dart, NULL));
            }
        }
    }
    return NDT_OK;
}

static ndt_status tie(player *run) {
    ndt_layer layer = run->choice % ndt_map_layer_count(run->map);
    ndt_attribute attribute = ndt_map_attribute(run->map, layer, run->b);
    NDT_TRY(ndt_map_set_attribute(run->map, layer, run->a, attribute));
    REQUIRE(ndt_map_attribute(run->map, layer, run->a) == attribute);
    return NDT_OK;
}

/* Leaves the axioms broken until the last dart of the component has gone. */
static ndt_status erase_component(player *run) {
    ndt_darts component;
    NDT_TRY(ndt_map_orbit(run->map, run->walker, NDT_COMPONENT, run->a, &component));
    for (uint32_t at = 0; at < component.count && component.count <= 24; at++) {
        NDT_TRY(ndt_map_erase_dart(run->map, component.items[at]));
    }
    return NDT_OK;
}

static ndt_status duplicate(player *run) {
    return ndt_map_append(run->map, run->before, &(ndt_dart){0});
}

/* ---- Scripts ---- */

typedef ndt_status operation(player *run);

static operation *const operations[MAP_SCRIPT_OPERATIONS] = {
    make,
    sew,
    unsew,
    insert_vertex,
    insert_edge,
    insert_facet,
    remove_cell,
    contract_cell,
    close_boundary,
    reverse,
    dualise,
    add_attributes,
    tie,
    erase_component,
    duplicate,
};

static ndt_dart pick_dart(const ndt_map *map, const uint8_t *bytes) {
    uint32_t from = (bytes[0] + 256U * bytes[1]) % NDT_MAX(ndt_map_dart_limit(map), 1);
    ndt_dart dart = ndt_map_next_dart(map, from);
    return dart == NDT_NO_DART ? ndt_map_next_dart(map, 0) : dart;
}

static ndt_status take_step(player *run, const uint8_t *bytes, uint32_t *successes) {
    if (ndt_map_dart_limit(run->map) >= CROWDED) {
        ndt_map_clear(run->map);
    }
    run->choice = bytes[1];
    run->a = pick_dart(run->map, bytes + 2);
    run->b = pick_dart(run->map, bytes + 4);
    for (size_t layer = 0; layer < MAX_LAYERS; layer++) {
        run->balance[layer] = 0;
    }
    NDT_TRY(ndt_map_copy(run->map, &run->before));
    int number = run->a == NDT_NO_DART ? 0 : bytes[0] % MAP_SCRIPT_OPERATIONS;
    ndt_status status = operations[number](run);
    successes[number] += status == NDT_OK;
    return status == NDT_OUT_OF_MEMORY ? status : check_map(run);
}

/* A layer for each dimension and for components, and one more whose vertices stay tied. */
static ndt_status set_up(player *run) {
    NDT_TRY(ndt_map_create(run->arena.context, run->dimension, &run->map));
    for (int i = 0; i <= run->dimension + 2; i++) {
        ndt_layer_options options = {.dimension = i % (run->dimension + 2),
                                     .size = sizeof(uint32_t),
                                     .on_merge = count_merge,
                                     .on_split = count_split,
                                     .user = &run->balance[i],
                                     .stay_tied = i == run->dimension + 2};
        NDT_TRY(ndt_map_add_layer(run->map, &options, &(ndt_layer){0}));
    }
    return ndt_walker_create(run->arena.context, &run->walker);
}

ndt_status run_map_script(ndt_context *context, void *script) {
    map_script *steps = script;
    player run = {.arena = {.context = context},
                  .dimension = 1 + (steps->size ? steps->bytes[0] % MAX_SCRIPT_DIMENSION : 0)};
    ndt_status status = set_up(&run);
    for (size_t at = 1; status == NDT_OK && at + MAP_SCRIPT_STEP_SIZE <= steps->size;
         at += MAP_SCRIPT_STEP_SIZE) {
        status = take_step(&run, steps->bytes + at, steps->successes);
        ndt_map_destroy(run.before);
        ndt_map_destroy(run.other);
        run.before = run.other = NULL;
        ndt_arena_clear(&run.arena);
    }
    ndt_map_destroy(run.map);
    ndt_walker_destroy(run.walker);
    ndt_arena_release(&run.arena);
    return status;
}
