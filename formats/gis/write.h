/* What the writers of Simple Features share. Each object becomes a feature with one geometry. */
#ifndef NDT_FORMATS_GIS_WRITE_H
#define NDT_FORMATS_GIS_WRITE_H

#include "formats/output/writing.h"

typedef enum ndt_notation {
    NDT_AS_GEOJSON,
    NDT_AS_WKT,
} ndt_notation;

/* Writes all geometries of an object as one, or nothing if it has none, and warns of losses. */
ndt_status ndt_gis_put_geometry(ndt_writing *job, const ndt_object *object, ndt_notation notation);

/* Warns of what an object has besides its id, its attributes and its geometries. */
ndt_status ndt_gis_admit(ndt_writing *job, const ndt_object *object);

#endif
