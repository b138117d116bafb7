#include "bounds/dense.h"

#include "base/error.h"
#include "base/memory.h"

#include <lapacke.h>

/* LAPACKE's own allocation would print on failure, so the workspace is ours. */
typedef struct lapack_work {
    double complex *work, *values;
    double *real;
    lapack_int size;
} lapack_work;

static bool workspace_allocate(lapack_work *w, int order)
{
    w->size = 130 * order + 8192;
    w->work = spt_allocate((size_t)w->size + (size_t)order, sizeof *w->work);
    w->values = spt_allocate((size_t)order, sizeof *w->values);
    w->real = spt_allocate(6 * (size_t)order, sizeof *w->real);
    return w->work != NULL && w->values != NULL && w->real != NULL;
}

static void workspace_free(lapack_work *w)
{
    free(w->work);
    free(w->values);
    free(w->real);
}

static spt_status converged(lapack_int info, int order, spt_error *error)
{
    return info == 0 ? SPT_OK
                     : SPT_FAIL(error, SPT_FAILED,
                                "LAPACK did not converge on a matrix of order %d", order);
}

double complex *spt_dense_allocate(int order)
{
    return spt_allocate((size_t)order * ((size_t)order + 1) + 1, sizeof(double complex));
}

/* The square section of the band on these rows and columns, in a new matrix. */
static double complex *square_section(const spt_band *band, spt_range range)
{
    const int64_t order = range.hi - range.lo;
    double complex *matrix = spt_dense_allocate((int)order);
    for (int64_t j = 0; matrix != NULL && j < order; j++) {
        for (int64_t i = spt_max(j - band->upper, 0); i < spt_min(j + band->lower + 1, order);
             i++) {
            matrix[j * order + i] = spt_band_entry(band, range.lo + i, range.lo + j);
        }
    }
    return matrix;
}

spt_status spt_dense_singular_range(double complex *matrix, int rows, int columns,
                                    spt_interval *values, spt_error *error)
{
    const lapack_int size = 34 * (rows + columns);
    double complex *work = spt_allocate((size_t)size + (size_t)rows, sizeof *work);
    double *real = spt_allocate(6 * (size_t)columns, sizeof *real);
    spt_status status = work != NULL && real != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    *values = SPT_NO_BOUNDS;
    if (status == SPT_OK) {
        status =
            converged(LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', rows, columns, matrix, rows,
                                          real, NULL, 1, NULL, 1, work, size, real + columns),
                      columns, error);
        *values = (spt_interval){real[columns - 1], real[0]};
    }
    free(work);
    free(real);
    return status;
}

spt_status spt_dense_norm(double complex *matrix, int order, double *norm, spt_error *error)
{
    spt_interval values = {0, order == 1 ? cabs(matrix[0]) : 0};
    const spt_status status =
        order > 1 ? spt_dense_singular_range(matrix, order, order, &values, error) : SPT_OK;
    *norm = values.high;
    return status;
}

/* Rotates the real Schur form's block [a, b; c, a] at (k, k), with b c < 0, to a triangle. Its
 * eigenvalue a + i s, with s^2 = -b c, has the eigenvector (b, i s). */
static void split_pair(double complex *t, ptrdiff_t order, ptrdiff_t k, double complex value)
{
    double complex *left = t + k * order;
    double complex *right = left + order;
    const double length = hypot(creal(right[k]), cimag(value));
    const double c = creal(right[k]) / length;
    const double complex s = CMPLX(0, cimag(value) / length);
    for (ptrdiff_t i = 0; i <= k + 1; i++) {
        const double complex first = left[i];
        left[i] = c * first + s * right[i];
        right[i] = s * first + c * right[i];
    }
    for (double complex *column = left; column < t + order * order; column += order) {
        const double complex first = column[k];
        column[k] = c * first - s * column[k + 1];
        column[k + 1] = c * column[k + 1] - s * first;
    }
    left[k] = value;
    left[k + 1] = 0;
    right[k + 1] = conj(value);
}

/* Real arithmetic takes a third of the time, and gives exact conjugate pairs. */
static lapack_int reduce_real(double complex *matrix, int order, bool schur, const lapack_work *w)
{
    const ptrdiff_t count = (ptrdiff_t)order * order;
    double *packed = (double *)matrix;
    for (ptrdiff_t i = 0; i < count; i++) {
        packed[i] = packed[2 * i];
    }
    double *work = (double *)w->work;
    lapack_int info = LAPACKE_dgehrd_work(LAPACK_COL_MAJOR, order, 1, order, packed, order, w->real,
                                          work, w->size);
    if (info == 0) {
        info = LAPACKE_dhseqr_work(LAPACK_COL_MAJOR, schur ? 'S' : 'E', 'N', order, 1, order,
                                   packed, order, w->real, w->real + order, NULL, 1, work, w->size);
    }
    for (ptrdiff_t i = count; schur && i-- > 0;) {
        matrix[i] = packed[i];
    }
    for (int i = 0; i < order && info == 0; i++) {
        w->values[i] = CMPLX(w->real[i], w->real[order + i]);
        if (schur && cimag(w->values[i]) > 0) {
            split_pair(matrix, order, i, w->values[i]);
        }
    }
    return info;
}

/* The matrix is not balanced, so the eigenvalues are exact for one within rounding of it. */
static lapack_int reduce(double complex *matrix, int order, bool schur, const lapack_work *w)
{
    bool real = true;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)order * order && real; i++) {
        real = cimag(matrix[i]) == 0;
    }
    if (real) {
        return reduce_real(matrix, order, schur, w);
    }
    const lapack_int info = LAPACKE_zgehrd_work(LAPACK_COL_MAJOR, order, 1, order, matrix, order,
                                                w->values, w->work, w->size);
    return info != 0
               ? info
               : LAPACKE_zhseqr_work(LAPACK_COL_MAJOR, schur ? 'S' : 'E', 'N', order, 1, order,
                                     matrix, order, w->values, NULL, 1, w->work, w->size);
}

spt_status spt_dense_eigenvalues(double complex *matrix, int order, bool schur, spt_points *values,
                                 spt_error *error)
{
    lapack_work w;
    spt_status status = workspace_allocate(&w, order) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK) {
        status = converged(reduce(matrix, order, schur, &w), order, error);
    }
    for (int i = 0; i < order && status == SPT_OK && values != NULL; i++) {
        status = spt_points_add(values, w.values[i]) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    }
    workspace_free(&w);
    return status;
}

spt_status spt_section_eigenvalues(const spt_band *band, spt_range range, spt_points *values,
                                   spt_error *error)
{
    double complex *matrix = square_section(band, range);
    if (matrix == NULL) {
        return SPT_OUT_OF_MEMORY(error);
    }
    const spt_status status =
        spt_dense_eigenvalues(matrix, (int)(range.hi - range.lo), false, values, error);
    free(matrix);
    return status;
}

spt_status spt_hermitian_eigenvalues(double complex *lower, int order, int width, double *values,
                                     spt_error *error)
{
    lapack_work w;
    spt_status status = workspace_allocate(&w, order) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK) {
        status = converged(width < 0
                               ? LAPACKE_zheev_work(LAPACK_COL_MAJOR, 'N', 'L', order, lower, order,
                                                    values, w.work, w.size, w.real)
                               : LAPACKE_zhbev_work(LAPACK_COL_MAJOR, 'N', 'L', order, width, lower,
                                                    width + 1, values, NULL, 1, w.work, w.real),
                           order, error);
    }
    workspace_free(&w);
    return status;
}
