/* A sweep, and a step. The overlay of the ends is stacked in three layers: the low end, a middle
 * that holds both or lies in both, and the high end. Since each layer nests with the next, their
 * boundaries cannot cross where they meet. The *levels* that bound the layers are hyperplanes, and
 * in a sweep the inner two are tilted: what is added rises from below, and what is taken away sinks
 * from above.
 *
 * The facets are the cells that come or go at a level, and the walls between levels. A level cuts
 * only the walls that touch something which changes there. */
#include "modelling/link_stages.h"

#include <math.h>

enum {
    LAYER_COUNT = 3,
    LEVEL_COUNT = 4,
    MOST_OPERANDS = 3,
};

static ndt_status make_box(ndt_linker *linker, ndt_complex **complex) {
    ndt_link_box box = ndt_link_box_of(linker->ends[NDT_LOW_END]);
    ndt_link_box other = ndt_link_box_of(linker->ends[NDT_HIGH_END]);
    for (int k = 0; k < linker->dimension; k++) {
        double least = fmin(box.least[k], other.least[k]), most = fmax(box.most[k], other.most[k]);
        double margin = ldexp(1, ilogb(most - least) - 3); /* a power of two keeps numbers short */
        box.least[k] = (floor(least / margin) - 1) * margin;
        box.most[k] = (ceil(most / margin) + 1) * margin;
    }
    ndt_cell cell;
    NDT_TRY(ndt_link_create(linker, linker->dimension, complex));
    return ndt_complex_add_box(*complex, box.least, box.most, &cell);
}

static ndt_status arrange(ndt_result *result, uint32_t operand_count, int dimension) {
    ndt_load *load = result->load;
    ndt_chain filled;
    for (uint32_t i = 0; i < operand_count; i++) {
        NDT_TRY(ndt_load_want(load, i, ndt_cell_at(dimension, 0)));
    }
    NDT_TRY(ndt_load_pieces(load));
    NDT_TRY(ndt_load_chain(load, dimension, &filled));
    NDT_TRY(ndt_arrange(&load->arrangement, dimension, filled, (ndt_chain){0}));
    NDT_TRY(ndt_load_judge(load, dimension));
    return ndt_result_store_covered(result, dimension);
}

ndt_status ndt_link_overlay(ndt_linker *linker, bool boxed, ndt_subdivision cut[NDT_END_COUNT]) {
    ndt_complex *box = NULL;
    NDT_TRY(boxed ? make_box(linker, &box) : NDT_OK);
    const ndt_complex *operands[MOST_OPERANDS] = {linker->ends[0], linker->ends[1], box};
    ndt_load load = {&linker->arena, &linker->scratch, operands, .tolerance = linker->tolerance};
    ndt_result result = {.load = &load};
    NDT_TRY(ndt_link_create(linker, linker->dimension, &result.complex));
    NDT_TRY(arrange(&result, NDT_END_COUNT + boxed, linker->dimension));
    ndt_cell_list pieces = {0};
    for (uint32_t side = 0; side < NDT_END_COUNT; side++) {
        cut[side] = (ndt_subdivision){result.complex, result.complex->features.count};
        for (int k = 0; k <= linker->dimension; k++) {
            for (uint32_t i = 0; i < ndt_complex_cell_count(operands[side], k); i++) {
                pieces.count = 0;
                NDT_TRY(ndt_result_images(&result, side, ndt_cell_at(k, i), &pieces));
                NDT_TRY(ndt_link_add_pieces(result.complex, pieces));
            }
        }
    }
    return NDT_OK;
}

typedef struct sweep {
    ndt_linker *linker;
    const ndt_complex *overlay;
    uint32_t cell_count;
    uint8_t *layers;                     /* for each highest cell, a bit for each that holds it */
    ndt_cell_flags changed[LAYER_COUNT]; /* what touches a change, at the two inner levels */
    ndt_copier levels[LEVEL_COUNT];
    uint32_t *walls[LAYER_COUNT][NDT_MAX_DIMENSION]; /* by the level at which they start */
} sweep;

static bool is_in_layer(unsigned layers, int layer) {
    return layers >> layer & 1;
}

static bool changes_at(unsigned layers, int level) {
    return is_in_layer(layers, level - 1) != is_in_layer(layers, level);
}

static ndt_status assign_layers(sweep *self, const ndt_subdivision *cut, ndt_middle middle) {
    ndt_linker *linker = self->linker;
    self->layers = NDT_NEW_ZEROED(&linker->arena, uint8_t, self->cell_count);
    if (!self->layers) {
        return NDT_OUT_OF_MEMORY;
    }
    for (int side = 0; side < NDT_END_COUNT; side++) {
        ndt_cells cells =
            ndt_link_pieces(cut[side], linker->ends[side], ndt_cell_at(linker->dimension, 0));
        for (size_t i = 0; i < cells.count; i++) {
            self->layers[cells.items[i].index] |= (uint8_t)(1U << 2 * side);
        }
    }
    for (uint32_t i = 0; i < self->cell_count; i++) {
        bool is_common = is_in_layer(self->layers[i], 0) && is_in_layer(self->layers[i], 2);
        self->layers[i] |= middle != NDT_COMMON_PART || is_common ? 1U << 1 : 0;
    }
    return NDT_OK;
}

/* The heights between which something changes at a level. */
typedef struct reach {
    bool any;
    ndt_number least, most;
} reach;

static ndt_status find_changes(sweep *self, int level, reach *heights) {
    int dimension = self->linker->dimension;
    ndt_cell_flags *changed = &self->changed[level];
    NDT_TRY(ndt_cell_flags_create(&self->linker->arena, self->overlay, changed));
    for (uint32_t i = 0; i < self->cell_count; i++) {
        changed->of[dimension][i] = changes_at(self->layers[i], level);
    }
    ndt_cell_flags_close(changed, self->overlay);
    *heights = (reach){0};
    for (uint32_t v = 0; v < ndt_complex_cell_count(self->overlay, 0); v++) {
        ndt_number height = ndt_point_of(self->overlay, v)[dimension - 1];
        if (!changed->of[0][v]) {
            continue;
        }
        if (!heights->any || ndt_number_compare(height, heights->least) < 0) {
            heights->least = height;
        }
        if (!heights->any || ndt_number_compare(height, heights->most) > 0) {
            heights->most = height;
        }
        heights->any = true;
    }
    return NDT_OK;
}

/* Rounds towards 0, to a multiple of 1 / `scale`. */
static void truncate_to(mpq_t value, const mpz_t scale) {
    mpz_mul(mpq_numref(value), mpq_numref(value), scale);
    mpz_tdiv_q(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set(mpq_denref(value), scale);
    mpq_canonicalize(value);
}

/* A power of ten that leaves a number about three digits. */
static void choose_scale(mpz_t scale, const mpq_t value) {
    size_t above = mpz_sizeinbase(mpq_numref(value), 10);
    size_t below = mpz_sizeinbase(mpq_denref(value), 10) + 3;
    mpz_ui_pow_ui(scale, 10, below > above ? below - above : 0);
}

/* The ramp that climbs over about a `span` of hundredths between two heights. Its
 * numbers are short decimals, so that a vertex on a grid stays on one. */
static ndt_status tilt(ndt_arena *arena, ndt_number from, ndt_number to, const int span[2],
                       ndt_ramp *ramp) {
    mpq_t start, slope, offset;
    mpz_t scale;
    mpq_inits(start, slope, offset, NULL);
    mpz_init(scale);
    ndt_number_get(start, from);
    ndt_number_get(slope, to);
    mpq_sub(slope, slope, start);
    ndt_number_get(offset, ndt_number_decimal(span[1] - span[0], 2));
    mpq_div(slope, offset, slope);
    choose_scale(scale, slope);
    truncate_to(slope, scale);
    ndt_number_get(offset, ndt_number_decimal(span[0], 2));
    mpq_mul(start, start, slope);
    mpq_sub(offset, offset, start);
    mpz_set_ui(scale, 1000);
    truncate_to(offset, scale);
    ndt_status status = ndt_number_from_rational(arena, offset, &ramp->offset);
    if (status == NDT_OK) {
        status = ndt_number_from_rational(arena, slope, &ramp->slope);
    }
    mpq_clears(start, slope, offset, NULL);
    mpz_clear(scale);
    return status;
}

/* Each inner level has half of the new axis, or all of it if the other changes nothing. */
static ndt_status place_levels(sweep *self, ndt_middle middle) {
    reach heights[LAYER_COUNT];
    NDT_TRY(find_changes(self, 1, &heights[1]));
    NDT_TRY(find_changes(self, 2, &heights[2]));
    for (int level = 1; level <= 2; level++) {
        const int span[2] = {level == 2 && heights[1].any ? 51 : 2,
                             level == 1 && heights[2].any ? 49 : 98};
        ndt_ramp ramp = {.offset = ndt_number_decimal(span[level == 1], 2)};
        reach own = heights[level];
        if (own.any && middle != NDT_BOX_AROUND) {
            bool adds = (level == 1) == (middle == NDT_BOTH_ENDS);
            NDT_TRY(tilt(&self->linker->arena, adds ? own.least : own.most,
                         adds ? own.most : own.least, span, &ramp));
        }
        NDT_TRY(ndt_link_lift(self->linker, self->overlay, ramp, &self->levels[level]));
    }
    return NDT_OK;
}

static int next_level(const sweep *self, ndt_cell cell, int level) {
    do {
        level++;
    } while (level < LAYER_COUNT && !self->changed[level].of[cell.dimension][cell.index]);
    return level;
}

/* Appends the wall over a cell, from a level to the next that cuts it. */
static ndt_status add_wall(sweep *self, ndt_cell cell, int level, ndt_cell_list *walls) {
    uint32_t *known = &self->walls[level][cell.dimension][cell.index];
    ndt_cell wall = ndt_cell_at(cell.dimension + 1, *known);
    if (*known == NDT_NONE) {
        int top = next_level(self, cell, level);
        ndt_cells sides = cell.dimension > 0 ? ndt_facets_of(self->overlay, cell) : (ndt_cells){0};
        ndt_cell_list facets = {0};
        NDT_TRY(ndt_link_append(&self->levels[level], cell, &facets));
        NDT_TRY(ndt_link_append(&self->levels[top], cell, &facets));
        for (size_t i = 0; i < sides.count; i++) {
            for (int at = level; at < top; at = next_level(self, sides.items[i], at)) {
                NDT_TRY(add_wall(self, sides.items[i], at, &facets));
            }
        }
        NDT_TRY(ndt_link_enclose(self->linker, cell.dimension + 1, facets, &wall));
        *known = wall.index;
    }
    return NDT_PUSH(&self->linker->arena, walls, wall);
}

static ndt_status add_walls(sweep *self) {
    ndt_linker *linker = self->linker;
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        for (int k = 0; k < linker->dimension; k++) {
            self->walls[layer][k] =
                NDT_NEW_UNSET(&linker->arena, ndt_complex_cell_count(self->overlay, k));
            NDT_TRY(self->walls[layer][k] ? NDT_OK : NDT_OUT_OF_MEMORY);
        }
    }
    uint32_t count = ndt_complex_cell_count(self->overlay, linker->dimension - 1);
    uint8_t *bounded =
        NDT_NEW_ZEROED(&linker->arena, uint8_t, count); /* layers, on one side only */
    if (!bounded) {
        return NDT_OUT_OF_MEMORY;
    }
    for (uint32_t i = 0; i < self->cell_count; i++) {
        ndt_cells facets = ndt_facets_of(self->overlay, ndt_cell_at(linker->dimension, i));
        for (size_t j = 0; j < facets.count; j++) {
            bounded[facets.items[j].index] ^= self->layers[i];
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        ndt_cell facet = ndt_cell_at(linker->dimension - 1, i);
        for (int level = 0; level < LAYER_COUNT; level = next_level(self, facet, level)) {
            NDT_TRY(is_in_layer(bounded[i], level) ? add_wall(self, facet, level, &linker->facets)
                                                   : NDT_OK);
        }
    }
    return NDT_OK;
}

ndt_status ndt_link_sweep(ndt_linker *linker, const ndt_subdivision cut[NDT_END_COUNT],
                          ndt_middle middle) {
    sweep self = {linker, cut->complex,
                  .cell_count = ndt_complex_cell_count(cut->complex, linker->dimension)};
    NDT_TRY(assign_layers(&self, cut, middle));
    NDT_TRY(ndt_link_cap(linker, NDT_LOW_END, cut[NDT_LOW_END], &self.levels[0]));
    NDT_TRY(ndt_link_cap(linker, NDT_HIGH_END, cut[NDT_HIGH_END], &self.levels[LAYER_COUNT]));
    NDT_TRY(place_levels(&self, middle));
    for (uint32_t i = 0; i < self.cell_count; i++) {
        for (int level = 1; level <= 2; level++) {
            if (changes_at(self.layers[i], level)) {
                NDT_TRY(ndt_link_append(&self.levels[level], ndt_cell_at(linker->dimension, i),
                                        &linker->facets));
            }
        }
    }
    return add_walls(&self);
}
