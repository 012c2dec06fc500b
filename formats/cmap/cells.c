/* From darts to boundary lists. A k-cell is a set of darts that all betas but the k-th join, and
 * its facets are those on one of its sides, which the betas below k join. A facet that a side has
 * twice is a bridge or dangles: it cancels, and what it joined may then be holes. */
#include "base/sets.h"
#include "formats/cells/publish.h"
#include "formats/cmap/darts.h"

#include <inttypes.h>

typedef struct converter {
    const ndt_stated_map *map;
    ndt_scanner *scanner;
    ndt_arena *arena; /* for all but the lists */
    ndt_cell_lists lists;
    uint32_t *points;   /* for each dart, where it starts */
    uint32_t *facets;   /* for each dart, its cell in the latest level, or NDT_NONE */
    uint32_t *sides;    /* sets of darts, by the betas below the level at hand */
    uint32_t *least;    /* for each cell of the latest level, its least point */
    uint32_t *uses;     /* for each of them, by the side at hand */
    uint32_t *met_by;   /* for each ridge, a facet of that side, or NDT_NONE */
    bool *turned_faces; /* whether each face runs against its first edge */
} converter;

static void check_axioms(const converter *self, uint32_t dart, bool *has_previous) {
    const ndt_stated_map *map = self->map;
    uint32_t next = ndt_stated_beta(map, 1, dart);
    int broken = next != NDT_NONE && has_previous[next];
    has_previous[next == NDT_NONE ? map->count : next] = true;
    for (int j = 2; j <= map->highest && !broken; j++) {
        uint32_t other = ndt_stated_beta(map, j, dart);
        broken =
            other == dart || (other != NDT_NONE && ndt_stated_beta(map, j, other) != dart) ? j : 0;
        for (int i = 1; i <= j - 2 && !broken; i++) {
            other = ndt_stated_beta(map, j, ndt_stated_beta(map, i, dart));
            bool returns = ndt_stated_beta(map, j, ndt_stated_beta(map, i, other)) == dart;
            broken = other != NDT_NONE && !returns ? j : 0;
        }
    }
    if (broken) {
        NDT_REJECT(self->scanner, self->scanner->at,
                   "this is no combinatorial map: beta %d does not fit at dart %" PRIu32, broken,
                   dart + 1);
    }
}

/* All darts that follow a dart by some beta start where it ends. */
static uint32_t dart_at_end(const ndt_stated_map *map, uint32_t dart) {
    uint32_t other = NDT_NONE;
    for (int i = 1; i <= map->highest && other == NDT_NONE; i++) {
        other = ndt_stated_beta(map, i, dart);
    }
    return other;
}

static ndt_status find_points(converter *self) {
    const ndt_stated_map *map = self->map;
    uint32_t *sets = ndt_sets_create(self->arena, map->count);
    bool *has_previous = NDT_NEW_ZEROED(self->arena, bool, (size_t)map->count + 1);
    self->points = NDT_NEW_UNSET(self->arena, map->count);
    NDT_TRY(sets && has_previous && self->points ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t dart = 0; dart < map->count; dart++) {
        check_axioms(self, dart, has_previous);
        for (int i = 2; i <= map->highest; i++) {
            if (ndt_stated_beta(map, i, dart) != NDT_NONE) {
                ndt_sets_join(sets, dart_at_end(map, dart), ndt_stated_beta(map, i, dart));
            }
        }
    }
    for (uint32_t i = 0; i < map->point_darts.count; i++) {
        self->points[ndt_sets_find(sets, map->point_darts.items[i])] = i;
    }
    for (uint32_t dart = 0; dart < map->count; dart++) {
        self->points[dart] = self->points[ndt_sets_find(sets, dart)];
        if (self->points[dart] == NDT_NONE) {
            NDT_REJECT(self->scanner, self->scanner->at, "dart %" PRIu32 " starts at no point",
                       dart + 1);
        }
    }
    return ndt_scanner_finish(self->scanner);
}

static void join_by(const converter *self, uint32_t *sets, int beta) {
    for (uint32_t dart = 0; dart < self->map->betas[beta].count; dart++) {
        uint32_t other = self->map->betas[beta].items[dart];
        ndt_sets_join(sets, dart, other == NDT_NONE ? dart : other);
    }
}

/* Whether point `a` comes before `b`, which may be NDT_NONE, in lexicographic order. */
static bool precedes(const converter *self, uint32_t a, uint32_t b) {
    const ndt_vertices *points = &self->map->points.vertices;
    size_t space = (size_t)points->dimension;
    int order = b == NDT_NONE ? -1 : 0;
    for (size_t axis = 0; order == 0 && axis < space; axis++) {
        order = ndt_number_compare(points->numbers[a * space + axis],
                                   points->numbers[b * space + axis]);
    }
    return order < 0;
}

/* Appends the facets that a side has an odd number of times, and says whether that is all. */
static ndt_status list_facets(converter *self, const uint32_t *darts, uint32_t count,
                              uint32_t *lower_sides, ndt_indices *facets, bool *is_plain) {
    for (uint32_t i = 0; i < count; i++) {
        if (lower_sides[darts[i]] == darts[i] && self->facets[darts[i]] != NDT_NONE) {
            self->uses[self->facets[darts[i]]]++;
        }
    }
    *is_plain = true;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t facet = self->facets[darts[i]];
        if (facet != NDT_NONE) {
            *is_plain &= self->uses[facet] < 2;
            NDT_TRY(self->uses[facet] % 2 ? NDT_PUSH(self->arena, facets, darts[i]) : NDT_OK);
            self->uses[facet] = 0;
        }
    }
    return NDT_OK;
}

/* Joins the facets, given by darts, that share a ridge. */
static void join_facets(const converter *self, int dimension, ndt_indices darts, uint32_t *sets) {
    const ndt_cell_level *level = &self->lists.levels[dimension - 1];
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < darts.count; i++) {
            const uint32_t *range = level->cells.start + self->facets[darts.items[i]];
            for (uint32_t j = level->boundaries.start[range[0]];
                 j < level->boundaries.start[range[1]]; j++) {
                uint32_t *other = &self->met_by[level->facets[j]];
                ndt_sets_join(sets, i, pass == 0 && *other != NDT_NONE ? *other : i);
                *other = pass == 0 ? i : NDT_NONE;
            }
        }
    }
}

/* The outer boundary is the one with the least point. */
static ndt_status add_boundaries(converter *self, int dimension, ndt_indices darts, bool is_plain,
                                 ndt_boundaries_builder *cells) {
    uint32_t count = (uint32_t)darts.count, *members = NULL, lowest = 0;
    uint32_t *sets = is_plain ? NDT_NEW_ZEROED(self->arena, uint32_t, count)
                              : ndt_sets_create(self->arena, count);
    NDT_TRY(sets ? NDT_OK : NDT_OUT_OF_MEMORY);
    if (!is_plain) {
        join_facets(self, dimension, darts, sets);
    }
    for (uint32_t i = 1; !is_plain && i < count; i++) {
        lowest = precedes(self, self->least[self->facets[darts.items[i]]],
                          self->least[self->facets[darts.items[lowest]]])
                     ? i
                     : lowest;
    }
    ndt_lists pieces;
    NDT_TRY(ndt_group_by_key(self->arena, sets, count, ndt_sets_number(sets, count), &pieces,
                             &members));
    for (uint32_t i = 0; i < pieces.count; i++) {
        uint32_t piece = (sets[lowest] + i) % pieces.count;
        for (uint32_t j = pieces.start[piece]; j < pieces.start[piece + 1]; j++) {
            NDT_TRY(NDT_PUSH(self->scanner->arena, &cells->corners,
                             self->facets[darts.items[members[j]]]));
        }
        NDT_TRY(ndt_boundaries_end(self->scanner->arena, cells, NDT_RING_LEVEL));
    }
    if (dimension == 2) {
        uint32_t first = darts.items[members[pieces.start[sets[lowest]]]];
        self->turned_faces[cells->starts[NDT_FACE_LEVEL].count - 1] =
            self->lists.levels[1].facets[2 * (size_t)self->facets[first]] != self->points[first];
    }
    return ndt_boundaries_end(self->scanner->arena, cells, NDT_FACE_LEVEL);
}

/* Adds the cell that has these darts on one side, unless nothing bounds it. */
static ndt_status add_cell(converter *self, int dimension, const uint32_t *darts, uint32_t count,
                           uint32_t *lower_sides, ndt_boundaries_builder *cells) {
    if (dimension == 1) {
        uint32_t other = dart_at_end(self->map, darts[0]);
        if (other == NDT_NONE) {
            return NDT_OK;
        }
        const uint32_t ends[] = {self->points[darts[0]], self->points[other]};
        NDT_TRY(ndt_boundaries_add_ring(self->scanner->arena, cells, ends, 2));
        return ndt_boundaries_end(self->scanner->arena, cells, NDT_FACE_LEVEL);
    }
    ndt_arena_mark mark = ndt_arena_here(self->arena);
    ndt_indices facets = {0};
    bool is_plain = true;
    NDT_TRY(list_facets(self, darts, count, lower_sides, &facets, &is_plain));
    NDT_TRY(facets.count > 0 ? add_boundaries(self, dimension, facets, is_plain, cells) : NDT_OK);
    ndt_arena_rewind(self->arena, mark);
    return NDT_OK;
}

static bool is_closed(const converter *self, int dimension, const uint32_t *darts, uint32_t count) {
    for (int beta = 1; beta < dimension; beta++) {
        for (uint32_t i = 0; i < count; i++) {
            if (ndt_stated_beta(self->map, beta, darts[i]) == NDT_NONE) {
                return false;
            }
        }
    }
    return true;
}

/* Makes a level the latest. `cells` has its cell for the least dart of each of the `sets`. */
static ndt_status enter_level(converter *self, int dimension, uint32_t *sets, uint32_t *cells) {
    uint32_t count = self->lists.levels[dimension].cells.count;
    self->facets = cells;
    self->least = NDT_NEW_UNSET(self->arena, count);
    self->uses = NDT_NEW_ZEROED(self->arena, uint32_t, count);
    NDT_TRY(self->least && self->uses ? NDT_OK : NDT_OUT_OF_MEMORY);
    for (uint32_t dart = 0; dart < self->map->count; dart++) {
        uint32_t cell = cells[dart] = cells[ndt_sets_find(sets, dart)];
        if (cell != NDT_NONE && precedes(self, self->points[dart], self->least[cell])) {
            self->least[cell] = self->points[dart];
        }
    }
    return NDT_OK;
}

/* The file need not say how high its cells go, so a level counts if one of them is closed. */
static ndt_status add_level(converter *self, int dimension) {
    uint32_t count = self->map->count, *darts = NULL, *lower_sides = self->sides;
    uint32_t *cells = NDT_NEW_UNSET(self->arena, count);
    self->sides = ndt_arena_copy(self->arena, lower_sides, count, sizeof *lower_sides);
    NDT_TRY(cells && self->sides ? NDT_OK : NDT_OUT_OF_MEMORY);
    join_by(self, self->sides, dimension - 1);
    for (uint32_t dart = 0; dart < count; dart++) {
        self->sides[dart] = ndt_sets_find(self->sides, dart);
    }
    ndt_lists sides;
    ndt_boundaries_builder level;
    uint32_t *sets = ndt_arena_copy(self->arena, self->sides, count, sizeof *sets);
    NDT_TRY(sets ? ndt_group_by_key(self->arena, sets, count, count, &sides, &darts)
                 : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_boundaries_begin(self->scanner->arena, &level, 0));
    for (int beta = dimension + 1; beta <= self->map->highest; beta++) {
        join_by(self, sets, beta);
    }
    for (uint32_t dart = 0; dart < count; dart++) {
        const uint32_t *side = darts + sides.start[dart];
        size_t before = level.starts[NDT_FACE_LEVEL].count;
        if (sets[dart] == dart) {
            NDT_TRY(
                add_cell(self, dimension, side, ndt_list_size(sides, dart), lower_sides, &level));
        }
        if (level.starts[NDT_FACE_LEVEL].count > before) {
            cells[dart] = (uint32_t)before - 1;
            bool counts = is_closed(self, dimension, side, ndt_list_size(sides, dart));
            self->lists.dimension = counts ? dimension : self->lists.dimension;
        }
    }
    if (self->lists.dimension == dimension) {
        self->lists.levels[dimension] = ndt_cell_level_built(&level);
        NDT_TRY(enter_level(self, dimension, sets, cells));
    }
    return NDT_OK;
}

static ndt_status convert(converter *self) {
    const ndt_stated_map *map = self->map;
    NDT_TRY(find_points(self));
    self->sides = ndt_sets_create(self->arena, map->count);
    self->met_by = NDT_NEW_UNSET(self->arena, NDT_MAX(map->count, map->points.vertices.count));
    self->turned_faces = NDT_NEW_ZEROED(self->scanner->arena, bool, map->count);
    NDT_TRY(self->sides && self->met_by && self->turned_faces ? NDT_OK : NDT_OUT_OF_MEMORY);
    int most = map->dimension < 0 ? map->highest + 1 : map->dimension;
    while (self->lists.dimension < NDT_MIN(most, map->points.vertices.dimension)) {
        int dimension = self->lists.dimension + 1;
        NDT_TRY(add_level(self, dimension));
        most = self->lists.dimension == dimension ? most : 0;
    }
    return NDT_OK;
}

ndt_status ndt_stated_map_publish(ndt_reader *reader, ndt_scanner *scanner,
                                  const ndt_stated_map *map) {
    ndt_arena arena = {.context = reader->source.context};
    converter self = {map, scanner, .arena = &arena};
    ndt_status status = convert(&self);
    ndt_arena_release(&arena);
    NDT_TRY(status);
    return ndt_cells_publish(reader, scanner, map->points.vertices, &self.lists,
                             self.lists.dimension == 2 ? self.turned_faces : NULL);
}
