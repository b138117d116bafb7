/* The evaluator that takes LAPACK's dense SVD of each window. */
#include "qh/evaluator.h"

#include "base/memory.h"

#include <lapacke.h>

/* At least the block size of LAPACK's bidiagonalization, which is slower with less room. */
enum { BLOCK_SIZE = 64 };

typedef struct svd_state {
    spt_evaluator_size size;
    double complex *matrix, *work;
    double *values, *real_work;
    spt_planar column;
    lapack_int work_size;
    spt_interval smallest;
} svd_state;

static void release(void *opaque)
{
    svd_state *state = opaque;
    if (state != NULL) {
        free(state->matrix);
        free(state->work);
        free(state->values);
        free(state->real_work);
        spt_planar_free(&state->column);
        free(state);
    }
}

static void *allocate(const spt_evaluator_size *size)
{
    svd_state *state = spt_allocate(1, sizeof *state);
    if (state == NULL) {
        return NULL;
    }
    const size_t n = (size_t)size->n;
    const size_t rows = n + (size_t)size->width;
    state->size = *size;
    state->work_size = (lapack_int)(2 * n + BLOCK_SIZE * (rows + n));
    /* OpenBLAS's zgemv can read a column past the end of its matrix. */
    state->matrix = spt_allocate(rows * (n + 1), sizeof *state->matrix);
    state->work = spt_allocate((size_t)state->work_size + rows, sizeof *state->work);
    state->values = spt_allocate(n, sizeof *state->values);
    state->real_work = spt_allocate(5 * n, sizeof *state->real_work);
    if (state->matrix == NULL || state->work == NULL || state->values == NULL ||
        state->real_work == NULL || !spt_planar_allocate(&state->column, (ptrdiff_t)rows)) {
        release(state);
        return NULL;
    }
    return state;
}

/* Fills the matrix and returns its number of rows. */
static ptrdiff_t fill(svd_state *state, const spt_pencil *pencil, spt_range columns)
{
    const ptrdiff_t n = columns.hi - columns.lo;
    const ptrdiff_t rows = n + state->size.width;
    const int64_t top = columns.lo - pencil->band->upper;
    for (ptrdiff_t j = 0; j < n; j++) {
        spt_pencil_column(pencil, columns.lo + j, top, top + rows, state->column);
        for (ptrdiff_t i = 0; i < rows; i++) {
            state->matrix[j * rows + i] = spt_planar_get(state->column, i);
        }
    }
    return rows;
}

static void visit(void *opaque, const spt_pencil *pencil, spt_range columns, bool same_pencil)
{
    svd_state *state = opaque;
    (void)same_pencil;
    const lapack_int n = (lapack_int)(columns.hi - columns.lo);
    const lapack_int rows = (lapack_int)fill(state, pencil, columns);
    const lapack_int info =
        LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'N', 'N', rows, n, state->matrix, rows, state->values,
                            NULL, 1, NULL, 1, state->work, state->work_size, state->real_work);
    const double smallest = state->values[n - 1];
    const bool found = info == 0 && isfinite(state->values[0]) && isfinite(smallest);
    state->smallest = found ? (spt_interval){smallest, smallest} : SPT_NO_BOUNDS;
}

static spt_side compare(void *opaque, double tau)
{
    const svd_state *state = opaque;
    return spt_interval_side(state->smallest, tau);
}

static spt_interval value(void *opaque, double noise)
{
    const svd_state *state = opaque;
    (void)noise;
    return state->smallest;
}

const spt_evaluator_type spt_evaluator_svd = {false, allocate, visit, compare,
                                              value, release,  NULL,  NULL};
