/* From footprints to a validated 4D model of space and time, and back to the year 1950. */
#include <ndtopo/ndtopo.h>

#include <stdio.h>

static ndt_status count_errors(void *count, const ndt_verdict *verdict) {
    *(size_t *)count += verdict->error_count;
    return NDT_OK;
}

static ndt_status read_complex(ndt_context *context, const char *path, ndt_complex **complex) {
    ndt_source *source = NULL;
    size_t faults = 0;
    ndt_status status = ndt_source_open(context, path, NULL, &source);
    status = status ? status : ndt_complex_from_source(source, NULL, complex, &faults);
    ndt_source_close(source);
    return status;
}

static ndt_status validate(const ndt_complex *complex, size_t *errors) {
    ndt_validate_options options = ndt_validate_defaults();
    options.overlaps = true;
    ndt_source *source = NULL;
    ndt_status status = ndt_complex_export_cells(complex, &source);
    status = status ? status : ndt_validate(source, &options, count_errors, errors);
    ndt_source_close(source);
    return status;
}

int main(void) {
    static const ndt_interval intervals[] = {{"0", "height"}, {"built", "removed"}};
    ndt_context *context = NULL;
    ndt_complex *footprints = NULL, *history = NULL, *year = NULL;
    ndt_slice_summary summary;
    size_t faults = 0, errors = 0;
    double total = 0;

    ndt_status status = ndt_context_create(NULL, &context);
    status =
        status ? status : read_complex(context, "docs/examples/footprints.geojson", &footprints);
    status = status ? status : ndt_extrude(footprints, intervals, 2, &history, &faults);
    status = status ? status : validate(history, &errors);
    status = status ? status : ndt_slice_at(history, 3, "1950", 0.01, &year, &summary);
    for (size_t i = 0; status == NDT_OK && i < ndt_complex_feature_count(year); i++) {
        const ndt_complex_feature *building = ndt_complex_feature_at(year, i);
        double volume = 0;
        status = ndt_complex_measure(year, building->cells, &volume);
        printf("in 1950, the %s had %g cubic metres\n", building->id, volume);
        total += volume;
    }
    if (status != NDT_OK) {
        fprintf(stderr, "%s\n", context ? ndt_context_failure(context).message : "out of memory");
    }

    ndt_complex_destroy(year);
    ndt_complex_destroy(history);
    ndt_complex_destroy(footprints);
    ndt_context_destroy(context);
    return status == NDT_OK && faults + errors == 0 && total == 576 + 256 ? 0 : 1;
}
