/* In an arrangement, two nodes have a cell in common wholly or not at all. Each node claims the
 * cells that it covers, and the walls that bound just one of those, so that none between its own
 * parts counts. The claims to each cell are then paired, and the cells of each pair measured. */
#include "overlay/sharing.h"

#include "base/sort.h"
#include "overlay/size.h"

#include <mpfr.h>

enum {
    SUM_BITS = 128,
};

/* The claims to the cells of one dimension. */
typedef struct registry {
    ndt_claims claims;
    uint32_t *latest; /* for each cell, a claim; or NDT_NONE */
} registry;

typedef struct sharer {
    ndt_load *load;
    const ndt_nodes *nodes;
    registry interiors, walls;
    ndt_shares shares;
} sharer;

static ndt_status arrange(ndt_load *load, int wall) {
    ndt_chain cells, walls = {0};
    NDT_TRY(ndt_load_chain(load, wall + 1, &cells));
    NDT_TRY(wall > 0 ? ndt_load_chain(load, wall, &walls) : NDT_OK);
    if (cells.count == 0 && wall > 0) {
        NDT_TRY(ndt_arrange(&load->arrangement, wall, walls, (ndt_chain){0}));
    } else {
        bool fills_space = wall + 1 == load->inputs[0]->space;
        NDT_TRY(
            ndt_arrange(&load->arrangement, wall + 1, cells, fills_space ? walls : (ndt_chain){0}));
    }
    return ndt_load_judge(load, load->arrangement.dimension);
}

static ndt_status open_registry(const ndt_load *load, int dimension, registry *to) {
    const ndt_arrangement *arrangement = &load->arrangement;
    to->latest =
        NDT_NEW_UNSET(load->arena, ndt_mosaic_size(arrangement, &arrangement->mosaic, dimension));
    return to->latest ? NDT_OK : NDT_OUT_OF_MEMORY;
}

/* A node claims a cell once. A wall that it reaches from behind again lies inside it, and the claim
 * is void. */
static ndt_status claim(ndt_arena *arena, registry *to, ndt_claim fresh) {
    uint32_t *latest = &to->latest[ndt_index_of(fresh.cell)];
    if (*latest < to->claims.count && to->claims.items[*latest].node == fresh.node) {
        if (fresh.behind != NDT_NONE) {
            to->claims.items[*latest].cell = NDT_NONE;
        }
        return NDT_OK;
    }
    *latest = (uint32_t)to->claims.count;
    return NDT_PUSH(arena, &to->claims, fresh);
}

static ndt_status claim_covered(sharer *self, uint32_t node, int dimension, registry *to) {
    ndt_load *load = self->load;
    ndt_lists geometries = self->nodes->geometries;
    for (uint32_t i = geometries.start[node]; i < geometries.start[node + 1]; i++) {
        ndt_cells cells = self->nodes->operands[i].record.stated.cells;
        for (size_t j = 0; j < cells.count && ndt_dimension_of(cells) == dimension; j++) {
            const ndt_origin *origin = ndt_load_find(load, 0, cells.items[j]);
            ndt_chain chain = origin->fault ? (ndt_chain){0} : ndt_origin_chain(load, origin);
            NDT_TRY(ndt_arrangement_cover(&load->arrangement, load->arena, dimension, chain,
                                          &load->covers));
            for (size_t k = 0; k < load->covers.count; k++) {
                ndt_signed cell = ndt_signed_of(load->covers.items[k].cell, false);
                NDT_TRY(claim(load->arena, to, (ndt_claim){node, cell, NDT_NONE}));
            }
        }
    }
    return NDT_OK;
}

static ndt_status claim_all(sharer *self, uint32_t node) {
    int wall = self->nodes->wall_dimension;
    size_t first = self->interiors.claims.count;
    NDT_TRY(claim_covered(self, node, wall + 1, &self->interiors));
    for (size_t i = first; i < self->interiors.claims.count; i++) {
        uint32_t cell = ndt_index_of(self->interiors.claims.items[i].cell);
        ndt_chain facets = ndt_tile_facets(&self->load->arrangement.mosaic.levels[wall + 1], cell);
        for (size_t j = 0; j < facets.count; j++) {
            NDT_TRY(
                claim(self->load->arena, &self->walls, (ndt_claim){node, facets.items[j], cell}));
        }
    }
    return claim_covered(self, node, wall, &self->walls);
}

static void drop_void(ndt_claims *claims) {
    size_t kept = 0;
    for (size_t i = 0; i < claims->count; i++) {
        claims->items[kept] = claims->items[i];
        kept += claims->items[i].cell != NDT_NONE;
    }
    claims->count = kept;
}

static int by_cell(const void *data, uint32_t a, uint32_t b) {
    const ndt_claim *claims = data;
    uint32_t first = ndt_index_of(claims[a].cell), second = ndt_index_of(claims[b].cell);
    return (first > second) - (first < second);
}

static ndt_status pair_claims(sharer *self, ndt_claims claims, ndt_share_kind kind) {
    ndt_arena *arena = self->load->arena;
    uint32_t *order = ndt_sets_create(arena, (uint32_t)claims.count);
    NDT_TRY(order ? ndt_sort(arena, order, claims.count, by_cell, claims.items)
                  : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < claims.count; i++) {
        for (size_t j = i + 1; j < claims.count && by_cell(claims.items, order[i], order[j]) == 0;
             j++) {
            ndt_claim a = claims.items[order[i]], b = claims.items[order[j]];
            if (ndt_claims_meet(a, b)) {
                NDT_TRY(NDT_PUSH(arena, &self->shares,
                                 (ndt_share){a.node, b.node, ndt_index_of(a.cell), kind, 1}));
            }
        }
    }
    return NDT_OK;
}

static int by_nodes(const void *data, uint32_t a, uint32_t b) {
    const ndt_share *shares = data;
    uint64_t first = (uint64_t)shares[a].first << 32 | shares[a].second;
    uint64_t second = (uint64_t)shares[b].first << 32 | shares[b].second;
    return (first > second) - (first < second);
}

static double add_up(const sharer *self, const uint32_t *run, size_t count, ndt_share_kind kind) {
    int dimension = self->nodes->wall_dimension + (kind == NDT_SHARE_INTERIOR);
    mpq_t square;
    mpfr_t sum, term;
    mpq_init(square);
    mpfr_inits2(SUM_BITS, sum, term, (mpfr_ptr)NULL);
    mpfr_set_zero(sum, 1);
    for (size_t i = 0; i < count; i++) {
        const ndt_share *share = &self->shares.items[run[i]];
        if (share->kind == kind) {
            ndt_mosaic_square(square, &self->load->arrangement, dimension, share->cell);
            mpfr_set_q(term, square, MPFR_RNDN);
            mpfr_sqrt(term, term, MPFR_RNDN);
            mpfr_mul_d(term, term, share->part, MPFR_RNDN);
            mpfr_add(sum, sum, term, MPFR_RNDN);
        }
    }
    double rounded = mpfr_get_d(sum, MPFR_RNDN);
    mpq_clear(square);
    mpfr_clears(sum, term, (mpfr_ptr)NULL);
    return rounded;
}

/* Skew walls give each node a slightly different measure, of which the lesser is common to both. */
static ndt_status list_edges(const sharer *self, ndt_adjacency_edges *edges) {
    ndt_arena *arena = self->load->arena;
    const ndt_share *shares = self->shares.items;
    size_t count = self->shares.count;
    if (count >= NDT_NONE) {
        return NDT_FAIL(arena->context, NDT_LIMIT_EXCEEDED, "too many features overlap");
    }
    uint32_t *order = ndt_sets_create(arena, (uint32_t)count);
    NDT_TRY(order ? ndt_sort(arena, order, count, by_nodes, shares) : NDT_OUT_OF_MEMORY);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && by_nodes(shares, order[start], order[end]) == 0) {
            end++;
        }
        double sums[NDT_SHARE_KINDS];
        for (ndt_share_kind kind = 0; kind < NDT_SHARE_KINDS; kind++) {
            sums[kind] = add_up(self, order + start, end - start, kind);
        }
        double nearby = NDT_MIN(sums[NDT_SHARE_FIRST_WALL], sums[NDT_SHARE_SECOND_WALL]);
        ndt_adjacency_edge edge = {shares[order[start]].first, shares[order[start]].second,
                                   sums[NDT_SHARE_WALL] + nearby, sums[NDT_SHARE_INTERIOR]};
        NDT_TRY(edge.shared > 0 || edge.overlap > 0 ? NDT_PUSH(arena, edges, edge) : NDT_OK);
    }
    return NDT_OK;
}

ndt_status ndt_find_sharing(ndt_load *load, const ndt_nodes *nodes, const uint32_t *members,
                            size_t count, double tolerance, ndt_adjacency_edges *edges) {
    int wall = nodes->wall_dimension;
    sharer self = {load, .nodes = nodes};
    NDT_TRY(arrange(load, wall));
    NDT_TRY(open_registry(load, wall + 1, &self.interiors));
    NDT_TRY(open_registry(load, wall, &self.walls));
    for (size_t i = 0; i < count && count > 1; i++) {
        NDT_TRY(claim_all(&self, members[i]));
    }
    drop_void(&self.walls.claims);
    NDT_TRY(pair_claims(&self, self.interiors.claims, NDT_SHARE_INTERIOR));
    NDT_TRY(pair_claims(&self, self.walls.claims, NDT_SHARE_WALL));
    if (tolerance > 0 && wall > 0) {
        NDT_TRY(
            ndt_share_nearby(&load->arrangement, wall, self.walls.claims, tolerance, &self.shares));
    }
    return list_edges(&self, edges);
}
