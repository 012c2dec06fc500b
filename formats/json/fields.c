/* Objects whose members may come in any order. */
#include "formats/json/json.h"

bool ndt_json_find_member(ndt_scanner *json, const char *name) {
    ndt_text found;
    for (ndt_json_enter_object(json, "an object"); ndt_json_next_member(json, &found);) {
        if (ndt_text_is(found, name)) {
            return true;
        }
        ndt_json_skim(json);
    }
    return false;
}

static int place_among(const char *const *names, ndt_text name) {
    for (int i = 0; name.size > 0 && names[i]; i++) {
        if (names[i][0] == name.bytes[0] && ndt_text_is(name, names[i])) {
            return i;
        }
    }
    return -1;
}

bool ndt_json_next_field(ndt_scanner *json, ndt_json_fields *fields, int *field) {
    for (ndt_text name; ndt_json_next_member(json, &name);) {
        *field = place_among(fields->names, name);
        if (*field < 0) {
            ndt_member other = {name, ndt_json_skip(json)};
            if (fields->others) {
                NDT_SCANNER_PUSH(json, fields->others, other);
            }
        } else if (fields->seen >> *field & 1) {
            NDT_REJECT(json, json->at, "the member \"%.*s\" comes twice", NDT_QUOTE(name));
        } else {
            fields->seen |= 1U << *field;
            return true;
        }
    }
    return false;
}

void ndt_json_skim_fields(ndt_scanner *json, ndt_json_fields fields, ndt_text *values,
                          const char *what) {
    int field = 0;
    for (ndt_json_enter_object(json, what); ndt_json_next_field(json, &fields, &field);) {
        values[field] = ndt_json_skim(json);
    }
}
