/* Reference systems, as far as an EPSG code carries one from format to format. */
#ifndef NDT_FORMATS_GIS_CRS_H
#define NDT_FORMATS_GIS_CRS_H

#include "model/feature.h"

/* The value of GeoJSON's "crs", as a format for the digits of a code. */
#define NDT_CRS_JSON "{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::%.*s\"}}"

/* The digits of the code that some JSON names, as "EPSG:7415", a URN or a URL. The text is empty if
 * it names none, or several. */
ndt_text ndt_epsg_code(ndt_text json);

#endif
