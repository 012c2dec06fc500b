#include "support/promises.h"

#include "formats/json/json.h"
#include "support/testing.h"

static void check_utf8(ndt_text text) {
    for (size_t at = 0, size; at < text.size; at += size) {
        size = ndt_utf8_size((ndt_text){text.bytes + at, text.size - at});
        REQUIRE(size > 0);
    }
}

static void check_json(ndt_text text) {
    ndt_scanner json = {0};
    ndt_scanner_visit(&json, text);
    REQUIRE(ndt_json_skip(&json).size == text.size && ndt_scanner_ok(&json));
}

static void check_members(ndt_members members) {
    for (size_t i = 0; i < members.count; i++) {
        check_utf8(members.items[i].name);
        check_json(members.items[i].json);
    }
}

/* Returns how many items the lists hold. */
static uint32_t check_lists(ndt_lists lists) {
    REQUIRE(lists.start[0] == 0);
    for (uint32_t i = 0; i < lists.count; i++) {
        REQUIRE(lists.start[i] <= lists.start[i + 1]);
    }
    return lists.start[lists.count];
}

static void check_indices(const uint32_t *indices, uint32_t count, uint32_t bound) {
    for (uint32_t i = 0; i < count; i++) {
        REQUIRE(indices[i] < bound);
    }
}

static void check_cells(const ndt_geometry *geometry) {
    const ndt_cell_lists *lists = geometry->cells.lists;
    REQUIRE(geometry->cells.dimension <= lists->dimension);
    REQUIRE(lists->dimension <= geometry->vertices->dimension);
    uint32_t below = geometry->vertices->count;
    for (int k = 1; k <= geometry->cells.dimension; k++) {
        const ndt_cell_level *level = &lists->levels[k];
        REQUIRE(check_lists(level->cells) == level->boundaries.count);
        uint32_t facet_count = check_lists(level->boundaries);
        REQUIRE(k > 1 || facet_count == 2 * level->cells.count);
        check_indices(level->facets, facet_count, below);
        below = level->cells.count;
    }
    check_indices(geometry->cells.indices, geometry->cells.count, below);
}

static void check_geometry(const ndt_dataset *dataset, const ndt_geometry *geometry) {
    const ndt_vertices *vertices = geometry->vertices;
    REQUIRE(vertices->dimension == dataset->dimension);
    if (vertices->count > 0) {
        size_t last = (size_t)vertices->count * (size_t)vertices->dimension - 1;
        REQUIRE(ndt_number_compare(vertices->numbers[last], vertices->numbers[last]) == 0);
    }
    check_members(geometry->members);
    if (geometry->kind == NDT_CELLS) {
        check_cells(geometry);
        return;
    }
    ndt_boundaries lists = geometry->boundaries;
    REQUIRE(check_lists(lists.solids) == lists.shells.count);
    REQUIRE(check_lists(lists.shells) == lists.faces.count);
    REQUIRE(check_lists(lists.faces) == lists.rings.count);
    check_indices(lists.corners, check_lists(lists.rings), vertices->count);
    if (geometry->kind == NDT_INSTANCE) {
        REQUIRE(geometry->instance.index < dataset->template_count);
        REQUIRE(check_lists(lists.rings) == 1);
    }
}

void check_feature_promises(const ndt_dataset *dataset, const ndt_feature *feature) {
    REQUIRE(feature->object_count >= 1 && feature->objects[0].parent == NDT_NONE);
    check_members(feature->members);
    for (uint32_t i = 0; i < feature->object_count; i++) {
        const ndt_object *object = &feature->objects[i];
        check_utf8(object->id);
        check_utf8(object->type);
        check_members(object->members);
        if (object->attributes.size > 0) {
            check_json(object->attributes);
        }
        for (uint32_t at = i, steps = 0; at != 0; at = feature->objects[at].parent) {
            REQUIRE(feature->objects[at].parent < feature->object_count);
            REQUIRE(++steps < feature->object_count);
        }
        for (uint32_t k = 0; k < object->geometry_count; k++) {
            check_geometry(dataset, &object->geometries[k]);
        }
    }
}

void check_dataset_promises(const ndt_dataset *dataset) {
    check_members(dataset->members);
    for (uint32_t i = 0; i < dataset->template_count; i++) {
        check_geometry(dataset, &dataset->templates[i]);
    }
}
