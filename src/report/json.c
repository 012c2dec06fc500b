#include "exact/rounding.h"
#include "report/report.h"

#include <time.h>

/* Each of these writes `before` and then a value. */
static void put_string(ndt_output *output, const char *before, const char *value) {
    ndt_output_string(output, before);
    ndt_output_quoted(output, ndt_text_of(value));
}

static void put_integer(ndt_output *output, const char *before, int64_t value) {
    ndt_output_string(output, before);
    ndt_output_integer(output, value);
}

static void put_double(ndt_output *output, const char *before, double value) {
    ndt_output_string(output, before);
    ndt_output_string(output, ndt_double_text(value).string);
}

static void put_boolean(ndt_output *output, const char *before, bool value) {
    ndt_output_string(output, before);
    ndt_output_string(output, value ? "true" : "false");
}

static void put_errors(ndt_output *output, const char *before, const ndt_error *errors,
                       size_t count) {
    ndt_output_string(output, before);
    ndt_output_string(output, "[");
    for (size_t i = 0; i < count; i++) {
        const ndt_error *error = &errors[i];
        put_integer(output, i ? ",\n   {\"code\": " : "\n   {\"code\": ", error->code);
        put_string(output, ", \"description\": ", ndt_code_name((int)error->code));
        put_string(output, ", \"id\": ", error->path);
        put_string(output, ", \"info\": ", error->info);
        if (error->dimension) {
            put_integer(output, ", \"dimension\": ", error->dimension);
        }
        if (error->measure > 0) {
            put_double(output, ", \"measure\": ", error->measure);
        }
        for (int axis = 0; axis < error->location_size; axis++) {
            put_double(output, axis ? ", " : ", \"location\": [", error->location[axis]);
        }
        ndt_output_string(output, error->location_size ? "]}" : "}");
    }
    ndt_output_string(output, "]");
}

static void put_parameters(ndt_output *output, const ndt_validate_options *options) {
    put_double(output, ",\n \"parameters\": {\"snap_tol\": ", options->snap_tol);
    put_double(output, ", \"planarity_d2p_tol\": ", options->planarity_d2p_tol);
    put_double(output, ", \"planarity_n_tol\": ", options->planarity_n_tol);
    put_double(output, ", \"overlap_tol\": ", options->overlap_tol);
    if (options->keep_going) {
        put_boolean(output, ", \"keep_going\": ", true);
    }
    if (options->overlaps) {
        put_boolean(output, ", \"overlaps\": ", true);
    }
    if (options->partition) {
        put_boolean(output, ", \"partition\": ", true);
    }
    if (options->lod) {
        put_string(output, ", \"lod\": ", options->lod);
    }
    for (size_t i = 0; i < options->ignored_count; i++) {
        put_integer(output, i ? ", " : ", \"ignored\": [", options->ignored[i]);
    }
    ndt_output_string(output, options->ignored_count ? "]}" : "}");
}

void ndt_json_report_start(const ndt_report *report) {
    char stamp[32] = "";
    time_t now = time(NULL);
    struct tm parts;
    if (gmtime_r(&now, &parts)) {
        strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    put_string(report->json,
               "{\"type\": \"val3dity_report\",\n \"ndtopo_version\": ", ndt_version());
    put_string(report->json, ",\n \"time\": ", stamp);
    put_parameters(report->json, report->options);
    ndt_output_string(report->json, ",\n \"features\": [");
}

void ndt_json_report_feature(const ndt_report *report, const ndt_verdict *verdict) {
    ndt_output *output = report->json;
    put_string(output,
               report->features.total > 1 ? ",\n  {\"id\": " : "\n  {\"id\": ", verdict->id);
    put_string(output, ", \"type\": ", verdict->type);
    uint32_t file = report->sources.items[verdict->source];
    if (file > 0) {
        put_string(output, ", \"file\": ", report->files.items[file].name);
    }
    put_boolean(output, ", \"validity\": ", verdict->error_count == 0);
    put_errors(output, ", \"errors\": ", verdict->errors, verdict->error_count);
    for (size_t i = 0; i < verdict->warning_count; i++) {
        put_string(output, i ? ", " : ", \"warnings\": [", verdict->warnings[i]);
    }
    ndt_output_string(output, verdict->warning_count ? "]}" : "}");
}

static void put_files(const ndt_report *report) {
    ndt_output *output = report->json;
    const ndt_input_file *files = report->files.items;
    put_string(output, ",\n \"input_file\": ", files ? files[0].name : "");
    put_string(output, ",\n \"input_file_type\": ", files ? files[0].format : "");
    for (size_t i = 0; files && report->files.count > 1 && i < report->files.count; i++) {
        put_string(output,
                   i ? ",\n  {\"name\": " : ",\n \"input_files\": [\n  {\"name\": ", files[i].name);
        put_string(output, ", \"type\": ", files[i].format);
        ndt_output_string(output, i + 1 < report->files.count ? "}" : "}]");
    }
}

static void put_overview(ndt_output *output, const char *before, const ndt_tally *tallies,
                         size_t count) {
    ndt_output_string(output, before);
    const char *start = "\n  {\"type\": ";
    for (size_t i = 0; i < count; i++) {
        if (tallies[i].total > 0) {
            put_string(output, start, tallies[i].type);
            put_integer(output, ", \"total\": ", tallies[i].total);
            put_integer(output, ", \"valid\": ", tallies[i].valid);
            ndt_output_string(output, "}");
            start = ",\n  {\"type\": ";
        }
    }
    ndt_output_string(output, "]");
}

static void put_total(ndt_output *output, const char *name, ndt_fault_total total) {
    put_string(output, ", ", name);
    put_integer(output, ": {\"count\": ", (int64_t)total.count);
    put_double(output, ", \"measure\": ", total.measure);
    ndt_output_string(output, "}");
}

static void put_comparisons(const ndt_report *report) {
    ndt_output *output = report->json;
    for (size_t i = 0; i < report->comparisons.count; i++) {
        const ndt_comparison *totals = &report->comparisons.items[i];
        put_string(output, i ? ",\n  {\"lod\": " : ",\n \"between_features\": [\n  {\"lod\": ",
                   totals->lod);
        put_integer(output, ", \"dimension\": ", totals->dimension);
        put_integer(output, ", \"compared\": ", (int64_t)totals->compared);
        put_integer(output, ", \"left_out\": ", (int64_t)totals->left_out);
        put_total(output, "overlaps", totals->overlaps);
        put_total(output, "gaps", totals->gaps);
        put_total(output, "outside", totals->outside);
        ndt_output_string(output, i + 1 < report->comparisons.count ? "}" : "}]");
    }
}

void ndt_json_report_end(const ndt_report *report) {
    ndt_output *output = report->json;
    ndt_output_string(output, "]");
    put_files(report);
    put_overview(output, ",\n \"features_overview\": [", report->types.items, report->types.count);
    put_overview(output, ",\n \"primitives_overview\": [", report->primitives, NDT_GEOMETRY_KINDS);
    put_comparisons(report);
    put_errors(output, ",\n \"dataset_errors\": ", report->dataset_errors.items,
               report->dataset_errors.count);
    ndt_output_string(output, ",\n \"all_errors\": [");
    const char *separator = "";
    for (int code = 0; code < NDT_CODE_LIMIT; code++) {
        if (report->codes[code].errors > 0) {
            put_integer(output, separator, code);
            separator = ", ";
        }
    }
    put_boolean(output, "],\n \"validity\": ", ndt_report_is_valid(report));
    ndt_output_string(output, "}\n");
}

void ndt_json_report_line(ndt_output *output, const ndt_verdict *verdict) {
    bool found[NDT_CODE_LIMIT] = {false};
    for (size_t i = 0; i < verdict->error_count; i++) {
        found[verdict->errors[i].code] = true;
    }
    put_string(output, "", verdict->id);
    ndt_output_string(output, " [");
    const char *separator = "";
    for (int code = 0; verdict->error_count > 0 && code < NDT_CODE_LIMIT; code++) {
        if (found[code]) {
            put_integer(output, separator, code);
            separator = ",";
        }
    }
    ndt_output_string(output, "]\n");
}
