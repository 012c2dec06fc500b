/* A cell is the sum of the signed cones from one of its points over its facets. Each is to the
 * simplex from that point to the basis of the facet's flat as the facet is to that basis. */
#include "overlay/size.h"

#include "exact/linear.h"
#include "overlay/pieces.h"

/* k! times the signed measure of the simplex on k + 1 points, as seen on the axes of a k-flat. */
static void simplex_size(mpq_t size, const ndt_points *points, const ndt_flat_view *flat,
                         uint32_t apex, const uint32_t *base) {
    ndt_matrix matrix;
    mpz_t step[NDT_MAX_DIMENSION + 1];
    ndt_matrix_init(&matrix, flat->dimension, flat->dimension);
    ndt_integers_init(step, points->dimension + 1);
    mpz_set_ui(mpq_denref(size), 1);
    for (int row = 0; row < flat->dimension; row++) {
        ndt_points_difference(step, points, apex, base[row]);
        mpz_mul(mpq_denref(size), mpq_denref(size), step[points->dimension]);
        for (int column = 0; column < flat->dimension; column++) {
            mpz_swap(matrix.at[row][column], step[flat->axes[column]]);
        }
    }
    ndt_matrix_determinant(mpq_numref(size), &matrix);
    mpq_canonicalize(size);
    ndt_integers_clear(step, points->dimension + 1);
    ndt_matrix_clear(&matrix);
}

static uint32_t first_point(const ndt_tiles *levels, int dimension, uint32_t cell) {
    for (; dimension > 0; dimension--) {
        cell = ndt_index_of(ndt_tile_facets(&levels[dimension], cell).items[0]);
    }
    return cell;
}

void ndt_mosaic_ratio(mpq_t ratio, const ndt_arrangement *arrangement, int dimension,
                      uint32_t cell) {
    mpq_set_ui(ratio, dimension == 0, 1);
    if (dimension == 0) {
        return;
    }
    const ndt_points *points = ndt_arrangement_points(arrangement);
    const ndt_tiles *levels = arrangement->mosaic.levels;
    ndt_chain facets = ndt_tile_facets(&levels[dimension], cell);
    uint32_t apex = first_point(levels, dimension, cell);
    ndt_flat_view room, wall;
    ndt_view_tile(&room, arrangement, levels, dimension, cell);
    mpq_t cone, base;
    mpq_inits(cone, base, NULL);
    for (size_t i = 0; i < facets.count; i++) {
        uint32_t facet = ndt_index_of(facets.items[i]);
        ndt_view_tile(&wall, arrangement, levels, dimension - 1, facet);
        if (ndt_side_of_flat(points, room.axes, &wall, apex) != 0) {
            simplex_size(cone, points, &room, apex, wall.basis);
            ndt_mosaic_ratio(base, arrangement, dimension - 1, facet);
            mpq_mul(cone, cone, base);
            (ndt_sign_in(facets.items[i]) > 0 ? mpq_add : mpq_sub)(ratio, ratio, cone);
        }
    }
    simplex_size(base, points, &room, room.basis[0], room.basis + 1);
    mpq_div(ratio, ratio, base);
    mpq_clears(cone, base, NULL);
}

void ndt_mosaic_square(mpq_t square, const ndt_arrangement *arrangement, int dimension,
                       uint32_t cell) {
    const ndt_points *points = ndt_arrangement_points(arrangement);
    ndt_flat_view flat;
    ndt_view_tile(&flat, arrangement, arrangement->mosaic.levels, dimension, cell);
    ndt_mosaic_ratio(square, arrangement, dimension, cell);
    ndt_matrix steps;
    mpq_t factor;
    ndt_matrix_init(&steps, dimension, points->dimension + 1);
    mpq_init(factor);
    for (int row = 0; row < dimension; row++) {
        ndt_points_difference(steps.at[row], points, flat.basis[0], flat.basis[row + 1]);
        ndt_points_unit(factor, points);
        mpz_mul(mpq_denref(factor), mpq_denref(factor), steps.at[row][points->dimension]);
        mpz_mul_ui(mpq_denref(factor), mpq_denref(factor), (unsigned long)row + 1);
        mpq_canonicalize(factor);
        mpq_mul(square, square, factor);
    }
    mpq_mul(square, square, square);
    mpq_set_ui(factor, 1, 1);
    if (dimension > 0) {
        ndt_matrix_gram(mpq_numref(factor), &steps, points->dimension);
    }
    mpq_mul(square, square, factor);
    mpq_clear(factor);
    ndt_matrix_clear(&steps);
}
