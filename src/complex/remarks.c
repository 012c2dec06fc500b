#include "complex/remarks.h"

#include "complex/export.h"

/* The code that ends the name of the reference system, be that a URL or a URN; or nothing. */
static ndt_text reference_code(const ndt_complex *complex) {
    static const char key[] = "\"referenceSystem\"";
    const char *metadata = ndt_complex_member(complex, "metadata");
    const char *found = metadata ? strstr(metadata, key) : NULL;
    const char *open = found ? strchr(found + strlen(key), '"') : NULL;
    const char *end = open ? strchr(open + 1, '"') : NULL, *start = end;
    while (start && !strchr("\"/:", start[-1])) {
        start--;
    }
    return end ? (ndt_text){start, (size_t)(end - start)} : ndt_text_of("");
}

static void compare_reference_systems(const ndt_complex *result, const ndt_complex *input) {
    ndt_text own = reference_code(result), other = reference_code(input);
    if (own.size > 0 && other.size > 0 &&
        (own.size != other.size || memcmp(own.bytes, other.bytes, own.size) != 0)) {
        ndt_warn(result->context,
                 "the inputs have different reference systems, %.*s and %.*s, and their "
                 "coordinates are taken as they are",
                 NDT_QUOTE(own), NDT_QUOTE(other));
    }
}

/* One input's grid would move the other's points. Without any, the writer finds one for both. */
static void drop_grid(ndt_complex *result) {
    size_t kept = 0;
    for (size_t i = 0; i < result->members.count; i++) {
        if (!ndt_text_is(result->members.items[i].name, NDT_GRID_MEMBER)) {
            result->members.items[kept++] = result->members.items[i];
        }
    }
    result->members.count = kept;
}

static bool differs(const ndt_complex *result, const ndt_complex *input, const char *name) {
    const char *own = ndt_complex_member(result, name), *other = ndt_complex_member(input, name);
    return own && other && strcmp(own, other) != 0;
}

ndt_status ndt_complex_join_remarks(ndt_complex *result, const ndt_complex *input) {
    compare_reference_systems(result, input);
    if (differs(result, input, NDT_GRID_MEMBER)) {
        drop_grid(result);
    }
    for (size_t i = 0; i < input->lost.count; i++) {
        NDT_TRY(ndt_complex_note_loss(result, ndt_text_of(input->lost.items[i])));
    }
    if (differs(result, input, "extensions")) {
        return ndt_complex_note_loss(result, ndt_text_of("the extensions of a later input"));
    }
    const char *extensions = ndt_complex_member(input, "extensions");
    if (!extensions || ndt_complex_member(result, "extensions")) {
        return NDT_OK;
    }
    ndt_member member = {ndt_text_of("extensions"), ndt_text_of(extensions)};
    return ndt_complex_keep_member(result, &result->members, member);
}
