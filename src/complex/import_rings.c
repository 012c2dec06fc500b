/* Nested lists of vertices, as city models and meshes have them. A solid that the complex refuses
 * leaves its faces, and a face that it refuses leaves those edges and vertices that nothing uses.
 */
#include "complex/import.h"

typedef struct nesting {
    ndt_harvest *harvest;
    ndt_complex *complex;
    const ndt_boundaries *lists;
    ndt_cell *corners;
} nesting;

/* Multiplies a template's point by the matrix, and adds the reference point. */
static ndt_status place(ndt_arena *arena, const ndt_geometry *instance, ndt_number *point) {
    const ndt_number local[] = {point[0], point[1], point[2], ndt_number_decimal(1, 0)};
    ndt_status status = NDT_OK;
    mpq_t sum, entry, coordinate;
    mpq_inits(sum, entry, coordinate, NULL);
    for (int row = 0; status == NDT_OK && row < 3; row++) {
        ndt_vertex_coordinate(sum, instance->vertices, instance->boundaries.corners[0], row);
        for (int column = 0; column < 4; column++) {
            ndt_number_get(entry, instance->instance.matrix[4 * row + column]);
            ndt_number_get(coordinate, local[column]);
            mpq_mul(entry, entry, coordinate);
            mpq_add(sum, sum, entry);
        }
        status = ndt_number_from_rational(arena, sum, &point[row]);
    }
    mpq_clears(sum, entry, coordinate, NULL);
    return status;
}

static ndt_status add_corners(nesting *job, const ndt_geometry *shape,
                              const ndt_geometry *instance) {
    ndt_arena *arena = job->harvest->arena;
    uint32_t count = job->lists->rings.start[job->lists->rings.count], distinct = 0;
    uint32_t *ranks = NDT_NEW(arena, uint32_t, 2 * (size_t)count);
    job->corners = NDT_NEW(arena, ndt_cell, count);
    if (!ranks || !job->corners) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t *vertices = ranks + count;
    NDT_TRY(ndt_rank_distinct(arena, job->lists->corners, count, ranks, vertices, &distinct));
    for (uint32_t i = 0; i < distinct; i++) {
        ndt_number point[NDT_MAX_DIMENSION] = {0};
        ndt_cell vertex;
        NDT_TRY(ndt_real_point(arena, shape->vertices, vertices[i], point));
        NDT_TRY(instance ? place(arena, instance, point) : NDT_OK);
        NDT_TRY(ndt_complex_store_vertex(job->complex, point, false, &vertex));
        vertices[i] = vertex.index;
    }
    for (uint32_t i = 0; i < count; i++) {
        job->corners[i] = ndt_cell_at(0, vertices[ranks[i]]);
    }
    return NDT_OK;
}

/* Turns the refusal of a cell into a fault of the geometry. */
static ndt_status tolerate(const nesting *job, ndt_status status) {
    return status == NDT_BAD_INPUT
               ? ndt_harvest_fault(job->harvest, ndt_latest_cause(job->harvest->arena))
               : status;
}

static ndt_cells ring_at(const nesting *job, uint32_t ring) {
    return (ndt_cells){job->corners + job->lists->rings.start[ring],
                       ndt_list_size(job->lists->rings, ring)};
}

static ndt_status add_points(const nesting *job) {
    for (uint32_t i = 0; i < job->lists->rings.start[job->lists->rings.count]; i++) {
        NDT_TRY(ndt_harvest_cell(job->harvest, job->corners[i]));
        NDT_TRY(ndt_harvest_label(job->harvest, job->corners[i], i));
    }
    return NDT_OK;
}

static ndt_status add_line(const nesting *job, uint32_t line) {
    ndt_cells points = ring_at(job, line);
    size_t before = job->harvest->cells[1].count;
    for (size_t i = 1; i < points.count; i++) {
        if (points.items[i - 1].index != points.items[i].index) {
            ndt_cell edge;
            NDT_TRY(
                ndt_complex_store_edge(job->complex, points.items[i - 1], points.items[i], &edge));
            NDT_TRY(ndt_harvest_cell(job->harvest, edge));
            NDT_TRY(ndt_harvest_label(job->harvest, edge, line));
        }
    }
    if (job->harvest->cells[1].count > before) {
        return NDT_OK;
    }
    return tolerate(job,
                    ndt_refuse_cell(job->complex, &(ndt_cell_plan){.noun = "line", .number = line},
                                    1, "has no length", points.count ? points.items : NULL));
}

/* Appends the face to `faces`, unless it is refused. */
static ndt_status add_face(const nesting *job, uint32_t index, ndt_cell *faces, size_t *count) {
    uint32_t ring_count = ndt_list_size(job->lists->faces, index);
    ndt_cells *rings = NDT_NEW(job->harvest->arena, ndt_cells, ring_count);
    if (!rings) {
        return NDT_OUT_OF_MEMORY;
    }
    size_t corners = 0;
    for (uint32_t i = 0; i < ring_count; i++) {
        rings[i] = ring_at(job, job->lists->faces.start[index] + i);
        corners += rings[i].count;
    }
    ndt_cell_plan plan = {rings, ring_count, .noun = "face", .number = index};
    ndt_cell face;
    NDT_TRY(ndt_complex_store_face(job->complex, plan, &face));
    faces[(*count)++] = face;
    NDT_TRY(ndt_harvest_label(job->harvest, face, index));
    return ndt_record_of(job->complex, face)->count == corners
               ? NDT_OK
               : ndt_refuse_cell(job->complex, &plan, 2, "repeats a point or retraces an edge",
                                 NULL);
}

static ndt_status add_solid(const nesting *job, uint32_t index, bool is_solid) {
    const ndt_boundaries *lists = job->lists;
    const uint32_t *starts = lists->shells.start + lists->solids.start[index];
    uint32_t shell_count = ndt_list_size(lists->solids, index);
    ndt_cells *shells = NDT_NEW(job->harvest->arena, ndt_cells, shell_count);
    ndt_cell *faces = NDT_NEW(job->harvest->arena, ndt_cell, starts[shell_count] - starts[0]);
    if (!shells || !faces) {
        return NDT_OUT_OF_MEMORY;
    }
    size_t count = 0;
    for (uint32_t shell = 0; shell < shell_count; shell++) {
        size_t first = count;
        for (uint32_t face = starts[shell]; face < starts[shell + 1]; face++) {
            NDT_TRY(tolerate(job, add_face(job, face, faces, &count)));
        }
        shells[shell] = (ndt_cells){faces + first, count - first};
    }
    if (is_solid) {
        ndt_cell_plan plan = {shells, shell_count, .noun = "solid", .number = index};
        ndt_cell solid;
        ndt_status status = ndt_check_plan(job->complex, &plan, 3);
        status = status == NDT_OK ? ndt_complex_store(job->complex, plan, &solid) : status;
        if (status == NDT_OK) {
            return ndt_harvest_cell(job->harvest, solid);
        }
        NDT_TRY(tolerate(job, status));
    }
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_harvest_cell(job->harvest, faces[i]));
    }
    return NDT_OK;
}

static ndt_status keep_unused(const nesting *job, int dimension, uint32_t first) {
    for (uint32_t i = first; i < ndt_complex_cell_count(job->complex, dimension); i++) {
        if (ndt_complex_use_count(job->complex, ndt_cell_at(dimension, i)) == 0) {
            NDT_TRY(ndt_harvest_cell(job->harvest, ndt_cell_at(dimension, i)));
        }
    }
    return NDT_OK;
}

ndt_status ndt_harvest_boundaries(ndt_harvest *harvest, const ndt_geometry *shape,
                                  const ndt_geometry *instance) {
    nesting job = {harvest, harvest->complex, .lists = &shape->boundaries};
    uint32_t vertices = ndt_complex_cell_count(job.complex, 0);
    uint32_t edges = ndt_complex_cell_count(job.complex, 1);
    int dimension = ndt_dimension_of_geometry(shape);
    NDT_TRY(add_corners(&job, shape, instance));
    if (dimension == 0) {
        return add_points(&job);
    }
    for (uint32_t i = 0; i < (dimension == 1 ? job.lists->rings : job.lists->solids).count; i++) {
        NDT_TRY(dimension == 1 ? add_line(&job, i) : add_solid(&job, i, dimension == 3));
    }
    NDT_TRY(dimension > 1 ? keep_unused(&job, 1, edges) : NDT_OK);
    return keep_unused(&job, 0, vertices);
}
