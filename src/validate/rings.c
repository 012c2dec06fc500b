/* One search for segments that meet finds what crosses or overlaps, and collects the points where
 * two rings touch. Rings that do not cross are then nested or apart, which a ray from each hole
 * decides. The interior falls apart exactly when rings and touching points form a cycle. */
#include "validate/rings.h"

#include "base/boxes.h"
#include "base/sets.h"
#include "base/sort.h"
#include "exact/contact.h"

#include <math.h>

/* A ring passes through a point that another ring touches. */
typedef struct touch {
    uint32_t point, ring;
} touch;

/* Segment i runs from corner i to corner next[i]. */
typedef struct polygon {
    ndt_arena *arena;
    const ndt_points *points;
    ndt_lists rings;
    uint32_t *next, *ring_of;
    ndt_boxes boxes;
    NDT_ARRAY(touch) touches;
    ndt_ring_finding *finding;
    ndt_status status;
} polygon;

static int turn(const polygon *shape, uint32_t a, uint32_t b, uint32_t c) {
    return ndt_orient2(shape->points, 0, 1, a, b, c);
}

static bool coincide(const polygon *shape, uint32_t a, uint32_t b) {
    return ndt_compare_points(shape->points, a, b) == 0;
}

static uint32_t previous(ndt_lists rings, uint32_t ring, uint32_t corner) {
    return (corner == rings.start[ring] ? rings.start[ring + 1] : corner) - 1;
}

static uint32_t least_corner(const ndt_points *points, ndt_lists rings, uint32_t ring) {
    uint32_t least = rings.start[ring];
    for (uint32_t corner = least + 1; corner < rings.start[ring + 1]; corner++) {
        least = ndt_compare_points(points, corner, least) < 0 ? corner : least;
    }
    return least;
}

int ndt_ring_direction(const ndt_points *points, ndt_lists rings, uint32_t ring) {
    uint32_t least = least_corner(points, rings, ring);
    uint32_t after = least + 1 == rings.start[ring + 1] ? rings.start[ring] : least + 1;
    return ndt_orient2(points, 0, 1, previous(rings, ring, least), least, after);
}

/* A fault at `at`, or where the segments a and b cross if that is NDT_NONE. The lowest code wins.
 */
static void note_fault(polygon *shape, ndt_code code, const char *what, uint32_t a, uint32_t b,
                       uint32_t at) {
    if (shape->finding->code && shape->finding->code <= code) {
        return;
    }
    ndt_ring_finding *found = shape->finding;
    *found = (ndt_ring_finding){code, what, shape->ring_of[a], shape->ring_of[b], at, at, 0, false};
    if (at == NDT_NONE) {
        const double *p = ndt_point(shape->points, a),
                     *q = ndt_point(shape->points, shape->next[a]);
        const double *r = ndt_point(shape->points, b),
                     *s = ndt_point(shape->points, shape->next[b]);
        double before = fabs((s[0] - r[0]) * (p[1] - r[1]) - (s[1] - r[1]) * (p[0] - r[0]));
        double after = fabs((s[0] - r[0]) * (q[1] - r[1]) - (s[1] - r[1]) * (q[0] - r[0]));
        found->from = a;
        found->to = shape->next[a];
        found->share = before > 0 ? before / (before + after) : 0;
    }
}

/* The corners before and after `point` on the ring of a segment that holds it, but not at its end.
 */
static void find_neighbours(const polygon *shape, uint32_t segment, uint32_t point,
                            uint32_t around[2]) {
    bool at_start = coincide(shape, segment, point);
    around[0] = at_start ? previous(shape->rings, shape->ring_of[segment], segment) : segment;
    around[1] = shape->next[segment];
}

static bool is_left_of_path(const polygon *shape, const uint32_t around[2], uint32_t point,
                            uint32_t query) {
    bool left_before = turn(shape, around[0], point, query) > 0;
    bool left_after = turn(shape, point, around[1], query) > 0;
    return turn(shape, around[0], point, around[1]) > 0 ? left_before && left_after
                                                        : left_before || left_after;
}

static void judge_touch(polygon *shape, uint32_t a, uint32_t b, uint32_t point) {
    if (coincide(shape, shape->next[a], point) || coincide(shape, shape->next[b], point)) {
        return; /* the segment that starts there has the same touch */
    }
    uint32_t around_a[2], around_b[2];
    find_neighbours(shape, a, point, around_a);
    find_neighbours(shape, b, point, around_b);
    if (is_left_of_path(shape, around_a, point, around_b[0]) !=
        is_left_of_path(shape, around_a, point, around_b[1])) {
        note_fault(shape, NDT_INTERSECTION_RINGS, "cross", a, b, point);
    } else if (NDT_PUSH(shape->arena, &shape->touches, (touch){point, shape->ring_of[a]}) ||
               NDT_PUSH(shape->arena, &shape->touches, (touch){point, shape->ring_of[b]})) {
        shape->status = NDT_OUT_OF_MEMORY;
    }
}

static bool judge_segments(void *data, uint32_t a, uint32_t b) {
    polygon *shape = data;
    bool one_ring = shape->ring_of[a] == shape->ring_of[b];
    bool adjacent = shape->next[a] == b || shape->next[b] == a;
    uint32_t first[2] = {a, shape->next[a]}, second[2] = {b, shape->next[b]}, at = NDT_NONE;
    if ((!one_ring && shape->finding->code) ||
        (adjacent && turn(shape, a, first[1], first[1] == b ? second[1] : b) != 0)) {
        return true;
    }
    ndt_contact contact = ndt_segments_contact(shape->points, first, second, &at);
    if (contact == NDT_CONTACT_NONE || (adjacent && contact == NDT_CONTACT_POINT)) {
        return true;
    }
    if (one_ring) {
        const char *what = contact == NDT_CONTACT_SEGMENT ? "runs back over itself"
                           : at == NDT_NONE               ? "crosses itself"
                                                          : "touches itself";
        note_fault(shape, NDT_RING_SELF_INTERSECTION, what, a, b, at);
        return false;
    }
    if (contact == NDT_CONTACT_POINT && at != NDT_NONE) {
        judge_touch(shape, a, b, at);
    } else {
        const char *what = contact == NDT_CONTACT_POINT ? "cross" : "share a segment";
        note_fault(shape, NDT_INTERSECTION_RINGS, what, a, b, at);
    }
    return shape->status == NDT_OK;
}

/* A ray in the direction of x, from a hair along the first segment of a hole. */
typedef struct ray {
    const polygon *shape;
    uint32_t start;
    uint8_t *odd; /* for each ring, whether the ray has crossed it an odd number of times */
    uint32_t odd_count;
} ray;

static bool is_above(const ray *cast, uint32_t corner) {
    const ndt_points *points = cast->shape->points;
    int order = ndt_compare_axis(points, 1, corner, cast->start);
    return (order ? order : ndt_compare_axis(points, 1, corner, cast->shape->next[cast->start])) >
           0;
}

static bool count_crossing(void *data, uint32_t segment) {
    ray *cast = data;
    const polygon *shape = cast->shape;
    uint32_t ring = shape->ring_of[segment], end = shape->next[segment];
    bool rises = is_above(cast, end);
    if (ring != shape->ring_of[cast->start] && rises != is_above(cast, segment)) {
        int side = turn(shape, segment, end, cast->start);
        side = side ? side : turn(shape, segment, end, shape->next[cast->start]);
        if ((side > 0) == rises) {
            cast->odd[ring] ^= 1;
            cast->odd_count += cast->odd[ring] ? 1 : (uint32_t)-1;
        }
    }
    return true;
}

static ndt_status judge_nesting(polygon *shape) {
    ndt_box_tree tree;
    NDT_TRY(ndt_box_tree_build(shape->arena, shape->boxes, &tree));
    uint8_t *odd = NDT_NEW_ZEROED(shape->arena, uint8_t, shape->rings.count);
    if (!odd) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t hole = 1; hole < shape->rings.count && !shape->finding->code; hole++) {
        uint32_t start = shape->rings.start[hole];
        const double *at = ndt_point(shape->points, start);
        ray cast = {shape, start, odd, 0};
        ndt_box_tree_search(&tree, (double[]){at[0], at[1], INFINITY, at[1]}, count_crossing,
                            &cast);
        if (!odd[0]) {
            note_fault(shape, NDT_INNER_RING_OUTSIDE, "lies outside the outer ring", start, start,
                       start);
        }
        odd[0] = 0;
        for (uint32_t other = 1; cast.odd_count > 1 && other < shape->rings.count; other++) {
            if (odd[other]) {
                note_fault(shape, NDT_INNER_RINGS_NESTED, "are holes, one inside the other", start,
                           shape->rings.start[other], start);
            }
        }
    }
    return NDT_OK;
}

static int by_place_and_ring(const void *data, uint32_t a, uint32_t b) {
    const polygon *shape = data;
    touch first = shape->touches.items[a], second = shape->touches.items[b];
    int order = ndt_compare_points(shape->points, first.point, second.point);
    return order ? order : (first.ring > second.ring) - (first.ring < second.ring);
}

static ndt_status judge_interior(polygon *shape) {
    uint32_t count = (uint32_t)shape->touches.count;
    uint32_t *order = ndt_sets_create(shape->arena, count);
    uint32_t *joined = ndt_sets_create(shape->arena, shape->rings.count);
    if (!order || !joined) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_sort(shape->arena, order, count, by_place_and_ring, shape));
    for (uint32_t i = 1; i < count; i++) {
        touch a = shape->touches.items[order[i - 1]], b = shape->touches.items[order[i]];
        if (a.ring != b.ring && coincide(shape, a.point, b.point) &&
            !ndt_sets_join(joined, a.ring, b.ring)) {
            note_fault(shape, NDT_POLYGON_INTERIOR_DISCONNECTED, "touch and cut the interior apart",
                       shape->rings.start[a.ring], shape->rings.start[b.ring], a.point);
        }
    }
    return NDT_OK;
}

static ndt_status link_segments(polygon *shape) {
    uint32_t count = shape->points->count;
    double *bounds = NDT_NEW(shape->arena, double, 4 * (size_t)count);
    shape->next = NDT_NEW(shape->arena, uint32_t, count);
    shape->ring_of = NDT_NEW(shape->arena, uint32_t, count);
    if (!bounds || !shape->next || !shape->ring_of) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t ring = 0; ring < shape->rings.count; ring++) {
        uint32_t first = shape->rings.start[ring], end = shape->rings.start[ring + 1];
        for (uint32_t i = first; i < end; i++) {
            shape->next[i] = i + 1 < end ? i + 1 : first;
            shape->ring_of[i] = ring;
            ndt_box_start(bounds + 4 * (size_t)i, ndt_point(shape->points, i), 2);
            ndt_box_widen(bounds + 4 * (size_t)i, ndt_point(shape->points, shape->next[i]), 2);
            if (coincide(shape, i, shape->next[i])) {
                note_fault(shape, NDT_RING_SELF_INTERSECTION,
                           "has an edge at right angles to its plane", i, i, i);
            }
        }
    }
    shape->boxes = (ndt_boxes){2, count, bounds};
    return NDT_OK;
}

/* Two rings that are the same overlap everywhere, so any fault between them shows it. */
static void recognise_duplicates(const polygon *shape) {
    ndt_ring_finding *found = shape->finding;
    uint32_t a = least_corner(shape->points, shape->rings, found->ring);
    uint32_t b = least_corner(shape->points, shape->rings, found->other_ring);
    bool forwards = coincide(shape, shape->next[a], shape->next[b]);
    uint32_t size = ndt_list_size(shape->rings, found->ring);
    bool same = size == ndt_list_size(shape->rings, found->other_ring);
    for (uint32_t i = 0; same && i < size; i++) {
        same = coincide(shape, a, b);
        a = shape->next[a];
        b = forwards ? shape->next[b] : previous(shape->rings, found->other_ring, b);
    }
    if (same) {
        found->code = NDT_DUPLICATED_RINGS;
        found->what = "are the same";
    }
}

ndt_status ndt_judge_rings(ndt_arena *arena, const ndt_points *points, ndt_lists rings,
                           ndt_ring_finding *finding) {
    ndt_arena_mark mark = ndt_arena_here(arena);
    polygon shape = {.arena = arena, .points = points, .rings = rings, .finding = finding};
    *finding = (ndt_ring_finding){0};
    NDT_TRY(link_segments(&shape));
    if (!finding->code) {
        NDT_TRY(ndt_box_pairs(arena, shape.boxes, judge_segments, &shape));
        NDT_TRY(shape.status);
    }
    if (finding->code == NDT_INTERSECTION_RINGS) {
        recognise_duplicates(&shape);
    }
    if (!finding->code && rings.count > 1) {
        NDT_TRY(judge_nesting(&shape));
    }
    if (!finding->code && shape.touches.count > 0) {
        finding->rings_touch = true;
        NDT_TRY(judge_interior(&shape));
    }
    ndt_arena_rewind(arena, mark);
    return NDT_OK;
}
