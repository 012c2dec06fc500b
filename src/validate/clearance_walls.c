/* An obstacle is the Minkowski sum of a simplex and the cube. Each of its facets is the sum of a
 * face of the one and a face of the other, so it is parallel to some k corners of the simplex and
 * to all axes but k. The normal is a row of cofactors; it counts if no corner lies above it. */
#include "validate/clearance_walls.h"

#include "exact/linear.h"
#include "exact/predicates.h"
#include "exact/rounding.h"

#include <float.h>

void ndt_local_length(mpq_t local, const ndt_points *points, ndt_number length) {
    mpq_t unit;
    mpq_init(unit);
    ndt_points_unit(unit, points);
    ndt_number_get(local, length);
    mpq_div(local, local, unit);
    mpq_clear(unit);
}

void ndt_cube_init(ndt_cube *cube, const ndt_points *points, ndt_number tolerance,
                   const double *box) {
    int n = points->dimension;
    cube->points = points;
    mpq_init(cube->radius);
    ndt_local_length(cube->radius, points, tolerance);
    cube->rough_radius = ndt_round_rational(cube->radius);
    cube->small = mpz_cmp_d(mpq_numref(cube->radius), 0x1p53) < 0 &&
                  mpz_cmp_d(mpq_denref(cube->radius), 0x1p20) < 0;
    cube->numerator = cube->small ? mpz_get_d(mpq_numref(cube->radius)) : cube->rough_radius;
    cube->denominator = cube->small ? mpz_get_d(mpq_denref(cube->radius)) : 1;
    double reach = 1;
    for (int axis = 0; axis < n; axis++) {
        cube->extent[axis] = box[n + axis] - box[axis];
        reach = NDT_MAX(reach, NDT_MAX(-box[axis], box[n + axis]));
    }
    /* The roundings in a height add up to less than 2n + 6 times 2^-52 of the reach and radius. */
    cube->error = (2 * n + 6) * 0x1p-52 * (reach + cube->rough_radius) + points->slack;
}

/* Writes the true normal, but for a positive factor, for sense 1. */
static void find_cofactors(mpz_t *normal, const ndt_wall *wall) {
    const ndt_points *points = wall->cube->points;
    int last = wall->size - 1;
    ndt_matrix edges, minor;
    ndt_matrix_init(&edges, last, points->dimension + 1);
    ndt_matrix_init(&minor, last, last);
    for (int row = 0; row < last; row++) {
        ndt_points_difference(edges.at[row], points, wall->through[0], wall->through[row + 1]);
    }
    for (int omitted = 0; omitted <= last; omitted++) {
        for (int row = 0; row < last; row++) {
            for (int column = 0; column < last; column++) {
                int axis = wall->axes[column + (column >= omitted)];
                mpz_set(minor.at[row][column], edges.at[row][axis]);
            }
        }
        mpz_ptr cofactor = normal[wall->axes[omitted]];
        ndt_matrix_determinant(cofactor, &minor);
        mpz_mul_si(cofactor, cofactor, (last + omitted) % 2 ? -1 : 1);
    }
    ndt_matrix_clear(&minor);
    ndt_matrix_clear(&edges);
}

static void exact_row(mpz_t *row, const ndt_hyperplane *plane) {
    const ndt_wall *wall = (const ndt_wall *)plane;
    const ndt_cube *cube = wall->cube;
    int n = cube->points->dimension;
    for (int axis = 0; axis < n; axis++) {
        mpz_set_d(row[axis], wall->whole ? wall->sense * plane->normal[axis] : 0);
    }
    if (!wall->whole) {
        find_cofactors(row, wall);
    }
    /* normal . (x + radius * probe - point), times the denominators of the radius and the point */
    mpz_t point[NDT_MAX_DIMENSION + 1], step, scale;
    ndt_integers_init(point, n + 1);
    mpz_inits(step, scale, NULL);
    ndt_points_homogeneous(point, cube->points, wall->through[0]);
    mpz_mul(step, point[n], mpq_numref(cube->radius));
    mpz_mul(scale, point[n], mpq_denref(cube->radius));
    mpz_set_ui(row[n], 0);
    for (int axis = 0; axis < n; axis++) {
        mpz_mul_si(row[axis], row[axis], wall->sense);
        mpz_mul(point[axis], point[axis], mpq_denref(cube->radius));
        mpz_mul_si(point[n], step, wall->probe.at[axis]);
        mpz_sub(point[axis], point[n], point[axis]);
        mpz_addmul(row[n], row[axis], point[axis]);
        mpz_mul(row[axis], row[axis], scale);
    }
    mpz_clears(step, scale, NULL);
    ndt_integers_clear(point, n + 1);
}

/* The cofactors of up to three points on the lattice. Returns whether they are exact. */
static bool expand_normal(ndt_wall *wall) {
    const ndt_points *points = wall->cube->points;
    int size = wall->size;
    if (size > 3 || (size > 1 && !ndt_points_on_lattice(points, wall->through, (size_t)size))) {
        return false;
    }
    double edges[2][3], *normal = wall->plane.normal;
    const int *axes = wall->axes;
    for (int row = 0; row < size - 1; row++) {
        for (int i = 0; i < size; i++) {
            edges[row][i] = ndt_point(points, wall->through[row + 1])[axes[i]] -
                            ndt_point(points, wall->through[0])[axes[i]];
        }
    }
    if (size == 1) {
        normal[axes[0]] = 1;
    } else if (size == 2) {
        normal[axes[0]] = -edges[0][1];
        normal[axes[1]] = edges[0][0];
    }
    for (int i = 0; size == 3 && i < 3; i++) {
        int x = (i + 1) % 3, y = (i + 2) % 3;
        ndt_expansion area = ndt_expand2(edges[0][x], edges[0][y], edges[1][x], edges[1][y]);
        if (area.permanent >= 0x1p53) {
            return false;
        }
        normal[axes[i]] = area.value;
    }
    return true;
}

/* Any other normal, scaled down if doubles cannot hold it. Returns whether it is exact. */
static bool round_normal(ndt_wall *wall) {
    int n = wall->cube->points->dimension;
    mpz_t normal[NDT_MAX_DIMENSION];
    ndt_integers_init(normal, n);
    find_cofactors(normal, wall);
    long excess = 0;
    for (int axis = 0; axis < n; axis++) {
        excess = NDT_MAX(excess, (long)mpz_sizeinbase(normal[axis], 2) - DBL_MANT_DIG);
    }
    for (int axis = 0; axis < n; axis++) {
        long exponent = 0;
        double mantissa = mpz_get_d_2exp(&exponent, normal[axis]);
        wall->plane.normal[axis] = ldexp(mantissa, (int)NDT_MAX(exponent - excess, -DBL_MANT_DIG));
    }
    ndt_integers_clear(normal, n);
    return excess == 0;
}

void ndt_wall_make(ndt_wall *wall, const ndt_cube *cube, const uint32_t *facet, uint32_t corners,
                   uint32_t axes) {
    wall->cube = cube;
    wall->sense = 1;
    for (wall->size = 0; corners; corners &= corners - 1, axes &= axes - 1) {
        wall->through[wall->size] = facet[__builtin_ctz(corners)];
        wall->axes[wall->size++] = __builtin_ctz(axes);
    }
    ndt_hyperplane *plane = &wall->plane;
    memset(plane->normal, 0, sizeof plane->normal);
    bool exact = expand_normal(wall) || round_normal(wall);
    double tallest = 0;
    plane->norm = 0;
    for (int axis = 0; axis < cube->points->dimension; axis++) {
        plane->normal[axis] *= cube->denominator; /* so that the offset is an integer too */
        plane->norm += fabs(plane->normal[axis]);
        tallest += fabs(plane->normal[axis]) * cube->extent[axis];
    }
    wall->whole = exact && !cube->points->exact && NDT_MAX(tallest, 2 * plane->norm) < 0x1p53;
    plane->error = plane->norm * cube->error;
    /* An error below 1 leaves no term of the offset large enough to be rounded. */
    plane->exact = wall->whole && cube->small && plane->error < 1 ? NULL : exact_row;
    ndt_wall_set_probe(wall, (ndt_probe){{0}});
}

int ndt_wall_side(const ndt_wall *wall, uint32_t point) {
    uint32_t simplex[NDT_MAX_DIMENSION + 1];
    for (int i = 0; i < wall->size; i++) {
        if (wall->through[i] == point) {
            return 0;
        }
        simplex[i] = wall->through[i];
    }
    simplex[wall->size] = point;
    return wall->sense * ndt_orient_on(wall->cube->points, wall->axes, wall->size, simplex);
}

void ndt_wall_reverse(ndt_wall *wall) {
    wall->sense = -wall->sense;
    wall->plane.offset = -wall->plane.offset;
    for (int i = 0; i < wall->size; i++) {
        wall->plane.normal[wall->axes[i]] = -wall->plane.normal[wall->axes[i]];
    }
}

void ndt_wall_set_probe(ndt_wall *wall, ndt_probe probe) {
    const ndt_cube *cube = wall->cube;
    const double *point = ndt_point(cube->points, wall->through[0]);
    double lead = 0, height = 0;
    for (int axis = 0; axis < cube->points->dimension; axis++) {
        lead += wall->plane.normal[axis] * probe.at[axis];
        height += wall->plane.normal[axis] * point[axis];
    }
    wall->plane.offset = lead / cube->denominator * cube->numerator - height;
    wall->probe = probe;
}

ndt_probe ndt_wall_extreme(const ndt_wall *wall, int side) {
    ndt_probe probe = {{0}};
    for (int axis = 0; axis < wall->cube->points->dimension; axis++) {
        probe.at[axis] = (signed char)(side * ndt_sign_of(wall->plane.normal[axis]));
    }
    return probe;
}

/* Turns a wall through some of a facet's corners to have the others below it. Returns false if that
 * cannot be done, or if the same wall comes up with more or with fewer corners. */
static bool face_away(ndt_wall *wall, const uint32_t *facet, uint32_t others) {
    for (int i = 0; i < wall->size; i++) {
        if (wall->plane.normal[wall->axes[i]] == 0) {
            return false;
        }
    }
    bool above = false, below = false;
    for (; others; others &= others - 1) {
        int side = ndt_wall_side(wall, facet[__builtin_ctz(others)]);
        above |= side > 0;
        below |= side < 0;
    }
    if (above) {
        ndt_wall_reverse(wall);
    }
    return above != below;
}

/* The next larger number with as many bits set (Gosper). */
static uint32_t next_subset(uint32_t bits) {
    uint32_t carried = bits + (bits & -bits);
    return carried | (bits ^ carried) >> (2 + __builtin_ctz(bits));
}

static bool offer(ndt_wall *wall, ndt_wall_visitor *visit, void *data) {
    ndt_wall_set_probe(wall, ndt_wall_extreme(wall, -1));
    return visit(data, wall);
}

void ndt_obstacle_walls(const ndt_cube *cube, const uint32_t *facet, ndt_wall_visitor *visit,
                        void *data) {
    uint32_t all = (1U << cube->points->dimension) - 1;
    ndt_wall wall;
    ndt_wall_make(&wall, cube, facet, all, all);
    if (!offer(&wall, visit, data)) {
        return;
    }
    ndt_wall_reverse(&wall);
    if (!offer(&wall, visit, data)) {
        return;
    }
    for (uint32_t first = all >> 1; first > 0; first >>= 1) {
        for (uint32_t corners = first; corners < all; corners = next_subset(corners)) {
            for (uint32_t axes = first; axes < all; axes = next_subset(axes)) {
                ndt_wall_make(&wall, cube, facet, corners, axes);
                if (face_away(&wall, facet, all ^ corners) && !offer(&wall, visit, data)) {
                    return;
                }
            }
        }
    }
}

bool ndt_wall_shields(const ndt_wall *wall, int side, const ndt_probe *probe,
                      const uint32_t *facet) {
    const ndt_points *points = wall->cube->points;
    const double *normal = wall->plane.normal, *origin = ndt_point(points, wall->through[0]);
    int n = points->dimension;
    double lead = 0; /* of the probe over the wall's own */
    bool level = true;
    for (int axis = 0; axis < n && mpq_sgn(wall->cube->radius) != 0; axis++) {
        double step = normal[axis] * (probe->at[axis] - wall->probe.at[axis]);
        lead += step * wall->cube->rough_radius;
        level &= step == 0;
    }
    double doubt = level && wall->whole ? 0 : 2 * wall->plane.error;
    for (int corner = 0; corner < n; corner++) {
        double height = -lead;
        for (int axis = 0; axis < n; axis++) {
            height += normal[axis] * (ndt_point(points, facet[corner])[axis] - origin[axis]);
        }
        height *= side;
        if (height > -doubt &&
            (height > doubt || !level || side * ndt_wall_side(wall, facet[corner]) > 0)) {
            return false;
        }
    }
    return true;
}
