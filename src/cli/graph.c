#include "operation.h"

#include <ndtopo/graph.h>

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct request {
    const char *output, *kind;
    bool between;
    double dimension, tolerance; /* NAN unless given */
    ndt_adjacency_options rules;
} request;

static bool wants_hasse(const request *asked) {
    return strcmp(asked->kind, "hasse") == 0;
}

static bool names_graphml(const char *path) {
    const char *ending = strrchr(path, '.');
    return strcmp(path, "-") == 0 || (ending && strcasecmp(ending, ".graphml") == 0);
}

static bool check_request(const invocation *call, const request *asked) {
    if (!wants_hasse(asked) && strcmp(asked->kind, "adjacency") != 0) {
        complain("--kind takes adjacency or hasse, not \"%s\"", asked->kind);
    } else if (asked->output && !names_graphml(asked->output)) {
        complain("%s: a graph is written to a name that ends in .graphml", asked->output);
    } else if (wants_hasse(asked) && !asked->output) {
        complain("--kind hasse needs -o FILE.graphml");
    } else if (wants_hasse(asked) && (asked->between || asked->rules.parts ||
                                      !isnan(asked->tolerance) || !isnan(asked->dimension))) {
        complain("--between, --parts, --tolerance and --dimension are for --kind adjacency");
    } else if (asked->between && call->word_count < 3) {
        complain("--between takes two ids or more, after the input file");
    } else if (asked->dimension > floor(asked->dimension) || asked->dimension < 0 ||
               asked->dimension > NDT_MAX_DIMENSION) {
        complain("--dimension takes a whole number, such as 2 for areas");
    } else {
        return true;
    }
    return false;
}

/* A control character in an id would break the table. */
static void print_id(const char *id) {
    for (; *id; id++) {
        putchar((unsigned char)*id < ' ' ? ' ' : *id);
    }
    putchar('\t');
}

static void print_heading(const char *word, int dimension, char end) {
    static const char *const measures[] = {"points", "length", "area", "volume"};
    if (dimension < (int)COUNT_OF(measures)) {
        printf("%s %s%c", word, measures[dimension], end);
    } else {
        printf("%s %d-volume%c", word, dimension, end);
    }
}

static void print_edge(const ndt_adjacency *graph, ndt_adjacency_edge edge) {
    print_id(graph->nodes[edge.first].id);
    print_id(graph->nodes[edge.second].id);
    printf("%.10g\t%.10g\n", edge.shared, edge.overlap);
}

static void print_edges(const ndt_adjacency *graph, bool between) {
    fputs("first\tsecond\t", stdout);
    print_heading("shared", graph->dimension, '\t');
    print_heading("overlapping", graph->dimension + 1, '\n');
    for (size_t i = 0; i < graph->edge_count; i++) {
        print_edge(graph, graph->edges[i]);
    }
    if (between && graph->node_count == 2 && graph->edge_count == 0) {
        print_edge(graph, (ndt_adjacency_edge){0, 1, 0, 0});
    }
}

static exit_status answer(const invocation *call, const request *asked,
                          const ndt_complex *complex) {
    ndt_adjacency *graph = NULL;
    size_t faults = 0;
    ndt_status status =
        wants_hasse(asked) ? NDT_OK : ndt_adjacency_create(complex, &asked->rules, &graph, &faults);
    clear_progress();
    if (status == NDT_OK && asked->output) {
        cancel_on_interrupt(call->context);
        status = graph ? ndt_adjacency_write(call->context, graph, asked->output)
                       : ndt_complex_write_hasse(complex, asked->output);
    } else if (graph) {
        print_edges(graph, asked->between);
    }
    if (status == NDT_OK && graph && graph->dimension > 0 && isnan(asked->tolerance)) {
        fflush(stdout);
        complain(
            "note: only exact contact was counted; surveyed data needs, say, --tolerance 0.01");
    }
    ndt_adjacency_destroy(graph);
    if (status != NDT_OK) {
        return complain_of_failure(call->context);
    }
    return faults > 0 ? EXIT_INVALID : EXIT_DONE;
}

static exit_status run_graph(invocation *call) {
    input in = {0};
    request asked = {
        .kind = "adjacency", .dimension = NAN, .tolerance = NAN, .rules = ndt_adjacency_defaults()};
    const option options[] = {
        {"output", "FILE", "write GraphML, rather than print the pairs", 'o',
         .text = &asked.output},
        {"kind", "NAME", "adjacency of objects (default), or hasse for all cells",
         .text = &asked.kind},
        {"between", NULL, "only the objects whose ids follow the input", .flag = &asked.between},
        {"tolerance", "D", "walls this close count as shared (0)", .number = &asked.tolerance},
        {"parts", NULL, "keep the parts of an object apart", .flag = &asked.rules.parts},
        {"dimension", "K", "of what is shared: 1 for lengths, 2 for areas",
         .number = &asked.dimension},
        PLANARITY_OPTION(&asked.rules.planarity_d2p_tol),
        INPUT_OPTIONS(&in),
    };
    if (!parse_options(call, options, COUNT_OF(options))) {
        return call->status;
    }
    if (!check_request(call, &asked)) {
        return EXIT_FAILED;
    }
    asked.rules.dimension = isnan(asked.dimension) ? asked.rules.dimension : (int)asked.dimension;
    asked.rules.tolerance = isnan(asked.tolerance) ? asked.rules.tolerance : asked.tolerance;
    if (asked.between) {
        asked.rules.ids = (const char *const *)call->words + 1;
        asked.rules.id_count = (size_t)call->word_count - 1;
        call->word_count = 1;
    }
    exit_status result = read_input(call, &in);
    if (result != EXIT_FAILED) {
        result = worse_of(result, answer(call, &asked, in.complex));
    }
    ndt_complex_destroy(in.complex);
    return result;
}

const command graph_command = {
    "graph", "IN [-o OUT.graphml] [--between ID ID...]",
    "Find which objects touch and by how much, or write the graph of all cells",
    "ndtopo graph city.json --between house shop --tolerance 0.01", run_graph};
