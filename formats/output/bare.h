/* For formats that hold cells with decimal coordinates, and nothing else. */
#ifndef NDT_FORMATS_BARE_H
#define NDT_FORMATS_BARE_H

#include "base/output.h"
#include "complex/complex.h"

/* Warns if the complex has features of its own, or coordinates that are no finite decimals. */
ndt_status ndt_warn_of_bareness(ndt_arena *arena, const ndt_complex *complex);

/* Writes a number exactly if it is a finite decimal, and else as the nearest double. */
ndt_status ndt_output_decimal(ndt_arena *arena, ndt_output *output, ndt_number number);

#endif
