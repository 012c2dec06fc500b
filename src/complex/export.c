/* Records with one id make an object, and objects make families by their parents. A parent that is
 * missing, or that would close a cycle, is none. */
#include "complex/export.h"

#include "base/names.h"

typedef struct exporter {
    ndt_source source;
    ndt_arena arena;
    const ndt_complex *complex;
    ndt_vertices vertices;
    ndt_cell_lists lists; /* if the cells go out as such */
    bool as_cells;

    /* An object goes by its first record, and a family by its top-level object. */
    const ndt_feature_record *records;
    uint32_t count;
    ndt_names by_id;
    ndt_lists objects, families; /* of records, and of objects; most are empty */
    uint32_t *of_objects, *of_families;
    uint32_t *parents; /* objects, or NDT_NONE */
    uint32_t *places;  /* of each object in its family */
    uint32_t next;
} exporter;

static bool has_object(const ndt_source *source, ndt_text id) {
    return ndt_names_find(&((const exporter *)source)->by_id, id) != NDT_NONE;
}

static ndt_status find_objects(exporter *job, uint32_t *keys) {
    for (uint32_t i = 0; i < job->count; i++) {
        NDT_TRY(ndt_names_intern(&job->arena, &job->by_id, ndt_text_of(job->records[i].stated.id),
                                 i, &keys[i]));
    }
    return ndt_group_by_key(&job->arena, keys, job->count, job->count, &job->objects,
                            &job->of_objects);
}

/* Lists the descendants of each top-level object. All other records go into one last list. */
static ndt_status find_families(exporter *job, uint32_t *keys) {
    uint32_t *trees = ndt_sets_create(&job->arena, job->count);
    uint32_t *tops = NDT_NEW_UNSET(&job->arena, job->count);
    if (!trees || !tops) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < job->count; i++) {
        const char *id = keys[i] == i ? job->records[i].stated.parent : NULL;
        uint32_t parent = id ? ndt_names_find(&job->by_id, ndt_text_of(id)) : NDT_NONE;
        job->parents[i] = parent != NDT_NONE && ndt_sets_join(trees, parent, i) ? parent : NDT_NONE;
    }
    for (uint32_t i = 0; i < job->count; i++) {
        if (job->parents[i] == NDT_NONE) {
            tops[ndt_sets_find(trees, i)] = i;
        }
    }
    for (uint32_t i = 0; i < job->count; i++) {
        keys[i] = job->parents[i] == NDT_NONE ? job->count : tops[ndt_sets_find(trees, i)];
    }
    NDT_TRY(ndt_group_by_key(&job->arena, keys, job->count, job->count + 1, &job->families,
                             &job->of_families));
    for (uint32_t i = 0; i < job->families.start[job->count]; i++) {
        uint32_t object = job->of_families[i];
        job->places[object] = i - job->families.start[keys[object]] + 1;
    }
    return NDT_OK;
}

static ndt_status next(ndt_source *source, ndt_arena *arena, ndt_ticket *ticket) {
    (void)arena;
    exporter *job = (exporter *)source;
    *ticket = (ndt_ticket){0};
    for (; !ticket->data && job->next < job->count; job->next++) {
        if (ndt_list_size(job->objects, job->next) > 0 && job->parents[job->next] == NDT_NONE) {
            *ticket = (ndt_ticket){&job->records[job->next], job->next + 1, job->count};
        }
    }
    return NDT_OK;
}

static ndt_status name_cells(const exporter *job, ndt_arena *arena,
                             const ndt_complex_feature *feature, ndt_geometry *geometry) {
    uint32_t count = (uint32_t)feature->cells.count, *indices = NDT_NEW(arena, uint32_t, count);
    for (uint32_t i = 0; indices && i < count; i++) {
        indices[i] = feature->cells.items[i].index;
    }
    *geometry =
        (ndt_geometry){NDT_CELLS, ndt_text_of(feature->lod ? feature->lod : ""),
                       .cells = {&job->lists, ndt_dimension_of(feature->cells), indices, count}};
    return indices ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status make_object(const exporter *job, ndt_arena *arena, uint32_t index,
                              ndt_object *object) {
    const ndt_complex_feature *first = &job->records[index].stated;
    ndt_geometry *geometries = NDT_NEW(arena, ndt_geometry, ndt_list_size(job->objects, index));
    if (!geometries) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t parent = job->parents[index];
    *object = (ndt_object){.id = ndt_text_of(first->id),
                           .type = ndt_text_of(first->type ? first->type : NDT_GENERIC_TYPE),
                           .parent = parent == NDT_NONE ? NDT_NONE : job->places[parent],
                           .attributes = ndt_text_of(first->attributes ? first->attributes : ""),
                           .geometries = geometries,
                           .members = job->records[index].members};
    for (uint32_t i = job->objects.start[index]; i < job->objects.start[index + 1]; i++) {
        const ndt_complex_feature *feature = &job->records[job->of_objects[i]].stated;
        if (feature->cells.count > 0) {
            ndt_geometry *geometry = &geometries[object->geometry_count++];
            NDT_TRY(job->as_cells ? name_cells(job, arena, feature, geometry)
                                  : ndt_export_geometry(arena, job->complex, feature, geometry));
            geometry->vertices = &job->vertices;
        }
    }
    return NDT_OK;
}

static ndt_status decode(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                         ndt_feature *feature) {
    const exporter *job = (const exporter *)source;
    uint32_t top = (uint32_t)((const ndt_feature_record *)ticket.data - job->records);
    uint32_t count = ndt_list_size(job->families, top) + 1;
    ndt_object *objects = NDT_NEW(arena, ndt_object, count);
    *feature = (ndt_feature){.objects = objects, .object_count = count, .vertices = &job->vertices};
    NDT_TRY(objects ? make_object(job, arena, top, objects) : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 1; i < count; i++) {
        NDT_TRY(make_object(job, arena, job->of_families[job->families.start[top] + i - 1],
                            &objects[i]));
    }
    return NDT_OK;
}

static void close_source(ndt_source *source) {
    ndt_arena_release(&((exporter *)source)->arena);
    ndt_heap_free(source->context, source);
}

static ndt_status list_vertices(exporter *job) {
    const ndt_complex *complex = job->complex;
    uint32_t count = ndt_complex_cell_count(complex, 0);
    job->vertices =
        (ndt_vertices){job->source.dataset.dimension, count, .numbers = complex->coordinates.items};
    if (complex->space == job->vertices.dimension) {
        return NDT_OK;
    }
    ndt_number *padded = NDT_NEW_ZEROED(&job->arena, ndt_number, 3 * (size_t)count);
    for (uint32_t i = 0; padded && i < count; i++) {
        memcpy(padded + 3 * (size_t)i, ndt_point_of(complex, i),
               (size_t)complex->space * sizeof *padded);
    }
    job->vertices.numbers = padded;
    return padded ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status list_members(exporter *job) {
    for (size_t i = 0; i < job->complex->members.count; i++) {
        ndt_member member = job->complex->members.items[i];
        if (!ndt_text_is(member.name, "appearance") && !ndt_text_is(member.name, NDT_GRID_MEMBER)) {
            NDT_TRY(NDT_PUSH(&job->arena, &job->source.dataset.members, member));
        }
    }
    return NDT_OK;
}

static ndt_status list_level(exporter *job, int dimension) {
    ndt_arena *arena = &job->arena;
    uint32_t count = ndt_complex_cell_count(job->complex, dimension);
    ndt_indices cells = {0}, boundaries = {0}, facets = {0};
    NDT_TRY(NDT_PUSH(arena, &cells, 0));
    NDT_TRY(NDT_PUSH(arena, &boundaries, 0));
    for (uint32_t i = 0; i < count; i++) {
        ndt_cell cell = ndt_cell_at(dimension, i);
        for (size_t b = 0; b <= ndt_complex_hole_count(job->complex, cell); b++) {
            ndt_cells boundary = ndt_complex_boundary(job->complex, cell, b);
            for (size_t f = 0; f < boundary.count; f++) {
                NDT_TRY(NDT_PUSH(arena, &facets, boundary.items[f].index));
            }
            NDT_TRY(NDT_PUSH(arena, &boundaries, (uint32_t)facets.count));
        }
        NDT_TRY(NDT_PUSH(arena, &cells, (uint32_t)boundaries.count - 1));
    }
    job->lists.dimension = dimension;
    job->lists.levels[dimension] = (ndt_cell_level){
        {cells.items, count}, {boundaries.items, (uint32_t)boundaries.count - 1}, facets.items};
    return NDT_OK;
}

static ndt_status prepare(exporter *job) {
    ndt_cell_flags written;
    NDT_TRY(job->as_cells ? NDT_OK : ndt_flag_written_cells(&job->arena, job->complex, &written));
    ndt_arena_clear(&job->arena);
    NDT_TRY(ndt_complex_records(&job->arena, job->complex, &job->records, &job->count));
    uint32_t *keys = NDT_NEW_ZEROED(&job->arena, uint32_t, 3 * (size_t)job->count);
    if (!keys) {
        return NDT_OUT_OF_MEMORY;
    }
    job->parents = keys + job->count;
    job->places = job->parents + job->count;
    NDT_TRY(find_objects(job, keys));
    NDT_TRY(find_families(job, keys));
    NDT_TRY(list_vertices(job));
    for (int k = 1; job->as_cells && k <= ndt_complex_dimension(job->complex); k++) {
        NDT_TRY(list_level(job, k));
    }
    return list_members(job);
}

static ndt_status open_source(const ndt_complex *complex, bool as_cells, ndt_source **source) {
    exporter *job = ndt_heap_zeroed(complex->context, 1, sizeof *job);
    if (!job) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_dataset dataset = {"result",
                           "complex",
                           .dimension = as_cells ? complex->space : 3,
                           .is_padded = !as_cells && complex->space < 3,
                           .states_topology = as_cells,
                           .vertices = &job->vertices};
    job->source = (ndt_source){complex->context, dataset, next, decode, close_source, has_object};
    job->arena.context = complex->context;
    job->complex = complex;
    job->as_cells = as_cells;
    ndt_status status = prepare(job);
    if (status != NDT_OK) {
        close_source(&job->source);
        return status;
    }
    *source = &job->source;
    return NDT_OK;
}

ndt_status ndt_complex_export(const ndt_complex *complex, ndt_source **source) {
    *source = NULL;
    if (complex->space > 3) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED,
                        "this format holds three dimensions, not %d; write a .cells.json file",
                        complex->space);
    }
    NDT_TRY(open_source(complex, false, source));
    ndt_warn_of_losses(complex);
    return NDT_OK;
}

ndt_status ndt_complex_export_cells(const ndt_complex *complex, ndt_source **source) {
    *source = NULL;
    return open_source(complex, true, source);
}

ndt_status ndt_flag_written_cells(ndt_arena *arena, const ndt_complex *complex,
                                  ndt_cell_flags *written) {
    NDT_TRY(ndt_cell_flags_create(arena, complex, written));
    for (size_t i = 0; i < complex->features.count; i++) {
        ndt_cell_flags_raise(written, complex->features.items[i].stated.cells);
    }
    int highest = ndt_complex_dimension(complex);
    if ((complex->features.count == 0 || complex->implied_features) && highest >= 0) {
        memset(written->of[highest], true, ndt_complex_cell_count(complex, highest));
    }
    ndt_cell_flags_close(written, complex);
    size_t unused = 0;
    for (int dimension = 0; dimension <= highest; dimension++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, dimension); i++) {
            unused += !written->of[dimension][i];
        }
    }
    if (unused > 0) {
        ndt_warn(complex->context, "not written: %zu cell%s that no feature uses", unused,
                 unused == 1 ? "" : "s");
    }
    return NDT_OK;
}

void ndt_warn_of_losses(const ndt_complex *complex) {
    for (size_t i = 0; i < complex->lost.count; i++) {
        ndt_warn(complex->context, "not written: %s", complex->lost.items[i]);
    }
}
