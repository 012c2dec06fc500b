/* Looking at many bytes at once. */
#ifndef NDT_FORMATS_BLOCK_H
#define NDT_FORMATS_BLOCK_H

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    NDT_BLOCK_SIZE = 64
};

#define NDT_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

/* Eight bytes, the first in the lowest place. */
static inline uint64_t ndt_load_word(const char *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The top bit of each byte of `word` that is zero. */
static inline uint64_t ndt_zero_bytes(uint64_t word) {
    return ~(((word & NDT_EACH_BYTE(0x7f)) + NDT_EACH_BYTE(0x7f)) | word) & NDT_EACH_BYTE(0x80);
}

/* The block at `at`; or, where the text ends sooner, a copy in `spare` filled up with zeros. */
static inline const char *ndt_block_at(const char *at, size_t left, char spare[NDT_BLOCK_SIZE]) {
    return left >= NDT_BLOCK_SIZE ? at : memcpy(memset(spare, 0, NDT_BLOCK_SIZE), at, left);
}

static inline uint64_t ndt_block_matches_by_words(const char *block, char byte, char ignored) {
    uint64_t matches = 0;
    for (int i = 0; i < NDT_BLOCK_SIZE; i += 8) {
        uint64_t differences = ndt_load_word(block + i) ^ NDT_EACH_BYTE(byte);
        uint64_t equal = ndt_zero_bytes(differences & ~NDT_EACH_BYTE(ignored));
        matches |= (equal * UINT64_C(0x0002040810204081)) >> 56 << i; /* gathers the top bits */
    }
    return matches;
}

/* Bit i tells whether block[i] equals `byte` in all but the bits of `ignored`. */
static inline uint64_t ndt_block_matches(const char *block, char byte, char ignored) {
#ifdef __SSE2__
    __m128i wanted = _mm_set1_epi8((char)(byte | ignored)), forced = _mm_set1_epi8(ignored);
    uint64_t matches = 0;
#pragma GCC unroll 4
    for (int i = 0; i < NDT_BLOCK_SIZE; i += 16) {
        __m128i bytes = _mm_or_si128(_mm_loadu_si128((const void *)(block + i)), forced);
        matches |= (uint64_t)(unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, wanted)) << i;
    }
    return matches;
#else
    return ndt_block_matches_by_words(block, byte, ignored);
#endif
}

#endif
