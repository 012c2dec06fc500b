/* The cells of one feature as nested lists of vertices. */
#include "complex/export.h"
#include "complex/ridges.h"
#include "complex/simple.h"
#include "model/boundaries.h"

typedef struct lister {
    ndt_arena *arena;
    const ndt_complex *complex;
    const ndt_complex_feature *feature;
    ndt_boundaries_builder lists;
    ndt_table labels;   /* positions among the feature's, by cell */
    ndt_indices values; /* the surface of each point, line or face so far */
    uint32_t sought;    /* a cell, as the key to `labels` */
} lister;

static bool labels_sought(const void *key, uint32_t label) {
    const lister *job = key;
    return job->feature->labels[label].cell.index == job->sought;
}

static ndt_status file_labels(lister *job, int dimension) {
    const ndt_complex_feature *feature = job->feature;
    NDT_TRY(ndt_table_reserve(job->arena, &job->labels, feature->label_count));
    for (uint32_t i = 0; i < feature->label_count; i++) {
        job->sought = feature->labels[i].cell.index;
        if (feature->labels[i].cell.dimension == dimension) {
            ndt_table_intern(&job->labels, ndt_hash_word(0, job->sought), labels_sought, job, i);
        }
    }
    return NDT_OK;
}

static ndt_status add_value(lister *job, ndt_cell cell) {
    job->sought = cell.index;
    uint32_t label = ndt_table_find(&job->labels, ndt_hash_word(0, cell.index), labels_sought, job);
    return NDT_PUSH(job->arena, &job->values,
                    label == NDT_NONE ? NDT_NONE : job->feature->labels[label].surface);
}

static ndt_status add_point(lister *job, ndt_cell vertex) {
    NDT_TRY(NDT_PUSH(job->arena, &job->lists.corners, vertex.index));
    return add_value(job, vertex);
}

static ndt_status add_line(lister *job, ndt_cell edge) {
    const uint32_t ends[] = {ndt_start_of(job->complex, edge), ndt_end_of(job->complex, edge)};
    NDT_TRY(ndt_boundaries_add_ring(job->arena, &job->lists, ends, 2));
    NDT_TRY(ndt_boundaries_end(job->arena, &job->lists, NDT_FACE_LEVEL));
    return add_value(job, edge);
}

static ndt_status add_face(lister *job, ndt_cell face) {
    ndt_cycles rings;
    NDT_TRY(ndt_face_rings(job->arena, job->complex, face, &rings));
    for (uint32_t i = 0; i < rings.lists.count; i++) {
        NDT_TRY(ndt_boundaries_add_ring(job->arena, &job->lists, rings.items + rings.lists.start[i],
                                        ndt_list_size(rings.lists, i)));
    }
    NDT_TRY(ndt_boundaries_end(job->arena, &job->lists, NDT_FACE_LEVEL));
    return add_value(job, face);
}

static ndt_status add_solid(lister *job, ndt_cell solid) {
    ndt_cell_pieces shells;
    NDT_TRY(ndt_simple_boundaries(job->arena, job->complex, solid, &shells));
    for (size_t i = 0; i < shells.count; i++) {
        for (size_t j = 0; j < shells.items[i].count; j++) {
            NDT_TRY(add_face(job, shells.items[i].items[j]));
        }
        NDT_TRY(ndt_boundaries_end(job->arena, &job->lists, NDT_SHELL_LEVEL));
    }
    return ndt_boundaries_end(job->arena, &job->lists, NDT_SOLID_LEVEL);
}

/* Whether the facets that the cells share join them all. */
static ndt_status check_joined(const lister *job, bool *joined) {
    uint32_t parts = (uint32_t)job->feature->cells.count,
             *sets = ndt_sets_create(job->arena, parts);
    ndt_ridges facets;
    NDT_TRY(sets ? ndt_ridges_find(job->arena, job->complex, job->feature->cells, &facets)
                 : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < facets.lists.count; i++) {
        for (uint32_t j = 1; j < ndt_list_size(facets.lists, i); j++) {
            parts -= ndt_sets_join(sets, ndt_ridge_member(&facets, i, 0)->facet,
                                   ndt_ridge_member(&facets, i, j)->facet);
        }
    }
    *joined = parts == 1;
    return NDT_OK;
}

static bool was(const lister *job, ndt_geometry_kind kind) {
    const char *stated = job->feature->geometry;
    return stated && strcmp(stated, ndt_geometry_kind_name(kind)) == 0;
}

/* Cells are a composite if they were one whole, and still hang together. */
static ndt_status choose_kind(const lister *job, int dimension, ndt_geometry_kind *kind) {
    static const ndt_geometry_kind loose[] = {NDT_MULTI_POINT, NDT_MULTI_LINE_STRING,
                                              NDT_MULTI_SURFACE, NDT_MULTI_SOLID};
    ndt_geometry_kind composite = dimension == 2 ? NDT_COMPOSITE_SURFACE : NDT_COMPOSITE_SOLID;
    *kind = loose[dimension];
    if (dimension < 2 || was(job, *kind)) {
        return NDT_OK;
    }
    if (dimension == 3 && job->feature->cells.count == 1 && !was(job, composite)) {
        *kind = NDT_SOLID;
    } else if (was(job, composite) || (dimension == 3 && was(job, NDT_SOLID))) {
        bool joined = false;
        NDT_TRY(check_joined(job, &joined));
        *kind = joined ? composite : *kind;
    }
    return NDT_OK;
}

ndt_status ndt_export_geometry(ndt_arena *arena, const ndt_complex *complex,
                               const ndt_complex_feature *feature, ndt_geometry *geometry) {
    static ndt_status (*const add[])(lister *, ndt_cell) = {add_point, add_line, add_face,
                                                            add_solid};
    static const ndt_nesting still_open[] = {NDT_RING_LEVEL, NDT_SHELL_LEVEL, NDT_SHELL_LEVEL,
                                             NDT_NESTING_LEVELS};
    lister job = {arena, complex, .feature = feature};
    int dimension = ndt_dimension_of(feature->cells);
    NDT_TRY(ndt_boundaries_begin(arena, &job.lists, feature->cells.count));
    NDT_TRY(file_labels(&job, NDT_MIN(dimension, 2)));
    for (size_t i = 0; i < feature->cells.count; i++) {
        NDT_TRY(add[dimension](&job, feature->cells.items[i]));
    }
    NDT_TRY(ndt_boundaries_end_outwards(arena, &job.lists, still_open[dimension]));
    *geometry = (ndt_geometry){.lod = ndt_text_of(feature->lod ? feature->lod : ""),
                               .boundaries = ndt_boundaries_built(&job.lists)};
    if (feature->surfaces && job.labels.count > 0) {
        geometry->labels.surfaces = ndt_text_of(feature->surfaces);
        geometry->labels.values = job.values.items;
    }
    return choose_kind(&job, dimension, &geometry->kind);
}
