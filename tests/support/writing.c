#include "support/writing.h"

#include <ndtopo/write.h>

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static ndt_status take_file(const char *path, ndt_arena *arena, ndt_text *text) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0);
    long size = ftell(file);
    REQUIRE(size >= 0 && fseek(file, 0, SEEK_SET) == 0);
    char *bytes = NDT_NEW(arena, char, (size_t)size);
    *text = (ndt_text){bytes, bytes ? fread(bytes, 1, (size_t)size, file) : 0};
    fclose(file);
    return bytes ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status write_and_close(ndt_source *source, const char *ending, ndt_arena *arena,
                           ndt_text *text) {
    char path[64];
    snprintf(path, sizeof path, "/tmp/ndtopo-test-XXXXXX%s", ending);
    int descriptor = mkstemps(path, (int)strlen(ending));
    REQUIRE(descriptor >= 0);
    close(descriptor);
    size_t faults = 0;
    ndt_status status = ndt_source_write(source, NULL, path, &faults);
    ndt_source_close(source);
    status = status == NDT_OK && text ? take_file(path, arena, text) : status;
    unlink(path);
    return status;
}

const char *written_text(fixture *test, ndt_source *source, const char *ending) {
    ndt_text text = {0};
    REQUIRE_OK(write_and_close(source, ending, &test->arena, &text));
    char *copy = ndt_text_string(&test->arena, text);
    REQUIRE(copy);
    for (char *at = strpbrk(copy, "\"\n"); at; at = strpbrk(at, "\"\n")) {
        *at = *at == '"' ? '\'' : '|';
    }
    return copy;
}
