/* What the writers of nested lists share: the walk over a source, and the list of vertices. */
#ifndef NDT_FORMATS_WRITING_H
#define NDT_FORMATS_WRITING_H

#include "base/output.h"
#include "model/source.h"

typedef struct ndt_writing {
    ndt_source *source;
    ndt_output *output;
    const char *lod;           /* the level of detail that is wanted, or NULL */
    ndt_arena arena, scratch;  /* for the whole file, and for one feature */
    NDT_ARRAY(ndt_text) noted; /* the warnings that were given */
    size_t faults;
    bool keeps_features; /* whether `scratch` holds all of them, rather than the latest */
} ndt_writing;

static inline void ndt_put(const ndt_writing *job, const char *string) {
    ndt_output_string(job->output, string);
}

/* Writes a number exactly if it is a decimal, and else as the nearest double. */
ndt_status ndt_put_number(ndt_writing *job, ndt_number number);

/* Writes three numbers with `separator` between them. */
ndt_status ndt_put_point(ndt_writing *job, const ndt_number *point, const char *separator);

/* Gives a warning, unless it was given before or many others were. */
ndt_status ndt_warn_once(ndt_writing *job, const char *format, ...) NDT_PRINTF(2, 3);

static inline ndt_status ndt_lose_if(ndt_writing *job, bool present, const char *what) {
    return present ? ndt_warn_once(job, "not written: %s", what) : NDT_OK;
}

/* For a format that holds nothing of a geometry but its boundaries. */
static inline ndt_status ndt_lose_all_but_shape(ndt_writing *job, const ndt_geometry *geometry) {
    NDT_TRY(ndt_lose_if(job, geometry->lod.size > 0, "levels of detail"));
    return ndt_lose_if(job, geometry->labels.values || geometry->members.count > 0,
                       "semantics and appearance");
}

/* Passes each feature to `put`, with only the geometries that are wanted. One that cannot be read
 * gets a warning instead, and counts as a fault. */
typedef ndt_status ndt_feature_writer(void *writer, const ndt_feature *feature);
ndt_status ndt_put_features(ndt_writing *job, ndt_feature_writer *put, void *writer);

/* The vertices that a file or a line gets, each point once. */
typedef struct ndt_vertex_pool {
    ndt_arena *arena;
    const ndt_transform *transform; /* under which the numbers stand, or NULL */
    NDT_ARRAY(ndt_number) numbers;
    ndt_table table;
} ndt_vertex_pool;

/* A vertex's numbers under the pool's transform, in the scratch arena. */
ndt_status ndt_pool_convert(ndt_writing *job, const ndt_vertex_pool *pool,
                            const ndt_vertices *vertices, uint32_t vertex, ndt_number *point);

/* Finds or adds a vertex. */
ndt_status ndt_pool_index(ndt_writing *job, ndt_vertex_pool *pool, const ndt_vertices *vertices,
                          uint32_t vertex, uint32_t *index);

/* Adds a feature's vertices in the order of their list, which decides how they snap. */
ndt_status ndt_pool_feature(ndt_writing *job, ndt_vertex_pool *pool, const ndt_feature *feature);

#endif
