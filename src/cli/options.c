#include "command.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* The command's own options, followed by the common ones. */
typedef struct option_table {
    const option *own, *common;
    size_t own_count, count;
} option_table;

static const option *option_at(option_table table, size_t i) {
    return i < table.own_count ? &table.own[i] : &table.common[i - table.own_count];
}

static bool is_named(const option *candidate, const char *word, size_t size) {
    if (word[1] != '-') {
        return size == 2 && word[1] == candidate->letter;
    }
    if (strlen(candidate->name) != size - 2) {
        return false;
    }
    for (size_t i = 0; i < size - 2; i++) {
        char given = word[i + 2], wanted = candidate->name[i];
        if (given != wanted && !(strchr("_-", given) && strchr("_-", wanted))) {
            return false;
        }
    }
    return true;
}

static bool set_value(const option *chosen, const char *value) {
    if (chosen->text) {
        *chosen->text = value;
    } else if (chosen->list) {
        if (chosen->list->count == MAX_REPEATS) {
            complain("--%s may be given at most %d times", chosen->name, MAX_REPEATS);
            return false;
        }
        chosen->list->items[chosen->list->count++] = value;
    } else {
        char *end = NULL;
        *chosen->number = strtod(value, &end);
        if (end == value || *end || !isfinite(*chosen->number)) {
            complain("--%s takes a number such as 0.01, not \"%s\"", chosen->name, value);
            return false;
        }
    }
    return true;
}

/* Applies the option at `*at`, and moves on to its value if that is the next word. */
static bool apply_option(invocation *call, option_table table, int *at) {
    const char *word = call->words[*at];
    size_t size = strcspn(word, "=");
    for (size_t i = 0; i < table.count; i++) {
        const option *candidate = option_at(table, i);
        if (!is_named(candidate, word, size)) {
            continue;
        }
        if (candidate->flag && !word[size]) {
            *candidate->flag = true;
            return true;
        }
        if (!candidate->flag && (word[size] || *at + 1 < call->word_count)) {
            return set_value(candidate, word[size] ? word + size + 1 : call->words[++*at]);
        }
        complain("--%s takes %s value", candidate->name, candidate->flag ? "no" : "a");
        return false;
    }
    complain("unknown option %.*s; see `ndtopo %s --help`", (int)size, word, call->command->name);
    return false;
}

static void print_help(const command *about, option_table table) {
    printf("Usage: ndtopo %s %s [OPTION...]\n\n%s.\n\n", about->name, about->operands,
           about->summary);
    for (size_t i = 0; i < table.count; i++) {
        const option *shown = option_at(table, i);
        int width = shown->letter ? printf("  -%c, ", shown->letter) : printf("      ");
        width += printf("--%s %s", shown->name, shown->value ? shown->value : "");
        printf("%*s%s\n", width < 30 ? 30 - width : 1, "", shown->help);
    }
    printf("\nExample: %s\n", about->example);
}

static bool apply_limits(ndt_context *context, double threads, double megabytes) {
    if (threads < 0 || threads > 1e6 || threads != floor(threads)) {
        complain("--threads takes a whole number, or 0 for all cores");
        return false;
    }
    if (megabytes < 0 || megabytes > 1e12) {
        complain("--memory-limit takes a number of megabytes, or 0 for no limit");
        return false;
    }
    ndt_context_set_threads(context, (unsigned)threads);
    ndt_context_set_memory_limit(context, (size_t)ceil(megabytes * 1e6));
    return true;
}

bool parse_options(invocation *call, const option *options, size_t count) {
    bool help = false, only_operands = false;
    /* With a limit, a result that is too large ends in a message rather than in being killed. */
    double threads = 0, megabytes = floor(0.9e-6 * fmax((double)sysconf(_SC_PHYS_PAGES), 0) *
                                          (double)sysconf(_SC_PAGESIZE));
    const option common[] = {
        {"threads", "N", "use N threads (default: all cores)", .number = &threads},
        {"memory-limit", "MB", "stop rather than allocate more (default: 90% of memory)",
         .number = &megabytes},
        {"help", NULL, "show this help", 'h', .flag = &help},
    };
    option_table table = {options, common, count, count + COUNT_OF(common)};
    int operand_count = 0;
    call->status = EXIT_FAILED;
    for (int at = 0; at < call->word_count; at++) {
        char *word = call->words[at];
        if (only_operands || word[0] != '-' || !word[1]) {
            call->words[operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (!apply_option(call, table, &at)) {
            return false;
        }
    }
    call->word_count = operand_count;
    if (help) {
        print_help(call->command, table);
        call->status = EXIT_DONE;
    }
    return !help && apply_limits(call->context, threads, megabytes);
}

bool make_read_options(const char *primitive, const word_list *inner_shells,
                       ndt_read_options *options) {
    static const ndt_geometry_kind kinds[] = {NDT_SOLID, NDT_COMPOSITE_SURFACE, NDT_MULTI_SURFACE};
    *options = ndt_read_defaults();
    options->inner_shells = inner_shells->items;
    options->inner_shell_count = inner_shells->count;
    for (size_t i = 0; primitive && i < COUNT_OF(kinds); i++) {
        if (strcasecmp(primitive, ndt_geometry_kind_name(kinds[i])) == 0) {
            options->primitive = kinds[i];
            return true;
        }
    }
    if (primitive) {
        complain("--primitive takes Solid, CompositeSurface or MultiSurface, not \"%s\"",
                 primitive);
    }
    return !primitive;
}
