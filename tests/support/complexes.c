#include "support/complexes.h"

#include "complex/complex.h"

#include <stdio.h>

ndt_complex *new_complex(fixture *test, int space) {
    ndt_complex *complex = NULL;
    REQUIRE_OK(ndt_complex_create(test->context, space, &complex));
    return complex;
}

ndt_cell vertex_at(ndt_complex *complex, const double *point) {
    ndt_cell vertex;
    REQUIRE_OK(ndt_complex_add_vertex(complex, point, &vertex));
    return vertex;
}

ndt_cell cell_from(ndt_complex *complex, const ndt_cells *boundaries, size_t count) {
    ndt_cell cell;
    int dimension = ndt_dimension_of(boundaries[0]) + 1;
    REQUIRE_OK(ndt_complex_add_cell(complex, dimension, boundaries, count, &cell));
    return cell;
}

ndt_cell box_between(ndt_complex *complex, const double *low, const double *high) {
    ndt_cell box;
    REQUIRE_OK(ndt_complex_add_box(complex, low, high, &box));
    return box;
}

typedef struct corner {
    double at[NDT_MAX_DIMENSION];
} corner;

static corner diagonal(double value, double shift) {
    corner point = {{value + shift}};
    for (int axis = 1; axis < NDT_MAX_DIMENSION; axis++) {
        point.at[axis] = value;
    }
    return point;
}

ndt_cell cube_between(ndt_complex *complex, double low, double high, double shift) {
    corner from = diagonal(low, shift), to = diagonal(high, shift);
    return box_between(complex, from.at, to.at);
}

ndt_cells box_facets(fixture *test, ndt_complex *complex, const double *low, const double *high) {
    size_t space = (size_t)ndt_complex_space(complex);
    ndt_cell *facets = NDT_NEW(&test->arena, ndt_cell, 2 * space);
    REQUIRE(facets);
    for (size_t i = 0; i < 2 * space; i++) {
        corner from = {{0}}, to = {{0}};
        memcpy(from.at, low, space * sizeof *low);
        memcpy(to.at, high, space * sizeof *high);
        from.at[i / 2] = to.at[i / 2] = (i % 2 ? high : low)[i / 2];
        facets[i] = box_between(complex, from.at, to.at);
    }
    return (ndt_cells){facets, 2 * space};
}

ndt_cells cube_facets(fixture *test, ndt_complex *complex, double low, double high) {
    corner from = diagonal(low, 0), to = diagonal(high, 0);
    return box_facets(test, complex, from.at, to.at);
}

void add_grid(ndt_complex *complex, int side) {
    for (int cube = 0;; cube++) {
        corner low = {{0}}, high = {{0}};
        int rest = cube;
        for (int axis = 0; axis < ndt_complex_space(complex); axis++, rest /= side) {
            low.at[axis] = rest % side;
            high.at[axis] = rest % side + 1;
        }
        if (rest > 0) {
            return;
        }
        box_between(complex, low.at, high.at);
    }
}

ndt_cells all_cells(fixture *test, const ndt_complex *complex, int dimension) {
    uint32_t count = ndt_complex_cell_count(complex, dimension);
    ndt_cell *cells = NDT_NEW(&test->arena, ndt_cell, count);
    REQUIRE(cells);
    for (uint32_t i = 0; i < count; i++) {
        cells[i] = ndt_cell_at(dimension, i);
    }
    return (ndt_cells){cells, count};
}

ndt_cells joined(fixture *test, ndt_cells first, ndt_cells second) {
    ndt_cell *cells = NDT_NEW(&test->arena, ndt_cell, first.count + second.count);
    REQUIRE(cells);
    for (size_t i = 0; i < first.count + second.count; i++) {
        cells[i] = i < first.count ? first.items[i] : second.items[i - first.count];
    }
    return (ndt_cells){cells, first.count + second.count};
}

double measure_of(const ndt_complex *complex, ndt_cells cells) {
    double measure = 0;
    REQUIRE_OK(ndt_complex_measure(complex, cells, &measure));
    return measure;
}

void require_exact_measure(const ndt_complex *complex, ndt_cells cells, const char *expected) {
    char *text = NULL;
    REQUIRE_OK(ndt_complex_exact_measure(complex, cells, &text));
    assert_string_equal(text, expected);
    ndt_complex_free_text(complex, text);
}

void require_counts(const ndt_complex *complex, const char *expected) {
    char counts[256] = "";
    for (int k = 0, size = 0; k <= ndt_complex_dimension(complex); k++) {
        size += snprintf(counts + size, sizeof counts - (size_t)size, "%s%u", k ? " " : "",
                         ndt_complex_cell_count(complex, k));
    }
    assert_string_equal(counts, expected);
}

static void require_cycle(const ndt_complex *complex, ndt_cells boundary, int *sums) {
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < boundary.count; i++) {
            ndt_cells ridges = ndt_complex_facets(complex, boundary.items[i]);
            for (size_t j = 0; j < ridges.count; j++) {
                if (pass == 0) {
                    sums[ridges.items[j].index] +=
                        ridges.items[j].reversed == boundary.items[i].reversed ? 1 : -1;
                }
                REQUIRE(pass == 0 || sums[ridges.items[j].index] == 0);
            }
        }
    }
}

static void require_sound_level(const ndt_complex *complex, int dimension) {
    int *sums = test_calloc(ndt_complex_cell_count(complex, dimension - 2) + 1, sizeof *sums);
    for (uint32_t i = 0; i < ndt_complex_cell_count(complex, dimension); i++) {
        ndt_cell cell = ndt_cell_at(dimension, i), found;
        for (size_t j = 0; j <= ndt_complex_hole_count(complex, cell); j++) {
            require_cycle(complex, ndt_complex_boundary(complex, cell, j), sums);
        }
        REQUIRE(
            ndt_complex_cell_of(complex, ndt_complex_dart_of(complex, cell), dimension, &found));
        REQUIRE(found.index == i);
    }
    test_free(sums);
}

/* beta_i leads to another i-cell and keeps all others, but for the vertex: it leads to the end. */
static void require_sound_dart(const ndt_complex *complex, const ndt_map *map, ndt_dart dart) {
    ndt_cell own[NDT_MAX_DIMENSION + 1], other;
    int top = 0;
    while (top < NDT_MAX_DIMENSION && ndt_complex_cell_of(complex, dart, top + 1, &own[top + 1])) {
        top++;
    }
    for (int i = 1; i <= ndt_map_dimension(map); i++) {
        ndt_dart next = ndt_map_beta(map, i, dart);
        if (next == NDT_NO_DART) {
            REQUIRE(i >= top);
            continue;
        }
        REQUIRE(top >= 1 && ndt_complex_cell_of(complex, next, 0, &other));
        REQUIRE(other.index == ndt_complex_facets(complex, own[1]).items[!own[1].reversed].index);
        for (int k = 1; k <= top; k++) {
            REQUIRE(ndt_complex_cell_of(complex, next, k, &other));
            REQUIRE((other.index == own[k].index) == (k != i));
        }
    }
}

ndt_map_counts require_sound(ndt_complex *complex) {
    const ndt_map *map = NULL;
    ndt_map_fault fault;
    ndt_map_counts counts;
    REQUIRE_OK(ndt_complex_map(complex, &map));
    REQUIRE_OK(ndt_map_check(map, &fault));
    assert_string_equal(fault.message, "");
    for (int dimension = 0; dimension <= ndt_complex_dimension(complex); dimension++) {
        require_sound_level(complex, dimension);
    }
    NDT_FOR_EACH_DART(dart, map) {
        require_sound_dart(complex, map, dart);
    }
    REQUIRE_OK(ndt_map_count(map, &counts));
    return counts;
}

void require_isomorphic(ndt_complex *a, ndt_complex *b) {
    const ndt_map *first = NULL, *second = NULL;
    bool isomorphic = false;
    REQUIRE_OK(ndt_complex_map(a, &first));
    REQUIRE_OK(ndt_complex_map(b, &second));
    REQUIRE_OK(ndt_map_is_isomorphic(first, second, NULL, &isomorphic));
    assert_true(isomorphic);
}

void require_failure(const fixture *test, ndt_status got, ndt_status expected, const char *words) {
    assert_int_equal(got, expected);
    const char *message = ndt_context_failure(test->context).message;
    if (!strstr(message, words)) {
        assert_string_equal(message, words);
    }
}
