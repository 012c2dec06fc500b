/* What the readers of Simple Features share. A layer is read whole when it is opened, since one
 * position with a height makes all of it 3D. The points, the lines and the polygons of a feature
 * each become one geometry, however the file nests them. */
#ifndef NDT_FORMATS_GIS_LAYER_H
#define NDT_FORMATS_GIS_LAYER_H

#include "base/names.h"
#include "formats/input/vertices.h"
#include "formats/reader.h"

/* How deep collections may lie in each other. */
enum {
    NDT_MAX_COLLECTION_DEPTH = 32
};

/* In the order of their dimensions. */
typedef enum ndt_figure {
    NDT_POINT_FIGURE,
    NDT_LINE_FIGURE,
    NDT_POLYGON_FIGURE,
    NDT_FIGURE_COUNT,
} ndt_figure;

typedef struct ndt_layer {
    ndt_vertex_list list; /* of three numbers each, until the layer is finished */
    NDT_ARRAY(ndt_feature) features;
    ndt_names ids;
    uint32_t next;
    unsigned sizes; /* bit n is set if some position has n numbers */

    /* The feature that is being read. */
    ndt_boundaries_builder figures[NDT_FIGURE_COUNT];
    unsigned own_sizes;
} ndt_layer;

/* Makes the reader a source of an empty layer; NULL if memory ran out. */
ndt_layer *ndt_layer_create(ndt_reader *reader);

/* Adds a position of `size` numbers, from 2 up, to a figure. `numbers` holds three; a position
 * with more than that loses the rest. */
void ndt_layer_position(ndt_scanner *scanner, ndt_layer *layer, ndt_figure figure,
                        const ndt_number *numbers, int size);

/* End a line string or a ring, which the text has at `at`, and a polygon. */
void ndt_layer_end_line(ndt_scanner *scanner, ndt_layer *layer);
void ndt_layer_end_ring(ndt_scanner *scanner, ndt_layer *layer, const char *at);
void ndt_layer_end_polygon(ndt_scanner *scanner, ndt_layer *layer);

/* Adds a feature with the figures since the last one. A problem of the scanner becomes its fault.
 * An object without an id gets its position. */
ndt_status ndt_layer_end_feature(ndt_scanner *scanner, ndt_layer *layer, ndt_object object);

/* Settles the dimension. */
void ndt_layer_finish(ndt_reader *reader);

#endif
