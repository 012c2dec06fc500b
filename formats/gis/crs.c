#include "formats/gis/crs.h"

#include "formats/json/json.h"

ndt_text ndt_epsg_code(ndt_text json) {
    ndt_text code = {0};
    size_t count = 0;
    for (size_t at = 0; at < json.size; at++) {
        if (!ndt_starts_with((ndt_text){json.bytes + at, json.size - at}, "EPSG") || count++ > 0) {
            continue;
        }
        const char *start = json.bytes + at, *end = memchr(start, '"', json.size - at);
        for (code = (ndt_text){end, 0}; end && ndt_is_digit(code.bytes[-1]); code.bytes--) {
            code.size++;
        }
    }
    return count == 1 ? code : (ndt_text){0};
}
