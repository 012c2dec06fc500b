#include "validate/feature.h"

#include "base/sort.h"
#include "exact/rounding.h"
#include "model/lod.h"
#include "validate/geometry.h"
#include "validate/snap.h"

/* A geometry of the feature that the rules select. */
typedef struct entry {
    const ndt_object *object;
    const ndt_geometry *geometry;
    uint32_t first_corner;
    uint32_t first_solid, solid_count;
    bool valid;
} entry;

typedef struct judgement {
    ndt_check *check;
    const ndt_feature *feature;
    const ndt_templates *templates;
    NDT_ARRAY(entry) entries;
    ndt_indices corners;
    ndt_solids solids;
} judgement;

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
            if (!ndt_lod_selects(self->check->rules->options.lod, shape->lod)) {
                continue;
            }
            NDT_TRY(
                NDT_PUSH(arena, &self->entries,
                         (entry){object, geometry, .first_corner = (uint32_t)self->corners.count}));
            if (geometry->kind != NDT_CELLS && shape == geometry) {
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

static ndt_status judge_entry(judgement *self, entry *item) {
    ndt_check *check = self->check;
    const ndt_geometry *geometry = item->geometry;
    size_t errors_before = check->errors.count;
    check->path.object = item->object->id;
    check->path.geometry = (uint32_t)(geometry - item->object->geometries);
    item->first_solid = (uint32_t)self->solids.count;
    if (geometry->kind == NDT_INSTANCE) {
        inherit_verdict(self, geometry);
    } else if (geometry->kind == NDT_CELLS) {
        check->path.geometry = NDT_NONE;
        NDT_TRY(ndt_check_cells(check, geometry));
    } else {
        NDT_TRY(ndt_check_geometry(check, geometry->kind, &geometry->boundaries,
                                   self->corners.items + item->first_corner, &self->solids));
    }
    item->solid_count = (uint32_t)self->solids.count - item->first_solid;
    item->valid = check->errors.count == errors_before;
    return NDT_OK;
}

static int by_lod(const void *entries, uint32_t a, uint32_t b) {
    const entry *items = entries;
    ndt_text first = items[a].geometry->lod, second = items[b].geometry->lod;
    if (first.size != second.size || first.size == 0) {
        return (first.size > second.size) - (first.size < second.size);
    }
    return memcmp(first.bytes, second.bytes, first.size);
}

/* Judges the solids of some entries of one level of detail against each other. */
static ndt_status judge_level(const judgement *self, const uint32_t *members, size_t count) {
    ndt_check *check = self->check;
    ndt_solids solids = {0};
    for (size_t i = 0; i < count; i++) {
        const entry *item = &self->entries.items[members[i]];
        if (!item->valid && !check->rules->options.keep_going) {
            return NDT_OK;
        }
        NDT_TRY(NDT_APPEND(check->arena, &solids, self->solids.items + item->first_solid,
                           item->solid_count));
    }
    return ndt_check_parts(check, solids.items, (uint32_t)solids.count,
                           self->entries.items[members[0]].geometry->lod);
}

static ndt_status judge_building(const judgement *self) {
    ndt_indices parts = {0};
    for (uint32_t i = 0; i < self->entries.count; i++) {
        const entry *item = &self->entries.items[i];
        if (item->solid_count > 0 && (ndt_text_is(item->object->type, "Building") ||
                                      ndt_text_is(item->object->type, "BuildingPart"))) {
            NDT_TRY(NDT_PUSH(self->check->arena, &parts, i));
        }
    }
    NDT_TRY(ndt_sort(self->check->arena, parts.items, parts.count, by_lod, self->entries.items));
    for (size_t first = 0, end = 0; first < parts.count; first = end) {
        while (end < parts.count &&
               by_lod(self->entries.items, parts.items[first], parts.items[end]) == 0) {
            end++;
        }
        if (end - first > 1) {
            NDT_TRY(judge_level(self, parts.items + first, end - first));
        }
    }
    return NDT_OK;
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
    return self->solids.count > 1 ? judge_building(self) : NDT_OK;
}

ndt_status ndt_check_feature(ndt_check *check, const ndt_feature *feature,
                             const ndt_templates *templates, ndt_verdict *verdict) {
    const ndt_object *top = &feature->objects[0];
    judgement self = {.check = check, .feature = feature, .templates = templates};
    check->path = (ndt_path){top->id, NDT_NONE, NDT_NONE, NDT_NONE, NDT_NONE, NDT_NONE};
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
                             self.entries.count};
    return primitives && verdict->id && verdict->type ? check->status : NDT_OUT_OF_MEMORY;
}
