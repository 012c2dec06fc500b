#include "command.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const command *const commands[] = {
    &validate_command,
    &info_command,
    &convert_command,
    &overlay_command,
    &build_command,
    &triangulate_command,
    &link_command,
    &graph_command,
    &extrude_command,
    &slice_command,
    &dual_command,
    &project_command,
    NULL,
};

static void print_usage(FILE *stream) {
    fputs("Usage: ndtopo COMMAND [ARGUMENT...]\n\n", stream);
    for (const command *const *listed = commands; *listed; listed++) {
        fprintf(stream, "  %-13s%s\n", (*listed)->name, (*listed)->summary);
    }
    fputs("\n`ndtopo COMMAND --help` lists a command's options.\n"
          "Exit status: 0 done and valid, 1 something is invalid, 2 could not be done.\n",
          stream);
}

static exit_status run_command(const command *chosen, char **words, int word_count) {
    invocation call = {.command = chosen, .words = words, .word_count = word_count};
    ndt_status status = ndt_context_create(NULL, &call.context);
    if (status != NDT_OK) {
        return complain("%s", ndt_status_text(status));
    }
    attach_terminal(call.context);
    exit_status result = chosen->run(&call);
    clear_progress();
    ndt_context_destroy(call.context);
    return result;
}

static exit_status dispatch(char **words, int word_count) {
    if (word_count < 1) {
        print_usage(stderr);
        return EXIT_FAILED;
    }
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("ndtopo %s\n", ndt_version());
        return EXIT_DONE;
    }
    for (const command *const *listed = commands; *listed; listed++) {
        if (strcmp(words[0], (*listed)->name) == 0) {
            return run_command(*listed, words + 1, word_count - 1);
        }
    }
    return complain("unknown command \"%s\"; see `ndtopo --help`", words[0]);
}

int main(int count, char **arguments) {
    exit_status result = dispatch(arguments + 1, count - 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        result = complain("cannot write to standard output: %s", strerror(errno));
    }
    return (int)result;
}
