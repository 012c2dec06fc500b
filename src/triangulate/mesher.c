/* Cells are filled from the vertices up, each within the simplices of its facets, so neighbours
 * share those. */
#include "triangulate/mesher.h"

#include "complex/simple.h"
#include "complex/span.h"
#include "exact/predicates.h"
#include "triangulate/face.h"
#include "triangulate/flat.h"

static ndt_meshed_cell *meshed(const ndt_mesher *mesher, ndt_cell cell) {
    return &mesher->cells[cell.dimension][cell.index];
}

/* Adds a cell's simplices to a list in the scratch arena. */
static ndt_status append_cell(ndt_mesher *mesher, ndt_cell cell, ndt_simplices *list) {
    ndt_simplices *own = &meshed(mesher, cell)->simplices;
    NDT_TRY(ndt_stock_refine(&mesher->arena, &mesher->stock, own));
    for (size_t i = 0; i < own->count; i++) {
        NDT_TRY(NDT_PUSH(&mesher->scratch, list,
                         ndt_term_times(own->items[i], cell.reversed ? -1 : 1)));
    }
    return NDT_OK;
}

ndt_status ndt_mesher_boundary(ndt_mesher *mesher, ndt_cell cell, ndt_simplices *boundary) {
    ndt_cells facets = ndt_facets_of(mesher->complex, cell);
    ndt_sum seen = {0};
    *boundary = (ndt_simplices){0};
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(append_cell(mesher, facets.items[i], boundary));
    }
    for (size_t i = 0; i < boundary->count; i++) {
        NDT_TRY(ndt_sum_add(&mesher->scratch, &seen, boundary->items[i], NULL));
        if (seen.terms.count == i) {
            return ndt_stock_refuse(&mesher->stock, "has facets that overlap",
                                    boundary->items[i].corners[0]);
        }
    }
    return NDT_OK;
}

static ndt_status keep(ndt_mesher *mesher, ndt_cell cell, ndt_simplices simplices) {
    ndt_term *copy = ndt_arena_copy(&mesher->arena, simplices.items, simplices.count, sizeof *copy);
    meshed(mesher, cell)->simplices = (ndt_simplices){copy, simplices.count, simplices.count};
    return copy ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status check_flatness(ndt_mesher *mesher, ndt_indices corners, int dimension) {
    const ndt_points *points = &mesher->stock.set.points;
    ndt_flat flat;
    ndt_flat_fit(&flat, points, corners.items, (uint32_t)corners.count, dimension);
    uint32_t farthest = 0;
    double distance = 0;
    return ndt_flat_exceeds(&flat, points, corners.items, (uint32_t)corners.count,
                            mesher->tolerance, &farthest, &distance)
               ? ndt_stock_refuse(&mesher->stock, "is not flat", farthest)
               : NDT_OK;
}

/* A bent cell is seen on the axes on which it is largest. */
static ndt_status choose_axes(ndt_mesher *mesher, ndt_cell cell, int *axes) {
    ndt_span span;
    NDT_TRY(ndt_span_open(&mesher->scratch, mesher->complex, cell.dimension, &span));
    ndt_span_of_cell(&span, cell);
    ndt_axes widest = ndt_span_widest(&span);
    ndt_span_close(&span);
    for (int j = 0; widest != 0; widest &= widest - 1) {
        axes[j++] = __builtin_ctz(widest);
    }
    return NDT_OK;
}

static ndt_status open_view(ndt_mesher *mesher, ndt_cell cell, ndt_simplices boundary,
                            ndt_view *view, bool *bent) {
    ndt_indices corners;
    *view = (ndt_view){&mesher->stock, .dimension = cell.dimension};
    NDT_TRY(ndt_simplices_points(&mesher->scratch, boundary, &corners));
    *bent = ndt_affine_rank(&mesher->stock.set.points, corners.items, (uint32_t)corners.count, NULL,
                            view->axes) > cell.dimension;
    if (*bent) {
        NDT_TRY(check_flatness(mesher, corners, cell.dimension));
        NDT_TRY(choose_axes(mesher, cell, view->axes));
    }
    return ndt_view_open(&mesher->scratch, view, boundary);
}

/* The quick way for a face. It makes nothing of one that is invalid or has a corner on an edge. */
static ndt_status fill_face(ndt_mesher *mesher, ndt_simplices boundary, ndt_simplices *made) {
    ndt_arena *arena = &mesher->scratch;
    uint32_t *edges = NDT_NEW(arena, uint32_t, 2 * boundary.count), count = 0;
    uint32_t *corners = NDT_NEW(arena, uint32_t, 6 * boundary.count);
    if (!edges || !corners) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < boundary.count; i++) {
        ndt_term_corners(edges + 2 * i, &boundary.items[i]);
    }
    NDT_TRY(ndt_triangulate_face(arena, &mesher->stock.set.points, edges, (uint32_t)boundary.count,
                                 corners, &count));
    ndt_sum error = {0};
    NDT_TRY(ndt_sum_add_all(arena, &error, boundary, -1));
    for (size_t i = 0; i < count; i++) {
        ndt_term triangle = ndt_term_of(corners + 3 * i, 3, 1);
        NDT_TRY(NDT_PUSH(arena, made, triangle));
        NDT_TRY(ndt_sum_add_boundary(arena, &error, triangle));
    }
    for (size_t i = 0; i < error.terms.count; i++) {
        made->count = error.terms.items[i].sign == 0 ? made->count : 0;
    }
    return NDT_OK;
}

static ndt_status find_leeway(ndt_mesher *mesher, ndt_cells faces, ndt_leeway *leeway) {
    for (uint32_t face = 0; face < faces.count; face++) {
        ndt_simplices triangles = {0};
        if (!meshed(mesher, faces.items[face])->fixed) {
            NDT_TRY(append_cell(mesher, faces.items[face], &triangles));
        }
        for (size_t i = 0; triangles.count > 1 && i < triangles.count; i++) {
            NDT_TRY(ndt_leeway_add(&mesher->scratch, leeway, triangles.items[i], face));
        }
    }
    return NDT_OK;
}

/* Flips leave each face with as many triangles as it had. */
static void take_flips(ndt_mesher *mesher, ndt_cells faces, const ndt_leeway *leeway) {
    for (size_t i = 0; i < leeway->faces.count; i++) {
        meshed(mesher, faces.items[leeway->faces.items[i]])->simplices.count = 0;
    }
    for (size_t i = 0; i < leeway->faces.count; i++) {
        ndt_cell face = faces.items[leeway->faces.items[i]];
        ndt_simplices *own = &meshed(mesher, face)->simplices;
        ndt_term triangle = leeway->triangles.terms.items[i];
        if (triangle.sign != 0) {
            own->items[own->count++] = ndt_term_times(triangle, face.reversed ? -1 : 1);
        }
    }
}

static ndt_status fill_solid(ndt_mesher *mesher, ndt_cell cell, const ndt_view *view,
                             ndt_simplices boundary, ndt_simplices *made) {
    ndt_cells faces = ndt_facets_of(mesher->complex, cell);
    ndt_leeway leeway = {0};
    NDT_TRY(find_leeway(mesher, faces, &leeway));
    NDT_TRY(ndt_fill(&mesher->scratch, view, boundary, &leeway, made));
    take_flips(mesher, faces, &leeway);
    for (size_t i = 0; i < faces.count; i++) {
        meshed(mesher, faces.items[i])->fixed = true;
    }
    return NDT_OK;
}

/* Makes nothing unless some point sees all of the boundary. */
static ndt_status fill_from_centre(ndt_mesher *mesher, ndt_cell cell, const ndt_view *view,
                                   ndt_simplices boundary, ndt_simplices *made) {
    bool found = false;
    uint32_t centre = 0;
    NDT_TRY(ndt_region_kernel(&mesher->scratch, view, boundary, &found, &centre));
    for (size_t i = 0; found && i < boundary.count; i++) {
        NDT_TRY(NDT_PUSH(&mesher->scratch, made, ndt_term_cone(centre, &boundary.items[i])));
    }
    ndt_cells facets = ndt_facets_of(mesher->complex, cell);
    for (size_t i = 0; found && i < facets.count; i++) {
        meshed(mesher, facets.items[i])->fixed = true;
    }
    return NDT_OK;
}

static ndt_status fill_cell(ndt_mesher *mesher, ndt_cell cell, ndt_simplices *made) {
    ndt_arena *arena = &mesher->scratch;
    ndt_simplices boundary;
    ndt_view view;
    bool bent = false;
    NDT_TRY(ndt_mesher_boundary(mesher, cell, &boundary));
    NDT_TRY(open_view(mesher, cell, boundary, &view, &bent));
    if (boundary.count == cell.dimension + 1U) {
        return NDT_PUSH(arena, made, view.basis);
    }
    if (bent && mesher->centres_bent_cells && cell.dimension >= 3) {
        NDT_TRY(fill_from_centre(mesher, cell, &view, boundary, made));
    }
    if (made->count > 0) {
        return NDT_OK;
    }
    if (cell.dimension == 3) {
        return fill_solid(mesher, cell, &view, boundary, made);
    }
    NDT_TRY(cell.dimension == 2 ? fill_face(mesher, boundary, made) : NDT_OK);
    if (made->count == 0) {
        return ndt_fill(arena, &view, boundary, NULL, made);
    }
    /* Rounding the face's plane broke its ties by chance; they must fall as those of a solid do. */
    return bent ? NDT_OK : ndt_flip_to_delaunay(arena, &view, made);
}

static ndt_status fill_edge(ndt_mesher *mesher, ndt_cell edge, ndt_simplices *made) {
    const ndt_meshed_cell *vertices = mesher->cells[0];
    uint32_t ends[] = {vertices[ndt_start_of(mesher->complex, edge)].simplices.items->corners[0],
                       vertices[ndt_end_of(mesher->complex, edge)].simplices.items->corners[0]};
    return ends[0] == ends[1] ? ndt_stock_refuse(&mesher->stock, "has no length", ends[0])
                              : NDT_PUSH(&mesher->scratch, made, ndt_term_of(ends, 2, 1));
}

static ndt_status note_fault(ndt_mesher *mesher, ndt_cell cell) {
    const ndt_stock *stock = &mesher->stock;
    ndt_cell near = stock->near < mesher->vertices.count ? ndt_cell_at(0, stock->near) : cell;
    (void)ndt_refuse_cell(mesher->complex, &(ndt_cell_plan){.number = cell.index}, cell.dimension,
                          stock->fault, &near);
    meshed(mesher, cell)->fault = ndt_latest_cause(&mesher->arena);
    return meshed(mesher, cell)->fault ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status mesh_cell(ndt_mesher *mesher, ndt_cell cell) {
    ndt_cells facets = ndt_facets_of(mesher->complex, cell);
    for (size_t i = 0; i < facets.count; i++) {
        if (meshed(mesher, facets.items[i])->fault) {
            meshed(mesher, cell)->fault = meshed(mesher, facets.items[i])->fault;
            return NDT_OK;
        }
    }
    uint32_t points = mesher->stock.set.points.count;
    ndt_simplices made = {0};
    ndt_arena_clear(&mesher->scratch);
    ndt_status status = (cell.dimension == 1 ? fill_edge : fill_cell)(mesher, cell, &made);
    if (status != NDT_OK) {
        return status == NDT_BAD_INPUT ? note_fault(mesher, cell) : status;
    }
    mesher->cells_with_new_points += mesher->stock.set.points.count > points;
    return keep(mesher, cell, made);
}

static ndt_status mesh_vertices(ndt_mesher *mesher) {
    uint32_t count = mesher->vertices.count, *first = NDT_NEW(&mesher->scratch, uint32_t, count);
    ndt_points points;
    NDT_TRY(first ? ndt_points_gather(&mesher->arena, &mesher->vertices, NULL, count, &points)
                  : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_point_set_start(&mesher->stock.set, &mesher->arena, &points, first));
    for (uint32_t i = 0; i < count; i++) {
        ndt_term vertex = ndt_term_of(&first[i], 1, 1);
        NDT_TRY(keep(mesher, ndt_cell_at(0, i), (ndt_simplices){&vertex, 1, 1}));
    }
    return NDT_OK;
}

static ndt_status run(ndt_mesher *mesher, const ndt_complex *complex, double tolerance,
                      bool centred) {
    ndt_context *context = complex->context;
    *mesher = (ndt_mesher){
        {.context = context},
        {.context = context},
        complex,
        tolerance,
        centred,
        .vertices = {complex->space, ndt_complex_cell_count(complex, 0), complex->coordinates.items,
                     NULL},
    };
    NDT_TRY(ndt_check_planarity_tolerance(context, tolerance));
    for (int k = 0, highest = ndt_complex_dimension(complex); k <= highest; k++) {
        uint32_t count = ndt_complex_cell_count(complex, k);
        mesher->cells[k] = NDT_NEW_ZEROED(&mesher->arena, ndt_meshed_cell, count);
        NDT_TRY(!mesher->cells[k] ? NDT_OUT_OF_MEMORY : k == 0 ? mesh_vertices(mesher) : NDT_OK);
        for (uint32_t i = 0; k > 0 && i < count; i++) {
            NDT_TRY(k == highest ? ndt_progress(context, i, count) : ndt_check_cancel(context));
            NDT_TRY(mesh_cell(mesher, ndt_cell_at(k, i)));
        }
    }
    return NDT_OK;
}

ndt_status ndt_mesher_run(ndt_mesher *mesher, const ndt_complex *complex, double tolerance) {
    return run(mesher, complex, tolerance, false);
}

ndt_status ndt_mesher_run_centred(ndt_mesher *mesher, const ndt_complex *complex) {
    return run(mesher, complex, 1e100, true);
}

void ndt_mesher_release(ndt_mesher *mesher) {
    ndt_arena_release(&mesher->scratch);
    ndt_arena_release(&mesher->arena);
}

static ndt_status store_vertex(ndt_mesher *mesher, ndt_complex *made, uint32_t point,
                               ndt_cell *vertex) {
    if (point < mesher->vertices.count) {
        return ndt_complex_store_vertex(made, ndt_point_of(mesher->complex, point), false, vertex);
    }
    mesher->new_points++;
    return ndt_complex_store_point(made, &mesher->stock.set.points, point, vertex);
}

static ndt_status store(ndt_mesher *mesher, ndt_complex *made, ndt_term simplex, ndt_cell *cell) {
    uint32_t place = ndt_sum_find(&mesher->stored, &simplex);
    if (place == NDT_NONE) {
        ndt_term fresh = ndt_term_times(simplex, simplex.count == 1 ? simplex.sign : 1);
        ndt_cell facets[NDT_MAX_CORNERS];
        for (int corner = 0; fresh.count > 1 && corner < fresh.count; corner++) {
            NDT_TRY(store(mesher, made, ndt_term_facet(&fresh, corner), &facets[corner]));
        }
        ndt_cell_plan plan = {&(ndt_cells){facets, (size_t)fresh.count}, 1, .form = NDT_SIGNED};
        NDT_TRY(fresh.count == 1 ? store_vertex(mesher, made, fresh.corners[0], cell)
                                 : ndt_complex_store(made, plan, cell));
        NDT_TRY(ndt_sum_add(&mesher->arena, &mesher->stored, fresh, &place));
        NDT_TRY(NDT_PUSH(&mesher->arena, &mesher->numbers, cell->index));
    }
    *cell = ndt_reversed_if(ndt_cell_at(simplex.count - 1, mesher->numbers.items[place]),
                            mesher->stored.terms.items[place].sign != simplex.sign);
    return NDT_OK;
}

ndt_status ndt_mesher_store(ndt_mesher *mesher, ndt_complex *made, ndt_simplices simplices,
                            ndt_cells *cells) {
    NDT_TRY(ndt_stock_refine(&mesher->arena, &mesher->stock, &simplices));
    ndt_cell *list = NDT_NEW(&mesher->arena, ndt_cell, simplices.count);
    if (!list) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < simplices.count; i++) {
        NDT_TRY(store(mesher, made, simplices.items[i], &list[i]));
    }
    *cells = (ndt_cells){list, simplices.count};
    return NDT_OK;
}
