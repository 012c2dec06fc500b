/* Writes the complex's map as CGAL's XML. Two things are ours, and CGAL passes over both: the
 * dimension of the cells, which tells a closed surface from a solid, and points beyond 3D. */
#include "formats/output/bare.h"
#include "formats/writers.h"

#include <stdio.h>

/* CGAL reads points only if this is the name that its compiler gives to their type. */
static const char *point_type(int space) {
    return space == 2   ? "N4CGAL7Point_2INS_5EpickEEE"
           : space == 3 ? "N4CGAL7Point_3INS_5EpickEEE"
                        : "N4CGAL7Point_dINS_11Cartesian_dIdNS_16Linear_algebraCdIdSaIdEEEEEEE";
}

static void put_between(ndt_output *output, const char *before, int64_t value, const char *after) {
    ndt_output_string(output, before);
    ndt_output_integer(output, value);
    ndt_output_string(output, after);
}

static void put_darts(const ndt_map *map, ndt_output *output) {
    NDT_FOR_EACH_DART(dart, map) {
        ndt_output_string(output, "<d>");
        for (int i = 1; i <= ndt_map_dimension(map); i++) {
            if (!ndt_map_is_free(map, i, dart)) {
                put_between(output, "<b i=\"", i, "\">");
                put_between(output, "", (int64_t)ndt_map_beta(map, i, dart) + 1, "</b>");
            }
        }
        ndt_output_string(output, "</d>\n");
    }
}

static ndt_status put_vertex(const ndt_complex *complex, ndt_dart dart, ndt_arena *arena,
                             ndt_output *output) {
    ndt_cell vertex;
    ndt_complex_cell_of(complex, dart, 0, &vertex);
    put_between(output, "<a><d>", (int64_t)dart + 1, "</d><p>");
    for (int axis = 0; axis < complex->space; axis++) {
        char name[16] = "";
        if (axis < 4) {
            name[0] = "xyzw"[axis];
        } else {
            (void)snprintf(name, sizeof name, "x%d", axis);
        }
        ndt_output_string(output, "<");
        ndt_output_string(output, name);
        ndt_output_string(output, ">");
        NDT_TRY(ndt_output_decimal(arena, output, ndt_point_of(complex, vertex.index)[axis]));
        ndt_output_string(output, "</");
        ndt_output_string(output, name);
        ndt_output_string(output, ">");
    }
    ndt_output_string(output, "</p></a>\n");
    return NDT_OK;
}

/* Each orbit has a point, also where several are one vertex of the complex. */
static ndt_status put_vertices(const ndt_complex *complex, const ndt_map *map, ndt_walker *walker,
                               ndt_arena *arena, ndt_output *output) {
    bool *is_done = NDT_NEW_ZEROED(arena, bool, ndt_map_dart_limit(map));
    NDT_TRY(is_done ? NDT_OK : NDT_OUT_OF_MEMORY);
    NDT_FOR_EACH_DART(dart, map) {
        ndt_darts orbit = {0};
        if (!is_done[dart]) {
            NDT_TRY(ndt_map_orbit(map, walker, NDT_CELL(0), dart, &orbit));
            NDT_TRY(put_vertex(complex, dart, arena, output));
        }
        for (uint32_t i = 0; i < orbit.count; i++) {
            is_done[orbit.items[i]] = true;
        }
    }
    return NDT_OK;
}

static ndt_status put_map(ndt_complex *complex, ndt_walker *walker, ndt_arena *arena,
                          ndt_output *output) {
    const ndt_map *map = NULL;
    NDT_TRY(ndt_complex_map(complex, &map));
    put_between(output, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<data dimension=\"",
                NDT_MAX(ndt_complex_dimension(complex), 0), "\"><darts>\n");
    put_darts(map, output);
    ndt_output_string(output, "</darts><attributes><dimension index=\"0\"><type>void</type>"
                              "<type_point>");
    ndt_output_string(output, point_type(complex->space));
    ndt_output_string(output, "</type_point>\n");
    NDT_TRY(put_vertices(complex, map, walker, arena, output));
    ndt_output_string(output, "</dimension></attributes></data>\n");
    return NDT_OK;
}

ndt_status ndt_write_cmap(const ndt_complex *complex, ndt_arena *arena, ndt_output *output) {
    if (complex->holes.count > 0) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED,
                        "a CGAL map cannot hold cells with holes; triangulate them first");
    }
    NDT_TRY(ndt_warn_of_bareness(arena, complex));
    /* Others may be reading the complex, so its lists are sewn through a copy of its handle. */
    ndt_complex view = *complex;
    view.sewing = NULL;
    ndt_walker *walker = NULL;
    NDT_TRY(ndt_walker_create(complex->context, &walker));
    ndt_status status = put_map(&view, walker, arena, output);
    ndt_walker_destroy(walker);
    ndt_complex_unsew(&view);
    return status;
}
