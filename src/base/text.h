/* Pieces of text that need not end in a zero byte. */
#ifndef NDT_BASE_TEXT_H
#define NDT_BASE_TEXT_H

#include "base/arena.h"

#include <stdarg.h>
#include <string.h>

/* UTF-8 that someone else owns. A zeroed text is empty. */
typedef struct ndt_text {
    const char *bytes;
    size_t size;
} ndt_text;

/* The arguments for "%.*s". A message quotes no more than the start of a very long text. */
#define NDT_QUOTE(text) (int)NDT_MIN((text).size, 200), (text).bytes ? (text).bytes : ""

static inline ndt_text ndt_text_of(const char *string) {
    return (ndt_text){string, strlen(string)};
}

static inline bool ndt_text_equal(ndt_text a, ndt_text b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

static inline bool ndt_text_is(ndt_text text, const char *string) {
    return ndt_text_equal(text, ndt_text_of(string));
}

/* The same, whatever the case of ASCII letters. */
static inline bool ndt_text_is_like(ndt_text text, const char *string) {
    size_t at = 0;
    for (; at < text.size && string[at]; at++) {
        bool is_letter = (string[at] | ' ') >= 'a' && (string[at] | ' ') <= 'z';
        if ((text.bytes[at] ^ string[at]) & ~(is_letter ? ' ' : 0)) {
            return false;
        }
    }
    return at == text.size && !string[at];
}

/* These return a string in the arena, or NULL if memory ran out. Numbers with a fraction must not
 * go through a format, which follows the locale: see exact/rounding.h. */
char *ndt_text_string(ndt_arena *arena, ndt_text text);
char *ndt_format(ndt_arena *arena, const char *format, ...) NDT_PRINTF(2, 3);
char *ndt_format_list(ndt_arena *arena, const char *format, va_list values) NDT_PRINTF(2, 0);

/* The size of the well-formed UTF-8 character that starts `text`, or 0 if there is none. */
size_t ndt_utf8_size(ndt_text text);

enum {
    NDT_ESCAPE_SIZE = 8,
};

/* Takes the start off `rest`, which is not empty, and returns it as a JSON string would hold it,
 * perhaps in `escape`. A byte that is not UTF-8 becomes U+FFFD. */
ndt_text ndt_json_escape(ndt_text *rest, char escape[NDT_ESCAPE_SIZE]);

#endif
