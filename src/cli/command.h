/* What the commands share: exit statuses, options and messages. */
#ifndef NDT_CLI_COMMAND_H
#define NDT_CLI_COMMAND_H

#include <ndtopo/formats.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef enum exit_status {
    EXIT_DONE = 0,    /* and everything is valid */
    EXIT_INVALID = 1, /* done, but something is invalid or was left out */
    EXIT_FAILED = 2,  /* could not be done */
} exit_status;

static inline exit_status worse_of(exit_status a, exit_status b) {
    return a > b ? a : b;
}

enum {
    MAX_REPEATS = 256,
};

/* The values of an option that may be repeated. */
typedef struct word_list {
    const char *items[MAX_REPEATS];
    size_t count;
} word_list;

/* An option sets the one of `flag`, `text`, `number` and `list` that is not NULL. */
typedef struct option {
    const char *name;  /* `_` and `-` in it are alike */
    const char *value; /* what --help calls its value; NULL for a flag */
    const char *help;
    char letter;
    bool *flag;
    const char **text;
    double *number;
    word_list *list;
} option;

typedef struct invocation invocation;

typedef struct command {
    const char *name;
    const char *operands; /* as --help shows them */
    const char *summary;
    const char *example;
    exit_status (*run)(invocation *call);
} command;

extern const command validate_command, info_command, convert_command, overlay_command,
    build_command, triangulate_command, link_command, graph_command, extrude_command, slice_command,
    dual_command, project_command;

struct invocation {
    const command *command;
    ndt_context *context; /* prints its warnings, and on a terminal its progress */
    char **words;         /* what follows the command; after parse_options(), only the operands */
    int word_count;
    double precision;   /* of the output; 0 leaves it to the input */
    exit_status status; /* what to return if parse_options() says to stop */
};

/* Applies the options given, and those that every command has, such as --help and --threads.
 * Returns false if the command should stop: help or a complaint has then been printed. */
bool parse_options(invocation *call, const option *options, size_t count);

/* Turns the values of -p (or NULL) and --ishell into options for a reader, or complains. */
bool make_read_options(const char *primitive, const word_list *inner_shells,
                       ndt_read_options *options);

/* These print one line to standard error and return EXIT_FAILED. */
exit_status complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
exit_status complain_of_failure(const ndt_context *context);

/* Ends a step that returned `status` and met `faults`, with a complaint if it failed. */
exit_status outcome(const invocation *call, ndt_status status, size_t faults);

/* Makes the context print its warnings, and on a terminal its progress. */
void attach_terminal(ndt_context *context);

/* Removes the progress line, if one is showing. */
void clear_progress(void);

/* From now on a signal that ends the process, such as Ctrl-C, first removes its partial file. */
void cancel_on_interrupt(ndt_context *context);

#endif
