#include "finite/tall.h"

#include "base/error.h"
#include "base/memory.h"

#include <lapacke.h>

static lapack_int reduce(double complex *dense, int m, int n, double complex *work, int size)
{
    double complex *tau = work + size + m;
    double complex *bottom = dense + n;
    lapack_int info = LAPACKE_zgehrd_work(LAPACK_COL_MAJOR, n, 1, n, dense, m, tau, work, size);
    if (info == 0) {
        info = LAPACKE_zunmhr_work(LAPACK_COL_MAJOR, 'R', 'N', m - n, n, 1, n, dense, m, tau,
                                   bottom, m, work, size);
    }
    return info == 0 ? LAPACKE_zgeqrf_work(LAPACK_COL_MAJOR, m - n, n, bottom, m, tau, work, size)
                     : info;
}

static bool gather(const double complex *dense, int m, int n, spt_sparse *a)
{
    const int k = (int)spt_min(m - n, n);
    if (!spt_sparse_allocate(n + k, n, (size_t)n * ((size_t)n + 3), a)) {
        return false;
    }
    int at = 0;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n + k; i++) {
            if (i < n ? i <= j + 1 : i - n <= j) {
                a->index[at] = i;
                a->value[at++] = dense[(ptrdiff_t)j * m + i];
            }
        }
        a->start[j + 1] = at;
    }
    return true;
}

spt_status spt_tall_reduce(spt_sparse *a, spt_error *error)
{
    const int m = a->rows;
    const int n = a->columns;
    const int size = (int)spt_min(n, 64) * m + 8192;
    double complex *dense = spt_sparse_to_dense(a);
    double complex *work = spt_allocate((size_t)size + 2 * (size_t)m, sizeof *work);
    spt_status status = dense != NULL && work != NULL ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    if (status == SPT_OK && reduce(dense, m, n, work, size) != 0) {
        status = SPT_FAIL(error, SPT_FAILED, "LAPACK failed on a %d x %d matrix", m, n);
    }
    if (status == SPT_OK) {
        spt_sparse_free(a);
        status = gather(dense, m, n, a) ? SPT_OK : SPT_OUT_OF_MEMORY(error);
    }
    free(dense);
    free(work);
    return status;
}
