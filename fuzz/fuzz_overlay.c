/* Cells with any corners on a small grid, so also collapsed, bent and crossed ones, in 1D to 4D. A
 * result must be a sound map, and an overlay of it must find no fault and keep every measure. */
#include "harness.h"

#include "support/overlays.h"

typedef struct script {
    const uint8_t *bytes;
    size_t size;
} script;

static int take(script *input, int below) {
    if (input->size == 0) {
        return 0;
    }
    input->size--;
    return *input->bytes++ % below;
}

/* The complex may refuse a shape; the others are enough. */
static void add_shape(script *input, ndt_complex *complex, int dimension) {
    int space = ndt_complex_space(complex), kind = take(input, dimension == 2 ? 4 : 3);
    int counts[] = {dimension + 1, 2, 1 << dimension, 7};
    double corners[16 * 4];
    for (int i = 0; i < counts[kind] * space; i++) {
        corners[i] = take(input, 4);
    }
    ndt_cell cell;
    (void)(kind == 0   ? ndt_complex_add_simplex(complex, dimension, corners, &cell)
           : kind == 1 ? ndt_complex_add_box(complex, corners, corners + space, &cell)
           : kind == 2 ? ndt_complex_add_cube(complex, dimension, corners, &cell)
                       : ndt_complex_add_polygon(complex, corners, 7, &cell));
}

static void check_result(ndt_complex *result) {
    require_sound(result);
    ndt_complex *again = overlay_of(result, NDT_OVERLAY);
    for (size_t i = 0; i < ndt_complex_feature_count(result); i++) {
        ndt_cells cells = feature_cells(result, i);
        if (cells.count > 0 && cells.items[0].dimension == ndt_complex_space(result)) {
            REQUIRE(measure_of(result, cells) == measure_of(again, feature_cells(again, i)));
        }
    }
    ndt_complex_destroy(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    void *state = NULL;
    REQUIRE(fixture_set_up(&state) == 0);
    script input = {data, size};
    int space = 1 + take(&input, 4), dimension = space - take(&input, space),
        choice = take(&input, 5);
    ndt_complex *complex = new_complex(state, space), *result = NULL;
    for (int shapes = 0; input.size > 0 && shapes < (space < 4 ? 6 : 2); shapes++) {
        add_shape(&input, complex, dimension);
    }
    size_t faults = 0;
    if (choice <= NDT_DIFFERENCE) {
        ndt_overlay_options options = {(ndt_operation)choice, 0.3};
        REQUIRE_OK(ndt_overlay((const ndt_complex *[]){complex}, 1, &options, &result, &faults));
        check_result(result);
    } else {
        REQUIRE_OK(ndt_build(complex, NULL, &result, &faults));
        require_sound(result);
    }
    ndt_complex_destroy(result);
    ndt_complex_destroy(complex);
    fixture_tear_down(&state);
    return 0;
}
