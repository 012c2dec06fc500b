/* A ray from the probe along the last axis meets a facet if the facet lies above it and, seen along
 * that axis, winds around it. The second is the same question in one dimension less. */
#include "overlay/probe.h"

#include <math.h>

ndt_heading ndt_heading_into(const ndt_points *points, const ndt_flat_view *room,
                             const ndt_flat_view *wall, int sign) {
    ndt_heading heading = {0};
    for (int i = 0; i <= room->dimension && heading.sign == 0; i++) {
        heading = (ndt_heading){room->basis[i],
                                sign * ndt_side_of_flat(points, room->axes, wall, room->basis[i])};
    }
    return heading;
}

void ndt_probe_beside(ndt_probe *probe, ndt_signed facet) {
    const ndt_points *points = ndt_arrangement_points(probe->arrangement);
    ndt_flat_view room = *probe->room, wall;
    for (int dimension = room.dimension - 1; dimension >= 0; dimension--) {
        ndt_view_tile(&wall, probe->arrangement, probe->mosaic->levels, dimension,
                      ndt_index_of(facet));
        probe->steps[dimension + 1] = ndt_heading_into(points, &room, &wall, ndt_sign_in(facet));
        if (dimension > 0) {
            facet =
                ndt_tile_facets(&probe->mosaic->levels[dimension], ndt_index_of(facet)).items[0];
            room = wall;
        }
    }
    probe->steps[0] = (ndt_heading){ndt_index_of(facet), 1};
}

/* For a facet of `dimension`, as seen on one more of the room's axes than that. */
static int crossing(const ndt_probe *probe, int dimension, ndt_signed facet) {
    int shadow = dimension == 0;
    if (dimension > 0) {
        ndt_chain ridges = ndt_tile_facets(&probe->mosaic->levels[dimension], ndt_index_of(facet));
        for (size_t i = 0; i < ridges.count; i++) {
            shadow += crossing(probe, dimension - 1, ridges.items[i]);
        }
    }
    if (shadow == 0) {
        return 0;
    }
    ndt_flat_view wall;
    ndt_view_tile(&wall, probe->arrangement, probe->mosaic->levels, dimension, ndt_index_of(facet));
    int side = 0, upward = dimension % 2 ? -shadow : shadow;
    for (int i = 0; i <= probe->room->dimension && side == 0; i++) {
        side = probe->steps[i].sign * ndt_side_of_flat(ndt_arrangement_points(probe->arrangement),
                                                       probe->room->axes, &wall,
                                                       probe->steps[i].point);
    }
    return side * upward > 0 ? ndt_sign_in(facet) * upward : 0;
}

int ndt_probe_crossing(const ndt_probe *probe, ndt_signed facet) {
    return crossing(probe, probe->room->dimension - 1, facet);
}

void ndt_probe_ray(const ndt_probe *probe, double *box) {
    const ndt_points *points = ndt_arrangement_points(probe->arrangement);
    const double *at = ndt_point(points, probe->steps[0].point);
    for (int axis = 0; axis < points->dimension; axis++) {
        box[axis] = -INFINITY;
        box[points->dimension + axis] = INFINITY;
    }
    for (int i = 0; i < probe->room->dimension; i++) {
        int axis = probe->room->axes[i];
        box[axis] = at[axis];
        box[points->dimension + axis] = i + 1 < probe->room->dimension ? at[axis] : INFINITY;
    }
}
