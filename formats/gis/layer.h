/* What the readers of Simple Features share. A layer is read whole when it is opened, since one
 * position with a height makes all of it 3D. The points, the lines and the polygons of a feature
 * each become one geometry, however the file nests them. */
#ifndef NDT_FORMATS_GIS_LAYER_H
#define NDT_FORMATS_GIS_LAYER_H

#include "base/names.h"
#include "formats/input/vertices.h"
#include "formats/reader.h"

/* In the order of their dimensions. */
typedef enum ndt_figure {
    NDT_POINT_FIGURE,
    NDT_LINE_FIGURE,
    NDT_POLYGON_FIGURE,
    NDT_FIGURE_COUNT,
} ndt_figure;

typedef struct ndt_gis_type {
    const char *name;
    ndt_figure figure;
    int depth; /* the lists around a position, or NDT_COLLECTION */
} ndt_gis_type;

enum {
    NDT_COLLECTION = -1,
    NDT_GIS_TYPE_COUNT = 2 * NDT_FIGURE_COUNT + 1,
};

/* For each figure the single and the multiple type, and last the collection. */
extern const ndt_gis_type ndt_gis_types[NDT_GIS_TYPE_COUNT];

/* Whether a collection at `at` may lie in `depth` others. If not, that is a problem. */
bool ndt_may_nest(ndt_scanner *scanner, int depth, const char *at);

typedef struct ndt_gis_layer {
    ndt_vertex_list list; /* of three numbers each, until the layer is finished */
    NDT_ARRAY(ndt_feature) features;
    ndt_names ids;
    uint32_t next;
    size_t positions, heights; /* how many there are in the features without a fault */
    bool has_measures;         /* some position had a number besides its coordinates */
    ndt_members *members;      /* the dataset's */
    int64_t srid;              /* the first that a geometry stated, or 0 */

    /* The feature that is being read. */
    ndt_boundaries_builder figures[NDT_FIGURE_COUNT];
    size_t own_positions, own_heights;
} ndt_gis_layer;

/* Makes the reader a source of an empty layer; NULL if memory ran out. */
ndt_gis_layer *ndt_gis_begin(ndt_reader *reader);

/* Adds a position of three numbers to a figure. Without a height, the last is 0. */
void ndt_gis_position(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_figure figure,
                      const ndt_number *numbers, bool has_height);

/* Ends a list of positions (depth 1) or of such lists, which starts at `at`. */
void ndt_gis_end_list(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_figure figure, int depth,
                      const char *at);

/* Adds a feature with the figures since the last one. A problem of the scanner becomes its fault.
 * An object without an id gets its position. */
ndt_status ndt_gis_end_feature(ndt_scanner *scanner, ndt_gis_layer *layer, ndt_object object);

/* Settles the dimension. */
void ndt_gis_finish(ndt_reader *reader);

#endif
