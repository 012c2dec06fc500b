/* Points that grow in number, each stored once, for algorithms that construct new ones. */
#ifndef NDT_EXACT_POINT_SET_H
#define NDT_EXACT_POINT_SET_H

#include "base/hash.h"
#include "exact/points.h"

/* Files a point in a table that has room for it, and returns the first one filed in its place. */
uint32_t ndt_points_intern(ndt_table *table, const ndt_points *points, uint32_t point);

/* Adding a point may move the arrays of `points`. */
typedef struct ndt_point_set {
    ndt_arena *arena;
    ndt_points points;
    size_t capacity;
    ndt_table table;
} ndt_point_set;

/* Starts with a copy of `points`, in their frame and with their numbers. For each, `first` receives
 * the first point in the same place. */
ndt_status ndt_point_set_start(ndt_point_set *set, ndt_arena *arena, const ndt_points *points,
                               uint32_t *first);

/* Finds or adds the point with these numerators and positive denominator, which it reduces. The
 * point must lie within the box of those that the set started with. */
ndt_status ndt_point_set_add(ndt_point_set *set, mpz_t *row, uint32_t *point);

#endif
