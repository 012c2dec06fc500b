/* Everything that goes to standard error, and the interrupt key. */
#include "command.h"

#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static atomic_bool progress_showing, has_partial_file;
static char partial_file[PATH_MAX];

void clear_progress(void) {
    if (atomic_exchange(&progress_showing, false)) {
        fputs("\r\033[K", stderr);
    }
}

exit_status complain(const char *format, ...) {
    clear_progress();
    fputs("ndtopo: ", stderr);
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
    return EXIT_FAILED;
}

exit_status complain_of_failure(const ndt_context *context) {
    ndt_failure failure = ndt_context_failure(context);
    char line[24] = "", feature[300] = "";
    if (failure.line) {
        snprintf(line, sizeof line, ":%" PRIu64, failure.line);
    }
    if (*failure.feature) {
        snprintf(feature, sizeof feature, "feature \"%s\": ", failure.feature);
    }
    return complain("%s%s%s%s%s", failure.file, line, *failure.file ? ": " : "", feature,
                    failure.message);
}

static void show_warning(void *user, const char *message) {
    (void)user;
    complain("warning: %s", message);
}

/* Draws ten times a second, and not at all for a job that is over sooner. */
static void show_progress(void *user, uint64_t done, uint64_t total) {
    enum {
        WIDTH = 30,
    };
    static double next_time;
    (void)user;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec * 1e-9;
    if (now < next_time) {
        return;
    }
    if (next_time > 0 && total > 0) {
        double share = done < total ? (double)done / (double)total : 1;
        fprintf(stderr, "\r[%-*.*s] %3.0f%%", WIDTH, (int)(share * WIDTH),
                "##############################", share * 100);
    } else if (next_time > 0) {
        fprintf(stderr, "\rworking %c", "|/-\\"[(uint64_t)(now * 10) % 4]);
    }
    progress_showing = next_time > 0;
    next_time = now + 0.1;
}

void attach_terminal(ndt_context *context) {
    ndt_context_on_warning(context, show_warning, NULL);
    if (isatty(STDERR_FILENO)) {
        ndt_context_on_progress(context, show_progress, NULL);
    }
}

static void note_partial_file(void *user, const char *path) {
    (void)user;
    has_partial_file = false;
    snprintf(partial_file, sizeof partial_file, "%s", path);
    has_partial_file = true;
}

/* Asking the job to stop would not do: it may be waiting for input, or deep in one large feature.
 */
static void remove_partial_file_and_die(int number) {
    if (has_partial_file) {
        unlink(partial_file);
    }
    signal(number, SIG_DFL);
    raise(number);
}

void cancel_on_interrupt(ndt_context *context) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    ndt_context_on_temporary(context, note_partial_file, NULL);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (signal(endings[i], remove_partial_file_and_die) == SIG_IGN) {
            signal(endings[i], SIG_IGN); /* as under nohup */
        }
    }
    /* These would kill the process; ignored, they make the write fail instead. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

exit_status outcome(const invocation *call, ndt_status status, size_t faults) {
    clear_progress();
    if (status != NDT_OK) {
        return complain_of_failure(call->context);
    }
    return faults > 0 ? EXIT_INVALID : EXIT_DONE;
}
