#include "support/plane.h"

#include <math.h>
#include <string.h>

ndt_points plane_points(ndt_arena *arena, size_t capacity) {
    ndt_points points = {.dimension = 2, .coordinates = NDT_NEW(arena, double, 2 * capacity)};
    REQUIRE(points.coordinates);
    return points;
}

void plane_add(ndt_points *points, double x, double y) {
    double *point = points->coordinates + 2 * (size_t)points->count++;
    point[0] = round(x);
    point[1] = round(y);
}

int64_t plane_area(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c) {
    const double *p = ndt_point(points, a), *q = ndt_point(points, b), *r = ndt_point(points, c);
    return (int64_t)(q[0] - p[0]) * (int64_t)(r[1] - p[1]) -
           (int64_t)(q[1] - p[1]) * (int64_t)(r[0] - p[0]);
}

static bool separates(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    int64_t first = plane_area(points, a, b, c), second = plane_area(points, a, b, d);
    return (first < 0 && second > 0) || (first > 0 && second < 0);
}

bool plane_cross(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
    return separates(points, a, b, c, d) && separates(points, c, d, a, b);
}

bool plane_holds(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c) {
    const double *p = ndt_point(points, a), *q = ndt_point(points, b), *r = ndt_point(points, c);
    return plane_area(points, a, b, c) == 0 && (p[0] - r[0]) * (q[0] - r[0]) <= 0 &&
           (p[1] - r[1]) * (q[1] - r[1]) <= 0;
}

/* Whether the two edges at the last corner keep clear of the rest of the ring. */
static bool last_corner_fits(const ndt_points *ring) {
    uint32_t last = ring->count - 1;
    for (uint32_t i = 0; i + 1 < last; i++) {
        if (plane_holds(ring, i, i + 1, last) || plane_holds(ring, last - 1, last, i) ||
            plane_holds(ring, last, 0, i + 1) || plane_cross(ring, i, i + 1, last - 1, last) ||
            plane_cross(ring, i, i + 1, last, 0)) {
            return false;
        }
    }
    return true;
}

ndt_points plane_random_ring(ndt_arena *arena, test_random *random, uint32_t most, int size) {
    ndt_points ring = plane_points(arena, most + 1);
    plane_add(&ring, 0, 0);
    plane_add(&ring, (double)random_between(random, 1, size), 0);
    for (uint32_t tries = 0; ring.count < 3 || (ring.count < most && tries < 20 * most); tries++) {
        plane_add(&ring, ring.coordinates[0], ring.coordinates[1]);
        memmove(ring.coordinates, ring.coordinates + 2, 2 * sizeof(double) * --ring.count);
        plane_add(&ring, (double)random_between(random, 0, size),
                  (double)random_between(random, 0, size));
        ring.count -= !last_corner_fits(&ring);
    }
    return ring;
}

static void add_circle(ndt_points *points, uint32_t count, double roughness) {
    test_random random = {1};
    for (uint32_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * i / count;
        double radius = 1e9 - roughness * random_below(&random, 1000);
        plane_add(points, radius * cos(angle), radius * sin(angle));
    }
}

static void add_comb(ndt_points *points, uint32_t teeth) {
    for (uint32_t i = 0; i < teeth; i++) {
        plane_add(points, 4.0 * i, 0);
        plane_add(points, 4.0 * i + teeth, teeth);
        plane_add(points, 4.0 * i + teeth + 2, teeth);
        plane_add(points, 4.0 * i + 2, 0);
    }
    plane_add(points, 4.0 * teeth, -1);
    plane_add(points, 0, -1);
}

static void add_square(ndt_points *points, double x, double y, double side) {
    plane_add(points, x, y);
    plane_add(points, x + side, y);
    plane_add(points, x + side, y + side);
    plane_add(points, x, y + side);
}

static void add_grid(ndt_points *points, uint32_t side) {
    add_square(points, -1, -1, 2.0 * side + 1);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            add_square(points, 2.0 * column, 2.0 * row, 1);
        }
    }
}

static void add_vault(ndt_points *points, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        plane_add(points, 1e9 * cos(M_PI * i / count), 5e8 * sin(M_PI * i / count));
    }
    plane_add(points, -1e9, 0);
    plane_add(points, 1e9, 0);
    plane_add(points, 0, -10);
    plane_add(points, 2e9, -10);
}

plane_polygon plane_make(ndt_arena *arena, plane_shape shape, uint32_t count) {
    static const char *const names[] = {"circle", "comb", "grid", "vault", "coast"};
    ndt_points points = plane_points(arena, (size_t)count + 4);
    if (shape == PLANE_COMB) {
        add_comb(&points, count / 4);
    } else if (shape == PLANE_GRID) {
        add_grid(&points, (uint32_t)sqrt(count / 4.0));
    } else if (shape == PLANE_VAULT) {
        add_vault(&points, count);
    } else {
        add_circle(&points, count, shape == PLANE_COAST ? 1e8 / count : 0);
    }
    uint32_t rings = shape == PLANE_GRID ? points.count / 4 : 1;
    uint32_t *start = NDT_NEW(arena, uint32_t, rings + 1);
    REQUIRE(start);
    for (uint32_t ring = 0; ring <= rings; ring++) {
        start[ring] = points.count / rings * ring;
    }
    return (plane_polygon){names[shape], points, {start, rings}};
}
