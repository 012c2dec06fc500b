/* Well-known text (ISO 19125-1), with the SRID and the M suffix of PostGIS. */
#ifndef NDT_FORMATS_WKT_H
#define NDT_FORMATS_WKT_H

#include "formats/gis/layer.h"

/* Whether a text starts like a geometry, even one of a type that cannot be read. */
bool ndt_is_wkt(ndt_text text);

/* Reads one geometry into the layer's current feature. */
void ndt_wkt_read(ndt_scanner *text, ndt_gis_layer *layer);

#endif
