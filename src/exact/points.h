/* Exact points in a local frame, in the form that the predicates want.
 *
 * A frame is a translation and one positive scale, so it keeps orientation, angles and ratios of
 * lengths. It is chosen to put the points on the lattice of small integers, where a double holds a
 * coordinate exactly. A point that is not on the lattice keeps its value in GMP numbers, and its
 * doubles only approximate it. */
#ifndef NDT_EXACT_POINTS_H
#define NDT_EXACT_POINTS_H

#include "base/hash.h"
#include "exact/number.h"

/* A lattice coordinate is an integer no larger than this, so that differences are exact too. */
#define NDT_LATTICE_BOUND 0x1p52

/* From a file's numbers to its real coordinates: number * scale + translate, axis by axis. */
typedef struct ndt_transform {
    ndt_number scale[NDT_MAX_DIMENSION], translate[NDT_MAX_DIMENSION];
} ndt_transform;

/* Vertices as a file lists them. */
typedef struct ndt_vertices {
    int dimension;
    uint32_t count;
    const ndt_number *numbers;      /* `dimension` for each vertex */
    const ndt_transform *transform; /* NULL if the numbers are the coordinates */
} ndt_vertices;

typedef struct ndt_frame ndt_frame;

/* `(ndt_points){.dimension, .count, .coordinates}` makes a set of lattice points by hand. */
typedef struct ndt_points {
    int dimension;
    uint32_t count;

    /* `dimension` for each point, none above NDT_LATTICE_BOUND in size. They round monotonically:
     * equal values give equal doubles and order is never reversed, so closed boxes that meet in
     * truth also meet here. */
    double *coordinates;

    /* How far any of `coordinates` can be from the truth: 0 when `exact` is NULL, else 1/2. */
    double slack;

    /* NULL if every point is on the lattice. Otherwise, for each point, NULL if it is, or else its
     * `dimension` numerators and their common, positive denominator, all read-only. */
    mpz_srcptr *exact;

    const ndt_frame *frame; /* NULL if local coordinates are the real ones */
} ndt_points;

static inline const double *ndt_point(const ndt_points *points, uint32_t point) {
    return points->coordinates + (size_t)point * (size_t)points->dimension;
}

/* The numerators and denominator of a point, or NULL if it is on the lattice. */
static inline mpz_srcptr ndt_points_exact(const ndt_points *points, uint32_t point) {
    return points->exact ? points->exact[point] : NULL;
}

/* Whether all of the points `indices` are on the lattice. */
static inline bool ndt_points_on_lattice(const ndt_points *points, const uint32_t *indices,
                                         size_t count) {
    for (size_t i = 0; points->exact && i < count; i++) {
        if (points->exact[indices[i]]) {
            return false;
        }
    }
    return true;
}

/* The real coordinate of a vertex: its number, transformed. */
void ndt_vertex_coordinate(mpq_t value, const ndt_vertices *vertices, uint32_t vertex, int axis);

/* Makes point i from vertex indices[i], or from vertex i if `indices` is NULL, in a frame that
 * suits them. `vertices` must outlive the points. */
ndt_status ndt_points_gather(ndt_arena *arena, const ndt_vertices *vertices,
                             const uint32_t *indices, uint32_t count, ndt_points *points);

/* Local coordinates as `dimension` numerators and a positive denominator, in initialised numbers.
 */
void ndt_points_homogeneous(mpz_t *row, const ndt_points *points, uint32_t point);

/* The same for the vector from one point to another. */
void ndt_points_difference(mpz_t *row, const ndt_points *points, uint32_t from, uint32_t to);

/* One exact local coordinate. */
void ndt_points_local(mpq_t value, const ndt_points *points, uint32_t point, int axis);

/* The real length of one local unit: exactly, and as the nearest double at no cost. */
void ndt_points_unit(mpq_t unit, const ndt_points *points);
double ndt_points_rough_unit(const ndt_points *points);

/* Turns a local coordinate on `axis` into the real one, in place. */
void ndt_points_to_real(mpq_t value, const ndt_points *points, int axis);

/* The real coordinates of the centroid of `count` points, correctly rounded. */
void ndt_points_centroid(double *real, const ndt_points *points, const uint32_t *indices,
                         uint32_t count);

/* A hash of the position: equal points hash alike. */
static inline uint64_t ndt_points_hash(const ndt_points *points, uint32_t point) {
    uint64_t hash = 0;
    for (int axis = 0; axis < points->dimension; axis++) {
        double coordinate = ndt_point(points, point)[axis] + 0.0; /* turns -0 into 0 */
        uint64_t bits = 0;
        memcpy(&bits, &coordinate, sizeof bits);
        hash = ndt_hash_word(hash, bits);
    }
    return hash;
}

/* Maps the points `indices` linearly, and exactly, to a new set of `dimension` axes with no frame.
 * Axis k of the image is row k of `matrix` (`points->dimension` integers of at most 2^26) times the
 * point, up to one translation and one positive scale for the whole image. */
ndt_status ndt_points_map(ndt_arena *arena, const ndt_points *points, const uint32_t *indices,
                          uint32_t count, const int32_t *matrix, int dimension, ndt_points *image);

/* The same for a matrix that only picks `dimension` of the axes, in the order given. */
ndt_status ndt_points_pick_axes(ndt_arena *arena, const ndt_points *points, const uint32_t *indices,
                                uint32_t count, const int *axes, int dimension, ndt_points *image);

#endif
