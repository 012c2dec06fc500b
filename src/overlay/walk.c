/* Walking out the regions of a room. Around each ridge the facets are put in radial order, and the
 * sides that face each other across a wedge are joined. Each set of sides then closes into a shell.
 * A facet that dangles has both sides in one shell, and so cancels from its boundary later. */
#include "overlay/stages.h"

#include "base/sets.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "overlay/probe.h"

/* A facet as it leaves a ridge. One with a slit along the ridge leaves it twice. */
typedef struct blade {
    uint32_t facet; /* among those of the division */
    ndt_signed ridge;
    uint32_t flat;
    ndt_heading heading;
    bool in_second_half; /* of the turn from the first blade */
} blade;

typedef struct wheel {
    const ndt_division *division;
    blade *blades;
    ndt_flat_view ridge;
} wheel;

static int turn(const wheel *self, const blade *a, const blade *b) {
    if (a->flat == b->flat) {
        return 0;
    }
    const ndt_flat_view *room = &self->division->room;
    uint32_t simplex[NDT_MAX_DIMENSION + 1];
    memcpy(simplex, self->ridge.basis, (size_t)(room->dimension - 1) * sizeof *simplex);
    simplex[room->dimension - 1] = a->heading.point;
    simplex[room->dimension] = b->heading.point;
    return a->heading.sign * b->heading.sign *
           ndt_orient_on(ndt_arrangement_points(self->division->arrangement), room->axes,
                         room->dimension, simplex);
}

static int by_angle(const void *data, uint32_t a, uint32_t b) {
    const wheel *self = data;
    const blade *first = &self->blades[a], *second = &self->blades[b];
    int halves = first->in_second_half - second->in_second_half;
    return halves ? halves : turn(self, second, first);
}

static ndt_status sort_blades(wheel *self, uint32_t *order, uint32_t count) {
    const ndt_arrangement *arrangement = self->division->arrangement;
    const blade *first = &self->blades[order[0]];
    ndt_view_tile(&self->ridge, arrangement, arrangement->mosaic.levels,
                  self->division->room.dimension - 2, ndt_index_of(first->ridge));
    for (uint32_t i = 0; i < count; i++) {
        blade *own = &self->blades[order[i]];
        ndt_flat_view facet;
        ndt_view_flat(&facet, arrangement, own->flat);
        own->heading = ndt_heading_into(ndt_arrangement_points(arrangement), &facet, &self->ridge,
                                        ndt_sign_in(own->ridge));
        own->in_second_half = i > 0 && turn(self, first, own) <= 0;
    }
    return ndt_sort(arrangement->scratch, order, count, by_angle, self);
}

static ndt_status list_blades(const ndt_division *division, blade **blades, uint32_t **ridges,
                              uint32_t *count) {
    const ndt_tiles *level = &division->arrangement->mosaic.levels[division->room.dimension - 1];
    *count = 0;
    for (uint32_t i = 0; i < division->count; i++) {
        *count += level->tiles.items[division->facets[i]].count;
    }
    *blades = NDT_NEW(division->arrangement->scratch, blade, *count);
    *ridges = NDT_NEW(division->arrangement->scratch, uint32_t, *count);
    if (!*blades || !*ridges) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0, at = 0; i < division->count; i++) {
        ndt_chain own = ndt_tile_facets(level, division->facets[i]);
        for (size_t j = 0; j < own.count; j++, at++) {
            (*blades)[at] =
                (blade){i, own.items[j], .flat = level->tiles.items[division->facets[i]].flat};
            (*ridges)[at] = ndt_index_of(own.items[j]);
        }
    }
    return NDT_OK;
}

/* The wedge between two blades has the first with the opposite sign to that of its ridge, and the
 * second with the same. */
static ndt_status join_around_ridges(ndt_division *division, uint32_t *components) {
    ndt_arena *scratch = division->arrangement->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    wheel self = {.division = division};
    uint32_t *ridges = NULL, *order = NULL, count = 0, ridge_count = 0;
    ndt_lists around;
    NDT_TRY(list_blades(division, &self.blades, &ridges, &count));
    NDT_TRY(ndt_rank_distinct(scratch, ridges, count, ridges, NULL, &ridge_count));
    NDT_TRY(ndt_group_by_key(scratch, ridges, count, ridge_count, &around, &order));
    for (uint32_t ridge = 0; ridge < ridge_count; ridge++) {
        uint32_t *own = order + around.start[ridge], size = ndt_list_size(around, ridge);
        NDT_TRY(size > 2 ? sort_blades(&self, own, size) : NDT_OK);
        for (uint32_t i = 0; i < size; i++) {
            const blade *from = &self.blades[own[i]],
                        *to = &self.blades[own[i + 1 < size ? i + 1 : 0]];
            ndt_sets_join(division->sides, 2 * from->facet + !(from->ridge % 2),
                          2 * to->facet + to->ridge % 2);
            ndt_sets_join(components, from->facet, to->facet);
        }
    }
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}

static int by_position(const void *data, uint32_t a, uint32_t b) {
    const ndt_division *division = data;
    return ndt_compare_axis(ndt_arrangement_points(division->arrangement), division->room.axes[0],
                            division->facets[a], division->facets[b]);
}

/* On a line there are no ridges: the points are sorted, and each interval ends at the later. */
static ndt_status join_along_line(ndt_division *division, uint32_t *order) {
    NDT_TRY(
        ndt_sort(division->arrangement->scratch, order, division->count, by_position, division));
    uint32_t open = ndt_outside(division);
    for (uint32_t i = 0; i < division->count; i++) {
        ndt_sets_join(division->sides, open, 2 * order[i]);
        open = 2 * order[i] + 1;
    }
    ndt_sets_join(division->sides, open, ndt_outside(division));
    return NDT_OK;
}

ndt_status ndt_find_regions(ndt_division *division) {
    ndt_arena *scratch = division->arrangement->scratch;
    division->sides = ndt_sets_create(scratch, ndt_outside(division) + 1);
    uint32_t *facets = division->sides ? ndt_sets_create(scratch, division->count) : NULL;
    if (!facets) {
        return NDT_OUT_OF_MEMORY;
    }
    if (division->room.dimension == 1) {
        return join_along_line(division, facets);
    }
    NDT_TRY(join_around_ridges(division, facets));
    return ndt_nest_shells(division, facets);
}
