/* Buildings in a short notation, and their verdicts.
 *
 * A point is "x,y,z". A space separates points, "/" rings, ";" faces, "|" shells and "&" solids.
 * "#" separates the parts of a building. Texts live in the fixture's arena. */
#ifndef NDT_TESTS_BUILDINGS_H
#define NDT_TESTS_BUILDINGS_H

#include "base/text.h"
#include "support/testing.h"

#include <ndtopo/validate.h>

const char *spell(fixture *test, const char *format, ...) NDT_PRINTF(2, 3);

/* Shells that face outwards. `outline` is anticlockwise points "x,y"; `corners` are four points. */
const char *prism_shell(fixture *test, const char *outline, double low, double high);
const char *box_shell(fixture *test, double x0, double y0, double z0, double x1, double y1,
                      double z1);
const char *cube_shell(fixture *test, double low, double high);
const char *tetrahedron_shell(fixture *test, const double corners[12]);

/* The same faces, each turned over; and in another order, with each ring starting elsewhere. */
const char *turned_over(fixture *test, const char *faces);
const char *shuffled_faces(fixture *test, const char *faces);

/* All but the first face. */
const char *without_first_face(const char *faces);

/* A CityJSON file with one building "b", whose parts "p0", "p1", ... have geometries of `kind`. */
const char *building_file(fixture *test, const char *kind, const char *parts);

typedef struct findings {
    const char *codes; /* each once and rising, as in "203 302"; "" if all is valid */
    size_t count, warning_count;
    ndt_error first;
    const char *all; /* a line "code path: info" for each error */
} findings;

/* `options` may be NULL. Fails the test if a geometric error has no location. */
findings judge_file(fixture *test, const char *text, const ndt_validate_options *options);
findings judge_building(fixture *test, const char *kind, const char *parts,
                        const ndt_validate_options *options);

#define ASSERT_CODES(test, kind, parts, expected)                                                  \
    assert_string_equal(judge_building(test, kind, parts, NULL).codes, expected)

void assert_location(const ndt_error *error, double x, double y, double z);

#endif
