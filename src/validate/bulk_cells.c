/* Bulks of what the rules of 3D have not found sound, or have not seen. Such a cell goes into a
 * complex of its own, which orients it, and from there into pieces, as it would for an overlay. */
#include "validate/bulk.h"

#include "complex/import.h"
#include "overlay/load.h"
#include "validate/extract.h"

#include <float.h>

enum {
    FEW_POINTS = 256, /* up to here, a test for convexity costs less than an arrangement */
};

static const ndt_notes no_notes;

static void leave_out(ndt_check *check, const char *why) {
    const char *what =
        ndt_format(check->arena, "a cell is left out of the checks between features: it %s", why);
    check->dropped_a_cell = true;
    if (what) {
        ndt_check_warn(check, what);
    } else {
        check->status = NDT_OUT_OF_MEMORY;
    }
}

/* Copies an outline on the load's points to the check's bulks. */
static ndt_status keep_bulk(ndt_check *check, const ndt_load *load, ndt_outline outline) {
    ndt_arena *arena = check->results;
    size_t space = (size_t)load->inputs[0]->space, count = load->origins[0].count;
    ndt_number *numbers = NDT_NEW(arena, ndt_number, count * space);
    outline.body.facets =
        ndt_arena_copy(arena, outline.body.facets, outline.body.count, space * sizeof(uint32_t));
    outline.reversed = ndt_arena_copy(arena, outline.reversed, outline.body.count, sizeof(bool));
    outline.patches.start =
        ndt_arena_copy(arena, outline.patches.start, outline.patches.count + 1, sizeof(uint32_t));
    if (!numbers || !outline.body.facets || !outline.reversed || !outline.patches.start) {
        return NDT_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count * space; i++) {
        const ndt_number *point =
            ndt_point_of(load->inputs[0], load->origins[0].items[i / space].cell);
        NDT_TRY(ndt_number_copy(arena, point[i % space], &numbers[i]));
    }
    return NDT_PUSH(arena, &check->bulks,
                    (ndt_bulk){{(int)space, (uint32_t)count, numbers, NULL}, outline});
}

static ndt_status hold_loaded(ndt_check *check, ndt_load *load, ndt_cell cell, bool sound) {
    NDT_TRY(ndt_load_want(load, 0, cell));
    NDT_TRY(ndt_load_pieces(load));
    const ndt_origin *origin = ndt_load_find(load, 0, cell);
    const ndt_points *points = ndt_arrangement_points(&load->arrangement);
    const ndt_tiles *levels = load->arrangement.pieces;
    ndt_chain pieces = ndt_origin_chain(load, origin);
    ndt_indices cycle = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        ndt_chain facets = ndt_tile_facets(&levels[cell.dimension], ndt_index_of(pieces.items[i]));
        NDT_TRY(ndt_chain_append(load->arena, &cycle, facets, pieces.items[i] % 2));
    }
    ndt_outline outline;
    NDT_TRY(ndt_outline_tiles(load->arena, points, levels, ndt_chain_of(cycle), &outline));
    if (!sound && !origin->fault &&
        (points->count > FEW_POINTS || !ndt_outline_is_convex(&outline, points))) {
        NDT_TRY(ndt_arrange(&load->arrangement, cell.dimension, pieces, (ndt_chain){0}));
        NDT_TRY(ndt_load_judge(load, cell.dimension));
    }
    if (origin->fault) {
        leave_out(check, origin->fault);
        return NDT_OK;
    }
    return keep_bulk(check, load, outline);
}

static ndt_status hold_stored(ndt_check *check, ndt_complex *complex, ndt_cell cell, bool sound) {
    ndt_arena_mark mark = ndt_arena_here(check->arena);
    ndt_arena scratch = {.context = check->arena->context};
    ndt_load load = {.arena = check->arena,
                     .scratch = &scratch,
                     .inputs = (const ndt_complex *[]){complex},
                     .tolerance = FLT_MAX};
    ndt_status status = hold_loaded(check, &load, ndt_cell_at(cell.dimension, cell.index), sound);
    ndt_arena_release(&scratch);
    ndt_arena_rewind(check->arena, mark);
    return status;
}

/* Destroys a complex of the check's quiet context, whose refusal is no failure of the run. */
static ndt_status conclude(ndt_check *check, ndt_complex *complex, ndt_status status) {
    ndt_complex_destroy(complex);
    if (status == NDT_BAD_INPUT || status == NDT_LIMIT_EXCEEDED) {
        leave_out(check, status == NDT_BAD_INPUT ? "is not closed" : "is too large");
        return NDT_OK;
    }
    return status;
}

ndt_status ndt_hold_boundaries(ndt_check *check, const ndt_geometry *shape,
                               const ndt_geometry *instance) {
    ndt_harvest harvest = {.arena = check->arena, .notes = &no_notes};
    NDT_TRY(ndt_complex_create(check->quiet, 3, &harvest.complex));
    ndt_status status = ndt_harvest_boundaries(&harvest, shape, instance);
    for (size_t i = 0; status == NDT_OK && i < harvest.cells[3].count; i++) {
        status = hold_stored(check, harvest.complex, harvest.cells[3].items[i], false);
    }
    if (status == NDT_OK && harvest.cells[3].count < shape->boundaries.solids.count) {
        status = NDT_BAD_INPUT;
    }
    return conclude(check, harvest.complex, status);
}

ndt_status ndt_hold_cell(ndt_check *check, const ndt_geometry *geometry, uint32_t cell,
                         bool sound) {
    int dimension = geometry->cells.dimension;
    ndt_extract part;
    NDT_TRY(ndt_extract_cells(check->arena, geometry, &cell, 1, &part));
    ndt_vertices vertices = *geometry->vertices;
    NDT_ARRAY(ndt_number) numbers = {0};
    for (size_t i = 0, space = (size_t)dimension; i < part.origins[0].count; i++) {
        NDT_TRY(NDT_APPEND(check->arena, &numbers,
                           vertices.numbers + part.origins[0].items[i] * space, space));
    }
    vertices.count = (uint32_t)part.origins[0].count;
    vertices.numbers = numbers.items;
    ndt_geometry alone = {.kind = NDT_CELLS,
                          .vertices = &vertices,
                          .cells = {&part.lists, dimension, (uint32_t[]){0}, 1}};
    ndt_harvest harvest = {.arena = check->arena, .notes = &no_notes};
    ndt_arena lasting = {.context = check->arena->context};
    NDT_TRY(ndt_complex_create(check->quiet, dimension, &harvest.complex));
    ndt_status status =
        ndt_harvest_listed(&harvest, &(ndt_listed_cells){.arena = &lasting}, &alone, false);
    ndt_arena_release(&lasting);
    if (status == NDT_OK) {
        status = harvest.cells[dimension].count > 0
                     ? hold_stored(check, harvest.complex, harvest.cells[dimension].items[0], sound)
                     : NDT_BAD_INPUT;
    }
    return conclude(check, harvest.complex, status);
}
