/* What the writers of meshes share. */
#ifndef NDT_FORMATS_MESH_WRITE_H
#define NDT_FORMATS_MESH_WRITE_H

#include "formats/output/writing.h"

/* Warns of what a feature has and no mesh can hold. Fails with NDT_UNSUPPORTED if it has an
 * instance or a face with a hole, which would change the shape. */
ndt_status ndt_mesh_admit(ndt_writing *job, const ndt_feature *feature);

/* Writes the vertices of a pool from `first` on, each on a line that starts with `keyword`. */
ndt_status ndt_mesh_put_vertices(ndt_writing *job, const ndt_vertex_pool *pool, size_t first,
                                 const char *keyword);

#endif
