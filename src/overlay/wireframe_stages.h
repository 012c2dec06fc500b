/* What the stages of ndt_fill_wireframe() hand each other. A *wire* is one of the d-cells, a *pane*
 * is a (d + 1)-cell that wires enclose, and a *sheet* is a set of wires in one (d + 1)-flat. */
#ifndef NDT_OVERLAY_WIREFRAME_STAGES_H
#define NDT_OVERLAY_WIREFRAME_STAGES_H

#include "overlay/result.h"
#include "triangulate/flat.h"

/* A list of numbers for each cell of one dimension. */
typedef struct ndt_links {
    ndt_lists lists;
    uint32_t *items;
} ndt_links;

typedef struct ndt_linked {
    const uint32_t *items;
    uint32_t count;
} ndt_linked;

static inline ndt_linked ndt_linked_to(ndt_links links, uint32_t cell) {
    return (ndt_linked){links.items + links.lists.start[cell], ndt_list_size(links.lists, cell)};
}

/* Wires and panes go by their numbers in a complex of their own, which also collects rejects. */
typedef struct ndt_wires {
    ndt_arena *arena, *scratch;
    ndt_arena *work; /* for one arrangement at a time */
    ndt_complex *complex;
    ndt_points points; /* its vertices */
    int dimension;
    double tolerance;

    uint32_t count;
    bool *is_whole;    /* for each wire: false if it was cut, so that its parts stand for it */
    ndt_links corners; /* the vertices of each wire */

    /* For each pane, the latest round that found it, from 1; 0 for a reject. */
    ndt_indices rounds;
    uint32_t round;
} ndt_wires;

static inline ndt_cells ndt_pane_wires(const ndt_wires *wires, uint32_t pane) {
    return ndt_facets_of(wires->complex, ndt_cell_at(wires->dimension + 1, pane));
}

/* wireframe.c */

/* Brings `points` up to date. */
ndt_status ndt_wires_gather_points(ndt_wires *wires);

/* For each cell one dimension down, the cells of `dimension` that it bounds and that are `wanted`.
 */
ndt_status ndt_wires_parents(const ndt_wires *wires, int dimension, const bool *wanted,
                             ndt_links *parents);

/* Whether vertices lie within a real `tolerance` of the flat of `dimension` that fits them
 * best, which goes to `flat`. */
bool ndt_wires_fit(const ndt_wires *wires, ndt_indices vertices, int dimension, double tolerance,
                   ndt_flat *flat);

/* Appends the vertices of some wires to a list in the scratch arena, which keeps each only once. */
ndt_status ndt_wires_vertices(const ndt_wires *wires, ndt_cells cells, ndt_indices *vertices);

/* wireframe_cut.c */

/* Cuts the complex's edges where they cross or end on each other; those that are `loose`, which may
 * be NULL, also where they do so within the tolerance. `parts[e]` becomes edge e in order, and
 * `*came_near` says whether any two edges met only within the tolerance. */
ndt_status ndt_cut_wires(ndt_wires *wires, const bool *loose, ndt_cell_list *parts,
                         bool *came_near);

/* wireframe_sheets.c */

/* A new round, which finds the panes of all sheets that are flat within `tolerance`. A sheet
 * with slivers is also arranged without up to `omissions` of its wires, in each way. */
ndt_status ndt_find_panes(ndt_wires *wires, double tolerance, int omissions);

/* wireframe_panes.c */

typedef struct ndt_sheet {
    ndt_cells cells; /* those that hang together, then any that may be holes among them */
    size_t joined;   /* how many are of the first kind */
    const ndt_flat *flat;
    bool is_exact;
} ndt_sheet;

/* Adds the panes whose outer boundary is of the sheet's joined wires. `*has_slivers` says
 * whether a region was thinner than the tolerance, or wires crossed in the flat. */
ndt_status ndt_add_panes(ndt_wires *wires, ndt_sheet sheet, bool *has_slivers);

/* wireframe_choice.c */

typedef enum ndt_pane_role {
    NDT_PANE_OPEN,   /* it is part of no closed surface */
    NDT_PANE_FALSE,  /* the surface of its wires does without it */
    NDT_PANE_SKIN,   /* it is in that surface */
    NDT_PANE_WALL,   /* it divides what that surface encloses */
    NDT_PANE_UNSURE, /* its wires have no one surface */
} ndt_pane_role;

/* Gives each pane its role, in `roles`. With `seek_surfaces` false, each is open or unsure. */
ndt_status ndt_choose_panes(ndt_wires *wires, bool seek_surfaces, ndt_pane_role *roles);

#endif
