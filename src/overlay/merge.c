/* Merging goes down the dimensions. The boundary of joined cells is the sum of their boundaries, in
 * which the facets between them cancel; what is left of those says which cells one dimension down
 * stay, and what they bound. The result depends on the labelled point sets alone, not on the cuts
 * that the arrangement happened to make. */
#include "overlay/merge.h"

#include "base/sets.h"
#include "overlay/pieces.h"

typedef struct merger {
    const ndt_arrangement *arrangement;
    ndt_merged *merged;
    int dimension;
    const ndt_tiles *level; /* of the old mosaic */
    const uint32_t *labels;
    ndt_lists parents; /* for each cell below the top, of the merged cells that it bounds, rising */
    uint32_t *parent_items;
    uint32_t *sets;
    uint32_t *last_in_flat; /* for each flat, the place of a cell that was last seen in it */
    uint32_t *marks;        /* for each merged cell one dimension up */
} merger;

static bool is_top(const merger *self) {
    return !self->parents.start;
}

static bool stays(const merger *self, uint32_t cell) {
    return is_top(self) ? !self->labels || self->labels[cell] != NDT_NONE
                        : ndt_list_size(self->parents, cell) > 0;
}

static ndt_status find_parents(merger *self) {
    ndt_arena *scratch = self->arrangement->scratch;
    const ndt_tiles *above = &self->merged->mosaic.levels[self->dimension + 1];
    uint32_t count = (uint32_t)above->facets.count;
    uint32_t *cells = NDT_NEW(scratch, uint32_t, count),
             *owners = NDT_NEW(scratch, uint32_t, count);
    self->marks = NDT_NEW_UNSET(scratch, above->tiles.count);
    if (!cells || !owners || !self->marks) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t parent = 0; parent < above->tiles.count; parent++) {
        ndt_tile tile = above->tiles.items[parent];
        for (uint32_t i = tile.first; i < tile.first + tile.count; i++) {
            cells[i] = ndt_index_of(above->facets.items[i]);
            owners[i] = parent;
        }
    }
    NDT_TRY(ndt_group_by_key(scratch, cells, count, (uint32_t)self->level->tiles.count,
                             &self->parents, &self->parent_items));
    for (uint32_t i = 0; i < count; i++) {
        self->parent_items[i] = owners[self->parent_items[i]];
    }
    return NDT_OK;
}

/* Whether two of the cells at a ridge bound the same cells, and no other there bounds one of those.
 */
static bool meet_alone(const merger *self, uint32_t a, uint32_t b, const uint32_t *cells,
                       uint32_t count) {
    const uint32_t *own = self->parent_items + self->parents.start[a];
    uint32_t size = ndt_list_size(self->parents, a);
    if (size != ndt_list_size(self->parents, b) ||
        memcmp(own, self->parent_items + self->parents.start[b], size * sizeof *own) != 0) {
        return false;
    }
    for (uint32_t i = 0; i < size; i++) {
        self->marks[own[i]] = a;
    }
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = self->parents.start[cells[i]];
             cells[i] != a && cells[i] != b && j < self->parents.start[cells[i] + 1]; j++) {
            if (self->marks[self->parent_items[j]] == a) {
                return false;
            }
        }
    }
    return true;
}

/* `cells` from `first` up to `end` are those that stay at one ridge. */
static void join_at_ridge(const merger *self, const uint32_t *cells, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) {
        uint32_t *last = &self->last_in_flat[self->level->tiles.items[cells[i]].flat];
        if (*last >= first && *last < i) {
            uint32_t a = cells[*last], b = cells[i];
            if (a != b && (!self->labels || self->labels[a] == self->labels[b]) &&
                (is_top(self) || meet_alone(self, a, b, cells + first, end - first))) {
                ndt_sets_join(self->sets, a, b);
            }
        }
        *last = i;
    }
}

static ndt_status join_neighbours(merger *self) {
    const ndt_arrangement *arrangement = self->arrangement;
    ndt_arena *scratch = arrangement->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    uint32_t *ridges = NDT_NEW(scratch, uint32_t, self->level->facets.count), *cells = NULL,
             count = 0;
    uint32_t *owners = NDT_NEW(scratch, uint32_t, self->level->facets.count);
    self->last_in_flat = NDT_NEW_UNSET(scratch, arrangement->flats.count);
    if (!ridges || !owners || !self->last_in_flat) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t cell = 0; cell < self->level->tiles.count; cell++) {
        ndt_chain facets = stays(self, cell) ? ndt_tile_facets(self->level, cell) : (ndt_chain){0};
        for (size_t i = 0; i < facets.count; i++, count++) {
            ridges[count] = ndt_index_of(facets.items[i]);
            owners[count] = cell;
        }
    }
    ndt_lists around;
    NDT_TRY(ndt_group_by_key(
        scratch, ridges, count,
        ndt_mosaic_size(arrangement, &arrangement->mosaic, self->dimension - 1), &around, &cells));
    for (uint32_t i = 0; i < count; i++) {
        cells[i] = owners[cells[i]];
    }
    for (uint32_t ridge = 0; ridge < around.count; ridge++) {
        join_at_ridge(self, cells, around.start[ridge], around.start[ridge + 1]);
    }
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}

/* Adds the joined cells, bounded for now by cells of the old mosaic. */
static ndt_status sum_boundaries(const merger *self) {
    ndt_arena *arena = self->arrangement->arena, *scratch = self->arrangement->scratch;
    ndt_tiles *made = &self->merged->mosaic.levels[self->dimension];
    uint32_t count = (uint32_t)self->level->tiles.count, *members = NULL;
    uint32_t *into = self->merged->into[self->dimension] = NDT_NEW_UNSET(arena, count);
    ndt_lists groups;
    NDT_TRY(into ? ndt_group_by_key(scratch, self->sets, count, ndt_sets_number(self->sets, count),
                                    &groups, &members)
                 : NDT_OUT_OF_MEMORY);
    for (uint32_t group = 0; group < groups.count; group++) {
        uint32_t sample = members[groups.start[group]];
        size_t first = made->facets.count;
        if (!stays(self, sample)) {
            continue;
        }
        for (uint32_t i = groups.start[group]; i < groups.start[group + 1]; i++) {
            into[members[i]] = (uint32_t)made->tiles.count;
            NDT_TRY(ndt_chain_append(arena, &made->facets, ndt_tile_facets(self->level, members[i]),
                                     false));
        }
        NDT_TRY(ndt_chain_reduce(scratch, &made->facets, first));
        NDT_TRY(ndt_close_tile(arena, made, first, self->level->tiles.items[sample].flat));
    }
    return NDT_OK;
}

/* Restates the boundaries one dimension up by the joined cells, each once. */
static ndt_status rename_facets(const merger *self) {
    ndt_tiles *above = &self->merged->mosaic.levels[self->dimension + 1];
    uint32_t *seen_in = NDT_NEW_UNSET(self->arrangement->scratch,
                                      self->merged->mosaic.levels[self->dimension].tiles.count);
    if (!seen_in) {
        return NDT_OUT_OF_MEMORY;
    }
    above->facets.count = 0;
    for (uint32_t parent = 0; parent < above->tiles.count; parent++) {
        ndt_chain old = ndt_tile_facets(above, parent);
        ndt_tile *tile = &above->tiles.items[parent];
        tile->first = (uint32_t)above->facets.count;
        for (size_t i = 0; i < old.count; i++) {
            uint32_t cell = self->merged->into[self->dimension][ndt_index_of(old.items[i])];
            if (seen_in[cell] != parent) {
                seen_in[cell] = parent;
                above->facets.items[above->facets.count++] = ndt_signed_of(cell, old.items[i] % 2);
            }
        }
        tile->count = (uint32_t)above->facets.count - tile->first;
    }
    return NDT_OK;
}

ndt_status ndt_merge(const ndt_arrangement *arrangement, uint32_t *const *labels,
                     ndt_merged *merged) {
    *merged = (ndt_merged){.arrangement = arrangement};
    for (int dimension = arrangement->dimension; dimension > 0; dimension--) {
        ndt_arena_mark mark = ndt_arena_here(arrangement->scratch);
        merger self = {arrangement, merged, dimension, &arrangement->mosaic.levels[dimension],
                       .labels = labels[dimension]};
        self.sets = ndt_sets_create(arrangement->scratch, (uint32_t)self.level->tiles.count);
        NDT_TRY(!self.sets                            ? NDT_OUT_OF_MEMORY
                : dimension == arrangement->dimension ? NDT_OK
                                                      : find_parents(&self));
        NDT_TRY(join_neighbours(&self));
        NDT_TRY(sum_boundaries(&self));
        NDT_TRY(is_top(&self) ? NDT_OK : rename_facets(&self));
        ndt_arena_rewind(arrangement->scratch, mark);
    }
    return NDT_OK;
}
