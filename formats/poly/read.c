/* TetGen's POLY: numbered nodes, facets, hole points and regions. The first polygon of a facet is
 * its outer ring and the others are its holes, so the points that mark holes are not needed. */
#include "formats/mesh/mesh.h"

#include <inttypes.h>

/* A line of counts, of which the second is the dimension. */
bool ndt_poly_starts(ndt_scanner *words) {
    ndt_scanner header = *words;
    bool all_integers = false;
    size_t count = ndt_words_survey(words, &all_integers);
    ndt_words_next(&header);
    ndt_text dimension = ndt_words_next(&header);
    return all_integers && count <= 4 &&
           (ndt_text_is(dimension, "3") || (ndt_text_is(dimension, "2") && count == 4));
}

/* Returns the number of the first node. */
static uint32_t read_nodes(ndt_scanner *words, ndt_mesh *mesh) {
    ndt_words_find(words);
    const char *start = words->at;
    uint32_t count = ndt_mesh_count(words, "vertices", strlen("\n0 0 0")), first = 0;
    if (ndt_words_count(words, "the dimension") != 3) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, start, "POLY is supported only in 3 dimensions");
    }
    if (count == 0) {
        ndt_scanner_fail(words, NDT_UNSUPPORTED, start,
                         "the vertices are in a separate .node file; put them in this one");
    }
    for (uint32_t i = 0; ndt_mesh_next_line(words, i, count, "vertices"); i++) {
        const char *line = words->at;
        uint32_t number = ndt_words_count(words, "the number of a vertex");
        first = i == 0 ? number : first;
        if (number != (uint64_t)first + i) {
            NDT_REJECT(words, line, "expected vertex %" PRIu64 ": they are numbered in a row",
                       (uint64_t)first + i);
        }
        ndt_number coordinates[3];
        ndt_words_point(words, coordinates);
        ndt_vertex_list_add(words, &mesh->vertices, coordinates);
    }
    return first;
}

static void pass_points(ndt_scanner *words, uint32_t count, const char *things) {
    for (uint32_t i = 0; ndt_mesh_next_line(words, i, count, things); i++) {
        ndt_number coordinates[3];
        ndt_words_count(words, "the number of a point");
        ndt_words_point(words, coordinates);
    }
}

static void read_facet(ndt_scanner *words, const ndt_mesh *mesh, uint32_t first,
                       ndt_boundaries_builder *faces) {
    uint32_t polygons = ndt_mesh_count(words, "polygons", strlen("\n0"));
    uint32_t holes = ndt_words_more(words) ? ndt_words_count(words, "the count of holes") : 0;
    for (uint32_t i = 0; ndt_mesh_next_line(words, i, polygons, "polygons of a facet"); i++) {
        ndt_mesh_read_ring(words, mesh, first, true, faces);
    }
    ndt_scanner_end_list(words, faces, NDT_FACE_LEVEL);
    pass_points(words, holes, "hole points of a facet");
}

/* The lists of holes and regions do not change the shell. If they are malformed, though, the count
 * of facets was probably too low. */
static void pass_ending(ndt_scanner *words, uint32_t facet_count) {
    ndt_words_skip_line(words);
    if (!ndt_words_find(words)) {
        return;
    }
    const char *start = words->at;
    for (int list = 0; list < 2 && ndt_words_find(words); list++) {
        uint32_t count = ndt_words_count(words, "a count");
        if (ndt_words_more(words)) {
            ndt_words_expected(words, ndt_words_next(words), "the end of the line");
        }
        pass_points(words, count, "points");
        ndt_words_skip_line(words);
    }
    if (ndt_scanner_recover(words, words->end) || ndt_words_find(words)) {
        ndt_scanner_warn(words, start,
                         "the text after the last of the %" PRIu32
                         " facets is no list of holes and regions, and is ignored",
                         facet_count);
    }
}

ndt_status ndt_poly_open(ndt_reader *reader, ndt_scanner *words) {
    ndt_mesh mesh = NDT_EMPTY_MESH;
    uint32_t first = read_nodes(words, &mesh);
    ndt_words_skip_line(words);
    uint32_t count = ndt_words_find(words) ? ndt_mesh_count(words, "facets", strlen("\n0")) : 0;
    ndt_boundaries_builder *faces = ndt_mesh_faces(words, &mesh);
    for (uint32_t i = 0; faces && ndt_mesh_next_line(words, i, count, "facets"); i++) {
        read_facet(words, &mesh, first, faces);
    }
    pass_ending(words, count);
    return ndt_mesh_publish(reader, words, &mesh);
}
