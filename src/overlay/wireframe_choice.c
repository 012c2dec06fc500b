/* Not every pane is a face: an attic floor or a lid on a courtyard is flat too. But in the surface
 * of a solid, every wire bounds exactly two panes. That rule alone nearly always decides, since a
 * wire with two panes needs both, which then shut the third out of another wire. Where it stalls, a
 * search tries a pane in and then out, for a bounded number of steps. Each set of panes that hang
 * together is decided by itself. */
#include "overlay/wireframe_stages.h"

#include "exact/predicates.h"

enum {
    BASE_STEPS = 1 << 20,
    STEPS_PER_PANE = 1 << 8,
    MAX_ARRANGEMENTS = 32,
};

/* The flat of a pane: as fitted, and by vertices that span it. */
typedef struct support {
    ndt_flat flat;
    uint32_t basis[NDT_MAX_DIMENSION + 1];
} support;

typedef struct chooser {
    ndt_wires *wires;
    ndt_pane_role *roles;
    ndt_links panes_at;        /* each wire */
    uint32_t *unsure, *chosen; /* for each wire, how many of its panes are so */
    uint32_t *trail, length;   /* the panes that were decided, in order */
    uint32_t followed;         /* how many of them have had their effect */
    uint32_t *guesses, depth;  /* places in the trail of panes that are yet to be tried out */
    support **supports;        /* for each pane, once it is asked for */

    /* Of the panes at hand. */
    ndt_linked panes;
    int64_t steps;
    int arrangements;
    bool has_guessed;
} chooser;

static void decide(chooser *self, uint32_t pane, ndt_pane_role role) {
    ndt_cells facets = ndt_pane_wires(self->wires, pane);
    self->roles[pane] = role;
    self->trail[self->length++] = pane;
    self->steps -= (int64_t)facets.count;
    for (size_t i = 0; i < facets.count; i++) {
        self->unsure[facets.items[i].index]--;
        self->chosen[facets.items[i].index] += role == NDT_PANE_SKIN;
    }
}

static void undo(chooser *self, uint32_t length) {
    for (self->followed = length; self->length > length;) {
        uint32_t pane = self->trail[--self->length];
        ndt_cells facets = ndt_pane_wires(self->wires, pane);
        for (size_t i = 0; i < facets.count; i++) {
            self->unsure[facets.items[i].index]++;
            self->chosen[facets.items[i].index] -= self->roles[pane] == NDT_PANE_SKIN;
        }
        self->roles[pane] = NDT_PANE_UNSURE;
    }
}

static void decide_rest(chooser *self, uint32_t wire, ndt_pane_role role) {
    ndt_linked panes = ndt_linked_to(self->panes_at, wire);
    for (uint32_t i = 0; i < panes.count && self->unsure[wire] > 0; i++) {
        if (self->roles[panes.items[i]] == NDT_PANE_UNSURE) {
            decide(self, panes.items[i], role);
        }
    }
}

/* A pane that is alone at a wire is open, and others may then be alone. */
static void peel(chooser *self) {
    for (uint32_t wire = 0; wire < self->wires->count; wire++) {
        if (self->unsure[wire] == 1) {
            decide_rest(self, wire, NDT_PANE_OPEN);
        }
    }
    while (self->followed < self->length) {
        ndt_cells facets = ndt_pane_wires(self->wires, self->trail[self->followed++]);
        for (size_t i = 0; i < facets.count; i++) {
            if (self->unsure[facets.items[i].index] == 1) {
                decide_rest(self, facets.items[i].index, NDT_PANE_OPEN);
            }
        }
    }
}

/* Applies the rule at the wires of a pane. Returns false if it cannot hold at one. */
static bool apply_rule(chooser *self, uint32_t pane) {
    ndt_cells facets = ndt_pane_wires(self->wires, pane);
    for (size_t i = 0; i < facets.count; i++) {
        uint32_t wire = facets.items[i].index, chosen = self->chosen[wire];
        if (chosen > 2 || chosen + self->unsure[wire] < 2) {
            return false;
        }
        if (chosen == 2 || chosen + self->unsure[wire] == 2) {
            decide_rest(self, wire, chosen == 2 ? NDT_PANE_FALSE : NDT_PANE_SKIN);
        }
    }
    return true;
}

static bool follow(chooser *self) {
    bool holds = true;
    while (holds && self->followed < self->length) {
        holds = apply_rule(self, self->trail[self->followed++]);
    }
    return holds;
}

/* An unsure pane at the wire that has the fewest ways left, or NDT_NONE. */
static uint32_t next_guess(chooser *self) {
    uint32_t best = NDT_NONE, fewest = UINT32_MAX;
    self->steps -= self->panes.count;
    for (uint32_t i = 0; i < self->panes.count; i++) {
        uint32_t pane = self->panes.items[i];
        ndt_cells facets = self->roles[pane] == NDT_PANE_UNSURE ? ndt_pane_wires(self->wires, pane)
                                                                : (ndt_cells){0};
        for (size_t j = 0; j < facets.count; j++) {
            uint32_t wire = facets.items[j].index;
            uint32_t ways = self->unsure[wire] * (2 - self->chosen[wire]);
            best = ways < fewest ? pane : best;
            fewest = NDT_MIN(fewest, ways);
        }
    }
    return best;
}

/* A surface that crosses itself encloses more than one region. */
static ndt_status encloses_one(const ndt_wires *wires, ndt_cells skin, bool *does) {
    ndt_load load = {wires->work, wires->scratch, (const ndt_complex *[]){wires->complex},
                     .tolerance = wires->tolerance};
    ndt_chain loose;
    for (size_t i = 0; i < skin.count; i++) {
        NDT_TRY(ndt_load_want(&load, 0, skin.items[i]));
    }
    NDT_TRY(ndt_load_pieces(&load));
    NDT_TRY(ndt_load_chain(&load, wires->dimension + 1, &loose));
    NDT_TRY(ndt_arrange(&load.arrangement, wires->dimension + 2, (ndt_chain){0}, loose));
    *does = ndt_mosaic_size(&load.arrangement, &load.arrangement.mosaic, wires->dimension + 2) == 1;
    return NDT_OK;
}

/* The chosen panes must be in one piece and orientable; and, unless there was no choice, simple. */
static ndt_status check_skin(chooser *self, bool *is_sound) {
    ndt_wires *wires = self->wires;
    ndt_cell_list skin = {0};
    ndt_arena_clear(wires->work);
    for (uint32_t i = 0; i < self->panes.count; i++) {
        if (self->roles[self->panes.items[i]] == NDT_PANE_SKIN) {
            ndt_cell pane = ndt_cell_at(wires->dimension + 1, self->panes.items[i]);
            NDT_TRY(NDT_PUSH(wires->work, &skin, pane));
            self->steps -= (int64_t)ndt_facets_of(wires->complex, pane).count;
        }
    }
    ndt_cells cells = {skin.items, skin.count};
    ndt_cell solid;
    ndt_status status =
        ndt_complex_store(wires->complex, (ndt_cell_plan){&cells, 1, .form = NDT_UNSIGNED}, &solid);
    *is_sound = status == NDT_OK;
    if (*is_sound && self->has_guessed) {
        self->arrangements++;
        return encloses_one(wires, cells, is_sound);
    }
    return status == NDT_BAD_INPUT ? NDT_OK : status;
}

static ndt_status search(chooser *self, bool *found) {
    bool holds = true;
    for (uint32_t i = 0; i < self->panes.count && holds; i++) {
        holds = apply_rule(self, self->panes.items[i]);
    }
    for (*found = false; self->steps > 0 && self->arrangements < MAX_ARRANGEMENTS; holds = true) {
        holds = holds && follow(self);
        uint32_t guess = holds ? next_guess(self) : NDT_NONE;
        if (guess != NDT_NONE) {
            self->has_guessed = true;
            self->guesses[self->depth++] = self->length;
            decide(self, guess, NDT_PANE_SKIN);
            continue;
        }
        NDT_TRY(holds ? check_skin(self, found) : NDT_OK);
        if (*found || self->depth == 0) {
            break;
        }
        guess = self->trail[self->guesses[--self->depth]];
        undo(self, self->guesses[self->depth]);
        decide(self, guess, NDT_PANE_FALSE);
    }
    return NDT_OK;
}

static ndt_status find_support(chooser *self, uint32_t pane) {
    const ndt_wires *wires = self->wires;
    support *made = self->supports[pane] = NDT_NEW(wires->arena, support, 1);
    ndt_indices vertices = {0};
    NDT_TRY(made ? ndt_wires_vertices(wires, ndt_pane_wires(wires, pane), &vertices)
                 : NDT_OUT_OF_MEMORY);
    ndt_flat_fit(&made->flat, &wires->points, vertices.items, (uint32_t)vertices.count,
                 wires->dimension + 1);
    (void)ndt_affine_rank(&wires->points, vertices.items, (uint32_t)vertices.count, made->basis,
                          NULL);
    return NDT_OK;
}

/* Whether the pane with fewer wires lies in the flat of the other. */
static ndt_status are_level(chooser *self, uint32_t a, uint32_t b, bool *level) {
    const ndt_wires *wires = self->wires;
    ndt_arena_mark mark = ndt_arena_here(wires->scratch);
    uint32_t large = ndt_pane_wires(wires, a).count < ndt_pane_wires(wires, b).count ? b : a;
    ndt_indices vertices = {0};
    NDT_TRY(self->supports[large] ? NDT_OK : find_support(self, large));
    const support *base = self->supports[large];
    NDT_TRY(NDT_APPEND(wires->scratch, &vertices, base->basis, (size_t)wires->dimension + 2));
    NDT_TRY(ndt_wires_vertices(wires, ndt_pane_wires(wires, large == a ? b : a), &vertices));
    uint32_t count = (uint32_t)vertices.count, farthest = 0;
    double distance = 0;
    *level = wires->tolerance > 0 ? !ndt_flat_exceeds(&base->flat, &wires->points, vertices.items,
                                                      count, wires->tolerance, &farthest, &distance)
                                  : ndt_affine_rank(&wires->points, vertices.items, count, NULL,
                                                    NULL) == wires->dimension + 1;
    ndt_arena_rewind(wires->scratch, mark);
    return NDT_OK;
}

/* Whether the surface runs on flat over a wire, from which `pane` stands off. */
static ndt_status is_seam_of(chooser *self, uint32_t wire, uint32_t pane, bool *is_seam) {
    ndt_linked panes = ndt_linked_to(self->panes_at, wire);
    uint32_t sides[2] = {0};
    for (uint32_t i = 0, count = 0; count < 2; i++) {
        sides[count] = panes.items[i];
        count += self->roles[panes.items[i]] == NDT_PANE_SKIN;
    }
    NDT_TRY(are_level(self, sides[0], sides[1], is_seam));
    for (int i = 0; i < 2 && *is_seam; i++) {
        bool lies_along = false;
        NDT_TRY(are_level(self, sides[i], pane, &lies_along));
        *is_seam = !lies_along;
    }
    return NDT_OK;
}

/* The surface has no need of a seam, so a pane that is bounded mostly by seams is a wall. Where
 * panes stand off from a quarter of all wires so, the surface is only an accident of a grid: that
 * of 27 rooms also outlines a cube with three tunnels. */
static ndt_status find_walls(chooser *self, bool *is_grid) {
    size_t all_seams = 0, skin_sides = 0;
    for (uint32_t i = 0; i < self->panes.count; i++) {
        uint32_t pane = self->panes.items[i];
        ndt_cells facets = ndt_pane_wires(self->wires, pane);
        size_t seams = 0;
        for (size_t j = 0; j < facets.count && self->roles[pane] == NDT_PANE_FALSE; j++) {
            bool is_seam = false;
            NDT_TRY(is_seam_of(self, facets.items[j].index, pane, &is_seam));
            seams += is_seam;
        }
        self->roles[pane] = 2 * seams > facets.count ? NDT_PANE_WALL : self->roles[pane];
        all_seams += seams;
        skin_sides += self->roles[pane] == NDT_PANE_SKIN ? facets.count : 0;
    }
    *is_grid = 4 * all_seams >= skin_sides / 2;
    return NDT_OK;
}

static ndt_status choose_among(chooser *self, ndt_linked panes) {
    uint32_t start = self->length;
    bool found = false, is_grid = false;
    self->panes = panes;
    self->steps = BASE_STEPS + (int64_t)STEPS_PER_PANE * panes.count;
    self->arrangements = 0;
    self->depth = 0;
    self->has_guessed = false;
    NDT_TRY(search(self, &found));
    NDT_TRY(found ? find_walls(self, &is_grid) : NDT_OK);
    undo(self, found && !is_grid ? self->length : start);
    return NDT_OK;
}

/* Groups the unsure panes that hang together. Each other pane is alone. */
static ndt_status group_panes(const chooser *self, uint32_t count, ndt_links *groups) {
    uint32_t *sets = ndt_sets_create(self->wires->arena, count);
    NDT_TRY(sets ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t wire = 0; wire < self->wires->count; wire++) {
        ndt_linked panes = ndt_linked_to(self->panes_at, wire);
        for (uint32_t i = 0, first = NDT_NONE; i < panes.count; i++) {
            if (self->roles[panes.items[i]] == NDT_PANE_UNSURE) {
                first = NDT_MIN(first, panes.items[i]);
                ndt_sets_join(sets, first, panes.items[i]);
            }
        }
    }
    return ndt_group_by_key(self->wires->arena, sets, count, ndt_sets_number(sets, count),
                            &groups->lists, &groups->items);
}

static ndt_status prepare(chooser *self, uint32_t count) {
    const ndt_wires *wires = self->wires;
    bool *is_pane = NDT_NEW(wires->arena, bool, count);
    self->unsure = NDT_NEW(wires->arena, uint32_t, wires->count);
    self->chosen = NDT_NEW_ZEROED(wires->arena, uint32_t, wires->count);
    self->trail = NDT_NEW(wires->arena, uint32_t, count);
    self->guesses = NDT_NEW(wires->arena, uint32_t, count);
    self->supports = NDT_NEW_ZEROED(wires->arena, support *, count);
    if (!is_pane || !self->supports || !self->unsure || !self->chosen || !self->trail ||
        !self->guesses) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t pane = 0; pane < count; pane++) {
        is_pane[pane] = wires->rounds.items[pane] > 0;
        self->roles[pane] = is_pane[pane] ? NDT_PANE_UNSURE : NDT_PANE_OPEN;
    }
    NDT_TRY(ndt_wires_parents(wires, wires->dimension + 1, is_pane, &self->panes_at));
    for (uint32_t wire = 0; wire < wires->count; wire++) {
        self->unsure[wire] = ndt_list_size(self->panes_at.lists, wire);
    }
    return NDT_OK;
}

ndt_status ndt_choose_panes(ndt_wires *wires, bool seek_surfaces, ndt_pane_role *roles) {
    uint32_t count = (uint32_t)wires->rounds.count;
    chooser self = {.wires = wires};
    ndt_links groups;
    self.roles = roles;
    NDT_TRY(prepare(&self, count));
    peel(&self);
    NDT_TRY(group_panes(&self, count, &groups));
    for (uint32_t group = 0; group < groups.lists.count && seek_surfaces; group++) {
        ndt_linked panes = ndt_linked_to(groups, group);
        NDT_TRY(panes.count > 1 ? choose_among(&self, panes) : NDT_OK);
    }
    return NDT_OK;
}
