/* Writes nOFF, which holds one polytope beyond 3D as the lists of its boundary. */
#include "complex/simple.h"
#include "formats/output/bare.h"
#include "formats/writers.h"

static ndt_status check_polytope(const ndt_complex *complex) {
    uint32_t count = ndt_complex_cell_count(complex, complex->space);
    if (count > 1) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED,
                        "nOFF holds one %d-cell, not %u; write a .cells.json file", complex->space,
                        count);
    }
    if (complex->holes.count > 0) {
        return NDT_FAIL(complex->context, NDT_UNSUPPORTED,
                        "nOFF cannot hold cells with holes; write a .cells.json file");
    }
    return NDT_OK;
}

static void put_item(ndt_output *output, const char *before, size_t value) {
    ndt_output_string(output, before);
    ndt_output_integer(output, (int64_t)value);
}

static ndt_status put_cell(const ndt_complex *complex, ndt_cell cell, ndt_arena *arena,
                           ndt_output *output) {
    for (int axis = 0; cell.dimension == 0 && axis < complex->space; axis++) {
        ndt_output_string(output, axis > 0 ? " " : "");
        NDT_TRY(ndt_output_decimal(arena, output, ndt_point_of(complex, cell.index)[axis]));
    }
    if (cell.dimension == 2) {
        ndt_cycles rings;
        NDT_TRY(ndt_face_rings(arena, complex, cell, &rings));
        if (rings.lists.count > 1) {
            return NDT_FAIL(
                complex->context, NDT_UNSUPPORTED,
                "nOFF cannot hold a face that touches itself; write a .cells.json file");
        }
        put_item(output, "", ndt_list_size(rings.lists, 0));
        for (uint32_t i = 0; i < ndt_list_size(rings.lists, 0); i++) {
            put_item(output, " ", rings.items[i]);
        }
    } else if (cell.dimension > 2) {
        ndt_cells facets = ndt_facets_of(complex, cell);
        put_item(output, "", facets.count);
        for (size_t i = 0; i < facets.count; i++) {
            put_item(output, " ", facets.items[i].index);
        }
    }
    ndt_output_string(output, "\n");
    return NDT_OK;
}

ndt_status ndt_write_polytope(const ndt_complex *complex, ndt_arena *arena, ndt_output *output) {
    NDT_TRY(check_polytope(complex));
    NDT_TRY(ndt_warn_of_bareness(arena, complex));
    put_item(output, "", (size_t)complex->space);
    for (int i = 0; i < complex->space; i++) {
        int dimension = i == 1 || i == 2 ? 3 - i : i; /* the faces are counted before the edges */
        put_item(output, i == 0 ? "OFF\n" : " ", ndt_complex_cell_count(complex, dimension));
    }
    ndt_output_string(output, "\n");
    for (int dimension = 0; dimension < complex->space; dimension += dimension == 0 ? 2 : 1) {
        ndt_output_string(output, "\n");
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, dimension); i++) {
            NDT_TRY(put_cell(complex, ndt_cell_at(dimension, i), arena, output));
            ndt_arena_clear(arena);
        }
    }
    return NDT_OK;
}
