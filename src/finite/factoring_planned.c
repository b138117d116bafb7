/* A sparse or banded triangular factor R, on a pattern that is found once:
 *
 *     Givens:    Q R = A - z,
 *     Cholesky:  R* R = (A - z)* (A - z) - shift,
 *     LU:        L R = A - z, without pivoting.
 *
 * Cholesky says at once on which side of the shift sigma^2 lies. But it squares, and so is blind to
 * small values. LU has far less fill than either, but its noise grows with its factors. */
#include "finite/factoring.h"

#include "base/memory.h"
#include "finite/symbolic.h"

typedef struct planned_factoring {
    spt_factoring base;
    spt_factor_plan plan;
    bool lu;
} planned_factoring;

typedef struct planned_factors {
    const spt_lane_kernels *kernels;
    const spt_sparse *matrix;
    const spt_factor_plan *plan;
    spt_factor_plan own; /* if none is shared */
    double *r, *row;
} planned_factors;

static void release(spt_factoring *factoring)
{
    spt_plan_free(&((planned_factoring *)factoring)->plan);
    free(factoring);
}

static void free_factors(void *opaque)
{
    planned_factors *factors = opaque;
    spt_plan_free(&factors->own);
    free(factors->r);
    free(factors->row);
    free(factors);
}

static void *new_factors(const spt_factoring *factoring)
{
    const size_t bundle = 2 * (size_t)factoring->kernels->lanes * sizeof(double);
    planned_factors *factors = spt_allocate(1, sizeof *factors);
    if (factors == NULL) {
        return NULL;
    }
    const spt_factor_plan *shared = &((const planned_factoring *)factoring)->plan;
    const spt_factor_plan *plan = shared->order > 0 ? shared : &factors->own;
    factors->kernels = factoring->kernels;
    factors->matrix = &factoring->matrix;
    factors->plan = plan;
    const size_t copies = ((const planned_factoring *)factoring)->lu ? 2 : 1;
    if (plan == shared || spt_plan_cholesky(&factoring->matrix, &factors->own)) {
        factors->r = spt_allocate_aligned(copies * (size_t)plan->start[plan->order], bundle);
        factors->row = spt_allocate_aligned(copies * (size_t)plan->order, bundle);
    }
    if (factors->r == NULL || factors->row == NULL) {
        free_factors(factors);
        return NULL;
    }
    return factors;
}

static bool factor_givens(void *opaque, spt_lane_task *tasks)
{
    const planned_factors *factors = opaque;
    double x[SPT_LANES] = {0};
    double y[SPT_LANES] = {0};
    spt_lane_points(tasks, factors->kernels->lanes, x, y);
    factors->kernels->givens(factors->plan, x, y, factors->r, factors->row);
    return true;
}

static bool factor_cholesky(void *opaque, spt_lane_task *tasks)
{
    const planned_factors *factors = opaque;
    const int lanes = factors->kernels->lanes;
    double x[SPT_LANES] = {0};
    double y[SPT_LANES] = {0};
    double c[SPT_LANES] = {0};
    bool definite[SPT_LANES];
    spt_lane_points(tasks, lanes, x, y);
    for (int lane = 0; lane < lanes; lane++) {
        c[lane] = x[lane] * x[lane] + y[lane] * y[lane] - tasks[lane].shift;
    }
    factors->kernels->cholesky(factors->plan, x, y, c, factors->r, factors->row, definite);
    for (int lane = 0; lane < lanes; lane++) {
        spt_lane_task *task = &tasks[lane];
        if (task->bracket == NULL) {
            continue;
        }
        if (definite[lane]) {
            spt_bracket_narrow(task->bracket,
                               sqrt(fmax(task->shift - task->margin, 0)) - task->noise, INFINITY);
        } else {
            spt_bracket_narrow(task->bracket, 0,
                               sqrt(fmax(task->shift, 0) + task->margin) + task->noise);
            task->bracket = NULL;
        }
    }
    return true;
}

/* Factoring and solving are exact for a matrix within a modest multiple of u |L| |U| of A - z. So
 * that takes the place of A - z in the noise, with Schur's test for its norm. The task's noise
 * comes for a norm of `size`. */
static bool factor_lu(void *opaque, spt_lane_task *tasks)
{
    const double most_growth = 1e12; /* past this, the factors say nothing */
    const planned_factors *factors = opaque;
    const int lanes = factors->kernels->lanes;
    const int n = factors->plan->order;
    double *sums = factors->row + 2 * (ptrdiff_t)lanes * n;
    double x[SPT_LANES] = {0};
    double y[SPT_LANES] = {0};
    spt_lane_points(tasks, lanes, x, y);
    factors->kernels->lu(factors->plan, factors->matrix, x, y, factors->r, factors->row, sums);
    for (int lane = 0; lane < lanes; lane++) {
        double rows = 0;
        double columns = 0;
        double total = 0; /* keeps a NaN */
        for (int i = 0; i < n; i++) {
            const double complex sum = spt_lane_get(sums, lanes, i, lane);
            rows = creal(sum) > rows ? creal(sum) : rows;
            columns = cimag(sum) > columns ? cimag(sum) : columns;
            total += creal(sum) + cimag(sum);
        }
        const double growth = sqrt(rows * columns) / tasks[lane].size;
        if (isfinite(total) && growth <= most_growth) {
            tasks[lane].noise *= 1 + growth;
        } else {
            tasks[lane].bracket = NULL;
        }
    }
    return true;
}

static void apply_lu(void *opaque, spt_lane_task *tasks, double *v)
{
    (void)tasks;
    const planned_factors *factors = opaque;
    factors->kernels->solve_lu(factors->plan, factors->r, v);
}

static void apply(void *opaque, spt_lane_task *tasks, double *v)
{
    (void)tasks;
    const planned_factors *factors = opaque;
    factors->kernels->solve_gram(factors->plan, factors->r, v);
}

static spt_factoring *make(const spt_factoring_type *type,
                           bool (*analyse)(const spt_sparse *a, spt_factor_plan *plan),
                           const spt_sparse *a, const int *order, const spt_lane_kernels *kernels)
{
    planned_factoring *made = spt_allocate(1, sizeof *made);
    if (made == NULL) {
        return NULL;
    }
    made->base = (spt_factoring){.type = type, .kernels = kernels};
    made->lu = analyse == spt_plan_lu;
    if (!spt_sparse_permute(a, order, &made->base.matrix) ||
        (analyse != NULL && !analyse(&made->base.matrix, &made->plan))) {
        spt_factoring_free(&made->base);
        return NULL;
    }
    return &made->base;
}

spt_factoring *spt_factoring_givens(const spt_sparse *a, const int *order,
                                    const spt_lane_kernels *kernels)
{
    static const spt_factoring_type type = {release, new_factors, free_factors, factor_givens,
                                            apply};
    return make(&type, spt_plan_givens, a, order, kernels);
}

spt_factoring *spt_factoring_cholesky(const spt_sparse *a, const int *order,
                                      const spt_lane_kernels *kernels, bool seldom)
{
    static const spt_factoring_type type = {release, new_factors, free_factors, factor_cholesky,
                                            apply};
    return make(&type, seldom ? NULL : spt_plan_cholesky, a, order, kernels);
}

spt_factoring *spt_factoring_unpivoted(const spt_sparse *a, const int *order,
                                       const spt_lane_kernels *kernels)
{
    static const spt_factoring_type type = {release, new_factors, free_factors, factor_lu,
                                            apply_lu};
    return make(&type, spt_plan_lu, a, order, kernels);
}
