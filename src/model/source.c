#include "model/source.h"

const char *ndt_geometry_kind_name(ndt_geometry_kind kind) {
    static const char *const names[] = {
        [NDT_MULTI_POINT] = "MultiPoint",
        [NDT_MULTI_LINE_STRING] = "MultiLineString",
        [NDT_MULTI_SURFACE] = "MultiSurface",
        [NDT_COMPOSITE_SURFACE] = "CompositeSurface",
        [NDT_SOLID] = "Solid",
        [NDT_MULTI_SOLID] = "MultiSolid",
        [NDT_COMPOSITE_SOLID] = "CompositeSolid",
        [NDT_INSTANCE] = "GeometryInstance",
        [NDT_CELLS] = "Cells",
    };
    return (size_t)kind < NDT_COUNT_OF(names) ? names[kind] : "";
}

const char *ndt_source_name(const ndt_source *source) {
    return source->dataset.name;
}

const char *ndt_source_format(const ndt_source *source) {
    return source->dataset.format;
}

void ndt_source_close(ndt_source *source) {
    if (source) {
        source->close(source);
    }
}
