/* Reading files. The format is recognised by content, through gzip and any Unicode encoding. */
#ifndef NDTOPO_FORMATS_H
#define NDTOPO_FORMATS_H

#include <ndtopo/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_read_options {
    /* What the faces of a mesh (OBJ, OFF, POLY) make: NDT_SOLID, NDT_COMPOSITE_SURFACE or
     * NDT_MULTI_SURFACE. */
    ndt_geometry_kind primitive;

    /* Mesh files that each hold one inner shell of the one solid that is being read. */
    const char *const *inner_shells;
    size_t inner_shell_count;
} ndt_read_options;

/* A Solid, with no inner shells. */
ndt_read_options ndt_read_defaults(void);

/* Opens the file at `path`, or standard input if that is "-". `options` may be NULL. Fails with
 * NDT_IO_FAILED, NDT_UNSUPPORTED (an unknown format), NDT_BAD_INPUT or NDT_LIMIT_EXCEEDED, and the
 * context then names the file, the line and the cause; or with NDT_BAD_ARGUMENT if the options do
 * not suit the file. `*source` is then NULL. What is odd but readable goes to the warning callback.
 *
 * Takes time linear in the file's size, except that a CityJSONSeq is read as its features are used.
 * The file must not shrink while the source is open. Close the source with ndt_source_close(). */
ndt_status ndt_source_open(ndt_context *context, const char *path, const ndt_read_options *options,
                           ndt_source **source);

/* The same for `size` bytes in memory, which must outlive the source. Messages call them `name`. */
ndt_status ndt_source_open_memory(ndt_context *context, const char *name, const void *bytes,
                                  size_t size, const ndt_read_options *options,
                                  ndt_source **source);

#ifdef __cplusplus
}
#endif

#endif
