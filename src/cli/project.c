#include "axes.h"
#include "operation.h"

#include <ndtopo/slice.h>

#include <stdlib.h>
#include <string.h>

static bool find_view(const char *name, ndt_view *view) {
    static const char *const names[] = {[NDT_VIEW_DROP] = "drop",
                                        [NDT_VIEW_OBLIQUE] = "oblique",
                                        [NDT_VIEW_PERSPECTIVE] = "perspective"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            *view = (ndt_view)i;
            return true;
        }
    }
    complain("--view takes drop, oblique or perspective, not \"%s\"", name);
    return false;
}

/* Returns how many axes the list names, or -1 after a complaint. */
static int find_axes(const char *list, int space, int *axes) {
    word_list names;
    char *copy = split_at_commas(list, &names);
    bool found = copy != NULL;
    for (size_t i = 0; found && i < names.count; i++) {
        axes[i] = find_axis(names.items[i], strlen(names.items[i]), space);
        found = axes[i] >= 0;
    }
    free(copy);
    return found ? (int)names.count : -1;
}

static exit_status project(const invocation *call, const ndt_complex *complex, const char *list,
                           ndt_projection projection, const char *output) {
    int space = ndt_complex_space(complex), axes[MAX_REPEATS];
    projection.axes = axes;
    projection.axis_count = find_axes(list ? list : space > 3 ? "x,y,z" : "x,y", space, axes);
    if (projection.axis_count < 0) {
        return EXIT_FAILED;
    }
    ndt_complex *made = NULL;
    ndt_status status = ndt_project(complex, &projection, &made);
    return finish_operation(call, status, made, 0, output);
}

static exit_status run_project(invocation *call) {
    input in = {0};
    ndt_projection projection = {0};
    const char *output = NULL, *axes = NULL, *view = "perspective";
    const option options[] = {
        OUTPUT_OPTIONS(call, &output),
        {"axes", "LIST", "the axes to keep (default: x,y,z; from 3D, x,y)", .text = &axes},
        {"view", "KIND", "the others: perspective (default), oblique or drop", .text = &view},
        {"depth", "F", "how strongly they show (1)", .text = &projection.depth},
        {"edges", NULL, "keep no faces", .flag = &projection.edges_only},
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    bool is_ready = find_view(view, &projection.view) && check_output(call, output);
    exit_status result = is_ready ? read_input(call, &in) : EXIT_FAILED;
    if (result != EXIT_FAILED) {
        result = worse_of(result, project(call, in.complex, axes, projection, output));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command project_command = {"project", "IN -o OUT",
                                 "Show the faces and edges of a model in fewer dimensions",
                                 "ndtopo project tesseract.off -o tesseract.obj", run_project};
