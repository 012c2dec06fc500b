/* Walking orbits. Once a walker has room for a map, no walk can fail.
 *
 * Bit i of an ndt_orbit stands for alpha_i of flags.h. An orbit with alpha_0 holds whole darts and
 * follows single betas. One without it stays at a vertex, so it follows two betas at a time. */
#ifndef NDT_MAP_WALKER_H
#define NDT_MAP_WALKER_H

#include "map/darts.h"

struct ndt_walker {
    ndt_arena arena; /* for answers other than the queue */
    uint32_t *marks; /* a bit for each dart, set for those in the queue */
    ndt_dart *queue;
    uint32_t count, capacity;
};

enum {
    NDT_MAX_NEIGHBOURS = NDT_MAX_DIMENSION * NDT_MAX_DIMENSION,
};

/* The betas of an orbit, listed once so that each step need not sift them. */
typedef struct ndt_steps {
    bool at_vertex;
    int count;
    int betas[NDT_MAX_DIMENSION + 1]; /* rising, from 1 */
} ndt_steps;

ndt_steps ndt_steps_of(const ndt_map *map, ndt_orbit orbit);

/* Lists the darts one step from `dart`, some perhaps twice, and returns how many. */
int ndt_neighbours(const ndt_map *map, const ndt_steps *steps, ndt_dart dart,
                   ndt_dart neighbours[NDT_MAX_NEIGHBOURS]);

ndt_status ndt_walker_reserve(ndt_walker *walker, uint32_t darts);

/* Starts a public call: checks the orbit, and readies the walker for the map. */
ndt_status ndt_walker_prepare(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                              ndt_steps *steps);

/* Gives the map its own walker, if it has none. */
ndt_status ndt_provide_walker(ndt_map *map);

static inline bool ndt_walker_has_seen(const ndt_walker *walker, ndt_dart dart) {
    return (walker->marks[dart / 32] >> (dart % 32)) & 1;
}

/* Marks and queues an orbit, and returns its darts: none if it was seen before. */
ndt_darts ndt_walk(const ndt_map *map, ndt_walker *walker, const ndt_steps *steps, ndt_dart dart);

/* Clears the marks and the queue, as every user must. The darts stay readable. */
void ndt_walker_forget(ndt_walker *walker);

#endif
