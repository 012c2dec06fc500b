/* The report as a few lines of text. */
#include "exact/rounding.h"
#include "report/report.h"

#include <inttypes.h>

enum {
    MAX_TYPES = 20,
};

typedef struct page {
    ndt_arena *arena;
    NDT_ARRAY(char) text;
    ndt_status status;
} page;

/* Ids come from the file, so control characters are replaced before they can reach a terminal. */
NDT_PRINTF(2, 3) static void print(page *self, const char *format, ...) {
    va_list values;
    va_start(values, format);
    char *piece = ndt_format_list(self->arena, format, values);
    va_end(values);
    for (char *at = piece; at && *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '\x7f') {
            *at = '?';
        }
    }
    if (!piece || NDT_APPEND(self->arena, &self->text, piece, strlen(piece)) != NDT_OK) {
        self->status = NDT_OUT_OF_MEMORY;
    }
}

static void end_line(page *self) {
    if (NDT_PUSH(self->arena, &self->text, '\n') != NDT_OK) {
        self->status = NDT_OUT_OF_MEMORY;
    }
}

#define LINE(self, ...) (print(self, __VA_ARGS__), end_line(self))

static void print_headline(page *self, const ndt_report *report) {
    int64_t total = report->features.total, invalid = total - report->features.valid;
    if (report->files.count == 1) {
        print(self, "%s (%s): ", report->files.items[0].name, report->files.items[0].format);
    } else {
        print(self, "%zu files: ", report->files.count);
    }
    if (invalid > 0) {
        LINE(self, "INVALID, %" PRId64 " of %" PRId64 " feature%s", invalid, total,
             total == 1 ? "" : "s");
    } else if (report->dataset_errors.count > 0) {
        LINE(self, "NOT FULLY CHECKED, no error in %" PRId64 " feature%s", total,
             total == 1 ? "" : "s");
    } else {
        LINE(self, "valid, %" PRId64 " feature%s", total, total == 1 ? "" : "s");
    }
}

static void print_types(page *self, const ndt_report *report) {
    end_line(self);
    LINE(self, "  %-44s %9s %9s", "Type", "Features", "Invalid");
    for (size_t i = 0; i < NDT_MIN(report->types.count, MAX_TYPES); i++) {
        const ndt_tally *tally = &report->types.items[i];
        LINE(self, "  %-44s %9" PRId64 " %9" PRId64, *tally->type ? tally->type : "(none)",
             tally->total, tally->total - tally->valid);
    }
    if (report->types.count > MAX_TYPES) {
        LINE(self, "  and %zu more types", report->types.count - MAX_TYPES);
    }
}

static void print_codes(page *self, const ndt_report *report) {
    end_line(self);
    LINE(self, "  %-44s %9s %9s", "Code", "Features", "Errors");
    for (int code = 0; code < NDT_CODE_LIMIT; code++) {
        const ndt_code_tally *tally = &report->codes[code];
        if (tally->errors > 0) {
            LINE(self, "  %d %-40s %9" PRId64 " %9" PRId64, code, ndt_code_name(code),
                 tally->features, tally->errors);
        }
    }
}

static void print_example(page *self, const ndt_report *report, const ndt_example *example) {
    const ndt_error *error = &example->error;
    if (report->files.count > 1) {
        print(self, "%s: ", report->files.items[example->file].name);
    }
    LINE(self, "%s: %d, %s", example->feature, (int)error->code, error->info);
    print(self, "    ");
    for (int axis = 0; axis < error->location_size; axis++) {
        print(self, "%s%s", axis ? " " : "at ", ndt_double_brief(error->location[axis], 12).string);
    }
    LINE(self, "%sin %s", error->location_size ? ", " : "", error->path);
}

static void print_errors(page *self, const ndt_report *report) {
    end_line(self);
    for (size_t i = 0; i < report->dataset_errors.count; i++) {
        const ndt_error *error = &report->dataset_errors.items[i];
        LINE(self, "%s%s%d, %s", error->path, *error->path ? ": " : "", (int)error->code,
             error->info);
    }
    for (size_t i = 0; i < report->examples.count; i++) {
        print_example(self, report, &report->examples.items[i]);
    }
    int64_t more = report->error_count - (int64_t)report->examples.count;
    if (more > 0) {
        LINE(self, "and %" PRId64 " more; the JSON report lists every error", more);
    }
}

static void print_warnings(page *self, const ndt_report *report) {
    end_line(self);
    for (size_t i = 0; i < report->warnings.count; i++) {
        LINE(self, "warning: %s", report->warnings.items[i]);
    }
    int64_t more = report->warning_count - (int64_t)report->warnings.count;
    if (more > 0) {
        LINE(self, "and %" PRId64 " more; the JSON report lists every warning", more);
    }
}

ndt_status ndt_report_summary(ndt_report *report, const char **text) {
    page self = {.arena = &report->arena};
    print_headline(&self, report);
    if (report->types.count > 0) {
        print_types(&self, report);
    }
    if (!ndt_report_is_valid(report)) {
        print_codes(&self, report);
        print_errors(&self, report);
    }
    if (report->warning_count > 0) {
        print_warnings(&self, report);
    }
    NDT_TRY(NDT_PUSH(self.arena, &self.text, '\0'));
    *text = self.text.items;
    return self.status;
}
