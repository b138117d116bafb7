/* Each routine of LAPACK and GSL that the library calls is made to fail in turn. A job must then
 * say so, or give bounds that still hold. The linker sends the calls to the stand-ins below;
 * tests/CMakeLists.txt reads their names from this file. */
#include "support/jobs.h"

#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_fit.h>
#include <lapacke.h>

enum { MOST_ROUTINES = 32, ROUTINES = 18 };

static const char *failing = "";
static const char *called[MOST_ROUTINES];
static size_t called_count;

static bool fails(const char *name)
{
    size_t k = 0;
    while (k < called_count && strcmp(called[k], name) != 0) {
        k++;
    }
    called[k] = name;
    called_count += k == called_count;
    return strcmp(name, failing) == 0;
}

// NOLINTBEGIN
#define WRAP(name, parameters, arguments)                                                          \
    __typeof__(name) __real_##name, __wrap_##name;                                                 \
    int __wrap_##name parameters                                                                   \
    {                                                                                              \
        return fails(#name) ? 1 : __real_##name arguments;                                         \
    }

WRAP(LAPACKE_dgehrd_work,
     (int layout, int n, int ilo, int ihi, double *a, int lda, double *tau, double *work,
      int lwork),
     (layout, n, ilo, ihi, a, lda, tau, work, lwork))
WRAP(LAPACKE_dhseqr_work,
     (int layout, char job, char compz, int n, int ilo, int ihi, double *h, int ldh, double *wr,
      double *wi, double *z, int ldz, double *work, int lwork),
     (layout, job, compz, n, ilo, ihi, h, ldh, wr, wi, z, ldz, work, lwork))
WRAP(LAPACKE_dpbsv_work,
     (int layout, char uplo, int n, int kd, int nrhs, double *ab, int ldab, double *b, int ldb),
     (layout, uplo, n, kd, nrhs, ab, ldab, b, ldb))
WRAP(LAPACKE_zgehrd_work,
     (int layout, int n, int ilo, int ihi, double complex *a, int lda, double complex *tau,
      double complex *work, int lwork),
     (layout, n, ilo, ihi, a, lda, tau, work, lwork))
WRAP(LAPACKE_zgeqrf_work,
     (int layout, int m, int n, double complex *a, int lda, double complex *tau,
      double complex *work, int lwork),
     (layout, m, n, a, lda, tau, work, lwork))
WRAP(LAPACKE_zgesvd_work,
     (int layout, char jobu, char jobvt, int m, int n, double complex *a, int lda, double *s,
      double complex *u, int ldu, double complex *vt, int ldvt, double complex *work, int lwork,
      double *rwork),
     (layout, jobu, jobvt, m, n, a, lda, s, u, ldu, vt, ldvt, work, lwork, rwork))
WRAP(LAPACKE_zgetf2_work, (int layout, int m, int n, double complex *a, int lda, int *ipiv),
     (layout, m, n, a, lda, ipiv))
WRAP(LAPACKE_zgetri_work,
     (int layout, int n, double complex *a, int lda, const int *ipiv, double complex *work,
      int lwork),
     (layout, n, a, lda, ipiv, work, lwork))
WRAP(LAPACKE_zgges_work,
     (int layout, char jobvsl, char jobvsr, char sort, LAPACK_Z_SELECT2 selctg, int n,
      double complex *a, int lda, double complex *b, int ldb, int *sdim, double complex *alpha,
      double complex *beta, double complex *vsl, int ldvsl, double complex *vsr, int ldvsr,
      double complex *work, int lwork, double *rwork, int *bwork),
     (layout, jobvsl, jobvsr, sort, selctg, n, a, lda, b, ldb, sdim, alpha, beta, vsl, ldvsl, vsr,
      ldvsr, work, lwork, rwork, bwork))
WRAP(LAPACKE_zhbev_work,
     (int layout, char jobz, char uplo, int n, int kd, double complex *ab, int ldab, double *w,
      double complex *z, int ldz, double complex *work, double *rwork),
     (layout, jobz, uplo, n, kd, ab, ldab, w, z, ldz, work, rwork))
WRAP(LAPACKE_zheev_work,
     (int layout, char jobz, char uplo, int n, double complex *a, int lda, double *w,
      double complex *work, int lwork, double *rwork),
     (layout, jobz, uplo, n, a, lda, w, work, lwork, rwork))
WRAP(LAPACKE_zhseqr_work,
     (int layout, char job, char compz, int n, int ilo, int ihi, double complex *h, int ldh,
      double complex *w, double complex *z, int ldz, double complex *work, int lwork),
     (layout, job, compz, n, ilo, ihi, h, ldh, w, z, ldz, work, lwork))
WRAP(LAPACKE_zpbtrf_work, (int layout, char uplo, int n, int kd, double complex *ab, int ldab),
     (layout, uplo, n, kd, ab, ldab))
WRAP(LAPACKE_ztgexc_work,
     (int layout, int wantq, int wantz, int n, double complex *a, int lda, double complex *b,
      int ldb, double complex *q, int ldq, double complex *z, int ldz, int ifst, int ilst),
     (layout, wantq, wantz, n, a, lda, b, ldb, q, ldq, z, ldz, ifst, ilst))
WRAP(LAPACKE_zunmhr_work,
     (int layout, char side, char trans, int m, int n, int ilo, int ihi, const double complex *a,
      int lda, const double complex *tau, double complex *c, int ldc, double complex *work,
      int lwork),
     (layout, side, trans, m, n, ilo, ihi, a, lda, tau, c, ldc, work, lwork))
WRAP(gsl_fft_complex_radix2_forward, (double *data, size_t stride, size_t n), (data, stride, n))
WRAP(gsl_fft_complex_radix2_backward, (double *data, size_t stride, size_t n), (data, stride, n))
WRAP(gsl_fit_linear,
     (const double *x, size_t dx, const double *y, size_t dy, size_t n, double *c0, double *c1,
      double *v00, double *v01, double *v11, double *sum),
     (x, dx, y, dy, n, c0, c1, v00, v01, v11, sum))
// NOLINTEND

typedef struct scenario {
    const char *job, *source, *options; /* no source stands for a tall dense matrix */
} scenario;

#define COARSE "eps 0.3 step 0.5 tol 0.05 "
static const scenario SCENARIOS[] = {
    {"trace", "matrix: [[1, 2, 1], [0.5, -1, 1], [2, 0, 1]]", COARSE},
    {"trace", "matrix: [[1, 2i, 1], [0.5, -1, 1], [2, 0, i]]", COARSE},
    {"trace", "matrix: [[1, 2i, 1], [-2i, -1, 1], [1, 1, 0]]", COARSE},
    {"trace", "{symbol: t + 1/t, size: 40}", COARSE},
    {"trace", "{symbol: t + 0.1/t + 0.3i*t^2, size: 30}", COARSE},
    {"grid", NULL, "size 30,30 region -1,1,-1,1"},
    {"trace", "{symbol: t + 0.5/t, impurity: {matrix: [[3i]]}}", COARSE "N 20 section 6"},
    {"spectrum", "{diagonals: {1: [1, 2], -1: [0.5, 1]}, impurity: {matrix: [[4i]]}}", ""},
    {"eval", "{diagonals: {1: [1, 2], -1: 0.3}, domain: half-line}", "at 0.2 at 3 N 4"},
    {"eval", "symbol: t + 0.5/t", "at 2 N 4 method svd"},
    {"eval", "matrix: grcar(6)", "at 2 method svd"},
    {"profile", "symbol: t + 0.5/t", "at 2 N 4 method svd"},
    {"eval", "symbol: 1/(1 - t/4)", "at 3 d 4 N 8 truncation fejer"},
    {"compare", "symbol: t", COARSE "N 10,20"},
};

static spt_status make_operator(const char *source, spt_operator **op, spt_error *error)
{
    enum { ROWS = 120, COLUMNS = 12 };
    if (source != NULL) {
        return spt_operator_parse(source, strlen(source), NULL, op, error);
    }
    spt_complex entries[ROWS * COLUMNS];
    uint64_t seed = 1;
    for (size_t i = 0; i < SPT_COUNT(entries); i++) {
        entries[i] = (spt_complex){spt_random(&seed) - 0.5, 0};
    }
    return spt_operator_from_dense(entries, ROWS, COLUMNS, op, error);
}

static spt_status run(const scenario *s, spt_result **result, spt_error *error)
{
    spt_operator *op = NULL;
    spt_options *options = job_options(s->options);
    spt_status status = spt_options_set(options, "threads", "1", error);
    if (status == SPT_OK) {
        status = make_operator(s->source, &op, error);
    }
    if (status == SPT_OK) {
        status = spt_run(s->job, op, options, NULL, result, error);
    }
    spt_operator_free(op);
    spt_options_free(options);
    return status;
}

/* Two enclosures of one thing overlap. What is missing must be owned up to. */
static bool is_consistent(const spt_result *sound, const spt_result *hurt)
{
    bool holds = hurt->comparison.fit_count == 0 || strcmp(failing, "gsl_fit_linear") != 0;
    const spt_level *level = NULL;
    for (size_t i = 0; (level = spt_result_level(hurt, i)) != NULL; i++) {
        const spt_level *truth = spt_result_level(sound, i);
        holds = holds && level->inner.area <= truth->outer.area &&
                (level->outer.area >= truth->inner.area || level->outer.certainty != SPT_PROVED);
    }
    for (size_t i = 0; i < hurt->point_count; i++) {
        const spt_point *point = &hurt->points[i];
        holds = holds && point->norm_low <= sound->points[i].norm_high &&
                sound->points[i].norm_low <= point->norm_high &&
                (!point->index.known || point->index.value == sound->points[i].index.value);
    }
    double complete = 1;
    (void)spt_result_number(hurt, "complete", &complete, &(spt_error){0});
    return holds && (hurt->eigenvalues.count == sound->eigenvalues.count || complete == 0 ||
                     hurt->note_count > sound->note_count);
}

static void a_failed_routine_gives_an_error_or_bounds_that_hold(void **state)
{
    (void)state;
    const char *used[SPT_COUNT(SCENARIOS)][MOST_ROUTINES] = {{NULL}};
    for (size_t i = 0; i < SPT_COUNT(SCENARIOS); i++) {
        spt_error error;
        spt_result *sound = NULL;
        failing = "";
        called_count = 0;
        CHECK_OK(run(&SCENARIOS[i], &sound, &error));
        memcpy(used[i], called, called_count * sizeof *called);
        for (const char *const *name = used[i]; *name != NULL; name++) {
            spt_result *hurt = NULL;
            failing = *name;
            error.message[0] = '\0';
            const spt_status status = run(&SCENARIOS[i], &hurt, &error);
            CHECK_THAT(status == SPT_OK ? is_consistent(sound, hurt)
                                        : hurt == NULL && error.message[0] != '\0',
                       "scenario %zu went wrong when %s failed", i, failing);
            spt_result_free(hurt);
        }
        spt_result_free(sound);
    }
    called_count = 0;
    for (size_t i = 0; i < SPT_COUNT(SCENARIOS); i++) {
        for (const char *const *name = used[i]; *name != NULL; name++) {
            (void)fails(*name);
        }
    }
    CHECK_THAT(called_count == ROUTINES, "the scenarios reach %zu of the %d routines", called_count,
               ROUTINES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_routine_gives_an_error_or_bounds_that_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
