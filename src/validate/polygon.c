/* A face of any space, seen in its figure and judged by the rules for rings. */
#include "validate/figure.h"

#include "triangulate/polygon.h"
#include "validate/face.h"

/* Lists the points of each ring in their order, in the places of its edges. */
static void follow_rings(const ndt_figure *figure, uint32_t *next, uint32_t *corners) {
    const ndt_subject *face = figure->cell;
    for (uint32_t b = 0; b < face->boundaries.count; b++) {
        ndt_chain edges = ndt_boundary_of(face, b);
        uint32_t point = 0;
        for (size_t i = 0; i < edges.count; i++) {
            const ndt_signed *ends = ndt_subject_at(figure->skeleton, edges.items[i])->facets;
            point = ndt_figure_place(figure, ndt_index_of(ends[edges.items[i] % 2]));
            next[point] = ndt_figure_place(figure, ndt_index_of(ends[!(edges.items[i] % 2)]));
        }
        for (size_t i = 0; i < edges.count; i++) {
            point = *corners++ = next[point];
        }
    }
}

/* The cosine of a triangle's tilt: its area as seen in the flat, over its true area. */
static double cosine_of_tilt(const ndt_flat *flat, const ndt_points *points,
                             const uint32_t *triangle) {
    const double *a = ndt_point(points, triangle[0]), *b = ndt_point(points, triangle[1]);
    const double *c = ndt_point(points, triangle[2]), *u = flat->directions[0],
                 *v = flat->directions[1];
    double seen = 0, square = 0;
    for (int x = 0; x < points->dimension; x++) {
        for (int y = 0; y < x; y++) {
            double area = (b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]);
            seen += area * (u[x] * v[y] - u[y] * v[x]);
            square += area * area;
        }
    }
    return fabs(seen) / sqrt(square);
}

static ndt_status judge_tilt(const ndt_figure *figure, const ndt_points *image,
                             const uint32_t *vertices) {
    ndt_check *check = figure->skeleton->check;
    ndt_lists rings = figure->cell->boundaries;
    uint32_t count = 0,
             *triangles = NDT_NEW(figure->arena, uint32_t,
                                  3 * ndt_polygon_triangle_bound(image->count, rings.count));
    NDT_TRY(triangles
                ? ndt_triangulate_polygon(figure->arena, image, rings, true, triangles, &count)
                : NDT_OUT_OF_MEMORY);
    const uint32_t *steepest = triangles;
    double least = 1;
    for (uint32_t *triangle = triangles; triangle < triangles + 3 * (size_t)count; triangle += 3) {
        for (int i = 0; i < 3; i++) {
            triangle[i] = vertices[triangle[i]];
        }
        double cosine = cosine_of_tilt(figure->flat, &check->space.points, triangle);
        steepest = cosine < least ? triangle : steepest;
        least = cosine < least ? cosine : least;
    }
    ndt_judge_tilt(check, ndt_subject_path(figure->skeleton, figure->cell, NDT_NONE), steepest,
                   least);
    return NDT_OK;
}

ndt_status ndt_judge_polygon(const ndt_figure *figure) {
    ndt_subject *face = figure->cell;
    ndt_check *check = figure->skeleton->check;
    uint32_t *next = NDT_NEW(figure->arena, uint32_t, face->vertex_count);
    uint32_t *corners = NDT_NEW_ZEROED(figure->arena, uint32_t, face->facet_count);
    if (!next || !corners) {
        return NDT_OUT_OF_MEMORY;
    }
    follow_rings(figure, next, corners);
    ndt_points image;
    NDT_TRY(ndt_points_pick_axes(figure->arena, &figure->points, corners, face->facet_count,
                                 (int[]){0, 1}, 2, &image));
    for (uint32_t i = 0; i < face->facet_count; i++) {
        corners[i] = face->closure[corners[i]];
    }
    ndt_ring_finding found;
    NDT_TRY(ndt_judge_rings(figure->arena, &image, face->boundaries, &found));
    if (found.code) {
        ndt_report_rings(check, ndt_subject_path(figure->skeleton, face, NDT_NONE), corners, found);
        face->sound = false;
    }
    return face->sound && figure->flat ? judge_tilt(figure, &image, corners) : NDT_OK;
}
