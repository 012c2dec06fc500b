/* Finds the end of a list or an object without parsing it. Each block of 64 bytes becomes bit masks
 * of its quotes, backslashes and brackets. A byte is inside a string if an odd number of unescaped
 * quotes precede it; the brackets outside strings are counted, of whichever kind. */
#include "formats/json/json.h"

/* The one bit in which '[' and ']' differ from '{' and '}'. */
#define BRACE_BIT 0x20

/* The bytes that follow an unescaped backslash. `*carry` is 1 if the block's first byte does, and
 * is left so for the next block. */
static uint64_t escaped_bytes(uint64_t backslashes, uint64_t *carry) {
    uint64_t escaped = *carry;
    *carry = 0;
    for (backslashes &= ~escaped; backslashes;) {
        uint64_t first = backslashes & -backslashes;
        escaped |= first << 1;
        *carry = first >> 63;
        backslashes &= ~(first | first << 1);
    }
    return escaped;
}

/* Bit i is the parity of the bits up to i. */
static uint64_t running_parity(uint64_t bits) {
#pragma GCC unroll 6
    for (int shift = 1; shift < 64; shift *= 2) {
        bits ^= bits << shift;
    }
    return bits;
}

/* The builtin would be a library call on processors that need not have the instruction. */
static size_t count_bits(uint64_t bits) {
    bits -= bits >> 1 & NDT_EACH_BYTE(0x55);
    bits = (bits & NDT_EACH_BYTE(0x33)) + (bits >> 2 & NDT_EACH_BYTE(0x33));
    return (size_t)((((bits + (bits >> 4)) & NDT_EACH_BYTE(0x0f)) * NDT_EACH_BYTE(1)) >> 56);
}

/* Follows the depth through a block. Returns the place of the bracket that brings it to 0, or -1.
 * The k-th closing bracket does so if the depth at the start and the opening ones before it add up
 * to k; so where they add up to more than k, none before that sum can. */
static int follow_depth(uint64_t opening, uint64_t closing, size_t *depth) {
    size_t closed = count_bits(closing), passed = 1;
    for (size_t needed = *depth; needed <= closed;) {
        for (; passed < needed; passed++) {
            closing &= closing - 1;
        }
        needed = *depth + count_bits(opening & (closing ^ (closing - 1)));
        if (needed <= passed) {
            return __builtin_ctzll(closing);
        }
    }
    *depth = *depth + count_bits(opening) - closed;
    return -1;
}

/* The size of `text` up to and with the bracket that closes one opened before it, or 0. */
static size_t size_to_closing(ndt_text text) {
    char spare[NDT_BLOCK_SIZE];
    uint64_t escape_carry = 0, in_string = 0;
    size_t depth = 1;
    for (size_t at = 0; at < text.size; at += NDT_BLOCK_SIZE) {
        const char *block = ndt_block_at(text.bytes + at, text.size - at, spare);
        uint64_t quotes = ndt_block_matches(block, '"', 0);
        quotes &= ~escaped_bytes(ndt_block_matches(block, '\\', 0), &escape_carry);
        in_string = running_parity(quotes) ^ -(in_string >> 63);
        uint64_t opening = ndt_block_matches(block, '{', BRACE_BIT) & ~in_string;
        uint64_t closing = ndt_block_matches(block, '}', BRACE_BIT) & ~in_string;
        int last = opening | closing ? follow_depth(opening, closing, &depth) : -1;
        if (last >= 0) {
            return at + (size_t)last + 1;
        }
    }
    return 0;
}

ndt_text ndt_json_skim(ndt_scanner *json) {
    if ((ndt_json_peek(json) | BRACE_BIT) != '{') {
        return ndt_json_skip(json);
    }
    const char *start = json->at++;
    size_t size = size_to_closing(ndt_scanner_rest(json));
    if (size == 0) {
        NDT_REJECT(json, start, "a bracket is still open at the end of the text");
    }
    json->at += size;
    return ndt_scanner_since(json, start);
}
