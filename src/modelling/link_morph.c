/* A morph: the mapping cylinder of a map from the vertices of the fine end onto those of the coarse
 * one. Over each simplex of the fine boundary stands a prism, cut into simplices like a staircase.
 * One order of all vertices makes neighbouring prisms agree, and the simplices that the map
 * flattens are left out. The cylinder closes only if the image subdivides the coarse boundary. */
#include "modelling/link_stages.h"

#include "base/sort.h"

typedef struct morph {
    ndt_linker *linker;
    const ndt_complex *fine, *coarse;
    const uint32_t *partners;
    ndt_indices simplices; /* the corners of each facet of `fine`, in the one order */
    ndt_complex *image;    /* its vertices are numbered like those of `coarse` */
} morph;

static ndt_status add_simplex(ndt_complex *complex, const ndt_cell *corners, int dimension,
                              ndt_cell *simplex) {
    if (dimension == 0) {
        *simplex = corners[0];
        return NDT_OK;
    }
    ndt_cell facets[NDT_MAX_DIMENSION + 1], others[NDT_MAX_DIMENSION];
    for (int skipped = 0; skipped <= dimension; skipped++) {
        for (int i = 0; i < dimension; i++) {
            others[i] = corners[i + (i >= skipped)];
        }
        NDT_TRY(add_simplex(complex, others, dimension - 1, &facets[skipped]));
    }
    ndt_cells boundary = {facets, (size_t)dimension + 1};
    return ndt_complex_add_cell(complex, dimension, &boundary, 1, simplex);
}

static int compare_by_partner(const void *data, uint32_t a, uint32_t b) {
    const uint32_t *partners = data;
    return partners[a] != partners[b] ? (partners[a] > partners[b]) - (partners[a] < partners[b])
                                      : (a > b) - (a < b);
}

static ndt_status list_simplices(morph *self) {
    ndt_arena *arena = &self->linker->arena;
    int dimension = self->linker->dimension - 1;
    for (uint32_t i = 0; i < ndt_complex_cell_count(self->fine, dimension); i++) {
        ndt_indices corners;
        NDT_TRY(ndt_cell_corners(arena, self->fine, ndt_cell_at(dimension, i), &corners));
        NDT_TRY(ndt_sort(arena, corners.items, corners.count, compare_by_partner, self->partners));
        NDT_TRY(NDT_APPEND(arena, &self->simplices, corners.items, corners.count));
    }
    return NDT_OK;
}

/* How many of a simplex's first corners keep apart under the map. */
static int count_apart(const morph *self, const uint32_t *corners) {
    int count = 1;
    while (count < self->linker->dimension &&
           self->partners[corners[count]] != self->partners[corners[count - 1]]) {
        count++;
    }
    return count;
}

static ndt_status make_image(morph *self) {
    int size = self->linker->dimension;
    ndt_cell corners[NDT_MAX_DIMENSION], cell;
    NDT_TRY(ndt_link_create(self->linker, size, &self->image));
    for (uint32_t v = 0; v < ndt_complex_cell_count(self->coarse, 0); v++) {
        NDT_TRY(ndt_complex_store_vertex(self->image, ndt_point_of(self->coarse, v), true, &cell));
    }
    for (size_t first = 0; first < self->simplices.count; first += (size_t)size) {
        const uint32_t *simplex = self->simplices.items + first;
        for (int i = 0; i < size; i++) {
            corners[i] = ndt_cell_at(0, self->partners[simplex[i]]);
        }
        if (count_apart(self, simplex) == size) {
            NDT_TRY(add_simplex(self->image, corners, size - 1, &cell));
        }
    }
    return NDT_OK;
}

/* The simplices of one dimension in the image, by their least corner. */
typedef struct filing {
    int dimension;
    ndt_lists at_vertex;
    uint32_t *simplices;
    uint32_t *owners; /* for each vertex, the latest coarse cell that has it */
} filing;

static ndt_status file_simplices(const morph *self, int dimension, filing *files) {
    ndt_arena *arena = &self->linker->arena;
    uint32_t count = ndt_complex_cell_count(self->image, dimension);
    uint32_t vertex_count = ndt_complex_cell_count(self->image, 0);
    uint32_t *anchors = NDT_NEW(arena, uint32_t, count);
    *files = (filing){dimension, .owners = NDT_NEW_UNSET(arena, vertex_count)};
    if (!anchors || !files->owners) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        anchors[i] = ndt_record_of(self->image, ndt_cell_at(dimension, i))->anchor;
    }
    return ndt_group_by_key(arena, anchors, count, vertex_count, &files->at_vertex,
                            &files->simplices);
}

static bool lies_on(const morph *self, const filing *files, ndt_cell simplex, uint32_t owner) {
    if (simplex.dimension == 0) {
        return files->owners[simplex.index] == owner;
    }
    ndt_cells facets = ndt_facets_of(self->image, simplex); /* any two have all the corners */
    return lies_on(self, files, facets.items[0], owner) &&
           lies_on(self, files, facets.items[1], owner);
}

/* The pieces of a coarse cell are the simplices that its own vertices span. */
static ndt_status find_pieces(const morph *self, filing *files, uint32_t cell) {
    ndt_arena *arena = &self->linker->arena;
    ndt_indices corners;
    ndt_cell_list pieces = {0};
    NDT_TRY(ndt_cell_corners(arena, self->coarse, ndt_cell_at(files->dimension, cell), &corners));
    for (size_t i = 0; i < corners.count; i++) {
        files->owners[corners.items[i]] = cell;
    }
    for (size_t i = 0; i < corners.count; i++) {
        const uint32_t *range = files->at_vertex.start + corners.items[i];
        for (uint32_t j = range[0]; j < range[1]; j++) {
            ndt_cell simplex = ndt_cell_at(files->dimension, files->simplices[j]);
            NDT_TRY(lies_on(self, files, simplex, cell) ? NDT_PUSH(arena, &pieces, simplex)
                                                        : NDT_OK);
        }
    }
    return pieces.count > 0 ? ndt_link_add_pieces(self->image, pieces) : NDT_NOT_APPLICABLE;
}

static ndt_status add_staircase(const morph *self, const uint32_t *simplex,
                                const ndt_cell *fine_rim, const ndt_cell *coarse_rim) {
    ndt_linker *linker = self->linker;
    for (int step = 0; step < count_apart(self, simplex); step++) {
        ndt_cell corners[NDT_MAX_DIMENSION], facet;
        for (int i = 0; i <= linker->dimension; i++) {
            corners[i] =
                i <= step ? coarse_rim[self->partners[simplex[i]]] : fine_rim[simplex[i - 1]];
        }
        NDT_TRY(add_simplex(linker->candidate, corners, linker->dimension, &facet));
        NDT_TRY(NDT_PUSH(&linker->arena, &linker->facets, facet));
    }
    return NDT_OK;
}

ndt_status ndt_link_morph(ndt_linker *linker, int side, ndt_subdivision skin, bool fitted) {
    uint32_t *partners = NULL;
    NDT_TRY(ndt_link_match(linker, side, skin.complex, fitted, &partners));
    morph self = {linker, skin.complex, linker->ends[!side], .partners = partners};
    NDT_TRY(list_simplices(&self));
    NDT_TRY(make_image(&self));
    for (int k = 0; k < linker->dimension; k++) {
        filing files;
        NDT_TRY(file_simplices(&self, k, &files));
        for (uint32_t i = 0; i < ndt_complex_cell_count(self.coarse, k); i++) {
            NDT_TRY(find_pieces(&self, &files, i));
        }
    }
    ndt_copier fine_rim, coarse_rim;
    NDT_TRY(ndt_link_cap(linker, !side, (ndt_subdivision){self.image, 0}, &coarse_rim));
    NDT_TRY(ndt_link_cap(linker, side, skin, &fine_rim));
    for (size_t first = 0; first < self.simplices.count; first += (size_t)linker->dimension) {
        NDT_TRY(add_staircase(&self, self.simplices.items + first, fine_rim.images[0],
                              coarse_rim.images[0]));
    }
    return NDT_OK;
}
