/* From the model to a complex. */
#ifndef NDT_COMPLEX_IMPORT_H
#define NDT_COMPLEX_IMPORT_H

#include "complex/complex.h"
#include "model/source.h"

/* What the members that the model keeps as written say about one geometry of an object. */
typedef struct ndt_notes {
    ndt_text parent, lod, kind; /* empty unless the members state them */
    const bool *reversed;       /* for each of its cells, or NULL */

    ndt_text surfaces;
    int dimension;          /* of the labelled cells */
    const uint32_t *cells;  /* NULL if values go by face, by line or by point of the boundaries */
    const uint32_t *values; /* surfaces, or NDT_NONE */
    uint32_t value_count;

    ndt_members kept, lost; /* the others: those that stay true in a complex, and those that not */
} ndt_notes;

/* Members are written in a format, so the formats bring this. `geometry` may be NULL, and
 * `feature` is NULL for a template. */
typedef struct ndt_notes_reader ndt_notes_reader;
struct ndt_notes_reader {
    ndt_status (*read)(const ndt_notes_reader *reader, ndt_arena *arena, const ndt_feature *feature,
                       const ndt_object *object, const ndt_geometry *geometry, ndt_notes *notes);
};

/* Adds the rest of a source to an empty complex, as ndt_complex_from_source() describes. */
ndt_status ndt_complex_import(ndt_complex *complex, ndt_source *source, const char *lod,
                              const ndt_notes_reader *reader, size_t *faults);

/* The dimension of the cells that a geometry, other than an instance, is meant to be. */
int ndt_dimension_of_geometry(const ndt_geometry *shape);

/* What one geometry gave. */
typedef struct ndt_harvest {
    ndt_complex *complex;
    ndt_arena *arena;
    const ndt_notes *notes;
    NDT_ARRAY(ndt_cell) cells[NDT_MAX_DIMENSION + 1];
    NDT_ARRAY(ndt_label) labels;
    const char *cause; /* of the first fault */
    size_t faults;
} ndt_harvest;

static inline ndt_status ndt_harvest_cell(ndt_harvest *harvest, ndt_cell cell) {
    return NDT_PUSH(harvest->arena, &harvest->cells[cell.dimension], cell);
}

/* Gives `cell` the surface at `position` of the notes, if there is one. */
ndt_status ndt_harvest_label(ndt_harvest *harvest, ndt_cell cell, uint32_t position);

/* Counts a fault. A NULL cause means that memory ran out. */
ndt_status ndt_harvest_fault(ndt_harvest *harvest, const char *cause);

/* Adds nested lists of vertices. `instance` is NULL, or places `shape`, which is its template. */
ndt_status ndt_harvest_boundaries(ndt_harvest *harvest, const ndt_geometry *shape,
                                  const ndt_geometry *instance);

/* What became of each cell of a file's boundary lists. A zeroed one has seen none. */
typedef struct ndt_listed_cell ndt_listed_cell;
typedef struct ndt_listed_cells {
    ndt_arena *arena;
    const ndt_geometry *file; /* its lists and vertices */
    ndt_listed_cell *of[NDT_MAX_DIMENSION + 1];
    uint32_t visit;
} ndt_listed_cells;

/* Adds the cells of a geometry of the kind NDT_CELLS. With `whole_file`, the first call adds all
 * cells of the file in their order, and the others only pick from them. */
ndt_status ndt_harvest_listed(ndt_harvest *harvest, ndt_listed_cells *listed,
                              const ndt_geometry *geometry, bool whole_file);

/* Counts the faults in cells that no geometry reached. */
ndt_status ndt_harvest_unreached(ndt_harvest *harvest, const ndt_listed_cells *listed);

#endif
