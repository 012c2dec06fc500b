#include "operation.h"

#include <ndtopo/extrude.h>

#include <stdio.h>
#include <string.h>

enum {
    MAX_INTERVAL_SIZE = 1024
};

/* Names such as building:height have colons too. Where there are several, a number on one side
 * tells which is meant. */
static char *find_separator(char *text) {
    static const char numeric[] = "0123456789+-./eE";
    char *first = strchr(text, ':'), *last = strrchr(text, ':');
    if (first == last || text + strspn(text, numeric) == first) {
        return first;
    }
    return last[1 + strspn(last + 1, numeric)] == '\0' ? last : NULL;
}

static bool split_interval(const char *word, char *copy, ndt_interval *interval) {
    bool fits = snprintf(copy, MAX_INTERVAL_SIZE, "%s", word) < MAX_INTERVAL_SIZE;
    char *colon = fits ? find_separator(copy) : NULL;
    if (!colon || colon == copy || !colon[1]) {
        complain("--interval takes two numbers or attribute names, such as 0:height, not \"%s\"",
                 word);
        return false;
    }
    *colon = '\0';
    *interval = (ndt_interval){copy, colon + 1};
    return true;
}

static exit_status run_extrude(invocation *call) {
    input in = {0};
    word_list words = {0};
    const char *output = NULL;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"interval", "A:B", "a new axis, between numbers or attributes; may be repeated",
         .list = &words},
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (words.count == 0 || words.count >= NDT_MAX_DIMENSION) {
        return complain("extrude needs --interval A:B, 1 to %d times; see `ndtopo extrude --help`",
                        NDT_MAX_DIMENSION - 1);
    }
    char copies[NDT_MAX_DIMENSION][MAX_INTERVAL_SIZE];
    ndt_interval intervals[NDT_MAX_DIMENSION];
    for (size_t i = 0; i < words.count; i++) {
        if (!split_interval(words.items[i], copies[i], &intervals[i])) {
            return EXIT_FAILED;
        }
    }
    exit_status result = check_output(call, output) ? read_input(call, &in) : EXIT_FAILED;
    if (result != EXIT_FAILED) {
        ndt_complex *made = NULL;
        size_t faults = 0;
        ndt_status status = ndt_extrude(in.complex, intervals, words.count, &made, &faults);
        result = worse_of(result, finish_operation(call, status, made, faults, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command extrude_command = {
    "extrude", "IN -o OUT --interval A:B...", "Draw each feature out along new axes",
    "ndtopo extrude footprints.geojson --interval 0:height --interval built:2030 -o 4d.cells.json",
    run_extrude};
