/* Each view is projective, so what is flat stays flat. An axis that is not kept acts by how far
 * along its extent a point is, whatever its unit; and each such axis acts in a way of its own, so
 * that the corners of a cube stay apart. */
#include "modelling/camera.h"

typedef struct camera {
    const ndt_complex *complex;
    const ndt_projection *projection;
    unsigned kept; /* a bit for each axis */
    mpq_t low[NDT_MAX_DIMENSION], size[NDT_MAX_DIMENSION];
    mpq_t depth, stride; /* the latter is the whole shift of an oblique view */
    mpq_t image[NDT_MAX_DIMENSION], divisor, share, term;
} camera;

static void for_each_number(camera *self, void (*action)(mpq_ptr)) {
    mpq_ptr single[] = {self->depth, self->stride, self->divisor, self->share, self->term};
    for (size_t i = 0; i < NDT_COUNT_OF(single); i++) {
        action(single[i]);
    }
    for (int axis = 0; axis < self->complex->space; axis++) {
        action(self->low[axis]);
        action(self->size[axis]);
        action(self->image[axis]);
    }
}

static void measure_axis(camera *self, int axis) {
    ndt_number low = {0}, high = {0};
    for (uint32_t i = 0; i < ndt_complex_cell_count(self->complex, 0); i++) {
        ndt_number value = ndt_point_of(self->complex, i)[axis];
        low = i == 0 || ndt_number_compare(value, low) < 0 ? value : low;
        high = i == 0 || ndt_number_compare(value, high) > 0 ? value : high;
    }
    ndt_number_get(self->low[axis], low);
    ndt_number_get(self->size[axis], high);
    mpq_sub(self->size[axis], self->size[axis], self->low[axis]);
    mpq_mul(self->term, self->size[axis], self->depth);
    mpq_div_2exp(self->term, self->term, 1);
    if (self->kept >> axis & 1 && mpq_cmp(self->term, self->stride) > 0) {
        mpq_set(self->stride, self->term);
    }
}

/* The directions are (1, r, r^2, ...) for r = 1/2, -1/2, 2/3, -2/3 and so on. */
static void shift(camera *self, unsigned rank) {
    long numerator = rank / 2 + 1;
    mpq_set_si(self->term, rank % 2 ? -numerator : numerator, rank / 2 + 2);
    mpq_mul(self->share, self->share, self->stride);
    for (int i = 0; i < self->projection->axis_count; i++) {
        mpq_add(self->image[i], self->image[i], self->share);
        mpq_mul(self->share, self->share, self->term);
    }
}

/* Each further axis counts twice as much. */
static void recede(camera *self, unsigned rank) {
    mpq_set_ui(self->term, 1, 1);
    mpq_sub(self->term, self->term, self->share);
    mpq_mul(self->term, self->term, self->depth);
    mpq_mul_2exp(self->term, self->term, rank);
    mpq_add(self->divisor, self->divisor, self->term);
}

static void find_image(camera *self, const ndt_number *point) {
    const ndt_projection *projection = self->projection;
    for (int i = 0; i < projection->axis_count; i++) {
        ndt_number_get(self->image[i], point[projection->axes[i]]);
    }
    mpq_set_ui(self->divisor, 1, 1);
    unsigned rank = 0;
    for (int axis = 0; projection->view != NDT_VIEW_DROP && axis < self->complex->space; axis++) {
        if (!(self->kept >> axis & 1) && mpq_sgn(self->size[axis]) > 0) {
            ndt_number_get(self->share, point[axis]);
            mpq_sub(self->share, self->share, self->low[axis]);
            mpq_div(self->share, self->share, self->size[axis]);
            (projection->view == NDT_VIEW_OBLIQUE ? shift : recede)(self, rank++);
        }
    }
    for (int i = 0; projection->view == NDT_VIEW_PERSPECTIVE && i < projection->axis_count; i++) {
        mpq_ptr centre = self->term;
        mpq_div_2exp(centre, self->size[projection->axes[i]], 1);
        mpq_add(centre, centre, self->low[projection->axes[i]]);
        mpq_sub(self->image[i], self->image[i], centre);
        mpq_div(self->image[i], self->image[i], self->divisor);
        mpq_add(self->image[i], self->image[i], centre);
    }
}

static ndt_status check_axes(camera *self) {
    ndt_context *context = self->complex->context;
    const ndt_projection *projection = self->projection;
    if (projection->axis_count < 2 || projection->view > NDT_VIEW_PERSPECTIVE) {
        return NDT_FAIL(context, NDT_BAD_ARGUMENT,
                        "a projection needs a view and two axes or more");
    }
    for (int i = 0; i < projection->axis_count; i++) {
        int axis = projection->axes[i];
        if (axis < 0 || axis >= self->complex->space) {
            return NDT_FAIL(context, NDT_BAD_ARGUMENT, "there is no axis %d in %dD", axis,
                            self->complex->space);
        }
        if (self->kept >> axis & 1) {
            return NDT_FAIL(context, NDT_BAD_ARGUMENT, "axis %d is kept twice", axis);
        }
        self->kept |= 1U << axis;
    }
    return NDT_OK;
}

ndt_status ndt_project_vertices(ndt_arena *arena, const ndt_complex *complex,
                                const ndt_projection *projection, ndt_number **points) {
    camera self = {complex, .projection = projection};
    ndt_number depth = ndt_number_decimal(1, 0);
    NDT_TRY(check_axes(&self));
    NDT_TRY(projection->depth ? ndt_point_from_texts(arena, &projection->depth, 1, &depth)
                              : NDT_OK);
    if (ndt_number_sign(depth) < 0) {
        return NDT_FAIL(complex->context, NDT_BAD_ARGUMENT, "the depth must not be negative");
    }
    uint32_t count = ndt_complex_cell_count(complex, 0);
    ndt_number *next = *points = NDT_NEW(arena, ndt_number, count * (size_t)projection->axis_count);
    ndt_status status = next ? NDT_OK : NDT_OUT_OF_MEMORY;
    for_each_number(&self, mpq_init);
    ndt_number_get(self.depth, depth);
    for (int axis = 0; axis < complex->space; axis++) {
        measure_axis(&self, axis);
    }
    for (uint32_t vertex = 0; status == NDT_OK && vertex < count; vertex++) {
        find_image(&self, ndt_point_of(complex, vertex));
        for (int i = 0; status == NDT_OK && i < projection->axis_count; i++) {
            status = ndt_number_from_rational(arena, self.image[i], next++);
        }
    }
    for_each_number(&self, mpq_clear);
    return status;
}
