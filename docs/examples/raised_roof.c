/* Builds a house beside a shed, raises its roof, and measures the result. */
#include <ndtopo/complex.h>

#include <stdio.h>

static ndt_status build(ndt_complex *complex) {
    ndt_cell house, shed, ceiling;
    const ndt_map *map = NULL;
    char *volume = NULL;
    ndt_status status =
        ndt_complex_add_box(complex, (double[]){0, 0, 0}, (double[]){2, 2, 2}, &house);
    if (status == NDT_OK) { /* The wall between the two is stored once. */
        status = ndt_complex_add_box(complex, (double[]){2, 0, 0}, (double[]){2.1, 2, 2}, &shed);
    }
    if (status == NDT_OK) { /* This face exists already, so the call only finds it. */
        status = ndt_complex_add_box(complex, (double[]){0, 0, 2}, (double[]){2, 2, 2}, &ceiling);
    }
    if (status == NDT_OK) {
        status = ndt_complex_insert_points(complex, ndt_one_cell(&ceiling), (double[]){1, 1, 3});
    }
    if (status == NDT_OK) {
        status = ndt_complex_map(complex, &map);
    }
    if (status == NDT_OK) {
        status =
            ndt_complex_exact_measure(complex, (ndt_cells){(ndt_cell[]){house, shed}, 2}, &volume);
    }
    if (status == NDT_OK) { /* 14 faces, 56 darts, volume 146/15 */
        printf("%u faces, %u darts, volume %s\n", ndt_complex_cell_count(complex, 2),
               ndt_map_dart_count(map), volume);
    }
    ndt_complex_free_text(complex, volume);
    return status;
}

int main(void) {
    ndt_context *context = NULL;
    ndt_complex *complex = NULL;
    if (ndt_context_create(NULL, &context) != NDT_OK) {
        return 1;
    }
    bool built = ndt_complex_create(context, 3, &complex) == NDT_OK && build(complex) == NDT_OK;
    if (!built) {
        fprintf(stderr, "%s\n", ndt_context_failure(context).message);
    }
    ndt_complex_destroy(complex);
    ndt_context_destroy(context);
    return !built;
}
