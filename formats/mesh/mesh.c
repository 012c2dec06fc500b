#include "formats/mesh/mesh.h"

#include <inttypes.h>

ndt_boundaries_builder *ndt_mesh_elements(ndt_scanner *words, ndt_mesh_part *part,
                                          ndt_mesh_element kind) {
    if (!part->elements[kind]) {
        ndt_boundaries_builder *builder = NDT_SCANNER_NEW(words, ndt_boundaries_builder, 1);
        if (builder && ndt_scanner_try(words, ndt_boundaries_begin(words->arena, builder, 0))) {
            part->elements[kind] = builder;
        }
    }
    return part->elements[kind];
}

ndt_boundaries_builder *ndt_mesh_faces(ndt_scanner *words, ndt_mesh *mesh) {
    if (mesh->parts.count == 0 && !NDT_SCANNER_PUSH(words, &mesh->parts, (ndt_mesh_part){0})) {
        return NULL;
    }
    return ndt_mesh_elements(words, &mesh->parts.items[0], NDT_MESH_FACES);
}

uint32_t ndt_mesh_count(ndt_scanner *words, const char *things, size_t least_size) {
    ndt_text word = ndt_words_next(words);
    int64_t count = 0;
    size_t left = (size_t)(words->end - words->at);
    if (!ndt_word_is_integer(word, &count) || count < 0) {
        ndt_words_expected(words, word, "a count");
    } else if ((uint64_t)count > NDT_MIN(left / least_size, NDT_MAX_COUNT)) {
        NDT_REJECT(words, word.bytes, "%.*s %s cannot fit in the %zu bytes that follow",
                   NDT_QUOTE(word), things, left);
    }
    return ndt_scanner_ok(words) ? (uint32_t)count : 0;
}

bool ndt_mesh_next_line(ndt_scanner *words, uint32_t done, uint32_t count, const char *things) {
    if (done == count) {
        return false;
    }
    ndt_words_skip_line(words);
    if (!ndt_words_find(words)) {
        NDT_REJECT(words, words->end, "the file ends after %" PRIu32 " of %" PRIu32 " %s", done,
                   count, things);
    }
    return ndt_scanner_ok(words);
}

void ndt_mesh_read_ring(ndt_scanner *words, const ndt_mesh *mesh, uint32_t first, bool may_wrap,
                        ndt_boundaries_builder *faces) {
    uint32_t count = mesh->vertices.vertices.count;
    for (uint32_t left = ndt_mesh_count(words, "corners", 2); left > 0 && ndt_scanner_ok(words);
         left--) {
        if (may_wrap) {
            ndt_words_find(words);
        }
        ndt_text word = ndt_words_next(words);
        int64_t vertex = 0;
        if (!ndt_word_is_integer(word, &vertex)) {
            ndt_words_expected(words, word, "the number of a vertex");
        } else if (vertex < first || vertex - first >= count) {
            NDT_REJECT(words, word.bytes,
                       "there is no vertex %.*s: the file has %" PRIu32 ", counted from %" PRIu32,
                       NDT_QUOTE(word), count, first);
        }
        NDT_SCANNER_PUSH(words, &faces->corners, (uint32_t)(vertex - first));
    }
    ndt_scanner_end_list(words, faces, NDT_RING_LEVEL);
}
