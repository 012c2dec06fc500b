/* Keeps the attributes of a layer right across a change to the darts. */
#ifndef NDT_MAP_REGROUP_H
#define NDT_MAP_REGROUP_H

#include "map/layers.h"

/* Gives the cells of two darts one holder, that of `kept` if it has any. */
void ndt_unite_cells(ndt_map *map, ndt_layer_store *layer, ndt_dart kept, ndt_dart other);

/* The seeds are darts, perhaps just erased, among which is one of every part that the change cut
 * from a cell, and one beside every new link. Earlier seeds keep their attributes. Splitting comes
 * first, and needs room in the layer for a holder per seed. */
void ndt_split_cells(ndt_map *map, ndt_layer_store *layer, ndt_darts seeds);
void ndt_merge_cells(ndt_map *map, ndt_layer_store *layer, ndt_darts seeds);

#endif
