/* Reports on a validation: a summary for people, and JSON in val3dity's schema. */
#ifndef NDTOPO_REPORT_H
#define NDTOPO_REPORT_H

#include <ndtopo/validate.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Gathers the verdicts on one or more files. Its memory does not grow with their features. */
typedef struct ndt_report ndt_report;

/* Starts a report on a run with `options`, which must outlive it. Unless `json_path` is NULL, the
 * JSON report will replace that file, or go to standard output if it is "-". */
ndt_status ndt_report_create(ndt_context *context, const ndt_validate_options *options,
                             const char *json_path, ndt_report **report);

/* Frees the report, which may be NULL. Unless it was finished, no file has changed. */
void ndt_report_destroy(ndt_report *report);

/* From now on also writes each verdict to standard output as it comes, as a line `"id" [codes]`. */
ndt_status ndt_report_echo(ndt_report *report);

/* Names the next file. `format` is NULL if it could not be opened; the others are the sources that
 * verdicts count. */
ndt_status ndt_report_add_file(ndt_report *report, const char *name, const char *format);

ndt_status ndt_report_add_verdict(ndt_report *report, const ndt_verdict *verdict);

/* Takes the gaps and the totals of the checks between features. */
ndt_status ndt_report_add_dataset(ndt_report *report, const ndt_dataset_verdict *verdict);

/* Records that the current file could not be read, or not to its end: 904 if its format is not
 * supported, 903 if the options do not suit it, and else 901. */
ndt_status ndt_report_add_failure(ndt_report *report, ndt_failure failure);

/* Completes the report and puts the JSON file in place. Nothing can be added afterwards. If the
 * options name a level of detail that no geometry had, that is error 903. */
ndt_status ndt_report_finish(ndt_report *report);

/* Whether no feature and no file has an error. */
bool ndt_report_is_valid(const ndt_report *report);

/* A few lines of text on a finished report: counts by type and by code, the totals between
 * features, and the first errors. The text belongs to the report. */
ndt_status ndt_report_summary(ndt_report *report, const char **text);

#ifdef __cplusplus
}
#endif

#endif
