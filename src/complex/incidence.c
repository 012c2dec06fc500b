/* The boundary lists and their transpose. Every question is a breadth-first walk along one of them,
 * with its answer for a queue. A cell's mark says in which walk it was met, so none is cleared. */
#include <ndtopo/query.h>

#include "complex/complex.h"

typedef NDT_ARRAY(ndt_cell) cell_list;

typedef struct cell_mark {
    uint64_t walk;
    bool odd; /* whether that walk met it an odd number of times */
} cell_mark;

struct ndt_incidence {
    ndt_arena arena;
    const ndt_complex *complex;
    uint32_t *starts[NDT_MAX_DIMENSION + 1]; /* for each cell, in `bounded` */
    ndt_cell *bounded[NDT_MAX_DIMENSION + 1];
    cell_mark *marks[NDT_MAX_DIMENSION + 1];
    uint64_t walk;
    cell_list found, earlier; /* the earlier answer may be the question */
};

typedef enum direction {
    DOWN = -1,
    UP = 1,
} direction;

static ndt_status transpose(ndt_incidence *self, int dimension) {
    const ndt_complex *complex = self->complex;
    uint32_t count = ndt_complex_cell_count(complex, dimension), total = 0;
    uint32_t *starts = self->starts[dimension] = NDT_NEW(&self->arena, uint32_t, count);
    for (uint32_t i = 0; starts && i < count; i++) {
        total += ndt_complex_use_count(complex, ndt_cell_at(dimension, i));
        starts[i] = total;
    }
    self->bounded[dimension] = NDT_NEW(&self->arena, ndt_cell, total);
    self->marks[dimension] = NDT_NEW_ZEROED(&self->arena, cell_mark, count);
    if (!starts || !self->bounded[dimension] || !self->marks[dimension]) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = ndt_complex_cell_count(complex, dimension + 1); i-- > 0;) {
        ndt_cell cell = ndt_cell_at(dimension + 1, i);
        ndt_cells facets = ndt_facets_of(complex, cell);
        for (size_t j = 0; j < facets.count; j++) {
            self->bounded[dimension][--starts[facets.items[j].index]] =
                ndt_reversed_if(cell, facets.items[j].reversed);
        }
    }
    return NDT_OK;
}

ndt_status ndt_incidence_create(const ndt_complex *complex, ndt_incidence **incidence) {
    ndt_incidence *self = *incidence = ndt_heap_zeroed(complex->context, 1, sizeof *self);
    if (!self) {
        return NDT_OUT_OF_MEMORY;
    }
    self->arena.context = complex->context;
    self->complex = complex;
    ndt_status status = NDT_OK;
    for (int dimension = 0; dimension <= complex->space && status == NDT_OK; dimension++) {
        status = transpose(self, dimension);
    }
    if (status != NDT_OK) {
        ndt_incidence_destroy(self);
        *incidence = NULL;
    }
    return status;
}

void ndt_incidence_destroy(ndt_incidence *incidence) {
    if (incidence) {
        ndt_arena_release(&incidence->arena);
        ndt_heap_free(incidence->arena.context, incidence);
    }
}

static cell_mark *mark_of(const ndt_incidence *self, ndt_cell cell) {
    return &self->marks[cell.dimension][cell.index];
}

static ndt_status meet(ndt_incidence *self, ndt_cell cell) {
    cell_mark *mark = mark_of(self, cell);
    if (mark->walk == self->walk) {
        mark->odd = !mark->odd;
        return NDT_OK;
    }
    *mark = (cell_mark){self->walk, true};
    return NDT_PUSH(&self->arena, &self->found, cell);
}

/* Starts a walk that has found the cells of the question. */
static ndt_status start(ndt_incidence *self, ndt_cells cells, ndt_cells *answer) {
    cell_list spare = self->earlier;
    self->earlier = self->found;
    self->found = spare;
    self->found.count = 0;
    self->walk++;
    *answer = (ndt_cells){0};
    for (size_t i = 0; i < cells.count; i++) {
        NDT_TRY(ndt_complex_check_cells(self->complex, ndt_one_cell(&cells.items[i]),
                                        cells.items[i].dimension));
        NDT_TRY(meet(self, cells.items[i]));
    }
    return NDT_OK;
}

/* Meets the cells next to those found from `*first` on, and moves that on to the new ones. */
static ndt_status step(ndt_incidence *self, size_t *first, direction way, bool oriented) {
    for (size_t end = self->found.count; *first < end; ++*first) {
        ndt_cell cell = self->found.items[*first];
        ndt_cells next = ndt_complex_facets(self->complex, cell);
        if (way == UP) {
            next.items = self->bounded[cell.dimension] + self->starts[cell.dimension][cell.index];
            next.count = ndt_complex_use_count(self->complex, cell);
        }
        for (size_t i = 0; i < next.count; i++) {
            ndt_cell other = next.items[i];
            NDT_TRY(meet(self, ndt_reversed_if(other, oriented ? cell.reversed : other.reversed)));
        }
    }
    return NDT_OK;
}

static ndt_cells found_from(const ndt_incidence *self, size_t first) {
    size_t count = self->found.count - first;
    return (ndt_cells){count > 0 ? self->found.items + first : NULL, count};
}

static ndt_status step_once(ndt_incidence *self, ndt_cells cells, direction way,
                            ndt_cells *answer) {
    size_t first = 0;
    NDT_TRY(start(self, cells, answer));
    self->walk++; /* a cell of the question may be in the answer too */
    NDT_TRY(step(self, &first, way, true));
    size_t kept = first;
    for (size_t i = first; i < self->found.count; i++) {
        self->found.items[kept] = self->found.items[i];
        kept += way == UP || mark_of(self, self->found.items[i])->odd;
    }
    self->found.count = kept;
    *answer = found_from(self, first);
    return NDT_OK;
}

ndt_status ndt_incidence_boundary(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer) {
    return step_once(incidence, cells, DOWN, answer);
}

ndt_status ndt_incidence_coboundary(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer) {
    return step_once(incidence, cells, UP, answer);
}

static ndt_status exhaust(ndt_incidence *self, ndt_cells cells, direction way, ndt_cells *answer) {
    NDT_TRY(start(self, cells, answer));
    for (size_t first = 0; first < self->found.count;) {
        NDT_TRY(step(self, &first, way, false));
    }
    *answer = found_from(self, 0);
    return NDT_OK;
}

ndt_status ndt_incidence_closure(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer) {
    return exhaust(incidence, cells, DOWN, answer);
}

ndt_status ndt_incidence_star(ndt_incidence *incidence, ndt_cells cells, ndt_cells *answer) {
    return exhaust(incidence, cells, UP, answer);
}

ndt_status ndt_incidence_neighbours(ndt_incidence *incidence, ndt_cells cells, int through,
                                    ndt_cells *answer) {
    int dimension = ndt_dimension_of(cells);
    NDT_TRY(start(incidence, cells, answer));
    NDT_TRY(ndt_complex_check_cells(incidence->complex, cells, dimension));
    NDT_TRY(ndt_complex_check_dimension(incidence->complex, through, 0));
    if (through == dimension && cells.count > 0) {
        return NDT_FAIL(incidence->arena.context, NDT_BAD_ARGUMENT,
                        "%d-cells are neighbours through cells of another dimension", dimension);
    }
    direction way = through < dimension ? DOWN : UP;
    size_t first = 0;
    for (int at = dimension; at != through; at += way) {
        NDT_TRY(step(incidence, &first, way, false));
    }
    incidence->walk++; /* the way back may pass the same cells, but for those of the question */
    for (size_t i = 0; i < cells.count; i++) {
        mark_of(incidence, cells.items[i])->walk = incidence->walk;
    }
    for (int at = through; at != dimension; at -= way) {
        NDT_TRY(step(incidence, &first, way == UP ? DOWN : UP, false));
    }
    *answer = found_from(incidence, first);
    return NDT_OK;
}
