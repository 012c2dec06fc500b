#include "support/listings.h"

#include "base/sort.h"
#include "model/source.h"

#include <stdio.h>

listing listing_start(fixture *test, int dimension) {
    listing list = {test, .dimension = dimension};
    for (int k = 1; k <= dimension; k++) {
        REQUIRE_OK(NDT_PUSH(&test->arena, &list.levels[k].cells, 0));
        REQUIRE_OK(NDT_PUSH(&test->arena, &list.levels[k].boundaries, 0));
    }
    return list;
}

uint32_t listed_vertex(listing *list, listed_point point) {
    for (uint32_t i = 0; i < list->points.count; i++) {
        if (!memcmp(&list->points.items[i], &point, sizeof point)) {
            return i;
        }
    }
    REQUIRE_OK(NDT_PUSH(&list->test->arena, &list->points, point));
    return (uint32_t)list->points.count - 1;
}

typedef struct wanted {
    const listed_level *level;
    const uint32_t *facets;
    size_t count;
} wanted;

static bool is_wanted(const void *key, uint32_t cell) {
    const wanted *sought = key;
    const uint32_t *range = sought->level->boundaries.items + cell;
    return range[1] - range[0] == sought->count &&
           !memcmp(sought->level->facets.items + range[0], sought->facets,
                   sought->count * sizeof(uint32_t));
}

static uint32_t listed_cell(listing *list, int dimension, uint32_t *facets, size_t count) {
    ndt_arena *arena = &list->test->arena;
    listed_level *level = &list->levels[dimension];
    REQUIRE_OK(ndt_sort(arena, facets, count, NULL, NULL));
    REQUIRE_OK(ndt_table_reserve(arena, &level->table, 1));
    uint32_t fresh = (uint32_t)level->cells.count - 1;
    uint32_t cell =
        ndt_table_intern(&level->table, ndt_hash_bytes(0, facets, count * sizeof *facets),
                         is_wanted, &(wanted){level, facets, count}, fresh);
    if (cell == fresh) {
        REQUIRE_OK(NDT_APPEND(arena, &level->facets, facets, count));
        REQUIRE_OK(NDT_PUSH(arena, &level->boundaries, (uint32_t)level->facets.count));
        REQUIRE_OK(NDT_PUSH(arena, &level->cells, fresh + 1));
    }
    return cell;
}

static size_t simplex_facets(listing *list, const uint32_t *vertices, int dimension,
                             uint32_t *facets) {
    for (int omitted = 0; omitted <= dimension; omitted++) {
        uint32_t rest[LISTING_AXES] = {0};
        for (int i = 0; i < dimension; i++) {
            rest[i] = vertices[i + (i >= omitted)];
        }
        facets[omitted] = listed_simplex(list, rest, dimension - 1);
    }
    return (size_t)dimension + 1;
}

uint32_t listed_simplex(listing *list, const uint32_t *vertices, int dimension) {
    uint32_t facets[LISTING_AXES];
    return dimension == 0 ? vertices[0]
                          : listed_cell(list, dimension, facets,
                                        simplex_facets(list, vertices, dimension, facets));
}

static size_t facets_of_box(listing *list, listed_point low, listed_point high, unsigned axes,
                            uint32_t *facets) {
    size_t count = 0;
    for (int axis = 0; axis < LISTING_AXES; axis++) {
        if (axes >> axis & 1) {
            listed_point far = low;
            far.at[axis] = high.at[axis];
            facets[count++] = listed_box(list, low, high, axes ^ 1U << axis);
            facets[count++] = listed_box(list, far, high, axes ^ 1U << axis);
        }
    }
    return count;
}

uint32_t listed_box(listing *list, listed_point low, listed_point high, unsigned axes) {
    uint32_t facets[2 * LISTING_AXES];
    return axes == 0 ? listed_vertex(list, low)
                     : listed_cell(list, __builtin_popcount(axes), facets,
                                   facets_of_box(list, low, high, axes, facets));
}

void list_facet(listing *list, uint32_t facet) {
    REQUIRE_OK(NDT_PUSH(&list->test->arena, &list->levels[list->dimension].facets, facet));
}

void end_boundary(listing *list) {
    listed_level *level = &list->levels[list->dimension];
    REQUIRE_OK(NDT_PUSH(&list->test->arena, &level->boundaries, (uint32_t)level->facets.count));
}

void list_box(listing *list, listed_point low, listed_point high) {
    uint32_t facets[2 * LISTING_AXES];
    size_t count = facets_of_box(list, low, high, (1U << list->dimension) - 1, facets);
    REQUIRE_OK(
        NDT_APPEND(&list->test->arena, &list->levels[list->dimension].facets, facets, count));
}

void list_simplex(listing *list, const uint32_t *vertices) {
    uint32_t facets[LISTING_AXES];
    size_t count = simplex_facets(list, vertices, list->dimension, facets);
    REQUIRE_OK(
        NDT_APPEND(&list->test->arena, &list->levels[list->dimension].facets, facets, count));
}

typedef struct lone_source {
    ndt_source source;
    const ndt_object *object;
    bool done;
} lone_source;

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    (void)arena;
    lone_source *self = (lone_source *)source;
    *ticket = (ndt_ticket){.data = self->done ? NULL : self->object};
    self->done = true;
    return NDT_OK;
}

static ndt_status decode(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature) {
    (void)source;
    (void)arena;
    *feature = (ndt_feature){ticket.data, .object_count = 1};
    return NDT_OK;
}

static void close_nothing(ndt_source *source) {
    (void)source;
}

static ndt_status take_verdict(void *user, const ndt_verdict *verdict) {
    ruling *found = user;
    if (found->errors == 0 && verdict->error_count > 0) {
        const ndt_error *first = verdict->errors;
        found->code = (int)first->code;
        found->dimension = first->dimension;
        snprintf(found->path, sizeof found->path, "%s", first->path);
        for (int axis = 0; axis < first->location_size; axis++) {
            found->location[axis] = first->location[axis];
        }
    }
    found->errors += verdict->error_count;
    found->warnings += verdict->warning_count;
    return NDT_OK;
}

ndt_status judge_source(ndt_source *source, const ndt_validate_options *options, ruling *found) {
    ndt_validate_options usual = ndt_validate_defaults();
    usual.iso19107_in_2d = true;
    *found = (ruling){0};
    ndt_status status = ndt_validate(source, options ? options : &usual, take_verdict, found);
    source->close(source);
    return status;
}

static ndt_vertices place_points(const listing *list, placement place) {
    size_t space = (size_t)place.space;
    ndt_number *numbers = NDT_NEW(&list->test->arena, ndt_number, list->points.count * space);
    REQUIRE(numbers);
    for (size_t i = 0; i < list->points.count; i++) {
        const int64_t *at = list->points.items[i].at;
        int64_t sum = 0;
        for (size_t axis = 0; axis < space; axis++) {
            sum += at[axis];
        }
        for (size_t axis = 0; axis < space; axis++) {
            int64_t value = at[axis] + (place.sheared ? sum + (axis ? at[axis - 1] : 0) : 0);
            int64_t noise = random_between(&list->test->random, -place.noise, place.noise);
            numbers[i * space + axis] = ndt_number_decimal(value * 1000000 + noise, 6);
        }
    }
    return (ndt_vertices){place.space, (uint32_t)list->points.count, numbers, NULL};
}

ndt_status try_listing(ndt_context *context, const listing *list, placement place, ruling *found) {
    ndt_cell_lists lists = {.dimension = list->dimension};
    for (int k = 1; k <= list->dimension; k++) {
        const listed_level *level = &list->levels[k];
        lists.levels[k] =
            (ndt_cell_level){{level->cells.items, (uint32_t)level->cells.count - 1},
                             {level->boundaries.items, (uint32_t)level->boundaries.count - 1},
                             level->facets.items};
    }
    const uint32_t all[] = {0, lists.levels[list->dimension].boundaries.count};
    lists.levels[list->dimension].cells = (ndt_lists){all, 1};
    ndt_vertices vertices = place_points(list, place);
    ndt_geometry geometry = {NDT_CELLS, .vertices = &vertices,
                             .cells = {&lists, list->dimension, all, 1}};
    ndt_object object = {ndt_text_of("a"), ndt_text_of("Cell"), NDT_NONE, .geometries = &geometry,
                         .geometry_count = 1};
    ndt_dataset dataset = {"in", "CellComplex", place.space, .states_topology = true};
    lone_source source = {{context, dataset, next, decode, close_nothing, NULL}, &object, false};
    return judge_source(&source.source, place.options, found);
}

ruling judge_listing(const listing *list, placement place) {
    ruling found;
    REQUIRE_OK(try_listing(list->test->context, list, place, &found));
    return found;
}
