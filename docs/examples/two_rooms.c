/* Sews two cubes together and knocks down the wall between them, while a hook adds up their floor
 * areas. */
#include <ndtopo/map.h>

#include <stdio.h>
#include <stdlib.h>

static void check(const ndt_context *context, ndt_status status) {
    if (status != NDT_OK) {
        fprintf(stderr, "%s\n",
                context ? ndt_context_failure(context).message : ndt_status_text(status));
        exit(EXIT_FAILURE);
    }
}

static void add_areas(void *user, void *kept, void *dropped) {
    (void)user;
    *(int *)kept += *(int *)dropped;
}

int main(void) {
    ndt_context *context = NULL;
    ndt_map *map = NULL;
    check(NULL, ndt_context_create(NULL, &context));
    check(context, ndt_map_create(context, 3, &map));

    ndt_layer areas = 0;
    ndt_layer_options options = {.dimension = 3, .size = sizeof(int), .on_merge = add_areas};
    check(context, ndt_map_add_layer(map, &options, &areas));

    ndt_dart kitchen = 0, lounge = 0;
    ndt_attribute room = 0;
    check(context, ndt_map_make_cube(map, 3, &kitchen));
    check(context, ndt_map_make_cube(map, 3, &lounge));
    check(context, ndt_map_add_attribute(map, areas, kitchen, &(int){12}, &room));
    check(context, ndt_map_add_attribute(map, areas, lounge, &(int){30}, NULL));

    check(context, ndt_map_sew(map, 3, kitchen, lounge));
    check(context, ndt_map_remove(map, 2, kitchen));

    ndt_map_counts counts;
    check(context, ndt_map_count(map, &counts));
    int area = *(int *)ndt_map_payload(map, areas, room);
    printf("%u room of %d square metres, with %u faces\n", counts.cells[3], area, counts.cells[2]);

    ndt_map_destroy(map);
    ndt_context_destroy(context);
    return area == 42 && counts.cells[2] == 10 ? EXIT_SUCCESS : EXIT_FAILURE;
}
