/* A sheet grows from a *bend*, two wires that meet at a ridge and span a flat, through all wires
 * that meet it and lie in that flat. The widest bends go first, as rounding tilts their flats the
 * least, and a bend within an earlier sheet starts none. Within a tolerance, the flat is fitted
 * again whenever the growth stalls, so it follows the sheet rather than its first two wires. */
#include "overlay/wireframe_stages.h"

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "overlay/pieces.h"

enum {
    CROWD = 64, /* where more wires meet, as at the tip of a cone, sheets must go around */
    REACH = 32, /* a wire within so many tolerances of the flat may yet fit, by tilting it */
    BASE_STEPS = 1 << 25,
    STEPS_PER_WIRE = 1 << 11,
    STEPS_PER_ARRANGED_WIRE = 1 << 10,
};

typedef struct bend {
    uint32_t wires[2];
    double width;
    bool is_spent;
} bend;

typedef struct grower {
    ndt_wires *wires;
    double tolerance, local_tolerance;
    int omissions;
    int64_t steps; /* that are left */
    ndt_links at_ridge;
    ndt_box_tree tree;
    NDT_ARRAY(bend) bends;
    uint32_t *first_bend; /* for each wire, of those that have it first */

    /* The latest sheet to meet each wire, to take it, and to have each vertex. */
    uint32_t sheet, *met, *taken, *has_vertex;
    uint32_t *degrees, *sums; /* for each ridge, the count and the sum of the wires being trimmed */

    /* Of the sheet at hand. */
    ndt_cell_list members;
    ndt_indices vertices, frontier;
    ndt_flat flat;
    uint32_t basis[NDT_MAX_DIMENSION + 2]; /* if the tolerance is 0 */
} grower;

static ndt_cells ridges_of(const grower *self, uint32_t wire) {
    return ndt_facets_of(self->wires->complex, ndt_cell_at(self->wires->dimension, wire));
}

static ndt_linked wires_at(const grower *self, ndt_cell ridge) {
    ndt_linked all = ndt_linked_to(self->at_ridge, ridge.index);
    return all.count > CROWD ? (ndt_linked){0} : all;
}

static void start_sheet(grower *self) {
    self->sheet++;
    self->members.count = self->vertices.count = self->frontier.count = 0;
}

/* The list has room for every vertex. */
static void add_vertices(grower *self, uint32_t wire) {
    ndt_linked corners = ndt_linked_to(self->wires->corners, wire);
    for (uint32_t i = 0; i < corners.count; i++) {
        if (self->has_vertex[corners.items[i]] != self->sheet) {
            self->has_vertex[corners.items[i]] = self->sheet;
            self->vertices.items[self->vertices.count++] = corners.items[i];
        }
    }
}

static ndt_status add_bend(grower *self, uint32_t first, uint32_t second) {
    const ndt_points *points = &self->wires->points;
    bend made = {{first, second}, 0, false};
    start_sheet(self);
    add_vertices(self, first);
    add_vertices(self, second);
    ndt_flat_fit(&self->flat, points, self->vertices.items, (uint32_t)self->vertices.count,
                 self->wires->dimension);
    for (size_t i = 0; i < self->vertices.count; i++) {
        double distance = ndt_flat_distance(&self->flat, points, self->vertices.items[i]);
        made.width = NDT_MAX(made.width, distance);
    }
    return NDT_PUSH(self->wires->arena, &self->bends, made);
}

static ndt_status list_bends(grower *self) {
    for (uint32_t wire = 0; wire < self->wires->count; wire++) {
        ndt_cells ridges = self->wires->is_whole[wire] ? ridges_of(self, wire) : (ndt_cells){0};
        for (size_t i = 0; i < ridges.count; i++) {
            ndt_linked others = wires_at(self, ridges.items[i]);
            for (uint32_t j = 0; j < others.count; j++) {
                NDT_TRY(others.items[j] > wire ? add_bend(self, wire, others.items[j]) : NDT_OK);
            }
        }
        self->first_bend[wire + 1] = (uint32_t)self->bends.count;
    }
    return NDT_OK;
}

static bool is_within(grower *self, uint32_t wire, double tolerances) {
    const ndt_points *points = &self->wires->points;
    ndt_linked corners = ndt_linked_to(self->wires->corners, wire);
    uint32_t size = (uint32_t)self->wires->dimension + 3;
    for (uint32_t i = 0; i < corners.count; i++) {
        self->steps--;
        self->basis[size - 1] = corners.items[i];
        if (self->has_vertex[corners.items[i]] != self->sheet &&
            (self->tolerance > 0
                 ? ndt_flat_distance(&self->flat, points, corners.items[i]) >
                       tolerances * self->local_tolerance
                 : ndt_affine_rank(points, self->basis, size, NULL, NULL) == (int)size - 1)) {
            return false;
        }
    }
    return true;
}

static void enlist(grower *self, uint32_t wire) {
    self->met[wire] = self->taken[wire] = self->sheet;
    self->members.items[self->members.count++] = ndt_cell_at(self->wires->dimension, wire);
}

static void take(grower *self, uint32_t wire) {
    enlist(self, wire);
    add_vertices(self, wire);
    ndt_cells ridges = ridges_of(self, wire);
    for (size_t i = 0; i < ridges.count; i++) {
        ndt_linked others = wires_at(self, ridges.items[i]);
        for (uint32_t j = 0; j < others.count; j++) {
            if (self->met[others.items[j]] != self->sheet) {
                self->met[others.items[j]] = self->sheet;
                self->frontier.items[self->frontier.count++] = others.items[j];
            }
        }
    }
}

static bool fit(grower *self, ndt_flat *flat) {
    self->steps -= (int64_t)self->vertices.count;
    return ndt_wires_fit(self->wires, self->vertices, self->wires->dimension + 1, self->tolerance,
                         flat);
}

/* Takes all that the flat holds as it is. Returns whether there was any. */
static bool flood(grower *self) {
    size_t kept = 0, known = self->members.count;
    for (size_t i = 0; i < self->frontier.count; i++) {
        uint32_t wire = self->frontier.items[i];
        if (self->taken[wire] == self->sheet) {
            continue;
        }
        if (is_within(self, wire, 1)) {
            take(self, wire);
        } else {
            self->frontier.items[kept++] = wire;
        }
    }
    self->frontier.count = kept;
    return self->members.count > known;
}

/* Takes one wire that fits once the flat tilts towards it, if there is such. */
static bool tilt(grower *self) {
    for (size_t i = 0; i < self->frontier.count && self->steps > 0; i++) {
        uint32_t wire = self->frontier.items[i];
        size_t known = self->vertices.count;
        ndt_flat tilted;
        if (!is_within(self, wire, REACH)) {
            continue;
        }
        add_vertices(self, wire);
        if (fit(self, &tilted)) {
            take(self, wire);
            return true;
        }
        while (self->vertices.count > known) {
            self->has_vertex[self->vertices.items[--self->vertices.count]] = 0;
        }
    }
    return false;
}

/* Returns false if the bend spans no flat of a pane's dimension. */
static bool grow(grower *self, bend seed) {
    int dimension = self->wires->dimension + 1;
    start_sheet(self);
    take(self, seed.wires[0]);
    take(self, seed.wires[1]);
    int rank = ndt_affine_rank(&self->wires->points, self->vertices.items,
                               (uint32_t)self->vertices.count, self->basis, NULL);
    if (rank < dimension || (!fit(self, &self->flat) && rank > dimension)) {
        return false;
    }
    while ((flood(self) || (self->tolerance > 0 && tilt(self))) && self->steps > 0) {
        (void)fit(self, &self->flat);
    }
    return true;
}

static void spend_bends(grower *self) {
    for (size_t i = 0; i < self->members.count; i++) {
        uint32_t wire = self->members.items[i].index;
        for (uint32_t at = self->first_bend[wire]; at < self->first_bend[wire + 1]; at++) {
            bend *own = &self->bends.items[at];
            own->is_spent |= self->taken[own->wires[1]] == self->sheet;
        }
    }
}

/* Adds a wire to the counts at its ridges, or takes it off. */
static void count_wire(grower *self, uint32_t wire, bool add) {
    ndt_cells ridges = ridges_of(self, wire);
    for (size_t i = 0; i < ridges.count; i++) {
        self->degrees[ridges.items[i].index] += add ? 1 : (uint32_t)-1;
        self->sums[ridges.items[i].index] += add ? wire : -wire;
    }
}

/* Drops the wires that are alone at a ridge of `wire`. They go to the frontier, to be next. */
static void drop_lone_wires(grower *self, uint32_t wire) {
    ndt_cells ridges = ridges_of(self, wire);
    for (size_t i = 0; i < ridges.count; i++) {
        if (self->degrees[ridges.items[i].index] == 1) {
            uint32_t lone = self->sums[ridges.items[i].index];
            count_wire(self, lone, false);
            self->taken[lone] = 0;
            self->frontier.items[self->frontier.count++] = lone;
        }
    }
}

/* Drops the members from `first` on that dangle, which spares most sheets their arrangement. */
static void trim(grower *self, size_t first) {
    self->frontier.count = 0;
    for (size_t i = first; i < self->members.count; i++) {
        count_wire(self, self->members.items[i].index, true);
    }
    for (size_t i = first; i < self->members.count; i++) {
        drop_lone_wires(self, self->members.items[i].index);
    }
    while (self->frontier.count > 0) {
        drop_lone_wires(self, self->frontier.items[--self->frontier.count]);
    }
    size_t kept = first;
    for (size_t i = first; i < self->members.count; i++) {
        if (self->taken[self->members.items[i].index] == self->sheet) {
            count_wire(self, self->members.items[i].index, false);
            self->members.items[kept++] = self->members.items[i];
        }
    }
    self->members.count = kept;
}

static bool visit_island(void *data, uint32_t wire) {
    grower *self = data;
    if (self->wires->is_whole[wire] && self->met[wire] != self->sheet && is_within(self, wire, 1)) {
        enlist(self, wire);
    }
    return true;
}

/* Holes do not hang together with the rest of a sheet, but they lie in its box. */
static void add_islands(grower *self) {
    int space = self->wires->points.dimension;
    double box[2 * NDT_MAX_DIMENSION];
    ndt_box_empty(box, space);
    for (size_t i = 0; i < self->members.count; i++) {
        const double *own = ndt_box(self->tree.boxes, self->members.items[i].index);
        ndt_box_widen(box, own, space);
        ndt_box_widen(box, own + space, space);
    }
    size_t joined = self->members.count;
    (void)ndt_box_tree_search(&self->tree, box, visit_island, self);
    trim(self, joined);
}

/* Whether more than two of the sheet's wires meet at a ridge of this one. */
static bool branches(const grower *self, ndt_cell wire) {
    ndt_cells ridges = ridges_of(self, wire.index);
    for (size_t i = 0; i < ridges.count; i++) {
        ndt_linked others = wires_at(self, ridges.items[i]);
        uint32_t count = 0;
        for (uint32_t j = 0; j < others.count; j++) {
            count += self->taken[others.items[j]] == self->sheet;
        }
        if (count > 2) {
            return true;
        }
    }
    return false;
}

/* A sliver that stands on a face can be too low to tell from rounding. Its wires then get into the
 * face's sheet, and spoil the face; so each wire from `first` on where the sheet branches is left
 * out in turn. The sheet is the tail of the members. */
static ndt_status add_variants(grower *self, ndt_sheet sheet, size_t first, int omissions) {
    bool has_slivers = false;
    NDT_TRY(ndt_add_panes(self->wires, sheet, &has_slivers));
    ndt_cell *cells = self->members.items + self->members.count - sheet.cells.count;
    ndt_sheet rest = sheet;
    rest.cells = (ndt_cells){cells + 1, sheet.cells.count - 1};
    rest.joined--;
    for (size_t i = first; i < sheet.joined && has_slivers && omissions > 0 && self->steps > 0;
         i++) {
        ndt_cell omitted = cells[i];
        if (branches(self, omitted)) {
            self->steps -= (int64_t)(STEPS_PER_ARRANGED_WIRE * sheet.cells.count);
            cells[i] = cells[0];
            NDT_TRY(add_variants(self, rest, i, omissions - 1));
            cells[0] = cells[i];
            cells[i] = omitted;
        }
    }
    return NDT_OK;
}

static ndt_status add_sheet(grower *self, bend seed) {
    if (seed.is_spent || !grow(self, seed)) {
        return NDT_OK;
    }
    spend_bends(self);
    trim(self, 0);
    ndt_sheet sheet = {
        .joined = self->members.count, .flat = &self->flat, .is_exact = self->tolerance == 0};
    if (sheet.joined == 0) {
        return NDT_OK;
    }
    add_islands(self);
    sheet.cells = (ndt_cells){self->members.items, self->members.count};
    return add_variants(self, sheet, 0, self->omissions);
}

static ndt_status plant_tree(grower *self) {
    const ndt_wires *wires = self->wires;
    int space = wires->points.dimension;
    double *bounds = NDT_NEW(wires->arena, double, 2 * (size_t)space * wires->count);
    NDT_TRY(bounds ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t wire = 0; wire < wires->count; wire++) {
        double *box = bounds + 2 * (size_t)space * wire;
        ndt_linked corners = ndt_linked_to(wires->corners, wire);
        ndt_box_empty(box, space);
        for (uint32_t i = 0; i < corners.count; i++) {
            ndt_box_widen(box, ndt_point(&wires->points, corners.items[i]), space);
        }
        for (int axis = 0; axis < space; axis++) {
            box[axis] -= self->local_tolerance / 2;
            box[space + axis] += self->local_tolerance / 2;
        }
    }
    return ndt_box_tree_build(wires->arena, (ndt_boxes){space, wires->count, bounds}, &self->tree);
}

static ndt_status prepare(grower *self) {
    const ndt_wires *wires = self->wires;
    ndt_arena *arena = wires->arena;
    uint32_t ridge_count = ndt_complex_cell_count(wires->complex, wires->dimension - 1);
    self->first_bend = NDT_NEW_ZEROED(arena, uint32_t, (size_t)wires->count + 1);
    self->met = NDT_NEW_ZEROED(arena, uint32_t, wires->count);
    self->taken = NDT_NEW_ZEROED(arena, uint32_t, wires->count);
    self->has_vertex = NDT_NEW_ZEROED(arena, uint32_t, wires->points.count);
    self->degrees = NDT_NEW_ZEROED(arena, uint32_t, ridge_count);
    self->sums = NDT_NEW_ZEROED(arena, uint32_t, ridge_count);
    if (!self->first_bend || !self->met || !self->taken || !self->has_vertex || !self->degrees ||
        !self->sums) {
        return NDT_OUT_OF_MEMORY;
    }
    NDT_TRY(NDT_RESERVE(arena, &self->members, wires->count));
    NDT_TRY(NDT_RESERVE(arena, &self->frontier, wires->count));
    NDT_TRY(NDT_RESERVE(arena, &self->vertices, wires->points.count));
    NDT_TRY(ndt_wires_parents(wires, wires->dimension, wires->is_whole, &self->at_ridge));
    return plant_tree(self);
}

static int by_falling_width(const void *data, uint32_t a, uint32_t b) {
    const bend *bends = data;
    return (bends[a].width < bends[b].width) - (bends[a].width > bends[b].width);
}

ndt_status ndt_find_panes(ndt_wires *wires, double tolerance, int omissions) {
    grower self = {wires, tolerance, tolerance / ndt_points_rough_unit(&wires->points), omissions,
                   .steps = BASE_STEPS + (int64_t)STEPS_PER_WIRE * wires->count};
    wires->round++;
    NDT_TRY(prepare(&self));
    NDT_TRY(list_bends(&self));
    uint32_t *order = ndt_sets_create(wires->arena, (uint32_t)self.bends.count);
    NDT_TRY(order ? ndt_sort(wires->scratch, order, self.bends.count, by_falling_width,
                             self.bends.items)
                  : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < self.bends.count && self.steps > 0; i++) {
        NDT_TRY(add_sheet(&self, self.bends.items[order[i]]));
    }
    return NDT_OK;
}
