#include "validate/feature.h"

#include "base/sort.h"
#include "complex/import.h"
#include "exact/rounding.h"
#include "model/lod.h"
#include "validate/bulk.h"
#include "validate/geometry.h"
#include "validate/snap.h"

/* A geometry of the feature that the rules select. */
typedef struct entry {
    const ndt_object *object;
    const ndt_geometry *geometry, *shape; /* the same, but for an instance */
    ndt_text lod;
    uint32_t first_corner;
    uint32_t first_solid, solid_count;
    uint32_t first_bulk, bulk_count;
    bool valid;
    bool at_fault; /* by itself or with another part; a lack of rules is no fault */
} entry;

typedef struct judgement {
    ndt_check *check;
    const ndt_feature *feature;
    const ndt_templates *templates;
    NDT_ARRAY(entry) entries;
    ndt_indices corners;
    ndt_solids solids;
} judgement;

/* A CellComplex file states the level of detail on the feature. */
static ndt_text lod_of(const ndt_object *object, const ndt_geometry *shape) {
    if (shape->kind != NDT_CELLS || shape->lod.size > 0) {
        return shape->lod;
    }
    ndt_text json = ndt_member_json(object->members, "lod");
    if (json.size >= 2 && json.bytes[0] == '"') {
        return (ndt_text){json.bytes + 1, json.size - 2};
    }
    return ndt_text_is(json, "null") ? (ndt_text){0} : json;
}

/* Lists the selected geometries, and puts all their corners in one frame. */
static ndt_status list_entries(judgement *self) {
    ndt_arena *arena = self->check->arena;
    const ndt_vertices *vertices = NULL;
    for (uint32_t i = 0; i < self->feature->object_count; i++) {
        const ndt_object *object = &self->feature->objects[i];
        for (uint32_t j = 0; j < object->geometry_count; j++) {
            const ndt_geometry *geometry = &object->geometries[j], *shape = geometry;
            if (geometry->kind == NDT_INSTANCE) {
                shape = &self->templates->geometries[geometry->instance.index];
            }
            ndt_text lod = lod_of(object, shape);
            if (!ndt_lod_selects(self->check->rules->options.lod, lod)) {
                continue;
            }
            NDT_TRY(NDT_PUSH(arena, &self->entries,
                             (entry){object, geometry, shape, lod,
                                     .first_corner = (uint32_t)self->corners.count}));
            if (geometry->kind != NDT_CELLS && shape == geometry &&
                shape->vertices->dimension == 3) {
                vertices = geometry->vertices;
                NDT_TRY(NDT_APPEND(arena, &self->corners, geometry->boundaries.corners,
                                   ndt_corner_count(&geometry->boundaries)));
            }
        }
    }
    if (self->corners.count > NDT_MAX_FEATURE_CORNERS) {
        return NDT_LIMIT_EXCEEDED;
    }
    NDT_TRY(NDT_RESERVE(arena, &self->corners, 1));
    return vertices ? ndt_gather_corners(self->check, vertices, self->corners.items,
                                         (uint32_t)self->corners.count)
                    : NDT_OK;
}

static ndt_location place_in_instance(const ndt_geometry *instance, const double *in_template) {
    ndt_location where = {.known = in_template != NULL};
    double image[4];
    mpq_t reference;
    mpq_init(reference);
    for (size_t row = 0; where.known && row < 4; row++) {
        const ndt_number *factors = instance->instance.matrix + 4 * row;
        image[row] = ndt_round_number(factors[3]);
        for (int column = 0; column < 3; column++) {
            image[row] += ndt_round_number(factors[column]) * in_template[column];
        }
    }
    for (int axis = 0; where.known && axis < 3; axis++) {
        ndt_vertex_coordinate(reference, instance->vertices, instance->boundaries.corners[0], axis);
        where.real[axis] = ndt_round_rational(reference) + image[axis] / image[3];
    }
    mpq_clear(reference);
    return where;
}

/* A template may have thousands of instances, so each takes over only its first error of a code. */
static void inherit_verdict(const judgement *self, const ndt_geometry *instance) {
    const ndt_verdict *verdict = &self->templates->verdicts[instance->instance.index];
    bool inherited[NDT_CODE_LIMIT] = {false};
    for (size_t i = 0; i < verdict->error_count; i++) {
        const ndt_error *error = &verdict->errors[i];
        if (!inherited[error->code]) {
            inherited[error->code] = true;
            NDT_ERROR_HERE(self->check, error->code, place_in_instance(instance, error->location),
                           "%s (in %s)", error->info, error->path + strlen("coid="));
        }
    }
    for (size_t i = 0; i < verdict->warning_count; i++) {
        ndt_check_warn(self->check, verdict->warnings[i]);
    }
}

static bool fills_space(const entry *item) {
    const ndt_geometry *shape = item->shape;
    return ndt_dimension_of_geometry(shape) == shape->vertices->dimension &&
           (shape->kind == NDT_CELLS ? shape->cells.count : shape->boundaries.solids.count) > 0;
}

/* Cells are held as they are judged, since each has its own points. */
static ndt_status hold_entry(const judgement *self, const entry *item) {
    bool is_instance = item->shape != item->geometry, taken = false;
    if (!is_instance) {
        NDT_TRY(ndt_hold_solids(self->check, self->solids.items + item->first_solid,
                                item->solid_count, &taken));
    }
    return taken
               ? NDT_OK
               : ndt_hold_boundaries(self->check, item->shape, is_instance ? item->geometry : NULL);
}

static ndt_status judge_entry(judgement *self, entry *item) {
    ndt_check *check = self->check;
    const ndt_geometry *geometry = item->geometry;
    size_t errors_before = check->errors.count;
    check->path.object = item->object->id;
    check->path.geometry = (uint32_t)(geometry - item->object->geometries);
    item->first_solid = (uint32_t)self->solids.count;
    item->first_bulk = (uint32_t)check->bulks.count;
    if (geometry->kind == NDT_INSTANCE) {
        inherit_verdict(self, geometry);
    } else if (geometry->kind == NDT_CELLS) {
        check->path.geometry = NDT_NONE;
        NDT_TRY(ndt_check_cells(check, geometry));
    } else if (geometry->vertices->dimension != 3) {
        NDT_ERROR_HERE(check, NDT_FORMAT_NOT_SUPPORTED, (ndt_location){0},
                       "there are no rules yet for geometry in the plane");
    } else {
        NDT_TRY(ndt_check_geometry(check, geometry->kind, &geometry->boundaries,
                                   self->corners.items + item->first_corner, &self->solids));
    }
    item->solid_count = (uint32_t)self->solids.count - item->first_solid;
    item->valid = check->errors.count == errors_before;
    item->at_fault = !item->valid &&
                     check->errors.items[check->errors.count - 1].code != NDT_FORMAT_NOT_SUPPORTED;
    if (check->rules->holds && geometry->kind != NDT_CELLS && fills_space(item) &&
        ndt_check_may_climb(check, errors_before)) {
        NDT_TRY(hold_entry(self, item));
    }
    item->bulk_count = (uint32_t)check->bulks.count - item->first_bulk;
    return NDT_OK;
}

static int by_lod(const void *entries, uint32_t a, uint32_t b) {
    const entry *items = entries;
    ndt_text first = items[a].lod, second = items[b].lod;
    if (first.size != second.size || first.size == 0) {
        return (first.size > second.size) - (first.size < second.size);
    }
    return memcmp(first.bytes, second.bytes, first.size);
}

typedef ndt_status level_visitor(judgement *self, const uint32_t *members, size_t count);

/* Visits some entries, those of one level of detail at a time. */
static ndt_status visit_levels(judgement *self, ndt_indices chosen, level_visitor *visit) {
    const entry *entries = self->entries.items;
    NDT_TRY(ndt_sort(self->check->arena, chosen.items, chosen.count, by_lod, entries));
    for (size_t first = 0, end = 0; first < chosen.count; first = end) {
        while (end < chosen.count && by_lod(entries, chosen.items[first], chosen.items[end]) == 0) {
            end++;
        }
        NDT_TRY(visit(self, chosen.items + first, end - first));
    }
    return NDT_OK;
}

/* Judges the solids of some entries against each other. */
static ndt_status judge_level(judgement *self, const uint32_t *members, size_t count) {
    ndt_check *check = self->check;
    ndt_solids solids = {0};
    for (size_t i = 0; i < count; i++) {
        const entry *item = &self->entries.items[members[i]];
        if (count == 1 || (!item->valid && !check->rules->options.keep_going)) {
            return NDT_OK;
        }
        NDT_TRY(NDT_APPEND(check->arena, &solids, self->solids.items + item->first_solid,
                           item->solid_count));
    }
    entry *first = &self->entries.items[members[0]];
    size_t errors_before = check->errors.count;
    NDT_TRY(ndt_check_parts(check, solids.items, (uint32_t)solids.count, first->lod));
    first->at_fault |= check->errors.count > errors_before;
    return NDT_OK;
}

static ndt_status judge_building(judgement *self) {
    ndt_indices parts = {0};
    for (uint32_t i = 0; i < self->entries.count; i++) {
        const entry *item = &self->entries.items[i];
        if (item->solid_count > 0 && (ndt_text_is(item->object->type, "Building") ||
                                      ndt_text_is(item->object->type, "BuildingPart"))) {
            NDT_TRY(NDT_PUSH(self->check->arena, &parts, i));
        }
    }
    return visit_levels(self, parts, judge_level);
}

static ndt_status hold_level(judgement *self, const uint32_t *members, size_t count) {
    ndt_check *check = self->check;
    const entry *first = &self->entries.items[members[0]];
    ndt_holding holding = {ndt_text_string(check->results, first->lod),
                           .dimension = first->shape->vertices->dimension};
    bool at_fault = false;
    for (size_t i = 0; i < count; i++) {
        const entry *item = &self->entries.items[members[i]];
        at_fault |= item->at_fault;
        if (item->bulk_count > 0) {
            NDT_TRY(NDT_APPEND(check->results, &holding.bulks,
                               check->bulks.items + item->first_bulk, item->bulk_count));
        }
    }
    if (at_fault && !check->rules->options.keep_going) {
        const char *why = ndt_format(
            check->arena, "left out of the checks between features%s%.*s, as it is invalid",
            first->lod.size ? " at LoD " : "", NDT_QUOTE(first->lod));
        NDT_TRY(why ? NDT_OK : NDT_OUT_OF_MEMORY);
        ndt_check_warn(check, why);
        holding.bulks.count = 0;
    }
    return holding.lod ? NDT_PUSH(check->results, &check->holdings, holding) : NDT_OUT_OF_MEMORY;
}

static ndt_status hold_levels(judgement *self) {
    ndt_indices solid = {0};
    for (uint32_t i = 0; i < self->entries.count; i++) {
        NDT_TRY(fills_space(&self->entries.items[i]) ? NDT_PUSH(self->check->arena, &solid, i)
                                                     : NDT_OK);
    }
    self->check->path.object = self->feature->objects[0].id;
    self->check->path.geometry = NDT_NONE;
    return visit_levels(self, solid, hold_level);
}

static ndt_status judge(judgement *self) {
    ndt_check *check = self->check;
    const ndt_feature *feature = self->feature;
    if (feature->fault) {
        check->path.object =
            feature->fault_object.size ? feature->fault_object : check->path.object;
        NDT_ERROR_HERE(check, NDT_INVALID_INPUT_FILE, (ndt_location){0}, "%s", feature->fault);
        return NDT_OK;
    }
    ndt_status status = list_entries(self);
    if (status == NDT_LIMIT_EXCEEDED) {
        self->entries.count = 0;
        NDT_ERROR_HERE(check, NDT_INVALID_INPUT_FILE, (ndt_location){0},
                       "the feature has more than %d corners", NDT_MAX_FEATURE_CORNERS);
        return NDT_OK;
    }
    NDT_TRY(status);
    for (size_t i = 0; i < self->entries.count; i++) {
        NDT_TRY(judge_entry(self, &self->entries.items[i]));
    }
    NDT_TRY(self->solids.count > 1 ? judge_building(self) : NDT_OK);
    return check->rules->holds ? hold_levels(self) : NDT_OK;
}

ndt_status ndt_check_feature(ndt_check *check, const ndt_feature *feature,
                             const ndt_templates *templates, ndt_verdict *verdict) {
    const ndt_object *top = &feature->objects[0];
    judgement self = {.check = check, .feature = feature, .templates = templates};
    check->path =
        (ndt_path){top->id, NDT_NONE, NDT_NONE, NDT_NONE, NDT_NONE, NDT_NONE, 0, NDT_NONE};
    NDT_TRY(judge(&self));
    ndt_primitive_verdict *primitives =
        NDT_NEW(check->results, ndt_primitive_verdict, self.entries.count);
    for (size_t i = 0; primitives && i < self.entries.count; i++) {
        const entry *item = &self.entries.items[i];
        primitives[i] = (ndt_primitive_verdict){item->geometry->kind, item->valid};
    }
    *verdict = (ndt_verdict){ndt_text_string(check->results, top->id),
                             ndt_text_string(check->results, top->type),
                             check->errors.items,
                             check->errors.count,
                             check->warnings.items,
                             check->warnings.count,
                             primitives,
                             .primitive_count = self.entries.count};
    return primitives && verdict->id && verdict->type ? check->status : NDT_OUT_OF_MEMORY;
}
