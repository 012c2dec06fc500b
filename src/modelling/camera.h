/* A projection as an exact map of points. */
#ifndef NDT_MODELLING_CAMERA_H
#define NDT_MODELLING_CAMERA_H

#include "complex/complex.h"

#include <ndtopo/slice.h>

/* Checks the projection, and gives each vertex of the complex its `axis_count` new coordinates. */
ndt_status ndt_project_vertices(ndt_arena *arena, const ndt_complex *complex,
                                const ndt_projection *projection, ndt_number **points);

#endif
