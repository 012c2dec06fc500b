/* The order in which constructions are tried. The first valid one stands. */
#include "modelling/link_stages.h"

#include "complex/export.h"

typedef struct search {
    ndt_linker *linker;
    ndt_link_way way; /* once one is found */
} search;

static ndt_status unless_out_of_memory(ndt_status status) {
    return status == NDT_OUT_OF_MEMORY ? status : NDT_OK;
}

static ndt_status note_error(void *code, const ndt_verdict *verdict) {
    if (verdict->error_count > 0) {
        *(ndt_code *)code = verdict->errors[0].code;
    }
    return NDT_OK;
}

/* Sets `*code` to the first error of an end or a candidate, if it has one. */
static ndt_status judge(const ndt_linker *linker, const ndt_complex *complex, ndt_code *code) {
    ndt_validate_options options = ndt_validate_defaults();
    options.snap_tol = 0;
    options.iso19107_in_2d = true;
    options.planarity_d2p_tol = linker->tolerance;
    ndt_source *source = NULL;
    NDT_TRY(ndt_complex_export_cells(complex, &source));
    ndt_status status = ndt_validate(source, &options, note_error, code);
    ndt_source_close(source);
    return status;
}

static ndt_status start_candidate(ndt_linker *linker) {
    linker->facets.count = 0;
    return ndt_link_create(linker, linker->dimension + 1, &linker->candidate);
}

/* Closes a candidate whose construction ended with `status`, and takes it if it is valid. */
static ndt_status consider(search *self, ndt_status status, ndt_link_way way) {
    ndt_linker *linker = self->linker;
    ndt_cell cell;
    ndt_code code = 0;
    if (status == NDT_OK) {
        status = ndt_link_enclose(linker, linker->dimension + 1, linker->facets, &cell);
    }
    if (status == NDT_OK) {
        status = judge(linker, linker->candidate, &code);
    }
    if (status == NDT_OK && code == 0) {
        self->way = way;
    }
    return unless_out_of_memory(status);
}

/* A map onto the vertices of an end must come from at least as many. */
static ndt_status try_morphs(search *self, int side) {
    ndt_linker *linker = self->linker;
    if (self->way || ndt_complex_cell_count(linker->ends[side], 0) <
                         ndt_complex_cell_count(linker->ends[!side], 0)) {
        return NDT_OK;
    }
    ndt_subdivision skin;
    NDT_TRY(ndt_link_skin(linker, linker->ends[side], &skin));
    for (int fitted = 0; fitted < 2 && !self->way; fitted++) {
        NDT_TRY(start_candidate(linker));
        NDT_TRY(consider(self, ndt_link_morph(linker, side, skin, fitted), NDT_MORPHED));
    }
    return NDT_OK;
}

/* A cell of the overlay may touch itself, and is then no valid facet. Its simplices are. */
static ndt_status try_sweeps(search *self, const ndt_subdivision *cut, ndt_middle first,
                             ndt_middle last) {
    for (int split = 0; split < 2 && !self->way; split++) {
        NDT_TRY(split ? ndt_link_triangulate(self->linker, cut->complex) : NDT_OK);
        for (ndt_middle middle = first; middle <= last && !self->way; middle++) {
            NDT_TRY(start_candidate(self->linker));
            NDT_TRY(consider(self, ndt_link_sweep(self->linker, cut, middle),
                             middle == NDT_BOX_AROUND ? NDT_STEPPED : NDT_SWEPT));
        }
    }
    return NDT_OK;
}

static ndt_status try_gradual(search *self) {
    ndt_linker *linker = self->linker;
    ndt_subdivision cut[NDT_END_COUNT];
    NDT_TRY(ndt_link_overlay(linker, false, cut));

    /* Ends that fill the same space need only a prism, which is the sweep of no change. */
    if (linker->pair_count > 0 || ndt_complex_cell_count(cut->complex, linker->dimension) > 1) {
        NDT_TRY(unless_out_of_memory(try_morphs(self, NDT_HIGH_END)));
        NDT_TRY(unless_out_of_memory(try_morphs(self, NDT_LOW_END)));
    }
    return try_sweeps(self, cut, NDT_BOTH_ENDS, NDT_COMMON_PART);
}

static ndt_status try_step(search *self) {
    ndt_subdivision cut[NDT_END_COUNT];
    NDT_TRY(ndt_link_overlay(self->linker, true, cut));
    return try_sweeps(self, cut, NDT_BOX_AROUND, NDT_BOX_AROUND);
}

static ndt_status load_end(ndt_linker *linker, const ndt_complex *input, ndt_cell cell,
                           ndt_complex **end, ndt_code *code) {
    ndt_copier copier;
    NDT_TRY(ndt_link_create(linker, linker->dimension, end));
    NDT_TRY(ndt_copier_start(&copier, &linker->arena, input, *end));
    NDT_TRY(ndt_copy_cell(&copier, cell, &cell));
    NDT_TRY(judge(linker, *end, code));
    return *code == 0 ? ndt_link_flatten(linker, end) : NDT_BAD_INPUT;
}

ndt_status ndt_link_cells(ndt_linker *linker, ndt_context *context,
                          const ndt_complex *const inputs[NDT_END_COUNT],
                          const ndt_cell cells[NDT_END_COUNT], ndt_link_outcome *outcome) {
    NDT_TRY(ndt_context_create_quiet(context, &linker->quiet));
    ndt_context_set_threads(linker->quiet, 1);
    linker->arena.context = linker->scratch.context = linker->quiet;
    *outcome = (ndt_link_outcome){.way = NDT_UNLINKED};
    for (; outcome->unfit_end < NDT_END_COUNT; outcome->unfit_end++) {
        int side = outcome->unfit_end;
        ndt_status status =
            load_end(linker, inputs[side], cells[side], &linker->ends[side], &outcome->code);
        if (status != NDT_OK) {
            return unless_out_of_memory(status);
        }
    }
    search self = {linker, NDT_UNLINKED};
    NDT_TRY(unless_out_of_memory(try_gradual(&self)));
    NDT_TRY(self.way ? NDT_OK : unless_out_of_memory(try_step(&self)));
    outcome->way = self.way;
    return NDT_OK;
}

void ndt_linker_release(ndt_linker *linker) {
    for (size_t i = 0; i < linker->complexes.count; i++) {
        ndt_complex_destroy(linker->complexes.items[i]);
    }
    ndt_arena_release(&linker->arena);
    ndt_arena_release(&linker->scratch);
    ndt_context_destroy(linker->quiet);
    *linker = (ndt_linker){0};
}
