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

ndt_status ndt_decode_ready(const ndt_source *source, ndt_ticket ticket, ndt_arena *arena,
                            ndt_feature *feature) {
    (void)source;
    (void)arena;
    *feature = *(const ndt_feature *)ticket.data;
    return NDT_OK;
}

ndt_status ndt_source_read(ndt_source *source, ndt_arena *arena, ndt_feature *feature) {
    ndt_ticket ticket;
    *feature = (ndt_feature){0};
    NDT_TRY(source->next(source, arena, &ticket));
    if (!ticket.data) {
        return NDT_OK;
    }
    NDT_TRY(ndt_progress(source->context, ticket.done, ticket.total));
    return source->decode(source, ticket, arena, feature);
}

bool ndt_warn_if_faulty(const ndt_source *source, const ndt_feature *feature) {
    if (feature->fault) {
        ndt_warn(source->context, "%s; feature \"%.*s\" is left out", feature->fault,
                 NDT_QUOTE(feature->objects[0].id));
    }
    return feature->fault != NULL;
}

bool ndt_warn_if_unselected(const ndt_source *source, const char *lod, size_t selected) {
    if (lod && selected == 0) {
        ndt_warn(source->context, "%s: no geometry has LoD %s", source->dataset.name, lod);
    }
    return lod && selected == 0;
}
