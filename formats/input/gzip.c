/* gzip: any number of members, each checked against its CRC, with zeros allowed after each. */
#include "formats/input/excerpt.h"
#include "formats/input/stream.h"

#include <inttypes.h>

#define ZLIB_CONST
#include <zlib.h>

/* The window may grow to the allowance plus the ratio times the bytes read. Models shrink to a
 * tenth or so; only a bomb nears deflate's own bound of 1032. */
enum {
    ALLOWANCE_MEBIBYTES = 64,
    MAX_RATIO = 200,
};

enum {
    GZIP_ONLY = 16, /* added to the window's bits */
    MAX_FEED = 1 << 20,
};

typedef struct inflater {
    z_stream zlib;
    bool between_members;
} inflater;

static void *allocate(void *arena, unsigned count, unsigned size) {
    return ndt_arena_allocate(arena, count, size);
}

static void leave_to_arena(void *arena, void *block) {
    (void)arena;
    (void)block;
}

static ndt_status refuse(const ndt_stream *packed, const char *cause) {
    return NDT_FAIL_AT(packed->context, NDT_BAD_INPUT, (ndt_place){.file = packed->name},
                       "the gzip data is damaged at byte %" PRIu64 ": %s", packed->dropped, cause);
}

/* Inflates what `packed` holds now, and what zlib still owes from before. */
static ndt_status inflate_window(inflater *state, ndt_stream *packed) {
    z_stream *zlib = &state->zlib;
    unsigned fed = (unsigned)NDT_MIN(packed->window.size, MAX_FEED);
    zlib->next_in = (const Bytef *)packed->window.bytes;
    zlib->avail_in = fed;
    int result = inflate(zlib, Z_SYNC_FLUSH);
    ndt_stream_drop(packed, fed - zlib->avail_in);
    state->between_members = result == Z_STREAM_END;
    if (state->between_members) {
        result = inflateReset(zlib);
    }
    if (result == Z_OK || result == Z_BUF_ERROR) {
        return NDT_OK;
    }
    return result == Z_MEM_ERROR ? NDT_OUT_OF_MEMORY
                                 : refuse(packed, zlib->msg ? zlib->msg : "unknown fault");
}

static ndt_status produce(ndt_stream *stream, char *room, size_t size, size_t *made) {
    inflater *state = stream->state;
    ndt_stream *packed = stream->below;
    if (stream->window.size > ((uint64_t)ALLOWANCE_MEBIBYTES << 20) + MAX_RATIO * packed->dropped) {
        return NDT_FAIL_AT(stream->context, NDT_LIMIT_EXCEEDED, (ndt_place){.file = stream->name},
                           "the gzip data expands past the limit of %d MiB plus %d times its size; "
                           "if that is right, unpack it first",
                           ALLOWANCE_MEBIBYTES, MAX_RATIO);
    }
    state->zlib.next_out = (Bytef *)room;
    state->zlib.avail_out = (unsigned)size;
    for (;;) {
        while (state->between_members && packed->window.size && packed->window.bytes[0] == 0) {
            ndt_stream_drop(packed, 1);
        }
        if (!state->between_members || packed->window.size) {
            NDT_TRY(inflate_window(state, packed));
        }
        *made = size - state->zlib.avail_out;
        if (*made > 0) {
            return NDT_OK;
        }
        NDT_TRY(ndt_stream_need(packed, 1));
        if (packed->window.size == 0) {
            return state->between_members ? NDT_OK : refuse(packed, "the file is cut off");
        }
    }
}

ndt_status ndt_stream_inflate(ndt_arena *arena, ndt_stream **stream) {
    NDT_TRY(ndt_stream_need(*stream, 2));
    if (!ndt_starts_with((*stream)->window, "\x1f\x8b")) {
        return NDT_OK;
    }
    inflater *state = NDT_NEW(arena, inflater, 1);
    if (!state) {
        return NDT_OUT_OF_MEMORY;
    }
    *state = (inflater){.zlib = {.zalloc = allocate, .zfree = leave_to_arena, .opaque = arena}};
    if (inflateInit2(&state->zlib, GZIP_ONLY + MAX_WBITS) != Z_OK) {
        return NDT_OUT_OF_MEMORY;
    }
    return ndt_stream_stack(arena, produce, state, stream);
}
