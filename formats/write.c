/* The table that picks a writer by the output's name. */
#include "formats/writers.h"

#include <ndtopo/write.h>

#include <stdio.h>
#include <strings.h>

typedef struct written_format {
    const char *name, *ending;
    ndt_writer *write;
} written_format;

/* The first is also that of standard output. */
static const written_format formats[] = {
    {"CellComplex", ".cells.json", ndt_write_cells},
};

static bool ends_in(const char *path, const char *ending) {
    size_t size = strlen(path), wanted = strlen(ending);
    return size >= wanted && strcasecmp(path + size - wanted, ending) == 0;
}

static ndt_status choose(ndt_context *context, const char *path, const written_format **format) {
    char known[64 * NDT_COUNT_OF(formats)] = "";
    for (size_t i = 0, size = 0; i < NDT_COUNT_OF(formats); i++) {
        if (strcmp(path, "-") == 0 || ends_in(path, formats[i].ending)) {
            *format = &formats[i];
            return NDT_OK;
        }
        size += (size_t)snprintf(known + size, sizeof known - size, "%s%s (%s)", i ? ", " : "",
                                 formats[i].ending, formats[i].name);
    }
    return NDT_FAIL_AT(context, NDT_UNSUPPORTED, (ndt_place){.file = path},
                       "the name does not end like a format that can be written: %s", known);
}

ndt_status ndt_check_output_name(ndt_context *context, const char *path) {
    const written_format *format = NULL;
    return choose(context, path, &format);
}

ndt_status ndt_complex_write(const ndt_complex *complex, const char *path) {
    const written_format *format = NULL;
    ndt_output *output = NULL;
    NDT_TRY(choose(complex->context, path, &format));
    NDT_TRY(ndt_output_open(complex->context, path, &output));
    ndt_arena arena = {.context = complex->context};
    ndt_status status = format->write(complex, &arena, output);
    ndt_arena_release(&arena);
    if (status != NDT_OK) {
        ndt_output_discard(output);
        return status;
    }
    NDT_TRY(ndt_output_commit(output));
    for (size_t i = 0; i < complex->lost.count; i++) {
        ndt_warn(complex->context, "not written: %s", complex->lost.items[i]);
    }
    return NDT_OK;
}
