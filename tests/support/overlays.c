#include "support/overlays.h"

void name_cell(ndt_complex *complex, const char *id, ndt_cell cell) {
    REQUIRE_OK(ndt_complex_add_feature(
        complex, &(ndt_complex_feature){.id = id, .cells = ndt_one_cell(&cell)}));
}

ndt_complex *overlay_of(const ndt_complex *input, ndt_operation operation) {
    ndt_overlay_options options = ndt_overlay_defaults();
    options.operation = operation;
    ndt_complex *result = NULL;
    size_t faults = 0;
    REQUIRE_OK(ndt_overlay(&input, 1, &options, &result, &faults));
    assert_int_equal(faults, 0);
    require_sound(result);
    return result;
}

ndt_cells feature_cells(const ndt_complex *complex, size_t position) {
    const ndt_complex_feature *feature = ndt_complex_feature_at(complex, position);
    REQUIRE(feature);
    return feature->cells;
}
