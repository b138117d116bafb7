/* An evaluator that fails is unsure. The linker sends its SVD to the stand-in below. */
#include "qh/evaluator.h"
#include "support/oracle.h"

#include <lapacke.h>

static lapack_int reported_info;
static double reported_value;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming,readability-non-const-parameter)
__typeof__(LAPACKE_zgesvd_work) __wrap_LAPACKE_zgesvd_work;

lapack_int __wrap_LAPACKE_zgesvd_work(int layout, char jobu, char jobvt, lapack_int m, lapack_int n,
                                      lapack_complex_double *a, lapack_int lda, double *s,
                                      lapack_complex_double *u, lapack_int ldu,
                                      lapack_complex_double *vt, lapack_int ldvt,
                                      lapack_complex_double *work, lapack_int lwork, double *rwork)
{
    (void)layout, (void)jobu, (void)jobvt, (void)m, (void)a, (void)lda, (void)u, (void)ldu;
    (void)vt, (void)ldvt, (void)work, (void)lwork, (void)rwork;
    for (lapack_int k = 0; k < n; k++) {
        s[k] = reported_value;
    }
    return reported_info;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming,readability-non-const-parameter)

static void check_unsure(const spt_evaluator_type *type, double complex z)
{
    enum { N = 12 };
    spt_error error;
    uint64_t seed = 1;
    const random_operator r = random_operator_make(TWO_SIDED, 2, &seed);
    spt_band band = random_band(&r);
    spt_band adjoint;
    CHECK_OK(spt_band_transform(&band, 0, 1, true, &adjoint, &error));
    void *evaluator = type->allocate(&(spt_evaluator_size){
        .kernels = spt_kernels_best(), .n = N, .width = spt_pencil_width(&band)});
    CHECK(evaluator != NULL);
    type->visit(evaluator, &(spt_pencil){&band, &adjoint, z, 30}, (spt_range){0, N}, false);
    CHECK(type->compare(evaluator, 1e-9) == SPT_UNSURE);
    CHECK(type->compare(evaluator, 10) == SPT_UNSURE);
    const spt_interval value = type->value(evaluator, 1e-15);
    CHECK(value.low == 0 && isinf(value.high));
    type->free(evaluator);
    spt_band_free(&band);
    spt_band_free(&adjoint);
}

static void an_svd_that_fails_is_unsure(void **state)
{
    (void)state;
    const lapack_int infos[] = {1, -5, 0};
    const double values[] = {0, 1, NAN};
    for (size_t k = 0; k < SPT_COUNT(infos); k++) {
        reported_info = infos[k];
        reported_value = values[k];
        check_unsure(&spt_evaluator_svd, 0.5);
    }
}

static void a_factor_that_is_not_finite_is_unsure(void **state)
{
    (void)state;
    check_unsure(&spt_evaluator_qr, NAN);
    check_unsure(&spt_evaluator_qh, NAN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_svd_that_fails_is_unsure),
        cmocka_unit_test(a_factor_that_is_not_finite_is_unsure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
