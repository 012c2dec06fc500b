/* Finds the room that holds a point, and the rooms behind its walls. */
#include <ndtopo/query.h>

#include <stdio.h>
#include <stdlib.h>

int main(void) {
    ndt_context *context = NULL;
    ndt_complex *floor = NULL;
    ndt_finder *finder = NULL;
    ndt_incidence *incidence = NULL;
    ndt_cells room = {0}, neighbours = {0};

    ndt_status status = ndt_context_create(NULL, &context);
    status = status ? status : ndt_complex_create(context, 3, &floor);
    for (int i = 0; i < 3 && status == NDT_OK; i++) {
        ndt_cell box;
        status =
            ndt_complex_add_box(floor, (double[]){4 * i, 0, 0}, (double[]){4 * i + 4, 5, 3}, &box);
    }
    status = status ? status : ndt_finder_create(floor, &finder);
    status = status ? status : ndt_incidence_create(floor, &incidence);

    /* A point on a wall would give that wall, and ndt_incidence_coboundary() its two rooms. */
    status = status ? status : ndt_finder_locate(finder, (double[]){6, 1, 1.5}, &room);
    status = status ? status : ndt_incidence_neighbours(incidence, room, 2, &neighbours);
    if (status != NDT_OK) {
        fprintf(stderr, "%s\n", ndt_status_text(status));
    }
    for (size_t i = 0; i < neighbours.count; i++) {
        printf("room %u is next to room %u\n", room.items[0].index, neighbours.items[i].index);
    }

    ndt_incidence_destroy(incidence);
    ndt_finder_destroy(finder);
    ndt_complex_destroy(floor);
    ndt_context_destroy(context);
    return neighbours.count == 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
