#include "overlay/load.h"

#include "overlay/bent.h"
#include "overlay/pieces.h"

typedef struct origin_key {
    const ndt_origin *origins;
    uint32_t input, cell;
} origin_key;

static bool is_origin(const void *key, uint32_t item) {
    const origin_key *wanted = key;
    return wanted->origins[item].cell == wanted->cell &&
           wanted->origins[item].input == wanted->input;
}

static uint64_t hash_origin(origin_key key) {
    return ndt_hash_word(key.input, key.cell);
}

ndt_origin *ndt_load_find(const ndt_load *load, uint32_t input, ndt_cell cell) {
    origin_key key = {load->origins[cell.dimension].items, input, cell.index};
    uint32_t item =
        ndt_table_find(&load->tables[cell.dimension], hash_origin(key), is_origin, &key);
    return item == NDT_NONE ? NULL : &load->origins[cell.dimension].items[item];
}

static ndt_cells facets_of(const ndt_load *load, int dimension, const ndt_origin *origin) {
    return dimension > 0
               ? ndt_facets_of(load->inputs[origin->input], ndt_cell_at(dimension, origin->cell))
               : (ndt_cells){0};
}

ndt_status ndt_load_want(ndt_load *load, uint32_t input, ndt_cell cell) {
    int dimension = cell.dimension;
    origin_key key = {load->origins[dimension].items, input, cell.index};
    uint32_t fresh = (uint32_t)load->origins[dimension].count;
    NDT_TRY(ndt_table_reserve(load->arena, &load->tables[dimension], 1));
    if (ndt_table_intern(&load->tables[dimension], hash_origin(key), is_origin, &key, fresh) !=
        fresh) {
        return NDT_OK;
    }
    ndt_origin origin = {.input = input, .cell = cell.index};
    NDT_TRY(NDT_PUSH(load->arena, &load->origins[dimension], origin));
    ndt_cells facets = facets_of(load, dimension, &origin);
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(ndt_load_want(load, input, facets.items[i]));
    }
    return NDT_OK;
}

static ndt_status load_points(ndt_load *load) {
    ndt_arena_mark mark = ndt_arena_here(load->scratch);
    uint32_t count = (uint32_t)load->origins[0].count;
    size_t space = (size_t)load->inputs[0]->space;
    ndt_number *numbers = NDT_NEW(load->scratch, ndt_number, count * space);
    NDT_TRY(numbers ? NDT_RESERVE(load->arena, &load->chains, (size_t)count + 1)
                    : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++) {
        ndt_origin *origin = &load->origins[0].items[i];
        memcpy(numbers + i * space, ndt_point_of(load->inputs[origin->input], origin->cell),
               space * sizeof *numbers);
        origin->first = i;
        origin->count = 1;
    }
    ndt_points points;
    NDT_TRY(ndt_points_gather(load->arena, &(ndt_vertices){(int)space, count, numbers, NULL}, NULL,
                              count, &points));
    NDT_TRY(ndt_arrangement_start(&load->arrangement, load->arena, load->scratch, &points,
                                  load->chains.items));
    for (; load->chains.count < count; load->chains.count++) {
        load->chains.items[load->chains.count] =
            ndt_signed_of(load->chains.items[load->chains.count], false);
    }
    ndt_arena_rewind(load->scratch, mark);
    return NDT_OK;
}

static ndt_status load_cell(ndt_load *load, int dimension, ndt_origin *origin) {
    ndt_arrangement *arrangement = &load->arrangement;
    ndt_arena_mark mark = ndt_arena_here(load->scratch);
    ndt_cells facets = facets_of(load, dimension, origin);
    ndt_indices boundary = {0};
    for (size_t i = 0; i < facets.count && !origin->fault; i++) {
        const ndt_origin *facet = ndt_load_find(load, origin->input, facets.items[i]);
        origin->fault = facet->fault;
        NDT_TRY(ndt_chain_append(load->scratch, &boundary, ndt_origin_chain(load, facet),
                                 facets.items[i].reversed));
    }
    origin->first = (uint32_t)load->chains.count;
    bool may_bend = dimension > 1 && dimension < load->inputs[0]->space &&
                    (dimension > 2 || boundary.count > 3);
    if (!origin->fault && may_bend &&
        ndt_chain_rank(arrangement, dimension - 1, ndt_chain_of(boundary)) > dimension) {
        NDT_TRY(ndt_arrangement_add_bent(arrangement, dimension, ndt_chain_of(boundary),
                                         load->tolerance, &load->chains, &origin->fault));
    } else if (!origin->fault) {
        NDT_TRY(ndt_arrangement_add(arrangement, dimension, ndt_chain_of(boundary), &load->chains));
    }
    origin->count = (uint32_t)load->chains.count - origin->first;
    ndt_arena_rewind(load->scratch, mark);
    return NDT_OK;
}

ndt_status ndt_load_pieces(ndt_load *load) {
    NDT_TRY(load_points(load));
    for (int dimension = 1; dimension <= NDT_MAX_DIMENSION; dimension++) {
        for (size_t i = 0; i < load->origins[dimension].count; i++) {
            NDT_TRY(load_cell(load, dimension, &load->origins[dimension].items[i]));
        }
    }
    return NDT_OK;
}

ndt_status ndt_load_chain(ndt_load *load, int dimension, ndt_chain *chain) {
    ndt_indices all = {0};
    for (size_t i = 0; i < load->origins[dimension].count; i++) {
        NDT_TRY(ndt_chain_append(
            load->arena, &all, ndt_origin_chain(load, &load->origins[dimension].items[i]), false));
    }
    *chain = ndt_chain_of(all);
    return NDT_OK;
}

/* A flat cell is sound if it winds once, and the same way, around all that it covers. A facet that
 * has collapsed takes nothing from it. */
static ndt_status judge_windings(ndt_load *load, int dimension, ndt_origin *origin,
                                 bool is_wanted) {
    NDT_TRY(ndt_arrangement_cover(&load->arrangement, load->arena, dimension,
                                  ndt_origin_chain(load, origin), &load->covers));
    const ndt_cover *covers = load->covers.items;
    if (load->covers.count == 0 && is_wanted) {
        origin->fault = "has no extent";
    }
    for (size_t i = 0; i < load->covers.count && origin->count == 1; i++) {
        if (covers[i].winding * covers[0].winding != 1) {
            origin->fault = "crosses itself";
        }
    }
    return NDT_OK;
}

ndt_status ndt_load_judge(ndt_load *load, int dimension) {
    for (int k = 0; k <= dimension; k++) {
        for (size_t i = 0; i < load->origins[k].count; i++) {
            ndt_origin *origin = &load->origins[k].items[i];
            ndt_cells facets = facets_of(load, k, origin);
            for (size_t j = 0; k > 2 && j < facets.count && !origin->fault; j++) {
                origin->fault = ndt_load_find(load, origin->input, facets.items[j])->fault;
            }
            NDT_TRY(origin->fault || (k < 2 && k < dimension)
                        ? NDT_OK
                        : judge_windings(load, k, origin, k == dimension));
            origin->in_use = k == dimension && !origin->fault;
        }
    }
    for (int k = dimension; k > 0; k--) {
        for (size_t i = 0; i < load->origins[k].count; i++) {
            const ndt_origin *origin = &load->origins[k].items[i];
            ndt_cells facets = origin->in_use ? facets_of(load, k, origin) : (ndt_cells){0};
            for (size_t j = 0; j < facets.count; j++) {
                ndt_load_find(load, origin->input, facets.items[j])->in_use = true;
            }
        }
    }
    return NDT_OK;
}

ndt_status ndt_load_cover(ndt_load *load, int dimension, const ndt_origin *origin) {
    ndt_chain chain = origin && origin->in_use ? ndt_origin_chain(load, origin) : (ndt_chain){0};
    return ndt_arrangement_cover(&load->arrangement, load->arena, dimension, chain, &load->covers);
}

/* What a label becomes in the cells that one origin covers. */
typedef struct successor {
    uint32_t origin, label;
} successor;

ndt_status ndt_load_label(ndt_load *load, int dimension, uint32_t **labels) {
    *labels =
        NDT_NEW_ZEROED(load->arena, uint32_t,
                       ndt_mosaic_size(&load->arrangement, &load->arrangement.mosaic, dimension));
    ndt_arena_mark mark = ndt_arena_here(load->scratch);
    NDT_ARRAY(successor) next = {0};
    NDT_TRY(*labels ? NDT_PUSH(load->scratch, &next, (successor){NDT_NONE, 0}) : NDT_OUT_OF_MEMORY);
    for (uint32_t origin = 0; origin < load->origins[dimension].count; origin++) {
        NDT_TRY(ndt_load_cover(load, dimension, &load->origins[dimension].items[origin]));
        for (size_t i = 0; i < load->covers.count; i++) {
            uint32_t *label = &(*labels)[load->covers.items[i].cell];
            if (next.items[*label].origin != origin) {
                next.items[*label] = (successor){origin, (uint32_t)next.count};
                NDT_TRY(NDT_PUSH(load->scratch, &next, (successor){NDT_NONE, 0}));
            }
            *label = next.items[*label].label;
        }
    }
    ndt_arena_rewind(load->scratch, mark);
    return NDT_OK;
}
