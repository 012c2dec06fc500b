/* A window on the bytes of a file, a pipe or memory. Streams stack: one that inflates or decodes
 * takes its bytes from the stream below it. */
#ifndef NDT_FORMATS_STREAM_H
#define NDT_FORMATS_STREAM_H

#include "base/text.h"

typedef struct ndt_stream ndt_stream;

/* Writes up to `size` bytes to `room`, waiting for no more than the first. None means the end. */
typedef ndt_status ndt_producer(ndt_stream *stream, char *room, size_t size, size_t *made);

struct ndt_stream {
    ndt_text window; /* what has come and was not dropped; it may move until `ended` holds */
    bool ended;      /* nothing follows the window */
    uint64_t dropped;

    ndt_context *context;
    const char *name;
    ndt_stream *below;
    ndt_producer *produce;
    void *state; /* the producer's */

    char *buffer;
    size_t capacity;

    int descriptor; /* to read and close, or -1 */
    uint64_t size;  /* of the whole file, or 0 if unknown */
    char *mapping;  /* of the whole file, or NULL */
};

/* These make a stream in `arena`. Whether or not they succeed, close `*stream` afterwards. `name`
 * is for messages, and must outlive it. The path "-" is standard input. */
ndt_status ndt_stream_open(ndt_arena *arena, const char *path, const char *name,
                           ndt_stream **stream);
ndt_status ndt_stream_of_memory(ndt_arena *arena, ndt_text bytes, const char *name,
                                ndt_stream **stream);

/* Replaces `*stream` by one on top of it. */
ndt_status ndt_stream_stack(ndt_arena *arena, ndt_producer *produce, void *state,
                            ndt_stream **stream);

/* Stacks a stream that inflates `*stream`, if that is gzip. */
ndt_status ndt_stream_inflate(ndt_arena *arena, ndt_stream **stream);

/* Drops a byte-order mark, and stacks a stream that gives UTF-8 if `*stream` is UTF-16 or -32. */
ndt_status ndt_stream_decode(ndt_arena *arena, ndt_stream **stream);

/* Closes a stream, which may be NULL, and those below it. */
void ndt_stream_close(ndt_stream *stream);

/* Waits until the window holds `size` bytes or the stream has ended. SIZE_MAX reads all. */
ndt_status ndt_stream_need(ndt_stream *stream, size_t size);

/* Waits for the first CR or LF from the offset `from` on, and gives the size of the window up to
 * and with it; or, at the end of the stream, the size of the window. */
ndt_status ndt_stream_line(ndt_stream *stream, size_t from, size_t *size);

/* Moves the start of the window on. Once the stream has ended, dropped bytes stay readable. */
void ndt_stream_drop(ndt_stream *stream, size_t size);

/* Says that a part of the window will not be needed for a while. It stays readable, but in a large
 * mapped file it takes no memory until then. */
void ndt_stream_set_aside(const ndt_stream *stream, ndt_text part);

/* The lowest stream of the stack, which reads the file as it is stored. */
const ndt_stream *ndt_stream_bottom(const ndt_stream *stream);

#endif
