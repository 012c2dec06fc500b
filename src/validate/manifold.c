/* How the facets of one boundary fit together, from the lists alone.
 *
 * Every ridge must join two facets. Those joints then connect the boundary, orient it, and make the
 * fans: the facets around a lower cell are one fan if the ridges around that cell connect them.
 * This is what the orbits of a sewn map would say, at a cost in cells instead of darts, of which a
 * cube has factorially many. */
#include "validate/skeleton.h"

#include "complex/complex.h"

#include <inttypes.h>

/* The mentions of some cells, grouped by cell. */
typedef struct mentions {
    ndt_indices cells, owners; /* of each mention */
    uint32_t *distinct;
    ndt_lists groups;
    uint32_t *members;
} mentions;

typedef struct manifold {
    ndt_skeleton *skeleton;
    ndt_arena *arena;
    ndt_subject *cell;
    uint32_t boundary;
    ndt_signed *facets;
    uint32_t count;
    mentions ridges; /* owned by facets, each signed as it has the ridge */
} manifold;

static ndt_status mention(ndt_arena *arena, mentions *list, uint32_t cell, uint32_t owner) {
    NDT_TRY(NDT_PUSH(arena, &list->cells, cell));
    return NDT_PUSH(arena, &list->owners, owner);
}

static ndt_status group(ndt_arena *arena, mentions *list) {
    uint32_t count = (uint32_t)list->cells.count, distinct_count = 0;
    uint32_t *ranks = list->cells.items;
    list->distinct = NDT_NEW(arena, uint32_t, count);
    if (!list->distinct || count == 0) {
        return list->distinct ? NDT_OK : NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(ndt_rank_distinct(arena, ranks, count, ranks, list->distinct, &distinct_count));
    return ndt_group_by_key(arena, ranks, count, distinct_count, &list->groups, &list->members);
}

static uint32_t owner_of(const mentions *list, uint32_t group_index, uint32_t which) {
    return list->owners.items[list->members[list->groups.start[group_index] + which]];
}

static uint32_t facet_at(const manifold *self, uint32_t ridge, uint32_t which) {
    return ndt_index_of(owner_of(&self->ridges, ridge, which));
}

static void report(const manifold *self, ndt_code code, uint32_t near, const char *what) {
    const ndt_subject *at = &self->skeleton->cells[near];
    if (self->cell->dimension == 2) {
        code = code == NDT_SHELL_NOT_CLOSED    ? NDT_RING_NOT_CLOSED
               : code == NDT_NON_MANIFOLD_CASE ? NDT_RING_SELF_INTERSECTION
                                               : NDT_POLYGON_INTERIOR_DISCONNECTED;
    }
    NDT_CELL_ERROR(self->skeleton, code, self->cell, self->boundary,
                   ndt_locate_subject(self->skeleton, at), "the boundary %s at %d-cell %" PRIu32,
                   what, at->dimension, at->origin);
    self->cell->sound = false;
}

static ndt_status judge_branching(manifold *self) {
    const mentions *ridges = &self->ridges;
    for (uint32_t i = 1; i < self->count; i++) {
        if (self->facets[i] == self->facets[i - 1]) {
            report(self, NDT_NON_MANIFOLD_CASE, ndt_index_of(self->facets[i]), "repeats itself");
            return NDT_OK;
        }
    }
    for (uint32_t r = 0; r < ridges->groups.count; r++) {
        if (ndt_list_size(ridges->groups, r) > 2) {
            report(self, NDT_NON_MANIFOLD_CASE, ridges->distinct[r], "branches");
            break;
        }
    }
    return NDT_OK;
}

/* How many fans the ridges around one cell make. `sets` is over the facets, and is left all apart.
 */
static uint32_t count_fans(const manifold *self, const mentions *lower, uint32_t cell,
                           uint32_t *sets) {
    uint32_t count = ndt_list_size(lower->groups, cell), fans = 0, root = NDT_NONE;
    for (int pass = 0; pass < 3; pass++) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t ridge = owner_of(lower, cell, i), first = facet_at(self, ridge, 0);
            for (uint32_t j = 0; j < ndt_list_size(self->ridges.groups, ridge); j++) {
                uint32_t facet = facet_at(self, ridge, j);
                if (pass == 0) {
                    ndt_sets_join(sets, first, facet);
                } else if (pass == 1) {
                    fans += ndt_sets_find(sets, facet) != root;
                    root = ndt_sets_find(sets, facet);
                } else {
                    sets[facet] = facet;
                }
            }
        }
    }
    return fans;
}

static ndt_status judge_fans(manifold *self) {
    mentions lower = {0};
    for (uint32_t r = 0; r < self->ridges.groups.count; r++) {
        const ndt_subject *ridge = &self->skeleton->cells[self->ridges.distinct[r]];
        for (uint32_t i = 0; i + 1 < ridge->closure_count; i++) {
            NDT_TRY(mention(self->arena, &lower, ridge->closure[i], r));
        }
    }
    uint32_t *sets = ndt_sets_create(self->arena, self->count);
    NDT_TRY(sets ? group(self->arena, &lower) : NDT_OUT_OF_MEMORY);
    for (uint32_t cell = 0; cell < lower.groups.count; cell++) {
        if (count_fans(self, &lower, cell, sets) > 1) {
            report(self, NDT_NON_MANIFOLD_CASE, lower.distinct[cell], "has several fans");
            break;
        }
    }
    return NDT_OK;
}

static ndt_status judge_connection(manifold *self) {
    uint32_t *sets = ndt_sets_create(self->arena, self->count);
    if (!sets) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t r = 0; r < self->ridges.groups.count; r++) {
        for (uint32_t i = 1; i < ndt_list_size(self->ridges.groups, r); i++) {
            ndt_sets_join(sets, facet_at(self, r, 0), facet_at(self, r, i));
        }
    }
    for (uint32_t i = 0; i < self->count; i++) {
        if (ndt_sets_find(sets, i) != 0) {
            report(self, NDT_MULTIPLE_CONNECTED_COMPONENTS, ndt_index_of(self->facets[i]),
                   "has another piece");
            break;
        }
    }
    return NDT_OK;
}

static ndt_status judge_closure(manifold *self) {
    for (uint32_t r = 0; r < self->ridges.groups.count; r++) {
        if (ndt_list_size(self->ridges.groups, r) == 1) {
            report(self, NDT_SHELL_NOT_CLOSED, self->ridges.distinct[r], "is open");
            break;
        }
    }
    return NDT_OK;
}

static ndt_status orient(manifold *self) {
    const mentions *ridges = &self->ridges;
    uint32_t *sides = ndt_sets_create(self->arena, 2 * self->count);
    if (!sides) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t r = 0; r < ridges->groups.count; r++) {
        ndt_signed a = owner_of(ridges, r, 0), b = owner_of(ridges, r, 1);
        if (!ndt_sides_tie(sides, ndt_index_of(a), ndt_index_of(b), a % 2 == b % 2)) {
            report(self, NDT_POLYGON_WRONG_ORIENTATION, ridges->distinct[r], "cannot be oriented");
            break;
        }
    }
    for (uint32_t i = 0; i < self->count; i++) {
        self->facets[i] ^= ndt_sides_turned(sides, i);
    }
    return NDT_OK;
}

ndt_status ndt_judge_manifold(ndt_skeleton *skeleton, ndt_subject *cell, uint32_t boundary) {
    static ndt_status (*const rules[])(manifold *) = {judge_branching, judge_fans, judge_connection,
                                                      judge_closure};
    ndt_check *check = skeleton->check;
    manifold self = {skeleton,
                     check->arena,
                     cell,
                     boundary,
                     cell->facets + cell->boundaries.start[boundary],
                     .count = ndt_list_size(cell->boundaries, boundary)};
    for (uint32_t i = 0; i < self.count; i++) {
        const ndt_subject *facet = ndt_subject_at(skeleton, self.facets[i]);
        for (uint32_t j = 0; j < facet->facet_count; j++) {
            NDT_TRY(mention(self.arena, &self.ridges, ndt_index_of(facet->facets[j]),
                            ndt_signed_of(i, facet->facets[j] % 2)));
        }
    }
    NDT_TRY(group(self.arena, &self.ridges));
    size_t errors_before = check->errors.count;
    for (size_t i = 0; i < NDT_COUNT_OF(rules) && ndt_check_may_climb(check, errors_before); i++) {
        NDT_TRY(rules[i](&self));
    }
    return cell->sound ? orient(&self) : NDT_OK;
}
