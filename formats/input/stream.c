#include "formats/input/stream.h"

#include "formats/input/block.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LEAST_ROOM = 1 << 16,
    PAGE_RUN = 1 << 20, /* a multiple of every page size */
    LARGE_FILE = 8 << 20,
};

static ndt_status fail_with_errno(const ndt_stream *stream, const char *action) {
    char reason[128] = "";
    strerror_r(errno, reason, sizeof reason);
    return NDT_FAIL_AT(stream->context, NDT_IO_FAILED, (ndt_place){.file = stream->name},
                       "cannot %s the file: %s", action, reason);
}

/* Whoever made a pipe may have set it not to block. */
static bool may_retry(int descriptor) {
    if (errno == EAGAIN && poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1) >= 0) {
        return true;
    }
    return errno == EINTR;
}

static ndt_status read_descriptor(ndt_stream *stream, char *room, size_t size, size_t *made) {
    ssize_t count = 0;
    do {
        count = read(stream->descriptor, room, size);
    } while (count < 0 && may_retry(stream->descriptor));
    *made = count < 0 ? 0 : (size_t)count;
    return count < 0 ? fail_with_errno(stream, "read") : NDT_OK;
}

static ndt_stream *new_stream(ndt_arena *arena, const char *name) {
    ndt_stream stream = {
        .window.bytes = "", .context = arena->context, .name = name, .descriptor = -1};
    return ndt_arena_copy(arena, &stream, 1, sizeof stream);
}

/* Where the system refuses, the file is read like a pipe. */
static void try_to_map(ndt_stream *stream) {
    size_t size = (size_t)stream->size;
    if (size == 0 || size != stream->size || lseek(stream->descriptor, 0, SEEK_CUR) != 0) {
        return;
    }
    char *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, stream->descriptor, 0);
    if (mapping != MAP_FAILED) {
        stream->mapping = mapping;
        stream->window = (ndt_text){mapping, size};
        stream->ended = true;
    }
}

ndt_status ndt_stream_open(ndt_arena *arena, const char *path, const char *name,
                           ndt_stream **stream) {
    ndt_stream *file = *stream = new_stream(arena, name);
    if (!file) {
        return NDT_OUT_OF_MEMORY;
    }
    file->produce = read_descriptor;
    file->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                              : open(path, O_RDONLY | O_CLOEXEC);
    struct stat about;
    if (file->descriptor < 0 || fstat(file->descriptor, &about) != 0) {
        return fail_with_errno(file, "open");
    }
    if (S_ISDIR(about.st_mode)) {
        return NDT_FAIL_AT(arena->context, NDT_IO_FAILED, (ndt_place){.file = name},
                           "this is a folder; name the files in it");
    }
    if (S_ISREG(about.st_mode)) {
        file->size = (uint64_t)about.st_size;
        try_to_map(file);
    }
    return NDT_OK;
}

ndt_status ndt_stream_of_memory(ndt_arena *arena, ndt_text bytes, const char *name,
                                ndt_stream **stream) {
    ndt_stream *memory = *stream = new_stream(arena, name);
    if (!memory) {
        return NDT_OUT_OF_MEMORY;
    }
    if (bytes.size > 0) {
        memory->window = bytes;
    }
    memory->size = bytes.size;
    memory->ended = true;
    return NDT_OK;
}

ndt_status ndt_stream_stack(ndt_arena *arena, ndt_producer *produce, void *state,
                            ndt_stream **stream) {
    ndt_stream *top = new_stream(arena, (*stream)->name);
    if (!top) {
        return NDT_OUT_OF_MEMORY;
    }
    top->below = *stream;
    top->produce = produce;
    top->state = state;
    *stream = top;
    return NDT_OK;
}

void ndt_stream_close(ndt_stream *stream) {
    for (; stream; stream = stream->below) {
        ndt_heap_free(stream->context, stream->buffer);
        if (stream->mapping) {
            munmap(stream->mapping, (size_t)stream->size);
        }
        if (stream->descriptor >= 0) {
            close(stream->descriptor);
        }
    }
}

/* Moves the window to the front, and leaves room in proportion to it, so that moves are rare. */
static ndt_status make_room(ndt_stream *stream) {
    size_t size = stream->window.size, wanted = size + size / 2 + 2 * (size_t)LEAST_ROOM;
    if (stream->buffer && stream->window.bytes != stream->buffer) {
        stream->window.bytes = memmove(stream->buffer, stream->window.bytes, size);
    }
    if (wanted > stream->capacity) {
        char *grown = ndt_heap_resize(stream->context, stream->buffer, wanted, 1);
        if (!grown) {
            return NDT_OUT_OF_MEMORY;
        }
        stream->window.bytes = stream->buffer = grown;
        stream->capacity = wanted;
    }
    return NDT_OK;
}

static size_t buffer_used(const ndt_stream *stream) {
    return stream->buffer ? (size_t)(stream->window.bytes - stream->buffer) + stream->window.size
                          : 0;
}

ndt_status ndt_stream_need(ndt_stream *stream, size_t size) {
    while (!stream->ended && stream->window.size < size) {
        if (stream->capacity - buffer_used(stream) < LEAST_ROOM) {
            NDT_TRY(make_room(stream));
        }
        size_t made = 0;
        NDT_TRY(stream->produce(stream, stream->buffer + buffer_used(stream), LEAST_ROOM, &made));
        stream->window.size += made;
        stream->ended = made == 0;
    }
    return NDT_OK;
}

/* The offset of the first CR or LF from `from` on, or the size of the text. */
static size_t find_break(ndt_text text, size_t from) {
    char spare[NDT_BLOCK_SIZE];
    for (; from < text.size; from += NDT_BLOCK_SIZE) {
        const char *block = ndt_block_at(text.bytes + from, text.size - from, spare);
        uint64_t breaks = ndt_block_matches(block, '\n', 0) | ndt_block_matches(block, '\r', 0);
        if (breaks) {
            return from + (size_t)__builtin_ctzll(breaks);
        }
    }
    return text.size;
}

ndt_status ndt_stream_line(ndt_stream *stream, size_t from, size_t *size) {
    size_t at = find_break(stream->window, from);
    while (at == stream->window.size && !stream->ended) {
        NDT_TRY(ndt_stream_need(stream, at + 1));
        at = find_break(stream->window, at);
    }
    *size = NDT_MIN(at + 1, stream->window.size);
    return NDT_OK;
}

/* Gives back the whole runs of pages between two offsets. */
static void page_out(const ndt_stream *stream, size_t from, size_t to) {
    from += -from % PAGE_RUN;
    to -= to % PAGE_RUN;
    if (from < to) {
        madvise(stream->mapping + from, to - from, MADV_DONTNEED);
    }
}

void ndt_stream_drop(ndt_stream *stream, size_t size) {
    size_t before = (size_t)stream->dropped;
    stream->window.bytes += size;
    stream->window.size -= size;
    stream->dropped += size;
    if (stream->mapping) {
        page_out(stream, before - before % PAGE_RUN, before + size);
    }
}

void ndt_stream_set_aside(const ndt_stream *stream, ndt_text part) {
    if (stream->mapping && stream->size >= LARGE_FILE && part.size > 0) {
        size_t from = (size_t)(part.bytes - stream->mapping);
        page_out(stream, from, from + part.size);
    }
}

const ndt_stream *ndt_stream_bottom(const ndt_stream *stream) {
    while (stream->below) {
        stream = stream->below;
    }
    return stream;
}
