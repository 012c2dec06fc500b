/* UTF-16 and UTF-32 become UTF-8 on the way in. Every format starts with an ASCII character, so
 * where there is no byte-order mark, the zero bytes around that character tell the encoding. */
#include "formats/input/unicode.h"

#include "formats/input/excerpt.h"
#include "formats/input/stream.h"

typedef struct decoder {
    size_t width; /* of a unit */
    bool big_endian;
    uint64_t line;
} decoder;

size_t ndt_utf8_write(char *bytes, uint32_t code) {
    static const uint32_t leads[] = {[1] = 0, [2] = 0xc0, [3] = 0xe0, [4] = 0xf0};
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3f));
    }
    bytes[0] = (char)(leads[size] | code);
    return size;
}

static uint32_t unit_at(const decoder *state, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < state->width; i++) {
        unit = unit << 8 | (uint8_t)bytes[state->big_endian ? i : state->width - 1 - i];
    }
    return unit;
}

/* Reads the code that starts `text`, and returns its size; or 0 if the text ends within it. */
static size_t read_code(const decoder *state, ndt_text text, uint32_t *code) {
    if (text.size < state->width) {
        return 0;
    }
    *code = unit_at(state, text.bytes);
    if (state->width == 4 || !ndt_is_high_surrogate(*code)) {
        return state->width;
    }
    if (text.size < 4) {
        return 0;
    }
    *code = ndt_join_surrogates(*code, unit_at(state, text.bytes + 2));
    return 4;
}

static ndt_status produce(ndt_stream *stream, char *room, size_t size, size_t *made) {
    decoder *state = stream->state;
    ndt_stream *wide = stream->below;
    uint32_t code = 0;
    while (!wide->ended && read_code(state, wide->window, &code) == 0) {
        NDT_TRY(ndt_stream_need(wide, wide->window.size + 1));
    }
    ndt_text rest = wide->window;
    for (*made = 0; *made + NDT_UTF8_MAX_SIZE <= size;) {
        size_t taken = read_code(state, rest, &code);
        if (taken == 0 || !ndt_is_character(code)) {
            break;
        }
        *made += ndt_utf8_write(room + *made, code);
        state->line += code == '\n';
        rest = (ndt_text){rest.bytes + taken, rest.size - taken};
    }
    ndt_stream_drop(wide, wide->window.size - rest.size);
    if (*made == 0 && rest.size > 0) {
        return NDT_FAIL_AT(stream->context, NDT_BAD_INPUT,
                           ((ndt_place){.file = stream->name, .line = state->line}),
                           "the UTF-%zu text has a broken or cut-off character", 8 * state->width);
    }
    return NDT_OK;
}

static bool starts_text(const decoder *state, ndt_text start) {
    if (start.size < state->width) {
        return false;
    }
    uint32_t code = unit_at(state, start.bytes);
    return code == 0xfeff || (code >= '\t' && code <= '~');
}

ndt_status ndt_stream_decode(ndt_arena *arena, ndt_stream **stream) {
    static const decoder candidates[] = {{4, false, 1}, {4, true, 1}, {2, false, 1}, {2, true, 1}};
    NDT_TRY(ndt_stream_need(*stream, 4));
    for (size_t i = 0; i < NDT_COUNT_OF(candidates); i++) {
        if (starts_text(&candidates[i], (*stream)->window)) {
            decoder *state = ndt_arena_copy(arena, &candidates[i], 1, sizeof *state);
            NDT_TRY(state ? ndt_stream_stack(arena, produce, state, stream) : NDT_OUT_OF_MEMORY);
            break;
        }
    }
    size_t mark = strlen(NDT_BYTE_ORDER_MARK);
    for (;;) {
        NDT_TRY(ndt_stream_need(*stream, mark));
        if (!ndt_starts_with((*stream)->window, NDT_BYTE_ORDER_MARK)) {
            return NDT_OK;
        }
        ndt_stream_drop(*stream, mark);
    }
}
