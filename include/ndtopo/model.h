/* Sources: streams of features as a file states them. formats.h opens one. */
#ifndef NDTOPO_MODEL_H
#define NDTOPO_MODEL_H

#include <ndtopo/context.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ndt_geometry_kind {
    NDT_MULTI_POINT,
    NDT_MULTI_LINE_STRING,
    NDT_MULTI_SURFACE,
    NDT_COMPOSITE_SURFACE,
    NDT_SOLID,
    NDT_MULTI_SOLID,
    NDT_COMPOSITE_SOLID,
    NDT_INSTANCE, /* a template, placed by a matrix */
    NDT_CELLS,    /* cells of a CellComplex file */
} ndt_geometry_kind;

/* The name that files and reports use, such as "MultiSurface". */
const char *ndt_geometry_kind_name(ndt_geometry_kind kind);

/* A source is read once, from its first feature to its last, by the operation that is given it. */
typedef struct ndt_source ndt_source;

/* The file's name and its format, such as "CityJSON". The strings last as long as the source. */
const char *ndt_source_name(const ndt_source *source);
const char *ndt_source_format(const ndt_source *source);

/* Frees the source, which may be NULL. */
void ndt_source_close(ndt_source *source);

#ifdef __cplusplus
}
#endif

#endif
