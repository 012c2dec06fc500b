/* The vertices of a file while they are read. One that cannot be read may keep its number, as a
 * flaw, so that it spoils only the features that use it. */
#ifndef NDT_FORMATS_VERTICES_H
#define NDT_FORMATS_VERTICES_H

#include "formats/input/scanner.h"

typedef struct ndt_vertex_flaw {
    uint32_t vertex;
    const char *at;
} ndt_vertex_flaw;

/* Zeroed but for the dimension and the transform of `vertices`, a list is empty. */
typedef struct ndt_vertex_list {
    ndt_vertices vertices;
    NDT_ARRAY(ndt_number) numbers;
    NDT_ARRAY(ndt_vertex_flaw) flaws; /* in rising order */
} ndt_vertex_list;

/* Appends a vertex, unless the scanner has a problem. */
static inline void ndt_vertex_list_add(ndt_scanner *scanner, ndt_vertex_list *list,
                                       const ndt_number *coordinates) {
    size_t dimension = (size_t)list->vertices.dimension;
    ndt_status status = list->vertices.count < NDT_MAX_COUNT
                            ? NDT_RESERVE(scanner->arena, &list->numbers, dimension)
                            : NDT_LIMIT_EXCEEDED;
    if (ndt_scanner_try(scanner, status) && ndt_scanner_ok(scanner)) {
        for (size_t axis = 0; axis < dimension; axis++) {
            list->numbers.items[list->numbers.count++] = coordinates[axis];
        }
        list->vertices.numbers = list->numbers.items;
        list->vertices.count++;
    }
}

/* Turns the scanner's problem into a warning and a flawed vertex, and goes back to `start`, where
 * that vertex begins. Returns false if there is no such problem. */
bool ndt_vertex_list_excuse(ndt_scanner *scanner, ndt_vertex_list *list, const char *start);

/* Notes a problem if one of `corners` is flawed. */
void ndt_vertex_list_check(ndt_scanner *scanner, const ndt_vertex_list *list,
                           const ndt_indices *corners);

#endif
