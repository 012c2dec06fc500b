/* What a report remembers of the verdicts, for its writers. */
#ifndef NDT_REPORT_REPORT_H
#define NDT_REPORT_REPORT_H

#include "base/array.h"
#include "base/names.h"
#include "base/output.h"

#include <ndtopo/report.h>

typedef struct ndt_tally {
    const char *type;
    int64_t total, valid;
} ndt_tally;

typedef struct ndt_code_tally {
    int64_t errors, features;
    int64_t latest_feature; /* the count of features when it last occurred */
} ndt_code_tally;

typedef struct ndt_input_file {
    const char *name, *format;
} ndt_input_file;

/* An error that the summary shows. */
typedef struct ndt_example {
    const char *feature;
    size_t file;
    ndt_error error;
} ndt_example;

enum {
    NDT_EXAMPLE_COUNT = 8, /* beyond these, only the first error of each code is kept */
    NDT_GEOMETRY_KINDS = NDT_CELLS + 1,
};

struct ndt_report {
    ndt_arena arena;
    const ndt_validate_options *options;
    ndt_output *json, *echo;

    NDT_ARRAY(ndt_input_file) files;
    ndt_indices sources; /* the file of each */
    ndt_tally features;
    NDT_ARRAY(ndt_tally) types;
    ndt_names type_names;
    ndt_tally primitives[NDT_GEOMETRY_KINDS];
    ndt_code_tally codes[NDT_CODE_LIMIT];
    int64_t error_count, warning_count;

    NDT_ARRAY(ndt_comparison) comparisons;
    size_t bystanders;

    NDT_ARRAY(ndt_error) dataset_errors;
    NDT_ARRAY(ndt_example) examples;
    NDT_ARRAY(const char *) warnings; /* the first few */
};

/* The JSON report streams: its features come first, and what sums them up after them. */
void ndt_json_report_start(const ndt_report *report);
void ndt_json_report_feature(const ndt_report *report, const ndt_verdict *verdict);
void ndt_json_report_end(const ndt_report *report);

/* The line `"id" [codes]`. */
void ndt_json_report_line(ndt_output *output, const ndt_verdict *verdict);

#endif
