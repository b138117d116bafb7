/* Every way of solving, on seeded random matrices and points, against dense SVD. */
#include "finite/finite.h"
#include "finite/triangular.h"
#include "operator/matrix.h"
#include "support/oracle.h"

typedef enum matrix_kind {
    FULL,
    REAL,
    BANDED,
    SCATTERED,
    TRIANGULAR,
    HERMITIAN,
    DIRECT_SUM,
    GRADED,   /* D^-1 A D, with D over twelve orders of magnitude */
    LOPSIDED, /* rows of very different sizes */
    DISPLACED,
    SHIFT, /* its resolvent overflows */
    KINDS
} matrix_kind;

static double complex entry_of(matrix_kind kind, int i, int j, int n, uint64_t *seed)
{
    const double complex x = random_complex(seed);
    const bool near = abs(i - j) <= 2;
    switch (kind) {
    case REAL:
        return creal(x);
    case BANDED:
        return near ? x * (i > j ? 0.2 : 1) : 0;
    case SCATTERED:
        return spt_random(seed) * n < 3 ? x : 0;
    case TRIANGULAR:
        return i >= j ? x : 0;
    case HERMITIAN:
        return CMPLX(cos(i * j + 1.0), sin(i * i - j * j));
    case DIRECT_SUM:
        return (i < 12 ? j < 12 : j >= 12 && i % 7 == j % 7) ? x : 0;
    case GRADED:
        return x * pow(1e12, (double)(j - i) / n);
    case LOPSIDED:
        return near ? x * pow(10, -40 - 2 * (i % 5)) : 0;
    case DISPLACED:
        return near ? 1e60 * (x + (i == j ? 1e5 : 0)) : 0;
    case SHIFT:
        return j == i + 1 ? 1e6 : i == j ? x : 0;
    default:
        return x;
    }
}

static spt_matrix random_matrix(matrix_kind kind, int rows, int columns, uint64_t *seed)
{
    spt_builder builder = {0};
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
            spt_builder_add(&builder, (size_t)i, (size_t)j,
                            entry_of(kind, i, j, (int)spt_max(rows, columns), seed));
        }
    }
    spt_error error;
    spt_matrix matrix;
    CHECK_OK(spt_builder_finish_shape(&builder, (size_t)rows, (size_t)columns, (spt_place){0},
                                      &matrix, &error));
    return matrix;
}

/* In the solver's units, with the SVD's own error. */
static spt_interval true_value(const spt_matrix *a, const spt_units *units, double complex z)
{
    const bool wide = a->rows < a->order;
    const size_t rows = wide ? a->order : a->rows;
    const size_t columns = wide ? a->rows : a->order;
    double complex *dense = spt_allocate(rows * (columns + 1) + 1, sizeof *dense);
    CHECK(dense != NULL);
    for (const spt_entry *e = a->entries; e != NULL && e < a->entries + a->count; e++) {
        dense[(size_t)(wide ? e->row : e->column) * rows + (size_t)(wide ? e->column : e->row)] =
            e->value * units->scale;
    }
    for (size_t j = 0; j < columns; j++) {
        dense[j * rows + j] = dense[j * rows + j] - units->shift * units->scale - z;
    }
    double largest = 0;
    double least = 0;
    dense_extremes(dense, (int)rows, (int)columns, &largest, &least);
    free(dense);
    return (spt_interval){least - 4 * DBL_EPSILON * largest, least + 4 * DBL_EPSILON * largest};
}

enum { POINTS = 6 };

/* Far off, in the box, and ever nearer to an eigenvalue. */
static double complex random_point(const spt_finite *finite, int k, uint64_t *seed)
{
    const spt_points *values = &finite->eigenvalues.values;
    const double complex near = values->at[(size_t)(spt_random(seed) * (double)values->count)];
    const double distances[POINTS] = {3, 0.3, 1e-2, 1e-5, 1e-9, 0};
    return spt_inward(&finite->solver.units, near) + distances[k] * random_complex(seed);
}

static void check_answer(const spt_matrix *a, const spt_solver *solver, const spt_bracket *bracket,
                         spt_interval truth)
{
    const spt_answer *answer = &bracket->answer;
    const double noise = spt_solver_noise(solver, cabs(bracket->z));
    const double slack = (solver->route.way == SPT_BY_LU ? 2e3 : 6) * noise;
    CHECK_THAT(answer->low <= truth.high && truth.low <= answer->high,
               "%.17g is not in [%.17g, %.17g]", truth.high, answer->low, answer->high);
    if (bracket->wants_value) {
        CHECK_NEAR(answer->estimate, truth.high, 1e-9 * truth.high + slack);
        CHECK_NEAR(answer->low, answer->high, 3e-6 * truth.high + 2 * slack);
    } else if (fabs(truth.high - bracket->tau) > 2 * bracket->precision * bracket->tau + slack) {
        CHECK(answer->side == (truth.high < bracket->tau ? SPT_BELOW : SPT_ABOVE));
        CHECK_NEAR(answer->estimate, truth.high,
                   spt_bracket_aim(bracket) + 5e-3 * truth.high + slack);
    }
    const spt_witness *witness = &answer->witness;
    if (isfinite(witness->residual)) {
        CHECK(true_value(a, &solver->units, witness->centre).low <= witness->residual);
    }
    if (answer->side == SPT_BELOW && truth.low > 100 * slack && solver->route.way != SPT_BY_SVD) {
        CHECK_NEAR(hypot(witness->residual, cabs(witness->centre - bracket->z)), truth.high,
                   0.02 * truth.high + spt_bracket_aim(bracket));
    }
}

static void check_solver(const spt_matrix *a, const spt_finite *finite, uint64_t *seed)
{
    const spt_solver *solver = &finite->solver;
    const double ratios[] = {0, 0.5, 0.9997, 1.0003, 2};
    enum { ASKED = SPT_COUNT(ratios) };
    spt_bracket brackets[POINTS * ASKED];
    spt_interval truths[POINTS];
    for (int k = 0; k < POINTS; k++) {
        const double complex z = random_point(finite, k, seed);
        truths[k] = true_value(a, &solver->units, z);
        for (int r = 0; r < ASKED; r++) {
            const double tau = ratios[r] * truths[k].high;
            brackets[k * ASKED + r] = (spt_bracket){.z = z,
                                                    .tau = tau,
                                                    .precision = r == 0 ? 5e-11 : 1e-4,
                                                    .wants_value = r == 0,
                                                    .witness_below = tau};
        }
    }
    spt_solver_work work = {0};
    CHECK(spt_solver_answer(solver, &work, brackets, POINTS * ASKED));
    for (int k = 0; k < POINTS * ASKED; k++) {
        check_answer(a, solver, &brackets[k], truths[k / ASKED]);
        if (k % 7 == 0) {
            spt_bracket alone = brackets[k];
            CHECK(spt_solver_answer(solver, &work, &alone, 1));
            CHECK(alone.answer.low == brackets[k].answer.low &&
                  alone.answer.high == brackets[k].answer.high &&
                  alone.answer.witness.residual == brackets[k].answer.witness.residual);
        }
    }
    spt_solver_work_free(solver, &work);
}

/* Puts another way in place of the one that was chosen. */
static void reroute(const spt_matrix *matrix, spt_finite *finite, spt_way way, int first_stage)
{
    spt_solver *solver = &finite->solver;
    spt_solver other = {.units = solver->units, .box = solver->box};
    spt_sparse a;
    spt_sparse schur = {0};
    spt_block_form form;
    spt_error error;
    CHECK(spt_sparse_from_matrix(matrix, &a));
    spt_sparse_shift(&a, other.units.shift, other.units.scale);
    CHECK(spt_block_form_make(&a, &form));
    CHECK_OK(spt_route_choose(&a, &form, &(spt_demand){.method = SPT_AUTO}, &other.route, &error));
    CHECK(other.route.gram_order != NULL);
    other.route.way = way;
    other.route.width = way == SPT_BY_SCHUR ? a.columns : other.route.width;
    if (way == SPT_BY_SCHUR) {
        CHECK_OK(spt_schur_factor(&form.matrix, form.parts, form.part_count, &schur, &error));
    }
    if (first_stage == SPT_SQUARED) {
        other.route.gram_times.factor = 0;
    } else {
        free(other.route.gram_order);
        other.route.gram_order = NULL;
    }
    if (first_stage == SPT_UNPIVOTED) {
        spt_lu_size size;
        other.route.unpivoted_order = spt_allocate((size_t)a.columns, sizeof(int));
        CHECK(other.route.unpivoted_order != NULL &&
              spt_lu_measure(&a, other.route.unpivoted_order, &size));
    }
    CHECK(spt_solver_prepare(&other, &a, &schur));
    spt_solver_free(solver);
    *solver = other;
    spt_sparse_free(&a);
    spt_sparse_free(&schur);
    spt_block_form_free(&form);
}

static void check_matrix(matrix_kind kind, int rows, int columns, uint64_t *seed)
{
    spt_matrix a = random_matrix(kind, rows, columns, seed);
    spt_finite finite;
    spt_error error;
    const spt_finite_needs needs = {
        .points = 1e4, .precision = 1e-3, .eigenvalues = true, .tight_box = true};
    CHECK_OK(spt_finite_make(&a, &needs, &finite, &error));
    check_solver(&a, &finite, seed);
    const spt_way ways[] = {SPT_BY_GIVENS, SPT_BY_GIVENS, SPT_BY_LU, SPT_BY_SCHUR, SPT_BY_GIVENS};
    const int stages[] = {SPT_SQUARED, SPT_STABLE, SPT_STABLE, SPT_STABLE, SPT_UNPIVOTED};
    for (size_t k = 0; k < (rows == columns ? SPT_COUNT(ways) : 2); k++) {
        reroute(&a, &finite, ways[k], stages[k]);
        check_solver(&a, &finite, seed);
    }
    spt_finite_free(&finite);
    spt_matrix_free(&a);
}

static void square_matrices_agree_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 1;
    const int orders[] = {1, 2, 5, 9, 36};
    for (int kind = 0; kind < KINDS; kind++) {
        for (size_t k = 0; k < SPT_COUNT(orders); k++) {
            check_matrix((matrix_kind)kind, orders[k], orders[k], &seed);
        }
    }
}

static void rectangular_matrices_agree_with_dense_svd(void **state)
{
    (void)state;
    uint64_t seed = 2;
    const int shapes[][2] = {{3, 1}, {1, 4}, {21, 20}, {14, 19}, {40, 9}};
    for (int kind = 0; kind < KINDS; kind++) {
        for (size_t k = 0; k < SPT_COUNT(shapes); k++) {
            check_matrix((matrix_kind)kind, shapes[k][0], shapes[k][1], &seed);
        }
    }
}

static void plain_kernels_agree_too(void **state)
{
    (void)state;
    uint64_t seed = 3;
    CHECK(setenv("SPECTRACE_KERNELS", "plain", 1) == 0);
    check_matrix(SCATTERED, 31, 31, &seed);
    CHECK(setenv("SPECTRACE_KERNELS", "avx2", 1) == 0);
    check_matrix(SCATTERED, 31, 31, &seed);
    CHECK(unsetenv("SPECTRACE_KERNELS") == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(square_matrices_agree_with_dense_svd),
        cmocka_unit_test(rectangular_matrices_agree_with_dense_svd),
        cmocka_unit_test(plain_kernels_agree_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
