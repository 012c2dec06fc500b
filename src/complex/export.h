/* From a complex back to the model, for formats of nested lists. */
#ifndef NDT_COMPLEX_EXPORT_H
#define NDT_COMPLEX_EXPORT_H

#include "complex/complex.h"
#include "model/source.h"

/* The member of a complex that keeps the transform of the CityJSON file that it came from. */
#define NDT_GRID_MEMBER "grid"

/* Makes a source of the complex's features, in 3D and with its exact points, that must be closed
 * before the complex changes. Features with one id become one object, and an object's descendants
 * go with it. Without features, each cell of the highest dimension is one. Warns of what is left
 * out. Fails with NDT_UNSUPPORTED if the space has more than three dimensions. */
ndt_status ndt_complex_export(const ndt_complex *complex, ndt_source **source);

/* Flags the cells that a file gets, and warns of the others. */
ndt_status ndt_flag_written_cells(ndt_arena *arena, const ndt_complex *complex,
                                  ndt_cell_flags *written);

/* Warns of what the complex's file had and the complex has not. */
void ndt_warn_of_losses(const ndt_complex *complex);

/* Fills all of a geometry but its `vertices` from a feature that has cells. */
ndt_status ndt_export_geometry(ndt_arena *arena, const ndt_complex *complex,
                               const ndt_complex_feature *feature, ndt_geometry *geometry);

#endif
