/* Boxes cannot keep the faces of a cone or a fan apart, since all of them meet at one vertex. But
 * if every triangle of a closed shell turns the same side to some point, the shell wraps around
 * that point without a fold, a whole number of times. If a line through the point crosses it only
 * twice, that number is 1: each ray meets the shell once, so the shell cannot meet itself. */
#include "validate/shell.h"

/* A lattice point near the centre of mass. Any point is safe, so doubles may choose it. */
static void find_centre(const ndt_points *points, const ndt_surface *shell, double centre[3]) {
    const double *apex = ndt_point(points, shell->triangles[0]);
    double volume = 0, moment[3] = {0};
    for (size_t i = 0; i < shell->triangle_count; i++) {
        const uint32_t *corners = shell->triangles + 3 * i;
        const double *a = ndt_point(points, corners[0]), *b = ndt_point(points, corners[1]);
        const double *c = ndt_point(points, corners[2]);
        double own = ndt_expand_volume(apex, a, b, c).value;
        volume += own;
        for (int axis = 0; axis < 3; axis++) {
            moment[axis] += own * (apex[axis] + a[axis] + b[axis] + c[axis]) / 4;
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        double mean = volume != 0 ? moment[axis] / volume : 0;
        centre[axis] = round(fmin(fmax(mean, shell->box[axis]), shell->box[3 + axis]));
    }
}

bool ndt_shell_is_star(const ndt_points *points, const ndt_surface *shell) {
    /* Points 0 to 2 are the triangle at hand, and point 3 is the centre. */
    double coordinates[4 * 3];
    mpz_srcptr exact[4] = {NULL};
    const ndt_points view = {3, 4, coordinates, points->slack, points->exact ? exact : NULL, NULL};
    find_centre(points, shell, &coordinates[9]);
    int facing = 0, crossings = 0;
    for (size_t i = 0; i < shell->triangle_count; i++) {
        for (size_t corner = 0; corner < 3; corner++) {
            uint32_t point = shell->triangles[3 * i + corner];
            memcpy(coordinates + 3 * corner, ndt_point(points, point), 3 * sizeof *coordinates);
            exact[corner] = ndt_points_exact(points, point);
        }
        int side = ndt_orient3(&view, 0, 1, 2, 3);
        if (side == 0 || side == -facing) {
            return false;
        }
        facing = side;
        crossings +=
            ndt_turn_around_probe(&view, (uint32_t[]){0, 1, 2}, (uint32_t[]){3, 3, 3}) != 0;
    }
    return crossings == 2;
}
