/* A closed cell meets a hyperplane in the limit of its sections from above, and in those of its
 * facets that lie there. The same holds for every cell on its boundary, so these become the origins
 * of an overlay one dimension down, which sorts them into connected cells with their holes. Each
 * cell is cut by itself: its section depends on nothing else, so neighbours agree on the sections
 * of the facets that they share, and cells that overlap do not cut each other.
 *
 * A section is oriented like the facet that the part below the hyperplane has there. */
#include "modelling/slice_cells.h"

#include "overlay/section.h"

static int side_of_vertex(const ndt_knife *knife, uint32_t vertex, mpq_t numbers[3]) {
    const ndt_complex *input = knife->copier.from;
    ndt_number_get(numbers[0], knife->plane[input->space]);
    for (int axis = 0; axis < input->space; axis++) {
        if (ndt_number_sign(knife->plane[axis]) != 0) {
            ndt_number_get(numbers[1], knife->plane[axis]);
            ndt_number_get(numbers[2], ndt_point_of(input, vertex)[axis]);
            mpq_mul(numbers[1], numbers[1], numbers[2]);
            mpq_sub(numbers[0], numbers[0], numbers[1]);
        }
    }
    return -mpq_sgn(numbers[0]);
}

ndt_status ndt_knife_aim(ndt_knife *knife) {
    const ndt_complex *input = knife->copier.from;
    for (int dimension = 0; dimension <= input->space; dimension++) {
        knife->sections[dimension] = NDT_NEW_ZEROED(knife->copier.arena, ndt_cell_section,
                                                    ndt_complex_cell_count(input, dimension));
        NDT_TRY(knife->sections[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
    }
    mpq_t numbers[3];
    mpq_inits(numbers[0], numbers[1], numbers[2], NULL);
    for (uint32_t i = 0; i < ndt_complex_cell_count(input, 0); i++) {
        ndt_section_of(knife, ndt_cell_at(0, i))->reach =
            (uint8_t)(1U << (side_of_vertex(knife, i, numbers) + 1));
    }
    mpq_clears(numbers[0], numbers[1], numbers[2], NULL);
    for (int dimension = 1; dimension <= input->space; dimension++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(input, dimension); i++) {
            ndt_cells facets = ndt_facets_of(input, ndt_cell_at(dimension, i));
            for (size_t j = 0; j < facets.count; j++) {
                knife->sections[dimension][i].reach |=
                    ndt_section_of(knife, facets.items[j])->reach;
            }
        }
    }
    return NDT_OK;
}

/* A cell on one side needs no overlay, and so its facets come back exactly as they were. */
static ndt_status copy_facets(ndt_knife *knife, ndt_cell cell, bool is_above) {
    ndt_cells facets = ndt_facets_of(knife->copier.from, cell);
    for (size_t i = 0; i < facets.count; i++) {
        ndt_cell copy;
        if (ndt_section_of(knife, facets.items[i])->reach == NDT_ON) {
            NDT_TRY(ndt_copy_cell(&knife->copier, facets.items[i], &copy));
            NDT_TRY(NDT_PUSH(knife->copier.arena, &knife->cells, ndt_reversed_if(copy, is_above)));
        }
    }
    return NDT_OK;
}

/* Leaves an origin only those of its pieces that lie in the hyperplane, and adds the section of the
 * others as an origin one dimension down. */
static ndt_status lower_origin(ndt_load *load, ndt_slicer *slicer, int dimension,
                               ndt_origin *origin) {
    ndt_origin section = {.cell = NDT_NONE, .first = (uint32_t)load->chains.count, .in_use = true};
    uint32_t kept = 0;
    for (uint32_t i = 0; i < origin->count; i++) {
        ndt_signed piece = load->chains.items[origin->first + i];
        ndt_chain part;
        NDT_TRY(ndt_slicer_section(slicer, dimension, ndt_index_of(piece), &part));
        NDT_TRY(ndt_chain_append(load->arena, &load->chains, part, piece % 2));
        if (ndt_slicer_reach(slicer, dimension, ndt_index_of(piece)) == NDT_ON) {
            load->chains.items[origin->first + kept++] = piece;
        }
    }
    origin->count = kept;
    origin->in_use = true;
    section.count = (uint32_t)load->chains.count - section.first;
    return NDT_PUSH(load->arena, &load->origins[dimension - 1], section);
}

static ndt_status lower_origins(ndt_load *load, const ndt_number *plane, int top) {
    ndt_slicer slicer;
    ndt_slicer_open(&slicer, &load->arrangement);
    ndt_status status = ndt_slicer_aim_anywhere(&slicer, plane);
    for (int dimension = 1; dimension <= top; dimension++) {
        for (size_t i = 0; status == NDT_OK && i < load->origins[dimension].count; i++) {
            status = lower_origin(load, &slicer, dimension, &load->origins[dimension].items[i]);
        }
    }
    ndt_slicer_close(&slicer);
    return status;
}

static const ndt_origin *last_origin(const ndt_load *load, int dimension) {
    return &load->origins[dimension].items[load->origins[dimension].count - 1];
}

/* Sets the load's covers to the limit from above, which is the last origin of its dimension. It has
 * the sign of the cell's facets above the hyperplane, turned over once for each dimension. */
static ndt_status cover_limit(ndt_load *load, int top) {
    NDT_TRY(ndt_load_cover(load, top, last_origin(load, top)));
    for (size_t i = 0; top % 2 && i < load->covers.count; i++) {
        load->covers.items[i].winding *= -1;
    }
    return NDT_OK;
}

/* Whether a cell of the mosaic that fills the hyperplane faces along its normal (1) or not (-1). */
static int facing_of(const ndt_knife *knife, const ndt_arrangement *arrangement, uint32_t cell) {
    uint32_t flat = arrangement->mosaic.levels[arrangement->dimension].tiles.items[cell].flat;
    int missing = __builtin_ctz(~(unsigned)arrangement->flats.items[flat].axes);
    return (missing % 2 ? -1 : 1) * ndt_number_sign(knife->plane[missing]);
}

/* The section of a cell that fills the space winds once. Only the pieces that stand for bent facets
 * may fold over a little, and what they wind around backwards is outside. */
static ndt_status judge_limit(const ndt_knife *knife, ndt_result *result, bool is_bent,
                              const char **fault) {
    ndt_load *load = result->load;
    int top = load->arrangement.dimension;
    NDT_TRY(cover_limit(load, top));
    for (size_t i = 0; i < load->covers.count; i++) {
        ndt_cover cover = load->covers.items[i];
        int winding = cover.winding * facing_of(knife, &load->arrangement, cover.cell);
        result->labels[top][cover.cell] = winding > 0 ? result->labels[top][cover.cell] : NDT_NONE;
        *fault = winding != 1 && !is_bent ? "crosses itself" : *fault;
    }
    return NDT_OK;
}

static ndt_status list_images(ndt_result *result, ndt_cell cell, ndt_cell_list *images) {
    ndt_load *load = result->load;
    NDT_TRY(cover_limit(load, cell.dimension - 1));
    for (size_t i = 0; i < load->covers.count; i++) {
        NDT_TRY(ndt_result_image(result, cell.dimension - 1, load->covers.items[i], images));
    }
    ndt_cells facets = ndt_facets_of(load->inputs[0], cell);
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(ndt_result_images(result, 0, facets.items[i], images));
    }
    return ndt_drop_repeats(load->scratch, images->items, &images->count);
}

static bool has_bent_cells(const ndt_load *load, int top) {
    for (int dimension = 2; dimension <= top; dimension++) {
        for (size_t i = 0; i < load->origins[dimension].count; i++) {
            if (load->origins[dimension].items[i].count > 1) {
                return true;
            }
        }
    }
    return false;
}

static ndt_status arrange_section(ndt_knife *knife, ndt_load *load, ndt_cell cell, bool is_bent,
                                  const char **fault) {
    int top = cell.dimension - 1;
    ndt_result result = {load, .complex = knife->copier.to};
    ndt_chain filled;
    NDT_TRY(ndt_load_chain(load, top, &filled));
    NDT_TRY(ndt_arrange(&load->arrangement, top, filled, (ndt_chain){0}));
    NDT_TRY(ndt_result_label(&result, top));
    for (size_t i = 0; i < load->arrangement.mosaic.levels[top].tiles.count; i++) {
        result.labels[top][i] = result.labels[top][i] ? result.labels[top][i] : NDT_NONE;
    }
    NDT_TRY(cell.dimension == result.complex->space ? judge_limit(knife, &result, is_bent, fault)
                                                    : NDT_OK);
    if (*fault) {
        return NDT_OK;
    }
    NDT_TRY(ndt_result_store(&result));
    ndt_cell_list images = {0};
    NDT_TRY(list_images(&result, cell, &images));
    return NDT_APPEND(knife->copier.arena, &knife->cells, images.items, images.count);
}

static ndt_status store_crossing(ndt_knife *knife, const ndt_load *load) {
    ndt_cell vertex;
    uint32_t point = ndt_index_of(ndt_origin_chain(load, last_origin(load, 0)).items[0]);
    NDT_TRY(ndt_complex_store_point(knife->copier.to, ndt_arrangement_points(&load->arrangement),
                                    point, &vertex));
    return NDT_PUSH(knife->copier.arena, &knife->cells, vertex);
}

ndt_status ndt_knife_cut_through(ndt_knife *knife, ndt_cell cell, const char **fault) {
    ndt_arena_clear(knife->memory);
    ndt_load load = {knife->memory, knife->scratch, &knife->copier.from,
                     .tolerance = knife->tolerance};
    NDT_TRY(ndt_load_want(&load, 0, cell));
    NDT_TRY(ndt_load_pieces(&load));
    *fault = last_origin(&load, cell.dimension)->fault;
    if (*fault) {
        return NDT_OK;
    }
    bool is_bent = has_bent_cells(&load, cell.dimension);
    NDT_TRY(lower_origins(&load, knife->plane, cell.dimension));
    return cell.dimension == 1 ? store_crossing(knife, &load)
                               : arrange_section(knife, &load, cell, is_bent, fault);
}

/* A cell that touches the hyperplane with no whole facet may still have part of a bent one there.
 */
static ndt_status find_section(ndt_knife *knife, ndt_cell cell, ndt_cell_section *section) {
    bool is_across = (section->reach & NDT_ACROSS) == NDT_ACROSS;
    section->first = (uint32_t)knife->cells.count;
    if (section->reach == NDT_ON) {
        ndt_cell copy;
        NDT_TRY(ndt_copy_cell(&knife->copier, cell, &copy));
        NDT_TRY(NDT_PUSH(knife->copier.arena, &knife->cells, copy));
    } else if (is_across || section->reach & NDT_ON) {
        NDT_TRY(is_across ? NDT_OK : copy_facets(knife, cell, section->reach & NDT_ABOVE));
        if (knife->cells.count == section->first) {
            NDT_TRY(ndt_knife_cut_through(knife, cell, &section->fault));
        }
    }
    section->count = (uint32_t)knife->cells.count - section->first;
    section->is_known = true;
    return NDT_OK;
}

ndt_status ndt_knife_cut(ndt_knife *knife, ndt_cell cell, ndt_cell_list *section) {
    ndt_cell_section *known = ndt_section_of(knife, cell);
    if (!known->is_known) {
        NDT_TRY(find_section(knife, ndt_cell_at(cell.dimension, cell.index), known));
    }
    for (uint32_t i = known->first; i < known->first + known->count; i++) {
        NDT_TRY(NDT_PUSH(knife->copier.arena, section,
                         ndt_reversed_if(knife->cells.items[i], cell.reversed)));
    }
    return NDT_OK;
}
