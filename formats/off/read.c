/* Geomview's OFF in three dimensions: a keyword, the counts, a line for each vertex and one for
 * each face. Normals, colours and texture coordinates end their lines, and are passed over. */
#include "formats/mesh/mesh.h"
#include "formats/off/polytope.h"

#include <inttypes.h>

typedef struct keyword {
    size_t size;            /* 0 if there is none */
    bool dimension_follows; /* nOFF */
    int64_t dimension;
} keyword;

/* [ST][C][N][digits][n]OFF. Some collections have the first count right after it, with no space. */
static keyword parse_keyword(ndt_text word) {
    size_t at = 0;
    while (at < word.size && word.bytes[at] && strchr("STCN", word.bytes[at])) {
        at++;
    }
    ndt_text digits = {word.bytes + at, 0};
    for (; at < word.size && word.bytes[at] >= '0' && word.bytes[at] <= '9'; at++) {
        digits.size++;
    }
    keyword found = {.dimension_follows = at < word.size && word.bytes[at] == 'n'};
    if (!ndt_word_is_integer(digits, &found.dimension)) {
        found.dimension = 3;
    }
    at += found.dimension_follows;
    if (!ndt_starts_with((ndt_text){word.bytes + at, word.size - at}, "OFF")) {
        return (keyword){.dimension = 3};
    }
    found.size = at + 3;
    return found;
}

/* The keyword is optional. Without it, the three counts are followed by three coordinates. */
bool ndt_off_starts(ndt_scanner *words) {
    const char *start = words->at;
    if (parse_keyword(ndt_words_next(words)).size > 0) {
        return true;
    }
    words->at = start;
    bool all_integers = false;
    return ndt_words_survey(words, &all_integers) == 3 && all_integers &&
           ndt_words_survey(words, &all_integers) == 3;
}

/* Returns the dimension. */
static int read_keyword(ndt_scanner *words) {
    ndt_words_find(words);
    ndt_text word = ndt_words_next(words);
    keyword found = parse_keyword(word);
    words->at = word.bytes + found.size;
    ndt_words_find(words);
    if (ndt_starts_with(ndt_scanner_rest(words), "BINARY")) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, words->at, "binary OFF is not supported");
    }
    if (found.dimension_follows && found.dimension == 3) {
        found.dimension = ndt_words_count(words, "the dimension");
        ndt_words_find(words);
    }
    if (found.dimension_follows && found.dimension != 3) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, word.bytes,
                         "this is Geomview's OFF in %" PRId64 " dimensions, and only 3 are "
                         "supported",
                         found.dimension);
    } else if (found.dimension < 2 || found.dimension > NDT_MAX_DIMENSION) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, word.bytes,
                         "this is OFF in %" PRId64 " dimensions, and only 2 to %d are supported",
                         found.dimension, NDT_MAX_DIMENSION);
    }
    return ndt_scanner_ok(words) ? (int)found.dimension : 3;
}

ndt_status ndt_off_open(ndt_reader *reader, ndt_scanner *words) {
    int dimension = read_keyword(words);
    if (dimension != 3) {
        return ndt_polytope_open(reader, words, dimension);
    }
    ndt_mesh mesh = NDT_EMPTY_MESH;
    uint32_t vertex_count = ndt_mesh_count(words, "vertices", strlen("\n0 0 0"));
    uint32_t face_count = ndt_mesh_count(words, "faces", strlen("\n0"));
    for (uint32_t i = 0; ndt_mesh_next_line(words, i, vertex_count, "vertices"); i++) {
        ndt_number coordinates[3];
        ndt_words_point(words, coordinates);
        ndt_vertex_list_add(words, &mesh.vertices, coordinates);
    }
    ndt_boundaries_builder *faces = ndt_mesh_faces(words, &mesh);
    for (uint32_t i = 0; faces && ndt_mesh_next_line(words, i, face_count, "faces"); i++) {
        ndt_mesh_read_ring(words, &mesh, 0, false, faces);
        ndt_scanner_end_list(words, faces, NDT_FACE_LEVEL);
    }
    ndt_words_skip_line(words);
    if (ndt_words_find(words)) {
        ndt_scanner_warn(words, words->at,
                         "the text after the last of the %" PRIu32 " faces is ignored", face_count);
    }
    return ndt_mesh_publish(reader, words, &mesh);
}
