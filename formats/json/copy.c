#include "formats/json/copy.h"

#include "formats/json/json.h"

static bool is_part_of_number(char byte) {
    return ndt_is_digit(byte) || byte == '-' || byte == '+' || byte == '.' || (byte | ' ') == 'e';
}

/* The string, the number or else the one byte that starts `rest`. */
static ndt_text first_token(ndt_text rest) {
    size_t size = 1;
    if (rest.bytes[0] == '"') {
        while (size < rest.size && rest.bytes[size] != '"') {
            size += rest.bytes[size] == '\\' ? 2 : 1;
        }
        size = NDT_MIN(size + 1, rest.size);
    } else if (is_part_of_number(rest.bytes[0])) {
        while (size < rest.size && is_part_of_number(rest.bytes[size])) {
            size++;
        }
    }
    return (ndt_text){rest.bytes, size};
}

static bool read_index(ndt_text token, uint32_t *index) {
    uint64_t value = 0;
    for (size_t i = 0; i < token.size; i++) {
        value = 10 * value + (uint64_t)(token.bytes[i] - '0');
        if (!ndt_is_digit(token.bytes[i]) || value >= NDT_NONE) {
            return false;
        }
    }
    *index = (uint32_t)value;
    return true;
}

ndt_status ndt_json_copy_renumbered(ndt_output *output, ndt_text json,
                                    ndt_json_renumbering *renumber, void *data) {
    ndt_json_spot spot = {0};
    ndt_text previous = {0};
    while (json.size > 0) {
        ndt_text token = first_token(json);
        json = (ndt_text){json.bytes + token.size, json.size - token.size};
        if (ndt_json_is_space(token.bytes[0])) {
            continue;
        }
        if (token.bytes[0] == ':' && previous.size >= 2) {
            spot.name = (ndt_text){previous.bytes + 1, previous.size - 2};
        }
        if (renumber && read_index(token, &spot.index)) {
            spot.first = ndt_text_is(previous, "[");
            NDT_TRY(renumber(data, &spot));
            ndt_json_put_index(output, spot.index);
        } else {
            ndt_output_text(output, token);
        }
        previous = token;
    }
    return NDT_OK;
}

void ndt_json_copy(ndt_output *output, ndt_text json) {
    (void)ndt_json_copy_renumbered(output, json, NULL, NULL);
}

void ndt_json_put_index(ndt_output *output, uint32_t index) {
    if (index == NDT_NONE) {
        ndt_output_string(output, "null");
    } else {
        ndt_output_integer(output, index);
    }
}

void ndt_json_put_name(ndt_output *output, ndt_text name) {
    ndt_output_string(output, ",");
    ndt_output_quoted(output, name);
    ndt_output_string(output, ":");
}
