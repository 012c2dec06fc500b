#include "formats/json/json.h"

#include <inttypes.h>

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

static inline ndt_text number_text(ndt_scanner *json, const char *what) {
    const char *start = ndt_json_here(json), *after = after_number(start, json->end);
    if (!after) {
        ndt_json_expected(json, what);
        return ndt_text_of("0");
    }
    json->at = after;
    return ndt_scanner_since(json, start);
}

ndt_text ndt_json_label(ndt_scanner *json, const char *what) {
    return ndt_json_peek(json) == '"' ? ndt_json_string(json, what) : number_text(json, what);
}

ndt_number ndt_json_number(ndt_scanner *json) {
    int64_t integer = 0;
    const char *start = ndt_json_here(json);
    const char *after = ndt_json_quick_integer(start, json->end, &integer);
    if (after) {
        json->at = after;
        return ndt_number_decimal(integer, 0);
    }
    return ndt_scanner_number(json, number_text(json, "a number"), start);
}

/* Reads a list of integers with no white space, as most vertices are, or else nothing. */
static bool read_tight_integers(ndt_scanner *json, ndt_number *numbers, int count) {
    const char *at = json->at;
    for (int i = 0; i < count; i++) {
        int64_t integer = 0;
        at = ndt_json_quick_integer(at + 1, json->end, &integer);
        if (!at || *at != (i + 1 < count ? ',' : ']')) {
            return false;
        }
        numbers[i] = ndt_number_decimal(integer, 0);
    }
    json->at = at + 1;
    return true;
}

void ndt_json_numbers(ndt_scanner *json, ndt_number *numbers, int count, const char *what) {
    if (ndt_json_peek(json) == '[' && read_tight_integers(json, numbers, count)) {
        return;
    }
    const char *start = json->at;
    int found = 0;
    memset(numbers, 0, (size_t)count * sizeof *numbers);
    for (ndt_json_enter_list(json, what); found <= count && ndt_json_next_item(json); found++) {
        if (found < count) {
            numbers[found] = ndt_json_number(json);
        }
    }
    if (found != count) {
        NDT_REJECT(json, start, "expected %s, but found too %s numbers", what,
                   found < count ? "few" : "many");
    }
}

/* The value of a whole number, in any spelling such as 7.0; or -1. */
static int64_t whole_value(ndt_number number) {
    if (!ndt_number_is_decimal(number)) {
        return -1;
    }
    number = ndt_number_trim(number);
    return ndt_number_places(number) == 0 ? ndt_number_digits(number) : -1;
}

uint32_t ndt_json_index_slowly(ndt_scanner *json, uint32_t count, const char *noun) {
    const char *start = ndt_json_here(json);
    if (ndt_json_peek(json) == '[') {
        NDT_REJECT(json, start, "expected a %s index, but found a list: it is nested too deep",
                   noun);
    }
    ndt_text text = number_text(json, "an index");
    int64_t index = whole_value(ndt_scanner_number(json, text, start));
    if (index >= 0 && index < count) {
        return (uint32_t)index;
    }
    if (count == 0) {
        NDT_REJECT(json, start, "there is no %s %.*s, nor any other", noun, NDT_QUOTE(text));
    } else {
        NDT_REJECT(json, start, "there is no %s %.*s: the indices run from 0 to %" PRIu32, noun,
                   NDT_QUOTE(text), count - 1);
    }
    return 0;
}

void ndt_json_indices(ndt_scanner *json, ndt_indices *indices, uint32_t count, const char *noun) {
    for (ndt_json_enter_list(json, "a list of indices"); ndt_json_next_item(json);) {
        uint32_t index = ndt_json_index(json, count, noun);
        NDT_SCANNER_PUSH(json, indices, index);
    }
}

static inline void skip_scalar(ndt_scanner *json, char first) {
    if (first == '"') {
        ndt_json_skip_string(json, "a value");
    } else if (first < 'a' ||
               !(pass_word(json, "null") || pass_word(json, "true") || pass_word(json, "false"))) {
        number_text(json, "a value");
    }
}

ndt_text ndt_json_skip(ndt_scanner *json) {
    char closers[NDT_JSON_MAX_DEPTH];
    int depth = 0;
    const char *start = ndt_json_here(json);
    do {
        char first = ndt_json_peek(json);
        if (first != '[' && first != '{') {
            skip_scalar(json, first);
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
