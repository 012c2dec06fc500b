#include "report/report.h"

#include <inttypes.h>

ndt_status ndt_report_create(ndt_context *context, const ndt_validate_options *options,
                             const char *json_path, ndt_report **report) {
    *report = NULL;
    ndt_report *made = ndt_heap_zeroed(context, 1, sizeof *made);
    if (!made) {
        return NDT_OUT_OF_MEMORY;
    }
    made->arena.context = context;
    made->options = options;
    for (int kind = 0; kind < NDT_GEOMETRY_KINDS; kind++) {
        made->primitives[kind].type = ndt_geometry_kind_name((ndt_geometry_kind)kind);
    }
    ndt_status status = json_path ? ndt_output_open(context, json_path, &made->json) : NDT_OK;
    if (status != NDT_OK) {
        ndt_report_destroy(made);
        return status;
    }
    if (made->json) {
        ndt_json_report_start(made);
    }
    *report = made;
    return NDT_OK;
}

void ndt_report_destroy(ndt_report *report) {
    if (report) {
        ndt_output_discard(report->json);
        ndt_output_discard(report->echo);
        ndt_arena_release(&report->arena);
        ndt_heap_free(report->arena.context, report);
    }
}

ndt_status ndt_report_echo(ndt_report *report) {
    return report->echo ? NDT_OK : ndt_output_open(report->arena.context, "-", &report->echo);
}

/* Replaces a string with a copy that lasts as long as the report. */
static ndt_status keep(ndt_report *report, const char **string) {
    *string = ndt_text_string(&report->arena, ndt_text_of(*string));
    return *string ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_report_add_file(ndt_report *report, const char *name, const char *format) {
    ndt_input_file file = {name, format ? format : "unknown"};
    NDT_TRY(keep(report, &file.name));
    NDT_TRY(keep(report, &file.format));
    if (format) {
        NDT_TRY(NDT_PUSH(&report->arena, &report->sources, (uint32_t)report->files.count));
    }
    return NDT_PUSH(&report->arena, &report->files, file);
}

static void count(ndt_tally *tally, bool valid) {
    tally->total++;
    tally->valid += valid;
}

static ndt_status count_type(ndt_report *report, const char *type, bool valid) {
    uint32_t item = ndt_names_find(&report->type_names, ndt_text_of(type));
    if (item == NDT_NONE) {
        NDT_TRY(keep(report, &type));
        NDT_TRY(ndt_names_intern(&report->arena, &report->type_names, ndt_text_of(type),
                                 (uint32_t)report->types.count, &item));
        NDT_TRY(NDT_PUSH(&report->arena, &report->types, (ndt_tally){.type = type}));
    }
    count(&report->types.items[item], valid);
    return NDT_OK;
}

static ndt_status keep_error(ndt_report *report, ndt_error *error) {
    NDT_TRY(keep(report, &error->path));
    NDT_TRY(keep(report, &error->info));
    error->location = ndt_arena_copy(&report->arena, error->location, (size_t)error->location_size,
                                     sizeof *error->location);
    return error->location ? NDT_OK : NDT_OUT_OF_MEMORY;
}

static ndt_status keep_example(ndt_report *report, const ndt_verdict *verdict,
                               const ndt_error *error) {
    ndt_example example = {verdict->id, report->sources.items[verdict->source], *error};
    NDT_TRY(keep(report, &example.feature));
    NDT_TRY(keep_error(report, &example.error));
    return NDT_PUSH(&report->arena, &report->examples, example);
}

static ndt_status count_errors(ndt_report *report, const ndt_verdict *verdict) {
    for (size_t i = 0; i < verdict->error_count; i++) {
        ndt_code_tally *tally = &report->codes[verdict->errors[i].code];
        bool first_here = tally->latest_feature != report->features.total;
        if (first_here && (tally->features == 0 || report->examples.count < NDT_EXAMPLE_COUNT)) {
            NDT_TRY(keep_example(report, verdict, &verdict->errors[i]));
        }
        tally->latest_feature = report->features.total;
        tally->features += first_here;
        tally->errors++;
        report->error_count++;
    }
    for (size_t i = 0; i < verdict->warning_count; i++) {
        const char *warning = verdict->warnings[i];
        if (report->warning_count++ < NDT_EXAMPLE_COUNT) {
            NDT_TRY(keep(report, &warning));
            NDT_TRY(NDT_PUSH(&report->arena, &report->warnings, warning));
        }
    }
    return NDT_OK;
}

ndt_status ndt_report_add_verdict(ndt_report *report, const ndt_verdict *verdict) {
    if (verdict->source >= report->sources.count) {
        return NDT_FAIL(report->arena.context, NDT_BAD_ARGUMENT, "a verdict came before its file");
    }
    count(&report->features, verdict->error_count == 0);
    NDT_TRY(count_type(report, verdict->type, verdict->error_count == 0));
    for (size_t i = 0; i < verdict->primitive_count; i++) {
        count(&report->primitives[verdict->primitives[i].kind], verdict->primitives[i].valid);
    }
    NDT_TRY(count_errors(report, verdict));
    if (report->echo) {
        ndt_json_report_line(report->echo, verdict);
        ndt_output_flush(report->echo);
        NDT_TRY(ndt_output_status(report->echo));
    }
    if (report->json) {
        ndt_json_report_feature(report, verdict);
        NDT_TRY(ndt_output_status(report->json));
    }
    return NDT_OK;
}

ndt_status ndt_report_add_dataset(ndt_report *report, const ndt_dataset_verdict *verdict) {
    for (size_t i = 0; i < verdict->error_count; i++) {
        ndt_error error = verdict->errors[i];
        NDT_TRY(keep_error(report, &error));
        NDT_TRY(NDT_PUSH(&report->arena, &report->dataset_errors, error));
        report->codes[error.code].errors++;
    }
    for (size_t i = 0; i < verdict->comparison_count; i++) {
        ndt_comparison comparison = verdict->comparisons[i];
        NDT_TRY(keep(report, &comparison.lod));
        NDT_TRY(NDT_PUSH(&report->arena, &report->comparisons, comparison));
    }
    report->bystanders += verdict->bystanders;
    return NDT_OK;
}

static ndt_status add_dataset_error(ndt_report *report, ndt_code code, const char *path,
                                    const char *info) {
    if (!path || !info) {
        return NDT_OUT_OF_MEMORY;
    }
    report->codes[code].errors++;
    return NDT_PUSH(&report->arena, &report->dataset_errors,
                    (ndt_error){.code = code, .path = path, .info = info});
}

ndt_status ndt_report_add_failure(ndt_report *report, ndt_failure failure) {
    ndt_arena *arena = &report->arena;
    ndt_code code = failure.status == NDT_UNSUPPORTED    ? NDT_FORMAT_NOT_SUPPORTED
                    : failure.status == NDT_BAD_ARGUMENT ? NDT_WRONG_INPUT_PARAMETERS
                                                         : NDT_INVALID_INPUT_FILE;
    const char *path = failure.line
                           ? ndt_format(arena, "file=%s|line=%" PRIu64, failure.file, failure.line)
                           : ndt_format(arena, "file=%s", failure.file);
    return add_dataset_error(report, code, path, ndt_format(arena, "%s", failure.message));
}

ndt_status ndt_report_finish(ndt_report *report) {
    int64_t primitive_count = 0;
    for (int kind = 0; kind < NDT_GEOMETRY_KINDS; kind++) {
        primitive_count += report->primitives[kind].total;
    }
    if (report->options->lod && primitive_count == 0 && report->dataset_errors.count == 0) {
        NDT_TRY(add_dataset_error(report, NDT_WRONG_INPUT_PARAMETERS, "",
                                  ndt_format(&report->arena,
                                             "no geometry has LoD %s, so nothing was checked",
                                             report->options->lod)));
    }
    ndt_output *json = report->json;
    if (!json) {
        return NDT_OK;
    }
    ndt_json_report_end(report);
    report->json = NULL;
    return ndt_output_commit(json);
}

bool ndt_report_is_valid(const ndt_report *report) {
    return report->error_count == 0 && report->dataset_errors.count == 0;
}
