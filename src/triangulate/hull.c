/* The convex hull of a solid. What the solid leaves of it is a region like any other, once each
 * plane of the hull is triangulated so as to have the solid's own edges there: the triangles that
 * both share then cancel. */
#include "complex/copy.h"
#include "exact/predicates.h"
#include "triangulate/mesher.h"
#include "triangulate/triangulation.h"

#include <ndtopo/triangulate.h>

typedef struct hull {
    ndt_arena *arena;
    ndt_view view;
    ndt_fabric delaunay;
    ndt_sum pockets;

    ndt_indices starts, ends; /* of the solid's edges, in both directions */
    ndt_lists leaving;        /* for each point, of positions in `edges` */
    uint32_t *edges;
    uint32_t *local; /* for each point, its number in the plane at hand, or NDT_NONE */
} hull;

static ndt_status index_edges(hull *self, ndt_simplices boundary) {
    uint32_t count = self->view.stock->set.points.count;
    for (size_t i = 0; i < 3 * boundary.count; i++) {
        uint32_t corners[3];
        ndt_term_corners(corners, &boundary.items[i / 3]);
        NDT_TRY(NDT_PUSH(self->arena, &self->starts, corners[i % 3]));
        NDT_TRY(NDT_PUSH(self->arena, &self->ends, corners[(i + 1) % 3]));
    }
    self->local = NDT_NEW_UNSET(self->arena, count);
    return self->local
               ? ndt_group_by_key(self->arena, self->starts.items, (uint32_t)self->starts.count,
                                  count, &self->leaving, &self->edges)
               : NDT_OUT_OF_MEMORY;
}

/* Takes from the fabric the far simplices over one plane, and lists their facets in it. */
static ndt_status take_plane(hull *self, ndt_term far, ndt_simplices *facets) {
    ndt_fabric_take(&self->delaunay, &far);
    NDT_TRY(NDT_PUSH(self->arena, facets, ndt_term_facet(&far, 3)));
    for (size_t i = 0; i < 3 * facets->count; i++) {
        ndt_term own = ndt_term_cone(NDT_FAR_POINT, &facets->items[i / 3]), next;
        if (ndt_fabric_beyond(&self->delaunay, ndt_term_facet(&own, (int)(i % 3)), &next) &&
            ndt_view_side(&self->view, facets->items, next.corners[0]) == 0 &&
            ndt_view_side(&self->view, facets->items, next.corners[1]) == 0 &&
            ndt_view_side(&self->view, facets->items, next.corners[2]) == 0) {
            ndt_fabric_take(&self->delaunay, &next);
            NDT_TRY(NDT_PUSH(self->arena, facets, ndt_term_facet(&next, 3)));
        }
    }
    return NDT_OK;
}

static ndt_status find_segments(hull *self, ndt_indices corners, ndt_indices *segments) {
    for (uint32_t i = 0; i < corners.count; i++) {
        self->local[corners.items[i]] = i;
    }
    for (uint32_t i = 0; i < corners.count; i++) {
        const uint32_t *start = self->leaving.start + corners.items[i];
        for (uint32_t at = start[0]; at < start[1]; at++) {
            uint32_t ends[] = {i, self->local[self->ends.items[self->edges[at]]]};
            NDT_TRY(ends[1] < i ? NDT_APPEND(self->arena, segments, ends, 2) : NDT_OK);
        }
    }
    for (size_t i = 0; i < corners.count; i++) {
        self->local[corners.items[i]] = NDT_NONE;
    }
    return NDT_OK;
}

static ndt_status cover_plane(hull *self, ndt_simplices facets) {
    const ndt_points *points = &self->view.stock->set.points;
    ndt_indices corners, segments = {0};
    ndt_points image;
    ndt_triangulation mesh;
    int axes[3];
    ndt_affine_rank(points, facets.items->corners, 3, NULL, axes);
    NDT_TRY(ndt_simplices_points(self->arena, facets, &corners));
    NDT_TRY(find_segments(self, corners, &segments));
    NDT_TRY(ndt_points_pick_axes(self->arena, points, corners.items, (uint32_t)corners.count, axes,
                                 2, &image));
    NDT_TRY(
        ndt_triangulate(self->arena, &image, segments.items, (uint32_t)segments.count / 2, &mesh));
    int sign = -facets.items->sign * ndt_orient_on(points, axes, 2, facets.items->corners);
    for (uint32_t dart = 0; dart < mesh.dart_count; dart++) {
        uint32_t at[] = {mesh.origin[dart], ndt_edge_target(&mesh, dart),
                         ndt_edge_apex(&mesh, dart)};
        if (at[0] < NDT_MIN(at[1], at[2]) && NDT_MAX(at[1], at[2]) != NDT_NONE) {
            uint32_t triangle[] = {corners.items[at[0]], corners.items[at[1]],
                                   corners.items[at[2]]};
            NDT_TRY(ndt_sum_add(self->arena, &self->pockets, ndt_term_of(triangle, 3, sign), NULL));
        }
    }
    return NDT_OK;
}

static ndt_status find_pockets(hull *self, ndt_simplices boundary, ndt_simplices *pockets) {
    ndt_indices corners;
    ndt_simplices all;
    NDT_TRY(ndt_view_open(self->arena, &self->view, boundary));
    NDT_TRY(ndt_simplices_points(self->arena, boundary, &corners));
    NDT_TRY(ndt_delaunay(self->arena, &self->view, corners, &self->delaunay));
    NDT_TRY(ndt_fabric_list(self->arena, &self->delaunay, &all));
    NDT_TRY(index_edges(self, boundary));
    for (size_t i = 0; i < all.count; i++) {
        ndt_simplices facets = {0};
        if (ndt_fabric_apex(&self->delaunay, ndt_term_facet(&all.items[i], 3)) == NDT_FAR_POINT) {
            NDT_TRY(take_plane(self, all.items[i], &facets));
            NDT_TRY(cover_plane(self, facets));
        }
    }
    NDT_TRY(ndt_sum_add_all(self->arena, &self->pockets, boundary, -1));
    return ndt_sum_list(self->arena, &self->pockets, pockets);
}

static ndt_status add_feature(ndt_mesher *mesher, ndt_complex *made, const char *id,
                              ndt_simplices simplices) {
    ndt_complex_feature feature = {.id = id};
    NDT_TRY(ndt_mesher_store(mesher, made, simplices, &feature.cells));
    return ndt_complex_add_feature(made, &feature);
}

static ndt_status fill_hull(ndt_mesher *mesher, ndt_complex *made) {
    const ndt_meshed_cell *solid = mesher->cells[3];
    if (solid->fault) {
        return NDT_FAIL(made->context, NDT_BAD_INPUT, "%s", solid->fault);
    }
    hull self = {&mesher->scratch, .view = {&mesher->stock, 3, .axes = {0, 1, 2}}};
    ndt_simplices boundary, pockets, outside = {0};
    NDT_TRY(ndt_mesher_boundary(mesher, ndt_cell_at(3, 0), &boundary));
    NDT_TRY(find_pockets(&self, boundary, &pockets));
    if (pockets.count > 0) {
        NDT_TRY(ndt_view_open(self.arena, &self.view, pockets));
        NDT_TRY(ndt_fill(self.arena, &self.view, pockets, NULL, &outside));
    }
    NDT_TRY(add_feature(mesher, made, "inside", solid->simplices));
    return add_feature(mesher, made, "outside", outside);
}

static ndt_status triangulate_hull(ndt_mesher *mesher, const ndt_complex *complex, ndt_cell solid,
                                   double tolerance, ndt_complex *alone, ndt_complex *made) {
    ndt_arena arena = {.context = complex->context};
    ndt_copier copier;
    ndt_status status = ndt_copier_start(&copier, &arena, complex, alone);
    status = status == NDT_OK ? ndt_copy_cell(&copier, solid, &solid) : status;
    ndt_arena_release(&arena);
    NDT_TRY(status);
    NDT_TRY(ndt_mesher_run(mesher, alone, tolerance));
    return fill_hull(mesher, made);
}

ndt_status ndt_complex_triangulate_hull(const ndt_complex *complex, ndt_cell solid,
                                        double planarity_tolerance, ndt_complex **result) {
    *result = NULL;
    NDT_TRY(ndt_complex_check_cells(complex, ndt_one_cell(&solid), 3));
    if (complex->space != 3) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED, "a hull is triangulated only in 3D");
    }
    ndt_complex *alone = NULL;
    ndt_mesher mesher = {0};
    NDT_TRY(ndt_complex_create(complex->context, 3, &alone));
    ndt_status status = ndt_complex_create_like(complex, result);
    if (status == NDT_OK) {
        status = triangulate_hull(&mesher, complex, solid, planarity_tolerance, alone, *result);
    }
    ndt_mesher_release(&mesher);
    ndt_complex_destroy(alone);
    if (status != NDT_OK) {
        ndt_complex_destroy(*result);
        *result = NULL;
    }
    return status;
}
