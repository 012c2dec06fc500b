/* What OBJ, OFF and POLY have in common: one list of vertices, and parts that become features. A
 * mesh is read whole when it is opened. */
#ifndef NDT_FORMATS_MESH_H
#define NDT_FORMATS_MESH_H

#include "formats/input/vertices.h"
#include "formats/input/words.h"
#include "formats/reader.h"

typedef enum ndt_mesh_element {
    NDT_MESH_FACES,
    NDT_MESH_LINES,
    NDT_MESH_POINTS,
    NDT_MESH_ELEMENT_KINDS,
} ndt_mesh_element;

typedef struct ndt_mesh_part {
    ndt_text id, type; /* either may be empty */
    const char *fault;

    /* NULL for a kind that the part does not have. The format's reader ends the rings and faces of
     * faces and lines; the rest is left open. */
    ndt_boundaries_builder *elements[NDT_MESH_ELEMENT_KINDS];
} ndt_mesh_part;

typedef struct ndt_mesh {
    ndt_vertex_list vertices;
    NDT_ARRAY(ndt_mesh_part) parts;
} ndt_mesh;

#define NDT_EMPTY_MESH ((ndt_mesh){.vertices.vertices.dimension = 3})

/* A part's elements of one kind, made on first use. NULL if memory ran out. */
ndt_boundaries_builder *ndt_mesh_elements(ndt_scanner *words, ndt_mesh_part *part,
                                          ndt_mesh_element kind);

/* The faces of a mesh's first part, made on first use. NULL if memory ran out. */
ndt_boundaries_builder *ndt_mesh_faces(ndt_scanner *words, ndt_mesh *mesh);

/* Reads how many `things` there are, and refuses more than the rest of the text could hold. */
uint32_t ndt_mesh_count(ndt_scanner *words, const char *things, size_t least_size);

/* Goes to the line of the next of `count` `things`, after `done` of them. False after the last. */
bool ndt_mesh_next_line(ndt_scanner *words, uint32_t done, uint32_t count, const char *things);

/* Reads a ring as its size and that many vertices, whose numbers start at `first`. If `may_wrap`,
 * they may run on over further lines. */
void ndt_mesh_read_ring(ndt_scanner *words, const ndt_mesh *mesh, uint32_t first, bool may_wrap,
                        ndt_boundaries_builder *faces);

/* Reports the scanner's problem, or else makes the mesh the reader's source of features. */
ndt_status ndt_mesh_publish(ndt_reader *reader, ndt_scanner *words, ndt_mesh *mesh);

#endif
