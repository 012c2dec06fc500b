/* A cell of a complex, put before the validator as a CellComplex file would state it. */
#include "modelling/link_stages.h"

#include "validate/feature.h"

static ndt_status list_level(ndt_arena *arena, const ndt_complex *complex, int dimension,
                             ndt_cell_level *level) {
    ndt_indices cells = {0}, boundaries = {0}, facets = {0};
    uint32_t count = ndt_complex_cell_count(complex, dimension);
    NDT_TRY(NDT_PUSH(arena, &cells, 0));
    NDT_TRY(NDT_PUSH(arena, &boundaries, 0));
    for (uint32_t i = 0; i < count; i++) {
        ndt_cell cell = ndt_cell_at(dimension, i);
        for (size_t b = 0; b <= ndt_complex_hole_count(complex, cell); b++) {
            ndt_cells boundary = ndt_complex_boundary(complex, cell, b);
            for (size_t j = 0; j < boundary.count; j++) {
                NDT_TRY(NDT_PUSH(arena, &facets, boundary.items[j].index));
            }
            NDT_TRY(NDT_PUSH(arena, &boundaries, (uint32_t)facets.count));
        }
        NDT_TRY(NDT_PUSH(arena, &cells, (uint32_t)boundaries.count - 1));
    }
    *level = (ndt_cell_level){
        {cells.items, count}, {boundaries.items, (uint32_t)boundaries.count - 1}, facets.items};
    return NDT_OK;
}

static ndt_status judge(ndt_check *check, const ndt_complex *complex, ndt_code *code) {
    ndt_cell_lists lists = {.dimension = complex->space};
    for (int k = 1; k <= complex->space; k++) {
        NDT_TRY(list_level(check->results, complex, k, &lists.levels[k]));
    }
    ndt_vertices vertices = {complex->space, ndt_complex_cell_count(complex, 0),
                             complex->coordinates.items, NULL};
    ndt_geometry geometry = {.kind = NDT_CELLS,
                             .vertices = &vertices,
                             .cells = {&lists, complex->space, (uint32_t[]){0}, 1}};
    ndt_object object = {ndt_text_of("link"), ndt_text_of(NDT_GENERIC_TYPE), NDT_NONE,
                         .geometries = &geometry, .geometry_count = 1};
    ndt_feature feature = {&object, 1, .vertices = &vertices};
    ndt_verdict verdict;
    NDT_TRY(ndt_check_feature(check, &feature, &(ndt_templates){0}, &verdict));
    *code = verdict.error_count > 0 ? verdict.errors[0].code : 0;
    return NDT_OK;
}

ndt_status ndt_link_judge(ndt_linker *linker, const ndt_complex *complex, ndt_code *code) {
    ndt_arena work = {.context = linker->quiet};
    ndt_validate_options options = ndt_validate_defaults();
    ndt_rules rules;
    options.snap_tol = 0;
    options.planarity_d2p_tol = linker->tolerance;
    NDT_TRY(ndt_rules_prepare(&linker->arena, &options, &(ndt_dataset){.states_topology = true},
                              &rules));
    ndt_check check = {&rules, &work, &linker->arena, .quiet = linker->quiet};
    NDT_TRY(ndt_map_create(linker->quiet, 2, &check.map));
    ndt_status status = judge(&check, complex, code);
    ndt_map_destroy(check.map);
    ndt_arena_release(&work);
    return status;
}
