#include "formats/input/words.h"

#include "formats/input/unicode.h"

#include <inttypes.h>

/* DOS ends a text with this. */
#define END_OF_FILE_MARK '\x1a'

static bool is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v' || byte == END_OF_FILE_MARK;
}

/* If a backslash at `at` joins two lines, where the second starts; else NULL. */
static const char *after_joint(const char *at, const char *end) {
    do {
        at++;
    } while (at < end && is_blank(*at));
    if (end - at >= 2 && at[0] == '\r' && at[1] == '\n') {
        return at + 2;
    }
    return at == end ? at : is_break(*at) ? at + 1 : NULL;
}

/* The end of what separates words at `at`, or NULL if nothing does. No-break spaces come with text
 * that was pasted, and byte-order marks with files that were joined. */
static inline const char *after_separator(const char *at, const char *end) {
    if (is_blank(*at)) {
        return at + 1;
    }
    if (*at == '\\') {
        return after_joint(at, end);
    }
    if ((uint8_t)*at < 0x80) {
        return NULL;
    }
    ndt_text rest = {at, (size_t)(end - at)};
    return ndt_starts_with(rest, "\xc2\xa0")            ? at + 2
           : ndt_starts_with(rest, NDT_BYTE_ORDER_MARK) ? at + 3
                                                        : NULL;
}

bool ndt_words_more(ndt_scanner *words) {
    for (const char *after; words->at < words->end; words->at = after) {
        after = after_separator(words->at, words->end);
        if (!after) {
            return !is_break(*words->at) && *words->at != '#';
        }
    }
    return false;
}

static const char *after_word(const char *at, const char *end, bool up_to_comment) {
    while (at < end && !is_break(*at) && !(up_to_comment && *at == '#') &&
           !after_separator(at, end)) {
        at++;
    }
    return at;
}

ndt_text ndt_words_next(ndt_scanner *words) {
    ndt_words_more(words);
    const char *start = words->at;
    words->at = after_word(start, words->end, true);
    return ndt_scanner_since(words, start);
}

ndt_text ndt_words_rest(ndt_scanner *words) {
    ndt_words_more(words);
    const char *start = words->at, *last = start;
    bool is_comment = ndt_starts_with(ndt_scanner_rest(words), "# ");
    for (bool more = !is_comment; more; more = ndt_words_more(words)) {
        last = words->at = after_word(words->at, words->end, false);
    }
    return (ndt_text){start, (size_t)(last - start)};
}

void ndt_words_skip_line(ndt_scanner *words) {
    while (ndt_words_more(words)) {
        ndt_words_next(words);
    }
    while (words->at < words->end && !is_break(*words->at)) {
        words->at++;
    }
}

bool ndt_words_find(ndt_scanner *words) {
    while (!ndt_words_more(words)) {
        ndt_words_skip_line(words);
        if (words->at == words->end) {
            return false;
        }
        words->at++;
    }
    return true;
}

void ndt_words_expected(ndt_scanner *words, ndt_text word, const char *what) {
    if (word.size > 0) {
        NDT_REJECT(words, word.bytes, "expected %s, but found %s", what, ndt_excerpt_of(word).text);
    } else {
        NDT_REJECT(words, word.bytes, "expected %s, but found the end of the %s", what,
                   word.bytes == words->end ? "file" : "line");
    }
}

bool ndt_word_is_integer(ndt_text word, int64_t *value) {
    const int64_t huge = INT64_C(100000000000000000);
    size_t first = word.size > 0 && (word.bytes[0] == '-' || word.bytes[0] == '+');
    *value = 0;
    for (size_t i = first; i < word.size; i++) {
        if (word.bytes[i] < '0' || word.bytes[i] > '9') {
            return false;
        }
        *value = NDT_MIN(*value, huge) * 10 + (word.bytes[i] - '0');
    }
    *value = first && word.bytes[0] == '-' ? -*value : *value;
    return word.size > first;
}

size_t ndt_words_survey(ndt_scanner *words, bool *all_integers) {
    size_t count = 0;
    *all_integers = true;
    for (bool more = ndt_words_find(words); more; more = ndt_words_more(words), count++) {
        int64_t value = 0;
        *all_integers &= ndt_word_is_integer(ndt_words_next(words), &value);
    }
    return count;
}

uint32_t ndt_words_count(ndt_scanner *words, const char *what) {
    ndt_text word = ndt_words_next(words);
    int64_t value = 0;
    if (!ndt_word_is_integer(word, &value) || value < 0) {
        ndt_words_expected(words, word, what);
    } else if (value > NDT_MAX_COUNT) {
        ndt_scanner_fail(words, NDT_LIMIT_EXCEEDED, word.bytes, "%s is past the limit of %" PRIu32,
                         what, NDT_MAX_COUNT);
    }
    return ndt_scanner_ok(words) ? (uint32_t)value : 0;
}

void ndt_words_point(ndt_scanner *words, ndt_number *coordinates) {
    for (int axis = 0; axis < 3; axis++) {
        ndt_text word = ndt_words_next(words);
        if (word.size == 0) {
            ndt_words_expected(words, word, "three coordinates");
        }
        coordinates[axis] = ndt_scanner_number(words, word, word.bytes);
    }
}

ndt_text ndt_keep_as_utf8(ndt_scanner *words, ndt_text text, const char *what) {
    char *bytes = NDT_SCANNER_NEW(words, char, 2 * text.size);
    size_t size = 0;
    bool is_utf8 = true;
    for (size_t at = 0; bytes && at < text.size;) {
        size_t taken = ndt_utf8_size((ndt_text){text.bytes + at, text.size - at});
        memcpy(bytes + size, text.bytes + at, taken);
        size += taken ? taken : ndt_utf8_write(bytes + size, (uint8_t)text.bytes[at]);
        at += taken ? taken : 1;
        is_utf8 &= taken > 0;
    }
    ndt_text kept = {bytes, size};
    if (!is_utf8) {
        ndt_scanner_warn(words, text.bytes, "%s is not UTF-8, and is read as Latin-1: \"%.*s\"",
                         what, NDT_QUOTE(kept));
    }
    return kept;
}
