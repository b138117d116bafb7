/* The jobs mode and profile, against dense SVD and closed forms. */
#include "result/along.h"
#include "support/jobs.h"
#include "support/oracle.h"

typedef double complex entry_fn(const void *context, int64_t i, int64_t j);

/* ||(A - z) x||, or that for the adjoint, over the rows lo .. hi - 1. */
static double residual_of(entry_fn *entry, const void *context, const spt_pseudomode *mode,
                          spt_range rows)
{
    double length = 0;
    for (size_t k = 0; k < mode->vector.count; k++) {
        length += spt_abs2(mode->vector.at[k]);
    }
    CHECK_NEAR(length, 1, 1e-13);
    double sum = 0;
    for (int64_t i = rows.lo; i < rows.hi; i++) {
        double complex product = 0;
        for (size_t k = 0; k < mode->vector.count; k++) {
            const int64_t j = mode->first + (int64_t)k;
            const double complex a = (mode->adjoint ? entry(context, j, i) : entry(context, i, j)) -
                                     (i == j ? mode->z : 0);
            product += (mode->adjoint ? conj(a) : a) * mode->vector.at[k];
        }
        sum += spt_abs2(product);
    }
    return sqrt(sum);
}

static double complex random_at(const void *r, int64_t i, int64_t j)
{
    return random_entry(r, i, j);
}

static const spt_pseudomode *mode_of(const spt_result *result)
{
    return ((const spt_modes *)result->own)->at;
}

static const spt_profile_line *line_of(const spt_result *result)
{
    return ((const spt_profile_lines *)result->own)->at;
}

static void a_mode_has_the_stated_residual_which_is_the_best_windows(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int k = 0; k < 4 * CLASSES; k++) {
        const random_operator r =
            random_operator_make((operator_class)(k % CLASSES), 1 + k % 4, &seed);
        const double complex z = (1 + k % 3) * random_complex(&seed);
        const int blocks = 2 + k / 4;
        spt_operator *op = random_operator_build(&r);
        spt_result *result =
            job_run_on(spt_mode, op, "at %.17g%+.17gi d %d N %d", creal(z), cimag(z), r.d, blocks);
        const spt_pseudomode *mode = mode_of(result);
        const int64_t n = (int64_t)blocks * r.d;
        const int64_t top = r.half_line ? 0 : mode->first - r.d;
        double best[2];
        oracle_values(&r, r.d, blocks, -1, z, best);
        CHECK(mode->vector.count == (size_t)n && (!r.half_line || mode->first >= 0));
        CHECK_NEAR(residual_of(random_at, &r, mode, (spt_range){top, mode->first + n + r.d}),
                   mode->residual, mode->rounding);
        CHECK_NEAR(mode->residual, best[0], 1e-11 * best[0] + 2 * mode->rounding);
        spt_result_free(result);
        spt_operator_free(op);
    }
}

/* With the impurity v, t + 1/t has the eigenvalue sqrt(v^2 + 4), and the eigenvector q^|j| with
 * 1/q - q = v. The adjoint of the shift has the eigenvector conj(z)^j. */
static void modes_match_closed_forms_with_no_options(void **state)
{
    (void)state;
    spt_result *result =
        job_run(spt_mode, "{symbol: t + 1/t, impurity: {matrix: [[1.5]], at: -7}}", "at 2.5");
    const spt_pseudomode *mode = mode_of(result);
    CHECK(!mode->adjoint && mode->residual < 1e-14);
    for (int j = -40; j <= 40; j++) {
        const double expected = sqrt(0.6) * pow(0.5, abs(j));
        CHECK_NEAR(cabs(mode->vector.at[j - 7 - mode->first] - expected), 0, 1e-14);
    }
    spt_result_free(result);
    result = job_run(spt_mode, "{symbol: t, domain: half-line}", "at 0.6i");
    mode = mode_of(result);
    CHECK(mode->adjoint && mode->first == 0 && mode->residual < 1e-14);
    for (int j = 0; j < 40; j++) {
        CHECK_NEAR(cabs(mode->vector.at[j] - 0.8 * cpow(-0.6 * I, j)), 0, 1e-14);
    }
    spt_result_free(result);
}

enum { SIDE = 24 };

typedef struct small_matrix {
    int rows, columns;
    double complex at[SIDE * SIDE]; /* by rows */
} small_matrix;

static double complex small_at(const void *context, int64_t i, int64_t j)
{
    const small_matrix *a = context;
    return a->at[i * a->columns + j];
}

static double least_singular_value(const small_matrix *a, double complex z)
{
    double complex copy[SIDE * (SIDE + 1)];
    const bool wide = a->rows < a->columns;
    for (int i = 0; i < a->rows; i++) {
        for (int j = 0; j < a->columns; j++) {
            copy[wide ? i * a->columns + j : j * a->rows + i] =
                small_at(a, i, j) - (i == j ? z : 0);
        }
    }
    double largest = 0;
    double least = 0;
    dense_extremes(copy, wide ? a->columns : a->rows, wide ? a->rows : a->columns, &largest,
                   &least);
    return least;
}

/* Dense or scattered; square, tall or wide. */
static void a_finite_matrix_has_its_least_singular_vector(void **state)
{
    (void)state;
    uint64_t seed = 2;
    const int shapes[][2] = {{1, 1}, {SIDE, SIDE}, {SIDE, 9}, {9, SIDE}, {2, 1}};
    for (size_t k = 0; k < 2 * SPT_COUNT(shapes); k++) {
        small_matrix a = {shapes[k / 2][0], shapes[k / 2][1], {0}};
        for (int i = 0; i < a.rows * a.columns; i++) {
            a.at[i] = k % 2 == 0 || spt_random(&seed) < 0.08 ? random_complex(&seed) : 0;
        }
        spt_error error;
        spt_operator *op = NULL;
        CHECK_OK(spt_operator_from_dense((const spt_complex *)a.at, (size_t)a.rows,
                                         (size_t)a.columns, &op, &error));
        spt_result *result = job_run_on(spt_mode, op, "at 0.3+0.7i");
        const spt_pseudomode *mode = mode_of(result);
        CHECK(mode->adjoint == (a.rows < a.columns));
        CHECK(mode->vector.count == (size_t)spt_min(a.rows, a.columns));
        CHECK_NEAR(residual_of(small_at, &a, mode, (spt_range){0, spt_max(a.rows, a.columns)}),
                   mode->residual, 1e-13);
        CHECK_NEAR(mode->residual, least_singular_value(&a, mode->z), 1e-11);
        spt_result_free(result);
        spt_operator_free(op);
    }
}

static void a_profile_agrees_with_dense_svd(void **state)
{
    (void)state;
    static const char *const methods[] = {"auto", "qh", "qh-restart", "qr", "svd"};
    uint64_t seed = 3;
    for (int k = 0; k < 2 * CLASSES; k++) {
        const random_operator r =
            random_operator_make((operator_class)(k % CLASSES), 1 + k % 4, &seed);
        const double complex z = random_complex(&seed);
        const int64_t n = 5 * (int64_t)r.d;
        const int first = r.half_line ? -3 : -100;
        spt_operator *op = random_operator_build(&r);
        spt_result *result =
            job_run_on(spt_profile, op, "at %.17g%+.17gi d %d N 5 sites %d,60 method %s", creal(z),
                       cimag(z), r.d, first, methods[k % 5]);
        const spt_profile_line *line = line_of(result);
        CHECK(line->first == first && line->sigma[1].count == (size_t)(61 - first));
        CHECK((result->counts.qh_windows > 0) == (k % 5 < 3));
        for (int64_t i = 0; i < 2 * (61 - (int64_t)first); i++) {
            const spt_range window = {first + i / 2, first + i / 2 + n};
            const double expected = oracle_section(&r, i % 2 == 1, window, z);
            CHECK_NEAR(line->sigma[i % 2].at[i / 2], expected,
                       SPT_PROFILE_PRECISION * expected + line->rounding);
        }
        spt_result_free(result);
        spt_operator_free(op);
    }
}

/* 1, 2, 1, 2, ... below the diagonal, i/2 above it, and 2 on it at the last site but 3. */
static double complex ring_at(const void *order, int64_t i, int64_t j)
{
    const int64_t size = *(const int64_t *)order;
    const int64_t site = spt_mod(j, size);
    const int64_t k = spt_mod(i - j + 1, size) - 1;
    return k == 1 ? (double)(1 + site % 2) : k == -1 ? 0.5 * I : k == 0 && site == size - 4 ? 2 : 0;
}

static double complex wave_at(const void *unused, int64_t i, int64_t j)
{
    (void)unused;
    return i == j ? 2 * cos((double)j * sqrt(2)) : i == j + 1 ? 1 : i == j - 1 ? 0.5 : 0;
}

/* A tridiagonal operator's profile at 2+i, with windows of 6 columns, and its mode. */
static void check_tridiagonal(const char *source, entry_fn *entry, const void *context,
                              int64_t last)
{
    enum { N = 6, STARTS = 20 };
    const long long first = last - STARTS + 1;
    spt_result *result =
        job_run(spt_profile, source, "at 2+i N %d sites %lld,%lld", N, first, (long long)last);
    for (int s = 0; s < STARTS; s++) {
        small_matrix a = {N + 2, N, {0}};
        for (int k = 0; k < a.rows * a.columns; k++) {
            /* The row above the window goes last, which leaves z on the diagonal. */
            a.at[k] = entry(context, first + s + (k / N + 1) % a.rows - 1, first + s + k % N);
        }
        CHECK_NEAR(line_of(result)->sigma[0].at[s], least_singular_value(&a, 2 + I), 1e-8);
    }
    spt_result_free(result);
    result = job_run(spt_mode, source, "at 2+i");
    const spt_pseudomode *mode = mode_of(result);
    const int64_t extra = ((const spt_modes *)result->own)->whole ? 0 : 1;
    const spt_range rows = {mode->first - extra, mode->first + (int64_t)mode->vector.count + extra};
    CHECK_NEAR(residual_of(entry, context, mode, rows), mode->residual, 1e-11);
    spt_result_free(result);
}

/* A ring is stored, or unrolled, or opened at its seam, by its size. */
static void rings_and_operators_that_do_not_repeat_give_their_own_columns(void **state)
{
    (void)state;
    const int64_t sizes[] = {31, 601, 3000001};
    for (size_t k = 0; k < SPT_COUNT(sizes); k++) {
        char source[200];
        (void)spt_format(source, sizeof source,
                         "{diagonals: {1: [1, 2], -1: 0.5i}, size: %d, domain: ring, "
                         "impurity: {matrix: [[2]], at: %d}}",
                         (int)sizes[k], (int)sizes[k] - 4);
        check_tridiagonal(source, ring_at, &sizes[k], sizes[k] + (k < 2 ? 3 : -7));
    }
    check_tridiagonal("diagonals: {1: 1, -1: 0.5, 0: 2*cos(n*sqrt(2))}", wave_at, NULL, 5);
}

static void the_usual_sites_show_the_impurity_for_any_number_of_threads(void **state)
{
    (void)state;
    static const char source[] = "{symbol: t + 1/t, impurity: {matrix: [[1.5]], at: 1000000}}";
    spt_result *one = job_run(spt_profile, source, "at 2.5 threads 1");
    spt_result *three = job_run(spt_profile, source, "at 2.5 threads 3");
    const spt_doubles *sigma = &line_of(one)->sigma[0];
    CHECK_NEAR(sigma->at[0], 0.5, 0.01);
    CHECK_NEAR(sigma->at[sigma->count - 1], 0.5, 0.01);
    CHECK(sigma->at[1000000 - one->heading.blocks / 2 - line_of(one)->first] < 1e-13);
    for (size_t i = 0; i < sigma->count; i++) {
        CHECK(sigma->at[i] == line_of(three)->sigma[0].at[i]);
    }
    spt_result_free(one);
    spt_result_free(three);
}

static void stored_results_read_back_whole(void **state)
{
    (void)state;
    const job_fn jobs[] = {spt_mode, spt_profile};
    for (size_t k = 0; k < SPT_COUNT(jobs); k++) {
        spt_error error;
        spt_result *results[2] = {job_run(jobs[k], "fish", "at 2 at 1+i d 3 N 4"), NULL};
        char *texts[2] = {NULL, NULL};
        CHECK_OK(spt_result_json(results[0], &texts[0], &error));
        CHECK_OK(spt_result_parse(texts[0], strlen(texts[0]), "stored", &results[1], &error));
        CHECK_OK(spt_result_json(results[1], &texts[1], &error));
        CHECK(strstr(texts[0], "\"first\": -") != NULL && strcmp(texts[0], texts[1]) == 0);
        for (int i = 0; i < 2; i++) {
            free(texts[i]);
            spt_result_free(results[i]);
        }
    }
}

static void what_cannot_be_done_is_refused_with_the_cure(void **state)
{
    (void)state;
    static const char half[] = "{symbol: t, domain: half-line}";
    job_refused(spt_mode, "fish", "", "needs a point");
    job_refused(spt_profile, "fish", "", "needs a point");
    job_refused(spt_mode, half, "at 0 N inf", "or less");
    job_refused(spt_mode, half, "at 0 sites -9,-1", "move the sites");
    job_refused(spt_profile, half, "at 0 N 4 sites -4,9", "start from 0");
    job_refused(spt_profile, half, "at 0 sites 0,1e9", "ask for fewer");
    job_refused(spt_profile, "matrix: grcar(20)", "at 0 sites 0,20", "last column is 19");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mode_has_the_stated_residual_which_is_the_best_windows),
        cmocka_unit_test(modes_match_closed_forms_with_no_options),
        cmocka_unit_test(a_finite_matrix_has_its_least_singular_vector),
        cmocka_unit_test(a_profile_agrees_with_dense_svd),
        cmocka_unit_test(rings_and_operators_that_do_not_repeat_give_their_own_columns),
        cmocka_unit_test(the_usual_sites_show_the_impurity_for_any_number_of_threads),
        cmocka_unit_test(stored_results_read_back_whole),
        cmocka_unit_test(what_cannot_be_done_is_refused_with_the_cure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
