#include "formats/input/vertices.h"

#include <stdlib.h>

bool ndt_vertex_list_excuse(ndt_scanner *scanner, ndt_vertex_list *list, const char *start) {
    static const ndt_number origin[NDT_MAX_DIMENSION];
    if (!ndt_scanner_recover(scanner, start)) {
        return false;
    }
    ndt_scanner_warn(scanner, scanner->problem_at, "a vertex cannot be read: %s", scanner->problem);
    NDT_SCANNER_PUSH(scanner, &list->flaws, (ndt_vertex_flaw){list->vertices.count, start});
    ndt_vertex_list_add(scanner, list, origin);
    return true;
}

static int compare_with_flaw(const void *key, const void *item) {
    uint32_t vertex = *(const uint32_t *)key, flawed = ((const ndt_vertex_flaw *)item)->vertex;
    return (vertex > flawed) - (vertex < flawed);
}

void ndt_vertex_list_check(ndt_scanner *scanner, const ndt_vertex_list *list,
                           const ndt_indices *corners) {
    for (size_t i = 0; list->flaws.count > 0 && i < corners->count; i++) {
        const ndt_vertex_flaw *flaw = bsearch(&corners->items[i], list->flaws.items,
                                              list->flaws.count, sizeof *flaw, compare_with_flaw);
        if (flaw) {
            NDT_REJECT(scanner, flaw->at, "it uses a vertex that is not three readable numbers");
            return;
        }
    }
}
