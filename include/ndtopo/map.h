/* Combinatorial maps of any dimension d: darts, the betas that link them, and attributes on cells.
 *
 * A dart is an edge with a direction, seen from one cell of each higher dimension. beta_1 leads to
 * the next dart of its face and beta_0 to the previous one. From i = 2, beta_i leads to the same
 * edge, reversed, in the neighbouring i-cell. The axioms: beta_0 is the inverse of beta_1; from
 * i = 2, beta_i pairs distinct darts; and beta_i after beta_j is an involution if j >= 3 and
 * i <= j - 2. Every call but ndt_map_link(), ndt_map_unlink() and ndt_map_erase_dart() keeps them.
 *
 * A call that fails changes nothing. A dart, dimension, layer or attribute that does not exist
 * makes a fallible call fail with NDT_BAD_ARGUMENT, and any other answer "none" or false.
 * Any number of threads may pass one map as const at once, each with a walker of its own.
 * Unless it says otherwise, a call takes time linear in the darts of the cells that it touches. */
#ifndef NDTOPO_MAP_H
#define NDTOPO_MAP_H

#include <ndtopo/context.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ndt_map ndt_map;

/* A dart keeps its number until it is erased; a later dart may then take it. */
typedef uint32_t ndt_dart;

#define NDT_NO_DART UINT32_MAX
#define NDT_MAX_DARTS (UINT32_MAX / 2) /* beyond which calls fail with NDT_LIMIT_EXCEEDED */

/* ---- Maps ---- */

/* Makes an empty map of a dimension from 1 to NDT_MAX_DIMENSION, for the caller to destroy.
 * A dart takes 4 (dimension + 1) bytes. */
ndt_status ndt_map_create(ndt_context *context, int dimension, ndt_map **map);
void ndt_map_destroy(ndt_map *map);

/* Erases all darts and attributes in constant time, and keeps the layers and the memory. */
void ndt_map_clear(ndt_map *map);

/* Makes a map with the same darts, layers and attributes under the same numbers. */
ndt_status ndt_map_copy(const ndt_map *map, ndt_map **copy);

/* Adds a copy of another map, whose dart x becomes `*offset` + x. Betas that `map` lacks are
 * dropped. Attributes carry over between layers of the same number, dimension and size. */
ndt_status ndt_map_append(ndt_map *map, const ndt_map *source, ndt_dart *offset);

int ndt_map_dimension(const ndt_map *map);

/* ---- Darts ---- */

uint32_t ndt_map_dart_count(const ndt_map *map);

/* Every dart is below this number: the length for an array of marks or other data on darts. */
uint32_t ndt_map_dart_limit(const ndt_map *map);
bool ndt_map_has_dart(const ndt_map *map, ndt_dart dart);

/* The least dart that is at least `from`, or NDT_NO_DART. */
ndt_dart ndt_map_next_dart(const ndt_map *map, ndt_dart from);

#define NDT_FOR_EACH_DART(dart, map)                                                               \
    for (ndt_dart dart = ndt_map_next_dart(map, 0); (dart) != NDT_NO_DART;                         \
         (dart) = ndt_map_next_dart(map, (dart) + 1))

/* Makes room for exactly `count` more darts, so that a map of known size wastes nothing. */
ndt_status ndt_map_reserve(ndt_map *map, uint32_t count);

/* Adds `count` free darts with consecutive numbers. A single one reuses an erased number, as do
 * the darts of every call below. */
ndt_status ndt_map_add_darts(ndt_map *map, uint32_t count, ndt_dart *first);

/* Unlinks a dart from its neighbours and erases it. */
ndt_status ndt_map_erase_dart(ndt_map *map, ndt_dart dart);

/* NDT_NO_DART where the dart is i-free. Calls may nest, since no dart leads to no dart. */
ndt_dart ndt_map_beta(const ndt_map *map, int i, ndt_dart dart);
bool ndt_map_is_free(const ndt_map *map, int i, ndt_dart dart);

/* A dart of the same edge that runs the other way, or NDT_NO_DART. */
ndt_dart ndt_map_opposite(const ndt_map *map, ndt_dart dart);

/* A dart that starts where `dart` ends, or NDT_NO_DART. */
ndt_dart ndt_map_other_extremity(const ndt_map *map, ndt_dart dart);

/* Like sewing and unsewing, but for one pair of darts: from 3D up, it is for the caller to restore
 * the axioms. Attributes are kept right. */
ndt_status ndt_map_link(ndt_map *map, int i, ndt_dart a, ndt_dart b);
ndt_status ndt_map_unlink(ndt_map *map, int i, ndt_dart dart);

/* ---- Sewing ---- */

/* Whether a and b are free, and their facets have the same shape. */
ndt_status ndt_map_is_sewable(const ndt_map *map, int i, ndt_dart a, ndt_dart b, bool *sewable);

/* Glues the i-cells of `a` and `b` along a facet, so that beta_i(a) = b; i is from 0 to d. Where
 * attributes merge, those on the side of `a` are kept. Fails with NDT_NOT_SEWABLE unless
 * ndt_map_is_sewable() holds. Takes time in that facet, and in the cells whose attribute changes.
 */
ndt_status ndt_map_sew(ndt_map *map, int i, ndt_dart a, ndt_dart b);

/* Undoes a sewing. Fails with NDT_NOT_APPLICABLE if the dart is i-free. */
ndt_status ndt_map_unsew(ndt_map *map, int i, ndt_dart dart);

/* ---- Orbits and cells ---- */

/* A kind of orbit, made by one of the four macros below. */
typedef uint32_t ndt_orbit;

/* The darts of an i-cell. Those of a vertex are the darts that start at it. */
#define NDT_CELL(i) (~(UINT32_C(1) << (i)))

/* The same, as if the map ended at `dimension`: NDT_CELL_IN(2, 2) is one side of a face. */
#define NDT_CELL_IN(i, dimension) (NDT_CELL(i) & (UINT32_C(0x80000000) | ((2U << (dimension)) - 1)))

/* What beta_i and its inverse reach. Join several with |, as in NDT_BETA(1) | NDT_BETA(3). */
#define NDT_BETA(i) (UINT32_C(0x80000001) + (UINT32_C(1) << ((i) + ((i) == 0))))

/* A connected component, which is also NDT_CELL(d + 1). */
#define NDT_COMPONENT UINT32_MAX

/* Darts that belong to a walker, and last until its next use. */
typedef struct ndt_darts {
    const ndt_dart *items;
    uint32_t count;
} ndt_darts;

/* The marks and the queue of a traversal: about 4 bytes for each dart of the largest map that it
 * has served. It serves any map, and one thread at a time. */
typedef struct ndt_walker ndt_walker;

ndt_status ndt_walker_create(ndt_context *context, ndt_walker **walker);
void ndt_walker_destroy(ndt_walker *walker);

/* The darts of an orbit, breadth first from `dart`. */
ndt_status ndt_map_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart dart,
                         ndt_darts *darts);

ndt_status ndt_map_same_orbit(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, ndt_dart a,
                              ndt_dart b, bool *same);

/* One dart of each `wanted` orbit that is incident to the `around` orbit of `dart`. It lies in both
 * orbits if any does; on a boundary, an edge may only end at a vertex. */
ndt_status ndt_map_incident(const ndt_map *map, ndt_walker *walker, ndt_orbit wanted,
                            ndt_orbit around, ndt_dart dart, ndt_darts *darts);

/* The least dart of each orbit, in rising order. This and the next two take time in the map. */
ndt_status ndt_map_orbits(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit,
                          ndt_darts *darts);

/* Counts the orbits, and numbers them in the order of their least darts. `labels` is NULL or has
 * ndt_map_dart_limit() entries; those of erased darts become UINT32_MAX. */
ndt_status ndt_map_label(const ndt_map *map, ndt_walker *walker, ndt_orbit orbit, uint32_t *labels,
                         uint32_t *count);

typedef struct ndt_map_counts {
    uint32_t darts, components;
    uint32_t cells[NDT_MAX_DIMENSION + 1]; /* by dimension */
    int64_t euler_characteristic;          /* their alternating sum */
} ndt_map_counts;

ndt_status ndt_map_count(const ndt_map *map, ndt_map_counts *counts);

/* ---- Attributes ----
 *
 * A layer gives the cells of one dimension at most one attribute each; a dimension may have many
 * layers. Several cells may hold one attribute, and are then *tied*: the rings of a face with
 * holes, say. When cells become one their attributes merge, and all that were tied to either hold
 * the one that is kept. When a cell falls apart, the part with the operation's dart keeps the
 * attribute and its ties, and each other part gets a copy. An attribute ends with its last cell. */

typedef uint32_t ndt_layer;     /* numbered from 0 as they are added */
typedef uint32_t ndt_attribute; /* within its layer; the numbers of ended ones are reused */

#define NDT_NO_ATTRIBUTE UINT32_MAX

/* Hooks get two payloads. They run once an operation cannot fail, and must not use the map. */
typedef void ndt_attribute_hook(void *user, void *first, void *second);

typedef struct ndt_layer_options {
    int dimension;                /* of the cells; d + 1 for connected components */
    size_t size;                  /* of a payload: plain bytes, aligned for a type of that size */
    ndt_attribute_hook *on_merge; /* the kept and the dropped payload; may be NULL */
    ndt_attribute_hook *on_split; /* the original and its fresh copy; may be NULL */
    void *user;
    bool stay_tied; /* the parts of a cell that falls apart share its attribute, with no copy */
} ndt_layer_options;

/* A layer takes 4 bytes a dart, and 36 and the payload for each cell with an attribute. */
ndt_status ndt_map_add_layer(ndt_map *map, const ndt_layer_options *options, ndt_layer *layer);
uint32_t ndt_map_layer_count(const ndt_map *map);

/* The layer's options, which last until a layer is added, or NULL. */
const ndt_layer_options *ndt_map_layer(const ndt_map *map, ndt_layer layer);

/* Replaces the hooks, as a copy of a map may need to. */
ndt_status ndt_map_set_hooks(ndt_map *map, ndt_layer layer, ndt_attribute_hook *on_merge,
                             ndt_attribute_hook *on_split, void *user);

/* Gives the cell of `dart` a new attribute in place of any other. Its payload is a copy of
 * `payload`, which must not lie in this layer, or zeros if that is NULL. `attribute` may be NULL.
 */
ndt_status ndt_map_add_attribute(ndt_map *map, ndt_layer layer, ndt_dart dart, const void *payload,
                                 ndt_attribute *attribute);

/* Ties the cell of `dart` to those that hold `attribute`, or leaves it with NDT_NO_ATTRIBUTE. */
ndt_status ndt_map_set_attribute(ndt_map *map, ndt_layer layer, ndt_dart dart,
                                 ndt_attribute attribute);

/* The attribute of the cell of `dart`, or NDT_NO_ATTRIBUTE. This and the rest take constant time.
 */
ndt_attribute ndt_map_attribute(const ndt_map *map, ndt_layer layer, ndt_dart dart);

/* The caller's to read and write until the map next changes. NULL for no attribute. */
void *ndt_map_payload(const ndt_map *map, ndt_layer layer, ndt_attribute attribute);

uint32_t ndt_map_attribute_count(const ndt_map *map, ndt_layer layer);

/* Every attribute of the layer is below this number. Those that have ended have no dart. */
uint32_t ndt_map_attribute_limit(const ndt_map *map, ndt_layer layer);

/* A dart of the first cell that holds the attribute; and one of the cell that was tied to it after
 * that of `dart`, or NDT_NO_DART after the last. */
ndt_dart ndt_map_attribute_dart(const ndt_map *map, ndt_layer layer, ndt_attribute attribute);
ndt_dart ndt_map_next_tied(const ndt_map *map, ndt_layer layer, ndt_dart dart);

/* ---- Making cells ----
 *
 * Each call adds a component and gives one of its darts. */

/* Two darts linked by beta_2. */
ndt_status ndt_map_make_edge(ndt_map *map, ndt_dart *dart);

/* A cycle of beta_1, with at least one side. */
ndt_status ndt_map_make_polygon(ndt_map *map, uint32_t sides, ndt_dart *dart);

/* A k-free k-cell, for k from 1 to d + 1, of (k + 1)! / 2 or of 2^(k - 1) k! darts. */
ndt_status ndt_map_make_simplex(ndt_map *map, int k, ndt_dart *dart);
ndt_status ndt_map_make_cube(ndt_map *map, int k, ndt_dart *dart);

/* ---- Inserting, removing and contracting cells ----
 *
 * These fail with NDT_NOT_APPLICABLE where the result would not be a map, which the calls that
 * start with "is" foretell. `made` may be NULL. Removal and contraction, like unsewing, walk each
 * incident cell that has an attribute, to see whether it falls apart. */

/* Puts a vertex inside the i-cell of `dart`, for i from 1 to d, and joins it to the cell's whole
 * boundary: an edge becomes two, and a face a fan of triangles. `made` starts at the vertex. */
ndt_status ndt_map_insert_vertex(ndt_map *map, int i, ndt_dart dart, ndt_dart *made);

/* Puts an edge between the starts of `a` and `b`; `made` is then beta_0(a). This splits their face,
 * or joins their two faces. If `b` is NDT_NO_DART, the edge dangles from a new vertex. */
ndt_status ndt_map_insert_edge(ndt_map *map, ndt_dart a, ndt_dart b, ndt_dart *made);
ndt_status ndt_map_is_edge_insertable(const ndt_map *map, ndt_dart a, ndt_dart b, bool *insertable);

/* Puts an (i - 1)-cell inside an i-cell, for i from 3 to d, along a closed set of its ridges. Each
 * ridge is named by one dart, in any order, but all on the same side of the cut: for a face in a
 * volume, they are the darts of a closed path. `made` is then beta_(i - 1) of the first. */
ndt_status ndt_map_insert_facet(ndt_map *map, int i, const ndt_dart *ridges, size_t count,
                                ndt_dart *made);
ndt_status ndt_map_is_facet_insertable(const ndt_map *map, int i, const ndt_dart *ridges,
                                       size_t count, bool *insertable);

/* Removes an i-cell, for i from 0 to d, and merges the at most two (i + 1)-cells that meet at it.
 * Cells that are left with no dart go too, and so does an edge that ends at a removed vertex. */
ndt_status ndt_map_remove(ndt_map *map, int i, ndt_dart dart);
ndt_status ndt_map_is_removable(const ndt_map *map, int i, ndt_dart dart, bool *removable);

/* Shrinks an i-cell to nothing, for i from 1 to d, and merges its at most two facets. */
ndt_status ndt_map_contract(ndt_map *map, int i, ndt_dart dart);
ndt_status ndt_map_is_contractible(const ndt_map *map, int i, ndt_dart dart, bool *contractible);

/* ---- Whole maps ----
 *
 * These take time linear in the map, unless they say otherwise. */

/* Whether no dart is i-free; for NDT_EVERY_DIMENSION, whether none is free at all. */
#define NDT_EVERY_DIMENSION (-1)
bool ndt_map_is_without_boundary(const ndt_map *map, int i);

/* Fills each hole of the i-boundary with a new i-cell, for i from 1 to d. `added`, which may be
 * NULL, is the number of new darts. Fails with NDT_NOT_APPLICABLE where a cell is folded onto
 * itself in such a way that a new dart would be paired with itself. */
ndt_status ndt_map_close(ndt_map *map, int i, uint32_t *added);

/* Turns every dart round, or those of one component in time linear in it. Attributes stay on their
 * cells, but for a vertex at which no dart ended: it has no dart afterwards. */
ndt_status ndt_map_reverse(ndt_map *map);
ndt_status ndt_map_reverse_component(ndt_map *map, ndt_dart dart);

/* Makes the map in which the i-cell of each dart, with its attributes, is a (d - i)-cell. Fails
 * with NDT_NOT_APPLICABLE if a dart is d-free, or a facet is folded onto itself. */
ndt_status ndt_map_dual(const ndt_map *map, ndt_map **dual);

/* Narrows an isomorphism to darts that are alike, in their attributes for example. It must compare
 * some property of the two for equality. */
typedef struct ndt_likeness {
    bool (*alike)(void *user, ndt_dart in_a, ndt_dart in_b);
    void *user;
} ndt_likeness;

/* Whether a bijection of the darts keeps all betas; those that one map lacks count as free.
 * `likeness` may be NULL. Takes O(n log n) time, but up to O(n^2) where many darts look the same
 * from nearby and yet do not correspond. */
ndt_status ndt_map_is_isomorphic(const ndt_map *a, const ndt_map *b, const ndt_likeness *likeness,
                                 bool *isomorphic);

/* The same for two components, by the bijection that takes `in_a` to `in_b`, in time linear in
 * them. The maps may be one and the same. */
ndt_status ndt_map_is_component_isomorphic(const ndt_map *a, ndt_dart in_a, const ndt_map *b,
                                           ndt_dart in_b, const ndt_likeness *likeness,
                                           bool *isomorphic);

typedef enum ndt_map_fault_kind {
    NDT_MAP_SOUND = 0,
    NDT_MAP_MISSING_DART,   /* a beta leads to a dart that does not exist */
    NDT_MAP_NO_INVERSE,     /* the inverse of a beta does not lead back */
    NDT_MAP_FIXED_POINT,    /* a dart is paired with itself */
    NDT_MAP_PARTLY_SEWN,    /* beta_i after beta_j is not an involution */
    NDT_MAP_WRONG_ATTRIBUTE /* the darts of a cell disagree, or an attribute has lost its cell */
} ndt_map_fault_kind;

typedef struct ndt_map_fault {
    ndt_map_fault_kind kind;
    ndt_dart dart;
    char message[96]; /* names the dart, and the betas or the layer; "" for a sound map */
} ndt_map_fault;

/* Finds the first breach of the axioms. A fault is an answer, not a failure. */
ndt_status ndt_map_check(const ndt_map *map, ndt_map_fault *fault);

#ifdef __cplusplus
}
#endif

#endif
