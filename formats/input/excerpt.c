#include "formats/input/excerpt.h"

#include <stdio.h>

ndt_excerpt ndt_excerpt_of(ndt_text bytes) {
    ndt_excerpt excerpt = {"'"};
    char *at = excerpt.text + 1, *end = excerpt.text + sizeof excerpt.text;
    size_t shown = 0;
    for (; shown < bytes.size && (size_t)(end - at) >= sizeof "\\xff...'"; shown++) {
        uint8_t byte = (uint8_t)bytes.bytes[shown];
        bool is_printable = byte >= ' ' && byte <= '~';
        at += snprintf(at, (size_t)(end - at), is_printable ? "%c" : "\\x%02x", byte);
    }
    snprintf(at, (size_t)(end - at), "%s'", shown < bytes.size ? "..." : "");
    return excerpt;
}
