#include "formats/graphml/graphml.h"

#include "exact/rounding.h"

#include <math.h>

#define PUT(output, ...) put_all(output, (const char *const[]){__VA_ARGS__, NULL})

static void put_all(ndt_output *output, const char *const *strings) {
    for (; *strings; strings++) {
        ndt_output_string(output, *strings);
    }
}

ndt_status ndt_graphml_write(ndt_context *context, ndt_graphml_writer *write, const void *graph,
                             const char *path) {
    ndt_output *output = NULL;
    NDT_TRY(ndt_output_open(context, path, &output));
    PUT(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    ndt_graphml_key(output, "labels", "node", "labels", "string");
    ndt_graphml_key(output, "label", "edge", "label", "string");
    ndt_arena arena = {.context = context};
    ndt_status status = write(graph, &arena, output);
    ndt_arena_release(&arena);
    if (status != NDT_OK) {
        ndt_output_discard(output);
        return status;
    }
    PUT(output, "</graph>\n</graphml>\n");
    return ndt_output_commit(output);
}

void ndt_graphml_key(ndt_output *output, const char *id, const char *owner, const char *name,
                     const char *type) {
    PUT(output, "<key id=\"", id, "\" for=\"", owner, "\" attr.name=\"", name, "\" attr.type=\"",
        type, "\"/>\n");
}

void ndt_graphml_start_graph(ndt_output *output, bool directed) {
    PUT(output, "<graph id=\"G\" edgedefault=\"", directed ? "directed" : "undirected", "\">\n");
}

static void put_id(ndt_output *output, const char *before, ndt_graphml_id id) {
    PUT(output, before, (char[]){id.letter, '\0'});
    ndt_output_integer(output, id.number);
}

void ndt_graphml_start_node(ndt_output *output, ndt_graphml_id id, const char *label,
                            const char *kind) {
    put_id(output, "<node id=\"", id);
    PUT(output, "\"><data key=\"labels\">:", label, kind ? ":" : "", kind ? kind : "", "</data>");
}

void ndt_graphml_end_node(ndt_output *output) {
    PUT(output, "</node>\n");
}

void ndt_graphml_start_edge(ndt_output *output, ndt_graphml_id source, ndt_graphml_id target,
                            const char *label) {
    put_id(output, "<edge source=\"", source);
    put_id(output, "\" target=\"", target);
    PUT(output, "\"><data key=\"label\">", label, "</data>");
}

void ndt_graphml_end_edge(ndt_output *output) {
    PUT(output, "</edge>\n");
}

/* What to write for a character, which is empty if it was not UTF-8; NULL for itself. */
static const char *escape(ndt_text character) {
    static const char *const entities[] = {['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;",
                                           ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;"};
    unsigned char byte = character.size > 0 ? (unsigned char)character.bytes[0] : 0;
    if (byte < NDT_COUNT_OF(entities) && entities[byte]) {
        return entities[byte];
    }
    bool forbidden = byte < ' ' || ndt_text_is(character, "\xef\xbf\xbe") ||
                     ndt_text_is(character, "\xef\xbf\xbf");
    return forbidden ? "\xef\xbf\xbd" : NULL;
}

void ndt_graphml_text(ndt_output *output, const char *key, ndt_text text) {
    PUT(output, "<data key=\"", key, "\">");
    for (size_t at = 0; at < text.size;) {
        ndt_text character = {text.bytes + at, text.size - at};
        character.size = ndt_utf8_size(character);
        const char *other = escape(character);
        ndt_output_text(output, other ? ndt_text_of(other) : character);
        at += NDT_MAX(character.size, 1);
    }
    PUT(output, "</data>");
}

void ndt_graphml_string(ndt_output *output, const char *key, const char *string) {
    if (string) {
        ndt_graphml_text(output, key, ndt_text_of(string));
    }
}

void ndt_graphml_integer(ndt_output *output, const char *key, int64_t value) {
    PUT(output, "<data key=\"", key, "\">");
    ndt_output_integer(output, value);
    PUT(output, "</data>");
}

void ndt_graphml_number(ndt_output *output, const char *key, double value) {
    ndt_digits digits = ndt_double_text(value);
    ndt_graphml_string(output, key, isfinite(value) ? digits.string : NULL);
}

static bool fits_a_word(ndt_text character) {
    static const char *const ranges[][2] = {
        {"-", "."},           {"0", "9"},           {"A", "Z"},           {"a", "z"},
        {"\u00c0", "\u00d6"}, {"\u00d8", "\u00f6"}, {"\u00f8", "\u037d"}, {"\u037f", "\u1fff"},
        {"\u3001", "\ud7ff"}, {"\uf900", "\ufdcf"}, {"\ufdf0", "\ufffd"},
    };
    char string[5] = {0};
    memcpy(string, character.bytes, character.size);
    for (size_t i = 0; i < NDT_COUNT_OF(ranges); i++) {
        if (strcmp(ranges[i][0], string) <= 0 && strcmp(string, ranges[i][1]) <= 0) {
            return true;
        }
    }
    return false;
}

char *ndt_graphml_word(ndt_arena *arena, ndt_text text) {
    char *word = NDT_NEW_ZEROED(arena, char, text.size + 2), *end = word;
    if (!word) {
        return NULL;
    }
    *word = '_';
    for (size_t at = 0; at < text.size;) {
        ndt_text character = {text.bytes + at, text.size - at};
        character.size = ndt_utf8_size(character);
        ndt_text kept = fits_a_word(character) ? character : ndt_text_of("_");
        end = (char *)memcpy(end, kept.bytes, kept.size) + kept.size;
        at += NDT_MAX(character.size, 1);
    }
    return word;
}
