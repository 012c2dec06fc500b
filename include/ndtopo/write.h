/* Writing complexes to files. The format is chosen by the ending of the file's name. */
#ifndef NDTOPO_WRITE_H
#define NDTOPO_WRITE_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fails with NDT_UNSUPPORTED, and a message that lists the known endings, unless some format is
 * written to files of this name. Ask before a long job. */
ndt_status ndt_check_output_name(ndt_context *context, const char *path);

/* Writes the features and the cells that they use; without features, the cells of the highest
 * dimension. "-" is standard output, in CellComplex. The context gets a warning for each kind of
 * thing that is left out. After a failure an older file is as it was. Takes linear time. */
ndt_status ndt_complex_write(const ndt_complex *complex, const char *path);

/* Writes what `ndtopo info` prints to `path`, or to standard output if that is "-": the counts of
 * cells and darts, the extent and the measures of the features. It sews the map. */
ndt_status ndt_complex_describe(ndt_complex *complex, bool as_json, const char *path);

#ifdef __cplusplus
}
#endif

#endif
