/* The one input of a command that works on a complex. */
#ifndef NDT_CLI_INPUT_H
#define NDT_CLI_INPUT_H

#include "command.h"

#include <ndtopo/complex.h>

typedef struct input {
    const char *lod, *primitive;
    word_list inner_shells;
    ndt_complex *complex;
} input;

/* The entries for a command's table of options. */
#define INPUT_OPTIONS(in)                                                                          \
    {"lod", "LOD", "read only this level of detail", .text = &(in)->lod},                          \
        {"primitive", "KIND", "a mesh is a Solid, CompositeSurface or MultiSurface", 'p',          \
         .text = &(in)->primitive},                                                                \
    {                                                                                              \
        "ishell", "FILE", "an inner shell of the mesh; may be repeated",                           \
            .list = &(in)->inner_shells                                                            \
    }

/* Reads the command's operand. Unless that fails, the caller destroys the complex; EXIT_INVALID
 * says that something in it was broken. */
exit_status read_input(const invocation *call, input *in);

/* Its two steps. Loading closes the source. */
exit_status open_input(const invocation *call, const input *in, ndt_source **source);
exit_status load_input(const invocation *call, ndt_source *source, input *in);

#endif
