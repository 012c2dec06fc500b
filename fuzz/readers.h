#ifndef NDT_FUZZ_READERS_H
#define NDT_FUZZ_READERS_H

#include "harness.h"

/* Opens the data as a file. If it turns out to have `format`, or that is NULL, decodes all of it
 * and checks the model's promises. Whatever happens, a failure must be explained and nothing may
 * leak. */
int fuzz_reader(const uint8_t *data, size_t size, const char *format);

#endif
