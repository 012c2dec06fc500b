#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct ndt_output {
    ndt_context *context;
    int descriptor;
    int error; /* the errno of the first failure */
    size_t used;
    char name[PATH_MAX];           /* as the caller gave it */
    char path[PATH_MAX];           /* with links followed */
    char temporary[PATH_MAX + 32]; /* "" when writing directly */
    char buffer[1 << 16];
};

static int open_temporary(ndt_output *output) {
    for (unsigned attempt = 0;; attempt++) {
        snprintf(output->temporary, sizeof output->temporary, "%s.%ld-%u.part", output->path,
                 (long)getpid(), attempt);
        ndt_announce_temporary(output->context, output->temporary);
        int descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
}

static int open_target(ndt_output *output, const char *path) {
    if (strcmp(path, "-") == 0) {
        return dup(STDOUT_FILENO);
    }
    struct stat old;
    if (stat(path, &old) != 0) {
        return errno == ENOENT && *path ? open_temporary(output) : -1;
    }
    if (!S_ISREG(old.st_mode)) {
        return open(path, O_WRONLY | O_CLOEXEC);
    }
    /* A link stays a link, and the new file is no more public than the old one. */
    int descriptor = realpath(path, output->path) ? open_temporary(output) : -1;
    if (descriptor >= 0) {
        fchmod(descriptor, old.st_mode & 0777);
    }
    return descriptor;
}

ndt_status ndt_output_open(ndt_context *context, const char *path, ndt_output **output) {
    ndt_output *made = ndt_heap_resize(context, NULL, 1, sizeof *made);
    *output = NULL;
    if (!made) {
        return NDT_OUT_OF_MEMORY;
    }
    made->context = context;
    made->error = 0;
    made->used = 0;
    made->temporary[0] = '\0';
    snprintf(made->name, sizeof made->name, "%s", path);
    snprintf(made->path, sizeof made->path, "%s", path);
    made->descriptor = open_target(made, path);
    if (made->descriptor < 0) {
        int error = errno;
        ndt_heap_free(context, made);
        return NDT_FAIL_AT(context, NDT_IO_FAILED, (ndt_place){.file = path}, "cannot write: %s",
                           strerror(error));
    }
    *output = made;
    return NDT_OK;
}

void ndt_output_flush(ndt_output *output) {
    for (size_t done = 0; done < output->used && !output->error;) {
        ssize_t written = write(output->descriptor, output->buffer + done, output->used - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            output->error = errno;
        }
    }
    output->used = 0;
}

void ndt_output_text(ndt_output *output, ndt_text text) {
    for (size_t done = 0; done < text.size;) {
        if (output->used == sizeof output->buffer) {
            ndt_output_flush(output);
        }
        size_t size = NDT_MIN(text.size - done, sizeof output->buffer - output->used);
        memcpy(output->buffer + output->used, text.bytes + done, size);
        output->used += size;
        done += size;
    }
}

void ndt_output_string(ndt_output *output, const char *string) {
    ndt_output_text(output, ndt_text_of(string));
}

void ndt_output_integer(ndt_output *output, int64_t value) {
    char digits[24];
    size_t at = sizeof digits;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do {
        digits[--at] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (value < 0) {
        digits[--at] = '-';
    }
    ndt_output_text(output, (ndt_text){digits + at, sizeof digits - at});
}

void ndt_output_quoted(ndt_output *output, ndt_text text) {
    ndt_output_string(output, "\"");
    while (text.size > 0) {
        char escape[NDT_ESCAPE_SIZE];
        ndt_output_text(output, ndt_json_escape(&text, escape));
    }
    ndt_output_string(output, "\"");
}

ndt_status ndt_output_status(const ndt_output *output) {
    if (output->error) {
        return NDT_FAIL_AT(output->context, NDT_IO_FAILED, (ndt_place){.file = output->name},
                           "cannot write: %s", strerror(output->error));
    }
    return NDT_OK;
}

ndt_status ndt_output_commit(ndt_output *output) {
    ndt_output_flush(output);
    if (close(output->descriptor) != 0 && !output->error) {
        output->error = errno;
    }
    if (output->temporary[0] && !output->error && rename(output->temporary, output->path) != 0) {
        output->error = errno;
    }
    if (output->temporary[0] && output->error) {
        unlink(output->temporary);
    }
    ndt_status status = ndt_output_status(output);
    ndt_heap_free(output->context, output);
    return status;
}

void ndt_output_discard(ndt_output *output) {
    if (output) {
        close(output->descriptor);
        if (output->temporary[0]) {
            unlink(output->temporary);
        }
        ndt_heap_free(output->context, output);
    }
}
