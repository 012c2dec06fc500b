/* The writers, one for each format. They leave committing the output to their caller. */
#ifndef NDT_FORMATS_WRITERS_H
#define NDT_FORMATS_WRITERS_H

#include "base/output.h"
#include "complex/complex.h"

typedef ndt_status ndt_writer(const ndt_complex *complex, ndt_arena *arena, ndt_output *output);

ndt_writer ndt_write_cells;

#endif
