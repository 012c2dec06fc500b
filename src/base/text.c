#include "base/text.h"

#include <stdio.h>

char *ndt_text_string(ndt_arena *arena, ndt_text text) {
    char *string = NDT_NEW_ZEROED(arena, char, text.size + 1);
    return string && text.size ? memcpy(string, text.bytes, text.size) : string;
}

char *ndt_format(ndt_arena *arena, const char *format, ...) {
    va_list values;
    va_start(values, format);
    char *string = ndt_format_list(arena, format, values);
    va_end(values);
    return string;
}

char *ndt_format_list(ndt_arena *arena, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = (size_t)NDT_MAX(length, 0) + 1;
    char *string = NDT_NEW_ZEROED(arena, char, size);
    if (string) {
        vsnprintf(string, size, format, values);
    }
    return string;
}

size_t ndt_utf8_size(ndt_text text) {
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    if (text.size == 0 || bytes[0] < 0x80) {
        return text.size != 0;
    }
    size_t size = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || size > text.size) {
        return 0;
    }
    uint32_t code = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[size] && code <= 0x10ffff && !surrogate ? size : 0;
}

/* How many bytes at the start of `text` a JSON string can hold as they are. */
static size_t plain_size(ndt_text text) {
    size_t at = 0;
    while (at < text.size) {
        unsigned char byte = (unsigned char)text.bytes[at];
        size_t size = byte < 0x80 ? byte >= ' ' && byte != '"' && byte != '\\'
                                  : ndt_utf8_size((ndt_text){text.bytes + at, text.size - at});
        if (size == 0) {
            break;
        }
        at += size;
    }
    return at;
}

ndt_text ndt_json_escape(ndt_text *rest, char escape[NDT_ESCAPE_SIZE]) {
    size_t size = plain_size(*rest);
    ndt_text part = {rest->bytes, size};
    if (size == 0) {
        unsigned char byte = (unsigned char)rest->bytes[size++];
        if (byte == '"' || byte == '\\') {
            snprintf(escape, NDT_ESCAPE_SIZE, "\\%c", byte);
        } else {
            snprintf(escape, NDT_ESCAPE_SIZE, "\\u%04x", byte < ' ' ? byte : 0xfffdU);
        }
        part = ndt_text_of(escape);
    }
    *rest = (ndt_text){rest->bytes + size, rest->size - size};
    return part;
}
