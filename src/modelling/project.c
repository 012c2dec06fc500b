/* A projection keeps vertices, edges and faces, since the images of higher cells would overlap
 * themselves. Images in one place are one cell, and a cell that loses its extent has none. */
#include <ndtopo/slice.h>

#include "complex/copy.h"
#include "complex/span.h"
#include "modelling/camera.h"

typedef NDT_ARRAY(ndt_cell) cell_list;

typedef struct job {
    ndt_arena arena, scratch;
    const ndt_complex *input;
    ndt_complex *result;
    int top; /* of the cells that are kept */
    ndt_number *points;
    ndt_cell *images[3];                     /* with the index NDT_NONE for a cell that has none */
    uint32_t *visits[NDT_MAX_DIMENSION + 1]; /* the latest feature that reached each cell */
    cell_list found[3];                      /* the images for that feature */
} job;

static ndt_cell image_of(const job *self, ndt_cell cell) {
    return ndt_reversed_if(self->images[cell.dimension][cell.index], cell.reversed);
}

/* A bent face may fold up in a way that no face can have, and is then left to its edges too. */
static ndt_status add_face(job *self, ndt_cell face, ndt_cell *image) {
    size_t count = ndt_complex_hole_count(self->input, face) + 1;
    ndt_arena_clear(&self->scratch);
    ndt_cells *rings = NDT_NEW(&self->scratch, ndt_cells, count);
    ndt_cell *next = NDT_NEW(&self->scratch, ndt_cell, ndt_facets_of(self->input, face).count);
    ndt_span span;
    NDT_TRY(rings && next ? ndt_span_open(&self->scratch, self->result, 2, &span)
                          : NDT_OUT_OF_MEMORY);
    bool has_extent = true;
    mpq_t square;
    mpq_init(square);
    for (size_t ring = 0; ring < count; ring++) {
        ndt_cells edges = ndt_complex_boundary(self->input, face, ring);
        rings[ring] = (ndt_cells){next, 0};
        for (size_t i = 0; i < edges.count; i++) {
            next[rings[ring].count] = image_of(self, edges.items[i]);
            rings[ring].count += next[rings[ring].count].index != NDT_NONE;
        }
        next += rings[ring].count;
        mpq_set_ui(square, 0, 1);
        has_extent &= rings[ring].count > 0 && ndt_span_beats(&span, rings[ring], square);
    }
    mpq_clear(square);
    ndt_span_close(&span);
    ndt_status status =
        has_extent ? ndt_complex_store(self->result, (ndt_cell_plan){rings, .count = count}, image)
                   : NDT_OK;
    return status == NDT_BAD_INPUT ? NDT_OK : status;
}

static ndt_status add_image(job *self, ndt_cell cell) {
    ndt_cell *image = &self->images[cell.dimension][cell.index];
    if (cell.dimension == 0) {
        const ndt_number *point = self->points + cell.index * (size_t)self->result->space;
        return ndt_complex_store_vertex(self->result, point, false, image);
    }
    if (cell.dimension == 2) {
        return add_face(self, cell, image);
    }
    const ndt_cell *ends = ndt_facets_of(self->input, cell).items;
    ndt_cell from = image_of(self, ends[0]), to = image_of(self, ends[1]);
    return from.index == to.index ? NDT_OK : ndt_complex_store_edge(self->result, from, to, image);
}

/* Lists the images of a cell and of its boundary, and makes those that are not yet made. */
static ndt_status visit(job *self, ndt_cell cell, uint32_t stamp) {
    uint32_t *latest = &self->visits[cell.dimension][cell.index];
    bool is_new = *latest == NDT_NONE;
    if (*latest == stamp) {
        return NDT_OK;
    }
    *latest = stamp;
    ndt_cells facets = cell.dimension > 0 ? ndt_facets_of(self->input, cell) : (ndt_cells){0};
    for (size_t i = 0; i < facets.count; i++) {
        NDT_TRY(visit(self, ndt_reversed_if(facets.items[i], cell.reversed), stamp));
    }
    if (cell.dimension > self->top) {
        return NDT_OK;
    }
    NDT_TRY(is_new ? add_image(self, cell) : NDT_OK);
    ndt_cell image = image_of(self, cell);
    return image.index == NDT_NONE ? NDT_OK
                                   : NDT_PUSH(&self->arena, &self->found[cell.dimension], image);
}

/* Leaves in the list of a dimension only what bounds nothing in the list above it. */
static ndt_status drop_facets(job *self, int dimension) {
    cell_list above = self->found[dimension + 1], *own = &self->found[dimension], all = {0};
    for (size_t i = 0; i < above.count; i++) {
        ndt_cells facets = ndt_facets_of(self->result, above.items[i]);
        NDT_TRY(NDT_APPEND(&self->scratch, &all, facets.items, facets.count));
    }
    NDT_TRY(ndt_drop_repeats(&self->scratch, all.items, &all.count));
    size_t bounding = all.count;
    NDT_TRY(NDT_APPEND(&self->scratch, &all, own->items, own->count));
    NDT_TRY(ndt_drop_repeats(&self->scratch, all.items, &all.count));
    for (own->count = 0; bounding + own->count < all.count; own->count++) {
        own->items[own->count] = all.items[bounding + own->count];
    }
    return NDT_OK;
}

static ndt_status add_part(job *self, ndt_feature_record record, int dimension, uint32_t stamp) {
    ndt_complex_feature *feature = &record.stated;
    NDT_ARRAY(ndt_label) labels = {0};
    for (size_t i = 0; i < feature->label_count; i++) {
        ndt_label label = feature->labels[i];
        if (label.cell.dimension == dimension &&
            self->visits[dimension][label.cell.index] == stamp) {
            label.cell = image_of(self, label.cell);
            NDT_TRY(label.cell.index == NDT_NONE ? NDT_OK
                                                 : NDT_PUSH(&self->scratch, &labels, label));
        }
    }
    feature->cells = (ndt_cells){self->found[dimension].items, self->found[dimension].count};
    feature->geometry = NULL;
    feature->surfaces = labels.count > 0 ? feature->surfaces : NULL;
    feature->labels = labels.items;
    feature->label_count = labels.count;
    return ndt_complex_store_feature(self->result, &record);
}

static ndt_status add_feature(job *self, ndt_feature_record record, uint32_t stamp) {
    ndt_cells cells = record.stated.cells;
    self->found[0].count = self->found[1].count = self->found[2].count = 0;
    for (size_t i = 0; i < cells.count; i++) {
        NDT_TRY(visit(self, cells.items[i], stamp));
    }
    NDT_TRY(drop_facets(self, 0));
    NDT_TRY(drop_facets(self, 1));
    for (int dimension = 2; dimension >= 0; dimension--) {
        if (self->found[dimension].count > 0 || (dimension == 0 && cells.count == 0)) {
            NDT_TRY(add_part(self, record, dimension, stamp));
        }
    }
    return NDT_OK;
}

static ndt_status add_features(job *self) {
    const ndt_feature_record *records = NULL;
    uint32_t count = 0;
    for (int dimension = 0; dimension <= self->input->space; dimension++) {
        uint32_t size = ndt_complex_cell_count(self->input, dimension);
        self->visits[dimension] = NDT_NEW_UNSET(&self->arena, size);
        NDT_TRY(self->visits[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
        if (dimension <= self->top) {
            self->images[dimension] = NDT_NEW(&self->arena, ndt_cell, size);
            NDT_TRY(self->images[dimension] ? NDT_OK : NDT_OUT_OF_MEMORY);
            for (uint32_t i = 0; i < size; i++) {
                self->images[dimension][i] = ndt_cell_at(dimension, NDT_NONE);
            }
        }
    }
    NDT_TRY(ndt_complex_records(&self->arena, self->input, &records, &count));
    for (uint32_t i = 0; i < count; i++) {
        NDT_TRY(ndt_progress(self->arena.context, i, count));
        NDT_TRY(add_feature(self, records[i], i));
    }
    return NDT_OK;
}

/* What a file says of its coordinates holds while the first two axes stay. */
static ndt_status run(job *self, const ndt_projection *projection) {
    NDT_TRY(ndt_project_vertices(&self->arena, self->input, projection, &self->points));
    NDT_TRY(projection->axes[0] == 0 && projection->axes[1] == 1
                ? ndt_complex_create_in(self->input, projection->axis_count, &self->result)
                : ndt_complex_create(self->arena.context, projection->axis_count, &self->result));
    return add_features(self);
}

ndt_status ndt_project(const ndt_complex *complex, const ndt_projection *projection,
                       ndt_complex **result) {
    ndt_arena empty = {.context = complex->context};
    job self = {empty, empty, complex, .top = projection->edges_only ? 1 : 2};
    ndt_status status = run(&self, projection);
    ndt_arena_release(&self.arena);
    ndt_arena_release(&self.scratch);
    if (status != NDT_OK) {
        ndt_complex_destroy(self.result);
    }
    *result = status == NDT_OK ? self.result : NULL;
    return status;
}
