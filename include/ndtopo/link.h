/* Joining two levels of detail of an object into one cell, along a new axis. */
#ifndef NDTOPO_LINK_H
#define NDTOPO_LINK_H

#include <ndtopo/complex.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Two vertices that are to turn into each other. Each point stands for the vertex nearest to it. */
typedef struct ndt_link_pair {
    const char *id; /* of the feature in `high`; may be NULL if that has only one to link */
    double low[NDT_MAX_DIMENSION], high[NDT_MAX_DIMENSION];
} ndt_link_pair;

typedef struct ndt_link_options {
    const ndt_link_pair *pairs;
    size_t pair_count;

    /* A facet that is flat within this distance stands for its triangulation. */
    double planarity_d2p_tol;
} ndt_link_options;

/* No pairs, within 0.01. */
ndt_link_options ndt_link_defaults(void);

/* How many features were linked in each way; docs/link.md shows them. */
typedef struct ndt_link_summary {
    size_t morphed, swept; /* gradually */
    size_t stepped;        /* each has a warning */
    size_t faults;         /* features that were left out, and pairs that name none */
} ndt_link_summary;

/* Makes a complex with one more axis, for the caller to destroy, in the context of `high`. Each two
 * features with the same id, or the only one of each input, become one cell that has passed
 * validation without snapping. Its facets at 0 and 1 on the new axis are the two features, face for
 * face. Of an object with several levels of detail, `low` gives the lowest and `high` the highest.
 * The new feature has the id, type and parent of the one in `high`, and the attributes of both;
 * where they differ, `high` wins.
 *
 * A feature that has no partner, or is not one valid cell of the space's dimension, is no failure:
 * the context gets a warning with its id, and it is left out. Inputs in different spaces are
 * refused with NDT_BAD_ARGUMENT. `*result` is NULL after any failure, and `options` may be NULL.
 *
 * Each feature takes the time of overlaying its two ends and of validating a few candidates, on any
 * of the threads of the context. The inputs are only read. */
ndt_status ndt_link(const ndt_complex *low, const ndt_complex *high,
                    const ndt_link_options *options, ndt_complex **result,
                    ndt_link_summary *summary);

#ifdef __cplusplus
}
#endif

#endif
