#include "support/rationals.h"

#include "exact/integers.h"

void rational_rows_init(rational_rows *matrix, int rows, int columns) {
    REQUIRE(rows <= RATIONAL_ROWS && columns <= RATIONAL_COLUMNS);
    matrix->rows = rows;
    matrix->columns = columns;
    for (int i = 0; i < rows * columns; i++) {
        mpq_init(matrix->at[i / columns][i % columns]);
    }
}

void rational_rows_clear(rational_rows *matrix) {
    for (int i = 0; i < matrix->rows * matrix->columns; i++) {
        mpq_clear(matrix->at[i / matrix->columns][i % matrix->columns]);
    }
}

void rational_row_add(mpq_t *row, mpq_t *other, const mpq_t factor, int count) {
    mpq_t term;
    mpq_init(term);
    for (int j = 0; j < count && mpq_sgn(factor) != 0; j++) {
        mpq_mul(term, other[j], factor);
        mpq_add(row[j], row[j], term);
    }
    mpq_clear(term);
}

/* Only ever adds a multiple of one row to another, which keeps the determinant. */
int rational_rows_reduce(rational_rows *matrix, mpq_ptr determinant) {
    mpq_t factor;
    mpq_init(factor);
    int rank = 0;
    for (int column = 0; column < matrix->columns && rank < matrix->rows; column++) {
        mpq_t *pivot = matrix->at[rank];
        mpq_set_ui(factor, 1, 1);
        for (int row = rank + 1; row < matrix->rows && mpq_sgn(pivot[column]) == 0; row++) {
            if (mpq_sgn(matrix->at[row][column]) != 0) {
                rational_row_add(pivot, matrix->at[row], factor, matrix->columns);
            }
        }
        for (int row = 0; row < matrix->rows && mpq_sgn(pivot[column]) != 0; row++) {
            if (row != rank) {
                mpq_div(factor, matrix->at[row][column], pivot[column]);
                mpq_neg(factor, factor);
                rational_row_add(matrix->at[row], pivot, factor, matrix->columns);
            }
        }
        rank += mpq_sgn(pivot[column]) != 0;
    }
    if (determinant) {
        mpq_set_ui(determinant, 1, 1);
        for (int i = 0; i < matrix->rows; i++) {
            mpq_mul(determinant, determinant, matrix->at[i][i]);
        }
    }
    mpq_clear(factor);
    return rank;
}

static ndt_number parsed(ndt_arena *arena, ndt_text text) {
    ndt_number number = {0};
    const char *why = NULL;
    REQUIRE_OK(ndt_number_parse(arena, text, &number, &why));
    return number;
}

ndt_number number_from_text(ndt_arena *arena, const char *text) {
    return parsed(arena, ndt_text_of(text));
}

void require_rational(ndt_arena *arena, const mpq_t value, const char *text) {
    mpq_t expected;
    mpq_init(expected);
    ndt_number_get(expected, number_from_text(arena, text));
    REQUIRE(mpq_equal(value, expected));
    mpq_clear(expected);
}

static ndt_points gathered(ndt_arena *arena, ndt_vertices vertices) {
    const ndt_vertices *kept = ndt_arena_copy(arena, &vertices, 1, sizeof vertices);
    REQUIRE(kept);
    ndt_points points;
    REQUIRE_OK(ndt_points_gather(arena, kept, NULL, vertices.count, &points));
    return points;
}

ndt_points points_from_text(ndt_arena *arena, int dimension, const char *text) {
    ndt_number *numbers = NDT_NEW(arena, ndt_number, strlen(text));
    REQUIRE(numbers);
    uint32_t count = 0;
    for (; *text; text += strspn(text, " ")) {
        size_t size = strcspn(text, " ");
        numbers[count++] = parsed(arena, (ndt_text){text, size});
        text += size;
    }
    return gathered(arena, (ndt_vertices){dimension, count / (uint32_t)dimension, numbers, NULL});
}

void random_integer(test_random *random, mpz_t integer, int bits) {
    mpz_set_ui(integer, 0);
    for (int done = 0; done < bits; done += 64) {
        mpz_mul_2exp(integer, integer, 64);
        mpz_add_ui(integer, integer, random_word(random));
    }
    mpz_tdiv_r_2exp(integer, integer, (mp_bitcnt_t)bits);
    mpz_mul_si(integer, integer, random_below(random, 2) ? 1 : -1);
}

static void draw_coordinate(mpq_t value, test_random *random, sample_kind kind, int bits,
                            int power) {
    random_integer(random, mpq_numref(value), bits);
    if (kind == SAMPLE_FRACTIONS) {
        mpz_set_ui(mpq_denref(value), 1 + (random_word(random) >> random_between(random, 4, 63)));
        mpq_canonicalize(value);
    } else {
        ndt_rational_from_decimal(value, mpq_numref(value), power);
    }
}

/* Moves the point `target` by a small multiple of the vector from point 0 to point `towards`. */
static void add_direction(rational_rows *real, test_random *random, int target, int towards) {
    mpq_t factor;
    mpq_init(factor);
    mpq_set_si(factor, random_between(random, -2, 2), 1);
    rational_row_add(real->at[target], real->at[towards], factor, real->columns);
    mpq_neg(factor, factor);
    rational_row_add(real->at[target], real->at[0], factor, real->columns);
    mpq_clear(factor);
}

int sample_draw(point_sample *sample, test_random *random, sample_kind kind, int dimension,
                int count, int free_count) {
    rational_rows *real = &sample->real;
    rational_rows_init(real, count, dimension);
    sample->remote = kind == SAMPLE_REMOTE;
    int bits = kind == SAMPLE_TINY ? 1 : (int)random_between(random, 2, 52);
    int least = kind == SAMPLE_DOUBLES ? -30 : kind == SAMPLE_FRACTIONS ? -20 : 0, spread = 0;
    if (kind == SAMPLE_DOUBLES) {
        bits = 56;
        spread = 16;
    } else if (kind == SAMPLE_EXTREME) {
        least = (int)random_between(random, -290, 270);
        spread = dimension <= 3 && random_below(random, 2) ? 270 - least : 4;
    }
    for (int point = 0; point < count; point++) {
        for (int axis = 0; axis < dimension; axis++) {
            if (point < free_count) {
                int power = kind == SAMPLE_TINY ? 0 : (int)random_between(random, 0, spread);
                draw_coordinate(real->at[point][axis], random, kind, bits, least + power);
            } else {
                mpq_set(real->at[point][axis], real->at[0][axis]);
            }
        }
        for (int towards = 1; point >= free_count && towards < free_count; towards++) {
            add_direction(real, random, point, towards);
        }
    }
    return least;
}

void sample_nudge(point_sample *sample, test_random *random, int power) {
    rational_rows *real = &sample->real;
    mpq_t step;
    mpq_init(step);
    mpq_set_si(step, random_below(random, 2) ? 0 : random_between(random, 0, 1) * 2 - 1, 1);
    ndt_rational_from_decimal(step, mpq_numref(step), power);
    uint32_t point = random_below(random, (size_t)real->rows);
    mpq_ptr value = real->at[point][random_below(random, (size_t)real->columns)];
    mpq_add(value, value, step);
    mpq_clear(step);
}

void sample_gather(point_sample *sample, ndt_arena *arena) {
    int count = sample->real.rows, dimension = sample->real.columns;
    ndt_number *numbers =
        NDT_NEW_ZEROED(arena, ndt_number, ((size_t)count + 1) * (size_t)dimension);
    REQUIRE(numbers);
    for (int i = 0; i < count * dimension; i++) {
        mpq_ptr value = sample->real.at[i / dimension][i % dimension];
        mpz_addmul_ui(mpq_numref(value), mpq_denref(value), sample->remote ? 1UL << 60 : 0);
        REQUIRE_OK(ndt_number_from_rational(arena, value, &numbers[i]));
    }
    for (uint32_t i = 0; i < RATIONAL_ROWS; i++) {
        sample->indices[i] = i;
    }
    /* One more point, at 0, keeps the frame from following remote points. */
    uint32_t anchored = (uint32_t)count + sample->remote;
    sample->points = gathered(arena, (ndt_vertices){dimension, anchored, numbers, NULL});
    sample->points.count = (uint32_t)count;
}

void sample_make(point_sample *sample, fixture *test, int dimension, int count, int free_count) {
    /* The lattice has the most stages, so it gets a double share. */
    uint32_t draw = random_below(&test->random, SAMPLE_KINDS + 1);
    sample_kind kind = draw < SAMPLE_KINDS ? (sample_kind)draw : SAMPLE_LATTICE;
    int power = sample_draw(sample, &test->random, kind, dimension, count, free_count);
    sample_nudge(sample, &test->random, power);
    ndt_arena_clear(&test->arena);
    sample_gather(sample, &test->arena);
}

void sample_volume(mpq_t volume, point_sample *sample, const int *axes, int k,
                   const uint32_t *simplex) {
    rational_rows matrix;
    rational_rows_init(&matrix, k, k);
    for (int i = 0; i < k; i++) {
        for (int j = 0; j < k; j++) {
            int axis = axes ? axes[j] : j;
            mpq_sub(matrix.at[i][j], sample->real.at[simplex[i + 1]][axis],
                    sample->real.at[simplex[0]][axis]);
        }
    }
    rational_rows_reduce(&matrix, volume);
    rational_rows_clear(&matrix);
}

int sample_orientation(point_sample *sample, const int *axes, int k, const uint32_t *simplex) {
    mpq_t volume;
    mpq_init(volume);
    sample_volume(volume, sample, axes, k, simplex);
    int sign = mpq_sgn(volume);
    mpq_clear(volume);
    return sign;
}
