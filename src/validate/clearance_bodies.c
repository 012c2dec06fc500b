/* A point is inside a body if the ray from it along the last axis crosses an odd number of facets.
 * The ray is moved by (e, e^2, ...) for a vanishing e, so that it meets no ridge. */
#include "validate/clearance_bodies.h"

#include "exact/filters.h"

enum {
    FEW_FACETS = 512, /* up to here, trying every facet beats building a tree */
};

ndt_status ndt_body_boxes(ndt_arena *arena, const ndt_points *points, ndt_body body, double margin,
                          ndt_boxes *boxes) {
    int n = points->dimension;
    double *box = NDT_NEW(arena, double, 2 * (size_t)n * body.count);
    if (!box) {
        return NDT_OUT_OF_MEMORY;
    }
    *boxes = (ndt_boxes){n, body.count, box};
    for (uint32_t i = 0; i < body.count; i++, box += 2 * n) {
        const uint32_t *facet = ndt_body_facet(body, i, n);
        for (int axis = 0; axis < n; axis++) {
            double low = ndt_point(points, facet[0])[axis], high = low;
            for (int corner = 1; corner < n; corner++) {
                low = NDT_MIN(low, ndt_point(points, facet[corner])[axis]);
                high = NDT_MAX(high, ndt_point(points, facet[corner])[axis]);
            }
            box[axis] = low - margin;
            box[n + axis] = high + margin;
        }
    }
    return NDT_OK;
}

ndt_status ndt_boxed_body_make(ndt_arena *arena, const ndt_points *points, ndt_body body,
                               ndt_boxed_body *boxed) {
    boxed->body = body;
    NDT_TRY(ndt_body_boxes(arena, points, body, 0, &boxed->boxes));
    return body.count > FEW_FACETS ? ndt_box_tree_build(arena, boxed->boxes, &boxed->tree) : NDT_OK;
}

typedef struct ray {
    ndt_body body;
    const ndt_cube *cube;
    const ndt_inner_point *centre;
    ndt_probe probe;
    bool odd;
} ray;

/* The side of the wall's points on which the moved ray starts. */
static int side_of_start(const ray *cast, ndt_wall *wall) {
    ndt_wall_set_probe(wall, cast->probe);
    int side = ndt_inner_point_side(cast->centre, &wall->plane);
    for (int axis = 0; side == 0; axis++) {
        side = ndt_sign_of(wall->plane.normal[axis]);
    }
    return side;
}

static bool count_crossing(void *data, uint32_t index) {
    ray *cast = data;
    int n = cast->cube->points->dimension;
    const uint32_t *facet = ndt_body_facet(cast->body, index, n);
    uint32_t all = (1U << n) - 1;
    ndt_wall wall;
    for (int corner = 0; n > 1 && corner < n; corner++) {
        ndt_wall_make(&wall, cast->cube, facet, all ^ 1U << corner, all >> 1);
        int inward = ndt_wall_side(&wall, facet[corner]);
        if (inward == 0 || side_of_start(cast, &wall) != inward) {
            return true;
        }
    }
    ndt_wall_make(&wall, cast->cube, facet, all, all);
    cast->odd ^= side_of_start(cast, &wall) != ndt_sign_of(wall.plane.normal[n - 1]);
    return true;
}

bool ndt_boxed_body_holds(const ndt_boxed_body *boxed, const ndt_cube *cube,
                          const ndt_inner_point *centre, ndt_probe probe) {
    int n = cube->points->dimension;
    double path[2 * NDT_MAX_DIMENSION], error = centre->position[n] + cube->error;
    for (int axis = 0; axis < n; axis++) {
        double start = centre->position[axis] + cube->rough_radius * probe.at[axis];
        path[axis] = start - error;
        path[n + axis] = axis < n - 1 ? start + error : INFINITY;
    }
    ray cast = {boxed->body, cube, centre, probe, false};
    if (boxed->body.count > FEW_FACETS) {
        ndt_box_tree_search(&boxed->tree, path, count_crossing, &cast);
        return cast.odd;
    }
    for (uint32_t facet = 0; facet < boxed->body.count; facet++) {
        if (ndt_boxes_meet(ndt_box(boxed->boxes, facet), path, n)) {
            count_crossing(&cast, facet);
        }
    }
    return cast.odd;
}
