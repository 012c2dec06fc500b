/* Numbers and indices. Nearly all are short integers with no space between them, and those take a
 * quick way. Whatever it declines is read again by the general one, which also finds the errors. */
#include "formats/json/json.h"

#include <inttypes.h>

/* Reads an integer of at most 16 digits, and returns its end. Returns NULL for anything else, and
 * near `end`. */
static inline const char *quick_integer(const char *at, const char *end, int64_t *value) {
    if (end - at < 18) {
        return NULL;
    }
    bool negative = *at == '-';
    const char *first = at + negative;
    uint64_t word = ndt_load_word(first) ^ NDT_EACH_BYTE('0');
    uint64_t others = ((word + NDT_EACH_BYTE(0x80 - 10)) | word) & NDT_EACH_BYTE(0x80);
    int count = others ? __builtin_ctzll(others) / 8 : 8;
    if (count == 0 || (*first == '0' && count > 1)) {
        return NULL;
    }
    /* Neighbouring digits join into pairs, then fours, then all eight. */
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    word = (word * 10000 + (word >> 32)) & UINT64_C(0x00000000ffffffff);
    for (at = first + count; ndt_is_digit(*at); at++) {
        if (at - first == 16) {
            return NULL;
        }
        word = word * 10 + (uint64_t)(*at - '0');
    }
    *value = negative ? -(int64_t)word : (int64_t)word;
    return *at == '.' || (*at | 0x20) == 'e' ? NULL : at;
}

static ndt_number read_number(ndt_scanner *json, const char *what) {
    int64_t integer = 0;
    const char *start = ndt_json_here(json), *after = quick_integer(start, json->end, &integer);
    if (after) {
        json->at = after;
        return ndt_number_decimal(integer, 0);
    }
    return ndt_scanner_number(json, ndt_json_number_text(json, what), start);
}

ndt_number ndt_json_number(ndt_scanner *json) {
    return read_number(json, "a number");
}

/* Reads a list of integers with no white space, as most vertices are, or else nothing. */
static bool read_tight_integers(ndt_scanner *json, ndt_number *numbers, int count) {
    const char *at = json->at;
    for (int i = 0; i < count; i++) {
        int64_t integer = 0;
        at = quick_integer(at + 1, json->end, &integer);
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

uint32_t ndt_json_index(ndt_scanner *json, uint32_t count, const char *noun) {
    const char *start = ndt_json_here(json);
    if (ndt_json_peek(json) == '[') {
        NDT_REJECT(json, start,
                   "expected the index of one %s, but found a list: it is nested too deep", noun);
    }
    int64_t index = whole_value(read_number(json, "an index"));
    if (index >= 0 && index < count) {
        return (uint32_t)index;
    }
    ndt_text text = ndt_scanner_since(json, start);
    if (count == 0) {
        NDT_REJECT(json, start, "there is no %s %.*s, nor any other", noun, NDT_QUOTE(text));
    } else {
        NDT_REJECT(json, start, "there is no %s %.*s: the indices run from 0 to %" PRIu32, noun,
                   NDT_QUOTE(text), count - 1);
    }
    return 0;
}

/* Reads a list of indices with no white space, for which there is room; or else nothing. */
static bool read_tight_indices(ndt_scanner *json, ndt_indices *indices, uint32_t count) {
    const char *at = json->at, *end = json->end;
    size_t size = indices->count, room = NDT_MIN(indices->capacity, NDT_MAX_COUNT);
    do {
        int64_t index = 0;
        at = quick_integer(at + 1, end, &index);
        if (!at || (uint64_t)index >= count || size == room) {
            return false;
        }
        indices->items[size++] = (uint32_t)index;
    } while (*at == ',');
    if (*at != ']') {
        return false;
    }
    indices->count = size;
    json->at = at + 1;
    return true;
}

void ndt_json_indices(ndt_scanner *json, ndt_indices *indices, uint32_t count, const char *noun) {
    if (ndt_json_peek(json) == '[' && read_tight_indices(json, indices, count)) {
        return;
    }
    for (ndt_json_enter_list(json, "a list of indices"); ndt_json_next_item(json);) {
        uint32_t index = ndt_json_index(json, count, noun);
        NDT_SCANNER_PUSH(json, indices, index);
    }
}
