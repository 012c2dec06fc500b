/* Triangulation as an edit: each cell's image is its simplices, which features and data follow. */
#include "complex/rewrite.h"
#include "triangulate/mesher.h"

#include <ndtopo/triangulate.h>

typedef struct job {
    ndt_mesher mesher;
    ndt_cell_flags named, kept;
    size_t faults;
} job;

static const char *fault_of(const job *self, ndt_cell cell) {
    return self->mesher.cells[cell.dimension][cell.index].fault;
}

static void report_feature(job *self, const ndt_complex_feature *feature) {
    for (size_t i = 0; i < feature->cells.count; i++) {
        const char *fault = fault_of(self, feature->cells.items[i]);
        if (fault) {
            ndt_warn(self->mesher.arena.context, "feature \"%s\": a %d-cell is left out: %s",
                     feature->id, feature->cells.items[i].dimension, fault);
            self->faults++;
        }
    }
    ndt_cell_flags_raise(&self->named, feature->cells);
}

/* An invalid cell takes with it the facets that were only there to bound it. */
static ndt_status choose_cells(job *self, const ndt_complex *complex) {
    NDT_TRY(ndt_cell_flags_create(&self->mesher.arena, complex, &self->named));
    NDT_TRY(ndt_cell_flags_create(&self->mesher.arena, complex, &self->kept));
    for (size_t i = 0; i < complex->features.count; i++) {
        report_feature(self, &complex->features.items[i].stated);
    }
    for (int k = 0; k <= complex->space; k++) {
        for (uint32_t i = 0; i < ndt_complex_cell_count(complex, k); i++) {
            const char *fault = fault_of(self, ndt_cell_at(k, i));
            bool lone = ndt_record_of(complex, ndt_cell_at(k, i))->uses == 0;
            self->kept.of[k][i] = !fault && (lone || self->named.of[k][i]);
            if (fault && lone && !self->named.of[k][i]) {
                ndt_warn(complex->context, "a %d-cell is left out: %s", k, fault);
                self->faults++;
            }
        }
    }
    ndt_cell_flags_close(&self->kept, complex);
    return NDT_OK;
}

static ndt_status replace_cell(ndt_rewrite *rewrite, ndt_cell cell, void *data) {
    job *self = data;
    if (!self->kept.of[cell.dimension][cell.index]) {
        return NDT_OK;
    }
    return ndt_mesher_store(&self->mesher, rewrite->made,
                            self->mesher.cells[cell.dimension][cell.index].simplices,
                            &rewrite->images[cell.dimension][cell.index]);
}

static ndt_status triangulate(job *self, ndt_complex *complex, double tolerance) {
    NDT_TRY(ndt_mesher_run(&self->mesher, complex, tolerance));
    NDT_TRY(choose_cells(self, complex));
    return ndt_complex_rewrite(complex, &self->mesher.arena, replace_cell, self);
}

ndt_status ndt_complex_triangulate(ndt_complex *complex, double planarity_tolerance,
                                   ndt_triangulation_summary *summary) {
    job self = {0};
    ndt_status status = triangulate(&self, complex, planarity_tolerance);
    *summary = (ndt_triangulation_summary){self.faults, self.mesher.new_points,
                                           self.mesher.cells_with_new_points};
    ndt_mesher_release(&self.mesher);
    return status;
}
