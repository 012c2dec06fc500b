#include "exact/plane3.h"

#include <float.h>
#include <math.h>

ndt_space3 ndt_space3_of(ndt_points points) {
    ndt_space3 space = {.points = points};
    for (uint32_t i = 0; i < points.count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            double size = fabs(points.coordinates[3 * (size_t)i + (size_t)axis]);
            space.reach[axis] = NDT_MAX(space.reach[axis], size);
        }
    }
    return space;
}

/* A cross product in doubles. For each component, `size` is the sum of the sizes of its two terms,
 * and `drift` bounds what the points' own slack can change it by. */
typedef struct cross_product {
    double value[3], size[3], drift[3];
} cross_product;

static inline cross_product cross(const ndt_points *points, uint32_t a, uint32_t b, uint32_t c) {
    const double *p = ndt_point(points, a), *q = ndt_point(points, b), *r = ndt_point(points, c);
    double u[3] = {q[0] - p[0], q[1] - p[1], q[2] - p[2]};
    double v[3] = {r[0] - p[0], r[1] - p[1], r[2] - p[2]};
    double slack = 2 * points->slack;
    cross_product product;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        double left = u[j] * v[k], right = u[k] * v[j];
        product.value[i] = left - right;
        product.size[i] = fabs(left) + fabs(right);
        product.drift[i] = slack * (fabs(u[j]) + fabs(v[k]) + fabs(u[k]) + fabs(v[j]) + 2 * slack);
    }
    return product;
}

/* No term or partial sum of normal . point - offset is larger than `size`. On the lattice they are
 * all integers, so below 2^53 nothing is rounded. Otherwise each term passes through at most eight
 * roundings; the factors leave room for those in the bound itself. */
static double side_error(const cross_product *normal, const ndt_space3 *space) {
    double size = 0, drift = 0, slack = 2 * space->points.slack;
    for (int i = 0; i < 3; i++) {
        size += normal->size[i] * (2 * space->reach[i] + 1);
        drift += normal->drift[i] * (2 * space->reach[i] + slack) + normal->size[i] * slack;
    }
    if (slack == 0) {
        return size < 0x1p53 ? 0 : 8 * DBL_EPSILON * size;
    }
    return 8 * DBL_EPSILON * size + 2 * drift + DBL_MIN;
}

bool ndt_plane3_through(ndt_plane3 *plane, const ndt_space3 *space, uint32_t a, uint32_t b,
                        uint32_t c) {
    cross_product product = cross(&space->points, a, b, c);
    const double *normal = product.value, *at = ndt_point(&space->points, a);
    *plane = (ndt_plane3){.normal = {normal[0], normal[1], normal[2]},
                          .offset = normal[0] * at[0] + normal[1] * at[1] + normal[2] * at[2],
                          .error = side_error(&product, space),
                          .through = {a, b, c}};
    int steepest = fabs(normal[0]) > fabs(normal[1]) ? 0 : 1;
    steepest = fabs(normal[steepest]) > fabs(normal[2]) ? steepest : 2;
    for (int axis = steepest; axis < steepest + 3; axis++) {
        int x = (axis + 1) % 3, y = (axis + 2) % 3;
        int turn = plane->error == 0 ? (normal[axis % 3] > 0) - (normal[axis % 3] < 0)
                                     : ndt_orient2(&space->points, x, y, a, b, c);
        if (turn != 0) {
            plane->x = (uint8_t)(turn > 0 ? x : y);
            plane->y = (uint8_t)(turn > 0 ? y : x);
            return true;
        }
    }
    return false;
}

void ndt_plane3_reverse(ndt_plane3 *plane) {
    *plane = (ndt_plane3){.normal = {-plane->normal[0], -plane->normal[1], -plane->normal[2]},
                          .offset = -plane->offset,
                          .error = plane->error,
                          .through = {plane->through[0], plane->through[2], plane->through[1]},
                          .x = plane->y,
                          .y = plane->x};
}

/* Scaled so that its largest component is 1, since the exact one may be too small for a double. */
static void exact_normal(double normal[3], const ndt_points *points, const uint32_t corners[3]) {
    mpq_t sides[2][3], exact[3], term, largest;
    mpq_inits(term, largest, NULL);
    for (int axis = 0; axis < 3; axis++) {
        mpq_inits(sides[0][axis], sides[1][axis], exact[axis], NULL);
        ndt_points_local(term, points, corners[0], axis);
        for (int side = 0; side < 2; side++) {
            ndt_points_local(sides[side][axis], points, corners[side + 1], axis);
            mpq_sub(sides[side][axis], sides[side][axis], term);
        }
    }
    for (int i = 0; i < 3; i++) {
        mpq_mul(exact[i], sides[0][(i + 1) % 3], sides[1][(i + 2) % 3]);
        mpq_mul(term, sides[0][(i + 2) % 3], sides[1][(i + 1) % 3]);
        mpq_sub(exact[i], exact[i], term);
        mpq_abs(term, exact[i]);
        if (mpq_cmp(term, largest) > 0) {
            mpq_set(largest, term);
        }
    }
    for (int i = 0; i < 3; i++) {
        if (mpq_sgn(largest) != 0) {
            mpq_div(exact[i], exact[i], largest);
        }
        normal[i] = mpq_get_d(exact[i]);
        mpq_clears(sides[0][i], sides[1][i], exact[i], NULL);
    }
    mpq_clears(term, largest, NULL);
}

void ndt_triangle_normal(double normal[3], const ndt_points *points, const uint32_t corners[3]) {
    cross_product product = cross(points, corners[0], corners[1], corners[2]);
    double length = 0, error = 0;
    for (int i = 0; i < 3; i++) {
        bool rounded = points->slack > 0 || product.size[i] >= 0x1p53;
        normal[i] = product.value[i];
        length += fabs(normal[i]);
        error += rounded ? 4 * DBL_EPSILON * product.size[i] + product.drift[i] + DBL_MIN : 0;
    }
    if (error > 0x1p-30 * length) {
        exact_normal(normal, points, corners);
    }
}
