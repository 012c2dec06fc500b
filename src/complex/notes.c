#include "complex/notes.h"

#include "base/names.h"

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

/* Takes one character off UTF-8 text. A broken one gives some number that is harmless. */
static uint32_t take_character(const char **at) {
    uint32_t code = (unsigned char)*(*at)++, mask = 0x3f;
    bool is_long = code >= 0xc0;
    for (; is_long && (**at & 0xc0) == 0x80; mask = mask << 5 | 0x1f) {
        code = code << 6 | (uint32_t)(*(*at)++ & 0x3f);
    }
    return is_long ? code & mask : code;
}

/* Takes one character off a JSON string, or the half of one that an escape holds. */
static uint32_t take_escaped(const char **at) {
    static const char letters[] = "bfnrt", meanings[] = "\b\f\n\r\t";
    if (**at != '\\' || !(*at)[1]) {
        return take_character(at);
    }
    char letter = (*at)[1], digits[5] = "";
    *at += 2;
    if (letter != 'u') {
        const char *known = strchr(letters, letter);
        return (unsigned char)(known ? meanings[known - letters] : letter);
    }
    for (size_t i = 0; i < 4 && **at; i++) {
        digits[i] = *(*at)++;
    }
    return (uint32_t)strtoul(digits, NULL, 16);
}

/* Whether the JSON string whose first character is at `at` stands for `name`. */
static bool spells(const char *at, const char *name) {
    while (*at && *at != '"' && *name) {
        uint32_t code = take_escaped(&at);
        if (code >= 0xd800 && code < 0xdc00 && *at == '\\') {
            code = 0x10000 + ((code & 0x3ff) << 10 | (take_escaped(&at) & 0x3ff));
        }
        if (code != take_character(&name)) {
            return false;
        }
    }
    return *at == '"' && !*name;
}

ndt_text ndt_note_attribute(const char *attributes, const char *name) {
    const char *latest = NULL; /* the latest string */
    ndt_text value = {0};
    bool found = false;
    int depth = 0;
    for (const char *at = attributes, *next = NULL; at && *at; at = next) {
        next = at + token_size(at);
        if (found && depth == 1 && (*at == ',' || *at == '}')) {
            break;
        }
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (found && !strchr(" \t\r\n", *at)) {
            value.bytes = value.bytes ? value.bytes : at;
            value.size = (size_t)(next - value.bytes);
        }
        found = found || (depth == 1 && *at == ':' && latest && spells(latest + 1, name));
        latest = *at == '"' ? at : latest;
    }
    return value;
}

/* Appends the members of an object whose names are new. */
static ndt_status put_members(ndt_arena *arena, ndt_note *note, ndt_names *names,
                              const char *object) {
    const char *start = NULL; /* of the current member */
    int depth = 0;
    for (const char *at = object; *at; at += token_size(at)) {
        if (start && depth == 1 && (*at == ',' || *at == '}')) {
            uint32_t number = 0;
            NDT_TRY(ndt_names_intern(arena, names, (ndt_text){start, token_size(start)},
                                     note->count, &number));
            if (number == note->count) {
                NDT_TRY(put(arena, note, note->count++ ? "," : ""));
                NDT_TRY(NDT_APPEND(arena, &note->text, start, (size_t)(at - start)));
            }
            start = NULL;
        }
        start = !start && *at == '"' ? at : start;
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    }
    return NDT_OK;
}

ndt_status ndt_note_merge(ndt_arena *arena, const char *first, const char *second,
                          const char **merged) {
    *merged = first ? first : second;
    if (!first || !second) {
        return NDT_OK;
    }
    ndt_note note = {0};
    ndt_names names = {0};
    NDT_TRY(put_members(arena, &note, &names, first));
    NDT_TRY(put_members(arena, &note, &names, second));
    return wrap(arena, &note, "{", "}", merged);
}

ndt_status ndt_note_number(ndt_arena *arena, ndt_text value, ndt_number *number, const char **why) {
    if (value.size >= 2 && value.bytes[0] == '"') {
        value = (ndt_text){value.bytes + 1, value.size - 2};
    }
    return ndt_number_parse(arena, value, number, why);
}
