/* What the operations share in turning an arrangement into the features of a new complex. */
#ifndef NDT_OVERLAY_RESULT_H
#define NDT_OVERLAY_RESULT_H

#include "overlay/load.h"
#include "overlay/merge.h"

/* A feature of an input. */
typedef struct ndt_operand {
    uint32_t input;
    ndt_feature_record record;
} ndt_operand;

typedef NDT_ARRAY(ndt_operand) ndt_operands;

/* Appends the features of a complex; if it has none, one for each of its highest cells. */
ndt_status ndt_list_operands(ndt_arena *arena, const ndt_complex *complex, uint32_t input,
                             ndt_operands *operands);

/* Takes up the cells of some features, and loads them. */
ndt_status ndt_load_operands(ndt_load *load, const ndt_operand *operands, size_t count);

/* Warns of each feature that has a cell with a fault, and adds their number to `*faults`. */
void ndt_report_faults(const ndt_load *load, const ndt_operand *operands, size_t count,
                       size_t *faults);

typedef struct ndt_result {
    ndt_load *load;
    ndt_complex *complex;
    uint32_t *labels[NDT_MAX_DIMENSION + 1]; /* for ndt_merge() */
    ndt_merged merged;
    ndt_cell *cells[NDT_MAX_DIMENSION + 1];
} ndt_result;

/* Labels the cells of every dimension up to `top` by the origins that cover them. */
ndt_status ndt_result_label(ndt_result *result, int top);

/* Merges by the labels, and adds the cells to the complex. */
ndt_status ndt_result_store(ndt_result *result);

/* Both of these, leaving out the highest cells that no origin covers. */
ndt_status ndt_result_store_covered(ndt_result *result, int top);

typedef NDT_ARRAY(ndt_cell) ndt_cell_list;
typedef NDT_ARRAY(ndt_label) ndt_label_list;

/* Appends what a cell of the mosaic became, if it stayed, turned as `cover` winds around it. */
ndt_status ndt_result_image(const ndt_result *result, int dimension, ndt_cover cover,
                            ndt_cell_list *images);

/* Appends the cells that a cell of an input became, oriented like it, perhaps more than once. */
ndt_status ndt_result_images(const ndt_result *result, uint32_t input, ndt_cell cell,
                             ndt_cell_list *images);

/* Appends the operand's semantic labels, on what their cells became and with `offset` added. */
ndt_status ndt_result_labels(const ndt_result *result, const ndt_operand *operand, uint32_t offset,
                             ndt_label_list *labels);

/* Adds a feature with these cells and labels; of several labels on one cell the first counts. */
ndt_status ndt_result_add_feature(const ndt_result *result, ndt_feature_record record,
                                  ndt_cell_list cells, ndt_label_list labels);

#endif
