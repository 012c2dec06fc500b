/* The whole public interface of libndtopo. */
#ifndef NDTOPO_NDTOPO_H
#define NDTOPO_NDTOPO_H

#include <ndtopo/complex.h>
#include <ndtopo/context.h>
#include <ndtopo/extrude.h>
#include <ndtopo/formats.h>
#include <ndtopo/graph.h>
#include <ndtopo/link.h>
#include <ndtopo/map.h>
#include <ndtopo/model.h>
#include <ndtopo/overlay.h>
#include <ndtopo/query.h>
#include <ndtopo/report.h>
#include <ndtopo/round.h>
#include <ndtopo/slice.h>
#include <ndtopo/triangulate.h>
#include <ndtopo/validate.h>
#include <ndtopo/write.h>

#endif
