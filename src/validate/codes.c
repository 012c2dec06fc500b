#include <ndtopo/validate.h>

#define NAMED(name)                                                                                \
    case NDT_##name:                                                                               \
        return #name

const char *ndt_code_name(int code) {
    switch (code) {
        NAMED(TOO_FEW_POINTS);
        NAMED(CONSECUTIVE_POINTS_SAME);
        NAMED(RING_NOT_CLOSED);
        NAMED(RING_SELF_INTERSECTION);
        NAMED(INTERSECTION_RINGS);
        NAMED(DUPLICATED_RINGS);
        NAMED(NON_PLANAR_POLYGON_DISTANCE_PLANE);
        NAMED(NON_PLANAR_POLYGON_NORMALS_DEVIATION);
        NAMED(POLYGON_INTERIOR_DISCONNECTED);
        NAMED(INNER_RING_OUTSIDE);
        NAMED(INNER_RINGS_NESTED);
        NAMED(ORIENTATION_RINGS_SAME);
        NAMED(TOO_FEW_POLYGONS);
        NAMED(SHELL_NOT_CLOSED);
        NAMED(NON_MANIFOLD_CASE);
        NAMED(MULTIPLE_CONNECTED_COMPONENTS);
        NAMED(SHELL_SELF_INTERSECTION);
        NAMED(POLYGON_WRONG_ORIENTATION);
        NAMED(INTERSECTION_SHELLS);
        NAMED(DUPLICATED_SHELLS);
        NAMED(INNER_SHELL_OUTSIDE);
        NAMED(SOLID_INTERIOR_DISCONNECTED);
        NAMED(WRONG_ORIENTATION_SHELL);
        NAMED(INTERSECTION_SOLIDS);
        NAMED(DUPLICATED_SOLIDS);
        NAMED(DISCONNECTED_SOLIDS);
        NAMED(BUILDINGPARTS_OVERLAP);
        NAMED(INVALID_INPUT_FILE);
        NAMED(EMPTY_PRIMITIVE);
        NAMED(WRONG_INPUT_PARAMETERS);
        NAMED(FORMAT_NOT_SUPPORTED);
    default:
        return NULL;
    }
}
