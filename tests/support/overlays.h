/* Running overlays, for tests. Every call fails the test if the library does. */
#ifndef NDT_TESTS_OVERLAYS_H
#define NDT_TESTS_OVERLAYS_H

#include "support/complexes.h"

#include <ndtopo/overlay.h>

/* Adds a feature of one cell. */
void name_cell(ndt_complex *complex, const char *id, ndt_cell cell);

/* The result of an operation without faults, checked to be a sound map. */
ndt_complex *overlay_of(const ndt_complex *input, ndt_operation operation);

ndt_cells feature_cells(const ndt_complex *complex, size_t position);

#endif
