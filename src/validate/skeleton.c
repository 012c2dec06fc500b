#include "validate/skeleton.h"

#include "base/sort.h"
#include "validate/extract.h"
#include "validate/snap.h"

typedef struct builder {
    ndt_skeleton *skeleton;
    ndt_arena *arena;
    uint32_t count;
    uint32_t *seen_by; /* for each cell, the latest whose closure took it */
    ndt_indices closure;
    ndt_table table;
} builder;

static bool has_facets_of_latest(const void *data, uint32_t item) {
    const builder *self = data;
    const ndt_subject *a = &self->skeleton->cells[item], *b = &self->skeleton->cells[self->count];
    return a->facet_count == b->facet_count && a->boundaries.count == b->boundaries.count &&
           !memcmp(a->facets, b->facets, a->facet_count * sizeof *a->facets) &&
           !memcmp(a->boundaries.start, b->boundaries.start,
                   a->boundaries.count * sizeof(uint32_t));
}

static ndt_status find_closure(builder *self, ndt_subject *cell) {
    ndt_indices *closure = &self->closure;
    closure->count = 0;
    for (uint32_t i = 0; i < cell->facet_count; i++) {
        const ndt_subject *facet = ndt_subject_at(self->skeleton, cell->facets[i]);
        for (uint32_t j = 0; j < facet->closure_count; j++) {
            uint32_t below = facet->closure[j];
            if (self->seen_by[below] != self->count) {
                self->seen_by[below] = self->count;
                cell->vertex_count += j < facet->vertex_count;
                NDT_TRY(NDT_PUSH(self->arena, closure, below));
            }
        }
    }
    NDT_TRY(NDT_PUSH(self->arena, closure, self->count));
    NDT_TRY(ndt_sort(self->arena, closure->items, closure->count, NULL, NULL));
    cell->closure = ndt_arena_copy(self->arena, closure->items, closure->count, sizeof(uint32_t));
    cell->closure_count = (uint32_t)closure->count;
    return cell->closure ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* Fills in the facets, sorted within each boundary. `below` has the numbers of the level below. */
static ndt_status copy_facets(builder *self, const ndt_cell_level *level, uint32_t index,
                              const uint32_t *below, ndt_subject *cell) {
    const uint32_t *given = level->boundaries.start + level->cells.start[index];
    uint32_t count = ndt_list_size(level->cells, index);
    uint32_t *start = NDT_NEW_ZEROED(self->arena, uint32_t, count + 1);
    cell->facet_count = given[count] - given[0];
    cell->facets = NDT_NEW(self->arena, ndt_signed, cell->facet_count);
    cell->boundaries = (ndt_lists){start, count};
    if (!start || !cell->facets) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < cell->facet_count; i++) {
        cell->facets[i] = ndt_signed_of(below[level->facets[given[0] + i]], false);
    }
    for (uint32_t b = 0; b < count; b++) {
        start[b + 1] = given[b + 1] - given[0];
        NDT_TRY(
            ndt_sort(self->arena, cell->facets + start[b], start[b + 1] - start[b], NULL, NULL));
    }
    if (cell->dimension == 1) {
        cell->facets[0] ^= 1;
    }
    return NDT_OK;
}

/* Replaces the `numbers` of the level below by those of this one. */
static ndt_status add_level(builder *self, const ndt_extract *extract, int k, uint32_t **numbers) {
    ndt_indices origins = extract->origins[k];
    bool merges = self->skeleton->check->rules->snaps && k < extract->lists.dimension;
    const uint32_t *below = *numbers;
    uint32_t *own = *numbers = NDT_NEW(self->arena, uint32_t, origins.count);
    NDT_TRY(own ? ndt_table_reserve(self->arena, &self->table, merges ? origins.count : 0)
                : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < origins.count; i++) {
        ndt_subject *cell = &self->skeleton->cells[self->count];
        *cell = (ndt_subject){.dimension = k, .origin = origins.items[i]};
        NDT_TRY(copy_facets(self, &extract->lists.levels[k], i, below, cell));
        own[i] = self->count;
        if (merges && cell->facet_count > 0) {
            uint64_t hash = ndt_hash_bytes(0, cell->facets, cell->facet_count * sizeof(ndt_signed));
            own[i] = ndt_table_intern(&self->table, hash, has_facets_of_latest, self, self->count);
        }
        if (own[i] == self->count) {
            NDT_TRY(find_closure(self, cell));
            self->count++;
        }
    }
    return NDT_OK;
}

ndt_status ndt_skeleton_build(ndt_check *check, const ndt_geometry *geometry,
                              ndt_skeleton *skeleton) {
    ndt_arena *arena = check->arena;
    ndt_extract extract;
    NDT_TRY(ndt_extract_cells(arena, geometry, geometry->cells.indices, geometry->cells.count,
                              &extract));
    size_t total = 0;
    for (int k = 0; k <= extract.lists.dimension; k++) {
        total += extract.origins[k].count;
    }
    *skeleton = (ndt_skeleton){check, NDT_NEW(arena, ndt_subject, total),
                               .dimension = extract.lists.dimension,
                               .places = NDT_NEW(arena, uint32_t, total)};
    builder self = {skeleton, arena, (uint32_t)extract.origins[0].count,
                    .seen_by = NDT_NEW_UNSET(arena, total)};
    uint32_t *numbers = extract.origins[0].items, *vertices = NDT_NEW(arena, uint32_t, self.count);
    if (!skeleton->cells || !skeleton->places || !self.seen_by || !vertices) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < self.count; i++) {
        vertices[i] = i;
        skeleton->cells[i] = (ndt_subject){.origin = numbers[i],
                                           .closure = &vertices[i],
                                           .closure_count = 1,
                                           .vertex_count = 1,
                                           .judged = true,
                                           .sound = true};
    }
    NDT_TRY(ndt_gather_corners(check, geometry->vertices, numbers, self.count));
    NDT_TRY(ndt_snap_corners(check, numbers, self.count));
    for (int k = 1; k <= skeleton->dimension; k++) {
        NDT_TRY(add_level(&self, &extract, k, &numbers));
    }
    skeleton->tops = numbers;
    return NDT_OK;
}

ndt_path ndt_subject_path(const ndt_skeleton *skeleton, const ndt_subject *cell,
                          uint32_t boundary) {
    ndt_path path = skeleton->check->path;
    path.dimension = cell->dimension;
    path.part = cell->dimension < skeleton->dimension ? cell->origin : NDT_NONE;
    path.shell = cell->dimension > 2 ? boundary : NDT_NONE;
    return path;
}

ndt_location ndt_locate_subject(const ndt_skeleton *skeleton, const ndt_subject *cell) {
    return ndt_locate_centroid(skeleton->check, cell->closure,
                               NDT_MIN(cell->vertex_count, cell->dimension == 1 ? 2U : 1U));
}
