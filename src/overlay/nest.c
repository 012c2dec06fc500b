/* Facets that hang together by ridges are a component. Its shells wind once around the regions that
 * it encloses, but for its outer shell, which winds backwards around them all. So the winding
 * numbers at one probe beside a component show which of its shells is the outer one, and which
 * shells of other components it lies in. The innermost of those is the one most deeply nested. */
#include "overlay/stages.h"

#include "base/boxes.h"
#include "base/sets.h"
#include "overlay/probe.h"

typedef struct nesting {
    ndt_division *division;
    ndt_arena *scratch;
    uint32_t *component_of; /* for each facet */
    ndt_lists components;
    uint32_t *members;
    ndt_probe probe;

    int32_t *windings; /* for each shell, named by its least side; 0 between probes */
    uint32_t *touched; /* the shells whose winding may not be 0 */
    uint32_t touched_count;

    ndt_box_tree component_tree, facet_tree;
    uint32_t *suspect; /* for each component, the latest one that it might hold */
    uint32_t current;
    bool has_suspects;
    ndt_indices holders, holder_starts; /* for each component, the shells that it lies in */
} nesting;

static void wind(nesting *self, uint32_t facet) {
    int crossing =
        ndt_probe_crossing(&self->probe, ndt_signed_of(self->division->facets[facet], false));
    for (uint32_t side = 2 * facet; crossing != 0 && side < 2 * facet + 2; side++) {
        uint32_t shell = ndt_sets_find(self->division->sides, side);
        self->touched[self->touched_count++] = shell;
        self->windings[shell] += ndt_sign_in(side) * crossing;
    }
}

/* Places the probe beside the component, and returns its outer shell. */
static uint32_t find_outer_shell(nesting *self, uint32_t component) {
    const uint32_t *facets = self->members + self->components.start[component];
    uint32_t outer = 2 * facets[0];
    ndt_probe_beside(&self->probe, ndt_signed_of(self->division->facets[facets[0]], false));
    for (uint32_t i = 0; i < ndt_list_size(self->components, component); i++) {
        wind(self, facets[i]);
    }
    while (self->touched_count > 0) {
        uint32_t shell = self->touched[--self->touched_count];
        outer = self->windings[shell] < 0 ? shell : outer;
        self->windings[shell] = 0;
    }
    return outer;
}

static bool suspect_if_around(void *data, uint32_t other) {
    nesting *self = data;
    ndt_boxes boxes = self->component_tree.boxes;
    const double *inner = ndt_box(boxes, self->current), *outer = ndt_box(boxes, other);
    bool around = other != self->current;
    for (int axis = 0; axis < boxes.dimension; axis++) {
        around &= outer[axis] <= inner[axis] &&
                  inner[boxes.dimension + axis] <= outer[boxes.dimension + axis];
    }
    self->suspect[other] = around ? self->current : NDT_NONE;
    self->has_suspects |= around;
    return true;
}

static bool wind_if_suspect(void *data, uint32_t facet) {
    nesting *self = data;
    if (self->suspect[self->component_of[facet]] == self->current) {
        wind(self, facet);
    }
    return true;
}

/* Lists the shells of other components that wind around the probe. */
static ndt_status find_holders(nesting *self, uint32_t component) {
    double box[2 * NDT_MAX_DIMENSION];
    const ndt_points *points = ndt_arrangement_points(self->division->arrangement);
    self->current = component;
    self->has_suspects = false;
    ndt_box_start(box, ndt_point(points, self->probe.steps[0].point), points->dimension);
    ndt_box_tree_search(&self->component_tree, box, suspect_if_around, self);
    if (self->has_suspects && !self->facet_tree.order) {
        NDT_TRY(ndt_box_tree_build(self->scratch, self->facet_tree.boxes, &self->facet_tree));
    }
    if (self->has_suspects) {
        ndt_probe_ray(&self->probe, box);
        ndt_box_tree_search(&self->facet_tree, box, wind_if_suspect, self);
    }
    while (self->touched_count > 0) {
        uint32_t shell = self->touched[--self->touched_count];
        NDT_TRY(self->windings[shell] > 0 ? NDT_PUSH(self->scratch, &self->holders, shell)
                                          : NDT_OK);
        self->windings[shell] = 0;
    }
    return NDT_PUSH(self->scratch, &self->holder_starts, (uint32_t)self->holders.count);
}

static ndt_status find_boxes(nesting *self) {
    const ndt_division *division = self->division;
    const ndt_points *points = ndt_arrangement_points(division->arrangement);
    int space = points->dimension;
    size_t size = 2 * (size_t)space;
    double *facets = NDT_NEW(self->scratch, double, size * division->count);
    double *components = NDT_NEW(self->scratch, double, size * self->components.count);
    self->suspect = NDT_NEW_UNSET(self->scratch, self->components.count);
    if (!facets || !components || !self->suspect) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < self->components.count; i++) {
        ndt_box_empty(components + size * i, space);
    }
    for (uint32_t i = 0; i < division->count; i++) {
        double *box = facets + size * i, *whole = components + size * self->component_of[i];
        ndt_box_empty(box, space);
        ndt_tile_widen(box, points, self->probe.mosaic->levels, division->room.dimension - 1,
                       division->facets[i]);
        ndt_box_widen(whole, box, space);
        ndt_box_widen(whole, box + space, space);
    }
    self->facet_tree.boxes = (ndt_boxes){space, division->count, facets};
    return ndt_box_tree_build(self->scratch, (ndt_boxes){space, self->components.count, components},
                              &self->component_tree);
}

static ndt_status nest_components(nesting *self) {
    uint32_t count = self->components.count, *outer = NDT_NEW(self->scratch, uint32_t, count);
    NDT_TRY(outer ? find_boxes(self) : NDT_OUT_OF_MEMORY);
    NDT_TRY(NDT_PUSH(self->scratch, &self->holder_starts, 0));
    for (uint32_t component = 0; component < count; component++) {
        outer[component] = find_outer_shell(self, component);
        NDT_TRY(find_holders(self, component));
    }
    ndt_lists holders = {self->holder_starts.items, count};
    for (uint32_t component = 0; component < count; component++) {
        uint32_t around = ndt_outside(self->division), depth = ndt_list_size(holders, component);
        for (uint32_t i = holders.start[component]; i < holders.start[component + 1]; i++) {
            uint32_t shell = self->holders.items[i];
            around =
                ndt_list_size(holders, self->component_of[shell / 2]) + 1 == depth ? shell : around;
        }
        ndt_sets_join(self->division->sides, outer[component], around);
    }
    return NDT_OK;
}

ndt_status ndt_nest_shells(ndt_division *division, uint32_t *components) {
    const ndt_arrangement *arrangement = division->arrangement;
    ndt_arena *scratch = arrangement->scratch;
    ndt_arena_mark mark = ndt_arena_here(scratch);
    nesting self = {.division = division,
                    .scratch = scratch,
                    .component_of = components,
                    .probe = {.arrangement = arrangement, &arrangement->mosaic, &division->room},
                    .windings = NDT_NEW_ZEROED(scratch, int32_t, ndt_outside(division)),
                    .touched = NDT_NEW(scratch, uint32_t, ndt_outside(division))};
    if (!self.windings || !self.touched) {
        return NDT_OUT_OF_MEMORY;
    }
    uint32_t count = ndt_sets_number(components, division->count);
    NDT_TRY(ndt_group_by_key(scratch, components, division->count, count, &self.components,
                             &self.members));
    if (count == 1) {
        ndt_sets_join(division->sides, find_outer_shell(&self, 0), ndt_outside(division));
    } else {
        NDT_TRY(nest_components(&self));
    }
    ndt_arena_rewind(scratch, mark);
    return NDT_OK;
}
