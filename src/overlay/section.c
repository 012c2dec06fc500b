/* The boundary of a section is the section of the boundary. That needs no convexity, and if points
 * on the wall count as below it, no special case either. */
#include "overlay/section.h"

#include "exact/linear.h"

/* In place of the flat of a wall that is known by its normal alone. */
#define FREE_WALL (NDT_NONE - 1)

void ndt_slicer_open(ndt_slicer *slicer, ndt_arrangement *arrangement) {
    ndt_arena empty = {.context = arrangement->arena->context};
    *slicer = (ndt_slicer){
        .arrangement = arrangement, .wall = NDT_NONE, .lasting = empty, .memory = empty};
    ndt_integers_init(slicer->rows[0], NDT_MAX_DIMENSION + 1);
    ndt_integers_init(slicer->rows[1], NDT_MAX_DIMENSION + 1);
    ndt_integers_init(slicer->normal, NDT_MAX_DIMENSION + 1);
    ndt_integers_init(slicer->heights, 2);
}

void ndt_slicer_close(ndt_slicer *slicer) {
    ndt_integers_clear(slicer->rows[0], NDT_MAX_DIMENSION + 1);
    ndt_integers_clear(slicer->rows[1], NDT_MAX_DIMENSION + 1);
    ndt_integers_clear(slicer->normal, NDT_MAX_DIMENSION + 1);
    ndt_integers_clear(slicer->heights, 2);
    ndt_arena_release(&slicer->lasting);
    ndt_arena_release(&slicer->memory);
}

static ndt_status track_points(ndt_slicer *slicer) {
    while (slicer->sides.count < ndt_arrangement_points(slicer->arrangement)->count) {
        NDT_TRY(NDT_PUSH(&slicer->lasting, &slicer->sides, (ndt_known_side){NDT_NONE, 0}));
    }
    return NDT_OK;
}

ndt_status ndt_slicer_enter(ndt_slicer *slicer, uint32_t room) {
    ndt_arena_clear(&slicer->memory);
    slicer->sections.items = NULL;
    slicer->sections.count = slicer->sections.capacity = slicer->chains.count = 0;
    slicer->section_table = (ndt_table){0};
    slicer->normal_wall = NDT_NONE;
    ndt_view_flat(&slicer->room, slicer->arrangement, room);
    return track_points(slicer);
}

void ndt_slicer_aim(ndt_slicer *slicer, uint32_t wall) {
    if (wall != slicer->wall) {
        slicer->wall = wall;
        ndt_view_flat(&slicer->wall_view, slicer->arrangement, wall);
    }
}

/* Brings the equation to the local frame, and clears each denominator as it comes. */
ndt_status ndt_slicer_aim_anywhere(ndt_slicer *slicer, const ndt_number *plane) {
    const ndt_points *points = ndt_arrangement_points(slicer->arrangement);
    int space = slicer->room.dimension = points->dimension;
    mpq_t term, constant, unit, scale;
    mpq_inits(term, constant, unit, scale, NULL);
    ndt_number_get(constant, plane[space]);
    mpq_neg(constant, constant);
    for (int axis = 0; axis < space; axis++) {
        slicer->room.axes[axis] = axis;
        mpq_set_ui(unit, 0, 1);
        ndt_points_to_real(unit, points, axis);
        ndt_number_get(term, plane[axis]);
        mpq_mul(term, term, unit);
        mpq_add(constant, constant, term);
    }
    ndt_points_unit(unit, points);
    mpq_div(constant, constant, unit);
    mpq_set_ui(scale, 1, 1);
    for (int i = 0; i <= space; i++) {
        ndt_number_get(term, plane[i]);
        mpq_mul(term, i < space ? term : constant, scale);
        mpz_set(slicer->normal[i], mpq_numref(term));
        mpz_mul(mpq_numref(scale), mpq_numref(scale), mpq_denref(term));
        for (int j = 0; j < i; j++) {
            mpz_mul(slicer->normal[j], slicer->normal[j], mpq_denref(term));
        }
    }
    mpq_clears(term, constant, unit, scale, NULL);
    slicer->wall = slicer->normal_wall = FREE_WALL;
    return track_points(slicer);
}

/* The place in a point's row of each coordinate on the room's axes, and then of its denominator. */
static int column_of(const ndt_slicer *slicer, int i) {
    return i < slicer->room.dimension ? slicer->room.axes[i]
                                      : ndt_arrangement_points(slicer->arrangement)->dimension;
}

/* Sets one of the `rows` to a point, and that of the `heights` by the `normal`. */
static int measure_height(ndt_slicer *slicer, uint32_t point, int row) {
    ndt_points_homogeneous(slicer->rows[row], ndt_arrangement_points(slicer->arrangement), point);
    mpz_set_ui(slicer->heights[row], 0);
    for (int i = 0; i <= slicer->room.dimension; i++) {
        mpz_addmul(slicer->heights[row], slicer->normal[i],
                   slicer->rows[row][column_of(slicer, i)]);
    }
    return mpz_sgn(slicer->heights[row]);
}

static int side_of(ndt_slicer *slicer, uint32_t point) {
    ndt_known_side *known = &slicer->sides.items[point];
    if (known->wall != slicer->wall) {
        known->wall = slicer->wall;
        known->side = slicer->wall == FREE_WALL
                          ? measure_height(slicer, point, 0)
                          : ndt_side_of_flat(ndt_arrangement_points(slicer->arrangement),
                                             slicer->room.axes, &slicer->wall_view, point);
    }
    return known->side;
}

unsigned ndt_slicer_reach(ndt_slicer *slicer, int dimension, uint32_t piece) {
    if (dimension == 0) {
        return 1U << (side_of(slicer, piece) + 1);
    }
    ndt_chain facets = ndt_tile_facets(&slicer->arrangement->pieces[dimension], piece);
    unsigned reach = 0;
    for (size_t i = 0; i < facets.count && (reach & NDT_ACROSS) != NDT_ACROSS; i++) {
        reach |= ndt_slicer_reach(slicer, dimension - 1, ndt_index_of(facets.items[i]));
    }
    return reach;
}

static void find_normal(ndt_slicer *slicer) {
    if (slicer->normal_wall == slicer->wall) {
        return;
    }
    int count = slicer->room.dimension, pivots[NDT_MATRIX_ROWS];
    ndt_matrix matrix;
    ndt_matrix_init(&matrix, count, count + 1);
    for (int row = 0; row < count; row++) {
        ndt_points_homogeneous(slicer->rows[0], ndt_arrangement_points(slicer->arrangement),
                               slicer->wall_view.basis[row]);
        for (int i = 0; i <= count; i++) {
            mpz_set(matrix.at[row][i], slicer->rows[0][column_of(slicer, i)]);
        }
    }
    ndt_matrix_null_vector(slicer->normal, &matrix, pivots, ndt_matrix_reduce(&matrix, pivots), 0);
    ndt_matrix_clear(&matrix);
    slicer->normal_wall = slicer->wall;
}

/* Weighing each end by the other's height above the wall cancels the heights. In lowest terms the
 * point is no larger than the planes that meet in it make it, however it was reached. */
static ndt_status cross_wall(ndt_slicer *slicer, const uint32_t ends[2], uint32_t *point) {
    const ndt_points *points = ndt_arrangement_points(slicer->arrangement);
    find_normal(slicer);
    for (int end = 0; end < 2; end++) {
        measure_height(slicer, ends[end], end);
        mpz_abs(slicer->heights[end], slicer->heights[end]);
    }
    for (int i = 0; i <= points->dimension; i++) {
        mpz_mul(slicer->rows[0][i], slicer->rows[0][i], slicer->heights[1]);
        mpz_addmul(slicer->rows[0][i], slicer->rows[1][i], slicer->heights[0]);
    }
    NDT_TRY(ndt_point_set_add(&slicer->arrangement->point_set, slicer->rows[0], point));
    NDT_TRY(track_points(slicer));
    slicer->sides.items[*point] = (ndt_known_side){slicer->wall, 0};
    return NDT_OK;
}

static ndt_status cut_edge(ndt_slicer *slicer, uint32_t edge) {
    ndt_chain facets = ndt_tile_facets(&slicer->arrangement->pieces[1], edge);
    uint32_t ends[2] = {ndt_index_of(facets.items[0]), ndt_index_of(facets.items[1])};
    bool falls = side_of(slicer, ends[0]) > 0;
    uint32_t point = ends[falls];
    if (side_of(slicer, point) != 0) {
        NDT_TRY(cross_wall(slicer, ends, &point));
    }
    return NDT_PUSH(slicer->arrangement->arena, &slicer->chains, ndt_signed_of(point, falls));
}

static ndt_status cut_facets(ndt_slicer *slicer, int dimension, uint32_t piece, uint32_t *first) {
    ndt_arrangement *arrangement = slicer->arrangement;
    size_t start = slicer->pending.count;
    for (size_t i = 0; i < arrangement->pieces[dimension].tiles.items[piece].count; i++) {
        ndt_signed facet = ndt_tile_facets(&arrangement->pieces[dimension], piece).items[i];
        ndt_chain part;
        NDT_TRY(ndt_slicer_section(slicer, dimension - 1, ndt_index_of(facet), &part));
        NDT_TRY(ndt_chain_append(&slicer->lasting, &slicer->pending, part, facet % 2));
    }
    ndt_chain boundary = ndt_chain_from(slicer->pending, start);
    slicer->pending.count = start;
    *first = (uint32_t)slicer->chains.count;
    return ndt_arrangement_add(arrangement, dimension - 1, boundary, &slicer->chains);
}

typedef struct section_key {
    const ndt_slicer *slicer;
    ndt_known_section wanted;
} section_key;

static bool is_section(const void *key, uint32_t item) {
    const section_key *self = key;
    const ndt_known_section *known = &self->slicer->sections.items[item];
    return known->piece == self->wanted.piece && known->wall == self->wanted.wall &&
           known->dimension == self->wanted.dimension;
}

ndt_status ndt_slicer_section(ndt_slicer *slicer, int dimension, uint32_t piece,
                              ndt_chain *section) {
    unsigned reach = ndt_slicer_reach(slicer, dimension, piece);
    *section = (ndt_chain){0};
    if (!(reach & NDT_ABOVE) || reach == NDT_ABOVE) {
        return NDT_OK;
    }
    section_key key = {slicer, {piece, slicer->wall, (uint32_t)slicer->chains.count, 0, dimension}};
    uint64_t hash = ndt_hash_word(ndt_hash_word((uint64_t)dimension, piece), slicer->wall);
    uint32_t item = ndt_table_find(&slicer->section_table, hash, is_section, &key);
    if (item == NDT_NONE) {
        NDT_TRY(dimension == 1 ? cut_edge(slicer, piece)
                               : cut_facets(slicer, dimension, piece, &key.wanted.first));
        key.wanted.count = (uint32_t)slicer->chains.count - key.wanted.first;
        NDT_TRY(ndt_table_reserve(&slicer->memory, &slicer->section_table, 1));
        item = ndt_table_intern(&slicer->section_table, hash, is_section, &key,
                                (uint32_t)slicer->sections.count);
        NDT_TRY(NDT_PUSH(&slicer->memory, &slicer->sections, key.wanted));
    }
    const ndt_known_section *known = &slicer->sections.items[item];
    *section = ndt_chain_from(slicer->chains, known->first);
    section->count = known->count;
    return NDT_OK;
}
