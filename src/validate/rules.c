#include "validate/rules.h"

#include "triangulate/flat.h"

#include <math.h>

ndt_validate_options ndt_validate_defaults(void) {
    return (ndt_validate_options){
        .snap_tol = 0.001, .planarity_d2p_tol = 0.01, .planarity_n_tol = 20, .overlap_tol = -1};
}

static ndt_status check_range(ndt_context *context, const char *name, double value, double most,
                              const char *most_text) {
    if (value >= 0 && value <= most) {
        return NDT_OK;
    }
    return NDT_FAIL(context, NDT_BAD_ARGUMENT, "%s must be from 0 to %s", name, most_text);
}

ndt_status ndt_validate_check_options(ndt_context *context, const ndt_validate_options *options) {
    NDT_TRY(check_range(context, "snap_tol", options->snap_tol, 1e100, "1e100"));
    NDT_TRY(ndt_check_planarity_tolerance(context, options->planarity_d2p_tol));
    NDT_TRY(check_range(context, "planarity_n_tol", options->planarity_n_tol, 180, "180 degrees"));
    if (!(options->overlap_tol < 0)) {
        NDT_TRY(check_range(context, "overlap_tol", options->overlap_tol, 1e100, "1e100"));
    }
    for (size_t i = 0; i < options->ignored_count; i++) {
        int code = options->ignored[i];
        if (!ndt_code_name(code) || code >= NDT_INVALID_INPUT_FILE) {
            return NDT_FAIL(context, NDT_BAD_ARGUMENT,
                            "%d cannot be ignored: it is not the code of a geometric error", code);
        }
    }
    return NDT_OK;
}

ndt_status ndt_rules_prepare(ndt_arena *arena, const ndt_validate_options *options,
                             const ndt_dataset *dataset, ndt_rules *rules) {
    NDT_TRY(ndt_validate_check_options(arena->context, options));
    *rules = (ndt_rules){.options = *options,
                         .snaps = ndt_snaps_in(options, dataset),
                         .holds = ndt_seeks_overlaps(options),
                         .least_cosine = cos(options->planarity_n_tol * M_PI / 180)};
    for (size_t i = 0; i < options->ignored_count; i++) {
        rules->ignored[options->ignored[i]] = true;
    }
    NDT_TRY(ndt_number_from_double(arena, options->snap_tol, &rules->snap_tol));
    return ndt_number_from_double(arena, NDT_MAX(options->overlap_tol, 0), &rules->overlap_tol);
}
