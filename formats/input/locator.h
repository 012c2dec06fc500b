/* Lines and columns, counted only when a message needs them. LF, CRLF and CR each end a line. */
#ifndef NDT_FORMATS_LOCATOR_H
#define NDT_FORMATS_LOCATOR_H

#include "base/text.h"

#include <pthread.h>

typedef struct ndt_position {
    uint64_t line, column; /* from 1; a column is a character */
    bool after_return;
} ndt_position;

#define NDT_FIRST_POSITION ((ndt_position){1, 1, false})

ndt_position ndt_position_after(ndt_position position, ndt_text text);

/* A piece of a file. It remembers the positions that it has passed at regular steps, so that any
 * number of questions take one pass over the text and a short walk each. */
typedef struct ndt_locator {
    const char *file;
    ndt_text text;
    pthread_mutex_t lock;
    size_t known;
    ndt_position steps[];
} ndt_locator;

/* For a text that begins at `start` in its file. Returns NULL if memory ran out. */
ndt_locator *ndt_locator_create(ndt_arena *arena, const char *file, ndt_text text,
                                ndt_position start);

/* The position of a byte of the text, or of its end. Several threads may ask at once. */
ndt_position ndt_locate(ndt_locator *locator, const char *at);

#endif
