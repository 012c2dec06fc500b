/* Validating features by the rules of ISO 19107. docs/validation.md defines each code. */
#ifndef NDTOPO_VALIDATE_H
#define NDTOPO_VALIDATE_H

#include <ndtopo/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The numbers and names are val3dity's. */
typedef enum ndt_code {
    NDT_TOO_FEW_POINTS = 101,
    NDT_CONSECUTIVE_POINTS_SAME = 102,
    NDT_RING_NOT_CLOSED = 103,
    NDT_RING_SELF_INTERSECTION = 104,
    NDT_INTERSECTION_RINGS = 201,
    NDT_DUPLICATED_RINGS = 202,
    NDT_NON_PLANAR_POLYGON_DISTANCE_PLANE = 203,
    NDT_NON_PLANAR_POLYGON_NORMALS_DEVIATION = 204,
    NDT_POLYGON_INTERIOR_DISCONNECTED = 205,
    NDT_INNER_RING_OUTSIDE = 206,
    NDT_INNER_RINGS_NESTED = 207,
    NDT_ORIENTATION_RINGS_SAME = 208,
    NDT_TOO_FEW_POLYGONS = 301,
    NDT_SHELL_NOT_CLOSED = 302,
    NDT_NON_MANIFOLD_CASE = 303,
    NDT_MULTIPLE_CONNECTED_COMPONENTS = 305,
    NDT_SHELL_SELF_INTERSECTION = 306,
    NDT_POLYGON_WRONG_ORIENTATION = 307,
    NDT_INTERSECTION_SHELLS = 401,
    NDT_DUPLICATED_SHELLS = 402,
    NDT_INNER_SHELL_OUTSIDE = 403,
    NDT_SOLID_INTERIOR_DISCONNECTED = 404,
    NDT_WRONG_ORIENTATION_SHELL = 405,
    NDT_INTERSECTION_SOLIDS = 501,
    NDT_DUPLICATED_SOLIDS = 502,
    NDT_DISCONNECTED_SOLIDS = 503,
    NDT_BUILDINGPARTS_OVERLAP = 601,
    NDT_INVALID_INPUT_FILE = 901,
    NDT_EMPTY_PRIMITIVE = 902,
    NDT_WRONG_INPUT_PARAMETERS = 903,
    NDT_FORMAT_NOT_SUPPORTED = 904,
} ndt_code;

/* Every code is below this. */
#define NDT_CODE_LIMIT 1000

/* A code's name, such as "SHELL_NOT_CLOSED", or NULL if there is no such code. */
const char *ndt_code_name(int code);

/* Lengths are in the file's units. Each stands for its shortest decimal: 0.001 is a thousandth. */
typedef struct ndt_validate_options {
    /* Within a shell, a vertex closer than this to an earlier one becomes that one. */
    double snap_tol;

    /* Whether to snap also in files that state their topology, as CellComplex files do. */
    bool snap_stated_topology;

    double planarity_d2p_tol; /* from a vertex to its face's plane */
    double planarity_n_tol;   /* in degrees, from a triangle of a face to that plane */

    /* If above 0, an overlap counts only if a cube of twice this side fits in it, and solids less
     * than twice this apart count as touching. */
    double overlap_tol;

    /* Whether to run every check that still makes sense, also above a level that failed. */
    bool keep_going;

    /* If not NULL, only geometries of this level of detail. "2" also takes "2.1" and the like. */
    const char *lod;

    /* Codes below 900 that are not reported, and do not stop the levels above them. */
    const int *ignored;
    size_t ignored_count;
} ndt_validate_options;

/* val3dity's defaults. */
ndt_validate_options ndt_validate_defaults(void);

/* Fails with NDT_BAD_ARGUMENT, and says why, unless ndt_validate() would take the options. */
ndt_status ndt_validate_check_options(ndt_context *context, const ndt_validate_options *options);

typedef struct ndt_error {
    ndt_code code;
    const char *path; /* such as "coid=b1|geom=0|shell=0|face=3"; two are joined by "&&" */
    const char *info;
    int dimension;          /* of the cell at fault, in a CellComplex file; else 0 */
    const double *location; /* a point on the fault, in the file's coordinates, or NULL */
    int location_size;
} ndt_error;

typedef struct ndt_primitive_verdict {
    ndt_geometry_kind kind;
    bool valid;
} ndt_primitive_verdict;

/* What was found in one top-level object and its descendants. It is valid if it has no errors. */
typedef struct ndt_verdict {
    const char *id, *type;
    const ndt_error *errors;
    size_t error_count;
    const char *const *warnings; /* each names something that was not checked */
    size_t warning_count;
    const ndt_primitive_verdict *primitives; /* one for each geometry that was checked */
    size_t primitive_count;
} ndt_verdict;

/* The verdict lasts until the callback returns. Any status but NDT_OK ends the run with it. */
typedef ndt_status ndt_verdict_callback(void *user, const ndt_verdict *verdict);

/* Reads the source to its end on the threads of its context, and passes one verdict for each
 * feature to `callback`: in the file's order and one at a time, but from any of those threads.
 * Memory follows the largest feature. `options` may be NULL. A feature that cannot be read gets
 * NDT_INVALID_INPUT_FILE; the call fails only if the file cannot be read on. */
ndt_status ndt_validate(ndt_source *source, const ndt_validate_options *options,
                        ndt_verdict_callback *callback, void *user);

#ifdef __cplusplus
}
#endif

#endif
