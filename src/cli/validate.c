#include "command.h"

#include <ndtopo/report.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct request {
    ndt_context *context;
    ndt_validate_options rules;
    ndt_read_options reading;
    word_list inner_shells;
    int ignored[NDT_CODE_LIMIT];
    const char *report_path, *extent_path;
    bool list_errors;

    ndt_report *report;
    ndt_validation *validation;
    bool report_failed; /* as opposed to the file that is being read */
    bool answered_by_line;
    size_t unreadable_count;
} request;

static void ignore_code(request *job, int code) {
    for (size_t i = 0; i < job->rules.ignored_count; i++) {
        if (job->ignored[i] == code) {
            return;
        }
    }
    job->ignored[job->rules.ignored_count++] = code;
}

/* Each word is a code, or several with commas between them. */
static bool ignore_codes(request *job, const word_list *words) {
    for (size_t i = 0; i < words->count; i++) {
        char *end = NULL;
        for (const char *at = words->items[i]; !end || *end; at = end + 1) {
            long code = strtol(at, &end, 10);
            if (code < 0 || code >= NDT_CODE_LIMIT || !ndt_code_name((int)code) ||
                (*end && *end != ',')) {
                complain("--ignore takes codes from --listerrors, not \"%s\"", words->items[i]);
                return false;
            }
            ignore_code(job, (int)code);
        }
    }
    return true;
}

static bool read_request(invocation *call, request *job) {
    ndt_validate_options *rules = &job->rules;
    const char *primitive = NULL, *rule_set = NULL;
    double snap_tol = NAN;
    word_list ignored = {0};
    bool ignore204 = false, verbose = false;
    const option options[] = {
        {"report", "FILE", "write every error to FILE as JSON", 'r', .text = &job->report_path},
        {"snap_tol", "D", "vertices closer than D are one (0.001)", .number = &snap_tol},
        {"planarity_d2p_tol", "D", "how far a vertex may be from its plane (0.01)",
         .number = &rules->planarity_d2p_tol},
        {"planarity_n_tol", "DEG", "how far a face may fold (20)",
         .number = &rules->planarity_n_tol},
        {"overlap_tol", "D", "forgive overlaps and gaps thinner than 2D",
         .number = &rules->overlap_tol},
        {"overlaps", NULL, "features must not overlap each other", .flag = &rules->overlaps},
        {"partition", NULL, "nor enclose a gap", .flag = &rules->partition},
        {"extent", "FILE", "features must fill the solids of FILE, and no more",
         .text = &job->extent_path},
        {"keep-going", NULL, "check higher levels after an error too", .flag = &rules->keep_going},
        {"ignore", "CODE", "do not report CODE; may be repeated", .list = &ignored},
        {"ignore204", NULL, "the same as --ignore 204", .flag = &ignore204},
        {"lod", "LOD", "check only this level of detail", .text = &rules->lod},
        {"rules", "NAME", "the rules to apply (iso19107)", .text = &rule_set},
        {"primitive", "KIND", "a mesh is a Solid, CompositeSurface or MultiSurface", 'p',
         .text = &primitive},
        {"ishell", "FILE", "an inner shell of the mesh; may be repeated",
         .list = &job->inner_shells},
        {"listerrors", NULL, "list the error codes", .flag = &job->list_errors},
        {"verbose", NULL, "has no effect; val3dity's scripts pass it", .flag = &verbose},
    };
    if (!parse_options(call, options, COUNT_OF(options)) || !ignore_codes(job, &ignored) ||
        !make_read_options(primitive, &job->inner_shells, &job->reading)) {
        return false;
    }
    if (ignore204) {
        ignore_code(job, NDT_NON_PLANAR_POLYGON_NORMALS_DEVIATION);
    }
    rules->ignored = job->ignored;
    rules->snap_stated_topology = !isnan(snap_tol);
    rules->snap_tol = isnan(snap_tol) ? rules->snap_tol : snap_tol;
    rules->iso19107_in_2d = rule_set != NULL;
    if (rule_set && strcmp(rule_set, "iso19107") != 0) {
        complain("--rules takes iso19107, not \"%s\"", rule_set);
        return false;
    }
    return true;
}

static exit_status list_errors(void) {
    for (int code = 0; code < NDT_CODE_LIMIT; code++) {
        if (ndt_code_name(code)) {
            printf("%d -- %s\n", code, ndt_code_name(code));
        }
    }
    return EXIT_DONE;
}

static ndt_status take_verdict(void *user, const ndt_verdict *verdict) {
    request *job = user;
    ndt_status status = ndt_report_add_verdict(job->report, verdict);
    job->report_failed = status != NDT_OK;
    return status;
}

static bool reports_to_standard_output(const request *job) {
    return job->report_path && strcmp(job->report_path, "-") == 0;
}

static ndt_status judge_source(request *job, ndt_source *source, bool is_stream) {
    if (is_stream && strcmp(ndt_source_format(source), "CityJSONSeq") == 0 &&
        !reports_to_standard_output(job)) {
        /* val3dity answers the header like this, and scripts count on one answer for each line. */
        puts("\"1st-line\" []");
        fflush(stdout);
        job->answered_by_line = true;
        ndt_context_on_progress(job->context, NULL, NULL);
        ndt_status status = ndt_report_echo(job->report);
        if (status != NDT_OK) {
            return status;
        }
    }
    return ndt_validation_add(job->validation, source);
}

/* A file that cannot be read goes into the report. Only a failure that ends the run comes back. */
static ndt_status judge_file(request *job, const char *path) {
    bool is_stream = strcmp(path, "-") == 0 || strcmp(path, "stdin") == 0;
    ndt_source *source = NULL;
    ndt_status status =
        ndt_source_open(job->context, is_stream ? "-" : path, &job->reading, &source);
    ndt_status added =
        ndt_report_add_file(job->report, path, source ? ndt_source_format(source) : NULL);
    if (status == NDT_OK && added == NDT_OK) {
        status = judge_source(job, source, is_stream);
    }
    ndt_source_close(source);
    if (added != NDT_OK) {
        return added;
    }
    if (status == NDT_OK || status == NDT_CANCELLED || status == NDT_OUT_OF_MEMORY ||
        job->report_failed) {
        return status;
    }
    complain_of_failure(job->context);
    job->unreadable_count++;
    return ndt_report_add_failure(job->report, ndt_context_failure(job->context));
}

static ndt_status read_extent(request *job) {
    ndt_source *source = NULL;
    ndt_status status = ndt_source_open(job->context, job->extent_path, NULL, &source);
    if (status == NDT_OK) {
        status = ndt_validation_set_extent(job->validation, source);
    }
    ndt_source_close(source);
    return status;
}

static ndt_status finish(request *job) {
    ndt_dataset_verdict verdict;
    ndt_status status = ndt_validation_finish(job->validation, &verdict);
    if (status == NDT_OK) {
        status = ndt_report_add_dataset(job->report, &verdict);
    }
    return status == NDT_OK ? ndt_report_finish(job->report) : status;
}

static ndt_status judge_files(request *job, char **paths, size_t count) {
    ndt_status status =
        ndt_validation_create(job->context, &job->rules, take_verdict, job, &job->validation);
    if (status == NDT_OK && job->extent_path) {
        status = read_extent(job);
    }
    if (status == NDT_OK) {
        status = ndt_report_create(job->context, &job->rules, job->report_path, &job->report);
    }
    for (size_t i = 0; i < count && status == NDT_OK; i++) {
        status = judge_file(job, paths[i]);
    }
    if (status == NDT_OK) {
        status = finish(job);
    }
    const char *summary = "";
    if (status == NDT_OK && !job->answered_by_line && job->unreadable_count < count) {
        status = ndt_report_summary(job->report, &summary);
    }
    clear_progress();
    if (status == NDT_OK) {
        fputs(summary, reports_to_standard_output(job) ? stderr : stdout);
    }
    return status;
}

static bool would_replace(const char *output, const char *const *inputs, size_t count) {
    struct stat written, read;
    for (size_t i = 0; i < count; i++) {
        if (stat(output, &written) == 0 && S_ISREG(written.st_mode) &&
            stat(inputs[i], &read) == 0 && written.st_dev == read.st_dev &&
            written.st_ino == read.st_ino) {
            complain("the report would replace the input %s", inputs[i]);
            return true;
        }
    }
    return false;
}

static bool overwrites_an_input(const invocation *call, const request *job) {
    return would_replace(job->report_path, (const char *const *)call->words,
                         (size_t)call->word_count) ||
           would_replace(job->report_path, job->inner_shells.items, job->inner_shells.count) ||
           would_replace(job->report_path, &job->extent_path, job->extent_path != NULL);
}

static exit_status run_validate(invocation *call) {
    request job = {.context = call->context, .rules = ndt_validate_defaults()};
    if (!read_request(call, &job)) {
        return call->status;
    }
    if (job.list_errors) {
        return list_errors();
    }
    if (call->word_count == 0) {
        return complain("validate needs a file; see `ndtopo validate --help`");
    }
    if (job.report_path && overwrites_an_input(call, &job)) {
        return EXIT_FAILED;
    }
    if (job.report_path) {
        cancel_on_interrupt(job.context);
    }
    exit_status result = EXIT_FAILED;
    if (judge_files(&job, call->words, (size_t)call->word_count) != NDT_OK) {
        complain_of_failure(job.context);
    } else if (job.unreadable_count == 0) {
        result = ndt_report_is_valid(job.report) ? EXIT_DONE : EXIT_INVALID;
    }
    ndt_validation_destroy(job.validation);
    ndt_report_destroy(job.report);
    return result;
}

const command validate_command = {"validate", "FILE...", "Check geometry by the rules of ISO 19107",
                                  "ndtopo validate city.json --report report.json", run_validate};
