/* The report as a few lines of text. */
#include "exact/rounding.h"
#include "report/report.h"

#include <inttypes.h>

enum {
    MAX_TYPES = 20,
    MEASURE_DIGITS = 10,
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

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static void print_headline(page *self, const ndt_report *report) {
    int64_t total = report->features.total, invalid = total - report->features.valid;
    int64_t gaps = report->codes[NDT_PARTITION_GAP].errors;
    if (report->files.count == 1) {
        print(self, "%s (%s): ", report->files.items[0].name, report->files.items[0].format);
    } else {
        print(self, "%zu files: ", report->files.count);
    }
    if (invalid > 0) {
        LINE(self, "INVALID, %" PRId64 " of %" PRId64 " feature%s", invalid, total, plural(total));
    } else if (gaps > 0) {
        LINE(self, "INVALID, %" PRId64 " gap%s among %" PRId64 " feature%s", gaps, plural(gaps),
             total, plural(total));
    } else if (report->dataset_errors.count > 0) {
        LINE(self, "NOT FULLY CHECKED, no error in %" PRId64 " feature%s", total, plural(total));
    } else {
        LINE(self, "valid, %" PRId64 " feature%s", total, plural(total));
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

static void print_total(page *self, const char *name, ndt_fault_total total, int dimension) {
    static const char *const measures[] = {"length", "area", "volume", "measure"};
    if (total.count > 0) {
        LINE(self, "    %s: %zu, with a total %s of %s", name, total.count,
             measures[NDT_MIN(dimension, 4) - 1],
             ndt_double_brief(total.measure, MEASURE_DIGITS).string);
    }
}

static void print_comparisons(page *self, const ndt_report *report) {
    end_line(self);
    for (size_t i = 0; i < report->comparisons.count; i++) {
        const ndt_comparison *totals = &report->comparisons.items[i];
        print(self, "  Between %zu feature%s in %dD%s%s", totals->compared,
              plural((int64_t)totals->compared), totals->dimension, *totals->lod ? " at LoD " : "",
              totals->lod);
        if (totals->left_out > 0) {
            print(self, " (%zu more left out as invalid)", totals->left_out);
        }
        bool clean = totals->overlaps.count + totals->gaps.count + totals->outside.count == 0;
        LINE(self, "%s", clean ? ": no fault" : ", counting each place once:");
        print_total(self, "overlapping pairs", totals->overlaps, totals->dimension);
        print_total(self, "gaps", totals->gaps, totals->dimension);
        print_total(self, "parts outside the extent", totals->outside, totals->dimension);
    }
    if (report->bystanders > 0) {
        LINE(self, "  Not compared, for want of a solid: %zu feature%s", report->bystanders,
             plural((int64_t)report->bystanders));
    }
}

static void print_place(page *self, const ndt_error *error) {
    print(self, "    ");
    for (int axis = 0; axis < error->location_size; axis++) {
        print(self, "%s%s", axis ? " " : "at ", ndt_double_brief(error->location[axis], 12).string);
    }
    LINE(self, "%s%s%s", error->location_size && *error->path ? ", " : "",
         *error->path ? "in " : "", error->path);
}

static void print_example(page *self, const ndt_report *report, const ndt_example *example) {
    if (report->files.count > 1) {
        print(self, "%s: ", report->files.items[example->file].name);
    }
    LINE(self, "%s: %d, %s", example->feature, (int)example->error.code, example->error.info);
    print_place(self, &example->error);
}

static void print_errors(page *self, const ndt_report *report) {
    int64_t gaps = 0;
    end_line(self);
    for (size_t i = 0; i < report->dataset_errors.count; i++) {
        const ndt_error *error = &report->dataset_errors.items[i];
        bool is_gap = error->code == NDT_PARTITION_GAP;
        if (is_gap && gaps++ >= NDT_EXAMPLE_COUNT) {
            continue;
        }
        LINE(self, "%s%s%d, %s", error->path, *error->path ? ": " : "", (int)error->code,
             error->info);
        if (is_gap) {
            print_place(self, error);
        }
    }
    for (size_t i = 0; i < report->examples.count; i++) {
        print_example(self, report, &report->examples.items[i]);
    }
    int64_t more = report->error_count - (int64_t)report->examples.count +
                   NDT_MAX(gaps - NDT_EXAMPLE_COUNT, 0);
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
    }
    if (report->comparisons.count + report->bystanders > 0) {
        print_comparisons(&self, report);
    }
    if (!ndt_report_is_valid(report)) {
        print_errors(&self, report);
    }
    if (report->warning_count > 0) {
        print_warnings(&self, report);
    }
    NDT_TRY(NDT_PUSH(self.arena, &self.text, '\0'));
    *text = self.text.items;
    return self.status;
}
