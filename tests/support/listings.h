/* One cell as boundary lists that may be broken in any way, and its verdict. */
#ifndef NDT_TESTS_LISTINGS_H
#define NDT_TESTS_LISTINGS_H

#include "base/hash.h"
#include "model/feature.h"
#include "support/testing.h"

#include <ndtopo/validate.h>

enum {
    LISTING_AXES = 8,
};

typedef struct listed_point {
    int64_t at[LISTING_AXES];
} listed_point;

typedef struct listed_level {
    ndt_indices cells, boundaries, facets; /* as in ndt_cell_level */
    ndt_table table;
} listed_level;

/* Cells below `dimension` are stored once. The facets of the one cell are added boundary by
 * boundary. */
typedef struct listing {
    fixture *test;
    int dimension;
    NDT_ARRAY(listed_point) points;
    listed_level levels[LISTING_AXES];
} listing;

listing listing_start(fixture *test, int dimension);

/* These find or add a cell, and return its number. A box extends along a set of axes. */
uint32_t listed_vertex(listing *list, listed_point point);
uint32_t listed_simplex(listing *list, const uint32_t *vertices, int dimension);
uint32_t listed_box(listing *list, listed_point low, listed_point high, unsigned axes);

void list_facet(listing *list, uint32_t facet);
void end_boundary(listing *list);

/* These add all facets of a shape to the current boundary. */
void list_box(listing *list, listed_point low, listed_point high);
void list_simplex(listing *list, const uint32_t *vertices);

/* How the cell lies in a space. Lengths are in millionths of the listing's unit. */
typedef struct placement {
    int space;
    bool sheared;
    int64_t noise; /* by how much, at most, each coordinate is moved at random */
    const ndt_validate_options *options; /* or NULL */
} placement;

typedef struct ruling {
    int code; /* of the first error, or 0 */
    size_t errors, warnings;
    int dimension;
    char path[80];
    double location[LISTING_AXES];
} ruling;

ndt_status try_listing(ndt_context *context, const listing *list, placement place, ruling *found);
ruling judge_listing(const listing *list, placement place);

/* Validates a source, which it closes. */
ndt_status judge_source(ndt_source *source, const ndt_validate_options *options, ruling *found);

#endif
