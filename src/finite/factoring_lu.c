/* Sparse LU of a square A - z, by UMFPACK, one z at a time.
 *
 * Its pivoting trades some stability for sparsity, so the noise is measured: a solve that gives y
 * with residual r is exact for a matrix within ||r|| / ||y|| of A - z. */
#include "finite/factoring.h"

#include "base/memory.h"

#include <suitesparse/umfpack.h>

/* A pivot on the diagonal may be this much smaller than the largest entry of its column. */
static const double PIVOT_THRESHOLD = 1e-3;

typedef struct lu_factoring {
    spt_factoring base;
    double control[UMFPACK_CONTROL];
    void *symbolic;
} lu_factoring;

typedef struct lu_factors {
    const lu_factoring *shared;
    void *numeric;
    double noise;           /* of a stable solve */
    double complex *values; /* of A - z */
    double complex *solution, *product;
    int *indices; /* scratch for UMFPACK, like the next */
    double *scratch;
} lu_factors;

static void release(spt_factoring *factoring)
{
    umfpack_zi_free_symbolic(&((lu_factoring *)factoring)->symbolic);
    free(factoring);
}

static void free_factors(void *opaque)
{
    lu_factors *f = opaque;
    umfpack_zi_free_numeric(&f->numeric);
    free(f->values);
    free(f->solution);
    free(f->product);
    free(f->indices);
    free(f->scratch);
    free(f);
}

static void *new_factors(const spt_factoring *factoring)
{
    const size_t n = (size_t)factoring->matrix.columns;
    lu_factors *f = spt_allocate(1, sizeof *f);
    if (f == NULL) {
        return NULL;
    }
    *f = (lu_factors){
        .shared = (const lu_factoring *)factoring,
        .values = spt_allocate((size_t)spt_sparse_count(&factoring->matrix), sizeof *f->values),
        .solution = spt_allocate(n, sizeof *f->solution),
        .product = spt_allocate(n, sizeof *f->product),
        .indices = spt_allocate(n, sizeof *f->indices),
        .scratch = spt_allocate(4 * n, sizeof *f->scratch)};
    if (f->values == NULL || f->solution == NULL || f->product == NULL || f->indices == NULL ||
        f->scratch == NULL) {
        free_factors(f);
        return NULL;
    }
    return f;
}

static bool factor(void *opaque, spt_lane_task *task)
{
    lu_factors *f = opaque;
    const spt_sparse *a = &f->shared->base.matrix;
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            f->values[p] = a->index[p] == j ? a->value[p] - task->bracket->z : a->value[p];
        }
    }
    f->noise = task->noise;
    umfpack_zi_free_numeric(&f->numeric);
    const int status =
        umfpack_zi_numeric(a->start, a->index, (const double *)f->values, NULL, f->shared->symbolic,
                           &f->numeric, f->shared->control, NULL);
    if (status == UMFPACK_WARNING_singular_matrix) {
        spt_bracket_narrow(task->bracket, 0, f->noise / PIVOT_THRESHOLD);
        task->estimate = 0;
    }
    if (status != UMFPACK_OK) {
        task->bracket = NULL;
    }
    return status != UMFPACK_ERROR_out_of_memory;
}

/* x <- (A - z)^-1 b, or the adjoint's. Returns the backward error, or NAN if that is unknown. */
static double solve(const lu_factors *f, double complex z, bool adjoint, const double complex *b,
                    double complex *x)
{
    const spt_sparse *a = &f->shared->base.matrix;
    if (umfpack_zi_wsolve(adjoint ? UMFPACK_At : UMFPACK_A, a->start, a->index,
                          (const double *)f->values, NULL, (double *)x, NULL, (const double *)b,
                          NULL, f->numeric, f->shared->control, NULL, f->indices,
                          f->scratch) != UMFPACK_OK) {
        return NAN;
    }
    spt_sparse_apply(a, z, adjoint, x, f->product);
    double residual = 0;
    double length = 0;
    for (int i = 0; i < a->columns; i++) {
        residual += spt_abs2(f->product[i] - b[i]);
        length += spt_abs2(x[i]);
    }
    return isfinite(length) ? (residual > 0 ? sqrt(residual / length) : 0) : NAN;
}

/* A solve that overflows shows that sigma is lost in the noise, but not how large that is. */
static void apply(void *opaque, spt_lane_task *task, double *v)
{
    const lu_factors *f = opaque;
    const double first = solve(f, task->bracket->z, true, (double complex *)v, f->solution);
    const double second = solve(f, task->bracket->z, false, f->solution, (double complex *)v);
    const double measured = isnan(first)    ? f->noise / PIVOT_THRESHOLD
                            : isnan(second) ? first
                                            : fmax(first, second);
    task->noise = fmax(task->noise, f->noise + 2 * measured);
}

static const spt_factoring_type type = {release, new_factors, free_factors, factor, apply};

spt_factoring *spt_factoring_lu(const spt_sparse *a)
{
    lu_factoring *made = spt_allocate(1, sizeof *made);
    if (made == NULL) {
        return NULL;
    }
    made->base = (spt_factoring){.type = &type, .kernels = spt_kernels_plain()->lanes};
    umfpack_zi_defaults(made->control);
    made->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    made->control[UMFPACK_SYM_PIVOT_TOLERANCE] = PIVOT_THRESHOLD;
    made->control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
    made->control[UMFPACK_IRSTEP] = 0;
    /* UMFPACK wants each column's rows in order. */
    spt_sparse by_rows;
    const spt_sparse *own = &made->base.matrix;
    const bool analysed =
        spt_sparse_transpose(a, &by_rows) && spt_sparse_transpose(&by_rows, &made->base.matrix) &&
        umfpack_zi_symbolic(own->rows, own->columns, own->start, own->index, NULL, NULL,
                            &made->symbolic, made->control, NULL) == UMFPACK_OK;
    spt_sparse_free(&by_rows);
    if (!analysed) {
        spt_factoring_free(&made->base);
        return NULL;
    }
    return &made->base;
}
