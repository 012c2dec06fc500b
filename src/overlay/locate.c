/* Point location. Cells are loaded as flat pieces, and tried by rising dimension, so the point is
 * on the boundary of no cell that is tried. A piece holds it if it lies in the piece's flat and the
 * piece winds around it. A ray along the last axis meets a facet if the facet lies ahead and, seen
 * along that axis, winds around the point: the same question in one dimension less. A facet through
 * the point is not ahead, which moves the point by ever smaller hairs from the last axis down. */
#include <ndtopo/query.h>

#include "base/boxes.h"
#include "base/sort.h"
#include "exact/linear.h"
#include "exact/predicates.h"
#include "exact/rounding.h"
#include "overlay/load.h"
#include "overlay/pieces.h"

#include <float.h>

struct ndt_finder {
    ndt_arena arena, scratch;
    const ndt_complex *complex;
    ndt_load load; /* its origins are numbered like the cells */
    ndt_box_tree trees[NDT_MAX_DIMENSION + 1];
    NDT_ARRAY(ndt_cell) answer;
};

typedef struct search {
    ndt_finder *finder;
    const ndt_arrangement *arrangement;
    const ndt_points *points;
    mpz_t point[NDT_MAX_DIMENSION + 1]; /* local and homogeneous */
    double box[2 * NDT_MAX_DIMENSION];  /* meets the box of any cell that holds it */
    int dimension;                      /* of the cells that are being tried */
    ndt_indices found;
    ndt_status status;
} search;

static ndt_status index_cells(ndt_finder *self, int dimension) {
    ndt_arrangement *arrangement = &self->load.arrangement;
    for (uint32_t i = 0; i < arrangement->pieces[dimension].tiles.count; i++) {
        NDT_TRY(ndt_place_piece(arrangement, dimension, i));
    }
    int space = self->complex->space;
    uint32_t count = ndt_complex_cell_count(self->complex, dimension), faulty = 0;
    double *bounds = NDT_NEW(&self->arena, double, 2 * (size_t)space * count), *box = bounds;
    if (!bounds) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++, box += 2 * (size_t)space) {
        ndt_cell cell = ndt_cell_at(dimension, i);
        const ndt_origin *anchor =
            &self->load.origins[0].items[ndt_record_of(self->complex, cell)->anchor];
        uint32_t point = ndt_index_of(ndt_origin_chain(&self->load, anchor).items[0]);
        ndt_box_start(box, ndt_point(ndt_arrangement_points(arrangement), point), space);
        ndt_cells facets = ndt_complex_facets(self->complex, cell);
        for (size_t j = 0; j < facets.count; j++) {
            const double *part = ndt_box(self->trees[dimension - 1].boxes, facets.items[j].index);
            ndt_box_widen(box, part, space);
            ndt_box_widen(box, part + space, space);
        }
        faulty += self->load.origins[dimension].items[i].fault != NULL;
    }
    if (faulty > 0) {
        ndt_warn(self->arena.context,
                 "%d-cells that hold no point, as they or their faces have no triangulation: %u",
                 dimension, faulty);
    }
    return ndt_box_tree_build(&self->arena, (ndt_boxes){space, count, bounds},
                              &self->trees[dimension]);
}

static ndt_status build_index(ndt_finder *self) {
    int top = ndt_complex_dimension(self->complex);
    self->load = (ndt_load){&self->arena, &self->scratch, &self->complex, .tolerance = DBL_MAX};
    for (int dimension = 0; dimension <= top; dimension++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(self->complex, dimension); i++) {
            NDT_TRY(ndt_load_want(&self->load, 0, ndt_cell_at(dimension, i)));
        }
    }
    NDT_TRY(ndt_load_pieces(&self->load));
    for (int dimension = 0; dimension <= top; dimension++) {
        NDT_TRY(index_cells(self, dimension));
    }
    return NDT_OK;
}

ndt_status ndt_finder_create(const ndt_complex *complex, ndt_finder **finder) {
    ndt_finder *self = *finder = ndt_heap_zeroed(complex->context, 1, sizeof *self);
    if (!self) {
        return NDT_OUT_OF_MEMORY;
    }
    self->arena.context = self->scratch.context = complex->context;
    self->complex = complex;
    ndt_status status = build_index(self);
    if (status != NDT_OK) {
        ndt_finder_destroy(self);
        *finder = NULL;
    }
    return status;
}

void ndt_finder_destroy(ndt_finder *finder) {
    if (finder) {
        ndt_arena_release(&finder->arena);
        ndt_arena_release(&finder->scratch);
        ndt_heap_free(finder->arena.context, finder);
    }
}

/* False if the piece has collapsed. */
static bool view_piece(ndt_flat_view *view, const search *self, int dimension, uint32_t piece) {
    if (dimension > 0 && self->arrangement->pieces[dimension].tiles.items[piece].flat == NDT_NONE) {
        return false;
    }
    ndt_view_tile(view, self->arrangement, self->arrangement->pieces, dimension, piece);
    return true;
}

/* A matrix of the flat's basis and then the point, homogeneous, for the caller to clear. */
static void stack_rows(ndt_matrix *matrix, const search *self, const ndt_flat_view *flat) {
    ndt_matrix_init(matrix, flat->dimension + 2, self->points->dimension + 1);
    for (int row = 0; row <= flat->dimension; row++) {
        ndt_points_homogeneous(matrix->at[row], self->points, flat->basis[row]);
    }
    for (int column = 0; column < matrix->columns; column++) {
        mpz_set(matrix->at[flat->dimension + 1][column], self->point[column]);
    }
}

static bool is_in_flat(const search *self, const ndt_flat_view *flat) {
    if (flat->dimension == self->points->dimension) {
        return true;
    }
    ndt_matrix matrix;
    stack_rows(&matrix, self, flat);
    int rank = ndt_matrix_reduce(&matrix, NULL);
    ndt_matrix_clear(&matrix);
    return rank == flat->dimension + 1;
}

/* Whether a wall lies ahead, as seen on one axis more than it has dimensions, along the last of
 * them. Which way that is depends on the dimension alone; for a point it is up. */
static bool is_ahead(const search *self, const int *axes, const ndt_flat_view *wall) {
    int space = self->points->dimension, k = wall->dimension;
    double at = ndt_point(self->points, wall->basis[0])[axes[0]];
    if (k == 0 && (at < self->box[axes[0]] || at > self->box[space + axes[0]])) {
        return at > self->box[axes[0]];
    }
    ndt_matrix rows, seen;
    stack_rows(&rows, self, wall);
    ndt_matrix_init(&seen, k + 2, k + 2);
    for (int row = 0; row < k + 2; row++) {
        for (int column = 0; column < k + 2; column++) {
            mpz_swap(seen.at[row][column], rows.at[row][column <= k ? axes[column] : space]);
        }
    }
    ndt_matrix_determinant(rows.at[0][0], &seen);
    int side = mpz_sgn(rows.at[0][0]);
    ndt_matrix_clear(&rows);
    ndt_matrix_clear(&seen);
    return side * (k > 0 ? ndt_orient_on(self->points, axes, k, wall->basis) : 1) > 0;
}

/* Of a piece as seen on as many axes as it has dimensions, up to a sign that depends on those. */
static int winding(const search *self, const int *axes, int dimension, ndt_signed piece) {
    if (dimension == 0) {
        return ndt_sign_in(piece);
    }
    ndt_chain facets = ndt_tile_facets(&self->arrangement->pieces[dimension], ndt_index_of(piece));
    int sum = 0;
    for (size_t i = 0; i < facets.count; i++) {
        int shadow = winding(self, axes, dimension - 1, facets.items[i]);
        ndt_flat_view wall;
        if (shadow != 0 && view_piece(&wall, self, dimension - 1, ndt_index_of(facets.items[i])) &&
            is_ahead(self, axes, &wall)) {
            sum += shadow;
        }
    }
    return ndt_sign_in(piece) * sum;
}

/* Whether the point is in the pieces of a cell; or, if they are `closed`, on their boundaries. */
static bool holds(const search *self, int dimension, ndt_chain pieces, bool closed) {
    int sum = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        uint32_t piece = ndt_index_of(pieces.items[i]);
        ndt_flat_view flat;
        if (!view_piece(&flat, self, dimension, piece) || !is_in_flat(self, &flat)) {
            continue;
        }
        sum += winding(self, flat.axes, dimension, pieces.items[i]);
        ndt_chain facets = closed && dimension > 0
                               ? ndt_tile_facets(&self->arrangement->pieces[dimension], piece)
                               : (ndt_chain){0};
        for (size_t j = 0; j < facets.count; j++) {
            if (holds(self, dimension - 1, (ndt_chain){facets.items + j, 1}, true)) {
                return true;
            }
        }
    }
    return sum != 0;
}

/* The creases between the pieces of a bent cell are inside it. */
static bool try_cell(void *data, uint32_t cell) {
    search *self = data;
    const ndt_load *load = &self->finder->load;
    ndt_chain pieces = ndt_origin_chain(load, &load->origins[self->dimension].items[cell]);
    if (holds(self, self->dimension, pieces, pieces.count > 1)) {
        self->status = NDT_PUSH(&self->finder->scratch, &self->found, cell);
    }
    return self->status == NDT_OK;
}

static void place_point(search *self, const ndt_number *point) {
    int space = self->points->dimension;
    mpq_t local, origin, unit;
    mpq_inits(local, origin, unit, NULL);
    ndt_points_unit(unit, self->points);
    mpz_set_ui(self->point[space], 1);
    for (int axis = 0; axis < space; axis++) {
        mpq_set_ui(origin, 0, 1);
        ndt_points_to_real(origin, self->points, axis);
        ndt_number_get(local, point[axis]);
        mpq_sub(local, local, origin);
        mpq_div(local, local, unit);
        double near = ndt_round_rational(local);
        double doubt = self->points->slack + fabs(near) * DBL_EPSILON;
        self->box[axis] = near - doubt;
        self->box[space + axis] = near + doubt;
        mpz_mul(self->point[axis], mpq_numref(local), self->point[space]);
        for (int other = 0; other <= space; other++) {
            if (other != axis) {
                mpz_mul(self->point[other], self->point[other], mpq_denref(local));
            }
        }
    }
    mpq_clears(local, origin, unit, NULL);
}

static ndt_status locate(ndt_finder *finder, const ndt_number *point, ndt_cells *answer) {
    int space = finder->complex->space;
    const ndt_arrangement *arrangement = &finder->load.arrangement;
    search self = {finder, arrangement, ndt_arrangement_points(arrangement), .dimension = -1};
    ndt_integers_init(self.point, space + 1);
    place_point(&self, point);
    while (self.status == NDT_OK && self.found.count == 0 && self.dimension < space) {
        ndt_box_tree_search(&finder->trees[++self.dimension], self.box, try_cell, &self);
    }
    ndt_integers_clear(self.point, space + 1);
    NDT_TRY(self.status);
    NDT_TRY(ndt_sort(&finder->scratch, self.found.items, self.found.count, NULL, NULL));
    finder->answer.count = 0;
    for (size_t i = 0; i < self.found.count; i++) {
        NDT_TRY(NDT_PUSH(&finder->arena, &finder->answer,
                         ndt_cell_at(self.dimension, self.found.items[i])));
    }
    *answer = (ndt_cells){finder->answer.items, finder->answer.count};
    return NDT_OK;
}

ndt_status ndt_finder_locate(ndt_finder *finder, const double *coordinates, ndt_cells *answer) {
    ndt_number point[NDT_MAX_DIMENSION] = {0};
    *answer = (ndt_cells){0};
    ndt_arena_clear(&finder->scratch);
    NDT_TRY(ndt_point_from_doubles(&finder->scratch, coordinates, finder->complex->space, point));
    return locate(finder, point, answer);
}

ndt_status ndt_finder_locate_exact(ndt_finder *finder, const char *const *coordinates,
                                   ndt_cells *answer) {
    ndt_number point[NDT_MAX_DIMENSION] = {0};
    *answer = (ndt_cells){0};
    ndt_arena_clear(&finder->scratch);
    NDT_TRY(ndt_point_from_texts(&finder->scratch, coordinates, finder->complex->space, point));
    return locate(finder, point, answer);
}
