/* Extrusion, one axis at a time. Bounds become their ranks among all bounds on the axis, so the
 * prisms are found with small integers alone. Each feature then takes those over its own cells
 * and within its own stretch. */
#include "modelling/extrude.h"

#include "base/sort.h"
#include "complex/copy.h"

enum {
    GROUND,
    WALL,
    ROOF
};

static const char block_surfaces[] =
    "[{\"type\":\"GroundSurface\"},{\"type\":\"WallSurface\"},{\"type\":\"RoofSurface\"}]";

typedef NDT_ARRAY(ndt_label) label_list;

static int by_number(const void *numbers, uint32_t a, uint32_t b) {
    return ndt_number_compare(((const ndt_number *)numbers)[a], ((const ndt_number *)numbers)[b]);
}

/* Lists the distinct bounds as the heights, and gives each feature's stretch among them. */
static ndt_status rank_bounds(ndt_prisms *prisms, const ndt_number *bounds, size_t features,
                              ndt_stretch *stretches) {
    uint32_t count = 2 * (uint32_t)features, *order = ndt_sets_create(prisms->arena, count);
    ndt_number *heights = NDT_NEW(prisms->arena, ndt_number, count);
    NDT_TRY(order && heights ? ndt_sort(prisms->arena, order, count, by_number, bounds)
                             : NDT_OUT_OF_MEMORY);
    for (uint32_t i = 0, rank = 0; i < count; i++) {
        rank += i > 0 && by_number(bounds, order[i - 1], order[i]) != 0;
        heights[rank] = bounds[order[i]];
        ndt_stretch *stretch = &stretches[order[i] / 2];
        *(order[i] % 2 ? &stretch->high : &stretch->low) = rank;
    }
    prisms->heights = heights;
    return NDT_OK;
}

static ndt_status label_prisms(const ndt_prisms *prisms, ndt_cells cells, ndt_stretch stretch,
                               uint32_t surface, label_list *labels) {
    ndt_prism_list over = {0};
    NDT_TRY(ndt_prisms_over(prisms, cells, stretch, &over));
    for (size_t i = 0; i < over.count; i++) {
        NDT_TRY(NDT_PUSH(prisms->arena, labels, (ndt_label){over.items[i], surface}));
    }
    return NDT_OK;
}

static ndt_status label_block(const ndt_prisms *prisms, ndt_cell face, ndt_stretch stretch,
                              label_list *labels) {
    ndt_cuts cuts = ndt_cuts_within(prisms, face, stretch);
    const ndt_label ends[] = {{ndt_cell_at(2, cuts.items[0].copy), GROUND},
                              {ndt_cell_at(2, cuts.items[cuts.count - 1].copy), ROOF}};
    NDT_TRY(NDT_APPEND(prisms->arena, labels, ends, 2));
    return label_prisms(prisms, ndt_facets_of(prisms->base, face), stretch, WALL, labels);
}

static ndt_status relabel(const ndt_prisms *prisms, ndt_stretch stretch,
                          ndt_complex_feature *feature) {
    label_list labels = {0};
    for (size_t i = 0; i < feature->label_count; i++) {
        const ndt_label *label = &feature->labels[i];
        NDT_TRY(label_prisms(prisms, ndt_one_cell(&label->cell), stretch, label->surface, &labels));
    }
    if (prisms->base->space == 2 && ndt_dimension_of(feature->cells) == 2 && labels.count == 0) {
        feature->surfaces = block_surfaces;
        feature->lod = feature->lod ? feature->lod : "1";
        for (size_t i = 0; i < feature->cells.count; i++) {
            NDT_TRY(label_block(prisms, feature->cells.items[i], stretch, &labels));
        }
    }
    feature->labels = labels.items;
    feature->label_count = labels.count;
    return NDT_OK;
}

static ndt_status carry_feature(const ndt_prisms *prisms, ndt_feature_record record,
                                ndt_stretch stretch) {
    ndt_arena_mark mark = ndt_arena_here(prisms->arena);
    ndt_prism_list cells = {0};
    NDT_TRY(relabel(prisms, stretch, &record.stated));
    NDT_TRY(ndt_prisms_over(prisms, record.stated.cells, stretch, &cells));
    record.stated.cells = (ndt_cells){cells.items, cells.count};
    record.stated.geometry =
        ndt_dimension_of(record.stated.cells) == 3 ? ndt_geometry_kind_name(NDT_SOLID) : NULL;
    NDT_TRY(ndt_complex_store_feature(prisms->made, &record));
    ndt_arena_rewind(prisms->arena, mark);
    return NDT_OK;
}

static ndt_status add_axis(ndt_prisms *prisms, const ndt_feature_record *features, size_t count,
                           const ndt_number *bounds) {
    ndt_stretch *stretches = NDT_NEW_ZEROED(prisms->arena, ndt_stretch, count);
    NDT_TRY(stretches ? rank_bounds(prisms, bounds, count, stretches) : NDT_OUT_OF_MEMORY);
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_prisms_ask(prisms, features[i].stated.cells, stretches[i]));
    }
    NDT_TRY(ndt_prisms_make(prisms));
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(carry_feature(prisms, features[i], stretches[i]));
    }
    return NDT_OK;
}

/* Leaves the latest complex in `*result`, even after a failure. */
static ndt_status add_axes(const ndt_complex *input, const ndt_extrudable *found, size_t count,
                           ndt_complex **result) {
    ndt_status status = NDT_OK;
    for (size_t axis = 0; status == NDT_OK && axis < count; axis++) {
        ndt_arena arena = {.context = input->context};
        ndt_complex *before = *result;
        const ndt_complex *base = before ? before : input;
        status = ndt_complex_create_in(base, base->space + 1, result);
        if (status == NDT_OK) {
            status = add_axis(&(ndt_prisms){&arena, base, .made = *result},
                              before ? before->features.items : found->features.items,
                              found->features.count, found->bounds[axis]);
        }
        ndt_arena_release(&arena);
        ndt_complex_destroy(before);
    }
    return status;
}

ndt_status ndt_extrude(const ndt_complex *input, const ndt_interval *intervals, size_t count,
                       ndt_complex **result, size_t *faults) {
    *result = NULL;
    *faults = 0;
    if (count == 0 || count > (size_t)(NDT_MAX_DIMENSION - input->space)) {
        return NDT_FAIL(
            input->context, NDT_BAD_ARGUMENT,
            "%zu axes cannot be added to %d; it takes one at least, and %d in all at most", count,
            input->space, NDT_MAX_DIMENSION);
    }
    ndt_arena arena = {.context = input->context};
    ndt_extrudable found = {0};
    ndt_status status = ndt_find_extrudable(&arena, input, intervals, count, &found, faults);
    status = status == NDT_OK ? add_axes(input, &found, count, result) : status;
    ndt_arena_release(&arena);
    if (status != NDT_OK) {
        ndt_complex_destroy(*result);
        *result = NULL;
    }
    return status;
}
