#include "complex/notes.h"

#include <stdlib.h>

static ndt_status put(ndt_arena *arena, ndt_note *note, const char *string) {
    return string ? NDT_APPEND(arena, &note->text, string, strlen(string)) : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_note_source(ndt_arena *arena, ndt_note *note, const char *id,
                           const char *attributes) {
    NDT_TRY(put(arena, note, note->count++ ? ",{\"id\":\"" : "{\"id\":\""));
    for (ndt_text rest = ndt_text_of(id); rest.size > 0;) {
        char escape[NDT_ESCAPE_SIZE];
        ndt_text part = ndt_json_escape(&rest, escape);
        NDT_TRY(NDT_APPEND(arena, &note->text, part.bytes, part.size));
    }
    NDT_TRY(put(arena, note, attributes ? "\",\"attributes\":" : "\""));
    NDT_TRY(put(arena, note, attributes ? attributes : ""));
    return put(arena, note, "}");
}

static ndt_status wrap(ndt_arena *arena, ndt_note *note, const char *before, const char *after,
                       const char **whole) {
    NDT_TRY(NDT_PUSH(arena, &note->text, '\0'));
    *whole = ndt_format(arena, "%s%s%s", before, note->text.items, after);
    return *whole ? NDT_OK : NDT_OUT_OF_MEMORY;
}

ndt_status ndt_note_sources_end(ndt_arena *arena, ndt_note *note, const char **attributes) {
    return wrap(arena, note, "{\"sources\":[", "]}", attributes);
}

/* The size of the string, the whole number or the single other character at `at`. */
static size_t token_size(const char *at) {
    size_t size = 1;
    if (*at != '"') {
        return NDT_MAX(size, strspn(at, "0123456789"));
    }
    while (at[size] && at[size] != '"') {
        size += at[size] == '\\' && at[size + 1] ? 2 : 1;
    }
    return size + (at[size] == '"');
}

ndt_status ndt_note_surfaces(ndt_arena *arena, ndt_note *note, const char *surfaces) {
    unsigned long offset = note->count;
    int depth = 0;
    bool between_items = true, in_link = false;
    for (const char *at = surfaces; at && *at;) {
        ndt_text token = {at, token_size(at)};
        bool is_number = *at >= '0' && *at <= '9';
        at += token.size;
        depth -= *token.bytes == ']' || *token.bytes == '}';
        if (depth == 0 || (depth == 1 && strchr(", \t\r\n", *token.bytes))) {
            between_items |= *token.bytes == ',';
        } else {
            NDT_TRY(between_items && note->count++ > 0 ? put(arena, note, ",") : NDT_OK);
            between_items = false;
            if (depth == 2 && *token.bytes == '"') {
                in_link = ndt_text_is(token, "\"parent\"") || ndt_text_is(token, "\"children\"");
            }
            NDT_TRY(in_link && is_number
                        ? put(arena, note,
                              ndt_format(arena, "%lu", strtoul(token.bytes, NULL, 10) + offset))
                        : NDT_APPEND(arena, &note->text, token.bytes, token.size));
        }
        depth += *token.bytes == '[' || *token.bytes == '{';
    }
    return NDT_OK;
}

ndt_status ndt_note_surfaces_end(ndt_arena *arena, ndt_note *note, const char **surfaces) {
    return wrap(arena, note, "[", "]", surfaces);
}
