/* The adjacency graph. Nodes whose boxes hang together form a block, such as a row of houses. No
 * edge leaves a block, so each is arranged by itself, on whichever thread is free. */
#include "base/boxes.h"
#include "base/pipeline.h"
#include "overlay/pieces.h"
#include "overlay/sharing.h"
#include "triangulate/flat.h"

#include <stdlib.h>

typedef struct graph {
    ndt_adjacency stated;
    ndt_arena arena;
} graph;

typedef struct job {
    ndt_arena *arena;
    const ndt_complex *complex;
    ndt_adjacency_options options;
    ndt_nodes nodes;
    ndt_lists blocks;
    uint32_t *members;
    uint32_t produced, consumed;
    ndt_adjacency_edges edges;
    size_t *faults;
} job;

typedef struct block {
    const uint32_t *members;
    size_t count;
    ndt_operands operands;
    ndt_load load;
    ndt_adjacency_edges edges;
} block;

ndt_adjacency_options ndt_adjacency_defaults(void) {
    return (ndt_adjacency_options){.dimension = -1, .planarity_d2p_tol = 0.01};
}

static void widen(double *box, const ndt_complex *complex, const double *points, ndt_cells cells) {
    for (size_t i = 0; i < cells.count; i++) {
        if (cells.items[i].dimension == 0) {
            ndt_box_widen(box, points + (size_t)complex->space * cells.items[i].index,
                          complex->space);
        } else {
            widen(box, complex, points, ndt_facets_of(complex, cells.items[i]));
        }
    }
}

static bool join_nodes(void *sets, uint32_t a, uint32_t b) {
    ndt_sets_join(sets, a, b);
    return true;
}

/* The box of each of some nodes, with the tolerance around it; or NULL. */
static double *box_nodes(const job *self, ndt_indices nodes) {
    const ndt_complex *complex = self->complex;
    size_t space = (size_t)complex->space;
    uint32_t vertex_count = ndt_complex_cell_count(complex, 0);
    double *points = NDT_NEW(self->arena, double, (space * vertex_count));
    double *bounds = NDT_NEW(self->arena, double, 2 * space * nodes.count);
    if (!points || !bounds) {
        return NULL;
    }
    for (uint32_t i = 0; i < vertex_count; i++) {
        ndt_complex_point(complex, ndt_cell_at(0, i), points + space * i);
    }
    const uint32_t *start = self->nodes.geometries.start;
    for (size_t i = 0; i < nodes.count; i++) {
        double *box = bounds + 2 * space * i;
        ndt_box_empty(box, complex->space);
        for (uint32_t j = start[nodes.items[i]]; j < start[nodes.items[i] + 1]; j++) {
            widen(box, complex, points, self->nodes.operands[j].record.stated.cells);
        }
        ndt_box_inflate(box, self->options.tolerance, complex->space);
    }
    return bounds;
}

static ndt_status find_blocks(job *self) {
    ndt_indices placed = {0};
    for (uint32_t node = 0; node < self->nodes.list.count; node++) {
        NDT_TRY(self->nodes.list.items[node].dimension < 0 ? NDT_OK
                                                           : NDT_PUSH(self->arena, &placed, node));
    }
    ndt_boxes boxes = {self->complex->space, (uint32_t)placed.count, box_nodes(self, placed)};
    uint32_t *sets = ndt_sets_create(self->arena, boxes.count);
    NDT_TRY(boxes.bounds && sets ? ndt_box_pairs(self->arena, boxes, join_nodes, sets)
                                 : NDT_OUT_OF_MEMORY);
    NDT_TRY(ndt_group_by_key(self->arena, sets, boxes.count, ndt_sets_number(sets, boxes.count),
                             &self->blocks, &self->members));
    for (size_t i = 0; i < placed.count; i++) {
        self->members[i] = placed.items[self->members[i]];
    }
    return NDT_OK;
}

static ndt_status produce(void *data, ndt_arena *arena, void **item) {
    job *self = data;
    if (self->produced == self->blocks.count) {
        return NDT_OK;
    }
    uint32_t next = self->produced++;
    block made = {self->members + self->blocks.start[next],
                  .count = ndt_list_size(self->blocks, next)};
    *item = ndt_arena_copy(arena, &made, 1, sizeof made);
    return *item ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status measure_node(const job *self, const ndt_load *load, uint32_t position) {
    ndt_adjacency_node *node = &self->nodes.list.items[position];
    ndt_lists geometries = self->nodes.geometries;
    ndt_cell_list sound = {0};
    for (uint32_t i = geometries.start[position]; i < geometries.start[position + 1]; i++) {
        ndt_cells cells = self->nodes.operands[i].record.stated.cells;
        for (size_t j = 0; j < cells.count && ndt_dimension_of(cells) == node->dimension; j++) {
            bool valid = !ndt_load_find(load, 0, cells.items[j])->fault;
            NDT_TRY(valid ? NDT_PUSH(load->arena, &sound, cells.items[j]) : NDT_OK);
        }
    }
    NDT_TRY(ndt_drop_repeats(load->arena, sound.items, &sound.count));
    return ndt_complex_measure(self->complex, (ndt_cells){sound.items, sound.count},
                               &node->measure);
}

static ndt_status study_block(const job *self, block *own) {
    ndt_lists geometries = self->nodes.geometries;
    for (size_t i = 0; i < own->count; i++) {
        NDT_TRY(NDT_APPEND(own->load.arena, &own->operands,
                           self->nodes.operands + geometries.start[own->members[i]],
                           ndt_list_size(geometries, own->members[i])));
    }
    NDT_TRY(ndt_load_operands(&own->load, own->operands.items, own->operands.count));
    NDT_TRY(ndt_find_sharing(&own->load, &self->nodes, own->members, own->count,
                             self->options.tolerance, &own->edges));
    for (size_t i = 0; i < own->count; i++) {
        NDT_TRY(measure_node(self, &own->load, own->members[i]));
    }
    return NDT_OK;
}

static ndt_status work(void *data, unsigned worker, ndt_arena *arena, void *item) {
    const job *self = data;
    block *own = item;
    (void)worker;
    ndt_arena scratch = {.context = arena->context};
    own->load =
        (ndt_load){arena, &scratch, &self->complex, .tolerance = self->options.planarity_d2p_tol};
    ndt_status status = study_block(self, own);
    ndt_arena_release(&scratch);
    own->load.scratch = own->load.arrangement.scratch = NULL;
    return status;
}

static ndt_status consume(void *data, void *item) {
    job *self = data;
    const block *own = item;
    ndt_report_faults(&own->load, own->operands.items, own->operands.count, self->faults);
    NDT_TRY(NDT_APPEND(self->arena, &self->edges, own->edges.items, own->edges.count));
    return ndt_progress(self->arena->context, ++self->consumed, self->blocks.count);
}

static int by_nodes(const void *a, const void *b) {
    const ndt_adjacency_edge *p = a, *q = b;
    return p->first != q->first ? (p->first > q->first) - (p->first < q->first)
                                : (p->second > q->second) - (p->second < q->second);
}

static ndt_status check_options(const job *self) {
    ndt_context *context = self->complex->context;
    if (self->options.dimension < -1 || self->options.dimension >= self->complex->space) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "a wall in %dD has a dimension from 0 to %d",
                        self->complex->space, self->complex->space - 1);
    }
    if (!(self->options.tolerance >= 0 && self->options.tolerance <= 1e100)) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT, "the tolerance must be from 0 to 1e100");
    }
    return ndt_check_planarity_tolerance(context, self->options.planarity_d2p_tol);
}

static ndt_status run(job *self, ndt_adjacency *made) {
    NDT_TRY(check_options(self));
    NDT_TRY(ndt_choose_nodes(self->arena, self->complex, &self->options, &self->nodes));
    NDT_TRY(find_blocks(self));
    NDT_TRY(ndt_pipeline_run(self->arena->context, &(ndt_pipeline){self, produce, work, consume}));
    if (self->edges.count > 0) {
        qsort(self->edges.items, self->edges.count, sizeof *self->edges.items, by_nodes);
    }
    *made = (ndt_adjacency){self->nodes.wall_dimension, self->nodes.list.items,
                            self->nodes.list.count, self->edges.items, self->edges.count};
    return NDT_OK;
}

ndt_status ndt_adjacency_create(const ndt_complex *complex, const ndt_adjacency_options *options,
                                ndt_adjacency **adjacency, size_t *faults) {
    *adjacency = NULL;
    *faults = 0;
    graph *made = ndt_heap_zeroed(complex->context, 1, sizeof *made);
    if (!made) {
        return NDT_OUT_OF_MEMORY;
    }
    made->arena.context = complex->context;
    job self = {&made->arena, complex, options ? *options : ndt_adjacency_defaults(),
                .faults = faults};
    ndt_status status = run(&self, &made->stated);
    if (status != NDT_OK) {
        ndt_adjacency_destroy(&made->stated);
        return status;
    }
    *adjacency = &made->stated;
    return NDT_OK;
}

void ndt_adjacency_destroy(ndt_adjacency *adjacency) {
    graph *whole = (graph *)adjacency;
    if (whole) {
        ndt_arena_release(&whole->arena);
        ndt_heap_free(whole->arena.context, whole);
    }
}
