/* The checks between features, on features made of voxels, against counting those voxels. */
#include "support/buildings.h"
#include "support/reading.h"
#include "support/voxels.h"

#include <math.h>

enum {
    MOST_FEATURES = 9,
    EXTENT = MOST_FEATURES, /* its place after the features */
    MOST_VOXELS = 6 * 6 * 6 * 6,
};

typedef struct voxels {
    bool at[MOST_VOXELS];
} voxels;

/* A feature is one cell of many voxels, and perhaps one more voxel as a cell of its own. */
typedef struct world {
    fixture *test;
    voxel_grid grid;
    voxel_grid cells; /* of the cubical complex: an odd digit spans an axis, an even one does not */
    bool sheared;     /* x becomes (x + y) / 3 */
    bool forgiving;   /* of what holds no block of two voxels each way */
    int count;
    voxels bulk[MOST_FEATURES + 1], whole[MOST_FEATURES + 1];
    uint32_t extra[MOST_FEATURES + 1];
    bool has_extent;
    int verdicts;
    size_t overlaps, outside;
} world;

typedef NDT_ARRAY(char) page;

static void put(const world *self, page *text, const char *piece) {
    REQUIRE_OK(NDT_APPEND(&self->test->arena, text, piece, strlen(piece)));
}

/* A box, perhaps with a notch at its last corner. */
static void make_feature(world *self, int feature, int64_t least_width) {
    test_random *random = &self->test->random;
    const voxel_grid *grid = &self->grid;
    int64_t low[VOXEL_DIMENSIONS] = {0}, high[VOXEL_DIMENSIONS] = {0}, last = grid->side - 2;
    bool notched = random_below(random, 2);
    for (int axis = 0; axis < grid->dimension; axis++) {
        int64_t width = random_between(random, least_width, last);
        low[axis] = random_between(random, 1, last + 1 - width);
        high[axis] = low[axis] + width;
        notched &= width > 1;
    }
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        bool inside = true, in_notch = notched;
        for (int axis = 0; axis < grid->dimension; axis++) {
            int64_t digit = voxel_digit(grid, voxel, axis);
            inside &= low[axis] <= digit && digit < high[axis];
            in_notch &= digit == high[axis] - 1 || (axis == 0 && digit > low[axis]);
        }
        self->bulk[feature].at[voxel] = inside && !in_notch;
    }
    self->whole[feature] = self->bulk[feature];
    self->extra[feature] = 0;
    for (int axis = 0; axis < grid->dimension; axis++) {
        self->extra[feature] += (uint32_t)random_between(random, 1, last) * grid->strides[axis];
    }
    self->extra[feature] = random_below(random, 2) ? self->extra[feature] : NDT_NONE;
    if (self->extra[feature] != NDT_NONE) {
        self->whole[feature].at[self->extra[feature]] = true;
    }
}

static int cell_dimension(const world *self, uint32_t cell) {
    int dimension = 0;
    for (int axis = 0; axis < self->grid.dimension; axis++) {
        dimension += (int)(voxel_digit(&self->cells, cell, axis) % 2);
    }
    return dimension;
}

static void put_vertex(const world *self, page *text, uint32_t cell) {
    for (int axis = 0; axis < self->grid.dimension; axis++) {
        uint32_t value = voxel_digit(&self->cells, cell, axis) / 2 + 1;
        uint32_t second = voxel_digit(&self->cells, cell, 1) / 2 + 1;
        put(self, text,
            axis == 0 && self->sheared ? spell(self->test, "'%u/3',", value + second)
                                       : spell(self->test, "%u,", value));
    }
}

static void put_facets(const world *self, page *text, const uint32_t *numbers, uint32_t cell) {
    for (int side = 0; side < 2 * self->grid.dimension; side++) {
        uint32_t stride = self->cells.strides[side / 2];
        if (voxel_digit(&self->cells, cell, side / 2) % 2) {
            put(self, text,
                spell(self->test, "%u,", numbers[side % 2 ? cell + stride : cell - stride]));
        }
    }
}

/* Closes a list whose items each end in a comma. */
static void end_list(const world *self, page *text) {
    text->count -= text->items[text->count - 1] == ',';
    put(self, text, "],");
}

static void put_solid(const world *self, page *text, const uint32_t *numbers, const voxels *solid) {
    const voxel_grid *grid = &self->grid;
    put(self, text, "[");
    for (uint32_t voxel = 0; voxel < grid->count; voxel++) {
        uint32_t cell = 0;
        for (int axis = 0; axis < grid->dimension; axis++) {
            cell += (2 * voxel_digit(grid, voxel, axis) - 1) * self->cells.strides[axis];
        }
        for (int side = 0; solid->at[voxel] && side < 2 * grid->dimension; side++) {
            uint32_t step = grid->strides[side / 2], stride = self->cells.strides[side / 2];
            if (!solid->at[side % 2 ? voxel + step : voxel - step]) {
                put(self, text,
                    spell(self->test, "%u,", numbers[side % 2 ? cell + stride : cell - stride]));
            }
        }
    }
    end_list(self, text);
}

/* All cells of the grid below the highest, each of which gets its number. */
static void put_grid(const world *self, page *text, uint32_t *numbers) {
    for (int dimension = 0; dimension < self->grid.dimension; dimension++) {
        put(self, text, dimension == 0 ? "'vertices':[" : dimension == 1 ? "'cells':[[" : "[");
        for (uint32_t cell = 0, count = 0; cell < self->cells.count; cell++) {
            if (cell_dimension(self, cell) == dimension) {
                numbers[cell] = count++;
                put(self, text, "[");
                dimension == 0 ? put_vertex(self, text, cell)
                               : put_facets(self, text, numbers, cell);
                end_list(self, text);
            }
        }
        end_list(self, text);
    }
}

static ndt_source *open_features(const world *self, int first, int end) {
    uint32_t *numbers = NDT_NEW(&self->test->arena, uint32_t, self->cells.count);
    REQUIRE(numbers);
    page text = {0}, features = {0};
    put(self, &text, "{'type':'CellComplex','version':1,");
    put(self, &features, "'features':[");
    put_grid(self, &text, numbers);
    put(self, &text, "[");
    for (int i = first, cell = 0; i < end; i++) {
        put_solid(self, &text, numbers, &self->bulk[i]);
        put(self, &features, spell(self->test, "{'id':'%d','cells':[%d", i, cell++));
        if (self->extra[i] != NDT_NONE) {
            voxels one = {0};
            one.at[self->extra[i]] = true;
            put_solid(self, &text, numbers, &one);
            put(self, &features, spell(self->test, ",%d", cell++));
        }
        put(self, &features, i + 1 < end ? "]}," : "]}]}");
    }
    end_list(self, &text);
    end_list(self, &text);
    return open_text(self->test, spell(self->test, "%.*s%.*s", (int)text.count, text.items,
                                       (int)features.count, features.items));
}

static uint32_t corner_of(const voxel_grid *grid, uint32_t voxel, unsigned axes) {
    for (int axis = 0; axis < grid->dimension; axis++) {
        voxel += (axes >> axis & 1) * grid->strides[axis];
    }
    return voxel;
}

/* The measure of a fault, or 0 if it is forgiven. */
static double size_of(const world *self, const voxels *fault, bool forgiving) {
    int count = 0;
    bool thick = !forgiving;
    for (uint32_t voxel = 0; voxel < self->grid.count; voxel++) {
        bool block = fault->at[voxel];
        for (unsigned axes = 0; block && axes < 1U << self->grid.dimension; axes++) {
            block = fault->at[corner_of(&self->grid, voxel, axes)];
        }
        thick |= block;
        count += fault->at[voxel];
    }
    return thick ? count / (self->sheared ? 3.0 : 1.0) : 0;
}

/* The voxel that lies a hair from an error's location, upwards on the axes given. */
static uint32_t voxel_near(const world *self, const ndt_error *error, unsigned axes) {
    REQUIRE(error->location_size == self->grid.dimension);
    uint32_t voxel = 0;
    for (int axis = 0; axis < self->grid.dimension; axis++) {
        const double *at = error->location;
        double value = axis == 0 && self->sheared ? 3 * at[0] - at[1] : at[axis];
        voxel +=
            (uint32_t)floor(value + (axes >> axis & 1 ? 1e-9 : -1e-9)) * self->grid.strides[axis];
    }
    REQUIRE(voxel < self->grid.count);
    return voxel;
}

static void require_fault(const world *self, const ndt_error *error, const voxels *fault) {
    REQUIRE(error->measure > 0 && error->measure == size_of(self, fault, self->forgiving));
    for (unsigned axes = 0; axes < 1U << self->grid.dimension; axes++) {
        REQUIRE(fault->at[voxel_near(self, error, axes)]);
    }
}

/* What a feature shares with another, or has outside the extent. */
static voxels fault_between(const world *self, int feature, int other) {
    voxels fault = {0};
    for (uint32_t voxel = 0; voxel < self->grid.count; voxel++) {
        fault.at[voxel] =
            self->whole[feature].at[voxel] && self->whole[other].at[voxel] == (other != EXTENT);
    }
    return fault;
}

static ndt_status check_verdict(void *user, const ndt_verdict *verdict) {
    world *self = user;
    int feature = self->verdicts++;
    assert_string_equal(verdict->id, spell(self->test, "%d", feature));
    REQUIRE(verdict->warning_count == 0 && verdict->source == (feature > 0));
    size_t own_errors = 0; /* a feature may touch itself, and 2D has no rules by default */
    while (own_errors < verdict->error_count && verdict->errors[own_errors].code / 100 != 8) {
        own_errors++;
    }
    const ndt_error *error = verdict->errors + own_errors;
    for (int other = 0; other <= EXTENT; other++) {
        voxels fault = fault_between(self, feature, other);
        if (other == feature || (other == EXTENT ? !self->has_extent : other >= self->count) ||
            size_of(self, &fault, self->forgiving) == 0) {
            continue;
        }
        REQUIRE(error < verdict->errors + verdict->error_count);
        assert_int_equal(error->code, other == EXTENT ? NDT_OUTSIDE_EXTENT : NDT_FEATURES_OVERLAP);
        if (other != EXTENT) {
            assert_string_equal(error->path, spell(self->test, "coid=%d&&coid=%d", feature, other));
        }
        require_fault(self, error++, &fault);
        *(other == EXTENT ? &self->outside : &self->overlaps) += 1;
    }
    REQUIRE(error == verdict->errors + verdict->error_count);
    return NDT_OK;
}

/* Moves the part of `from` that hangs together with a voxel to a set of its own. */
static voxels take_part(const voxel_grid *grid, voxels *from, uint32_t seed) {
    voxels part = {0};
    uint32_t queue[2 * VOXEL_DIMENSIONS * MOST_VOXELS + 1] = {seed};
    for (size_t next = 0, end = 1; next < end; next++) {
        uint32_t voxel = queue[next];
        if (voxel < grid->count && from->at[voxel]) {
            from->at[voxel] = false;
            part.at[voxel] = true;
            for (int axis = 0; axis < grid->dimension; axis++) {
                queue[end++] = voxel + grid->strides[axis];
                queue[end++] = voxel - grid->strides[axis];
            }
        }
    }
    return part;
}

static void check_gaps(const world *self, const ndt_dataset_verdict *verdict) {
    voxels empty = {0};
    for (uint32_t voxel = 0; voxel < self->grid.count; voxel++) {
        empty.at[voxel] = !self->has_extent || self->whole[EXTENT].at[voxel];
        for (int i = 0; i < self->count; i++) {
            empty.at[voxel] &= !self->whole[i].at[voxel];
        }
    }
    take_part(&self->grid, &empty, 0);
    for (size_t i = 0; i < verdict->error_count; i++) {
        voxels gap = take_part(&self->grid, &empty, voxel_near(self, &verdict->errors[i], 0));
        require_fault(self, &verdict->errors[i], &gap);
    }
    REQUIRE(size_of(self, &empty, self->forgiving) == 0);
    assert_int_equal(verdict->comparisons->gaps.count, verdict->error_count);
}

static void check_totals(const world *self, const ndt_comparison *totals) {
    voxels all[2] = {0};
    for (int feature = 0; feature < self->count; feature++) {
        for (int other = feature + 1; other <= EXTENT - !self->has_extent; other++) {
            voxels fault = fault_between(self, feature, other);
            bool counts = size_of(self, &fault, self->forgiving) > 0;
            for (uint32_t voxel = 0; counts && voxel < self->grid.count; voxel++) {
                all[other == EXTENT].at[voxel] |= fault.at[voxel];
            }
        }
    }
    assert_int_equal(totals->compared, self->count);
    assert_int_equal(2 * totals->overlaps.count, self->overlaps);
    assert_int_equal(totals->outside.count, self->outside);
    REQUIRE(fabs(totals->overlaps.measure - size_of(self, &all[0], false)) < 1e-12);
    REQUIRE(totals->outside.measure == size_of(self, &all[1], false));
}

/* The first feature comes in a file of its own. */
static void judge_world(world *self) {
    ndt_validate_options options = ndt_validate_defaults();
    options.partition = true;
    options.overlap_tol = self->forgiving ? 0.5 : -1;
    ndt_validation *validation = NULL;
    REQUIRE_OK(
        ndt_validation_create(self->test->context, &options, check_verdict, self, &validation));
    const int ranges[][2] = {{EXTENT, EXTENT + 1}, {0, 1}, {1, self->count}};
    for (int i = !self->has_extent; i < 3; i++) {
        ndt_source *source = open_features(self, ranges[i][0], ranges[i][1]);
        REQUIRE_OK((i == 0 ? ndt_validation_set_extent : ndt_validation_add)(validation, source));
        ndt_source_close(source);
    }
    ndt_dataset_verdict verdict;
    REQUIRE_OK(ndt_validation_finish(validation, &verdict));
    REQUIRE(self->verdicts == self->count && verdict.comparison_count == 1);
    check_gaps(self, &verdict);
    check_totals(self, verdict.comparisons);
    ndt_validation_destroy(validation);
}

static void try_worlds(fixture *test, int dimension, uint32_t width, int most, int rounds) {
    for (int round = 0; round < test_rounds(rounds); round++) {
        ndt_arena_clear(&test->arena);
        ndt_context_set_threads(test->context, 1 + (unsigned)round % 2);
        world self = {test,
                      voxel_grid_make(dimension, width + 2),
                      voxel_grid_make(dimension, 2 * width + 1),
                      .sheared = round % 3 == 1,
                      .forgiving = round % 3 == 2,
                      .count = (int)random_between(&test->random, 2, most),
                      .has_extent = random_below(&test->random, 2)};
        for (int i = 0; i < self.count; i++) {
            make_feature(&self, i, 1 + self.forgiving);
        }
        make_feature(&self, EXTENT, width - 1);
        judge_world(&self);
    }
}

static void faults_are_those_of_the_voxels_in_2d(void **state) {
    try_worlds(*state, 2, 7, MOST_FEATURES, 90);
}

static void faults_are_those_of_the_voxels_in_3d(void **state) {
    try_worlds(*state, 3, 4, MOST_FEATURES, 15);
}

static void faults_are_those_of_the_voxels_in_4d(void **state) {
    try_worlds(*state, 4, 3, 3, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(faults_are_those_of_the_voxels_in_2d),
        TEST(faults_are_those_of_the_voxels_in_3d),
        TEST(faults_are_those_of_the_voxels_in_4d),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
