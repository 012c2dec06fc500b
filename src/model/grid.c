#include "model/grid.h"

#include "exact/rounding.h"

#include <math.h>

enum {
    LEAST_PLACES = 3,
    USUAL_PLACES = 9,
    MOST_DIGITS = 15, /* so that a reader may take the integers as doubles */
};

/* Starts the grid at whole numbers below the vertices, and returns how far from 0 they reach. */
static double place_origin(const ndt_vertices *vertices, ndt_transform *grid) {
    double reach = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        double least = INFINITY;
        for (size_t i = 0; i < vertices->count; i++) {
            double value = ndt_round_number(vertices->numbers[3 * i + axis]);
            least = fmin(least, value);
            reach = fmax(reach, fabs(value));
        }
        grid->translate[axis] =
            ndt_number_decimal(fabs(least) < 1e15 ? (int64_t)floor(least) : 0, 0);
    }
    return reach;
}

bool ndt_choose_grid(const ndt_vertices *vertices, ndt_transform *grid) {
    *grid = (ndt_transform){0};
    int room = MOST_DIGITS, all = LEAST_PLACES, usual = LEAST_PLACES;
    for (int64_t whole = (int64_t)fmin(place_origin(vertices, grid), 1e15); whole > 0;
         whole /= 10) {
        room--;
    }
    room = NDT_MAX(room, LEAST_PLACES);
    for (size_t i = 0; i < 3 * (size_t)vertices->count; i++) {
        ndt_number number = vertices->numbers[i];
        int places =
            ndt_number_is_decimal(number) ? ndt_number_places(ndt_number_trim(number)) : room + 1;
        all = NDT_MAX(all, places);
        usual = places <= NDT_MIN(room, USUAL_PLACES) ? NDT_MAX(usual, places) : usual;
    }
    for (int axis = 0; axis < 3; axis++) {
        grid->scale[axis] = ndt_number_decimal(1, all <= room ? all : usual);
    }
    return all <= room;
}

void ndt_to_grid(mpq_t value, const ndt_transform *grid, int axis) {
    mpq_t term;
    mpq_init(term);
    ndt_number_get(term, grid->translate[axis]);
    mpq_sub(value, value, term);
    ndt_number_get(term, grid->scale[axis]);
    mpq_div(value, value, term);
    mpq_clear(term);
}
