/* A combinatorial map as one of CGAL's XML files states it. */
#ifndef NDT_FORMATS_CMAP_DARTS_H
#define NDT_FORMATS_CMAP_DARTS_H

#include "formats/input/vertices.h"
#include "formats/reader.h"

typedef struct ndt_stated_map {
    uint32_t count;                           /* of darts */
    int highest;                              /* beta that links any, and at least 1 */
    int dimension;                            /* of the cells; -1 if the file does not say */
    ndt_indices betas[NDT_MAX_DIMENSION + 1]; /* each may end early */
    ndt_vertex_list points;
    ndt_indices point_darts; /* for each point, a dart that starts there */
} ndt_stated_map;

/* NDT_NONE where the dart is i-free, or is NDT_NONE itself. */
static inline uint32_t ndt_stated_beta(const ndt_stated_map *map, int i, uint32_t dart) {
    return dart < map->betas[i].count ? map->betas[i].items[dart] : NDT_NONE;
}

/* Makes the cells of a map the reader's source. Every dart that the map names must exist. */
ndt_status ndt_stated_map_publish(ndt_reader *reader, ndt_scanner *scanner,
                                  const ndt_stated_map *map);

#endif
