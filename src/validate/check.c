#include "validate/check.h"

#include "exact/intersection.h"
#include "exact/rounding.h"

#include <inttypes.h>
#include <stdio.h>

ndt_path ndt_check_face_path(const ndt_check *check, uint32_t face) {
    ndt_path path = check->path;
    path.face = check->face_cells ? check->face_cells[face] : face;
    return path;
}

static const char *path_text(ndt_arena *arena, ndt_path path) {
    char part[24];
    snprintf(part, sizeof part, "%d-cell", path.dimension);
    const char *const names[] = {"geom", "cell", part, "solid", "shell", "face"};
    const uint32_t levels[] = {path.geometry, path.cell,  path.part,
                               path.solid,    path.shell, path.face};
    char text[48 * NDT_COUNT_OF(names)] = "";
    for (size_t i = 0, used = 0; i < NDT_COUNT_OF(names); i++) {
        if (levels[i] != NDT_NONE) {
            used += (size_t)snprintf(text + used, 48, "|%s=%" PRIu32, names[i], levels[i]);
        }
    }
    const char *object = ndt_text_string(arena, path.object);
    return object ? ndt_format(arena, "coid=%s%s", object, text) : NULL;
}

void ndt_check_error(ndt_check *check, ndt_code code, ndt_path path, const ndt_path *other,
                     ndt_location where, const char *format, ...) {
    if (check->rules->ignored[code]) {
        return;
    }
    ndt_arena *arena = check->results;
    ndt_error error = {.code = code, .path = path_text(arena, path), .dimension = path.dimension};
    if (other && error.path) {
        const char *second = path_text(arena, *other);
        error.path = second ? ndt_format(arena, "%s&&%s", error.path, second) : NULL;
    }
    va_list values;
    va_start(values, format);
    error.info = ndt_format_list(arena, format, values);
    va_end(values);
    if (check->face_cells && code < NDT_INVALID_INPUT_FILE) {
        error.dimension = code < NDT_TOO_FEW_POLYGONS ? 2 : 3;
    }
    if (where.known) {
        error.location_size = check->vertices ? check->vertices->dimension : 3;
        error.location =
            ndt_arena_copy(arena, where.real, (size_t)error.location_size, sizeof *where.real);
    }
    if (!error.path || !error.info || (where.known && !error.location) ||
        NDT_PUSH(arena, &check->errors, error) != NDT_OK) {
        check->status = NDT_OUT_OF_MEMORY;
    }
}

void ndt_check_warn(ndt_check *check, const char *what) {
    const char *path = path_text(check->results, check->path);
    const char *warning = path ? ndt_format(check->results, "%s: %s", path, what) : NULL;
    if (!warning || NDT_PUSH(check->results, &check->warnings, warning) != NDT_OK) {
        check->status = NDT_OUT_OF_MEMORY;
    }
}

ndt_location ndt_locate_centroid(const ndt_check *check, const uint32_t *points, uint32_t count) {
    ndt_location where = {.known = count > 0};
    if (where.known) {
        ndt_points_centroid(where.real, &check->space.points, points, count);
    }
    return where;
}

ndt_location ndt_locate_point(const ndt_check *check, uint32_t point) {
    return ndt_locate_centroid(check, &point, 1);
}

ndt_location ndt_locate_between(const ndt_check *check, uint32_t a, uint32_t b, double share) {
    ndt_location from = ndt_locate_point(check, a), to = ndt_locate_point(check, b);
    for (int axis = 0; axis < check->space.points.dimension; axis++) {
        from.real[axis] += share * (to.real[axis] - from.real[axis]);
    }
    return from;
}

ndt_location ndt_locate_contact(const ndt_check *check, const uint32_t a[3], const uint32_t b[3]) {
    const ndt_points *points = &check->space.points;
    mpz_t point[4];
    mpz_inits(point[0], point[1], point[2], point[3], NULL);
    ndt_location where = {
        .known = ndt_simplices_meet(point, points, (ndt_simplex){a, 3}, (ndt_simplex){b, 3}) >= 0};
    if (where.known) {
        ndt_point_round(where.real, points, point);
    }
    mpz_clears(point[0], point[1], point[2], point[3], NULL);
    return where;
}
