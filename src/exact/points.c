/* The exact values of points, local and real. */
#include "exact/frame.h"
#include "exact/rounding.h"

#include <stdlib.h>

static void transformed(mpq_t value, ndt_number number, const ndt_transform *transform, int axis) {
    ndt_number_get(value, number);
    if (transform) {
        mpq_t term;
        mpq_init(term);
        ndt_number_get(term, transform->scale[axis]);
        mpq_mul(value, value, term);
        ndt_number_get(term, transform->translate[axis]);
        mpq_add(value, value, term);
        mpq_clear(term);
    }
}

void ndt_vertex_coordinate(mpq_t value, const ndt_vertices *vertices, uint32_t vertex, int axis) {
    const ndt_number *numbers = vertices->numbers + (size_t)vertex * (size_t)vertices->dimension;
    transformed(value, numbers[axis], vertices->transform, axis);
}

void ndt_points_homogeneous(mpz_t *row, const ndt_points *points, uint32_t point) {
    mpz_srcptr exact = ndt_points_exact(points, point);
    for (int i = 0; i <= points->dimension; i++) {
        if (exact) {
            mpz_set(row[i], &exact[i]);
        } else {
            mpz_set_si(row[i], i < points->dimension ? (long)ndt_point(points, point)[i] : 1);
        }
    }
}

void ndt_points_difference(mpz_t *row, const ndt_points *points, uint32_t from, uint32_t to) {
    int dimension = points->dimension;
    mpz_srcptr start = ndt_points_exact(points, from);
    ndt_points_homogeneous(row, points, to);
    if (!start) {
        for (int axis = 0; axis < dimension; axis++) {
            long coordinate = (long)ndt_point(points, from)[axis];
            (coordinate < 0 ? mpz_addmul_ui : mpz_submul_ui)(row[axis], row[dimension],
                                                             (unsigned long)labs(coordinate));
        }
    } else if (mpz_cmp(row[dimension], &start[dimension]) == 0) {
        for (int axis = 0; axis < dimension; axis++) {
            mpz_sub(row[axis], row[axis], &start[axis]);
        }
    } else {
        for (int axis = 0; axis < dimension; axis++) {
            mpz_mul(row[axis], row[axis], &start[dimension]);
            mpz_submul(row[axis], &start[axis], row[dimension]);
        }
        mpz_mul(row[dimension], row[dimension], &start[dimension]);
    }
}

void ndt_points_local(mpq_t value, const ndt_points *points, uint32_t point, int axis) {
    mpz_srcptr exact = ndt_points_exact(points, point);
    if (exact) {
        mpq_set_num(value, &exact[axis]);
        mpq_set_den(value, &exact[points->dimension]);
        mpq_canonicalize(value);
    } else {
        mpq_set_si(value, (long)ndt_point(points, point)[axis], 1);
    }
}

void ndt_points_unit(mpq_t unit, const ndt_points *points) {
    ndt_number_get(unit, points->frame ? points->frame->unit : ndt_number_decimal(1, 0));
}

double ndt_points_rough_unit(const ndt_points *points) {
    return points->frame ? points->frame->rough_unit : 1;
}

void ndt_points_to_real(mpq_t value, const ndt_points *points, int axis) {
    const ndt_frame *frame = points->frame;
    if (frame) {
        mpq_t term;
        mpq_init(term);
        ndt_number_get(term, frame->unit);
        mpq_mul(value, value, term);
        transformed(term, frame->origin[axis], frame->transform, axis);
        mpq_add(value, value, term);
        mpq_clear(term);
    }
}

void ndt_points_centroid(double *real, const ndt_points *points, const uint32_t *indices,
                         uint32_t count) {
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    for (int axis = 0; axis < points->dimension; axis++) {
        mpq_set_ui(sum, 0, 1);
        for (uint32_t i = 0; i < count; i++) {
            ndt_points_local(term, points, indices[i], axis);
            mpq_add(sum, sum, term);
        }
        mpq_set_ui(term, 1, NDT_MAX(count, 1));
        mpq_mul(sum, sum, term);
        ndt_points_to_real(sum, points, axis);
        real[axis] = ndt_round_rational(sum);
    }
    mpq_clears(sum, term, NULL);
}
