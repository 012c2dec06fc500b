#ifndef NDT_FORMATS_OFF_POLYTOPE_H
#define NDT_FORMATS_OFF_POLYTOPE_H

#include "formats/reader.h"

/* Reads what follows the keyword of an nOFF file, for a `dimension` from 2 to the limit. */
ndt_status ndt_polytope_open(ndt_reader *reader, ndt_scanner *words, int dimension);

#endif
