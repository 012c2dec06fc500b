/* Runs a harness on the files named, for builds without libFuzzer. */
#include "harness.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool replay(const char *path) {
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    size_t size = (size_t)about.st_size;
    uint8_t *data = malloc(size ? size : 1);
    bool complete = data && fread(data, 1, size, file) == size;
    if (complete) {
        LLVMFuzzerTestOneInput(data, size);
    }
    free(data);
    fclose(file);
    return complete;
}

int main(int count, char **arguments) {
    for (int i = 1; i < count; i++) {
        if (!replay(arguments[i])) {
            perror(arguments[i]);
            return 1;
        }
    }
    printf("replayed %d inputs\n", count - 1);
    return count > 1 ? 0 : 1;
}
