#include "operation.h"

#include <ndtopo/link.h>

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct pair_list {
    char *text; /* of the file; the ids lie in it */
    ndt_link_pair *items;
    size_t count;
} pair_list;

static char *skip_spaces(char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    return text;
}

/* Takes a point off the start of a line. */
static bool parse_point(char **line, int space, double *point) {
    for (int axis = 0; axis < space; axis++) {
        const char *start = *line;
        point[axis] = strtod(start, line);
        if (*line == start || !isfinite(point[axis]) ||
            (**line && !isspace((unsigned char)**line))) {
            return false;
        }
    }
    return true;
}

/* What follows the points is the id, if anything. */
static const char *parse_id(char *rest) {
    rest = skip_spaces(rest);
    for (size_t size = strlen(rest); size > 0 && isspace((unsigned char)rest[size - 1]); size--) {
        rest[size - 1] = '\0';
    }
    return *rest ? rest : NULL;
}

static exit_status parse_pairs(const char *path, int space, pair_list *pairs) {
    size_t most = 1;
    for (const char *at = pairs->text; *at; at++) {
        most += *at == '\n';
    }
    pairs->items = calloc(most, sizeof *pairs->items);
    if (!pairs->items) {
        return complain("%s", ndt_status_text(NDT_OUT_OF_MEMORY));
    }
    char *unread = pairs->text;
    for (size_t number = 1; unread; number++) {
        char *line = skip_spaces(strsep(&unread, "\n"));
        if (*line == '\0' || *line == '#') {
            continue;
        }
        ndt_link_pair *pair = &pairs->items[pairs->count++];
        if (!parse_point(&line, space, pair->low) || !parse_point(&line, space, pair->high)) {
            return complain("%s:%zu: a pair starts with %d numbers", path, number, 2 * space);
        }
        pair->id = parse_id(line);
    }
    return EXIT_DONE;
}

static exit_status read_pairs(const char *path, int space, pair_list *pairs) {
    FILE *file = fopen(path, "r");
    if (!file) {
        return complain("%s: %s", path, strerror(errno));
    }
    size_t room = 0;
    exit_status result = EXIT_DONE;
    if (getdelim(&pairs->text, &room, '\0', file) >= 0) {
        result = parse_pairs(path, space, pairs);
    } else if (!feof(file)) {
        result = complain("%s: %s", path, strerror(errno));
    }
    (void)fclose(file);
    return result;
}

static exit_status link_inputs(const invocation *call, const input ends[2], ndt_link_options rules,
                               const char *pair_file, const char *output) {
    pair_list pairs = {0};
    exit_status result =
        pair_file ? read_pairs(pair_file, ndt_complex_space(ends[0].complex), &pairs) : EXIT_DONE;
    if (result != EXIT_FAILED) {
        ndt_complex *made = NULL;
        ndt_link_summary summary;
        rules.pairs = pairs.items;
        rules.pair_count = pairs.count;
        ndt_status status = ndt_link(ends[0].complex, ends[1].complex, &rules, &made, &summary);
        result = finish_operation(call, status, made, summary.faults, output);
        if (result != EXIT_FAILED) {
            fprintf(stderr, "ndtopo: linked %zu by a morph, %zu by a sweep and %zu by a step\n",
                    summary.morphed, summary.swept, summary.stepped);
        }
    }
    free(pairs.text);
    free(pairs.items);
    return result;
}

static exit_status run_link(invocation *call) {
    input ends[2] = {0};
    ndt_link_options rules = ndt_link_defaults();
    const char *output = NULL, *pair_file = NULL;
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"low_lod", "LOD", "read this level of detail of LOW (its lowest)", .text = &ends[0].lod},
        {"high_lod", "LOD", "read this level of detail of HIGH (its highest)",
         .text = &ends[1].lod},
        {"pairs", "FILE", "lines of a point of LOW, its partner in HIGH, and an id",
         .text = &pair_file},
        PLANARITY_OPTION(&rules.planarity_d2p_tol),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (call->word_count != 2) {
        return complain("link takes two input files; see `ndtopo link --help`");
    }
    exit_status result = check_output(call, output) ? EXIT_DONE : EXIT_FAILED;
    for (int i = 0; i < 2 && result != EXIT_FAILED; i++) {
        invocation one = *call;
        one.words += i;
        one.word_count = 1;
        result = worse_of(result, read_input(&one, &ends[i]));
    }
    if (result != EXIT_FAILED) {
        result = worse_of(result, link_inputs(call, ends, rules, pair_file, output));
    }
    ndt_complex_destroy(ends[0].complex);
    ndt_complex_destroy(ends[1].complex);
    return result;
}

const command link_command = {
    "link", "LOW HIGH -o OUT", "Join two levels of detail along a new axis from 0 to 1",
    "ndtopo link city.json city.json --low_lod 1.2 --high_lod 2.2 -o scales.cells.json", run_link};
