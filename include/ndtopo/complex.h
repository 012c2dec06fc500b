/* Linear cell complexes: a combinatorial map with an exact point on each vertex, and features.
 *
 * A k-cell is given by its facets, the (k - 1)-cells of its outer boundary and of each hole. Equal
 * cells are stored once. Every boundary is closed and oriented; cells of the space's own dimension
 * are positive, and holes turn the other way. Cells may overlap, cross or bend: that is for a
 * validator to judge.
 *
 * A call that fails changes nothing, except that one which adds several cells may leave the lower
 * ones. A call that returns a status refuses a cell that does not exist with NDT_BAD_ARGUMENT; the
 * others must not be given one. Lists and pointers that a call returns belong to the complex, and
 * last until it changes. Any number of threads may pass one complex as const at once. */
#ifndef NDTOPO_COMPLEX_H
#define NDTOPO_COMPLEX_H

#include <ndtopo/map.h>
#include <ndtopo/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_complex ndt_complex;

/* A cell with one of its two orientations. The cells of a dimension are numbered from 0. */
typedef struct ndt_cell {
    uint32_t index;
    uint8_t dimension;
    bool reversed;
} ndt_cell;

/* Cells of one dimension, which someone else owns. */
typedef struct ndt_cells {
    const ndt_cell *items;
    size_t count;
} ndt_cells;

static inline ndt_cell ndt_cell_at(int dimension, uint32_t index) {
    ndt_cell cell = {index, (uint8_t)dimension, false};
    return cell;
}

static inline ndt_cells ndt_one_cell(const ndt_cell *cell) {
    ndt_cells cells = {cell, 1};
    return cells;
}

/* Darts grow factorially with the dimension. A call fails at once with NDT_LIMIT_EXCEEDED rather
 * than let a complex of dimension d need more darts than this number divided by d + 1. */
#define NDT_COMPLEX_MAX_LINKS (UINT32_C(1) << 30)

/* ---- Complexes ---- */

/* Makes an empty complex, for the caller to destroy, in a space of 1 to NDT_MAX_DIMENSION axes. */
ndt_status ndt_complex_create(ndt_context *context, int space, ndt_complex **complex);
void ndt_complex_destroy(ndt_complex *complex);

/* Reads the rest of a source into a new complex. Each geometry of each object becomes a feature,
 * and equal points become one vertex unless the file states its topology. If `lod` is not NULL,
 * only geometries of that level of detail are read; "2" takes "2.1" too.
 *
 * What is broken is no failure: the context gets a warning with its id, the cells of lower
 * dimension that can be kept become further features of that id, and `*faults` counts it. */
ndt_status ndt_complex_from_source(ndt_source *source, const char *lod, ndt_complex **complex,
                                   size_t *faults);

/* The other way: a source of the complex's features, as a CellComplex file would give them, such as
 * ndt_validate() takes. Close it with ndt_source_close() before the complex changes. */
ndt_status ndt_complex_export_cells(const ndt_complex *complex, ndt_source **source);

/* The dimension of the space, and that of the highest cell, which is -1 if there is none. */
int ndt_complex_space(const ndt_complex *complex);
int ndt_complex_dimension(const ndt_complex *complex);

/* ---- Adding cells ----
 *
 * Each call gives the equal cell, if there is one already, and takes time nearly linear in the
 * boundary. A boundary that is not closed, not orientable or in several pieces is refused with
 * NDT_BAD_INPUT, and a message that names the cell and a place. */

/* A double stands for its shortest decimal, so 0.1 is one tenth. Text is a decimal or "p/q". */
ndt_status ndt_complex_add_vertex(ndt_complex *complex, const double *coordinates,
                                  ndt_cell *vertex);
ndt_status ndt_complex_add_exact_vertex(ndt_complex *complex, const char *const *coordinates,
                                        ndt_cell *vertex);

/* The next three give a cell of the space's own dimension as positive, and any other as asked: an
 * edge from `from`, a face that turns like its first ring, a cell that has its first facet with the
 * orientation given. */
ndt_status ndt_complex_add_edge(ndt_complex *complex, ndt_cell from, ndt_cell to, ndt_cell *edge);

/* `rings` of vertices, the outer one first; the others may turn either way. Repeated vertices, and
 * edges that a ring runs out and back, are dropped: a hole on a bridge becomes a plain hole. */
ndt_status ndt_complex_add_face(ndt_complex *complex, const ndt_cells *rings, size_t count,
                                ndt_cell *face);

/* `boundaries` of facets in any order and orientation: the outer one, then one for each hole. */
ndt_status ndt_complex_add_cell(ndt_complex *complex, int dimension, const ndt_cells *boundaries,
                                size_t count, ndt_cell *cell);

/* Shapes from points whose coordinates follow one another. A simplex has k + 1 corners, so that a
 * segment is the one of dimension 1. A cube has 2^k, and the bits of a corner's position say on
 * which side it lies in each direction. A box extends along the axes on which its bounds differ. */
ndt_status ndt_complex_add_polygon(ndt_complex *complex, const double *points, size_t count,
                                   ndt_cell *face);
ndt_status ndt_complex_add_simplex(ndt_complex *complex, int dimension, const double *corners,
                                   ndt_cell *simplex);
ndt_status ndt_complex_add_cube(ndt_complex *complex, int dimension, const double *corners,
                                ndt_cell *cube);
ndt_status ndt_complex_add_box(ndt_complex *complex, const double *low, const double *high,
                               ndt_cell *box);

/* ---- Boundary lists, in constant time ---- */

uint32_t ndt_complex_cell_count(const ndt_complex *complex, int dimension);

/* All facets of a cell, or those of its outer boundary (0) or of one hole (from 1). They are
 * oriented for the cell as it is when not reversed: an edge has its start, reversed, then its end,
 * and the faces of a solid turn anticlockwise as seen from outside. */
ndt_cells ndt_complex_facets(const ndt_complex *complex, ndt_cell cell);
ndt_cells ndt_complex_boundary(const ndt_complex *complex, ndt_cell cell, size_t boundary);
size_t ndt_complex_hole_count(const ndt_complex *complex, ndt_cell cell);

/* How many cells have this one as a facet. */
uint32_t ndt_complex_use_count(const ndt_complex *complex, ndt_cell cell);

/* ---- The map ----
 *
 * Its dimension is that of the highest cell, and at least 2. A cube has 24 darts, a lone edge two
 * and a lone vertex one. Each hole is an orbit of its own, and so is each fan where cells meet in a
 * non-manifold way; all orbits of a cell lead back to that one cell. Within a boundary, facets are
 * paired around each ridge so that the cell's interior lies between them. Cells that bound nothing
 * are sewn in pairs along the facets that they share, unless they lie on the same side. */

/* Sews the map, in time linear in its darts, if a cell was added or changed since the last call.
 * The map lasts until then, and the two calls after this one need it. */
ndt_status ndt_complex_map(ndt_complex *complex, const ndt_map **map);

/* One dart of a cell; that of a vertex starts at it. */
ndt_dart ndt_complex_dart_of(const ndt_complex *complex, ndt_cell cell);

/* Whether the dart lies on a cell of `dimension`. If so, `*cell` is that cell, oriented like the
 * dart; for dimension 0, the vertex at which it starts. Takes logarithmic time. */
bool ndt_complex_cell_of(const ndt_complex *complex, ndt_dart dart, int dimension, ndt_cell *cell);

/* ---- Geometry ----
 *
 * Everything is worked out exactly and rounded once. Exact values come as a decimal or as "p/q",
 * for the caller to free with ndt_complex_free_text(). */

void ndt_complex_point(const ndt_complex *complex, ndt_cell vertex, double *coordinates);
ndt_status ndt_complex_exact_coordinate(const ndt_complex *complex, ndt_cell vertex, int axis,
                                        char **text);

/* The total length, area, volume or higher measure of cells, less their holes; vertices count 1.
 * It is correctly rounded for one cell, and for any number of the space's own dimension; other sums
 * are rounded from 128 bits. Takes time linear in their darts at most. */
ndt_status ndt_complex_measure(const ndt_complex *complex, ndt_cells cells, double *measure);

/* The same for cells of the space's own dimension, whose measure is rational. */
ndt_status ndt_complex_exact_measure(const ndt_complex *complex, ndt_cells cells, char **text);
void ndt_complex_free_text(const ndt_complex *complex, char *text);

/* The mean of the cell's vertices. */
ndt_status ndt_complex_barycentre(const ndt_complex *complex, ndt_cell cell, double *point);

/* The unit normal of an oriented cell one dimension below the space, or zeros if it has no measure.
 * For a facet as ndt_complex_facets() gives it, the normal points out of the cell. */
ndt_status ndt_complex_normal(const ndt_complex *complex, ndt_cell cell, double *normal);

/* ---- Features ---- */

/* Gives a cell, usually a face of a feature, one of that feature's semantic surfaces. */
typedef struct ndt_label {
    ndt_cell cell;
    uint32_t surface;
} ndt_label;

/* A set of cells with a name. Features may share cells, and an object with several geometries is
 * several features with one id. Any string but the id may be NULL. */
typedef struct ndt_complex_feature {
    const char *id, *type;
    const char *parent;     /* an id */
    const char *attributes; /* a JSON object, which is neither read nor checked */
    ndt_cells cells;
    const char *lod;
    const char *geometry;    /* what its file called the cells, such as "CompositeSolid" */
    const char *surfaces;    /* a JSON array, like the attributes */
    const ndt_label *labels; /* on cells of one dimension */
    size_t label_count;
} ndt_complex_feature;

/* Appends a copy of the feature, which has each of its cells once. */
ndt_status ndt_complex_add_feature(ndt_complex *complex, const ndt_complex_feature *feature);

size_t ndt_complex_feature_count(const ndt_complex *complex);
const ndt_complex_feature *ndt_complex_feature_at(const ndt_complex *complex, size_t position);

/* The JSON value of something else that the file said, such as "metadata", or NULL. */
const char *ndt_complex_member(const ndt_complex *complex, const char *name);

/* ---- Data of your own on cells ---- */

/* The hooks may be NULL. They run once an edit cannot fail, and must not use the complex. */
typedef struct ndt_cell_data_type {
    size_t size; /* of plain bytes, aligned for a type of that size */
    void (*split)(void *user, void *part, const void *whole, size_t parts); /* `part` is a copy */
    void (*merge)(void *user, void *kept, const void *dropped);
    void *user;
} ndt_cell_data_type;

/* Gives every cell of a dimension, present and future, zeroed data in place of any that it had. */
ndt_status ndt_complex_attach_data(ndt_complex *complex, int dimension, ndt_cell_data_type type);

/* The caller's to read and write; NULL if none is attached. */
void *ndt_complex_data(const ndt_complex *complex, ndt_cell cell);

/* ---- Edits ----
 *
 * An edit takes time linear in the whole complex, so give it all its cells at once. Features,
 * labels and data follow their cells, which are numbered afresh unless the call says otherwise. It
 * fails with NDT_NOT_APPLICABLE where some boundary would not stay closed and in one piece. */

/* Moves each vertex to its point. Every cell keeps its number. */
ndt_status ndt_complex_set_points(ndt_complex *complex, ndt_cells vertices, const double *points);

/* Replaces each cell by the cones over its facets from a new vertex: an edge becomes two, and a
 * face a fan of triangles. The point must see every facet from within the cell, so that the cones
 * do not overlap. Cells of other dimensions keep their numbers, and the new vertices come last. */
ndt_status ndt_complex_insert_points(ndt_complex *complex, ndt_cells cells, const double *points);
ndt_status ndt_complex_insert_barycentres(ndt_complex *complex, ndt_cells cells);

/* Removes cells that each bound at most two others. Two such cells merge, and the result belongs to
 * the features of both; a single one goes, and leaves its other facets. Lower cells go too, unless
 * a cell or a feature still uses them. */
ndt_status ndt_complex_remove_cells(ndt_complex *complex, ndt_cells cells);

/* Unites vertices with equal points, as moving them or a file may leave, and all cells that become
 * equal by it, so that the cells on either side are sewn. */
ndt_status ndt_complex_sew_equal_facets(ndt_complex *complex);

#ifdef __cplusplus
}
#endif

#endif
