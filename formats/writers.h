/* The writers, one for each format. They leave committing the output to their caller. */
#ifndef NDT_FORMATS_WRITERS_H
#define NDT_FORMATS_WRITERS_H

#include "complex/complex.h"
#include "formats/output/writing.h"

typedef ndt_status ndt_writer(const ndt_complex *complex, ndt_arena *arena, ndt_output *output);

ndt_writer ndt_write_cells, ndt_write_cmap, ndt_write_polytope, ndt_write_vtk;

/* Formats of nested lists are written from the model, be it a file's or a complex's. */
typedef ndt_status ndt_list_writer(ndt_writing *job);

ndt_list_writer ndt_write_cityjson, ndt_write_cityjsonseq, ndt_write_obj, ndt_write_off;
ndt_list_writer ndt_write_geojson, ndt_write_wkt, ndt_write_table;

#endif
