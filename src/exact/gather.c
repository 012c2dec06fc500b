/* Making sets of points, from a file's vertices or from other points. Each way first tries to reach
 * the lattice in machine words, and leaves the rest to ndt_points_fit(). */
#include "exact/frame.h"

#include <math.h>

static ndt_status start_points(ndt_arena *arena, int dimension, uint32_t count,
                               ndt_points *points) {
    double *coordinates = NDT_NEW(arena, double, (size_t)dimension *count);
    *points = (ndt_points){.dimension = dimension, .count = count, .coordinates = coordinates};
    return coordinates ? NDT_OK : NDT_OUT_OF_MEMORY;
}

typedef struct selection {
    const ndt_vertices *vertices;
    const uint32_t *indices; /* NULL for all */
    uint32_t count;
} selection;

static ndt_number number_at(const selection *chosen, uint32_t point, int axis) {
    size_t vertex = chosen->indices ? chosen->indices[point] : point;
    return chosen->vertices->numbers[vertex * (size_t)chosen->vertices->dimension + (size_t)axis];
}

static ndt_number scale_of(const selection *chosen, int axis) {
    const ndt_transform *transform = chosen->vertices->transform;
    return transform ? transform->scale[axis] : ndt_number_decimal(1, 0);
}

/* How decimals become lattice coordinates. On each axis they are written with `places` places, and
 * their last digit is then worth `step` local units. */
typedef struct lattice {
    int places[NDT_MAX_DIMENSION];
    int64_t step[NDT_MAX_DIMENSION];
    ndt_number unit;
} lattice;

/* The most places of any number on the axis, or -1 if one is no decimal. */
static int most_places(const selection *chosen, int axis) {
    int most = 0;
    for (uint32_t point = 0; point < chosen->count; point++) {
        ndt_number number = number_at(chosen, point, axis);
        if (!ndt_number_is_decimal(number)) {
            return -1;
        }
        most = NDT_MAX(most, ndt_number_places(number));
    }
    return most;
}

static int64_t common_divisor(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

/* The unit is the greatest common divisor of what the last digit is really worth on each axis. */
static bool choose_lattice(const selection *chosen, lattice *grid) {
    int dimension = chosen->vertices->dimension, real_places[NDT_MAX_DIMENSION], unit_places = 0;
    for (int axis = 0; axis < dimension; axis++) {
        grid->places[axis] = most_places(chosen, axis);
        if (grid->places[axis] < 0 || !ndt_number_is_decimal(scale_of(chosen, axis))) {
            return false;
        }
        real_places[axis] = grid->places[axis] + ndt_number_places(scale_of(chosen, axis));
        unit_places = NDT_MAX(unit_places, real_places[axis]);
    }
    int64_t unit = 0;
    for (int axis = 0; axis < dimension; axis++) {
        grid->step[axis] = ndt_number_digits(scale_of(chosen, axis));
        if (!ndt_append_zeros(&grid->step[axis], unit_places - real_places[axis])) {
            return false;
        }
        unit = common_divisor(unit, grid->step[axis]);
    }
    if (unit == 0 || unit >= NDT_NUMBER_DIGITS_BOUND || unit_places > NDT_NUMBER_MAX_PLACES) {
        return false;
    }
    for (int axis = 0; axis < dimension; axis++) {
        grid->step[axis] /= unit;
    }
    grid->unit = ndt_number_decimal(unit, unit_places);
    return true;
}

/* Places the points on one axis with the first at 0, unless they do not fit. */
static bool place_on_axis(const selection *chosen, const lattice *grid, int axis,
                          ndt_points *points) {
    const int64_t bound = (int64_t)NDT_LATTICE_BOUND;
    int64_t origin = 0;
    for (uint32_t point = 0; point < chosen->count; point++) {
        ndt_number number = number_at(chosen, point, axis);
        int64_t value = ndt_number_digits(number);
        if (!ndt_append_zeros(&value, grid->places[axis] - ndt_number_places(number))) {
            return false;
        }
        origin = point == 0 ? value : origin;
        if (__builtin_sub_overflow(value, origin, &value) ||
            __builtin_mul_overflow(value, grid->step[axis], &value) || value > bound ||
            value < -bound) {
            return false;
        }
        points->coordinates[(size_t)point * (size_t)points->dimension + (size_t)axis] =
            (double)value;
    }
    return true;
}

static void read_vertex(mpz_t numerator, mpz_t denominator, const void *data, uint32_t point,
                        int axis) {
    const selection *chosen = data;
    if (!chosen->vertices->transform) {
        ndt_number_fraction(numerator, denominator, number_at(chosen, point, axis));
        return;
    }
    mpq_t real;
    mpq_init(real);
    ndt_vertex_coordinate(real, chosen->vertices, chosen->indices ? chosen->indices[point] : point,
                          axis);
    mpz_swap(numerator, mpq_numref(real));
    mpz_swap(denominator, mpq_denref(real));
    mpq_clear(real);
}

ndt_status ndt_points_gather(ndt_arena *arena, const ndt_vertices *vertices,
                             const uint32_t *indices, uint32_t count, ndt_points *points) {
    int dimension = vertices->dimension;
    NDT_TRY(start_points(arena, dimension, count, points));
    if (count == 0) {
        return NDT_OK;
    }
    selection chosen = {vertices, indices, count};
    lattice grid;
    bool placed = choose_lattice(&chosen, &grid);
    for (int axis = 0; placed && axis < dimension; axis++) {
        placed = place_on_axis(&chosen, &grid, axis, points);
    }
    if (!placed) {
        return ndt_points_fit(arena, read_vertex, &chosen, true, points);
    }
    ndt_frame *frame = ndt_frame_make(arena, dimension, grid.unit, vertices->transform);
    if (!frame) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int axis = 0; axis < dimension; axis++) {
        frame->origin[axis] = number_at(&chosen, 0, axis);
    }
    points->frame = frame;
    return NDT_OK;
}

typedef struct mapping {
    const ndt_points *points;
    const uint32_t *indices;
    const int32_t *matrix;
} mapping;

/* Maps lattice points with the first at 0, unless they do not fit. While the sizes of the terms add
 * up to no more than the bound, every product and sum is an integer that a double holds. */
static bool map_on_lattice(const mapping *map, ndt_points *image) {
    int width = map->points->dimension;
    double *out = image->coordinates;
    for (uint32_t i = 0; i < image->count; i++) {
        const double *origin = ndt_point(map->points, map->indices[0]);
        const double *point = ndt_point(map->points, map->indices[i]);
        for (int axis = 0; axis < image->dimension; axis++) {
            double sum = 0, size = 0;
            for (int j = 0; j < width; j++) {
                double term = map->matrix[axis * width + j] * (point[j] - origin[j]);
                sum += term;
                size += fabs(term);
            }
            if (size > NDT_LATTICE_BOUND) {
                return false;
            }
            *out++ = sum;
        }
    }
    return true;
}

static void read_image(mpz_t numerator, mpz_t denominator, const void *data, uint32_t point,
                       int axis) {
    const mapping *map = data;
    int width = map->points->dimension;
    uint32_t source = map->indices[point];
    mpz_srcptr exact = ndt_points_exact(map->points, source);
    mpz_ptr term = denominator;
    mpz_set_ui(numerator, 0);
    for (int j = 0; j < width; j++) {
        if (!exact) {
            mpz_set_si(term, (long)ndt_point(map->points, source)[j]);
        }
        mpz_mul_si(term, exact ? &exact[j] : term, map->matrix[axis * width + j]);
        mpz_add(numerator, numerator, term);
    }
    if (exact) {
        mpz_set(denominator, &exact[width]);
    } else {
        mpz_set_ui(denominator, 1);
    }
}

ndt_status ndt_points_map(ndt_arena *arena, const ndt_points *points, const uint32_t *indices,
                          uint32_t count, const int32_t *matrix, int dimension, ndt_points *image) {
    NDT_TRY(start_points(arena, dimension, count, image));
    mapping map = {points, indices, matrix};
    if (ndt_points_on_lattice(points, indices, count) && map_on_lattice(&map, image)) {
        return NDT_OK;
    }
    return ndt_points_fit(arena, read_image, &map, false, image);
}

ndt_status ndt_points_pick_axes(ndt_arena *arena, const ndt_points *points, const uint32_t *indices,
                                uint32_t count, const int *axes, int dimension, ndt_points *image) {
    if (!ndt_points_on_lattice(points, indices, count)) {
        int32_t matrix[NDT_MAX_DIMENSION * NDT_MAX_DIMENSION] = {0};
        for (int axis = 0; axis < dimension; axis++) {
            matrix[axis * points->dimension + axes[axis]] = 1;
        }
        return ndt_points_map(arena, points, indices, count, matrix, dimension, image);
    }
    NDT_TRY(start_points(arena, dimension, count, image));
    double *out = image->coordinates;
    for (uint32_t i = 0; i < count; i++) {
        for (int axis = 0; axis < dimension; axis++) {
            *out++ = ndt_point(points, indices[i])[axes[axis]];
        }
    }
    return NDT_OK;
}
