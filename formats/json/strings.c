/* A string is first checked, eight bytes at a time, and then decoded only if it has escapes. */
#include "formats/input/unicode.h"
#include "formats/json/json.h"

/* The first quote, backslash, control character or byte beyond ASCII; or the end. */
static inline const char *find_special(const char *at, const char *end) {
    for (; end - at >= 8; at += 8) {
        /* A subtraction sets a byte's top bit if that byte was less. Borrows harm only the bytes
         * after the first such. */
        uint64_t word = ndt_load_word(at), ones = NDT_EACH_BYTE(1);
        uint64_t quotes = word ^ NDT_EACH_BYTE('"'), backslashes = word ^ NDT_EACH_BYTE('\\');
        uint64_t special =
            word | (word - NDT_EACH_BYTE(' ')) | (quotes - ones) | (backslashes - ones);
        special &= NDT_EACH_BYTE(0x80);
        if (special) {
            return at + __builtin_ctzll(special) / 8;
        }
    }
    while (at < end && *at != '"' && *at != '\\' && *at >= ' ' && (uint8_t)*at < 0x80) {
        at++;
    }
    return at;
}

static int hexadecimal_value(char digit) {
    int letter = (digit | 0x20) - 'a';
    return ndt_is_digit(digit) ? digit - '0' : letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/* Reads the UTF-16 unit that an escape stands for. Returns the escape's size, or 0 if there is no
 * well-formed escape at `at`. */
static size_t read_escape(const char *at, const char *end, uint32_t *unit) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    if (end - at < 2 || at[0] != '\\') {
        return 0;
    }
    const char *letter = memchr(letters, at[1], sizeof letters - 1);
    if (letter) {
        *unit = (uint8_t)meanings[letter - letters];
        return 2;
    }
    if (end - at < 6 || at[1] != 'u') {
        return 0;
    }
    *unit = 0;
    for (int i = 2; i < 6; i++) {
        int digit = hexadecimal_value(at[i]);
        if (digit < 0) {
            return 0;
        }
        *unit = *unit << 4 | (uint32_t)digit;
    }
    return 6;
}

static void reject_special(ndt_scanner *json, const char *at) {
    if (at == json->end) {
        json->at = at;
        ndt_json_expected(json, "the closing quote of a string");
    } else if (*at == '\\') {
        NDT_REJECT(json, at, "a string has a malformed escape; a backslash is written \\\\");
    } else if ((uint8_t)*at < ' ') {
        NDT_REJECT(json, at, "a string lacks its closing quote, or holds the control code 0x%02x",
                   (uint8_t)*at);
    } else {
        NDT_REJECT(json, at, "the byte 0x%02x is not UTF-8; save the file as UTF-8", (uint8_t)*at);
    }
}

/* Passes a string, and returns what stands between its quotes. */
static inline ndt_text scan(ndt_scanner *json, const char *what, bool *has_escapes) {
    ndt_json_pass(json, '"', what);
    const char *start = json->at, *end = json->end, *at = find_special(start, end);
    while (at == end || *at != '"') {
        uint32_t unit = 0;
        size_t size = read_escape(at, end, &unit);
        *has_escapes |= size > 0;
        if (size == 0 && at < end && (uint8_t)*at >= 0x80) {
            size = ndt_utf8_size((ndt_text){at, (size_t)(end - at)});
        }
        if (size == 0) {
            reject_special(json, at);
            return ndt_text_of("");
        }
        at = find_special(at + size, end);
    }
    json->at = at + 1;
    return (ndt_text){start, (size_t)(at - start)};
}

/* No escape is shorter than what it stands for. */
static ndt_text unescape(ndt_scanner *json, ndt_text written) {
    char *bytes = NDT_SCANNER_NEW(json, char, written.size);
    size_t size = 0;
    for (const char *at = written.bytes, *end = at + written.size; bytes && at < end;) {
        uint32_t code = 0, low = 0;
        size_t taken = read_escape(at, end, &code);
        if (taken == 0) {
            bytes[size++] = *at++;
            continue;
        }
        if (ndt_is_high_surrogate(code)) {
            taken += read_escape(at + taken, end, &low);
            code = ndt_join_surrogates(code, low);
        }
        if (!ndt_is_character(code)) {
            NDT_REJECT(json, at, "the escape %.6s is only half of a character", at);
            break;
        }
        size += ndt_utf8_write(bytes + size, code);
        at += taken;
    }
    return (ndt_text){bytes ? bytes : "", size};
}

ndt_text ndt_json_string(ndt_scanner *json, const char *what) {
    bool has_escapes = false;
    ndt_text written = scan(json, what, &has_escapes);
    return has_escapes && ndt_scanner_ok(json) ? unescape(json, written) : written;
}

void ndt_json_skip_string(ndt_scanner *json, const char *what) {
    bool has_escapes = false;
    scan(json, what, &has_escapes);
}
