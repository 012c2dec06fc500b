/* The ends of a link. A construction works on a subdivision of their boundaries, but the result is
 * to have the cells that were given. So a thin collar lies between the two: over each cell of an
 * end's boundary, a prism that has the whole cell on one side and its pieces on the other. */
#include "modelling/link_stages.h"

#include "exact/predicates.h"

#include <ndtopo/triangulate.h>

ndt_status ndt_link_create(ndt_linker *linker, int space, ndt_complex **complex) {
    NDT_TRY(NDT_RESERVE(&linker->arena, &linker->complexes, 1));
    NDT_TRY(ndt_complex_create(linker->quiet, space, complex));
    linker->complexes.items[linker->complexes.count++] = *complex;
    return NDT_OK;
}

ndt_status ndt_link_add_pieces(ndt_complex *complex, ndt_cell_list pieces) {
    ndt_feature_record feature = {.stated = {.id = "", .cells = {pieces.items, pieces.count}}};
    return ndt_complex_store_feature(complex, &feature);
}

ndt_cells ndt_link_pieces(ndt_subdivision subdivision, const ndt_complex *end, ndt_cell cell) {
    size_t position = subdivision.first + cell.index;
    for (int k = 0; k < cell.dimension; k++) {
        position += ndt_complex_cell_count(end, k);
    }
    return ndt_complex_feature_at(subdivision.complex, position)->cells;
}

ndt_status ndt_link_triangulate(const ndt_linker *linker, ndt_complex *complex) {
    ndt_triangulation_summary summary;
    NDT_TRY(ndt_complex_triangulate(complex, linker->tolerance, &summary));
    return summary.faults == 0 ? NDT_OK : NDT_BAD_INPUT;
}

static ndt_status start_copy(ndt_linker *linker, const ndt_complex *from, ndt_complex **to,
                             ndt_copier *copier) {
    NDT_TRY(ndt_link_create(linker, linker->dimension, to));
    return ndt_copier_start(copier, &linker->arena, from, *to);
}

ndt_status ndt_link_skin(ndt_linker *linker, const ndt_complex *end, ndt_subdivision *skin) {
    ndt_copier copier;
    *skin = (ndt_subdivision){0};
    NDT_TRY(start_copy(linker, end, &skin->complex, &copier));
    for (int k = 0; k < linker->dimension; k++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(end, k); i++) {
            ndt_cell copy;
            NDT_TRY(ndt_copy_cell(&copier, ndt_cell_at(k, i), &copy));
            NDT_TRY(ndt_link_add_pieces(skin->complex, (ndt_cell_list){&copy, 1, 1}));
        }
    }
    return ndt_link_triangulate(linker, skin->complex);
}

static ndt_status is_flat(ndt_arena *arena, const ndt_complex *complex, const ndt_points *points,
                          ndt_cell cell, bool *flat) {
    ndt_indices corners;
    NDT_TRY(ndt_cell_corners(arena, complex, cell, &corners));
    *flat = ndt_affine_rank(points, corners.items, (uint32_t)corners.count, NULL, NULL) <=
            cell.dimension;
    return NDT_OK;
}

/* Copies a cell so that its bent facets become their simplices. */
typedef struct flattening {
    ndt_arena *arena;
    ndt_subdivision skin;
    ndt_copier whole, split;
    ndt_points points;
} flattening;

static ndt_status flatten_boundary(flattening *self, ndt_cells *boundary) {
    ndt_cell_list flat_facets = {0};
    for (size_t i = 0; i < boundary->count; i++) {
        const ndt_cell *facet = &boundary->items[i];
        bool flat = false;
        NDT_TRY(is_flat(self->arena, self->whole.from, &self->points, *facet, &flat));
        ndt_cells pieces =
            flat ? ndt_one_cell(facet) : ndt_link_pieces(self->skin, self->whole.from, *facet);
        for (size_t j = 0; j < pieces.count; j++) {
            ndt_cell copy;
            NDT_TRY(ndt_copy_cell(flat ? &self->whole : &self->split, pieces.items[j], &copy));
            NDT_TRY(NDT_PUSH(self->arena, &flat_facets, copy));
        }
    }
    *boundary = (ndt_cells){flat_facets.items, flat_facets.count};
    return NDT_OK;
}

ndt_status ndt_link_flatten(ndt_linker *linker, ndt_complex **end) {
    const ndt_complex *given = *end;
    flattening self = {.arena = &linker->arena};
    ndt_vertices vertices = {given->space, ndt_complex_cell_count(given, 0),
                             given->coordinates.items, NULL};
    NDT_TRY(ndt_points_gather(self.arena, &vertices, NULL, vertices.count, &self.points));
    NDT_TRY(ndt_link_skin(linker, given, &self.skin));
    NDT_TRY(start_copy(linker, given, end, &self.whole));
    NDT_TRY(ndt_copier_start(&self.split, self.arena, self.skin.complex, *end));
    ndt_cell cell = ndt_cell_at(linker->dimension, 0);
    size_t count = ndt_complex_hole_count(given, cell) + 1;
    ndt_cells *boundaries = NDT_NEW(self.arena, ndt_cells, count);
    if (!boundaries) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        boundaries[i] = ndt_complex_boundary(given, cell, i);
        NDT_TRY(flatten_boundary(&self, &boundaries[i]));
    }
    return ndt_complex_add_cell(*end, linker->dimension, boundaries, count, &cell);
}

ndt_status ndt_link_lift(ndt_linker *linker, const ndt_complex *from, ndt_ramp ramp,
                         ndt_copier *copier) {
    NDT_TRY(ndt_copier_start(copier, &linker->arena, from, linker->candidate));
    int space = linker->dimension;
    mpq_t offset, slope, value;
    mpq_inits(offset, slope, value, NULL);
    ndt_number_get(offset, ramp.offset);
    ndt_number_get(slope, ramp.slope);
    ndt_status status = NDT_OK;
    for (uint32_t v = 0; status == NDT_OK && v < ndt_complex_cell_count(from, 0); v++) {
        ndt_number point[NDT_MAX_DIMENSION];
        memcpy(point, ndt_point_of(from, v), (size_t)space * sizeof *point);
        ndt_number_get(value, point[space - 1]);
        mpq_mul(value, value, slope);
        mpq_add(value, value, offset);
        status = ndt_number_from_rational(&linker->arena, value, &point[space]);
        if (status == NDT_OK) {
            status = ndt_complex_store_vertex(copier->to, point, false, &copier->images[0][v]);
        }
    }
    mpq_clears(offset, slope, value, NULL);
    return status;
}

ndt_status ndt_link_append(ndt_copier *copier, ndt_cell cell, ndt_cell_list *copies) {
    ndt_cell copy;
    NDT_TRY(ndt_copy_cell(copier, cell, &copy));
    return NDT_PUSH(copier->arena, copies, copy);
}

ndt_status ndt_link_enclose(ndt_linker *linker, int dimension, ndt_cell_list facets,
                            ndt_cell *cell) {
    ndt_cells boundary = {facets.items, facets.count};
    return ndt_complex_add_cell(linker->candidate, dimension, &boundary, 1, cell);
}

static bool is_subdivided(const ndt_complex *end, ndt_subdivision subdivision) {
    for (int k = 0; k < end->space; k++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(end, k); i++) {
            if (ndt_link_pieces(subdivision, end, ndt_cell_at(k, i)).count != 1) {
                return true;
            }
        }
    }
    return false;
}

static ndt_status add_collar(ndt_linker *linker, ndt_subdivision subdivision, ndt_copier *base,
                             ndt_copier *rim) {
    const ndt_complex *end = base->from;
    ndt_cell_list below = {0}, facets = {0};
    for (int k = 0; k < linker->dimension; k++) {
        ndt_cell_list prisms = {0};
        for (uint32_t i = 0; i < ndt_complex_cell_count(end, k); i++) {
            ndt_cell cell = ndt_cell_at(k, i), prism;
            ndt_cells pieces = ndt_link_pieces(subdivision, end, cell);
            ndt_cells sides = k > 0 ? ndt_facets_of(end, cell) : (ndt_cells){0};
            facets.count = 0;
            NDT_TRY(ndt_link_append(base, cell, &facets));
            for (size_t j = 0; j < pieces.count; j++) {
                NDT_TRY(ndt_link_append(rim, pieces.items[j], &facets));
            }
            for (size_t j = 0; below.items && j < sides.count; j++) {
                NDT_TRY(NDT_PUSH(&linker->arena, &facets, below.items[sides.items[j].index]));
            }
            NDT_TRY(ndt_link_enclose(linker, k + 1, facets, &prism));
            NDT_TRY(NDT_PUSH(&linker->arena, &prisms, prism));
        }
        below = prisms;
    }
    return NDT_APPEND(&linker->arena, &linker->facets, below.items, below.count);
}

ndt_status ndt_link_cap(ndt_linker *linker, int side, ndt_subdivision subdivision,
                        ndt_copier *rim) {
    const ndt_complex *end = linker->ends[side];
    bool has_collar = is_subdivided(end, subdivision);
    ndt_ramp at_end = {.offset = ndt_number_decimal(side, 0)};
    ndt_ramp inside = {.offset = ndt_number_decimal(side == NDT_LOW_END ? 1 : 99, 2)};
    ndt_copier base;
    NDT_TRY(ndt_link_lift(linker, end, at_end, &base));
    NDT_TRY(ndt_link_lift(linker, subdivision.complex, has_collar ? inside : at_end, rim));
    NDT_TRY(ndt_link_append(&base, ndt_cell_at(linker->dimension, 0), &linker->facets));
    return has_collar ? add_collar(linker, subdivision, &base, rim) : NDT_OK;
}
