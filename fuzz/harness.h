#ifndef NDT_FUZZ_HARNESS_H
#define NDT_FUZZ_HARNESS_H

#include <stddef.h>
#include <stdint.h>

/* Runs one input. Aborts if the library breaks a promise; otherwise returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
