#include "formats/output/writing.h"

#include "exact/rounding.h"
#include "model/grid.h"
#include "model/lod.h"

ndt_status ndt_put_number(ndt_writing *job, ndt_number number) {
    if (ndt_number_is_decimal(number) && ndt_number_places(number) == 0) {
        ndt_output_integer(job->output, ndt_number_digits(number));
        return NDT_OK;
    }
    ndt_arena_mark mark = ndt_arena_here(&job->scratch);
    const char *text = ndt_number_text(&job->scratch, number);
    if (!text) {
        return NDT_OUT_OF_MEMORY;
    }
    ndt_put(job, strchr(text, '/') ? ndt_double_text(ndt_round_number(number)).string : text);
    ndt_arena_rewind(&job->scratch, mark);
    return NDT_OK;
}

ndt_status ndt_put_point(ndt_writing *job, const ndt_number *point, const char *separator) {
    for (int axis = 0; axis < 3; axis++) {
        ndt_put(job, axis > 0 ? separator : "");
        NDT_TRY(ndt_put_number(job, point[axis]));
    }
    return NDT_OK;
}

ndt_status ndt_warn_once(ndt_writing *job, const char *format, ...) {
    enum {
        MOST_WARNINGS = 32,
    };
    va_list values;
    va_start(values, format);
    const char *warning = ndt_format_list(&job->scratch, format, values);
    va_end(values);
    NDT_TRY(warning ? NDT_OK : NDT_OUT_OF_MEMORY);
    warning = job->noted.count < MOST_WARNINGS ? warning : "not written: other members";
    for (size_t i = 0; i < job->noted.count; i++) {
        if (ndt_text_is(job->noted.items[i], warning)) {
            return NDT_OK;
        }
    }
    ndt_warn(job->source->context, "%s", warning);
    const char *copy = ndt_text_string(&job->arena, ndt_text_of(warning));
    return copy ? NDT_PUSH(&job->arena, &job->noted, ndt_text_of(copy)) : NDT_OUT_OF_MEMORY;
}

static ndt_status select_geometries(ndt_writing *job, ndt_object *object) {
    ndt_geometry *kept = NDT_NEW(&job->scratch, ndt_geometry, object->geometry_count);
    uint32_t count = 0;
    for (uint32_t i = 0; kept && i < object->geometry_count; i++) {
        const ndt_geometry *geometry = &object->geometries[i], *shape = geometry;
        if (geometry->kind == NDT_INSTANCE) {
            shape = &job->source->dataset.templates[geometry->instance.index];
        }
        if (ndt_lod_selects(job->lod, shape->lod)) {
            kept[count++] = *geometry;
        }
    }
    object->geometries = kept;
    object->geometry_count = count;
    return kept ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status select_lod(ndt_writing *job, ndt_feature *feature, size_t *selected) {
    ndt_object *objects =
        ndt_arena_copy(&job->scratch, feature->objects, feature->object_count, sizeof *objects);
    NDT_TRY(objects ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < feature->object_count; i++) {
        NDT_TRY(select_geometries(job, &objects[i]));
        *selected += objects[i].geometry_count;
    }
    feature->objects = objects;
    return NDT_OK;
}

ndt_status ndt_put_features(ndt_writing *job, ndt_feature_writer *put, void *writer) {
    size_t selected = 0;
    for (;;) {
        ndt_feature feature;
        if (!job->keeps_features) {
            ndt_arena_clear(&job->scratch);
        }
        NDT_TRY(ndt_source_read(job->source, &job->scratch, &feature));
        if (feature.object_count == 0) {
            break;
        }
        if (ndt_warn_if_faulty(job->source, &feature)) {
            job->faults++;
            continue;
        }
        NDT_TRY(job->lod ? select_lod(job, &feature, &selected) : NDT_OK);
        NDT_TRY(put(writer, &feature));
        NDT_TRY(ndt_output_status(job->output));
    }
    job->faults += ndt_warn_if_unselected(job->source, job->lod, selected);
    return NDT_OK;
}

ndt_status ndt_pool_convert(ndt_writing *job, const ndt_vertex_pool *pool,
                            const ndt_vertices *vertices, uint32_t vertex, ndt_number *point) {
    if (vertices->transform == pool->transform) {
        memcpy(point, vertices->numbers + 3 * (size_t)vertex, 3 * sizeof *point);
        return NDT_OK;
    }
    ndt_status status = NDT_OK;
    mpq_t value;
    mpq_init(value);
    for (int axis = 0; status == NDT_OK && axis < 3; axis++) {
        ndt_vertex_coordinate(value, vertices, vertex, axis);
        if (pool->transform) {
            ndt_to_grid(value, pool->transform, axis);
        }
        status = ndt_number_from_rational(&job->scratch, value, &point[axis]);
    }
    mpq_clear(value);
    return status;
}

typedef struct point_key {
    const ndt_vertex_pool *pool;
    ndt_number point[3];
} point_key;

static bool lies_at(const void *key, uint32_t index) {
    const point_key *wanted = key;
    const ndt_number *point = wanted->pool->numbers.items + 3 * (size_t)index;
    bool equal = true;
    for (int axis = 0; equal && axis < 3; axis++) {
        equal = ndt_number_compare(point[axis], wanted->point[axis]) == 0;
    }
    return equal;
}

ndt_status ndt_pool_index(ndt_writing *job, ndt_vertex_pool *pool, const ndt_vertices *vertices,
                          uint32_t vertex, uint32_t *index) {
    point_key key = {.pool = pool};
    NDT_TRY(ndt_pool_convert(job, pool, vertices, vertex, key.point));
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        hash = ndt_number_hash(hash, key.point[axis]);
    }
    uint32_t fresh = (uint32_t)pool->table.count;
    NDT_TRY(ndt_table_reserve(pool->arena, &pool->table, 1));
    *index = ndt_table_intern(&pool->table, hash, lies_at, &key, fresh);
    for (int axis = 0; *index == fresh && axis < 3; axis++) {
        NDT_TRY(ndt_number_copy(pool->arena, key.point[axis], &key.point[axis]));
        NDT_TRY(NDT_PUSH(pool->arena, &pool->numbers, key.point[axis]));
    }
    return NDT_OK;
}

ndt_status ndt_pool_feature(ndt_writing *job, ndt_vertex_pool *pool, const ndt_feature *feature) {
    ndt_indices used;
    NDT_TRY(ndt_feature_vertices(&job->scratch, feature, &used));
    for (size_t i = 0; i < used.count; i++) {
        uint32_t index = 0;
        NDT_TRY(ndt_pool_index(job, pool, feature->vertices, used.items[i], &index));
    }
    return NDT_OK;
}
