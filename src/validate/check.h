/* The state of validating one feature, and the recording of what is found.
 *
 * Each level yields a part that is either *sound*, fit for the next level to stand on, or not. The
 * next level runs if the parts are sound and ndt_check_may_climb() agrees. The two differ under
 * --keep-going and --ignore: a warped face is an error, and yet can bound a solid. */
#ifndef NDT_VALIDATE_CHECK_H
#define NDT_VALIDATE_CHECK_H

#include "exact/plane3.h"
#include "validate/rules.h"

#include <ndtopo/map.h>

/* Where a fault lies. A level that does not apply is NDT_NONE. */
typedef struct ndt_path {
    ndt_text object;
    uint32_t geometry, cell, solid, shell, face;

    /* Under the general rules: the dimension of the cell at fault, and its number unless it is
     * `cell` itself. Elsewhere the dimension is 0. */
    int dimension;
    uint32_t part;
} ndt_path;

/* A point in real coordinates, if `known`. */
typedef struct ndt_location {
    bool known;
    double real[NDT_MAX_DIMENSION];
} ndt_location;

typedef struct ndt_bulk ndt_bulk;
typedef NDT_ARRAY(ndt_bulk) ndt_bulks;

/* The space that a feature takes up at one level of detail. */
typedef struct ndt_holding {
    const char *lod;
    int dimension;
    ndt_bulks bulks; /* none if it is left out */
} ndt_holding;

typedef NDT_ARRAY(ndt_holding) ndt_holdings;

typedef struct ndt_check {
    const ndt_rules *rules;
    ndt_arena *arena;   /* for the work on this feature */
    ndt_arena *results; /* for its verdict */
    ndt_map *map;       /* a 2-map to sew shells in */
    ndt_context *quiet; /* the same memory, for calls whose failure is none of the run */

    ndt_space3 space;      /* the feature's points */
    uint32_t *point_state; /* one for each point; NDT_NONE again when a step ends */
    const ndt_vertices *vertices;
    const uint32_t *origin; /* each point's index among those */
    bool may_snap;          /* whether any two points could be near enough */

    ndt_path path; /* of what is being checked, but for the face */
    const uint32_t
        *face_cells; /* in a CellComplex file, the 2-cell behind each face of the shell */
    bool implied_orientation;

    NDT_ARRAY(ndt_error) errors;
    NDT_ARRAY(const char *) warnings;
    ndt_status status; /* a failure to record, which ends the feature */

    /* In `results`, if the rules hold solids. */
    ndt_bulks bulks;
    ndt_holdings holdings;
    bool dropped_a_cell;
} ndt_check;

/* The current path, down to a face of the current shell. */
ndt_path ndt_check_face_path(const ndt_check *check, uint32_t face);

/* Records an error at `path`, and at `other` too unless that is NULL, if the code is not ignored.
 */
void ndt_check_error(ndt_check *check, ndt_code code, ndt_path path, const ndt_path *other,
                     ndt_location where, const char *format, ...) NDT_PRINTF(6, 7);

#define NDT_FACE_ERROR(check, code, face, where, ...)                                              \
    ndt_check_error(check, code, ndt_check_face_path(check, face), NULL, where, __VA_ARGS__)
#define NDT_ERROR_HERE(check, code, where, ...)                                                    \
    ndt_check_error(check, code, (check)->path, NULL, where, __VA_ARGS__)

/* Records that something at the current path was not checked. */
void ndt_check_warn(ndt_check *check, const char *what);

/* Whether the next level should run, given the count of errors before the levels below began. */
static inline bool ndt_check_may_climb(const ndt_check *check, size_t errors_before) {
    return check->rules->options.keep_going || check->errors.count == errors_before;
}

/* The centroid of some points, and one point. */
ndt_location ndt_locate_centroid(const ndt_check *check, const uint32_t *points, uint32_t count);
ndt_location ndt_locate_point(const ndt_check *check, uint32_t point);

/* The point that lies `share` of the way from a to b. */
ndt_location ndt_locate_between(const ndt_check *check, uint32_t a, uint32_t b, double share);

/* A point that two triangles share. */
ndt_location ndt_locate_contact(const ndt_check *check, const uint32_t a[3], const uint32_t b[3]);

#endif
