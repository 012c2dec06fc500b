/* A region is the sum of the signed cones from one point over its outline. That gives its measure,
 * and nearly always a point inside it: the centre of a positive cone that lies in no negative one.
 */
#include "validate/scene.h"

#include "exact/intersection.h"
#include "exact/linear.h"
#include "exact/rounding.h"
#include "validate/faithful.h"

enum {
    TRIES = 8, /* of the largest cones, before the search for a cube takes over */
};

/* The union of some cells, in the scene's scratch arena. */
typedef struct region {
    ndt_scene *scene;
    const ndt_points *points;
    ndt_indices cycle;
    ndt_outline outline;
    double *sizes; /* of the cones; rough, but with the right signs */
    double measure;
} region;

static ndt_simplex cone_of(const region *self, uint32_t facet, uint32_t *corners) {
    int n = self->points->dimension;
    corners[0] = self->outline.body.facets[0];
    memcpy(corners + 1, ndt_body_facet(self->outline.body, facet, n), (size_t)n * sizeof *corners);
    return (ndt_simplex){corners, n + 1};
}

/* n! times the signed measure of a cone, in local units. */
static void measure_cone(mpq_t size, ndt_matrix *matrix, const region *self, uint32_t facet) {
    int n = self->points->dimension;
    uint32_t corners[NDT_MAX_DIMENSION + 1];
    cone_of(self, facet, corners);
    mpq_set_ui(size, 0, 1);
    for (int row = 0; row < n; row++) {
        if (corners[row + 1] == corners[0]) {
            return;
        }
    }
    mpz_set_si(mpq_denref(size), self->outline.reversed[facet] ? -1 : 1);
    for (int row = 0; row < n; row++) {
        ndt_points_difference(matrix->at[row], self->points, corners[0], corners[row + 1]);
        mpz_mul(mpq_denref(size), mpq_denref(size), matrix->at[row][n]);
    }
    ndt_matrix_determinant(mpq_numref(size), matrix);
    mpq_canonicalize(size);
}

static void measure_cones(region *self) {
    int n = self->points->dimension;
    ndt_matrix matrix;
    mpq_t sum, term;
    ndt_matrix_init(&matrix, n, n + 1);
    mpq_inits(sum, term, NULL);
    for (uint32_t i = 0; i < self->outline.body.count; i++) {
        measure_cone(term, &matrix, self, i);
        self->sizes[i] = mpq_sgn(term) < 0 ? -1 : mpq_get_d(term);
        mpq_add(sum, sum, term);
    }
    for (int axis = 0; axis < n; axis++) {
        ndt_points_unit(term, self->points);
        mpq_mul(sum, sum, term);
        mpq_set_ui(term, 1, (unsigned long)axis + 1);
        mpq_mul(sum, sum, term);
    }
    self->measure = ndt_round_rational(sum);
    mpq_clears(sum, term, NULL);
    ndt_matrix_clear(&matrix);
}

static ndt_status survey(region *self, ndt_scene *scene, const uint32_t *cells, size_t count) {
    ndt_arena *arena = &scene->scratch;
    *self = (region){scene, .points = ndt_arrangement_points(&scene->arrangement)};
    for (size_t i = 0; i < count; i++) {
        NDT_TRY(ndt_chain_append(arena, &self->cycle, ndt_scene_facets(scene, cells[i]), false));
    }
    NDT_TRY(ndt_chain_reduce(arena, &self->cycle, 0));
    NDT_TRY(ndt_outline_tiles(arena, self->points, scene->arrangement.mosaic.levels,
                              ndt_chain_of(self->cycle), &self->outline));
    self->sizes = NDT_NEW(arena, double, self->outline.body.count);
    if (!self->sizes) {
        return NDT_OUT_OF_MEMORY;
    }
    measure_cones(self);
    return NDT_OK;
}

/* Adds the centre of a simplex to the scene's points. */
static ndt_status add_centre(const region *self, ndt_simplex simplex, uint32_t *centre) {
    int n = self->points->dimension;
    mpz_t sum[NDT_MAX_DIMENSION + 1], corner[NDT_MAX_DIMENSION + 1];
    ndt_integers_init(sum, n + 1);
    ndt_integers_init(corner, n + 1);
    mpz_set_ui(sum[n], 1);
    for (int i = 0; i <= n; i++) {
        ndt_points_homogeneous(corner, self->points, simplex.corners[i]);
        for (int axis = 0; axis < n; axis++) {
            mpz_mul(sum[axis], sum[axis], corner[n]);
            mpz_addmul(sum[axis], corner[axis], sum[n]);
        }
        mpz_mul(sum[n], sum[n], corner[n]);
    }
    mpz_mul_si(sum[n], sum[n], n + 1);
    ndt_status status = ndt_point_set_add(&self->scene->arrangement.point_set, sum, centre);
    ndt_integers_clear(corner, n + 1);
    ndt_integers_clear(sum, n + 1);
    return status;
}

static ndt_status centre_is_inside(const region *self, ndt_simplex cone, bool *inside) {
    uint32_t centre = NDT_NONE, corners[NDT_MAX_DIMENSION + 1];
    *inside = true;
    for (uint32_t i = 0; i < self->outline.body.count && *inside; i++) {
        if (self->sizes[i] < 0) {
            NDT_TRY(centre == NDT_NONE ? add_centre(self, cone, &centre) : NDT_OK);
            *inside = ndt_simplices_meet(NULL, self->points, (ndt_simplex){&centre, 1},
                                         cone_of(self, i, corners)) < 0;
        }
    }
    return NDT_OK;
}

static ndt_status find_inner_point(region *self, ndt_assessment *found) {
    ndt_body body = self->outline.body;
    for (int tries = 0; tries < TRIES && body.count > 0; tries++) {
        uint32_t largest = 0, corners[NDT_MAX_DIMENSION + 1];
        for (uint32_t i = 1; i < body.count; i++) {
            largest = self->sizes[i] > self->sizes[largest] ? i : largest;
        }
        if (self->sizes[largest] <= 0) {
            break;
        }
        self->sizes[largest] = 0;
        ndt_simplex cone = cone_of(self, largest, corners);
        NDT_TRY(centre_is_inside(self, cone, &found->counts));
        if (found->counts) {
            ndt_points_centroid(found->location, self->points, corners, (uint32_t)cone.count);
            return NDT_OK;
        }
    }
    return ndt_cube_fits_in_both(&self->scene->scratch, self->points, body, body, (ndt_number){0},
                                 &found->counts, found->location);
}

ndt_status ndt_scene_assess(ndt_scene *scene, const uint32_t *cells, size_t count,
                            ndt_number tolerance, ndt_assessment *assessment) {
    ndt_arena_mark mark = ndt_arena_here(&scene->scratch);
    region self;
    *assessment = (ndt_assessment){0};
    NDT_TRY(survey(&self, scene, cells, count));
    NDT_TRY(find_inner_point(&self, assessment));
    if (assessment->counts && ndt_number_sign(tolerance) > 0) {
        NDT_TRY(ndt_cube_fits_within(&scene->arrangement, ndt_chain_of(self.cycle), tolerance,
                                     &assessment->counts, assessment->location));
    }
    assessment->measure = assessment->counts ? self.measure : 0;
    ndt_arena_rewind(&scene->scratch, mark);
    return NDT_OK;
}

ndt_status ndt_scene_measure(ndt_scene *scene, const uint32_t *cells, size_t count,
                             double *measure) {
    ndt_arena_mark mark = ndt_arena_here(&scene->scratch);
    region self;
    NDT_TRY(survey(&self, scene, cells, count));
    *measure = self.measure;
    ndt_arena_rewind(&scene->scratch, mark);
    return NDT_OK;
}
