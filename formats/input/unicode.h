#ifndef NDT_FORMATS_UNICODE_H
#define NDT_FORMATS_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NDT_BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
    NDT_UTF8_MAX_SIZE = 4
};

/* Whether a code is a character, rather than half of a surrogate pair or out of range. */
static inline bool ndt_is_character(uint32_t code) {
    return code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
}

static inline bool ndt_is_high_surrogate(uint32_t unit) {
    return unit >= 0xd800 && unit < 0xdc00;
}

/* The character of a surrogate pair; or `high`, which is none, if `low` is not its other half. */
static inline uint32_t ndt_join_surrogates(uint32_t high, uint32_t low) {
    return low >= 0xdc00 && low <= 0xdfff ? 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff)) : high;
}

/* Writes a character as UTF-8, and returns its size. */
size_t ndt_utf8_write(char *bytes, uint32_t code);

#endif
