/* A file that appears whole or not at all. Writes do not report failure; the commit does. */
#ifndef NDT_BASE_OUTPUT_H
#define NDT_BASE_OUTPUT_H

#include "base/text.h"

typedef struct ndt_output ndt_output;

/* Starts a file that will replace `path`. Where `path` is "-" (standard output), a device or a
 * pipe, it is written directly. End it with one call to commit or to discard. */
ndt_status ndt_output_open(ndt_context *context, const char *path, ndt_output **output);

void ndt_output_text(ndt_output *output, ndt_text text);
void ndt_output_string(ndt_output *output, const char *string);
void ndt_output_integer(ndt_output *output, int64_t value);

/* Writes `text` as a JSON string, with U+FFFD for each byte that is not UTF-8. */
void ndt_output_quoted(ndt_output *output, ndt_text text);

/* Passes on what has been written so far, for a reader who waits at the end of a pipe. */
void ndt_output_flush(ndt_output *output);

/* NDT_IO_FAILED once a write has failed, for writers that would rather stop early. */
ndt_status ndt_output_status(const ndt_output *output);

/* Puts the file in place and frees `output`. After a failure the old file is as it was. */
ndt_status ndt_output_commit(ndt_output *output);

/* Frees `output`, which may be NULL, and leaves the old file as it was. */
void ndt_output_discard(ndt_output *output);

#endif
