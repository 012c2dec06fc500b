#include "exact/point_set.h"

#include "exact/frame.h"
#include "exact/integers.h"
#include "exact/predicates.h"

#include <float.h>

typedef struct point_key {
    const ndt_points *points;
    uint32_t point;
} point_key;

static bool is_same_point(const void *key, uint32_t item) {
    const point_key *wanted = key;
    return ndt_compare_points(wanted->points, wanted->point, item) == 0;
}

uint32_t ndt_points_intern(ndt_table *table, const ndt_points *points, uint32_t point) {
    return ndt_table_intern(table, ndt_points_hash(points, point), is_same_point,
                            &(point_key){points, point}, point);
}

ndt_status ndt_point_set_start(ndt_point_set *set, ndt_arena *arena, const ndt_points *points,
                               uint32_t *first) {
    *set = (ndt_point_set){.arena = arena, .points = *points, .capacity = points->count};
    set->points.coordinates = ndt_arena_copy(arena, points->coordinates, points->count,
                                             (size_t)points->dimension * sizeof(double));
    if (points->exact) {
        set->points.exact = ndt_arena_copy(arena, points->exact, points->count, sizeof(mpz_srcptr));
    }
    if (!set->points.coordinates || (points->exact && !set->points.exact)) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_table_reserve(arena, &set->table, points->count));
    for (uint32_t i = 0; i < points->count; i++) {
        first[i] = ndt_points_intern(&set->table, points, i);
    }
    return NDT_OK;
}

static ndt_status make_room(ndt_point_set *set) {
    ndt_points *points = &set->points;
    if (points->count < set->capacity) {
        return NDT_OK;
    }
    if (points->count >= INT32_MAX) {
        return NDT_FAIL(set->arena->context, NDT_LIMIT_EXCEEDED, "the result has too many points");
    }
    size_t capacity = set->capacity + set->capacity / 2 + 16;
    points->coordinates = ndt_arena_grow(set->arena, points->coordinates, set->capacity, capacity,
                                         (size_t)points->dimension * sizeof(double));
    if (points->exact && points->coordinates) {
        points->exact =
            ndt_arena_grow(set->arena, points->exact, set->capacity, capacity, sizeof(mpz_srcptr));
        NDT_TRY(points->exact ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    set->capacity = capacity;
    return points->coordinates ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* Cutting a coordinate to a double takes less than its last bit. */
static ndt_status leave_lattice(ndt_point_set *set) {
    ndt_points *points = &set->points;
    double reach = 1;
    for (size_t i = 0; i < (size_t)points->count * (size_t)points->dimension; i++) {
        reach = NDT_MAX(reach, fabs(points->coordinates[i]));
    }
    points->exact = NDT_NEW_ZEROED(set->arena, mpz_srcptr, set->capacity);
    points->slack = reach * DBL_EPSILON;
    return points->exact ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_point_set_add(ndt_point_set *set, mpz_t *row, uint32_t *point) {
    ndt_points *points = &set->points;
    int dimension = points->dimension;
    NDT_TRY(make_room(set));
    NDT_TRY(ndt_table_reserve(set->arena, &set->table, 1));
    ndt_integers_reduce(row, dimension + 1);
    bool whole = mpz_cmp_ui(row[dimension], 1) == 0;
    if (!whole && !points->exact) {
        NDT_TRY(leave_lattice(set));
    }
    /* The point stands in the next free place while the table looks for its equal. */
    uint32_t fresh = points->count;
    double *coordinates = points->coordinates + (size_t)fresh * (size_t)dimension;
    mpz_t quotient;
    mpz_init(quotient);
    for (int axis = 0; axis < dimension; axis++) {
        coordinates[axis] =
            whole ? mpz_get_d(row[axis]) : ndt_cut_fraction(quotient, row[axis], row[dimension], 0);
    }
    mpz_clear(quotient);
    if (points->exact) {
        points->exact[fresh] = whole ? NULL : row[0];
    }
    *point = ndt_points_intern(&set->table, points, fresh);
    points->count += *point == fresh;
    return *point == fresh && !whole
               ? ndt_integers_keep(set->arena, row, dimension + 1, &points->exact[fresh])
               : NDT_OK;
}
