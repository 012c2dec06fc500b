/* Writing to a temporary file, and taking its text. */
#ifndef NDT_TESTS_WRITING_H
#define NDT_TESTS_WRITING_H

#include "support/reading.h"

/* Writes the rest of a source to a file with this ending, such as ".obj", and removes that. If
 * `text` is not NULL, it receives the file's content, in `arena`. Closes the source. */
ndt_status write_and_close(ndt_source *source, const char *ending, ndt_arena *arena,
                           ndt_text *text);

/* The same for a source that must be written, with ' for each " and | for each end of a line. */
const char *written_text(fixture *test, ndt_source *source, const char *ending);

#endif
