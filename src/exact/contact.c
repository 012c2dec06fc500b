/* Two triangles in different planes each cut the line common to the planes in an interval, and two
 * orientation tests compare the ends of those (Guigue and Devillers, 2003). Two in one plane share
 * an area unless the line of one of their sides parts them. */
#include "exact/contact.h"

/* For segments on one line, along which the lexicographic order runs. `b` may be a single point. */
static ndt_contact collinear_contact(const ndt_points *points, const uint32_t a[2],
                                     const uint32_t b[2], uint32_t *at) {
    bool a_rises = ndt_compare_points(points, a[0], a[1]) < 0;
    bool b_rises = ndt_compare_points(points, b[0], b[1]) < 0;
    uint32_t a_low = a[!a_rises], a_high = a[a_rises], b_low = b[!b_rises], b_high = b[b_rises];
    uint32_t low = ndt_compare_points(points, a_low, b_low) < 0 ? b_low : a_low;
    uint32_t high = ndt_compare_points(points, a_high, b_high) < 0 ? a_high : b_high;
    int order = ndt_compare_points(points, low, high);
    *at = low;
    return order < 0 ? NDT_CONTACT_SEGMENT : order == 0 ? NDT_CONTACT_POINT : NDT_CONTACT_NONE;
}

ndt_contact ndt_segments_contact(const ndt_points *points, const uint32_t a[2], const uint32_t b[2],
                                 uint32_t *at) {
    int b0 = ndt_orient2(points, 0, 1, a[0], a[1], b[0]);
    int b1 = ndt_orient2(points, 0, 1, a[0], a[1], b[1]);
    if (b0 == b1) {
        return b0 == 0 ? collinear_contact(points, a, b, at) : NDT_CONTACT_NONE;
    }
    int a0 = ndt_orient2(points, 0, 1, b[0], b[1], a[0]);
    int a1 = ndt_orient2(points, 0, 1, b[0], b[1], a[1]);
    if (a0 == a1) {
        return NDT_CONTACT_NONE;
    }
    *at = a0 == 0 ? a[0] : a1 == 0 ? a[1] : b0 == 0 ? b[0] : b1 == 0 ? b[1] : NDT_NONE;
    return NDT_CONTACT_POINT;
}

/* The contact if a side of `a` has all of `b` on or beyond it, and else NDT_CONTACT_AREA. */
static ndt_contact contact_across_a_side(const ndt_space3 *space, ndt_triangle3 a,
                                         ndt_triangle3 b) {
    for (int i = 0; i < 3; i++) {
        uint32_t side[2] = {a.corners[i], a.corners[(i + 1) % 3]}, on_line[3] = {0}, at = 0;
        int count = 0, turn = 0;
        for (int j = 0; j < 3 && turn <= 0; j++) {
            uint32_t corner = b.corners[j];
            bool is_end = corner == side[0] || corner == side[1];
            turn = is_end ? 0 : ndt_plane3_turn(a.plane, space, side[0], side[1], corner);
            if (turn == 0) {
                on_line[count++] = corner;
            }
        }
        if (turn <= 0) {
            return count == 0
                       ? NDT_CONTACT_NONE
                       : collinear_contact(&space->points, side,
                                           (uint32_t[]){on_line[0], on_line[count - 1]}, &at);
        }
    }
    return NDT_CONTACT_AREA;
}

static bool is_corner(ndt_triangle3 triangle, uint32_t point) {
    const uint32_t *corners = triangle.corners;
    return (point == corners[0]) | (point == corners[1]) | (point == corners[2]);
}

/* Returns the sum of the sides: 3 in size if the plane misses the triangle, 2 if it only touches a
 * corner. */
static int find_sides(const ndt_space3 *space, ndt_triangle3 of, ndt_triangle3 against,
                      int sides[3]) {
    for (int i = 0; i < 3; i++) {
        uint32_t corner = of.corners[i];
        sides[i] = is_corner(against, corner) ? 0 : ndt_plane3_side(against.plane, space, corner);
    }
    return sides[0] + sides[1] + sides[2];
}

/* For a triangle `a` that touches the plane of `b` with one corner. */
static ndt_contact corner_contact(const ndt_space3 *space, ndt_triangle3 a, const int sides[3],
                                  ndt_triangle3 b) {
    uint32_t corner = a.corners[sides[0] == 0 ? 0 : sides[1] == 0 ? 1 : 2];
    for (int i = 0; i < 3 && !is_corner(b, corner); i++) {
        if (ndt_plane3_turn(b.plane, space, b.corners[i], b.corners[(i + 1) % 3], corner) < 0) {
            return NDT_CONTACT_NONE;
        }
    }
    return NDT_CONTACT_POINT;
}

/* The corner that is alone on its side of the plane. */
static int lone_corner(const int sides[3]) {
    if (sides[0] != 0 && sides[0] != sides[1] && sides[0] != sides[2]) {
        return 0;
    }
    return sides[1] != 0 && sides[1] != sides[0] && sides[1] != sides[2] ? 1 : 2;
}

static int orient_distinct(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c,
                           uint32_t d) {
    return a == c || a == d || b == c || b == d ? 0 : ndt_orient3(points, a, b, c, d);
}

static ndt_contact interval_contact(const ndt_points *points, ndt_triangle3 a, ndt_triangle3 b,
                                    int sides[2][3]) {
    int i = lone_corner(sides[0]), j = lone_corner(sides[1]);
    /* Read each triangle in the direction that puts the other's lone corner above it. */
    int a_step = sides[1][j] > 0 ? 1 : 2, b_step = sides[0][i] > 0 ? 1 : 2;
    uint32_t p = a.corners[i], q = a.corners[(i + a_step) % 3], r = a.corners[(i + 2 * a_step) % 3];
    uint32_t u = b.corners[j], v = b.corners[(j + b_step) % 3], w = b.corners[(j + 2 * b_step) % 3];
    int gap = orient_distinct(points, p, q, u, v);
    if (gap < 0) {
        gap = orient_distinct(points, p, r, w, u);
    }
    return gap < 0 ? NDT_CONTACT_SEGMENT : gap == 0 ? NDT_CONTACT_POINT : NDT_CONTACT_NONE;
}

ndt_contact ndt_triangles_contact(const ndt_space3 *space, ndt_triangle3 a, ndt_triangle3 b,
                                  int sides[2][3]) {
    int a_sum = find_sides(space, a, b, sides[0]);
    if (a_sum == 3 || a_sum == -3) {
        return NDT_CONTACT_NONE;
    }
    if (sides[0][0] == 0 && sides[0][1] == 0 && sides[0][2] == 0) {
        sides[1][0] = sides[1][1] = sides[1][2] = 0;
        ndt_contact contact = contact_across_a_side(space, a, b);
        return contact == NDT_CONTACT_AREA ? contact_across_a_side(space, b, a) : contact;
    }
    int b_sum = find_sides(space, b, a, sides[1]);
    if (b_sum == 3 || b_sum == -3) {
        return NDT_CONTACT_NONE;
    }
    if (a_sum == 2 || a_sum == -2) {
        return corner_contact(space, a, sides[0], b);
    }
    if (b_sum == 2 || b_sum == -2) {
        return corner_contact(space, b, sides[1], a);
    }
    return interval_contact(&space->points, a, b, sides);
}
