/* Writing complexes and sources to files. The format is chosen by the ending of the file's name. */
#ifndef NDTOPO_WRITE_H
#define NDTOPO_WRITE_H

#include <ndtopo/round.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fails with NDT_UNSUPPORTED, and a message that lists the known endings, unless some format is
 * written to files of this name. Ask before a long job. */
ndt_status ndt_check_output_name(ndt_context *context, const char *path);

/* What a complex must be rounded to for a file of this name, by ndt_complex_round(). CityJSON gets
 * the grid of the file that the complex came from, if that had one. A `precision` above 0 asks
 * instead for its multiples, and for no finer grid. Fails like ndt_check_output_name(). */
ndt_status ndt_rounding_for(const ndt_complex *complex, const char *path, double precision,
                            ndt_rounding *rounding);

/* Writes the features and the cells that they use; without features, the cells of the highest
 * dimension. "-" is standard output, in CellComplex. The context gets a warning for each kind of
 * thing that is left out. After a failure an older file is as it was. Takes linear time.
 *
 * Nothing is checked or mended: outside CellComplex, a coordinate that is no decimal becomes the
 * nearest double, and OBJ and OFF refuse a face with a hole with NDT_UNSUPPORTED. */
ndt_status ndt_complex_write(const ndt_complex *complex, const char *path);

/* Whether a source that was opened from a file can go to `path` as it is, without a complex:
 * CityJSON and meshes to CityJSON or CityJSONSeq, OBJ or OFF to OBJ or OFF, and any nested
 * lists without templates to GeoJSON, WKT or CSV. */
bool ndt_source_fits(const ndt_source *source, const char *path);

/* Writes the rest of a source as it is, however broken its geometry, one feature at a time. If
 * `lod` is not NULL, only geometries of that level of detail are written. A feature that cannot be
 * read gets a warning, and `*faults` counts it. Fails with NDT_UNSUPPORTED if the format would need
 * a complex. Warnings, failures and time are as for ndt_complex_write(). */
ndt_status ndt_source_write(ndt_source *source, const char *lod, const char *path, size_t *faults);

/* Writes what `ndtopo info` prints to `path`, or to standard output if that is "-": the counts of
 * cells and darts, the extent and the measures of the features. It sews the map. */
ndt_status ndt_complex_describe(ndt_complex *complex, bool as_json, const char *path);

#ifdef __cplusplus
}
#endif

#endif
