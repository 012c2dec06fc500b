#include "formats/json/json.h"

void ndt_json_expected(ndt_scanner *json, const char *what) {
    enum {
        SHOWN = 16
    };
    ndt_text found = {json->at, 0};
    while (found.size < NDT_MIN(ndt_scanner_rest(json).size, SHOWN) &&
           !ndt_json_is_space(found.bytes[found.size])) {
        found.size++;
    }
    NDT_REJECT(json, json->at, "expected %s, but found %s", what,
               found.size ? ndt_excerpt_of(found).text : "the end of the text; is it cut off?");
}

bool ndt_json_next_member(ndt_scanner *json, ndt_text *name) {
    if (!ndt_json_next(json, '}')) {
        return false;
    }
    *name = ndt_json_string(json, "a name in double quotes");
    ndt_json_pass(json, ':', "':'");
    return ndt_scanner_ok(json);
}

static bool pass_word(ndt_scanner *json, const char *word) {
    bool found = ndt_starts_with(ndt_scanner_rest(json), word);
    json->at += found ? strlen(word) : 0;
    return found;
}

bool ndt_json_null(ndt_scanner *json) {
    return ndt_json_peek(json) == 'n' && pass_word(json, "null");
}

/* The end of one or more digits, or NULL. */
static inline const char *after_digits(const char *at, const char *end) {
    const char *first = at;
    while (at < end && ndt_is_digit(*at)) {
        at++;
    }
    return at > first ? at : NULL;
}

/* The end of a well-formed number, or NULL. */
static inline const char *after_number(const char *at, const char *end) {
    const char *first = at + (at < end && *at == '-');
    at = after_digits(first, end);
    if (!at || (*first == '0' && at - first > 1)) {
        return NULL;
    }
    if (at < end && *at == '.') {
        at = after_digits(at + 1, end);
    }
    if (at && at < end && (*at | 0x20) == 'e') {
        at++;
        at = after_digits(at + (at < end && (*at == '+' || *at == '-')), end);
    }
    return at;
}

ndt_text ndt_json_number_text(ndt_scanner *json, const char *what) {
    const char *start = ndt_json_here(json), *after = after_number(start, json->end);
    if (!after) {
        ndt_json_expected(json, what);
        return ndt_text_of("0");
    }
    json->at = after;
    return ndt_scanner_since(json, start);
}

ndt_text ndt_json_label(ndt_scanner *json, const char *what) {
    return ndt_json_peek(json) == '"' ? ndt_json_string(json, what)
                                      : ndt_json_number_text(json, what);
}

/* Passes the numbers that follow one in a list with no white space. */
static inline void skip_more_numbers(ndt_scanner *json) {
    const char *at = json->at, *end = json->end;
    for (const char *after; at < end && *at == ',' && (after = after_number(at + 1, end));) {
        at = after;
    }
    json->at = at;
}

static inline void skip_scalar(ndt_scanner *json, char first, bool in_list) {
    if (first == '"') {
        ndt_json_skip_string(json, "a value");
    } else if (first < 'a' ||
               !(pass_word(json, "null") || pass_word(json, "true") || pass_word(json, "false"))) {
        ndt_json_number_text(json, "a value");
        if (in_list) {
            skip_more_numbers(json);
        }
    }
}

ndt_text ndt_json_skip(ndt_scanner *json) {
    char closers[NDT_JSON_MAX_DEPTH];
    int depth = 0;
    const char *start = ndt_json_here(json);
    do {
        char first = ndt_json_peek(json);
        if (first != '[' && first != '{') {
            skip_scalar(json, first, depth > 0 && closers[depth - 1] == ']');
        } else if (depth < NDT_JSON_MAX_DEPTH) {
            closers[depth++] = first == '[' ? ']' : '}';
            json->at++;
            json->just_opened = true;
        } else {
            ndt_scanner_fail(json, NDT_LIMIT_EXCEEDED, json->at,
                             "the nesting is deeper than the limit of %d", NDT_JSON_MAX_DEPTH);
        }
        while (depth > 0 && !ndt_json_next(json, closers[depth - 1])) {
            depth--;
        }
        if (depth > 0 && closers[depth - 1] == '}') {
            ndt_json_skip_string(json, "a name in double quotes");
            ndt_json_pass(json, ':', "':'");
        }
    } while (depth > 0);
    return ndt_scanner_since(json, start);
}

void ndt_json_diagnose(ndt_scanner *json, ndt_text text) {
    if (json->status != NDT_BAD_INPUT) {
        return;
    }
    ndt_scanner strict = *json;
    ndt_scanner_recover(&strict, text.bytes);
    ndt_scanner_visit(&strict, text);
    ndt_json_skip(&strict);
    if (!ndt_scanner_ok(&strict)) {
        *json = strict;
    }
}
