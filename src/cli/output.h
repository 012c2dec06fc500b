/* The one output of a command that makes a complex. */
#ifndef NDT_CLI_OUTPUT_H
#define NDT_CLI_OUTPUT_H

#include "command.h"

#include <ndtopo/complex.h>

/* The entries for a command's table of options. */
#define OUTPUT_OPTIONS(call, path)                                                                 \
    {"output", "FILE", "where to write; its ending picks the format", 'o', .text = (path)}, {      \
        "precision", "STEP", "round to multiples of this, such as 0.001",                          \
            .number = &(call)->precision                                                           \
    }

/* Complains, before any work is done, unless -o was given and names a format that is written. */
bool check_output(const invocation *call, const char *path);

/* Rounds the complex as the format requires, and writes it. EXIT_INVALID says that something could
 * not be written validly. */
exit_status write_output(const invocation *call, const ndt_complex *complex, const char *path);

/* Writes a source as it is, and closes it. */
exit_status write_source(const invocation *call, ndt_source *source, const char *lod,
                         const char *path);

#endif
