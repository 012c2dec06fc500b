/* Validating features by the rules of ISO 19107, and against each other. docs/validation.md defines
 * each code. */
#ifndef NDTOPO_VALIDATE_H
#define NDTOPO_VALIDATE_H

#include <ndtopo/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Outside the 800s, the numbers and names are val3dity's. */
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
    NDT_FEATURES_OVERLAP = 821,
    NDT_PARTITION_GAP = 822,
    NDT_OUTSIDE_EXTENT = 824,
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

    /* Whether cells in 2D space are judged, by ISO 19107. Otherwise they get 904: the rules that
     * are usual there, those of Simple Features, are not implemented. */
    bool iso19107_in_2d;

    double planarity_d2p_tol; /* from a vertex to its face's plane, or its cell's flat */
    double planarity_n_tol;   /* in degrees, from a triangle of a face to that plane */

    /* If above 0, an overlap, a gap or a part outside the extent counts only if a cube of twice
     * this side fits in it, and solids less than twice this apart count as touching. */
    double overlap_tol;

    bool overlaps;  /* whether features must not overlap each other */
    bool partition; /* the same, and they must enclose no gap */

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

/* Fails with NDT_BAD_ARGUMENT, and says why, unless a validation would take the options. */
ndt_status ndt_validate_check_options(ndt_context *context, const ndt_validate_options *options);

typedef struct ndt_error {
    ndt_code code;
    const char *path; /* such as "coid=b1|geom=0|shell=0|face=3"; two are joined by "&&" */
    const char *info;
    int dimension; /* of the cell at fault in a CellComplex file, or for 821 to 824; else 0 */
    const double *location; /* a point on the fault, in the file's coordinates, or NULL */
    int location_size;
    double measure; /* of an overlap, a gap or a part outside the extent; else 0 */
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
    size_t source; /* how many sources were added before its own */
} ndt_verdict;

/* The verdict lasts until the callback returns. Any status but NDT_OK ends the run with it. */
typedef ndt_status ndt_verdict_callback(void *user, const ndt_verdict *verdict);

/* Faults of one kind. Their measure counts each place once, however many of them cover it. */
typedef struct ndt_fault_total {
    size_t count;
    double measure;
} ndt_fault_total;

/* What was found between the features of one dimension and one level of detail. */
typedef struct ndt_comparison {
    const char *lod; /* or "" */
    int dimension;
    size_t compared, left_out; /* features; each that is left out has a warning */
    ndt_fault_total overlaps;  /* one for each pair of features */
    ndt_fault_total gaps, outside;
} ndt_comparison;

/* What belongs to no one feature. All of it is empty unless features were compared. */
typedef struct ndt_dataset_verdict {
    const ndt_error *errors; /* the gaps */
    size_t error_count;
    const ndt_comparison *comparisons;
    size_t comparison_count;
    size_t bystanders; /* features that have no cell of their space's dimension */
} ndt_dataset_verdict;

/* Judges the features of any number of sources on the threads of one context, which must be theirs
 * too, and passes one verdict for each to a callback: in order and one at a time, but from any of
 * those threads. They come while a source is read, and memory follows the largest feature. With
 * `overlaps`, `partition` or an extent they come at the finish, and memory follows all solids. */
typedef struct ndt_validation ndt_validation;

/* `options` may be NULL. What it points to must outlive the validation. */
ndt_status ndt_validation_create(ndt_context *context, const ndt_validate_options *options,
                                 ndt_verdict_callback *callback, void *user,
                                 ndt_validation **validation);

/* Frees the validation, which may be NULL. */
void ndt_validation_destroy(ndt_validation *validation);

/* Before any source is added: the features must fill the union of this one's solids, and no more.
 * After a failure, the validation can only be destroyed. */
ndt_status ndt_validation_set_extent(ndt_validation *validation, ndt_source *source);

/* Reads a source to its end; it may be closed afterwards. A feature that cannot be read gets
 * NDT_INVALID_INPUT_FILE. If the file cannot be read on, the call fails, but the features before
 * that point count and other sources may follow. */
ndt_status ndt_validation_add(ndt_validation *validation, ndt_source *source);

/* Runs the checks between features, once, and passes on the verdicts that waited for them. What
 * `verdict` points to lasts as long as the validation. */
ndt_status ndt_validation_finish(ndt_validation *validation, ndt_dataset_verdict *verdict);

/* A whole validation of one source. Since it has no place for gaps, it refuses `partition`. */
ndt_status ndt_validate(ndt_source *source, const ndt_validate_options *options,
                        ndt_verdict_callback *callback, void *user);

#ifdef __cplusplus
}
#endif

#endif
