#include "exact/linear.h"
#include "support/rationals.h"

/* One random matrix in both forms. Small entries make it singular now and then, as do sums. */
static void draw_matrix(test_random *random, ndt_matrix *matrix, rational_rows *plain, int rows,
                        int columns) {
    ndt_matrix_init(matrix, rows, columns);
    rational_rows_init(plain, rows, columns);
    int bits = random_below(random, 2) ? 1 : (int)random_between(random, 2, 100);
    for (int i = 0; i < rows; i++) {
        bool dependent = i >= 2 && random_below(random, 8) == 0;
        for (int j = 0; j < columns; j++) {
            random_integer(random, matrix->at[i][j], bits);
            if (dependent) {
                mpz_add(matrix->at[i][j], matrix->at[i - 1][j], matrix->at[i - 2][j]);
            }
            mpq_set_z(plain->at[i][j], matrix->at[i][j]);
        }
    }
}

static void the_determinant_is_the_plain_one(void **state) {
    fixture *test = *state;
    mpz_t found, gram;
    mpq_t expected;
    mpz_inits(found, gram, NULL);
    mpq_init(expected);
    for (int round = 0; round < test_rounds(600); round++) {
        ndt_matrix matrix;
        rational_rows plain;
        draw_matrix(&test->random, &matrix, &plain, round % 9, round % 9);
        rational_rows_reduce(&plain, expected);
        ndt_matrix_gram(gram, &matrix, matrix.columns);
        ndt_matrix_determinant(found, &matrix);
        assert_int_equal(mpq_cmp_z(expected, found), 0);
        mpz_submul(gram, found, found);
        assert_int_equal(mpz_sgn(gram), 0);
        ndt_matrix_clear(&matrix);
        rational_rows_clear(&plain);
    }
    mpz_clears(found, gram, NULL);
    mpq_clear(expected);
}

static void require_orthogonal(rational_rows *plain, mpz_t *vector) {
    mpz_t sum;
    mpz_init(sum);
    for (int i = 0; i < plain->rows; i++) {
        for (int j = 0; j < plain->columns; j++) {
            mpz_addmul(sum, mpq_numref(plain->at[i][j]), vector[j]);
        }
        assert_int_equal(mpz_sgn(sum), 0);
    }
    mpz_clear(sum);
}

static void null_vectors_span_what_the_rank_leaves(void **state) {
    fixture *test = *state;
    mpz_t vector[9];
    ndt_integers_init(vector, 9);
    for (int round = 0; round < test_rounds(600); round++) {
        ndt_matrix matrix;
        rational_rows plain, space;
        int columns = 1 + round % 9, pivots[8];
        draw_matrix(&test->random, &matrix, &plain, round % 8, columns);
        int rank = ndt_matrix_reduce(&matrix, pivots);
        rational_rows_init(&space, columns - rank, columns);
        for (int which = 0; which < space.rows; which++) {
            ndt_matrix_null_vector(vector, &matrix, pivots, rank, which);
            require_orthogonal(&plain, vector);
            for (int j = 0; j < columns; j++) {
                mpq_set_z(space.at[which][j], vector[j]);
            }
        }
        assert_int_equal(rational_rows_reduce(&space, NULL), columns - rank);
        assert_int_equal(rational_rows_reduce(&plain, NULL), rank);
        ndt_matrix_clear(&matrix);
        rational_rows_clear(&plain);
        rational_rows_clear(&space);
    }
    ndt_integers_clear(vector, 9);
}

static void a_system_is_solved_if_it_can_be(void **state) {
    fixture *test = *state;
    mpz_t solution[9];
    ndt_integers_init(solution, 9);
    for (int round = 0; round < test_rounds(600); round++) {
        ndt_matrix matrix;
        rational_rows plain;
        int unknowns = 1 + round % 8;
        draw_matrix(&test->random, &matrix, &plain, 1 + round % 7, unknowns + 1);
        int freedom = ndt_matrix_solve(solution, &matrix);
        if (freedom >= 0) {
            assert_int_equal(mpz_sgn(solution[unknowns]), 1);
            mpz_neg(solution[unknowns], solution[unknowns]);
            require_orthogonal(&plain, solution);
        }
        int whole_rank = rational_rows_reduce(&plain, NULL);
        plain.columns--;
        int rank = rational_rows_reduce(&plain, NULL);
        plain.columns++;
        assert_int_equal(freedom, rank < whole_rank ? -1 : unknowns - rank);
        ndt_matrix_clear(&matrix);
        rational_rows_clear(&plain);
    }
    ndt_integers_clear(solution, 9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_determinant_is_the_plain_one),
        TEST(null_vectors_span_what_the_rank_leaves),
        TEST(a_system_is_solved_if_it_can_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
